/**
 * A sound device that cannot hang its user. Every call into a sound library is made on a thread of
 * the device's own, which is left behind if it does not come back in time.
 */
#ifndef SMUCK_DEVICE_PRIVATE_H
#define SMUCK_DEVICE_PRIVATE_H

#include "stream.h"

#include <smuck/device.h>

typedef struct sound_device sound_device;

typedef enum { DEVICE_PLAYING, DEVICE_STALLED, DEVICE_LOST } device_state;

/**
 * Takes what smuck_engine_open() does, with its defaults filled in. The device plays silence until
 * it is started. Null on failure.
 */
sound_device *device_open(smuck_audio audio, const char *name, int sample_rate, int period,
                          smuck_error *error);

/** With `reconnects`, the source is played by the clock whenever the device does not play it. */
smuck_status device_start(sound_device *device, sound_source source, bool reconnects,
                          smuck_error *error);

/** These two are for any thread. */
const sound_stream *device_stream(const sound_device *device);
device_state device_get_state(const sound_device *device);

/** Once this returns, the source is not called again. */
void device_close(sound_device *device);

#endif
