/** Chord symbols and scales. docs/harmony.md lists what they may say. */
#ifndef SMUCK_HARMONY_H
#define SMUCK_HARMONY_H

#include <smuck/error.h>
#include <smuck/pitch.h>

SMUCK_BEGIN_DECLARATIONS

enum { SMUCK_MOST_TONES = 16 };

/** The tones of a chord or a scale, rising, each from 0 to 127. See smuck_spelling_pitch(). */
typedef struct {
    size_t count;
    smuck_spelling tones[SMUCK_MOST_TONES];
} smuck_tones;

/** The chord that a symbol such as "Bb7#9" or "C/E" names, with its root in `octave`. */
SMUCK_API smuck_status smuck_chord_tones(const char *symbol, int octave, smuck_tones *chord,
                                         smuck_error *error);

/** One octave of a scale such as "Double Harmonic", without the root's return at the top. */
SMUCK_API smuck_status smuck_scale_tones(const char *name, smuck_spelling root, smuck_tones *scale,
                                         smuck_error *error);

/** The name of each scale; null past the last. */
SMUCK_API const char *smuck_scale_name(size_t index);

SMUCK_END_DECLARATIONS

#endif
