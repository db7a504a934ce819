#include "ring.h"

void ring_fill(message_ring *ring, outbox *waiting)
{
    const uint64_t played = atomic_load_explicit(&ring->played, memory_order_acquire);
    for (; ring->reclaimed < played; ring->reclaimed++) {
        message_release(&ring->slots[ring->reclaimed % RING_SIZE]);
    }
    const uint64_t written = atomic_load_explicit(&ring->written, memory_order_relaxed);
    const size_t room = RING_SIZE - (size_t)(written - played);
    const size_t count = waiting->count < room ? waiting->count : room;
    for (size_t i = 0; i < count; i++) {
        ring->slots[(written + i) % RING_SIZE] = waiting->items[i];
    }
    atomic_store_explicit(&ring->written, written + count, memory_order_release);
    ARRAY_ERASE(*waiting, 0, count);
}
