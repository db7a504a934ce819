/** What a format's reader is given. */
#ifndef SMUCK_SOURCE_H
#define SMUCK_SOURCE_H

#include <smuck/score.h>

typedef struct {
    const char *name; /**< For messages. */
    const uint8_t *bytes;
    size_t size;
    const smuck_warnings *warnings; /**< May be null. */
} score_source;

#endif
