/* Tempo words, rit., accel. and a tempo, in the order in which they are written. */
#include "tempo.h"

#include "directions.h"
#include "usual_tempo.h"

#include <score/beat_math.h>
#include <score/limits.h>

#include <glib.h>

#include <math.h>

enum {
    /** A change with no dashes runs to the next tempo mark, if that is within so many measures, */
    REACH = 4,
    /** and otherwise for so many. */
    DEFAULT_SPAN = 2,
    /** With no tempo mark within so many measures, a change was for its own phrase only. */
    PHRASE = 8,
    MAX_STEPS = 64,
};

/** At one place, in this order. */
typedef enum { AT_MOVEMENT, AT_LATER_ENDING, AT_FIRST_ENDING, BY_NUMBER, BY_WORDS } change_source;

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
    double resumed;  /**< What "a tempo" goes back to, and what a passing change departs from. */
    double stated;   /**< By the last number or tempo word. */
    double replaced; /**< What the last mark replaced, if that was a tempo word; else 0. */
    size_t stated_in;
    bool is_away; /**< A passing change has had no "a tempo" yet. */
} tempo_state;

typedef struct {
    const smuck_part *guide;
    smuck_score *plan;
    tempo_state state;
    tempo_state before_endings;
    size_t movement; /**< Its first measure. */
    double first;    /**< What "Tempo I" goes back to. It may be marked just after a pickup. */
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

/** Whether one starts at the measure `index`, other than the first. What follows a Fine is none. */
static bool starts_movement(const score_form *form, size_t index)
{
    const closing_barline *before = &form->guide->measures.items[index - 1]->closing;
    return form->measures
               ? form->measures[index].starts_movement && !form->measures[index - 1].fine.present
               : before->style == BAR_LIGHT_HEAVY && !before->repeat;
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
        if (i > 0 && starts_movement(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_MOVEMENT});
        }
        if (form->measures && form_starts_later_ending(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_LATER_ENDING});
        }
        if (form->measures && form_starts_endings(form, i)) {
            fits &= ARRAY_PUSH(*changes, (tempo_change){onset, BEAT_INVALID, i, AT_FIRST_ENDING});
        }
    }
    return fits ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

static bool same_direction(double a, double b)
{
    return (a < 1) == (b < 1);
}

/** Whether `words` only describe the tempo that was `stated` just before. */
static bool describes(const tempo_change *words, const tempo_change *stated)
{
    const pace_kind kind = words->pace.kind;
    const bool is_together = beat_equal(words->position, stated->position);
    if (stated->source != BY_NUMBER && stated->pace.metronome.count == 0) {
        return stated->pace.kind == PACE_TEMPO && kind != PACE_TEMPO && kind <= PACE_MOOD &&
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
    const bool is_near = words->measure <= earlier->measure + 1 ||
                         (smuck_beat_is_valid(earlier->end) && beat_less(words->position, earlier->end));
    if (again.kind != said.kind || !is_near) {
        return false;
    }
    if (again.kind == PACE_TEMPO) {
        return again.metronome.count == 0 &&
               (again.bpm == said.bpm || beat_equal(words->position, earlier->position));
    }
    return same_direction(again.amount, said.amount) &&
           (words->measure == earlier->measure || fabs(log(again.amount)) <= fabs(log(said.amount)));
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

/** Puts the tempo words into quarter notes a minute, each by the music up to the next tempo. */
static void count_in_quarters(change_list *changes, const smuck_score *written,
                              const smuck_part *guide)
{
    size_t next = guide->measures.count;
    double motion = 0;
    for (size_t i = changes->count; i-- > 0;) {
        tempo_change *change = &changes->items[i];
        if (change->pace.kind != PACE_TEMPO) {
            continue;
        }
        if (change->measure < next) {
            motion = onsets_per_quarter(written, change->measure, MIN(next, change->measure + PHRASE));
            next = change->measure;
        }
        if (change->source == BY_WORDS) {
            change->pace.bpm =
                usual_tempo(change->pace, guide->measures.items[change->measure]->meter, motion);
        }
    }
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

/** The tempo that is `amount` times `home`, unless `now` is already further that way. */
static double depart(double home, double amount, double now)
{
    return amount < 1 ? fmin(home * amount, now) : fmax(home * amount, now);
}

/** A change that the tempo comes back from. `next` is the change after it, or null. */
static void change_in_passing(planner *out, const tempo_change *change, const tempo_change *next)
{
    const pace_kind kind = change->pace.kind;
    const size_t measures_left =
        (next ? next->measure : out->guide->measures.count) - change->measure;
    const smuck_beat limit = next ? next->position : smuck_part_length(out->guide);
    const bool has_dashes =
        smuck_beat_is_valid(change->end) && beat_less(change->position, change->end);
    const size_t span = kind == PACE_MOOD ? PHRASE : DEFAULT_SPAN;
    /* Another passing change does not cancel this one, and so is not waited for. */
    const bool is_cancelled = next && next->pace.kind ? next->pace.kind < PACE_MOOD : kind == PACE_GRADUAL;
    const bool reaches = measures_left <= REACH && (kind == PACE_GRADUAL || is_cancelled);
    const smuck_beat end =
        beat_min(limit, has_dashes ? change->end
                        : reaches  ? limit
                                   : measures_later(out->guide, change->measure, change->position, span));
    double target = depart(out->state.resumed, change->pace.amount, out->state.now);
    if (kind == PACE_GRADUAL && next && next->source == BY_NUMBER && beat_equal(end, limit) &&
        next->pace.bpm != out->state.now &&
        same_direction(next->pace.bpm / out->state.now, change->pace.amount)) {
        target = next->pace.bpm;
    }
    if (kind == PACE_GRADUAL) {
        ramp(out, change->position, end, target);
    } else {
        set_tempo(out, change->position, target);
    }
    /* What an accelerando has gained is kept to the end of the phrase. */
    const smuck_beat back =
        kind == PACE_GRADUAL && change->pace.amount > 1
            ? beat_max(end, measures_later(out->guide, change->measure, change->position, PHRASE))
            : end;
    if (!(is_cancelled && measures_left <= span + PHRASE) && beat_less(back, limit)) {
        set_tempo(out, back, out->state.resumed);
    }
    out->state.is_away = true;
}

static void follow_pace(planner *out, const tempo_change *change, const tempo_change *next)
{
    const tempo_state before = out->state;
    tempo_state *state = &out->state;
    const double amount = change->pace.amount;
    state->replaced = 0;
    switch (change->pace.kind) {
    case PACE_TEMPO:
        state->stated = state->resumed = change->pace.bpm;
        state->stated_in = change->measure;
        state->replaced = change->source == BY_WORDS && out->has_first ? before.resumed : 0;
        out->first = change->measure <= out->movement + 1 && !out->has_first ? state->stated : out->first;
        out->has_first = true;
        break;
    case PACE_FIRST:
        state->stated = out->first;
        state->resumed = out->first * amount;
        break;
    case PACE_RESUME:
        /* It undoes the last thing: a "rit.", else a "più mosso", else a few measures of "Adagio". */
        if (before.replaced > 0 && change->measure <= before.stated_in + REACH) {
            state->stated = before.replaced;
        }
        state->resumed = before.is_away && amount == 1 ? before.resumed : state->stated * amount;
        break;
    case PACE_SUDDEN:
        /* "Meno mosso" takes back a "più mosso", but a second "più mosso" adds nothing. */
        state->resumed = same_direction(before.resumed / before.stated, amount)
                             ? depart(before.stated, amount, before.resumed)
                             : before.resumed * amount;
        state->stated = amount == 2 || amount == 0.5 ? state->resumed : before.stated;
        break;
    default:
        change_in_passing(out, change, next);
        return;
    }
    state->is_away = false;
    set_tempo(out, change->position, state->resumed);
}

/**
 * Whether the file itself gives the slower or faster tempo of the gradual change after `number`.
 */
static bool spells_out(const planner *out, const tempo_change *number, const tempo_change *next)
{
    return number->source == BY_NUMBER && next && next->pace.kind == PACE_GRADUAL &&
           number->position.numerator > 0 && beat_equal(number->position, next->position) &&
           number->pace.bpm != out->state.now &&
           same_direction(number->pace.bpm / out->state.now, next->pace.amount);
}

static void follow(planner *out, const change_list *changes)
{
    for (size_t i = 0; i < changes->count; i++) {
        const tempo_change *change = &changes->items[i];
        const tempo_change *next = i + 1 < changes->count ? change + 1 : NULL;
        if (change->source == AT_MOVEMENT) {
            if (out->state.now != out->state.resumed) {
                set_tempo(out, change->position, out->state.resumed);
            }
            out->movement = change->measure;
            out->has_first = false;
        } else if (change->source == AT_FIRST_ENDING) {
            out->before_endings = out->state;
        } else if (change->source == AT_LATER_ENDING) {
            if (out->state.now != out->before_endings.now) {
                set_tempo(out, change->position, out->before_endings.now);
            }
            out->state = out->before_endings;
        } else if (spells_out(out, change, next)) {
            set_tempo(out, change->position, change->pace.bpm);
            out->state.is_away = true;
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
        find_headings(&changes, form->guide);
        count_in_quarters(&changes, written, form->guide);
        follow(&out, &changes);
    }
    ARRAY_FREE(changes);
    *plan = out.plan;
    return out.status;
}
