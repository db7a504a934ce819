/** Rendering one piece to a file. */
#ifndef SMUCK_RENDERING_H
#define SMUCK_RENDERING_H

#include <session/main_piece.h>

/** Opens an offline session with `threads`, and adds the piece. Always call main_piece_close(). */
smuck_status rendering_open(main_piece *self, const smuck_options *args, int threads,
                            smuck_error *error);

/** Gives up, leaving no file, on Ctrl-C. A long render shows a bar if `with_progress`. */
smuck_status rendering_write(const main_piece *self, const char *path, smuck_sample_format format,
                             bool with_progress, smuck_error *error);

#endif
