/** Live engines: sound devices, and the threads that keep up with them. */
#ifndef SMUCK_DEVICE_H
#define SMUCK_DEVICE_H

#include <smuck/sound_file.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    SMUCK_AUDIO_AUTO, /**< The first of JACK, PulseAudio and ALSA that starts to play. */
    SMUCK_AUDIO_ALSA,
    SMUCK_AUDIO_PULSE,
    SMUCK_AUDIO_JACK,
    SMUCK_AUDIO_NULL, /**< Keeps real time and makes no sound. */
} smuck_audio;

/** "auto", "alsa", "pulse", "jack" or "null"; null for any other value. */
SMUCK_API const char *smuck_audio_name(smuck_audio audio);

typedef void smuck_device_visitor(void *context, const char *name, int channels, int sample_rate,
                                  bool is_default);

/** Calls `visit` for each output device of one back end, in the order of their numbers. */
SMUCK_API smuck_status smuck_audio_list(smuck_audio audio, smuck_device_visitor *visit,
                                        void *context, smuck_error *error);

/**
 * A live engine that is not yet running. `device` is a number or part of a name; null for the
 * default. `sample_rate` and `period` (frames) are wishes, which the device may overrule; 0 for the
 * default. Null on failure, with SMUCK_ERROR_UNAVAILABLE if there is no such device, or if its
 * server has not answered in five seconds.
 */
SMUCK_API smuck_engine *smuck_engine_open(smuck_audio audio, const char *device, int sample_rate,
                                          int period, smuck_error *error);

/** Seconds that the conductor runs ahead of the device's next period; 0.012 at first. */
SMUCK_API void smuck_engine_set_lookahead(smuck_engine *engine, double seconds);

/** Seconds added to the deadlines of external instruments; may be negative. Set it first. */
SMUCK_API void smuck_engine_set_send_delay(smuck_engine *engine, double seconds);

/**
 * Whether the engine outlasts its device. At first it does not: time waits for a device that
 * stalls, and ends with one that is lost. If it does, time goes on by the clock in both cases, and
 * the device is taken again when it returns. Set it first.
 */
SMUCK_API void smuck_engine_set_reconnect(smuck_engine *engine, bool reconnect);

/**
 * Keeps what the device plays in a file, which appears when the engine starts and can be read at
 * any moment. A file that had the name is moved aside, with a warning. Call it first.
 */
SMUCK_API smuck_status smuck_engine_record(smuck_engine *engine, const char *path,
                                           smuck_sample_format format, smuck_error *error);

/** Starts time, and hands the engine to a conductor thread. An engine starts once. */
SMUCK_API smuck_status smuck_engine_start(smuck_engine *engine, smuck_error *error);

/**
 * Ends every note, lifts every pedal, fades out, and makes the caller the conductor again. Fails if
 * the device was lost for good or the recording could not be written. Not for the conductor thread.
 */
SMUCK_API smuck_status smuck_engine_stop(smuck_engine *engine, smuck_error *error);

/**
 * Waits up to `seconds` until no task is waiting and the sound has died away, or the device is
 * lost for good. False if the time ran out first. Not for the conductor thread.
 */
SMUCK_API bool smuck_engine_wait(smuck_engine *engine, double seconds);

/** Runs `action` on the conductor, and returns when it has. Any thread, and any engine. */
SMUCK_API void smuck_engine_call(smuck_engine *engine, smuck_action *action, void *context);

/**
 * The same without waiting. Calls and posts run in order; with no conductor thread, at the next
 * render or call, or when the engine is freed. False if memory ran out.
 */
SMUCK_API bool smuck_engine_post(smuck_engine *engine, smuck_action *action, void *context);

/** When `sample` is heard, in seconds since 1970; offline, since the start. Any thread. */
SMUCK_API double smuck_engine_time_of(const smuck_engine *engine, smuck_sample sample);
SMUCK_API smuck_sample smuck_engine_sample_at(const smuck_engine *engine, double time);

typedef enum {
    SMUCK_GAUGE_PLAYED,         /**< Frames that the device has taken. */
    SMUCK_GAUGE_PERIOD,         /**< Frames that it takes at a time. */
    SMUCK_GAUGE_AUDIO_LOAD,     /**< The share of real time lately spent rendering. */
    SMUCK_GAUGE_CONDUCTOR_LOAD, /**< The share lately spent on tasks. */
    SMUCK_GAUGE_UNDERRUNS,      /**< Periods that reached the device too late. */
    SMUCK_GAUGE_LATE_EVENTS,    /**< Events that reached the audio thread after their sample. */
    SMUCK_GAUGE_DEVICE_LOST,    /**< 1 once the device is gone, or while time goes on without it. */
    /**
     * The share of the lookahead still in hand: near 1 on time, and below 0 late. Conductor only.
     */
    SMUCK_GAUGE_MARGIN,
    SMUCK_GAUGE_BUFFERED, /**< Frames that the device holds before they are heard. */
} smuck_gauge;

/** All are 0 offline. A task is late by as much as PLAYED is past the present. Any thread. */
SMUCK_API double smuck_engine_gauge(const smuck_engine *engine, smuck_gauge gauge);

SMUCK_END_DECLARATIONS

#endif
