/* The `score`: changes to make once or again and again, as in Flocking's declarative scheduler. */
#include "reader.h"

enum { MAX_CHANGES = 2048 };

static const double longest_time = 1e7;
static const double shortest_interval = 1e-3;

/** Adds a link to the target's chain, and makes `change` select it. */
static void add_choice(patch_reader *reader, scheduled_change *change, int node)
{
    const bool is_first = reader->graph->inputs.items[change->target].selector == NONE;
    change->input = patch_reader_add_inputs(reader, is_first ? 2 : 1);
    graph_input *inputs = reader->graph->inputs.items;
    if (is_first) {
        inputs[change->target].selector = change->input + 1;
    }
    int last = change->target;
    for (change->choice = 1; inputs[last].next_choice != NONE; change->choice++) {
        last = inputs[last].next_choice;
    }
    inputs[last].next_choice = change->input;
    inputs[change->input].node = node;
}

static int read_mono_node(patch_reader *reader, json_t *definition, ugen_rate outer)
{
    const size_t first = reader->graph->nodes.count;
    const int node = patch_read_node(reader, definition, outer);
    for (size_t i = first; i < reader->graph->nodes.count; i++) {
        if (reader->graph->nodes.items[i].channels > 1) {
            patch_reader_fail(reader, "a scheduled value has one channel");
        }
    }
    return node;
}

/** A number, a synthDef to draw a number from, or a generator to put in the target's place. */
static void read_value(patch_reader *reader, scheduled_change *change, json_t *value)
{
    static const char *const keys[] = {"synthDef", NULL};
    const graph_input target = reader->graph->inputs.items[change->target];
    if (target.node != NONE && reader->graph->nodes.items[target.node].channels > 1) {
        patch_reader_fail(reader, "the scheduler cannot replace two channels");
    }
    if (json_object_get(value, "ugen")) {
        if (!target.takes_signal) {
            patch_reader_fail(reader, "this takes a number, or {synthDef: ...} to draw one");
        }
        add_choice(reader, change, read_mono_node(reader, value, RATE_AUDIO));
        return;
    }
    if (json_object_get(value, "synthDef")) {
        patch_reader_check_keys(reader, value, "a drawn value", keys);
        patch_reader_enter(reader, "synthDef");
        change->drawn = read_mono_node(reader, json_object_get(value, "synthDef"), RATE_DEMAND);
    } else if (!json_is_number(value)) {
        patch_reader_fail(reader, "expected a number, a generator or {synthDef: ...}");
    }
    change->value = json_number_value(value);
    change->input = change->target;
    if (target.node != NONE) {
        add_choice(reader, change, NONE);
    }
}

static void read_values(patch_reader *reader, const scheduled_change *timing, json_t *values)
{
    if (!json_is_object(values)) {
        patch_reader_fail(reader, "expected {...}, as in {\"carrier.freq\": 220}");
    }
    const char *path = NULL;
    json_t *value = NULL;
    json_object_foreach(values, path, value)
    {
        if (reader->graph->changes.count == MAX_CHANGES) {
            patch_reader_fail(reader, "a score has at most %d values", MAX_CHANGES);
        }
        scheduled_change change = *timing;
        change.target = patch_read_target(reader, path);
        const size_t mark = patch_reader_enter(reader, path);
        read_value(reader, &change, value);
        patch_reader_need(reader, ARRAY_PUSH(reader->graph->changes, change));
        patch_reader_leave(reader, mark);
    }
}

static scheduled_change read_timing(patch_reader *reader, json_t *entry)
{
    static const char *const intervals[] = {"once", "repeat", NULL};
    enum { TIME, BEATS, SECONDS };
    static const char *const units[] = {"time", "beats", "seconds"};
    int unit = TIME;
    int given = 0;
    for (int i = TIME; i <= SECONDS; i++) {
        unit = json_is_number(json_object_get(entry, units[i])) ? i : unit;
        given += json_is_number(json_object_get(entry, units[i]));
    }
    if (given != 1) {
        patch_reader_fail(reader, "give a number for one of time, beats and seconds");
    }
    const bool repeats = patch_reader_choice(reader, entry, "interval", intervals, false);
    const double time = patch_reader_number(reader, entry, units[unit],
                                            repeats ? shortest_interval : 0, longest_time, 0);
    if (!repeats && patch_member(entry, "start")) {
        patch_reader_fail(reader, "only a change that repeats has a start");
    }
    const bool has_tempo = !reader->graph->inputs.items[BPM_INPUT].fixed;
    return (scheduled_change){
        .time = patch_reader_number(reader, entry, "start", 0, longest_time, time),
        .interval = repeats ? time : 0,
        .in_beats = unit == BEATS || (unit == TIME && has_tempo),
        .drawn = NONE,
    };
}

static void read_entry(patch_reader *reader, patch_place place, int number)
{
    (void)number;
    static const char *const keys[] = {"interval", "time",   "beats", "seconds",
                                       "start",    "change", NULL};
    static const char *const change_keys[] = {"values", "synth", NULL};
    json_t *entry = patch_place_value(&place);
    patch_reader_check_keys(reader, entry, "a score's entry", keys);
    const scheduled_change timing = read_timing(reader, entry);
    json_t *change = json_object_get(entry, "change");
    patch_reader_enter(reader, "change");
    patch_reader_check_keys(reader, change, "a change", change_keys);
    patch_reader_enter(reader, "values");
    read_values(reader, &timing, json_object_get(change, "values"));
}

void patch_read_score(patch_reader *reader, patch_place place)
{
    patch_reader_each(reader, place, read_entry, 0, 0);
}
