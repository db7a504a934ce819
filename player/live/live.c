/* Opening, starting and stopping a live engine. */
#include "live.h"

#include <support/monotonic.h>

enum { DEFAULT_SAMPLE_RATE = 48000, DEFAULT_PERIOD = 256, MIN_PERIOD = 16 };

static const double default_lookahead = 0.012;
static const double settling_seconds = 0.06;

static void close_live(smuck_engine *engine)
{
    smuck_engine_stop(engine, NULL);
    free(engine->live);
    engine->live = NULL;
}

smuck_engine *smuck_engine_open(smuck_audio audio, const char *device, int sample_rate, int period,
                                smuck_error *error)
{
    if (period != 0 && (period < MIN_PERIOD || period > MAX_PERIOD)) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a period is from %d to %d frames, not %d",
                   MIN_PERIOD, MAX_PERIOD, period);
        return NULL;
    }
    sound_device *opened =
        device_open(audio, device, sample_rate ? sample_rate : DEFAULT_SAMPLE_RATE,
                    period ? period : DEFAULT_PERIOD, error);
    if (!opened) {
        return NULL;
    }
    const sound_stream *stream = device_stream(opened);
    smuck_engine *engine = smuck_engine_new(stream->sample_rate, error);
    live_state *live = engine ? calloc(1, sizeof *live) : NULL;
    if (!live) {
        smuck_check(engine ? error : NULL, SMUCK_ERROR_MEMORY);
        smuck_engine_free(engine);
        device_close(opened);
        return NULL;
    }
    live->device = opened;
    live->clock.sample_rate = engine->sample_rate;
    live->clock.period = stream_period(stream, engine->sample_rate);
    live->clock.buffered = stream_buffered(stream, engine->sample_rate);
    live->clock.epoch = monotonic_time();
    live->lookahead = default_lookahead;
    live->fade_start = INT64_MAX;
    live->limiter = limiter_make(engine->sample_rate);
    engine->live = live;
    engine->close_live = close_live;
    engine->mixer.timed = true;
    return engine;
}

void smuck_engine_set_lookahead(smuck_engine *engine, double seconds)
{
    if (engine->live) {
        engine->live->lookahead = fmin(fmax(seconds, 0.001), 1);
    }
}

void smuck_engine_set_send_delay(smuck_engine *engine, double seconds)
{
    if (engine->live) {
        engine->live->send_delay = fmin(fmax(seconds, -1), 1);
    }
}

void smuck_engine_set_reconnect(smuck_engine *engine, bool reconnect)
{
    if (engine->live && !engine->live->started) {
        engine->live->reconnects = reconnect;
    }
}

static smuck_status check_unstarted(const smuck_engine *engine, smuck_error *error)
{
    if (!engine->live || !engine->live->device || engine->live->started) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "the engine is offline or has been started");
    }
    return SMUCK_OK;
}

smuck_status smuck_engine_record(smuck_engine *engine, const char *path, smuck_sample_format format,
                                 smuck_error *error)
{
    smuck_error own;
    error = error ? error : &own;
    if (check_unstarted(engine, error)) {
        return error->status;
    }
    live_state *live = engine->live;
    if (live->recorder) {
        recorder_close(live->recorder, NULL);
    }
    live->recorder =
        recorder_open(path, engine->sample_rate, format, smuck_engine_warnings(engine), error);
    return live->recorder ? SMUCK_OK : error->status;
}

smuck_status smuck_engine_start(smuck_engine *engine, smuck_error *error)
{
    if (check_unstarted(engine, error)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    live_state *live = engine->live;
    const smuck_status recording =
        live->recorder ? recorder_start(live->recorder, error) : SMUCK_OK;
    if (recording) {
        return recording;
    }
    const double settling = settling_seconds + live->lookahead + fmax(-live->send_delay, 0);
    live->clock.played = -(smuck_sample)(settling * engine->sample_rate) - live->clock.buffered;
    live->clock.epoch = monotonic_time() + settling;
    if (!command_queue_start_conductor(&engine->commands, conductor_run, engine)) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start the conductor thread");
    }
    live->started = true;
    const sound_source source = {engine->sample_rate, audio_fill, engine};
    const smuck_status status = device_start(live->device, source, live->reconnects, error);
    if (status) {
        smuck_engine_stop(engine, NULL);
    }
    return status;
}

static void await_fade(smuck_engine *engine)
{
    live_state *live = engine->live;
    const smuck_sample end = live->fade_start + live->clock.buffered + live->clock.period +
                             (smuck_sample)(LAST_FADE_SECONDS * engine->sample_rate);
    const double patience = 0.5;
    const double give_up =
        monotonic_time() + (double)(end - live->clock.played) / engine->sample_rate + patience;
    while (device_get_state(live->device) == DEVICE_PLAYING && live->clock.played < end &&
           monotonic_time() < give_up) {
        monotonic_sleep_until(monotonic_time() + 0.002);
    }
}

/** Plays, unheard, what the audio thread left in the ring, so that no instrument misses an off. */
static void drain_ring(smuck_engine *engine)
{
    message_ring *ring = &engine->live->ring;
    uint64_t count = 0;
    for (message *left = ring_peek(ring, 0); left; left = ring_peek(ring, ++count)) {
        mixer_deliver(&engine->mixer, left);
    }
    mixer_render(&engine->mixer, engine->schedule.now, 0, NULL);
    ring_finish(ring, count);
    ring_fill(ring, &(outbox){0});
}

/** An action that has the conductor silence the engine and end. */
static void stop_conductor(void *live)
{
    ((live_state *)live)->stopping = true;
}

smuck_status smuck_engine_stop(smuck_engine *engine, smuck_error *error)
{
    live_state *live = engine->live;
    if (!live || !live->device) {
        return SMUCK_OK;
    }
    if (live->started) {
        smuck_engine_call(engine, stop_conductor, live);
        pthread_join(engine->commands.conductor, NULL);
        await_fade(engine);
    }
    if (live->sender) {
        sender_stop(live->sender, &engine->for_sender);
        live->sender = NULL;
    }
    device_close(live->device);
    live->device = NULL;
    drain_ring(engine);
    engine_collect(engine);
    const smuck_status status = live->recorder ? recorder_close(live->recorder, error) : SMUCK_OK;
    live->recorder = NULL;
    return !status && live_has_failed(live)
               ? smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the sound device has stopped")
               : status;
}

/** When sample 0 is heard, in seconds since 1970; offline, 0. */
static double origin(const smuck_engine *engine)
{
    const live_state *live = engine->live;
    return live ? device_clock_heard(&live->clock, 0) - monotonic_time() +
                      clock_seconds(CLOCK_REALTIME)
                : 0;
}

double smuck_engine_time_of(const smuck_engine *engine, smuck_sample sample)
{
    return origin(engine) + (double)sample / engine->sample_rate;
}

smuck_sample smuck_engine_sample_at(const smuck_engine *engine, double time)
{
    const double farthest = 1e18;
    return llround(fmin(fmax((time - origin(engine)) * engine->sample_rate, -farthest), farthest));
}

double smuck_engine_gauge(const smuck_engine *engine, smuck_gauge gauge)
{
    const live_state *live = engine->live;
    if (!live) {
        return 0;
    }
    switch (gauge) {
    case SMUCK_GAUGE_PLAYED:
        return fmax((double)live->clock.played, 0);
    case SMUCK_GAUGE_PERIOD:
        return live->clock.period;
    case SMUCK_GAUGE_BUFFERED:
        return live->clock.buffered;
    case SMUCK_GAUGE_AUDIO_LOAD:
        return live->audio_load;
    case SMUCK_GAUGE_CONDUCTOR_LOAD:
        return live->conductor_load;
    case SMUCK_GAUGE_UNDERRUNS:
        return (double)live->underruns;
    case SMUCK_GAUGE_LATE_EVENTS:
        return (double)live->late_events;
    case SMUCK_GAUGE_DEVICE_LOST:
        return live->lost;
    case SMUCK_GAUGE_MARGIN:
        return conductor_margin(engine);
    default:
        return 0;
    }
}
