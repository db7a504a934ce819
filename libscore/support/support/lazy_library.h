/**
 * Libraries loaded at first use. Linking the sound libraries would more than double the time that
 * every command takes to start, and most commands need none of them.
 *
 *     #define SOUND_FUNCTIONS(X) X(sf_open) X(sf_close)
 *     typedef struct {
 *         SOUND_FUNCTIONS(LAZY_POINTER)
 *     } sound_library;
 *
 *     sound_library sound;
 *     if (LAZY_LOAD(&sound, SOUND_FUNCTIONS, SMUCK_SNDFILE_SONAME, error)) { ... }
 *     sound.sf_close(file);
 *
 * smuck_lazy_library() in CMakeLists.txt defines the soname.
 */
#ifndef SMUCK_LAZY_LIBRARY_H
#define SMUCK_LAZY_LIBRARY_H

#include <smuck/error.h>

#define LAZY_POINTER(function) __typeof__(function) *function;
#define LAZY_NAME(function) #function,

#define LAZY_LOAD(table, FUNCTIONS, soname, error)                                                 \
    lazy_library_load((table), (const char *const[]){FUNCTIONS(LAZY_NAME) NULL}, (soname), (error))

/** Fills in `table`, a struct of one pointer for each name. The library stays loaded for good. */
smuck_status lazy_library_load(void *table, const char *const *names, const char *soname,
                               smuck_error *error);

#endif
