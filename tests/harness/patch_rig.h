/** A patch on a desk of an offline engine, for tests to play and measure. */
#ifndef SMUCK_TEST_PATCH_RIG_H
#define SMUCK_TEST_PATCH_RIG_H

#include "sound.h"

#include <smuck/desk.h>
#include <smuck/orchestra.h>

enum { RIG_RATE = 48000 };

typedef struct {
    smuck_engine *engine;
    smuck_desk *desk;
} patch_rig;

/** `setting` may be null. Fails the test unless the patch is valid. Free the engine afterwards. */
patch_rig rig_open(const char *spec, const char *setting);

/** Why the patch is refused. Fails the test if it is not. */
const char *rig_refusal(const char *spec);

/** The first seconds of a patch that sounds by itself. */
recording rig_sound(const char *spec, double seconds);

recording rig_run(patch_rig rig, double seconds);

/** Starts a note of one beat and half a second. */
smuck_ticket rig_strike(patch_rig rig, double pitch, double velocity);

/** Sets a path from text, and fails the test if that is refused. */
void rig_set(patch_rig rig, const char *path, const char *text);

/** What a path holds, as text that lasts until the program exits. */
const char *rig_get(patch_rig rig, const char *path);

/** A frame's left sample. */
static inline double rig_sample(recording sound, int frame)
{
    return sound.samples[2 * (size_t)frame];
}

/** The amplitude of the partial at a frequency, in the left channel. */
double rig_partial(recording sound, double hertz);

typedef double rig_formula(double seconds);

/** How far the left channel strays from a formula. */
double rig_error(recording sound, rig_formula *formula);

#endif
