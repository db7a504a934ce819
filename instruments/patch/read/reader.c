#include "reader.h"

#include "hint.h"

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

size_t patch_reader_enter_item(patch_reader *reader, size_t index)
{
    return patch_reader_enter(reader, decimal_exact((double)index).text);
}

void patch_reader_leave(patch_reader *reader, size_t mark)
{
    reader->path[mark] = '\0';
}

bool patch_reader_fail(patch_reader *reader, const char *format, ...)
{
    char problem[sizeof reader->error->message];
    va_list values;
    va_start(values, format);
    vsnprintf(problem, sizeof problem, format, values);
    va_end(values);
    smuck_fail(reader->error, SMUCK_ERROR_INPUT, "%s: %s%s%s", reader->document->name, reader->path,
               *reader->path ? ": " : "", problem);
    return false;
}

bool patch_reader_has_memory(patch_reader *reader, bool allocated)
{
    return !smuck_check(reader->error, allocated ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/** The index of what was typed; or NONE, with every name offered. */
static int find_name(const char *const *names, hint *near)
{
    for (int i = 0; names[i]; i++) {
        if (strcmp(names[i], near->search.typed) == 0) {
            return i;
        }
        name_hint_offer(near, names[i]);
    }
    return NONE;
}

bool patch_reader_check_keys(patch_reader *reader, json_t *object, const char *what,
                             const char *const *keys)
{
    if (!json_is_object(object)) {
        return patch_reader_fail(reader, "expected {...}");
    }
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(object, key, member)
    {
        hint near = {.search.typed = key};
        if (find_name(keys, &near) == NONE) {
            patch_reader_enter(reader, key);
            return patch_reader_fail(reader, "%s has no '%s'%s", what, key, name_hint_text(&near));
        }
    }
    return true;
}

bool patch_reader_choice(patch_reader *reader, json_t *object, const char *key,
                         const char *const *choices, int *index)
{
    json_t *value = json_object_get(object, key);
    if (!value || json_is_null(value)) {
        return true;
    }
    hint near = {.search.typed = json_is_string(value)  ? json_string_value(value)
                                 : json_is_true(value)  ? "true"
                                 : json_is_false(value) ? "false"
                                                        : ""};
    const int found = find_name(choices, &near);
    if (found == NONE) {
        patch_reader_enter(reader, key);
        return patch_reader_fail(reader, "this is no %s%s", key, name_hint_text(&near));
    }
    *index = found;
    return true;
}

bool patch_reader_number(patch_reader *reader, json_t *object, const char *key, double least,
                         double most, double *value)
{
    json_t *given = json_object_get(object, key);
    if (!given || json_is_null(given)) {
        return true;
    }
    *value = json_number_value(given);
    if (json_is_number(given) && *value >= least && *value <= most) {
        return true;
    }
    patch_reader_enter(reader, key);
    return isinf(most) ? patch_reader_fail(reader, "expected a number")
                       : patch_reader_fail(reader, "expected a number from %s to %s",
                                           decimal_exact(least).text, decimal_exact(most).text);
}

int patch_reader_add_inputs(patch_reader *reader, size_t count)
{
    patch_graph *graph = reader->graph;
    const size_t first = graph->inputs.count;
    if (first + count > MAX_NUMBERS) {
        patch_reader_fail(reader, "a patch has at most %d inputs and listed values", MAX_NUMBERS);
        return NONE;
    }
    const graph_input blank = {.node = NONE, .owner = NONE, .selector = NONE, .next_choice = NONE};
    for (size_t i = 0; i < count; i++) {
        if (!patch_reader_has_memory(reader, ARRAY_PUSH(graph->inputs, blank))) {
            return NONE;
        }
    }
    return (int)first;
}

bool patch_read_number(patch_reader *reader, int index, patch_place place, double initial)
{
    json_t *value = patch_place_value(&place);
    graph_input *input = &reader->graph->inputs.items[index];
    input->place = place;
    input->value = !value ? initial : json_is_true(value) ? 1 : json_number_value(value);
    return !value || json_is_number(value) || json_is_boolean(value) ||
           patch_reader_fail(reader, "expected a number%s",
                             input->takes_signal ? " or a generator" : "");
}

bool patch_read_numbers(patch_reader *reader, int first, json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const size_t mark = patch_reader_enter_item(reader, i);
        if (!patch_read_number(reader, first + (int)i, (patch_place){list, .index = i}, 0)) {
            return false;
        }
        patch_reader_leave(reader, mark);
    }
    return true;
}

int patch_read_target(patch_reader *reader, const char *path)
{
    smuck_error problem;
    const int target = patch_graph_find(reader->graph, reader->document->root, path, &problem);
    if (target == NONE || reader->graph->inputs.items[target].fixed) {
        patch_reader_fail(reader, "'%s': %s", path,
                          target == NONE ? problem.message : "this is fixed while it sounds");
        return NONE;
    }
    return target;
}
