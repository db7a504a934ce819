#include "lifecycle.h"

#include "collector.h"
#include "company.h"
#include "notes.h"
#include "output.h"
#include "playhead.h"
#include "playing/casting.h"
#include "runtime.h"
#include "shred.h"
#include "waiting.h"

typedef struct {
    script *owner;
    int list;
    lua_Integer index;
    shred *made;
} hook_call;

static int make_hook_shred(lua_State *lua)
{
    hook_call *call = lua_touserdata(lua, 1);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, call->list);
    lua_rawgeti(lua, -1, call->index);
    call->made = shred_new(lua, call->owner, 1);
    return 0;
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
        hook_call call = {self, list, i};
        if (call_protected(self->runtime, make_hook_shred, &call)) {
            call.made->unyielding = !may_wait;
            shred_run(call.made);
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
    if (script_is_idle(self) && self->piece.finished && !company_detains(self)) {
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
        company_disband(self);
    }
    /* A shred that is still here has removed its own script, as it meant to. */
    smuck_error error;
    smuck_fail(&error, SMUCK_ERROR_INPUT, "%s: removed before its first run was over", self->name);
    output_send_reply(self, self->shreds.length > 0 ? NULL : &error);
    script_release(self);
}

static int show_values(lua_State *lua, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    return output_show_values(lua);
}

static int run_and_show(lua_State *lua)
{
    lua_callk(lua, 0, LUA_MULTRET, 0, show_values);
    return output_show_values(lua);
}

static int make_first_shred(lua_State *lua)
{
    script *self = lua_touserdata(lua, 1);
    lua_settop(lua, 0);
    if (argument(self->args, "seed")) {
        interpreter_seed(lua, (lua_Integer)self->seed);
    }
    if (self->reply) {
        lua_pushcfunction(lua, run_and_show);
    }
    if (luaL_loadbufferx(lua, self->bytecode->str, self->bytecode->len, self->name, "b")) {
        return lua_error(lua);
    }
    for (size_t i = 1; i < self->args->operands.count; i++) {
        luaL_checkstack(lua, LUA_MINSTACK, "too many arguments");
        lua_pushstring(lua, self->args->operands.items[i]);
    }
    self->first = shred_new(lua, self, lua_gettop(lua));
    self->first->is_first_run = true;
    return 0;
}

smuck_status script_set(piece *base, const char *path, const char *text, smuck_error *error)
{
    script *self = (script *)base;
    if (strcmp(path, "instrument") == 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "a script keeps its instrument; replace the script to change it");
    }
    desks_touch(self, self->desk);
    return smuck_desk_set_text(self->desk->desk, path, text, error);
}

static smuck_status apply_mix(script *self, smuck_error *error)
{
    static const char *const levels[] = {"gain", "pan", "reverb", NULL};
    smuck_status status = SMUCK_OK;
    ARRAY_EACH (given, self->args->options) {
        const char *name = given->option->name;
        const part_value split = part_value_of(given->value);
        if (!status && (g_strv_contains(levels, name) || strcmp(name, "set") == 0)) {
            status =
                script_set(&self->piece, split.part[0] ? split.part : name, split.value, error);
        }
    }
    return status;
}

smuck_status script_prepare(piece *base, smuck_error *error)
{
    script *self = (script *)base;
    stage *on = base->stage;
    lua_runtime *runtime = runtime_for(on, end_script, error);
    if (!runtime) {
        return error->status;
    }
    self->ending = smuck_task_new(on->engine, end_if_idle, self);
    self->desk = shared_desk_new(on->engine, self->instrument);
    self->instrument = NULL;
    self->runtime = self->ending && self->desk ? runtime : NULL;
    if (!self->runtime || (!company_roster(runtime) && !company_found(self))) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    const smuck_status status = apply_mix(self, error);
    smuck_desk_set_playing(self->desk->desk, false);
    return status;
}

void script_start(piece *base)
{
    script *self = (script *)base;
    lua_runtime *runtime = self->runtime;
    smuck_desk_set_playing(self->desk->desk, true);
    desks_keep(self, self->desk);
    if (self->bpm > 0) {
        metronome_set_bpm(&base->stage->metronome, self->bpm);
    }
    if (!call_protected(runtime, make_first_shred, self)) {
        base->failed = true;
        script_check_done(self);
    } else if (runtime->is_live && company_is_founder(self)) {
        /* The device has not started, so what the script loads first takes no time. */
        runtime->is_real_time = false;
        shred_run(self->first);
        runtime->is_real_time = true;
    } else {
        shred_set_time(self->first, self->first->time, NULL);
        self->first->effort = self->first_effort;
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
    company_follow(self, suspends ? ROSTER_SUSPEND : ROSTER_RESUME);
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

smuck_usage script_usage(const piece *base)
{
    const script *self = (const script *)base;
    smuck_usage total = self->desk ? smuck_desk_usage(self->desk->desk) : (smuck_usage){0};
    total.seconds += self->usage.seconds;
    total.late_events += self->usage.late_events;
    playheads_add_usage(self, &total);
    return total;
}
