#include "library.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_VOICE_BYTES = 16 << 20 };

/** The system's loader crashes on a library that is cut short, as one is while it is written. */
static bool is_whole_library(const byte_buffer *code)
{
    ElfW(Ehdr) header;
    if (code->size < sizeof header || memcmp(code->bytes, ELFMAG, SELFMAG) != 0) {
        return false;
    }
    memcpy(&header, code->bytes, sizeof header);
    ElfW(Phdr) segment;
    if (header.e_phoff > code->size ||
        header.e_phnum > (code->size - header.e_phoff) / sizeof segment) {
        return false;
    }
    for (size_t i = 0; i < header.e_phnum; i++) {
        memcpy(&segment, code->bytes + header.e_phoff + i * sizeof segment, sizeof segment);
        if (segment.p_offset > code->size || segment.p_filesz > code->size - segment.p_offset) {
            return false;
        }
    }
    return true;
}

/**
 * The loader gives back what it has already loaded under the same path, and a descriptor's number
 * comes round again. So the path spells out the file's inode in steps that lead nowhere.
 */
static void name_uniquely(int descriptor, char *path, size_t size)
{
    struct stat file = {0};
    fstat(descriptor, &file);
    size_t used = (size_t)snprintf(path, size, "/proc/self/fd/");
    for (ino_t bits = file.st_ino; bits; bits >>= 1) {
        used += (size_t)snprintf(path + used, size - used, "%s", bits & 1 ? "./" : "/");
    }
    snprintf(path + used, size - used, "%d", descriptor);
}

/** A copy in memory is safe from the file being rebuilt, and has its own static variables. */
static void *load_copy(const byte_buffer *code, const char *name, smuck_error *error)
{
    const int copy = memfd_create("smuck-module", MFD_CLOEXEC);
    void *handle = NULL;
    if (copy < 0 || write(copy, code->bytes, code->size) != (ssize_t)code->size) {
        smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot load it: %s", name, strerror(errno));
    } else {
        char path[192];
        name_uniquely(copy, path, sizeof path);
        handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
        if (!handle) {
            const char *reason = dlerror();
            const size_t skipped = strncmp(reason, path, strlen(path)) ? 0 : strlen(path) + 2;
            smuck_fail(error, SMUCK_ERROR_INPUT, "%s: cannot load it: %s", name, reason + skipped);
        }
    }
    if (copy >= 0) {
        close(copy);
    }
    return handle;
}

static smuck_status check_parameter(const smuck_parameter *parameter, const char *name,
                                    smuck_error *error)
{
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    if (!*parameter->name || parameter->name[strspn(parameter->name, allowed)]) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "%s: the parameter '%s' must be named with letters, digits and '_'", name,
                          parameter->name);
    }
    const bool in_range =
        parameter->initial >= parameter->least && parameter->initial <= parameter->most;
    if (!isfinite(parameter->initial) || (parameter->least != parameter->most && !in_range)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "%s: the parameter '%s' starts outside its own range", name,
                          parameter->name);
    }
    return SMUCK_OK;
}

static smuck_status check_module(module_library *library, const char *name, smuck_error *error)
{
    const smuck_module *module = library->module;
    if (!module) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "%s: the symbol smuck_module_definition is missing; a module includes "
                          "<smuck/module.h> and ends with SMUCK_MODULE(...)",
                          name);
    }
    if (module->version != SMUCK_MODULE_VERSION) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "%s: it was built for version %d of <smuck/module.h>, and this smuck "
                          "needs version %d; build it again",
                          name, module->version, SMUCK_MODULE_VERSION);
    }
    if (!module->render) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: SMUCK_MODULE(...) has no .render", name);
    }
    if (module->voice_size > MAX_VOICE_BYTES) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: .voice_size is over %d MB", name,
                          MAX_VOICE_BYTES >> 20);
    }
    for (const smuck_parameter *each = module->parameters; each && each->name; each++) {
        if (++library->parameter_count > MAX_MODULE_PARAMETERS) {
            return smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: it has over %d parameters", name,
                              MAX_MODULE_PARAMETERS);
        }
        if (check_parameter(each, name, error)) {
            return SMUCK_ERROR_INPUT;
        }
    }
    return SMUCK_OK;
}

smuck_status module_library_open(module_library *library, const byte_buffer *code, const char *name,
                                 smuck_error *error)
{
    if (!is_whole_library(code)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "%s: it is not a shared library for this machine, or is cut short", name);
    }
    library->handle = load_copy(code, name, error);
    if (!library->handle) {
        return SMUCK_ERROR_INPUT;
    }
    library->module = dlsym(library->handle, "smuck_module_definition");
    return check_module(library, name, error);
}

void module_library_close(module_library *library)
{
    if (library->handle) {
        dlclose(library->handle);
    }
}
