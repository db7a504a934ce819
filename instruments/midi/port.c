#include "port.h"

#include "send_queue.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <glib.h>

#include <math.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>

/**
 * RtMidi passes on part of a SysEx message only if it fills ALSA's encoder, which grows to the
 * longest message that it has had. So every piece but the last has this size, and nothing is
 * longer.
 */
enum { ALSA_PIECE = 1024 };

static const double seconds_between_checks = 0.2;
static const double seconds_between_tries = 0.001; /* While the back end has no room. */
static const double stall_seconds = 2;
static const double closing_seconds = 0.7;

/** Long enough for every client of a dead JACK server in this process to be closed. */
static const double seconds_between_servers = 1;

struct midi_port {
    char name[MIDI_NAME_SIZE]; /**< As it was at first. */
    smuck_midi_api api;
    smuck_midi_direction direction;
    const smuck_warnings *warnings;

    pthread_mutex_t checking;   /**< Taken first, and held for as long as closing a client takes. */
    midi_connection connection; /**< Changed under `checking`, and only while it is not `joined`. */
    double next_search;

    pthread_mutex_t sending;
    bool joined; /**< Changed under both locks. */
    send_queue queue;
    double last_moved; /**< When the queue was last seen not to be stuck. */
    double close_by;   /**< 0 until closing is prepared. */

    atomic_uint returns;
    atomic_bool closing;
    pthread_t thread;
    sem_t wake;
};

static void set_joined(midi_port *port, bool joined)
{
    pthread_mutex_lock(&port->sending);
    port->joined = joined;
    port->last_moved = monotonic_time();
    send_queue_clear(&port->queue);
    pthread_mutex_unlock(&port->sending);
}

static bool is_stalled(midi_port *port)
{
    pthread_mutex_lock(&port->sending);
    const bool stalled = port->queue.first && monotonic_time() - port->last_moved > stall_seconds;
    pthread_mutex_unlock(&port->sending);
    return stalled;
}

bool midi_port_check(midi_port *port)
{
    pthread_mutex_lock(&port->checking);
    if (port->joined && (is_stalled(port) || !midi_connection_holds(&port->connection))) {
        set_joined(port, false);
        smuck_warn(port->warnings, "the MIDI %s '%s' has gone; playing on without it",
                   midi_direction_name(port->direction), port->name);
    }
    const bool joined = port->joined;
    const midi_backend *backend = &port->connection.backend;
    const bool had_server = backend->jack;
    if (!joined) {
        midi_connection_drop(&port->connection);
    }
    if (had_server && !backend->jack) {
        port->next_search = monotonic_time() + seconds_between_servers;
    }
    pthread_mutex_unlock(&port->checking);
    return joined;
}

bool midi_port_rejoin(midi_port *port, bool at_once)
{
    pthread_mutex_lock(&port->checking);
    const double now = monotonic_time();
    if (!port->joined && (at_once || now >= port->next_search)) {
        if (midi_connection_rejoin(&port->connection)) {
            set_joined(port, true);
            port->returns++;
            smuck_warn(port->warnings, "the MIDI %s '%s' is back",
                       midi_direction_name(port->direction), port->name);
        } else if (port->api == SMUCK_MIDI_JACK && !port->connection.backend.jack) {
            port->next_search = now + seconds_between_servers;
        }
    }
    const bool joined = port->joined;
    pthread_mutex_unlock(&port->checking);
    return joined;
}

/** Returns when it should be run again; infinite if it is empty. */
static double run_queue(midi_port *port)
{
    pthread_mutex_lock(&port->sending);
    const double now = monotonic_time();
    if (send_queue_run(&port->queue, now)) {
        port->last_moved = now;
    }
    const double next =
        port->queue.first ? fmax(port->queue.next_time, now + seconds_between_tries) : INFINITY;
    pthread_mutex_unlock(&port->sending);
    return next;
}

static void *run_thread(void *context)
{
    midi_port *port = context;
    const midi_callbacks *callbacks = &port->connection.callbacks;
    for (double next_check = monotonic_time() + seconds_between_checks; !port->closing;) {
        const double next_send = run_queue(port);
        if (monotonic_time() >= next_check) {
            if (!midi_port_check(port)) {
                midi_port_rejoin(port, false);
            }
            if (callbacks->check) {
                callbacks->check(callbacks->context);
            }
            next_check = monotonic_time() + seconds_between_checks;
        }
        const struct timespec until = monotonic_timespec(fmin(next_send, next_check));
        sem_clockwait(&port->wake, CLOCK_MONOTONIC, &until);
    }
    return NULL;
}

static void free_port(midi_port *port)
{
    midi_connection_close(&port->connection);
    sem_destroy(&port->wake);
    pthread_mutex_destroy(&port->sending);
    pthread_mutex_destroy(&port->checking);
    g_free(port);
}

midi_port *midi_port_open(const midi_connection *found, midi_callbacks callbacks,
                          const smuck_warnings *warnings, smuck_error *error)
{
    midi_port *port = g_new0(midi_port, 1);
    memcpy(port->name, found->name, sizeof port->name);
    port->api = found->backend.api;
    port->direction = found->backend.direction;
    port->warnings = warnings;
    port->connection = *found;
    port->connection.callbacks = callbacks;
    port->queue = (send_queue){midi_connection_write, &port->connection,
                               port->api == SMUCK_MIDI_JACK ? MAX_JACK_MESSAGE : ALSA_PIECE};
    pthread_mutex_init(&port->checking, NULL);
    pthread_mutex_init(&port->sending, NULL);
    sem_init(&port->wake, 0, 0);
    port->joined = midi_connection_join(&port->connection);
    if (!port->joined || !thread_start(&port->thread, "MIDI port", run_thread, port)) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "cannot open the MIDI %s '%s'",
                   midi_direction_name(port->direction), port->name);
        free_port(port);
        return NULL;
    }
    return port;
}

void midi_port_prepare_close(midi_port *port)
{
    pthread_mutex_lock(&port->sending);
    size_t lost = 0;
    if (port->close_by == 0) {
        lost = send_queue_cut_short(&port->queue);
        port->close_by = monotonic_time() + closing_seconds;
    }
    pthread_mutex_unlock(&port->sending);
    if (lost > 0) {
        smuck_warn(port->warnings, "%zu bytes of SysEx had not been sent to '%s'", lost,
                   port->name);
    }
}

/** When time is up, the rest goes unpaced: it holds the note offs. */
static void drain(midi_port *port)
{
    const double give_up = fmax(port->close_by, monotonic_time()) + seconds_between_checks;
    while (run_queue(port) < INFINITY && monotonic_time() < give_up) {
        if (monotonic_time() < port->close_by) {
            monotonic_sleep_until(monotonic_time() + seconds_between_tries);
        } else {
            port->queue.next_time = port->queue.cable_free = 0;
        }
    }
    send_queue_clear(&port->queue);
}

void midi_port_close(midi_port *port)
{
    port->closing = true;
    sem_post(&port->wake);
    pthread_join(port->thread, NULL);
    midi_port_prepare_close(port);
    drain(port);
    free_port(port);
}

const char *midi_port_name(const midi_port *port)
{
    return port->name;
}

bool midi_port_is_at(midi_port *port, const midi_connection *found)
{
    pthread_mutex_lock(&port->checking);
    const midi_connection *own = &port->connection;
    const bool same = port->api == found->backend.api &&
                      port->direction == found->backend.direction &&
                      own->is_virtual == found->is_virtual && !strcmp(own->name, found->name);
    pthread_mutex_unlock(&port->checking);
    return same;
}

unsigned midi_port_returns(const midi_port *port)
{
    return port->returns;
}

bool midi_port_is_sending(midi_port *port)
{
    pthread_mutex_lock(&port->sending);
    const bool sending = port->queue.first || monotonic_time() < port->queue.next_time;
    pthread_mutex_unlock(&port->sending);
    return sending;
}

void midi_port_send_bytes(midi_port *port, const uint8_t *bytes, size_t size)
{
    if (port->api == SMUCK_MIDI_JACK && size > MAX_JACK_MESSAGE) {
        smuck_warn(port->warnings, "a SysEx message of %zu bytes is too long for JACK; left out",
                   size);
        return;
    }
    pthread_mutex_lock(&port->sending);
    const double now = monotonic_time();
    const bool was_empty = !port->queue.first;
    const bool lost = port->joined && !send_queue_add(&port->queue, bytes, size, now);
    if (was_empty && port->queue.first) {
        port->last_moved = now;
        sem_post(&port->wake);
    }
    pthread_mutex_unlock(&port->sending);
    if (lost) {
        smuck_warn(port->warnings, "too much is waiting to be sent to '%s'; %zu bytes are left out",
                   port->name, size);
    }
}

void midi_port_send(midi_port *port, int status, int first, int second)
{
    const uint8_t bytes[] = {(uint8_t)status, (uint8_t)(first & MIDI_MAX_DATA),
                             (uint8_t)(second & MIDI_MAX_DATA)};
    midi_port_send_bytes(port, bytes, midi_message_size(status));
}
