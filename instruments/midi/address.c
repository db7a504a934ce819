#include "address.h"

#include <support/decimal.h>

#include <limits.h>
#include <stdio.h>
#include <string.h>

typedef enum { FIT_NONE, FIT_PART, FIT_WHOLE } fit;

typedef struct {
    const char *wanted;
    long wanted_number; /**< -1 if it is a name. */
    midi_address *best;
    fit best_fit;
    unsigned rivals; /**< Other ports that fit as well as the best. */
    unsigned seen;
    smuck_error *listing;
} port_search;

const char *midi_direction_name(smuck_midi_direction direction)
{
    return direction == SMUCK_MIDI_OUTPUT ? "output" : "input";
}

static fit fit_of(const port_search *search, const char *name)
{
    if (search->wanted_number >= 0) {
        return search->wanted_number == (long)search->seen ? FIT_WHOLE : FIT_NONE;
    }
    if (strcmp(name, search->wanted) == 0) {
        return FIT_WHOLE;
    }
    return *search->wanted && strcasestr(name, search->wanted) ? FIT_PART : FIT_NONE;
}

static void consider(void *context, const char *name)
{
    port_search *search = context;
    const fit found = fit_of(search, name);
    if (found > search->best_fit) {
        search->best_fit = found;
        search->rivals = 0;
        search->best->number = search->seen;
        snprintf(search->best->name, sizeof search->best->name, "%s", name);
    } else if (found == search->best_fit) {
        search->rivals++;
    }
    smuck_fail(search->listing, SMUCK_ERROR_UNAVAILABLE, "%s\n  %s %u: %s",
               search->listing->message, smuck_midi_api_name(search->best->backend.api),
               search->seen++, name);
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

/** The port that is most like one that is known by its whole name. */
typedef struct {
    const char *wanted;
    unsigned seen, alike;
    fit fit;
    unsigned number;
    char name[MIDI_NAME_SIZE];
} port_match;

static void compare(void *context, const char *name)
{
    port_match *match = context;
    if (is_same_device(name, match->wanted)) {
        match->alike++;
        if (match->fit != FIT_WHOLE) {
            match->fit = strcmp(name, match->wanted) == 0 ? FIT_WHOLE : FIT_PART;
            match->number = match->seen;
            snprintf(match->name, sizeof match->name, "%s", name);
        }
    }
    match->seen++;
}

static port_match look_for(const midi_address *address)
{
    port_match match = {address->name};
    midi_backend_list(&address->backend, compare, &match);
    return match;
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

/** Looks in the open back end of `found`, and adds what it has to `listing`. */
static bool search_backend(midi_address *found, const char *port, const smuck_warnings *warnings,
                           smuck_error *listing)
{
    const char *name = virtual_name(port, found->backend.direction);
    if (name) {
        found->is_virtual = true;
        snprintf(found->name, sizeof found->name, "%s", name);
        return true;
    }
    port_search search = {.wanted = port, .best = found, .listing = listing};
    if (!decimal_parse_integer(port, 0, INT_MAX, &search.wanted_number)) {
        search.wanted_number = -1;
    }
    midi_backend_list(&found->backend, consider, &search);
    if (search.seen == 0) {
        smuck_fail(listing, SMUCK_ERROR_UNAVAILABLE, "%s\n  %s: no ports", listing->message,
                   smuck_midi_api_name(found->backend.api));
    } else if (search.best_fit && search.rivals > 0) {
        smuck_warn(warnings, "%u MIDI ports match '%s'; using '%s'", search.rivals + 1, port,
                   found->name);
    }
    found->has_twin = search.best_fit && look_for(found).alike > 1;
    return search.best_fit != FIT_NONE;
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
    return look_for(address).fit == FIT_WHOLE;
}

bool midi_address_find_again(midi_address *address)
{
    if (address->is_virtual) {
        return true;
    }
    const port_match found = look_for(address);
    if (found.fit == FIT_NONE || (found.fit == FIT_PART && address->has_twin)) {
        return false;
    }
    address->number = found.number;
    memcpy(address->name, found.name, sizeof address->name);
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
