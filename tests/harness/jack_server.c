#include "jack_server.h"

#include "scratch.h"
#include "unpacked.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { MAX_SERVERS = 8 };

/**
 * JACK has room for eight names, and one whose server was killed stays taken until it is used
 * again. So names are reused, and a program holds its own by an abstract socket, which dies with
 * it.
 */
static const char *claim_name(void)
{
    static const char *claimed;
    for (int i = 0; !claimed && i < MAX_SERVERS; i++) {
        const char *name = scratch_format("smuck-test-%d", i);
        struct sockaddr_un address = {AF_UNIX};
        snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "%s", name);
        const int claim = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (bind(claim, (const struct sockaddr *)&address, sizeof address) == 0) {
            claimed = name;
        } else {
            close(claim);
        }
    }
    if (!claimed) {
        abort();
    }
    return claimed;
}

bool jack_server_await_port(const char *text, double patience)
{
    for (const double deadline = monotonic_seconds() + patience; monotonic_seconds() < deadline;) {
        if (strstr(process_run(WORDS("jack_lsp")).out, text)) {
            return true;
        }
        sleep_seconds(0.02);
    }
    return false;
}

process jack_server_start_with(int sample_rate, int channels)
{
    unpacked_use();
    const char *name = claim_name();
    setenv("JACK_DEFAULT_SERVER", name, 1);
    setenv("JACK_NO_START_SERVER", "1", 1);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
    /* Synchronous, so that on a busy machine it waits for a late client instead of skipping it. */
    const process server =
        process_start(WORDS("jackd", "-n", name, "-r", "-S", "-t", "2000", "-d", "dummy", "-r",
                            scratch_format("%d", sample_rate), "-P", scratch_format("%d", channels),
                            "-p", scratch_format("%d", JACK_PERIOD)));
    if (!jack_server_await_port("system:capture_1", 20)) {
        fprintf(stderr, "jackd did not start:\n%s", process_stop(server, SIGTERM).err);
        abort();
    }
    return server;
}

process jack_server_start(void)
{
    return jack_server_start_with(JACK_SAMPLE_RATE, 2);
}

void jack_server_stop(process server)
{
    process_stop(server, SIGTERM);
}

static process shared_server;

void jack_server_need(void)
{
    if (!shared_server.id) {
        shared_server = jack_server_start();
        atexit(jack_server_dismiss);
    }
}

void jack_server_dismiss(void)
{
    if (shared_server.id) {
        jack_server_stop(shared_server);
        shared_server.id = 0;
    }
}
