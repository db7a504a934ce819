/* What each path does to a piece. Checking runs the same code as applying, on a trial. */
#include "change_plan.h"
#include "measure_edits.h"

#include <player/queries.h>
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
    const change *range;   /**< The last that gave `from` or `to`. */
    double from, to, rate; /**< What the set gives; NaN for what it leaves. */
} change_pass;

static smuck_status swap_instrument(const change_pass *on, new_instrument *made, smuck_error *error)
{
    const change *asked = &on->plan->changes[made->change].change;
    piece *subject = on->piece;
    smuck_desk *desk = smuck_playhead_desk(subject->head, made->part);
    const double fade = on->plan->settings.fade;
    const double old_bpm = desk_written_bpm(desk);
    smuck_instrument *instrument = g_steal_pointer(&made->instrument);
    const smuck_status status =
        fade > 0 ? smuck_desk_swap(desk, instrument, fade)
                 : smuck_playhead_set_instrument(subject->head, made->part, instrument);
    piece_set_origin(subject, part_path_of(made->part, "instrument").text, asked->text,
                     asked->is_from_score ? ORIGIN_PART : ORIGIN_USER);
    const double bpm = desk_written_bpm(desk);
    const bool has_new_tempo =
        subject->is_patch && bpm > 0 && bpm != old_bpm && !option_text(subject->options, "bpm");
    return status || !has_new_tempo
               ? smuck_check(error, status)
               : piece_set_parameter(subject, "bpm", decimal_exact(bpm).text, error);
}

static smuck_status swap_instruments(const change_pass *on, size_t index, const char *part_name,
                                     smuck_error *error)
{
    if (!on->piece->head) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "a script keeps its instrument; replace the script to change it");
    }
    smuck_status status = part_check(on->score, part_name, error);
    ARRAY_EACH (each, on->own->instruments) {
        if (status || each->change != index) {
            continue;
        }
        if (*part_name && !smuck_score_part_is_called(on->score, each->part, part_name)) {
            status = smuck_fail(error, SMUCK_ERROR_INPUT, "'%s' is another part now", part_name);
        } else if (each->part < smuck_score_part_count(on->score) && on->trial) {
            path_trial_set_instrument(on->trial, each->part, each->instrument);
        } else if (smuck_playhead_desk(on->piece->head, each->part)) {
            status = swap_instrument(on, each, error);
        }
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
    bool is_made = !on->trial;
    for (size_t i = index + 1; !is_made && i < on->plan->change_count; i++) {
        const char *later = on->plan->changes[i].change.path;
        is_made = path_is_place(later) || is_measure_edit(head, later);
    }
    if (on->trial && is_made && !on->score_is_copy) {
        smuck_score *copy = smuck_score_copy(on->score);
        if (!copy) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
        on->score = copy;
        on->score_is_copy = true;
        path_trial_set_score(on->trial, copy);
    }
    const smuck_status status =
        measure_edit_make(on->score, asked->path, asked->text, is_made,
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
    if (!status) {
        piece_tempo_follow(self, path);
    }
    return status;
}

static bool path_is_range(const char *path)
{
    return strcmp(path, "from") == 0 || strcmp(path, "to") == 0;
}

static void note_range(change_pass *on, const change *made)
{
    smuck_beat place;
    if (strcmp(made->path, "rate") == 0) {
        decimal_parse(made->text, &on->rate);
    } else if (path_is_range(made->path) &&
               !smuck_score_place(on->score, made->text, &place, NULL)) {
        on->range = made;
        *(strcmp(made->path, "from") == 0 ? &on->from : &on->to) = smuck_beat_to_double(place);
    }
}

/** "--" for a change that stands for an option of its own. */
static const char *dashes_of(const change *asked)
{
    return asked->option && strcmp(asked->option, "set") != 0 ? "--" : "";
}

static smuck_status make_change(change_pass *on, size_t index, smuck_error *error)
{
    const planned_change *planned = &on->plan->changes[index];
    const change *asked = &planned->change;
    smuck_playhead *head = on->piece->head;
    static const char *const for_scores[] = {"rate", "rate-curve", "from", "to", "loop", NULL};
    if (on->piece->is_patch && asked->option && g_strv_contains(for_scores, asked->option)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--%s is for a score; this patch keeps its own time, which --bpm sets",
                          asked->option);
    }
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
        piece_set_origin(on->piece, asked->path, planned->program ? asked->text : NULL,
                         ORIGIN_USER);
    }
    if (!status && head) {
        note_range(on, asked);
    }
    return status;
}

/** A range is judged as the whole set leaves it. In reverse it may be given in playing order. */
static smuck_status settle_range(const change_pass *on, smuck_error *error)
{
    smuck_playhead *head = on->piece->head;
    const bool has_both = !isnan(on->from) && !isnan(on->to);
    if (has_both && on->from > on->to &&
        (isnan(on->rate) ? playhead_number(head, "rate") : on->rate) < 0) {
        const bool failed = !on->trial && (smuck_playhead_set(head, "from", on->to, error) ||
                                           smuck_playhead_set(head, "to", on->from, error));
        return failed ? error->status : SMUCK_OK;
    }
    if (!on->trial || !on->range || (on->plan->settings.may_cross_range && !has_both)) {
        return SMUCK_OK;
    }
    const char *dashes = dashes_of(on->range);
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

/** Notes that the piece cannot take a change, which another piece may yet take. */
static void refuse(const change_pass *on, size_t index, const smuck_error *why)
{
    planned_change *refused = &on->plan->changes[index];
    on->own->takes[index] = false;
    refused->refusal = refused->reason ? refused->refusal : why->status;
    refused->reason = refused->reason ? refused->reason : g_strdup(why->message);
}

/** Says which option a failure came from, where its words do not. */
static void name_option(const change *asked, smuck_error *error)
{
    if (!*dashes_of(asked) || g_str_has_prefix(error->message, "--")) {
        return;
    }
    if (path_is_place(asked->path)) {
        smuck_fail(error, error->status, "--%s: %s", asked->option, error->message);
    } else if (g_str_has_prefix(asked->path, CURVE_PREFIX) &&
               error->status == SMUCK_ERROR_ARGUMENT) {
        smuck_fail(error, error->status, "--automate %s: %s", asked->path + strlen(CURVE_PREFIX),
                   error->message);
    }
}

static change_pass begin_pass(const change_plan *plan, size_t index, piece *subject)
{
    return (change_pass){
        plan,        &plan->pieces[index],
        subject,     .score = subject->head ? smuck_playhead_score(subject->head) : NULL,
        .from = NAN, NAN,
        NAN};
}

static bool try_piece(change_pass on)
{
    on.trial = path_trial_new(on.piece->head, on.piece->head ? NULL : on.piece->desk);
    if (!on.trial) {
        return false;
    }
    smuck_error why;
    for (size_t i = 0; i < on.plan->change_count; i++) {
        on.own->takes[i] = true;
        if (make_change(&on, i, &why)) {
            name_option(&on.plan->changes[i].change, &why);
            refuse(&on, i, &why);
        }
    }
    const bool has_bad_range = settle_range(&on, &why);
    for (size_t i = 0; has_bad_range && i < on.plan->change_count; i++) {
        if (path_is_range(on.plan->changes[i].change.path)) {
            refuse(&on, i, &why);
        }
    }
    path_trial_free(on.trial);
    session_free_score(on.plan->session, on.score_is_copy ? on.score : NULL);
    return true;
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
        if (pieces->items[i] && !try_piece(begin_pass(self, i, pieces->items[i]))) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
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
    /* One change to one piece is all or nothing as it is, and a trial costs more than it does. */
    const change *first = self->change_count > 0 ? &self->changes[0].change : NULL;
    const bool is_lone =
        !first || (self->change_count * self->piece_count == 1 && !first->option &&
                   !path_is_range(first->path) && self->pieces[0].instruments.count == 0);
    smuck_status status = is_lone ? SMUCK_OK : change_plan_check(self, pieces, error);
    for (size_t i = 0; !status && i < self->piece_count; i++) {
        if (!pieces->items[i]) {
            continue;
        }
        change_pass on = begin_pass(self, i, pieces->items[i]);
        for (size_t k = 0; !status && k < self->change_count; k++) {
            status = is_lone || on.own->takes[k] ? make_change(&on, k, error) : SMUCK_OK;
        }
        status = status ? status : settle_range(&on, error);
    }
    return status;
}
