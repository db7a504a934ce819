#include "client.h"
#include "command.h"
#include "interrupt.h"
#include "live_session.h"

#include <daemon/server.h>
#include <session/option_table.h>

#include <signal.h>
#include <unistd.h>

/** Runs a daemon until it is told to quit or is interrupted. */
static smuck_status serve(daemon_state *daemon, int listener, const char *path, smuck_error *error)
{
    server *socket_server = server_new(daemon, listener);
    live_session_set_deadline(daemon->session);
    const smuck_status status = smuck_session_start(daemon->session, error);
    if (!status) {
        session_log(daemon->session, "listening on %s", path);
    }
    while (!status && !daemon->asked_to_quit && !interrupt_signal()) {
        server_poll(socket_server);
    }
    unlink(path);
    const smuck_status stopped = live_session_stop(daemon->session, status ? NULL : error);
    server_free(socket_server);
    daemon_free(daemon);
    return status ? status : stopped;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    struct sockaddr_un address;
    if (options_expect(args, 0, 0, "", error) ||
        address_find(option_text(args, "socket"), &address, error)) {
        return error->status;
    }
    interrupt_welcome();
    interrupt_set_deadline(INTERRUPT_SECONDS);
    signal(SIGPIPE, SIG_IGN);
    /* Listening comes first, so that a client started along with the daemon can already wait. */
    const int listener = address_listen(&address, error);
    if (listener < 0) {
        return error->status;
    }
    daemon_state *daemon = daemon_open(SMUCK_SESSION_SERVER, args, error);
    if (!daemon) {
        unlink(address.sun_path);
    }
    const smuck_status status =
        daemon ? serve(daemon, listener, address.sun_path, error) : error->status;
    close(listener);
    return status;
}

const command command_serve = {
    .name = "serve",
    .operands = "",
    .summary = "Run the daemon, which plays what other commands send it",
    .details = "It runs until 'smuck quit' or Ctrl-C. The sound options are each piece's defaults.",
    .examples = "smuck serve &\n"
                "smuck serve --socket set.sock --record set.wav --instrument sine &",
    .groups = {&socket_options, &osc_options, &engine_options, &device_options, &sound_options},
    .run = run,
};
