#include "collector.h"

#include <support/monotonic.h>

enum {
    OBJECTS_PER_STEP = 1600,
    BYTES_PER_STEP = 4096,

    /** A cycle starts when the heap has doubled, or has grown by these at least and at most. */
    MIN_GROWTH = 1 << 20,
    MAX_GROWTH = 1 << 24,
};

static const double stint_seconds = 0.0002;
static const double seconds_between_stints = 0.002;

static void end_cycle(script_world *world)
{
    const size_t kept = world->interpreter.heap.bytes;
    const size_t most = world->is_live ? MAX_GROWTH : SIZE_MAX;
    world->collector.in_cycle = false;
    world->collector.threshold = kept + CLAMP(kept, MIN_GROWTH, most);
}

static void work(script_world *world, size_t steps)
{
    if (!world->collector.in_cycle) {
        world->collector.in_cycle = true;
        world->collector.is_wanted = false;
    }
    const double deadline = world->is_hurried ? monotonic_time() + stint_seconds : 0;
    while (steps-- > 0 && (!world->is_hurried || monotonic_time() < deadline)) {
        if (interpreter_step_collector(world->interpreter.state, 0)) {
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

static void set_step_size(lua_State *lua)
{
#if LUA_VERSION_NUM >= 505
    /* A step handles this percentage of as many objects as there are pointers in its size. */
    lua_gc(lua, LUA_GCINC);
    lua_gc(lua, LUA_GCPARAM, LUA_GCPSTEPMUL, 100);
    lua_gc(lua, LUA_GCPARAM, LUA_GCPSTEPSIZE, OBJECTS_PER_STEP * (int)sizeof(void *));
#else
    /* A step handles the multiplier's number of objects for each value that fits in its size. */
    enum { SIZE_BITS = 10, VALUES = (1 << SIZE_BITS) / 16 };
    lua_gc(lua, LUA_GCINC, 0, OBJECTS_PER_STEP / VALUES, SIZE_BITS);
#endif
}

bool collector_open(script_world *world)
{
    set_step_size(world->interpreter.state);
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
