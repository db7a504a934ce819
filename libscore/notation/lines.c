#include <score/lines.h>

enum { OWNERS = UINT8_MAX + 1, SEVERAL_VOICES = -1 };

line_end line_end_of_mark(mark_kind kind, int staff, double value, int *number, size_t order)
{
    /* For a line with no usable number: the highest that programs for MusicXML 3 know. */
    enum { SPARE_NUMBER = 6 };
    return (line_end){
        .kind = -(int)kind,
        .number = (*number >= 1 && *number <= MAX_OPEN_LINES ? *number : SPARE_NUMBER) - 1,
        .owner = (uint8_t)(staff < 0 ? 0 : staff),
        .starts = value != 0,
        .order = order,
        .place = order,
        .new_number = number,
    };
}

static int compare_ends(const void *a, const void *b)
{
    const line_end *first = a;
    const line_end *second = b;
    int order = first->kind - second->kind;
    order = order ? order : ORDER_OF(first->time, second->time);
    order = order ? order : ORDER_OF(first->rank, second->rank);
    return order ? order : ORDER_OF(first->order, second->order);
}

/** The lines of one number. */
typedef struct {
    line_end *own[OWNERS]; /**< Each owner's latest. */
    line_end *open[2];     /**< By `stays`, the latest that may still be open. */
} latest_lines;

static void join(line_end *first, line_end *end)
{
    end->first = first;
    first->last = first->last && first->last->bar > end->bar ? first->last : end;
    first->voice = first->voice == end->voice ? first->voice : SEVERAL_VOICES;
    first->is_open = end->starts;
}

/** Two starts make two lines only if two stops follow. */
static void pair_start(latest_lines *latest, line_end *start)
{
    line_end **own = &latest->own[start->owner];
    if (*own && (*own)->is_open) {
        (*own)->second_start = start;
    } else {
        start->opened_before = latest->open[start->stays];
        *own = latest->open[start->stays] = start;
    }
    join(*own, start);
}

/** A stop ends its owner's line, or else another's: if possible one that has no stop of its own. */
static void pair_stop(latest_lines *latest, line_end *stop)
{
    line_end **own = &latest->own[stop->owner];
    if (*own && !(*own)->is_open && (*own)->second_start) {
        *own = (*own)->second_start;
        join(*own, *own);
    }
    line_end *first = *own && (*own)->is_open ? *own : NULL;
    for (line_end **open = latest->open; !first && open < latest->open + 2; open++) {
        while (*open && !(*open)->is_open) {
            *open = (*open)->opened_before;
        }
        first = *open;
    }
    join(first ? first : *own ? *own : stop, stop);
}

static void pair_kind(line_end *ends, size_t count)
{
    bool stop_follows[MAX_OPEN_LINES][OWNERS] = {0};
    for (size_t i = count; i-- > 0;) {
        ends[i].stays = stop_follows[ends[i].number][ends[i].owner];
        stop_follows[ends[i].number][ends[i].owner] = !ends[i].starts;
    }
    latest_lines latest[MAX_OPEN_LINES] = {0};
    for (size_t i = 0; i < count; i++) {
        (ends[i].starts ? pair_start : pair_stop)(&latest[ends[i].number], &ends[i]);
    }
}

void line_ends_pair(line_ends *ends)
{
    ARRAY_SORT(*ends, compare_ends);
    for (size_t from = 0, until = 0; from < ends->count; from = until) {
        until = ARRAY_SEARCH(end, *ends, end->kind <= ends->items[from].kind);
        pair_kind(ends->items + from, until - from);
    }
}

static bool follows(const line_end *line, const line_end *before)
{
    return !before || before->kind != line->kind ||
           (!before->is_open && (line->bar > before->last->bar ||
                                 (line->voice == before->voice && line->voice != SEVERAL_VOICES &&
                                  line->place >= before->last->place)));
}

void line_ends_number(line_ends *ends)
{
    const line_end *holders[MAX_OPEN_LINES] = {0};
    ARRAY_EACH (end, *ends) {
        if (end->first == end) {
            for (int i = 0; i < MAX_OPEN_LINES && !follows(end, holders[end->number]); i++) {
                end->number = follows(end, holders[i]) ? i : end->number;
            }
            holders[end->number] = end;
        }
        if (end->new_number) {
            *end->new_number = end->first->number + 1;
        } else {
            *end->new_bits |= (uint16_t)(1U << end->first->number);
        }
    }
}

smuck_status part_number_lines(smuck_part *part)
{
    line_ends ends = {0};
    bool fits = true;
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_HAIRPIN || mark->kind == MARK_DASHES) {
                fits &= ARRAY_PUSH(ends, line_end_of_mark(mark->kind, mark->staff, mark->value,
                                                          &mark->number, ends.count));
            }
        }
    }
    line_ends_pair(&ends);
    line_ends_number(&ends);
    ARRAY_FREE(ends);
    return fits ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}
