/** A client's request, while its thread works on it. Each command is a row in dispatch.c. */
#ifndef SMUCK_REQUEST_H
#define SMUCK_REQUEST_H

#include "daemon.h"
#include "json_lines.h"

/** What one client has asked to be told as it happens. It belongs to that client's thread. */
typedef struct subscription subscription;

typedef struct {
    daemon_state *daemon;
    const char *command;
    const json_t *asked; /**< Its members are known to be its command's, of the right types. */
    smuck_when when;
    const char *folder; /**< Where its relative files are sought first; may be null. */
    json_t *answer;     /**< An object to add to. */
    subscription **subscription;
} request;

typedef smuck_status request_handler(const request *made, smuck_error *error);

/* commands.c */
request_handler request_add, request_eval, request_set, request_get, request_cancel,
    request_transport, request_quit;

/* status.c */
request_handler request_status;
const char *piece_state_name(smuck_piece_state state);

/** Appends a `position` event for each score that is playing. */
void status_add_positions(smuck_session *session, json_t *events);

/* subscription.c */
request_handler request_subscribe;

/** How often a subscriber's thread should gather. It is well within the usual lookahead. */
enum { GATHER_MILLISECONDS = 4 };

/** The events since the last call, as an array. */
json_t *subscription_gather(subscription *self);

void subscription_free(subscription *self);

#endif
