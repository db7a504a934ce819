/** The whole screen: a status line, the roll, the parts, the keys and the latest message. */
#ifndef SMUCK_FRAME_H
#define SMUCK_FRAME_H

#include "keys.h"
#include "roll.h"

/** Writes at most the screen's rows, each ending with a newline, as those of `message` do. */
void frame_draw(piano_roll *roll, const snapshot *now, const key_state *keys, const char *message,
                const screen *on, FILE *out);

/** Measure, time, tempo and rate, with no newline. */
void frame_draw_status(const snapshot *now, FILE *out);

#endif
