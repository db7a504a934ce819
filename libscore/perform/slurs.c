/* Gives slurs that overlap different numbers, so that a voice can pair their ends by number. */
#include "performance.h"

#include <score/lines.h>

/** Takes the slurs off the first note of each chord, which has those of all its notes. */
static bool gather_slurs(performance *play, line_ends *ends)
{
    bool grew = true;
    for (size_t i = 0; i < play->notes.count; i++) {
        const played_note *played = &play->notes.items[i];
        note_notation *notation = &played->note->notation;
        for (int starts = 0; starts <= 1 && !played->in_chord; starts++) {
            uint16_t *bits = starts ? &notation->slur_starts : &notation->slur_stops;
            for (; *bits; *bits &= (uint16_t)(*bits - 1)) {
                const line_end end = {
                    .number = __builtin_ctz(*bits),
                    .owner = played->note->voice,
                    .starts = starts,
                    .time = smuck_beat_to_double(played->start),
                    .rank = 2 * (notation->grace ? i : play->notes.count) + (size_t)starts,
                    .order = ends->count,
                    .new_bits = bits,
                };
                grew &= ARRAY_PUSH(*ends, end);
            }
        }
    }
    return grew;
}

/** In the voice that it leaves, a slur that ends in another lasts until the next slur ends. */
static void end_crossing_slurs(const line_ends *ends)
{
    uint16_t crossing[UINT8_MAX + 1] = {0};
    ARRAY_EACH (end, *ends) {
        const line_end *line = end->first;
        const uint16_t bit = (uint16_t)(1U << line->number);
        if (end->starts) {
            const bool leaves = line->is_open || line->last->owner != end->owner;
            crossing[end->owner] =
                leaves ? crossing[end->owner] | bit : crossing[end->owner] & ~bit;
        } else {
            *end->new_bits |= crossing[end->owner];
            crossing[end->owner] = 0;
        }
    }
}

void pair_slurs(performance *play)
{
    line_ends ends = {0};
    const bool grew = gather_slurs(play, &ends);
    if (performance_check(play, grew ? SMUCK_OK : SMUCK_ERROR_MEMORY)) {
        line_ends_pair(&ends);
        ARRAY_EACH (end, ends) {
            end->place = (size_t)(end - ends.items);
        }
        line_ends_number(&ends);
        end_crossing_slurs(&ends);
    }
    ARRAY_FREE(ends);
}
