/*
 * Glissandi, slides and bent strings. A pitch bend moves all that a part plays, so it serves only a
 * note that sounds alone. The others move by steps, as do instruments that cannot slide.
 */
#include "pitch_bends.h"
#include "place.h"
#include "strokes.h"

#include <score/interval.h>

#include <math.h>

/** How many later notes, in all voices, a glissando looks through for its end. */
enum { FURTHEST_END = 256 };

typedef enum {
    BY_SEMITONES,
    BY_WHITE_KEYS,
    BY_SCALE,
    BY_FRETS, /**< A slide is smooth, and a glissando goes by semitones. */
    SMOOTHLY,
} glissando_style;

/** By General MIDI program. The first row that fits wins. */
static const struct {
    int first;
    int last;
    glissando_style style;
} styles[] = {
    {0, 21, BY_WHITE_KEYS}, {46, 46, BY_SCALE},   {40, 54, SMOOTHLY},
    {57, 57, SMOOTHLY},     {78, 103, SMOOTHLY},  {110, 110, SMOOTHLY},
    {24, 39, BY_FRETS},     {104, 107, BY_FRETS}, {0, 127, BY_SEMITONES},
};

static glissando_style style_of(const smuck_part *part)
{
    const int program = part->settings[SMUCK_PART_PROGRAM];
    size_t row = 0;
    while (program < styles[row].first || program > styles[row].last) {
        row++;
    }
    return styles[row].style;
}

/** Whether a run may touch `pitch`, in the major scale with `fifths` sharps. */
static bool is_in_scale(long pitch, int fifths)
{
    return wrap((int)pitch * 7 - fifths + 1, 12) < 7;
}

/** Plays the pitches between the note at `index` and `goal` as quick notes, at the note's end. */
static void run_to(performance *play, size_t index, double goal, const direction_list *keys)
{
    const played_note from = play->notes.items[index];
    smuck_note model = *from.note;
    model.notation = (note_notation){.own_velocity = model.notation.own_velocity};
    const glissando_style style = style_of(play->part);
    const direction *key =
        style == BY_SCALE ? direction_in_force(keys, from.start, model.staff) : NULL;
    /* From one black key to another, a hand runs over the black keys. */
    const bool on_black = style == BY_WHITE_KEYS && !is_in_scale(lround(model.pitch), 0) &&
                          !is_in_scale(lround(goal), 0);
    const int side = goal > model.pitch ? 1 : -1;
    int pitches[128];
    int count = 0;
    for (long pitch = lround(model.pitch) + side; (lround(goal) - pitch) * side > 0;
         pitch += side) {
        if ((style != BY_WHITE_KEYS && style != BY_SCALE) ||
            is_in_scale(pitch, key ? (int)key->mark.value : 0) != on_black) {
            pitches[count++] = (int)pitch;
        }
    }
    const smuck_beat step =
        beat_min(quick_length(play, from.start), beat_share(played_length(&from), 1, count + 1));
    const smuck_beat origin = smuck_beat_subtract(from.end, beat_share(step, count, 1));
    play->notes.items[index].end = origin;
    for (int i = 0; i < count && allow_strokes(play, index, 1); i++) {
        const smuck_beat start = smuck_beat_add(origin, beat_share(step, i, 1));
        strike(play, index, &model, false, start, smuck_beat_add(start, step), pitches[i]);
        ARRAY_LAST(play->notes).tied_in = false;
        ARRAY_LAST(play->notes).tied_to = NOT_TIED;
    }
}

static bool moves(const played_note *played)
{
    return is_sounding(played) && !played->note->notation.unpitched &&
           (played->note->notation.signs & GLISSANDO_STARTS ||
            note_technique(played->note).bend != 0);
}

/** Finds and claims the end of the glissando from the note at `index`: in its own voice if any. */
static const played_note *take_goal(const note_selection *notes, size_t index)
{
    const played_note *from = notes->items[index];
    played_note *goal = NULL;
    for (size_t i = index + 1; i < notes->count && i <= index + FURTHEST_END; i++) {
        played_note *other = notes->items[i];
        if (other->note->notation.signs & GLISSANDO_STOPS && beat_less(from->start, other->start) &&
            other->measure->index <= from->measure->index + 2 &&
            (!goal ||
             (goal->note->voice != from->note->voice && other->note->voice == from->note->voice &&
              !beat_less(from->end, other->start)))) {
            goal = other;
        }
    }
    if (goal) {
        goal->note->notation.signs &= ~(uint32_t)GLISSANDO_STOPS;
    }
    return goal;
}

static void warn_of(performance *play, const played_note *played, const char *what)
{
    if (!play->warned_of_glissando) {
        smuck_warn(play->warnings, "%s: " NOT_PLAYED "%s", place_of_measure(played->measure).text,
                   what);
    }
    play->warned_of_glissando = true;
}

/** A string is bent at once, and let go from the middle of the note. */
static void bend_string(bend_plan *bends, const played_note *played)
{
    const string_technique how = note_technique(played->note);
    const smuck_beat half = beat_share(played_length(played), 1, 2);
    const smuck_beat rise = beat_min(beat_share(half, 1, 2),
                                     beat_share(quick_length(bends->play, played->start), 4, 1));
    bend_to(bends, played->start, how.prebent ? BEAT_ZERO : rise, how.bend);
    if (how.released) {
        bend_to(bends, smuck_beat_add(played->start, half), rise, 0);
    }
}

/** Notes that start together share a pitch bend if they are bent alike, and are `alone`. */
static void bend_chord(bend_plan *bends, played_note *const *chord, size_t count, bool are_alone)
{
    const double bend = note_technique(chord[0]->note).bend;
    bool is_shared = are_alone && moves(chord[0]) && bend != 0 && fabs(bend) <= WIDEST_BEND;
    for (size_t i = 1; i < count; i++) {
        is_shared &= note_technique(chord[i]->note).bend == bend;
    }
    if (is_shared) {
        bend_string(bends, chord[0]);
    }
    for (size_t i = 0; i < count; i++) {
        smuck_note *note = chord[i]->note;
        const double own = moves(chord[i]) ? note_technique(note).bend : 0;
        if (own == 0) {
            continue;
        }
        note->extras->technique.bend = 0;
        if (!is_shared && (chord[i]->tied_in || smuck_note_set_pitch(note, note->pitch + own))) {
            warn_of(bends->play, chord[i], "a bend of a held note, while others sound");
        }
    }
}

typedef struct {
    size_t index;
    double goal;
} stepped_run;

typedef ARRAY(stepped_run) run_list;

static void slide(bend_plan *bends, run_list *runs, const note_selection *notes, size_t index,
                  bool is_alone)
{
    performance *play = bends->play;
    played_note *played = notes->items[index];
    if (played->tied_to != NOT_TIED) {
        play->notes.items[played->tied_to].note->notation.signs |=
            played->note->notation.signs & GLISSANDO_STARTS;
        return;
    }
    const played_note *goal = take_goal(notes, index);
    if (!goal) {
        warn_of(play, played, "a glissando that leads to no note");
        return;
    }
    played->end = beat_min(played->end, goal->start);
    const double distance = goal->note->pitch - played->note->pitch;
    const glissando_style style = style_of(play->part);
    const bool is_slide = played->note->notation.signs & SIGN_SLIDE_START;
    if (is_alone && fabs(distance) <= WIDEST_BEND &&
        (style == SMOOTHLY || (style == BY_FRETS && is_slide))) {
        const smuck_beat span = beat_share(played_length(played), 1, 2);
        bend_to(bends, smuck_beat_subtract(played->end, span), span, distance);
    } else if (!ARRAY_PUSH(
                   *runs, (stepped_run){(size_t)(played - play->notes.items), goal->note->pitch})) {
        performance_check(play, SMUCK_ERROR_MEMORY);
    }
}

/** Bends what it can, and lists the rest, since adding their notes moves the others. */
static void plan_movements(performance *play, const note_selection *notes, run_list *runs)
{
    const smuck_beat legato = {1, 16};
    const bool may_bend = !part_has_bends(play->part);
    bend_plan bends = {play};
    smuck_beat others_end = BEAT_ZERO;
    for (size_t first = 0, end = 0; !play->status && first < notes->count; first = end) {
        const smuck_beat start = notes->items[first]->start;
        bool are_alone = may_bend && !beat_less(smuck_beat_add(start, legato), others_end);
        bool is_struck = false;
        for (; end < notes->count && beat_equal(notes->items[end]->start, start); end++) {
            others_end = beat_max(others_end, notes->items[end]->end);
            is_struck |= !notes->items[end]->tied_in;
        }
        are_alone &= end == notes->count ||
                     !beat_less(smuck_beat_add(notes->items[end]->start, legato), others_end);
        if (is_struck) {
            bend_to(&bends, start, BEAT_ZERO, 0);
        }
        bend_chord(&bends, notes->items + first, end - first, are_alone);
        for (size_t i = first; i < end; i++) {
            if (moves(notes->items[i]) &&
                notes->items[i]->note->notation.signs & GLISSANDO_STARTS) {
                slide(&bends, runs, notes, i, are_alone && end - first == 1);
            }
        }
    }
    bends_finish(&bends);
}

void play_glissandi(performance *play)
{
    bool is_needed = false;
    ARRAY_EACH (played, play->notes) {
        is_needed |= moves(played);
    }
    if (!is_needed) {
        return;
    }
    note_selection notes = notes_by_time(play);
    run_list runs = {0};
    direction_list keys = {0};
    plan_movements(play, &notes, &runs);
    performance_check(play, directions_gather(&keys, play->part, KIND_BIT(MARK_KEY)));
    for (size_t i = 0; !play->status && i < runs.count; i++) {
        run_to(play, runs.items[i].index, runs.items[i].goal, &keys);
    }
    ARRAY_FREE(keys);
    ARRAY_FREE(runs);
    ARRAY_FREE(notes);
}
