/**
 * Cues wait in a queue until the task that caused them is over. So a listener never meets a
 * playhead in the middle of a move, and may do anything.
 */
#ifndef SMUCK_CUES_H
#define SMUCK_CUES_H

#include "mix/payload.h"

#include <smuck/listener.h>
#include <support/array.h>

typedef struct cue_queue cue_queue;

/** The listeners of a playhead or an engine. A zeroed one is empty. */
typedef struct {
    smuck_listener *first;
    cue_queue *queue; /**< Null until its playhead is attached. */
} listener_list;

typedef struct {
    smuck_cue cue; /**< Its note and event are the two below. */
    smuck_played_note note;
    smuck_event event;
    payload *payload;
    listener_list *listeners; /**< The playhead's, or null. */
} queued_cue;

struct cue_queue {
    ARRAY(queued_cue) waiting;
    listener_list everyone;
    queued_cue *current; /**< While handlers run. */
    smuck_listener *removed;
};

smuck_listener *listeners_add(listener_list *listeners, smuck_cue_handler *handler, void *context);
void listeners_clear(listener_list *listeners);

/** Whether anyone would hear a cue for `listeners`, which may be null. */
static inline bool cues_are_wanted(const cue_queue *queue, const listener_list *listeners)
{
    return queue->everyone.first || (listeners && listeners->first);
}

/** Calls the handlers of every waiting cue, and of those that they cause. */
void cues_deliver(cue_queue *queue);

/** Takes a playhead or a desk that is being freed out of the waiting cues. */
void cues_forget(cue_queue *queue, const smuck_playhead *head, const smuck_desk *desk);

#endif
