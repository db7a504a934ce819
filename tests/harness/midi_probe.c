#include "midi_probe.h"

#include "jack_server.h"
#include "scratch.h"
#include "testing.h"

#include <jack/jack.h>
#include <jack/midiport.h>

#include <stdatomic.h>
#include <stdio.h>

enum { MAX_MESSAGES = 16384, TEXT_SIZE = 3 * sizeof((heard_message){0}.bytes) + 1 };

static const double patience = 10;
static const float silence = 0.001F;

struct midi_probe {
    jack_client_t *client;
    jack_port_t *ear, *hand, *microphone;
    double sample_rate;
    uint64_t frames;
    _Atomic double sound_since;

    uint8_t outgoing[3];
    double sent_time;
    atomic_bool sending;

    atomic_size_t count;
    heard_message heard[MAX_MESSAGES];
};

static void hear_sound(midi_probe *probe, jack_nframes_t frames)
{
    const float *samples = jack_port_get_buffer(probe->microphone, frames);
    jack_nframes_t first = 0;
    while (first < frames && fabsf(samples[first]) < silence) {
        first++;
    }
    if (first == frames) {
        probe->sound_since = NAN;
    } else if (isnan(probe->sound_since)) {
        probe->sound_since = (double)(probe->frames + first) / probe->sample_rate;
    }
}

static int run_cycle(jack_nframes_t frames, void *context)
{
    midi_probe *probe = context;
    void *in = jack_port_get_buffer(probe->ear, frames);
    jack_midi_event_t event;
    for (uint32_t i = 0; i < jack_midi_get_event_count(in) && probe->count < MAX_MESSAGES; i++) {
        jack_midi_event_get(&event, in, i);
        heard_message *message = &probe->heard[probe->count];
        message->time = (double)(probe->frames + event.time) / probe->sample_rate;
        message->size = event.size;
        memcpy(message->bytes, event.buffer,
               event.size < sizeof message->bytes ? event.size : sizeof message->bytes);
        probe->count++;
    }
    void *out = jack_port_get_buffer(probe->hand, frames);
    jack_midi_clear_buffer(out);
    if (probe->sending) {
        jack_midi_event_write(out, 0, probe->outgoing, sizeof probe->outgoing);
        probe->sent_time = (double)probe->frames / probe->sample_rate;
        probe->sending = false;
    }
    hear_sound(probe, frames);
    probe->frames += frames;
    return 0;
}

static void keep_quiet(const char *message)
{
    (void)message;
}

/** A busy server sometimes refuses. */
static bool activate(const midi_probe *probe)
{
    for (int tries = 0; tries < 5; tries++) {
        if (jack_activate(probe->client) == 0) {
            return true;
        }
        jack_deactivate(probe->client);
    }
    return false;
}

midi_probe *midi_probe_open(const char *name)
{
    midi_probe *probe = calloc(1, sizeof *probe);
    require(probe, "out of memory");
    jack_set_error_function(keep_quiet);
    probe->client = jack_client_open(name, JackNoStartServer, NULL);
    require(probe->client, "no JACK server");
    probe->sample_rate = jack_get_sample_rate(probe->client);
    probe->ear =
        jack_port_register(probe->client, "ear", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
    probe->hand =
        jack_port_register(probe->client, "hand", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    probe->microphone = jack_port_register(probe->client, "microphone", JACK_DEFAULT_AUDIO_TYPE,
                                           JackPortIsInput, 0);
    probe->sound_since = NAN;
    jack_set_process_callback(probe->client, run_cycle, probe);
    require(probe->ear && probe->hand && probe->microphone, "JACK refused a port");
    require(activate(probe), "JACK did not start the probe");
    return probe;
}

static midi_probe *synth;

void midi_probe_close(midi_probe *probe)
{
    synth = probe == synth ? NULL : synth;
    jack_client_close(probe->client);
    free(probe);
}

static void close_synth(void)
{
    if (synth) {
        midi_probe_close(synth);
    }
}

midi_probe *midi_probe_synth(void)
{
    if (!synth) {
        jack_server_need();
        synth = midi_probe_open("synth");
        atexit(close_synth);
    }
    synth->count = 0;
    return synth;
}

void midi_probe_replug(midi_probe *probe, double seconds)
{
    jack_deactivate(probe->client);
    jack_port_unregister(probe->client, probe->ear);
    probe->ear =
        jack_port_register(probe->client, "ear", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
    probe->count = 0;
    sleep_seconds(seconds);
    require(probe->ear && activate(probe), "JACK refused");
}

bool midi_probe_listen_to(midi_probe *probe, const char *port)
{
    const double limit = monotonic_seconds() + patience;
    while (jack_connect(probe->client, port, jack_port_name(probe->ear)) != 0 &&
           jack_connect(probe->client, port, jack_port_name(probe->microphone)) != 0) {
        if (monotonic_seconds() > limit) {
            return false;
        }
        sleep_seconds(0.005);
    }
    return true;
}

double midi_probe_sound_since(const midi_probe *probe)
{
    return probe->sound_since;
}

double midi_probe_send(midi_probe *probe, int status, int first, int second)
{
    memcpy(probe->outgoing, (uint8_t[]){(uint8_t)status, (uint8_t)first, (uint8_t)second}, 3);
    probe->sending = true;
    const double limit = monotonic_seconds() + patience;
    while (probe->sending) {
        require(monotonic_seconds() < limit, "the JACK server stands still");
        sleep_seconds(0.001);
    }
    return probe->sent_time;
}

size_t midi_probe_count(const midi_probe *probe)
{
    return probe->count;
}

const heard_message *midi_probe_message(const midi_probe *probe, size_t index)
{
    return &probe->heard[index];
}

static const char *spell(const heard_message *message, char text[TEXT_SIZE])
{
    char *end = text;
    for (size_t i = 0; i < message->size && i < sizeof message->bytes; i++) {
        end += sprintf(end, i ? " %02X" : "%02X", message->bytes[i]);
    }
    return text;
}

const char *midi_probe_text(const midi_probe *probe, const char *kinds)
{
    char *all = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&all, &size);
    require(stream, "out of memory");
    for (size_t i = 0; i < probe->count; i++) {
        char text[TEXT_SIZE] = "";
        if (strchr(kinds, *spell(&probe->heard[i], text))) {
            fprintf(stream, "%s%s", ftell(stream) ? ", " : "", text);
        }
    }
    fclose(stream);
    const char *kept = scratch_format("%s", all);
    free(all);
    return kept;
}

const heard_message *midi_probe_await(const midi_probe *probe, const char *start)
{
    const double limit = monotonic_seconds() + patience;
    for (size_t i = 0; monotonic_seconds() < limit; sleep_seconds(0.002)) {
        for (char text[TEXT_SIZE] = ""; i < probe->count; i++) {
            if (strncmp(spell(&probe->heard[i], text), start, strlen(start)) == 0) {
                return &probe->heard[i];
            }
        }
    }
    return NULL;
}

double midi_probe_time_of(const midi_probe *probe, const char *start)
{
    const heard_message *message = midi_probe_await(probe, start);
    require(message, "no %s in: %s", start, midi_probe_text(probe, "89ABCDEF"));
    return message->time;
}

int midi_probe_left_down(const midi_probe *probe)
{
    enum { KEYS = 128, FIRST_PEDAL = 64, PEDALS = 6, BEND = KEYS + PEDALS };
    int down[16][BEND + 1] = {0};
    for (size_t i = 0; i < probe->count; i++) {
        const uint8_t *bytes = probe->heard[i].bytes;
        const int kind = bytes[0] >> 4;
        int *channel = down[bytes[0] & 15];
        if (kind == 0x9 && bytes[2] > 0) {
            channel[bytes[1]]++;
        } else if (kind == 0x8 || kind == 0x9) {
            channel[bytes[1]] -= channel[bytes[1]] > 0;
        } else if (kind == 0xB && bytes[1] >= FIRST_PEDAL && bytes[1] < FIRST_PEDAL + PEDALS) {
            channel[KEYS + bytes[1] - FIRST_PEDAL] = bytes[2] > 0;
        } else if (kind == 0xE) {
            channel[BEND] = bytes[1] != 0 || bytes[2] != 64;
        }
    }
    int total = 0;
    for (int channel = 0; channel < 16; channel++) {
        for (int i = 0; i <= BEND; i++) {
            total += down[channel][i];
        }
    }
    return total;
}
