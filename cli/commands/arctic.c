#include "command.h"
#include "plot.h"
#include "report.h"
#include <session/loader.h>
#include <session/option_table.h>

#include <support/decimal.h>

#include <glib.h>

#include <math.h>
#include <sys/stat.h>

enum {
    MAX_SECONDS = 1000 * 1000 * 1000,
    MAX_STEPS = 100 * 1000 * 1000,
    PLOT_STEPS = 20000,
    PLACES = 9
};

static const double default_step = 0.01;

/** One --in. */
typedef struct {
    char *name;
    double value;
    double time;
} move;

typedef struct {
    smuck_arctic *program;
    ARRAY(const char *) names;
    ARRAY(move) moves; /**< By time. */
    double step;       /**< 0 if none was given. */
    double end;
} request;

static smuck_status read_move(request *asked, const char *text, smuck_error *error)
{
    const size_t size = strcspn(text, "=");
    const char *rest = text + size + (text[size] == '=');
    move made = {0};
    if (!decimal_take(&rest, &made.value) ||
        (*rest && (*rest != '@' || !decimal_parse(rest + 1, &made.time) || made.time < 0))) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--in takes NAME=VALUE or NAME=VALUE@SECONDS, not '%s'", text);
    }
    const size_t index = ARRAY_SEARCH(each, asked->moves, each->time <= made.time);
    if (!ARRAY_INSERT(asked->moves, index, made)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    asked->moves.items[index].name = g_strndup(text, size);
    return SMUCK_OK;
}

static smuck_status read_request(request *asked, const smuck_options *args, smuck_error *error)
{
    const char *text = option_text(args, "text");
    const uint64_t seed = (uint64_t)option_number(args, "seed", 0);
    asked->step = option_seconds(args, "step", DEFAULT_SAMPLE_RATE, 0);
    asked->end = option_seconds(args, "duration", DEFAULT_SAMPLE_RATE, INFINITY);
    if (options_expect(args, !text, !text, "a program: a file, or -e 'ARCTIC'", error)) {
        return error->status;
    }
    if (option_text(args, "step") && asked->step < 1e-8) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--step must be above 0");
    }
    ARRAY_EACH (given, args->given) {
        if (strcmp(given->option->name, "in") == 0 && read_move(asked, given->value, error)) {
            return error->status;
        }
    }
    asked->program = text ? smuck_arctic_parse(text, "<text>", seed, error)
                          : arctic_file_read(args->operands.items[0], option_text(args, "encoding"),
                                             seed, &reported_warnings, error);
    if (!asked->program) {
        return error->status;
    }
    for (const char *name = NULL;
         (name = smuck_arctic_output(asked->program, asked->names.count));) {
        if (!ARRAY_PUSH(asked->names, name)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    return asked->names.count > 0
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_INPUT, "%s: there is no function here",
                            text ? "<text>" : args->operands.items[0]);
}

/** Makes the moves from `*next` on that come before `time`. A move counts just after its time. */
static smuck_status make_moves(const request *asked, smuck_arctic_run *run, size_t *next,
                               double time, smuck_error *error)
{
    for (; *next < asked->moves.count; ++*next) {
        const move *each = &asked->moves.items[*next];
        if (each->time > 0 && each->time >= time - 1e-9) {
            break;
        }
        if ((each->time > 0 && smuck_arctic_advance(run, each->time, error)) ||
            smuck_arctic_set(run, each->name, each->value, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}

static bool starts_well(smuck_arctic *program)
{
    smuck_arctic_run *run = smuck_arctic_run_new(program, NULL);
    const bool started = run && !smuck_arctic_advance(run, 1, NULL);
    smuck_arctic_run_free(run);
    return started;
}

/** Runs the program once unseen, so that its end is known and a failure leaves no half table. */
static smuck_status rehearse(request *asked, smuck_error *error)
{
    smuck_arctic_run *run = smuck_arctic_run_new(asked->program, error);
    size_t next = 0;
    smuck_status status = run ? make_moves(asked, run, &next, asked->end, error) : error->status;
    if (!status && isfinite(asked->end)) {
        status = smuck_arctic_advance(run, asked->end, error);
    } else if (!status) {
        status = smuck_arctic_finish(run, &asked->end, error);
    }
    smuck_arctic_run_free(run);
    if (status == SMUCK_ERROR_LIMIT && starts_well(asked->program)) {
        smuck_fail(error, status, "%s\n--duration SECONDS shows its start", error->message);
    }
    return status;
}

static void print_row(const request *asked, const smuck_arctic_run *run, double time)
{
    fputs(decimal_rounded(time, PLACES).text, stdout);
    for (size_t i = 0; i < asked->names.count; i++) {
        printf("\t%s", decimal_rounded(smuck_arctic_value(run, i), 6).text);
    }
    putchar('\n');
}

/** Gives the values at each step to `picture`, or if that is null prints them. */
static smuck_status sample(const request *asked, double step, plot *picture, smuck_error *error)
{
    const double steps = floor((asked->end + 1e-9) / step);
    if (steps > MAX_STEPS) {
        return smuck_fail(
            error, SMUCK_ERROR_ARGUMENT,
            "that is over a hundred million rows; give a larger --step, or --duration");
    }
    for (size_t i = 0; !picture && i <= asked->names.count; i++) {
        char line[256];
        printf("%s%c", i == 0 ? "time" : printable(asked->names.items[i - 1], line, sizeof line),
               i < asked->names.count ? '\t' : '\n');
    }
    smuck_arctic_run *run = smuck_arctic_run_new(asked->program, error);
    smuck_status status = run ? SMUCK_OK : error->status;
    size_t next = 0;
    for (long i = 0; !status && i <= (long)steps && !ferror(stdout); i++) {
        const double time = (double)i * step;
        status = make_moves(asked, run, &next, time, error);
        status = status ? status : smuck_arctic_advance(run, time, error);
        for (size_t k = 0; picture && k < asked->names.count; k++) {
            plot_add(picture, k, time, smuck_arctic_value(run, k));
        }
        if (!status && !picture) {
            print_row(asked, run, time);
        }
    }
    smuck_arctic_run_free(run);
    return status;
}

static smuck_status draw(const request *asked, const char *path, smuck_error *error)
{
    plot *picture = plot_new(asked->names.count, asked->end);
    const double step = asked->step > 0 ? asked->step : fmax(asked->end / PLOT_STEPS, 1e-8);
    smuck_status status =
        picture ? sample(asked, step, picture, error) : smuck_check(error, SMUCK_ERROR_MEMORY);
    status = status ? status : plot_write(picture, asked->names.items, path, error);
    free(picture);
    return status;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static smuck_status show(request *asked, const smuck_options *args, smuck_error *error)
{
    const char *path = option_text(args, "plot");
    if (path && (is_arctic_path(path) ||
                 (args->operands.count > 0 && is_same_file(path, args->operands.items[0])))) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--plot takes the SVG file to write, and '%s' is a program", path);
    }
    if (read_request(asked, args, error) || rehearse(asked, error) ||
        (path && draw(asked, path, error))) {
        return error->status;
    }
    const bool prints = !path || (asked->step > 0 && strcmp(path, "-") != 0);
    return prints ? sample(asked, asked->step > 0 ? asked->step : default_step, NULL, error)
                  : SMUCK_OK;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    request asked = {0};
    const smuck_status status = show(&asked, args, error);
    ARRAY_EACH (each, asked.moves) {
        g_free(each->name);
    }
    ARRAY_FREE(asked.moves);
    ARRAY_FREE(asked.names);
    smuck_arctic_free(asked.program);
    return status;
}

static const option_group own_options = {
    "Options",
    (const smuck_option[]){
        {"text", "ARCTIC", "the program itself, such as 'ramp * sin(2)'", 'e'},
        {"step", "TIME", "the time from one row to the next (0.01)", .type = SMUCK_OPTION_TIME, 0,
         MAX_SECONDS},
        {"plot", "OUT.svg", "draw the functions; they are printed too only with --step"},
        {"duration", "TIME", "end here, and not where the program does", .type = SMUCK_OPTION_TIME,
         0, MAX_SECONDS},
        {"in", "NAME=VALUE[@T]", "set an 'in' function, from T seconds on; repeatable"},
        SEED_OPTION("what decides the random numbers (0)"),
        {0},
    },
};

const command command_arctic = {
    .name = "arctic",
    .operands = "FILE",
    .summary = "Print or draw an Arctic program's functions of time",
    .details =
        "The columns are the time and each 'out' function, or with none, the last statement.",
    .examples = "smuck arctic -e '[ramp ~ 0.5 | unit]' --step 0.25\n"
                "smuck arctic corpus/arctic/rubato.arc --plot rubato.svg",
    .groups = {&own_options, &text_options},
    .run = run,
};
