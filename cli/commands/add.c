/* The commands that send the daemon a piece. */
#include "client.h"
#include "command.h"
#include <session/option_table.h>

#include <support/input_file.h>

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_PIPED_INPUT = 1 << 28 };

/** The options again as words. Null if one is not UTF-8. */
static json_t *list_options(const smuck_options *args)
{
    json_t *words = json_array();
    ARRAY_EACH (given, args->given) {
        const smuck_option *known = given->option;
        if (!option_is_in(piece_option_groups, known)) {
            continue;
        }
        const char *equals = *given->value || option_needs_value(known) ? "=" : "";
        if (json_array_append_new(words,
                                  json_sprintf("--%s%s%s", known->name, equals, given->value))) {
            json_decref(words);
            return NULL;
        }
    }
    return words;
}

/** The input as a file that the daemon can open. */
typedef struct {
    char *path;
    bool is_copy;
} handed_file;

static smuck_status make_copy(const char *path, handed_file *file, smuck_error *error)
{
    byte_buffer content;
    if (input_file_read(path, LARGEST_PIPED_INPUT, &content, error)) {
        return error->status;
    }
    const int made = g_file_open_tmp(
        g_str_has_suffix(path, ".lua") ? "smuck-XXXXXX.lua" : "smuck-XXXXXX", &file->path, NULL);
    file->is_copy = made >= 0;
    const bool written =
        made >= 0 && write(made, content.bytes, content.size) == (ssize_t)content.size;
    if (made >= 0) {
        close(made);
    }
    free(content.bytes);
    return written ? SMUCK_OK
                   : smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot copy it to %s",
                                input_file_name(path), g_get_tmp_dir());
}

static smuck_status hand_over(const char *path, handed_file *file, smuck_error *error)
{
    g_autofree char *folder = g_get_current_dir();
    g_autofree char *whole = *path == '/' ? g_strdup(path) : g_build_filename(folder, path, NULL);
    struct stat found;
    const bool is_ours_alone = strcmp(path, "-") == 0 || g_str_has_prefix(path, "/dev/") ||
                               g_str_has_prefix(path, "/proc/self/");
    if (!is_ours_alone && stat(path, &found) == 0 && S_ISREG(found.st_mode) &&
        g_utf8_validate(whole, -1, NULL)) {
        file->path = g_steal_pointer(&whole);
        return SMUCK_OK;
    }
    return make_copy(path, file, error);
}

/** `target` is null for `add`. The input is the next operand, and a script may have more. */
static smuck_status send_piece(const smuck_options *args, const char *target, smuck_error *error)
{
    const size_t first = target ? 1 : 0;
    const char *path = args->operands.count > first ? args->operands.items[first] : NULL;
    handed_file file = {0};
    json_auto_t *answer = NULL;
    smuck_status status = path ? hand_over(path, &file, error) : SMUCK_OK;
    if (!status) {
        json_t *words = list_options(args);
        json_array_append_new(words, json_string("--"));
        for (size_t i = first; i < args->operands.count; i++) {
            json_array_append_new(words,
                                  json_of_text(i == first ? file.path : args->operands.items[i]));
        }
        json_t *source =
            file.is_copy ? json_of_text(strcmp(path, "-") == 0 ? "stdin" : path) : NULL;
        json_t *members = json_pack("{so ss* so* so*}", "args", words, "target", target, "source",
                                    source, "folder", client_folder());
        status = client_ask_once(
            args, true, client_request(target ? "replace" : "add", args, members), &answer, error);
    }
    if (!status) {
        printf("%" JSON_INTEGER_FORMAT "\n", json_integer_value(json_object_get(answer, "id")));
    }
    if (file.is_copy) {
        unlink(file.path);
    }
    if (file.is_copy && status && g_str_has_prefix(error->message, file.path)) {
        smuck_fail(error, status, "%s%s", input_file_name(path),
                   error->message + strlen(file.path));
    }
    g_free(file.path);
    return status;
}

static smuck_status run_add(const smuck_options *args, smuck_error *error)
{
    return send_piece(args, NULL, error);
}

static smuck_status run_replace(const smuck_options *args, smuck_error *error)
{
    if (options_expect(args, 1, SIZE_MAX, "the id or the name of a piece", error)) {
        return error->status;
    }
    return send_piece(args, args->operands.items[0], error);
}

const command command_add = {
    .name = "add",
    .operands = "INPUT",
    .summary = "Have the daemon play a score or a script, and print its id",
    .examples = "smuck add corpus/canon.musicxml --loop --rate 0.8\n"
                "smuck add -e 'd2|h a' --loop --name bass --at bar",
    .groups = {&timing_options, &name_options, &socket_options, PIECE_OPTION_GROUPS},
    .run = run_add,
};

const command command_replace = {
    .name = "replace",
    .operands = "PIECE INPUT",
    .summary = "Put a score or a script in the place of one that the daemon plays",
    .details =
        "The new one starts on the sample where the old one ends, and keeps its id and name.",
    .examples = "smuck replace bass -e 'd2|q f# a f#' --loop --at bar",
    .groups = {&timing_options, &socket_options, PIECE_OPTION_GROUPS},
    .run = run_replace,
};
