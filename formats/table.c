/* The table of formats. */
#include <smuck/file.h>

#include "foreign.h"

#include <smuckish/smk.h>

#include <formats/formats.h>
#include <score/limits.h>
#include <score/sink.h>
#include <smuck/perform.h>
#include <support/code_page.h>
#include <support/input_file.h>
#include <support/output_file.h>

#include <stdio.h>
#include <strings.h>

enum { MAX_EXTENSIONS = 5 };

typedef struct {
    const char *name;
    const char *title;                      /**< What messages call it. */
    const char *extensions[MAX_EXTENSIONS]; /**< The usual one first. */

    /** Null if the format is not read, or is read by another row. */
    bool (*sniff)(const score_source *source);
    smuck_score *(*read)(const score_source *source, smuck_error *error);

    /** Is given a score whose times are valid. `error` starts clear, and need not name the file. */
    smuck_status (*write)(const smuck_score *score, score_sink *sink, smuck_error *error);
    bool performed;     /**< The writer takes the performed score, not the written one. */
    bool never_a_score; /**< No reader would make sense of such a file. */
} score_format;

/* The first row that knows a file's content, or a name or an extension, is the one used. */
static const score_format formats[] = {
    {
        .name = "midi",
        .title = "MIDI",
        .extensions = {"mid", "midi", "kar", "smf"},
        .sniff = midi_sniff,
        .read = midi_read,
        .write = midi_write,
        .performed = true,
    },
    {
        .name = "midi0",
        .title = "MIDI format 0",
        .extensions = {"mid"},
        .write = midi_write_one_track,
        .performed = true,
    },
    {
        .name = "musicxml",
        .title = "MusicXML",
        .extensions = {"musicxml", "xml"},
        .sniff = musicxml_sniff,
        .read = musicxml_read,
        .write = musicxml_write,
    },
    {
        .name = "mxl",
        .title = "MusicXML",
        .extensions = {"mxl"},
        .write = mxl_write,
    },
    {
        .name = "json",
        .title = "JSON",
        .extensions = {"json"},
        .sniff = score_json_sniff,
        .read = score_json_read,
        .write = score_json_write,
    },
    {
        .name = "svg",
        .title = "SVG",
        .extensions = {"svg"},
        .write = piano_roll_write,
        .performed = true,
        .never_a_score = true,
    },
    {
        .name = "rmi",
        .extensions = {"rmi"},
    },
    /* Any text may be SMucKish, so this row stays last. */
    {
        .name = "smk",
        .title = "SMucKish",
        .extensions = {"smk"},
        .sniff = smk_sniff,
        .read = smk_read,
        .write = smk_write,
        .performed = true,
    },
};

/** The format with this name or extension, or null. */
static const score_format *find_format(const char *word)
{
    word += word[0] == '.';
    for (const score_format *each = formats; each < formats + COUNT_OF(formats); each++) {
        bool found = strcasecmp(word, each->name) == 0;
        for (size_t i = 0; i < MAX_EXTENSIONS && each->extensions[i]; i++) {
            found |= strcasecmp(word, each->extensions[i]) == 0;
        }
        if (found) {
            return each;
        }
    }
    return NULL;
}

static const score_format *format_of_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? find_format(dot) : NULL;
}

static const score_format *format_of_content(const score_source *source)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].sniff && formats[i].sniff(source)) {
            return &formats[i];
        }
    }
    return NULL;
}

static bool can_read(const score_format *format, score_source source)
{
    source.warnings = NULL;
    smuck_score *score = format->read(&source, &(smuck_error){0});
    const bool is_read = score != NULL;
    smuck_score_free(score);
    return is_read;
}

/** What a file looks like, or is called, only explains a failure: a score is read as it is. */
static smuck_score *decode(const score_source *source, smuck_error *error)
{
    if (source->size == 0) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: the file is empty", source->name);
        return NULL;
    }
    const score_format *format = format_of_content(source);
    const score_format *named = format_of_path(source->name);
    /* SMucKish claims any text, and JSON any that opens with a brace. */
    const bool is_unclaimed = !format || format->read == smk_read;
    const bool is_smuckish = format && is_unclaimed && smk_is_likely(source);
    if (is_smuckish && named == format) {
        return smk_read(source, error);
    }
    const foreign_format *foreign =
        foreign_format_of(source, is_unclaimed || format->read == score_json_read);
    const bool may_be_json =
        is_unclaimed && ((named && named->read == score_json_read) || score_json_is_hinted(source));
    const bool is_unknown = is_unclaimed && !is_smuckish && named != format;
    if (format && (!(foreign || may_be_json || is_unknown) || can_read(format, *source))) {
        return format->read(source, error);
    }
    if (foreign) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: this is %s, which smuck does not read; %s",
                   source->name, foreign->title, foreign->advice);
    } else if (may_be_json) {
        return score_json_read(source, error);
    } else {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: not a score in any known format", source->name);
    }
    return NULL;
}

smuck_score *smuck_score_decode_with_encoding(const void *bytes, size_t size, const char *name,
                                              const char *encoding, const smuck_warnings *warnings,
                                              smuck_error *error)
{
    return code_page_check(encoding, error)
               ? NULL
               : decode(&(score_source){name, bytes, size, warnings, encoding}, error);
}

smuck_score *smuck_score_decode(const void *bytes, size_t size, const char *name,
                                const smuck_warnings *warnings, smuck_error *error)
{
    return smuck_score_decode_with_encoding(bytes, size, name, NULL, warnings, error);
}

smuck_score *smuck_score_read(const char *path, const smuck_warnings *warnings, smuck_error *error)
{
    byte_buffer file = {0};
    if (input_file_read(path, LIMIT_FILE_BYTES, &file, error)) {
        return NULL;
    }
    smuck_score *score =
        smuck_score_decode(file.bytes, file.size, input_file_name(path), warnings, error);
    free(file.bytes);
    return score;
}

static const score_format *choose_writer(const char *path, const char *format, smuck_error *error)
{
    const score_format *found = format ? find_format(format) : path ? format_of_path(path) : NULL;
    if (found && found->write) {
        return found;
    }
    char names[128] = "";
    for (size_t i = 0; smuck_format_name(i); i++) {
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", i ? ", " : "",
                 smuck_format_name(i));
    }
    smuck_fail(error, SMUCK_ERROR_ARGUMENT,
               "'%s' names no format that can be written; there are %s",
               format ? format
               : path ? path
                      : "",
               names);
    return NULL;
}

const char *smuck_format_name(size_t index)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].write && index-- == 0) {
            return formats[i].name;
        }
    }
    return NULL;
}

const char *smuck_format_choose(const char *path, const char *format, smuck_error *error)
{
    const score_format *chosen = choose_writer(path, format, error);
    return chosen ? chosen->name : NULL;
}

const char *smuck_format_extension(const char *format)
{
    const score_format *found = find_format(format);
    return found ? found->extensions[0] : NULL;
}

bool smuck_path_is_score(const char *path)
{
    const score_format *found = format_of_path(path);
    return found && !found->never_a_score;
}

static void warn_of_losses(const score_format *format, const score_sink *sink,
                           const smuck_warnings *warnings)
{
    char list[sizeof(smuck_error)] = "";
    for (size_t i = 0; i < sink->losses.count; i++) {
        const char *separator = i == 0 ? "" : i + 1 < sink->losses.count ? ", " : " and ";
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", separator,
                 sink->losses.items[i]);
    }
    if (list[0]) {
        smuck_warn(warnings, "not carried into %s: %s", format->title, list);
    }
}

/** The bytes to free(), with a NUL after them, or null. `error` is not null, and starts clear. */
static void *encode(const smuck_score *score, size_t *size, const score_format *format,
                    unsigned perform_flags, const smuck_warnings *warnings, smuck_error *error)
{
    smuck_score *plain = NULL;
    score_sink sink = {0};
    if (!smuck_score_validate(score, error) && format->performed) {
        plain = smuck_score_perform(score, perform_flags, warnings, error);
    }
    if (!error->status && !format->write(plain ? plain : score, &sink, error)) {
        sink_bytes(&sink, "", 1);
        smuck_check(error, sink.out_of_memory ? SMUCK_ERROR_MEMORY : SMUCK_OK);
    }
    smuck_score_free(plain);
    void *bytes = NULL;
    if (!error->status) {
        warn_of_losses(format, &sink, warnings);
        *size = sink.bytes.count - 1;
        bytes = sink.bytes.items;
        sink.bytes.items = NULL;
    }
    sink_free(&sink);
    return bytes;
}

smuck_status smuck_score_write(const smuck_score *score, const char *path, const char *format,
                               unsigned perform_flags, const smuck_warnings *warnings,
                               smuck_error *error)
{
    const score_format *chosen = choose_writer(path, format, error);
    if (!chosen) {
        return SMUCK_ERROR_ARGUMENT;
    }
    smuck_error fault = {0};
    size_t size = 0;
    void *bytes = encode(score, &size, chosen, perform_flags, warnings, &fault);
    if (!bytes) {
        return smuck_fail(error, fault.status, "%s: %s", strcmp(path, "-") == 0 ? "<stdout>" : path,
                          fault.message);
    }
    const smuck_status status = output_file_save(path, bytes, size, error);
    free(bytes);
    return status;
}

void *smuck_score_encode(const smuck_score *score, size_t *size, const char *format,
                         unsigned perform_flags, const smuck_warnings *warnings, smuck_error *error)
{
    smuck_error fault = {0};
    const score_format *chosen = choose_writer(NULL, format, &fault);
    *size = 0;
    void *bytes = chosen ? encode(score, size, chosen, perform_flags, warnings, &fault) : NULL;
    if (!bytes && error) {
        *error = fault;
    }
    return bytes;
}
