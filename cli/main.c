#include "command.h"
#include "help/help.h"
#include "interrupt.h"
#include "report.h"

#include <support/input_file.h>
#include <support/names.h>

#include <errno.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { EXIT_USAGE = 2 };

static const command *const commands[] = {
    &command_play,  &command_render,  &command_events, &command_devices, &command_panic,
    &command_new,   &command_notes,   &command_info,   &command_convert, &command_transform,
    &command_run,   &command_chord,   &command_scale,  &command_arctic,  &command_ugens,
    &command_graph, &command_serve,   &command_add,    &command_replace, &command_set,
    &command_get,   &command_suspend, &command_resume, &command_eval,    &command_status,
    &command_repl,  &command_remove,  &command_cancel, &command_quit,    NULL,
};

static const option_group help_options = {"Help",
                                          (const smuck_option[]){{"help", NULL, "", 'h'}, {0}}};

static const command *find_command(const char *name)
{
    name_search search = {.typed = name};
    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(name, commands[i]->name) == 0) {
            return commands[i];
        }
        name_search_offer(&search, commands[i]->name);
    }
    if (search.best) {
        report("unknown command '%s'; did you mean '%s'?", name, search.best);
    } else {
        report("unknown command '%s'; 'smuck --help' lists them", name);
    }
    return NULL;
}

static int run_command(const command *chosen, const char *const *words, size_t count)
{
    const option_group *groups[MAX_OPTION_GROUPS + 2] = {&help_options};
    memcpy(groups + 1, chosen->groups, sizeof chosen->groups);
    g_autoptr(smuck_options) args = smuck_options_new(NULL);
    smuck_error error = {0};
    smuck_status status =
        options_add_words(args, words, count, groups, chosen->options_first, &error);
    if (!status && option_text(args, "help")) {
        help_print_command(chosen);
    } else if (!status) {
        status = chosen->run(args, &error);
    }
    if (status == SMUCK_ERROR_ARGUMENT) {
        report("%s\nSee 'smuck %s --help'.", error.message, chosen->name);
        return EXIT_USAGE;
    }
    if (status) {
        report("%s", error.message[0] ? error.message : smuck_status_text(status));
    }
    return status ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int generate(const char *kind)
{
    static const struct {
        const char *kind;
        void (*print)(command_list commands);
    } printers[] = {
        {"man", print_man_page},
        {"bash", print_bash_completion},
        {"zsh", print_zsh_completion},
        {"fish", print_fish_completion},
    };
    for (size_t i = 0; i < COUNT_OF(printers); i++) {
        if (strcmp(kind, printers[i].kind) == 0) {
            printers[i].print(commands);
            return EXIT_SUCCESS;
        }
    }
    report("--generate takes man, bash, zsh or fish");
    return EXIT_USAGE;
}

static int run_program(const char *const *words, size_t count)
{
    if (count == 0) {
        help_print_overview(stderr, commands);
        return EXIT_USAGE;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("smuck %s\n", smuck_version());
        return EXIT_SUCCESS;
    }
    if (strcmp(words[0], "--generate") == 0) {
        return generate(count == 2 ? words[1] : "");
    }
    const bool wants_help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                            strcmp(words[0], "help") == 0;
    if (wants_help && count == 1) {
        help_print_overview(stdout, commands);
        return EXIT_SUCCESS;
    }
    const command *chosen = find_command(words[wants_help]);
    if (chosen && wants_help) {
        help_print_command(chosen);
        return EXIT_SUCCESS;
    }
    return chosen ? run_command(chosen, words + 1, count - 1) : EXIT_USAGE;
}

/** Faulting in small pages is a tenth of the time that a large score takes to read and perform. */
static void prepare_heap(void)
{
#ifdef __GLIBC__
    /* The highest values that glibc's own thresholds grow to. Below them, freed memory stays in
     * the heap, and so this buffer leaves it a stretch of huge pages that costs nothing until used.
     */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    free(byte_buffer_allocate(16 << 20));
#endif
}

int main(int argc, const char *argv[])
{
    prepare_heap();
    const int status = run_program(argv + 1, argc > 0 ? (size_t)argc - 1 : 0);
    interrupt_pass_on();
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report("<stdout>: cannot write: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    return status;
}
