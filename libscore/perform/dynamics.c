/*
 * A swell that leads to no dynamic, and a step such as "più f", depart from the last written level
 * and come back to it. So however many there are, they never add up.
 */
#include "dynamics.h"

#include "words.h"

#include <score/beat_math.h>

#include <glib.h>

#include <math.h>

/* In measures */
enum {
    /** A lower staff ignores the top staff's dynamics for so long after one of its own. */
    INDEPENDENT_MEASURES = 4,
    /** "cresc." runs to the next dynamic, if that is so near, */
    REACH = 8,
    /** and otherwise for so long. */
    DEFAULT_SPAN = 2,
    /** It then keeps its level up to a dynamic that lies that way, if that is so near. */
    LONG_REACH = 16,
    /** Else a level comes back after so long: that of a hairpin, of "cresc.", and of "più f". */
    HAIRPIN_STAY = 1,
    WORDS_STAY = 2,
    STEP_STAY = 8,
};

/** How many marks away a related one is looked for. */
enum { NEIGHBOURS = 16 };

typedef ARRAY(const direction *) mark_selection;

typedef struct {
    double stated; /**< The level of the last dynamic. */
    double home;   /**< That, or what a step has made of it. */
} written_level;

typedef struct {
    const smuck_part *part;
    const score_form *form;
    level_curve *curve;
    bool as_written;
    bool fits;
    written_level level;
    smuck_beat comes_back; /**< Where the level starts back to the stated one; invalid if never. */
    size_t measure;
    written_level before_endings;
    double level_before_endings;
} curve_builder;

const stretch *stretch_at(const level_curve *curve, double position)
{
    static const stretch unmarked = {-1, -1, MEZZO_FORTE, MEZZO_FORTE};
    /* NOLINTNEXTLINE(clang-analyzer-core.*): it searches a curve whose count is 0. */
    const size_t begun = ARRAY_SEARCH(span, *curve, span->start <= position);
    return begun > 0 ? &curve->items[begun - 1] : &unmarked;
}

double level_in(const stretch *span, double position)
{
    return position >= span->end ? span->to
                                 : span->from + (span->to - span->from) * (position - span->start) /
                                                    (span->end - span->start);
}

double attack_level(const stretch *span, double position)
{
    const double level = level_in(span, position);
    if (!span->stress || span->start != position) {
        return level;
    }
    return fmax(level + 0.2, strstr(span->stress, "ff") ? 0.9 : span->stress[0] == 's' ? 0.8 : 0.7);
}

static double level_at(const curve_builder *out, double position)
{
    return level_in(stretch_at(out->curve, position), position);
}

static void add_stretch(curve_builder *out, stretch added)
{
    if (!added.stress && out->curve->count > 0 && ARRAY_LAST(*out->curve).start == added.start) {
        added.stress = ARRAY_LAST(*out->curve).stress;
    }
    out->fits &= ARRAY_PUSH(*out->curve, added);
}

/** Brings the level back over a measure, if that is due before `position`. */
static void come_back(curve_builder *out, smuck_beat position)
{
    if (!beat_less(out->comes_back, position)) {
        return;
    }
    const smuck_beat end = later_by(out->part, out->comes_back, 1);
    const double start = smuck_beat_to_double(out->comes_back);
    const double from = level_at(out, start);
    /* A piece that dies away does not revive for its last measure. */
    if (from > out->level.stated || !beat_less(ARRAY_LAST(out->part->measures)->onset, end)) {
        add_stretch(out, (stretch){start, smuck_beat_to_double(end), from, out->level.stated,
                                   .is_return = true});
        out->level.home = out->level.stated;
    }
    out->comes_back = BEAT_INVALID;
}

/** A later ending carries on from the measure before the first, not from the first. */
static void advance_to(curve_builder *out, size_t measure)
{
    for (; out->form->measures && out->measure <= measure; out->measure++) {
        const smuck_beat onset = out->part->measures.items[out->measure]->onset;
        const double start = smuck_beat_to_double(onset);
        come_back(out, onset);
        if (form_starts_later_ending(out->form, out->measure)) {
            const double level = out->level_before_endings;
            add_stretch(out, (stretch){start, start, level, level});
            out->level = out->before_endings;
            out->comes_back =
                out->as_written ? BEAT_INVALID : later_by(out->part, onset, HAIRPIN_STAY);
        }
        if (form_starts_endings(out->form, out->measure)) {
            out->level_before_endings = level_at(out, start);
            out->before_endings = out->level;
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

static void state_level(curve_builder *out, double level)
{
    out->level = (written_level){level, level};
    out->comes_back = BEAT_INVALID;
}

static void follow_dynamic(curve_builder *out, const direction *dynamic)
{
    const double start = smuck_beat_to_double(dynamic->position);
    stretch added = *stretch_at(out->curve, start);
    added.from = level_in(&added, start);
    added.start = start;
    if (is_level(dynamic)) {
        state_level(out, fmin(dynamic->mark.value, 1));
        added = (stretch){start, start, out->level.stated, out->level.stated};
    }
    added.stress = is_stress(dynamic->mark.text) ? dynamic->mark.text : NULL;
    add_stretch(out, added);
}

/** `step` from `level`, but at most half way to pppp or ffff. */
static double away_from(double level, double step)
{
    return level + fmin(fmax(step, fmin(LEVEL_STEP - level, 0) / 2), (1 - level) / 2);
}

static double further(double a, double b, double step)
{
    return step > 0 ? fmax(a, b) : fmin(a, b);
}

static void follow_step(curve_builder *out, const direction *mark)
{
    const double start = smuck_beat_to_double(mark->position);
    const double step = mark->mark.value;
    out->level.home = away_from(out->level.stated, step);
    const double level = further(level_at(out, start), out->level.home, step);
    add_stretch(out, (stretch){start, start, level, level});
    out->comes_back = later_by(out->part, mark->position, STEP_STAY);
}

/** What comes after a swell. */
typedef struct {
    const direction *goal; /**< The next dynamic, unless a swell the other way comes first. */
    const direction *last; /**< The last swell before that, which may be this one, */
    int count;             /**< and how many there are from this one on. */
} swell_run;

static swell_run run_from(const mark_selection *marks, size_t index)
{
    swell_run run = {NULL, marks->items[index], 1};
    for (size_t i = index + 1; !run.goal && i < marks->count && i <= index + NEIGHBOURS; i++) {
        const direction *mark = marks->items[i];
        if (mark->mark.kind == MARK_DYNAMIC) {
            run.goal = is_level(mark) ? mark : NULL;
        } else if (mark->mark.value * run.last->mark.value < 0) {
            break;
        } else if (mark->mark.kind == MARK_HAIRPIN) {
            run.count += !beat_equal(mark->position, run.last->position);
            run.last = mark;
        }
    }
    return run;
}

static smuck_beat end_of(const curve_builder *out, const direction *swell, const direction *goal)
{
    const bool is_near = goal && goal->measure <= swell->measure + REACH;
    const smuck_beat end = smuck_beat_is_valid(swell->end) ? swell->end
                           : is_near                       ? goal->position
                                     : later_by(out->part, swell->position, DEFAULT_SPAN);
    return goal ? beat_min(end, goal->position) : end;
}

static double step_of(const direction *swell)
{
    return swell->in_words ? swell->mark.value : copysign(LEVEL_STEP, swell->mark.value);
}

static void follow_swell(curve_builder *out, const direction *swell, swell_run run)
{
    const double step = step_of(swell);
    const smuck_beat end = end_of(out, swell, run.goal);
    const double start = smuck_beat_to_double(swell->position);
    const double limit = away_from(out->level.home, step);
    double from = level_at(out, start);
    double to = further(from + step, limit, -step);
    const double rise = run.goal ? fmin(run.goal->mark.value, 1) - from : 0;
    const bool leads_on = run.goal && rise * step > 1e-9;
    smuck_beat back = later_by(out->part, end, swell->in_words ? WORDS_STAY : HAIRPIN_STAY);
    if (leads_on && (run.count == 1 || run.goal->measure <= swell->measure + REACH) &&
        !beat_less(later_by(out->part, end_of(out, run.last, run.goal), 1), run.goal->position)) {
        to = from + rise / run.count;
        back = run.goal->position;
    } else if (swell->in_words && swell->mark.text) {
        to = dynamic_level(swell->mark.text);
        state_level(out, to);
    } else if ((to - from) * step < 1e-9) {
        /* There is no further to go. Words keep the level, and a hairpin starts half way back. */
        to = from;
        from -= swell->in_words ? 0 : (limit - out->level.home) / 2;
    }
    if (leads_on && swell->in_words && run.goal->measure <= swell->measure + LONG_REACH) {
        back = run.goal->position;
    }
    add_stretch(out, (stretch){start, smuck_beat_to_double(end), from, to});
    out->comes_back = smuck_beat_is_valid(out->comes_back) ? beat_max(out->comes_back, back) : back;
}

/** As written, each swell moves the level on from where it is, and nothing brings it back. */
static void follow_literally(curve_builder *out, const direction *swell, swell_run run)
{
    const double furthest = 4 * LEVEL_STEP;
    const direction *goal = run.last == swell ? run.goal : NULL;
    const double step = step_of(swell);
    const smuck_beat end = end_of(out, swell, goal);
    const double start = smuck_beat_to_double(swell->position);
    const double from = level_at(out, start);
    const bool leads_on = goal && (goal->mark.value - from) * step > 0 &&
                          !beat_less(later_by(out->part, end, 1), goal->position);
    const double to =
        leads_on ? goal->mark.value
                 : CLAMP(from + step, out->level.stated - furthest, out->level.stated + furthest);
    add_stretch(out, (stretch){start, smuck_beat_to_double(end), from, CLAMP(to, LEVEL_STEP, 1)});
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

/** At one place: a dynamic in words, a sign or a number that outranks it, steps, and swells. */
static int rank_of(const direction *mark)
{
    const mark_kind kind = mark->mark.kind;
    return kind == MARK_DYNAMIC ? !mark->in_words : kind == MARK_WORDS ? 2 : 3;
}

static int compare_marks(const void *a, const void *b)
{
    const direction *first = *(const direction *const *)a;
    const direction *second = *(const direction *const *)b;
    const bool is_together =
        first->measure == second->measure && beat_equal(first->position, second->position);
    const int by_rank = is_together ? rank_of(first) - rank_of(second) : 0;
    return by_rank ? by_rank : ORDER_OF(first, second);
}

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

static bool build_curve(level_curve *curve, const smuck_part *part, const score_form *form,
                        const direction_list *marks, int staff, bool as_written)
{
    const written_level unmarked = {MEZZO_FORTE, MEZZO_FORTE};
    curve_builder out = {
        part, form, curve, as_written, .level = unmarked, .before_endings = unmarked};
    out.level_before_endings = MEZZO_FORTE;
    mark_selection chosen = {0};
    out.fits = select_marks(&chosen, marks, staff);
    const direction *dynamic = NULL;
    for (size_t i = 0; out.fits && i < chosen.count; i++) {
        const direction *mark = chosen.items[i];
        advance_to(&out, mark->measure);
        come_back(&out, mark->position);
        if (mark->mark.kind == MARK_DYNAMIC) {
            follow_dynamic(&out, mark);
            dynamic = is_level(mark) ? mark : dynamic;
        } else if (mark->mark.kind == MARK_HAIRPIN) {
            (as_written ? follow_literally : follow_swell)(&out, mark, run_from(&chosen, i));
        } else if (!dynamic || !beat_equal(dynamic->position, mark->position)) {
            follow_step(&out, mark);
        }
    }
    advance_to(&out, part->measures.count - 1);
    come_back(&out, smuck_part_length(part));
    ARRAY_FREE(chosen);
    return out.fits;
}

/** Files give "più f" as a word and a dynamic. Makes that dynamic a step. */
static void join_comparison(direction_list *marks, size_t index)
{
    const direction *words = &marks->items[index];
    const phrase said = phrase_of(words->words);
    const int way = g_str_has_suffix(said.text, "piu") - g_str_has_suffix(said.text, "meno");
    for (size_t i = index > NEIGHBOURS ? index - NEIGHBOURS : 0;
         way && i < marks->count && i <= index + NEIGHBOURS; i++) {
        score_mark *mark = &marks->items[i].mark;
        if (mark->kind == MARK_DYNAMIC && mark->text && mark->staff == words->mark.staff &&
            (strcmp(mark->text, "f") == 0 || strcmp(mark->text, "p") == 0) &&
            beat_equal(marks->items[i].position, words->position)) {
            marks->items[i].words = NULL;
            mark->kind = MARK_WORDS;
            mark->value = mark->text[0] == 'f' ? way * LEVEL_STEP : -way * LEVEL_STEP;
        }
    }
}

smuck_status dynamics_follow(part_dynamics *dynamics, const smuck_part *part,
                             const score_form *form, unsigned staves, bool as_written)
{
    direction_list marks = {0};
    const unsigned kinds = KIND_BIT(MARK_DYNAMIC) | KIND_BIT(MARK_HAIRPIN) | KIND_BIT(MARK_WORDS);
    smuck_status status = directions_gather(&marks, part, kinds);
    const char *text = "";
    /* From here on, a step is a mark of words with a value. */
    for (size_t i = 0; i < marks.count; i++) {
        direction *mark = &marks.items[i];
        const char *before = text;
        text = mark->words ? mark->words : text;
        if (mark->in_words && mark->mark.kind == MARK_HAIRPIN) {
            /* "cre" may be the second syllable of a decrescendo. */
            const phrase said = phrase_of(as_written ? text : before);
            const double size = fabs(mark->mark.value);
            mark->mark.value = as_written               ? size * literal_swell_direction(&said)
                               : phrase_is(&said, "de") ? -size
                                                        : mark->mark.value;
        } else if (as_written && mark->in_words && mark->mark.kind == MARK_DYNAMIC &&
                   dynamic_level(mark->words ? mark->words : "") == 0) {
            mark->mark = (score_mark){MARK_WORDS}; /* It takes judgement to find it there. */
        } else if (!as_written && mark->words && mark->mark.kind == MARK_WORDS) {
            mark->mark.value = words_loudness(mark->words, 0).step;
            join_comparison(&marks, i);
        }
    }
    for (int staff = 0; !status && marks.count > 0 && staff < LIMIT_STAVES; staff++) {
        if (staves & 1U << staff &&
            !build_curve(&dynamics->staves[staff], part, form, &marks, staff, as_written)) {
            status = SMUCK_ERROR_MEMORY;
        }
        dynamics->is_marked |= dynamics->staves[staff].count > 0;
    }
    ARRAY_FREE(marks);
    return status;
}

void dynamics_free(part_dynamics *dynamics)
{
    for (size_t i = 0; i < LIMIT_STAVES; i++) {
        ARRAY_FREE(dynamics->staves[i]);
    }
    dynamics->is_marked = false;
}
