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
    bool is_away;    /**< A passing change has had no "a tempo" yet. */
    smuck_beat back; /**< Where it is over, if `now` is not `resumed`. */
} tempo_state;

typedef struct {
    size_t start; /**< In measures. */
    size_t end;
    double first; /**< Its first tempo. It may be marked just after a pickup. */
    double fast;  /**< The tempo after a slow introduction, or 0. */
    bool has_tempo;
} movement;

typedef struct {
    const smuck_part *guide;
    const tempo_change *end; /**< Of the list of changes. */
    smuck_score *plan;
    tempo_state state;
    tempo_state before_endings; /**< Its `back` counts from the start of an ending. */
    movement movement;
    smuck_status status;
} planner;

static void set_tempo(planner *out, smuck_beat position, double bpm)
{
    out->state.now = fmin(fmax(bpm, MIN_SCORE_BPM), MAX_SCORE_BPM);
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

/** The mark or the movement that follows `change`, whatever endings come between; or null. */
static const tempo_change *next_mark(const planner *out, const tempo_change *change)
{
    while (++change < out->end && !change->pace.kind && change->source != AT_MOVEMENT) {
    }
    return change < out->end ? change : NULL;
}

/** Whether a passing change that usually lasts `span` measures holds until `next`, or the end. */
static bool holds_until(const tempo_change *change, size_t span, pace_kind next, size_t measures)
{
    if (change->pace.kind == PACE_MOOD && (next == PACE_FIRST || next == PACE_RESUME)) {
        return true;
    }
    if (next == PACE_NONE) {
        return measures <= (change->pace.kind == PACE_GRADUAL ? PHRASE : REACH);
    }
    /* Another passing change does not cancel this one, and so is not waited for. */
    return next < PACE_MOOD && measures <= span + PHRASE;
}

/** A change that the tempo comes back from. */
static void change_in_passing(planner *out, const tempo_change *change)
{
    const smuck_part *guide = out->guide;
    const tempo_change *next = next_mark(out, change);
    const bool is_gradual = change->pace.kind == PACE_GRADUAL;
    const size_t span = change->pace.kind == PACE_MOOD ? PHRASE : DEFAULT_SPAN;
    const size_t measures_left = (next ? next->measure : guide->measures.count) - change->measure;
    const smuck_beat limit = next ? next->position : smuck_part_length(guide);
    smuck_beat end = change->end;
    if (!smuck_beat_is_valid(end) || !beat_less(change->position, end)) {
        end = is_gradual && measures_left <= REACH
                  ? limit
                  : measures_later(guide, change->measure, change->position, span);
    }
    const double target = depart(out->state.resumed, change->pace.amount, out->state.now);
    if (is_gradual) {
        /* A ramp stops at an ending, so that every ending starts alike. */
        const smuck_beat stop = change + 1 < out->end ? change[1].position : limit;
        const bool leads_to_number = next == change + 1 && next->source == BY_NUMBER &&
                                     !beat_less(end, limit) && goes_the_way_of(out, next, change);
        ramp(out, change->position, beat_min(end, stop), leads_to_number ? next->pace.bpm : target);
    } else {
        set_tempo(out, change->position, target);
    }
    /* What an accelerando has gained is kept to the end of the phrase. */
    if (is_gradual && change->pace.amount > 1) {
        end = beat_max(end, measures_later(guide, change->measure, change->position, PHRASE));
    }
    const bool holds = holds_until(change, span, next ? next->pace.kind : PACE_NONE, measures_left);
    out->state.back = holds ? limit : end;
    out->state.is_away = true;
}

/** Learns, from a tempo that is stated in the movement, what "Tempo I" will mean. */
static void note_tempo(movement *in, const tempo_change *change)
{
    const size_t measures = change->measure - in->start;
    const bool ends_introduction = measures >= REACH && 5 * measures < in->end - in->start;
    if (!in->has_tempo && measures <= 1) {
        in->first = change->pace.bpm;
    } else if ((in->fast > 0 || ends_introduction) && change->pace.bpm >= 2 * in->first) {
        in->fast = change->pace.bpm;
    }
    in->has_tempo = true;
}

static void follow_pace(planner *out, const tempo_change *change)
{
    const tempo_state before = out->state;
    tempo_state *state = &out->state;
    const double amount = change->pace.amount;
    state->replaced = 0;
    switch (change->pace.kind) {
    case PACE_TEMPO:
        state->stated = state->resumed = change->pace.bpm;
        state->stated_in = change->measure;
        state->replaced =
            change->source == BY_WORDS && out->movement.has_tempo ? before.resumed : 0;
        note_tempo(&out->movement, change);
        break;
    case PACE_FIRST:
        /* It brings a slow introduction back only where it interrupts the fast tempo itself. */
        state->stated =
            before.resumed < out->movement.fast ? out->movement.fast : out->movement.first;
        state->resumed = state->stated * amount;
        break;
    case PACE_RESUME:
        /* It undoes the last thing: a "rit.", else a "più mosso", else a short "Adagio". */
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
        change_in_passing(out, change);
        return;
    }
    state->is_away = false;
    set_tempo(out, change->position, state->resumed);
    state->resumed = state->now; /* It may have been out of range. */
}

/** Whether the file itself gives the tempo of the gradual change that stands with `number`. */
static bool spells_out(const planner *out, const tempo_change *number)
{
    const tempo_change *next = number + 1;
    return number->source == BY_NUMBER && next < out->end && next->pace.kind == PACE_GRADUAL &&
           number->position.numerator > 0 && beat_equal(number->position, next->position) &&
           goes_the_way_of(out, number, next);
}

/** Ends a passing change, if it is over before `position`. */
static void come_back(planner *out, smuck_beat position)
{
    if (out->state.now != out->state.resumed && beat_less(out->state.back, position)) {
        set_tempo(out, out->state.back, out->state.resumed);
    }
}

static void start_movement(planner *out, const tempo_change *start)
{
    const tempo_change *next = start + 1;
    while (next < out->end && next->source != AT_MOVEMENT) {
        next++;
    }
    out->movement =
        (movement){start->measure, next < out->end ? next->measure : out->guide->measures.count,
                   out->state.resumed};
    out->state.replaced = 0;
    if (out->state.now != out->state.resumed) {
        set_tempo(out, start->position, out->state.resumed);
    }
}

static void follow(planner *out, const tempo_change *change)
{
    for (; change < out->end; change++) {
        come_back(out, change->position);
        if (change->source == AT_MOVEMENT) {
            start_movement(out, change);
        } else if (change->source == AT_FIRST_ENDING) {
            out->before_endings = out->state;
            out->before_endings.back = smuck_beat_subtract(out->state.back, change->position);
        } else if (change->source == AT_LATER_ENDING) {
            if (out->state.now != out->before_endings.now) {
                set_tempo(out, change->position, out->before_endings.now);
            }
            out->state = out->before_endings;
            out->state.back = smuck_beat_add(out->state.back, change->position);
        } else if (spells_out(out, change)) {
            set_tempo(out, change->position, change->pace.bpm);
            const tempo_change *next = next_mark(out, ++change);
            out->state.back = next ? next->position : smuck_part_length(out->guide);
            out->state.is_away = true;
        } else {
            follow_pace(out, change);
        }
    }
    come_back(out, smuck_part_length(out->guide));
}

smuck_status tempo_plan(const smuck_score *written, const score_form *form, smuck_score **plan)
{
    change_list changes = {0};
    const tempo_state opening = {DEFAULT_BPM, DEFAULT_BPM, DEFAULT_BPM, .back = BEAT_ZERO};
    planner out = {form->guide, .state = opening, .before_endings = opening};
    out.status = tempo_changes_gather(&changes, written, form);
    if (!out.status && changes.count > 0) {
        out.plan = smuck_score_new();
        out.status = out.plan ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    }
    if (out.plan) {
        out.end = changes.items + changes.count;
        follow(&out, changes.items);
    }
    ARRAY_FREE(changes);
    *plan = out.plan;
    return out.status;
}
