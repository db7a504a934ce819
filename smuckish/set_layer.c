/* Laying one layer over notes that are there. New notes are made aside, and swapped in last. */
#include "draft.h"
#include "layers.h"

#include <score/beat_math.h>
#include <score/limits.h>

typedef struct {
    const parsed_layer *layer;
    size_t taken; /**< How many groups have had a value. */
    size_t made;  /**< How many notes. */
    note_group last;
    smuck_beat position;
} layering;

/** A copy of one of the notes of `old`, with `value`. */
static smuck_note *relayered(const parsed_layer *layer, const layer_value *value, note_group old,
                             size_t index)
{
    const bool is_extra = index >= old.count;
    const smuck_note *model = old.notes[is_extra ? 0 : index];
    smuck_note *note =
        is_extra ? draft_note(NULL, model->length, model->velocity) : smuck_note_copy(model);
    if (!note) {
        return NULL;
    }
    note->notation.chord = index > 0;
    if (layer->kind == SMUCK_LAYER_PITCHES) {
        note->rest =
            value->chord.count == 0 ||
            smuck_note_set_spelling(note, layer->spellings.items[value->chord.first + index]);
    } else if (layer->kind == SMUCK_LAYER_RHYTHMS) {
        note->length = value->beats.sound;
    } else {
        note->velocity = value->level;
    }
    return note;
}

/** Adds the last group to `fresh` with the next value. Only its first copy keeps its ids. */
static smuck_status add_group(layering *work, smuck_measure *fresh, bool is_repeat)
{
    const parsed_layer *layer = work->layer;
    const bool is_new = work->taken < layer->values.count;
    const layer_value *value = &layer->values.items[is_new ? work->taken : layer->values.count - 1];
    size_t count = work->last.count;
    smuck_status status = SMUCK_OK;
    if (layer->kind == SMUCK_LAYER_PITCHES) {
        count = value->chord.count ? value->chord.count : 1;
        status = is_new && value->chord.sets_key
                     ? measure_add_key(fresh, work->position, value->chord.key)
                     : SMUCK_OK;
    }
    work->taken++;
    work->made += count;
    status = work->made > LIMIT_NOTES ? SMUCK_ERROR_LIMIT : status;
    for (size_t i = 0; !status && i < count; i++) {
        smuck_note *note = relayered(layer, value, work->last, i);
        if (note) {
            note->onset = work->position;
            note->id = is_repeat ? 0 : note->id;
        }
        status = smuck_measure_add(fresh, note);
    }
    work->position = smuck_beat_add(
        work->position, layer->kind == SMUCK_LAYER_RHYTHMS ? value->beats.step : work->last.step);
    return status || smuck_beat_is_valid(work->position) ? status : SMUCK_ERROR_OVERFLOW;
}

static smuck_status lay_over(layering *work, const smuck_measure *old, bool is_last,
                             smuck_measure *fresh)
{
    smuck_status status = SMUCK_OK;
    work->position = BEAT_ZERO;
    for (size_t i = 0; !status && i < old->notes.count; i += work->last.count) {
        work->last = note_group_at(old, i);
        status = add_group(work, fresh, false);
    }
    while (!status && is_last && work->taken < work->layer->values.count) {
        status = add_group(work, fresh, true);
    }
    if (!status && !beat_equal(work->position, fresh->content_end)) {
        status = smuck_measure_set_length(fresh, work->position);
    }
    return status;
}

static void swap_notes(smuck_measure *measure, smuck_measure *fresh)
{
    SWAP(measure->notes, fresh->notes);
    measure->content_end = fresh->content_end;
    EACH_CHILD (note, measure->notes) {
        note->measure = measure;
        if (!note->id) {
            note_assign_id(note);
        }
    }
    if (fresh->length_is_set) {
        smuck_measure_set_length(measure, fresh->length);
    } else {
        smuck_measure_fit_length(measure);
    }
}

/** Gives `fresh` the marks of `old`, but for the keys if it has keys of its own. */
static smuck_status merge_marks(smuck_measure *fresh, const smuck_measure *old)
{
    const bool has_keys = fresh->marks.count > 0;
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < old->marks.count; i++) {
        if (!has_keys || old->marks.items[i].kind != MARK_KEY) {
            status = measure_add_mark(fresh, &old->marks.items[i]);
        }
    }
    return status;
}

static smuck_status set_layer(smuck_measure *const *measures, size_t count,
                              const parsed_layer *layer)
{
    const smuck_beat quarter = smuck_beats(1, 1);
    smuck_note *usual = draft_note(&(smuck_spelling){SMUCK_C, 0, 4}, quarter, 1);
    smuck_part *aside = smuck_part_new();
    layering work = {layer, .last = {&usual, 1, quarter}};
    smuck_status status = usual && aside ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    for (size_t i = 0; !status && i < count; i++) {
        smuck_measure *fresh = smuck_measure_new();
        status = smuck_part_add(aside, fresh);
        status = status ? status : lay_over(&work, measures[i], i + 1 == count, fresh);
        status = status ? status : merge_marks(fresh, measures[i]);
    }
    for (size_t i = 0; !status && i < count; i++) {
        smuck_measure *fresh = aside->measures.items[i];
        SWAP(measures[i]->marks, fresh->marks);
        if (fresh->notes.count > 0) {
            swap_notes(measures[i], fresh);
        }
    }
    smuck_part_free(aside);
    smuck_note_free(usual);
    return status;
}

static smuck_status set_layer_text(smuck_measure *const *measures, size_t count, smuck_layer kind,
                                   const char *text, const smuck_warnings *warnings,
                                   smuck_error *error)
{
    parsed_layer layer;
    smuck_status status = layer_parse(&layer, kind, text, warnings, error);
    if (!status && layer.values.count > 0) {
        status = smuck_check(error, set_layer(measures, count, &layer));
    }
    layer_free(&layer);
    return status;
}

smuck_status smuck_measure_set_layer(smuck_measure *measure, smuck_layer layer, const char *text,
                                     const smuck_warnings *warnings, smuck_error *error)
{
    return set_layer_text(&measure, 1, layer, text, warnings, error);
}

smuck_status smuck_part_set_layer(smuck_part *part, smuck_layer layer, const char *text,
                                  const smuck_warnings *warnings, smuck_error *error)
{
    const bool was_empty = part->measures.count == 0;
    if (was_empty && smuck_part_add(part, smuck_measure_new())) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    const smuck_status status =
        set_layer_text(part->measures.items, part->measures.count, layer, text, warnings, error);
    if (status && was_empty) {
        smuck_part_erase(part, 0, 1);
    }
    return status;
}

smuck_score *smuck_score_from_layers(const char *pitches, const char *rhythms, const char *dynamics,
                                     const smuck_warnings *warnings, smuck_error *error)
{
    smuck_score *score = smuck_score_new();
    smuck_status status =
        smuck_check(error, score ? smuck_score_add(score, smuck_part_new()) : SMUCK_ERROR_MEMORY);
    /* Pitches go last, so that their keys stand where the notes come to lie. */
    const char *const texts[] = {pitches, rhythms, dynamics};
    for (int kind = SMUCK_LAYER_DYNAMICS; !status && kind >= SMUCK_LAYER_PITCHES; kind--) {
        status = smuck_part_set_layer(smuck_score_part(score, 0), (smuck_layer)kind,
                                      texts[kind] ? texts[kind] : "", warnings, error);
    }
    if (status) {
        smuck_score_free(score);
        return NULL;
    }
    return score;
}
