/* ALSA, through the C interface of RtAudio 5 or 6. */
#include "client.h"

#include <support/lazy_library.h>
#include <support/monotonic.h>
#include <support/thread.h>

#include <dlfcn.h>
#include <rtaudio_c.h>
#include <stdio.h>

#if SMUCK_RTAUDIO_MAJOR >= 6
#define NEWER_FUNCTIONS(X) X(rtaudio_get_device_id)
#else
#define NEWER_FUNCTIONS(X)
#endif

#define RTAUDIO_FUNCTIONS(X)                                                                       \
    X(rtaudio_create)                                                                              \
    X(rtaudio_destroy)                                                                             \
    X(rtaudio_current_api)                                                                         \
    X(rtaudio_error)                                                                               \
    X(rtaudio_show_warnings)                                                                       \
    X(rtaudio_device_count)                                                                        \
    X(rtaudio_get_device_info)                                                                     \
    X(rtaudio_open_stream)                                                                         \
    X(rtaudio_get_stream_sample_rate)                                                              \
    X(rtaudio_start_stream)                                                                        \
    X(rtaudio_is_stream_open)                                                                      \
    X(rtaudio_is_stream_running)                                                                   \
    X(rtaudio_close_stream)                                                                        \
    NEWER_FUNCTIONS(X)

enum { BUFFERED_PERIODS = 3 };

/** RtAudio would try a dead device again at once, and spin. Together these make half a second. */
static const double retry_seconds = 0.01;
enum { MAX_UNDERRUNS_IN_A_ROW = 50 };

typedef struct {
    sound_client base;
    struct {
        RTAUDIO_FUNCTIONS(LAZY_POINTER)
    } library;
    rtaudio_t audio;
    sound_stream *stream;
    float *stereo; /**< A period on its way to a mono device; null for any other. */
    bool hurried;
    unsigned underruns_in_a_row;
} alsa_output;

static void ignore_alsa_error(const char *file, int line, const char *function, int code,
                              const char *format, ...)
{
    (void)file, (void)line, (void)function, (void)code, (void)format;
}

/** ALSA prints a screenful for each device that it fails to find, unless it has a handler. */
static void quieten_alsa(void)
{
    void *alsa = dlopen("libasound.so.2", RTLD_LAZY | RTLD_NOLOAD);
    const void *symbol = alsa ? dlsym(alsa, "snd_lib_error_set_handler") : NULL;
    if (symbol) {
        int (*set_handler)(__typeof__(ignore_alsa_error) *) = NULL;
        memcpy(&set_handler, &symbol, sizeof symbol);
        set_handler(ignore_alsa_error);
    }
    if (alsa) {
        dlclose(alsa);
    }
}

/** One that cannot play has no channels. */
static device_info describe(const alsa_output *self, int number)
{
#if SMUCK_RTAUDIO_MAJOR >= 6
    const unsigned id = self->library.rtaudio_get_device_id(self->audio, number);
    const rtaudio_device_info_t info = self->library.rtaudio_get_device_info(self->audio, id);
    const unsigned channels = info.output_channels;
#else
    const unsigned id = (unsigned)number;
    const rtaudio_device_info_t info = self->library.rtaudio_get_device_info(self->audio, number);
    const unsigned channels = info.probed ? info.output_channels : 0;
#endif
    device_info device = {"", (int)channels, (int)info.preferred_sample_rate,
                          info.is_default_output, id};
    snprintf(device.name, sizeof device.name, "%s", info.name);
    return device;
}

static device_list list(sound_client *base)
{
    const alsa_output *self = (alsa_output *)base;
    device_list found = {0};
    const int count = self->library.rtaudio_device_count(self->audio);
    for (int number = 0; number < count; number++) {
        const device_info device = describe(self, number);
        if (device.channels > 0 && !ARRAY_PUSH(found, device)) {
            break;
        }
    }
    return found;
}

static void fill(alsa_output *self, float *samples, size_t frames)
{
    stream_fill(self->stream, self->stereo ? self->stereo : samples, frames);
    for (size_t i = 0; self->stereo && i < frames; i++) {
        samples[i] = (self->stereo[2 * i] + self->stereo[2 * i + 1]) / 2;
    }
}

/**
 * After an underrun a living device starts afresh, and takes the next write. PipeWire's plug-in
 * answers every write with an underrun once its server has gone, at any pace. The samples that it
 * refused stay in `out`, and are offered again.
 */
static int on_period(void *out, void *in, unsigned frames, double stream_time,
                     rtaudio_stream_status_t status, void *context)
{
    (void)in, (void)stream_time;
    alsa_output *self = context;
    if (!self->hurried) {
        thread_hurry(PRIORITY_AUDIO); /* RtAudio's own flag for this prints a line. */
        self->hurried = true;
    }
    self->underruns_in_a_row =
        status & RTAUDIO_STATUS_OUTPUT_UNDERFLOW ? self->underruns_in_a_row + 1 : 0;
    self->stream->underruns += self->underruns_in_a_row == 1;
    if (self->underruns_in_a_row > MAX_UNDERRUNS_IN_A_ROW) {
        self->stream->ended = true;
    }
    const bool refused = self->underruns_in_a_row > 1;
    if (!refused) {
        fill(self, out, frames);
    }
    if (refused || self->stream->ended) {
        monotonic_sleep_until(monotonic_time() + retry_seconds);
    }
    return 0;
}

static smuck_status fail_to_start(const alsa_output *self, smuck_error *error)
{
    const char *why = self->library.rtaudio_error(self->audio);
    return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s", why ? why : "it did not start");
}

static smuck_status play(sound_client *base, const device_info *device, sound_stream *stream,
                         smuck_error *error)
{
    alsa_output *self = (alsa_output *)base;
    self->stream = stream;
    rtaudio_stream_parameters_t channels = {device->id, device->channels > 1 ? 2 : 1, 0};
    rtaudio_stream_options_t options = {.num_buffers = BUFFERED_PERIODS, .name = "smuck"};
    unsigned period = (unsigned)stream->period;
    self->library.rtaudio_open_stream(self->audio, &channels, NULL, RTAUDIO_FORMAT_FLOAT32,
                                      (unsigned)stream->sample_rate, &period, on_period, self,
                                      &options, NULL);
    if (!self->library.rtaudio_is_stream_open(self->audio)) {
        return fail_to_start(self, error);
    }
    /* It takes the nearest rate that the device has, without a word. */
    stream->sample_rate = (int)self->library.rtaudio_get_stream_sample_rate(self->audio);
    stream->period = (int)period;
    stream->buffered = (int)(period * BUFFERED_PERIODS);
    if (channels.num_channels == 1) {
        self->stereo = calloc(period, sizeof(float[2]));
        if (!self->stereo) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    self->library.rtaudio_start_stream(self->audio); /* Version 5 returns 0 whatever happens. */
    return self->library.rtaudio_is_stream_running(self->audio) ? SMUCK_OK
                                                                : fail_to_start(self, error);
}

static void close_client(sound_client *base)
{
    alsa_output *self = (alsa_output *)base;
    if (self->audio) {
        if (self->library.rtaudio_is_stream_open(self->audio)) {
            self->library.rtaudio_close_stream(self->audio);
        }
        self->library.rtaudio_destroy(self->audio);
    }
    free(self->stereo);
    free(self);
}

static smuck_status create(alsa_output *self, smuck_error *error)
{
    if (LAZY_LOAD(&self->library, RTAUDIO_FUNCTIONS, SMUCK_RTAUDIO_SONAME, error)) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    quieten_alsa();
    rtaudio_t audio = self->library.rtaudio_create(RTAUDIO_API_LINUX_ALSA);
    self->audio = self->library.rtaudio_error(audio) ? NULL : audio;
    if (!self->audio || self->library.rtaudio_current_api(audio) != RTAUDIO_API_LINUX_ALSA) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "RtAudio was built without ALSA");
    }
    self->library.rtaudio_show_warnings(audio, 0);
    return SMUCK_OK;
}

sound_client *alsa_client_make(smuck_error *error)
{
    alsa_output *self = calloc(1, sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    self->base = (sound_client){list, play, close_client};
    if (create(self, error)) {
        close_client(&self->base);
        return NULL;
    }
    return &self->base;
}
