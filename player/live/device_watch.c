#include "device_watch.h"

#include "live.h"

/** A shorter stall is not worth a warning. */
static const double long_stall_seconds = 2;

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

void device_watch_look(device_watch *watch, smuck_engine *engine, double elapsed)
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
