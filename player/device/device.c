#include "device.h"

#include "client.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <stdio.h>

/** How long a back end may take to open and to close. */
static const double open_seconds = 5;
static const double close_seconds = 0.5;

static const double retry_seconds = 1;
static const double nap_seconds = 1.0 / POLLS_PER_SECOND;

typedef enum { THREAD_NONE, THREAD_RUNNING, THREAD_DONE, THREAD_LEFT_BEHIND } thread_state;

struct sound_device {
    sound_stream stream;
    stream_timer timer;
    bool started;

    pthread_t thread;
    _Atomic thread_state thread_state;
    atomic_bool opened;
    atomic_bool reconnects;
    atomic_bool closing;

    /* The thread's, until it is done. */
    device_choice choice;
    device_list found;
    smuck_error failure;
};

static void device_free(sound_device *device)
{
    resampler_free(device->stream.resampler);
    ARRAY_FREE(device->found);
    free(device);
}

static void *end_thread(sound_device *device)
{
    if (atomic_exchange(&device->thread_state, THREAD_DONE) == THREAD_LEFT_BEHIND) {
        device_free(device);
    }
    return NULL;
}

static void *run_listing(void *context)
{
    sound_device *device = context;
    back_end_list(device->choice.audio, &device->found, &device->failure);
    return end_thread(device);
}

static void hold_until_lost(sound_device *device, sound_client *client)
{
    while (!device->closing && !device->stream.ended) {
        if (client->poll) {
            client->poll(client);
        }
        monotonic_sleep_until(monotonic_time() + nap_seconds);
    }
    client->close(client);
}

/** False if the device is closed first. */
static bool wait_to_retry(const sound_device *device)
{
    const double until = monotonic_time() + retry_seconds;
    while (!device->closing && (!device->reconnects || monotonic_time() < until)) {
        monotonic_sleep_until(monotonic_time() + nap_seconds);
    }
    return !device->closing;
}

static bool has_devices(smuck_audio audio)
{
    device_list found = {0};
    back_end_list(audio, &found, NULL);
    const bool has = found.count > 0;
    ARRAY_FREE(found);
    return has;
}

/**
 * Only the same back end is tried again, as ALSA would take the card from a server that restarts.
 * A server finds its devices one by one, and is given time to come to the right one.
 */
static void *run_playing(void *context)
{
    sound_device *device = context;
    sound_client *client = back_end_play(&device->choice, &device->stream, &device->failure);
    if (!client) {
        return end_thread(device);
    }
    device->opened = true;
    hold_until_lost(device, client);
    while (wait_to_retry(device)) {
        const bool is_back = has_devices(device->choice.audio) && wait_to_retry(device);
        client = is_back ? back_end_play(&device->choice, &device->stream, NULL) : NULL;
        if (client) {
            hold_until_lost(device, client);
        }
    }
    return end_thread(device);
}

static bool is_done(const sound_device *device)
{
    return device->thread_state != THREAD_RUNNING;
}

static bool is_playing(const sound_device *device)
{
    return device->opened && device->stream.last_asked > 0;
}

/** Waits for the thread to be done, or for `condition`. False if `seconds` ran out first. */
static bool await(const sound_device *device, bool (*condition)(const sound_device *),
                  double seconds)
{
    /* Naps are counted, since by the clock a suspended process would have waited long enough. */
    const double short_nap = 0.001;
    for (long naps = 0; !is_done(device) && !condition(device); naps++) {
        if ((double)naps * short_nap > seconds) {
            return false;
        }
        monotonic_sleep_until(monotonic_time() + short_nap);
    }
    return true;
}

static sound_device *device_new(smuck_audio audio, smuck_error *error)
{
    sound_device *device = calloc(1, sizeof *device);
    if (!device) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    device->choice.audio = audio;
    device->stream.claimed = true;
    device->stream.ended = true;
    return device;
}

/** Starts the device's thread, and waits until it plays or is done. */
static smuck_status start_thread(sound_device *device, void *(*body)(void *), smuck_error *error)
{
    const char *title = back_end_title(device->choice.audio);
    if (!title) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "name a back end: alsa, pulse or jack");
    }
    device->thread_state = THREAD_RUNNING;
    if (!thread_start(&device->thread, "device", body, device)) {
        device->thread_state = THREAD_NONE;
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start the sound device's thread");
    }
    if (!await(device, is_playing, open_seconds)) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s does not answer", title);
    }
    return is_done(device) && device->failure.status
               ? smuck_fail(error, device->failure.status, "%s", device->failure.message)
               : SMUCK_OK;
}

smuck_status smuck_audio_list(smuck_audio audio, smuck_device_visitor *visit, void *context,
                              smuck_error *error)
{
    sound_device *device = device_new(audio, error);
    if (!device) {
        return SMUCK_ERROR_MEMORY;
    }
    const smuck_status status = start_thread(device, run_listing, error);
    for (size_t i = 0; !status && i < device->found.count; i++) {
        const device_info *each = &device->found.items[i];
        visit(context, each->name, each->channels, each->sample_rate, each->is_default);
    }
    device_close(device);
    return status;
}

static sound_device *open_first(const char *name, int sample_rate, int period, smuck_error *error)
{
    static const smuck_audio preferred[] = {SMUCK_AUDIO_JACK, SMUCK_AUDIO_PULSE, SMUCK_AUDIO_ALSA};
    for (size_t i = 0; i < COUNT_OF(preferred); i++) {
        sound_device *device = device_open(preferred[i], name, sample_rate, period, NULL);
        if (device) {
            return device;
        }
    }
    smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "there is no sound device%s%s%s", name ? " '" : "",
               name ? name : "", name ? "'" : "");
    return NULL;
}

sound_device *device_open(smuck_audio audio, const char *name, int sample_rate, int period,
                          smuck_error *error)
{
    if (audio == SMUCK_AUDIO_AUTO) {
        return open_first(name, sample_rate, period, error);
    }
    sound_device *device = device_new(audio, error);
    if (!device) {
        return NULL;
    }
    device->stream.sample_rate = sample_rate;
    device->stream.period = period;
    device->choice.how = name ? CHOOSE_AS_TYPED : CHOOSE_DEFAULT_OR_FIRST;
    snprintf(device->choice.name, sizeof device->choice.name, "%s", name ? name : "");
    if (audio == SMUCK_AUDIO_NULL) {
        return device;
    }
    const bool plays = !start_thread(device, run_playing, error);
    device->stream.resampler = plays ? resampler_new(&device->stream.source, error) : NULL;
    if (!device->stream.resampler) {
        device_close(device);
        return NULL;
    }
    return device;
}

static bool is_null(const sound_device *device)
{
    return device->choice.audio == SMUCK_AUDIO_NULL;
}

smuck_status device_start(sound_device *device, sound_source source, bool reconnects,
                          smuck_error *error)
{
    stream_attach(&device->stream, source);
    device->started = true;
    device->reconnects = reconnects;
    if ((reconnects || is_null(device)) && !stream_timer_start(&device->timer, &device->stream)) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start the audio thread");
    }
    return SMUCK_OK;
}

const sound_stream *device_stream(const sound_device *device)
{
    return &device->stream;
}

device_state device_get_state(const sound_device *device)
{
    if (is_null(device) || stream_is_flowing(&device->stream)) {
        return DEVICE_PLAYING;
    }
    return device->stream.ended ? DEVICE_LOST : DEVICE_STALLED;
}

void device_close(sound_device *device)
{
    stream_timer_stop(&device->timer);
    if (device->started) {
        stream_detach(&device->stream);
    }
    device->closing = true;
    await(device, is_done, close_seconds);
    const pthread_t thread = device->thread;
    const thread_state state = atomic_exchange(&device->thread_state, THREAD_LEFT_BEHIND);
    if (state == THREAD_RUNNING) {
        pthread_detach(thread);
        return;
    }
    if (state == THREAD_DONE) {
        pthread_join(thread, NULL);
    }
    device_free(device);
}
