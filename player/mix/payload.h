/** A note's text and numbers, or an event's bytes, shared by the messages that carry them. */
#ifndef SMUCK_PAYLOAD_H
#define SMUCK_PAYLOAD_H

#include <smuck/instrument.h>

/** Only the conductor counts references. Null is the payload of most notes, and is accepted. */
typedef struct payload payload;

/** Points `note` at copies of its text and numbers, held by `*held`. False if memory ran out. */
bool payload_for_note(smuck_played_note *note, payload **held);

/** The same for the bytes of `event`. */
bool payload_for_event(smuck_event *event, payload **held);

payload *payload_retain(payload *shared);
void payload_release(payload *shared);

#endif
