/** From a request in JSON to its answer, as docs/protocol.md has them. It knows of no socket. */
#ifndef SMUCK_DISPATCH_H
#define SMUCK_DISPATCH_H

#include "request.h"

/**
 * Takes `sent`, and returns its answer. `*subscribed` is the client's, which is null at first, and
 * is replaced by `subscribe`. It is for the client's own thread, as it loads and waits.
 */
json_t *dispatch_request(daemon_state *daemon, json_t *sent, subscription **subscribed);

/** The answer to what could not be taken as a request. */
json_t *dispatch_refusal(smuck_status status, const char *reason);

#endif
