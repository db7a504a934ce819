/*
 * A held note swells and fades by controller 11. That can only take loudness away, so the note is
 * struck as hard as its loudest moment needs, and the controller is the share of that which is
 * heard. It acts on the whole part, so notes that overlap are taken together, as one passage.
 */
#include "performance.h"

#include <math.h>

/** A shorter note is over before a change in it could be heard. */
#define HELD_SECONDS 0.7
/** The level moves no further in one quick note, so "fp" falls and does not click. */
#define FASTEST_CHANGE 0.1
/** Levels closer than this ratio, about half a decibel, are one to the ear. */
#define AUDIBLE_RATIO 1.03
/** The ceiling rises by this ratio in half a quick note. */
#define CEILING_RISE 1.3

enum { FULL = 127, MOST_STEPS = 256 };

typedef struct {
    smuck_beat position;
    double level;
} level_point;

typedef struct {
    performance *play;
    played_note **notes; /**< The passage, by time. */
    size_t count;
    smuck_beat end;
    ARRAY(level_point) points;
} passage;

/**
 * The controller. After a fade it may not leap up, or the dying note would be loud again, so it is
 * kept under a ceiling that rises while that dies.
 */
typedef struct {
    performance *play;
    int sent;
    int wanted;
    double ceiling;
    smuck_beat rises; /**< When the ceiling next does. */
} expression;

static const stretch *played_stretch(const performance *play, int staff, smuck_beat position,
                                     double *written)
{
    const smuck_measure *measure = part_measure_holding(play->part, position);
    *written = smuck_beat_to_double(written_position(play, measure, position));
    return stretch_at(&play->dynamics.staves[staff], *written);
}

/** The level at an attack. A sforzando is in the velocity alone, but "fp" has to fall. */
static double level_struck(const performance *play, int staff, smuck_beat position)
{
    double written = 0;
    const stretch *span = played_stretch(play, staff, position, &written);
    return span->stress && strchr(span->stress, 'p') ? attack_level(span, written)
                                                     : level_in(span, written);
}

/** A held note moves from `level` only where a sign asks, and only the way that it points. */
static double level_held(const performance *play, int staff, smuck_beat position, double level)
{
    double written = 0;
    const stretch *span = played_stretch(play, staff, position, &written);
    const double change = level_in(span, written) - level;
    if (span->is_return || (!span->stress && change * (span->to - span->from) < 0)) {
        return level;
    }
    return level + fmin(fmax(change, -FASTEST_CHANGE), FASTEST_CHANGE);
}

static bool differ(double a, double b)
{
    return fmax(a, b) > fmin(a, b) * AUDIBLE_RATIO;
}

/** Where a note ends, but for the little by which a slur carries it into the next. */
static smuck_beat end_of(const played_note *played)
{
    return played->slur || played->note->notation.tie_start
               ? beat_max(played->start, smuck_beat_subtract(played->end, LEGATO_OVERLAP))
               : played->end;
}

static bool is_held(const performance *play, const played_note *played)
{
    const smuck_score *score = play->part->score;
    return smuck_score_seconds_at(score, smuck_beat_to_double(played->end)) -
               smuck_score_seconds_at(score, smuck_beat_to_double(played->start)) >=
           HELD_SECONDS;
}

/** Adds the points of the curve of `staff` from an attack at `start` up to `end`. */
static void trace(passage *work, int staff, smuck_beat start, smuck_beat end)
{
    performance *play = work->play;
    smuck_beat step = quick_length(play, start);
    const double length = smuck_beat_to_double(smuck_beat_subtract(end, start));
    while (length > MOST_STEPS * smuck_beat_to_double(step)) {
        step = beat_share(step, 2, 1);
    }
    double level = level_struck(play, staff, start);
    bool fits = ARRAY_PUSH(work->points, (level_point){start, level});
    for (smuck_beat at = smuck_beat_add(start, step);
         fits && beat_less(at, end) && allow_events(play, work->points.count);
         at = smuck_beat_add(at, step)) {
        const double next = level_held(play, staff, at, level);
        fits = next == level || ARRAY_PUSH(work->points, (level_point){at, next});
        level = next;
    }
    performance_check(play, fits ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/** Whether the curve of `staff` has one stretch, and one level, for as long as a note lasts. */
static bool is_steady(const performance *play, const played_note *played)
{
    const int staff = staff_of(played->note);
    double start = 0;
    double end = 0;
    const stretch *span = played_stretch(play, staff, played->start, &start);
    const smuck_beat last = smuck_beat_subtract(played->end, beat_share(LEGATO_OVERLAP, 2, 1));
    return span == played_stretch(play, staff, beat_max(played->start, last), &end) &&
           !differ(level_struck(play, staff, played->start), level_in(span, end));
}

/** How much louder the curve of `staff` is in the middle of a note than at its start. */
static double growth(const performance *play, int staff, const played_note *played)
{
    double written = 0;
    const smuck_beat middle = beat_share(smuck_beat_add(played->start, played->end), 1, 2);
    const stretch *span = played_stretch(play, staff, middle, &written);
    return level_in(span, written) / level_struck(play, staff, played->start);
}

/** The staff whose curve the passage follows; -1 if none moves, or if not all notes can follow. */
static int leading_staff(const passage *work)
{
    const performance *play = work->play;
    int staff = -1;
    for (size_t i = 0; staff < 0 && i < work->count; i++) {
        if (is_held(play, work->notes[i]) && !is_steady(play, work->notes[i])) {
            staff = staff_of(work->notes[i]->note);
        }
    }
    for (size_t i = 0; staff >= 0 && i < work->count; i++) {
        const played_note *played = work->notes[i];
        const int own = staff_of(played->note);
        if (played->note->notation.own_velocity ||
            !(general_midi_traits(played->program) & CAN_SWELL) ||
            (own != staff && differ(growth(play, own, played), growth(play, staff, played)))) {
            return -1;
        }
    }
    return staff;
}

static void send_wanted(expression *out, smuck_beat position)
{
    const int value = (int)fmin(out->wanted, round(out->ceiling));
    if (value != out->sent) {
        send_event(out->play, SMUCK_EVENT_CONTROLLER, position, SMUCK_CC_EXPRESSION, value);
        out->sent = value;
    }
}

static void set_expression(expression *out, smuck_beat position, int value)
{
    while (out->ceiling < FULL && beat_less(out->rises, position)) {
        out->ceiling *= CEILING_RISE;
        send_wanted(out, out->rises);
        out->rises =
            smuck_beat_add(out->rises, beat_share(quick_length(out->play, out->rises), 1, 2));
    }
    out->wanted = value;
    send_wanted(out, position);
}

/** Lowers the ceiling for `next`, if it follows `faded` closely and is too soft to hide it. */
static void follow_fade(expression *out, const passage *faded, const played_note *next)
{
    const smuck_beat quick = quick_length(out->play, next->start);
    if (beat_less(next->start, smuck_beat_add(faded->end, beat_share(quick, 2, 1)))) {
        const double level = level_struck(out->play, staff_of(next->note), next->start);
        set_expression(out, next->start, out->wanted);
        out->ceiling = out->sent * fmax(level / ARRAY_LAST(faded->points).level, 1);
        out->rises = smuck_beat_add(next->start, beat_share(quick, 1, 2));
    }
}

/** Returns whether the passage swells or fades. */
static bool shape_passage(passage *work, expression *out)
{
    const int staff = leading_staff(work);
    work->points.count = 0;
    for (size_t i = 0; staff >= 0 && i < work->count; i++) {
        const smuck_beat end = i + 1 < work->count ? work->notes[i + 1]->start : work->end;
        if (beat_less(work->notes[i]->start, end) || i + 1 == work->count) {
            trace(work, staff, work->notes[i]->start, end);
        }
    }
    double peak = 0;
    double least = INFINITY;
    ARRAY_EACH (point, work->points) {
        peak = fmax(peak, point->level);
        least = fmin(least, point->level);
    }
    if (peak <= least * AUDIBLE_RATIO || !allow_events(work->play, work->points.count)) {
        return false;
    }
    size_t next = 0;
    ARRAY_EACH (point, work->points) {
        const int value = (int)fmax(round(FULL * point->level / peak), 1);
        set_expression(out, point->position, value);
        for (; next < work->count && beat_equal(work->notes[next]->start, point->position);
             next++) {
            smuck_note *note = work->notes[next]->note;
            note->velocity = fmin(note->velocity * FULL / value, 1);
        }
    }
    return true;
}

static bool has_own_expression(const smuck_part *part)
{
    bool has = false;
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (event, measure->events) {
            has |= event->kind == SMUCK_EVENT_CONTROLLER && event->number == SMUCK_CC_EXPRESSION;
        }
    }
    return has;
}

void swell_held_notes(performance *play)
{
    if (!play->dynamics.is_marked || has_own_expression(play->part) ||
        play->part->settings[SMUCK_PART_PERCUSSION] ||
        !(part_traits(play->part) & CAN_SWELL || part_has_mark(play->part, MARK_INSTRUMENT))) {
        return;
    }
    note_selection notes = notes_by_time(play);
    passage work = {play, .end = BEAT_ZERO};
    expression out = {play, FULL, FULL, FULL};
    for (size_t first = 0; first < notes.count; first += work.count) {
        work.notes = notes.items + first;
        work.end = end_of(work.notes[0]);
        for (work.count = 1; first + work.count < notes.count &&
                             (beat_less(work.notes[work.count]->start, work.end) ||
                              beat_equal(work.notes[work.count]->start, work.notes[0]->start));
             work.count++) {
            work.end = beat_max(work.end, end_of(work.notes[work.count]));
        }
        if (!shape_passage(&work, &out)) {
            set_expression(&out, work.notes[0]->start, FULL);
        } else if (first + work.count < notes.count) {
            follow_fade(&out, &work, work.notes[work.count]);
        }
    }
    const smuck_beat end = beat_max(smuck_part_length(play->part), work.end);
    set_expression(&out, end, out.wanted);
    out.ceiling = FULL;
    set_expression(&out, end, FULL);
    ARRAY_FREE(work.points);
    ARRAY_FREE(notes);
}
