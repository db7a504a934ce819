#include "collector.h"

#include <support/monotonic.h>

enum {
    OBJECTS_PER_STEP = 1600,
    BYTES_PER_STEP = 4096,

    /** A cycle starts when the heap has doubled, or has grown by these at least and at most. */
    MIN_GROWTH = 1 << 20,
    MAX_GROWTH = 1 << 24,
};

static const double slice_seconds = 0.0002;
static const double seconds_between_slices = 0.002;

static void end_cycle(lua_runtime *runtime)
{
    const size_t kept = runtime->interpreter.heap.bytes;
    const size_t most = runtime->is_live ? MAX_GROWTH : SIZE_MAX;
    runtime->collector.in_cycle = false;
    runtime->collector.threshold = kept + CLAMP(kept, MIN_GROWTH, most);
}

static void work(lua_runtime *runtime, size_t steps)
{
    if (!runtime->collector.in_cycle) {
        runtime->collector.in_cycle = true;
        runtime->collector.is_wanted = false;
    }
    const double deadline = runtime->is_real_time ? monotonic_time() + slice_seconds : 0;
    while (steps-- > 0 && (!runtime->is_real_time || monotonic_time() < deadline)) {
        if (interpreter_step_collector(runtime->interpreter.state, 0)) {
            end_cycle(runtime);
            return;
        }
    }
}

static void plan_slice(const lua_runtime *runtime)
{
    if (runtime->is_live && (runtime->collector.in_cycle || runtime->collector.is_wanted) &&
        smuck_task_due(runtime->collector.task) < 0) {
        smuck_task_schedule(runtime->collector.task,
                            smuck_engine_now(runtime->engine) +
                                nearest_sample(seconds_between_slices * runtime->sample_rate));
    }
}

static void do_slice(void *context)
{
    lua_runtime *runtime = context;
    if (runtime->collector.in_cycle || runtime->collector.is_wanted) {
        work(runtime, SIZE_MAX);
    }
    plan_slice(runtime);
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

bool collector_open(lua_runtime *runtime)
{
    set_step_size(runtime->interpreter.state);
    lua_gc(runtime->interpreter.state, LUA_GCSTOP);
    end_cycle(runtime);
    runtime->collector.task = smuck_task_new(runtime->engine, do_slice, runtime);
    return runtime->collector.task;
}

void collector_keep_up(lua_runtime *runtime)
{
    lua_heap *heap = &runtime->interpreter.heap;
    if (heap->allocated < BYTES_PER_STEP) {
        return;
    }
    const size_t steps = heap->allocated / BYTES_PER_STEP;
    heap->allocated = 0;
    if (runtime->collector.in_cycle || runtime->collector.is_wanted ||
        heap->bytes > runtime->collector.threshold) {
        work(runtime, steps);
        plan_slice(runtime);
    }
}

void collector_request(lua_runtime *runtime)
{
    runtime->collector.is_wanted = true;
    plan_slice(runtime);
}
