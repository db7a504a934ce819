/* Requests as commands of the session. What they load is loaded on the client's own thread. */
#include "request.h"

#include <lua/script.h>
#include <session/commands.h>
#include <session/option_table.h>
#include <support/decimal.h>
#include <support/printable.h>

#include <errno.h>
#include <sys/stat.h>

/** A list of texts, ending with null, to g_free(). */
static const char **texts_of(const json_t *list)
{
    const char **texts = g_new0(const char *, json_array_size(list) + 1);
    for (size_t i = 0; i < json_array_size(list); i++) {
        texts[i] = json_string_value(json_array_get(list, i));
    }
    return texts;
}

static void wait_for(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0 && errno == EINTR) {
    }
}

/** A pipe or a terminal could keep the daemon waiting for ever. */
static smuck_status check_is_file(const char *path, smuck_error *error)
{
    struct stat found;
    if (path && (strcmp(path, "-") == 0 ||
                 (stat(path, &found) == 0 && !S_ISREG(found.st_mode) && !S_ISDIR(found.st_mode)))) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: the daemon reads only plain files", path);
    }
    return SMUCK_OK;
}

/** The options that `args`, `name` and `source` give. Null on failure. */
static smuck_options *read_options(const request *made, smuck_error *error)
{
    const json_t *args = json_object_get(made->asked, "args");
    g_autofree const char **words = texts_of(args);
    const char *name = json_text_member(made->asked, "name");
    const char *source = json_text_member(made->asked, "source");
    smuck_options *options = smuck_options_new(made->folder);
    options->source = *source ? source : NULL;
    if (options_add_words(options, words, json_array_size(args), piece_option_groups, false,
                          error) ||
        (*name && smuck_options_set(options, "name", name, error)) ||
        check_is_file(options_input(options), error)) {
        g_clear_pointer(&options, smuck_options_free);
    }
    return options;
}

static smuck_status answer_id(const request *made, uint64_t id, const smuck_error *error)
{
    if (id) {
        json_object_set_new(made->answer, "id", json_integer((json_int_t)id));
    }
    return id ? SMUCK_OK : error->status;
}

/** With a target, it is `replace`. */
smuck_status request_add(const request *made, smuck_error *error)
{
    g_autoptr(smuck_options) options = read_options(made, error);
    if (!options) {
        return error->status;
    }
    const char *target = json_string_value(json_object_get(made->asked, "target"));
    smuck_session *session = made->daemon->session;
    wait_for(&made->daemon->loading);
    const uint64_t id = target ? smuck_session_replace(session, target, options, &made->when, error)
                               : smuck_session_add(session, options, &made->when, error);
    sem_post(&made->daemon->loading);
    return answer_id(made, id, error);
}

/** The first run of code that a client waits for. */
typedef struct {
    sem_t over;
    json_t *output;
    smuck_error error;
} evaluation;

static void reply_to_client(void *context, const char *output, const smuck_error *error)
{
    evaluation *run = context;
    run->output = json_of_text(output);
    if (error) {
        run->error = *error;
    }
    sem_post(&run->over);
}

static void reply_to_log(void *context, const char *output, const smuck_error *error)
{
    const size_t size = strlen(output);
    if (size > 0) {
        session_log(context, "%.*s", (int)(size - (output[size - 1] == '\n')), output);
    }
    if (error) {
        session_log(context, "%s", error->message);
    }
}

static smuck_status label_code(const request *made, piece_label *label, smuck_error *error)
{
    g_autoptr(smuck_options) options = read_options(made, error);
    if (!options) {
        return error->status;
    }
    options->source = "eval";
    const smuck_status status = piece_label_of(options, label, error);
    printable(json_text_member(made->asked, "code"), label->source, sizeof label->source);
    return status;
}

smuck_status request_eval(const request *made, smuck_error *error)
{
    smuck_session *session = made->daemon->session;
    grid when;
    piece_label label;
    if (grid_parse(&made->when, smuck_engine_sample_rate(session->engine), &when, error) ||
        label_code(made, &label, error)) {
        return error->status;
    }
    const bool is_awaited = grid_is_now(when) && session_is_live(session);
    evaluation run = {0};
    piece *loaded = script_from_text(session, json_text_member(made->asked, "code"), made->folder,
                                     is_awaited ? reply_to_client : reply_to_log,
                                     is_awaited ? (void *)&run : session, error);
    if (!loaded) {
        return error->status;
    }
    sem_init(&run.over, 0, 0);
    const smuck_status status = answer_id(
        made, session_add_loaded(session, loaded, &label, NULL, &made->when, error), error);
    if (is_awaited) {
        wait_for(&run.over);
        json_object_set_new(made->answer, "output", run.output);
    }
    sem_destroy(&run.over);
    return !status && run.error.status
               ? smuck_fail(error, SMUCK_ERROR_INPUT, "%s", run.error.message)
               : status;
}

smuck_status request_transport(const request *made, smuck_error *error)
{
    g_autofree const char **targets = texts_of(json_object_get(made->asked, "target"));
    entry_action *action = strcmp(made->command, "remove") == 0    ? entry_remove
                           : strcmp(made->command, "suspend") == 0 ? entry_suspend
                                                                   : entry_resume;
    return session_transport(made->daemon->session,
                             &(transport_command){made->command, action, targets}, &made->when,
                             error);
}

static void end_quit(void *context, bool due)
{
    daemon_state *daemon = context;
    daemon->quits -= !due;
    daemon->asked_to_quit = daemon->asked_to_quit || due;
}

smuck_status request_quit(const request *made, smuck_error *error)
{
    const transport_command quit = {"quit", entry_remove, NULL, end_quit, made->daemon};
    made->daemon->quits++;
    return session_transport(made->daemon->session, &quit, &made->when, error);
}

/** In one turn, since cancelling an `add` would soon drop the commands for its piece. */
static smuck_status cancel_all(smuck_session *session, void *context, smuck_error *error)
{
    smuck_status status = SMUCK_OK;
    for (const char **each = context; !status && *each; each++) {
        long id = 0;
        status =
            strcmp(*each, "all") == 0 || decimal_parse_integer(*each, 1, LONG_MAX, &id)
                ? smuck_session_cancel(session, (uint64_t)id, error)
                : smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                             "cancel takes a number from 'smuck status', or all, not '%s'", *each);
    }
    return status;
}

smuck_status request_cancel(const request *made, smuck_error *error)
{
    g_autofree const char **ids = texts_of(json_object_get(made->asked, "id"));
    return session_call(made->daemon->session, cancel_all, ids, error);
}

smuck_status request_set(const request *made, smuck_error *error)
{
    json_t *values = json_object_get(made->asked, "values");
    smuck_changes *changes = smuck_changes_new(made->folder);
    for (void *at = json_object_iter(values); at; at = json_object_iter_next(values, at)) {
        const json_t *value = json_object_iter_value(at);
        const decimal number = decimal_exact(json_number_value(value));
        char *json = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
        smuck_changes_set(changes, json_object_iter_key(at),
                          json_is_number(value)   ? number.text
                          : json_is_string(value) ? json_string_value(value)
                          : json                  ? json
                                                  : "");
        free(json);
    }
    const smuck_status status =
        smuck_session_commit(made->daemon->session, json_text_member(made->asked, "target"),
                             changes, &made->when, error);
    smuck_changes_free(changes);
    return status;
}

typedef struct {
    const char *target;
    const char **paths;
    char **texts;
} get_call;

/** In one turn, so that all the values are of one sample. */
static smuck_status get_all(smuck_session *session, void *context, smuck_error *error)
{
    const get_call *call = context;
    for (size_t i = 0; call->paths[i]; i++) {
        call->texts[i] = smuck_session_get(session, call->target, call->paths[i], error);
        if (!call->texts[i]) {
            return error->status;
        }
    }
    return piece_list_select_one(session->pieces, call->target, error) ? SMUCK_OK : error->status;
}

smuck_status request_get(const request *made, smuck_error *error)
{
    const json_t *list = json_object_get(made->asked, "paths");
    g_autofree const char **paths = texts_of(list);
    g_autofree char **texts = g_new0(char *, json_array_size(list) + 1);
    get_call call = {json_text_member(made->asked, "target"), paths, texts};
    const smuck_status status = session_call(made->daemon->session, get_all, &call, error);
    json_t *values = status ? NULL : json_object();
    for (size_t i = 0; texts[i]; i++) {
        g_autofree char *valid = g_utf8_make_valid(texts[i], -1);
        json_object_set_new(values, paths[i], json_loads(valid, JSON_DECODE_ANY, NULL));
        free(texts[i]);
    }
    json_object_set_new(made->answer, "values", values);
    return status;
}
