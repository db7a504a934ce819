/** Events that own their bytes. */
#ifndef SMUCK_EVENT_COPY_H
#define SMUCK_EVENT_COPY_H

#include <smuck/error.h>
#include <smuck/event.h>

/** Checks `event` and copies it, with its bytes, to `copy`. */
smuck_status event_copy(smuck_event *copy, const smuck_event *event);

/** Frees the bytes of an event made by event_copy(). */
void event_release(smuck_event *event);

#endif
