/**
 * Control by OSC: `/smuck/TARGET/PATH NUMBER`, `/smuck/TARGET/suspend` and `/smuck/TARGET/resume`.
 * Anyone who can reach the port may send these, so they carry no text that could name a file.
 */
#ifndef SMUCK_OSC_INPUT_H
#define SMUCK_OSC_INPUT_H

#include <smuck/session.h>

typedef struct osc_input osc_input;

/** Starts listening at `[HOST:]PORT`, on a thread of its own. Null on failure. */
osc_input *osc_input_open(smuck_session *session, const char *address, smuck_error *error);

/** Drops the messages that are waiting for their time. Not for the conductor. */
void osc_input_close(osc_input *self);

#endif
