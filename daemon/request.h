/** A client's request, while its thread works on it. Each command is a row in dispatch.c. */
#ifndef SMUCK_REQUEST_H
#define SMUCK_REQUEST_H

#include "daemon.h"
#include "json_lines.h"

typedef struct subscription subscription;

typedef struct {
    daemon_state *daemon;
    const json_t *asked; /**< Its members are known to be its command's, of the right types. */
    smuck_when when;
    const char *folder; /**< Where its relative files are sought first; may be null. */
    json_t *answer;     /**< An object to add to. */
    subscription **subscription;
} request;

typedef smuck_status request_handler(const request *made, smuck_error *error);

/* commands.c */
request_handler request_add, request_eval, request_set, request_get, request_cancel;
request_handler request_remove, request_suspend, request_resume, request_quit;

/* status.c */
request_handler request_status;

/* subscription.c */
request_handler request_subscribe;

#endif
