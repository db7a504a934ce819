/**
 * The lock-free bridge from the conductor to one other thread.
 *
 * Messages are played where they lie. The conductor takes each slot back once the reader has moved
 * past it, and frees what it held, so the one ring also does the work of a ring for returns.
 */
#ifndef SMUCK_RING_H
#define SMUCK_RING_H

#include "engine/engine.h"

enum { RING_SIZE = 16384 };

/** The counts never wrap; a slot is a count modulo the size. */
typedef struct {
    atomic_uint_least64_t written;
    uint64_t reclaimed;
    message slots[RING_SIZE];
    atomic_uint_least64_t played;
} message_ring;

/** Conductor: frees what has been played, then moves in as much of `waiting` as fits. */
void ring_fill(message_ring *ring, outbox *waiting);

/** Reader: the message `ahead` places after the last one played; null if there is none yet. */
static inline message *ring_peek(message_ring *ring, uint64_t ahead)
{
    const uint64_t index = atomic_load_explicit(&ring->played, memory_order_relaxed) + ahead;
    return index < atomic_load_explicit(&ring->written, memory_order_acquire)
               ? &ring->slots[index % RING_SIZE]
               : NULL;
}

/** Reader: hands back `count` messages. */
static inline void ring_finish(message_ring *ring, uint64_t count)
{
    atomic_fetch_add_explicit(&ring->played, count, memory_order_release);
}

static inline bool ring_is_empty(const message_ring *ring)
{
    return ring->played == ring->written;
}

#endif
