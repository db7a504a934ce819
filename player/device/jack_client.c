/* JACK, through libjack. A device is another client's audio inputs. */
#include "client.h"

#include <support/jack_library.h>

#include <errno.h>
#include <stdio.h>

/** A second's worth. A card that changes its profile is away for a moment. */
enum { MAX_FAILED_POLLS = POLLS_PER_SECOND };

typedef struct {
    sound_client base;
    jack_library jack;
    jack_client_t *client; /**< Null if there is no server. */
    jack_port_t *ports[2];
    sound_stream *_Atomic stream;
    device_info device;
    const jack_port_t *_Atomic target; /**< One of the device's ports. */
    atomic_bool target_went;
    atomic_bool port_came;
    bool half_joined;
    int failed_polls;
    _Atomic float gain;
    atomic_bool freewheeling;
    float stereo[2 * MAX_PERIOD];
} jack_output;

/** Null if there are none. Names are compared here, as JACK would take them for patterns. */
static const char **audio_inputs(const jack_output *self, unsigned long flags)
{
    return self->client ? self->jack.jack_get_ports(self->client, NULL, JACK_DEFAULT_AUDIO_TYPE,
                                                    JackPortIsInput | flags)
                        : NULL;
}

static void free_names(const jack_output *self, const char **names)
{
    if (names) {
        self->jack.jack_free(names);
    }
}

/** PipeWire names a client after its sound card, colons and all. */
static size_t client_name_length(const char *port)
{
    const char *colon = strrchr(port, ':');
    return colon ? (size_t)(colon - port) : 0;
}

static bool owns(const device_info *device, const char *port)
{
    const size_t length = client_name_length(port);
    return strlen(device->name) == length && memcmp(device->name, port, length) == 0;
}

static device_info *find_owner(const device_list *devices, const char *port)
{
    ARRAY_EACH (device, *devices) {
        if (owns(device, port)) {
            return device;
        }
    }
    return NULL;
}

static device_list list(sound_client *base)
{
    const jack_output *self = (jack_output *)base;
    device_list found = {0};
    const char **ports = audio_inputs(self, 0);
    for (const char **port = ports; port && *port; port++) {
        device_info *owner = find_owner(&found, *port);
        if (owner) {
            owner->channels++;
        } else {
            device_info device = {"", 1, (int)self->jack.jack_get_sample_rate(self->client)};
            snprintf(device.name, sizeof device.name, "%.*s", (int)client_name_length(*port),
                     *port);
            (void)ARRAY_PUSH(found, device);
        }
    }
    free_names(self, ports);

    /* PipeWire puts the ports of the user's default device first. */
    const char **speakers = audio_inputs(self, JackPortIsPhysical);
    device_info *first = speakers && *speakers ? find_owner(&found, *speakers) : NULL;
    if (first) {
        first->is_default = true;
    }
    free_names(self, speakers);
    return found;
}

static int on_period(jack_nframes_t frames, void *context)
{
    jack_output *self = context;
    /* A server freewheels, as fast as it can, while another program exports a file. */
    const bool plays = !self->freewheeling && frames <= MAX_PERIOD;
    if (plays) {
        self->stream->period = (int)frames;
        stream_fill(self->stream, self->stereo, frames);
    }
    const float gain = self->gain;
    for (size_t side = 0; side < 2; side++) {
        float *out = self->jack.jack_port_get_buffer(self->ports[side], frames);
        for (size_t i = 0; out && i < frames; i++) {
            out[i] = plays ? gain * self->stereo[2 * i + side] : 0;
        }
    }
    return 0;
}

/** This comes before the first longer period, so that its notes can be ready. */
static int on_new_period(jack_nframes_t frames, void *context)
{
    ((jack_output *)context)->stream->period = (int)frames;
    return 0;
}

static int on_new_sample_rate(jack_nframes_t sample_rate, void *context)
{
    if (sample_rate > 0) {
        ((jack_output *)context)->stream->sample_rate = (int)sample_rate;
    }
    return 0;
}

static int on_underrun(void *context)
{
    ((jack_output *)context)->stream->underruns++;
    return 0;
}

static void on_port(jack_port_id_t id, int registered, void *context)
{
    jack_output *self = context;
    if (registered) {
        self->port_came = true;
    } else if (self->jack.jack_port_by_id(self->client, id) == self->target) {
        self->target_went = true;
    }
}

static void on_freewheel(int starting, void *context)
{
    ((jack_output *)context)->freewheeling = starting;
}

static void on_shutdown(void *context)
{
    jack_output *self = context;
    jack_clients_note_shutdown();
    sound_stream *stream = self->stream;
    if (stream) {
        stream->ended = true;
    }
}

static bool activate(jack_output *self)
{
    jack_client_t *client = self->client;
    static const char *const names[] = {"outport 0", "outport 1"};
    for (size_t side = 0; side < 2; side++) {
        self->ports[side] = self->jack.jack_port_register(
            client, names[side], JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    }
    self->jack.jack_set_buffer_size_callback(client, on_new_period, self);
    self->jack.jack_set_sample_rate_callback(client, on_new_sample_rate, self);
    self->jack.jack_set_xrun_callback(client, on_underrun, self);
    self->jack.jack_set_port_registration_callback(client, on_port, self);
    self->jack.jack_set_freewheel_callback(client, on_freewheel, self);
    return self->ports[0] && self->ports[1] &&
           self->jack.jack_set_process_callback(client, on_period, self) == 0 &&
           self->jack.jack_activate(client) == 0;
}

/** Joins our ports to the device's first two, or both to its only one. */
static bool connect_ports(jack_output *self, const device_info *device)
{
    self->device = *device;
    self->gain = device->channels > 1 ? 1 : 0.5F;
    const char **ports = audio_inputs(self, 0);
    size_t side = 0;
    for (const char **port = ports; port && *port && side < 2;) {
        if (!owns(device, *port)) {
            port++;
            continue;
        }
        const int failure = self->jack.jack_connect(
            self->client, self->jack.jack_port_name(self->ports[side]), *port);
        if (failure && failure != EEXIST) {
            break;
        }
        self->target = self->jack.jack_port_by_name(self->client, *port);
        side++;
        port += device->channels > 1;
    }
    free_names(self, ports);
    self->half_joined = side == 1;
    return side == 2;
}

static smuck_status play(sound_client *base, const device_info *device, sound_stream *stream,
                         smuck_error *error)
{
    jack_output *self = (jack_output *)base;
    self->stream = stream;
    stream->sample_rate = device->sample_rate;
    stream->period = (int)self->jack.jack_get_buffer_size(self->client);
    stream->buffered = 0;
    if (!activate(self)) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the server refused our ports");
    }
    return connect_ports(self, device)
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "cannot connect to '%s'", device->name);
}

/**
 * Under PipeWire a device can be unplugged while the server lives on. The default one is then
 * replaced by the next, and any other is lost. Connections that the user has changed are let be.
 */
static void poll_device(sound_client *base)
{
    jack_output *self = (jack_output *)base;
    if (jack_clients_must_close()) {
        self->stream->ended = true;
        return;
    }
    if (atomic_exchange(&self->port_came, false)) {
        return; /* A device's ports come one by one, and half of them would pass for mono. */
    }
    if (!self->half_joined && (self->jack.jack_port_connected(self->ports[0]) > 0 ||
                               self->jack.jack_port_connected(self->ports[1]) > 0)) {
        self->failed_polls = 0;
        return;
    }
    device_list found = list(base);
    const device_info *next = NULL;
    bool is_there = false;
    ARRAY_EACH (device, found) {
        const bool is_same = strcmp(device->name, self->device.name) == 0;
        is_there |= is_same;
        next = (self->device.is_default ? device->is_default : is_same) ? device : next;
    }
    if (self->target_went || self->failed_polls > 0 || !is_there) {
        device_info chosen = next ? *next : self->device;
        chosen.is_default = self->device.is_default;
        self->target_went = false;
        const bool joined = next && connect_ports(self, &chosen);
        self->failed_polls = joined ? 0 : self->failed_polls + 1;
    }
    if (self->failed_polls > MAX_FAILED_POLLS) {
        self->stream->ended = true;
    }
    ARRAY_FREE(found);
}

static void close_client(sound_client *base)
{
    jack_output *self = (jack_output *)base;
    if (self->client) {
        jack_library_close(&self->jack, self->client);
    }
    free(self);
}

sound_client *jack_client_make(smuck_error *error)
{
    jack_output *self = calloc(1, sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    if (jack_library_load(&self->jack, error)) {
        free(self);
        return NULL;
    }
    self->base = (sound_client){list, play, close_client, poll_device};
    self->client = jack_library_open(&self->jack, on_shutdown, self);
    return &self->base;
}
