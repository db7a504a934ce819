/* ALSA, PulseAudio and JACK, through RtAudio's C interface. */
#include "output.h"

#include <support/array.h>
#include <support/decimal.h>
#include <support/lazy_library.h>
#include <support/monotonic.h>

#include <dlfcn.h>
#include <rtaudio_c.h>

#define RTAUDIO_FUNCTIONS(X)                                                                       \
    X(rtaudio_create)                                                                              \
    X(rtaudio_destroy)                                                                             \
    X(rtaudio_current_api)                                                                         \
    X(rtaudio_error)                                                                               \
    X(rtaudio_show_warnings)                                                                       \
    X(rtaudio_device_count)                                                                        \
    X(rtaudio_get_device_info)                                                                     \
    X(rtaudio_open_stream)                                                                         \
    X(rtaudio_start_stream)                                                                        \
    X(rtaudio_is_stream_open)                                                                      \
    X(rtaudio_is_stream_running)                                                                   \
    X(rtaudio_close_stream)

typedef struct {
    RTAUDIO_FUNCTIONS(LAZY_POINTER)
} rtaudio_library;

static const struct {
    const char *name;
    const char *title;
    rtaudio_api_t api;
    unsigned buffers; /**< Left to itself, PulseAudio would buffer two seconds. */
} back_ends[] = {
    [SMUCK_AUDIO_AUTO] = {"auto"},
    [SMUCK_AUDIO_ALSA] = {"alsa", "ALSA", RTAUDIO_API_LINUX_ALSA, 3},
    [SMUCK_AUDIO_PULSE] = {"pulse", "PulseAudio", RTAUDIO_API_LINUX_PULSE, 6},
    [SMUCK_AUDIO_JACK] = {"jack", "JACK", RTAUDIO_API_UNIX_JACK, 0},
    [SMUCK_AUDIO_NULL] = {"null"},
};

typedef struct {
    sound_output output;
    rtaudio_library library;
    rtaudio_t audio;
    smuck_audio back_end;
} rtaudio_output;

const char *smuck_audio_name(smuck_audio audio)
{
    return (size_t)audio < COUNT_OF(back_ends) ? back_ends[audio].name : NULL;
}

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

static void disconnect(rtaudio_output *self)
{
    if (self->audio) {
        /* When a JACK server goes away, RtAudio closes the stream by itself. */
        if (self->library.rtaudio_is_stream_open(self->audio)) {
            self->library.rtaudio_close_stream(self->audio);
        }
        self->library.rtaudio_destroy(self->audio);
    }
}

static smuck_status connect_to(rtaudio_output *self, smuck_audio back_end, smuck_error *error)
{
    if (!smuck_audio_name(back_end) || !back_ends[back_end].title) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "name a back end: alsa, pulse or jack");
    }
    if (LAZY_LOAD(&self->library, RTAUDIO_FUNCTIONS, SMUCK_RTAUDIO_SONAME, error)) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    quieten_alsa();
    const rtaudio_library *library = &self->library;
    self->back_end = back_end;
    rtaudio_t audio = library->rtaudio_create(back_ends[back_end].api);
    self->audio = library->rtaudio_error(audio) ? NULL : audio;
    if (!self->audio || library->rtaudio_current_api(audio) != back_ends[back_end].api) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "RtAudio was built without %s",
                          back_ends[back_end].title);
    }
    library->rtaudio_show_warnings(audio, 0);
    return SMUCK_OK;
}

typedef ARRAY(struct found_device {
    unsigned id;
    rtaudio_device_info_t info;
}) device_list;

static device_list find_devices(const rtaudio_output *self)
{
    device_list found = {0};
    const int count = self->library.rtaudio_device_count(self->audio);
    for (int id = 0; id < count; id++) {
        const struct found_device device = {(unsigned)id,
                                            self->library.rtaudio_get_device_info(self->audio, id)};
        if (device.info.probed && device.info.output_channels >= 2 && !ARRAY_PUSH(found, device)) {
            break;
        }
    }
    return found;
}

smuck_status smuck_audio_list(smuck_audio audio, smuck_device_visitor *visit, void *context,
                              smuck_error *error)
{
    rtaudio_output self = {0};
    const smuck_status status = connect_to(&self, audio, error);
    device_list found = status ? (device_list){0} : find_devices(&self);
    ARRAY_EACH (device, found) {
        const rtaudio_device_info_t *info = &device->info;
        visit(context, info->name, (int)info->output_channels, (int)info->preferred_sample_rate,
              info->is_default_output);
    }
    ARRAY_FREE(found);
    disconnect(&self);
    return status;
}

static const struct found_device *choose_device(const device_list *found, const char *wanted)
{
    long number = 0;
    if (wanted && decimal_parse_integer(wanted, 0, INT32_MAX, &number)) {
        return (size_t)number < found->count ? &found->items[number] : NULL;
    }
    ARRAY_EACH (device, *found) {
        if (wanted ? strcasestr(device->info.name, wanted) != NULL
                   : device->info.is_default_output) {
            return device;
        }
    }
    return wanted ? NULL : found->items;
}

static int on_period(void *out, void *in, unsigned frames, double stream_time,
                     rtaudio_stream_status_t status, void *context)
{
    (void)in, (void)stream_time;
    const sound_output *output = context;
    output->fill(output->context, out, frames, monotonic_time(),
                 status & RTAUDIO_STATUS_OUTPUT_UNDERFLOW);
    return 0;
}

static smuck_status fail_with_device(const rtaudio_output *self, smuck_error *error)
{
    const char *why = self->library.rtaudio_error(self->audio);
    return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "cannot play through %s: %s",
                      back_ends[self->back_end].title, why ? why : "it did not start");
}

static smuck_status open_stream(rtaudio_output *self, const struct found_device *device,
                                smuck_error *error)
{
    sound_output *output = &self->output;
    if (self->back_end == SMUCK_AUDIO_JACK) {
        output->sample_rate = (int)device->info.preferred_sample_rate;
    }
    rtaudio_stream_parameters_t stereo = {device->id, 2, 0};
    rtaudio_stream_options_t options = {RTAUDIO_FLAGS_SCHEDULE_REALTIME,
                                        back_ends[self->back_end].buffers, PRIORITY_AUDIO, "smuck"};
    unsigned period = (unsigned)output->period;
    if (self->library.rtaudio_open_stream(self->audio, &stereo, NULL, RTAUDIO_FORMAT_FLOAT32,
                                          (unsigned)output->sample_rate, &period, on_period, output,
                                          &options, NULL) != 0) {
        return fail_with_device(self, error);
    }
    output->period = (int)period;
    output->buffered = (int)(period * back_ends[self->back_end].buffers);
    return SMUCK_OK;
}

static smuck_status start(sound_output *output, smuck_error *error)
{
    const rtaudio_output *self = (rtaudio_output *)output;
    self->library.rtaudio_start_stream(self->audio); /* It returns 0 whatever happens. */
    return self->library.rtaudio_is_stream_running(self->audio) ? SMUCK_OK
                                                                : fail_with_device(self, error);
}

static void close_output(sound_output *output)
{
    disconnect((rtaudio_output *)output);
    free(output);
}

static smuck_status open_device(rtaudio_output *self, const char *wanted, smuck_error *error)
{
    device_list found = find_devices(self);
    const struct found_device *device = choose_device(&found, wanted);
    const char *title = back_ends[self->back_end].title;
    smuck_status status = SMUCK_ERROR_UNAVAILABLE;
    if (device) {
        status = open_stream(self, device, error);
    } else if (found.count > 0) {
        smuck_fail(error, status, "%s has no sound device '%s'", title, wanted);
    } else {
        smuck_fail(error, status, "%s has no sound device%s", title,
                   self->back_end == SMUCK_AUDIO_ALSA ? "" : "; is its server running?");
    }
    ARRAY_FREE(found);
    return status;
}

sound_output *rtaudio_output_open(smuck_audio audio, const char *device, int sample_rate,
                                  int period, smuck_error *error)
{
    rtaudio_output *self = calloc(1, sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    self->output = (sound_output){sample_rate, period, .start = start, .close = close_output};
    if (connect_to(self, audio, error) || open_device(self, device, error)) {
        close_output(&self->output);
        return NULL;
    }
    return &self->output;
}
