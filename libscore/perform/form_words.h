/** What words say of repeats and jumps. */
#ifndef SMUCK_FORM_WORDS_H
#define SMUCK_FORM_WORDS_H

#include <score/notation.h>

/** The sign that words such as "Fine" stand for, or MARK_WORDS. */
mark_kind words_form_sign(const char *text);

/** What the words of a D.C. or a D.S. add to it, as bits. */
typedef enum {
    AL_FINE = 1 << 0,
    AL_CODA = 1 << 1,
    AL_SEGNO = 1 << 2,
    WITH_REPEATS = 1 << 3,
    NAMES_DANCE = 1 << 4, /**< "Menuetto D.C." */
    NAMES_TRIO = 1 << 5,  /**< "Trio D.C." */
} jump_term;

unsigned words_jump_terms(const char *text);

/** Whether a jump heeds the exit `term`, AL_FINE or AL_CODA: it names that one, or neither. */
static inline bool terms_heed(unsigned terms, jump_term term)
{
    return terms & term || !(terms & (AL_FINE | AL_CODA));
}

/** What words say of the music that starts under them. Of several, the later here counts. */
typedef enum {
    HEADING_NONE,
    HEADING_NUMBER,       /**< "III." */
    HEADING_DANCE,        /**< One that may have a trio: "Menuetto", "Scherzo". */
    HEADING_SECOND_DANCE, /**< "Gavotte II", which may be the trio of the first. */
    HEADING_TRIO,
} form_heading;

form_heading words_heading(const char *text);

/** How often words such as "4x" say that a passage is played in all, or 0. */
int words_repeat_count(const char *text);

#endif
