/**
 * A JACK client with one MIDI port, through libjack. RtMidi cannot tell that a server has gone, and
 * opens its clients where jack_clients.h cannot guard them.
 */
#ifndef SMUCK_JACK_MIDI_H
#define SMUCK_JACK_MIDI_H

#include <smuck/midi_port.h>
#include <support/midi_protocol.h>

/** JACK takes only whole messages. */
enum { MAX_JACK_MESSAGE = 16000 };

typedef struct jack_midi jack_midi;

/** What a port calls. Either function may be null. */
typedef struct {
    /** With each message of an input, on a thread of the back end's. */
    void (*receive)(double seconds, const unsigned char *bytes, size_t size, void *context);
    void (*check)(void *context); /**< Several times a second, on the port's own thread. */
    void *context;
} midi_callbacks;

/** It has no port yet. Never starts a server. Null on failure. */
jack_midi *jack_midi_new(smuck_midi_direction direction, smuck_error *error);

/** Lets what was written arrive first. Accepts null. */
void jack_midi_free(jack_midi *self);

/** The ports that it could be connected to, to g_strfreev(); none once the server has gone. */
char **jack_midi_list(jack_midi *self);

bool jack_midi_has_server(const jack_midi *self);

/** Makes its port once, and connects it to any `other`. False if that is absent or not ready. */
bool jack_midi_join(jack_midi *self, const char *name, const char *other, midi_callbacks callbacks);

/** Whether that other port has gone since. It may be back, without its connections. */
bool jack_midi_saw_port_go(const jack_midi *self);

/** Whether the server has yet to take something that was written. */
bool jack_midi_is_sending(const jack_midi *self);

/** Keeps a message for the next period. False if there is no room now. One thread at a time. */
bool jack_midi_write(jack_midi *self, const uint8_t *bytes, size_t size);

#endif
