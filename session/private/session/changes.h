/**
 * Change sets: the one place where a path and its text become a change to a piece, for --set, Lua,
 * the daemon and --watch. A set is planned, loaded, checked and applied, so that the slow step need
 * not be the conductor's, and a wrong change stops the others.
 */
#ifndef SMUCK_CHANGES_H
#define SMUCK_CHANGES_H

#include <session/piece.h>

typedef struct {
    char *path;
    char *text;
    const char *option; /**< The name of the option that it stands for, or null. */
    bool is_from_score; /**< The part asked for this instrument, and not the user. */
} change;

struct smuck_changes {
    ARRAY(change) list;
    char *folder;
    uint64_t seed;        /**< For curves. */
    double fade;          /**< For instruments; see smuck_desk_swap(). */
    bool may_cross_range; /**< A lone `from` may pass `to`, as a later set will move that. */
};

#define CURVE_PREFIX "curve."

/** Whether `path` is `instrument` or `PART.instrument`. `found` gets the part, or "" for all. */
bool path_is_instrument(const char *path, part_value *found);

/** Whether it is `curve.PATH` or `shapes`; or is `position`, `from` or `to`. */
bool path_is_curve(const char *path);
bool path_is_place(const char *path);

/** Whether setting `path` to `text` makes change_plan_load() slow. */
bool change_is_slow(const char *path, const char *text);

/** The pieces that a set is for, in the same order at each step. One that has gone is null. */
typedef ARRAY(piece *) piece_array;

typedef struct change_plan change_plan;

/** Copies what loading needs of the changes and the pieces. On the conductor. Null on failure. */
change_plan *change_plan_new(const smuck_changes *changes, const piece_array *pieces,
                             smuck_error *error);

/** Makes the instruments and reads the curves. Any thread. */
smuck_status change_plan_load(change_plan *self, smuck_error *error);

/** Finds what would make applying fail now, and changes nothing. On the conductor. */
smuck_status change_plan_check(change_plan *self, const piece_array *pieces, smuck_error *error);

/** Checks, and then makes every change at the present sample. Once, and on the conductor. */
smuck_status change_plan_apply(change_plan *self, const piece_array *pieces, smuck_error *error);

/** Any thread. */
void change_plan_free(change_plan *self);

/** Plans and loads what the options of a piece being loaded set: --rate, --solo and so on. */
change_plan *option_changes_load(piece *loading, smuck_error *error);

/** Applies such a plan as the piece is prepared, and frees it. */
smuck_status option_changes_apply(change_plan **plan, piece *prepared, smuck_error *error);

/** Sets one path of the playhead or the desk, and never an instrument or a measure. */
smuck_status piece_set_parameter(piece *self, const char *path, const char *text,
                                 smuck_error *error);

/** What a path holds, as JSON to free(). On the conductor. Null on failure. */
char *piece_get(piece *self, const char *path, smuck_error *error);

/** The spec of the instrument that a part is playing. */
const char *piece_instrument(const piece *self, size_t part);

typedef struct {
    char text[48];
} part_path;

/** `name` after a part's number, as in "0.gain". */
part_path part_path_of(size_t part, const char *name);

#endif
