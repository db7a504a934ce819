/**
 * Playheads. A playhead is a function from logical time to a place in a score, and a note sounds
 * exactly while the playhead is inside it. The score stays editable: an edit is heard from the next
 * tick. Notation is ignored, so give it what smuck_score_perform() returns.
 *
 * Places are beats from the start of the score, and parts count from 0.
 */
#ifndef SMUCK_PLAYHEAD_H
#define SMUCK_PLAYHEAD_H

#include <smuck/desk.h>
#include <smuck/score.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_playhead smuck_playhead;
typedef struct smuck_mark smuck_mark;

typedef enum { SMUCK_STOPPED, SMUCK_PLAYING, SMUCK_PAUSED } smuck_transport;

enum { SMUCK_FOREVER = 0, SMUCK_MOST_RATE = 1000 };

/** A playhead that starts now: new, attached and playing. Null if memory ran out. */
SMUCK_API smuck_playhead *smuck_engine_add(smuck_engine *engine, smuck_score *score);

/**
 * A stopped playhead that retains `score`. Indexing the score takes time, so any thread may make
 * one and set it up before the conductor attaches it. Null if memory ran out.
 */
SMUCK_API smuck_playhead *smuck_playhead_new(smuck_score *score);

/** Gives the playhead to an engine, once. On failure it can only be freed. */
SMUCK_API smuck_status smuck_playhead_attach(smuck_playhead *head, smuck_engine *engine);

/** Ends its notes. May be called from its own marks and listeners. */
SMUCK_API void smuck_playhead_free(smuck_playhead *head);

SMUCK_API smuck_score *smuck_playhead_score(const smuck_playhead *head);

/** Goes on from the same beat in another score. Parts keep the desks of those at their index. */
SMUCK_API smuck_status smuck_playhead_set_score(smuck_playhead *head, smuck_score *score);

/**
 * The same with the score of `prepared`, a playhead that is not attached and that this frees. So
 * the indexing can be done on another thread. Instruments that it was given replace the old ones.
 */
SMUCK_API smuck_status smuck_playhead_adopt(smuck_playhead *head, smuck_playhead *prepared);

/** Takes notice of edits at this very sample, without waiting for the next tick. */
SMUCK_API void smuck_playhead_refresh(smuck_playhead *head);

/**
 * Plays on from where it is; if stopped, from the start of its range, or backwards from the end.
 */
SMUCK_API void smuck_playhead_play(smuck_playhead *head);

/** Ends its notes and lifts its pedals, and keeps its place. */
SMUCK_API void smuck_playhead_pause(smuck_playhead *head);

/** The same, forgetting its place and its passes. It also stops at the end of its last pass. */
SMUCK_API void smuck_playhead_stop(smuck_playhead *head);

SMUCK_API smuck_transport smuck_playhead_transport(const smuck_playhead *head);

/** Moves to `beat`, ends the notes left behind, and sets the controllers as they are there. */
SMUCK_API void smuck_playhead_seek(smuck_playhead *head, smuck_beat beat);

/** Its place at the present sample. */
SMUCK_API double smuck_playhead_position(const smuck_playhead *head);

/** Its place at its last tick, which a live engine plays a lookahead later. Any thread. */
SMUCK_API double smuck_playhead_peek(const smuck_playhead *head);

/** Multiplies the tempo from the next tick, up to SMUCK_MOST_RATE. 0 holds; below 0 is reverse. */
SMUCK_API void smuck_playhead_set_rate(smuck_playhead *head, double rate);

/**
 * Sets the opening tempo, and scales the later ones. 0 gives the score its own. On a playhead that
 * is tied and attached this sets the clock's tempo instead, and 0 does nothing.
 */
SMUCK_API void smuck_playhead_set_bpm(smuck_playhead *head, double bpm);

/**
 * Ties it to the engine's clock (clock.h), or gives it its own tempo back. While it is tied, a beat
 * of the clock is `rate` beats of the score, whose tempos are ignored, and its patches take the
 * clock's tempo and beats. Its place does not move, so start it on a beat to have it on the beat.
 */
SMUCK_API void smuck_playhead_set_sync(smuck_playhead *head, bool sync);

/** How often it reads its rate and looks for edits: 0.001 at first, and one sample at least. */
SMUCK_API void smuck_playhead_set_tick(smuck_playhead *head, double seconds);

/** The stretch that it plays or loops. An invalid beat stands for the score's own start or end. */
SMUCK_API void smuck_playhead_set_range(smuck_playhead *head, smuck_beat from, smuck_beat to);

/** How often it plays the range, counting the pass that it is in: 1 at first, or SMUCK_FOREVER. */
SMUCK_API void smuck_playhead_set_loop(smuck_playhead *head, uint64_t passes);

/** Takes `instrument`, which may be null for silence. See smuck_desk_swap(). */
SMUCK_API smuck_status smuck_playhead_set_instrument(smuck_playhead *head, size_t part,
                                                     smuck_instrument *instrument);

/** A part's desk, which the playhead owns. Null if it is not attached or there is no such part. */
SMUCK_API smuck_desk *smuck_playhead_desk(smuck_playhead *head, size_t part);

/**
 * Sets anything about an attached playhead by its path. Its own are `rate`, `bpm`, `sync`,
 * `position`, `from`, `to`, `loop` (passes) and `tick` (seconds). `PART.NAME`, with a part's index
 * or name, is that part's `mute`, `solo` or anything that its desk has; `NAME` alone is that of
 * every part that has it. arctic.h adds the paths of curves. SMUCK_ERROR_ARGUMENT for an unknown
 * path or a value out of range.
 */
SMUCK_API smuck_status smuck_playhead_set(smuck_playhead *head, const char *path, double value,
                                          smuck_error *error);

/**
 * Reads the same, and also `seconds` (its place), `tempo` (as it is heard), `length`, and `laps`
 * (the passes finished since `loop` was set).
 */
SMUCK_API smuck_status smuck_playhead_get(smuck_playhead *head, const char *path, double *value,
                                          smuck_error *error);

/** See smuck_desk_set_text(). Places may be written as smuck_score_place() reads them. */
SMUCK_API smuck_status smuck_playhead_set_text(smuck_playhead *head, const char *path,
                                               const char *text, smuck_error *error);

/** As JSON to free(). Null on failure. */
SMUCK_API char *smuck_playhead_get_text(smuck_playhead *head, const char *path, smuck_error *error);

/**
 * Calls `action` each time that the playhead reaches `beat`, before the notes there start. It may
 * do anything, and a seek in it takes no time. A seek onto the mark does not call it. The playhead
 * owns the mark. Null if memory ran out.
 */
SMUCK_API smuck_mark *smuck_playhead_at(smuck_playhead *head, smuck_beat beat, smuck_action *action,
                                        void *context);

/** The same at every multiple of `period`, where a seek lands too, but not where a pass ends. */
SMUCK_API smuck_mark *smuck_playhead_every(smuck_playhead *head, smuck_beat period,
                                           smuck_action *action, void *context);

/** May be called from the mark's own action. */
SMUCK_API void smuck_mark_free(smuck_mark *mark);

/** With that of its desks. */
SMUCK_API smuck_usage smuck_playhead_usage(const smuck_playhead *head);

/**
 * Reads a place in a plain score: beats ("8", "2/3"), the start of a measure ("m12": the first with
 * that label, else counting from 1) or a time at the score's own tempo ("1:30").
 */
SMUCK_API smuck_status smuck_score_place(const smuck_score *score, const char *text,
                                         smuck_beat *beat, smuck_error *error);

/** The part by whose measures places are named: the one with the most. Null if there is none. */
SMUCK_API const smuck_part *smuck_score_barred_part(const smuck_score *score);

/** Whether `name` is the index of `part`, or its name but for case, spaces and punctuation. */
SMUCK_API bool smuck_score_part_is_called(const smuck_score *score, size_t part, const char *name);

SMUCK_END_DECLARATIONS

#endif
