#include "playhead.h"

#include "budget.h"
#include "loading.h"
#include "lua/tree/handle.h"
#include "paths.h"
#include "waiting.h"

#include <session/piece_list.h>

/** Roughly the memory that a playhead takes for each part, beyond its score. */
enum { PART_BYTES = 1 << 14 };

static const char type_name[] = "playhead";

static const double setting_seconds = 10e-6;

piece *playhead_find_listed(lua_State *lua, const char *target, smuck_error *error)
{
    const piece_list *list = runtime_of(lua)->session->pieces;
    id_list ids = {0};
    piece_list_select(list, target, &ids, error);
    const bool is_shared = ids.count > 1 && strcmp(target, "all") != 0;
    const list_entry *found = is_shared ? piece_list_find(list, ARRAY_LAST(ids))
                                        : piece_list_select_one(list, target, error);
    ARRAY_FREE(ids);
    return found ? found->piece : NULL;
}

static piece *check_piece(lua_State *lua)
{
    const script_playhead *self = luaL_checkudata(lua, 1, type_name);
    if (self->piece) {
        return self->piece;
    }
    lua_getiuservalue(lua, 1, PLAYHEAD_TARGET);
    const char *target = value_text(lua, -1, "the piece");
    smuck_error error;
    piece *listed = playhead_find_listed(lua, target, &error);
    value_check(lua, listed ? SMUCK_OK : error.status, &error);
    if (!listed || !listed->head) {
        value_fail(lua, "%s is a script, and has no playhead", target);
    }
    lua_pop(lua, 1);
    return listed;
}

static script_playhead *check_own(lua_State *lua)
{
    script_playhead *self = luaL_checkudata(lua, 1, type_name);
    if (!self->piece) {
        value_fail(lua, "this is for a playhead that a script made, not for one that was added");
    }
    return self;
}

static void add_usage(smuck_usage *total, const script_playhead *self)
{
    const smuck_usage used = smuck_playhead_usage(self->piece->head);
    total->seconds += used.seconds - self->usage_before.seconds;
    total->late_events += used.late_events - self->usage_before.late_events;
}

static void release(script_playhead *self)
{
    script *holder = self->holder;
    if (holder) {
        add_usage(&holder->usage, self);
        g_queue_unlink(&holder->playheads, &self->in_holder);
        self->holder = NULL;
        luaL_unref(self->runtime->interpreter.state, LUA_REGISTRYINDEX, self->reference);
        script_check_done(holder);
    }
}

static void notice_stop(void *context)
{
    script_playhead *self = context;
    const shred *cause = self->runtime->current;
    const smuck_sample now = smuck_engine_now(self->runtime->engine);
    /* A loop that plays a score of no length again and again lets no time pass. */
    const bool took_time = now > self->started_at;
    while (self->waiting.head) {
        shred *waiter = self->waiting.head->data;
        shred_set_time(waiter, (double)now, cause ? cause : took_time ? NULL : waiter);
    }
    release(self);
}

static int play(lua_State *lua)
{
    script_playhead *self = check_own(lua);
    script *player = shred_current(lua)->script;
    if (!self->holder) {
        lua_pushvalue(lua, 1);
        self->reference = luaL_ref(lua, LUA_REGISTRYINDEX);
        self->holder = player;
        self->started_at = smuck_engine_now(self->runtime->engine);
        self->usage_before = smuck_playhead_usage(self->piece->head);
        g_queue_push_tail_link(&player->playheads, &self->in_holder);
        if (!player->is_suspended) {
            (self->has_started ? self->piece->kind->resume : self->piece->kind->start)(self->piece);
        }
        self->has_started = true;
    }
    return value_give_self(lua);
}

static int pause_playing(lua_State *lua)
{
    script_playhead *self = check_own(lua);
    self->piece->kind->suspend(self->piece);
    release(self);
    return value_give_self(lua);
}

static void halt(script_playhead *self)
{
    self->piece->kind->suspend(self->piece);
    smuck_playhead_stop(self->piece->head);
    self->has_started = false;
    notice_stop(self);
}

static int stop(lua_State *lua)
{
    halt(check_own(lua));
    return value_give_self(lua);
}

static int wait_for_stop(lua_State *lua)
{
    script_playhead *self = check_own(lua);
    if (!self->holder && smuck_playhead_transport(self->piece->head) == SMUCK_STOPPED) {
        return 0;
    }
    shred_enqueue(shred_park(lua), &self->waiting);
    return lua_yield(lua, 0);
}

static int at(lua_State *lua)
{
    return marks_add_from(lua, check_own(lua), false);
}

static int every(lua_State *lua)
{
    return marks_add_from(lua, check_own(lua), true);
}

static int get(lua_State *lua)
{
    return paths_get(lua, check_piece(lua), NULL);
}

typedef struct {
    job job;
    smuck_changes *changes;
    change_plan *plan;
} change_job;

static bool load_changes(job *base, smuck_error *error)
{
    return !change_plan_load(((change_job *)base)->plan, error);
}

static int apply_changes(lua_State *lua, job *base)
{
    piece *playing = check_piece(lua);
    smuck_error error;
    value_check(lua,
                change_plan_apply(((change_job *)base)->plan, &(piece_array){&playing, 1}, &error),
                &error);
    return value_give_self(lua);
}

static void clear_changes(job *base)
{
    smuck_changes_free(((change_job *)base)->changes);
    change_plan_free(((change_job *)base)->plan);
}

/** All that is set in one call is one change set. A lone number, the usual case, needs none. */
static int set(lua_State *lua)
{
    static const job_kind kind = {load_changes, apply_changes, clear_changes};
    const int count = paths_gather(lua);
    piece *playing = check_piece(lua);
    budget_charge(shred_current(lua), count * setting_seconds);
    smuck_error error;
    if (!playing->is_patch && paths_is_lone_number(lua)) {
        const char *path = lua_tostring(lua, 2);
        value_check(lua, smuck_playhead_set(playing->head, path, lua_tonumber(lua, 3), &error),
                    &error);
        return value_give_self(lua);
    }
    change_job *self = job_new(lua, &kind, sizeof *self);
    self->changes = smuck_changes_new(self->job.folder);
    self->changes->may_cross_range = true;
    const bool is_slow = paths_add_changes(lua, count, self->changes);
    self->plan = change_plan_new(self->changes, &(piece_array){&playing, 1}, &error);
    value_check(lua, self->plan ? SMUCK_OK : error.status, &error);
    return is_slow ? job_send(lua) : job_do_here(lua);
}

static int seek(lua_State *lua)
{
    luaL_checkany(lua, 2);
    lua_pushliteral(lua, "position");
    lua_insert(lua, 2);
    return set(lua);
}

static int get_member(lua_State *lua)
{
    const char *name = value_text(lua, 2, "the path");
    if (lua_getfield(lua, lua_upvalueindex(1), name) != LUA_TNIL) {
        return 1;
    }
    lua_pop(lua, 1);
    const smuck_playhead *head = check_piece(lua)->head;
    if (strcmp(name, "score") == 0) {
        smuck_score *score = smuck_score_retain(smuck_playhead_score(head));
        handle_push_root(lua, (tree_node){NODE_SCORE, .score = score}, false);
        handle_root(lua, -1)->is_played = true;
    } else if (strcmp(name, "playing") == 0) {
        lua_pushboolean(lua, smuck_playhead_transport(head) == SMUCK_PLAYING);
    } else {
        return get(lua);
    }
    return 1;
}

static int set_member(lua_State *lua)
{
    if (strcmp(value_text(lua, 2, "the path"), "score") != 0) {
        return set(lua);
    }
    handle_check_kind(lua, 3, NODE_SCORE);
    if (handle_root(lua, 3)->is_written) {
        value_fail(lua, "a score from a file must be performed first: score:perform()");
    }
    handle_play(lua, 3, check_piece(lua)->head);
    return 0;
}

static int collect(lua_State *lua)
{
    script_playhead *self = luaL_checkudata(lua, 1, type_name);
    interpreter *host = &self->runtime->interpreter;
    if (self->piece) {
        g_queue_unlink(&self->runtime->playheads, &self->in_runtime);
        g_clear_pointer(&self->piece, piece_free);
    }
    heap_set_external(&host->heap, &self->external, 0);
    return 0;
}

static script_playhead *push_playhead(lua_State *lua)
{
    script_playhead *self = value_new(lua, type_name, sizeof *self, PLAYHEAD_MARKS);
    *self =
        (script_playhead){.runtime = runtime_of(lua), .in_holder = {self}, .in_runtime = {self}};
    return self;
}

static int deliver(lua_State *lua, job *base)
{
    load_job *loading = (load_job *)base;
    if (!loading->piece->head) {
        value_fail(lua, "a playhead plays a score; use add for a script");
    }
    script_playhead *self = push_playhead(lua);
    lua_newtable(lua);
    lua_setiuservalue(lua, -2, PLAYHEAD_MARKS);
    self->piece = load_job_take_piece(lua, loading, 1);
    g_queue_push_tail_link(&self->runtime->playheads, &self->in_runtime);
    self->piece->finished = notice_stop;
    self->piece->owner = self;
    smuck_error error;
    value_check(lua, piece_prepare(self->piece, &error), &error);
    if (self->piece->sync == SYNC_AT_START) {
        piece_tempo_start(self->piece);
    }
    const tree_node score = {NODE_SCORE, .score = smuck_playhead_score(self->piece->head)};
    interpreter_set_external(lua, &self->external,
                             node_bytes(score) + node_count(score) * PART_BYTES);
    return 1;
}

static int new_playhead(lua_State *lua)
{
    static const job_kind kind = {load_job_work, deliver, load_job_clear};
    return load_job_send(lua, &kind, 1);
}

void playhead_push_listed(lua_State *lua, int index)
{
    push_playhead(lua);
    lua_pushvalue(lua, index);
    lua_setiuservalue(lua, -2, PLAYHEAD_TARGET);
}

void playheads_stop_all(script *holder, bool unmark)
{
    while (holder->playheads.head) {
        halt(holder->playheads.head->data);
    }
    for (const GList *link = holder->runtime->playheads.head; link; link = link->next) {
        marks_forget(link->data, holder, !unmark);
    }
}

void playheads_add_usage(const script *holder, smuck_usage *total)
{
    for (const GList *link = holder->playheads.head; link; link = link->next) {
        add_usage(total, link->data);
    }
}

void open_playheads(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"play", play},
        {"pause", pause_playing},
        {"stop", stop},
        {"wait", wait_for_stop},
        {"seek", seek},
        {"at", at},
        {"every", every},
        {"get", get},
        {"set", set},
        {"__index", get_member},
        {"__newindex", set_member},
        {"__gc", collect},
        {0},
    };
    marks_open(lua);
    value_define(lua, type_name, methods);
    lua_pushcfunction(lua, new_playhead);
    lua_setfield(lua, -2, "playhead");
}
