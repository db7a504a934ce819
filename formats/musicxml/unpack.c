#include "mxl.h"
#include "xml_stream.h"

#include <score/limits.h>

#include <glib.h>

#include <stdlib.h>

enum { LARGEST_CONTAINER = 1 << 20, MAX_ROOTFILES = 16 };

/** Only so many names of such a size are respelled, since that is slow for a hostile one. */
enum { MAX_NAMES = 1000, LONGEST_NAME = 1024 };

typedef struct {
    const score_source *source;
    zip_library lib;
    zip_t *zip;
    zip_int64_t score; /**< The index of the score's entry, or -1. */
    int rootfile_count;
} archive;

bool mxl_sniff(const score_source *source)
{
    return source->size >= 4 && memcmp(source->bytes, "PK\3\4", 4) == 0;
}

static smuck_status fail_damaged(const score_source *source, const char *why, smuck_error *error)
{
    return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: the archive cannot be unpacked: %s",
                      source->name, why);
}

/** Never unpacks more than the entry claims to hold, so a false claim costs nothing. */
static smuck_status unpack_entry(const archive *packed, zip_int64_t index, size_t limit,
                                 byte_buffer *entry, smuck_error *error)
{
    const zip_library *lib = &packed->lib;
    zip_stat_t about;
    const bool is_listed = lib->zip_stat_index(packed->zip, (zip_uint64_t)index, 0, &about) == 0;
    if (is_listed && about.size > limit) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: unpacks to more than the limit of %zu MB",
                          packed->source->name, limit >> 20);
    }
    zip_file_t *file = is_listed ? lib->zip_fopen_index(packed->zip, (zip_uint64_t)index, 0) : NULL;
    if (!file) {
        return fail_damaged(packed->source, lib->zip_strerror(packed->zip), error);
    }
    smuck_status status = SMUCK_OK;
    uint8_t *bytes = byte_buffer_allocate((size_t)about.size + 1);
    if (!bytes) {
        status = smuck_check(error, SMUCK_ERROR_MEMORY);
    } else if (lib->zip_fread(file, bytes, about.size) != (zip_int64_t)about.size ||
               lib->zip_fread(file, bytes + about.size, 1) != 0) {
        const bool known = lib->zip_error_code_zip(lib->zip_file_get_error(file)) != ZIP_ER_OK;
        status = fail_damaged(
            packed->source, known ? lib->zip_file_strerror(file) : "a size in it is wrong", error);
        free(bytes);
    } else {
        bytes[about.size] = 0;
        *entry = (byte_buffer){bytes, (size_t)about.size};
    }
    lib->zip_fclose(file);
    return status;
}

/** To g_free(). Null for a null name, or one that is too long. */
static char *respell(const char *name, bool folds)
{
    if (!name || strlen(name) > LONGEST_NAME || !g_utf8_validate(name, -1, NULL)) {
        return NULL;
    }
    g_autofree char *rooted = g_strdelimit(g_strconcat("/./", name, NULL), "\\", '/');
    g_autofree char *plain = g_canonicalize_filename(rooted, "/");
    g_autofree char *folded = folds ? g_utf8_casefold(plain, -1) : NULL;
    return folds ? g_utf8_normalize(folded, -1, G_NORMALIZE_NFD) : g_steal_pointer(&plain);
}

static bool is_folder(const char *name)
{
    return g_str_has_suffix(name, "/") || g_str_has_suffix(name, "\\");
}

static zip_int64_t search(const archive *packed, const char *path, bool folds)
{
    g_autofree char *wanted = respell(path, folds);
    const zip_int64_t count = packed->lib.zip_get_num_entries(packed->zip, 0);
    for (zip_int64_t i = 0; wanted && i < MIN(count, MAX_NAMES); i++) {
        const char *name = packed->lib.zip_get_name(packed->zip, (zip_uint64_t)i, 0);
        g_autofree char *respelled = respell(name, folds);
        if (g_strcmp0(respelled, wanted) == 0 && !is_folder(name)) {
            return i;
        }
    }
    return -1;
}

/**
 * The index of the entry that `path` names from the archive's root, or -1. Failing an exact match,
 * backslashes, `.`, `..` and spare slashes are resolved, then percent-escapes, and at last case and
 * the composition of accents are ignored.
 */
static zip_int64_t find_entry(const archive *packed, const char *path)
{
    g_autofree char *unescaped = g_uri_unescape_string(path, NULL);
    const struct {
        const char *path;
        bool folds;
    } tries[] = {{path, false}, {unescaped, false}, {path, true}, {unescaped, true}};
    zip_int64_t index = packed->lib.zip_name_locate(packed->zip, path, 0);
    for (size_t i = 0; index < 0 && i < G_N_ELEMENTS(tries); i++) {
        index = search(packed, tries[i].path, tries[i].folds);
    }
    return index;
}

static xml_treatment open_in_container(void *context G_GNUC_UNUSED, const xml_element *element,
                                       int depth G_GNUC_UNUSED)
{
    return xml_is(element, "rootfile") ? XML_GATHER : XML_STREAM;
}

static void close_in_container(void *context G_GNUC_UNUSED, int depth G_GNUC_UNUSED)
{
}

static void take_rootfile(void *context, const xml_element *rootfile)
{
    archive *packed = context;
    const char *type = xml_get(rootfile, "media-type");
    if (packed->score < 0 && (!type[0] || strstr(type, "musicxml")) &&
        packed->rootfile_count++ < MAX_ROOTFILES) {
        packed->score = find_entry(packed, xml_get(rootfile, "full-path"));
    }
}

static void follow_container(archive *packed)
{
    const zip_int64_t index = find_entry(packed, "META-INF/container.xml");
    smuck_error ignored = {0};
    byte_buffer container = {0};
    if (index >= 0 && !unpack_entry(packed, index, LARGEST_CONTAINER, &container, &ignored)) {
        const score_source source = {packed->source->name, container.bytes, container.size, NULL};
        const xml_consumer consumer = {open_in_container, take_rootfile, close_in_container,
                                       packed};
        xml_stream_read(&source, &consumer, &ignored);
        free(container.bytes);
    }
}

static bool is_score_name(const char *name)
{
    const char *extension = strrchr(name, '.');
    return extension && !strcasestr(name, "META-INF") && !strstr(name, "__MACOSX") &&
           (g_ascii_strcasecmp(extension, ".xml") == 0 ||
            g_ascii_strcasecmp(extension, ".musicxml") == 0);
}

static void guess_score(archive *packed)
{
    const zip_int64_t count = packed->lib.zip_get_num_entries(packed->zip, 0);
    for (zip_int64_t i = 0; i < count && packed->score < 0; i++) {
        const char *name = packed->lib.zip_get_name(packed->zip, (zip_uint64_t)i, 0);
        if (name && is_score_name(name)) {
            packed->score = i;
            smuck_warn(packed->source->warnings,
                       "%s: META-INF/container.xml names no score in the archive, so %s is read",
                       packed->source->name, name);
        }
    }
}

smuck_status mxl_unpack(const score_source *source, byte_buffer *xml, smuck_error *error)
{
    archive packed = {.source = source, .score = -1};
    if (LAZY_LOAD(&packed.lib, ZIP_FUNCTIONS, SMUCK_ZIP_SONAME, error)) {
        return error->status;
    }
    zip_error_t problem;
    packed.lib.zip_error_init(&problem);
    zip_source_t *bytes =
        packed.lib.zip_source_buffer_create(source->bytes, source->size, 0, &problem);
    packed.zip = bytes ? packed.lib.zip_open_from_source(bytes, ZIP_RDONLY, &problem) : NULL;
    smuck_status status = SMUCK_OK;
    if (packed.zip) {
        follow_container(&packed);
        guess_score(&packed);
        status = packed.score >= 0
                     ? unpack_entry(&packed, packed.score, LIMIT_FILE_BYTES, xml, error)
                     : smuck_fail(error, SMUCK_ERROR_INPUT, "%s: the archive holds no MusicXML",
                                  source->name);
        packed.lib.zip_discard(packed.zip);
    } else {
        packed.lib.zip_source_free(bytes);
        status = fail_damaged(source, packed.lib.zip_error_strerror(&problem), error);
    }
    packed.lib.zip_error_fini(&problem);
    return status;
}
