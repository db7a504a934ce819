#include "address.h"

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

static void list_ports(char *const *names, const char *api, smuck_error *listing)
{
    if (!*names) {
        smuck_fail(listing, SMUCK_ERROR_UNAVAILABLE, "%s\n  %s: no ports", listing->message, api);
    }
    for (unsigned i = 0; names[i]; i++) {
        smuck_fail(listing, SMUCK_ERROR_UNAVAILABLE, "%s\n  %s %u: %s", listing->message, api, i,
                   names[i]);
    }
}

/** Looks in the open back end of `found`. If the port is not there, adds what is to `listing`. */
static bool search_backend(midi_address *found, const char *port, const smuck_warnings *warnings,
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
        list_ports(names, smuck_midi_api_name(found->backend.api), listing);
        return false;
    }
    g_strlcpy(found->name, names[found->number], sizeof found->name);
    if (count > 1) {
        smuck_warn(warnings, "%u MIDI ports match '%s'; using '%s'", count, port, found->name);
    }
    found->has_twin = count_ports(names, is_same_device, found->name, &(unsigned){0}) > 1;
    return true;
}

smuck_status midi_address_find(midi_address *found, smuck_midi_api api,
                               smuck_midi_direction direction, const char *port,
                               const smuck_warnings *warnings, smuck_error *error)
{
    *found = (midi_address){0};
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

bool midi_address_exists(const midi_address *address)
{
    if (address->is_virtual) {
        return !address->backend.jack || jack_midi_has_server(address->backend.jack);
    }
    g_auto(GStrv) names = midi_backend_list(&address->backend);
    return count_ports(names, is_exactly, address->name, &(unsigned){0});
}

bool midi_address_find_again(midi_address *address)
{
    if (address->is_virtual) {
        return true;
    }
    g_auto(GStrv) names = midi_backend_list(&address->backend);
    if (!count_ports(names, is_exactly, address->name, &address->number) &&
        (address->has_twin ||
         !count_ports(names, is_same_device, address->name, &address->number))) {
        return false;
    }
    g_strlcpy(address->name, names[address->number], sizeof address->name);
    return true;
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
