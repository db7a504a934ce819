/** A transform's argument once it is read, and the readers that several transforms share. */
#ifndef SMUCK_TRANSFORM_ARGUMENTS_H
#define SMUCK_TRANSFORM_ARGUMENTS_H

#include <score/interval.h>
#include <smuck/tree.h>

enum { MAX_GRIDS = 4, MAX_METERS = 64 };

/** A scale on a root. One of no degrees stands for the key in force. */
typedef struct {
    smuck_spelling root;
    scale_shape shape;
} rooted_scale;

/** Starts zeroed. Each transform uses the members that it needs. */
typedef struct {
    const char *text; /**< As it was given. */
    bool given;       /**< A pitch, an interval's name or the like, where it may be left out. */
    double number;
    int choice;
    smuck_beat beats;
    smuck_beat share;
    smuck_beat grids[MAX_GRIDS]; /**< Those that are not used are invalid. */
    smuck_meter meters[MAX_METERS];
    size_t meter_count;
    interval distance;
    smuck_spelling pitch;
    rooted_scale scale;
} transform_args;

/** One of the items between the commas of an argument. */
typedef struct {
    char text[128];
} arg_text;

/** Takes the next item, without the spaces around it, and its comma. A longer one is cut short. */
arg_text arg_take(const char **text);

/** Reads beats ("0.25", "1/3") or a note value ("s", "te", "q."), with any sign; else invalid. */
smuck_beat arg_beats(const char *text);

/** The same, but invalid unless it is more than 0. */
smuck_beat arg_length(const char *text);

/** The index of `text` among `choices`, a list that ends with null; 0 for "", and -1 if absent. */
int arg_choice(const char *text, const char *const *choices);

/** Reads "D dorian", "Bb" or "F#m". "" leaves `scale` as it is. */
bool arg_scale(const char *text, rooted_scale *scale);

#endif
