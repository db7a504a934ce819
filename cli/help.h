/** `--help`, made from the tables of commands and options. */
#ifndef SMUCK_HELP_H
#define SMUCK_HELP_H

#include "command.h"

#include <stdio.h>

void help_print_overview(FILE *stream, const command *const *commands, size_t count);
void help_print_command(const command *chosen);

#endif
