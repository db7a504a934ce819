/* envGen's envelope: a shape by name, or levels and times. */
#include "hint.h"
#include "reader.h"

static const envelope_shape *find_shape(patch_reader *reader, json_t *type)
{
    static const char prefix[] = "flock.envelope.";
    const char *name = json_is_string(type) ? json_string_value(type) : "";
    hint near = {.search.typed =
                     name + (strncmp(name, prefix, strlen(prefix)) ? 0 : strlen(prefix))};
    for (const envelope_shape *shape = envelope_shapes; shape->name; shape++) {
        if (strcmp(shape->name, near.search.typed) == 0) {
            return shape;
        }
        name_hint_offer(&near, shape->name);
    }
    patch_reader_fail(reader, "there is no envelope '%s'%s", name, name_hint_text(&near));
    return NULL;
}

static bool read_shaped(patch_reader *reader, graph_node *node, json_t *definition,
                        envelope_plan *plan)
{
    const envelope_shape *shape = find_shape(reader, json_object_get(definition, "type"));
    if (!shape) {
        return false;
    }
    const char *keys[MAX_SHAPE_NUMBERS + 4] = {"type", "curve", "curves"};
    for (; shape->numbers[node->item_count].name; node->item_count++) {
        keys[3 + node->item_count] = shape->numbers[node->item_count].name;
    }
    *plan = (envelope_plan){shape, shape->stage_count, shape->sustain_point};
    for (int i = 0; i < plan->stage_count; i++) {
        plan->curves[i] = shape->curve;
    }
    node->first_item = patch_reader_add_inputs(reader, (size_t)node->item_count);
    bool read =
        node->first_item != NONE && patch_reader_check_keys(reader, definition, shape->name, keys);
    for (int i = 0; read && i < node->item_count; i++) {
        const ugen_input *number = &shape->numbers[i];
        const size_t mark = patch_reader_enter(reader, number->name);
        read = patch_read_number(reader, node->first_item + i,
                                 patch_place_of_key(definition, number->name), number->initial);
        patch_reader_leave(reader, mark);
    }
    return read;
}

static bool read_breakpoints(patch_reader *reader, graph_node *node, json_t *definition,
                             envelope_plan *plan)
{
    static const char *const keys[] = {"levels",       "times", "curve", "curves",
                                       "sustainPoint", "type",  NULL};
    if (!patch_reader_check_keys(reader, definition, "an envelope", keys)) {
        return false;
    }
    json_t *levels = json_object_get(definition, "levels");
    json_t *times = json_object_get(definition, "times");
    const size_t stages = json_array_size(times);
    if (stages < 1 || stages > MAX_STAGES || json_array_size(levels) != stages + 1) {
        return patch_reader_fail(reader,
                                 "an envelope needs a type, or 1 to %d times and one more "
                                 "level than times",
                                 MAX_STAGES);
    }
    double sustain_point = NO_SUSTAIN;
    node->item_count = 2 * (int)stages + 1;
    node->first_item = patch_reader_add_inputs(reader, (size_t)node->item_count);
    bool read = node->first_item != NONE && patch_reader_number(reader, definition, "sustainPoint",
                                                                0, (double)stages, &sustain_point);
    for (int list = 0; read && list < 2; list++) {
        const size_t mark = patch_reader_enter(reader, keys[list]);
        read = patch_read_numbers(reader, node->first_item + list * ((int)stages + 1),
                                  list == 0 ? levels : times);
        patch_reader_leave(reader, mark);
    }
    *plan = (envelope_plan){NULL, (int)stages, read ? (int)sustain_point : NO_SUSTAIN};
    return read;
}

static bool read_curve(patch_reader *reader, json_t *value, curve *shape)
{
    hint near = {.search.typed = json_is_string(value) ? json_string_value(value) : ""};
    curve_kind kind = 0;
    for (; segment_curve_names[kind] && strcmp(segment_curve_names[kind], near.search.typed) != 0;
         kind++) {
        name_hint_offer(&near, segment_curve_names[kind]);
    }
    *shape = (curve){kind, json_number_value(value)};
    return kind != CURVE_BENT || json_is_number(value) ||
           patch_reader_fail(reader, "a curve is a number or a name%s", name_hint_text(&near));
}

static bool read_curves(patch_reader *reader, json_t *definition, envelope_plan *plan)
{
    const patch_place place =
        patch_place_of_key(definition, json_object_get(definition, "curve") ? "curve" : "curves");
    json_t *value = patch_place_value(&place);
    patch_reader_enter(reader, place.key);
    if (json_is_array(value) && json_array_size(value) != (size_t)plan->stage_count) {
        return patch_reader_fail(reader, "expected one curve, or a list of %d", plan->stage_count);
    }
    for (int i = 0; value && i < plan->stage_count; i++) {
        if (!read_curve(reader, json_is_array(value) ? json_array_get(value, (size_t)i) : value,
                        &plan->curves[i])) {
            return false;
        }
    }
    return true;
}

bool patch_read_envelope(patch_reader *reader, int node, patch_place place)
{
    patch_graph *graph = reader->graph;
    json_t *definition = patch_place_value(&place);
    if (!definition || json_is_string(definition)) {
        /* A name is spelled out, so that its numbers have a place to be set in. */
        definition = json_pack("{ss}", "type",
                               definition ? json_string_value(definition) : "flock.envelope.adsr");
        if (!patch_reader_has_memory(reader, definition && patch_place_store(&place, definition))) {
            return false;
        }
    }
    graph_node *owner = &graph->nodes.items[node];
    envelope_plan plan = {0};
    owner->envelope = (int)graph->envelopes.count;
    return (json_object_get(definition, "type") ? read_shaped : read_breakpoints)(
               reader, owner, definition, &plan) &&
           read_curves(reader, definition, &plan) &&
           patch_reader_has_memory(reader, ARRAY_PUSH(graph->envelopes, plan));
}
