/** What words say about loudness. */
#ifndef SMUCK_LOUDNESS_WORDS_H
#define SMUCK_LOUDNESS_WORDS_H

#include <score/phrase.h>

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

/** The swell of those. */
double words_swell(const char *text);

/** Whether it is too long to be a direction, as a footnote or a verse is. */
bool is_remark(const phrase *words);

#endif
