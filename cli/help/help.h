/** `--help`, the man page and shell completion, printed from the tables of commands and options. */
#ifndef SMUCK_HELP_H
#define SMUCK_HELP_H

#include "command.h"

#include <stdio.h>

/** It ends with null. */
typedef const command *const *command_list;

void help_print_overview(FILE *stream, command_list commands);
void help_print_command(const command *chosen);

void print_man_page(command_list commands);
void print_bash_completion(command_list commands);
void print_zsh_completion(command_list commands);
void print_fish_completion(command_list commands);

#endif
