#include "budget.h"
#include "collector.h"
#include "globals.h"
#include "lifecycle.h"
#include "loading.h"
#include "output.h"
#include "playhead.h"
#include "shred.h"
#include "timing.h"

static const double default_budget = 0.2;
static const double default_tolerance = 0.25;

static int open_libraries(lua_State *lua)
{
    library_open_smuck(lua);
    const int smuck = lua_gettop(lua);
    lua_pushglobaltable(lua);
    const int globals = lua_gettop(lua);
    open_guards(lua);
    open_output(lua);
    lua_newtable(lua);
    const int verbs = lua_gettop(lua);
    open_timing(lua);
    open_metro(lua);
    open_signals(lua);
    open_instruments(lua);
    open_playheads(lua);
    open_piece_functions(lua);
    /* A script may take any global's name for its own, so each is in `smuck` too. */
    for (lua_pushnil(lua); lua_next(lua, verbs);) {
        lua_pushvalue(lua, -1);
        lua_setfield(lua, smuck, lua_tostring(lua, -3));
        lua_setfield(lua, globals, lua_tostring(lua, -2));
    }
    return 0;
}

static void discard(interpreter *host, smuck_score *score)
{
    session_free_score(((lua_runtime *)host)->session, score);
}

static void give_turn(void *context)
{
    budget_give_turn(context, shred_run);
}

void runtime_free(void *shared)
{
    lua_runtime *runtime = shared;
    interpreter_close(&runtime->interpreter);
    worker_pool_close(&runtime->writer);
    smuck_task_free(runtime->next_turn);
    smuck_task_free(runtime->collector.task);
    free(runtime);
}

lua_runtime *runtime_for(const piece *first, void (*end_script)(script *ended), smuck_error *error)
{
    smuck_session *session = first->session;
    registered_kind *scripts = session->kinds;
    while (scripts->kind != first->kind) {
        scripts++;
    }
    if (scripts->shared) {
        return scripts->shared;
    }
    lua_runtime *runtime = malloc(sizeof *runtime);
    if (!runtime) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    const bool is_live = session_is_live(session);
    *runtime = (lua_runtime){
        .interpreter = {.heap.refused_size = budget_refused_size(is_live),
                        .warnings = {output_warn, runtime},
                        .send_job = loading_send,
                        .discard = is_live ? discard : NULL},
        .session = session,
        .clock = smuck_engine_clock(session->engine),
        .engine = session->engine,
        .sample_rate = smuck_engine_sample_rate(session->engine),
        .is_live = is_live,
        .is_real_time = is_live,
        .budget = default_budget,
        .tolerance = default_tolerance * smuck_engine_sample_rate(session->engine),
        .next_turn = smuck_task_new(session->engine, give_turn, runtime),
        .end_script = end_script,
    };
    worker_pool_open(&runtime->writer, 1);
    if (interpreter_open(&runtime->interpreter, open_libraries, error) ||
        smuck_check(error, runtime->next_turn && collector_open(runtime) ? SMUCK_OK
                                                                         : SMUCK_ERROR_MEMORY)) {
        runtime_free(runtime);
        return NULL;
    }
    return scripts->shared = runtime;
}
