/*
 * Runs the examples in the README, the docs and --help, each page in a folder of its own that has
 * the corpus. In a page:
 *
 * - a block fenced as `LANG file=NAME` is written to NAME;
 * - in a block fenced as `console`, each line that starts with `$ ` must succeed and print the
 *   lines after it, if there are any. Runs of white space are equal, and `...` matches anything.
 *
 * A daemon that an example starts serves the examples after it.
 */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <support/array.h>

#include <ctype.h>
#include <glob.h>
#include <stdio.h>
#include <unistd.h>

static const char *folder;

/** Runs a line where it can reach no sound device, port, daemon or cache of the user's. */
static outcome run_apart(const char *line)
{
    return process_shell(scratch_format(
        "cd %s && export HOME=$PWD TMPDIR=$PWD XDG_RUNTIME_DIR=$PWD XDG_CACHE_HOME=%s "
        "SMUCK_SOCKET= JACK_DEFAULT_SERVER=smuck-test-none PULSE_SERVER=unix:$PWD/none "
        "ALSA_CONFIG_PATH=/dev/null && exec 2>&1\n%s",
        scratch_path(folder), scratch_path("cache"), line));
}

static void leave_folder(void)
{
    if (folder) {
        run_apart("for socket in *.sock; do smuck quit --socket \"$socket\"; done");
    }
}

static void enter_new_folder(void)
{
    static int count;
    leave_folder();
    folder = scratch_format("page%d", count++);
    assert_int_equal(process_shell(scratch_format("mkdir -m 700 %s && cp -r corpus %s",
                                                  scratch_path(folder), scratch_path(folder)))
                         .status,
                     0);
}

static const char *skip_space(const char *text)
{
    while (isspace((unsigned char)*text)) {
        text++;
    }
    return text;
}

static bool matches(const char *pattern, const char *text)
{
    while (*pattern && strncmp(skip_space(pattern), "...", 3) != 0) {
        if (isspace((unsigned char)*pattern) &&
            (isspace((unsigned char)*text) || !*text || !*skip_space(pattern))) {
            pattern = skip_space(pattern);
            text = skip_space(text);
        } else if (*pattern++ != *text++) {
            return false;
        }
    }
    if (!*pattern) {
        return !*skip_space(text);
    }
    pattern = skip_space(skip_space(pattern) + 3);
    do {
        if (matches(pattern, text)) {
            return true;
        }
    } while (*text++);
    return false;
}

TEST(expected_output_is_matched_loosely_but_not_carelessly)
{
    assert_true(matches("a  b\n...\nz\n", "a\tb\nc\nd\nz\n"));
    assert_true(matches("took ... s\n", "took 0.25 s\n"));
    assert_false(matches("a b\n", "ab\n"));
    assert_false(matches("a\n...\nz\n", "a\nb\n"));
    assert_false(matches("a\n", "a\nb\n"));
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

static const char *between(const char *from, const char *to)
{
    return scratch_format("%.*s", (int)(to - from), from);
}

static int run_console(const char *page, const char *block)
{
    int failures = 0;
    while (*block) {
        require(strncmp(block, "$ ", 2) == 0, "%s: a console block starts with '$ ':\n%s", page,
                block);
        const char *output = next_line(block);
        while (*output && output[-2] == '\\') {
            output = next_line(output);
        }
        const char *end = output;
        while (*end && strncmp(end, "$ ", 2) != 0) {
            end = next_line(end);
        }
        const char *expected = skip_space(between(output, end));
        const outcome ran = run_apart(between(block + 2, output));
        if (ran.status != 0 || (*expected && !matches(expected, skip_space(ran.out)))) {
            print_error("%s:\n%sbut it exits with %d and prints:\n%.2000s\n", page,
                        between(block, end), ran.status, ran.out);
            failures++;
        }
        block = end;
    }
    return failures;
}

static int run_page(const char *page, int *blocks_run)
{
    int failures = 0;
    enter_new_folder();
    for (const char *fence = strstr(scratch_read(page), "\n```"); fence;) {
        const char *body = next_line(fence + 1);
        const char *close = strstr(body - 1, "\n```");
        require(close, "%s: a block is not closed", page);
        const char *label = between(fence + 4, body - 1);
        const char *file = strstr(label, " file=");
        if (file) {
            scratch_write_text(scratch_format("%s/%s", folder, file + strlen(" file=")),
                               between(body, close + 1));
        } else if (strcmp(label, "console") == 0) {
            failures += run_console(page, between(body, close + 1));
            ++*blocks_run;
        }
        fence = strstr(close + 1, "\n```");
    }
    return failures;
}

static void check_links(const char *page)
{
    const char *base = strchr(page, '/') ? "docs/" : "";
    for (const char *link = strstr(scratch_read(page), "]("); link; link = strstr(link + 1, "](")) {
        const char *target = between(link + 2, link + 2 + strcspn(link + 2, "#) \n"));
        const bool is_file =
            strstr(target, ".md") || strstr(target, ".png") || strncmp(target, "../", 3) == 0;
        require(!is_file || strstr(target, "://") ||
                    access(scratch_format("%s%s", base, target), F_OK) == 0,
                "%s links to %s, which is not there", page, target);
    }
    require(!*base || strstr(scratch_read("README.md"), page), "the README does not list %s", page);
}

TEST(the_manuals_examples_do_what_it_says)
{
    glob_t pages;
    assert_int_equal(glob("{README.md,docs/*.md}", GLOB_BRACE, NULL, &pages), 0);
    int failures = 0;
    int blocks_run = 0;
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        failures += run_page(pages.gl_pathv[i], &blocks_run);
    }
    assert_int_equal(failures, 0);
    assert_true(blocks_run > 10);
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        check_links(pages.gl_pathv[i]);
    }
    globfree(&pages);
}

static int run_help_examples(const char *command)
{
    const outcome help = SMUCK(command, "--help");
    const char *examples = strstr(help.out, "\nExamples:\n");
    require(help.status == 0 && examples, "'smuck %s --help' has no examples", command);
    int failures = 0;
    for (const char *line = next_line(examples + 1); *line; line = next_line(line)) {
        const char *example = between(skip_space(line), next_line(line));
        const outcome ran = run_apart(example);
        /* One that needs a port may only be shown to be good usage. */
        const bool needs_port = strstr(ran.out, "MIDI") && ran.status == 1;
        if (ran.status != 0 && !needs_port) {
            print_error("%sexits with %d:\n%.2000s\n", example, ran.status, ran.out);
            failures++;
        }
    }
    return failures;
}

TEST(every_command_has_examples_that_work)
{
    const char *list = strstr(SMUCK("--help").out, "Commands:\n");
    require(list, "--help lists no commands");
    int failures = 0;
    int commands = 0;
    enter_new_folder();
    for (const char *line = next_line(list); *line == ' '; line = next_line(line), commands++) {
        const char *name = skip_space(line);
        failures += run_help_examples(between(name, name + strcspn(name, " ")));
    }
    leave_folder();
    assert_int_equal(failures, 0);
    assert_true(commands >= 8);
}
