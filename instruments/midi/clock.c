/**
 * MIDI clock. The conductor decides what to send, and posts it through the one parameter of an
 * external instrument, so that it leaves at its deadline and in order with the notes.
 *
 * A receiver can only start on a sixteenth note and only go forwards. So after any break in the
 * count it is stopped, and it is started again at the next sixteenth that is reached going
 * forwards.
 *
 * Of the clocks on one port only the leader is sent. The others count along, and when the leader
 * stops, the next to pulse takes its place.
 */
#include "port_registry.h"

#include <smuck/listener.h>

#include <glib.h>

#include <math.h>

enum { PULSES_PER_BEAT = 24, PULSES_PER_SIXTEENTH = 6, SONG_POSITIONS = 1 << 14 };

/** The sender thread's side. */
typedef struct {
    midi_port *port;
    bool running;
} clock_sender;

struct smuck_midi_clock {
    smuck_engine *engine;
    midi_output *output;
    unsigned returns; /**< The port's, at the last pulse. */
    smuck_desk *desk;
    smuck_playhead *head;
    smuck_mark *pulses;
    smuck_listener *listener;
    smuck_task *sending;     /**< Scheduled while a pulse waits to be sent. */
    long long count;         /**< Of that pulse, from the start of the score. */
    bool has_yielded;        /**< That pulse has waited for a new piece to take the lead. */
    smuck_sample last_pulse; /**< Sent or not. Before the first, when its playhead started. */
    bool running;
    long long next_count; /**< Where the running receiver takes the next pulse to be. */
};

static int find_message(void *state, const char *name, double *initial)
{
    (void)state;
    (void)name;
    *initial = 0;
    return 0;
}

/** The value is a status, plus 256 times a song position. */
static void send_message(void *state, int parameter, int voice, double value)
{
    (void)parameter;
    (void)voice;
    clock_sender *sender = state;
    const int status = (int)value % 256;
    const int position = (int)value / 256;
    if (status > MIDI_CLOCK) {
        sender->running = status != MIDI_STOP;
    }
    midi_port_send(sender->port, status, position, position >> 7);
}

static void finish_sender(void *state)
{
    const clock_sender *sender = state;
    if (sender->running) {
        send_message(state, 0, SMUCK_EVERY_VOICE, MIDI_STOP);
    }
}

static void ignore_deadline(void *state, double time)
{
    (void)state;
    (void)time;
}

static const smuck_instrument_type sender_type = {
    .size = sizeof sender_type,
    .set = send_message,
    .finish = finish_sender,
    .deadline = ignore_deadline,
    .find = find_message,
    .free = g_free,
};

static void post_message(const smuck_midi_clock *clock, midi_status status, long long position)
{
    const long long message = status + 256 * (position % SONG_POSITIONS);
    smuck_desk_set(clock->desk, "message", (double)message, NULL);
}

static void stop(smuck_midi_clock *clock)
{
    if (clock->running) {
        clock->running = false;
        post_message(clock, MIDI_STOP, 0);
    }
}

static void send_pulse(smuck_midi_clock *clock)
{
    const long long count = clock->count;
    double rate = 0;
    smuck_playhead_get(clock->head, "rate", &rate, NULL);
    const bool backwards = rate < 0;
    const unsigned returns = midi_port_returns(clock->output->port);
    if (backwards || count != clock->next_count || returns != clock->returns) {
        stop(clock);
    }
    clock->returns = returns;
    if (!clock->running && !backwards && count % PULSES_PER_SIXTEENTH == 0) {
        if (count > 0) {
            post_message(clock, MIDI_SONG_POSITION, count / PULSES_PER_SIXTEENTH);
        }
        post_message(clock, count > 0 ? MIDI_CONTINUE : MIDI_START, 0);
        clock->running = true;
    }
    post_message(clock, MIDI_CLOCK, 0);
    clock->next_count = count + 1;
}

/** Whether the clock leads. It takes over only with a pulse that is not close on the last one. */
static bool take_lead(smuck_midi_clock *clock, smuck_sample now)
{
    clock_lead *lead = &clock->output->clock;
    if (!lead->leader && now - lead->last_pulse > (now - clock->last_pulse) / 2) {
        lead->leader = clock;
    } else if (lead->leader && lead->leader != clock && !lead->has_warned) {
        lead->has_warned = true;
        smuck_warn(clock->output->warnings,
                   "the MIDI output '%s' carries one clock, so that of a second piece waits until "
                   "the first stops",
                   midi_port_name(clock->output->port));
    }
    return lead->leader == clock;
}

static void deliver_pulse(smuck_midi_clock *clock)
{
    const smuck_sample now = smuck_engine_now(clock->engine);
    if (take_lead(clock, now)) {
        send_pulse(clock);
        clock->output->clock.last_pulse = now;
    }
    clock->last_pulse = now;
}

/** A piece that replaces the leader starts later in this sample, and has the first right. */
static void deliver_in_turn(void *context)
{
    smuck_midi_clock *clock = context;
    if (clock->output->clock.leader || clock->has_yielded) {
        deliver_pulse(clock);
    } else {
        clock->has_yielded = true;
        smuck_task_schedule(clock->sending, smuck_engine_now(clock->engine));
    }
}

/** A pulse waits for the other tasks of its sample, one of which may replace its piece. */
static void reach_pulse(void *context)
{
    smuck_midi_clock *clock = context;
    if (smuck_task_due(clock->sending) >= 0) {
        deliver_pulse(clock);
    }
    clock->count = llround(smuck_playhead_position(clock->head) * PULSES_PER_BEAT);
    clock->has_yielded = false;
    smuck_task_schedule(clock->sending, smuck_engine_now(clock->engine));
}

static void give_up_lead(smuck_midi_clock *clock)
{
    if (clock->output->clock.leader == clock) {
        clock->output->clock.leader = NULL;
    }
}

/** A jump needs no cue: the pulse after it is out of count. */
static void follow_cue(void *context, const smuck_cue *cue)
{
    smuck_midi_clock *clock = context;
    if (cue->kind == SMUCK_CUE_PAUSE || cue->kind == SMUCK_CUE_END) {
        smuck_task_cancel(clock->sending);
        stop(clock);
        give_up_lead(clock);
    } else if (cue->kind == SMUCK_CUE_PLAY) {
        clock_lead *lead = &clock->output->clock;
        lead->leader = lead->leader ? lead->leader : clock;
        clock->last_pulse = cue->sample;
    }
}

smuck_midi_clock *smuck_midi_clock_new(smuck_orchestra *orchestra, smuck_midi_api api,
                                       const char *port, smuck_error *error)
{
    char name[MIDI_NAME_SIZE];
    if (midi_split_channel(port, name, &(int){0}, error)) {
        return NULL;
    }
    const instrument_request request = orchestra_enter(orchestra, &midi_family);
    midi_output *output = port_registry_open(&request, api, SMUCK_MIDI_OUTPUT, name, error).output;
    orchestra_leave(orchestra, &midi_family);
    if (!output) {
        return NULL;
    }
    smuck_midi_clock *clock = g_new(smuck_midi_clock, 1);
    *clock = (smuck_midi_clock){request.engine, output};
    return clock;
}

smuck_status smuck_midi_clock_follow(smuck_midi_clock *clock, smuck_playhead *head)
{
    clock->head = head;
    clock_sender *sender = g_new0(clock_sender, 1);
    sender->port = clock->output->port;
    smuck_instrument *instrument = smuck_instrument_new(&sender_type, sender, "MIDI clock", 1);
    clock->desk = instrument ? smuck_desk_new(clock->engine, instrument) : NULL;
    clock->sending = smuck_task_new(clock->engine, deliver_in_turn, clock);
    if (clock->desk && clock->sending) {
        clock->pulses =
            smuck_playhead_every(head, smuck_beats(1, PULSES_PER_BEAT), reach_pulse, clock);
        clock->listener = smuck_playhead_listen(head, follow_cue, clock);
    }
    return clock->pulses && clock->listener ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

void smuck_midi_clock_free(smuck_midi_clock *clock)
{
    if (clock) {
        if (clock->head) {
            give_up_lead(clock);
        }
        smuck_task_free(clock->sending);
        smuck_listener_free(clock->listener);
        smuck_mark_free(clock->pulses);
        smuck_desk_free(clock->desk);
        g_free(clock);
    }
}
