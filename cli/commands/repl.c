#include "client.h"
#include "command.h"
#include "help/help.h"
#include "report.h"
#include <lua/script.h>

#include <session/option_table.h>
#include <support/input_file.h>
#include <support/lazy_library.h>

#include <editline/readline.h>

#include <locale.h>
#include <unistd.h>

#define EDITLINE_FUNCTIONS(X)                                                                      \
    X(readline) X(add_history) X(read_history) X(write_history) X(stifle_history)

enum { HISTORY_LINES = 1000 };

static smuck_status run_help(const smuck_options *args, smuck_error *error);

static const command command_help = {"help", "[COMMAND]", "Show this, or a command's options",
                                     .run = run_help};

static const command *const shell_commands[] = {
    &command_add,    &command_replace, &command_remove, &command_suspend,
    &command_resume, &command_set,     &command_get,    &command_status,
    &command_cancel, &command_quit,    &command_help,
};

typedef struct {
    struct {
        EDITLINE_FUNCTIONS(LAZY_POINTER)
    } edit;
    char *history; /**< The file's path; null where lines are not edited. */
    const smuck_options *args;
    json_lines daemon;
    GString *code; /**< The lines of a statement that is not yet whole. */
    bool failed;
} console;

static void open_editor(console *self)
{
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO) ||
        LAZY_LOAD(&self->edit, EDITLINE_FUNCTIONS, SMUCK_EDITLINE_SONAME, NULL)) {
        return;
    }
    setlocale(LC_CTYPE, "");
    g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "smuck", NULL);
    g_mkdir_with_parents(folder, 0700);
    self->history = g_build_filename(folder, "history", NULL);
    self->edit.stifle_history(HISTORY_LINES);
    self->edit.read_history(self->history);
}

/** A line to free(), or null at the end of the input. */
static char *read_line(const console *self)
{
    char *line = NULL;
    if (self->history) {
        line = self->edit.readline(self->code->len > 0 ? "  ...> " : "smuck> ");
        if (line && *line) {
            self->edit.add_history(line);
            self->edit.write_history(self->history);
        }
    } else if (getline(&line, &(size_t){0}, stdin) < 0) {
        free(line);
        return NULL;
    } else {
        char *decoded = text_decode((const uint8_t *)line, strlen(line), "<stdin>",
                                    option_text(self->args, "encoding"), &reported_warnings, NULL);
        if (decoded) {
            free(line);
            line = decoded;
        }
    }
    return line ? g_strchomp(line) : NULL;
}

/** `status` and `add x.smk` are commands; `add("x.smk")` and `status = 1` are Lua. */
static const command *command_in(const char *line)
{
    line += strspn(line, " \t");
    const size_t size = strcspn(line, " \t");
    const char next = line[size + strspn(line + size, " \t")];
    for (size_t i = 0; i < COUNT_OF(shell_commands) && (!next || !strchr("=({,", next)); i++) {
        if (strlen(shell_commands[i]->name) == size &&
            strncmp(line, shell_commands[i]->name, size) == 0) {
            return shell_commands[i];
        }
    }
    return NULL;
}

static smuck_status run_help(const smuck_options *args, smuck_error *error)
{
    const command *chosen = options_input(args) ? command_in(options_input(args)) : NULL;
    if (chosen) {
        help_print_command(chosen);
    } else if (options_input(args)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no command '%s' here",
                          options_input(args));
    } else {
        puts("Type Lua, such as play(60) or metro.bpm = 90, or one of these commands:");
        for (size_t i = 0; i < COUNT_OF(shell_commands); i++) {
            printf("  %-10s %s\n", shell_commands[i]->name, shell_commands[i]->summary);
        }
        puts("Ctrl-D leaves the daemon playing.");
    }
    return SMUCK_OK;
}

static smuck_status run_command(const console *self, const command *chosen, const char *line,
                                smuck_error *error)
{
    int count = 0;
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(line, &count, &words, NULL)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a quote is not closed");
    }
    g_autoptr(smuck_options) args = options_copy(self->args, NULL);
    const bool failed = options_add_words(args, (const char *const *)words + 1, (size_t)count - 1,
                                          chosen->groups, false, error) ||
                        chosen->run(args, error);
    return failed ? error->status : SMUCK_OK;
}

static smuck_status run_code(console *self, smuck_error *error)
{
    json_t *request = client_eval_request(self->code->str, self->args);
    g_string_truncate(self->code, 0);
    return client_ask(&self->daemon, request, NULL, error);
}

/** A null `line` is the end of the input. */
static void take_line(console *self, const char *line)
{
    const command *chosen = line && self->code->len == 0 ? command_in(line) : NULL;
    if (line && !chosen && (*line || self->code->len > 0)) {
        g_string_append_printf(self->code, "%s\n", line);
    }
    smuck_error error;
    const bool is_whole =
        self->code->len > 0 && !(line && script_text_is_unfinished(self->code->str));
    if (chosen ? run_command(self, chosen, line, &error) : is_whole && run_code(self, &error)) {
        report("%s", error.message);
        self->failed = true;
    }
    fflush(stdout);
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    console self = {.args = args, .daemon = {-1}};
    if (options_expect(args, 0, 0, "", error) || client_open(&self.daemon, args, true, error) ||
        client_ask(&self.daemon,
                   client_request("subscribe", args, json_pack("{sb}", "messages", true)), NULL,
                   error)) {
        json_lines_close(&self.daemon);
        return error->status;
    }
    open_editor(&self);
    self.code = g_string_new("");
    for (bool more = true; more && client_catch_up(&self.daemon);) {
        char *line = read_line(&self);
        take_line(&self, line);
        more = line;
        free(line);
    }
    const bool is_script = !self.history;
    g_string_free(self.code, true);
    g_free(self.history);
    json_lines_close(&self.daemon);
    return self.failed && is_script ? smuck_fail(error, SMUCK_ERROR_INPUT, "some lines failed")
                                    : SMUCK_OK;
}

const command command_repl = {
    .name = "repl",
    .operands = "",
    .summary = "Type Lua and commands to the daemon, a line at a time",
    .details =
        "A line that starts with add, replace, remove, suspend, resume, set, get, status, cancel, "
        "quit\n"
        "or help is that command; any other is Lua. The daemon's messages are shown before each\n"
        "prompt. Ctrl-D leaves the daemon playing.",
    .examples = "smuck repl",
    .groups = {&socket_options, &text_options},
    .run = run,
};
