#include "tempo_changes.h"

#include "directions.h"

#include <score/beat_math.h>

#include <math.h>

static int compare_changes(const void *a, const void *b)
{
    const tempo_change *first = a;
    const tempo_change *second = b;
    const int by_time = smuck_beat_compare(first->position, second->position);
    const int by_source = (int)first->source - (int)second->source;
    const int by_kind = (int)first->pace.kind - (int)second->pace.kind;
    int by_amount = ORDER_OF(first->pace.amount, second->pace.amount);
    by_amount = by_amount ? by_amount : ORDER_OF(first->pace.bpm, second->pace.bpm);
    return by_time ? by_time : by_source ? by_source : by_kind ? by_kind : by_amount;
}

static smuck_status gather_words(change_list *changes, const smuck_part *part,
                                 const smuck_part *guide)
{
    direction_list words = {0};
    smuck_status status = directions_gather(&words, part, KIND_BIT(MARK_WORDS));
    ARRAY_EACH (entry, words) {
        const tempo_change change = {entry->position, entry->end,
                                     smuck_part_measure_at(guide, entry->position), BY_WORDS,
                                     words_pace(entry->words ? entry->words : "")};
        if (change.pace.kind && change.pace.kind != PACE_HOLD && !ARRAY_PUSH(*changes, change)) {
            status = SMUCK_ERROR_MEMORY;
        }
    }
    ARRAY_FREE(words);
    return status;
}

/** Whether one starts at the measure `index`. With no signs of form, only a barline can say. */
static bool starts_movement(const score_form *form, size_t index)
{
    if (index == 0 || form->measures) {
        return index == 0 || form->measures[index].starts_movement;
    }
    const closing_barline *before = &form->guide->measures.items[index - 1]->closing;
    return before->style == BAR_LIGHT_HEAVY && !before->repeat;
}

static smuck_status gather_others(change_list *changes, const smuck_score *written,
                                  const score_form *form)
{
    bool fits = true;
    ARRAY_EACH (step, written->tempi) {
        fits &= ARRAY_PUSH(*changes, (tempo_change){step->onset,
                                                    BEAT_INVALID,
                                                    smuck_part_measure_at(form->guide, step->onset),
                                                    BY_NUMBER,
                                                    {PACE_TEMPO, 1, step->bpm}});
    }
    for (size_t i = 0; i < form->guide->measures.count; i++) {
        const smuck_beat onset = form->guide->measures.items[i]->onset;
        if (starts_movement(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_MOVEMENT});
        }
        if (form_starts_later_ending(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_LATER_ENDING});
        }
        if (form_starts_endings(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_FIRST_ENDING});
        }
    }
    return fits ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

/** Whether `words` only describe the tempo that was `stated` just before. */
static bool describes(const tempo_change *words, const tempo_change *stated)
{
    const pace_kind kind = words->pace.kind;
    const bool is_together = beat_equal(words->position, stated->position);
    if (stated->source != BY_NUMBER && stated->pace.metronome.count == 0) {
        return stated->pace.kind == PACE_TEMPO && kind >= PACE_RESUME && kind <= PACE_MOOD &&
               (is_together || (kind == PACE_MOOD && words->measure == stated->measure));
    }
    return kind == PACE_TEMPO || kind == PACE_MOOD ? words->measure == stated->measure
                                                   : kind != PACE_GRADUAL && is_together;
}

/** Whether `words` only say again what `earlier` did, as each part's "rit." does. */
static bool repeats(const tempo_change *words, const tempo_change *earlier)
{
    const pace said = earlier->pace;
    const pace again = words->pace;
    const bool is_near =
        words->measure <= earlier->measure + 1 ||
        (smuck_beat_is_valid(earlier->end) && beat_less(words->position, earlier->end));
    if (again.kind != said.kind || !is_near) {
        return false;
    }
    if (again.kind == PACE_TEMPO) {
        return again.metronome.count == 0 &&
               (again.bpm == said.bpm || beat_equal(words->position, earlier->position));
    }
    return same_direction(again.amount, said.amount) &&
           (words->measure == earlier->measure ||
            fabs(log(again.amount)) <= fabs(log(said.amount)));
}

static void drop_redundant(change_list *changes)
{
    size_t kept = 0;
    tempo_change said = {0};
    ARRAY_EACH (change, *changes) {
        tempo_change *last = kept > 0 ? &changes->items[kept - 1] : NULL;
        if (change->source != BY_WORDS) {
            changes->items[kept++] = *change;
        } else if (last && repeats(change, &said) &&
                   (last->source == BY_WORDS || !beat_less(said.position, last->position))) {
            last->end = smuck_beat_is_valid(last->end) ? last->end : change->end;
        } else {
            said = *change;
            if (!last || !describes(change, last)) {
                changes->items[kept++] = *change;
            }
        }
    }
    changes->count = kept;
}

/** Whether a change stands at the start of the measure `first`, or just after its pickup. */
static bool is_heading(const smuck_part *guide, const tempo_change *change, size_t first)
{
    const smuck_measure *measure = guide->measures.items[change->measure];
    return change->measure == first ||
           (change->measure == first + 1 && beat_equal(change->position, measure->onset) &&
            beat_less(guide->measures.items[first]->length, measure->length));
}

/** Makes a tempo of a word such as "Agitato" where it heads a movement that has no other. */
static void find_headings(change_list *changes, const smuck_part *guide)
{
    size_t kept = 0;
    size_t movement = 0;
    bool has_tempo = false;
    ARRAY_EACH (change, *changes) {
        if (change->source == AT_MOVEMENT) {
            movement = change->measure;
            has_tempo = false;
        } else if (!has_tempo && change->pace.bpm > 0 && is_heading(guide, change, movement)) {
            change->pace.kind = PACE_TEMPO;
        }
        has_tempo |= change->pace.kind == PACE_TEMPO || change->pace.kind == PACE_FIRST;
        if (change->pace.kind != PACE_MOOD || change->pace.amount != 1) {
            changes->items[kept++] = *change;
        }
    }
    changes->count = kept;
}

smuck_status tempo_changes_gather(change_list *changes, const smuck_score *written,
                                  const score_form *form)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < written->parts.count; i++) {
        status = gather_words(changes, written->parts.items[i], form->guide);
    }
    if (status || (changes->count == 0 && !form->measures)) {
        return status;
    }
    status = gather_others(changes, written, form);
    if (!status) {
        ARRAY_SORT(*changes, compare_changes);
        drop_redundant(changes);
        find_headings(changes, form->guide);
        count_in_quarters(changes, written, form->guide);
    }
    return status;
}
