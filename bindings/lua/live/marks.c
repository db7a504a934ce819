/* Functions that a playhead calls at places in its score. */
#include "playhead.h"
#include "shred.h"

/** A mark's user values. */
enum { MARK_FUNCTION = 1, MARK_PLAYHEAD };

static const char type_name[] = "mark";

/** A Lua userdata, which its playhead's value holds. */
typedef struct {
    script_playhead *head;
    const script *maker;
    smuck_mark *mark; /**< Null once it is removed. */
    GList in_head;
} script_mark;

static int make_call(lua_State *lua)
{
    script_mark *self = lua_touserdata(lua, 1);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, self->head->reference);
    const int head = lua_gettop(lua);
    lua_getiuservalue(lua, head, PLAYHEAD_MARKS);
    lua_rawgetp(lua, -1, self);
    lua_getiuservalue(lua, -1, MARK_FUNCTION);
    lua_pushvalue(lua, head);
    shred_new(lua, self->head->holder, 2);
    return 1;
}

static void reach(void *context)
{
    script_mark *self = context;
    shred *called =
        self->head->holder ? call_protected(self->head->runtime, make_call, self) : NULL;
    if (called) {
        shred_run(called);
    }
}

static void unmark(script_mark *self)
{
    if (self->mark) {
        smuck_mark_free(self->mark);
        self->mark = NULL;
        g_queue_unlink(&self->head->marks, &self->in_head);
    }
}

static smuck_beat read_place(lua_State *lua, const smuck_playhead *head, bool is_periodic)
{
    if (is_periodic || lua_type(lua, 2) != LUA_TSTRING) {
        const smuck_beat beats = value_beats(lua, 2, is_periodic ? "the period" : "the place");
        if (is_periodic && beats.numerator == 0) {
            value_fail(lua, "the period must be above 0");
        }
        return beats;
    }
    smuck_beat place;
    smuck_error error;
    value_check(lua,
                smuck_score_place(smuck_playhead_score(head), value_text(lua, 2, "the place"),
                                  &place, &error),
                &error);
    return place;
}

int marks_add_from(lua_State *lua, script_playhead *head, bool is_periodic)
{
    smuck_playhead *playing = head->piece->head;
    const script *maker = shred_current(lua)->script;
    const smuck_beat place = read_place(lua, playing, is_periodic);
    value_check_callee(lua, 3);
    lua_settop(lua, 3);
    script_mark *self = value_new(lua, type_name, sizeof *self, MARK_PLAYHEAD);
    lua_pushvalue(lua, 3);
    lua_setiuservalue(lua, -2, MARK_FUNCTION);
    lua_pushvalue(lua, 1);
    lua_setiuservalue(lua, -2, MARK_PLAYHEAD);
    lua_getiuservalue(lua, 1, PLAYHEAD_MARKS);
    lua_pushvalue(lua, -2);
    lua_rawsetp(lua, -2, self);
    lua_pop(lua, 1);
    *self = (script_mark){head, maker, .in_head = {self}};
    self->mark = value_need(
        lua, (is_periodic ? smuck_playhead_every : smuck_playhead_at)(playing, place, reach, self));
    g_queue_push_tail_link(&head->marks, &self->in_head);
    return 1;
}

void marks_forget(script_playhead *head, const script *maker, bool only_disown)
{
    for (GList *link = head->marks.head, *next = NULL; link; link = next) {
        script_mark *self = link->data;
        next = link->next;
        if (self->maker == maker) {
            self->maker = NULL;
            if (!only_disown) {
                unmark(self);
            }
        }
    }
}

static int remove_mark(lua_State *lua)
{
    script_mark *self = luaL_checkudata(lua, 1, type_name);
    unmark(self);
    lua_getiuservalue(lua, 1, MARK_PLAYHEAD);
    lua_getiuservalue(lua, -1, PLAYHEAD_MARKS);
    lua_pushnil(lua);
    lua_rawsetp(lua, -2, self);
    return 0;
}

void marks_open(lua_State *lua)
{
    value_define(lua, type_name, (const luaL_Reg[]){{"remove", remove_mark}, {0}});
}
