#include "marks.h"

#include <score/meta_event.h>

size_t score_remove_marks(smuck_score *score, mark_test *unwanted)
{
    size_t removed = 0;
    SCORE_EACH_MEASURE (measure, score) {
        removed += measure_remove_marks(measure, unwanted);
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
