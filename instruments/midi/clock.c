/**
 * MIDI clock. The conductor decides what to say, and says it through the one parameter of an
 * external instrument, so that it leaves at its deadline and in order with the notes.
 *
 * A receiver can only start on a sixteenth note and only go forwards. So after any break in the
 * count it is stopped, and it is started again at the next sixteenth that is reached going
 * forwards.
 */
#include "part.h"
#include "rack.h"

#include <smuck/listener.h>

#include <math.h>

enum { PULSES_PER_BEAT = 24, PULSES_PER_SIXTEENTH = 6, SONG_POSITIONS = 1 << 14 };

/** The sender thread's side. */
typedef struct {
    midi_port *port;
    bool running;
} clock_line;

struct smuck_midi_clock {
    smuck_engine *engine;
    const midi_port *port;
    unsigned returns;       /**< The port's, at the last pulse. */
    smuck_instrument *line; /**< Until the desk takes it. */
    smuck_desk *desk;
    smuck_playhead *head;
    smuck_mark *pulses;
    smuck_listener *listener;
    bool running;
    long long next_pulse; /**< Where the running receiver takes the next one to be. */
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
    clock_line *line = state;
    const int status = (int)value % 256;
    const int position = (int)value / 256;
    if (status > MIDI_CLOCK) {
        line->running = status != MIDI_STOP;
    }
    midi_port_send(line->port, status, position, position >> 7);
}

static void finish_line(void *state)
{
    const clock_line *line = state;
    if (line->running) {
        send_message(state, 0, SMUCK_EVERY_VOICE, MIDI_STOP);
    }
}

static void ignore_deadline(void *state, double time)
{
    (void)state;
    (void)time;
}

static const smuck_instrument_type line_type = {
    .size = sizeof line_type,
    .set = send_message,
    .finish = finish_line,
    .deadline = ignore_deadline,
    .find = find_message,
    .free = free,
};

static void say(const smuck_midi_clock *clock, midi_status status, long long position)
{
    const long long message = status + 256 * (position % SONG_POSITIONS);
    smuck_desk_set(clock->desk, "message", (double)message, NULL);
}

static void stop(smuck_midi_clock *clock)
{
    if (clock->running) {
        clock->running = false;
        say(clock, MIDI_STOP, 0);
    }
}

static bool goes_backwards(const smuck_midi_clock *clock)
{
    double rate = 0;
    smuck_playhead_get(clock->head, "rate", &rate, NULL);
    return rate < 0;
}

static void pulse(void *context)
{
    smuck_midi_clock *clock = context;
    const long long count = llround(smuck_playhead_position(clock->head) * PULSES_PER_BEAT);
    const bool backwards = goes_backwards(clock);
    const unsigned returns = midi_port_returns(clock->port);
    if (backwards || count != clock->next_pulse || returns != clock->returns) {
        stop(clock);
    }
    clock->returns = returns;
    if (!clock->running && !backwards && count % PULSES_PER_SIXTEENTH == 0) {
        if (count > 0) {
            say(clock, MIDI_SONG_POSITION, count / PULSES_PER_SIXTEENTH);
        }
        say(clock, count > 0 ? MIDI_CONTINUE : MIDI_START, 0);
        clock->running = true;
    }
    say(clock, MIDI_CLOCK, 0);
    clock->next_pulse = count + 1;
}

/** A jump needs no cue: the pulse after it is out of count. */
static void heed(void *context, const smuck_cue *cue)
{
    if (cue->kind == SMUCK_CUE_PAUSE || cue->kind == SMUCK_CUE_END) {
        stop(context);
    }
}

smuck_midi_clock *smuck_midi_clock_new(smuck_orchestra *orchestra, smuck_midi_api api,
                                       const char *port, smuck_error *error)
{
    char name[MIDI_NAME_SIZE];
    int unused_channel = 0;
    if (midi_split_channel(port, name, &unused_channel, error)) {
        return NULL;
    }
    const instrument_request request = orchestra_enter(orchestra, &midi_family);
    const midi_output *output = midi_rack_output(&request, api, name, error);
    orchestra_leave(orchestra, &midi_family);
    if (!output) {
        return NULL;
    }
    smuck_midi_clock *clock = calloc(1, sizeof *clock);
    clock_line *line = clock ? calloc(1, sizeof *line) : NULL;
    if (line) {
        clock->port = line->port = output->port;
        clock->engine = orchestra_engine(orchestra);
        clock->line = smuck_instrument_new(&line_type, line, "MIDI clock", 1);
    }
    if (!clock || !clock->line) {
        free(clock);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    return clock;
}

smuck_status smuck_midi_clock_follow(smuck_midi_clock *clock, smuck_playhead *head)
{
    clock->head = head;
    clock->desk = smuck_desk_new(clock->engine, clock->line);
    clock->line = NULL;
    if (clock->desk) {
        clock->pulses = smuck_playhead_every(head, smuck_beats(1, PULSES_PER_BEAT), pulse, clock);
        clock->listener = smuck_playhead_listen(head, heed, clock);
    }
    return clock->pulses && clock->listener ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

void smuck_midi_clock_free(smuck_midi_clock *clock)
{
    if (clock) {
        smuck_listener_free(clock->listener);
        smuck_mark_free(clock->pulses);
        smuck_desk_free(clock->desk);
        smuck_instrument_free(clock->line);
        free(clock);
    }
}
