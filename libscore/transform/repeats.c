#include "repeats.h"

#include "bars.h"
#include "marks.h"
#include "perform/unfolding.h"

#include <score/unfold.h>

bool mark_is_form(const score_mark *mark)
{
    return is_form_mark(mark_meaning(mark).kind);
}

bool score_has_form(const smuck_score *score)
{
    score_form form = form_straight(score);
    const bool found = form_gather_signs(&form, score) || form.measures;
    form_free(&form);
    return found;
}

static form_signs signs_of(const score_form *form)
{
    form_signs signs = SIGNS_REPEATS;
    int unmatched = 0;
    for (const form_measure *each = form->measures; each < form->measures + form->count; each++) {
        if (each->da_capo.present || each->dal_segno.present || each->to_coda.present ||
            each->coda.present) {
            return SIGNS_JUMPS;
        }
        signs = each->opening.ending ? SIGNS_ENDINGS : signs;
        unmatched += each->opening.repeat - each->closing.repeat;
    }
    return unmatched ? SIGNS_ENDINGS : signs;
}

/** Gives every repeat its start. */
static void state_starts(score_form *form)
{
    for (const form_measure *each = form->measures; each < form->measures + form->count; each++) {
        if (each->closing.repeat && each->repeat_to != NOWHERE) {
            form->measures[each->repeat_to].opening.repeat = true;
        }
    }
}

static smuck_status share_repeats(smuck_score *score, const score_form *form)
{
    const smuck_status status = score_pad(score);
    EACH_CHILD (part, score->parts) {
        for (size_t i = 0; i < part->measures.count && i < (size_t)form->count; i++) {
            smuck_measure *measure = part->measures.items[i];
            measure->opening.repeat = form->measures[i].opening.repeat;
            measure->closing.repeat = form->measures[i].closing.repeat;
            measure->closing.times = form->measures[i].closing.times;
        }
    }
    return status;
}

static bool stands_for_notes(const score_mark *mark)
{
    return mark->kind == MARK_MEASURE_REPEAT || mark->kind == MARK_BEAT_REPEAT;
}

/** The signs go too, or they would fill whatever silence a transform put under them. */
static smuck_status write_out_figures(smuck_score *score, smuck_error *error)
{
    const smuck_status status = fill_measure_repeats(score, error);
    score_remove_marks(score, stands_for_notes);
    return status;
}

smuck_status settle_form(const transform_job *job, smuck_score **score, form_signs allowed)
{
    smuck_status status = write_out_figures(*score, job->error);
    if (status || !score_has_form(*score)) {
        return status;
    }
    score_form form = {0};
    status = form_find(&form, *score, NULL, job->error);
    if (!status && form.measures) {
        state_starts(&form);
    }
    if (!status && form.measures && signs_of(&form) <= allowed) {
        status = share_repeats(*score, &form);
    } else if (!status) {
        const bool unfolded =
            score_replace_with(score, score_unfold(*score, job->warnings, job->error));
        status = !unfolded ? job->error->status : form.measures ? score_renumber(*score) : SMUCK_OK;
    }
    form_free(&form);
    return status;
}

smuck_status drop_form(transform_job *job)
{
    smuck_score *written = job->score;
    const score_form form = form_straight(written);
    const bool is_done =
        !write_out_figures(written, job->error) &&
        score_replace_with(&job->score, unfold_along(written, &form, written, written, job->error));
    return is_done ? SMUCK_OK : job->error->status;
}

const transform_kind transform_drop_repeats = {
    {"drop-repeats", SMUCK_TAKES_NOTHING, NULL, "remove repeat signs, endings and jumps"},
    .apply = drop_form,
};

static smuck_status unfold(transform_job *job)
{
    return settle_form(job, &job->score, SIGNS_NONE);
}

const transform_kind transform_unfold = {
    {"unfold", SMUCK_TAKES_NOTHING, NULL, "write out repeats and jumps"},
    .apply = unfold,
};
