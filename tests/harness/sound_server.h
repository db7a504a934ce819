/**
 * Real sound servers with no sound card, which nothing of the user's can meet. All but JACK have
 * two devices, `speakers` and `other`.
 */
#ifndef SMUCK_TEST_SOUND_SERVER_H
#define SMUCK_TEST_SOUND_SERVER_H

#include "process.h"
#include "sound.h"

/** The ways in which sound leaves a program. */
typedef enum {
    VIA_JACK,
    VIA_PULSEAUDIO,
    VIA_PIPEWIRE_PULSE,
    VIA_PIPEWIRE_JACK,
    VIA_PIPEWIRE_ALSA,
    ROUTE_COUNT,
} sound_route;

typedef struct {
    sound_route route;
    int sample_rate; /**< The only one that the device has; 0 for 48000. */
    bool mono;
    const char *name; /**< The device's, as users see it; null for a plain one. Not for VIA_JACK. */
} sound_setup;

const char *sound_route_name(sound_route route);

/**
 * Starts a server in place of the last one. It is then the only way out for the programs that this
 * one starts, and its default device is the one described. Aborts if it does not answer.
 */
void sound_server_start(sound_setup setup);

/** Ends it with a signal, if it is running. This is also done at exit. */
void sound_server_stop(int signal_number);

/** Sends it a signal, such as SIGSTOP. */
void sound_server_signal(int signal_number);

/** For PipeWire: makes the device again, after `pw-cli destroy speakers`. */
void sound_server_plug_in(void);

/** Starts to record the default device. JACK has no means to, and records smuck's own ports. */
process sound_server_record(double seconds);

/** Waits for that recording. */
recording sound_server_recording(process recorder);

#endif
