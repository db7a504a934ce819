#include "voices.h"

#include <stdlib.h>

static void enqueue(voice *all, voice_queue *queue, int index)
{
    all[index].previous = queue->last;
    all[index].next = NO_VOICE;
    *(queue->last == NO_VOICE ? &queue->first : &all[queue->last].next) = index;
    queue->last = index;
    queue->count++;
}

static void dequeue(voice *all, voice_queue *queue, int index)
{
    const int previous = all[index].previous;
    const int next = all[index].next;
    *(previous == NO_VOICE ? &queue->first : &all[previous].next) = next;
    *(next == NO_VOICE ? &queue->last : &all[next].previous) = previous;
    queue->count--;
}

bool voices_open(voice_pool *pool, int count)
{
    const voice_queue empty = {NO_VOICE, NO_VOICE, 0};
    *pool = (voice_pool){calloc((size_t)count, sizeof(voice)), count, empty, empty};
    for (int i = 0; pool->all && i < count; i++) {
        enqueue(pool->all, &pool->free, i);
    }
    return pool->all;
}

void voices_hold(voice_pool *pool, int index)
{
    dequeue(pool->all, &pool->free, index);
    enqueue(pool->all, &pool->held, index);
}

void voices_release(voice_pool *pool, int index)
{
    dequeue(pool->all, &pool->held, index);
    enqueue(pool->all, &pool->free, index);
}
