/**
 * Sessions: pieces that play together, and can be added, changed and removed as they play. A piece
 * is a score or a patch, with its instruments. `smuck play`, Lua and the daemon are all clients of
 * a session, and docs/daemon.md says what its commands do.
 *
 * The functions from smuck_session_add() on are for any thread, and do their slow work on that one.
 * Called from a listener they hold up the music for as long as they load.
 *
 * A `target` is a piece's id in decimal, a name, which several pieces may share, or "all".
 */
#ifndef SMUCK_SESSION_H
#define SMUCK_SESSION_H

#include <smuck/listener.h>
#include <smuck/options.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_session smuck_session;

typedef enum {
    SMUCK_SESSION_LIVE,    /**< On a sound device, or with none if all goes to ports. */
    SMUCK_SESSION_SERVER,  /**< Live, and keeps time while it has no device. */
    SMUCK_SESSION_OFFLINE, /**< Time passes as its engine is rendered, on one thread. */
    SMUCK_SESSION_SILENT,  /**< Offline for its events alone: it opens no SoundFont or port. */
} smuck_session_mode;

/**
 * `options` choose the device, and the sounds of the pieces that choose none. `log` is told, from
 * any thread, of warnings, which start with "warning: ", and of what happens with no caller to hear
 * it. Both may be null. Null on failure, with SMUCK_ERROR_UNAVAILABLE if there is no such device.
 */
SMUCK_API smuck_session *smuck_session_open(smuck_session_mode mode, const smuck_options *options,
                                            const smuck_warnings *log, smuck_error *error);

/** Starts a live session's time. What was added before begins on its first sample. */
SMUCK_API smuck_status smuck_session_start(smuck_session *session, smuck_error *error);

/**
 * Waits up to `seconds` until a live session has no piece left and the sound has died away, or its
 * device is lost for good. False if the time ran out first. Not for a listener.
 */
SMUCK_API bool smuck_session_wait(smuck_session *session, double seconds);

/**
 * Removes every piece, and stops the engine as smuck_engine_stop() does. Commands then fail with
 * SMUCK_ERROR_UNAVAILABLE. Not for a listener.
 */
SMUCK_API smuck_status smuck_session_stop(smuck_session *session, smuck_error *error);

/** Stops it if need be. No other thread may be using it. */
SMUCK_API void smuck_session_free(smuck_session *session);

/** The session owns it. Render an offline session by it, and reach the clock through it. */
SMUCK_API smuck_engine *smuck_session_engine(const smuck_session *session);

/**
 * When a command takes effect. A null pointer to this is now, and any member may be null. A command
 * for later is checked and loaded at once, and returns; what fails at its time goes to the log.
 */
typedef struct {
    const char *at;     /**< "bar", "beat", a multiple of beats ("4") or of a time ("2s"). */
    const char *offset; /**< And then so many beats ("1/2") or so long ("20ms") later. */
    const char *with;   /**< The piece whose beats count, or "metronome" for the clock's. */
} smuck_when;

/** Loads the piece that `options` give, and starts it. Returns its id, or 0 on failure. */
SMUCK_API uint64_t smuck_session_add(smuck_session *session, const smuck_options *options,
                                     const smuck_when *when, smuck_error *error);

/** The same on the sample where one piece ends, whose id and name stay. On failure it plays on. */
SMUCK_API uint64_t smuck_session_replace(smuck_session *session, const char *target,
                                         const smuck_options *options, const smuck_when *when,
                                         smuck_error *error);

/** Ends pieces and their notes. A piece that plays to its end removes itself. */
SMUCK_API smuck_status smuck_session_remove(smuck_session *session, const char *target,
                                            const smuck_when *when, smuck_error *error);

/** Ends their notes and holds their place, or goes on from there. */
SMUCK_API smuck_status smuck_session_suspend(smuck_session *session, const char *target,
                                             const smuck_when *when, smuck_error *error);
SMUCK_API smuck_status smuck_session_resume(smuck_session *session, const char *target,
                                            const smuck_when *when, smuck_error *error);

/** Drops the waiting command with this id in a snapshot, or for 0 all of them. */
SMUCK_API smuck_status smuck_session_cancel(smuck_session *session, uint64_t command_id,
                                            smuck_error *error);

/** A list of values for paths, to be set together. */
typedef struct smuck_changes smuck_changes;

/** `folder` is as for smuck_options_new(). */
SMUCK_API smuck_changes *smuck_changes_new(const char *folder);
SMUCK_API void smuck_changes_free(smuck_changes *changes);

/**
 * Adds a path of smuck_playhead_set_text(), or `PART.instrument`, or a measure such as `PART.m3`.
 * They are checked by smuck_session_commit().
 */
SMUCK_API void smuck_changes_set(smuck_changes *changes, const char *path, const char *text);
SMUCK_API void smuck_changes_set_number(smuck_changes *changes, const char *path, double value);

/**
 * Makes all of the changes, in order and on one sample, or on failure none. Each is for those of
 * the pieces that can take it, and is wrong only if none can.
 */
SMUCK_API smuck_status smuck_session_commit(smuck_session *session, const char *target,
                                            const smuck_changes *changes, const smuck_when *when,
                                            smuck_error *error);

/** What a path of one piece holds, as JSON to free(). Null on failure. */
SMUCK_API char *smuck_session_get(smuck_session *session, const char *target, const char *path,
                                  smuck_error *error);

/**
 * A copy of one piece's written score, to smuck_score_free(); its notes have the ids that cues
 * give. After a live edit it is the score that plays, and for a patch one that stands in for it.
 * Null on failure.
 */
SMUCK_API smuck_score *smuck_session_score(smuck_session *session, const char *target,
                                           smuck_error *error);

/** `instrument` is its spec, such as "gm:violin". */
typedef void smuck_part_visitor(void *context, size_t part, const char *name,
                                const char *instrument);

/** `min` and `max` are infinite where there is no limit. */
typedef void smuck_parameter_visitor(void *context, const char *path, double value, double min,
                                     double max);

/**
 * These call `visit` for each part of one piece, or for each number that can be set in it. It runs
 * on the conductor, so it must be quick, and it must not use the session.
 */
SMUCK_API smuck_status smuck_session_parts(smuck_session *session, const char *target,
                                           smuck_part_visitor *visit, void *context,
                                           smuck_error *error);
SMUCK_API smuck_status smuck_session_parameters(smuck_session *session, const char *target,
                                                smuck_parameter_visitor *visit, void *context,
                                                smuck_error *error);

/* Only the library makes the structs below, and it may add members to them. */

typedef enum {
    SMUCK_PIECE_WAITING, /**< For its time to start. */
    SMUCK_PIECE_PLAYING,
    SMUCK_PIECE_SUSPENDED,
    SMUCK_PIECE_ENDED, /**< And kept, since something may set it going again. */
    SMUCK_PIECE_REMOVED,
} smuck_piece_state;

typedef struct {
    uint64_t id;
    const char *kind; /**< "script", or "score", which a patch is too. */
    char name[64];    /**< These texts are safe to print. */
    char source[256];
    smuck_piece_state state;
    double age;      /**< Seconds since it started. */
    double position; /**< Beats. It is NaN for a script, as are `beat` and `rate`. */
    char measure[24];
    double beat; /**< In that measure, from 1, as the click counts. */
    double rate;
    size_t shreds;
    smuck_usage usage;
} smuck_piece_info;

typedef struct {
    uint64_t id;
    char text[120]; /**< Such as "set bass gain=0.5 --at bar". */
} smuck_waiting_command;

/** A session as it was at one sample. */
typedef struct {
    smuck_sample sample;
    double bpm; /**< The clock's. */
    double beat;
} smuck_snapshot;

/** Null on failure. */
SMUCK_API smuck_snapshot *smuck_session_snapshot(smuck_session *session, smuck_error *error);
SMUCK_API void smuck_snapshot_free(smuck_snapshot *snapshot);

/** Oldest first; null past the last. */
SMUCK_API const smuck_piece_info *smuck_snapshot_piece(const smuck_snapshot *snapshot,
                                                       size_t index);
SMUCK_API const smuck_waiting_command *smuck_snapshot_command(const smuck_snapshot *snapshot,
                                                              size_t index);

/** A cue of a piece, or else a change of its state. It lasts until the listener returns. */
typedef struct {
    smuck_sample sample;
    uint64_t piece;       /**< 0 for what a script plays. */
    const smuck_cue *cue; /**< Null for a change of state. */
    smuck_piece_state state;
} smuck_session_event;

/** Runs on the conductor at the event's sample, after what caused it is over. */
typedef void smuck_session_handler(void *context, const smuck_session_event *event);

SMUCK_API smuck_status smuck_session_listen(smuck_session *session, smuck_session_handler *handler,
                                            void *context, smuck_error *error);

/** Once this returns, `handler` is not called with `context` again. */
SMUCK_API void smuck_session_unlisten(smuck_session *session, smuck_session_handler *handler,
                                      const void *context);

SMUCK_END_DECLARATIONS

#endif
