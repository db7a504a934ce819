/**
 * A piece is what a session plays: a score with its playhead and instruments, a patch, or a kind
 * that a binding has added, such as a script.
 *
 * Loading is slow and is for any thread. All else is for the conductor.
 */
#ifndef SMUCK_PIECE_H
#define SMUCK_PIECE_H

#include <session/state.h>

typedef struct piece piece;

struct piece_kind {
    const char *name;
    /** Whether `options` give a piece of this kind. */
    bool (*claims)(const smuck_options *options);
    /** Does all that is slow, and touches nothing of the conductor's. Null on failure. */
    piece *(*load)(smuck_session *session, smuck_options *options, smuck_error *error);
    /** Does the rest of what can fail, with no sound and no effect on other pieces. */
    smuck_status (*prepare)(piece *self, smuck_error *error);
    /** Starts a prepared piece at the present sample. */
    void (*start)(piece *self);
    /** Ends its notes and holds its place, or goes on from there. */
    void (*suspend)(piece *self);
    void (*resume)(piece *self);
    /** Fills in `usage`, and for a script `shreds`. */
    void (*describe)(const piece *self, smuck_piece_info *info);
    /** Ends its notes, cancels its tasks and calls piece_clear(). Anywhere, if not yet prepared. */
    void (*free)(piece *self);
    /** Called before a path of its `desk` is set. Null for a kind that has none. */
    void (*touch_desk)(piece *self);
    /** Frees what its pieces shared, after the last of them. Null if they share nothing. */
    void (*free_shared)(void *shared);
};

/** What a path was last set to, where the player keeps only the result: an instrument or a curve.
 */
typedef struct {
    char *text;
    bool is_from_score; /**< The part asked for it, and not the user. */
    int64_t since;      /**< When it was set, by g_get_real_time(). */
} piece_source;

/** The first member of each kind's own struct. */
struct piece {
    const piece_kind *kind;
    smuck_session *session;
    smuck_options *options;
    smuck_playhead *head; /**< A score's or a patch's playhead; null for a script. */
    smuck_desk *desk;     /**< With no playhead, what its paths reach once it is prepared. */
    bool is_patch;        /**< A patch that sounds by itself, on a playhead that only keeps time. */
    bool has_own_tempo;   /**< That patch has been told to keep off the clock. */
    bool may_set_clock;   /**< As it starts, nothing else is playing by the clock. */
    double seconds;       /**< How long it will play; NaN if unknown, and infinite if for ever. */
    bool lingers;         /**< It can be set going again, so it is kept when it ends. */

    GHashTable *sources; /**< A piece_source for `N.instrument`, `curve.PATH` and `shapes`. */
    GHashTable *files;   /**< With --watch, the set of paths whose saving loads it anew. */
    int64_t since;       /**< When loading began, by g_get_real_time(). */
    bool is_watched;

    /** The owner's, or null. Called when it has played to its end, and may free the piece. */
    smuck_action *finished;
    void *owner;
};

/** Retains `options`. */
void piece_init(piece *self, const piece_kind *kind, smuck_session *session,
                smuck_options *options);
void piece_clear(piece *self);

/** The kind's `prepare` and `free`, with what they share. piece_free() accepts null. */
smuck_status piece_prepare(piece *self, smuck_error *error);
void piece_free(piece *self);

/** With null for `text`, forgets the path's source. */
void piece_set_source(piece *self, const char *path, const char *text, bool is_from_score);

/** Has --watch load the piece anew when the file is saved, if it is one. */
void piece_add_file(piece *self, const char *path);

/** The same for every file that another piece has loaded. */
void piece_add_files_of(piece *self, const piece *other);

/** A number that smuck_playhead_get() gives; 0 if it gives none. */
double playhead_number(smuck_playhead *head, const char *path);

/** Lets a session load pieces of `kind`. Call it before any is added. False if memory ran out. */
bool piece_kind_register(smuck_session *session, const piece_kind *kind);

/** Null if the session does not have the kind. */
registered_kind *piece_kind_find(const smuck_session *session, const piece_kind *kind);

/** Loads a piece of whatever kind. It retains `options`, which must not change. Null on failure. */
piece *piece_load(smuck_session *session, smuck_options *options, smuck_error *error);

#endif
