/** A module's machine code, loaded as a copy of its own. */
#ifndef SMUCK_MODULE_LIBRARY_H
#define SMUCK_MODULE_LIBRARY_H

#include <smuck/module.h>
#include <support/input_file.h>

enum { MAX_MODULE_BYTES = 256 << 20, MAX_MODULE_PARAMETERS = 256 };

typedef struct {
    const smuck_module *module;
    size_t parameter_count;
    void *handle;
} module_library;

/** Loads the bytes of a shared library, and checks what it defines. `name` is for messages. */
smuck_status module_library_open(module_library *library, const byte_buffer *code, const char *name,
                                 smuck_error *error);

/** A library starts zeroed, and is closed whether or not it opened. */
void module_library_close(module_library *library);

#endif
