/** What to say about a name that is not known: the nearest that is, or else all that are. */
#ifndef SMUCK_PATCH_HINT_H
#define SMUCK_PATCH_HINT_H

#include <support/names.h>

/** Start with `{.search.typed = name}`. */
typedef struct {
    name_search search;
    char text[480];
} hint;

void name_hint_offer(hint *self, const char *name);

/** The index of what was typed in `names`, which ends with null; else -1, having offered them. */
int name_hint_find(hint *self, const char *const *names);

/** Words to end a message with, such as "; did you mean 'freq'?". */
const char *name_hint_text(hint *self);

#endif
