/* The conductor thread, which watches the device and keeps logical time a lookahead in front. */
#include "live.h"

#include "playhead/playhead.h"

#include <support/monotonic.h>
#include <support/thread.h>

/** It wakes this many times in a lookahead, so that most of the lookahead is margin. */
enum { WAKES_PER_LOOKAHEAD = 8 };

/** How far it runs on by the clock while the device is silent. */
static const double coasting_seconds = 0.1;

/** When it is behind, it hands on its work in slices of this length. */
static const double slice_seconds = 0.005;

/** A shorter stall is not worth a warning. */
static const double long_stall_seconds = 2;

typedef struct {
    device_state told;
    double stalled_seconds;
} device_watch;

static void warn(const smuck_engine *engine, device_state state)
{
    const smuck_warnings *warnings = smuck_engine_warnings(engine);
    const bool reconnects = engine->live->reconnects;
    if (state == DEVICE_PLAYING) {
        smuck_warn(warnings, "the sound device is back");
    } else if (state == DEVICE_STALLED) {
        smuck_warn(warnings, "the sound device takes no sound; %s",
                   reconnects ? "time goes on without it" : "the music waits for it");
    } else if (reconnects) {
        smuck_warn(warnings, "the sound device has stopped; time goes on until it is back");
    }
}

/** Follows the device's period, and warns of trouble. `elapsed` is the time since the last look. */
static void device_watch_look(device_watch *watch, smuck_engine *engine, double elapsed)
{
    live_state *live = engine->live;
    const sound_stream *stream = device_stream(live->device);
    live->clock.period = stream_period(stream, engine->sample_rate);
    live->clock.buffered = stream_buffered(stream, engine->sample_rate);
    live->underruns = stream->underruns;

    /* A long gap between two looks is this process being stopped, and is not the device's fault. */
    const double longest_look = 0.2;
    const device_state state = device_get_state(live->device);
    watch->stalled_seconds =
        state == DEVICE_STALLED ? watch->stalled_seconds + fmin(elapsed, longest_look) : 0;
    if (state != watch->told &&
        (state != DEVICE_STALLED || watch->stalled_seconds > long_stall_seconds)) {
        watch->told = state;
        live->lost = live->reconnects ? state != DEVICE_PLAYING : state == DEVICE_LOST;
        warn(engine, state);
    }
}

static smuck_sample horizon(const smuck_engine *engine, double time)
{
    const live_state *live = engine->live;
    const double rate = engine->sample_rate;
    const double played = (double)live->clock.played;
    const double by_clock = live->clock.ticking ? device_clock_sample(&live->clock, time) : played;
    const double asked = fmin(fmax(by_clock + live->clock.period, played),
                              played + fmax(coasting_seconds * rate, live->clock.period));
    const double lead = live->lookahead + fmax(-live->send_delay, 0);
    return (smuck_sample)(asked + live->clock.buffered + lead * rate);
}

double conductor_margin(const smuck_engine *engine)
{
    const smuck_sample behind = horizon(engine, monotonic_time()) - engine->schedule.now;
    return 1 - (double)behind / fmax(engine->live->lookahead * engine->sample_rate, 1);
}

/** Returns whether the sender, if there is one, has sent everything. */
static bool hand_on(smuck_engine *engine)
{
    live_state *live = engine->live;
    ring_fill(&live->ring, &engine->for_mixer);
    if (!live->sender && engine->for_sender.count > 0) {
        live->sender = sender_start(&live->clock, live->send_delay);
        if (!live->sender) {
            engine_report_memory(engine);
        }
    }
    return !live->sender || sender_feed(live->sender, &engine->for_sender);
}

void *conductor_run(void *context)
{
    smuck_engine *engine = context;
    live_state *live = engine->live;
    const smuck_sample slice = (smuck_sample)(slice_seconds * engine->sample_rate);
    thread_hurry(PRIORITY_CONDUCTOR);
    device_watch watch = {0};
    for (double last_woke = monotonic_time(); !live->stopping;) {
        const double woke = monotonic_time();
        device_watch_look(&watch, engine, woke - last_woke);
        const smuck_sample now = engine->schedule.now;
        const smuck_sample wanted = horizon(engine, woke);
        const smuck_sample end = wanted < now ? now : wanted > now + slice ? now + slice : wanted;
        engine_conduct(engine, end);
        engine->schedule.now = end;
        engine_collect(engine);
        const bool sent = hand_on(engine) && ring_is_empty(&live->ring);
        const bool finished =
            sent && engine_has_finished(engine, live->clock.played - live->clock.buffered);
        live->conductor_load =
            smooth_load(live->conductor_load, monotonic_time() - woke, woke - last_woke);
        last_woke = woke;
        if (end >= wanted) {
            command_queue_sleep(&engine->commands, finished || live_has_failed(live),
                                woke + live->lookahead / WAKES_PER_LOOKAHEAD);
        }
    }
    while (!command_queue_leave(&engine->commands)) {
        command_queue_run_next(&engine->commands);
    }
    LIST_EACH (each, engine->playheads) {
        smuck_playhead_pause((smuck_playhead *)each);
    }
    cues_deliver(&engine->cues);
    LIST_EACH (each, engine->desks) {
        smuck_desk_silence((smuck_desk *)each);
    }
    live->fade_start = engine->schedule.now;
    hand_on(engine);
    return NULL;
}
