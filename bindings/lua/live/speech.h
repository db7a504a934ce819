/**
 * What scripts print, and what is said about them. It all goes to standard error, since standard
 * output is for events and sound. Live, another thread writes it, and a flood is cut short.
 */
#ifndef SMUCK_SPEECH_H
#define SMUCK_SPEECH_H

#include "state.h"

/** As report(). */
void speech_report(script_world *world, const char *format, ...) SMUCK_PRINTF(2, 3);

/** For a smuck_warnings whose context is the world. */
void speech_warn(void *context, const char *message);

/** Gives the reply to the first run, if one is owed. `error` is null if all went well. */
void script_answer(script *self, const smuck_error *error);

/** Prints the values on the stack for a person at a prompt, with what is in tables. */
int speech_show_values(lua_State *lua);

/** Replaces `print` and `io.write`. */
void open_speech(lua_State *lua);

#endif
