/* Augmentation and diminution: every time is multiplied, and the tempo stays. */
#include "contents.h"
#include "kind.h"

#include <limits.h>

/** How often the factor doubles, if it is a power of two; else INT_MIN. */
static int doublings_of(smuck_beat factor)
{
    const uint64_t top = (uint64_t)factor.numerator;
    const uint64_t bottom = (uint64_t)factor.denominator;
    return top & (top - 1) || bottom & (bottom - 1)
               ? INT_MIN
               : __builtin_ctzll(top) - __builtin_ctzll(bottom);
}

/** Doubled, 3/4 is 3/2; tripled, it is 9/4. A measure that no usual meter fits gets none. */
static smuck_meter stretched_meter(smuck_meter meter, smuck_beat factor)
{
    enum { FINEST_UNIT = 128 };
    const smuck_beat count = smuck_beat_multiply(smuck_beats(meter.count, 1), factor);
    const smuck_beat unit = smuck_beat_divide(smuck_beats(meter.unit, 1), factor);
    if (doublings_of(factor) != INT_MIN && unit.denominator == 1 && unit.numerator <= FINEST_UNIT) {
        return (smuck_meter){meter.count, (int)unit.numerator};
    }
    const bool fits = smuck_beat_is_valid(count) && count.numerator <= INT_MAX &&
                      count.denominator <= FINEST_UNIT &&
                      count.denominator * meter.unit <= FINEST_UNIT &&
                      !(count.denominator & (count.denominator - 1));
    return fits ? (smuck_meter){(int)count.numerator, (int)count.denominator * meter.unit}
                : (smuck_meter){0};
}

/** False if the result cannot be held. */
static bool scale(smuck_beat *beat, smuck_beat factor)
{
    *beat = smuck_beat_multiply(*beat, factor);
    return smuck_beat_is_valid(*beat);
}

static void stretch_value(smuck_note *note, int doublings)
{
    note_notation *notation = &note->notation;
    if (notation->grace || notation->type == TYPE_NONE) {
        return;
    }
    if (doublings != INT_MIN && notation->type - doublings >= TYPE_MAXIMA &&
        notation->type - doublings <= TYPE_1024TH) {
        notation->type = (uint8_t)(notation->type - doublings);
    } else {
        note_forget_value(note);
    }
}

static bool stretch_measure(smuck_measure *measure, smuck_beat factor)
{
    bool fits = scale(&measure->length, factor) && scale(&measure->content_end, factor);
    measure->meter = stretched_meter(measure->meter, factor);
    EACH_CHILD (note, measure->notes) {
        fits = fits && scale(&note->onset, factor) && scale(&note->length, factor);
        stretch_value(note, doublings_of(factor));
    }
    ARRAY_EACH (event, measure->events) {
        fits = fits && scale(&event->onset, factor);
    }
    ARRAY_EACH (mark, measure->marks) {
        fits = fits && scale(&mark->onset, factor);
        if (mark->kind == MARK_BEAT_REPEAT) {
            mark->value = mark->value * (double)factor.numerator / (double)factor.denominator;
        }
    }
    return fits;
}

static smuck_status stretch(transform_job *job)
{
    smuck_score *score = job->score;
    const smuck_beat factor = job->args.beats;
    bool fits = true;
    EACH_CHILD (part, score->parts) {
        EACH_CHILD (measure, part->measures) {
            fits = fits && stretch_measure(measure, factor);
        }
        part_place_measures(part, 0);
    }
    ARRAY_EACH (loose, score->loose_events) {
        fits = fits && scale(&loose->event.onset, factor);
    }
    ARRAY_EACH (step, score->tempi) {
        fits = fits && scale(&step->onset, factor);
    }
    score_retime(score, 0);
    return fits ? SMUCK_OK : SMUCK_ERROR_OVERFLOW;
}

static bool parse_factor(const char *text, transform_args *args)
{
    args->beats = smuck_beat_parse(text, strlen(text));
    return args->beats.numerator > 0;
}

const transform_kind transform_stretch = {
    {"stretch", SMUCK_TAKES_TEXT, "FACTOR", "multiply all lengths (2, 0.5, 2/3)"},
    "a factor above 0, such as 2, 0.5 or 2/3",
    parse_factor,
    stretch,
    .changes_rhythm = true,
};

smuck_status smuck_score_stretch(smuck_score *score, smuck_beat factor, smuck_error *error)
{
    factor = smuck_beats(factor.numerator, factor.denominator);
    if (factor.numerator <= 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "stretch takes a factor above 0");
    }
    return transform_run(&transform_stretch,
                         (transform_job){score, {.beats = factor}, .error = error});
}
