/* What each path does to a piece. Checking runs the same code as applying, on a trial. */
#include "change_plan.h"
#include "measure_edits.h"
#include "patch_tempo.h"

#include <player/trial.h>
#include <session/instrument_map.h>
#include <support/decimal.h>

#include <math.h>

/** One piece while its changes are made: on trial, or if `trial` is null for real. */
typedef struct {
    const change_plan *plan;
    piece_plan *own;
    piece *piece;
    path_trial *trial;
    smuck_score *score; /**< The piece's, or on trial a copy once a measure has been edited. */
    bool score_is_copy;
    double from, to, rate; /**< What the set gives; NaN for what it leaves. */
} change_pass;

static smuck_status swap_instruments(const change_pass *on, size_t index, const char *part_name,
                                     smuck_error *error)
{
    const change *asked = &on->plan->changes[index].change;
    smuck_playhead *head = on->piece->head;
    if (!head) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "a script keeps its instrument; replace the script to change it");
    }
    smuck_status status = part_check(on->score, part_name, error);
    ARRAY_EACH (each, on->own->instruments) {
        smuck_desk *desk = each->change == index ? smuck_playhead_desk(head, each->part) : NULL;
        if (status || !desk) {
            continue;
        }
        if (on->trial) {
            path_trial_set_instrument(on->trial, each->part, each->instrument);
            continue;
        }
        smuck_instrument *made = g_steal_pointer(&each->instrument);
        const double fade = on->plan->settings.fade;
        status =
            smuck_check(error, fade > 0 ? smuck_desk_swap(desk, made, fade)
                                        : smuck_playhead_set_instrument(head, each->part, made));
        piece_set_source(on->piece, part_path_of(each->part, "instrument").text, asked->text,
                         asked->is_from_score);
    }
    return status;
}

static void log_failure(void *context, const char *message)
{
    smuck_session *session = context;
    session->has_failed = true;
    session_log(session, "%s", message);
}

static smuck_status set_curve(const change_pass *on, const planned_change *curve,
                              smuck_error *error)
{
    const change *asked = &curve->change;
    const char *path =
        g_str_has_prefix(asked->path, CURVE_PREFIX) ? asked->path + strlen(CURVE_PREFIX) : NULL;
    if (on->trial) {
        return path_trial_automate(on->trial, path, curve->program, error);
    }
    const smuck_warnings as_errors = {log_failure, on->piece->session};
    const smuck_warnings *failures = asked->option ? &as_errors : NULL;
    smuck_playhead *head = on->piece->head;
    return path ? smuck_playhead_automate(head, path, curve->program, failures, error)
                : smuck_playhead_shape(head, curve->program, failures, error);
}

/** A trial edits a copy of the score, and only if a later change can depend on the result. */
static smuck_status edit_measure(change_pass *on, size_t index, smuck_error *error)
{
    const change *asked = &on->plan->changes[index].change;
    smuck_playhead *head = on->piece->head;
    bool matters = !on->trial;
    for (size_t i = index + 1; !matters && i < on->plan->change_count; i++) {
        const char *later = on->plan->changes[i].change.path;
        matters = path_is_place(later) || is_measure_edit(head, later);
    }
    if (on->trial && matters && !on->score_is_copy) {
        smuck_score *copy = smuck_score_copy(on->score);
        if (!copy) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
        on->score = copy;
        on->score_is_copy = true;
        path_trial_set_score(on->trial, copy);
    }
    const smuck_status status =
        measure_edit_make(on->score, asked->path, asked->text, matters,
                          on->trial ? NULL : &on->piece->session->warnings, error);
    if (!on->trial) {
        smuck_playhead_refresh(head);
    }
    return status;
}

smuck_status piece_set_parameter(piece *self, const char *path, const char *text,
                                 smuck_error *error)
{
    if (!self->head) {
        self->kind->touch_desk(self);
        return smuck_desk_set_text(self->desk, path, text, error);
    }
    const smuck_status status = smuck_playhead_set_text(self->head, path, text, error);
    if (!status && self->is_patch) {
        patch_tempo_follow(self, path);
    }
    return status;
}

static void note_range(change_pass *on, const change *made)
{
    const bool is_from = strcmp(made->path, "from") == 0;
    smuck_beat place;
    if (strcmp(made->path, "rate") == 0) {
        decimal_parse(made->text, &on->rate);
    } else if ((is_from || strcmp(made->path, "to") == 0) &&
               !smuck_score_place(on->score, made->text, &place, NULL)) {
        *(is_from ? &on->from : &on->to) = smuck_beat_to_double(place);
    }
}

static smuck_status make_change(change_pass *on, size_t index, smuck_error *error)
{
    const planned_change *planned = &on->plan->changes[index];
    const change *asked = &planned->change;
    smuck_playhead *head = on->piece->head;
    part_value named;
    if (path_is_instrument(asked->path, &named) && (head || !named.part[0])) {
        return swap_instruments(on, index, named.part, error);
    }
    if (head && is_measure_edit(head, asked->path)) {
        return edit_measure(on, index, error);
    }
    const char *text = planned->code ? planned->code : asked->text;
    const smuck_status status = head && path_is_curve(asked->path) ? set_curve(on, planned, error)
                                : on->trial
                                    ? path_trial_set(on->trial, asked->path, text, error)
                                    : piece_set_parameter(on->piece, asked->path, text, error);
    if (!status && !on->trial && path_is_curve(asked->path)) {
        piece_set_source(on->piece, asked->path, planned->program ? asked->text : NULL, false);
    }
    if (!status && head) {
        note_range(on, asked);
    }
    return status;
}

/** A range is judged as the whole set leaves it. In reverse it may be given in playing order. */
static smuck_status settle_range(const change_pass *on, const char *dashes, smuck_error *error)
{
    smuck_playhead *head = on->piece->head;
    const bool has_both = !isnan(on->from) && !isnan(on->to);
    if (has_both && on->from > on->to &&
        (isnan(on->rate) ? playhead_number(head, "rate") : on->rate) < 0) {
        const bool failed = !on->trial && (smuck_playhead_set(head, "from", on->to, error) ||
                                           smuck_playhead_set(head, "to", on->from, error));
        return failed ? error->status : SMUCK_OK;
    }
    if (!on->trial || on->plan->settings.is_any_range || (isnan(on->from) && isnan(on->to))) {
        return SMUCK_OK;
    }
    const double length = smuck_beat_to_double(smuck_score_length(on->score));
    const double present_to = playhead_number(head, "to");
    const double from = isnan(on->from) ? playhead_number(head, "from") : on->from;
    const double to = !isnan(on->to)                                 ? on->to
                      : present_to < playhead_number(head, "length") ? present_to
                                                                     : INFINITY;
    if (from > to || (from == to && has_both)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%sfrom must come before %sto", dashes,
                          dashes);
    }
    return on->from > length ? smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                                          "%sfrom is past the score's end, at beat %s", dashes,
                                          decimal_rounded(length, 3).text)
                             : SMUCK_OK;
}

/** Says which option a failure came from, where its words do not. */
static void name_option(const change *asked, smuck_error *error)
{
    if (asked->option && path_is_place(asked->path)) {
        smuck_fail(error, error->status, "--%s: %s", asked->option, error->message);
    } else if (asked->option && g_str_has_prefix(asked->path, CURVE_PREFIX) &&
               error->status == SMUCK_ERROR_ARGUMENT) {
        smuck_fail(error, error->status, "--automate %s: %s", asked->path + strlen(CURVE_PREFIX),
                   error->message);
    }
}

/** On trial, a change that the piece cannot take is only noted, as another piece may take it. */
static smuck_status run_pass(change_pass *on, smuck_error *error)
{
    const change_plan *plan = on->plan;
    on->from = on->to = on->rate = NAN;
    on->score = on->piece->head ? smuck_playhead_score(on->piece->head) : NULL;
    for (size_t i = 0; i < plan->change_count; i++) {
        planned_change *each = &plan->changes[i];
        const smuck_status status =
            on->trial || on->own->takes[i] ? make_change(on, i, error) : SMUCK_OK;
        if (status && !on->trial) {
            return status;
        }
        on->own->takes[i] = !status;
        if (status && !each->reason) {
            name_option(&each->change, error);
            each->refusal = status;
            each->reason = g_strdup(error->message);
        }
    }
    const bool is_from_options = plan->change_count > 0 && plan->changes[0].change.option;
    return settle_range(on, is_from_options ? "--" : "", error);
}

static smuck_status try_piece(change_plan *self, size_t index, piece *subject, smuck_error *error)
{
    change_pass on = {self, &self->pieces[index], subject,
                      path_trial_new(subject->head, subject->head ? NULL : subject->desk)};
    const smuck_status status =
        on.trial ? run_pass(&on, error) : smuck_check(error, SMUCK_ERROR_MEMORY);
    path_trial_free(on.trial);
    session_free_score(self->session, on.score_is_copy ? on.score : NULL);
    return status;
}

static bool is_taken(const change_plan *self, const piece_array *pieces, size_t index)
{
    for (size_t i = 0; i < self->piece_count; i++) {
        if (pieces->items[i] && self->pieces[i].takes[index]) {
            return true;
        }
    }
    return false;
}

smuck_status change_plan_check(change_plan *self, const piece_array *pieces, smuck_error *error)
{
    for (size_t i = 0; i < self->change_count; i++) {
        g_clear_pointer(&self->changes[i].reason, g_free);
    }
    for (size_t i = 0; i < self->piece_count; i++) {
        if (pieces->items[i] && try_piece(self, i, pieces->items[i], error)) {
            return error->status;
        }
    }
    for (size_t i = 0; i < self->change_count; i++) {
        const planned_change *each = &self->changes[i];
        if (each->reason && !is_taken(self, pieces, i)) {
            return smuck_fail(error, each->refusal, "%s", each->reason);
        }
    }
    return SMUCK_OK;
}

smuck_status change_plan_apply(change_plan *self, const piece_array *pieces, smuck_error *error)
{
    smuck_status status = change_plan_check(self, pieces, error);
    for (size_t i = 0; !status && i < self->piece_count; i++) {
        if (pieces->items[i]) {
            status = run_pass(&(change_pass){self, &self->pieces[i], pieces->items[i]}, error);
        }
    }
    return status;
}
