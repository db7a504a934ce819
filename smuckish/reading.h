/** The state of reading interleaved text, shared by the files that read each kind of token. */
#ifndef SMUCK_SMUCKISH_READING_H
#define SMUCK_SMUCKISH_READING_H

#include "draft.h"
#include "tokens.h"
#include "values.h"

/** The newest form of .smk that we read, and the one that we write. */
enum { SMK_VERSION = 1 };

enum { LIMIT_VOICES = UINT8_MAX + 1 };

/** What carries over from token to token. Each voice starts afresh. */
typedef struct {
    int number;
    smuck_beat position;
    pitch_context context;
    rhythm value;
    double velocity;
    size_t keys_passed; /**< How many of the first voice's keys a later voice has met. */
    size_t last_notes;  /**< How many of the draft's last notes the last token made. */
    bool only_rhythms;  /**< Its `e` is an eighth note. */
} voice_state;

typedef struct {
    smuckish_text *text;
    token_walk walk;
    smuck_score *score;
    sign_list tempi;

    /** What was said before the first part, which every part starts with. */
    part_draft heading;
    part_draft draft;
    voice_state voice;
    spelling_list chord; /**< The pitches that a lone rhythm plays again. */
    spelling_list fresh; /**< Those of the token being read. */

    size_t note_count;
    size_t measure_count;
    size_t sign_count;
} reading;

/* parts.c */

/** These end the part or the voice before. */
smuck_status reading_start_part(reading *in, const char *at);
smuck_status reading_start_voice(reading *in, const char *at, int number);

/** Moves the draft into the score. */
smuck_status reading_end_part(reading *in, const char *at);

smuck_status reading_add_sign(reading *in, const char *at, sign_list *list, timed_sign added);
smuck_status read_smuckish_barline(reading *in, const char *at);

/* interleaved.c */

/** Whether the voice that starts at the walk's next token is a rhythm layer. */
bool is_rhythm_layer(const token_walk *walk);

smuck_status read_word(reading *in, span word);
smuck_status read_quote(reading *in, span quote);

/* directives.c */

directive_arity directive_arguments;
bool directive_starts_voice(span chars);
smuck_status read_directive(reading *in, span chars);

#endif
