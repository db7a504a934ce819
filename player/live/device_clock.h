/** Ties samples to the monotonic clock. The audio thread sets it; any thread reads it. */
#ifndef SMUCK_DEVICE_CLOCK_H
#define SMUCK_DEVICE_CLOCK_H

#include <smuck/engine.h>

#include <math.h>
#include <stdatomic.h>

typedef struct {
    int sample_rate;
    _Atomic double epoch; /**< When sample 0 is asked for. */
    _Atomic smuck_sample played;
    atomic_bool ticking;

    /* The conductor copies these from the device. */
    atomic_int period;
    atomic_int buffered; /**< Frames that may be asked for at once, and that wait to be heard. */
} device_clock;

/**
 * Notes that the frames from `sample` were asked for at `time`. A callback can be late but never
 * early, so the epoch follows earlier readings quickly and later ones slowly.
 */
static inline void device_clock_set(device_clock *clock, smuck_sample sample, double time)
{
    const double dropout = 0.05;
    const double reading = time - (double)sample / clock->sample_rate;
    const double error = reading - clock->epoch;
    const bool afresh = !clock->ticking || fabs(error) > dropout;
    clock->epoch = afresh ? reading : reading - error * (error < 0 ? 0.8 : 0.995);
    clock->ticking = true;
}

/** When `sample` comes out of the device. */
static inline double device_clock_heard(const device_clock *clock, smuck_sample sample)
{
    return clock->epoch + (double)(sample + clock->buffered) / clock->sample_rate;
}

static inline double device_clock_sample(const device_clock *clock, double time)
{
    return (time - clock->epoch) * clock->sample_rate;
}

#endif
