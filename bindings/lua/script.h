/** Lua scripts as pieces. docs/shreds.md says what they can do. */
#ifndef SMUCK_SCRIPT_H
#define SMUCK_SCRIPT_H

#include <session/piece.h>

/**
 * Claims a file whose name ends in ".lua". Its paths are those of the instrument that `play` plays,
 * and its usage counts dropped and overrun calls as late events. `finished` is never called from
 * inside Lua, and `free` may be called from anywhere on the conductor, a running script included.
 */
extern const piece_kind script_kind;

/** smuck_session_open(), for a session that also takes scripts. */
smuck_session *script_session_open(smuck_session_mode mode, const smuck_options *options,
                                   const smuck_warnings *log, smuck_error *error);

/**
 * Hears of a script's first run, which lasts until it ends or first waits for time or an event.
 * `output` is what it printed and then the values that it gave, in lines, unfiltered. `error` is
 * null if all went well. It must not free the piece.
 */
typedef void script_reply(void *context, const char *output, const smuck_error *error);

/**
 * Loads a script from an expression or from statements. `folder` is where its relative paths start,
 * or null. Unless this fails, `reply` is called exactly once: on the conductor, or with an error by
 * whoever frees the piece before its first run is over. Slow; any thread. Null on failure.
 */
piece *script_from_text(smuck_session *session, const char *code, const char *folder,
                        script_reply *reply, void *context, smuck_error *error);

/** Whether `code` is only the start of something, so that a prompt should ask for more. */
bool script_text_is_unfinished(const char *code);

#endif
