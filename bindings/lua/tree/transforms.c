/* Each row of the table of transforms, as a method of scores and of parts. */
#include "members.h"

#include <smuck/transform.h>
#include <support/decimal.h>

#include <glib.h>

/** Adds a number as a fraction if `as_fraction` and it is a simple one, so that 1/3 stays exact. */
static void add_number(lua_State *lua, luaL_Buffer *text, double number, bool as_fraction)
{
    const smuck_beat beat = smuck_beat_from_double(number);
    if (as_fraction && beat.denominator > 1 && beat.denominator <= 1 << 16) {
        lua_pushfstring(lua, "%I/%I", (lua_Integer)beat.numerator, (lua_Integer)beat.denominator);
        luaL_addvalue(text);
    } else {
        luaL_addstring(text, decimal_exact(number).text);
    }
}

/** Pushes the arguments from 2 to `last` as the command line would have them, between commas. */
static const char *push_terms(lua_State *lua, const smuck_transform *row, tree_node node, int last,
                              bool with_fractions)
{
    const bool takes_parts =
        node.kind == NODE_SCORE && row->argument && strncmp(row->argument, "PART", 4) == 0;
    luaL_Buffer text;
    luaL_buffinit(lua, &text);
    for (int i = 2; i <= last; i++) {
        luaL_addstring(&text, i > 2 ? "," : "");
        if (takes_parts && lua_type(lua, i) != LUA_TSTRING) {
            add_number(lua, &text, (double)score_find_part(lua, node.score, i), false);
        } else if (lua_type(lua, i) == LUA_TNUMBER) {
            add_number(lua, &text, lua_tonumber(lua, i), with_fractions);
        } else {
            luaL_addstring(&text,
                           value_text(lua, i, row->argument ? row->argument : "an argument"));
        }
    }
    luaL_pushresult(&text);
    return lua_tostring(lua, -1);
}

/** Pushes a score that has a copy of `part` alone. */
static smuck_score *push_score_around(lua_State *lua, const smuck_part *part)
{
    handle_push_root(lua, (tree_node){NODE_SCORE, .score = smuck_score_new()}, false);
    smuck_score *score = handle_check(lua, -1).score;
    value_check(lua, smuck_score_add(score, smuck_part_copy(part)), NULL);
    handle_resize(lua, lua_gettop(lua), 0, node_bytes(handle_check(lua, -1)));
    return score;
}

static smuck_status take_measures(smuck_part *part, const smuck_part *from)
{
    const size_t count = smuck_part_measure_count(part);
    for (size_t i = 0; i < smuck_part_measure_count(from); i++) {
        if (smuck_part_add(part, smuck_measure_copy(smuck_part_measure(from, i)))) {
            smuck_part_erase(part, count, i);
            return SMUCK_ERROR_MEMORY;
        }
    }
    return smuck_part_erase(part, 0, count);
}

typedef struct {
    job job;
    const smuck_transform *row;
    char *terms;
    uint64_t seed;
    size_t size_before;
    smuck_score *score;
    const smuck_score *other; /**< Only for work that is done in place. */
} transform_job;

static bool work(job *base, smuck_error *error)
{
    const transform_job *self = (transform_job *)base;
    return !smuck_score_transform(self->score, self->row->name, self->terms, self->other,
                                  self->seed, &base->warnings, error);
}

static int deliver(lua_State *lua, job *base)
{
    const transform_job *self = (transform_job *)base;
    const tree_node node = handle_check(lua, 1);
    if (node.kind == NODE_PART) {
        if (smuck_score_part_count(self->score) != 1) {
            value_fail(lua, "%s is for a whole score", self->row->name);
        }
        value_check(lua, take_measures(node.part, smuck_score_part(self->score, 0)), NULL);
    }
    const size_t size = node_bytes(node);
    if (self->other && size > self->size_before) {
        heap_note_growth(&interpreter_of(lua)->heap, size - self->size_before);
    }
    handle_resize(lua, 1, self->size_before, size);
    return value_give_self(lua);
}

static void clear(job *base)
{
    transform_job *self = (transform_job *)base;
    smuck_score_free(self->score);
    g_free(self->terms);
}

static int transform(lua_State *lua)
{
    static const job_kind kind = {work, deliver, clear};
    const smuck_transform *row =
        smuck_transform_at((size_t)lua_tointeger(lua, lua_upvalueindex(1)));
    const int last = lua_gettop(lua);
    const tree_node node = handle_check(lua, 1);
    const bool is_part = node.kind == NODE_PART;
    handle_check_kind(lua, 1, is_part ? NODE_PART : NODE_SCORE);
    const smuck_score *other = NULL;
    const char *terms = NULL;
    if (row->takes == SMUCK_TAKES_SCORE) {
        const tree_node given = handle_check_kind(lua, 2, node.kind);
        other = is_part ? push_score_around(lua, given.part) : given.score;
        handle_root(lua, 1)->is_written |= handle_root(lua, 2)->is_written;
    } else {
        terms = push_terms(lua, row, node, last, true);
        if (smuck_transform_check(row->name, terms, NULL)) {
            terms = push_terms(lua, row, node, last, false);
        }
    }
    smuck_score *score = is_part ? push_score_around(lua, node.part) : node.score;
    transform_job *self = job_new(lua, &kind, sizeof *self);
    interpreter *host = interpreter_of(lua);
    self->row = row;
    self->terms = g_strdup(terms);
    self->seed = host->seed;
    self->size_before = node_bytes(node);
    self->other = other;
    host->seed += (uint64_t)1 << 40; /* As from one option to the next on the command line. */
    const bool is_sent =
        !is_part && !other && handle_is_large(lua, 1) && !handle_root(lua, 1)->is_played;
    self->score = is_sent ? handle_lend(lua, 1, &self->job) : smuck_score_retain(score);
    return is_sent ? job_send(lua) : job_do_here(lua);
}

void transform_methods_add(lua_State *lua)
{
    for (size_t i = 0; smuck_transform_at(i); i++) {
        luaL_gsub(lua, smuck_transform_at(i)->name, "-", "_");
        lua_pushinteger(lua, (lua_Integer)i);
        lua_pushcclosure(lua, transform, 1);
        lua_rawset(lua, -3);
    }
}
