/** The side of the commands that talk to a daemon. */
#ifndef SMUCK_CLIENT_H
#define SMUCK_CLIENT_H

#include "address.h"
#include "wire.h"

/** --at, --offset and --with. */
extern const option_group timing_options;

/** With `patient`, it gives a daemon that is just starting a moment to appear. */
smuck_status client_open(wire *daemon, const arguments *args, bool patient, smuck_error *error);

/** A request with the timing and the name that `args` give. It takes `members`; null gives null. */
json_t *client_request(const char *command, const arguments *args, json_t *members);

/**
 * Takes `request`, and waits for its answer. Messages are reported, and output is printed. If
 * `answer` is not null, it gets the answer of a request that succeeded, to json_decref().
 */
smuck_status client_ask(wire *daemon, json_t *request, json_t **answer, smuck_error *error);

/** Opens, asks and closes. */
smuck_status client_ask_once(const arguments *args, bool patient, json_t *request, json_t **answer,
                             smuck_error *error);

/** Reports the messages that a subscription has brought so far. False if the daemon has gone. */
bool client_catch_up(wire *daemon);

/**
 * `value` as the daemon, which has another working folder, must be given it: if it names a file
 * here, alone or as in `PART=font.sf2:0:40`, with the file's whole path. Null if it is not UTF-8.
 */
json_t *client_locate(const char *value);

/** A request that runs Lua, whose relative paths start here. */
json_t *client_eval_request(const char *code, const arguments *args);

#endif
