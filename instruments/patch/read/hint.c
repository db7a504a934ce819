#include "hint.h"

#include <stdio.h>
#include <string.h>

void name_hint_offer(hint *self, const char *name)
{
    name_search_offer(&self->search, name);
    const size_t used = strlen(self->text);
    snprintf(self->text + used, sizeof self->text - used, "%s%s", used ? ", " : "; choose from ",
             name);
}

int name_hint_find(hint *self, const char *const *names)
{
    for (int i = 0; names[i]; i++) {
        if (strcmp(names[i], self->search.typed) == 0) {
            return i;
        }
        name_hint_offer(self, names[i]);
    }
    return -1;
}

const char *name_hint_text(hint *self)
{
    if (self->search.best) {
        snprintf(self->text, sizeof self->text, "; did you mean '%s'?", self->search.best);
    }
    return self->text;
}
