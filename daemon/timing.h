/** When a request takes effect: its `at`, `offset` and `with`. */
#ifndef SMUCK_TIMING_H
#define SMUCK_TIMING_H

#include "request.h"

typedef struct {
    grid when;
    const char *with; /**< The piece to count by, or "". It points into the request. */
} timing;

smuck_status timing_read(const request *made, timing *read, smuck_error *error);

/**
 * Has `keep` called, at once or at its time; on failure it is not. Without `with`, beats are those
 * of `subject` if that is a moving score, and else of the oldest piece that is playing. Scripts
 * count by the metronome, as does an empty stage. `subject` may be null. On the conductor.
 */
smuck_status timing_book(house *in, timing asked, const entry *subject, appointment_keeper *keep,
                         void *context, smuck_error *error);

/** The one entry that `ids` name, or null. */
const entry *timing_subject(const house *in, const id_list *ids);

#endif
