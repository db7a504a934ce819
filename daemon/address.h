/** The daemon's socket: where it is, and its two ends. Each end talks only to its own user. */
#ifndef SMUCK_DAEMON_ADDRESS_H
#define SMUCK_DAEMON_ADDRESS_H

#include <smuck/error.h>

#include <sys/un.h>

/** From `path` unless that is null, else $SMUCK_SOCKET, else in the user's runtime folder. */
smuck_status address_find(const char *path, struct sockaddr_un *address, smuck_error *error);

/** Takes the place of a stale socket, but not of a live one or of another file. -1 on failure. */
int address_listen(const struct sockaddr_un *address, smuck_error *error);

/** Waits up to `patience` seconds for a daemon that is just starting. -1 on failure. */
int address_connect(const struct sockaddr_un *address, double patience, smuck_error *error);

bool peer_is_owner(int connection);

#endif
