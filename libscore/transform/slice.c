#include "bars.h"
#include "marks.h"
#include "perform/form.h"
#include "repeats.h"
#include "tempi.h"

#include <score/limits.h>
#include <smuck/perform.h>
#include <support/clock_time.h>
#include <support/decimal.h>

#include <math.h>
#include <stdio.h>

static bool is_inside(smuck_beat beat, smuck_beat start, smuck_beat end)
{
    return beat_less(start, beat) && beat_less(beat, end);
}

/** Whether `from` or `to` falls within a repeat, counting the ending that follows it. */
static bool cuts_repeat(const score_form *form, smuck_beat from, smuck_beat to)
{
    for (int i = 0; form->measures && i < form->count; i++) {
        const form_measure *each = &form->measures[i];
        if (each->closing.repeat && each->repeat_to != NOWHERE) {
            const bool goes_on = each->closes_ending && i + 1 < form->count;
            const smuck_measure *last = form->guide->measures.items[i + goes_on];
            const smuck_beat start = form->guide->measures.items[each->repeat_to]->onset;
            const smuck_beat end = smuck_beat_add(last->onset, last->length);
            if (is_inside(from, start, end) || is_inside(to, start, end)) {
                return true;
            }
        }
    }
    return false;
}

/** A slice takes in the signs that are in force at its start, but cannot read words. */
static smuck_status restate_words(smuck_part *part, smuck_beat from)
{
    direction_list marks = {0};
    smuck_status status = directions_gather(&marks, part, PLAYING_KINDS | KIND_BIT(MARK_DYNAMIC));
    const direction *latest[MAX_SETTINGS];
    const size_t count = settings_at(&marks, from, latest);
    for (size_t i = 0; !status && i < count; i++) {
        const direction *said = latest[i];
        if (said->in_words && beat_less(said->position, from) &&
            !smuck_beat_is_valid(meaning_end(part, said))) {
            score_mark mark = meaning_printed(said->mark);
            mark.onset = from;
            status = measure_add_mark(part_locate(part, &mark.onset), &mark);
        }
    }
    ARRAY_FREE(marks);
    return status;
}

smuck_status keep_passage(transform_job *job, smuck_beat from, smuck_beat to)
{
    const smuck_beat length = smuck_score_length(job->score);
    if (!beat_less(from, length)) {
        return smuck_fail(job->error, SMUCK_ERROR_INPUT,
                          "nothing is left; the score ends at beat %s",
                          decimal_rounded(smuck_beat_to_double(length), 3).text);
    }
    if (from.numerator == 0 && !beat_less(to, length)) {
        return SMUCK_OK;
    }
    score_remove_marks(job->score, mark_is_form);
    score_form form = {0};
    smuck_status status = form_find(&form, job->score, NULL, job->error);
    if (!status) {
        const bool keeps_repeats = form.measures && !cuts_repeat(&form, from, to);
        status = keeps_repeats ? settle_form(job, &job->score, SIGNS_ENDINGS) : drop_form(job);
    }
    form_free(&form);
    status = status ? status : number_tempo_words(job->score);
    EACH_CHILD (part, job->score->parts) {
        status = status ? status : restate_words(part, from);
    }
    /* Grace notes may stand at the very end. */
    to = beat_less(to, length)
             ? to
             : beat_max(to, smuck_beat_add(score_end(job->score), (smuck_beat){1, 1}));
    if (!status && !score_replace_with(&job->score, smuck_score_slice(job->score, from, to))) {
        status = SMUCK_ERROR_MEMORY;
    }
    return status;
}

/** The two ends of FROM..TO. One measure alone is both. */
static bool split_range(const char *text, arg_text ends[2])
{
    const char *dots = strstr(text, "..");
    const size_t size = dots ? (size_t)(dots - text) : strlen(text);
    snprintf(ends[0].text, sizeof ends[0].text, "%.*s", (int)(size % sizeof ends[0]), text);
    snprintf(ends[1].text, sizeof ends[1].text, "%s", dots ? dots + 2 : text);
    return strlen(text) < sizeof ends[0] && (dots || text[0] == 'm');
}

static bool parse_range(const char *text, transform_args *args)
{
    arg_text ends[2];
    smuck_beat beats[2] = {0};
    bool is_range = split_range(text, ends);
    for (size_t i = 0; is_range && i < 2; i++) {
        const char *end = ends[i].text;
        double seconds = 0;
        const bool is_time = clock_time_parse(end, &seconds);
        args->given |= is_time;
        beats[i] = smuck_beat_parse(end, strlen(end));
        is_range = !end[0] || (end[0] == 'm' && end[1]) || is_time || beat_is_span(beats[i]);
    }
    return is_range && (!smuck_beat_is_valid(beats[0]) || beat_less(beats[0], beats[1]));
}

/** The first measure with this number, or the last. Without numbers, they count from 1. */
static const smuck_measure *find_measure(const smuck_part *guide, const char *label, bool last)
{
    const smuck_measure *found = NULL;
    bool is_numbered = false;
    EACH_CHILD (measure, guide->measures) {
        const bool is_it = strcmp(smuck_measure_label(measure), label) == 0;
        if (found && !(last && (is_it || measure->opening.implicit))) {
            break;
        }
        found = is_it || found ? measure : NULL;
        is_numbered |= measure->label != NULL;
    }
    long number = 0;
    return !is_numbered && decimal_parse_integer(label, 1, LIMIT_MEASURES, &number)
               ? smuck_part_measure(guide, (size_t)number - 1)
               : found;
}

/** Leaves `*beat` as it is for "". A time is one in `timed`. */
static smuck_status find_place(const transform_job *job, const smuck_score *timed, const char *text,
                               bool is_end, smuck_beat *beat)
{
    double seconds = 0;
    if (text[0] == 'm') {
        const smuck_part *guide = score_guide(job->score);
        const smuck_measure *measure = guide ? find_measure(guide, text + 1, is_end) : NULL;
        if (!measure) {
            return smuck_fail(job->error, SMUCK_ERROR_INPUT, "there is no measure '%s'", text + 1);
        }
        *beat = smuck_beat_add(measure->onset, is_end ? measure->length : BEAT_ZERO);
    } else if (clock_time_parse(text, &seconds)) {
        enum { TICKS = 480 };
        *beat =
            smuck_beats(llround(fmin(smuck_score_beat_at(timed, seconds), 1e12) * TICKS), TICKS);
    } else if (text[0]) {
        *beat = smuck_beat_parse(text, strlen(text));
    }
    return SMUCK_OK;
}

static smuck_status slice(transform_job *job)
{
    arg_text ends[2];
    split_range(job->args.text, ends);
    smuck_score *timed = NULL;
    smuck_status status = SMUCK_OK;
    /* A time is one in the performance, with its repeats, its ritardandi and its fermatas. */
    if (job->args.given) {
        status = settle_form(job, &job->score, SIGNS_NONE);
        timed = status ? NULL : smuck_score_perform(job->score, 0, NULL, job->error);
        status = status || timed ? status : job->error->status;
    }
    smuck_beat from = BEAT_ZERO;
    smuck_beat to = smuck_score_length(job->score);
    status = status ? status : find_place(job, timed, ends[0].text, false, &from);
    status = status ? status : find_place(job, timed, ends[1].text, true, &to);
    smuck_score_free(timed);
    if (!status && ends[1].text[0] && !beat_less(from, to)) {
        return smuck_fail(job->error, SMUCK_ERROR_INPUT, "'%s' ends before it starts",
                          job->args.text);
    }
    return status ? status : keep_passage(job, from, beat_min(to, smuck_score_length(job->score)));
}

const transform_kind transform_slice = {
    {"slice", SMUCK_TAKES_TEXT, "FROM..TO", "keep a passage (m5..m8, beats 16..32, 0:30..)"},
    "a range such as m5..m8, m5, 16..32 or 0:30..1:00",
    parse_range,
    slice,
};
