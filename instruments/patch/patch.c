/*
 * A patch as an instrument. The editor is the conductor's and the renderer the audio thread's. The
 * setting `kernels` picks a set of inner loops by name.
 */
#include "edit.h"
#include "play/renderer.h"
#include "read/syntax.h"

#include <orchestra/family.h>
#include <support/decimal.h>

#include <glib.h>

#include <math.h>

/** For all voices together. A score may have many parts, and may not be the user's own. */
enum { MAX_MEGABYTES = 512, MAX_SCORE_MEGABYTES = 32 };

typedef struct {
    patch_renderer renderer; /**< First, so that its functions can take the state for it. */
    patch_editor editor;
} patch;

/** A new program, or else a new tempo. */
typedef struct {
    smuck_change change;
    patch_program *program; /**< Once it is in place, the old one. */
    double bpm;
    double beat;
} patch_change;

/** The input that is a number at `path`, or NONE. */
static int find_number(const patch_editor *editor, const char *path)
{
    const patch_graph *graph = &editor->graph;
    const int index = patch_graph_find(graph, editor->document.root, path, NULL);
    return index != NONE && graph->inputs.items[index].node == NONE ? index : NONE;
}

static int find(void *state, const char *name, double *value)
{
    const patch_editor *editor = &((patch *)state)->editor;
    const graph_input *inputs = editor->graph.inputs.items;
    const int index = find_number(editor, name);
    if (index == NONE || inputs[index].fixed) {
        return NONE;
    }
    *value = inputs[index].value;
    return index;
}

typedef struct {
    patch *instrument;
    smuck_range_visitor *visit;
    void *context;
} listing;

/** Lists the parameters in and below `value`, which is at `path`, each from its nearest id. */
static void list_within(const listing *self, json_t *value, const char *path)
{
    const char *id = json_string_value(json_object_get(value, "id"));
    path = id && json_object_get(value, "ugen") ? id : path;
    const patch_graph *graph = &self->instrument->editor.graph;
    for (size_t i = 0; i < graph->synth_input_count; i++) {
        const patch_place *place = &graph->inputs.items[i].place;
        if (place->holder != value) {
            continue;
        }
        g_autofree char *name = json_is_array(value) ? g_strdup_printf("%s.%zu", path, place->index)
                                                     : g_strconcat(path, ".", place->key, NULL);
        if (find(self->instrument, name, &(double){0}) == (int)i) {
            self->visit(self->context, name, -INFINITY, INFINITY);
        }
    }
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(value, key, member)
    {
        g_autofree char *name = g_strconcat(path, ".", key, NULL);
        list_within(self, member, strcmp(key, "inputs") == 0 ? path : name);
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        g_autofree char *name = g_strdup_printf("%s.%zu", path, i);
        list_within(self, json_array_get(value, i), name);
    }
}

static void list(void *state, smuck_range_visitor *visit, void *context)
{
    patch *self = state;
    if (find(self, "bpm", &(double){0}) != NONE) {
        visit(context, "bpm", MIN_BPM, MAX_BPM);
    }
    list_within(&(listing){self, visit, context},
                json_object_get(self->editor.document.root, "synthDef"), "synthDef");
}

static void explain(void *state, const char *name, smuck_error *error)
{
    const patch_editor *editor = &((patch *)state)->editor;
    const patch_graph *graph = &editor->graph;
    const int index = patch_graph_find(graph, editor->document.root, name, error);
    smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s has no parameter '%s': %s", editor->document.name,
               name,
               index == NONE                      ? error->message
               : graph->inputs.items[index].fixed ? "it can be set, but not moved"
                                                  : "that is a generator, and not a number");
}

static void remember(void *state, int parameter, double value)
{
    graph_input *input = &((patch *)state)->editor.graph.inputs.items[parameter];
    input->value = parameter == BPM_INPUT ? clamped(value, MIN_BPM, MAX_BPM) : value;
    if (input->place.holder) {
        patch_place_store(&input->place, json_real(input->value));
    }
}

static void apply_change(smuck_change *change, void *state)
{
    patch_change *self = (patch_change *)change;
    if (self->program) {
        self->program = renderer_swap(state, self->program);
    } else {
        patch_schedule_set_tempo(state, self->bpm, self->beat);
    }
}

static void free_change(smuck_change *change)
{
    patch_program_free(((patch_change *)change)->program);
    g_free(change);
}

static smuck_change *new_change(patch_program *program, double bpm, double beat)
{
    const patch_change made = {{apply_change, free_change}, program, bpm, beat};
    return g_memdup2(&made, sizeof made);
}

static double own_bpm(void *state)
{
    return json_number_value(json_object_get(((patch *)state)->editor.document.root, "bpm"));
}

/** The document is left as it is: a `bpm` there would turn its times from seconds into beats. */
static smuck_change *prepare_tempo(void *state, double bpm, double beat)
{
    const double own = own_bpm(state) > 0 ? own_bpm(state) : UNWRITTEN_BPM;
    bpm = bpm > 0 ? clamped(bpm, MIN_BPM, MAX_BPM) : own;
    ((patch *)state)->editor.graph.inputs.items[BPM_INPUT].value = bpm;
    return new_change(NULL, bpm, beat);
}

static bool names_whole_patch(const char *name)
{
    return !*name || strcmp(name, "patch") == 0;
}

/** The key paths that are to be set, with their values. Null on failure. */
static json_t *read_values(const char *name, const char *text, smuck_error *error)
{
    json_t *value = patch_syntax_read(text, *name ? name : "patch", NULL, error);
    if (!value || names_whole_patch(name)) {
        return value;
    }
    json_t *values = json_pack("{so}", name, value);
    if (!values) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a key path is UTF-8");
    }
    return values;
}

static smuck_change *prepare(void *state, const char *name, const char *text, smuck_error *error)
{
    json_t *values = read_values(name, text, error);
    patch_program *program =
        values ? patch_editor_change(&((patch *)state)->editor, values, error) : NULL;
    json_decref(values);
    if (!program) {
        error->status = error->status == SMUCK_ERROR_INPUT ? SMUCK_ERROR_ARGUMENT : error->status;
        return NULL;
    }
    return new_change(program, 0, 0);
}

static char *describe(void *state, const char *name)
{
    const patch_editor *editor = &((patch *)state)->editor;
    if (names_whole_patch(name)) {
        return patch_syntax_write(editor->document.root);
    }
    const int number = find_number(editor, name);
    if (number != NONE) {
        return strdup(decimal_exact(editor->graph.inputs.items[number].value).text);
    }
    patch_place place;
    const bool is_there =
        !key_path_locate(editor->document.root, name, &place, NULL) && patch_place_value(&place);
    return is_there ? patch_syntax_write(patch_place_value(&place)) : NULL;
}

static void free_patch(void *state)
{
    patch *self = state;
    renderer_close(&self->renderer);
    patch_graph_free(&self->editor.graph);
    patch_document_close(&self->editor.document);
    g_free(self);
}

/** It has no renderer, and its programs are never played. */
static void *copy(void *state)
{
    const patch_editor *original = &((patch *)state)->editor;
    patch *made = g_new0(patch, 1);
    patch_editor *editor = &made->editor;
    *editor =
        (patch_editor){patch_document_copy(&original->document), .options = original->options};
    editor->options.is_live = false;
    if (!editor->document.root ||
        patch_graph_read(&editor->graph, &editor->document, &(smuck_error){0})) {
        free_patch(made);
        return NULL;
    }
    return made;
}

static smuck_status equip(patch *self, const instrument_request *request, smuck_error *error)
{
    const char *wanted = request_setting(request, "kernels");
    const kernel_set *kernels = kernels_choose(wanted);
    if (!kernels) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                          "this processor has no kernels called '%s'", wanted);
    }
    patch_editor *editor = &self->editor;
    editor->options = (program_options){
        .sample_rate = request->sample_rate,
        .desk_voices = request->voices,
        .most_megabytes = request->from_score ? MAX_SCORE_MEGABYTES : MAX_MEGABYTES,
        .is_live = smuck_engine_is_live(request->engine),
    };
    if (patch_document_open(&editor->document, request->spec, request_setting(request, "encoding"),
                            !request->from_score, request->warnings, error) ||
        patch_graph_read(&editor->graph, &editor->document, error)) {
        return error->status;
    }
    patch_program *program =
        patch_program_new(&editor->graph, NULL, &editor->options, editor->document.name, error);
    if (!program) {
        return error->status;
    }
    if (!renderer_open(&self->renderer, program, kernels, request->sample_rate)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    if (!program->polyphonic && request->part && smuck_part_polyphony(request->part) > 0) {
        smuck_warn(request->warnings,
                   "%s has no 'note', so it sounds by itself and not the part's notes",
                   editor->document.name);
    }
    return SMUCK_OK;
}

static smuck_instrument *make(const instrument_request *request, smuck_error *error)
{
    static const smuck_instrument_type type = {
        sizeof type,
        .note_on = renderer_note_on,
        .note_off = renderer_note_off,
        .control = renderer_control,
        .set = renderer_set,
        .render = renderer_run,
        .finish = renderer_finish,
        .find = find,
        .remember = remember,
        .prepare = prepare,
        .describe = describe,
        .free = free_patch,
        .transport = renderer_transport,
        .explain = explain,
        .prepare_tempo = prepare_tempo,
        .own_bpm = own_bpm,
        .copy = copy,
        .list = list,
    };
    patch *self = g_new0(patch, 1);
    if (equip(self, request, error)) {
        free_patch(self);
        return NULL;
    }
    return smuck_instrument_new(&type, self, self->editor.document.name, request->voices);
}

const instrument_family patch_family = {"patch.json", patch_spec_is_meant, make, .harmless = true};
