/* `play`, and instruments as Lua values. */
#include "budget.h"
#include "globals.h"
#include "loading.h"
#include "notes.h"
#include "paths.h"

#include <session/instrument_map.h>
#include <session/options.h>

#include <math.h>

/** The memory that an instrument counts as, so that unused ones are soon collected. */
enum { INSTRUMENT_BYTES = 1 << 15, MAX_NOTES = 50000 };

static const char type_name[] = "instrument";

static const double default_velocity = 0.6;

/** What a note is charged at, for the work of the instrument that plays it. */
static const double note_seconds = 10e-6;

typedef struct {
    shared_desk *desk;
    external_bytes external;
} instrument_value;

static shared_desk *check_desk(lua_State *lua)
{
    const instrument_value *self = luaL_checkudata(lua, 1, type_name);
    return value_need(lua, self->desk);
}

/** The arguments from `first` are a pitch or a list of them, a velocity and a duration. */
static int play_on(lua_State *lua, shared_desk *on, int first)
{
    shred *self = shred_current(lua);
    const lua_runtime *runtime = runtime_of(lua);
    const double beat = 60 * runtime->sample_rate / smuck_clock_bpm(runtime->clock);
    const double velocity = lua_isnoneornil(lua, first + 1)
                                ? default_velocity
                                : value_number(lua, first + 1, "velocity", 0, 1);
    const double duration = lua_isnoneornil(lua, first + 2)
                                ? beat
                                : value_number(lua, first + 2, "the duration", 0, INFINITY);
    const smuck_sample now = smuck_engine_now(runtime->engine);
    const double start = nearest_sample(self->time) == now ? self->time : (double)now;
    const bool is_chord = lua_istable(lua, first);
    const lua_Integer count = is_chord ? (lua_Integer)lua_rawlen(lua, first) : 1;
    if (self->script->notes.length + (size_t)count > MAX_NOTES) {
        value_fail(lua, "a script cannot have over %d notes going", MAX_NOTES);
    }
    for (lua_Integer i = 1; i <= count; i++) {
        if (is_chord) {
            lua_rawgeti(lua, first, i);
        }
        const smuck_played_note played = {value_pitch(lua, is_chord ? -1 : first), velocity,
                                          duration / beat, duration / runtime->sample_rate};
        lua_pop(lua, is_chord);
        budget_charge(self, note_seconds);
        if (!self->script->is_suspended &&
            !notes_play(self->script, on, played, nearest_sample(start + duration))) {
            value_check(lua, SMUCK_ERROR_MEMORY, NULL);
        }
    }
    return 0;
}

static int play_own(lua_State *lua)
{
    return play_on(lua, shred_current(lua)->script->desk, 1);
}

static int play(lua_State *lua)
{
    return play_on(lua, check_desk(lua), 2);
}

static int get(lua_State *lua)
{
    return paths_get(lua, NULL, check_desk(lua)->desk);
}

static int set(lua_State *lua)
{
    shared_desk *on = check_desk(lua);
    shred *self = shred_current(lua);
    budget_charge(self, paths_gather(lua) * note_seconds);
    desks_touch(self->script, on);
    return paths_set_on_desk(lua, on->desk);
}

static int get_member(lua_State *lua)
{
    lua_pushvalue(lua, 2);
    if (lua_rawget(lua, lua_upvalueindex(1)) != LUA_TNIL) {
        return 1;
    }
    lua_pop(lua, 1);
    return get(lua);
}

static int collect(lua_State *lua)
{
    instrument_value *self = luaL_checkudata(lua, 1, type_name);
    shared_desk_release(self->desk);
    self->desk = NULL;
    heap_set_external(&interpreter_of(lua)->heap, &self->external, 0);
    return 0;
}

static bool make(job *base, smuck_error *error)
{
    load_job *self = (load_job *)base;
    g_autofree char *given = self->source;
    self->source = relative_value(base->folder, given);
    self->instrument = instrument_make(self->session, self->options, self->source, NULL, 0, error);
    return self->instrument != NULL;
}

static int deliver(lua_State *lua, job *base)
{
    load_job *loading = (load_job *)base;
    instrument_value *self = value_new(lua, type_name, sizeof *self, 0);
    self->desk = shared_desk_new(runtime_of(lua)->engine, g_steal_pointer(&loading->instrument));
    piece_add_file(&shred_current(lua)->script->piece, loading->source, ORIGIN_SCRIPT_INSTRUMENT);
    desks_keep(shred_current(lua)->script, value_need(lua, self->desk));
    interpreter_set_external(lua, &self->external, INSTRUMENT_BYTES);
    return 1;
}

static int new_instrument(lua_State *lua)
{
    static const job_kind kind = {make, deliver, load_job_clear};
    if (lua_isnone(lua, 1)) {
        shared_desk *own = shred_current(lua)->script->desk;
        instrument_value *self = value_new(lua, type_name, sizeof *self, 0);
        self->desk = shared_desk_retain(own);
        return 1;
    }
    if (!lua_istable(lua, 1) && lua_type(lua, 1) != LUA_TSTRING) {
        value_refuse(lua, 1, "an instrument", "a text such as 'gm:violin', or a patch as a table");
    }
    lua_settop(lua, 2);
    const char *spec = json_push_setting(lua, 1);
    load_job_new(lua, &kind, 2)->source = g_strdup(spec);
    return job_send(lua);
}

void open_instruments(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"play", play},      {"get", get},      {"set", set}, {"__index", get_member},
        {"__newindex", set}, {"__gc", collect}, {0},
    };
    value_define(lua, type_name, methods);
    luaL_setfuncs(lua, (const luaL_Reg[]){{"play", play_own}, {"instrument", new_instrument}, {0}},
                  0);
}
