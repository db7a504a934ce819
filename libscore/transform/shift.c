/* Silence is put in front as measures of its own, so the music keeps its barlines. */
#include "bars.h"
#include "repeats.h"
#include "tempi.h"

#include <score/limits.h>

/** Moves the clefs, the key and the like from the start of `from` to `to`, which has no marks. */
static smuck_status move_heading(smuck_measure *from, smuck_measure *to)
{
    if (!ARRAY_RESERVE(to->marks, from->marks.count)) {
        return SMUCK_ERROR_MEMORY;
    }
    size_t kept = 0;
    ARRAY_EACH (mark, from->marks) {
        const bool moves =
            mark->onset.numerator == 0 &&
            (mark->kind == MARK_KEY || mark->kind == MARK_CLEF ||
             mark->kind == MARK_TRANSPOSITION || mark->kind == MARK_TUNING || mark_is_tempo(mark));
        *(moves ? &to->marks.items[to->marks.count++] : &from->marks.items[kept++]) = *mark;
    }
    from->marks.count = kept;
    return SMUCK_OK;
}

static smuck_status delay_contents(smuck_measure *measure, smuck_beat delay)
{
    measure->content_end = smuck_beat_add(measure->content_end, delay);
    bool fits = true;
    EACH_CHILD (note, measure->notes) {
        note->onset = smuck_beat_add(note->onset, delay);
    }
    ARRAY_EACH (event, measure->events) {
        event->onset = smuck_beat_add(event->onset, delay);
    }
    ARRAY_EACH (mark, measure->marks) {
        const bool stays =
            mark->onset.numerator == 0 && (mark_persists(mark) || mark_is_tempo(mark));
        mark->onset = stays ? BEAT_ZERO : smuck_beat_add(mark->onset, delay);
        fits &= smuck_beat_is_valid(mark->onset);
    }
    measure_sort_marks(measure);
    return fits ? smuck_measure_set_length(measure, smuck_beat_add(measure->length, delay))
                : SMUCK_ERROR_OVERFLOW;
}

/** Adds full measures, after a short one for what is left over. */
static smuck_status add_silence(smuck_part *part, smuck_beat beats)
{
    smuck_measure *first = part->measures.items[0];
    const smuck_beat full = smuck_meter_length(first->meter);
    const double wanted = smuck_beat_to_double(beats) / smuck_beat_to_double(full);
    if (wanted * (double)part->score->parts.count > LIMIT_MEASURES) {
        return SMUCK_ERROR_LIMIT;
    }
    smuck_beat rest = beats;
    while (beat_less(full, rest) && smuck_beat_is_valid(rest)) {
        rest = smuck_beat_subtract(rest, full);
    }
    if (!smuck_beat_is_valid(rest)) {
        return SMUCK_ERROR_OVERFLOW;
    }
    smuck_part *silence = smuck_part_new();
    smuck_status status = silence ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    while (!status && beat_less(smuck_part_length(silence), beats)) {
        const smuck_beat length = silence->measures.count ? full : rest;
        status = smuck_part_add(silence, measure_new_in_meter(first->meter, length));
    }
    status = status ? status : part_move_measures(part, 0, silence);
    smuck_part_free(silence);
    return status || first->index == 0 ? status : move_heading(first, part->measures.items[0]);
}

/** A pickup is filled up first, unless it is repeated. */
static smuck_status delay_part(smuck_part *part, smuck_beat beats)
{
    smuck_measure *first = smuck_part_measure(part, 0);
    if (!first) {
        return SMUCK_OK;
    }
    const smuck_beat lack = smuck_beat_subtract(BEAT_ZERO, measure_downbeat(first));
    const smuck_beat filling = first->opening.repeat ? BEAT_ZERO : beat_min(lack, beats);
    const smuck_status status = filling.numerator ? delay_contents(first, filling) : SMUCK_OK;
    return status ? status : add_silence(part, smuck_beat_subtract(beats, filling));
}

/** What stood at the very start stays there. False if the time cannot be held. */
static bool delay_time(smuck_beat *onset, smuck_beat beats)
{
    *onset = onset->numerator ? smuck_beat_add(*onset, beats) : *onset;
    return smuck_beat_is_valid(*onset);
}

static smuck_status delay(transform_job *job, smuck_beat beats)
{
    smuck_status status = settle_form(job, &job->score, SIGNS_ENDINGS);
    smuck_score *score = job->score;
    for (size_t i = 0; !status && i < score->parts.count; i++) {
        status = delay_part(score->parts.items[i], beats);
    }
    ARRAY_EACH (loose, score->loose_events) {
        status = delay_time(&loose->event.onset, beats) ? status : SMUCK_ERROR_OVERFLOW;
    }
    ARRAY_EACH (step, score->tempi) {
        status = delay_time(&step->onset, beats) ? status : SMUCK_ERROR_OVERFLOW;
    }
    score_retime(score, 0);
    return status ? status : score_renumber(score);
}

static smuck_status shift(transform_job *job)
{
    const smuck_beat beats = job->args.beats;
    if (beats.numerator >= 0) {
        return beats.numerator ? delay(job, beats) : SMUCK_OK;
    }
    const smuck_status status = settle_form(job, &job->score, SIGNS_NONE);
    return status ? status
                  : keep_passage(job, smuck_beat_subtract(BEAT_ZERO, beats),
                                 smuck_score_length(job->score));
}

static bool parse_beats(const char *text, transform_args *args)
{
    args->beats = arg_beats(text);
    return smuck_beat_is_valid(args->beats);
}

const transform_kind transform_shift = {
    {"shift", SMUCK_TAKES_TEXT, "BEATS", "start later; below 0, cut off the start"},
    "beats, such as 8, -0.5 or 1/3",
    parse_beats,
    shift,
};

smuck_status smuck_score_shift(smuck_score *score, smuck_beat beats, smuck_error *error)
{
    beats = smuck_beats(beats.numerator, beats.denominator);
    if (!smuck_beat_is_valid(beats)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "shift takes a valid number of beats");
    }
    return transform_run(&transform_shift,
                         (transform_job){score, {.beats = beats}, .error = error});
}
