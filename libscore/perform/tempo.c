/* Tempo words, rit., accel. and a tempo, in the order in which they are written. */
#include "tempo.h"

#include "directions.h"
#include "tempo_changes.h"

#include <score/beat_math.h>
#include <score/limits.h>

#include <math.h>

enum {
    /** A change with no dashes runs to the next tempo mark, if that is within so many measures, */
    REACH = 4,
    /** and otherwise for so many. */
    DEFAULT_SPAN = 2,
    MAX_STEPS = 64,
};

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

/** Whether a `number` moves the present tempo as `words` would. */
static bool goes_the_way_of(const planner *out, const tempo_change *number,
                            const tempo_change *words)
{
    return number->pace.bpm != out->state.now &&
           same_direction(number->pace.bpm / out->state.now, words->pace.amount);
}

/** How long a passing change lasts if nothing says, in measures. */
static size_t usual_span(const tempo_change *change)
{
    return change->pace.kind == PACE_MOOD ? PHRASE : DEFAULT_SPAN;
}

/** Whether a passing change holds until `next`, or the end, `measures` later. */
static bool holds_until(const tempo_change *change, const tempo_change *next, size_t measures)
{
    const pace_kind kind = next ? next->pace.kind : PACE_NONE;
    if (change->pace.kind == PACE_MOOD && (kind == PACE_FIRST || kind == PACE_RESUME)) {
        return true;
    }
    /* Another passing change does not cancel this one, and so is not waited for. */
    return measures <= usual_span(change) + PHRASE &&
           (kind ? kind < PACE_MOOD : change->pace.kind == PACE_GRADUAL);
}

/** A change that the tempo comes back from. `next` is the change after it, or null. */
static void change_in_passing(planner *out, const tempo_change *change, const tempo_change *next)
{
    const smuck_part *guide = out->guide;
    const bool is_gradual = change->pace.kind == PACE_GRADUAL;
    const size_t measures_left = (next ? next->measure : guide->measures.count) - change->measure;
    const smuck_beat limit = next ? next->position : smuck_part_length(guide);
    smuck_beat end = change->end;
    if (!smuck_beat_is_valid(end) || !beat_less(change->position, end)) {
        end = is_gradual && measures_left <= REACH
                  ? limit
                  : measures_later(guide, change->measure, change->position, usual_span(change));
    }
    end = beat_min(end, limit);
    const double target = depart(out->state.resumed, change->pace.amount, out->state.now);
    if (is_gradual) {
        const bool leads_to_number = next && next->source == BY_NUMBER && beat_equal(end, limit) &&
                                     goes_the_way_of(out, next, change);
        ramp(out, change->position, end, leads_to_number ? next->pace.bpm : target);
    } else {
        set_tempo(out, change->position, target);
    }
    /* What an accelerando has gained is kept to the end of the phrase. */
    if (is_gradual && change->pace.amount > 1) {
        end = beat_max(end, measures_later(guide, change->measure, change->position, PHRASE));
    }
    if (beat_less(end, limit) && !holds_until(change, next, measures_left)) {
        set_tempo(out, end, out->state.resumed);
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
        out->first =
            change->measure <= out->movement + 1 && !out->has_first ? state->stated : out->first;
        out->has_first = true;
        break;
    case PACE_FIRST:
        state->stated = out->first;
        state->resumed = out->first * amount;
        break;
    case PACE_RESUME:
        /* It undoes the last thing: a "rit.", else a "più mosso", else a few measures of "Adagio".
         */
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
           goes_the_way_of(out, number, next);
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
            out->state.replaced = 0;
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
    out.status = tempo_changes_gather(&changes, written, form);
    if (!out.status && changes.count > 0) {
        out.plan = smuck_score_new();
        out.status = out.plan ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    }
    if (out.plan) {
        follow(&out, &changes);
    }
    ARRAY_FREE(changes);
    *plan = out.plan;
    return out.status;
}
