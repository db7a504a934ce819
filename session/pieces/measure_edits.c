#include "measure_edits.h"

#include <session/instrument_map.h>
#include <smuck/smuckish.h>
#include <support/decimal.h>

#include <ctype.h>
#include <limits.h>
#include <stdio.h>

typedef enum { EDIT_REPLACE, EDIT_INSERT, EDIT_LAYER } edit_kind;

typedef struct {
    edit_kind kind;
    smuck_layer layer;
    char part[128]; /**< "" for every part. */
    char label[24];
    const char *text;
    const smuck_warnings *warnings;
    smuck_part *measures; /**< What the text makes; null for a layer and for no text. */
} measure_edit;

static bool parse_path(const char *path, measure_edit *edit)
{
    static const char *const endings[] = {".pitches", ".rhythms", ".dynamics", "+"};
    size_t size = strlen(path);
    *edit = (measure_edit){EDIT_REPLACE};
    for (size_t i = 0; i < COUNT_OF(endings) && edit->kind == EDIT_REPLACE; i++) {
        const size_t ending = strlen(endings[i]);
        if (size > ending && strcmp(path + size - ending, endings[i]) == 0) {
            edit->kind = i <= SMUCK_LAYER_DYNAMICS ? EDIT_LAYER : EDIT_INSERT;
            edit->layer = edit->kind == EDIT_LAYER ? (smuck_layer)i : SMUCK_LAYER_PITCHES;
            size -= ending;
        }
    }
    const char *dot = memrchr(path, '.', size);
    const char *measure = dot ? dot + 1 : path;
    if (measure[0] != 'm' || !isdigit((unsigned char)measure[1])) {
        return false;
    }
    snprintf(edit->part, sizeof edit->part, "%.*s", dot ? (int)(dot - path) : 0, path);
    snprintf(edit->label, sizeof edit->label, "%.*s", (int)(path + size - measure - 1),
             measure + 1);
    return true;
}

bool is_measure_edit(smuck_playhead *head, const char *path)
{
    measure_edit edit;
    if (!parse_path(path, &edit)) {
        return false;
    }
    char *parameter = smuck_playhead_get_text(head, path, NULL);
    const bool is_parameter = parameter;
    free(parameter);
    return !is_parameter;
}

static bool has_label(const smuck_part *part, size_t index, const char *label)
{
    return strcmp(smuck_measure_label(smuck_part_measure(part, index)), label) == 0;
}

/** Measures go by their labels, as a repeat plays one several times, or else count from 1. */
typedef struct {
    bool by_label;
    long number;
} measure_choice;

static smuck_status choose(const smuck_part *part, const measure_edit *edit, measure_choice *chosen,
                           smuck_error *error)
{
    const size_t count = smuck_part_measure_count(part);
    *chosen = (measure_choice){0};
    for (size_t i = 0; i < count && !chosen->by_label; i++) {
        chosen->by_label = has_label(part, i, edit->label);
    }
    if (!chosen->by_label && !decimal_parse_integer(edit->label, edit->kind == EDIT_INSERT ? 0 : 1,
                                                    (long)count, &chosen->number)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no measure '%s'; the part has %zu",
                          edit->label, count);
    }
    return SMUCK_OK;
}

/** `number` counts from 1. New measures keep the label, so that it can be edited again. */
static smuck_status change(smuck_part *part, size_t number, const measure_edit *edit,
                           smuck_error *error)
{
    smuck_measure *old = number > 0 ? smuck_part_measure(part, number - 1) : NULL;
    if (edit->kind == EDIT_LAYER) {
        return smuck_measure_set_layer(old, edit->layer, edit->text, edit->warnings, error);
    }
    smuck_status status = SMUCK_OK;
    const size_t count = edit->measures ? smuck_part_measure_count(edit->measures) : 0;
    for (size_t i = 0; !status && i < count; i++) {
        status = smuck_part_insert(part, number + i,
                                   smuck_measure_copy(smuck_part_measure(edit->measures, i)));
        if (!status && old) {
            smuck_measure *added = smuck_part_measure(part, number + i);
            const bool stands_in = i == 0 && edit->kind == EDIT_REPLACE;
            if (smuck_measure_meter(added).count == 0) {
                smuck_measure_set_meter(added, smuck_measure_meter(old));
            }
            status = smuck_measure_set_label(added, stands_in ? smuck_measure_label(old) : "");
        }
    }
    if (!status && edit->kind == EDIT_REPLACE) {
        status = smuck_part_erase(part, number - 1, 1);
    }
    return smuck_check(error, status);
}

static smuck_status edit_part(smuck_part *part, const measure_edit *edit, bool for_real,
                              smuck_error *error)
{
    measure_choice chosen;
    smuck_status status = choose(part, edit, &chosen, error);
    if (status || !for_real) {
        return status;
    }
    if (!chosen.by_label) {
        return change(part, (size_t)chosen.number, edit, error);
    }
    for (size_t number = smuck_part_measure_count(part); !status && number > 0; number--) {
        if (has_label(part, number - 1, edit->label)) {
            status = change(part, number, edit, error);
        }
    }
    return status;
}

static smuck_status edit_parts(smuck_score *score, const measure_edit *edit, bool for_real,
                               smuck_error *error)
{
    smuck_status status = part_check(score, edit->part, error);
    for (size_t i = 0; !status && i < smuck_score_part_count(score); i++) {
        if (!edit->part[0] || smuck_score_part_is_called(score, i, edit->part)) {
            status = edit_part(smuck_score_part(score, i), edit, for_real, error);
        }
    }
    return status;
}

static smuck_status read_text(measure_edit *edit, smuck_error *error)
{
    if (edit->kind == EDIT_LAYER) {
        smuck_measure *trial = smuck_measure_new();
        const smuck_status status =
            trial ? smuck_measure_set_layer(trial, edit->layer, edit->text, NULL, error)
                  : smuck_check(error, SMUCK_ERROR_MEMORY);
        smuck_measure_free(trial);
        return status;
    }
    edit->measures = *edit->text ? smuck_part_from_smuckish(edit->text, error) : NULL;
    return *edit->text && !edit->measures ? error->status : SMUCK_OK;
}

smuck_status measure_edit_make(smuck_score *score, const char *path, const char *text,
                               bool for_real, const smuck_warnings *warnings, smuck_error *error)
{
    measure_edit edit;
    parse_path(path, &edit);
    edit.text = text;
    edit.warnings = warnings;
    smuck_status status = read_text(&edit, error);
    status = status ? status : edit_parts(score, &edit, false, error);
    status = status || !for_real ? status : edit_parts(score, &edit, true, error);
    smuck_part_free(edit.measures);
    return status;
}

char *measure_edit_read(const smuck_score *score, const char *path, smuck_error *error)
{
    measure_edit edit;
    parse_path(path, &edit);
    const smuck_part *part = smuck_score_part(score, first_part_called(score, edit.part));
    measure_choice chosen;
    if (!part || edit.kind == EDIT_INSERT) {
        if (!part_check(score, edit.part, error)) {
            smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no '%s' to read", path);
        }
        return NULL;
    }
    if (choose(part, &edit, &chosen, error)) {
        return NULL;
    }
    size_t index = chosen.by_label ? 0 : (size_t)chosen.number - 1;
    while (chosen.by_label && !has_label(part, index, edit.label)) {
        index++;
    }
    const smuck_measure *measure = smuck_part_measure(part, index);
    return edit.kind == EDIT_LAYER ? smuck_measure_get_layer(measure, edit.layer, error)
                                   : smuck_measure_to_smuckish(measure, error);
}
