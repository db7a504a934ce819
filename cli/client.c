#include "client.h"

#include "report.h"

#include <glib.h>

enum { LONGEST_ANSWER = 1 << 28 };

static const double starting_seconds = 2;

const option_group socket_options = {
    "Daemon",
    (const smuck_option[]){
        {"socket", "PATH", "its socket ($SMUCK_SOCKET, or $XDG_RUNTIME_DIR/smuck.sock)"},
        {0},
    },
};

const option_group timing_options = {
    "When",
    (const smuck_option[]){
        {"at", "GRID", "at the next bar, or the next multiple of some beats (4) or a time (2s)"},
        {"offset", "DELAY", "and then so many beats (1/2) or so long (20ms) later"},
        {"with", "PIECE", "count by this piece, or by 'metronome'"},
        {0},
    },
};

smuck_status client_open(json_lines *daemon, const smuck_options *args, bool patient,
                         smuck_error *error)
{
    struct sockaddr_un address;
    *daemon = (json_lines){-1, LONGEST_ANSWER};
    if (!address_find(option_text(args, "socket"), &address, error)) {
        daemon->socket = address_connect(&address, patient ? starting_seconds : 0, error);
    }
    return daemon->socket < 0 ? error->status : SMUCK_OK;
}

json_t *client_request(const char *command, const smuck_options *args, json_t *members)
{
    static const char *const passed_on[] = {"at", "offset", "with"};
    json_t *request = json_pack("{si ss}", "version", PROTOCOL_VERSION, "command", command);
    for (size_t i = 0; i < COUNT_OF(passed_on); i++) {
        if (option_text(args, passed_on[i])) {
            json_object_set_new(request, passed_on[i],
                                json_of_text(option_text(args, passed_on[i])));
        }
    }
    if (json_object_update_new(request, members) != 0) {
        json_decref(request);
        return NULL;
    }
    return request;
}

static void print_lines(const char *text)
{
    while (*text) {
        const size_t size = strcspn(text, "\t\n");
        g_autofree char *field = g_strndup(text, size);
        g_autofree char *safe = g_malloc(size + 1);
        fputs(printable(field, safe, size + 1), stdout);
        putchar(text[size] ? text[size] : '\n');
        text += size + (text[size] != '\0');
    }
}

static void take_event(json_t *event)
{
    if (strcmp(json_text_member(event, "event"), "message") == 0) {
        report("%s", json_text_member(event, "text"));
    }
    json_decref(event);
}

static json_t *await_answer(json_lines *daemon, smuck_error *error)
{
    for (;;) {
        json_t *message = NULL;
        const line_result result = json_lines_receive(daemon, -1, &message, error);
        if (result == LINE_CLOSED || result == LINE_INVALID) {
            smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the daemon %s",
                       result == LINE_CLOSED ? "has gone" : "cannot be understood");
            return NULL;
        }
        if (json_object_get(message, "ok")) {
            return message;
        }
        take_event(message);
    }
}

smuck_status client_ask(json_lines *daemon, json_t *request, json_t **answer, smuck_error *error)
{
    if (!request) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "the daemon takes only UTF-8 text");
    }
    json_lines_send(daemon, request); /* A daemon that has hung up may have said why. */
    json_auto_t *got = await_answer(daemon, error);
    if (!got) {
        return error->status;
    }
    const json_t *messages = json_object_get(got, "messages");
    for (size_t i = 0; i < json_array_size(messages); i++) {
        const char *text = json_string_value(json_array_get(messages, i));
        report("%s", text ? text : "");
    }
    print_lines(json_text_member(got, "output"));
    if (!json_is_true(json_object_get(got, "ok"))) {
        const bool is_usage = strcmp(json_text_member(got, "kind"), "usage") == 0;
        return smuck_fail(error, is_usage ? SMUCK_ERROR_ARGUMENT : SMUCK_ERROR_INPUT, "%s",
                          json_text_member(got, "error"));
    }
    if (answer) {
        *answer = json_incref(got);
    }
    return SMUCK_OK;
}

smuck_status client_ask_once(const smuck_options *args, bool patient, json_t *request,
                             json_t **answer, smuck_error *error)
{
    json_lines daemon;
    smuck_status status = client_open(&daemon, args, patient, error);
    status = status ? status : client_ask(&daemon, json_incref(request), answer, error);
    json_decref(request);
    json_lines_close(&daemon);
    return status;
}

bool client_catch_up(json_lines *daemon)
{
    for (;;) {
        json_t *event = NULL;
        const line_result result = json_lines_receive(daemon, 0, &event, NULL);
        if (result != LINE_MESSAGE) {
            return result != LINE_CLOSED;
        }
        take_event(event);
    }
}

json_t *client_folder(void)
{
    g_autofree char *folder = g_get_current_dir();
    return json_string(folder);
}

json_t *client_eval_request(const char *code, const smuck_options *args)
{
    return client_request("eval", args,
                          json_pack("{ss so*}", "code", code, "folder", client_folder()));
}
