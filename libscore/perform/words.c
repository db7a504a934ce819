/* In each table the first row that matches wins, so the more particular come first. */
#include "words.h"

#include <score/phrase.h>
#include <smuck/event.h>
#include <support/array.h>

static const struct {
    const char *patterns;
    score_mark meaning;
} signs[] = {
    {"arco", {MARK_PIZZICATO, .value = 0}},
    {"pizz*", {MARK_PIZZICATO, .value = 1}},
    {"straight|no swing|swing off|even eighths|even 8ths", {MARK_SWING}},
    {"swing 16*|swung 16*|16th swing", {MARK_SWING, .value = 2.0 / 3, .number = TYPE_16TH}},
    {"swing|swung|shuffle", {MARK_SWING, .value = 2.0 / 3, .number = TYPE_EIGHTH}},
    {"una corda", {MARK_PEDAL, .value = 1, .number = SMUCK_CC_SOFT}},
    {"tre corde|tutte le corde", {MARK_PEDAL, .value = 0, .number = SMUCK_CC_SOFT}},
};

double words_swell(const char *text)
{
    const phrase words = phrase_of(text);
    const int direction =
        phrase_has(&words, "cres|cresc*")                                            ? 1
        : phrase_has(&words, "dim|dimin*|decres*|morendo|smorz*|calando|perdendosi") ? -1
                                                                                     : 0;
    return direction && !phrase_is_denied(&words) ? direction * 0.2 * phrase_degree(&words) : 0;
}

static score_mark meaning_of(const char *text)
{
    if (dynamic_level(text) > 0) {
        return (score_mark){MARK_DYNAMIC, .value = dynamic_level(text)};
    }
    const mark_kind sign = words_form_sign(text);
    if (sign != MARK_WORDS) {
        return (score_mark){sign};
    }
    const phrase words = phrase_of(text);
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (phrase_has(&words, signs[i].patterns)) {
            return signs[i].meaning;
        }
    }
    return (score_mark){MARK_WORDS};
}

score_mark mark_meaning(const score_mark *mark)
{
    if (mark->kind != MARK_WORDS || !mark->text) {
        return *mark;
    }
    score_mark meaning = meaning_of(mark->text);
    meaning.onset = mark->onset;
    meaning.staff = mark->staff;
    meaning.placement = mark->placement;
    meaning.text = meaning.kind == MARK_WORDS || meaning.kind == MARK_DYNAMIC ? mark->text : NULL;
    return meaning;
}
