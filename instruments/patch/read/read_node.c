/* A generator's definition: its name, id, rate, options and inputs. */
#include "patch/ugens/recording.h"
#include "reader.h"

#include <glib.h>

/** It moves when another generator is read. */
static graph_node *present_node(const patch_reader *reader)
{
    return &reader->graph->nodes.items[reader->node];
}

static const ugen *read_type(patch_reader *reader, json_t *definition)
{
    const char *name = json_string_value(json_object_get(definition, "ugen"));
    if (!name) {
        patch_reader_fail(reader, "a generator needs a name, as in {ugen: \"sinOsc\"}");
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
}

/** `list` is the paper's name for a sequence's `values`. */
static void rename_list(patch_reader *reader, json_t *definition)
{
    const patch_place old = patch_place_of_key(definition, "list");
    const patch_place new = patch_place_of_key(definition, "values");
    if (patch_place_value(&old) && !patch_place_value(&new)) {
        patch_reader_need(reader, patch_place_store(&new, json_incref(patch_place_value(&old))) &&
                                      patch_place_store(&old, NULL));
    }
}

static void check_keys(patch_reader *reader, const ugen *type, json_t *definition)
{
    const char *keys[MAX_INPUTS + 8] = {0};
    int count = 0;
    for (; count < ugen_input_count(type); count++) {
        keys[count] = type->inputs[count].name;
        if (type->inputs[count].kind == INPUT_VALUES) {
            rename_list(reader, definition);
        }
    }
    keys[count++] = "mul";
    keys[count++] = "add";
    json_t *inputs = patch_member(definition, "inputs");
    const size_t mark = patch_reader_enter(reader, "inputs");
    if (inputs) {
        patch_reader_check_keys(reader, inputs, type->name, keys);
    }
    for (int i = 0; i < count; i++) {
        if (json_object_get(inputs, keys[i]) && json_object_get(definition, keys[i])) {
            patch_reader_fail(reader, "'%s' is given both here and beside it", keys[i]);
        }
    }
    patch_reader_leave(reader, mark);
    static const char *const common[] = {"id", "rate", "options", "inputs", "ugen"};
    memcpy(keys + count, common, sizeof common);
    patch_reader_check_keys(reader, definition, type->name, keys);
}

/** Null if it has none. */
static const char *read_id(patch_reader *reader, json_t *definition)
{
    if (!patch_member(definition, "id")) {
        return NULL;
    }
    const char *id = json_string_value(json_object_get(definition, "id"));
    const size_t mark = patch_reader_enter(reader, "id");
    if (!id || !*id || strchr(id, '.') || strlen(id) >= sizeof(patch_place){0}.key) {
        patch_reader_fail(reader, "an id is a string of up to 31 bytes, with no dot");
    }
    bool taken = g_strv_contains(patch_keys, id) || strcmp(id, "patch") == 0;
    ARRAY_EACH (other, reader->graph->nodes) {
        taken |= other->id && strcmp(other->id, id) == 0;
    }
    if (taken) {
        patch_reader_fail(reader, "the name '%s' is taken", id);
    }
    patch_reader_leave(reader, mark);
    return id;
}

/** Gives the choice for the generator's own option. */
static int read_options(patch_reader *reader, const ugen *type, json_t *options)
{
    const ugen_option *own = &type->option;
    if (!options) {
        return own->initial;
    }
    /* Flocking's oscillators read tables, and take options about them that do not matter here. */
    const char *const keys[] = {"interpolation", "tableSize", own->name, NULL};
    const size_t mark = patch_reader_enter(reader, "options");
    patch_reader_check_keys(reader, options, type->name, keys);
    patch_reader_choice(reader, options, keys[0], ugen_interpolations, 0);
    const int choice =
        own->name ? patch_reader_choice(reader, options, own->name, own->choices, own->initial) : 0;
    patch_reader_leave(reader, mark);
    return choice;
}

static ugen_rate read_rate(patch_reader *reader, const graph_node *node, ugen_rate outer)
{
    static const char *const names[] = {"audio", "control", "constant", NULL};
    const int rate =
        patch_reader_choice(reader, node->definition, "rate", names,
                            node->type->traits & UGEN_FOLLOWS ? (int)outer : RATE_AUDIO);
    return node->is_drawn && rate != RATE_CONSTANT ? RATE_DEMAND : (ugen_rate)rate;
}

/** Reads a number or a generator as an input of `reader->node`, and gives its channels. */
static int read_signal(patch_reader *reader, patch_place place, int index)
{
    json_t *value = patch_place_value(&place);
    reader->graph->inputs.items[index].takes_signal = true;
    if (!json_is_object(value)) {
        patch_read_number(reader, place, index);
        return 1;
    }
    const graph_node *outer = present_node(reader);
    const int inner = patch_read_node(reader, value, outer->is_drawn ? RATE_DEMAND : outer->rate);
    graph_input *input = &reader->graph->inputs.items[index];
    input->place = place;
    input->node = inner;
    return reader->graph->nodes.items[inner].channels;
}

static void read_source(patch_reader *reader, patch_place place, int index)
{
    if (read_signal(reader, place, index) == 2) {
        present_node(reader)->channels = 2;
    }
}

/** Reads the list at `place`, or the one thing there, as the items of `reader->node`. */
static void read_items(patch_reader *reader, patch_place place, place_reader *read)
{
    json_t *value = patch_place_value(&place);
    const int first =
        patch_reader_add_items(reader, present_node(reader),
                               json_is_array(value) ? json_array_size(value) : value != NULL);
    if (value) {
        patch_reader_each(reader, place, read, first, 1);
    }
}

static const recording *read_buffer(patch_reader *reader, json_t *value)
{
    static const char *const keys[] = {"url", "id", NULL};
    if (json_is_object(value)) {
        patch_reader_check_keys(reader, value, "a buffer", keys);
        value = json_object_get(value, "url");
    }
    const char *name = json_string_value(value);
    if (!name || strstr(name, "://")) {
        patch_reader_fail(reader, "expected a sound file's path, as in {url: \"kick.wav\"}");
    }
    if (!reader->document->folder) {
        patch_reader_fail(reader, "a patch that a score asks for may read no other file");
    }
    char *path = g_strconcat(g_path_is_absolute(name) ? "" : reader->document->folder, name, NULL);
    smuck_error problem;
    const recording *sound = recording_fetch(&reader->document->recordings, path, &problem);
    g_free(path);
    if (!sound) {
        patch_reader_fail(reader, "%s", problem.message);
    }
    return sound;
}

static void read_input(patch_reader *reader, int index, const ugen_input *input)
{
    graph_node *node = present_node(reader);
    const patch_place place = patch_place_of_key(node->definition, input->name);
    json_t *value = patch_place_value(&place);
    if (!value && (input->kind == INPUT_SOURCE || input->kind == INPUT_SOURCES)) {
        patch_reader_fail(reader, "%s needs '%s'", node->type->name, input->name);
    }
    if (input->kind == INPUT_FIXED) {
        reader->graph->inputs.items[index].fixed = true;
        patch_reader_number(reader, place.holder, input->name, 0, input->most, 0);
    }
    patch_reader_enter(reader, input->name);
    if (input->kind == INPUT_FIXED) {
        patch_read_number(reader, place, index);
    } else if (input->kind == INPUT_SOURCES) {
        read_items(reader, place, read_source);
    } else if (input->kind == INPUT_VALUES) {
        if (value && !json_is_array(value)) {
            patch_reader_fail(reader, "expected [...]");
        }
        read_items(reader, place, patch_read_number);
    } else if (input->kind == INPUT_ENVELOPE) {
        patch_read_envelope(reader, node, place);
    } else if (input->kind == INPUT_BUFFER) {
        node->recording = read_buffer(reader, value);
    } else if (read_signal(reader, place, index) == 2) {
        patch_reader_fail(reader, "two channels can feed only a sum or an out");
    }
}

/** `index` is NODE_MUL or beyond. */
static const ugen_input *input_of(const ugen *type, int index)
{
    static const ugen_input scaling[] = {[NODE_MUL] = {"mul", 1}, [NODE_ADD] = {"add", 0}};
    return index < NODE_OWN ? &scaling[index] : &type->inputs[index - NODE_OWN];
}

/** Adds a generator whose inputs have their defaults, and makes it `reader->node`. */
static void add_node(patch_reader *reader, graph_node node)
{
    patch_graph *graph = reader->graph;
    if (graph->nodes.count == MAX_NODES) {
        patch_reader_fail(reader, "a patch has at most %d generators", MAX_NODES);
    }
    const int count = NODE_OWN + ugen_input_count(node.type);
    node.channels = node.type->traits & (UGEN_PANS | UGEN_ROUTES) ? 2 : 1;
    node.envelope = NONE;
    node.first_input = patch_reader_add_inputs(reader, (size_t)count);
    for (int i = NODE_MUL; i < count; i++) {
        graph->inputs.items[node.first_input + i].value = input_of(node.type, i)->initial;
    }
    reader->node = (int)graph->nodes.count;
    patch_reader_need(reader, ARRAY_PUSH(graph->nodes, node));
}

int patch_read_node(patch_reader *reader, json_t *definition, ugen_rate outer)
{
    if (reader->depth++ == MAX_DEPTH) {
        patch_reader_fail(reader, "generators are nested at most %d deep", MAX_DEPTH);
    }
    graph_node node = {read_type(reader, definition), definition, .is_drawn = outer == RATE_DEMAND};
    check_keys(reader, node.type, definition);
    node.id = read_id(reader, definition);
    node.option = read_options(reader, node.type, patch_member(definition, "options"));
    node.rate = read_rate(reader, &node, outer);
    const int outer_node = reader->node;
    add_node(reader, node);
    const int own = reader->node;
    const size_t mark = strlen(reader->path);
    for (int i = NODE_MUL; i < NODE_OWN + ugen_input_count(node.type); i++) {
        const int index = present_node(reader)->first_input + i;
        read_input(reader, index, input_of(node.type, i));
        reader->graph->inputs.items[index].owner =
            i >= NODE_OWN || node.rate == RATE_CONSTANT ? own : NONE;
        patch_reader_leave(reader, mark);
    }
    reader->node = outer_node;
    reader->depth--;
    return own;
}

void patch_read_synth(patch_reader *reader, patch_place place)
{
    json_t *definition = patch_place_value(&place);
    if (json_is_array(definition)) {
        add_node(reader, (graph_node){ugen_find("out"), definition});
        read_items(reader, place, read_source);
    } else {
        patch_read_node(reader, definition, RATE_AUDIO);
    }
}
