#include "values.h"

#include <smuck/pitch.h>
#include <support/decimal.h>
#include <support/names.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

void value_fail(lua_State *lua, const char *format, ...)
{
    char message[sizeof(smuck_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    luaL_error(lua, "%s", message);
    abort(); /* Lua does not declare that it never returns. */
}

void value_refuse(lua_State *lua, int index, const char *what, const char *wanted)
{
    const int type = lua_type(lua, index);
    if (type == LUA_TSTRING) {
        value_fail(lua, "%s is %s, not '%.60s'", what, wanted, lua_tostring(lua, index));
    }
    if (type == LUA_TNONE) {
        value_fail(lua, "%s is missing; it is %s", what, wanted);
    }
    const bool is_shown = type == LUA_TNUMBER || type == LUA_TBOOLEAN || type == LUA_TNIL;
    const char *found = is_shown ? luaL_tolstring(lua, index, NULL)
                        : luaL_getmetafield(lua, index, "__name") == LUA_TSTRING
                            ? lua_tostring(lua, -1)
                            : lua_typename(lua, type);
    value_fail(lua, "%s is %s, not %s%s", what, wanted, is_shown ? "" : "this ", found);
}

void value_check(lua_State *lua, smuck_status status, const smuck_error *error)
{
    if (status) {
        value_fail(lua, "%s", error ? error->message : smuck_status_text(status));
    }
}

void *value_need(lua_State *lua, void *pointer)
{
    if (!pointer) {
        value_fail(lua, "%s", smuck_status_text(SMUCK_ERROR_MEMORY));
    }
    return pointer;
}

static double number_or_nan(lua_State *lua, int index)
{
    int is_number = false;
    const double number = lua_tonumberx(lua, index, &is_number);
    return is_number ? number : NAN;
}

double value_number(lua_State *lua, int index, const char *what, double least, double most)
{
    const double number = number_or_nan(lua, index);
    if (!(number >= least && number <= most)) {
        char wanted[128];
        snprintf(wanted, sizeof wanted, "a number from %g to %g", least, most);
        value_refuse(lua, index, what, wanted);
    }
    return number;
}

int value_integer(lua_State *lua, int index, const char *what, int least, int most)
{
    const double number = number_or_nan(lua, index);
    if (!(number >= least && number <= most && number == floor(number))) {
        char wanted[128];
        snprintf(wanted, sizeof wanted, "a whole number from %d to %d", least, most);
        value_refuse(lua, index, what, wanted);
    }
    return (int)number;
}

void value_check_callee(lua_State *lua, int index)
{
    if (!lua_isfunction(lua, index) && lua_type(lua, index) != LUA_TSTRING) {
        value_refuse(lua, index, "what is to be called", "a function or a global function's name");
    }
}

smuck_beat value_beats(lua_State *lua, int index, const char *what)
{
    size_t size = 0;
    const char *text =
        lua_type(lua, index) == LUA_TSTRING ? lua_tolstring(lua, index, &size) : NULL;
    const smuck_beat beats =
        text ? smuck_beat_parse(text, size) : smuck_beat_from_double(number_or_nan(lua, index));
    if (!smuck_beat_is_valid(beats) || beats.numerator < 0) {
        value_refuse(lua, index, what, "beats from 0 up, such as 1.5 or '2/3'");
    }
    return beats;
}

double value_pitch(lua_State *lua, int index)
{
    smuck_spelling spelling;
    const bool is_named = lua_type(lua, index) == LUA_TSTRING &&
                          smuck_spelling_parse(lua_tostring(lua, index), &spelling);
    const double pitch = is_named ? smuck_spelling_pitch(spelling) : number_or_nan(lua, index);
    if (!(pitch >= 0 && pitch <= 127)) {
        value_refuse(lua, index, "a pitch", "a number from 0 to 127 or a name such as 'F#4'");
    }
    return pitch;
}

smuck_meter value_meter(lua_State *lua, int index)
{
    const char *text = lua_type(lua, index) == LUA_TSTRING ? lua_tostring(lua, index) : "";
    const size_t size = strcspn(text, "/");
    char top[16];
    snprintf(top, sizeof top, "%.*s", (int)size, text);
    long count = 0;
    long unit = 0;
    if (!text[size] || !decimal_parse_integer(top, 1, 1024, &count) ||
        !decimal_parse_integer(text + size + 1, 1, 1024, &unit)) {
        value_refuse(lua, index, "a meter", "a text such as '6/8'");
    }
    return (smuck_meter){(int)count, (int)unit};
}

const char *value_text(lua_State *lua, int index, const char *what)
{
    size_t size = 0;
    const char *text = lua_tolstring(lua, index, &size);
    if (!text) {
        value_refuse(lua, index, what, "a text");
    }
    if (strlen(text) != size) {
        value_fail(lua, "%s cannot have a NUL in it", what);
    }
    return text;
}

static void check_option(lua_State *lua, const char *key, const char *const *names)
{
    name_search search = {.typed = key};
    for (; *names; names++) {
        if (strcmp(key, *names) == 0) {
            return;
        }
        name_search_offer(&search, *names);
    }
    if (search.best) {
        value_fail(lua, "unknown option '%s'; did you mean '%s'?", key, search.best);
    }
    value_fail(lua, "unknown option '%s'", key);
}

void value_check_options(lua_State *lua, int index, const char *const *names)
{
    if (lua_isnoneornil(lua, index)) {
        return;
    }
    luaL_checktype(lua, index, LUA_TTABLE);
    for (lua_pushnil(lua); lua_next(lua, index); lua_pop(lua, 2)) {
        check_option(lua, luaL_tolstring(lua, -2, NULL), names);
    }
}

static int push_option(lua_State *lua, int index, const char *name)
{
    if (!lua_istable(lua, index)) {
        lua_pushnil(lua);
        return LUA_TNIL;
    }
    lua_pushstring(lua, name);
    return lua_rawget(lua, index);
}

bool value_flag_option(lua_State *lua, int index, const char *name, bool fallback)
{
    const bool flag = push_option(lua, index, name) == LUA_TNIL ? fallback : lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return flag;
}

const char *value_text_option(lua_State *lua, int index, const char *name)
{
    const int type = push_option(lua, index, name);
    if (type != LUA_TNIL && type != LUA_TSTRING) {
        value_refuse(lua, -1, name, "a text");
    }
    const char *text = type == LUA_TNIL ? NULL : value_text(lua, -1, name);
    lua_pop(lua, 1);
    return text;
}

void value_push_number(lua_State *lua, double number)
{
    if (fabs(number) < 0x1p62 && (double)(lua_Integer)number == number) {
        lua_pushinteger(lua, (lua_Integer)number);
    } else {
        lua_pushnumber(lua, number);
    }
}

void value_push_beats(lua_State *lua, smuck_beat beats)
{
    value_check(lua, smuck_beat_is_valid(beats) ? SMUCK_OK : SMUCK_ERROR_OVERFLOW, NULL);
    value_push_number(lua, smuck_beat_to_double(beats));
}

void value_pack(lua_State *lua, int count)
{
    lua_createtable(lua, count, 1);
    lua_insert(lua, -count - 1);
    for (int i = count; i > 0; i--) {
        lua_rawseti(lua, -i - 1, i);
    }
    lua_pushinteger(lua, count);
    lua_rawseti(lua, -2, 0);
}

int value_unpack(lua_State *lua)
{
    const int list = lua_gettop(lua);
    lua_rawgeti(lua, list, 0);
    const int count = (int)lua_tointeger(lua, -1);
    lua_pop(lua, 1);
    luaL_checkstack(lua, count + LUA_MINSTACK, "too many values");
    for (int i = 1; i <= count; i++) {
        lua_rawgeti(lua, list, i);
    }
    lua_remove(lua, list);
    return count;
}

typedef struct {
    int rank; /**< Of its type. */
    double number;
    const char *text;
    lua_Integer found; /**< Its place in the table's own order. */
} sort_key;

static sort_key sort_key_of(lua_State *lua, lua_Integer found)
{
    switch (lua_type(lua, -1)) {
    case LUA_TNUMBER:
        return (sort_key){0, lua_tonumber(lua, -1), "", found};
    case LUA_TSTRING:
        return (sort_key){1, 0, lua_tostring(lua, -1), found};
    case LUA_TBOOLEAN:
        return (sort_key){2, lua_toboolean(lua, -1), "", found};
    default:
        return (sort_key){3, (double)found, "", found};
    }
}

static int compare_keys(const void *first, const void *second)
{
    const sort_key *a = first;
    const sort_key *b = second;
    return a->rank != b->rank       ? a->rank - b->rank
           : a->number != b->number ? (a->number > b->number ? 1 : -1)
                                    : strcmp(a->text, b->text);
}

lua_Integer value_push_keys(lua_State *lua, int index)
{
    index = lua_absindex(lua, index);
    luaL_checkstack(lua, 5, NULL);
    lua_newtable(lua);
    const int unsorted = lua_gettop(lua);
    lua_Integer count = 0;
    for (lua_pushnil(lua); lua_next(lua, index);) {
        lua_copy(lua, -2, -1);
        lua_rawseti(lua, unsorted, ++count);
    }
    sort_key *keys = lua_newuserdatauv(lua, (size_t)count * sizeof *keys, 0);
    for (lua_Integer i = 0; i < count; i++) {
        lua_rawgeti(lua, unsorted, i + 1);
        keys[i] = sort_key_of(lua, i + 1);
        lua_pop(lua, 1);
    }
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    lua_createtable(lua, (int)count, 0);
    for (lua_Integer i = 0; i < count; i++) {
        lua_rawgeti(lua, unsorted, keys[i].found);
        lua_rawseti(lua, -2, i + 1);
    }
    lua_replace(lua, unsorted);
    lua_pop(lua, 1);
    return count;
}

int value_push_entry(lua_State *lua, int table, int keys, lua_Integer place)
{
    lua_rawgeti(lua, keys, place);
    lua_pushvalue(lua, -1);
    return lua_rawget(lua, table);
}

void value_define(lua_State *lua, const char *name, const luaL_Reg *methods)
{
    luaL_newmetatable(lua, name);
    const int metatable = lua_gettop(lua);
    lua_pushstring(lua, name);
    lua_setfield(lua, metatable, "__metatable");
    lua_newtable(lua);
    const int members = lua_gettop(lua);
    lua_pushvalue(lua, members);
    lua_setfield(lua, metatable, "__index");
    for (; methods->name; methods++) {
        lua_pushvalue(lua, members);
        lua_pushcclosure(lua, methods->func, 1);
        lua_setfield(lua, methods->name[0] == '_' ? metatable : members, methods->name);
    }
    lua_pop(lua, 2);
}

void *value_new(lua_State *lua, const char *name, size_t size, int user_values)
{
    void *object = memset(lua_newuserdatauv(lua, size, user_values), 0, size);
    luaL_setmetatable(lua, name);
    return object;
}
