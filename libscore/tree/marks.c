/* The marks of a measure. */
#include <score/beat_math.h>
#include <score/nodes.h>

#include <glib.h>

smuck_status measure_insert_mark(smuck_measure *measure, size_t index, const score_mark *mark)
{
    score_mark copy = *mark;
    copy.text = NULL;
    if (text_assign(&copy.text, mark->text) || !ARRAY_INSERT(measure->marks, index, copy)) {
        free(copy.text);
        return SMUCK_ERROR_MEMORY;
    }
    measure_edited(measure);
    return SMUCK_OK;
}

smuck_status measure_add_mark(smuck_measure *measure, const score_mark *mark)
{
    const size_t index = ARRAY_SEARCH(old, measure->marks, !beat_less(mark->onset, old->onset));
    return beat_is_span(mark->onset) ? measure_insert_mark(measure, index, mark)
                                     : SMUCK_ERROR_ARGUMENT;
}

size_t measure_remove_marks(smuck_measure *measure, mark_test *unwanted)
{
    size_t kept = 0;
    ARRAY_EACH (mark, measure->marks) {
        if (unwanted(mark)) {
            free(mark->text);
        } else {
            measure->marks.items[kept++] = *mark;
        }
    }
    const size_t removed = measure->marks.count - kept;
    measure->marks.count = kept;
    measure_edited(measure);
    return removed;
}

static int compare_onsets(const void *a, const void *b, void *unused)
{
    (void)unused;
    return smuck_beat_compare(((const score_mark *)a)->onset, ((const score_mark *)b)->onset);
}

void measure_sort_marks(smuck_measure *measure)
{
    /* Unlike qsort(), it is stable. */
    g_qsort_with_data(measure->marks.items, (int)measure->marks.count, sizeof(score_mark),
                      compare_onsets, NULL);
}

bool measure_has_mark(const smuck_measure *measure, mark_kind kind)
{
    ARRAY_EACH (mark, measure->marks) {
        if (mark->kind == kind) {
            return true;
        }
    }
    return false;
}

bool part_has_mark(const smuck_part *part, mark_kind kind)
{
    EACH_CHILD (measure, part->measures) {
        if (measure_has_mark(measure, kind)) {
            return true;
        }
    }
    return false;
}
