/** A client's request, while its thread works on it. Each command is a row in session.c. */
#ifndef SMUCK_REQUEST_H
#define SMUCK_REQUEST_H

#include "house.h"
#include "wire.h"

typedef struct subscription subscription;

typedef struct {
    house *house;
    const json_t
        *asked;     /**< Its members are known to be those of its command, of the right types. */
    json_t *answer; /**< An object to add to. */
    subscription **subscription;
} request;

typedef smuck_status request_handler(const request *made, smuck_error *error);

/* arrivals.c */
request_handler request_add, request_replace, request_eval;

/* orders.c */
request_handler request_remove, request_suspend, request_resume, request_quit;

/* settings.c */
request_handler request_set, request_get;

/* census.c */
request_handler request_status;

/* subscription.c */
request_handler request_subscribe;

#endif
