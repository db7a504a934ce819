#include "layers.h"

#include "mistakes.h"
#include "tokens.h"

#include <score/beat_math.h>
#include <score/limits.h>
#include <score/nodes.h>

typedef struct {
    smuckish_text text;
    parsed_layer *layer;
    pitch_context context;
    bool has_new_key;
} layer_reading;

static smuck_status add_value(layer_reading *in, span word, layer_value value)
{
    if (in->layer->values.count >= LIMIT_NOTES || in->layer->spellings.count > LIMIT_NOTES) {
        return text_fail(&in->text, word.start, SMUCK_ERROR_LIMIT,
                         "a layer has more than %d values", LIMIT_NOTES);
    }
    const bool added = ARRAY_PUSH(in->layer->values, value);
    return text_check(&in->text, word.start, added ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

static smuck_status read_pitch(layer_reading *in, span word)
{
    if (is_key_token(word)) {
        in->has_new_key = true;
        return key_token_read(&in->text, word, &in->context.key);
    }
    if (!is_pitch_token(word)) {
        return fail_mistake(&in->text, word, WANT_PITCH);
    }
    spelling_list *spellings = &in->layer->spellings;
    const size_t first = spellings->count;
    pitch_token_read(&in->text, word, &in->context, spellings);
    const layer_value value = {
        .chord = {first, spellings->count - first, in->has_new_key, in->context.key}};
    in->has_new_key = false;
    return add_value(in, word, value);
}

static smuck_status read_rhythm(layer_reading *in, span word)
{
    rhythm value;
    if (!rhythm_parse(word, &value)) {
        return fail_mistake(&in->text, word, WANT_RHYTHM);
    }
    rhythm_check(&in->text, word, &value);
    if (!value.tied) {
        return add_value(in, word, (layer_value){.beats = value});
    }
    if (in->layer->values.count == 0) {
        return text_fail(&in->text, word.start, SMUCK_ERROR_INPUT,
                         "a tie needs a rhythm before it; take out the '_'");
    }
    rhythm *last = &ARRAY_LAST(in->layer->values).beats;
    *last =
        (rhythm){smuck_beat_add(last->step, value.step), smuck_beat_add(last->step, value.sound)};
    return rhythm_check(&in->text, word, last);
}

static smuck_status read_dynamic(layer_reading *in, span word)
{
    double level = 0;
    if (!dynamic_parse(word, true, &level)) {
        return fail_mistake(&in->text, word, WANT_DYNAMIC);
    }
    return add_value(in, word, (layer_value){.level = dynamic_clamped(&in->text, word, level)});
}

smuck_status layer_parse(parsed_layer *layer, smuck_layer kind, const char *chars,
                         const smuck_warnings *warnings, smuck_error *error)
{
    static const struct {
        const char *name;
        smuck_status (*read)(layer_reading *in, span word);
    } kinds[] = {
        [SMUCK_LAYER_PITCHES] = {"<pitches>", read_pitch},
        [SMUCK_LAYER_RHYTHMS] = {"<rhythms>", read_rhythm},
        [SMUCK_LAYER_DYNAMICS] = {"<dynamics>", read_dynamic},
    };
    *layer = (parsed_layer){.kind = kind};
    if ((unsigned)kind >= COUNT_OF(kinds)) {
        return smuck_check(error, SMUCK_ERROR_ARGUMENT);
    }
    layer_reading in = {{kinds[kind].name, chars, warnings, error}, layer};
    token_list tokens = {0};
    smuck_status status = tokens_scan(&in.text, NULL, &tokens);
    token_walk walk = {.tokens = &tokens};
    for (const token *next; !status && (next = token_walk_next(&walk));) {
        status = next->kind == TOKEN_BARLINE ? SMUCK_OK : kinds[kind].read(&in, next->chars);
    }
    ARRAY_FREE(tokens);
    return status;
}

void layer_free(parsed_layer *layer)
{
    ARRAY_FREE(layer->values);
    ARRAY_FREE(layer->spellings);
}

note_group note_group_at(const smuck_measure *measure, size_t index)
{
    note_group found = {measure->notes.items + index, 1, measure->notes.items[index]->length};
    const smuck_note *first = found.notes[0];
    const smuck_beat left = smuck_beat_subtract(measure->length, first->onset);
    found.step = beat_is_span(left) ? left : found.step;
    for (; index + found.count < measure->notes.count; found.count++) {
        const smuck_note *next = found.notes[found.count];
        if (!beat_equal(next->onset, first->onset) || !beat_equal(next->length, first->length) ||
            next->rest || (first->length.numerator == 0 && !next->notation.chord)) {
            const smuck_beat gap = smuck_beat_subtract(next->onset, first->onset);
            found.step = beat_is_span(gap) ? gap : first->length;
            break;
        }
    }
    return found;
}

/** Storage for a plain array of the layer's values, and `extra` bytes. Null if `status` failed. */
static void *allocate(smuck_status status, const parsed_layer *layer, size_t item_size,
                      size_t extra, size_t *count, smuck_error *error)
{
    void *items = status ? NULL : malloc(layer->values.count * item_size + extra + 1);
    *count = items ? layer->values.count : 0;
    if (!status && !items) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return items;
}

smuck_pitch_group *smuck_pitches_from_smuckish(const char *text, size_t *count, smuck_error *error)
{
    parsed_layer layer;
    const smuck_status status = layer_parse(&layer, SMUCK_LAYER_PITCHES, text, NULL, error);
    smuck_pitch_group *groups = allocate(status, &layer, sizeof *groups,
                                         layer.spellings.count * sizeof(double), count, error);
    if (groups) {
        double *pitches = (double *)(groups + *count);
        for (size_t i = 0; i < layer.spellings.count; i++) {
            pitches[i] = smuck_spelling_pitch(layer.spellings.items[i]);
        }
        for (size_t i = 0; i < *count; i++) {
            const layer_value *value = &layer.values.items[i];
            groups[i] = (smuck_pitch_group){pitches + value->chord.first, value->chord.count};
        }
    }
    layer_free(&layer);
    return groups;
}

smuck_beat *smuck_rhythms_from_smuckish(const char *text, size_t *count, smuck_error *error)
{
    parsed_layer layer;
    const smuck_status status = layer_parse(&layer, SMUCK_LAYER_RHYTHMS, text, NULL, error);
    smuck_beat *beats = allocate(status, &layer, sizeof *beats, 0, count, error);
    for (size_t i = 0; i < *count; i++) {
        beats[i] = layer.values.items[i].beats.step;
    }
    layer_free(&layer);
    return beats;
}

double *smuck_dynamics_from_smuckish(const char *text, size_t *count,
                                     const smuck_warnings *warnings, smuck_error *error)
{
    parsed_layer layer;
    const smuck_status status = layer_parse(&layer, SMUCK_LAYER_DYNAMICS, text, warnings, error);
    double *levels = allocate(status, &layer, sizeof *levels, 0, count, error);
    for (size_t i = 0; i < *count; i++) {
        levels[i] = layer.values.items[i].level;
    }
    layer_free(&layer);
    return levels;
}
