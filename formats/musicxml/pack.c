#include "mxl.h"

#define SCORE_NAME "score.musicxml"

enum {
    /** The higher levels take twice the time to save a tenth of the size. */
    COMPRESSION_LEVEL = 6,
    /** 1 January 1980. With a fixed date, one score always gives the same bytes. */
    DOS_EPOCH = 1 << 5 | 1,
};

static const char media_type[] = "application/vnd.recordare.musicxml";

static const char container[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                "<container>\n"
                                "  <rootfiles>\n"
                                "    <rootfile full-path=\"" SCORE_NAME "\" "
                                "media-type=\"application/vnd.recordare.musicxml+xml\"/>\n"
                                "  </rootfiles>\n"
                                "</container>\n";

static bool add_entry(const zip_library *lib, zip_t *zip, const char *name, const void *bytes,
                      size_t size)
{
    zip_source_t *source = lib->zip_source_buffer_create(bytes, size, 0, NULL);
    const zip_int64_t index = source ? lib->zip_file_add(zip, name, source, 0) : -1;
    if (index < 0) {
        lib->zip_source_free(source);
        return false;
    }
    /* The first entry tells the format, and must be readable without unpacking. */
    return lib->zip_set_file_compression(zip, (zip_uint64_t)index,
                                         index == 0 ? ZIP_CM_STORE : ZIP_CM_DEFLATE,
                                         index == 0 ? 0 : COMPRESSION_LEVEL) == 0 &&
           lib->zip_file_set_dostime(zip, (zip_uint64_t)index, 0, DOS_EPOCH, 0) == 0;
}

static bool fill_archive(const zip_library *lib, zip_source_t *archive, const score_sink *sink)
{
    zip_t *zip = lib->zip_open_from_source(archive, ZIP_TRUNCATE, NULL);
    if (!zip) {
        return false;
    }
    lib->zip_source_keep(archive);
    const bool done =
        add_entry(lib, zip, "mimetype", media_type, sizeof media_type - 1) &&
        add_entry(lib, zip, "META-INF/container.xml", container, sizeof container - 1) &&
        add_entry(lib, zip, SCORE_NAME, sink->bytes.items, sink->bytes.count) &&
        lib->zip_close(zip) == 0;
    if (!done) {
        lib->zip_discard(zip);
    }
    return done;
}

static bool copy_archive(const zip_library *lib, zip_source_t *archive, score_sink *sink)
{
    if (lib->zip_source_open(archive) != 0) {
        return false;
    }
    sink->bytes.count = 0;
    uint8_t block[BUFSIZ];
    zip_int64_t size = 0;
    while ((size = lib->zip_source_read(archive, block, sizeof block)) > 0) {
        sink_bytes(sink, block, (size_t)size);
    }
    return lib->zip_source_close(archive) == 0 && size == 0;
}

smuck_status mxl_pack(score_sink *sink, smuck_error *error)
{
    zip_library lib;
    const smuck_status status = LAZY_LOAD(&lib, ZIP_FUNCTIONS, SMUCK_ZIP_SONAME, error);
    if (status) {
        return status;
    }
    zip_source_t *archive = lib.zip_source_buffer_create(NULL, 0, 0, NULL);
    const bool done =
        archive && fill_archive(&lib, archive, sink) && copy_archive(&lib, archive, sink);
    lib.zip_source_free(archive);
    /* All of this is in memory, so nothing else can run out. */
    return smuck_check(error, done ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}
