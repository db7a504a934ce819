/** What the words in a score mean: Italian, French, German and English. */
#ifndef SMUCK_WORDS_H
#define SMUCK_WORDS_H

#include "form_words.h"
#include "loudness_words.h"
#include "tempo_words.h"

#include <support/general_midi.h>

/** The texts of the marks that words stand for, where they say more than the mark can. */
#define PEDAL_HELD "Ped."
#define PEDAL_FREE "con ped."
#define PEDAL_ALIKE "Ped. simile"
#define BRIEF_MUTE "P.M."

enum { MAX_MEANINGS = 10 };

typedef struct {
    score_mark items[MAX_MEANINGS];
    size_t count; /**< At least 1. */
} meaning_list;

/**
 * The mark itself, or the marks of `kinds` that its words stand for on an instrument with `traits`:
 * "pizz. pp cresc." is three. Their texts are borrowed. A swell is a hairpin with no end, whose
 * value is that of words_swell() and whose text is the dynamic that it leads to, or null.
 */
meaning_list mark_meanings(const score_mark *mark, unsigned kinds, unsigned traits);

/** The first of those, whatever its kind and the instrument. */
score_mark mark_meaning(const score_mark *mark);

typedef enum { TOUCH_NONE, TOUCH_PLAIN, TOUCH_DETACHED, TOUCH_LEGATO, TOUCH_SIMILE } touch_kind;

typedef struct {
    touch_kind kind;
    uint32_t signs;  /**< The note_sign that a detached touch gives each note. */
    bool is_lasting; /**< "sempre": a note that is marked otherwise does not end it. */
} touch;

touch words_touch(const char *text);

#endif
