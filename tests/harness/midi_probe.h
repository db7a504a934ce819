/** A JACK client that stands where a synthesizer and a controller would. */
#ifndef SMUCK_TEST_MIDI_PROBE_H
#define SMUCK_TEST_MIDI_PROBE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct midi_probe midi_probe;

typedef struct {
    double time; /**< Seconds, by the server's count of frames. */
    size_t size;
    uint8_t bytes[16]; /**< The first of them. */
} heard_message;

/** Joins the server that the environment names, with the ports NAME:ear and NAME:hand. */
midi_probe *midi_probe_open(const char *name);
void midi_probe_close(midi_probe *probe);

/**
 * The probe called "synth" on the shared server, with all that it has heard forgotten. Joining
 * takes JACK a tenth of a second, so it stays open until it is closed or the program exits.
 */
midi_probe *midi_probe_synth(void);

/** Removes the ear and makes it again at once. It takes no connection for `seconds` after that. */
void midi_probe_replug(midi_probe *probe, double seconds);

/** Listens to a MIDI or a sound port as soon as that appears. False after ten seconds. */
bool midi_probe_listen_to(midi_probe *probe, const char *port);

/** When the sound that it hears now began; NaN in silence. */
double midi_probe_sound_since(const midi_probe *probe);

/** Sends three bytes from the hand, and returns the time at which they left. */
double midi_probe_send(midi_probe *probe, int status, int first, int second);

size_t midi_probe_count(const midi_probe *probe);
const heard_message *midi_probe_message(const midi_probe *probe, size_t index);

/**
 * What was heard, as "90 3C 64, 80 3C 40"; only messages whose first hex digit is in `kinds`. It
 * lasts until the program exits.
 */
const char *midi_probe_text(const midi_probe *probe, const char *kinds);

/** Waits for a message whose text starts with `start`. Null after ten seconds. */
const heard_message *midi_probe_await(const midi_probe *probe, const char *start);

/** The time of that message. Fails the test if it does not come. */
double midi_probe_time_of(const midi_probe *probe, const char *start);

/** How many keys and pedals are down, and bends off centre, for a receiver that counts ons. */
int midi_probe_left_down(const midi_probe *probe);

#endif
