/*
 * Numbers for slurs, hairpins and other lines. A reader of MusicXML pairs their ends across the
 * whole part, by time or as the file lists them, so they must not overlap in either.
 */
#include "writer.h"

/** The numbers that start, or that stop, on a note. `counts` has those of its chord so far. */
static unsigned numbers_on(const note_notation *notation, note_line kind, bool starts, int *counts)
{
    if (kind == LINE_SLUR) {
        return starts ? notation->slur_starts : notation->slur_stops;
    }
    return notation->signs & (starts ? note_lines[kind].start : note_lines[kind].stop)
               ? 1U << counts[starts]++ % MAX_OPEN_LINES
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
                    (int)kind,
                    __builtin_ctz(bits),
                    placed->note->voice,
                    starts,
                    (double)placed->start,
                    .rank = 2 * (is_grace ? chord : LIMIT_NOTES) + (starts != (kind == LINE_WAVY)),
                    .order = ends->count,
                    .bar = is_late && !is_grace ? engraving_bar_at(page, placed->end - 1)
                                                : placed->bar,
                    .voice = voice,
                    .place = 2 * chord + is_late,
                    .new_bits = &out->lines[placed - out->part->notes.items].bits[kind][starts],
                };
                engraving_grew(page, ARRAY_PUSH(*ends, end));
            }
        }
    }
}

static void gather_marks(engraved_part *part, line_ends *ends)
{
    ARRAY_EACH (mark, part->marks) {
        if (mark->kind == MARK_HAIRPIN || mark->kind == MARK_DASHES ||
            mark->kind == MARK_OCTAVE_LINE) {
            line_end end =
                line_end_of_mark(mark->kind, mark->staff, mark->value, &mark->number, ends->count);
            end.bar = mark->bar;
            end.voice = part->staves > 1 ? mark->staff + 1 : 0;
            engraving_grew(part->page, ARRAY_PUSH(*ends, end));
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
    line_ends_pair(&ends);
    line_ends_number(&ends);
    ARRAY_FREE(ends);
}
