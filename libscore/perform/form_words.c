#include "form_words.h"

#include <score/phrase.h>
#include <support/array.h>

/** The `whole` rows must be all that the words say: "sin al fine" is no place to stop. */
static const struct {
    const char *patterns;
    bool whole;
    mark_kind kind;
} signs[] = {
    {"d c|dc|da capo|dacapo", false, MARK_DA_CAPO},
    {"d s|ds|dal segno|dal seg", false, MARK_DAL_SEGNO},
    {"to coda|tocoda", false, MARK_TO_CODA},
    {"al coda|alla coda", true, MARK_TO_CODA},
    {"fine|fin", true, MARK_FINE},
    {"coda", true, MARK_CODA},
    {"segno", true, MARK_SEGNO},
};

mark_kind words_form_sign(const char *text)
{
    /* The signs themselves, from Unicode or from SMuFL. */
    if (strcmp(text, "\U0001D10B") == 0 || strcmp(text, "\uE047") == 0) {
        return MARK_SEGNO;
    }
    if (strcmp(text, "\U0001D10C") == 0 || strcmp(text, "\uE048") == 0) {
        return MARK_CODA;
    }
    const phrase words = phrase_of(text);
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (signs[i].whole ? phrase_is(&words, signs[i].patterns)
                           : phrase_has(&words, signs[i].patterns)) {
            return signs[i].kind;
        }
    }
    return MARK_WORDS;
}

jump_terms words_jump_terms(const char *text)
{
    const phrase words = phrase_of(text);
    return (jump_terms){
        .al_fine = phrase_has(&words, "fine|fin"),
        .al_coda = phrase_has(&words, "coda"),
        .with_repeats = phrase_has(&words, "con rep*|con rip*|with repeat*|mit wiederh*|avec rep*"),
    };
}
