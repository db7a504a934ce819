#include "help.h"

#include <glib.h>

/** Prints text so that roff neither obeys nor prettifies it: examples must survive copying. */
static void print_literal(const char *text)
{
    static const char *const escapes[128] = {
        ['\\'] = "\\e",  ['-'] = "\\-",   ['\''] = "\\(aq", ['`'] = "\\(ga",
        ['"'] = "\\(dq", ['^'] = "\\(ha", ['~'] = "\\(ti",
    };
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (letter == '.' && (at == text || at[-1] == '\n')) {
            fputs("\\&", stdout);
        }
        if (letter >= COUNT_OF(escapes)) {
            printf("\\[u%04X]", letter);
        } else if (escapes[letter]) {
            fputs(escapes[letter], stdout);
        } else {
            putchar(*at);
        }
    }
}

static void print_between(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    print_literal(text);
    fputs(after, stdout);
}

static void print_options(const option_group *group)
{
    for (const smuck_option *each = group->options; each->name; each++) {
        puts(".TP");
        if (each->letter) {
            printf("\\fB\\-%c\\fR, ", each->letter);
        }
        print_between("\\fB\\-\\-", each->name, "\\fR");
        if (each->value) {
            print_between(option_needs_value(each) ? " \\fI" : "\\fI", each->value, "\\fR");
        }
        print_between("\n", each->help, "\n");
    }
}

/** The first command that has `group`, under which its options are described. */
static const command *first_user(command_list commands, const option_group *group)
{
    for (size_t i = 0; commands[i]; i++) {
        for (size_t g = 0; g < MAX_OPTION_GROUPS; g++) {
            if (commands[i]->groups[g] == group) {
                return commands[i];
            }
        }
    }
    return NULL;
}

static void print_command(command_list commands, const command *each)
{
    print_between(".SS smuck ", each->name, each->groups[0] ? " [OPTION]... " : " ");
    print_between("", each->operands, "\n");
    print_between("", each->summary, ".\n");
    if (each->details) {
        print_between(".PP\n.nf\n", each->details, "\n.fi\n");
    }
    for (size_t g = 0; g < MAX_OPTION_GROUPS && each->groups[g]; g++) {
        const command *first = first_user(commands, each->groups[g]);
        print_between(".PP\n", each->groups[g]->title, ":\n");
        if (first && first != each) {
            print_between("as for \\fB", first->name, "\\fR.\n");
        } else {
            print_options(each->groups[g]);
        }
    }
    if (each->examples) {
        print_between(".PP\nExamples:\n.IP\n.EX\n", each->examples, "\n.EE\n");
    }
}

void print_man_page(command_list commands)
{
    puts(".TH SMUCK 1 \"\" \"smuck " SMUCK_VERSION "\" \"User Commands\"\n"
         ".nh\n"
         ".ad l\n"
         ".SH NAME\n"
         "smuck \\- read, change and play musical scores\n"
         ".SH SYNOPSIS\n"
         "\\fBsmuck\\fR \\fICOMMAND\\fR [\\fIOPTION\\fR]... [\\fIINPUT\\fR]\n"
         ".br\n"
         "\\fBsmuck\\fR [\\fICOMMAND\\fR] \\fB\\-\\-help\\fR\n"
         ".br\n"
         "\\fBsmuck \\-\\-version\\fR\n"
         ".br\n"
         "\\fBsmuck \\-\\-generate\\fR man|bash|zsh|fish\n"
         ".SH DESCRIPTION\n"
         "An \\fIINPUT\\fR is a score in MusicXML, MIDI, SMucKish or JSON, or \\- for standard\n"
         "input; its content tells the format.\n"
         "Results go to standard output and messages to standard error.\n"
         "\\fB\\-\\-generate\\fR prints this page, or a shell's completion script.\n"
         ".SH COMMANDS");
    for (size_t i = 0; commands[i]; i++) {
        print_command(commands, commands[i]);
    }
    puts(".SH EXIT STATUS\n"
         "0 on success, with or without warnings; 1 for bad input or a failure; 2 for bad usage.\n"
         ".SH FILES\n"
         ".TP\n"
         "\\fIPREFIX\\fR/share/smuck/corpus\n"
         "Scores, scripts and instruments to try. The examples above call it corpus.\n"
         ".TP\n"
         "\\fIPREFIX\\fR/share/doc/smuck\n"
         "The full manual.");
}
