#include "marks.h"

#include <score/event_copy.h>
#include <score/meta_event.h>

bool measure_has_mark(const smuck_measure *measure, mark_kind kind)
{
    ARRAY_EACH (mark, measure->marks) {
        if (mark->kind == kind) {
            return true;
        }
    }
    return false;
}

size_t part_remove_marks(smuck_part *part, mark_test *unwanted)
{
    size_t removed = 0;
    EACH_CHILD (measure, part->measures) {
        size_t kept = 0;
        ARRAY_EACH (mark, measure->marks) {
            if (unwanted(mark)) {
                free(mark->text);
                removed++;
            } else {
                measure->marks.items[kept++] = *mark;
            }
        }
        measure->marks.count = kept;
    }
    part_edited(part);
    return removed;
}

size_t score_remove_marks(smuck_score *score, mark_test *unwanted)
{
    size_t removed = 0;
    EACH_CHILD (part, score->parts) {
        removed += part_remove_marks(part, unwanted);
    }
    return removed;
}

void score_remove_loose_events(smuck_score *score,
                               bool (*unwanted)(const smuck_score *score, const loose_event *loose))
{
    size_t kept = 0;
    ARRAY_EACH (loose, score->loose_events) {
        if (unwanted(score, loose)) {
            event_release(&loose->event);
        } else {
            score->loose_events.items[kept++] = *loose;
        }
    }
    score->loose_events.count = kept;
}

bool loose_event_echoes_tree(const smuck_score *score, const loose_event *loose)
{
    (void)score;
    const int type = loose->event.kind == SMUCK_EVENT_META ? loose->event.number : -1;
    return type == META_TEMPO || type == META_METER || type == META_KEY || type == META_LYRIC;
}

uint32_t signs_exchanged(uint32_t signs, note_sign a, note_sign b)
{
    return !(signs & a) == !(signs & b) ? signs : signs ^ (uint32_t)(a | b);
}
