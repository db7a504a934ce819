/** Matching the names that people type. */
#ifndef SMUCK_NAMES_H
#define SMUCK_NAMES_H

#include <stdbool.h>
#include <stddef.h>

/** Whether two names are the same but for ASCII case, spaces and punctuation. */
bool names_match(const char *a, const char *b);

/** The search for what a mistyped name was meant to be. Start with `{.typed = name}`. */
typedef struct {
    const char *typed;
    const char *best; /**< Null while no candidate has been close. */
    size_t distance;
} name_search;

/** Makes `candidate` the best if it is close, and closer than any before it. */
void name_search_offer(name_search *search, const char *candidate);

#endif
