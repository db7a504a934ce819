/** ALSA's sequencer, through RtMidi, or a JACK server, and the ports that it has. */
#ifndef SMUCK_MIDI_BACKEND_H
#define SMUCK_MIDI_BACKEND_H

#include "jack_midi.h"

#include <support/lazy_library.h>

#include <rtmidi_c.h>

#define RTMIDI_FUNCTIONS(X)                                                                        \
    X(rtmidi_in_create)                                                                            \
    X(rtmidi_in_free)                                                                              \
    X(rtmidi_in_set_callback)                                                                      \
    X(rtmidi_out_create)                                                                           \
    X(rtmidi_out_free)                                                                             \
    X(rtmidi_out_send_message)                                                                     \
    X(rtmidi_get_port_count)                                                                       \
    X(rtmidi_get_port_name)                                                                        \
    X(rtmidi_open_port)                                                                            \
    X(rtmidi_open_virtual_port)                                                                    \
    X(rtmidi_close_port)

enum { MIDI_NAME_SIZE = 384 };

typedef struct {
    struct {
        RTMIDI_FUNCTIONS(LAZY_POINTER)
    } rtmidi;
    smuck_midi_api api;
    smuck_midi_direction direction;
    jack_midi *jack;  /**< Null for ALSA. */
    RtMidiPtr lister; /**< Null for JACK. */
} midi_backend;

/** `api` is not SMUCK_MIDI_AUTO. On failure there is nothing to close. */
smuck_status midi_backend_open(midi_backend *backend, smuck_midi_api api,
                               smuck_midi_direction direction, smuck_error *error);

/** Closing twice does no harm. */
void midi_backend_close(midi_backend *backend);

/** The ports' names in the order of their numbers, then null, to g_strfreev(). */
char **midi_backend_list(const midi_backend *backend);

/** An ALSA client with no port yet. Null on failure. */
RtMidiPtr midi_backend_new_client(const midi_backend *backend);
void midi_backend_free_client(const midi_backend *backend, RtMidiPtr client);

#endif
