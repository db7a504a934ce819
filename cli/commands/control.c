/* The commands that control what the daemon has already. */
#include "client.h"
#include "command.h"
#include "report.h"

#include <session/option_table.h>
#include <support/input_file.h>

#include <stdint.h>

static const char pieces_wanted[] = "the id or the name of a piece, or all";

static json_t *list_operands(const smuck_options *args, size_t first)
{
    json_t *texts = json_array();
    for (size_t i = first; i < args->operands.count; i++) {
        json_array_append_new(texts, json_of_text(args->operands.items[i]));
    }
    return texts;
}

/** Sends the operands as the list `key`. */
static smuck_status send_operands(const char *verb, const char *key, const char *wanted,
                                  const smuck_options *args, smuck_error *error)
{
    if (options_expect(args, 1, SIZE_MAX, wanted, error)) {
        return error->status;
    }
    json_t *members = json_pack("{so}", key, list_operands(args, 0));
    return client_ask_once(args, false, client_request(verb, args, members), NULL, error);
}

static smuck_status run_remove(const smuck_options *args, smuck_error *error)
{
    return send_operands("remove", "target", pieces_wanted, args, error);
}

static smuck_status run_suspend(const smuck_options *args, smuck_error *error)
{
    return send_operands("suspend", "target", pieces_wanted, args, error);
}

static smuck_status run_resume(const smuck_options *args, smuck_error *error)
{
    return send_operands("resume", "target", pieces_wanted, args, error);
}

static smuck_status run_cancel(const smuck_options *args, smuck_error *error)
{
    return send_operands("cancel", "id", "the number of a waiting command, or all", args, error);
}

static smuck_status run_set(const smuck_options *args, smuck_error *error)
{
    if (options_expect(args, 2, SIZE_MAX, "a piece, and then PATH=VALUE", error)) {
        return error->status;
    }
    json_t *values = json_object();
    for (size_t i = 1; i < args->operands.count; i++) {
        const char *setting = args->operands.items[i];
        const char *equals = strchr(setting, '=');
        if (!equals || json_object_setn_new(values, setting, (size_t)(equals - setting),
                                            json_string(equals + 1))) {
            json_decref(values);
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "expected PATH=VALUE, not '%s'",
                              setting);
        }
    }
    json_t *members = json_pack("{ss so so*}", "target", args->operands.items[0], "values", values,
                                "folder", client_folder());
    return client_ask_once(args, false, client_request("set", args, members), NULL, error);
}

static smuck_status run_get(const smuck_options *args, smuck_error *error)
{
    if (options_expect(args, 2, SIZE_MAX, "a piece, and then paths", error)) {
        return error->status;
    }
    json_t *members =
        json_pack("{ss so}", "target", args->operands.items[0], "paths", list_operands(args, 1));
    json_auto_t *answer = NULL;
    const smuck_status status =
        client_ask_once(args, false, client_request("get", args, members), &answer, error);
    for (size_t i = 1; !status && i < args->operands.count; i++) {
        json_dumpf(json_object_get(json_object_get(answer, "values"), args->operands.items[i]),
                   stdout, JSON_ENCODE_ANY | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
        putchar('\n');
    }
    return status;
}

static smuck_status run_eval(const smuck_options *args, smuck_error *error)
{
    if (options_expect(args, 1, 1, "Lua code, or - to read it", error)) {
        return error->status;
    }
    const char *given = args->operands.items[0];
    const bool is_piped = strcmp(given, "-") == 0;
    char *piped = is_piped ? text_file_read(given, MAX_REQUEST_BYTES, option_text(args, "encoding"),
                                            &reported_warnings, error)
                           : NULL;
    if (is_piped && !piped) {
        return error->status;
    }
    json_t *request = client_eval_request(is_piped ? piped : given, args);
    free(piped);
    return client_ask_once(args, true, request, NULL, error);
}

/** It waits for the daemon to hang up, by when its recording is whole and its socket is free. */
static smuck_status run_quit(const smuck_options *args, smuck_error *error)
{
    json_lines daemon = {-1};
    const bool failed =
        options_expect(args, 0, 0, "", error) || client_open(&daemon, args, false, error) ||
        client_ask(&daemon, client_request("quit", args, json_object()), NULL, error);
    bool is_quitting = !failed;
    for (json_t *answer = NULL;
         is_quitting && json_lines_receive(&daemon, 250, &answer, NULL) == LINE_TIMEOUT;) {
        is_quitting = client_ask(&daemon, json_pack("{ss}", "command", "status"), &answer,
                                 &(smuck_error){0}) ||
                      !json_is_false(json_object_get(answer, "quitting"));
        json_decref(answer);
    }
    json_lines_close(&daemon);
    return failed        ? error->status
           : is_quitting ? SMUCK_OK
                         : smuck_fail(error, SMUCK_ERROR_INPUT, "the quit was cancelled");
}

const command command_remove = {
    .name = "remove",
    .operands = "PIECE...",
    .summary = "Take pieces from the daemon, by id, by name or all",
    .examples = "smuck remove bass --at 4\n"
                "smuck remove all",
    .groups = {&timing_options, &socket_options},
    .run = run_remove,
};

const command command_suspend = {
    .name = "suspend",
    .operands = "PIECE...",
    .summary = "Hold pieces where they are, and end their notes",
    .examples = "smuck suspend bass --at bar",
    .groups = {&timing_options, &socket_options},
    .run = run_suspend,
};

const command command_resume = {
    .name = "resume",
    .operands = "PIECE...",
    .summary = "Let suspended pieces go on",
    .examples = "smuck resume all",
    .groups = {&timing_options, &socket_options},
    .run = run_resume,
};

const command command_set = {
    .name = "set",
    .operands = "PIECE PATH=VALUE...",
    .summary = "Change a piece while the daemon plays it",
    .details =
        "A playhead has rate, bpm, sync, position, from, to, loop and tick. Each part has mute,\n"
        "solo, gain, pan, instrument, its instrument's parameters, and its measures: m1, m2...\n"
        "Put a part's number or name first, as in 1.gain, to set that part alone.\n"
        "If any value is wrong, none is set.",
    .examples = "smuck set canon rate=-1 --at bar\n"
                "smuck set canon 1.gain=0.5 0.instrument=gm:flute\n"
                "smuck set bass 'm1=d2|q a d3 a2'",
    .groups = {&timing_options, &socket_options},
    .run = run_set,
};

const command command_get = {
    .name = "get",
    .operands = "PIECE PATH...",
    .summary = "Print parameters of a piece that the daemon plays, as JSON",
    .examples = "smuck get canon rate position 1.gain 0.instrument",
    .groups = {&socket_options},
    .run = run_get,
};

const command command_eval = {
    .name = "eval",
    .operands = "CODE",
    .summary = "Run Lua in the daemon, and print its values",
    .details = "Code that goes on playing is listed by 'smuck status', under the name eval.",
    .examples = "smuck eval 'now() / second'\n"
                "smuck eval 'play(60, 0.7, second)' --at bar",
    .groups = {&timing_options, &socket_options, &text_options},
    .run = run_eval,
};

const command command_cancel = {
    .name = "cancel",
    .operands = "NUMBER...",
    .summary = "Drop commands that are waiting for their time, by number or all",
    .details = "'smuck status' lists the waiting commands with their numbers.",
    .examples = "smuck cancel all",
    .groups = {&socket_options},
    .run = run_cancel,
};

const command command_quit = {
    .name = "quit",
    .operands = "",
    .summary = "End the daemon, and wait until it has gone",
    .examples = "smuck quit --at beat",
    .groups = {&timing_options, &socket_options},
    .run = run_quit,
};
