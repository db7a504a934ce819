/** The conductor's checks of the sound device: it follows the period, and warns of trouble. */
#ifndef SMUCK_DEVICE_WATCH_H
#define SMUCK_DEVICE_WATCH_H

#include "device/device.h"

typedef struct {
    device_state told;
    double stalled_seconds;
} device_watch;

/** `elapsed` is the time since the last look. */
void device_watch_look(device_watch *watch, smuck_engine *engine, double elapsed);

#endif
