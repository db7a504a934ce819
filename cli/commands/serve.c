#include "command.h"
#include "daemon/address.h"
#include "daemon/server.h"
#include "playing/osc_input.h"

static smuck_status run(const arguments *args, smuck_error *error)
{
    const smuck_status status = arguments_expect(args, 0, 0, "", error);
    return status ? status : server_run(args, error);
}

const command command_serve = {
    .name = "serve",
    .operands = "",
    .summary = "Run the daemon, which plays what other commands send it",
    .details = "It runs until 'smuck quit' or Ctrl-C. The sound options are each piece's defaults.",
    .examples = "smuck serve &\n"
                "smuck serve --socket set.sock --record set.wav --instrument sine &",
    .groups = {&socket_options, &osc_options, &stage_options, &device_options, &casting_options},
    .run = run,
};
