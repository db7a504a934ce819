/** The list of what an engine frees if its user does not. */
#ifndef SMUCK_POSSESSION_H
#define SMUCK_POSSESSION_H

#include <stddef.h>

/** The first member of the thing possessed. A list is a ring through a head of the same type. */
typedef struct possession possession;
struct possession {
    possession *previous;
    possession *next;
    void (*free)(possession *self); /**< Takes it off its list too. */
};

static inline void possessions_open(possession *list)
{
    list->previous = list->next = list;
}

static inline void possessions_add(possession *list, possession *item, void (*free)(possession *))
{
    *item = (possession){list->previous, list, free};
    item->previous->next = list->previous = item;
}

static inline void possessions_remove(possession *item)
{
    if (item->next) {
        item->previous->next = item->next;
        item->next->previous = item->previous;
    }
}

static inline void possessions_free(possession *list)
{
    while (list->next != list) {
        list->next->free(list->next);
    }
}

#endif
