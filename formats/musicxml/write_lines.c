/*
 * Numbers for slurs, hairpins and other lines. A reader of MusicXML pairs their ends across the
 * whole part, by time or as the file lists them, so they must not overlap in either.
 */
#include "writer.h"

unsigned note_line_bits(const note_notation *notation, note_line kind, bool starts)
{
    static const uint32_t signs[NOTE_LINE_KINDS][2] = {
        [LINE_WAVY] = {SIGN_WAVY_STOP, SIGN_WAVY_START},
        [LINE_GLISSANDO] = {SIGN_GLISSANDO_STOP, SIGN_GLISSANDO_START},
        [LINE_SLIDE] = {SIGN_SLIDE_STOP, SIGN_SLIDE_START},
    };
    const unsigned slurs = starts ? notation->slur_starts : notation->slur_stops;
    return kind == LINE_SLUR ? slurs : notation->signs & signs[kind][starts];
}

/** The chord that a voice has reached. */
typedef struct {
    int voice;
    size_t place;
    int counts[NOTE_LINE_KINDS][2]; /**< Of the stops and starts on its notes so far. */
} chord_lines;

/** The numbers that start, or that stop, on a note. Each line of a chord has its own. */
static unsigned numbers_on(const note_notation *notation, note_line kind, bool starts,
                           chord_lines *chord)
{
    const unsigned bits = note_line_bits(notation, kind, starts);
    return bits && kind != LINE_SLUR ? 1U << chord->counts[kind][starts]++ % MAX_OPEN_LINES : bits;
}

static void gather_note(part_writer *out, const placed_note *placed, note_line kind,
                        chord_lines *chord, line_ends *ends)
{
    engraving *page = out->part->page;
    const note_notation *notation = &placed->note->notation;
    const bool is_grace = placed_is_grace(placed);
    for (int starts = 0; starts <= 1; starts++) {
        /* Such a stop is on the last of the pieces that the note may be cut into. */
        const bool is_late =
            !starts && (kind == LINE_WAVY || (kind == LINE_SLUR && !notation->slur_starts));
        for (unsigned bits = numbers_on(notation, kind, starts, chord); bits; bits &= bits - 1) {
            const line_end end = {
                (int)kind,
                __builtin_ctz(bits),
                placed->note->voice,
                starts,
                (double)placed->start,
                .rank =
                    2 * (is_grace ? chord->place : LIMIT_NOTES) + (starts != (kind == LINE_WAVY)),
                .order = ends->count,
                .bar = is_late && !is_grace ? engraving_bar_at(page, placed->end - 1) : placed->bar,
                .voice = chord->voice,
                .place = 2 * chord->place + is_late,
                .new_bits = &out->lines[placed - out->part->notes.items].bits[kind][starts],
            };
            engraving_grew(page, ARRAY_PUSH(*ends, end));
        }
    }
}

static void gather_voice(part_writer *out, int voice, line_ends *ends)
{
    const placed_list *notes = &out->part->voices.items[voice].notes;
    chord_lines chord = {voice};
    for (size_t i = 0; i < notes->count; i++) {
        const placed_note *placed = notes->items[i];
        const placed_note *leader = notes->items[chord.place];
        const note_notation *notation = &placed->note->notation;
        const bool is_grace = placed_is_grace(placed);
        if (placed->start != leader->start || is_grace != placed_is_grace(leader) ||
            (is_grace && !notation->chord)) {
            chord = (chord_lines){voice, i};
        }
        if (notation->signs | notation->slur_starts | notation->slur_stops) {
            for (note_line kind = 0; kind < NOTE_LINE_KINDS; kind++) {
                gather_note(out, placed, kind, &chord, ends);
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
        gather_voice(out, (int)i, &ends);
    }
    gather_marks(part, &ends);
    line_ends_pair(&ends);
    line_ends_number(&ends);
    ARRAY_FREE(ends);
}
