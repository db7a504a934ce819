/* Requests that bring a piece: add, replace and eval. It is loaded on the client's own thread. */
#include "timing.h"

#include "lua/script.h"
#include "report.h"

#include <errno.h>
#include <sys/stat.h>

/** A listed piece that waits to start, or a prepared one that waits to replace it. */
typedef struct {
    lineup *lineup;
    uint64_t id;
    piece *successor;
    billing billing;
} arrival;

typedef struct {
    timing timing;
    const char *target; /**< What it replaces, or "". */
    piece *piece;       /**< Null once the conductor has taken it. */
    billing billing;
    uint64_t id;
} delivery;

static void arrive(void *context, bool due)
{
    arrival *self = context;
    entry *listed = lineup_find(self->lineup, self->id);
    if (listed && self->successor) {
        listed->successors--;
    }
    if (self->successor && listed && due) {
        entry_replace(listed, self->successor, self->billing);
    } else if (self->successor) {
        self->successor->kind->free(self->successor);
    } else if (listed) {
        (due ? entry_start : entry_remove)(listed);
    }
    free(self);
}

static smuck_status deliver(house *in, void *context, smuck_error *error)
{
    delivery *sent = context;
    entry *old = *sent->target ? lineup_select_one(&in->lineup, sent->target, error) : NULL;
    if (*sent->target && !old) {
        return error->status;
    }
    arrival *coming = malloc(sizeof *coming);
    if (!coming) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    piece *loaded = sent->piece;
    sent->piece = NULL;
    entry *listed = NULL;
    if (loaded->kind->prepare(loaded, error)) {
        loaded->kind->free(loaded);
    } else {
        listed = old ? old : lineup_add(&in->lineup, loaded, sent->billing, error);
    }
    if (!listed) {
        free(coming);
        return error->status;
    }
    sent->id = listed->id;
    listed->successors += old != NULL;
    *coming = (arrival){&in->lineup, listed->id, old ? loaded : NULL, sent->billing};
    const smuck_status status = timing_book(in, sent->timing, old, arrive, coming, error);
    if (status) {
        arrive(coming, false);
    }
    return status;
}

static smuck_status send_in(const request *made, delivery *sent, smuck_error *error)
{
    const smuck_status status = house_call(made->house, deliver, sent, error);
    if (sent->piece) {
        sent->piece->kind->free(sent->piece);
    }
    if (!status) {
        json_object_set_new(made->answer, "id", json_integer((json_int_t)sent->id));
    }
    return status;
}

static smuck_status read_name(const request *made, billing *billed, smuck_error *error)
{
    const char *name = wire_member(made->asked, "name");
    if (strlen(name) >= sizeof billed->name || strcmp(name, "all") == 0 ||
        strcmp(name, "metronome") == 0 || (*name && !name[strspn(name, "0123456789")])) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "a name has under %zu bytes, and is not a number, all or metronome",
                          sizeof billed->name);
    }
    if (*name) {
        printable(name, billed->name, sizeof billed->name);
    }
    return SMUCK_OK;
}

static billing bill(const request *made, const arguments *args)
{
    const char *path =
        *wire_member(made->asked, "source") ? wire_member(made->asked, "source") : input_path(args);
    if (path) {
        return billing_of(path);
    }
    billing billed = {"text"};
    const char *text = argument(args, "text") ? argument(args, "text") : argument(args, "pitches");
    printable(text ? text : "", billed.source, sizeof billed.source);
    return billed;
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

static smuck_status load(const request *made, const arguments *args, delivery *sent,
                         smuck_error *error)
{
    house *in = made->house;
    sent->billing = bill(made, args);
    if (read_name(made, &sent->billing, error) || check_is_file(input_path(args), error) ||
        argument_time(args, "duration", smuck_engine_sample_rate(in->stage.engine),
                      LONGEST_DURATION, &sent->billing.duration, error)) {
        return error->status;
    }
    while (sem_wait(&in->loading) != 0 && errno == EINTR) {
    }
    sent->piece = piece_load(&in->stage, args, error);
    sem_post(&in->loading);
    return sent->piece ? SMUCK_OK : error->status;
}

static smuck_status bring(const request *made, const char *target, smuck_error *error)
{
    static const option_group *const groups[] = {PIECE_OPTION_GROUPS, NULL};
    const json_t *listed = json_object_get(made->asked, "args");
    const size_t count = json_array_size(listed);
    const char **words = calloc(count + 1, sizeof *words);
    if (!words) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    for (size_t i = 0; i < count; i++) {
        words[i] = json_string_value(json_array_get(listed, i));
    }
    delivery sent = {.target = target};
    arguments args;
    const bool failed = arguments_parse(&args, words, count, groups, false, error) ||
                        arguments_inherit(&args, made->house->defaults, error) ||
                        timing_read(made, &sent.timing, error) || load(made, &args, &sent, error) ||
                        send_in(made, &sent, error);
    arguments_free(&args);
    free(words);
    return failed ? error->status : SMUCK_OK;
}

smuck_status request_add(const request *made, smuck_error *error)
{
    return bring(made, "", error);
}

smuck_status request_replace(const request *made, smuck_error *error)
{
    return bring(made, wire_member(made->asked, "target"), error);
}

/** The first run of code that a client waits for. */
typedef struct {
    sem_t over;
    json_t *output;
    smuck_error error;
} evaluation;

static void answer_client(void *context, const char *output, const smuck_error *error)
{
    evaluation *run = context;
    run->output = wire_text(output);
    if (error) {
        run->error = *error;
    }
    sem_post(&run->over);
}

static void answer_journal(void *context, const char *output, const smuck_error *error)
{
    (void)context;
    const size_t size = strlen(output);
    if (size > 0) {
        report("%.*s", (int)(size - (output[size - 1] == '\n')), output);
    }
    if (error) {
        report("%s", error->message);
    }
}

smuck_status request_eval(const request *made, smuck_error *error)
{
    const char *code = wire_member(made->asked, "code");
    const char *folder = wire_member(made->asked, "folder");
    delivery sent = {.target = "", .billing = {"eval"}};
    printable(code, sent.billing.source, sizeof sent.billing.source);
    if (timing_read(made, &sent.timing, error) || read_name(made, &sent.billing, error)) {
        return error->status;
    }
    const bool awaited = grid_is_now(sent.timing.when);
    evaluation run = {0};
    sem_init(&run.over, 0, 0);
    sent.piece =
        script_from_text(&made->house->stage, made->house->defaults, code, *folder ? folder : NULL,
                         awaited ? answer_client : answer_journal, &run, error);
    const bool loaded = sent.piece;
    smuck_status status = loaded ? send_in(made, &sent, error) : error->status;
    while (loaded && awaited && sem_wait(&run.over) != 0 && errno == EINTR) {
    }
    sem_destroy(&run.over);
    if (run.output) {
        json_object_set_new(made->answer, "output", run.output);
    }
    if (!status && run.error.status) {
        status = smuck_fail(error, SMUCK_ERROR_INPUT, "%s", run.error.message);
    }
    return status;
}
