/**
 * A piece is what `play`, `render`, `events` and the daemon put on a stage: a score with its
 * playhead and instruments, or a script. Each kind has a row in piece.c.
 *
 * Loading is slow and is for any thread. All else is for the conductor.
 */
#ifndef SMUCK_PIECE_H
#define SMUCK_PIECE_H

#include "input.h"
#include "stage.h"

#include <smuck/listener.h>

typedef struct piece piece;

typedef struct {
    const char *name; /**< "score" or "script". */

    /** Whether `args` name a piece of this kind. */
    bool (*claims)(const arguments *args);

    /** Does all that is slow, and touches nothing of the conductor's. Keeps nothing of `args`. */
    piece *(*load)(stage *on, const arguments *args, smuck_error *error);

    /** Does the rest of what can fail, with no sound and no effect on other pieces. */
    smuck_status (*prepare)(piece *self, smuck_error *error);

    /** Starts a prepared piece at the present sample. */
    void (*start)(piece *self);

    /** Ends its notes and holds its place, or goes on from there. */
    void (*suspend)(piece *self);
    void (*resume)(piece *self);

    /** As smuck_playhead_set_text(). A score also takes recasting.h's and measure_edits.h's. */
    smuck_status (*set)(piece *self, const char *path, const char *text, smuck_error *error);

    smuck_usage (*usage)(const piece *self);

    /** Ends its notes and cancels its tasks. A piece not yet prepared may be freed anywhere. */
    void (*free)(piece *self);
} piece_kind;

/** The first member of each kind's own struct. */
struct piece {
    const piece_kind *kind;
    stage *stage;
    smuck_playhead *head; /**< A score's playhead; null for a script. */
    double seconds;       /**< How long it will play; NaN if unknown, and infinite if for ever. */
    bool lingers;         /**< It can be set going again, so its end need not be the owner's. */
    bool failed;          /**< It has reported an error while playing. */

    /** The owner's, or null. Called when it has played to its end, and may free the piece. */
    smuck_action *finished;
    void *owner;
};

/** --rate, --loop and the rest of what moves a playhead. --duration is for the owner to apply. */
extern const option_group playhead_options;

/** --instrument, --voices and the rest of what chooses the sound. */
extern const option_group casting_options;

/** --solo, --gain and the rest of what sets the mix. */
extern const option_group balance_options;

/** --midi-out, --map and the rest of what uses a port. */
extern const option_group midi_options;

/** --rate-curve, --automate and --shapes. */
extern const option_group curve_options;

/** Every option that a piece reads, for a command's list of groups. */
#define PIECE_OPTION_GROUPS                                                                        \
    &input_options, &transform_options, &playhead_options, &casting_options, &midi_options,        \
        &balance_options, &curve_options

/** The most seconds that --duration takes. */
enum { LONGEST_DURATION = 10000000 };

/** Loads the piece that `args` name, of whatever kind. Null on failure. */
piece *piece_load(stage *on, const arguments *args, smuck_error *error);

#endif
