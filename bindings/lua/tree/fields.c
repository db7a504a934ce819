/* The properties of nodes. */
#include "members.h"

#include <glib.h>

#include <float.h>

static const double min_bpm = 0.001;
static const double max_bpm = 1e8;

static const char *name_of(lua_State *lua)
{
    return lua_tostring(lua, FIELD_NAME);
}

static void get_parent(lua_State *lua, field_of at)
{
    tree_node node = at.node;
    while (node.address && node.kind != (node_kind)at.which) {
        node = node_parent(node);
    }
    handle_push(lua, node, FIELD_OWNER);
}

static void get_index(lua_State *lua, field_of at)
{
    if (node_parent(at.node).address) {
        lua_pushinteger(lua, (lua_Integer)node_index(at.node) + 1);
    } else {
        lua_pushnil(lua);
    }
}

typedef enum { TEXT_OWN = SMUCK_SCORE_TEXT, TEXT_NAME, TEXT_INSTRUMENT } text_field;

static void get_text(lua_State *lua, field_of at)
{
    const bool is_name = at.which == TEXT_NAME;
    switch (at.node.kind) {
    case NODE_SCORE:
        lua_pushstring(lua, smuck_score_get(at.node.score, (smuck_score_field)at.which));
        break;
    case NODE_PART:
        lua_pushstring(lua, (is_name ? smuck_part_name : smuck_part_instrument)(at.node.part));
        break;
    case NODE_MEASURE:
        lua_pushstring(lua, (is_name ? smuck_measure_label : smuck_measure_text)(at.node.measure));
        break;
    default:
        lua_pushstring(lua, smuck_note_text(at.node.note));
    }
}

static smuck_status set_text(lua_State *lua, field_of at)
{
    const bool is_name = at.which == TEXT_NAME;
    const char *text =
        lua_isnil(lua, FIELD_VALUE) ? "" : value_text(lua, FIELD_VALUE, name_of(lua));
    if (!g_utf8_validate(text, -1, NULL)) {
        value_fail(lua, "%s must be UTF-8", name_of(lua));
    }
    switch (at.node.kind) {
    case NODE_SCORE:
        return smuck_score_set(at.node.score, (smuck_score_field)at.which, text);
    case NODE_PART:
        return (is_name ? smuck_part_set_name : smuck_part_set_instrument)(at.node.part, text);
    case NODE_MEASURE:
        return (is_name ? smuck_measure_set_label : smuck_measure_set_text)(at.node.measure, text);
    default:
        return smuck_note_set_text(at.node.note, text);
    }
}

static void get_length(lua_State *lua, field_of at)
{
    value_push_beats(lua, at.node.kind == NODE_SCORE     ? smuck_score_length(at.node.score)
                          : at.node.kind == NODE_PART    ? smuck_part_length(at.node.part)
                          : at.node.kind == NODE_MEASURE ? smuck_measure_length(at.node.measure)
                                                         : smuck_note_length(at.node.note));
}

static smuck_status set_length(lua_State *lua, field_of at)
{
    if (at.node.kind == NODE_MEASURE && lua_isnil(lua, FIELD_VALUE)) {
        smuck_measure_fit_length(at.node.measure);
        return SMUCK_OK;
    }
    const smuck_beat length = value_beats(lua, FIELD_VALUE, "length");
    return at.node.kind == NODE_MEASURE ? smuck_measure_set_length(at.node.measure, length)
                                        : smuck_note_set_length(at.node.note, length);
}

static void get_duration(lua_State *lua, field_of at)
{
    value_push_number(lua, at.node.kind == NODE_SCORE  ? smuck_score_duration(at.node.score)
                           : at.node.kind == NODE_PART ? smuck_part_duration(at.node.part)
                                                       : smuck_measure_duration(at.node.measure));
}

static void get_polyphony(lua_State *lua, field_of at)
{
    const size_t most = at.node.kind == NODE_SCORE  ? smuck_score_polyphony(at.node.score)
                        : at.node.kind == NODE_PART ? smuck_part_polyphony(at.node.part)
                                                    : smuck_measure_polyphony(at.node.measure);
    lua_pushinteger(lua, (lua_Integer)most);
}

static void get_onset(lua_State *lua, field_of at)
{
    const bool from_part = at.which;
    value_push_beats(lua, at.node.kind == NODE_MEASURE ? smuck_measure_onset(at.node.measure)
                          : from_part                  ? smuck_note_position(at.node.note)
                                                       : smuck_note_onset(at.node.note));
}

static smuck_status set_onset(lua_State *lua, field_of at)
{
    return smuck_note_set_onset(at.node.note, value_beats(lua, FIELD_VALUE, "onset"));
}

static void get_pitch(lua_State *lua, field_of at)
{
    const bool by_name = at.which;
    char name[SMUCK_PITCH_NAME_SIZE];
    if (by_name) {
        lua_pushstring(lua, smuck_spelling_name(smuck_note_spelling(at.node.note), name));
    } else {
        value_push_number(lua, smuck_note_pitch(at.node.note));
    }
}

static smuck_status set_pitch(lua_State *lua, field_of at)
{
    const double pitch = value_pitch(lua, FIELD_VALUE);
    smuck_spelling spelling;
    const bool is_named = lua_type(lua, FIELD_VALUE) == LUA_TSTRING &&
                          smuck_spelling_parse(lua_tostring(lua, FIELD_VALUE), &spelling);
    return is_named ? smuck_note_set_spelling(at.node.note, spelling)
                    : smuck_note_set_pitch(at.node.note, pitch);
}

static void get_velocity(lua_State *lua, field_of at)
{
    value_push_number(lua, smuck_note_velocity(at.node.note));
}

static smuck_status set_velocity(lua_State *lua, field_of at)
{
    return smuck_note_set_velocity(at.node.note, value_number(lua, FIELD_VALUE, "velocity", 0, 1));
}

static void get_rest(lua_State *lua, field_of at)
{
    lua_pushboolean(lua, smuck_note_is_rest(at.node.note));
}

static smuck_status set_rest(lua_State *lua, field_of at)
{
    smuck_note_set_rest(at.node.note, lua_toboolean(lua, FIELD_VALUE));
    return SMUCK_OK;
}

static void get_id(lua_State *lua, field_of at)
{
    lua_pushinteger(lua, (lua_Integer)smuck_note_id(at.node.note));
}

static void get_voice_or_staff(lua_State *lua, field_of at)
{
    const bool is_staff = at.which;
    lua_pushinteger(lua, (is_staff ? smuck_note_staff : smuck_note_voice)(at.node.note) + 1);
}

static void get_numbers(lua_State *lua, field_of at)
{
    lua_newtable(lua);
    size_t count = 0;
    const double *numbers = smuck_note_numbers(at.node.note, &count);
    for (size_t i = 0; i < count; i++) {
        value_push_number(lua, numbers[i]);
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
}

/** The length of the list that is the new value; nil is an empty one. */
static size_t count_items(lua_State *lua)
{
    if (!lua_istable(lua, FIELD_VALUE) && !lua_isnil(lua, FIELD_VALUE)) {
        value_refuse(lua, FIELD_VALUE, name_of(lua), "a list");
    }
    return (size_t)lua_rawlen(lua, FIELD_VALUE);
}

static smuck_status set_numbers(lua_State *lua, field_of at)
{
    const size_t count = count_items(lua);
    double *numbers = lua_newuserdatauv(lua, count * sizeof *numbers, 0);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(lua, FIELD_VALUE, (lua_Integer)i + 1);
        numbers[i] = value_number(lua, -1, "each of numbers", -DBL_MAX, DBL_MAX);
        lua_pop(lua, 1);
    }
    return smuck_note_set_numbers(at.node.note, numbers, count);
}

static void get_meter(lua_State *lua, field_of at)
{
    const smuck_meter meter = smuck_measure_meter(at.node.measure);
    if (meter.count > 0) {
        lua_pushfstring(lua, "%d/%d", meter.count, meter.unit);
    } else {
        lua_pushnil(lua);
    }
}

static smuck_status set_meter(lua_State *lua, field_of at)
{
    const bool has_none = lua_isnil(lua, FIELD_VALUE);
    return smuck_measure_set_meter(at.node.measure,
                                   has_none ? (smuck_meter){0} : value_meter(lua, FIELD_VALUE));
}

static void get_setting(lua_State *lua, field_of at)
{
    const int value = smuck_part_get(at.node.part, (smuck_part_setting)at.which);
    if (at.which == SMUCK_PART_PERCUSSION) {
        lua_pushboolean(lua, value);
    } else if (value < 0) {
        lua_pushnil(lua);
    } else {
        lua_pushinteger(lua, value + (at.which == SMUCK_PART_CHANNEL));
    }
}

static smuck_status set_setting(lua_State *lua, field_of at)
{
    int value = 0;
    if (at.which == SMUCK_PART_PERCUSSION) {
        value = lua_toboolean(lua, FIELD_VALUE);
    } else if (at.which == SMUCK_PART_CHANNEL) {
        const bool is_any = lua_isnil(lua, FIELD_VALUE);
        value = is_any ? -1 : value_integer(lua, FIELD_VALUE, "channel", 1, 16) - 1;
    } else {
        const int most = at.which == SMUCK_PART_BANK ? 128 * 128 - 1 : 127;
        value = value_integer(lua, FIELD_VALUE, name_of(lua), 0, most);
    }
    return smuck_part_set(at.node.part, (smuck_part_setting)at.which, value);
}

static void get_bpm(lua_State *lua, field_of at)
{
    value_push_number(lua, smuck_score_bpm_at(at.node.score, 0));
}

static smuck_status set_bpm(lua_State *lua, field_of at)
{
    return smuck_score_set_tempo(at.node.score, smuck_beats(0, 1),
                                 value_number(lua, FIELD_VALUE, "bpm", min_bpm, max_bpm));
}

static void get_tempi(lua_State *lua, field_of at)
{
    lua_newtable(lua);
    for (size_t i = 0; i < smuck_score_tempo_count(at.node.score); i++) {
        const smuck_tempo tempo = smuck_score_tempo(at.node.score, i);
        lua_createtable(lua, 0, 2);
        value_push_beats(lua, tempo.onset);
        lua_setfield(lua, -2, "onset");
        value_push_number(lua, tempo.bpm);
        lua_setfield(lua, -2, "bpm");
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
}

static smuck_status set_tempi(lua_State *lua, field_of at)
{
    const size_t count = count_items(lua);
    smuck_tempo *tempi = lua_newuserdatauv(lua, count * sizeof *tempi, 0);
    for (size_t i = 0; i < count; i++) {
        if (lua_rawgeti(lua, FIELD_VALUE, (lua_Integer)i + 1) != LUA_TTABLE) {
            value_refuse(lua, -1, "a tempo", "a table such as {onset = 4, bpm = 90}");
        }
        lua_getfield(lua, -1, "onset");
        lua_getfield(lua, -2, "bpm");
        tempi[i].onset = value_beats(lua, -2, "onset");
        tempi[i].bpm = value_number(lua, -1, "bpm", min_bpm, max_bpm);
        lua_pop(lua, 3);
    }
    smuck_status status =
        smuck_score_erase_tempi(at.node.score, 0, smuck_score_tempo_count(at.node.score));
    for (size_t i = 0; !status && i < count; i++) {
        status = smuck_score_set_tempo(at.node.score, tempi[i].onset, tempi[i].bpm);
    }
    return status;
}

const node_field node_fields[] = {
    {"score", OF_PART | OF_MEASURE | OF_NOTE, NODE_SCORE, get_parent},
    {"part", OF_MEASURE | OF_NOTE, NODE_PART, get_parent},
    {"measure", OF_NOTE, NODE_MEASURE, get_parent},
    {"index", OF_PART | OF_MEASURE | OF_NOTE, 0, get_index},
    {"text", OF_SCORE | OF_MEASURE | OF_NOTE, TEXT_OWN, get_text, set_text},
    {"length", OF_SCORE | OF_PART, 0, get_length},
    {"length", OF_MEASURE | OF_NOTE, 0, get_length, set_length},
    {"duration", OF_BRANCHES, 0, get_duration},
    {"polyphony", OF_BRANCHES, 0, get_polyphony},

    {"title", OF_SCORE, SMUCK_SCORE_TITLE, get_text, set_text},
    {"composer", OF_SCORE, SMUCK_SCORE_COMPOSER, get_text, set_text},
    {"rights", OF_SCORE, SMUCK_SCORE_RIGHTS, get_text, set_text},
    {"lyricist", OF_SCORE, SMUCK_SCORE_LYRICIST, get_text, set_text},
    {"translator", OF_SCORE, SMUCK_SCORE_TRANSLATOR, get_text, set_text},
    {"arranger", OF_SCORE, SMUCK_SCORE_ARRANGER, get_text, set_text},
    {"opus", OF_SCORE, SMUCK_SCORE_OPUS, get_text, set_text},
    {"movement_number", OF_SCORE, SMUCK_SCORE_MOVEMENT_NUMBER, get_text, set_text},
    {"source", OF_SCORE, SMUCK_SCORE_SOURCE, get_text, set_text},
    {"bpm", OF_SCORE, 0, get_bpm, set_bpm},
    {"tempi", OF_SCORE, 0, get_tempi, set_tempi},

    {"name", OF_PART, TEXT_NAME, get_text, set_text},
    {"instrument", OF_PART, TEXT_INSTRUMENT, get_text, set_text},
    {"program", OF_PART, SMUCK_PART_PROGRAM, get_setting, set_setting},
    {"bank", OF_PART, SMUCK_PART_BANK, get_setting, set_setting},
    {"percussion", OF_PART, SMUCK_PART_PERCUSSION, get_setting, set_setting},
    {"channel", OF_PART, SMUCK_PART_CHANNEL, get_setting, set_setting},
    {"volume", OF_PART, SMUCK_PART_VOLUME, get_setting, set_setting},
    {"pan", OF_PART, SMUCK_PART_PAN, get_setting, set_setting},

    {"label", OF_MEASURE, TEXT_NAME, get_text, set_text},
    {"meter", OF_MEASURE, 0, get_meter, set_meter},
    {"onset", OF_MEASURE, 0, get_onset},

    {"onset", OF_NOTE, false, get_onset, set_onset},
    {"position", OF_NOTE, true, get_onset},
    {"pitch", OF_NOTE, false, get_pitch, set_pitch},
    {"name", OF_NOTE, true, get_pitch, set_pitch},
    {"velocity", OF_NOTE, 0, get_velocity, set_velocity},
    {"rest", OF_NOTE, 0, get_rest, set_rest},
    {"numbers", OF_NOTE, 0, get_numbers, set_numbers},
    {"id", OF_NOTE, 0, get_id},
    {"voice", OF_NOTE, false, get_voice_or_staff},
    {"staff", OF_NOTE, true, get_voice_or_staff},
    {0},
};
