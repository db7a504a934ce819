#include "synth.h"

#include <support/midi_protocol.h>

#include <glib.h>

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/** FluidSynth renders, and takes notice of events, in blocks of this many frames. */
enum { FLUID_BLOCK = 64 };

enum { FLUID_CHANNELS = 256, MIN_SAMPLE_RATE = 8000, MAX_SAMPLE_RATE = 96000 };

static const double master_gain = 0.5;
static const double glide_seconds = 0.03;
static const float silent_level = 3e-5F;

/** A channel can only be attenuated, so all start this far down, to leave room for a gain of 4. */
static const float headroom = 4;

static smuck_status load_font(font_synth *self, const char *path, smuck_error *error)
{
    const fluid_library *fluid = &self->fluid;
    if (access(path, R_OK) != 0) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: cannot read: %s", path, strerror(errno));
    }
    self->font_id = fluid->fluid_is_soundfont(path)
                        ? fluid->fluid_synth_sfload(self->synth, path, 0)
                        : FLUID_FAILED;
    if (self->font_id != FLUID_FAILED) {
        self->font = fluid->fluid_synth_get_sfont_by_id(self->synth, self->font_id);
        fluid->fluid_sfont_iteration_start(self->font);
        self->first_preset = fluid->fluid_sfont_iteration_next(self->font);
    }
    return self->first_preset ? SMUCK_OK
                              : smuck_fail(error, SMUCK_ERROR_INPUT,
                                           "%s: not a SoundFont, or a damaged one", path);
}

static smuck_status start(font_synth *self, const char *path, smuck_error *error)
{
    if (self->sample_rate < MIN_SAMPLE_RATE || self->sample_rate > MAX_SAMPLE_RATE) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "SoundFonts play at %d to %d Hz, not %d",
                          MIN_SAMPLE_RATE, MAX_SAMPLE_RATE, self->sample_rate);
    }
    if (LAZY_LOAD(&self->fluid, FLUIDSYNTH_FUNCTIONS, SMUCK_FLUIDSYNTH_SONAME, error)) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    const fluid_library *fluid = &self->fluid;
    for (int level = FLUID_PANIC; level < LAST_LOG_LEVEL; level++) {
        fluid->fluid_set_log_function(level, NULL, NULL);
    }
    self->settings = fluid->new_fluid_settings();
    if (self->settings) {
        fluid->fluid_settings_setnum(self->settings, "synth.sample-rate", self->sample_rate);
        fluid->fluid_settings_setnum(self->settings, "synth.gain", master_gain * headroom);
        fluid->fluid_settings_setint(self->settings, "synth.midi-channels", FLUID_CHANNELS);
        fluid->fluid_settings_setint(self->settings, "synth.polyphony", SYNTH_POLYPHONY);
        fluid->fluid_settings_setint(self->settings, "synth.threadsafe-api", 0);
        fluid->fluid_settings_setint(self->settings, "synth.chorus.active", 0);
        self->synth = fluid->new_fluid_synth(self->settings);
    }
    return self->synth ? load_font(self, path, error) : smuck_check(error, SMUCK_ERROR_MEMORY);
}

font_synth *synth_new(const char *path, int sample_rate, smuck_error *error)
{
    font_synth *self = g_new0(font_synth, 1);
    self->sample_rate = sample_rate;
    self->glide_steps = (int)ceil(glide_seconds * sample_rate / FLUID_BLOCK);
    if (start(self, path, error)) {
        synth_free(self);
        return NULL;
    }
    return self;
}

void synth_free(void *state)
{
    font_synth *synth = state;
    if (synth && synth->synth) {
        synth->fluid.delete_fluid_synth(synth->synth);
    }
    if (synth && synth->silence) {
        synth->fluid.delete_fluid_sample(synth->silence);
    }
    if (synth && synth->settings) {
        synth->fluid.delete_fluid_settings(synth->settings);
    }
    g_free(synth);
}

fluid_preset_t *synth_preset(const font_synth *synth, int bank, int program)
{
    const int home = bank == PERCUSSION_BANK ? PERCUSSION_BANK : 0;
    const int choices[][2] = {{bank, program}, {home, program}, {home, 0}};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        fluid_preset_t *preset =
            synth->fluid.fluid_sfont_get_preset(synth->font, choices[i][0], choices[i][1]);
        if (preset) {
            return preset;
        }
    }
    return synth->first_preset;
}

void synth_apply_fader(const font_synth *synth, int channel)
{
    const float max_centibels = 1440;
    const float pan_extent = 500;
    const fader *levels = &synth->faders[channel];
    const float centibels = levels->gain > 0
                                ? fminf(-200 * log10f(levels->gain / headroom), max_centibels)
                                : max_centibels;
    synth->fluid.fluid_synth_set_gen(synth->synth, channel, GEN_ATTENUATION, centibels);
    synth->fluid.fluid_synth_set_gen(synth->synth, channel, GEN_PAN, levels->pan * pan_extent);
}

void synth_set_fader(font_synth *synth, int channel, float gain, float pan, bool glide)
{
    fader *levels = &synth->faders[channel];
    synth->gliding += glide - (levels->steps_left > 0);
    if (glide) {
        *levels = (fader){levels->gain, levels->pan, gain, pan, synth->glide_steps};
    } else {
        *levels = (fader){gain, pan, gain, pan, 0};
        synth_apply_fader(synth, channel);
    }
}

static void step_faders(font_synth *self)
{
    for (int channel = 0; channel < SYNTH_CHANNELS; channel++) {
        fader *levels = &self->faders[channel];
        if (levels->steps_left > 0) {
            levels->gain += (levels->gain_target - levels->gain) / (float)levels->steps_left;
            levels->pan += (levels->pan_target - levels->pan) / (float)levels->steps_left;
            self->gliding -= --levels->steps_left == 0;
            synth_apply_fader(self, channel);
        }
    }
}

void synth_need_chorus(font_synth *synth)
{
    if (!synth->has_chorus) {
        synth->has_chorus = true;
        synth->fluid.fluid_synth_chorus_on(synth->synth, -1, 1);
    }
}

void synth_list_voices(font_synth *synth)
{
    synth->fluid.fluid_synth_get_voicelist(synth->synth, synth->voices, SYNTH_POLYPHONY + 1, -1);
}

bool synth_probe_chorus(font_synth *spare, int bank, int program)
{
    enum { AT_ONCE = 32, VELOCITY = 90 };
    const fluid_library *fluid = &spare->fluid;
    fluid_preset_t *preset = synth_preset(spare, bank, program);
    bool sends = false;
    for (int first = 0; first < MIDI_KEYS; first += AT_ONCE) {
        for (int key = first; key < first + AT_ONCE; key++) {
            fluid->fluid_synth_start(spare->synth, (unsigned)key, preset, 0, 0, key, VELOCITY);
        }
        synth_list_voices(spare);
        for (fluid_voice_t *const *voice = spare->voices; *voice; voice++) {
            sends |= fluid->fluid_voice_gen_get(*voice, GEN_CHORUSSEND) > 0;
        }
        float unheard[2 * FLUID_BLOCK];
        fluid->fluid_synth_all_sounds_off(spare->synth, 0);
        fluid->fluid_synth_write_float(spare->synth, 2 * FLUID_BLOCK, unheard, 0, 1, unheard, 0, 1);
    }
    return sends;
}

static bool is_resting(font_synth *self, const float *left, const float *right, int frames)
{
    if (self->never_rests || self->guests > 0) {
        self->quiet_frames = 0;
        return false;
    }
    bool quiet = true;
    for (int i = 0; i < frames; i++) {
        quiet &= fabsf(left[i]) + fabsf(right[i]) < silent_level;
    }
    self->quiet_frames = quiet ? self->quiet_frames + frames : 0;
    return self->quiet_frames > self->sample_rate;
}

static bool render(void *state, float *left, float *right, size_t frames)
{
    font_synth *self = state;
    for (int done = 0; done < (int)frames;) {
        int count = (int)frames - done;
        if (self->gliding > 0) {
            count = MIN(count, FLUID_BLOCK - self->frames_into_block);
            if (self->frames_into_block == 0) {
                step_faders(self);
            }
        }
        self->fluid.fluid_synth_write_float(self->synth, count, left, done, 1, right, done, 1);
        self->frames_into_block = (self->frames_into_block + count) % FLUID_BLOCK;
        done += count;
    }
    return !is_resting(self, left, right, (int)frames);
}

smuck_instrument *synth_host(font_synth *synth)
{
    static const smuck_instrument_type type = {sizeof type, .render = render, .free = synth_free};
    return smuck_instrument_new(&type, synth, "FluidSynth", 1);
}
