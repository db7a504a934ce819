/** Notes and moves on their way to the programs that have subscribed. It is the conductor's. */
#ifndef SMUCK_FEED_H
#define SMUCK_FEED_H

#include "lineup.h"

#include <jansson.h>

typedef struct {
    smuck_cue_kind kind;
    smuck_sample sample;
    uint64_t id; /**< 0 for what a script plays. */
    size_t part;
    int voice;
    double pitch;
    double velocity;
    double position;
} feed_item;

/** What one subscriber has not yet fetched. When it is full, more is only counted. */
typedef struct {
    ARRAY(feed_item) items;
    uint64_t lost;
} feed_batch;

typedef struct {
    const lineup *lineup;
    smuck_listener *listener; /**< Null while nobody subscribes. */
    ARRAY(feed_batch *) subscribers;
} feed;

/** Fills `batch` from now on. False if memory ran out. */
bool feed_join(feed *self, feed_batch *batch);

/** Does nothing for a batch that has not joined. */
void feed_leave(feed *self, const feed_batch *batch);

/** Appends a fetched batch to an array of events, and empties it. Any thread. */
void feed_describe(feed_batch *batch, const smuck_engine *engine, json_t *events);

#endif
