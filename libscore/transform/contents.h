/** A part's notes, events and marks by their positions, with no regard to its barlines. */
#ifndef SMUCK_TRANSFORM_CONTENTS_H
#define SMUCK_TRANSFORM_CONTENTS_H

#include <score/nodes.h>

/** A note in no measure, whose onset counts from the start of its part. */
typedef struct {
    smuck_note *note; /**< Null once it has been dropped. */
    const smuck_measure *home;
    smuck_beat key; /**< What it is sorted by: at first, its onset. */
    size_t order;
} detached_note;

typedef ARRAY(detached_note) detached_notes;

/**
 * Moves all notes into an empty list, in the order of the tree. The measures keep their lengths.
 */
smuck_status part_detach_notes(smuck_part *part, detached_notes *detached);

/** By voice, then by key, and then as they were. */
void detached_notes_sort(detached_notes *detached);

/**
 * Puts each note into the measure where it starts, and frees the list. If `status` is a failure,
 * or becomes one, it frees the notes instead. Returns that status.
 */
smuck_status part_attach_notes(smuck_part *part, detached_notes *detached, smuck_status status);

/** Where the part's first note starts; invalid if it has none. */
smuck_beat part_entrance(const smuck_part *part);

/** Forgets how a note's length was printed, once that has changed. */
void note_forget_value(smuck_note *note);

/**
 * Calls `visit` for each note that a tie leads to, with the first note of its chain. If that
 * returns false, the note starts a chain of its own.
 */
void part_visit_ties(smuck_part *part, bool (*visit)(smuck_note *head, smuck_note *tied));

/**
 * Makes one note of each chain of ties, but for those over a repeat sign or into an ending, and
 * those that `perform` cuts for a tremolo, an ornament or a cue.
 */
void part_join_ties(smuck_part *part);

#endif
