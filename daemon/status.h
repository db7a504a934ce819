/** A session's snapshot as JSON. */
#ifndef SMUCK_DAEMON_STATUS_H
#define SMUCK_DAEMON_STATUS_H

#include "request.h"

const char *piece_state_name(smuck_piece_state state);

/** Appends a `position` event for each score that is playing. */
void status_add_positions(smuck_session *session, json_t *events);

#endif
