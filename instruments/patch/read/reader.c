#include "reader.h"

#include <support/decimal.h>

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

size_t patch_reader_enter(patch_reader *reader, const char *key)
{
    const size_t mark = strlen(reader->path);
    snprintf(reader->path + mark, sizeof reader->path - mark, "%s%s", mark ? "." : "", key);
    return mark;
}

void patch_reader_leave(patch_reader *reader, size_t mark)
{
    reader->path[mark] = '\0';
}

void patch_reader_fail(patch_reader *reader, const char *format, ...)
{
    char problem[sizeof reader->error->message];
    va_list values;
    va_start(values, format);
    vsnprintf(problem, sizeof problem, format, values);
    va_end(values);
    smuck_fail(reader->error, SMUCK_ERROR_INPUT, "%s: %s%s%s", reader->document->name, reader->path,
               *reader->path ? ": " : "", problem);
    longjmp(reader->jump, 1);
}

void patch_reader_need(patch_reader *reader, bool allocated)
{
    if (!allocated) {
        smuck_check(reader->error, SMUCK_ERROR_MEMORY);
        longjmp(reader->jump, 1);
    }
}

void patch_reader_each(patch_reader *reader, patch_place place, place_reader *read, int number,
                       int step)
{
    json_t *list = patch_place_value(&place);
    if (!json_is_array(list)) {
        read(reader, place, number);
    }
    for (size_t i = 0; i < json_array_size(list); i++, number += step) {
        const size_t mark = patch_reader_enter(reader, decimal_exact((double)i).text);
        read(reader, (patch_place){list, .index = i}, number);
        patch_reader_leave(reader, mark);
    }
}

json_t *patch_member(json_t *object, const char *key)
{
    json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

void patch_reader_check_keys(patch_reader *reader, json_t *object, const char *what,
                             const char *const *keys)
{
    if (!json_is_object(object)) {
        patch_reader_fail(reader, "expected {...}");
    }
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(object, key, member)
    {
        hint near = {.search.typed = key};
        if (name_hint_find(&near, keys) < 0) {
            patch_reader_enter(reader, key);
            patch_reader_fail(reader, "%s has no '%s'%s", what, key, name_hint_text(&near));
        }
    }
}

int patch_reader_choice(patch_reader *reader, json_t *object, const char *key,
                        const char *const *choices, int absent)
{
    json_t *value = patch_member(object, key);
    hint near = {.search.typed = json_is_string(value)  ? json_string_value(value)
                                 : json_is_true(value)  ? "true"
                                 : json_is_false(value) ? "false"
                                                        : ""};
    const int found = value ? name_hint_find(&near, choices) : absent;
    if (found < 0) {
        patch_reader_enter(reader, key);
        patch_reader_fail(reader, "this is no %s%s", key, name_hint_text(&near));
    }
    return found;
}

double patch_reader_number(patch_reader *reader, json_t *object, const char *key, double least,
                           double most, double absent)
{
    json_t *given = patch_member(object, key);
    const double value = given ? json_number_value(given) : absent;
    if (!given || (json_is_number(given) && value >= least && value <= most)) {
        return value;
    }
    patch_reader_enter(reader, key);
    if (isinf(most)) {
        patch_reader_fail(reader, "expected a number");
    }
    patch_reader_fail(reader, "expected a number from %s to %s", decimal_exact(least).text,
                      decimal_exact(most).text);
}

int patch_reader_add_inputs(patch_reader *reader, size_t count)
{
    patch_graph *graph = reader->graph;
    const size_t first = graph->inputs.count;
    if (first + count > MAX_NUMBERS) {
        patch_reader_fail(reader, "a patch has at most %d inputs and listed values", MAX_NUMBERS);
    }
    const graph_input blank = {.node = NONE, .owner = NONE, .selector = NONE, .next_choice = NONE};
    for (size_t i = 0; i < count; i++) {
        patch_reader_need(reader, ARRAY_PUSH(graph->inputs, blank));
    }
    return (int)first;
}

int patch_reader_add_items(patch_reader *reader, graph_node *node, size_t count)
{
    node->item_count = (int)count;
    return node->first_item = patch_reader_add_inputs(reader, count);
}

void patch_read_number(patch_reader *reader, patch_place place, int number)
{
    json_t *value = patch_place_value(&place);
    graph_input *input = &reader->graph->inputs.items[number];
    input->place = place;
    if (json_is_number(value) || json_is_boolean(value)) {
        input->value = json_is_true(value) ? 1 : json_number_value(value);
    } else if (value) {
        patch_reader_fail(reader, "expected a number%s",
                          input->takes_signal ? " or a generator" : "");
    }
}

int patch_read_target(patch_reader *reader, const char *path)
{
    smuck_error problem;
    const int target = patch_graph_find(reader->graph, reader->document->root, path, &problem);
    if (target == NONE || reader->graph->inputs.items[target].fixed) {
        patch_reader_fail(reader, "'%s': %s", path,
                          target == NONE ? problem.message : "this is fixed while it sounds");
    }
    return target;
}
