/**
 * One FluidSynth synthesizer with one font. It is the host of many parts, a channel each,
 * which share its reverb and chorus. Synthesizers of the same font share its samples in memory.
 */
#ifndef SMUCK_SYNTH_H
#define SMUCK_SYNTH_H

#include <smuck/instrument.h>
#include <support/lazy_library.h>

#include <fluidsynth.h>
#include <stdatomic.h>

#define FLUIDSYNTH_FUNCTIONS(X)                                                                    \
    X(new_fluid_settings)                                                                          \
    X(delete_fluid_settings)                                                                       \
    X(fluid_settings_setint)                                                                       \
    X(fluid_settings_setnum)                                                                       \
    X(fluid_set_log_function)                                                                      \
    X(fluid_is_soundfont)                                                                          \
    X(new_fluid_synth)                                                                             \
    X(delete_fluid_synth)                                                                          \
    X(fluid_synth_sfload)                                                                          \
    X(fluid_synth_get_sfont_by_id)                                                                 \
    X(fluid_sfont_get_preset)                                                                      \
    X(fluid_sfont_iteration_start)                                                                 \
    X(fluid_sfont_iteration_next)                                                                  \
    X(fluid_preset_get_banknum)                                                                    \
    X(fluid_preset_get_num)                                                                        \
    X(fluid_synth_program_select)                                                                  \
    X(fluid_synth_noteon)                                                                          \
    X(fluid_synth_noteoff)                                                                         \
    X(fluid_synth_start)                                                                           \
    X(fluid_synth_stop)                                                                            \
    X(fluid_synth_cc)                                                                              \
    X(fluid_synth_pitch_bend)                                                                      \
    X(fluid_synth_pitch_wheel_sens)                                                                \
    X(fluid_synth_channel_pressure)                                                                \
    X(fluid_synth_key_pressure)                                                                    \
    X(fluid_synth_all_sounds_off)                                                                  \
    X(fluid_synth_set_gen)                                                                         \
    X(fluid_synth_chorus_on)                                                                       \
    X(fluid_synth_get_voicelist)                                                                   \
    X(fluid_synth_write_float)                                                                     \
    X(new_fluid_sample)                                                                            \
    X(delete_fluid_sample)                                                                         \
    X(fluid_sample_set_sound_data)                                                                 \
    X(fluid_sample_set_pitch)                                                                      \
    X(fluid_synth_alloc_voice)                                                                     \
    X(fluid_synth_start_voice)                                                                     \
    X(fluid_voice_gen_set)                                                                         \
    X(fluid_voice_get_id)                                                                          \
    X(fluid_voice_get_channel)                                                                     \
    X(fluid_voice_get_key)                                                                         \
    X(fluid_voice_gen_get)                                                                         \
    X(fluid_voice_gen_incr)                                                                        \
    X(fluid_voice_update_param)

typedef struct {
    FLUIDSYNTH_FUNCTIONS(LAZY_POINTER)
} fluid_library;

/** FluidSynth accepts 256 channels, but takes the number 255 to mean none and crashes on it. */
enum { SYNTH_CHANNELS = 240, SYNTH_POLYPHONY = 512, PERCUSSION_BANK = 128 };

/** A channel's gain and pan, which glide, since FluidSynth would jump. */
typedef struct {
    float gain;
    float pan;
    float gain_target;
    float pan_target;
    int steps_left;
} fader;

typedef struct {
    const fluid_voice_t *voice;
    bool used; /**< By a note, since it was last reset. */
} voice_slot;

typedef struct {
    fluid_library fluid;
    fluid_settings_t *settings;
    fluid_synth_t *synth;
    fluid_sfont_t *font;
    int font_id;
    fluid_preset_t *first_preset;
    int glide_steps;
    fluid_sample_t *silence; /**< Null unless its voices are reset; see voice_reset.h. */

    /* Shared. */
    atomic_bool taken[SYNTH_CHANNELS];
    atomic_int guests;
    bool never_rests; /**< Offline: where its effects' oscillators are must not depend on rests. */

    /* The audio thread's. */
    fader faders[SYNTH_CHANNELS];
    int gliding;
    int frames_into_block;
    int quiet_frames;
    int sample_rate;
    bool has_chorus;
    unsigned own_ids;
    fluid_voice_t *voices[SYNTH_POLYPHONY + 1];
    voice_slot slots[SYNTH_POLYPHONY];
    int slots_seen;
} font_synth;

/** Null on failure, with SMUCK_ERROR_UNAVAILABLE if FluidSynth is missing. */
font_synth *synth_new(const char *path, int sample_rate, smuck_error *error);
void synth_free(void *state); /**< Takes a font_synth, or null. */

/** Takes `synth`, and makes the instrument that renders it. Null if memory ran out. */
smuck_instrument *synth_host(font_synth *synth);

/** The preset, or the nearest that the font has. */
fluid_preset_t *synth_preset(const font_synth *synth, int bank, int program);

/** With `glide` false, at once. */
void synth_set_fader(font_synth *synth, int channel, float gain, float pan, bool glide);

/** Sets a fader's generators again, after the channel has been reset. */
void synth_apply_fader(const font_synth *synth, int channel);

/** The chorus takes a sixth of the time, so it stays off until something is sent to it. */
void synth_need_chorus(font_synth *synth);

/** Fills `voices` with those that are sounding, and a null. */
void synth_list_voices(font_synth *synth);

/**
 * Whether a preset sends to the chorus. It plays the preset, so `spare` is good for nothing else.
 */
bool synth_probe_chorus(font_synth *spare, int bank, int program);

#endif
