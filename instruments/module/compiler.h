/** From a module's source to a shared library, by the system's compiler. */
#ifndef SMUCK_MODULE_COMPILER_H
#define SMUCK_MODULE_COMPILER_H

#include <support/input_file.h>

typedef struct {
    byte_buffer code;

    /** The source and its own headers as absolute paths, one to a line; null if not known. */
    char *inputs;
} compiled_module;

/** All besides the inputs that decides what is built, as text for g_free(). */
char *module_compiler_recipe(void);

/** The compiler's warnings become ours. `compiled` starts zeroed, and is the caller's to free. */
smuck_status module_compile(const char *source, compiled_module *compiled,
                            const smuck_warnings *warnings, smuck_error *error);

/** The library for `source`: the cached one if nothing has changed, else a new one. Zero `code`. */
smuck_status module_cache_fetch(const char *source, byte_buffer *code,
                                const smuck_warnings *warnings, smuck_error *error);

#endif
