/** An instrument as the engine sees it, with its members grouped by the thread that owns them. */
#ifndef SMUCK_MIX_INSTRUMENT_H
#define SMUCK_MIX_INSTRUMENT_H

#include "message.h"

#include <stdatomic.h>

/** The mixer's channel for one instrument. */
typedef struct {
    message *first; /**< The messages for this block, its guests' among them. */
    message *last;
    smuck_instrument *next_awake;
    bool awake;    /**< It is in the mixer's list. */
    bool sounding; /**< Its last render said that there is more to come. */
    bool retiring;
    float peak; /**< In this block. */

    float levels[BUS_COUNT];
    float targets[BUS_COUNT];
    int glide_frames;         /**< Until the levels reach their targets. */
    smuck_sample tail_frames; /**< Until a retiring instrument is dropped. */
} strip;

struct smuck_instrument {
    /* These never change once a desk has it. */
    smuck_instrument_type type;
    void *state;
    int voices;
    smuck_instrument *host;

    /* The conductor's. */
    smuck_instrument *next_in_engine;
    bool in_engine; /**< An engine holds a reference. */
    bool is_host;
    bool retired;
    bool fault_reported;

    /* Shared. */
    atomic_int references;
    atomic_int guests;
    atomic_bool done; /**< It is retired, and the thread that played it has let go. */
    atomic_bool faulty;
    atomic_uint_least64_t nanoseconds; /**< Spent rendering; by a host, for each guest. */
    atomic_uint_least64_t late_events;

    /* The audio thread's. */
    strip strip;

    char name[];
};

smuck_instrument *instrument_retain(smuck_instrument *instrument);

/* strip.c */

/** The longest that an instrument rings after its last note. */
enum { MAX_TAIL_SECONDS = 10 };

typedef struct {
    smuck_sample start;
    int frames;
    int sample_rate;
    bool timed;              /**< Whether to count the time that instruments take. */
    float *buses[BUS_COUNT]; /**< Added to. All null to play the messages and render nothing. */
} mix_block;

/** Plays and clears the strip's messages. Strips may be rendered side by side. */
void strip_render(smuck_instrument *instrument, const mix_block *block);

#endif
