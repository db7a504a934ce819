#include "connection.h"

#include <support/decimal.h>

#include <glib.h>

#include <limits.h>
#include <stdio.h>
#include <string.h>

const char *midi_direction_name(smuck_midi_direction direction)
{
    return direction == SMUCK_MIDI_OUTPUT ? "output" : "input";
}

/** Skips the number of an ALSA client: "20" in "Moog 20:0", or in "Moog [20]" as JACK has it. */
static const char *skip_client_number(const char *name, const char *at)
{
    const char *end = at + strspn(at, "0123456789");
    const bool is_client =
        at > name && ((at[-1] == ' ' && *end == ':') || (at[-1] == '[' && *end == ']'));
    return is_client ? end : at;
}

/** A device that is plugged in again may get another number. */
static bool is_same_device(const char *first, const char *second)
{
    for (const char *a = first, *b = second;; a++, b++) {
        a = skip_client_number(first, a);
        b = skip_client_number(second, b);
        if (*a != *b || !*a) {
            return *a == *b;
        }
    }
}

typedef bool name_test(const char *name, const char *wanted);

static bool is_exactly(const char *name, const char *wanted)
{
    return strcmp(name, wanted) == 0;
}

static bool contains(const char *name, const char *wanted)
{
    return *wanted && strcasestr(name, wanted);
}

/** How many ports fit. `*first` is the number of the first of them, if there is one. */
static unsigned count_ports(char *const *names, name_test *fits, const char *wanted,
                            unsigned *first)
{
    unsigned count = 0;
    for (unsigned i = 0; names[i]; i++) {
        if (fits(names[i], wanted) && count++ == 0) {
            *first = i;
        }
    }
    return count;
}

/** Null unless `port` asks for a virtual one. */
static const char *virtual_name(const char *port, smuck_midi_direction direction)
{
    static const char prefix[] = "virtual:";
    if (strcmp(port, "virtual") == 0 || strcmp(port, prefix) == 0) {
        return direction == SMUCK_MIDI_OUTPUT ? "out" : "in";
    }
    return strncmp(port, prefix, strlen(prefix)) == 0 ? port + strlen(prefix) : NULL;
}

/** Looks in the open back end of `found`. If the port is not there, adds what is to `listing`. */
static bool search_backend(midi_connection *found, const char *port, const smuck_warnings *warnings,
                           smuck_error *listing)
{
    const char *name = virtual_name(port, found->backend.direction);
    if (name) {
        found->is_virtual = true;
        snprintf(found->name, sizeof found->name, "%s", name);
        return true;
    }
    g_auto(GStrv) names = midi_backend_list(&found->backend);
    long number = 0;
    unsigned count = 0;
    if (decimal_parse_integer(port, 0, INT_MAX, &number)) {
        found->number = (unsigned)number;
        count = found->number < g_strv_length(names);
    } else {
        count = count_ports(names, is_exactly, port, &found->number);
        count = count ? count : count_ports(names, contains, port, &found->number);
    }
    if (count == 0) {
        const char *api = smuck_midi_api_name(found->backend.api);
        if (!*names) {
            smuck_fail(listing, SMUCK_ERROR_UNAVAILABLE, "%s\n  %s: no ports", listing->message,
                       api);
        }
        for (unsigned i = 0; names[i]; i++) {
            smuck_fail(listing, SMUCK_ERROR_UNAVAILABLE, "%s\n  %s %u: %s", listing->message, api,
                       i, names[i]);
        }
        return false;
    }
    g_strlcpy(found->name, names[found->number], sizeof found->name);
    if (count > 1) {
        smuck_warn(warnings, "%u MIDI ports match '%s'; using '%s'", count, port, found->name);
    }
    found->has_twin = count_ports(names, is_same_device, found->name, &(unsigned){0}) > 1;
    return true;
}

smuck_status midi_connection_find(midi_connection *found, smuck_midi_api api,
                                  smuck_midi_direction direction, const char *port,
                                  const smuck_warnings *warnings, smuck_error *error)
{
    *found = (midi_connection){0};
    smuck_error listing = {0};
    for (smuck_midi_api each = SMUCK_MIDI_ALSA; each <= SMUCK_MIDI_JACK; each++) {
        smuck_error reason;
        if (api != SMUCK_MIDI_AUTO && api != each) {
            continue;
        }
        if (midi_backend_open(&found->backend, each, direction, &reason)) {
            smuck_fail(&listing, SMUCK_ERROR_UNAVAILABLE, "%s\n  %s: %s", listing.message,
                       smuck_midi_api_name(each), reason.message);
        } else if (search_backend(found, port, warnings, &listing)) {
            return SMUCK_OK;
        }
        midi_backend_close(&found->backend);
    }
    return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                      "%s MIDI %s '%.200s'; this is what there is:%s",
                      virtual_name(port, direction) ? "cannot make the" : "no",
                      midi_direction_name(direction), port, listing.message);
}

smuck_status midi_split_channel(const char *text, char rest[MIDI_NAME_SIZE], int *channel,
                                smuck_error *error)
{
    const char *at = strrchr(text, '@');
    const bool numbered = at && at[1] && at[1 + strspn(at + 1, "0123456789")] == '\0';
    long number = 0;
    if (numbered && !decimal_parse_integer(at + 1, 1, MIDI_CHANNELS, &number)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s: a MIDI channel is from 1 to 16", text);
    }
    *channel = (int)number - 1;
    snprintf(rest, MIDI_NAME_SIZE, "%.*s", numbered ? (int)(at - text) : MIDI_NAME_SIZE - 1, text);
    return SMUCK_OK;
}

static bool join_alsa(midi_connection *connection, const char *own_name)
{
    const midi_backend *backend = &connection->backend;
    const midi_callbacks *callbacks = &connection->callbacks;
    RtMidiPtr client = connection->client = midi_backend_new_client(backend);
    if (!client) {
        return false;
    }
    if (callbacks->receive) {
        backend->rtmidi.rtmidi_in_set_callback(client, callbacks->receive, callbacks->context);
    }
    if (connection->is_virtual) {
        backend->rtmidi.rtmidi_open_virtual_port(client, own_name);
    } else {
        backend->rtmidi.rtmidi_open_port(client, connection->number, own_name);
    }
    if (!client->ok) {
        midi_connection_drop(connection);
    }
    return connection->client != NULL;
}

bool midi_connection_join(midi_connection *connection)
{
    const char *own_name = connection->is_virtual          ? connection->name
                           : connection->callbacks.receive ? "in"
                                                           : "out";
    jack_midi *jack = connection->backend.jack;
    return jack ? jack_midi_join(jack, own_name, connection->is_virtual ? NULL : connection->name,
                                 connection->callbacks)
                : join_alsa(connection, own_name);
}

/** Looks for a port that has gone, and takes its new number and name. False if it is not back. */
static bool find_again(midi_connection *connection)
{
    g_auto(GStrv) names = midi_backend_list(&connection->backend);
    if (!count_ports(names, is_exactly, connection->name, &connection->number) &&
        (connection->has_twin ||
         !count_ports(names, is_same_device, connection->name, &connection->number))) {
        return false;
    }
    g_strlcpy(connection->name, names[connection->number], sizeof connection->name);
    return true;
}

bool midi_connection_rejoin(midi_connection *connection)
{
    midi_backend *backend = &connection->backend;
    if (backend->jack && jack_midi_is_sending(backend->jack)) {
        return false; /* Its server still stands still. */
    }
    const bool is_open = backend->jack || backend->lister;
    return (is_open || !midi_backend_open(backend, backend->api, backend->direction, NULL)) &&
           (connection->is_virtual || find_again(connection)) && midi_connection_join(connection);
}

bool midi_connection_holds(const midi_connection *connection)
{
    const jack_midi *jack = connection->backend.jack;
    if (connection->is_virtual) {
        return !jack || jack_midi_has_server(jack);
    }
    g_auto(GStrv) names = midi_backend_list(&connection->backend);
    return g_strv_contains((const char *const *)names, connection->name) &&
           !(jack && jack_midi_saw_port_go(jack));
}

/** No JACK client can be opened while one of a dead server's is still open. */
void midi_connection_drop(midi_connection *connection)
{
    midi_backend *backend = &connection->backend;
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
    midi_backend_close(&connection->backend);
}

bool midi_connection_write(void *context, const uint8_t *bytes, size_t size)
{
    const midi_connection *connection = context;
    const midi_backend *backend = &connection->backend;
    if (backend->jack) {
        return jack_midi_write(backend->jack, bytes, size);
    }
    backend->rtmidi.rtmidi_out_send_message(connection->client, bytes, (int)size);
    return true;
}
