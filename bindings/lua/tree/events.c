/* A measure's controllers and other events, as plain tables. */
#include "members.h"

#include <string.h>

static const char *const kind_names[] = {
    [SMUCK_EVENT_CONTROLLER] = "cc",
    [SMUCK_EVENT_PROGRAM] = "program",
    [SMUCK_EVENT_BEND] = "bend",
    [SMUCK_EVENT_PRESSURE] = "pressure",
    [SMUCK_EVENT_KEY_PRESSURE] = "keypressure",
    [SMUCK_EVENT_SYSEX] = "sysex",
    [SMUCK_EVENT_META] = "meta",
    NULL,
};

static bool has_number(smuck_event_kind kind)
{
    return kind == SMUCK_EVENT_CONTROLLER || kind == SMUCK_EVENT_KEY_PRESSURE ||
           kind == SMUCK_EVENT_META;
}

static bool has_bytes(smuck_event_kind kind)
{
    return kind == SMUCK_EVENT_SYSEX || kind == SMUCK_EVENT_META;
}

static void push_event(lua_State *lua, const smuck_event *event)
{
    lua_createtable(lua, 0, 4);
    lua_pushstring(lua, kind_names[event->kind]);
    lua_setfield(lua, -2, "kind");
    value_push_beats(lua, event->onset);
    lua_setfield(lua, -2, "onset");
    if (has_number(event->kind)) {
        lua_pushinteger(lua, event->number);
        lua_setfield(lua, -2, "number");
    }
    if (has_bytes(event->kind)) {
        lua_pushlstring(lua, (const char *)event->bytes, event->size);
    } else {
        lua_pushinteger(lua, event->value);
    }
    lua_setfield(lua, -2, "value");
}

static int list_events(lua_State *lua, tree_node node)
{
    lua_newtable(lua);
    for (size_t i = 0; i < smuck_measure_event_count(node.measure); i++) {
        push_event(lua, smuck_measure_event(node.measure, i));
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static int add_event(lua_State *lua, tree_node node)
{
    enum { KIND = 3, ONSET, NUMBER, VALUE };
    static const char *const keys[] = {"kind", "onset", "number", "value", NULL};
    luaL_checktype(lua, 2, LUA_TTABLE);
    lua_settop(lua, 2);
    value_check_options(lua, 2, keys);
    for (size_t i = 0; keys[i]; i++) {
        lua_pushstring(lua, keys[i]);
        lua_rawget(lua, 2);
    }
    smuck_event event = {SMUCK_EVENT_CONTROLLER, smuck_beats(0, 1)};
    const char *kind = value_text(lua, KIND, "kind");
    while (strcmp(kind, kind_names[event.kind]) != 0) {
        if (!kind_names[++event.kind]) {
            value_refuse(lua, KIND, "kind",
                         "cc, program, bend, pressure, keypressure, sysex or meta");
        }
    }
    event.onset = lua_isnil(lua, ONSET) ? event.onset : value_beats(lua, ONSET, "onset");
    event.number = has_number(event.kind) ? value_integer(lua, NUMBER, "number", 0, 127) : 0;
    if (has_bytes(event.kind)) {
        event.bytes = (const uint8_t *)luaL_optlstring(lua, VALUE, "", &event.size);
    } else if (event.kind == SMUCK_EVENT_BEND) {
        event.value = value_integer(lua, VALUE, "value", -8192, 8191);
    } else {
        event.value = value_integer(lua, VALUE, "value", 0, 127);
    }
    value_check(lua, smuck_measure_add_event(node.measure, &event), NULL);
    handle_resize(lua, 1, 0, sizeof event + event.size);
    return value_give_self(lua);
}

static int erase_event(lua_State *lua, tree_node node)
{
    const int count = (int)smuck_measure_event_count(node.measure);
    const size_t index = (size_t)value_integer(lua, 2, "an event's index", 1, count) - 1;
    handle_resize(lua, 1, sizeof(smuck_event) + smuck_measure_event(node.measure, index)->size, 0);
    value_check(lua, smuck_measure_erase_event(node.measure, index), NULL);
    return value_give_self(lua);
}

const node_method node_event_methods[] = {
    {"events", OF_MEASURE, 0, list_events},
    {"add_event", OF_MEASURE, 0, add_event},
    {"erase_event", OF_MEASURE, 0, erase_event},
    {0},
};
