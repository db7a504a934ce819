/** What a format's reader is given. */
#ifndef SMUCK_SOURCE_H
#define SMUCK_SOURCE_H

#include <smuck/score.h>

typedef struct {
    const char *name; /**< For messages. */
    const uint8_t *bytes;
    size_t size;
    const smuck_warnings *warnings; /**< May be null. */
    const char *encoding;           /**< Of text that is not Unicode; null to detect it. */
} score_source;

#endif
