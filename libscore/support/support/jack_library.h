/**
 * Opening and closing a JACK client, as jack_clients.h asks. It is all in this header, since the
 * score library is built without JACK's.
 */
#ifndef SMUCK_JACK_LIBRARY_H
#define SMUCK_JACK_LIBRARY_H

#include <support/jack_clients.h>
#include <support/lazy_library.h>

#include <jack/jack.h>
#include <jack/midiport.h>

#define JACK_FUNCTIONS(X)                                                                          \
    X(jack_set_error_function)                                                                     \
    X(jack_set_info_function)                                                                      \
    X(jack_client_open)                                                                            \
    X(jack_client_close)                                                                           \
    X(jack_get_sample_rate)                                                                        \
    X(jack_get_buffer_size)                                                                        \
    X(jack_get_ports)                                                                              \
    X(jack_free)                                                                                   \
    X(jack_port_register)                                                                          \
    X(jack_port_connected)                                                                         \
    X(jack_port_by_id)                                                                             \
    X(jack_port_by_name)                                                                           \
    X(jack_set_port_registration_callback)                                                         \
    X(jack_port_name)                                                                              \
    X(jack_port_get_buffer)                                                                        \
    X(jack_set_process_callback)                                                                   \
    X(jack_set_buffer_size_callback)                                                               \
    X(jack_set_sample_rate_callback)                                                               \
    X(jack_set_xrun_callback)                                                                      \
    X(jack_set_freewheel_callback)                                                                 \
    X(jack_on_shutdown)                                                                            \
    X(jack_activate)                                                                               \
    X(jack_connect)                                                                                \
    X(jack_midi_clear_buffer)                                                                      \
    X(jack_midi_event_reserve)                                                                     \
    X(jack_midi_get_event_count)                                                                   \
    X(jack_midi_event_get)

typedef struct {
    JACK_FUNCTIONS(LAZY_POINTER)
} jack_library;

static inline void jack_library_keep_quiet(const char *message)
{
    (void)message;
}

static inline smuck_status jack_library_load(jack_library *jack, smuck_error *error)
{
    const smuck_status status = LAZY_LOAD(jack, JACK_FUNCTIONS, SMUCK_JACK_SONAME, error);
    if (!status) {
        jack->jack_set_error_function(jack_library_keep_quiet);
        jack->jack_set_info_function(jack_library_keep_quiet);
    }
    return status;
}

/** Null if there is no server. `on_shutdown` must call jack_clients_note_shutdown(). */
static inline jack_client_t *jack_library_open(const jack_library *jack,
                                               JackShutdownCallback on_shutdown, void *context)
{
    jack_client_t *client =
        jack_clients_begin() ? jack->jack_client_open("smuck", JackNoStartServer, NULL) : NULL;
    if (client) {
        jack->jack_on_shutdown(client, on_shutdown, context);
    }
    jack_clients_end(client != NULL);
    return client;
}

static inline void jack_library_close(const jack_library *jack, jack_client_t *client)
{
    jack_clients_begin();
    jack->jack_client_close(client);
    jack_clients_end(-1);
}

#endif
