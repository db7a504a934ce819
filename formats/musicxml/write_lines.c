/*
 * Numbers for slurs, hairpins and other lines. The tree's need only differ within a voice or a
 * staff, but a reader of MusicXML pairs ends across the whole part, by time or as the file lists
 * them. So lines that meet in a bar share a number only if they follow one another in one voice.
 */
#include "writer.h"

enum { OWNERS = UINT8_MAX + 1, SEVERAL_VOICES = -1 };

typedef struct line_end {
    int kind;   /**< A note_line, or NOTE_LINE_KINDS plus a mark_kind. */
    int number; /**< From 0: the tree's, and then the file's. */
    int owner;  /**< The tree's voice; for a mark, its staff. */
    bool starts;
    ticks time;
    size_t rank;  /**< Among those at that time. */
    size_t order; /**< Among those of that rank. */

    /* Where the file has it. */
    size_t bar;
    int voice;
    size_t place; /**< It rises along the voice. */

    uint16_t *note_bits;
    placed_mark *mark;

    struct line_end *first; /**< Of its line. The rest is kept in that one. */
    struct line_end *last;
    struct line_end *second_start;
    struct line_end *opened_before; /**< The line of the same number that was open at its start. */
    bool is_open;
} line_end;

typedef ARRAY(line_end) line_ends;

/* Gathering */

/** The numbers that start, or that stop, on a note. `counts` has those of its chord so far. */
static unsigned numbers_on(const note_notation *notation, note_line kind, bool starts, int *counts)
{
    if (kind == LINE_SLUR) {
        return starts ? notation->slur_starts : notation->slur_stops;
    }
    const uint32_t start = note_lines[kind].start;
    return notation->signs & (starts ? start : note_lines[kind].stop)
               ? 1U << counts[starts]++ % LINE_NUMBERS
               : 0;
}

static void gather_voice(part_writer *out, int voice, note_line kind, line_ends *ends)
{
    const placed_list *notes = &out->part->voices.items[voice].notes;
    engraving *page = out->part->page;
    int counts[2] = {0};
    size_t chord = 0;
    for (size_t i = 0; i < notes->count; i++) {
        const placed_note *placed = notes->items[i];
        const note_notation *notation = &placed->note->notation;
        const placed_note *leader = notes->items[chord];
        const bool is_grace = placed_is_grace(placed);
        if (placed->start != leader->start || is_grace != placed_is_grace(leader) ||
            (is_grace && !notation->chord)) {
            chord = i;
            counts[0] = counts[1] = 0;
        }
        for (int starts = 0; starts <= 1; starts++) {
            /* Such a stop is on the last of the pieces that the note may be cut into. */
            const bool is_late =
                !starts && (kind == LINE_WAVY || (kind == LINE_SLUR && !notation->slur_starts));
            for (unsigned bits = numbers_on(notation, kind, starts, counts); bits;
                 bits &= bits - 1) {
                const line_end end = {
                    kind,
                    __builtin_ctz(bits),
                    placed->note->voice,
                    starts,
                    placed->start,
                    .rank = 2 * (is_grace ? chord : LIMIT_NOTES) + (starts != (kind == LINE_WAVY)),
                    .order = ends->count,
                    .bar = is_late && !is_grace ? engraving_bar_at(page, placed->end - 1)
                                                : placed->bar,
                    .voice = voice,
                    .place = 2 * chord + is_late,
                    .note_bits = &out->lines[placed - out->part->notes.items].bits[kind][starts],
                };
                engraving_grew(page, ARRAY_PUSH(*ends, end));
            }
        }
    }
}

static void gather_marks(engraved_part *part, line_ends *ends)
{
    /* For a line with no usable number: the highest that programs for MusicXML 3 know. */
    enum { SPARE_NUMBER = 6 };
    ARRAY_EACH (mark, part->marks) {
        if (mark->kind == MARK_HAIRPIN || mark->kind == MARK_DASHES ||
            mark->kind == MARK_OCTAVE_LINE) {
            const bool is_usable = mark->number >= 1 && mark->number <= LINE_NUMBERS;
            const line_end end = {
                NOTE_LINE_KINDS + (int)mark->kind,
                (is_usable ? mark->number : SPARE_NUMBER) - 1,
                MAX(mark->staff, 0),
                mark->value != 0,
                .order = ends->count,
                .bar = mark->bar,
                .voice = part->staves > 1 ? mark->staff + 1 : 0,
                .place = ends->count,
                .mark = mark,
            };
            engraving_grew(part->page, ARRAY_PUSH(*ends, end));
        }
    }
}

static int compare_ends(const void *a, const void *b)
{
    const line_end *first = a;
    const line_end *second = b;
    int order = first->kind - second->kind;
    order = order ? order : ORDER_OF(first->time, second->time);
    order = order ? order : ORDER_OF(first->rank, second->rank);
    return order ? order : ORDER_OF(first->order, second->order);
}

/* Pairing */

/** The lines of one number: each owner's latest, and the latest that may still be open. */
typedef struct {
    line_end *own[OWNERS];
    line_end *open;
} latest_lines;

static void join(line_end *first, line_end *end)
{
    end->first = first;
    first->last = first->last && first->last->bar > end->bar ? first->last : end;
    first->voice = first->voice == end->voice ? first->voice : SEVERAL_VOICES;
    first->is_open = end->starts;
}

/** Two starts make two lines only if two stops follow. */
static void pair_start(latest_lines *latest, line_end *start)
{
    line_end **own = &latest->own[start->owner];
    if (*own && (*own)->is_open) {
        (*own)->second_start = start;
    } else {
        start->opened_before = latest->open;
        *own = latest->open = start;
    }
    join(*own, start);
}

/** A stop ends its own voice's line, or else one that has come over from another. */
static void pair_stop(latest_lines *latest, line_end *stop)
{
    line_end **own = &latest->own[stop->owner];
    if (*own && !(*own)->is_open && (*own)->second_start) {
        *own = (*own)->second_start;
        join(*own, *own);
    }
    while (latest->open && !latest->open->is_open) {
        latest->open = latest->open->opened_before;
    }
    line_end *first = *own && ((*own)->is_open || !latest->open) ? *own : latest->open;
    join(first ? first : stop, stop);
}

/* Numbering */

static bool follows(const line_end *line, const line_end *before)
{
    return !before ||
           (!before->is_open && (line->bar > before->last->bar ||
                                 (line->voice == before->voice && line->voice != SEVERAL_VOICES &&
                                  line->place >= before->last->place)));
}

/** A line keeps its number if that is free, or if none is. */
static void choose_number(line_end *line, const line_end *holders[LINE_NUMBERS])
{
    for (int i = 0; i < LINE_NUMBERS && !follows(line, holders[line->number]); i++) {
        line->number = follows(line, holders[i]) ? i : line->number;
    }
    holders[line->number] = line;
}

static void number_kind(line_end *from, const line_end *until)
{
    latest_lines latest[LINE_NUMBERS] = {0};
    for (line_end *end = from; end < until; end++) {
        (end->starts ? pair_start : pair_stop)(&latest[end->number], end);
    }
    const line_end *holders[LINE_NUMBERS] = {0};
    for (line_end *end = from; end < until; end++) {
        if (end->first == end) {
            choose_number(end, holders);
        }
        if (end->mark) {
            end->mark->number = end->first->number + 1;
        } else {
            *end->note_bits |= (uint16_t)(1U << end->first->number);
        }
    }
}

void number_lines(part_writer *out)
{
    engraved_part *part = out->part;
    line_ends ends = {0};
    out->lines = calloc(part->notes.count + 1, sizeof *out->lines);
    for (size_t i = 0; engraving_grew(part->page, out->lines) && i < part->voices.count; i++) {
        for (note_line kind = 0; kind < NOTE_LINE_KINDS; kind++) {
            gather_voice(out, (int)i, kind, &ends);
        }
    }
    gather_marks(part, &ends);
    ARRAY_SORT(ends, compare_ends);
    for (size_t from = 0, until = 0; from < ends.count; from = until) {
        until = ARRAY_SEARCH(end, ends, end->kind <= ends.items[from].kind);
        number_kind(ends.items + from, ends.items + until);
    }
    ARRAY_FREE(ends);
}
