/** A connection to one back end. Any of its calls can block for as long as a server is stopped. */
#ifndef SMUCK_CLIENT_H
#define SMUCK_CLIENT_H

#include "stream.h"

#include <smuck/device.h>
#include <support/array.h>

enum { DEVICE_NAME_SIZE = 512, POLLS_PER_SECOND = 50 };

typedef struct {
    char name[DEVICE_NAME_SIZE];
    int channels;
    int sample_rate;
    bool is_default;

    /* How the back end knows it: by one of these, or by its name. */
    unsigned id;
    char address[DEVICE_NAME_SIZE];
} device_info;

typedef ARRAY(device_info) device_list;

/** The first member of each kind's own struct. */
typedef struct sound_client sound_client;
struct sound_client {
    /** The devices that can play; none if there is no server. */
    device_list (*list)(sound_client *self);

    /**
     * Starts one of them, and tells `stream` what became of its wishes. Once at most. A device that
     * is marked as the default may be left for a later default.
     */
    smuck_status (*play)(sound_client *self, const device_info *device, sound_stream *stream,
                         smuck_error *error);

    /** Stops the callbacks and frees the client. */
    void (*close)(sound_client *self);

    /** Called POLLS_PER_SECOND times a second while it plays. May be null. */
    void (*poll)(sound_client *self);
};

/** Null if the library cannot be used. */
sound_client *jack_client_make(smuck_error *error);
sound_client *pulse_client_make(smuck_error *error);
sound_client *alsa_client_make(smuck_error *error);

/* back_ends.c finds a device and starts it. Its calls can block in the same way. */

/** Which device is wanted. */
typedef struct {
    smuck_audio audio;
    enum { CHOOSE_DEFAULT_OR_FIRST, CHOOSE_DEFAULT, CHOOSE_AS_TYPED, CHOOSE_BY_WHOLE_NAME } how;
    char name[DEVICE_NAME_SIZE]; /**< As typed, it is a number or part of a name. */
} device_choice;

/** "ALSA", "PulseAudio" or "JACK"; null for anything else, which the rest must not be given. */
const char *back_end_title(smuck_audio audio);

smuck_status back_end_list(smuck_audio audio, device_list *found, smuck_error *error);

/**
 * Starts the chosen device on `stream`. The choice is then narrowed to the default or to a whole
 * name, since the order changes as devices come and go. Null on failure.
 */
sound_client *back_end_play(device_choice *choice, sound_stream *stream, smuck_error *error);

#endif
