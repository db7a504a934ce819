#include "tempi.h"

#include "kind.h"
#include "marks.h"
#include "perform/tempo.h"
#include "perform/tempo_changes.h"

#include <support/decimal.h>

static pace pace_of(const score_mark *mark)
{
    return mark->kind == MARK_WORDS && mark->text ? words_pace(mark->text) : (pace){PACE_NONE};
}

bool mark_is_pace(const score_mark *mark)
{
    /* "ten." belongs to its note, as a fermata does. */
    const pace_kind kind = pace_of(mark).kind;
    return kind != PACE_NONE && kind != PACE_HOLD;
}

bool mark_is_tempo(const score_mark *mark)
{
    return mark->kind == MARK_METRONOME || mark_is_pace(mark);
}

static bool is_change_of_pace(const score_mark *mark)
{
    return mark_is_pace(mark) && pace_of(mark).kind != PACE_TEMPO;
}

smuck_status number_tempo_words(smuck_score *score)
{
    const score_form form = form_straight(score);
    change_list changes = {0};
    smuck_status status = tempo_changes_gather(&changes, score, &form);
    /* The changes have the numbers too, and a map is quickest made in order. */
    if (!status && changes.count > 0) {
        smuck_score_erase_tempi(score, 0, score->tempi.count);
    }
    ARRAY_EACH (change, changes) {
        if (!status && change->pace.kind == PACE_TEMPO) {
            status = smuck_score_set_tempo(score, change->position, change->pace.bpm);
        }
    }
    ARRAY_FREE(changes);
    return status;
}

smuck_status settle_tempo_words(smuck_score *score)
{
    const score_form form = form_straight(score);
    smuck_score *plan = NULL;
    const smuck_status status = tempo_plan(score, &form, &plan);
    if (!status && plan) {
        SWAP(score->tempi, plan->tempi);
    }
    smuck_score_free(plan);
    score_remove_marks(score, is_change_of_pace);
    return status;
}

static bool parse_bpm(const char *text, transform_args *args)
{
    return decimal_parse(text, &args->number) && args->number >= 0.001 && args->number <= 1e6;
}

/** `given` is whether the number is a factor. */
static bool parse_tempo(const char *text, transform_args *args)
{
    args->given = text[0] == 'x';
    return parse_bpm(text + args->given, args);
}

static smuck_status set_tempo(transform_job *job)
{
    smuck_score *score = job->score;
    smuck_status status = number_tempo_words(score);
    const double opening = smuck_score_bpm_at(score, 0);
    const double wanted = job->args.number * (job->args.given ? opening : 1);
    status = status ? status : smuck_score_set_tempo(score, BEAT_ZERO, opening);
    ARRAY_EACH (step, score->tempi) {
        step->bpm = step->bpm == opening ? wanted : step->bpm * wanted / opening;
        if (!status && !(step->bpm >= MIN_SCORE_BPM && step->bpm <= MAX_SCORE_BPM)) {
            status = smuck_fail(job->error, SMUCK_ERROR_INPUT,
                                "a tempo would leave the range of 0.001 to 100000000");
        }
    }
    score_retime(score, 0);
    return status;
}

const transform_kind transform_set_tempo = {
    {"set-tempo", SMUCK_TAKES_TEXT, "BPM", "set the opening tempo (96, x1.5), and scale the rest"},
    "quarter notes a minute, such as 96, or a factor such as x1.5",
    parse_tempo,
    set_tempo,
};

static smuck_status steady_tempo(transform_job *job)
{
    score_remove_marks(job->score, mark_is_tempo);
    smuck_score_erase_tempi(job->score, 0, job->score->tempi.count);
    return smuck_score_set_tempo(job->score, BEAT_ZERO, job->args.number);
}

const transform_kind transform_steady_tempo = {
    {"steady-tempo", SMUCK_TAKES_TEXT, "BPM", "keep one tempo throughout"},
    "quarter notes a minute, such as 96",
    parse_bpm,
    steady_tempo,
};
