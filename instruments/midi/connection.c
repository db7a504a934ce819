#include "connection.h"

bool midi_connection_join(midi_connection *connection)
{
    const midi_address *address = &connection->address;
    const midi_backend *backend = &address->backend;
    const midi_receiver *receiver = &connection->receiver;
    RtMidiPtr client = connection->client = midi_backend_new_client(backend);
    if (!client) {
        return false;
    }
    if (backend->witness) {
        jack_witness_watch(backend->witness, address->is_virtual ? "" : address->name);
    }
    if (receiver->receive) {
        backend->rtmidi.rtmidi_in_set_callback(client, receiver->receive, receiver->context);
    }
    if (address->is_virtual) {
        backend->rtmidi.rtmidi_open_virtual_port(client, address->name);
    } else {
        backend->rtmidi.rtmidi_open_port(client, address->number, receiver->receive ? "in" : "out");
    }
    // JACK makes a connection between two cycles, and what is sent before then is lost.
    if (!client->ok || (backend->witness && !jack_witness_await_cycle(backend->witness))) {
        midi_connection_drop(connection);
    }
    return connection->client != NULL;
}

bool midi_connection_rejoin(midi_connection *connection)
{
    midi_address *address = &connection->address;
    midi_backend *backend = &address->backend;
    const bool is_open = backend->witness || backend->lister;
    if ((!is_open && midi_backend_open(backend, backend->api, backend->direction, NULL)) ||
        !midi_address_find_again(address) || !midi_connection_join(connection)) {
        return false;
    }
    // A JACK port is listed before its client is ready, and RtMidi does not say that it was
    // refused.
    if (backend->witness && !address->is_virtual &&
        !jack_witness_sees_connection(backend->witness, address->name)) {
        midi_connection_drop(connection);
    }
    return connection->client != NULL;
}

bool midi_connection_holds(const midi_connection *connection)
{
    const jack_witness *witness = connection->address.backend.witness;
    return connection->client && midi_address_exists(&connection->address) &&
           !(witness && jack_witness_saw_port_go(witness));
}

/**
 * libjack frees the clients of a dead server by itself when the next client opens, so ours are
 * closed as soon as they are of no use.
 */
void midi_connection_drop(midi_connection *connection)
{
    midi_backend *backend = &connection->address.backend;
    if (connection->client) {
        backend->rtmidi.rtmidi_close_port(connection->client);
        // RtMidi frees its queue before it leaves JACK, so a cycle that has begun must end first.
        if (backend->witness) {
            jack_witness_await_cycle(backend->witness);
        }
        midi_backend_free_client(backend, connection->client);
        connection->client = NULL;
    }
    if (backend->witness && !jack_witness_sees_server(backend->witness)) {
        midi_backend_close(backend);
    }
}

void midi_connection_close(midi_connection *connection)
{
    midi_backend *backend = &connection->address.backend;
    // RtMidi waits for its own turn in the cycle, but not for that of the client that reads us.
    if (connection->client && backend->witness) {
        jack_witness_await_cycle(backend->witness);
    }
    midi_connection_drop(connection);
    midi_backend_close(backend);
}

bool midi_connection_write(midi_connection *connection, const uint8_t *bytes, size_t size)
{
    const midi_backend *backend = &connection->address.backend;
    if (backend->witness && !jack_witness_take_room(backend->witness, size)) {
        return false;
    }
    backend->rtmidi.rtmidi_out_send_message(connection->client, bytes, (int)size);
    return true;
}
