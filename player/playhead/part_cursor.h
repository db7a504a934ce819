/**
 * A cursor is a playhead's place in one part, with the notes that sound there. It knows beats, and
 * nothing of time.
 *
 * Its places are *distances*: beats going forwards, and negated beats going backwards. So a cursor
 * always moves towards greater distances, entering each note at one edge and leaving at the other,
 * and one piece of code serves both directions.
 */
#ifndef SMUCK_PART_CURSOR_H
#define SMUCK_PART_CURSOR_H

#include "desk/desk.h"
#include "part_index.h"

/** The sign that turns a place into a distance, and back. */
typedef int heading;
enum { BACKWARDS = -1, FORWARDS = 1 };

typedef enum {
    LANDING_FIRST,    /**< Playing starts. Events at the place are sent as they are written. */
    LANDING_JUMP,     /**< A seek, a loop or the end of a pause. Pedals lift, to clear old notes. */
    LANDING_IN_PLACE, /**< The cursor has not moved, but its part or its heading has changed. */
} landing;

/** A note that the playhead is inside. Its copy outlives a change of index. */
typedef struct {
    indexed_note note;
    size_t index;
    smuck_ticket ticket;
    bool straddled; /**< It was landed in, not entered at its edge. */
    bool brief;     /**< It was left within the sample in which it was entered. */
} live_note;

typedef struct {
    part_index index;

    smuck_desk *desk;             /**< Null until the playhead is attached. */
    smuck_instrument *instrument; /**< Given before then. */
    bool instrument_given;
    bool muted;
    bool soloed;
    bool silenced; /**< By its own mute, or by another's solo. */

    heading heading;
    size_t entered; /**< How many notes' entries, exits and events are behind it. */
    size_t left;
    size_t events_before;
    controls sent;
    ARRAY(live_note) held;
    ARRAY(live_note) entering; /**< To be started at the end of this sample. */
} part_cursor;

/** Says for how many seconds a note will sound, given the distance at which it is left. */
typedef double note_timer(void *context, double exit);

/** Null if memory ran out. */
part_cursor *cursor_new(const smuck_part *part, const shared_events *shared);

/** Frees its desk too. */
void cursor_free(part_cursor *cursor);

/** Takes the index of `fresh`, and its instrument if it was given one, and frees it. Then land. */
smuck_status cursor_take_over(part_cursor *cursor, part_cursor *fresh);

/** Takes `instrument`, which may be null for silence. */
smuck_status cursor_set_instrument(part_cursor *cursor, smuck_instrument *instrument);

/** Ends the notes that `distance` is not inside, and makes ready those that it is. */
void cursor_land(part_cursor *cursor, double distance, heading towards, landing kind);

/** Passes every edge and event before `limit`. Notes end at once, and start in
 * cursor_start_notes(). */
void cursor_advance(part_cursor *cursor, double limit);

/** Leaves a pass at `distance`. With `instants`, notes of no length there are played first. */
void cursor_finish_pass(part_cursor *cursor, double distance, bool instants);

/** The distance of the next edge or event; infinite if there is none. */
double cursor_next(const part_cursor *cursor);

/** Frees voices for the entering notes, so that stolen notes end before any other starts. */
void cursor_make_room(part_cursor *cursor);

/** Starts the entering notes that are brief, or those that are not. */
void cursor_start_notes(part_cursor *cursor, bool brief, note_timer *timer, void *context);

void cursor_end_held(part_cursor *cursor);

/** Ends its notes, forgets those that were to start, and lifts the pedals. Land afterwards. */
void cursor_silence(part_cursor *cursor);

#endif
