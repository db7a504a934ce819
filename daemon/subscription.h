/** What one client has asked to be told as it happens. It belongs to that client's thread. */
#ifndef SMUCK_SUBSCRIPTION_H
#define SMUCK_SUBSCRIPTION_H

#include "request.h"

/** How often a subscriber's thread should gather. It is well within the usual lookahead. */
enum { GATHER_MILLISECONDS = 4 };

/** The events since the last call, as an array. */
json_t *subscription_gather(subscription *self);

void subscription_free(subscription *self);

#endif
