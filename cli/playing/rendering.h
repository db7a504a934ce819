/** Rendering a recital to a file. */
#ifndef SMUCK_RENDERING_H
#define SMUCK_RENDERING_H

#include "recital.h"

/** Opens an offline stage with `threads`, and begins. Call recital_close() whatever the result. */
smuck_status rendering_open(recital *self, const arguments *args, int threads, smuck_error *error);

/** Gives up, leaving no file, on Ctrl-C. A long render shows a bar if `with_progress`. */
smuck_status rendering_write(recital *self, const char *path, smuck_sample_format format,
                             bool with_progress, smuck_error *error);

#endif
