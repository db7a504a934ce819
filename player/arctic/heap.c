/*
 * A run's memory. Instances are shared and may refer to each other, so they are marked and swept.
 * A collection comes when the heap has doubled, and so costs a constant for each object made.
 */
#include "run.h"

enum { MAX_ALIVE = 1000 * 1000, MAX_OBJECTS = 2 * MAX_ALIVE, MIN_GARBAGE = 256 };

static _Noreturn void fail_too_many(smuck_arctic_run *run)
{
    RUN_FAIL(run, run->last_loop, SMUCK_ERROR_LIMIT,
             "too many instances at once; is this an endless recursion?");
}

static void *allocate(smuck_arctic_run *run, object_kind kind, size_t size)
{
    if (run->object_count >= MAX_OBJECTS) {
        fail_too_many(run);
    }
    heap_object *made = calloc(1, size);
    if (!made) {
        arctic_fail_memory(&run->trap);
    }
    *made = (heap_object){run->objects, .kind = kind};
    run->object_count++;
    return run->objects = made;
}

instance *arctic_new_instance(smuck_arctic_run *run, instance_kind kind, const expression *source)
{
    instance *made = allocate(run, OBJECT_INSTANCE, sizeof *made);
    made->kind = kind;
    made->source = source;
    made->timeless = kind == INSTANCE_NUMBER || kind == INSTANCE_INPUT;
    return made;
}

frame *arctic_new_frame(smuck_arctic_run *run, const scope *names, frame *outer)
{
    frame *made = allocate(run, OBJECT_FRAME, sizeof *made + names->declared.count * sizeof(slot));
    made->outer = outer;
    made->scope = names;
    return made;
}

continuation *arctic_new_continuation(smuck_arctic_run *run, const inheritance *from)
{
    continuation *made = allocate(run, OBJECT_CONTINUATION, sizeof *made);
    made->from = *from;
    return made;
}

until_watch *arctic_new_watch(smuck_arctic_run *run)
{
    return allocate(run, OBJECT_WATCH, sizeof(until_watch));
}

/** `pointer` is null or any object. `waiting` lists those whose own pointers are yet to follow. */
static void reach(heap_object **waiting, void *pointer)
{
    heap_object *object = pointer;
    if (object && !object->reached) {
        object->reached = true;
        object->next_reached = *waiting;
        *waiting = object;
    }
}

static void reach_inherited(heap_object **waiting, const inheritance *from)
{
    reach(waiting, from->terminator);
    reach(waiting, from->frame);
    reach(waiting, from->follower);
    reach(waiting, from->into);
}

static void reach_addends(heap_object **waiting, const addend *addends, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        reach(waiting, addends[i].function);
        reach(waiting, addends[i].terminator);
    }
}

static void follow(heap_object **waiting, const heap_object *object)
{
    if (object->kind == OBJECT_INSTANCE) {
        const instance *function = (const instance *)object;
        if (function->kind == INSTANCE_SUM) {
            reach_addends(waiting, function->addends.items, function->addends.count);
            reach_addends(waiting, function->past.items, function->past.count);
        } else if (function->kind == INSTANCE_OPERATION || function->kind == INSTANCE_READ) {
            reach(waiting, function->left);
            reach(waiting, function->right);
        }
    } else if (object->kind == OBJECT_FRAME) {
        const frame *names = (const frame *)object;
        reach(waiting, names->outer);
        for (size_t i = 0; i < names->scope->declared.count; i++) {
            reach(waiting, names->slots[i].term.function);
            reach(waiting, names->slots[i].sum);
        }
    } else if (object->kind == OBJECT_CONTINUATION) {
        reach_inherited(waiting, &((const continuation *)object)->from);
    } else {
        const until_watch *watch = (const until_watch *)object;
        reach_inherited(waiting, &watch->from);
        reach(waiting, watch->body);
        reach(waiting, watch->stop);
        reach(waiting, watch->condition);
    }
}

static bool is_instance(const heap_object *object, instance_kind kind)
{
    return object->kind == OBJECT_INSTANCE && ((const instance *)object)->kind == kind;
}

static void mark(smuck_arctic_run *run)
{
    heap_object *waiting = NULL;
    reach(&waiting, run->globals);
    reach(&waiting, run->stop);
    reach(&waiting, run->discarded);
    ARRAY_EACH (each, run->agenda) {
        reach(&waiting, each->continuation);
    }
    ARRAY_EACH (each, run->watches) {
        reach(&waiting, *each);
    }
    ARRAY_EACH (each, run->notes) {
        reach(&waiting, each->terminator);
    }
    arctic_settle(run, run->discarded); /* Begins the evaluation that the sums below share. */
    while (waiting) {
        heap_object *object = waiting;
        waiting = object->next_reached;
        if (is_instance(object, INSTANCE_SUM)) {
            arctic_prune(run, (instance *)object);
        }
        follow(&waiting, object);
    }
}

void arctic_sweep(smuck_arctic_run *run)
{
    for (heap_object **link = &run->objects; *link;) {
        heap_object *object = *link;
        if (object->reached && !run->trap.error.status) {
            object->reached = false;
            link = &object->next;
            continue;
        }
        if (is_instance(object, INSTANCE_SUM)) {
            ARRAY_FREE(((instance *)object)->addends);
            ARRAY_FREE(((instance *)object)->past);
        } else if (is_instance(object, INSTANCE_INPUT)) {
            ARRAY_FREE(((instance *)object)->changes);
        }
        *link = object->next;
        run->object_count--;
        free(object);
    }
}

void arctic_collect(smuck_arctic_run *run)
{
    if (run->object_count >= run->collect_at + MIN_GARBAGE) {
        mark(run);
        arctic_sweep(run);
        const size_t later = 2 * run->object_count + run->notes.count / 4;
        const size_t latest = (MAX_ALIVE + MAX_OBJECTS) / 2;
        run->collect_at = later < latest ? later : latest;
        if (run->object_count > MAX_ALIVE) {
            fail_too_many(run);
        }
    }
}
