/**
 * The engine: logical time, the tasks that wait on it, and the mix.
 *
 * One thread, the *conductor*, owns an engine with its playheads, desks, tasks and playing scores.
 * Every function of the player is for that thread unless it says otherwise. The conductor is the
 * caller's own thread, except from smuck_engine_start() to smuck_engine_stop(), when other threads
 * reach it through smuck_engine_call() and smuck_engine_post().
 */
#ifndef SMUCK_ENGINE_H
#define SMUCK_ENGINE_H

#include <smuck/instrument.h>
#include <smuck/part.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_engine smuck_engine;
typedef struct smuck_task smuck_task;

/** Logical time, in samples from the engine's start. */
typedef int64_t smuck_sample;

typedef void smuck_action(void *context);

/** An offline engine, whose clock does not wait; device.h opens live ones. Null on failure. */
SMUCK_API smuck_engine *smuck_engine_new(int sample_rate, smuck_error *error);

/** Stops the engine, and frees it with the playheads, desks and tasks that it still has. */
SMUCK_API void smuck_engine_free(smuck_engine *engine);

/** Any thread. */
SMUCK_API int smuck_engine_sample_rate(const smuck_engine *engine);
SMUCK_API bool smuck_engine_is_live(const smuck_engine *engine);

/** The sample that the conductor is working on. Time stands still while a task runs. */
SMUCK_API smuck_sample smuck_engine_now(const smuck_engine *engine);

/** Where problems in playing are told, from any thread but the audio thread. Set it first. */
SMUCK_API void smuck_engine_set_warnings(smuck_engine *engine, const smuck_warnings *warnings);
SMUCK_API const smuck_warnings *smuck_engine_warnings(const smuck_engine *engine);

/** Chooses the instrument of each part that a playhead was given none for. */
typedef struct {
    smuck_instrument *(*cast)(void *context, const smuck_part *part); /**< Null is silence. */
    void (*free)(void *context); /**< Called after every instrument is freed; may be null. */
    void *context;
} smuck_casting;

/** Call it once at most. smuck_orchestra_new() does. Without it, parts are silent. */
SMUCK_API void smuck_engine_set_casting(smuck_engine *engine, smuck_casting casting);

/** Offline, the most threads that instruments render on; 1 at first. Set it first. */
SMUCK_API void smuck_engine_set_threads(smuck_engine *engine, int threads);
SMUCK_API int smuck_engine_threads(const smuck_engine *engine);

/**
 * Runs an offline engine for `frames` and writes the untouched mix, left and right interleaved.
 * With null for `stereo`, time passes and nothing is rendered.
 */
SMUCK_API void smuck_engine_render(smuck_engine *engine, float *stereo, size_t frames);

/** Whether any task is waiting. A playing playhead is one; a paused one is not. */
SMUCK_API bool smuck_engine_is_busy(const smuck_engine *engine);

/** A task that is not yet scheduled. Null if memory ran out; nothing else about it can fail. */
SMUCK_API smuck_task *smuck_task_new(smuck_engine *engine, smuck_action *action, void *context);

/** May be called from the task's own action. */
SMUCK_API void smuck_task_free(smuck_task *task);

/**
 * Runs the task once at `when`, or now if that has passed, in place of any time that it had. Tasks
 * due at one sample run in the order scheduled, and playheads start their notes after all of them.
 */
SMUCK_API void smuck_task_schedule(smuck_task *task, smuck_sample when);
SMUCK_API void smuck_task_cancel(smuck_task *task);

/**
 * For an action that would schedule its own task for `when` and return. If that task would be the
 * very next thing to happen, this moves time there and returns true, and the action may go on.
 */
SMUCK_API bool smuck_engine_skip_to(smuck_engine *engine, smuck_sample when);

/** When the task will run, or -1 if it is not scheduled. */
SMUCK_API smuck_sample smuck_task_due(const smuck_task *task);

SMUCK_END_DECLARATIONS

#endif
