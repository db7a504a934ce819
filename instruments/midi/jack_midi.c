#include "jack_midi.h"

#include <support/jack_library.h>
#include <support/monotonic.h>

#include <glib.h>

#include <errno.h>
#include <stdatomic.h>

/** In the ring a message comes after two bytes of its size, the low one first. */
enum { RING_SIZE = 1 << 14, HEADER_SIZE = 2 };

static const double timeout_seconds = 2;

/** A server that is this late with a cycle has been stopped. */
static const double stall_seconds = 0.5;
static const double lowest_sample_rate = 8000;

struct jack_midi {
    jack_library jack;
    smuck_midi_direction direction;
    jack_client_t *client;
    jack_port_t *_Atomic port;
    midi_callbacks callbacks;

    atomic_uint cycles;
    atomic_bool server_gone;
    atomic_uint watched; /**< The hash of a port's name. */
    atomic_bool watched_gone;

    double last_cycle_at;
    unsigned stale; /**< How many of the ring's next bytes waited for a stopped server. */

    atomic_uint written, read;
    uint8_t ring[RING_SIZE];
};

/* On JACK's threads */

/** Notes that waited for a stopped server would all sound at once. Their ends are still sent. */
static bool is_stale_note(const jack_midi *self, unsigned at)
{
    const uint8_t status = self->ring[(at + HEADER_SIZE) % RING_SIZE];
    return self->stale > 0 && (status & 0xF0) == MIDI_NOTE_ON &&
           self->ring[(at + HEADER_SIZE + 2) % RING_SIZE] > 0;
}

/** What does not fit waits for the next period, unless it is too long for any. */
static void send_waiting(jack_midi *self, void *buffer)
{
    self->jack.jack_midi_clear_buffer(buffer);
    const unsigned first = self->read;
    for (unsigned at = first; at != self->written; self->read = at) {
        const unsigned size = self->ring[at % RING_SIZE] + 256U * self->ring[(at + 1) % RING_SIZE];
        const bool wanted = !is_stale_note(self, at);
        uint8_t *bytes = wanted ? self->jack.jack_midi_event_reserve(buffer, 0, size) : NULL;
        if (wanted && !bytes && at != first) {
            return;
        }
        for (unsigned i = 0; bytes && i < size; i++) {
            bytes[i] = self->ring[(at + HEADER_SIZE + i) % RING_SIZE];
        }
        at += HEADER_SIZE + size;
        self->stale -= MIN(self->stale, HEADER_SIZE + size);
    }
}

static void receive_all(const jack_midi *self, void *buffer)
{
    const uint32_t count = self->jack.jack_midi_get_event_count(buffer);
    jack_midi_event_t event;
    for (uint32_t i = 0; i < count && self->jack.jack_midi_event_get(&event, buffer, i) == 0; i++) {
        self->callbacks.receive(0, event.buffer, event.size, self->callbacks.context);
    }
}

static int on_period(jack_nframes_t frames, void *context)
{
    jack_midi *self = context;
    const double now = monotonic_time();
    if (self->cycles > 0 &&
        now - self->last_cycle_at > stall_seconds + frames / lowest_sample_rate) {
        self->stale = self->written - self->read;
    }
    self->last_cycle_at = now;
    jack_port_t *port = self->port;
    void *buffer = port ? self->jack.jack_port_get_buffer(port, frames) : NULL;
    if (buffer && self->direction == SMUCK_MIDI_OUTPUT) {
        send_waiting(self, buffer);
    } else if (buffer) {
        receive_all(self, buffer);
    }
    self->cycles++;
    return 0;
}

static void on_shutdown(void *context)
{
    jack_midi *self = context;
    jack_clients_note_shutdown();
    self->server_gone = true;
}

static void on_port(jack_port_id_t id, int registered, void *context)
{
    jack_midi *self = context;
    const jack_port_t *port = registered ? NULL : self->jack.jack_port_by_id(self->client, id);
    const char *name = port ? self->jack.jack_port_name(port) : NULL;
    if (name && *name && g_str_hash(name) == self->watched) {
        self->watched_gone = true;
    }
}

/* On ours */

static smuck_status join_server(jack_midi *self, smuck_error *error)
{
    self->client = jack_library_open(&self->jack, on_shutdown, self);
    if (!self->client) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "no JACK server is running");
    }
    if (self->jack.jack_set_process_callback(self->client, on_period, self) != 0 ||
        self->jack.jack_set_port_registration_callback(self->client, on_port, self) != 0 ||
        self->jack.jack_activate(self->client) != 0) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the JACK server refused a client");
    }
    return SMUCK_OK;
}

jack_midi *jack_midi_new(smuck_midi_direction direction, smuck_error *error)
{
    jack_midi *self = g_new0(jack_midi, 1);
    self->direction = direction;
    if (jack_library_load(&self->jack, error) || join_server(self, error)) {
        jack_midi_free(self);
        return NULL;
    }
    return self;
}

/** Waits until a whole cycle has run. False if the server has gone, or stands still for seconds. */
static bool await_cycle(const jack_midi *self)
{
    const unsigned first = self->cycles;
    const double limit = monotonic_time() + timeout_seconds;
    while (self->cycles - first < 2) {
        if (self->server_gone || monotonic_time() > limit) {
            return false;
        }
        monotonic_sleep_until(monotonic_time() + 0.0005);
    }
    return true;
}

void jack_midi_free(jack_midi *self)
{
    if (self && self->client) {
        // Those who read the port need a cycle after the one that empties the ring.
        for (bool unheard = self->written > 0; unheard;) {
            const bool waits = jack_midi_is_sending(self);
            unheard = await_cycle(self) && waits;
        }
        jack_library_close(&self->jack, self->client);
    }
    g_free(self);
}

char **jack_midi_list(jack_midi *self)
{
    const unsigned long kind =
        self->direction == SMUCK_MIDI_OUTPUT ? JackPortIsInput : JackPortIsOutput;
    void *names = jack_midi_has_server(self)
                      ? self->jack.jack_get_ports(self->client, NULL, JACK_DEFAULT_MIDI_TYPE, kind)
                      : NULL;
    if (!names) {
        return g_new0(char *, 1);
    }
    char **copy = g_strdupv(names);
    self->jack.jack_free(names);
    return copy;
}

bool jack_midi_has_server(const jack_midi *self)
{
    return !self->server_gone && !jack_clients_must_close();
}

bool jack_midi_join(jack_midi *self, const char *name, const char *other, midi_callbacks callbacks)
{
    if (!self->port) {
        self->callbacks = callbacks;
        self->port = self->jack.jack_port_register(
            self->client, name, JACK_DEFAULT_MIDI_TYPE,
            self->direction == SMUCK_MIDI_OUTPUT ? JackPortIsOutput : JackPortIsInput, 0);
    }
    if (!self->port || !other) {
        return self->port != NULL;
    }
    self->watched = g_str_hash(other);
    self->watched_gone = false;
    const char *own = self->jack.jack_port_name(self->port);
    const int failure = self->direction == SMUCK_MIDI_OUTPUT
                            ? self->jack.jack_connect(self->client, own, other)
                            : self->jack.jack_connect(self->client, other, own);
    // JACK makes a connection between two cycles, and what is sent before then is lost.
    return (!failure || failure == EEXIST) && await_cycle(self);
}

bool jack_midi_saw_port_go(const jack_midi *self)
{
    return self->watched_gone;
}

bool jack_midi_is_sending(const jack_midi *self)
{
    return self->read != self->written;
}

bool jack_midi_write(jack_midi *self, const uint8_t *bytes, size_t size)
{
    unsigned at = self->written;
    if (self->server_gone || HEADER_SIZE + size > RING_SIZE - (at - self->read)) {
        return false;
    }
    self->ring[at++ % RING_SIZE] = (uint8_t)size;
    self->ring[at++ % RING_SIZE] = (uint8_t)(size >> 8);
    for (size_t i = 0; i < size; i++) {
        self->ring[at++ % RING_SIZE] = bytes[i];
    }
    self->written = at;
    return true;
}
