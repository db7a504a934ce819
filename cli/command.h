/** A command of the program. Each has a file in commands/ and a row in main.c. */
#ifndef SMUCK_COMMAND_H
#define SMUCK_COMMAND_H

#include <session/options.h>

enum { MAX_OPTION_GROUPS = 20 };

typedef struct {
    const char *name;
    const char *operands; /**< As the usage line shows them. */
    const char *summary;
    const char *details;  /**< Lines for its help; may be null. */
    const char *examples; /**< Command lines, one to a line, or null. Tests run them. */
    const option_group *groups[MAX_OPTION_GROUPS];
    bool options_first; /**< See options_add_words(). */

    /** SMUCK_ERROR_ARGUMENT exits with 2 and other failures with 1, after the error's message. */
    smuck_status (*run)(const smuck_options *args, smuck_error *error);
} command;

extern const command command_play, command_render, command_events, command_devices, command_panic,
    command_new, command_notes, command_info, command_convert, command_transform, command_run,
    command_chord, command_scale, command_arctic, command_ugens, command_graph;

/** The daemon and its clients. */
extern const command command_serve, command_add, command_replace, command_remove, command_suspend,
    command_resume, command_set, command_get, command_eval, command_status, command_repl,
    command_cancel, command_quit;

#endif
