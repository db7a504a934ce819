/**
 * What scripts print, and reports about them. It all goes to standard error, since standard output
 * is for events and sound. Live, another thread writes it, and a flood is cut short.
 */
#ifndef SMUCK_LUA_OUTPUT_H
#define SMUCK_LUA_OUTPUT_H

#include "state.h"

/** Logs a line about a script without blocking the conductor. */
void output_report(lua_runtime *runtime, const char *format, ...) SMUCK_PRINTF(2, 3);

/** For a smuck_warnings whose context is the runtime. */
void output_warn(void *context, const char *message);

/** Calls the script's `reply`, unless that is done. `error` is null if all went well. */
void output_send_reply(script *self, const smuck_error *error);

/** Calls its argument, and prints the results for a person at a prompt, with what is in tables. */
int output_run_and_show(lua_State *lua);

/** Replaces `print` and `io.write`. */
void open_output(lua_State *lua);

#endif
