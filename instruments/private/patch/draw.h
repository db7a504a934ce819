/** Drawing a patch, for the program. */
#ifndef SMUCK_PATCH_DRAW_H
#define SMUCK_PATCH_DRAW_H

#include <smuck/patch.h>

/** smuck_patch_draw(), for a file in a known code page. `encoding` may be null. */
char *patch_draw(const char *spec, const char *encoding, const smuck_warnings *warnings,
                 smuck_error *error);

#endif
