/** Where an encoder's bytes go. After one write has failed, the file is never touched again. */
#ifndef SMUCK_BYTE_SINK_H
#define SMUCK_BYTE_SINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    int descriptor;
    int64_t size;
    int failure; /**< The errno of the write that failed, or 0. */
} byte_sink;

bool byte_sink_write(byte_sink *sink, int64_t offset, const void *bytes, size_t size);

#endif
