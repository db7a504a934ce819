/*
 * Dynamics become a curve over the written measures, one for each staff. A note takes its level
 * from its written place, so after a jump the dynamic is that of the place landed on.
 */
#include "performance.h"

#include <score/limits.h>

#include <math.h>

#define SOFTEST 0.1
#define HAIRPIN_STEP 0.1
/** How far hairpins that lead to no dynamic may stray from the last one. */
#define GREATEST_DRIFT 0.4

enum {
    /** A lower staff ignores the top staff's dynamics for so many measures after one of its own. */
    INDEPENDENT_MEASURES = 4,
    /** "cresc." runs to the next dynamic, if that is within so many measures, */
    REACH = 8,
    /** and otherwise for so many. */
    DEFAULT_SPAN = 2,
};

/** From `start` on the level moves evenly, and from `end` on it stays at `to`. */
typedef struct {
    double start;
    double end;
    double from;
    double to;
    const char *stress; /**< A dynamic such as "sfz", for the notes at `start`; or null. */
} stretch;

typedef ARRAY(stretch) level_curve;

typedef struct {
    performance *play;
    level_curve *curve;
    double stated; /**< The level of the last dynamic. */
    size_t measure;
    double level_before_endings;
    double stated_before_endings;
} curve_builder;

static const stretch *stretch_at(const level_curve *curve, double position)
{
    static const stretch unmarked = {-1, -1, MEZZO_FORTE, MEZZO_FORTE, NULL};
    /* NOLINTNEXTLINE(clang-analyzer-core.*): it searches a curve whose count is 0. */
    const size_t begun = ARRAY_SEARCH(span, *curve, span->start <= position);
    return begun > 0 ? &curve->items[begun - 1] : &unmarked;
}

static double level_in(const stretch *span, double position)
{
    return position >= span->end ? span->to
                                 : span->from + (span->to - span->from) * (position - span->start) /
                                                    (span->end - span->start);
}

static void add_stretch(curve_builder *out, stretch added)
{
    if (!added.stress && out->curve->count > 0 && ARRAY_LAST(*out->curve).start == added.start) {
        added.stress = ARRAY_LAST(*out->curve).stress;
    }
    performance_check(out->play, ARRAY_PUSH(*out->curve, added) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/** A later ending carries on from the measure before the first, not from the first. */
static void advance_to(curve_builder *out, size_t measure)
{
    const score_form *form = out->play->form;
    for (; form->measures && out->measure <= measure; out->measure++) {
        const double onset = smuck_beat_to_double(form->guide->measures.items[out->measure]->onset);
        if (form_starts_later_ending(form, out->measure)) {
            const double level = out->level_before_endings;
            add_stretch(out, (stretch){onset, onset, level, level, NULL});
            out->stated = out->stated_before_endings;
        }
        if (form_starts_endings(form, out->measure)) {
            out->level_before_endings = level_in(stretch_at(out->curve, onset), onset);
            out->stated_before_endings = out->stated;
        }
    }
}

static bool is_level(const direction *mark)
{
    return mark->mark.kind == MARK_DYNAMIC && mark->mark.value > 0;
}

static bool is_stress(const char *name)
{
    return name &&
           (strchr(name, 's') || strchr(name, 'z') || strchr(name, 'r') || strstr(name, "fp"));
}

static void follow_dynamic(curve_builder *out, const direction *dynamic)
{
    const double start = smuck_beat_to_double(dynamic->position);
    stretch added = *stretch_at(out->curve, start);
    added.from = level_in(&added, start);
    added.start = start;
    if (is_level(dynamic)) {
        out->stated = fmin(dynamic->mark.value, 1);
        added = (stretch){start, start, out->stated, out->stated, NULL};
    }
    added.stress = is_stress(dynamic->mark.text) ? dynamic->mark.text : NULL;
    add_stretch(out, added);
}

/** `goal` is the next dynamic, unless another swell comes first. */
static void follow_swell(curve_builder *out, const direction *swell, const direction *goal)
{
    const smuck_part *part = out->play->written;
    const double step =
        swell->words ? swell->mark.value : copysign(HAIRPIN_STEP, swell->mark.value);
    const bool is_near = goal && goal->measure <= swell->measure + REACH;
    smuck_beat end = swell->end;
    if (!smuck_beat_is_valid(end)) {
        end = is_near ? goal->position
                      : measures_later(part, swell->measure, swell->position, DEFAULT_SPAN);
    }
    const double start = smuck_beat_to_double(swell->position);
    const double from = level_in(stretch_at(out->curve, start), start);
    double to = fmin(fmax(from + step, out->stated - GREATEST_DRIFT), out->stated + GREATEST_DRIFT);
    const smuck_beat soon = measures_later(part, smuck_part_measure_at(part, end), end, 1);
    if (goal && !beat_less(soon, goal->position) && (goal->mark.value - from) * step > 0) {
        to = goal->mark.value;
    }
    end = goal ? beat_min(end, goal->position) : end;
    add_stretch(out, (stretch){start, smuck_beat_to_double(end), from, fmin(fmax(to, SOFTEST), 1)});
}

/** Whether `mark` is for `staff`. `own` is that staff's latest dynamic up to the mark, or null. */
static bool reaches(const direction *mark, int staff, const direction *own)
{
    const int its_staff = mark->mark.staff;
    if (its_staff < 0 || its_staff == staff) {
        return true;
    }
    /* One between two staves is for both, though files must give it to one. */
    const bool is_shared =
        its_staff == 0 || (its_staff == staff + 1 && mark->mark.placement == PLACED_ABOVE);
    return is_shared &&
           (!own || (its_staff == 0 ? own->measure + INDEPENDENT_MEASURES < mark->measure
                                    : !beat_equal(own->position, mark->position)));
}

/** At one place, dynamics come before swells. */
static int compare_marks(const void *a, const void *b)
{
    const direction *first = *(const direction *const *)a;
    const direction *second = *(const direction *const *)b;
    const int by_time = smuck_beat_compare(first->position, second->position);
    const int by_measure = by_time ? by_time : ORDER_OF(first->measure, second->measure);
    const int by_kind = (first->mark.kind != MARK_DYNAMIC) - (second->mark.kind != MARK_DYNAMIC);
    return by_measure ? by_measure : by_kind ? by_kind : ORDER_OF(first, second);
}

typedef ARRAY(const direction *) mark_selection;

static bool select_marks(mark_selection *chosen, const direction_list *marks, int staff)
{
    const direction *own = NULL;
    size_t ahead = 0;
    ARRAY_EACH (mark, *marks) {
        for (; ahead < marks->count && !beat_less(mark->position, marks->items[ahead].position);
             ahead++) {
            const direction *seen = &marks->items[ahead];
            own = seen->mark.staff == staff && is_level(seen) ? seen : own;
        }
        if ((mark->mark.kind == MARK_DYNAMIC || mark->mark.value != 0) &&
            reaches(mark, staff, own) && !ARRAY_PUSH(*chosen, mark)) {
            return false;
        }
    }
    ARRAY_SORT(*chosen, compare_marks);
    return true;
}

static void build_curve(performance *play, level_curve *curve, const direction_list *marks,
                        int staff)
{
    curve_builder out = {play, curve, MEZZO_FORTE, 0, MEZZO_FORTE, MEZZO_FORTE};
    mark_selection chosen = {0};
    performance_check(play, select_marks(&chosen, marks, staff) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    for (size_t i = 0; !play->status && i < chosen.count; i++) {
        const direction *mark = chosen.items[i];
        advance_to(&out, mark->measure);
        if (mark->mark.kind == MARK_DYNAMIC) {
            follow_dynamic(&out, mark);
            continue;
        }
        size_t next = i + 1;
        while (next < chosen.count && chosen.items[next]->mark.kind == MARK_DYNAMIC &&
               !is_level(chosen.items[next])) {
            next++;
        }
        const bool has_goal = next < chosen.count && is_level(chosen.items[next]);
        follow_swell(&out, mark, has_goal ? chosen.items[next] : NULL);
    }
    advance_to(&out, play->written->measures.count - 1);
    ARRAY_FREE(chosen);
}

static double level_of(const level_curve *curve, const note_notation *notation, double position)
{
    const stretch *span = stretch_at(curve, position);
    double level = level_in(span, position);
    if (span->stress && span->start == position && !notation->grace) {
        const double least = strstr(span->stress, "ff") ? 0.9 : span->stress[0] == 's' ? 0.8 : 0.7;
        level = fmax(level + 0.2, least);
    }
    return level + (notation->signs & SIGN_MARCATO  ? 0.2
                    : notation->signs & SIGN_ACCENT ? 0.1
                    : notation->signs & SIGN_TENUTO ? 0.05
                                                    : 0);
}

void set_loudness(performance *play)
{
    direction_list marks = {0};
    const unsigned kinds = KIND_BIT(MARK_DYNAMIC) | KIND_BIT(MARK_HAIRPIN) | KIND_BIT(MARK_WORDS);
    performance_check(play, directions_gather(&marks, play->written, kinds));
    ARRAY_EACH (mark, marks) {
        if (mark->words && mark->mark.kind != MARK_DYNAMIC) {
            mark->mark.value = words_swell(mark->words);
        }
    }
    level_curve curves[LIMIT_STAVES] = {0};
    bool built[LIMIT_STAVES] = {0};
    for (size_t i = 0; !play->status && i < play->notes.count; i++) {
        smuck_note *note = play->notes.items[i].note;
        const int staff = note->staff < LIMIT_STAVES ? note->staff : LIMIT_STAVES - 1;
        if (note->rest || note->notation.own_velocity) {
            continue;
        }
        if (!built[staff]) {
            built[staff] = true;
            build_curve(play, &curves[staff], &marks, staff);
        }
        const smuck_measure *written =
            play->written->measures.items[play->notes.items[i].measure->origin];
        const double position = smuck_beat_to_double(smuck_beat_add(written->onset, note->onset));
        const double level = level_of(&curves[staff], &note->notation, position);
        if (level != MEZZO_FORTE) {
            note->velocity = fmin(level * (note->velocity / MEZZO_FORTE), 1);
        }
    }
    for (size_t i = 0; i < LIMIT_STAVES; i++) {
        ARRAY_FREE(curves[i]);
    }
    ARRAY_FREE(marks);
}
