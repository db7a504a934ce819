/** What generate() chooses from. Each prints to standard output. */
#ifndef SMUCK_PRINTERS_H
#define SMUCK_PRINTERS_H

#include "generate.h"

void print_man_page(command_list commands);
void print_bash_completion(command_list commands);
void print_zsh_completion(command_list commands);
void print_fish_completion(command_list commands);

#endif
