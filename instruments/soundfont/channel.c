#include "channel.h"

#include "voice_reset.h"

#include <support/midi_parameters.h>
#include <support/midi_protocol.h>

#include <math.h>
#include <stdlib.h>

/** Ids of our own making have this bit, which FluidSynth's count of notes does not reach. */
#define OWN_ID 0x40000000U

typedef struct {
    unsigned id;
    int key; /**< -1 if the note made no sound. */
} started_note;

typedef struct {
    font_synth *synth;
    int number;
    preset_choice choice;
    int next_bank;
    fluid_preset_t *preset; /**< Null until the audio thread first uses the channel. */
    channel_pitch pitch;
    bool has_played;
    uint16_t held[MIDI_KEYS];
    started_note notes[];
} channel;

static void select_preset(channel *self)
{
    const font_synth *synth = self->synth;
    const fluid_library *fluid = &synth->fluid;
    self->preset = synth_preset(synth, self->choice.bank, self->choice.program);
    fluid->fluid_synth_program_select(synth->synth, self->number, synth->font_id,
                                      fluid->fluid_preset_get_banknum(self->preset),
                                      fluid->fluid_preset_get_num(self->preset));
}

/** Clears what an earlier part left on the channel. Only the audio thread may touch the synth. */
static channel *ready(void *state)
{
    static const uint8_t initial[][2] = {
        {SMUCK_CC_RESET, 0}, {SMUCK_CC_VOLUME, 100}, {SMUCK_CC_BALANCE, 64},
        {SMUCK_CC_PAN, 64},  {SMUCK_CC_REVERB, 0},   {SMUCK_CC_CHORUS, 0},
    };
    channel *self = state;
    font_synth *synth = self->synth;
    if (!self->preset) {
        for (size_t i = 0; i < sizeof initial / sizeof *initial; i++) {
            synth->fluid.fluid_synth_cc(synth->synth, self->number, initial[i][0], initial[i][1]);
        }
        synth->fluid.fluid_synth_pitch_wheel_sens(synth->synth, self->number, 0);
        synth_set_fader(synth, self->number, 1, 0, false);
        select_preset(self);
    }
    return self;
}

/** Finds the voices that a note has just started, to learn their id and to bend them. */
static void adopt_voices(const channel *self, started_note *note, bool own_id, float cents)
{
    font_synth *synth = self->synth;
    const fluid_library *fluid = &synth->fluid;
    bool found = own_id;
    synth_list_voices(synth);
    voice_reset_after_note(synth);
    for (fluid_voice_t *const *voice = synth->voices; !own_id && *voice; voice++) {
        const unsigned id = fluid->fluid_voice_get_id(*voice);
        if (fluid->fluid_voice_get_key(*voice) == note->key && id < OWN_ID &&
            fluid->fluid_voice_get_channel(*voice) == self->number && (!found || id > note->id)) {
            note->id = id;
            found = true;
        }
    }
    for (fluid_voice_t *const *voice = synth->voices; found && *voice; voice++) {
        if (fluid->fluid_voice_get_id(*voice) != note->id) {
            continue;
        }
        if (cents != 0) {
            fluid->fluid_voice_gen_incr(*voice, GEN_FINETUNE, cents);
            fluid->fluid_voice_update_param(*voice, GEN_FINETUNE);
        }
        if (fluid->fluid_voice_gen_get(*voice, GEN_CHORUSSEND) > 0) {
            synth_need_chorus(synth);
        }
    }
    /* A change to a voice waits in FluidSynth's queue until some call on the synthesizer ends. */
    if (cents != 0) {
        synth_list_voices(synth);
    }
}

/** MIDI has one note to a key. Starting and stopping by id lets two of one pitch overlap. */
static void note_on(void *state, int voice, const smuck_played_note *note)
{
    channel *self = ready(state);
    font_synth *synth = self->synth;
    started_note *started = &self->notes[voice];
    const int key = (int)lround(note->pitch);
    const int velocity = (int)fmax(round(note->velocity * 127), 1);
    const bool overlaps = self->held[key] > 0;
    *started = (started_note){OWN_ID | synth->own_ids++ % OWN_ID, note->velocity > 0 ? key : -1};
    if (started->key < 0) {
        return;
    }
    voice_reset_before_note(synth);
    if (overlaps) {
        synth->fluid.fluid_synth_start(synth->synth, started->id, self->preset, 0, self->number,
                                       key, velocity);
    } else {
        synth->fluid.fluid_synth_noteon(synth->synth, self->number, key, velocity);
    }
    adopt_voices(self, started, overlaps, (float)(100 * (note->pitch - key)));
    self->held[key]++;
    self->has_played = true;
}

static void note_off(void *state, int voice, const smuck_played_note *note)
{
    (void)note;
    channel *self = state;
    const font_synth *synth = self->synth;
    const started_note *ended = &self->notes[voice];
    if (ended->key >= 0 && --self->held[ended->key] == 0) {
        synth->fluid.fluid_synth_noteoff(synth->synth, self->number, ended->key);
    } else if (ended->key >= 0) {
        synth->fluid.fluid_synth_stop(synth->synth, ended->id);
    }
}

/**
 * FluidSynth's own bend falls short by a part in 128, and it forgets its tuning at Reset All
 * Controllers. So its bend range is 0, and both are applied here.
 */
static void apply_pitch(const channel *self)
{
    self->synth->fluid.fluid_synth_set_gen(self->synth->synth, self->number, GEN_FINETUNE,
                                           (float)(100 * self->pitch.semitones));
}

/** A change of mode is left out, as it would reach other parts' channels. */
static bool is_for_fluidsynth(const channel *self, int number)
{
    if (number == SMUCK_CC_DATA || number == SMUCK_CC_DATA_FINE) {
        return midi_parameters_selected(&self->pitch.parameters) > RPN_COARSE_TUNING;
    }
    return number != SMUCK_CC_BANK_FINE && number != MIDI_CC_LOCAL_CONTROL &&
           number < MIDI_CC_OMNI_OFF;
}

static void take_controller(channel *self, int number, int value)
{
    font_synth *synth = self->synth;
    if (number == SMUCK_CC_BANK) {
        self->next_bank = value;
    } else if (is_for_fluidsynth(self, number)) {
        synth->fluid.fluid_synth_cc(synth->synth, self->number, number, value);
    }
    if (number == SMUCK_CC_RESET) {
        synth_apply_fader(synth, self->number);
        apply_pitch(self);
    } else if (number == SMUCK_CC_CHORUS && value > 0) {
        synth_need_chorus(synth);
    }
}

/** SysEx would reach other scores' parts. The playhead and the desk act on it for this one. */
static void control(void *state, const smuck_event *event)
{
    channel *self = ready(state);
    const fluid_library *fluid = &self->synth->fluid;
    fluid_synth_t *synth = self->synth->synth;
    if (channel_pitch_apply(&self->pitch, event)) {
        apply_pitch(self);
    }
    if (event->kind == SMUCK_EVENT_CONTROLLER) {
        take_controller(self, event->number, event->value);
    } else if (event->kind == SMUCK_EVENT_PROGRAM && !self->choice.fixed) {
        self->choice.program = event->value;
        self->choice.bank =
            self->choice.bank == PERCUSSION_BANK ? PERCUSSION_BANK : self->next_bank;
        select_preset(self);
    } else if (event->kind == SMUCK_EVENT_BEND) {
        fluid->fluid_synth_pitch_bend(synth, self->number, event->value + MIDI_BEND_CENTRE);
    } else if (event->kind == SMUCK_EVENT_PRESSURE) {
        fluid->fluid_synth_channel_pressure(synth, self->number, event->value);
    } else if (event->kind == SMUCK_EVENT_KEY_PRESSURE) {
        fluid->fluid_synth_key_pressure(synth, self->number, event->number, event->value);
    }
}

static void mix(void *state, double gain, double pan)
{
    const channel *self = ready(state);
    synth_set_fader(self->synth, self->number, (float)gain, (float)pan, self->has_played);
}

static void free_channel(void *state)
{
    channel *self = state;
    self->synth->guests--;
    self->synth->taken[self->number] = false;
    free(self);
}

smuck_instrument *channel_new(font_synth *synth, int number, preset_choice choice, const char *name,
                              int voices)
{
    static const smuck_instrument_type type = {
        sizeof type, note_on, note_off, control, .mix = mix, .free = free_channel,
    };
    channel *self = calloc(1, sizeof *self + (size_t)voices * sizeof(started_note));
    if (!self) {
        return NULL;
    }
    self->synth = synth;
    self->number = number;
    self->choice = choice;
    synth->taken[number] = true;
    synth->guests++;
    return smuck_instrument_new(&type, self, name, voices);
}
