/**
 * libzip, loaded at first use: it brings in OpenSSL, which is a third of a short command's time.
 */
#ifndef SMUCK_ZIP_LIBRARY_H
#define SMUCK_ZIP_LIBRARY_H

#include <support/lazy_library.h>

#include <zip.h>

// clang-format off
#define ZIP_FUNCTIONS(X)                                                                           \
    X(zip_discard) X(zip_error_code_zip) X(zip_error_fini) X(zip_error_init)                       \
    X(zip_error_strerror) X(zip_fclose) X(zip_file_get_error) X(zip_file_strerror)                 \
    X(zip_fopen_index) X(zip_fread) X(zip_get_name) X(zip_get_num_entries) X(zip_name_locate)      \
    X(zip_open_from_source) X(zip_source_buffer_create) X(zip_source_free) X(zip_stat_index)       \
    X(zip_strerror) X(zip_close) X(zip_file_add) X(zip_file_set_dostime)                           \
    X(zip_set_file_compression) X(zip_source_close) X(zip_source_keep) X(zip_source_open)          \
    X(zip_source_read)
// clang-format on

typedef struct {
    ZIP_FUNCTIONS(LAZY_POINTER)
} zip_library;

static inline smuck_status zip_library_load(zip_library *library, smuck_error *error)
{
    return LAZY_LOAD(library, ZIP_FUNCTIONS, SMUCK_ZIP_SONAME, error);
}

#endif
