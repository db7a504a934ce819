/* The table `smuck`, as batch scripts and shreds both have it. docs/scripting.md describes it. */
#include "tree/members.h"

#include <smuck/harmony.h>
#include <smuck/smuckish.h>

static int new_score(lua_State *lua)
{
    if (!lua_istable(lua, 1)) {
        return handle_push_parsed(lua, NODE_SCORE, 1);
    }
    value_check_options(lua, 1, (const char *const[]){"pitches", "rhythms", "dynamics", NULL});
    smuck_error error;
    smuck_score *score = smuck_score_from_layers(
        value_text_option(lua, 1, "pitches"), value_text_option(lua, 1, "rhythms"),
        value_text_option(lua, 1, "dynamics"), &interpreter_of(lua)->warnings, &error);
    value_check(lua, score ? SMUCK_OK : error.status, &error);
    handle_push_root(lua, (tree_node){NODE_SCORE, .score = score}, false);
    return 1;
}

static int new_part(lua_State *lua)
{
    return handle_push_parsed(lua, NODE_PART, 1);
}

static int new_measure(lua_State *lua)
{
    return handle_push_parsed(lua, NODE_MEASURE, 1);
}

static smuck_beat read_length(lua_State *lua, int argument)
{
    return lua_isnoneornil(lua, argument) ? smuck_beats(1, 1)
                                          : value_beats(lua, argument, "the length");
}

/** A name keeps its spelling, and a number gets the usual one. */
static smuck_spelling read_spelling(lua_State *lua, int argument)
{
    smuck_spelling spelling = smuck_spell(value_pitch(lua, argument), 0);
    if (lua_type(lua, argument) == LUA_TSTRING) {
        smuck_spelling_parse(lua_tostring(lua, argument), &spelling);
    }
    return spelling;
}

static int new_note(lua_State *lua)
{
    const bool is_text = lua_type(lua, 1) == LUA_TSTRING;
    if (is_text && lua_gettop(lua) == 1) {
        return handle_push_parsed(lua, NODE_NOTE, 1);
    }
    const double pitch = value_pitch(lua, 1);
    const smuck_beat length = read_length(lua, 2);
    const double velocity = lua_isnoneornil(lua, 3) ? 1 : value_number(lua, 3, "velocity", 0, 1);
    smuck_note *note = smuck_note_new(pitch, length);
    handle_push_root(lua, (tree_node){NODE_NOTE, .note = note}, false);
    smuck_note_set_velocity(note, velocity);
    if (is_text) {
        value_check(lua, smuck_note_set_spelling(note, read_spelling(lua, 1)), NULL);
    }
    return 1;
}

static int new_rest(lua_State *lua)
{
    smuck_note *rest = smuck_note_new_rest(read_length(lua, 1));
    handle_push_root(lua, (tree_node){NODE_NOTE, .note = rest}, false);
    return 1;
}

static int push_tones(lua_State *lua, const smuck_tones *tones)
{
    lua_createtable(lua, (int)tones->count, 0);
    for (size_t i = 0; i < tones->count; i++) {
        value_push_number(lua, smuck_spelling_pitch(tones->tones[i]));
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static int chord(lua_State *lua)
{
    const char *symbol = value_text(lua, 1, "the chord symbol");
    const int octave = lua_isnoneornil(lua, 2) ? 4 : value_integer(lua, 2, "the octave", -1, 9);
    smuck_tones tones;
    smuck_error error;
    value_check(lua, smuck_chord_tones(symbol, octave, &tones, &error), &error);
    return push_tones(lua, &tones);
}

static int scale(lua_State *lua)
{
    const char *name = value_text(lua, 1, "the scale's name");
    smuck_tones tones;
    smuck_error error;
    value_check(lua, smuck_scale_tones(name, read_spelling(lua, 2), &tones, &error), &error);
    return push_tones(lua, &tones);
}

static int pitch(lua_State *lua)
{
    value_push_number(lua, value_pitch(lua, 1));
    return 1;
}

static int pitch_name(lua_State *lua)
{
    const int fifths = lua_isnoneornil(lua, 2) ? 0 : value_integer(lua, 2, "the key", -7, 7);
    char name[SMUCK_PITCH_NAME_SIZE];
    lua_pushstring(lua, smuck_spelling_name(smuck_spell(value_pitch(lua, 1), fifths), name));
    return 1;
}

static int frequency(lua_State *lua)
{
    value_push_number(lua, smuck_pitch_frequency(value_pitch(lua, 1)));
    return 1;
}

static int seed(lua_State *lua)
{
    interpreter_seed(lua, luaL_checkinteger(lua, 1));
    return 0;
}

static int open_table(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"score", new_score},     {"part", new_part}, {"measure", new_measure},
        {"note", new_note},       {"rest", new_rest}, {"chord", chord},
        {"scale", scale},         {"pitch", pitch},   {"pitch_name", pitch_name},
        {"frequency", frequency}, {"seed", seed},     {0},
    };
    job_open(lua);
    members_open(lua);
    lua_newtable(lua);
    luaL_setfuncs(lua, functions, 0);
    luaL_setfuncs(lua, score_file_functions, 0);
    lua_pushliteral(lua, SMUCK_VERSION);
    lua_setfield(lua, -2, "version");
    return 1;
}

int library_open_smuck(lua_State *lua)
{
    luaL_requiref(lua, "smuck", open_table, true);
    return 1;
}
