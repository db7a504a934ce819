/** A list whose nodes are members of its items, so that joining and leaving it cannot fail. */
#ifndef SMUCK_LIST_H
#define SMUCK_LIST_H

#include <stddef.h>

/** A list is a ring through a head of the same type. A zeroed node is in no list. */
typedef struct list_node list_node;
struct list_node {
    list_node *previous;
    list_node *next;
    void (*action)(list_node *self); /**< For list_call_each(). It may remove its own node only. */
};

/** The `type` whose `member` is `node`. */
#define LIST_ITEM(node, type, member) ((type *)((char *)(node)-offsetof(type, member)))

#define LIST_EACH(node, list)                                                                      \
    for (list_node *node = (list).next; node != &(list); node = node->next)

static inline void list_open(list_node *list)
{
    list->previous = list->next = list;
}

static inline void list_append(list_node *list, list_node *node, void (*action)(list_node *))
{
    *node = (list_node){list->previous, list, action};
    node->previous->next = list->previous = node;
}

static inline void list_remove(list_node *node)
{
    if (node->next) {
        node->previous->next = node->next;
        node->next->previous = node->previous;
        node->next = NULL;
    }
}

static inline void list_call_each(list_node *list)
{
    for (list_node *node = list->next, *next = NULL; node != list; node = next) {
        next = node->next;
        node->action(node);
    }
}

#endif
