#include "client.h"

#include "report.h"

#include <support/decimal.h>

#include <glib.h>

enum { LONGEST_ANSWER = 1 << 28 };

static const double starting_seconds = 2;

const option_group timing_options = {
    "When",
    (const option[]){
        {"at", "GRID", "at the next bar, or the next multiple of some beats (4) or a time (2s)"},
        {"offset", "DELAY", "and then so many beats (1/2) or so long (20ms) later"},
        {"with", "PIECE", "count by this piece, or by 'metronome'"},
        {0},
    },
};

smuck_status client_open(wire *daemon, const arguments *args, bool patient, smuck_error *error)
{
    struct sockaddr_un address;
    *daemon = (wire){-1, LONGEST_ANSWER};
    if (!address_find(args, &address, error)) {
        daemon->socket = address_connect(&address, patient ? starting_seconds : 0, error);
    }
    return daemon->socket < 0 ? error->status : SMUCK_OK;
}

json_t *client_request(const char *command, const arguments *args, json_t *members)
{
    static const char *const passed_on[] = {"at", "offset", "with", "name"};
    json_t *request = json_pack("{si ss}", "version", PROTOCOL_VERSION, "command", command);
    for (size_t i = 0; i < COUNT_OF(passed_on); i++) {
        if (argument(args, passed_on[i])) {
            json_object_set_new(request, passed_on[i], wire_text(argument(args, passed_on[i])));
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
        char *field = g_strndup(text, size);
        char *safe = g_malloc(size + 1);
        fputs(printable(field, safe, size + 1), stdout);
        putchar(text[size] ? text[size] : '\n');
        g_free(safe);
        g_free(field);
        text += size + (text[size] != '\0');
    }
}

static void take_event(json_t *event)
{
    if (strcmp(wire_member(event, "event"), "message") == 0) {
        report("%s", wire_member(event, "text"));
    }
    json_decref(event);
}

static json_t *await_answer(wire *daemon, smuck_error *error)
{
    for (;;) {
        json_t *message = NULL;
        const wire_news news = wire_receive(daemon, -1, &message, error);
        if (news == WIRE_CLOSED || news == WIRE_NONSENSE) {
            smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the daemon %s",
                       news == WIRE_CLOSED ? "has gone" : "cannot be understood");
            return NULL;
        }
        if (json_object_get(message, "ok")) {
            return message;
        }
        take_event(message);
    }
}

smuck_status client_ask(wire *daemon, json_t *request, json_t **answer, smuck_error *error)
{
    if (!request) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "the daemon takes only UTF-8 text");
    }
    wire_send(daemon, request); /* A daemon that has hung up may have said why. */
    json_t *got = await_answer(daemon, error);
    if (!got) {
        return error->status;
    }
    const json_t *messages = json_object_get(got, "messages");
    for (size_t i = 0; i < json_array_size(messages); i++) {
        const char *text = json_string_value(json_array_get(messages, i));
        report("%s", text ? text : "");
    }
    print_lines(wire_member(got, "output"));
    smuck_status status = SMUCK_OK;
    if (!json_is_true(json_object_get(got, "ok"))) {
        const bool is_usage = strcmp(wire_member(got, "kind"), "usage") == 0;
        status = smuck_fail(error, is_usage ? SMUCK_ERROR_ARGUMENT : SMUCK_ERROR_INPUT, "%s",
                            wire_member(got, "error"));
    } else if (answer) {
        *answer = json_incref(got);
    }
    json_decref(got);
    return status;
}

smuck_status client_ask_once(const arguments *args, bool patient, json_t *request, json_t **answer,
                             smuck_error *error)
{
    wire daemon;
    smuck_status status = client_open(&daemon, args, patient, error);
    status = status ? status : client_ask(&daemon, json_incref(request), answer, error);
    json_decref(request);
    wire_close(&daemon);
    return status;
}

bool client_catch_up(wire *daemon)
{
    for (;;) {
        json_t *event = NULL;
        const wire_news news = wire_receive(daemon, 0, &event, NULL);
        if (news != WIRE_MESSAGE) {
            return news != WIRE_CLOSED;
        }
        take_event(event);
    }
}

/** A word with no dot or slash, such as `sine`, and a number mean what they mean in any folder. */
static bool starts_with_file(const char *text)
{
    bool found = false;
    char *path = g_strdup(text);
    for (char *end = path + strlen(path); end && !found; end = strrchr(path, ':')) {
        *end = '\0';
        found = strpbrk(path, "./") && !decimal_parse(path, &(double){0}) &&
                g_file_test(path, G_FILE_TEST_IS_REGULAR);
    }
    g_free(path);
    return found;
}

json_t *client_locate(const char *value)
{
    const char *equals = strchr(value, '=');
    const char *file = starts_with_file(value)                  ? value
                       : equals && starts_with_file(equals + 1) ? equals + 1
                                                                : NULL;
    if (!file || *file == '/') {
        return json_string(value);
    }
    char *folder = g_get_current_dir();
    json_t *located = json_sprintf("%.*s%s/%s", (int)(file - value), value, folder, file);
    g_free(folder);
    return located;
}

json_t *client_eval_request(const char *code, const arguments *args)
{
    char *folder = g_get_current_dir();
    json_t *members = json_pack("{ss so*}", "code", code, "folder", json_string(folder));
    g_free(folder);
    return client_request("eval", args, members);
}
