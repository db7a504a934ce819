#include "port.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>

/** RtMidi drops longer messages over JACK without a word. */
enum { LONGEST_JACK_MESSAGE = 16000 };

static const double seconds_between_checks = 0.2;

struct midi_port {
    midi_address address;
    const smuck_warnings *warnings;

    pthread_mutex_t checking; /**< Taken first, and held for as long as closing a client takes. */
    pthread_mutex_t sending;
    RtMidiPtr client; /**< Null once the port has vanished. Changed under both locks. */
    atomic_bool stalled;

    pthread_t watcher;
    bool watched;
    sem_t closing;
};

/**
 * libjack frees the clients of a dead server by itself when the next client opens, so ours are
 * closed as soon as they are of no use.
 */
static void disconnect(midi_port *port)
{
    pthread_mutex_lock(&port->sending);
    RtMidiPtr client = port->client;
    port->client = NULL;
    pthread_mutex_unlock(&port->sending);

    midi_backend *backend = &port->address.backend;
    if (client) {
        backend->rtmidi.rtmidi_close_port(client);
    }
    // RtMidi frees its queue before it leaves JACK, so a cycle that has begun must end first.
    if (client && backend->witness) {
        jack_witness_await_cycle(backend->witness);
    }
    midi_backend_free_client(backend, client);
    midi_backend_close(backend);
}

bool midi_port_check(midi_port *port)
{
    pthread_mutex_lock(&port->checking);
    if (port->client && (port->stalled || !midi_address_exists(&port->address))) {
        smuck_warn(port->warnings, "the MIDI %s '%s' has gone; playing on without it",
                   midi_direction_name(port->address.backend.direction), port->address.name);
        disconnect(port);
    }
    const bool present = port->client != NULL;
    pthread_mutex_unlock(&port->checking);
    return present;
}

static void *watch(void *context)
{
    midi_port *port = context;
    struct timespec next;
    do {
        next = monotonic_timespec(monotonic_time() + seconds_between_checks);
    } while (sem_clockwait(&port->closing, CLOCK_MONOTONIC, &next) != 0 && midi_port_check(port));
    return NULL;
}

static bool connect_client(midi_port *port, const midi_receiver *receiver)
{
    const midi_address *address = &port->address;
    const midi_backend *backend = &address->backend;
    port->client = midi_backend_new_client(backend);
    if (!port->client) {
        return false;
    }
    if (receiver) {
        backend->rtmidi.rtmidi_in_set_callback(port->client, receiver->receive, receiver->context);
    }
    if (address->is_virtual) {
        backend->rtmidi.rtmidi_open_virtual_port(port->client, address->name);
    } else {
        backend->rtmidi.rtmidi_open_port(port->client, address->number, receiver ? "in" : "out");
    }
    // JACK makes a connection between two cycles, and what is sent before then is lost.
    return port->client->ok && (!backend->witness || jack_witness_await_cycle(backend->witness));
}

midi_port *midi_port_open(midi_address *address, const midi_receiver *receiver,
                          const smuck_warnings *warnings, smuck_error *error)
{
    midi_port *port = calloc(1, sizeof *port);
    if (!port) {
        midi_backend_close(&address->backend);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    port->address = *address;
    port->warnings = warnings;
    pthread_mutex_init(&port->checking, NULL);
    pthread_mutex_init(&port->sending, NULL);
    sem_init(&port->closing, 0, 0);
    port->watched =
        connect_client(port, receiver) && thread_start(&port->watcher, "MIDI watcher", watch, port);
    if (!port->watched) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "cannot open the MIDI %s '%s'",
                   midi_direction_name(address->backend.direction), address->name);
        midi_port_close(port);
        return NULL;
    }
    return port;
}

void midi_port_close(midi_port *port)
{
    if (!port) {
        return;
    }
    if (port->watched) {
        sem_post(&port->closing);
        pthread_join(port->watcher, NULL);
    }
    // RtMidi waits for its own turn in the cycle, but not for that of the client that reads us.
    if (port->address.backend.witness) {
        jack_witness_await_cycle(port->address.backend.witness);
    }
    disconnect(port);
    sem_destroy(&port->closing);
    pthread_mutex_destroy(&port->sending);
    pthread_mutex_destroy(&port->checking);
    free(port);
}

const char *midi_port_name(const midi_port *port)
{
    return port->address.name;
}

void midi_port_send_bytes(midi_port *port, const uint8_t *bytes, size_t size)
{
    const midi_backend *backend = &port->address.backend;
    if (backend->api == SMUCK_MIDI_JACK && size > LONGEST_JACK_MESSAGE) {
        smuck_warn(port->warnings, "a SysEx message of %zu bytes is too long for JACK; left out",
                   size);
        return;
    }
    pthread_mutex_lock(&port->sending);
    if (port->client && !port->stalled) {
        if (backend->witness && !jack_witness_await_room(backend->witness, size)) {
            port->stalled = true;
        } else {
            backend->rtmidi.rtmidi_out_send_message(port->client, bytes, (int)size);
        }
    }
    pthread_mutex_unlock(&port->sending);
}

void midi_port_send(midi_port *port, int status, int first, int second)
{
    const uint8_t bytes[] = {(uint8_t)status, (uint8_t)(first & MIDI_MOST),
                             (uint8_t)(second & MIDI_MOST)};
    midi_port_send_bytes(port, bytes, midi_message_size(status));
}
