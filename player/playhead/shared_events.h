/**
 * The events that reach beyond the part that holds them, as they do on a synthesizer: GM, GS and XG
 * SysEx, and what the master channel of an MPE zone says to its members.
 */
#ifndef SMUCK_SHARED_EVENTS_H
#define SMUCK_SHARED_EVENTS_H

#include <smuck/score.h>
#include <support/array.h>

typedef enum {
    SHARED_EVENT,      /**< `event` is to be played. */
    SHARED_BEND_RANGE, /**< The value of `event` is that of the registered parameter. */
    SHARED_PITCH,      /**< The master's bend and tuning now come to `semitones`. */
} shared_kind;

typedef struct {
    shared_kind kind;
    double beat;
    smuck_event event; /**< Its bytes are the score's. */
    double semitones;
    uint32_t channels;      /**< A bit for each that it reaches; bit 16 for parts with none. */
    const smuck_part *part; /**< Which has the event already. May be null. */
    size_t order;
} shared_event;

/** Valid until the score is edited. */
typedef struct {
    ARRAY(shared_event) events; /**< By beat. */
    uint64_t digest;            /**< Differs if the events do. */
    bool failed;                /**< Memory ran out. */
} shared_events;

/** The order of things in a score: by beat, and at one beat as they came. */
static inline int compare_places(double a, double b, size_t a_order, size_t b_order)
{
    return a != b ? ORDER_OF(a, b) : ORDER_OF(a_order, b_order);
}

/** False if memory ran out. Release `events` with ARRAY_FREE() either way. */
bool shared_events_gather(shared_events *shared, const smuck_score *score);

/** The same for all that one part plays of its own, with no digest. */
bool shared_events_of_part(shared_events *own, const smuck_part *part);

bool shared_event_reaches(const shared_event *shared, const smuck_part *part);

#endif
