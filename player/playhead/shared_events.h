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
} shared_events;

/** False if memory ran out. Release `events` with ARRAY_FREE() either way. */
bool shared_events_gather(shared_events *shared, const smuck_score *score);

bool shared_event_reaches(const shared_event *shared, const smuck_part *part);

#endif
