/** What words say of repeats and jumps. */
#ifndef SMUCK_FORM_WORDS_H
#define SMUCK_FORM_WORDS_H

#include <score/notation.h>

/** The sign that words such as "Fine" stand for, or MARK_WORDS. */
mark_kind words_form_sign(const char *text);

/** What the words of a D.C. or a D.S. add to it. */
typedef struct {
    bool al_fine;
    bool al_coda;
    bool with_repeats;
} jump_terms;

jump_terms words_jump_terms(const char *text);

#endif
