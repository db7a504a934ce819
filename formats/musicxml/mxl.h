/** Compressed MusicXML: a zip archive, in which META-INF/container.xml names the score. */
#ifndef SMUCK_MXL_H
#define SMUCK_MXL_H

#include <score/sink.h>
#include <score/source.h>
#include <support/input_file.h>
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

/** Loaded at first use: libzip brings in OpenSSL, which is a third of a short command's time. */
typedef struct {
    ZIP_FUNCTIONS(LAZY_POINTER)
} zip_library;

bool mxl_sniff(const score_source *source);

/** Unpacks the score's XML. `error` is not null. */
smuck_status mxl_unpack(const score_source *source, byte_buffer *xml, smuck_error *error);

/** Replaces the MusicXML in `sink` by an archive of it. */
smuck_status mxl_pack(score_sink *sink, smuck_error *error);

#endif
