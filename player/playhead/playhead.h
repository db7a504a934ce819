/**
 * A playhead as the rest of the player sees it: playhead.c makes and sets it, edits.c follows its
 * score, travel.c moves it, and marks.c keeps the places at which it calls its user.
 */
#ifndef SMUCK_PLAYHEAD_PRIVATE_H
#define SMUCK_PLAYHEAD_PRIVATE_H

#include "motion.h"
#include "part_cursor.h"

typedef ARRAY(part_cursor *) cursor_list;

struct smuck_playhead {
    list_node owned;      /**< In the engine's list, so that it is freed with the engine. */
    smuck_engine *engine; /**< Null until it is attached. */
    listener_list listeners;
    list_node marks;
    extension *automation; /**< Null until it is given a curve. */

    /* The score, as it was when last looked at. */
    smuck_score *score;
    uint64_t revision;
    bool outdated; /**< It is another score, whatever its revision. */
    cursor_list cursors;
    double length;
    double last_note_end;

    /* Settings. */
    double rate;
    double bpm;
    bool sync;
    list_node follower; /**< In the clock's list while it is tied, or about to be. */
    double tick_seconds;
    double from; /**< NaN for the score's own. */
    double to;
    uint64_t passes;
    uint64_t passes_done;

    /* Where it is. */
    smuck_transport transport;
    bool placed;  /**< The motion's anchor is its place; else it is at the start of its range. */
    bool landed;  /**< It is playing, and its cursors are at that place. */
    bool started; /**< It has played since it was last stopped. */
    bool ended;   /**< Its place is where its last pass ended, and is not one to play from. */
    heading heading;
    motion motion;
    double frontier; /**< Every edge at a lesser distance has been passed. */
    _Atomic double published;

    /* When it has to act. */
    smuck_task *step;
    smuck_task *note_starter;
    smuck_sample last_tick;
    smuck_sample next_tick;
    smuck_sample next_edge;
    smuck_sample last_mark; /**< During this sample, the anchor is at the mark's true time. */
    smuck_sample last_lap;
    int marks_this_sample;
    double seconds_spent;
};

/** Whether it takes its tempo from the clock, which it does only once it is attached. */
static inline bool playhead_is_tied(const smuck_playhead *head)
{
    return head->sync && head->engine;
}

/* edits.c */

/** Indexes what has changed, and lands those cursors if it is playing. False if memory ran out. */
bool playhead_follow_score(smuck_playhead *head);

static inline bool playhead_is_outdated(const smuck_playhead *head)
{
    return head->outdated || head->revision != smuck_score_revision(head->score);
}

/**
 * Takes the score and the indexes of `prepared`, leaving `head` outdated. False if memory ran out.
 */
bool playhead_take_cursors(smuck_playhead *head, smuck_playhead *prepared);

/** Gives each cursor that has none its desk. False if memory ran out. */
bool playhead_make_desks(smuck_playhead *head);

/** Applies the cursors' mutes and solos. */
void playhead_apply_mutes(smuck_playhead *head);

/** Tells the desks of the transport, the mutes and solos, and whether it is tied. */
void playhead_update_desks(const smuck_playhead *head);

/* marks.c. Distances are as in part_cursor.h. */

struct smuck_mark {
    list_node owned; /**< In its playhead's list. */
    smuck_beat beat; /**< Its place, or its period. */
    bool periodic;
    double next; /**< The distance at which it is next due; infinite if it is behind. */
    smuck_action *action;
    void *context;
};

/** Finds where a mark is next due, from `distance` on, or with `beyond` only after it. */
void mark_aim(smuck_mark *mark, double distance, heading towards, bool beyond);

/** The mark that is due first, within a pass that ends at `end`; null if none is. */
smuck_mark *marks_next(const smuck_playhead *head, double end);

/* travel.c */

/** The ends of its range, in beats. */
double playhead_start(const smuck_playhead *head);
double playhead_end(const smuck_playhead *head);

/** Its two tasks. */
void playhead_step(void *context);
void playhead_start_notes(void *context);

/** Has a playing playhead look again, at this sample, at what comes next. */
void playhead_wake(smuck_playhead *head);

/** Moves it to `beat`, whatever its transport. */
void playhead_jump(smuck_playhead *head, double beat);

/** Ends its notes, and leaves it anchored where it is, with no task waiting. */
void playhead_halt(smuck_playhead *head, smuck_transport transport, smuck_cue_kind reason);

#endif
