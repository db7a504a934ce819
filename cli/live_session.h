/** A live session in a program that a signal must be able to end, whatever its sound server does.
 */
#ifndef SMUCK_LIVE_SESSION_H
#define SMUCK_LIVE_SESSION_H

#include <session/state.h>

/** Call it once the session is open: the deadline then allows for its last notes. */
void live_session_set_deadline(const smuck_session *session);

/** smuck_session_stop(), with as long as a recording needs. */
smuck_status live_session_stop(smuck_session *session, smuck_error *error);

#endif
