/** The man page and shell completion, printed from the tables of commands and options. */
#ifndef SMUCK_GENERATE_H
#define SMUCK_GENERATE_H

#include "command.h"

typedef struct {
    const command *const *items;
    size_t count;
} command_list;

/** Prints what `kind` names: "man", "bash", "zsh" or "fish". False for anything else. */
bool generate(const char *kind, command_list commands);

#endif
