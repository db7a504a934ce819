/** A patch's voices, as the audio thread has them. Only renderer_open() allocates. */
#ifndef SMUCK_PATCH_RENDERER_H
#define SMUCK_PATCH_RENDERER_H

#include "patch/ugens/band_limited.h"
#include "program.h"

#include <smuck/instrument.h>
#include <support/midi_parameters.h>

#define NEVER INT64_MAX

/** Its times are in frames of its own age, so that they do not depend on the blocks. */
typedef struct {
    int row;        /**< Where its numbers and cells are. */
    int desk_voice; /**< NONE once another note has taken it. */
    bool pedalled;  /**< Released, and held by the pedal. */
    bool asleep;    /**< Held, but silent until something is done to it. */
    bool over;
    bool fades_in;
    double note[NOTE_BEND]; /**< By note_source, before any bend. */
    uint64_t seed;
    int64_t age;
    int64_t release_age; /**< When its gate closes. */
    int64_t fade_age;    /**< When it starts to fade out. */
    int64_t heard_age;   /**< When it was last audible, or had something done to it. */
    int64_t moved_age;   /**< When its envelopes last moved. */
    float peak;          /**< Since its age was last a multiple of BLOCK_FRAMES. */
} patch_voice;

/** The scheduler's time, which starts with the score and stands still while it is stopped. */
typedef struct {
    int64_t now;
    int64_t next_due;
    double bpm;
    int64_t anchor_sample; /**< Where the tempo last changed. */
    double anchor_beat;
    bool stopped;
} patch_clock;

typedef struct {
    patch_program *program;
    const kernel_set *kernels;
    int sample_rate;
    int fade_frames;
    bool audible;
    bool has_sounded;
    int fade_level; /**< From 0 to `fade_frames`, as a patch with no notes fades out or in. */
    patch_clock clock;
    uint64_t notes_started;

    channel_pitch channel;
    bool pedal;

    step_tables steps;
    int voice_count;
    patch_voice *voices; /**< Those that sound come first, oldest first. */
} patch_renderer;

/** Takes `program`. False if memory ran out. Close it either way. */
bool renderer_open(patch_renderer *self, patch_program *program, const kernel_set *kernels,
                   int sample_rate);
void renderer_close(patch_renderer *self);

/* The functions of smuck_instrument_type, whose state is the renderer. */
void renderer_note_on(void *state, int desk_voice, const smuck_played_note *note);
void renderer_note_off(void *state, int desk_voice, const smuck_played_note *note);
void renderer_control(void *state, const smuck_event *event);
void renderer_set(void *state, int number, int desk_voice, double value);
bool renderer_run(void *state, float *left, float *right, size_t length);
void renderer_transport(void *state, bool playing, bool audible);
void renderer_finish(void *state);

/** Goes on with `program`, which was compiled to follow the present one. Gives that one back. */
patch_program *renderer_swap(patch_renderer *self, patch_program *program);

/* The declarative scheduler. It runs where the voices do, so a change falls on its own sample. */

/** Finds each change's first firing from now on. Call it when the program is new. */
void patch_schedule_seek(patch_renderer *renderer);

/**
 * Goes on at `bpm`. Unless `beat` is NaN, it first waits for up to a beat, so that its own beats
 * fall on those of a clock that is now at `beat`.
 */
void patch_schedule_set_tempo(patch_renderer *renderer, double bpm, double beat);

/** Makes the changes that are due now, and gives the sample of the next; NEVER if none is left. */
int64_t patch_schedule_run(patch_renderer *renderer);

#endif
