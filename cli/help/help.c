#include "help.h"

static void print_indented(FILE *stream, const char *lines)
{
    while (*lines) {
        const size_t size = strcspn(lines, "\n");
        fprintf(stream, "  %.*s\n", (int)size, lines);
        lines += size + (lines[size] == '\n');
    }
}

void help_print_overview(FILE *stream, command_list commands)
{
    fputs("smuck reads, changes and plays musical scores.\n\n"
          "Usage: smuck COMMAND [OPTION]...\n\nCommands:\n",
          stream);
    for (size_t i = 0; commands[i]; i++) {
        fprintf(stream, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\nExamples:\n", stream);
    print_indented(stream, "smuck play score.musicxml --rate 0.8\n"
                           "smuck play -e 'k1# g4|q|mf a b c d|h'");
    fputs("\n'smuck COMMAND --help' lists a command's options; "
          "'smuck --version' prints the version.\n",
          stream);
}

static void print_option(const smuck_option *each)
{
    const char *value = each->value ? each->value : "";
    char usage[80];
    snprintf(usage, sizeof usage, "%c%c%c --%s%s%s", each->letter ? '-' : ' ',
             each->letter ? each->letter : ' ', each->letter ? ',' : ' ', each->name,
             option_needs_value(each) ? " " : "", value);
    printf("  %-28s %s\n", usage, each->help);
}

void help_print_command(const command *chosen)
{
    printf("%s.\n\nUsage: smuck %s%s%s%s\n", chosen->summary, chosen->name,
           chosen->groups[0] ? " [OPTION]..." : "", chosen->operands[0] ? " " : "",
           chosen->operands);
    if (chosen->details) {
        printf("\n%s\n", chosen->details);
    }
    for (size_t i = 0; i < MAX_OPTION_GROUPS && chosen->groups[i]; i++) {
        printf("\n%s:\n", chosen->groups[i]->title);
        for (const smuck_option *each = chosen->groups[i]->options; each->name; each++) {
            print_option(each);
        }
    }
    if (chosen->examples) {
        fputs("\nExamples:\n", stdout);
        print_indented(stdout, chosen->examples);
    }
}
