#include "encoder.h"

#include <errno.h>
#include <unistd.h>

bool byte_sink_write(byte_sink *sink, int64_t offset, const void *bytes, size_t size)
{
    for (size_t done = 0; !sink->failure && done < size;) {
        const ssize_t written =
            pwrite(sink->descriptor, (const char *)bytes + done, size - done, (off_t)offset);
        if (written > 0) {
            done += (size_t)written;
            offset += written;
            sink->size = offset > sink->size ? offset : sink->size;
        } else if (errno != EINTR) {
            sink->failure = written < 0 ? errno : ENOSPC;
        }
    }
    return !sink->failure;
}
