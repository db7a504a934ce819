/* Each shell completes commands and their options, and file names for everything else. */
#include "help.h"

typedef void option_printer(const command *owner, const smuck_option *each);

static void print_each_option(const command *owner, option_printer *print)
{
    for (size_t g = 0; g < MAX_OPTION_GROUPS && owner->groups[g]; g++) {
        for (const smuck_option *each = owner->groups[g]->options; each->name; each++) {
            print(owner, each);
        }
    }
    print(owner, &(smuck_option){"help", NULL, "list the options", 'h'});
}

/** Prints `text` for between single quotes, with a backslash before each of `special`. */
static void print_quoted(const char *text, const char *special)
{
    for (; *text; text++) {
        if (*text == '\'') {
            fputs("'\\''", stdout);
        } else {
            printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
        }
    }
}

static void print_bash_option(const command *owner, const smuck_option *each)
{
    (void)owner;
    printf(" --%s", each->name);
}

void print_bash_completion(command_list commands)
{
    fputs("_smuck() {\n"
          "    local word=${COMP_WORDS[COMP_CWORD]} choices=\n"
          "    if ((COMP_CWORD == 1)); then\n"
          "        choices='--help --version",
          stdout);
    for (size_t i = 0; commands[i]; i++) {
        printf(" %s", commands[i]->name);
    }
    puts("'\n    elif [[ $word == -* ]]; then\n        case ${COMP_WORDS[1]} in");
    for (size_t i = 0; commands[i]; i++) {
        printf("        %s) choices='", commands[i]->name);
        print_each_option(commands[i], print_bash_option);
        puts("' ;;");
    }
    puts("        esac\n"
         "    fi\n"
         "    mapfile -t COMPREPLY < <(compgen -W \"$choices\" -- \"$word\")\n"
         "}\n"
         "complete -o default -F _smuck smuck");
}

static void print_zsh_option(const command *owner, const smuck_option *each)
{
    (void)owner;
    const bool has_value = option_needs_value(each);
    printf(" \\\n        '*--%s%s[", each->name, has_value ? "=" : "");
    print_quoted(each->help, "[]:\\");
    fputs(has_value ? "]:value:_files'" : "]'", stdout);
    if (each->letter) {
        printf(" '!-%c%s'", each->letter, has_value ? "+:value:_files" : "");
    }
}

void print_zsh_completion(command_list commands)
{
    puts("#compdef smuck\n"
         "if ((CURRENT == 2)); then\n"
         "    local -a choices=(");
    for (size_t i = 0; commands[i]; i++) {
        printf("        '%s:", commands[i]->name);
        print_quoted(commands[i]->summary, "\\");
        puts("'");
    }
    puts("    )\n"
         "    _describe command choices\n"
         "    return\n"
         "fi\n"
         "shift words\n"
         "((CURRENT--))\n"
         "case $words[1] in");
    for (size_t i = 0; commands[i]; i++) {
        printf("%s)\n    _arguments '*:file:_files'", commands[i]->name);
        print_each_option(commands[i], print_zsh_option);
        puts("\n    ;;");
    }
    puts("esac");
}

static void print_fish_description(const char *text)
{
    fputs(" -d '", stdout);
    print_quoted(text, "\\");
    puts("'");
}

static void print_fish_option(const command *owner, const smuck_option *each)
{
    printf("complete -c smuck -n '__fish_seen_subcommand_from %s' -l %s%s", owner->name, each->name,
           option_needs_value(each) ? " -r" : "");
    if (each->letter) {
        printf(" -s %c", each->letter);
    }
    print_fish_description(each->help);
}

void print_fish_completion(command_list commands)
{
    for (size_t i = 0; commands[i]; i++) {
        printf("complete -c smuck -n __fish_use_subcommand -f -a %s", commands[i]->name);
        print_fish_description(commands[i]->summary);
        print_each_option(commands[i], print_fish_option);
    }
}
