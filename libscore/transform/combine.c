/* Two scores as one: in turn, or at once. */
#include "bars.h"
#include "controls.h"
#include "marks.h"
#include "perform/form.h"
#include "repeats.h"
#include "tempi.h"

#include <score/meta_event.h>
#include <support/names.h>

/** Its markers and other texts go to the first track. Its own layout of tracks is dropped. */
static smuck_status take_loose_events(smuck_score *score, const smuck_score *second,
                                      smuck_beat offset)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < second->loose_events.count; i++) {
        loose_event loose = {0, -1, second->loose_events.items[i].event};
        loose.event.onset = smuck_beat_add(loose.event.onset, offset);
        if (loose.event.kind == SMUCK_EVENT_META && loose.event.number != META_NAME &&
            !midi_event_is_bookkeeping(&loose.event)) {
            status = score_add_loose_event(score, &loose);
        }
    }
    return status;
}

/** An empty part like `model`, at the end of `score`. Null on failure. */
static smuck_part *add_part_like(smuck_score *score, const smuck_part *model)
{
    if (smuck_score_add(score, part_copy_empty(model))) {
        return NULL;
    }
    ARRAY_LAST(score->parts)->track = -1;
    return ARRAY_LAST(score->parts);
}

/* Concatenation */

static bool opens_with(const smuck_measure *measure, const score_mark *like)
{
    ARRAY_EACH (written, measure->marks) {
        const score_mark mark =
            mark_meanings(written, KIND_BIT(like->kind), part_traits(measure->part)).items[0];
        if (mark.onset.numerator == 0 && mark.kind == like->kind && mark_persists(&mark) &&
            (marks_set_the_same(&mark, like) || mark.staff < 0 || like->staff < 0)) {
            return true;
        }
    }
    return false;
}

/** Undoes, where `continuation` starts, the key, the dynamic and all else that `part` has set. */
static smuck_status restate(const smuck_part *part, const smuck_part *continuation)
{
    smuck_measure *first = continuation->measures.items[0];
    control_state now = controls_at_start(part);
    EACH_CHILD (measure, part->measures) {
        controls_follow(&now, measure);
    }
    const control_state wanted = controls_at_start(continuation);
    direction_list marks = {0};
    smuck_status status = controls_restate(first, &now, &wanted);
    status = status ? status : directions_gather(&marks, part, ~0U);
    const direction *latest[MAX_SETTINGS];
    const size_t count = settings_at(&marks, smuck_part_length(part), latest);
    for (size_t i = 0; !status && i < count; i++) {
        const score_mark *mark = &latest[i]->mark;
        const score_mark usual = mark_before_any(mark, continuation->settings[SMUCK_PART_PROGRAM]);
        const score_mark shown = latest[i]->in_words ? meaning_printed(usual) : usual;
        if (mark->kind != MARK_CLEF && mark->kind != MARK_TUNING && !marks_agree(&usual, mark) &&
            !opens_with(first, &usual)) {
            status = measure_add_mark(first, &shown);
        }
    }
    ARRAY_FREE(marks);
    return status;
}

static bool may_continue(const smuck_part *part, const smuck_part *continuation)
{
    return part->settings[SMUCK_PART_PERCUSSION] == continuation->settings[SMUCK_PART_PERCUSSION];
}

/** Pairs parts by name, and then those left over by their order. Null stands for a new part. */
static void match_parts(const smuck_score *score, const smuck_score *second, smuck_part **targets,
                        bool *taken)
{
    for (int by_name = 1; by_name >= 0; by_name--) {
        for (size_t g = 0; g < second->parts.count; g++) {
            const smuck_part *continuation = second->parts.items[g];
            for (size_t i = 0; !targets[g] && i < score->parts.count; i++) {
                smuck_part *part = score->parts.items[i];
                const bool has_same_name =
                    part->name && continuation->name && names_match(part->name, continuation->name);
                if (!taken[i] && may_continue(part, continuation) && (has_same_name || !by_name)) {
                    targets[g] = part;
                    taken[i] = true;
                }
            }
        }
    }
}

static smuck_status append_parts(smuck_score *score, smuck_score *second)
{
    smuck_part **targets = calloc(second->parts.count + 1, sizeof *targets);
    bool *taken = calloc(score->parts.count + 1, sizeof *taken);
    smuck_status status = targets && taken ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    if (!status) {
        match_parts(score, second, targets, taken);
    }
    const smuck_part *guide = score_guide(score);
    for (size_t i = 0; !status && i < second->parts.count; i++) {
        if (!targets[i]) {
            targets[i] = add_part_like(score, second->parts.items[i]);
            status = !targets[i] ? SMUCK_ERROR_MEMORY
                     : guide     ? part_pad(targets[i], guide)
                                 : SMUCK_OK;
        }
    }
    for (size_t i = 0; !status && i < second->parts.count; i++) {
        smuck_part *continuation = second->parts.items[i];
        status = continuation->measures.count ? restate(targets[i], continuation) : SMUCK_OK;
        status = status ? status
                        : part_move_measures(targets[i], targets[i]->measures.count, continuation);
    }
    free(targets);
    free(taken);
    return status;
}

static smuck_status append_tempi(smuck_score *score, const smuck_score *second, smuck_beat offset,
                                 bool has_words)
{
    score->tempi.count = ARRAY_SEARCH(step, score->tempi, beat_less(step->onset, offset));
    const double opening = smuck_score_bpm_at(second, 0);
    smuck_status status = SMUCK_OK;
    if (has_words || smuck_score_bpm_at(score, smuck_beat_to_double(offset)) != opening) {
        status = smuck_score_set_tempo(score, offset, opening);
    }
    for (size_t i = 0; !status && i < second->tempi.count; i++) {
        const smuck_tempo tempo = smuck_score_tempo(second, i);
        status = smuck_score_set_tempo(score, smuck_beat_add(offset, tempo.onset), tempo.bpm);
    }
    return status;
}

static bool has_tempo_words(const smuck_score *score)
{
    SCORE_EACH_MEASURE (measure, score) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark_is_pace(mark)) {
                return true;
            }
        }
    }
    return false;
}

/** Jumps would lose their way in a longer piece. Repeats need the parts to share their barlines. */
static smuck_status prepare_to_join(const transform_job *job, smuck_score **score, bool aligned)
{
    smuck_status status = settle_form(job, score, SIGNS_ENDINGS);
    score_remove_marks(*score, mark_is_form);
    status = status ? status : number_tempo_words(*score);
    return status ? status : aligned ? score_align(*score) : score_pad(*score);
}

static smuck_status join(transform_job *job)
{
    const bool has_form = score_has_form(job->score) || score_has_form(job->second);
    smuck_status status = prepare_to_join(job, &job->score, has_form);
    status = status ? status : prepare_to_join(job, &job->second, has_form);
    smuck_score *score = job->score;
    const smuck_beat offset = smuck_score_length(score);
    status = status ? status : append_tempi(score, job->second, offset, has_tempo_words(score));
    status = status ? status : take_loose_events(score, job->second, offset);
    status = status ? status : append_parts(score, job->second);
    status = status ? status : score_pad(score);
    return status ? status : score_renumber(score);
}

/* Overlay */

/** Whether the two can be played as one without unfolding. */
static bool forms_agree(const smuck_score *score, const smuck_score *second)
{
    score_form own = {0};
    score_form other = {0};
    bool agree = !form_find(&own, score, NULL, NULL) && !form_find(&other, second, NULL, NULL) &&
                 own.measures && other.measures && own.route.count == other.route.count;
    for (size_t i = 0; agree && i < own.route.count; i++) {
        const size_t index = own.route.items[i];
        agree =
            index == other.route.items[i] && beat_equal(own.guide->measures.items[index]->length,
                                                        other.guide->measures.items[index]->length);
    }
    form_free(&own);
    form_free(&other);
    return agree;
}

static bool tempi_agree(const smuck_score *score, const smuck_score *second)
{
    ARRAY_EACH (step, second->tempi) {
        if (smuck_score_bpm_at(score, step->beat) != step->bpm) {
            return false;
        }
    }
    return true;
}

/** The second score takes the first's barlines, which go on in their last meter if need be. */
static smuck_status lay_over(transform_job *job)
{
    smuck_status status = SMUCK_OK;
    const bool keeps_form = forms_agree(job->score, job->second);
    if (!keeps_form) {
        status = settle_form(job, &job->score, SIGNS_NONE);
        status = status ? status : settle_form(job, &job->second, SIGNS_NONE);
    }
    smuck_score *score = job->score;
    smuck_part *guide = score_guide(score);
    const smuck_measure *last = guide ? smuck_part_measure(guide, guide->measures.count - 1) : NULL;
    if (!last) {
        return status ? status : join(job);
    }
    const smuck_part *longest = score_guide(job->second);
    if (!status && longest) {
        status = last->meter.count ? part_extend(guide, smuck_part_length(longest))
                                   : part_pad(guide, longest);
    }
    score_remove_marks(job->second, mark_is_tempo);
    for (size_t i = 0; !status && i < job->second->parts.count; i++) {
        smuck_part *part = add_part_like(score, job->second->parts.items[i]);
        status =
            part ? part_move_measures(part, 0, job->second->parts.items[i]) : SMUCK_ERROR_MEMORY;
        status = status ? status : part_align(part, guide);
    }
    status = status ? status : take_loose_events(score, job->second, BEAT_ZERO);
    status = status ? status : score_pad(score);
    if (!status && !tempi_agree(score, job->second)) {
        smuck_warn(job->warnings, "the overlaid score has other tempi, and follows the first's");
    }
    /* Where the numbers start again, a movement starts, and a D.C. goes back to that. */
    return status || keeps_form ? status : score_renumber(score);
}

const transform_kind transform_concatenate = {
    {"concatenate", SMUCK_TAKES_SCORE, "SCORE", "go on with another score"},
    .apply = join,
};

smuck_status smuck_score_concatenate(smuck_score *score, const smuck_score *other,
                                     smuck_error *error)
{
    return smuck_score_transform(score, "concatenate", NULL, other, 0, NULL, error);
}

const transform_kind transform_overlay = {
    {"overlay", SMUCK_TAKES_SCORE, "SCORE", "add the parts of another score"},
    .apply = lay_over,
    .changes_rhythm = true,
};

smuck_status smuck_score_overlay(smuck_score *score, const smuck_score *other, smuck_error *error)
{
    return smuck_score_transform(score, "overlay", NULL, other, 0, NULL, error);
}
