/** An offline engine whose notes and controls are written down. */
#ifndef SMUCK_TEST_CUE_LOG_H
#define SMUCK_TEST_CUE_LOG_H

#include <smuck/listener.h>
#include <support/array.h>

typedef struct {
    smuck_cue_kind kind;
    smuck_sample sample;
    size_t part;
    int voice;
    double pitch;
    double velocity;
    smuck_event event;
} logged_cue;

typedef struct {
    smuck_engine *engine;
    ARRAY(logged_cue) cues;
} cue_log;

cue_log *cue_log_new(int sample_rate);

/** Frees the engine too. */
void cue_log_free(cue_log *log);

/** Runs up to, and not including, `sample`. */
void cue_log_run_to(cue_log *log, smuck_sample sample);

/**
 * The cues so far, which are then forgotten, as in "0:+60 500:-60,cc64=127,+62". Programs are
 * "p40", bends "b100", and SysEx "sysex". The text lasts until the program exits.
 */
const char *cue_log_take(cue_log *log);

/** A score from SMucKish, which must be valid. */
smuck_score *score_of(const char *smuckish);

/** Adds a note of `length` beats at `onset`. */
smuck_note *add_note(smuck_measure *measure, double pitch, smuck_beat onset, smuck_beat length);

smuck_measure *first_measure(const smuck_score *score, size_t part);

#endif
