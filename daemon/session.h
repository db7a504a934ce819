/** One client's conversation with the daemon. */
#ifndef SMUCK_SESSION_H
#define SMUCK_SESSION_H

#include "house.h"

/** Answers requests until the client leaves or stops reading. The caller closes the socket. */
void session_hold(house *in, int socket);

/** Tells a client why it is not served. */
void session_refuse(int socket, const char *reason);

#endif
