/*
 * A fermata is time added to the tempo map. The parts put one fermata on notes of different
 * lengths, so those that overlap are one hold, and it begins once every part has stopped moving.
 */
#include "tempo.h"

#include "tempo_words.h"

#include <score/beat_math.h>

#include <math.h>

typedef struct {
    smuck_beat start;
    smuck_beat end;
    double extra; /**< Beats to wait. */
    double share; /**< For a word such as "lunga", the wait as a share of the length; else 0. */
} hold;

typedef ARRAY(hold) hold_list;

/** The wait, as a share of the note's length. */
static const double waits[] = {[FERMATA_NORMAL] = 1, [FERMATA_SHORT] = 0.5, [FERMATA_LONG] = 2};

/** A hold between notes stretches the moment before `place`, so as to add a beat. */
static hold pause_before(smuck_beat place)
{
    return (hold){beat_max(BEAT_ZERO, smuck_beat_subtract(place, smuck_beats(1, 8))), place, 1};
}

static bool add_hold(hold_list *holds, hold added)
{
    return !smuck_beat_is_valid(added.end) || !beat_less(added.start, added.end) ||
           ARRAY_PUSH(*holds, added);
}

/** The hold of a word that waits by `share`: on the last note of its staff to start by then. */
static hold hold_for_word(const smuck_measure *measure, const score_mark *word, double share)
{
    const smuck_note *held = NULL;
    EACH_CHILD (note, measure->notes) {
        if (!note->notation.grace && (word->staff < 0 || word->staff == note->staff) &&
            !beat_less(word->onset, note->onset) &&
            (!held || beat_less(held->onset, note->onset))) {
            held = note;
        }
    }
    if (!held) {
        return (hold){BEAT_INVALID, BEAT_INVALID};
    }
    const smuck_beat start = smuck_note_position(held);
    return (hold){start, smuck_beat_add(start, held->length),
                  share * smuck_beat_to_double(held->length), share};
}

static bool gather_words(hold_list *holds, const smuck_measure *measure)
{
    /* Each word searches all of the measure's notes. */
    enum { MOST_IN_MEASURE = 64 };
    bool fits = true;
    int count = 0;
    ARRAY_EACH (mark, measure->marks) {
        const pace said =
            mark->kind == MARK_WORDS && mark->text ? words_pace(mark->text) : (pace){0};
        if (said.kind == PACE_HOLD && count++ < MOST_IN_MEASURE) {
            fits &= add_hold(holds, hold_for_word(measure, mark, said.amount));
        }
    }
    return fits;
}

static bool gather_holds(hold_list *holds, const smuck_measure *measure)
{
    bool fits = !measure->closing.fermata ||
                add_hold(holds, pause_before(smuck_beat_add(measure->onset, measure->length)));
    EACH_CHILD (note, measure->notes) {
        const uint8_t fermata = note->notation.fermata;
        if ((fermata || note->notation.signs & SIGN_CAESURA) && !note->notation.cue) {
            const smuck_beat start = smuck_note_position(note);
            const smuck_beat end = smuck_beat_add(start, note->length);
            const double wait = fermata < COUNT_OF(waits) ? waits[fermata] : 1;
            fits &= add_hold(holds,
                             fermata ? (hold){start, end, wait * smuck_beat_to_double(note->length)}
                                     : pause_before(end));
        }
    }
    return fits;
}

static int compare_holds(const void *a, const void *b)
{
    const hold *first = a;
    const hold *second = b;
    const int by_end = smuck_beat_compare(first->end, second->end);
    return by_end ? by_end : smuck_beat_compare(second->start, first->start);
}

/** A word over a fermata says how long that is. */
static hold lengthened(hold fermata, hold word)
{
    const double length = smuck_beat_to_double(smuck_beat_subtract(fermata.end, fermata.start));
    fermata.extra = fmax(fermata.extra, word.share * length);
    return fermata;
}

/** Keeps, of holds that overlap, the one that ends first: a part may rest through two of them. */
static void merge_holds(hold_list *holds)
{
    ARRAY_SORT(*holds, compare_holds);
    size_t kept = 0;
    ARRAY_EACH (next, *holds) {
        hold *last = kept > 0 ? &holds->items[kept - 1] : NULL;
        if (!last || !beat_less(next->start, last->end)) {
            holds->items[kept++] = *next;
        } else if ((last->share > 0) != (next->share > 0)) {
            *last = last->share > 0 ? lengthened(*next, *last) : lengthened(*last, *next);
            /* A fermata on a long rest may reach back over an earlier hold. */
            last->start = kept > 1 ? beat_max(last->start, last[-1].end) : last->start;
        } else if (beat_equal(next->start, last->start) && beat_equal(next->end, last->end)) {
            last->extra = fmax(last->extra, next->extra);
        }
    }
    holds->count = kept;
}

/** Starts each hold at the last onset inside it. */
static void let_notes_arrive(hold_list *holds, const smuck_measure *measure)
{
    const size_t first = ARRAY_SEARCH(held, *holds, !beat_less(measure->onset, held->end));
    const smuck_beat end = smuck_beat_add(measure->onset, measure->length);
    if (first == holds->count || !beat_less(holds->items[first].start, end)) {
        return;
    }
    EACH_CHILD (note, measure->notes) {
        const smuck_beat onset = smuck_note_position(note);
        const size_t over = ARRAY_SEARCH(held, *holds, !beat_less(onset, held->end));
        if (!note->rest && !note->notation.cue && over < holds->count) {
            holds->items[over].start = beat_max(holds->items[over].start, onset);
        }
    }
}

static smuck_status stretch(smuck_score *score, const hold_list *holds)
{
    tempo_map old = score->tempi;
    score->tempi = (tempo_map){0};
    smuck_status status = SMUCK_OK;
    double bpm = DEFAULT_BPM;
    size_t next = 0;
    for (size_t i = 0; !status && i <= holds->count; i++) {
        const hold *held = i < holds->count ? &holds->items[i] : NULL;
        for (;
             !status && next < old.count && (!held || beat_less(old.items[next].onset, held->end));
             next++) {
            bpm = old.items[next].bpm;
            if (!held || beat_less(old.items[next].onset, held->start)) {
                status = smuck_score_set_tempo(score, old.items[next].onset, bpm);
            }
        }
        if (!status && held) {
            const double span = smuck_beat_to_double(smuck_beat_subtract(held->end, held->start));
            status = smuck_score_set_tempo(score, held->start,
                                           fmax(bpm * span / (span + held->extra), 1e-3));
            status = status ? status : smuck_score_set_tempo(score, held->end, bpm);
        }
    }
    ARRAY_FREE(old);
    return status;
}

smuck_status hold_fermatas(smuck_score *score)
{
    hold_list holds = {0};
    bool fits = true;
    SCORE_EACH_MEASURE (measure, score) {
        fits &= gather_holds(&holds, measure) && gather_words(&holds, measure);
    }
    smuck_status status = fits ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    if (!status && holds.count > 0) {
        merge_holds(&holds);
        SCORE_EACH_MEASURE (measure, score) {
            let_notes_arrive(&holds, measure);
        }
        status = stretch(score, &holds);
    }
    ARRAY_FREE(holds);
    return status;
}
