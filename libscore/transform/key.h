/** The key that a score is in. */
#ifndef SMUCK_TRANSFORM_KEY_H
#define SMUCK_TRANSFORM_KEY_H

#include <score/nodes.h>

/** A mode, as the fifths from its major scale's tonic up to its own. */
enum { MODE_MAJOR = 0, MODE_MINOR = 3 };

typedef struct {
    int fifths;
    int mode;
    bool has_signature;
    bool has_mode; /**< The score names it. */
} score_key;

/** Whether the note's pitch is one: it is not a rest, nor a drum. */
bool note_is_pitched(const smuck_note *note);

/** Whether it is played with a bow. */
bool part_is_bowed(const smuck_part *part);

/** False if it shows where a harmonic is touched, or how it sounds. */
bool note_is_stopped(const smuck_note *note);

/** The stopped note under the one at `index`, if the two are an artificial harmonic; or null. */
const smuck_note *harmonic_base(const smuck_measure *measure, size_t index);

/** False for drums, and for a part that is printed with no signature, as horns often are. */
bool part_shows_key(const smuck_part *part);

/** The part whose key signatures stand for the score's; null if none shows its key. */
const smuck_part *score_keyed_part(const smuck_score *score);

/** The first key signature, with what it leaves open judged from the notes. */
score_key key_of_score(const smuck_score *score);

/** The sharps of a key mark. */
int key_of_mark(const score_mark *mark);

/** Sharps, or else those of the same keys on a piano, so that there are at most seven. */
int key_playable(int fifths);

#endif
