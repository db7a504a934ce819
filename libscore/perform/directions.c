#include "directions.h"

#include "words.h"

#include <score/beat_math.h>

enum { LINE_SLOTS = 32, NEIGHBOURS = 32 };

/** For each number, the last two lines that started: one may start just before the other ends. */
typedef struct {
    size_t latest[LINE_SLOTS]; /**< Indexes plus one, so that 0 is none. */
    size_t earlier[LINE_SLOTS];
} open_lines;

static void track_line(open_lines *lines, direction_list *list, const direction *entry)
{
    const size_t slot = (unsigned)entry->mark.number % LINE_SLOTS;
    if (entry->mark.value != 0) {
        lines->earlier[slot] = lines->latest[slot];
        lines->latest[slot] = list->count + 1;
        return;
    }
    size_t *start = &lines->latest[slot];
    if (*start && lines->earlier[slot] &&
        beat_equal(list->items[*start - 1].position, entry->position)) {
        start = &lines->earlier[slot];
    }
    if (*start) {
        list->items[*start - 1].end = entry->position;
        *start = 0;
    }
}

/** Gives words the end of the dashes that start with them, and drops the dashes. */
static void attach_dashes(direction_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const direction *dashes = &list->items[i];
        for (size_t j = i > NEIGHBOURS ? i - NEIGHBOURS : 0;
             dashes->mark.kind == MARK_DASHES && j < list->count && j < i + NEIGHBOURS; j++) {
            direction *words = &list->items[j];
            if (words->words && words->mark.staff == dashes->mark.staff &&
                beat_equal(words->position, dashes->position)) {
                words->end = dashes->end;
            }
        }
    }
    size_t kept = 0;
    ARRAY_EACH (entry, *list) {
        if (entry->mark.kind != MARK_DASHES) {
            list->items[kept++] = *entry;
        }
    }
    list->count = kept;
}

smuck_status directions_gather(direction_list *list, const smuck_part *part, unsigned kinds)
{
    open_lines hairpins = {0};
    open_lines dashes = {0};
    kinds |= kinds & KIND_BIT(MARK_WORDS) ? KIND_BIT(MARK_DASHES) : 0;
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (written, measure->marks) {
            if (written->kind != MARK_WORDS && !(kinds & KIND_BIT(written->kind))) {
                continue;
            }
            const score_mark mark = mark_meaning(written);
            if (!(kinds & (KIND_BIT(mark.kind) | KIND_BIT(written->kind)))) {
                continue;
            }
            const direction entry = {
                .mark = mark,
                .words = written->kind == MARK_WORDS ? written->text : NULL,
                .measure = measure->index,
                .position = smuck_beat_add(measure->onset, mark.onset),
            };
            if (!smuck_beat_is_valid(entry.position)) {
                return SMUCK_ERROR_OVERFLOW;
            }
            const bool is_line = mark.kind == MARK_HAIRPIN || mark.kind == MARK_DASHES;
            if (is_line) {
                track_line(mark.kind == MARK_HAIRPIN ? &hairpins : &dashes, list, &entry);
            }
            if ((!is_line || mark.value != 0) && !ARRAY_PUSH(*list, entry)) {
                return SMUCK_ERROR_MEMORY;
            }
        }
    }
    attach_dashes(list);
    return SMUCK_OK;
}

const direction *direction_in_force(const direction_list *list, smuck_beat position, int staff)
{
    const size_t end = ARRAY_SEARCH(each, *list, !beat_less(position, each->position));
    for (size_t i = end; i-- > 0 && end - i <= NEIGHBOURS;) {
        const int its_staff = list->items[i].mark.staff;
        if (staff < 0 || its_staff < 0 || its_staff == staff) {
            return &list->items[i];
        }
    }
    return NULL;
}

smuck_beat measures_later(const smuck_part *part, size_t index, smuck_beat position, size_t count)
{
    if (index + count >= part->measures.count) {
        return beat_max(position, smuck_part_length(part));
    }
    const smuck_measure *later = part->measures.items[index + count];
    const smuck_beat offset = smuck_beat_subtract(position, part->measures.items[index]->onset);
    return beat_max(position, smuck_beat_add(later->onset, beat_min(offset, later->length)));
}
