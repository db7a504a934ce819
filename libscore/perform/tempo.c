/* Tempo words, rit., accel. and a tempo, in the order in which they are written. */
#include "tempo.h"

#include "directions.h"

#include <score/beat_math.h>
#include <score/limits.h>

#include <math.h>

enum {
    /** A change with no dashes runs to the next tempo mark, if that is within so many measures, */
    REACH = 4,
    /** and otherwise for so many. */
    DEFAULT_SPAN = 2,
    /** With no tempo mark within so many measures, a rit. was for its own phrase only. */
    PHRASE = 8,
    MAX_STEPS = 64,
};

/** At one place, in this order. */
typedef enum { AT_LATER_ENDING, AT_FIRST_ENDING, BY_NUMBER, BY_WORDS } change_source;

typedef struct {
    smuck_beat position;
    smuck_beat end;
    size_t measure;
    change_source source;
    pace pace;
} tempo_change;

typedef ARRAY(tempo_change) change_list;

typedef struct {
    double now;
    double resumed; /**< What "a tempo" goes back to. */
    double stated;  /**< By the last number or tempo word. */
} tempo_state;

typedef struct {
    const smuck_part *guide;
    smuck_score *plan;
    tempo_state state;
    tempo_state before_endings;
    double first; /**< What "Tempo I" goes back to. It may be marked just after a pickup. */
    bool has_first;
    smuck_status status;
} planner;

static int compare_changes(const void *a, const void *b)
{
    const tempo_change *first = a;
    const tempo_change *second = b;
    const int by_time = smuck_beat_compare(first->position, second->position);
    const int by_source = (int)first->source - (int)second->source;
    const int by_kind = (int)first->pace.kind - (int)second->pace.kind;
    const int by_amount = ORDER_OF(first->pace.amount, second->pace.amount);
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
        if (change.pace.kind && !ARRAY_PUSH(*changes, change)) {
            status = SMUCK_ERROR_MEMORY;
        }
    }
    ARRAY_FREE(words);
    return status;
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
                                                    {PACE_TEMPO, step->bpm}});
    }
    for (size_t i = 0; form->measures && i < form->guide->measures.count; i++) {
        const smuck_beat onset = form->guide->measures.items[i]->onset;
        if (form_starts_later_ending(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_LATER_ENDING});
        }
        if (form_starts_endings(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_FIRST_ENDING});
        }
    }
    return fits ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

static bool same_direction(double a, double b)
{
    return (a < 1) == (b < 1);
}

/** Whether `words` only repeat `earlier`, as each part's "rit." does, or yield to its number. */
static bool is_redundant(const tempo_change *words, const tempo_change *earlier)
{
    if (earlier->source == BY_NUMBER) {
        return words->pace.kind == PACE_TEMPO ? words->measure == earlier->measure
                                              : words->pace.kind != PACE_GRADUAL &&
                                                    beat_equal(words->position, earlier->position);
    }
    const bool is_near =
        words->measure <= earlier->measure + (words->pace.kind == PACE_GRADUAL) ||
        (smuck_beat_is_valid(earlier->end) && beat_less(words->position, earlier->end));
    return is_near && words->pace.kind == earlier->pace.kind &&
           same_direction(words->pace.amount, earlier->pace.amount) &&
           (words->pace.kind != PACE_TEMPO || beat_equal(words->position, earlier->position));
}

static void drop_redundant(change_list *changes)
{
    size_t kept = 0;
    ARRAY_EACH (change, *changes) {
        tempo_change *last = kept > 0 ? &changes->items[kept - 1] : NULL;
        if (!last || change->source != BY_WORDS || !is_redundant(change, last)) {
            changes->items[kept++] = *change;
        } else if (!smuck_beat_is_valid(last->end)) {
            last->end = change->end;
        }
    }
    changes->count = kept;
}

static void set_tempo(planner *out, smuck_beat position, double bpm)
{
    out->state.now = fmin(fmax(bpm, 1e-3), 1e8);
    if (!out->status && out->plan->tempi.count >= LIMIT_MARKS) {
        out->status = SMUCK_ERROR_LIMIT;
    }
    if (!out->status) {
        out->status = smuck_beat_is_valid(position)
                          ? smuck_score_set_tempo(out->plan, position, out->state.now)
                          : SMUCK_ERROR_OVERFLOW;
    }
}

/** Steps evenly from the present tempo, and reaches `target` on the last step before `end`. */
static void ramp(planner *out, smuck_beat start, smuck_beat end, double target)
{
    const double span = smuck_beat_to_double(smuck_beat_subtract(end, start));
    const double from = out->state.now;
    smuck_beat step = {1, 2};
    while (span / smuck_beat_to_double(step) > MAX_STEPS) {
        step = smuck_beat_add(step, step);
    }
    const int count = span > 0 ? (int)ceil(span / smuck_beat_to_double(step)) : 0;
    for (int i = 0; i < count; i++) {
        set_tempo(out, start, from + (target - from) * (i + 1) / count);
        start = smuck_beat_add(start, step);
    }
}

/** `next` is the change after it, or null. */
static void change_gradually(planner *out, const tempo_change *change, const tempo_change *next)
{
    const size_t measures_left =
        (next ? next->measure : out->guide->measures.count) - change->measure;
    const smuck_beat limit = next ? next->position : smuck_part_length(out->guide);
    smuck_beat end = change->end;
    if (!smuck_beat_is_valid(end) || !beat_less(change->position, end)) {
        end = measures_left <= REACH
                  ? limit
                  : measures_later(out->guide, change->measure, change->position, DEFAULT_SPAN);
    }
    end = beat_min(end, limit);
    /* One change after another does not run away from the tempo. */
    const tempo_state before = out->state;
    double target =
        fmin(fmax(before.now * change->pace.amount, before.resumed / 2), before.resumed * 2);
    if (next && next->source == BY_NUMBER && beat_equal(end, limit) &&
        next->pace.amount != before.now &&
        same_direction(next->pace.amount / before.now, change->pace.amount)) {
        target = next->pace.amount;
    }
    ramp(out, change->position, end, target);
    if (change->pace.amount < 1 && measures_left > PHRASE + DEFAULT_SPAN && beat_less(end, limit)) {
        set_tempo(out, end, before.resumed);
    }
}

static void follow_pace(planner *out, const tempo_change *change, const tempo_change *next)
{
    tempo_state *state = &out->state;
    switch (change->pace.kind) {
    case PACE_TEMPO:
        state->stated = state->resumed = change->pace.amount;
        out->first = change->measure <= 1 && !out->has_first ? state->stated : out->first;
        out->has_first = true;
        break;
    case PACE_FIRST:
        state->stated = state->resumed = out->first;
        break;
    case PACE_RESUME:
        /* After "più mosso" and "rit." it undoes the rit.; after "più mosso" alone, that. */
        state->resumed = state->now == state->resumed ? state->stated : state->resumed;
        break;
    case PACE_SUDDEN:
        state->resumed *= change->pace.amount;
        state->resumed = fmin(fmax(state->resumed, state->stated / 2), state->stated * 2);
        break;
    default:
        change_gradually(out, change, next);
        return;
    }
    set_tempo(out, change->position, state->resumed);
}

/**
 * Whether the file itself gives the slower or faster tempo of the gradual change after `number`.
 */
static bool spells_out(const planner *out, const tempo_change *number, const tempo_change *next)
{
    return number->source == BY_NUMBER && next && next->pace.kind == PACE_GRADUAL &&
           number->position.numerator > 0 && beat_equal(number->position, next->position) &&
           number->pace.amount != out->state.now &&
           same_direction(number->pace.amount / out->state.now, next->pace.amount);
}

static void follow(planner *out, const change_list *changes)
{
    for (size_t i = 0; i < changes->count; i++) {
        const tempo_change *change = &changes->items[i];
        const tempo_change *next = i + 1 < changes->count ? change + 1 : NULL;
        if (change->source == AT_FIRST_ENDING) {
            out->before_endings = out->state;
        } else if (change->source == AT_LATER_ENDING) {
            if (out->state.now != out->before_endings.now) {
                set_tempo(out, change->position, out->before_endings.now);
            }
            out->state = out->before_endings;
        } else if (spells_out(out, change, next)) {
            set_tempo(out, change->position, change->pace.amount);
            i++;
        } else {
            follow_pace(out, change, next);
        }
    }
}

smuck_status tempo_plan(const smuck_score *written, const score_form *form, smuck_score **plan)
{
    change_list changes = {0};
    const tempo_state opening = {DEFAULT_BPM, DEFAULT_BPM, DEFAULT_BPM};
    planner out = {form->guide, NULL, opening, opening, .first = DEFAULT_BPM};
    for (size_t i = 0; !out.status && i < written->parts.count; i++) {
        out.status = gather_words(&changes, written->parts.items[i], form->guide);
    }
    if (!out.status && (changes.count > 0 || form->measures)) {
        out.plan = smuck_score_new();
        out.status = out.plan ? gather_others(&changes, written, form) : SMUCK_ERROR_MEMORY;
    }
    if (!out.status && out.plan) {
        ARRAY_SORT(changes, compare_changes);
        drop_redundant(&changes);
        follow(&out, &changes);
    }
    ARRAY_FREE(changes);
    *plan = out.plan;
    return out.status;
}
