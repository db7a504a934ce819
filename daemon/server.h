/** The daemon's door: it lets clients in, and gives each a thread of its own. */
#ifndef SMUCK_SERVER_H
#define SMUCK_SERVER_H

#include "arguments.h"

/** Runs a daemon until it is told to quit, is interrupted or loses its device. */
smuck_status server_run(const arguments *args, smuck_error *error);

#endif
