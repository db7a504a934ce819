#include "lifecycle.h"

#include "collector.h"
#include "notes.h"
#include "output.h"
#include "playhead.h"
#include "shred.h"
#include "waiting.h"

#include <session/changes.h>

typedef struct {
    script *owner;
    int list;
    lua_Integer index;
} hook_call;

static int make_hook_shred(lua_State *lua)
{
    hook_call *call = lua_touserdata(lua, 1);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, call->list);
    lua_rawgeti(lua, -1, call->index);
    shred_new(lua, call->owner, 1);
    return 1;
}

/** A hook may remove its own script, so the caller must be one of the script's owners. */
static void run_hooks(script *self, script_hook hook, bool may_wait)
{
    if (self->hooks[hook] == LUA_NOREF) {
        return;
    }
    lua_State *lua = self->runtime->interpreter.state;
    const int list = self->hooks[hook];
    lua_rawgeti(lua, LUA_REGISTRYINDEX, list);
    const lua_Integer count = (lua_Integer)lua_rawlen(lua, -1);
    lua_pop(lua, 1);
    const bool is_once = hook == HOOK_EXIT;
    const bool was_ending = self->is_ending;
    self->hooks[hook] = is_once ? LUA_NOREF : list;
    for (lua_Integer i = 1; i <= count && self->is_ending == was_ending; i++) {
        shred *made = call_protected(self->runtime, make_hook_shred, &(hook_call){self, list, i});
        if (made) {
            made->unyielding = !may_wait;
            shred_run(made);
        }
    }
    if (is_once) {
        luaL_unref(lua, LUA_REGISTRYINDEX, list);
    }
}

/** What exit hooks start at a script's natural end is played out. */
static void end_if_idle(void *context)
{
    script *self = context;
    self->owners++;
    if (script_is_idle(self) && !self->has_exited) {
        self->has_exited = true;
        run_hooks(self, HOOK_EXIT, true);
    }
    if (script_is_idle(self) && self->piece.finished) {
        self->piece.finished(self->piece.owner);
    }
    script_release(self);
}

static void stop_shreds(script *self)
{
    for (GList *link = self->shreds.head, *next = NULL; link; link = next) {
        next = link->next;
        shred_stop(link->data);
    }
}

/** Runs its exit hooks, and ends all that it has. It is then done, and can only be freed. */
static void end_script(script *self)
{
    if (self->is_ending) {
        return;
    }
    const bool is_cut_short = !script_is_idle(self) || !self->has_exited;
    self->is_ending = true;
    self->owners++;
    stop_shreds(self);
    run_hooks(self, HOOK_EXIT, false);
    stop_shreds(self);
    playheads_stop_all(self, is_cut_short);
    /* What a line at a prompt sets going is meant to outlast the line. */
    if (is_cut_short || !self->is_from_text) {
        notes_end_all(self);
        desks_set_playing(self, false);
    }
    desks_forget(self);
    for (script_hook hook = 0; hook < HOOK_COUNT; hook++) {
        luaL_unref(self->runtime->interpreter.state, LUA_REGISTRYINDEX, self->hooks[hook]);
        self->hooks[hook] = LUA_NOREF;
    }
    collector_request(self->runtime);
    script_check_done(self);
    script_release(self);
}

void script_free(piece *base)
{
    script *self = (script *)base;
    base->finished = NULL;
    if (self->runtime) {
        smuck_task_cancel(self->ending);
        end_script(self);
    }
    /* A shred that is still here has removed its own script, as it meant to. */
    smuck_error error;
    smuck_fail(&error, SMUCK_ERROR_INPUT, "%s: removed before its first run was over", self->name);
    output_send_reply(self, self->shreds.length > 0 ? NULL : &error);
    script_release(self);
}

static int make_first_shred(lua_State *lua)
{
    script *self = lua_touserdata(lua, 1);
    lua_settop(lua, 0);
    const smuck_options *options = self->piece.options;
    if (option_text(options, "seed")) {
        interpreter_seed(lua, (lua_Integer)option_number(options, "seed", 0));
    }
    if (self->reply) {
        lua_pushcfunction(lua, output_run_and_show);
    }
    if (luaL_loadbufferx(lua, self->bytecode->str, self->bytecode->len, self->name, "b")) {
        return lua_error(lua);
    }
    for (size_t i = 1; i < options->operands.count; i++) {
        luaL_checkstack(lua, LUA_MINSTACK, "too many arguments");
        lua_pushstring(lua, options->operands.items[i]);
    }
    shred_new(lua, self, lua_gettop(lua))->is_first_run = true;
    return 1;
}

void script_touch_desk(piece *base)
{
    script *self = (script *)base;
    desks_touch(self, self->desk);
}

smuck_status script_prepare(piece *base, smuck_error *error)
{
    script *self = (script *)base;
    lua_runtime *runtime = runtime_for(base, end_script, error);
    if (!runtime) {
        return error->status;
    }
    self->ending = smuck_task_new(runtime->engine, end_if_idle, self);
    self->desk = shared_desk_new(runtime->engine, self->instrument);
    self->instrument = NULL;
    self->runtime = self->ending && self->desk ? runtime : NULL;
    if (!self->runtime) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    base->desk = self->desk->desk;
    const smuck_status status = option_changes_apply(&self->mix, base, error);
    smuck_desk_set_playing(self->desk->desk, false);
    return status;
}

void script_start(piece *base)
{
    script *self = (script *)base;
    lua_runtime *runtime = self->runtime;
    smuck_desk_set_playing(self->desk->desk, true);
    desks_keep(self, self->desk);
    smuck_clock_set_bpm(runtime->clock, option_number(base->options, "bpm", 0));
    shred *first = call_protected(runtime, make_first_shred, self);
    if (!first) {
        base->session->has_failed = true;
        script_check_done(self);
    } else if (runtime->is_live && !base->session->is_started && !runtime->current) {
        /* The device has not started, so what the script loads first takes no time. */
        runtime->is_real_time = false;
        shred_run(first);
        runtime->is_real_time = true;
    } else {
        shred_set_time(first, first->time, NULL);
        first->effort = self->first_effort;
    }
}

static void set_suspended(script *self, bool suspends)
{
    if (self->is_suspended == suspends) {
        return;
    }
    self->owners++;
    self->is_suspended = suspends;
    for (const GList *link = self->shreds.head; link; link = link->next) {
        (suspends ? shred_suspend : shred_resume)(link->data);
    }
    for (const GList *link = self->playheads.head; link; link = link->next) {
        piece *held = ((script_playhead *)link->data)->piece;
        (suspends ? held->kind->suspend : held->kind->resume)(held);
    }
    if (suspends) {
        notes_end_all(self);
    }
    desks_set_playing(self, !suspends);
    run_hooks(self, suspends ? HOOK_SUSPEND : HOOK_RESUME, !suspends);
    script_release(self);
}

void script_suspend(piece *base)
{
    set_suspended((script *)base, true);
}

void script_resume(piece *base)
{
    set_suspended((script *)base, false);
}

void script_describe(const piece *base, smuck_piece_info *info)
{
    const script *self = (const script *)base;
    info->shreds = self->shreds.length;
    info->usage = smuck_desk_usage(base->desk);
    info->usage.seconds += self->usage.seconds;
    info->usage.late_events += self->usage.late_events;
    playheads_add_usage(self, &info->usage);
}
