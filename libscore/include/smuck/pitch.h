/** Pitches and their names. A pitch is a MIDI number, 60 for middle C, and may be fractional. */
#ifndef SMUCK_PITCH_H
#define SMUCK_PITCH_H

#include <smuck/api.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum { SMUCK_C, SMUCK_D, SMUCK_E, SMUCK_F, SMUCK_G, SMUCK_A, SMUCK_B } smuck_letter;

/** How a pitch is written. The octave belongs to the letter, so B#4 is 72. */
typedef struct {
    smuck_letter letter;
    double alteration; /**< Semitones: 1 is a sharp, -0.5 a quarter-tone flat. */
    int octave;
} smuck_spelling;

/** Room for any name that smuck_spelling_name() writes. */
enum { SMUCK_PITCH_NAME_SIZE = 32 };

SMUCK_API double smuck_spelling_pitch(smuck_spelling spelling);

/** Spells `pitch` as is usual in the key with `fifths` sharps (negative: flats). */
SMUCK_API smuck_spelling smuck_spell(double pitch, int fifths);

/**
 * Reads a name such as "C4", "f#", "Bb-1" or "E♭5". Sharps are `#`, `s` or `♯`, flats `b`, `f` or
 * `♭`; the octave is 4 if left out. False if `name` is anything else.
 */
SMUCK_API bool smuck_spelling_parse(const char *name, smuck_spelling *spelling);

/** Writes a name such as "F#4", with cents for a microtone ("C4+50"), and returns `name`. */
SMUCK_API char *smuck_spelling_name(smuck_spelling spelling, char name[SMUCK_PITCH_NAME_SIZE]);

/** Hertz, in equal temperament with A4 at 440. */
SMUCK_API double smuck_pitch_frequency(double pitch);

SMUCK_END_DECLARATIONS

#endif
