#include "unpacked.h"

#include "scratch.h"

#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#define LIBRARIES SMUCK_SERVERS "/usr/lib/" SMUCK_ARCHITECTURE

/** `otherwise` is what the variable stands for while it is not set, or null. */
static void prepend(const char *variable, const char *folders, const char *otherwise)
{
    const char *rest = getenv(variable) ? getenv(variable) : otherwise;
    setenv(variable, rest ? scratch_format("%s:%s", folders, rest) : folders, 1);
}

void unpacked_use(void)
{
    static bool used;
    if (used || access(SMUCK_SERVERS "/packages", F_OK) != 0) {
        return;
    }
    used = true;
    prepend("PATH", SMUCK_SERVERS "/usr/bin", "/usr/bin:/bin");
    prepend("LD_LIBRARY_PATH", LIBRARIES ":" LIBRARIES "/pulseaudio", NULL);
    setenv("JACK_DRIVER_DIR", LIBRARIES "/jack", 1);
}
