/** The engine that a session's options ask for: offline, or on a sound device. */
#ifndef SMUCK_OPEN_ENGINE_H
#define SMUCK_OPEN_ENGINE_H

#include <session/state.h>

/** It is not yet started. Null on failure. */
smuck_engine *open_engine(const smuck_session *session, smuck_error *error);

#endif
