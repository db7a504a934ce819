/**
 * An accessory is something that options attach to a score's playhead, such as a controller map or
 * the click. Each has a file, and a row in score_piece.c.
 */
#ifndef SMUCK_ACCESSORY_H
#define SMUCK_ACCESSORY_H

#include <session/piece.h>

typedef struct accessory accessory;

/** The first member of each accessory's own struct. */
struct accessory {
    /** On the conductor, when the playhead is attached and has its desks, and before it plays. */
    smuck_status (*attach)(accessory *self, piece *to, smuck_error *error);

    /**
     * Before the playhead is freed; on the conductor if it was attached. An offline session runs
     * while any task waits, so an accessory's tasks must wait only while its playhead plays.
     */
    void (*free)(accessory *self);

    /** Whether it can move a playhead that has ended, so that `play` should wait for Ctrl-C. */
    bool is_kept_at_end;

    /**
     * If not null, it starts the playhead itself, some time after this; or with false, does not.
     */
    void (*lead_in)(accessory *self, bool go);
};

/**
 * Does the slow work for a piece that is being loaded, on any thread. Leaves `*loaded` null if the
 * piece's options do not ask for the accessory.
 */
typedef smuck_status accessory_loader(const piece *owner, accessory **loaded, smuck_error *error);

accessory_loader click_load, midi_clock_load, midi_map_load;

#endif
