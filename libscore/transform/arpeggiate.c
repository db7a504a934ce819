/* Chords become broken figures. A chord is the notes of one voice that start and end together. */
#include "contents.h"
#include "key.h"
#include "kind.h"

#include <score/limits.h>

typedef enum { UP, DOWN, UP_AND_DOWN, AT_RANDOM } figure;

typedef struct {
    transform_job *job;
    detached_notes notes; /**< The chords, and then the strokes that are made of them. */
    size_t strokes;
} arpeggiation;

static bool can_break(const smuck_note *note)
{
    const note_notation *notation = &note->notation;
    return !note->rest && !notation->unpitched && !notation->cue && note->length.numerator > 0 &&
           !notation->tie_start && !notation->tie_stop;
}

static int compare_members(const void *a, const void *b)
{
    const detached_note *first = a;
    const detached_note *second = b;
    int order = can_break(second->note) - can_break(first->note);
    order = order ? order : smuck_beat_compare(first->note->length, second->note->length);
    order = order ? order : ORDER_OF(first->note->pitch, second->note->pitch);
    return order ? order : ORDER_OF(first->order, second->order);
}

static size_t member_for(arpeggiation *work, size_t stroke, size_t count)
{
    const size_t turn = stroke % (2 * count - 2);
    switch ((figure)work->job->args.choice) {
    case UP:
        return stroke % count;
    case DOWN:
        return count - 1 - stroke % count;
    case UP_AND_DOWN:
        return turn < count ? turn : 2 * count - 2 - turn;
    default:
        return random_below(&work->job->generator, count);
    }
}

/** A stroke is the bare note. The first takes the chord's words and slurs. */
static smuck_status add_stroke(arpeggiation *work, const detached_note *member,
                               const detached_note *words_from, smuck_beat onset, smuck_beat length)
{
    if (++work->strokes > LIMIT_NOTES) {
        return SMUCK_ERROR_LIMIT;
    }
    smuck_note model = *member->note;
    const note_notation was = model.notation;
    model.onset = onset;
    model.length = length;
    model.extras = words_from ? words_from->note->extras : NULL;
    model.notation =
        (note_notation){.head = was.head, .hidden = was.hidden, .own_velocity = was.own_velocity};
    if (words_from) {
        model.notation.slur_starts = words_from->note->notation.slur_starts;
        model.notation.slur_stops = words_from->note->notation.slur_stops;
    }
    const detached_note stroke = {smuck_note_copy(&model), member->home, onset, work->notes.count};
    if (!stroke.note || !ARRAY_PUSH(work->notes, stroke)) {
        smuck_note_free(stroke.note);
        return SMUCK_ERROR_MEMORY;
    }
    if (words_from && stroke.note->extras && words_from->order != member->order) {
        stroke.note->extras->technique = note_technique(member->note);
        text_assign(&stroke.note->extras->fingering, NULL);
    }
    return SMUCK_OK;
}

/** A chord too short for all its notes gets shorter strokes. */
static smuck_status break_chord(arpeggiation *work, size_t first, size_t count)
{
    size_t leader = first;
    for (size_t i = first; i < first + count; i++) {
        leader = work->notes.items[i].order < work->notes.items[leader].order ? i : leader;
    }
    const detached_note head = work->notes.items[leader];
    const smuck_beat end = note_end(head.note);
    const smuck_beat step =
        beat_min(work->job->args.beats,
                 smuck_beat_divide(head.note->length, smuck_beats((int64_t)count, 1)));
    smuck_status status = SMUCK_OK;
    size_t stroke = 0;
    for (smuck_beat at = head.note->onset; !status && beat_less(at, end);
         at = smuck_beat_add(at, step), stroke++) {
        const detached_note member = work->notes.items[first + member_for(work, stroke, count)];
        status = add_stroke(work, &member, stroke ? NULL : &head, at,
                            beat_min(step, smuck_beat_subtract(end, at)));
    }
    for (size_t i = first; i < first + count; i++) {
        smuck_note_free(work->notes.items[i].note);
        work->notes.items[i].note = NULL;
    }
    return status;
}

static bool start_together(const smuck_note *a, const smuck_note *b)
{
    return a->voice == b->voice && beat_equal(a->onset, b->onset);
}

/** Breaks the chords among the notes from `first` up to `end`, which start together. */
static smuck_status break_chords(arpeggiation *work, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        if (!note_is_stopped(work->notes.items[i].note)) {
            return SMUCK_OK; /* It is a harmonic, which makes one sound. */
        }
    }
    qsort(work->notes.items + first, end - first, sizeof *work->notes.items, compare_members);
    smuck_status status = SMUCK_OK;
    for (size_t next = first; !status && first < end; first = next) {
        const smuck_note *lowest = work->notes.items[next++].note;
        while (next < end && can_break(work->notes.items[next].note) &&
               beat_equal(work->notes.items[next].note->length, lowest->length)) {
            next++;
        }
        status = next - first > 1 ? break_chord(work, first, next - first) : SMUCK_OK;
    }
    return status;
}

static smuck_status arpeggiate_part(arpeggiation *work, smuck_part *part)
{
    detached_notes *notes = &work->notes;
    part_join_ties(part);
    smuck_status status = part_detach_notes(part, notes);
    detached_notes_sort(notes);
    const size_t count = notes->count;
    for (size_t first = 0, end = 0; !status && first < count; first = end) {
        while (end < count && start_together(notes->items[first].note, notes->items[end].note)) {
            end++;
        }
        status = break_chords(work, first, end);
    }
    size_t kept = 0;
    ARRAY_EACH (each, *notes) {
        notes->items[kept] = *each;
        kept += each->note != NULL;
    }
    notes->count = kept;
    detached_notes_sort(notes);
    return part_attach_notes(part, notes, status);
}

static smuck_status arpeggiate(transform_job *job)
{
    arpeggiation work = {job};
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < job->score->parts.count; i++) {
        smuck_part *part = job->score->parts.items[i];
        status = part->settings[SMUCK_PART_PERCUSSION] ? SMUCK_OK : arpeggiate_part(&work, part);
    }
    return status;
}

static bool parse_figure(const char *text, transform_args *args)
{
    static const char *const figures[] = {"up", "down", "up-down", "random", NULL};
    const bool has_length = arg_choice(text, figures) < 0;
    args->beats = arg_length(has_length ? arg_take(&text).text : "s");
    args->choice = arg_choice(text, figures);
    return smuck_beat_is_valid(args->beats) && args->choice >= 0;
}

const transform_kind transform_arpeggiate = {
    {"arpeggiate", SMUCK_TAKES_OPTIONAL_TEXT, "NOTE[,WAY]",
     "break chords (s,up); or down, up-down, random"},
    "a length, and up, down, up-down or random, as in e,down",
    parse_figure,
    arpeggiate,
    .changes_rhythm = true,
};
