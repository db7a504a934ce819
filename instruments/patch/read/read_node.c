/* A generator's definition: its name, id, rate, options and inputs. */
#include "hint.h"
#include "patch/ugens/recording.h"
#include "reader.h"

#include <glib.h>

static graph_node *node_at(const patch_reader *reader, int node)
{
    return &reader->graph->nodes.items[node];
}

static const ugen *read_type(patch_reader *reader, json_t *definition)
{
    const char *name = json_string_value(json_object_get(definition, "ugen"));
    if (!name) {
        patch_reader_fail(reader, "a generator needs a name, as in {ugen: \"sinOsc\"}");
        return NULL;
    }
    const ugen *type = ugen_find(name);
    if (type) {
        return type;
    }
    hint near = {.search.typed = ugen_short_name(name)};
    const char *same_ending = NULL;
    for (size_t i = 0; (type = ugen_at(i)); i++) {
        const char *dot = strrchr(type->name, '.');
        same_ending = dot && names_match(dot, near.search.typed) ? type->name : same_ending;
        name_hint_offer(&near, type->name);
    }
    near.search.best = same_ending ? same_ending : near.search.best;
    patch_reader_enter(reader, "ugen");
    patch_reader_fail(reader, "there is no generator '%s'%s", name, name_hint_text(&near));
    return NULL;
}

/** `list` is the paper's name for a sequence's `values`. */
static bool rename_list(patch_reader *reader, json_t *definition)
{
    const patch_place old = patch_place_of_key(definition, "list");
    const patch_place new = patch_place_of_key(definition, "values");
    if (!patch_place_value(&old) || patch_place_value(&new)) {
        return true;
    }
    return patch_reader_has_memory(reader,
                                   patch_place_store(&new, json_incref(patch_place_value(&old))) &&
                                       patch_place_store(&old, NULL));
}

static bool check_keys(patch_reader *reader, const ugen *type, json_t *definition)
{
    const char *keys[MAX_INPUTS + 8] = {0};
    int count = 0;
    for (; count < ugen_input_count(type); count++) {
        keys[count] = type->inputs[count].name;
        if (type->inputs[count].kind == INPUT_VALUES && !rename_list(reader, definition)) {
            return false;
        }
    }
    keys[count++] = "mul";
    keys[count++] = "add";
    json_t *inputs = json_object_get(definition, "inputs");
    const size_t mark = patch_reader_enter(reader, "inputs");
    if (inputs && !patch_reader_check_keys(reader, inputs, type->name, keys)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        if (json_object_get(inputs, keys[i]) && json_object_get(definition, keys[i])) {
            return patch_reader_fail(reader, "'%s' is given both here and beside it", keys[i]);
        }
    }
    patch_reader_leave(reader, mark);
    static const char *const common[] = {"id", "rate", "options", "inputs", "ugen"};
    memcpy(keys + count, common, sizeof common);
    return patch_reader_check_keys(reader, definition, type->name, keys);
}

static bool read_id(patch_reader *reader, graph_node *node)
{
    json_t *given = json_object_get(node->definition, "id");
    const char *id = json_string_value(given);
    if (!given || json_is_null(given)) {
        return true;
    }
    const size_t mark = patch_reader_enter(reader, "id");
    if (!id || !*id || strchr(id, '.') || strlen(id) >= sizeof(patch_place){0}.key) {
        return patch_reader_fail(reader, "an id is a string of up to 31 bytes, with no dot");
    }
    bool taken = g_strv_contains(patch_keys, id) || strcmp(id, "patch") == 0;
    ARRAY_EACH (other, reader->graph->nodes) {
        taken |= other->id && strcmp(other->id, id) == 0;
    }
    if (taken) {
        return patch_reader_fail(reader, "the name '%s' is taken", id);
    }
    patch_reader_leave(reader, mark);
    node->id = id;
    return true;
}

static bool read_options(patch_reader *reader, graph_node *node)
{
    json_t *options = json_object_get(node->definition, "options");
    const ugen_option *own = &node->type->option;
    /* Flocking's oscillators read tables, and take options about them that do not matter here. */
    const char *const keys[] = {"interpolation", "tableSize", own->name, NULL};
    int unused = 0;
    node->option = own->initial;
    const size_t mark = patch_reader_enter(reader, "options");
    if (options && !(patch_reader_check_keys(reader, options, node->type->name, keys) &&
                     patch_reader_choice(reader, options, keys[0], ugen_interpolations, &unused) &&
                     (!own->name || patch_reader_choice(reader, options, own->name, own->choices,
                                                        &node->option)))) {
        return false;
    }
    patch_reader_leave(reader, mark);
    return true;
}

static bool read_rate(patch_reader *reader, graph_node *node, ugen_rate outer)
{
    static const char *const names[] = {"audio", "control", "constant", NULL};
    int rate = node->type->traits & UGEN_FOLLOWS ? (int)outer : RATE_AUDIO;
    const bool read = patch_reader_choice(reader, node->definition, "rate", names, &rate);
    node->rate = node->is_drawn && rate != RATE_CONSTANT ? RATE_DEMAND : (ugen_rate)rate;
    return read;
}

/** Reads a number or a generator. Gives the number of its channels, or 0 on failure. */
static int read_signal(patch_reader *reader, int node, int index, patch_place place, double initial)
{
    json_t *value = patch_place_value(&place);
    reader->graph->inputs.items[index].takes_signal = true;
    if (!json_is_object(value)) {
        return patch_read_number(reader, index, place, initial);
    }
    const graph_node *outer = node_at(reader, node);
    const int inner = patch_read_node(reader, value, outer->is_drawn ? RATE_DEMAND : outer->rate);
    graph_input *input = &reader->graph->inputs.items[index];
    input->place = place;
    input->node = inner;
    return inner == NONE ? 0 : node_at(reader, inner)->channels;
}

static bool read_mono(patch_reader *reader, int node, int index, patch_place place, double initial)
{
    const int channels = read_signal(reader, node, index, place, initial);
    return channels == 2 ? patch_reader_fail(reader, "two channels can feed only a sum or an out")
                         : channels == 1;
}

static bool add_items(patch_reader *reader, int node, size_t count)
{
    node_at(reader, node)->first_item = patch_reader_add_inputs(reader, count);
    node_at(reader, node)->item_count = (int)count;
    return node_at(reader, node)->first_item != NONE;
}

/** `value` is a list, or else it is what lies at `place`. */
static bool read_sources(patch_reader *reader, int node, json_t *value, patch_place place)
{
    const bool is_list = json_is_array(value);
    const size_t count = is_list ? json_array_size(value) : 1;
    if (!add_items(reader, node, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t mark = is_list ? patch_reader_enter_item(reader, i) : strlen(reader->path);
        const int channels = read_signal(reader, node, node_at(reader, node)->first_item + (int)i,
                                         is_list ? (patch_place){value, .index = i} : place, 0);
        if (channels == 0) {
            return false;
        }
        node_at(reader, node)->channels = MAX(node_at(reader, node)->channels, channels);
        patch_reader_leave(reader, mark);
    }
    return true;
}

static bool read_buffer(patch_reader *reader, int node, json_t *value)
{
    static const char *const keys[] = {"url", "id", NULL};
    if (json_is_object(value) && !patch_reader_check_keys(reader, value, "a buffer", keys)) {
        return false;
    }
    const char *name =
        json_string_value(json_is_object(value) ? json_object_get(value, "url") : value);
    if (!name || strstr(name, "://")) {
        return patch_reader_fail(reader, "expected a sound file's path, as in {url: \"kick.wav\"}");
    }
    if (!reader->document->folder) {
        return patch_reader_fail(reader, "a patch that a score asks for may read no other file");
    }
    char *path = g_strconcat(g_path_is_absolute(name) ? "" : reader->document->folder, name, NULL);
    smuck_error problem;
    const recording *sound = recording_fetch(&reader->document->recordings, path, &problem);
    g_free(path);
    node_at(reader, node)->recording = sound;
    return sound || patch_reader_fail(reader, "%s", problem.message);
}

static bool read_input(patch_reader *reader, int node, int index, const ugen_input *input)
{
    json_t *definition = node_at(reader, node)->definition;
    const patch_place place = patch_place_of_key(definition, input->name);
    json_t *value = patch_place_value(&place);
    double fixed = input->initial;
    if (!value && (input->kind == INPUT_SOURCE || input->kind == INPUT_SOURCES)) {
        return patch_reader_fail(reader, "%s needs '%s'", node_at(reader, node)->type->name,
                                 input->name);
    }
    if (input->kind == INPUT_FIXED) {
        reader->graph->inputs.items[index].fixed = true;
        return patch_reader_number(reader, place.holder, input->name, 0, input->most, &fixed) &&
               patch_read_number(reader, index, place, fixed);
    }
    patch_reader_enter(reader, input->name);
    switch (input->kind) {
    case INPUT_SOURCES:
        return read_sources(reader, node, value, place);
    case INPUT_VALUES:
        return (!value || json_is_array(value) || patch_reader_fail(reader, "expected [...]")) &&
               add_items(reader, node, json_array_size(value)) &&
               patch_read_numbers(reader, node_at(reader, node)->first_item, value);
    case INPUT_ENVELOPE:
        return patch_read_envelope(reader, node, place);
    case INPUT_BUFFER:
        return read_buffer(reader, node, value);
    default:
        return read_mono(reader, node, index, place, input->initial);
    }
}

static bool read_inputs(patch_reader *reader, int node)
{
    static const ugen_input scaling[] = {[NODE_MUL] = {"mul", 1}, [NODE_ADD] = {"add", 0}};
    const ugen *type = node_at(reader, node)->type;
    const int first = node_at(reader, node)->first_input;
    const size_t mark = strlen(reader->path);
    for (int i = NODE_MUL; i < NODE_OWN + ugen_input_count(type); i++) {
        if (!read_input(reader, node, first + i,
                        i < NODE_OWN ? &scaling[i] : &type->inputs[i - NODE_OWN])) {
            return false;
        }
        const bool is_noticed = i >= NODE_OWN || node_at(reader, node)->rate == RATE_CONSTANT;
        reader->graph->inputs.items[first + i].owner = is_noticed ? node : NONE;
        patch_reader_leave(reader, mark);
    }
    return true;
}

static int add_node(patch_reader *reader, graph_node node)
{
    patch_graph *graph = reader->graph;
    if (graph->nodes.count == MAX_NODES) {
        patch_reader_fail(reader, "a patch has at most %d generators", MAX_NODES);
        return NONE;
    }
    node.channels = node.type->traits & (UGEN_PANS | UGEN_ROUTES) ? 2 : 1;
    node.envelope = NONE;
    node.first_input =
        patch_reader_add_inputs(reader, NODE_OWN + (size_t)ugen_input_count(node.type));
    const bool added =
        node.first_input != NONE && patch_reader_has_memory(reader, ARRAY_PUSH(graph->nodes, node));
    return added ? (int)graph->nodes.count - 1 : NONE;
}

int patch_read_node(patch_reader *reader, json_t *definition, ugen_rate outer)
{
    if (reader->depth == MAX_DEPTH) {
        patch_reader_fail(reader, "generators are nested at most %d deep", MAX_DEPTH);
        return NONE;
    }
    graph_node node = {read_type(reader, definition), definition, .is_drawn = outer == RATE_DEMAND};
    if (!node.type || !check_keys(reader, node.type, definition) || !read_id(reader, &node) ||
        !read_options(reader, &node) || !read_rate(reader, &node, outer)) {
        return NONE;
    }
    const int index = add_node(reader, node);
    reader->depth++;
    const bool read = index != NONE && read_inputs(reader, index);
    reader->depth--;
    return read ? index : NONE;
}

int patch_read_synth(patch_reader *reader, json_t *definition)
{
    if (!json_is_array(definition)) {
        return patch_read_node(reader, definition, RATE_AUDIO);
    }
    const ugen *out = ugen_find("out");
    const int node = add_node(reader, (graph_node){out, definition});
    if (node == NONE) {
        return NONE;
    }
    graph_input *inputs = reader->graph->inputs.items + node_at(reader, node)->first_input;
    inputs[NODE_MUL].value = 1;
    for (int i = 0; i < ugen_input_count(out); i++) {
        inputs[NODE_OWN + i].value = out->inputs[i].initial;
    }
    return read_sources(reader, node, definition, (patch_place){0}) ? node : NONE;
}
