/** What the words in a score mean: Italian, French, German and English. */
#ifndef SMUCK_WORDS_H
#define SMUCK_WORDS_H

#include "form_words.h"
#include "tempo_words.h"

/** How far "cresc." or "dim." moves the dynamic level; 0 for other words. */
double words_swell(const char *text);

/** The mark itself, or for words such as "pizz." or "Fine" the mark that they stand for. */
score_mark mark_meaning(const score_mark *mark);

#endif
