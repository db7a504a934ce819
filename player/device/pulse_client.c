/* PulseAudio, and PipeWire in its place, through libpulse. */
#include "client.h"

#include <support/lazy_library.h>
#include <support/thread.h>

#include <pulse/pulseaudio.h>

#include <stdio.h>

#define PULSE_FUNCTIONS(X)                                                                         \
    X(pa_mainloop_new)                                                                             \
    X(pa_mainloop_free)                                                                            \
    X(pa_mainloop_get_api)                                                                         \
    X(pa_mainloop_iterate)                                                                         \
    X(pa_mainloop_wakeup)                                                                          \
    X(pa_context_new)                                                                              \
    X(pa_context_unref)                                                                            \
    X(pa_context_connect)                                                                          \
    X(pa_context_disconnect)                                                                       \
    X(pa_context_get_state)                                                                        \
    X(pa_context_errno)                                                                            \
    X(pa_context_get_server_info)                                                                  \
    X(pa_context_get_sink_info_list)                                                               \
    X(pa_operation_get_state)                                                                      \
    X(pa_operation_unref)                                                                          \
    X(pa_stream_new)                                                                               \
    X(pa_stream_unref)                                                                             \
    X(pa_stream_connect_playback)                                                                  \
    X(pa_stream_get_state)                                                                         \
    X(pa_stream_get_buffer_attr)                                                                   \
    X(pa_stream_set_underflow_callback)                                                            \
    X(pa_stream_writable_size)                                                                     \
    X(pa_stream_write)                                                                             \
    X(pa_strerror)

/** Left to itself, the server would buffer two seconds. */
enum { BUFFERED_PERIODS = 6, FRAME_BYTES = sizeof(float[2]) };

typedef struct {
    sound_client base;
    struct {
        PULSE_FUNCTIONS(LAZY_POINTER)
    } pulse;
    pa_mainloop *loop;
    pa_context *server;
    char default_sink[DEVICE_NAME_SIZE];
    device_list found;

    pa_stream *playback;
    sound_stream *stream;
    pthread_t thread; /**< Once it runs, it alone uses the loop. */
    atomic_bool running;
    float stereo[2 * MAX_PERIOD];
} pulse_output;

/** Waits for the server's next word. False once there will be none. */
static bool iterate(const pulse_output *self)
{
    return PA_CONTEXT_IS_GOOD(self->pulse.pa_context_get_state(self->server)) &&
           self->pulse.pa_mainloop_iterate(self->loop, true, NULL) >= 0;
}

static void await(const pulse_output *self, pa_operation *operation)
{
    if (operation) {
        while (self->pulse.pa_operation_get_state(operation) == PA_OPERATION_RUNNING &&
               iterate(self)) {
        }
        self->pulse.pa_operation_unref(operation);
    }
}

static void take_default(pa_context *server, const pa_server_info *info, void *context)
{
    (void)server;
    pulse_output *self = context;
    snprintf(self->default_sink, sizeof self->default_sink, "%s",
             info && info->default_sink_name ? info->default_sink_name : "");
}

static void take_sink(pa_context *server, const pa_sink_info *sink, int is_end, void *context)
{
    (void)server;
    pulse_output *self = context;
    if (is_end || !sink->name) {
        return;
    }
    device_info device = {"", sink->sample_spec.channels, (int)sink->sample_spec.rate,
                          strcmp(sink->name, self->default_sink) == 0};
    const bool is_described = sink->description && *sink->description;
    snprintf(device.name, sizeof device.name, "%s", is_described ? sink->description : sink->name);
    snprintf(device.address, sizeof device.address, "%s", sink->name);
    (void)ARRAY_PUSH(self->found, device);
}

static device_list list(sound_client *base)
{
    pulse_output *self = (pulse_output *)base;
    self->found = (device_list){0};
    await(self, self->pulse.pa_context_get_server_info(self->server, take_default, self));
    await(self, self->pulse.pa_context_get_sink_info_list(self->server, take_sink, self));
    /* The default device is number 0. */
    for (size_t i = self->found.count; i-- > 1;) {
        if (self->found.items[i].is_default) {
            SWAP(self->found.items[i], self->found.items[i - 1]);
        }
    }
    return self->found;
}

static void on_underrun(pa_stream *playback, void *context)
{
    (void)playback;
    ((sound_stream *)context)->underruns++;
}

/** Writes all that the server has room for. False if the stream has failed. */
static bool write_periods(pulse_output *self)
{
    const size_t room = self->pulse.pa_stream_writable_size(self->playback);
    if (room == (size_t)-1) {
        return false;
    }
    /* The server lengthens the buffer for a slow device, such as one on Bluetooth. */
    const pa_buffer_attr *buffer = self->pulse.pa_stream_get_buffer_attr(self->playback);
    const int period = self->stream->period;
    const int held = buffer ? (int)(buffer->tlength / FRAME_BYTES) : 0;
    self->stream->buffered = held > BUFFERED_PERIODS * period ? held : BUFFERED_PERIODS * period;
    for (size_t left = room / FRAME_BYTES; left > 0;) {
        const size_t frames = left < (size_t)period ? left : (size_t)period;
        stream_fill(self->stream, self->stereo, frames);
        if (self->pulse.pa_stream_write(self->playback, self->stereo, frames * FRAME_BYTES, NULL, 0,
                                        PA_SEEK_RELATIVE) < 0) {
            return false;
        }
        left -= frames;
    }
    return true;
}

static void *keep_writing(void *context)
{
    pulse_output *self = context;
    thread_hurry(PRIORITY_AUDIO);
    while (self->running && write_periods(self) && iterate(self)) {
    }
    self->stream->ended = true;
    return NULL;
}

static bool connect_playback(pulse_output *self, const device_info *device)
{
    const pa_sample_spec format = {PA_SAMPLE_FLOAT32NE, (uint32_t)self->stream->sample_rate, 2};
    const uint32_t period_bytes = (uint32_t)self->stream->period * FRAME_BYTES;
    const pa_buffer_attr buffer = {.maxlength = UINT32_MAX,
                                   .tlength = BUFFERED_PERIODS * period_bytes,
                                   .prebuf = UINT32_MAX,
                                   .minreq = period_bytes};
    self->playback = self->pulse.pa_stream_new(self->server, "Playback", &format, NULL);
    if (!self->playback || self->pulse.pa_stream_connect_playback(
                               self->playback, device->is_default ? NULL : device->address, &buffer,
                               PA_STREAM_ADJUST_LATENCY, NULL, NULL) < 0) {
        return false;
    }
    self->pulse.pa_stream_set_underflow_callback(self->playback, on_underrun, self->stream);
    while (self->pulse.pa_stream_get_state(self->playback) == PA_STREAM_CREATING && iterate(self)) {
    }
    return self->pulse.pa_stream_get_state(self->playback) == PA_STREAM_READY;
}

/** The server resamples, and mixes down for a mono device. */
static smuck_status play(sound_client *base, const device_info *device, sound_stream *stream,
                         smuck_error *error)
{
    pulse_output *self = (pulse_output *)base;
    self->stream = stream;
    if (!connect_playback(self, device)) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s",
                          self->pulse.pa_strerror(self->pulse.pa_context_errno(self->server)));
    }
    self->running = true;
    if (!thread_start(&self->thread, "audio", keep_writing, self)) {
        self->running = false;
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start the audio thread");
    }
    return SMUCK_OK;
}

static void close_client(sound_client *base)
{
    pulse_output *self = (pulse_output *)base;
    if (atomic_exchange(&self->running, false)) {
        self->pulse.pa_mainloop_wakeup(self->loop);
        pthread_join(self->thread, NULL);
    }
    if (self->playback) {
        self->pulse.pa_stream_unref(self->playback);
    }
    if (self->server) {
        self->pulse.pa_context_disconnect(self->server);
        self->pulse.pa_context_unref(self->server);
    }
    if (self->loop) {
        self->pulse.pa_mainloop_free(self->loop);
    }
    free(self);
}

sound_client *pulse_client_make(smuck_error *error)
{
    pulse_output *self = calloc(1, sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    self->base = (sound_client){list, play, close_client};
    if (LAZY_LOAD(&self->pulse, PULSE_FUNCTIONS, SMUCK_PULSE_SONAME, error)) {
        free(self);
        return NULL;
    }
    self->loop = self->pulse.pa_mainloop_new();
    if (self->loop) {
        self->server =
            self->pulse.pa_context_new(self->pulse.pa_mainloop_get_api(self->loop), "smuck");
    }
    if (!self->server) {
        close_client(&self->base);
        smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot set up PulseAudio's library");
        return NULL;
    }
    self->pulse.pa_context_connect(self->server, NULL, PA_CONTEXT_NOFLAGS, NULL);
    while (self->pulse.pa_context_get_state(self->server) != PA_CONTEXT_READY && iterate(self)) {
    }
    return &self->base;
}
