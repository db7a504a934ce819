/** Functions of time as an SVG picture, one above another. */
#ifndef SMUCK_PLOT_H
#define SMUCK_PLOT_H

#include <smuck/error.h>

/** Its memory and its file have one size, however many values it is given. */
typedef struct plot plot;

/** `count` functions from time 0 to `seconds`, to free(). Null if memory ran out. */
plot *plot_new(size_t count, double seconds);

/** Adds a value of one function. Its times must rise. */
void plot_add(plot *self, size_t function, double time, double value);

/** Writes the file, whole or not at all. `names` has one for each function. */
smuck_status plot_write(const plot *self, const char *const *names, const char *path,
                        smuck_error *error);

#endif
