/** The engine as the rest of the player sees it. */
#ifndef SMUCK_ENGINE_PRIVATE_H
#define SMUCK_ENGINE_PRIVATE_H

#include "command_queue.h"
#include "cues.h"
#include "mix/mixer.h"
#include "scheduler.h"

/** The device and the threads of a live engine. */
typedef struct live_state live_state;

/** Messages that the conductor has written and not yet handed on, in order of time. */
typedef ARRAY(message) outbox;

struct smuck_engine {
    int sample_rate;
    int threads;
    smuck_warnings warnings;
    smuck_casting casting;
    command_queue commands;

    live_state *live; /**< Null offline. */
    void (*close_live)(smuck_engine *engine);

    /* The conductor's. */
    scheduler schedule;
    cue_queue cues;
    outbox for_mixer;
    outbox for_sender;
    list_node playheads;
    list_node desks;
    size_t lone_desks_made;
    smuck_instrument *instruments; /**< Those at desks, their hosts, and those ringing out. */
    size_t pending_frees;          /**< How many of them are hosts or are ringing out. */
    smuck_sample last_active;      /**< When a task last ran or a message was sent. */
    smuck_sample task_end;         /**< Tasks are being run up to here; 0 when they are not. */
    bool memory_reported;

    /* The audio thread's. */
    mixer mixer;
};

/** Stamps a message with the present sample, and takes its payload and change. */
void engine_send(smuck_engine *engine, message sent);

/** Queues a cue, stamped with the present sample, and retains its payload. */
void engine_cue(smuck_engine *engine, queued_cue *cue);

/** Warns, once, that something went unplayed for want of memory. */
void engine_report_memory(smuck_engine *engine);

/** Takes an instrument that a desk is about to play. */
void engine_take_instrument(smuck_engine *engine, smuck_instrument *instrument);

/** Says that one of its instruments has had its last note. It is freed once it is silent. */
void engine_retire(smuck_engine *engine, smuck_instrument *instrument, int fade_frames);

/** Runs the waiting commands, then the tasks due before `end`. Time stays at the last of them. */
void engine_conduct(smuck_engine *engine, smuck_sample end);

/** Frees the instruments that have rung out, and reports those that are faulty. */
void engine_collect(smuck_engine *engine);

/** Whether, with the mix rendered up to `played`, no task waits and the sound has died away. */
bool engine_has_finished(const smuck_engine *engine, smuck_sample played);

/**
 * Conducts and renders up to MIXER_MAX_FRAMES offline, and returns how many. With `stop_early`
 * that is only as far as the last task, if no other waits.
 */
int engine_render_block(smuck_engine *engine, float *stereo, int frames, bool stop_early);

#endif
