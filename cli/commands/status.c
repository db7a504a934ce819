#include "client.h"
#include "command.h"
#include "interrupt.h"
#include "report.h"

#include <support/clock_time.h>
#include <support/decimal.h>

#include <glib.h>

#include <math.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WATCH_MILLISECONDS = 250, NAME_COLUMNS = 14 };

static const option_group status_options = {
    "Output",
    (const smuck_option[]){
        {"json", NULL, "print one line of JSON"},
        {"watch", NULL, "print it again and again, until Ctrl-C"},
        {0},
    },
};

static double number(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static void print_piece(FILE *out, const json_t *listed)
{
    char name[64];
    char text[256];
    char place[64];
    if (json_is_number(json_object_get(listed, "position"))) {
        snprintf(place, sizeof place, "m%.20s beat %.20s",
                 printable(json_text_member(listed, "measure"), text, sizeof text),
                 decimal_rounded(floor(number(listed, "beat") * 100) / 100, 2).text);
    } else {
        const double shreds = number(listed, "shreds");
        snprintf(place, sizeof place, "%.0f shred%s", shreds, shreds == 1 ? "" : "s");
    }
    printable(json_text_member(listed, "name"), name, sizeof name);
    const int padding = NAME_COLUMNS - (int)g_utf8_strlen(name, -1);
    fprintf(out, "%4.0f  %s%*s %-9s %7s  %-15s %4.1f%% %6.0f  ", number(listed, "id"), name,
            padding > 0 ? padding : 0, "",
            printable(json_text_member(listed, "state"), text, sizeof text),
            clock_time_of(number(listed, "age")).text, place, 100 * number(listed, "cpu"),
            number(listed, "missed"));
    fprintf(out, "%s\n", printable(json_text_member(listed, "source"), text, sizeof text));
}

static void print_table(FILE *out, const json_t *answer)
{
    const json_t *engine = json_object_get(answer, "engine");
    const json_t *pieces = json_object_get(answer, "pieces");
    fprintf(out,
            "up %s, audio %.0f%%, conductor %.0f%%, %.0f underruns, %.0f missed, %.0f waiting\n",
            clock_time_of(number(engine, "sample") / number(engine, "sample_rate")).text,
            100 * number(engine, "audio_load"), 100 * number(engine, "conductor_load"),
            number(engine, "underruns"), number(engine, "missed"), number(engine, "waiting"));
    if (json_is_true(json_object_get(engine, "device_lost"))) {
        fputs("the sound device is away, so nothing is heard on it\n", out);
    }
    if (json_array_size(pieces) > 0) {
        fprintf(out, "%4s  %-*s %-9s %7s  %-15s %5s %6s  %s\n", "id", NAME_COLUMNS, "name", "state",
                "age", "position", "cpu", "missed", "source");
    }
    for (size_t i = 0; i < json_array_size(pieces); i++) {
        print_piece(out, json_array_get(pieces, i));
    }
    const json_t *commands = json_object_get(answer, "commands");
    for (size_t i = 0; i < json_array_size(commands); i++) {
        const json_t *waiting = json_array_get(commands, i);
        char text[256];
        fprintf(out, "waiting command %.0f: %s\n", number(waiting, "id"),
                printable(json_text_member(waiting, "text"), text, sizeof text));
    }
}

/** Draws over the last table, with as many rows as fit and no line wrapped. */
static void redraw(const json_t *answer)
{
    char *table = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&table, &size);
    if (!out) {
        return;
    }
    print_table(out, answer);
    fclose(out);
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    fputs("\033[H\033[?7l", stdout);
    const char *line = table;
    for (int row = 1; *line && (row < window.ws_row || window.ws_row == 0); row++) {
        const size_t length = strcspn(line, "\n");
        printf("\033[K%.*s\n", (int)length, line);
        line += length + 1;
    }
    fputs("\033[J\033[?7h", stdout);
    free(table);
}

static smuck_status show(json_lines *daemon, const smuck_options *args, smuck_error *error)
{
    json_auto_t *answer = NULL;
    if (client_ask(daemon, client_request("status", args, json_object()), &answer, error)) {
        return error->status;
    }
    if (option_text(args, "json")) {
        json_dumpf(answer, stdout, JSON_ENSURE_ASCII | JSON_REAL_PRECISION(16));
        putchar('\n');
    } else if (option_text(args, "watch") && isatty(STDOUT_FILENO)) {
        redraw(answer);
    } else {
        print_table(stdout, answer);
    }
    fflush(stdout);
    return SMUCK_OK;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    json_lines daemon = {-1};
    smuck_status status = options_expect(args, 0, 0, "", error);
    status = status ? status : client_open(&daemon, args, false, error);
    status = status ? status : show(&daemon, args, error);
    if (!status && option_text(args, "watch")) {
        interrupt_welcome();
        struct pollfd endings[] = {{interrupt_descriptor(), POLLIN}, {daemon.socket, POLLIN}};
        while (!status && !ferror(stdout) &&
               poll(endings, COUNT_OF(endings), WATCH_MILLISECONDS) == 0) {
            status = show(&daemon, args, error);
        }
        status = status == SMUCK_ERROR_UNAVAILABLE ? SMUCK_OK : status;
    }
    json_lines_close(&daemon);
    return status;
}

const command command_status = {
    .name = "status",
    .operands = "",
    .summary = "Show what the daemon is playing, and how hard it works",
    .examples = "smuck status\n"
                "smuck status --json",
    .groups = {&status_options, &socket_options},
    .run = run,
};
