/**
 * A piece is what a session plays: a score with its playhead and instruments, a patch, or a kind
 * that a binding has added, such as a script.
 *
 * Loading is slow and is for any thread. All else is for the conductor.
 */
#ifndef SMUCK_PIECE_H
#define SMUCK_PIECE_H

#include <session/state.h>

#include <sys/stat.h>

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

typedef enum {
    ORIGIN_USER,              /**< An instrument or a curve that the user chose for a path. */
    ORIGIN_PART,              /**< An instrument that the part asked for. */
    ORIGIN_PIECE,             /**< A file whose saving loads the whole piece anew. */
    ORIGIN_SCRIPT_INSTRUMENT, /**< The same, and an instrument. */
} origin_kind;

/** The text that a piece made something from, where the player keeps only the result. */
typedef struct {
    origin_kind kind;
    struct stat file; /**< In a watched piece, what the text named then; zero if nothing. */
    char text[];
} path_origin;

/** The first member of each kind's own struct. */
struct piece {
    const piece_kind *kind;
    smuck_session *session;
    smuck_options *options;
    smuck_playhead *head; /**< A score's or a patch's playhead; null for a script. */
    smuck_desk *desk;     /**< With no playhead, what its paths reach once it is prepared. */
    double seconds;       /**< How long it will play; NaN if unknown, and infinite if for ever. */
    bool is_prepared;
    bool is_kept_at_end; /**< Since something can set it going again. */
    bool is_watched;
    GHashTable *origins; /**< By path, or for a piece's own files by "file PATH". */

    bool is_patch;      /**< A patch that sounds by itself, on a playhead that only keeps time. */
    bool has_bpm;       /**< Its `bpm` has been set. */
    bool may_set_clock; /**< As it starts, nothing else is playing by the clock. */
    enum { SYNC_UNSAID, SYNC_AT_START, SYNC_SETTLED } sync;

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

/** With null for `text`, forgets the path's origin. */
void piece_set_origin(piece *self, const char *path, const char *text, origin_kind kind);

/** Has a piece that is not yet prepared follow edits to its files, as --watch does. */
void piece_watch(piece *self);

/** Adds a file to those of a piece that is watched, if it is one. */
void piece_add_file(piece *self, const char *file, origin_kind kind);

/** Call it when a path of the playhead has been set. */
void piece_tempo_follow(piece *self, const char *path);

/**
 * Ties it to the clock if it asked for that. A patch gives its tempo and its downbeat to a clock
 * that nothing else is using; beside other pieces it keeps its own, until the clock's is next set.
 */
void piece_tempo_start(piece *self);

/** A number that smuck_playhead_get() gives; 0 if it gives none. */
double playhead_number(smuck_playhead *head, const char *path);

/** Lets a session load pieces of `kind`. Call it before any is added. */
void piece_kind_register(smuck_session *session, const piece_kind *kind);

/** Loads a piece of whatever kind. It retains `options`, which must not change. Null on failure. */
piece *piece_load(smuck_session *session, smuck_options *options, smuck_error *error);

#endif
