/**
 * The mixer plays messages on their instruments and sums the sound. It visits only the instruments
 * that have a message or are sounding. On one thread it never allocates, frees or locks.
 */
#ifndef SMUCK_MIXER_H
#define SMUCK_MIXER_H

#include "instrument.h"
#include "render_pool.h"
#include "reverb.h"

enum { MIXER_MAX_FRAMES = 8192 };

typedef struct {
    float buses[BUS_COUNT][MIXER_MAX_FRAMES];
} bus_set;

typedef struct {
    int sample_rate;
    bool timed;
    smuck_instrument *first_awake; /**< In the order of waking, so that every run sums alike. */
    smuck_instrument *last_awake;
    reverb *room;
    bus_set sum;

    render_pool *pool; /**< Null on one thread. */
    bus_set *shares;   /**< One for each instrument that the render pool renders at once. */

    /* For the conductor to read. */
    atomic_bool sounding;
    atomic_bool has_fault;
    _Atomic smuck_sample last_heard;
} mixer;

/** Sets up a zeroed mixer. False if memory ran out. */
bool mixer_open(mixer *mix, int sample_rate);
void mixer_close(mixer *mix);

/** Stays on one thread if it cannot have more. */
void mixer_set_threads(mixer *mix, int threads);

/** Queues a message for the next block. It must stay where it is until that is rendered. */
void mixer_deliver(mixer *mix, message *due);

/** Renders up to MIXER_MAX_FRAMES of interleaved stereo; with null, only plays the messages. */
void mixer_render(mixer *mix, smuck_sample start, int frames, float *stereo);

#endif
