#include "compiler.h"

#include "library.h"

#include <support/array.h>
#include <support/output_file.h>

#include <glib.h>

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_LOG_BYTES = 16 << 20, MAX_WARNINGS = 10 };

/** The text of <smuck/module.h>, so that modules compile whether or not it is installed. */
static const char module_header[] = {
#include "module.h.bytes"
    0};

/** `-z defs` turns a misspelt function into an error that names it and its caller. */
static const char flags[] =
    "-O2 -Wall -shared -fPIC -fvisibility=hidden -Wl,-z,defs -Wl,-Bsymbolic";

/** What a build has in its temporary folder, in the order of removal. */
typedef enum { HEADER, HEADER_FOLDER, LIBRARY, RULE, LOG, FOLDER, BUILD_PATHS } build_path;

static const char *const build_names[BUILD_PATHS] = {
    "smuck/module.h", "smuck", "module.so", "module.d", "log", "",
};

static const char *compiler_command(void)
{
    const char *command = getenv("CC");
    return command && *command ? command : "cc";
}

char *module_compiler_recipe(void)
{
    return g_strjoin("\n", compiler_command(), flags, module_header, NULL);
}

/** Null if $CC is not a command. No shell is involved, so a path stays a path. */
static char **compiler_words(const char *source, char *const *paths)
{
    g_autofree char *line = g_strjoin(" ", compiler_command(), flags, NULL);
    g_auto(GStrv) first = NULL;
    if (!g_shell_parse_argv(line, NULL, &first, NULL)) {
        return NULL;
    }
    g_autofree char *operand = g_strconcat(strchr("-@", *source) ? "./" : "", source, NULL);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_addv(words, (const char **)(void *)first);
    g_strv_builder_add_many(words, "-isystem", paths[FOLDER], "-MMD", "-MT", "module", "-MF",
                            paths[RULE], "-o", paths[LIBRARY], "-x", "c", operand, "-lm", NULL);
    return g_strv_builder_end(words);
}

/** Spawning, unlike a fork, does not make the audio thread fault on its pages. Gives an errno. */
static int spawn(char *const *words, const char *log, pid_t *child)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log, O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    const int failure = posix_spawnp(child, words[0], &files, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

/** From the line of the first error in the source, which warnings would push out of the message. */
static const char *first_error(const char *log)
{
    const char *line = strstr(log, " error: ");
    const char *reference = strstr(log, "undefined reference");
    if (!line || reference) {
        return reference ? reference : log;
    }
    while (line > log && line[-1] != '\n') {
        line--;
    }
    return line;
}

static void pass_on_warnings(char *log, const smuck_warnings *warnings)
{
    static const char tag[] = " warning:";
    int count = 0;
    for (char *line; count < MAX_WARNINGS && (line = strsep(&log, "\n"));) {
        const char *found = strstr(line, tag);
        if (found) {
            smuck_warn(warnings, "%.*s%s", (int)(found - line), line, found + strlen(tag));
            count++;
        }
    }
}

static smuck_status run_compiler(const char *source, char *const *paths,
                                 const smuck_warnings *warnings, smuck_error *error)
{
    g_auto(GStrv) words = compiler_words(source, paths);
    pid_t child = 0;
    const int failure = words ? spawn(words, paths[LOG], &child) : EINVAL;
    if (failure) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                          "%s: cannot run the C compiler '%s': %s; install one, or name it in $CC",
                          source, compiler_command(), strerror(failure));
    }
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR) {
    }
    byte_buffer log = {0};
    smuck_status status = input_file_read(paths[LOG], MAX_LOG_BYTES, &log, error);
    if (!status && ending != 0) {
        const char *reason = first_error(g_strchomp((char *)log.bytes));
        status = smuck_fail(error, SMUCK_ERROR_INPUT, "%s: it does not compile%s%s", source,
                            *reason ? ":\n" : "", reason);
    } else if (!status) {
        pass_on_warnings((char *)log.bytes, warnings);
    }
    free(log.bytes);
    return status;
}

/** Takes the next path from a rule for make, undoing its escapes. Null at the end. */
static char *take_path(const char **rule)
{
    const char *at = *rule;
    while (g_ascii_isspace(*at) || (at[0] == '\\' && at[1] == '\n')) {
        at++;
    }
    GString *path = g_string_new(NULL);
    for (; *at && !g_ascii_isspace(*at); at++) {
        if ((at[0] == '\\' && (at[1] == ' ' || at[1] == '#')) || (at[0] == '$' && at[1] == '$')) {
            at++;
        }
        g_string_append_c(path, *at);
    }
    *rule = at;
    return g_string_free(path, path->len == 0);
}

static bool changed_since(const char *path, const struct timespec *time)
{
    struct stat file;
    return stat(path, &file) != 0 || file.st_ctim.tv_sec > time->tv_sec ||
           (file.st_ctim.tv_sec == time->tv_sec && file.st_ctim.tv_nsec > time->tv_nsec);
}

/** Null if one was saved while the compiler ran, which leaves open what the compiler read. */
static char *read_inputs(const char *rule_path, const struct timespec *started)
{
    g_autofree char *text = NULL;
    const char *rule = g_file_get_contents(rule_path, &text, NULL, NULL) ? strchr(text, ':') : NULL;
    if (!rule) {
        return NULL;
    }
    rule++;
    GString *inputs = g_string_new(NULL);
    bool steady = true;
    for (char *path; steady && (path = take_path(&rule)); g_free(path)) {
        char absolute[PATH_MAX];
        steady = realpath(path, absolute) && !changed_since(absolute, started);
        g_string_append_printf(inputs, "%s\n", steady ? absolute : "");
    }
    return g_string_free(inputs, !steady || inputs->len == 0);
}

smuck_status module_compile(const char *source, compiled_module *compiled,
                            const smuck_warnings *warnings, smuck_error *error)
{
    g_autofree char *folder = g_build_filename(g_get_tmp_dir(), "smuck-XXXXXX", NULL);
    if (!mkdtemp(folder)) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot make a folder in %s: %s", source,
                          g_get_tmp_dir(), strerror(errno));
    }
    char *paths[BUILD_PATHS];
    for (size_t i = 0; i < BUILD_PATHS; i++) {
        paths[i] = g_build_filename(folder, build_names[i], NULL);
    }
    struct timespec started;
    clock_gettime(CLOCK_REALTIME, &started);
    mkdir(paths[HEADER_FOLDER], 0700);
    smuck_status status =
        output_file_save(paths[HEADER], module_header, strlen(module_header), error);
    status = status ? status : run_compiler(source, paths, warnings, error);
    status =
        status ? status : input_file_read(paths[LIBRARY], MAX_MODULE_BYTES, &compiled->code, error);
    if (!status) {
        compiled->inputs = read_inputs(paths[RULE], &started);
    }
    for (size_t i = 0; i < BUILD_PATHS; i++) {
        remove(paths[i]);
        g_free(paths[i]);
    }
    return status;
}
