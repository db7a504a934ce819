#include "collector.h"

#include <support/monotonic.h>

enum {
    /** With these, a step handles about 1,600 objects. */
    STEP_MULTIPLIER = 24,
    STEP_SIZE_BITS = 10,

    BYTES_PER_STEP = 4096,

    /** A cycle starts when the heap has doubled, or has grown by these at least and at most. */
    LEAST_GROWTH = 1 << 20,
    MOST_GROWTH = 1 << 24,
};

static const double stint_seconds = 0.0002;
static const double seconds_between_stints = 0.002;

static void end_cycle(script_world *world)
{
    const size_t kept = world->interpreter.heap.bytes;
    const size_t most = world->is_live ? MOST_GROWTH : SIZE_MAX;
    world->collector.in_cycle = false;
    world->collector.threshold = kept + CLAMP(kept, LEAST_GROWTH, most);
}

static void work(script_world *world, size_t steps)
{
    if (!world->collector.in_cycle) {
        world->collector.in_cycle = true;
        world->collector.is_wanted = false;
    }
    const double deadline = world->is_hurried ? monotonic_time() + stint_seconds : 0;
    while (steps-- > 0 && (!world->is_hurried || monotonic_time() < deadline)) {
        if (lua_gc(world->interpreter.state, LUA_GCSTEP, 0)) {
            end_cycle(world);
            return;
        }
    }
}

static void plan_stint(const script_world *world)
{
    if (world->is_live && (world->collector.in_cycle || world->collector.is_wanted) &&
        smuck_task_due(world->collector.task) < 0) {
        smuck_task_schedule(world->collector.task,
                            smuck_engine_now(world->engine) +
                                nearest_sample(seconds_between_stints * world->sample_rate));
    }
}

static void do_stint(void *context)
{
    script_world *world = context;
    if (world->collector.in_cycle || world->collector.is_wanted) {
        work(world, SIZE_MAX);
    }
    plan_stint(world);
}

bool collector_open(script_world *world)
{
    lua_gc(world->interpreter.state, LUA_GCINC, 0, STEP_MULTIPLIER, STEP_SIZE_BITS);
    lua_gc(world->interpreter.state, LUA_GCSTOP);
    end_cycle(world);
    world->collector.task = smuck_task_new(world->engine, do_stint, world);
    return world->collector.task;
}

void collector_keep_up(script_world *world)
{
    lua_heap *heap = &world->interpreter.heap;
    if (heap->allocated < BYTES_PER_STEP) {
        return;
    }
    const size_t steps = heap->allocated / BYTES_PER_STEP;
    heap->allocated = 0;
    if (world->collector.in_cycle || world->collector.is_wanted ||
        heap->bytes > world->collector.threshold) {
        work(world, steps);
        plan_stint(world);
    }
}

void collector_request(script_world *world)
{
    world->collector.is_wanted = true;
    plan_stint(world);
}
