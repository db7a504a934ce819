/* Files that hold scores, among which are Arctic programs that play notes. */
#include <session/loader.h>

#include <smuck/file.h>
#include <support/input_file.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool is_arctic_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".arc") == 0;
}

smuck_arctic *arctic_file_read(const char *path, const char *encoding, uint64_t seed,
                               const smuck_warnings *warnings, smuck_error *error)
{
    char *text = text_file_read(path, MAX_INPUT_BYTES, encoding, warnings, error);
    smuck_arctic *program =
        text ? smuck_arctic_parse(text, input_file_name(path), seed, error) : NULL;
    free(text);
    return program;
}

bool is_arctic_score(const char *path)
{
    if (!is_arctic_path(path)) {
        return false;
    }
    smuck_arctic *program = arctic_file_read(path, NULL, 0, NULL, NULL);
    const bool is_score = !program || smuck_arctic_has_notes(program);
    smuck_arctic_free(program);
    return is_score;
}

/** Takes `program`, which is null after a failure. */
static smuck_score *score_of(smuck_arctic *program, const char *name, smuck_error *error)
{
    smuck_score *score = program ? smuck_arctic_score(program, error) : NULL;
    if (score && !smuck_arctic_has_notes(program)) {
        smuck_fail(error, SMUCK_ERROR_INPUT,
                   "%s: no notes, as there is no play(pitch, velocity); 'smuck arctic' shows its "
                   "functions",
                   name);
        g_clear_pointer(&score, smuck_score_free);
    }
    smuck_arctic_free(program);
    return score;
}

static bool calls_play(const char *text)
{
    for (const char *at = text; (at = strstr(at, "play"));) {
        at += strlen("play");
        if (at[strspn(at, " \t")] == '(') {
            return true;
        }
    }
    return false;
}

smuck_score *score_file_read(const char *path, const char *encoding, uint64_t seed,
                             const smuck_warnings *warnings, smuck_error *error)
{
    const char *name = input_file_name(path);
    if (is_arctic_path(path)) {
        return score_of(arctic_file_read(path, encoding, seed, warnings, error), name, error);
    }
    byte_buffer file = {0};
    if (input_file_read(path, MAX_INPUT_BYTES, &file, error)) {
        return NULL;
    }
    /* Any text may be SMucKish, so under another name Arctic is known by failing as that. */
    smuck_score *score =
        smuck_score_decode_with_encoding(file.bytes, file.size, name, encoding, warnings, error);
    char *text = score || smuck_path_is_score(path)
                     ? NULL
                     : text_decode(file.bytes, file.size, name, encoding, NULL, NULL);
    if (text && text[strspn(text, " \t\n")] != '<' && calls_play(text)) {
        score = score_of(smuck_arctic_parse(text, name, seed, error), name, error);
    }
    free(text);
    free(file.bytes);
    return score;
}
