/* `midi:PORT`: one part, played from a slot on an output. */
#include "port_registry.h"
#include "restore.h"

#include <smuck/score.h>
#include <support/decimal.h>
#include <support/monotonic.h>

#include <glib.h>

#include <math.h>

static const char prefix[] = "midi:";

typedef struct {
    midi_channel *channel; /**< Null while the voice has no key down. */
    int key;
    int written_key; /**< The score's, which a channel's detuning may have changed. */
} held_key;

typedef struct {
    midi_output *output;
    channel_slot slot;
    bool drums;
    bool has_played;
    bool keeps_sound; /**< The receiver keeps the sound that was chosen on it. */

    int volume, pan; /**< The score's, before the desk's gain and pan. */
    double gain, pan_shift;

    int voices;
    held_key keys[];
} midi_part;

static midi_part *lock_part(void *state)
{
    midi_part *part = state;
    pthread_mutex_lock(&part->output->lock);
    return part;
}

static void unlock_part(const midi_part *part)
{
    pthread_mutex_unlock(&part->output->lock);
}

static int data_byte(double value)
{
    return (int)lround(fmin(fmax(value, 0), MIDI_MAX_DATA));
}

/** The lower key, for a pitch that is halfway between two. */
static int nearest_key(double pitch)
{
    return data_byte(ceil(pitch - 0.5));
}

static void set_deadline(void *state, double time)
{
    midi_part *part = state;
    part->slot.time = time;
}

static void note_on(void *state, int voice, const smuck_played_note *note)
{
    if (note->velocity <= 0) {
        return;
    }
    midi_part *part = lock_part(state);
    midi_output_set_up(part->output, &part->slot);
    part->has_played = true;
    held_key *held = &part->keys[voice];
    held->written_key = nearest_key(note->pitch);
    const double detune = part->drums ? 0 : note->pitch - held->written_key;
    held->channel = midi_output_channel_for(part->output, &part->slot, detune);
    held->key = nearest_key(held->written_key + detune - held->channel->detune);
    const int velocity = data_byte(fmax(note->velocity * MIDI_MAX_DATA, 1));
    midi_channel_press(held->channel, held->key, velocity, part->slot.time);
    unlock_part(part);
}

static void release(midi_part *part, held_key *held)
{
    if (held->channel) {
        part->slot.last_played = monotonic_time();
        midi_channel_release(held->channel, held->key, part->slot.time);
        held->channel = NULL;
    }
}

static void note_off(void *state, int voice, const smuck_played_note *note)
{
    (void)note;
    midi_part *part = lock_part(state);
    release(part, &part->keys[voice]);
    unlock_part(part);
}

/** Follows the key to whichever channel it went to. MPE has that channel's pressure for this. */
static void press_key(const midi_part *part, const smuck_event *event)
{
    for (const held_key *held = part->keys; held < part->keys + part->voices; held++) {
        if (held->channel && held->written_key == event->number) {
            const smuck_event moved = {
                .kind = part->slot.mpe ? SMUCK_EVENT_PRESSURE : SMUCK_EVENT_KEY_PRESSURE,
                .number = held->key,
                .value = event->value,
            };
            midi_channel_control(held->channel, &moved);
        }
    }
}

/** General MIDI makes amplitude the square of the volume controller. */
static int mixed(const midi_part *part, int controller)
{
    return data_byte(controller == SMUCK_CC_VOLUME ? part->volume * sqrt(part->gain)
                                                   : part->pan + part->pan_shift * MIDI_CENTRE);
}

static bool is_controller(const smuck_event *event, int number)
{
    return event->kind == SMUCK_EVENT_CONTROLLER && event->number == number;
}

static bool changes_mix(const smuck_event *event)
{
    return is_controller(event, SMUCK_CC_VOLUME) || is_controller(event, SMUCK_CC_PAN);
}

static bool changes_sound(const smuck_event *event)
{
    return event->kind == SMUCK_EVENT_PROGRAM || is_controller(event, SMUCK_CC_BANK) ||
           is_controller(event, SMUCK_CC_BANK_FINE);
}

/** A playhead first says how the part sounds, which setting up its channel has said already. */
static bool repeats_opening(const midi_part *part, const smuck_event *event)
{
    const midi_settings *told = &part->output->channels[part->slot.channel].told;
    return !part->has_played && (changes_sound(event) || changes_mix(event)) &&
           midi_settings_repeat(told, event);
}

static void control(void *state, const smuck_event *event)
{
    midi_part *part = lock_part(state);
    midi_output_set_up(part->output, &part->slot);
    part->slot.last_played = monotonic_time();
    smuck_event sent = *event;
    if (changes_mix(event)) {
        *(event->number == SMUCK_CC_VOLUME ? &part->volume : &part->pan) = event->value;
        sent.value = mixed(part, event->number);
    }
    if (event->kind == SMUCK_EVENT_KEY_PRESSURE) {
        press_key(part, event);
    } else if (repeats_opening(part, &sent)) {
        midi_settings_apply(&part->slot.wanted, &sent);
    } else if (!part->keeps_sound || !changes_sound(event)) {
        midi_output_control(part->output, &part->slot, &sent);
    }
    unlock_part(part);
}

static void mix(void *state, double gain, double pan)
{
    static const int controllers[] = {SMUCK_CC_VOLUME, SMUCK_CC_PAN};
    midi_part *part = lock_part(state);
    part->gain = gain;
    part->pan_shift = pan;
    for (size_t i = 0; i < COUNT_OF(controllers); i++) {
        const smuck_event event = controller_event(controllers[i], mixed(part, controllers[i]));
        if (!part->slot.is_set_up) {
            midi_settings_apply(&part->slot.wanted, &event);
        } else if (event.value != part->slot.wanted.controllers[event.number]) {
            midi_output_control(part->output, &part->slot, &event);
        }
    }
    unlock_part(part);
}

static void follow_transport(void *state, bool playing, bool audible)
{
    (void)audible;
    midi_part *part = lock_part(state);
    slots_set_playing(&part->output->slots, &part->slot, playing);
    unlock_part(part);
}

static void finish(void *state)
{
    midi_part *part = lock_part(state);
    for (int voice = 0; voice < part->voices; voice++) {
        release(part, &part->keys[voice]);
    }
    midi_output_leave(part->output, &part->slot);
    unlock_part(part);
}

/** A piece that plays to its end lets its last notes die away before the receiver is put back. */
static bool is_sending(void *state)
{
    const midi_part *part = lock_part(state);
    const bool waits = restore_must_wait(part->output, part->slot.last_played);
    unlock_part(part);
    return waits || midi_port_is_sending(part->output->port);
}

static void free_part(void *state)
{
    finish(state);
    free(state);
}

static const smuck_instrument_type part_type = {
    .size = sizeof part_type,
    .note_on = note_on,
    .note_off = note_off,
    .control = control,
    .mix = mix,
    .finish = finish,
    .deadline = set_deadline,
    .free = free_part,
    .transport = follow_transport,
    .is_sending = is_sending,
};

static void identify(channel_slot *slot, const smuck_part *written)
{
    const smuck_score *score = smuck_part_score(written);
    if (!score) {
        return;
    }
    slot->score = (uintptr_t)score;
    slot->layout = g_str_hash(smuck_score_get(score, SMUCK_SCORE_TITLE));
    for (size_t i = 0; i < smuck_score_part_count(score); i++) {
        const smuck_part *each = smuck_score_part(score, i);
        slot->part = each == written ? i : slot->part;
        slot->layout = slot->layout * 31 + g_str_hash(smuck_part_name(each));
        slot->layout = slot->layout * 31 + (unsigned)smuck_part_get(each, SMUCK_PART_CHANNEL);
    }
}

static void take_written_settings(midi_part *part, const smuck_part *written)
{
    const int channel = smuck_part_get(written, SMUCK_PART_CHANNEL);
    const int bank = smuck_part_get(written, SMUCK_PART_BANK);
    part->drums = smuck_part_get(written, SMUCK_PART_PERCUSSION);
    part->volume = smuck_part_get(written, SMUCK_PART_VOLUME);
    part->pan = smuck_part_get(written, SMUCK_PART_PAN);
    identify(&part->slot, written);
    if (channel >= 0 || part->drums) {
        part->slot.planned = channel >= 0 ? channel : MIDI_DRUM_CHANNEL;
        part->slot.claim =
            part->drums || channel == MIDI_DRUM_CHANNEL ? CLAIM_REQUIRED : CLAIM_WRITTEN;
    }
    if (part->keeps_sound) {
        return;
    }
    part->slot.wanted.program = smuck_part_get(written, SMUCK_PART_PROGRAM);
    // Selecting bank 0 would turn the drums of some receivers into a piano.
    if (bank != 0) {
        part->slot.wanted.controllers[SMUCK_CC_BANK] = (int16_t)(bank >> 7);
        part->slot.wanted.controllers[SMUCK_CC_BANK_FINE] = (int16_t)(bank & MIDI_MAX_DATA);
    }
}

static bool is_on(const instrument_request *request, const char *name)
{
    const char *value = request_setting(request, name);
    return value && strcmp(value, "0") != 0;
}

/** `channel` is the user's, or -1. Null if memory ran out. */
static midi_part *new_part(const instrument_request *request, midi_output *output, int channel)
{
    midi_part *part = calloc(1, sizeof *part + (size_t)request->voices * sizeof *part->keys);
    if (!part) {
        return NULL;
    }
    part->output = output;
    part->voices = request->voices;
    part->keeps_sound = is_on(request, "midi-keep-sound");
    part->volume = general_midi_default(SMUCK_CC_VOLUME);
    part->pan = general_midi_default(SMUCK_CC_PAN);
    part->slot.mpe = is_on(request, "mpe");
    midi_settings_clear(&part->slot.wanted);
    if (request->part) {
        take_written_settings(part, request->part);
    }
    if (channel >= 0) {
        part->slot.claim = CLAIM_PINNED;
        part->slot.planned = channel;
    }
    mix(part, 1, 0);
    return part;
}

static smuck_status read_api(const instrument_request *request, smuck_midi_api *api,
                             smuck_error *error)
{
    const char *name = request_setting(request, "midi-api");
    for (*api = SMUCK_MIDI_AUTO; smuck_midi_api_name(*api); (*api)++) {
        if (!name || strcmp(name, smuck_midi_api_name(*api)) == 0) {
            return SMUCK_OK;
        }
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "midi-api is auto, alsa or jack, not '%s'",
                      name);
}

/** The spec's own channel wins. */
static smuck_status read_channel(const instrument_request *request, int *channel,
                                 smuck_error *error)
{
    const char *text = request_setting(request, "midi-channel");
    long number = 0;
    if (text && !decimal_parse_integer(text, 1, MIDI_CHANNELS, &number)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a MIDI channel is from 1 to 16, not '%s'",
                          text);
    }
    *channel = *channel >= 0 ? *channel : (int)number - 1;
    return SMUCK_OK;
}

static smuck_instrument *make(const instrument_request *request, smuck_error *error)
{
    char port[MIDI_NAME_SIZE];
    int channel = -1;
    smuck_midi_api api = SMUCK_MIDI_AUTO;
    if (midi_split_channel(request->spec + strlen(prefix), port, &channel, error) ||
        read_channel(request, &channel, error) || read_api(request, &api, error)) {
        return NULL;
    }
    midi_output *output = port_registry_open(request, api, SMUCK_MIDI_OUTPUT, port, error).output;
    if (!output) {
        return NULL;
    }
    midi_part *part = new_part(request, output, channel);
    if (!part) {
        return NULL;
    }
    const smuck_status status = midi_output_join(output, &lock_part(part)->slot, error);
    unlock_part(part);
    if (status) {
        free(part);
        return NULL;
    }
    return smuck_instrument_new(&part_type, part, request->spec, request->voices);
}

static bool claims(const char *spec)
{
    return strncmp(spec, prefix, strlen(prefix)) == 0;
}

const instrument_family midi_family = {
    .example = "midi:PORT",
    .claims = claims,
    .make = make,
    .shared_size = sizeof(port_registry),
    .close_shared = port_registry_close,
    .dispensable = true,
};
