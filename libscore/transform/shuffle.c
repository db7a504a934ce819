/* A random order: of the pitches within each part, or of the measures of the whole score. */
#include "bars.h"
#include "contents.h"
#include "controls.h"
#include "key.h"
#include "marks.h"
#include "perform/unfolding.h"
#include "repeats.h"
#include "tempi.h"

static void exchange_pitches(smuck_note *a, smuck_note *b)
{
    SWAP(a->pitch, b->pitch);
    SWAP(a->spelled, b->spelled);
    SWAP(a->letter, b->letter);
    SWAP(a->octave, b->octave);
}

/** The notes of an artificial harmonic make one sound, so they stay as they are. */
static bool is_in_harmonic(const smuck_measure *measure, size_t index)
{
    enum { REACH = 3 };
    bool is_in = harmonic_base(measure, index);
    for (size_t i = index - (index > 0); i <= index + REACH && i < measure->notes.count; i++) {
        is_in |= harmonic_base(measure, i) == measure->notes.items[index];
    }
    return is_in;
}

/** Each staff keeps its own pitches, so that a pianist's hands stay apart. */
static smuck_status shuffle_pitches(smuck_part *part, random_generator *generator)
{
    ARRAY(smuck_note *) notes = {0};
    bool fits = true;
    part_join_ties(part);
    for (int staff = 0, last_staff = 0; fits && staff <= last_staff; staff++) {
        EACH_CHILD (measure, part->measures) {
            for (size_t i = 0; i < measure->notes.count; i++) {
                smuck_note *note = measure->notes.items[i];
                const bool is_tied = note->notation.tie_start || note->notation.tie_stop;
                last_staff = note->staff > last_staff ? note->staff : last_staff;
                if (note->staff == staff && note_is_pitched(note) && !is_tied &&
                    !is_in_harmonic(measure, i)) {
                    fits &= ARRAY_PUSH(notes, note);
                }
            }
        }
        for (; notes.count > 0; notes.count--) {
            exchange_pitches(ARRAY_LAST(notes), notes.items[random_below(generator, notes.count)]);
        }
    }
    ARRAY_FREE(notes);
    return fits ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

/** Fills the route, which has room. A short measure at either end, such as a pickup, stays. */
static void shuffle_route(score_form *form, random_generator *generator)
{
    size_t *route = form->route.items;
    for (; form->route.count < form->guide->measures.count; form->route.count++) {
        route[form->route.count] = form->route.count;
    }
    const size_t first = measure_is_short(form->guide->measures.items[0]);
    const bool keeps_last = measure_is_short(ARRAY_LAST(form->guide->measures));
    for (size_t end = form->route.count - keeps_last; end > first + 1; end--) {
        const size_t chosen = first + random_below(generator, end - first);
        SWAP(route[chosen], route[end - 1]);
    }
}

/** Gives each measure of `shuffled` the controls that were in force at its start in `part`. */
static smuck_status carry_controls(smuck_part *shuffled, const smuck_part *part)
{
    control_state *starts = malloc((part->measures.count + 1) * sizeof *starts);
    if (!starts) {
        return SMUCK_ERROR_MEMORY;
    }
    starts[0] = controls_at_start(part);
    for (size_t i = 0; i < part->measures.count; i++) {
        starts[i + 1] = starts[i];
        controls_follow(&starts[i + 1], part->measures.items[i]);
    }
    smuck_status status = SMUCK_OK;
    const control_state *now = &starts[0];
    for (size_t i = 0; !status && i < shuffled->measures.count; i++) {
        smuck_measure *measure = shuffled->measures.items[i];
        if (measure->origin < part->measures.count) {
            status = controls_restate(measure, now, &starts[measure->origin]);
            now = &starts[measure->origin + 1];
        }
    }
    free(starts);
    return status;
}

/** SysEx and the like in the old first measure set the sound up, and so must come first again. */
static smuck_status move_set_up_first(smuck_part *part)
{
    size_t added = 0;
    for (size_t m = 1; m < part->measures.count; m++) {
        smuck_measure *measure = part->measures.items[m];
        for (size_t i = 0; measure->origin == 0 && i < measure->events.count;) {
            smuck_event event = measure->events.items[i];
            event.onset = BEAT_ZERO;
            if (control_of(&event) != NO_CONTROL || event.kind == SMUCK_EVENT_KEY_PRESSURE) {
                i++;
            } else if (ARRAY_INSERT(part->measures.items[0]->events, added, event)) {
                ARRAY_ERASE(measure->events, i, 1);
                added++;
            } else {
                return SMUCK_ERROR_MEMORY;
            }
        }
    }
    return SMUCK_OK;
}

static bool runs_over_barlines(const score_mark *mark)
{
    return mark_says(mark, MARK_HAIRPIN) || mark->kind == MARK_DASHES;
}

/** Removes what joins a measure to its neighbours, which it is about to lose. */
static void cut_at_barlines(smuck_score *score)
{
    score_remove_marks(score, runs_over_barlines);
    SCORE_EACH_MEASURE (measure, score) {
        uint16_t open = 0;
        measure->closing.style = BAR_REGULAR;
        EACH_CHILD (note, measure->notes) {
            note_notation *notation = &note->notation;
            notation->slur_stops &= open;
            open = (uint16_t)((open & ~notation->slur_stops) | notation->slur_starts);
        }
        for (size_t i = measure->notes.count; i-- > 0;) {
            note_notation *notation = &measure->notes.items[i]->notation;
            const uint16_t unended = notation->slur_starts & open;
            notation->slur_starts &= (uint16_t)~unended;
            notation->tie_start &= beat_less(note_end(measure->notes.items[i]), measure->length);
            notation->tie_stop &= measure->notes.items[i]->onset.numerator > 0;
            open &= (uint16_t)~unended;
        }
    }
}

static smuck_status follow_random_route(transform_job *job, score_form *form)
{
    shuffle_route(form, &job->generator);
    smuck_score *written = job->score;
    smuck_score *shuffled = unfold_along(written, form, written, written, job->error);
    smuck_status status = shuffled ? SMUCK_OK : job->error->status;
    for (size_t i = 0; shuffled && !status && i < written->parts.count; i++) {
        smuck_part *part = shuffled->parts.items[i];
        status = carry_controls(part, written->parts.items[i]);
        status = status ? status : move_set_up_first(part);
    }
    score_replace_with(&job->score, shuffled);
    return status;
}

static smuck_status shuffle_measures(transform_job *job)
{
    smuck_status status = settle_form(job, &job->score, SIGNS_NONE);
    status = status ? status : score_align(job->score);
    status = status ? status : settle_tempo_words(job->score);
    score_form form = form_straight(job->score);
    const size_t count = form.guide ? form.guide->measures.count : 0;
    if (status || count < 2) {
        return status;
    }
    cut_at_barlines(job->score);
    score_remove_loose_events(job->score, loose_event_echoes_tree);
    form.measures = calloc(count, sizeof *form.measures);
    status = form.measures && ARRAY_RESERVE(form.route, count) ? follow_random_route(job, &form)
                                                               : SMUCK_ERROR_MEMORY;
    form_free(&form);
    return status ? status : score_renumber(job->score);
}

static smuck_status shuffle(transform_job *job)
{
    if (job->args.choice) {
        return shuffle_measures(job);
    }
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < job->score->parts.count; i++) {
        status = shuffle_pitches(job->score->parts.items[i], &job->generator);
    }
    return status;
}

static bool parse_what(const char *text, transform_args *args)
{
    args->choice = arg_choice(text, (const char *const[]){"pitches", "measures", NULL});
    return args->choice >= 0;
}

const transform_kind transform_shuffle = {
    {"shuffle", SMUCK_TAKES_OPTIONAL_TEXT, "WHAT",
     "put the pitches, or the measures, in random order"},
    "pitches or measures",
    parse_what,
    shuffle,
};
