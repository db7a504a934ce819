/*
 * What is instantiated later: the rest of a sequence or of a `repeat`, and what is shifted.
 *
 * The last item of a sequence takes over the sequence's own sum and follower, so a recursion in
 * that place runs in constant space.
 */
#include "run.h"

#include <math.h>

/** What may be shifted to before its own start is instantiated this many seconds early. */
static const double lead_seconds = 4;

static bool precedes(agenda_entry a, agenda_entry b)
{
    return a.due < b.due || (a.due == b.due && a.order < b.order);
}

static void sift_up(agenda_entry *heap, size_t index)
{
    const agenda_entry moving = heap[index];
    for (; index > 0 && precedes(moving, heap[(index - 1) / 2]); index = (index - 1) / 2) {
        heap[index] = heap[(index - 1) / 2];
    }
    heap[index] = moving;
}

static continuation *pop(smuck_arctic_run *run)
{
    agenda_entry *heap = run->agenda.items;
    continuation *first = heap[0].continuation;
    const size_t count = --run->agenda.count;
    size_t hole = 0;
    for (size_t child = 1; child < count; hole = child, child = 2 * child + 1) {
        child += child + 1 < count && precedes(heap[child + 1], heap[child]);
        heap[hole] = heap[child];
    }
    heap[hole] = heap[count];
    sift_up(heap, hole);
    return first;
}

static bool is_terminated(const continuation *waiting)
{
    return isfinite(arctic_termination(waiting->from.terminator));
}

static double due_time(const expression *what, long_time start)
{
    return start.seconds - (what->traits == TRAIT_REACHES_BACK ? lead_seconds : 0);
}

static void schedule(smuck_arctic_run *run, continuation *ready)
{
    const double due = is_terminated(ready) ? -INFINITY : due_time(ready->what, ready->from.start);
    ARCTIC_PUSH(&run->trap, run->agenda, (agenda_entry){due, run->entries_made++, ready});
    sift_up(run->agenda.items, run->agenda.count - 1);
}

void arctic_drop_terminated(smuck_arctic_run *run)
{
    for (size_t i = 0; i < run->agenda.count; i++) {
        if (is_terminated(run->agenda.items[i].continuation)) {
            run->agenda.items[i].due = -INFINITY;
            sift_up(run->agenda.items, i);
        }
    }
    run->effort_left -= (int64_t)run->agenda.count;
}

static void stop_awaiting(smuck_arctic_run *run, continuation *follower)
{
    if (--follower->awaited == 0 && follower->what) {
        schedule(run, follower);
    }
}

void arctic_promise(const expression *what, const inheritance *from)
{
    from->follower->awaited++;
    from->into->promised++;
    for (const written_variable *each = what ? what->writes : NULL; each; each = each->next) {
        arctic_slot(from->frame, each->variable)->sum->promised++;
    }
}

void arctic_release(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    for (const written_variable *each = what ? what->writes : NULL; each; each = each->next) {
        arctic_slot(from->frame, each->variable)->sum->promised--;
        run->effort_left--;
    }
    from->into->promised--;
    stop_awaiting(run, from->follower);
}

void arctic_stop_at(const inheritance *from, long_time time)
{
    if (long_time_is_later(time, from->follower->from.start)) {
        from->follower->from.start = time;
    }
}

static continuation *defer(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    continuation *made = arctic_new_continuation(run, from);
    made->what = what;
    arctic_promise(what, from);
    return made;
}

/** Instantiates an item. The rest of its sequence or `repeat` becomes its continuation. */
static void begin_step(smuck_arctic_run *run, const expression *item, double repeats,
                       const inheritance *from)
{
    const bool in_sequence = item->parent->form == FORM_SEQUENCE;
    const expression *next = in_sequence ? item->next : repeats > 1 ? item : NULL;
    arctic_stop_at(from, from->start);
    if (repeats > 0) {
        run->last_loop = item->parent;
    }
    if (!next) {
        arctic_emit(run, item, from);
        return;
    }
    inheritance inner = *from;
    inner.follower = defer(run, next, from);
    inner.follower->repeats = repeats - 1;
    inner.follower->awaited = 1;
    arctic_emit(run, item, &inner);
    stop_awaiting(run, inner.follower);
}

double arctic_next_due(const smuck_arctic_run *run)
{
    return run->agenda.count > 0 ? run->agenda.items[0].due : INFINITY;
}

void arctic_run_next(smuck_arctic_run *run)
{
    const continuation *due = pop(run);
    if (!is_terminated(due)) {
        if (due->what->parent->form == FORM_SHIFT) {
            arctic_emit(run, due->what, &due->from);
        } else {
            begin_step(run, due->what, due->repeats, &due->from);
        }
    }
    arctic_release(run, due->what, &due->from);
}

term arctic_sequence(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    inheritance inner = *from;
    const term value = arctic_open_sum(run, what, &inner);
    begin_step(run, what->first, 0, &inner);
    return value;
}

term arctic_repeat(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const expression *second = what->first->next;
    const double count = floor(arctic_number_of(run, second, from, "a count") + ARCTIC_EPSILON);
    if (count < 0) {
        RUN_FAIL(run, second, SMUCK_ERROR_INPUT, "a count cannot be negative");
    }
    inheritance inner = *from;
    const term value = arctic_open_sum(run, what, &inner);
    if (count > 0) {
        begin_step(run, what->first, count, &inner);
    }
    return value;
}

/** A program that samples other times than the present may need its functions before they start. */
static bool can_wait(const smuck_arctic_run *run, const expression *what, long_time start)
{
    return due_time(what, start) > run->now &&
           (!run->program->keeps_past || what->form == FORM_CALL || what->traits & TRAIT_SAMPLES);
}

term arctic_shift(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const double offset = arctic_number_of(run, what->first->next, from, "a shift");
    inheritance inner = *from;
    inner.start = long_time_after(from->start, offset == 0 ? 0 : offset * from->stretch);
    if (!(fabs(inner.start.seconds) <= ARCTIC_HORIZON)) {
        RUN_FAIL(run, what, SMUCK_ERROR_LIMIT, "this is shifted by more than 30 years");
    }
    if (!can_wait(run, what->first, inner.start)) {
        return arctic_sustain(run, arctic_instantiate(run, what->first, &inner), what, &inner);
    }
    const term value = arctic_open_sum(run, what, &inner);
    schedule(run, defer(run, what->first, &inner));
    return value;
}
