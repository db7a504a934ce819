#include "jack_witness.h"

#include <support/lazy_library.h>
#include <support/monotonic.h>

#include <glib.h>
#include <jack/jack.h>

#include <stdatomic.h>
#include <stdlib.h>

#define JACK_FUNCTIONS(X)                                                                          \
    X(jack_set_error_function)                                                                     \
    X(jack_set_info_function)                                                                      \
    X(jack_client_open)                                                                            \
    X(jack_client_close)                                                                           \
    X(jack_set_process_callback)                                                                   \
    X(jack_on_shutdown)                                                                            \
    X(jack_set_port_registration_callback)                                                         \
    X(jack_port_by_id)                                                                             \
    X(jack_port_by_name)                                                                           \
    X(jack_port_get_all_connections)                                                               \
    X(jack_port_name)                                                                              \
    X(jack_activate)                                                                               \
    X(jack_get_ports)                                                                              \
    X(jack_free)

/** RtMidi's queue has 16 KB, and keeps an int before each message. */
enum { QUEUE_ROOM = 12 * 1024, QUEUE_OVERHEAD = sizeof(int) };

static const double patience_seconds = 2;

struct jack_witness {
    struct {
        JACK_FUNCTIONS(LAZY_POINTER)
    } jack;
    jack_client_t *client;
    atomic_uint cycles;
    atomic_bool server_gone;
    atomic_uint watched; /**< The hash of a port's name. */
    atomic_bool watched_gone;

    /* RtMidi's client may run before or after this one, so two cycles' bytes can be waiting. */
    unsigned counted_cycle;
    size_t queued_now, queued_before;
};

static void keep_quiet(const char *message)
{
    (void)message;
}

static int count_cycle(jack_nframes_t frames, void *context)
{
    (void)frames;
    jack_witness *witness = context;
    witness->cycles++;
    return 0;
}

static void note_shutdown(void *context)
{
    jack_witness *witness = context;
    witness->server_gone = true;
}

static void note_port(jack_port_id_t id, int registered, void *context)
{
    jack_witness *witness = context;
    const jack_port_t *port =
        registered ? NULL : witness->jack.jack_port_by_id(witness->client, id);
    const char *name = port ? witness->jack.jack_port_name(port) : NULL;
    if (name && *name && g_str_hash(name) == witness->watched) {
        witness->watched_gone = true;
    }
}

static smuck_status join_server(jack_witness *witness, smuck_error *error)
{
    witness->jack.jack_set_error_function(keep_quiet);
    witness->jack.jack_set_info_function(keep_quiet);
    witness->client = witness->jack.jack_client_open("smuck-witness", JackNoStartServer, NULL);
    if (!witness->client) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "no JACK server is running");
    }
    witness->jack.jack_on_shutdown(witness->client, note_shutdown, witness);
    if (witness->jack.jack_set_process_callback(witness->client, count_cycle, witness) != 0 ||
        witness->jack.jack_set_port_registration_callback(witness->client, note_port, witness) !=
            0 ||
        witness->jack.jack_activate(witness->client) != 0) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the JACK server refused a client");
    }
    return SMUCK_OK;
}

jack_witness *jack_witness_new(smuck_error *error)
{
    jack_witness *witness = calloc(1, sizeof *witness);
    if (!witness) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    if (LAZY_LOAD(&witness->jack, JACK_FUNCTIONS, SMUCK_JACK_SONAME, error) ||
        join_server(witness, error)) {
        jack_witness_free(witness);
        return NULL;
    }
    return witness;
}

void jack_witness_free(jack_witness *witness)
{
    if (witness && witness->client) {
        witness->jack.jack_client_close(witness->client);
    }
    free(witness);
}

void jack_witness_list(jack_witness *witness, smuck_midi_direction direction,
                       smuck_midi_visitor *visit, void *context)
{
    if (witness->server_gone) {
        return;
    }
    const char **names = witness->jack.jack_get_ports(
        witness->client, NULL, JACK_DEFAULT_MIDI_TYPE,
        direction == SMUCK_MIDI_OUTPUT ? JackPortIsInput : JackPortIsOutput);
    if (names) {
        for (const char **name = names; *name; name++) {
            visit(context, *name);
        }
        witness->jack.jack_free(names);
    }
}

bool jack_witness_sees_server(const jack_witness *witness)
{
    return !witness->server_gone;
}

void jack_witness_watch(jack_witness *witness, const char *port)
{
    witness->watched = g_str_hash(port);
    witness->watched_gone = false;
}

bool jack_witness_saw_port_go(const jack_witness *witness)
{
    return witness->watched_gone;
}

bool jack_witness_sees_connection(const jack_witness *witness, const char *port)
{
    const jack_port_t *found = witness->jack.jack_port_by_name(witness->client, port);
    const char **others =
        found ? witness->jack.jack_port_get_all_connections(witness->client, found) : NULL;
    const bool connected = others && *others;
    if (others) {
        witness->jack.jack_free(others);
    }
    return connected;
}

bool jack_witness_await_cycle(const jack_witness *witness)
{
    const unsigned first = witness->cycles;
    const double limit = monotonic_time() + patience_seconds;
    while (witness->cycles - first < 2) {
        if (witness->server_gone || monotonic_time() > limit) {
            return false;
        }
        monotonic_sleep_until(monotonic_time() + 0.0005);
    }
    return true;
}

bool jack_witness_take_room(jack_witness *witness, size_t size)
{
    const unsigned cycle = witness->cycles;
    if (cycle != witness->counted_cycle) {
        witness->queued_before = cycle - witness->counted_cycle == 1 ? witness->queued_now : 0;
        witness->queued_now = 0;
        witness->counted_cycle = cycle;
    }
    const size_t waiting = witness->queued_before + witness->queued_now;
    if (witness->server_gone || (waiting > 0 && waiting + size + QUEUE_OVERHEAD > QUEUE_ROOM)) {
        return false;
    }
    witness->queued_now += size + QUEUE_OVERHEAD;
    return true;
}
