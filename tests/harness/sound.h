/** Measuring sound. */
#ifndef SMUCK_TEST_SOUND_H
#define SMUCK_TEST_SOUND_H

#include <smuck/engine.h>

typedef enum { LEFT, RIGHT } side;

/** Interleaved stereo, which lasts until the program exits. */
typedef struct {
    const float *samples;
    size_t frames;
    int sample_rate;
} recording;

/** Reads a stereo sound file of any type. Aborts if it cannot. */
recording recording_read(const char *path);

/** Runs an offline engine. */
recording recording_render(smuck_engine *engine, double seconds);

/** From `from` to `to` seconds, or to its end. */
recording recording_between(recording whole, double from, double to);

double recording_seconds(recording sound);
double recording_peak(recording sound);
double recording_rms(recording sound, side channel);

/** The largest step from one sample to the next, by which a click shows. */
double recording_roughness(recording sound);

/** The time of the first sample above `level`; infinite if there is none. */
double recording_onset(recording sound, double level);

/** The amplitude of the partial at a pitch, in the left channel. */
double recording_level_at(recording sound, double pitch);

/** The strongest pitch from `least` to `most`, to a hundredth of a semitone. */
double recording_pitch(recording sound, double least, double most);

/** The largest difference between two recordings, over the length of the shorter. */
double recording_difference(recording a, recording b);

#endif
