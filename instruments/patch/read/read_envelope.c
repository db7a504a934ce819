/* envGen's envelope: a shape by name, or levels and times. */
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
}

static envelope_plan read_shaped(patch_reader *reader, graph_node *node, json_t *definition)
{
    const envelope_shape *shape = find_shape(reader, patch_member(definition, "type"));
    const char *keys[MAX_SHAPE_NUMBERS + 4] = {"type", "curve", "curves"};
    size_t count = 0;
    for (; shape->numbers[count].name; count++) {
        keys[3 + count] = shape->numbers[count].name;
    }
    const int first = patch_reader_add_items(reader, node, count);
    patch_reader_check_keys(reader, definition, shape->name, keys);
    for (int i = 0; i < node->item_count; i++) {
        const ugen_input *number = &shape->numbers[i];
        const size_t mark = patch_reader_enter(reader, number->name);
        reader->graph->inputs.items[first + i].value = number->initial;
        patch_read_number(reader, patch_place_of_key(definition, number->name), first + i);
        patch_reader_leave(reader, mark);
    }
    envelope_plan plan = {shape, shape->stage_count, shape->sustain_point};
    for (int i = 0; i < plan.stage_count; i++) {
        plan.curves[i] = shape->curve;
    }
    return plan;
}

static envelope_plan read_breakpoints(patch_reader *reader, graph_node *node, json_t *definition)
{
    static const char *const keys[] = {"levels",       "times", "curve", "curves",
                                       "sustainPoint", "type",  NULL};
    patch_reader_check_keys(reader, definition, "an envelope", keys);
    const size_t stages = json_array_size(json_object_get(definition, "times"));
    if (stages < 1 || stages > MAX_STAGES ||
        json_array_size(json_object_get(definition, "levels")) != stages + 1) {
        patch_reader_fail(
            reader, "an envelope needs a type, or 1 to %d times and one more level than times",
            MAX_STAGES);
    }
    const int first = patch_reader_add_items(reader, node, 2 * stages + 1);
    const double sustain_point =
        patch_reader_number(reader, definition, "sustainPoint", 0, (double)stages, NO_SUSTAIN);
    for (int list = 0; list < 2; list++) {
        const size_t mark = patch_reader_enter(reader, keys[list]);
        patch_reader_each(reader, patch_place_of_key(definition, keys[list]), patch_read_number,
                          first + list * ((int)stages + 1), 1);
        patch_reader_leave(reader, mark);
    }
    return (envelope_plan){NULL, (int)stages, (int)sustain_point};
}

static curve read_curve(patch_reader *reader, json_t *value)
{
    hint near = {.search.typed = json_is_string(value) ? json_string_value(value) : ""};
    const int kind =
        json_is_number(value) ? CURVE_BENT : name_hint_find(&near, segment_curve_names);
    if (kind < 0) {
        patch_reader_fail(reader, "a curve is a number or a name%s", name_hint_text(&near));
    }
    return (curve){(curve_kind)kind, json_number_value(value)};
}

static void read_curves(patch_reader *reader, json_t *definition, envelope_plan *plan)
{
    const char *key = json_object_get(definition, "curve") ? "curve" : "curves";
    json_t *value = patch_member(definition, key);
    patch_reader_enter(reader, key);
    if (json_is_array(value) && json_array_size(value) != (size_t)plan->stage_count) {
        patch_reader_fail(reader, "expected one curve, or a list of %d", plan->stage_count);
    }
    for (int i = 0; value && i < plan->stage_count; i++) {
        plan->curves[i] =
            read_curve(reader, json_is_array(value) ? json_array_get(value, (size_t)i) : value);
    }
}

void patch_read_envelope(patch_reader *reader, graph_node *node, patch_place place)
{
    json_t *definition = patch_place_value(&place);
    if (!definition || json_is_string(definition)) {
        /* A name is spelled out, so that its numbers have a place to be set in. */
        definition = json_pack("{ss}", "type",
                               definition ? json_string_value(definition) : "flock.envelope.adsr");
        patch_reader_need(reader, definition && patch_place_store(&place, definition));
    }
    envelope_plan plan = patch_member(definition, "type")
                             ? read_shaped(reader, node, definition)
                             : read_breakpoints(reader, node, definition);
    read_curves(reader, definition, &plan);
    node->envelope = (int)reader->graph->envelopes.count;
    patch_reader_need(reader, ARRAY_PUSH(reader->graph->envelopes, plan));
}
