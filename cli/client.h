/** The side of the commands that talk to a daemon. */
#ifndef SMUCK_CLIENT_H
#define SMUCK_CLIENT_H

#include <daemon/address.h>
#include <daemon/json_lines.h>
#include <session/options.h>

/** --socket; and --at, --offset and --with. */
extern const option_group socket_options, timing_options;

/** With `patient`, it gives a daemon that is just starting a moment to appear. */
smuck_status client_open(json_lines *daemon, const smuck_options *args, bool patient,
                         smuck_error *error);

/** A request with the timing that `args` give. It takes `members`; null gives null. */
json_t *client_request(const char *command, const smuck_options *args, json_t *members);

/**
 * Takes `request`, and waits for its answer. Messages are reported, and output is printed. If
 * `answer` is not null, it gets the answer of a request that succeeded, to json_decref().
 */
smuck_status client_ask(json_lines *daemon, json_t *request, json_t **answer, smuck_error *error);

/** Opens, asks and closes. */
smuck_status client_ask_once(const smuck_options *args, bool patient, json_t *request,
                             json_t **answer, smuck_error *error);

/** Reports the messages that a subscription has brought so far. False if the daemon has gone. */
bool client_catch_up(json_lines *daemon);

/** This program's working folder, where the daemon is to seek files. Null if it is not UTF-8. */
json_t *client_folder(void);

/** A request that runs Lua, whose relative paths start here. */
json_t *client_eval_request(const char *code, const smuck_options *args);

#endif
