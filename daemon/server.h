/** The daemon on a Unix socket: it accepts clients, and gives each a thread of its own. */
#ifndef SMUCK_SERVER_H
#define SMUCK_SERVER_H

#include "daemon.h"

typedef struct server server;

/** Neither `daemon` nor `listener`, a listening socket, becomes the server's. */
server *server_new(daemon_state *daemon, int listener);

/** Accepts clients and prints the log for a fiftieth of a second. */
void server_poll(server *self);

/** Hangs up on its clients, closes the daemon, and prints the rest of the log. */
void server_free(server *self);

#endif
