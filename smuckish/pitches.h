/** Pitch tokens and key tokens. */
#ifndef SMUCK_SMUCKISH_PITCHES_H
#define SMUCK_SMUCKISH_PITCHES_H

#include "text.h"

#include <smuck/pitch.h>
#include <support/array.h>

/** The notes of one token. */
enum { LIMIT_CHORD = 1000 };

typedef struct {
    int fifths;
    bool minor;
} key_signature;

/** What a pitch token's meaning depends on. Zeroed, it is the start of a text. */
typedef struct {
    key_signature key;
    bool has_previous;
    int octave; /**< Of the previous pitch. */
    int height; /**< Its semitones above its octave's C, without its cents. */
} pitch_context;

typedef ARRAY(smuck_spelling) spelling_list;

/** Whether `word` has the form of a pitch, a chord or a rest. */
bool is_pitch_token(span word);

/** Appends the pitches of such a word to `chord`; a rest has none. */
smuck_status pitch_token_read(smuckish_text *text, span word, pitch_context *context,
                              spelling_list *chord);

/** The octave that a letter, with its whole alteration, gets if no number is given. */
int nearest_octave(const pitch_context *context, smuck_spelling spelling);

/** Makes `spelling` the previous pitch. */
void pitch_context_follow(pitch_context *context, smuck_spelling spelling);

/** Whether `word` is meant as a key, rightly or wrongly. */
bool is_key_token(span word);
smuck_status key_token_read(smuckish_text *text, span word, key_signature *key);

#endif
