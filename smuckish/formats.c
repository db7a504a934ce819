/* The table of formats lives here because this is the lowest folder that can see all of them. */
#include <smuck/file.h>

#include <score/limits.h>
#include <score/midi.h>
#include <score/musicxml.h>
#include <support/array.h>
#include <support/input_file.h>

typedef struct {
    const char *name;
    bool (*sniff)(const score_source *source);
    smuck_score *(*read)(const score_source *source, smuck_error *error);
} score_format;

static const score_format formats[] = {
    {"midi", midi_sniff, midi_read},
    {"musicxml", musicxml_sniff, musicxml_read},
};

smuck_score *smuck_score_decode(const void *bytes, size_t size, const char *name,
                                const smuck_warnings *warnings, smuck_error *error)
{
    const score_source source = {name, bytes, size, warnings};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].sniff(&source)) {
            return formats[i].read(&source, error);
        }
    }
    smuck_fail(error, SMUCK_ERROR_INPUT, "%s: not a score in any known format", name);
    return NULL;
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
