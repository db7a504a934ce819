#include <support/lazy_library.h>

#include <dlfcn.h>
#include <string.h>

smuck_status lazy_library_load(void *table, const char *const *names, const char *soname,
                               smuck_error *error)
{
    void *library = dlopen(soname, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    if (!library) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "cannot load a library: %s", dlerror());
    }
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; names[i] && !status; i++) {
        const void *function = dlsym(library, names[i]);
        memcpy((char *)table + i * sizeof function, &function, sizeof function);
        if (!function) {
            status = smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s has no %s", soname, names[i]);
        }
    }
    dlclose(library);
    return status;
}
