/** The thread that plays external instruments' messages, each at its deadline. */
#ifndef SMUCK_SENDER_H
#define SMUCK_SENDER_H

#include "device_clock.h"
#include "ring.h"

typedef struct sender sender;

/** A deadline is `delay` seconds after its sample is heard. Null on failure. */
sender *sender_start(const device_clock *clock, double delay);

/** See ring_fill(). Returns whether everything has been sent. */
bool sender_feed(sender *out, outbox *waiting);

/** Sends all of `waiting` too, then ends the thread and frees it. */
void sender_stop(sender *out, outbox *waiting);

#endif
