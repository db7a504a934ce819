#include <score/nodes.h>

typedef ARRAY(double) time_list;

/** When notes start and end. Equal beats give equal doubles, so touching notes do not overlap. */
typedef struct {
    time_list starts;
    time_list ends;
    bool failed;
} spans;

/** Moves the time back a little if that puts it in order, as it does for a second voice. */
static bool add_time(time_list *list, smuck_beat beat)
{
    enum { NEARBY = 32 };
    const double time = smuck_beat_to_double(beat);
    if (!ARRAY_PUSH(*list, time)) {
        return false;
    }
    size_t place = list->count - 1;
    if (place < NEARBY || list->items[place - NEARBY] <= time) {
        for (; place > 0 && list->items[place - 1] > time; place--) {
            list->items[place] = list->items[place - 1];
        }
        list->items[place] = time;
    }
    return true;
}

static void add_measure(spans *all, const smuck_measure *measure)
{
    EACH_CHILD (note, measure->notes) {
        if (note->rest || note->length.numerator == 0) {
            continue;
        }
        const smuck_beat start = smuck_note_position(note);
        const smuck_beat end = smuck_beat_add(start, note->length);
        if (smuck_beat_is_valid(end) &&
            (!add_time(&all->starts, start) || !add_time(&all->ends, end))) {
            all->failed = true;
        }
    }
}

/** Where the rising run that starts at `first` ends. */
static size_t run_end(const double *times, size_t first, size_t count)
{
    size_t end = first < count ? first + 1 : count;
    while (end < count && times[end - 1] <= times[end]) {
        end++;
    }
    return end;
}

/** Times come in long rising runs, so merging those is several times faster than qsort(). */
static bool sort_times(time_list *list)
{
    time_list spare = {0};
    const size_t count = list->count;
    while (run_end(list->items, 0, count) < count) {
        if (!ARRAY_RESERVE(spare, count)) {
            return false;
        }
        const double *times = list->items;
        for (size_t out = 0; out < count;) {
            const size_t middle = run_end(times, out, count);
            const size_t end = run_end(times, middle, count);
            for (size_t a = out, b = middle; out < end; out++) {
                spare.items[out] =
                    times[b == end || (a < middle && times[a] <= times[b]) ? a++ : b++];
            }
        }
        spare.count = count;
        SWAP(spare, *list);
    }
    ARRAY_FREE(spare);
    return true;
}

/** Returns the greatest overlap, and frees `all`. */
static size_t finish(spans *all)
{
    all->failed = all->failed || !sort_times(&all->starts) || !sort_times(&all->ends);
    size_t most = 0;
    size_t ended = 0;
    for (size_t i = 0; !all->failed && i < all->starts.count && i < all->ends.count; i++) {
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
    EACH_CHILD (measure, part->measures) {
        add_measure(&all, measure);
    }
    return finish(&all);
}

size_t smuck_score_polyphony(const smuck_score *score)
{
    spans all = {0};
    SCORE_EACH_MEASURE (measure, score) {
        add_measure(&all, measure);
    }
    return finish(&all);
}
