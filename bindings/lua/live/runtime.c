#include "runtime.h"

#include "budget.h"
#include "collector.h"
#include "guards.h"
#include "instruments.h"
#include "loading.h"
#include "lua/library.h"
#include "metro.h"
#include "output.h"
#include "piece_functions.h"
#include "playhead.h"
#include "shred.h"
#include "signals.h"
#include "timing.h"

static const double default_budget = 0.2;
static const double default_tolerance = 0.25;

static int open_libraries(lua_State *lua)
{
    static void (*const openers[])(lua_State *) = {
        open_timing,      open_metro,     open_signals,
        open_instruments, open_playheads, open_piece_functions,
    };
    library_open_smuck(lua);
    const int smuck = lua_gettop(lua);
    lua_pushglobaltable(lua);
    const int globals = lua_gettop(lua);
    open_guards(lua);
    open_output(lua);
    lua_newtable(lua);
    const int verbs = lua_gettop(lua);
    for (size_t i = 0; i < COUNT_OF(openers); i++) {
        openers[i](lua);
    }
    /* A script may take any global's name for its own, so each is in `smuck` too. */
    for (lua_pushnil(lua); lua_next(lua, verbs);) {
        lua_pushvalue(lua, -1);
        lua_setfield(lua, smuck, lua_tostring(lua, -3));
        lua_setfield(lua, globals, lua_tostring(lua, -2));
    }
    return 0;
}

static void free_score(void *score)
{
    smuck_score_free(score);
}

static void discard(interpreter *host, smuck_score *score)
{
    runners_give(&((lua_runtime *)host)->loaders, free_score, score);
}

static void runtime_free(lua_runtime *runtime)
{
    interpreter_close(&runtime->interpreter);
    runners_close(&runtime->loaders);
    runners_close(&runtime->writer);
    smuck_task_free(runtime->next_turn);
    smuck_task_free(runtime->collector.task);
    free(runtime);
}

lua_runtime *runtime_for(stage *on, void (*end_script)(script *ended), smuck_error *error)
{
    if (on->scripts) {
        return on->scripts;
    }
    lua_runtime *runtime = malloc(sizeof *runtime);
    if (!runtime) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    const bool is_live = on->purpose == STAGE_LIVE;
    *runtime = (lua_runtime){
        .interpreter = {.heap.refused_size = budget_refused_size(is_live),
                        .warnings = {output_warn, runtime},
                        .send_job = loading_send,
                        .discard = is_live ? discard : NULL},
        .stage = on,
        .engine = on->engine,
        .sample_rate = smuck_engine_sample_rate(on->engine),
        .is_live = is_live,
        .retries_calls = on->roster != NULL,
        .is_real_time = is_live,
        .budget = default_budget,
        .tolerance = default_tolerance * smuck_engine_sample_rate(on->engine),
        .next_turn = smuck_task_new(on->engine, shred_give_turns, runtime),
        .end_script = end_script,
    };
    runners_open(&runtime->loaders, MAX_RUNNERS);
    runners_open(&runtime->writer, 1);
    if (interpreter_open(&runtime->interpreter, open_libraries, error) ||
        smuck_check(error, runtime->next_turn && collector_open(runtime) ? SMUCK_OK
                                                                         : SMUCK_ERROR_MEMORY)) {
        runtime_free(runtime);
        return NULL;
    }
    on->free_scripts = runtime_free;
    return on->scripts = runtime;
}
