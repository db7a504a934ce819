#include "directions.h"

#include "words.h"

#include <score/beat_math.h>

enum { NEIGHBOURS = 32 };

static bool is_line(const direction *entry)
{
    return !entry->in_words &&
           (entry->mark.kind == MARK_HAIRPIN || entry->mark.kind == MARK_DASHES);
}

/** Gives hairpins and dashes their ends. One may start just before another of its number ends. */
static void end_lines(direction_list *list)
{
    enum { NUMBERS = 32 };
    typedef struct {
        direction *latest;
        direction *earlier;
    } open_lines;
    open_lines lines[2][NUMBERS] = {0};
    ARRAY_EACH (entry, *list) {
        open_lines *open =
            &lines[entry->mark.kind == MARK_DASHES][(unsigned)entry->mark.number % NUMBERS];
        if (is_line(entry) && entry->mark.value != 0) {
            open->earlier = open->latest;
            open->latest = entry;
        } else if (is_line(entry) && open->latest) {
            const bool is_new =
                open->earlier && beat_equal(open->latest->position, entry->position);
            direction **start = is_new ? &open->earlier : &open->latest;
            (*start)->end = entry->position;
            *start = NULL;
        }
    }
}

/** Gives words the end of the dashes that start with them, and drops dashes and stops. */
static void attach_dashes(direction_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const direction *dashes = &list->items[i];
        for (size_t j = i > NEIGHBOURS ? i - NEIGHBOURS : 0;
             dashes->mark.kind == MARK_DASHES && dashes->mark.value != 0 && j < list->count &&
             j < i + NEIGHBOURS;
             j++) {
            direction *words = &list->items[j];
            if (words->in_words && words->mark.staff == dashes->mark.staff &&
                beat_equal(words->position, dashes->position)) {
                words->end = dashes->end;
            }
        }
    }
    size_t kept = 0;
    ARRAY_EACH (entry, *list) {
        if (entry->mark.kind != MARK_DASHES && !(is_line(entry) && entry->mark.value == 0)) {
            list->items[kept++] = *entry;
        }
    }
    list->count = kept;
}

unsigned part_traits(const smuck_part *part)
{
    return part->settings[SMUCK_PART_PERCUSSION]
               ? IS_DRUM
               : general_midi_traits(part->settings[SMUCK_PART_PROGRAM]);
}

/** Adds an entry like `place` for each thing of `kinds` that its words say. */
static bool add_words(direction_list *list, direction place, unsigned kinds, unsigned traits)
{
    const meaning_list meanings = mark_meanings(&place.mark, kinds, traits);
    place.words = place.mark.text;
    place.in_words = true;
    for (size_t i = 0; i < meanings.count; i++) {
        place.mark = meanings.items[i];
        if (kinds & KIND_BIT(place.mark.kind) && !ARRAY_PUSH(*list, place)) {
            return false;
        }
        place.words = NULL;
    }
    return true;
}

smuck_status directions_gather(direction_list *list, const smuck_part *part, unsigned kinds)
{
    const unsigned traits = part_traits(part);
    const bool reads_words = kinds & ~(unsigned)PRINTING_KINDS;
    kinds |= reads_words ? KIND_BIT(MARK_DASHES) : 0;
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_WORDS ? !reads_words : !(kinds & KIND_BIT(mark->kind))) {
                continue;
            }
            const direction entry = {
                .mark = *mark,
                .measure = measure->index,
                .position = smuck_beat_add(measure->onset, mark->onset),
            };
            if (!smuck_beat_is_valid(entry.position)) {
                return SMUCK_ERROR_OVERFLOW;
            }
            if (mark->kind == MARK_WORDS ? !add_words(list, entry, kinds, traits)
                                         : !ARRAY_PUSH(*list, entry)) {
                return SMUCK_ERROR_MEMORY;
            }
        }
    }
    end_lines(list);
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
