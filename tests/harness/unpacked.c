#include "unpacked.h"

#include "scratch.h"

#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

static bool is_unpacked(void)
{
    return access(SMUCK_SERVERS "/packages", F_OK) == 0;
}

const char *unpacked_path(const char *path)
{
    return scratch_format("%s/usr/%s", is_unpacked() ? SMUCK_SERVERS : "", path);
}

const char *unpacked_library(const char *path)
{
    return unpacked_path(scratch_format("lib/%s/%s", SMUCK_ARCHITECTURE, path));
}

void search_first(const char *variable, const char *folders)
{
    const char *rest = getenv(variable);
    setenv(variable, rest && *rest ? scratch_format("%s:%s", folders, rest) : folders, 1);
}

void unpacked_use(void)
{
    static bool used;
    if (used || !is_unpacked()) {
        return;
    }
    used = true;
    search_first("PATH", unpacked_path("bin"));
    search_first("LD_LIBRARY_PATH", unpacked_library("pulseaudio"));
    search_first("LD_LIBRARY_PATH", unpacked_library(""));
    setenv("JACK_DRIVER_DIR", unpacked_library("jack"), 1);
    setenv("ALSA_PLUGIN_DIR", unpacked_library("alsa-lib"), 1);
    setenv("SPA_PLUGIN_DIR", unpacked_library("spa-0.2"), 1);
    setenv("PIPEWIRE_MODULE_DIR", unpacked_library("pipewire-0.3"), 1);
    setenv("PIPEWIRE_CONFIG_DIR", unpacked_path("share/pipewire"), 1);
}
