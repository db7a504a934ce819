/* Quantizing, swing and humanizing: three ways to bend time. */
#include "bars.h"
#include "contents.h"
#include "marks.h"
#include "repeats.h"
#include "warp.h"

#include <support/decimal.h>

#include <math.h>

/** The last whole number of `unit`s after `origin` that is not past `position`. */
static smuck_beat floor_to(smuck_beat position, smuck_beat origin, smuck_beat unit)
{
    const smuck_beat units = smuck_beat_divide(smuck_beat_subtract(position, origin), unit);
    if (!smuck_beat_is_valid(units)) {
        return BEAT_INVALID;
    }
    const smuck_beat whole = {units.numerator / units.denominator, 1};
    return smuck_beat_add(origin, smuck_beat_multiply(whole, unit));
}

/** The nearest line of any grid, or barline. Of two as near, the later, and the first grid's. */
static smuck_beat to_grid(const time_warp *warp, const smuck_measure *measure, smuck_beat position)
{
    const smuck_beat barline = smuck_beat_add(measure->onset, measure->length);
    const bool has_next = measure->index + 1 < measure->part->measures.count;
    smuck_beat best = BEAT_INVALID;
    smuck_beat least = BEAT_INVALID;
    for (size_t i = 0; i < MAX_GRIDS && smuck_beat_is_valid(warp->args->grids[i]); i++) {
        const smuck_beat line = floor_to(position, measure_downbeat(measure), warp->args->grids[i]);
        const smuck_beat next = smuck_beat_add(line, warp->args->grids[i]);
        const smuck_beat sides[] = {has_next ? beat_min(next, barline) : next,
                                    beat_max(line, measure->onset)};
        for (size_t side = 0; side < COUNT_OF(sides); side++) {
            smuck_beat distance = smuck_beat_subtract(sides[side], position);
            distance.numerator = llabs(distance.numerator);
            best = beat_less(distance, least) ? sides[side] : best;
            least = beat_min(least, distance);
        }
    }
    return best;
}

static bool is_on_grid(const smuck_part *part, const time_warp *warp)
{
    PART_EACH_NOTE (note, part) {
        const smuck_beat start = smuck_note_position(note);
        const smuck_beat end = smuck_beat_add(start, note->length);
        if (!beat_equal(to_grid(warp, note->measure, start), start) ||
            !beat_equal(to_grid(warp, part_measure_holding(part, end), end), end)) {
            return false;
        }
    }
    return true;
}

static smuck_status quantize(transform_job *job)
{
    const time_warp warp = {to_grid, &job->args, .shortest = job->args.grids[0],
                            .confined = score_has_form(job->score)};
    score_warp_words(job->score, &warp);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < job->score->parts.count; i++) {
        smuck_part *part = job->score->parts.items[i];
        /* A piece of a tied note may shrink to nothing, where the whole does not. */
        if (!is_on_grid(part, &warp)) {
            part_join_ties(part);
            status = part_warp(part, &warp);
        }
    }
    return status ? status : score_pad(job->score);
}

static bool parse_grids(const char *text, transform_args *args)
{
    for (size_t i = 0; text[0] && i < MAX_GRIDS; i++) {
        args->grids[i] = arg_length(arg_take(&text).text);
        if (!smuck_beat_is_valid(args->grids[i])) {
            return false;
        }
    }
    return !text[0];
}

const transform_kind transform_quantize = {
    {"quantize", SMUCK_TAKES_TEXT, "GRID,...",
     "move starts and ends to a grid (1/4 beat, or s,te)"},
    "up to four lengths, as beats (1/4, 0.5) or note values (s, te)",
    parse_grids,
    quantize,
    .changes_rhythm = true,
};

smuck_status smuck_score_quantize(smuck_score *score, smuck_beat grid, smuck_error *error)
{
    grid = smuck_beats(grid.numerator, grid.denominator);
    if (grid.numerator <= 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "quantize takes a grid above 0");
    }
    return transform_run(&transform_quantize,
                         (transform_job){score, {.grids = {grid}}, .error = error});
}

/** `beats` is the length of a pair of notes, of which the first takes `share`. */
static smuck_beat to_swing(const time_warp *warp, const smuck_measure *measure, smuck_beat position)
{
    const smuck_beat pair = warp->args->beats;
    const smuck_beat start = floor_to(position, measure_downbeat(measure), pair);
    const smuck_beat into = smuck_beat_divide(smuck_beat_subtract(position, start), pair);
    const bool is_cut =
        measure->index + 1 < measure->part->measures.count &&
        beat_less(smuck_beat_add(measure->onset, measure->length), smuck_beat_add(start, pair));
    /* Triplets swing already. */
    if (is_cut || into.denominator == 3 || into.denominator == 6) {
        return position;
    }
    const smuck_beat from_edge = beat_min(into, smuck_beat_subtract((smuck_beat){1, 1}, into));
    const smuck_beat lean = smuck_beat_subtract(
        smuck_beat_add(warp->args->share, warp->args->share), (smuck_beat){1, 1});
    return smuck_beat_add(position,
                          smuck_beat_multiply(smuck_beat_multiply(lean, from_edge), pair));
}

static bool is_swing_mark(const score_mark *mark)
{
    return mark_says(mark, MARK_SWING);
}

static smuck_status swing(transform_job *job)
{
    const time_warp warp = {to_swing, &job->args, .confined = true, .spares_tuplets = true,
                            .moves_controls = true};
    score_remove_marks(job->score, is_swing_mark);
    score_warp_words(job->score, &warp);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < job->score->parts.count; i++) {
        status = part_warp(job->score->parts.items[i], &warp);
    }
    return status ? status : score_pad(job->score);
}

static bool parse_swing(const char *text, transform_args *args)
{
    const arg_text ratio = arg_take(&text);
    const char *written = ratio.text[0] ? ratio.text : "2:1";
    const size_t size = strcspn(written, ":");
    args->share = smuck_beat_parse(written, size);
    if (written[size]) {
        const smuck_beat second = arg_length(written + size + 1);
        args->share = smuck_beat_divide(args->share, smuck_beat_add(args->share, second));
    }
    const smuck_beat value = arg_length(text[0] ? text : "e");
    args->beats = smuck_beat_add(value, value);
    return smuck_beat_is_valid(args->beats) && args->share.numerator > 0 &&
           args->share.numerator < args->share.denominator;
}

const transform_kind transform_swing = {
    {"swing", SMUCK_TAKES_OPTIONAL_TEXT, "RATIO[,NOTE]",
     "play pairs of eighths long and short (2:1)"},
    "a ratio (2:1) or the first note's share (0.6), and perhaps a note value, as in 3:2,s",
    parse_swing,
    swing,
    .changes_rhythm = true,
};

/** The chance depends on the position alone, so chords stay together and ties stay joined. */
static smuck_beat to_chance(const time_warp *warp, const smuck_measure *measure,
                            smuck_beat position)
{
    enum { TICKS = 480 };
    const smuck_beat end = smuck_part_length(measure->part);
    random_generator generator = {warp->seed ^ (uint64_t)position.numerator};
    generator.state = random_next(&generator) ^ (uint64_t)position.denominator;
    const double beats = random_deviation(&generator) * smuck_beat_to_double(warp->args->beats);
    const smuck_beat moved = smuck_beat_add(position, smuck_beats((int64_t)(beats * TICKS), TICKS));
    const bool is_fixed = warp->confined && beat_equal(position, measure->onset);
    return !is_fixed && beat_less(beat_max(position, moved), end) ? moved : position;
}

static void vary_velocities(smuck_part *part, double amount, random_generator *generator)
{
    PART_EACH_NOTE (note, part) {
        if (!note->rest) {
            note->velocity = fmin(note->velocity * (1 + random_deviation(generator) * amount), 1);
        }
    }
}

static smuck_status humanize(transform_job *job)
{
    const bool confined = score_has_form(job->score);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < job->score->parts.count; i++) {
        smuck_part *part = job->score->parts.items[i];
        const time_warp warp = {to_chance, &job->args, random_next(&job->generator),
                                .confined = confined};
        vary_velocities(part, job->args.number, &job->generator);
        status = part_warp(part, &warp);
    }
    return status;
}

static bool parse_deviations(const char *text, transform_args *args)
{
    const arg_text timing = arg_take(&text);
    args->beats = arg_beats(timing.text[0] ? timing.text : "0.03");
    return beat_is_span(args->beats) && !beat_less((smuck_beat){1, 1}, args->beats) &&
           decimal_parse(text[0] ? text : "0.1", &args->number) && args->number >= 0 &&
           args->number <= 1;
}

const transform_kind transform_humanize = {
    {"humanize", SMUCK_TAKES_OPTIONAL_TEXT, "BEATS[,SHARE]",
     "vary times and velocities by up to (0.03,0.1)"},
    "beats, and perhaps a share of the velocity, each from 0 to 1, as in 0.03,0.1",
    parse_deviations,
    humanize,
    .changes_rhythm = true,
};
