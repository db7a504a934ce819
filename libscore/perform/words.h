/** What the words in a score mean: Italian, French, German and English. */
#ifndef SMUCK_WORDS_H
#define SMUCK_WORDS_H

#include "form_words.h"
#include "tempo_words.h"

#include <score/phrase.h>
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
 * value is that of words_loudness() and whose text is the dynamic that it leads to, or null.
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

/* loudness_words.c */

/** From one dynamic to the next, such as from p to mp. */
#define LEVEL_STEP 0.1

/** The names are static. They are not const only because a mark's text is not. */
typedef struct {
    char *dynamic; /**< Such as "pp" or "sfz", or null. */
    double step;   /**< How far "più f" or "sotto voce" is from the last dynamic, or 0. */
    double swell;  /**< How far "cresc." or "dim." moves the level, or 0. */
    char *goal;    /**< The dynamic in "cresc. al ff", or null. */
} loudness;

/** `traits` are the instrument's: to a guitarist, a lone "p" is the thumb. */
loudness words_loudness(const char *text, unsigned traits);

/** 1 or -1 for the usual Italian words for a swell, which are all that count as written; or 0. */
int literal_swell_direction(const phrase *words);

/** Whether they speak of tempo, touch or loudness. */
bool words_are_played(const char *text);

/** Whether it is too long to be a direction, as a footnote or a verse is. */
bool is_remark(const phrase *words);

#endif
