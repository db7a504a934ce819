/**
 * Once a server has gone, libjack frees all of a process's clients as soon as one more is opened,
 * under the threads that own them. So every client is opened and closed between these calls, which
 * refuse a new one until the last of a dead server's is closed. Their state is the process's, as
 * libjack's is.
 */
#ifndef SMUCK_JACK_CLIENTS_H
#define SMUCK_JACK_CLIENTS_H

#include <stdbool.h>

/** False if no client may be opened now. jack_clients_end() must follow either way. */
bool jack_clients_begin(void);

/** `change` is 1 if a client was opened, -1 if one was closed, and else 0. */
void jack_clients_end(int change);

/** For each client's shutdown callback, which is set before jack_clients_end(). */
void jack_clients_note_shutdown(void);

/** Whether every client must be closed, though a living server may have shut down only one. */
bool jack_clients_must_close(void);

#endif
