/**
 * What the view shows of a playhead, copied on the conductor so that it can be drawn at leisure.
 */
#ifndef SMUCK_SNAPSHOT_H
#define SMUCK_SNAPSHOT_H

#include <smuck/playhead.h>

/** More could not be told apart, and would hold up the conductor. */
enum { MAX_SHOWN_PARTS = 64 };

typedef struct {
    bool muted;
    bool soloed;
    bool silenced; /**< By its own mute, or by another's solo. */
} part_state;

typedef struct {
    smuck_score *score; /**< Retained. `play` replaces a score and never edits one. */
    smuck_transport transport;
    double position;
    double seconds;
    double tempo;
    double rate;
    double from;
    double to;
    bool loops;
    size_t part_count;
    part_state parts[MAX_SHOWN_PARTS];
} snapshot;

/** Conductor only. `into` is zeroed, or is an earlier snapshot. */
void snapshot_take(snapshot *into, smuck_playhead *head);

#endif
