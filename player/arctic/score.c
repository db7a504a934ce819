/* A program's notes as a score. */
#include "run.h"

#include <support/decimal.h>

#include <math.h>

/** Times that are no simple fraction of a beat are put on this grid, so that sums of them fit. */
enum { FINEST_DIVISION = 1000 * 1000 };

static smuck_beat beat_of(double seconds)
{
    const smuck_beat simplest = smuck_beat_from_double(seconds);
    return simplest.denominator <= FINEST_DIVISION / 100
               ? simplest
               : smuck_beats(llround(seconds * FINEST_DIVISION), FINEST_DIVISION);
}

static int compare_notes(const void *a, const void *b)
{
    const arctic_note *first = a;
    const arctic_note *second = b;
    return first->start != second->start ? ORDER_OF(first->start, second->start)
                                         : ORDER_OF(first->order, second->order);
}

static smuck_status add_note(smuck_measure *measure, const arctic_note *played)
{
    const double cut = arctic_termination(played->terminator);
    if (played->start > cut - ARCTIC_EPSILON) {
        return SMUCK_OK;
    }
    const smuck_beat onset = beat_of(fmax(played->start, 0));
    const smuck_beat end = beat_of(fmax(fmin(played->end, cut), 0));
    const bool lasts = smuck_beat_compare(end, onset) > 0;
    smuck_note *note =
        smuck_note_new(played->pitch, lasts ? smuck_beat_subtract(end, onset) : smuck_beats(0, 1));
    if (note) {
        smuck_note_set_onset(note, onset);
        smuck_note_set_velocity(note, played->velocity);
    }
    return note ? smuck_measure_add(measure, note) : SMUCK_ERROR_MEMORY;
}

/** The notes go into one measure, which is then barred. */
static smuck_status fill_score(smuck_score *score, const smuck_arctic_run *run, double end)
{
    if (smuck_score_add(score, smuck_part_new())) {
        return SMUCK_ERROR_MEMORY;
    }
    smuck_part *part = smuck_score_part(score, 0);
    if (smuck_part_add(part, smuck_measure_new()) ||
        smuck_score_set_tempo(score, smuck_beats(0, 1), 60)) {
        return SMUCK_ERROR_MEMORY;
    }
    smuck_measure *measure = smuck_part_measure(part, 0);
    smuck_status status = smuck_measure_set_length(measure, beat_of(end));
    for (size_t i = 0; !status && i < run->notes.count; i++) {
        status = add_note(measure, &run->notes.items[i]);
    }
    const smuck_meter meter = {4, 4};
    return status ? status : smuck_part_rebar(part, &meter, 1);
}

static smuck_score *make_score(smuck_arctic_run *run, double end, smuck_error *error)
{
    ARRAY_SORT(run->notes, compare_notes);
    if (run->notes.count > 0 && run->notes.items[0].start < -ARCTIC_EPSILON) {
        ARCTIC_FAIL(run->program, run->notes.items[0].source->place, error, SMUCK_ERROR_INPUT,
                    "this note is at %s, before the start; shift the whole with @",
                    decimal_rounded(run->notes.items[0].start, 9).text);
        return NULL;
    }
    smuck_score *score = smuck_score_new();
    const smuck_status status = score ? fill_score(score, run, end) : SMUCK_ERROR_MEMORY;
    if (status) {
        ARCTIC_FAIL(run->program, run->program->root->place, error, status, "%s",
                    status == SMUCK_ERROR_LIMIT ? "this is too long for a score"
                                                : smuck_status_text(status));
        smuck_score_free(score);
        return NULL;
    }
    return score;
}

smuck_score *smuck_arctic_score(smuck_arctic *program, smuck_error *error)
{
    smuck_arctic_run *run = arctic_run_new(program, RUN_SCORE, error);
    smuck_score *score = NULL;
    double end = 0;
    if (run && !smuck_arctic_finish(run, &end, error)) {
        score = make_score(run, end, error);
    }
    smuck_arctic_run_free(run);
    return score;
}
