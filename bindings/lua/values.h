/**
 * Values between Lua and C. Each reader raises an error that names `what` if the value at `index`
 * is not what it should be. Raising is a long jump, so hold nothing that needs freeing meanwhile.
 */
#ifndef SMUCK_VALUES_H
#define SMUCK_VALUES_H

#include <smuck/beat.h>
#include <smuck/error.h>
#include <smuck/tree.h>

#include <lauxlib.h>

/** Raises an error at the script's line. */
_Noreturn void value_fail(lua_State *lua, const char *format, ...) SMUCK_PRINTF(2, 3);

/** Raises "WHAT is WANTED, not ...". */
_Noreturn void value_refuse(lua_State *lua, int index, const char *what, const char *wanted);

/** Raises `error`, or if that is null the status's own words, unless `status` is SMUCK_OK. */
void value_check(lua_State *lua, smuck_status status, const smuck_error *error);

/** Raises for a failed allocation if `pointer` is null, and otherwise returns it. */
void *value_need(lua_State *lua, void *pointer) __attribute__((returns_nonnull));

double value_number(lua_State *lua, int index, const char *what, double least, double most);
int value_integer(lua_State *lua, int index, const char *what, int least, int most);

/** Checks that it is a function, or a text that will name one. */
void value_check_callee(lua_State *lua, int index);

/** A number or a text such as "2/3", which is not negative. */
smuck_beat value_beats(lua_State *lua, int index, const char *what);

/** A MIDI number, or a name such as "F#4". */
double value_pitch(lua_State *lua, int index);

/** A text such as "6/8". */
smuck_meter value_meter(lua_State *lua, int index);

/** A string with no NUL in it. */
const char *value_text(lua_State *lua, int index, const char *what);

/** Checks that the value is nothing, or a table with no keys but `names`, which ends with null. */
void value_check_options(lua_State *lua, int index, const char *const *names);

/** A member of such a table, or `fallback`. A text lasts as long as the table holds it. */
bool value_flag_option(lua_State *lua, int index, const char *name, bool fallback);
const char *value_text_option(lua_State *lua, int index, const char *name);

/** These push an integer where they can, so that 60 is not printed as 60.0. */
void value_push_number(lua_State *lua, double number);
void value_push_beats(lua_State *lua, smuck_beat beats);

/** What a method returns to give its own object, so that calls can be chained. */
static inline int value_give_self(lua_State *lua)
{
    lua_pushvalue(lua, 1);
    return 1;
}

/** Replaces the top `count` values, which may be nil, by a list of them; and the other way. */
void value_pack(lua_State *lua, int count);
int value_unpack(lua_State *lua);

/** Pushes a list of a table's keys: numbers, strings and booleans in order, then any others. */
lua_Integer value_push_keys(lua_State *lua, int index);

/** Pushes the key at `place` in such a list, and its value in `table`. Returns the value's type. */
int value_push_entry(lua_State *lua, int table, int keys, lua_Integer place);

/**
 * Defines a type of object by its methods and metamethods, each of which has the table of methods
 * as an upvalue. Scripts cannot reach its metatable.
 */
void value_define(lua_State *lua, const char *name, const luaL_Reg *methods);

/** Pushes a zeroed object of a type that was so defined. */
void *value_new(lua_State *lua, const char *name, size_t size, int user_values);

#endif
