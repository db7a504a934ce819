/** The commands of session.h, as bindings and the daemon need them beyond that. */
#ifndef SMUCK_SESSION_COMMANDS_H
#define SMUCK_SESSION_COMMANDS_H

#include <session/piece_list.h>

/**
 * Takes a piece that is loaded, and adds it, or puts it in the place of `target` unless that is
 * null. Returns its id, or 0 on failure. Any thread.
 */
uint64_t session_add_loaded(smuck_session *session, piece *loaded, const piece_label *label,
                            const char *target, const smuck_when *when, smuck_error *error);

/** A command that needs nothing loaded. */
typedef struct {
    const char *name;
    entry_action *action;
    const char *const *targets; /**< Ends with null. Null for the pieces there are at its time. */
    void (*then)(void *context, bool due); /**< Null, or called after it or when it is dropped. */
    void *context;
} transport_command;

/** Any thread. */
smuck_status session_transport(smuck_session *session, const transport_command *asked,
                               const smuck_when *when, smuck_error *error);

#endif
