#include "connection.h"

static bool join_alsa(midi_connection *connection, const char *own_name)
{
    const midi_address *address = &connection->address;
    const midi_backend *backend = &address->backend;
    const midi_receiver *receiver = &connection->receiver;
    RtMidiPtr client = connection->client = midi_backend_new_client(backend);
    if (!client) {
        return false;
    }
    if (receiver->receive) {
        backend->rtmidi.rtmidi_in_set_callback(client, receiver->receive, receiver->context);
    }
    if (address->is_virtual) {
        backend->rtmidi.rtmidi_open_virtual_port(client, own_name);
    } else {
        backend->rtmidi.rtmidi_open_port(client, address->number, own_name);
    }
    if (!client->ok) {
        midi_connection_drop(connection);
    }
    return connection->client != NULL;
}

bool midi_connection_join(midi_connection *connection)
{
    const midi_address *address = &connection->address;
    const char *own_name = address->is_virtual            ? address->name
                           : connection->receiver.receive ? "in"
                                                          : "out";
    jack_midi *jack = address->backend.jack;
    if (!jack) {
        return join_alsa(connection, own_name);
    }
    return jack_midi_make_port(jack, own_name, connection->receiver) &&
           (address->is_virtual || jack_midi_connect(jack, address->name));
}

bool midi_connection_rejoin(midi_connection *connection)
{
    midi_backend *backend = &connection->address.backend;
    if (backend->jack && jack_midi_is_sending(backend->jack)) {
        return false; /* Its server still stands still. */
    }
    const bool is_open = backend->jack || backend->lister;
    return (is_open || !midi_backend_open(backend, backend->api, backend->direction, NULL)) &&
           midi_address_find_again(&connection->address) && midi_connection_join(connection);
}

bool midi_connection_holds(const midi_connection *connection)
{
    const jack_midi *jack = connection->address.backend.jack;
    return midi_address_exists(&connection->address) && !(jack && jack_midi_saw_port_go(jack));
}

/** No JACK client can be opened while one of a dead server's is still open. */
void midi_connection_drop(midi_connection *connection)
{
    midi_backend *backend = &connection->address.backend;
    if (connection->client) {
        backend->rtmidi.rtmidi_close_port(connection->client);
        midi_backend_free_client(backend, connection->client);
        connection->client = NULL;
    }
    if (backend->jack && !jack_midi_has_server(backend->jack)) {
        midi_backend_close(backend);
    }
}

void midi_connection_close(midi_connection *connection)
{
    midi_connection_drop(connection);
    midi_backend_close(&connection->address.backend);
}

bool midi_connection_write(midi_connection *connection, const uint8_t *bytes, size_t size)
{
    const midi_backend *backend = &connection->address.backend;
    if (backend->jack) {
        return jack_midi_write(backend->jack, bytes, size);
    }
    backend->rtmidi.rtmidi_out_send_message(connection->client, bytes, (int)size);
    return true;
}
