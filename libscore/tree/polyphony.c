#include <score/nodes.h>

typedef ARRAY(double) time_list;

/** When notes start and end. Equal beats give equal doubles, so touching notes do not overlap. */
typedef struct {
    time_list starts;
    time_list ends;
    bool failed;
} spans;

static void add_measure(spans *all, const smuck_measure *measure)
{
    ARRAY_EACH (each, measure->notes) {
        const smuck_note *note = *each;
        if (note->rest || note->length.numerator == 0) {
            continue;
        }
        const smuck_beat start = smuck_note_position(note);
        const smuck_beat end = smuck_beat_add(start, note->length);
        if (smuck_beat_is_valid(end) && (!ARRAY_PUSH(all->starts, smuck_beat_to_double(start)) ||
                                         !ARRAY_PUSH(all->ends, smuck_beat_to_double(end)))) {
            all->failed = true;
        }
    }
}

static void add_part(spans *all, const smuck_part *part)
{
    ARRAY_EACH (measure, part->measures) {
        add_measure(all, *measure);
    }
}

static int compare_times(const void *a, const void *b)
{
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

/** Returns the greatest overlap, and frees `all`. */
static size_t finish(spans *all)
{
    ARRAY_SORT(all->starts, compare_times);
    ARRAY_SORT(all->ends, compare_times);
    size_t most = 0;
    size_t ended = 0;
    for (size_t i = 0; !all->failed && i < all->starts.count; i++) {
        while (ended < i && all->ends.items[ended] <= all->starts.items[i]) {
            ended++;
        }
        most = i + 1 - ended > most ? i + 1 - ended : most;
    }
    ARRAY_FREE(all->starts);
    ARRAY_FREE(all->ends);
    return most;
}

size_t smuck_measure_polyphony(const smuck_measure *measure)
{
    spans all = {0};
    add_measure(&all, measure);
    return finish(&all);
}

size_t smuck_part_polyphony(const smuck_part *part)
{
    spans all = {0};
    add_part(&all, part);
    return finish(&all);
}

size_t smuck_score_polyphony(const smuck_score *score)
{
    spans all = {0};
    ARRAY_EACH (part, score->parts) {
        add_part(&all, *part);
    }
    return finish(&all);
}
