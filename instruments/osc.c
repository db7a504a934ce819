/* `osc:HOST:PORT`: the messages that SMucK's receivers expect. */
#include <orchestra/family.h>
#include <support/decimal.h>
#include <support/lazy_library.h>

#include <glib.h>
#include <lo/lo.h>

#include <errno.h>
#include <math.h>
#include <netdb.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define LIBLO_FUNCTIONS(X)                                                                         \
    X(lo_message_new)                                                                              \
    X(lo_message_add_float)                                                                        \
    X(lo_message_serialise)                                                                        \
    X(lo_message_free)                                                                             \
    X(lo_bundle_new)                                                                               \
    X(lo_bundle_add_message)                                                                       \
    X(lo_bundle_serialise)                                                                         \
    X(lo_bundle_free_recursive)

enum { HOST_SIZE = 256, PACKET_SIZE = 64 };

static const char prefix[] = "osc:";
static const double seconds_from_1900_to_1970 = 2208988800.0;

/** liblo only makes the packets: its own sockets look a host up while sending, and lack IPv6. */
typedef struct {
    struct {
        LIBLO_FUNCTIONS(LAZY_POINTER)
    } lo;
    int socket;
    double latency; /**< From sending a bundle to its time tag; NaN for plain messages. */
    double time;
    const smuck_warnings *warnings;
    atomic_bool *warned; /**< The family's, or each part would report the same receiver. */
    char name[HOST_SIZE + 16];
} osc_sender;

static lo_timetag time_tag(double time)
{
    const double whole = floor(time);
    return (lo_timetag){(uint32_t)fmod(whole + seconds_from_1900_to_1970, 0x1p32),
                        (uint32_t)((time - whole) * 0x1p32)};
}

/** Frees `message`, and returns the packet's size; 0 if memory ran out. */
static size_t pack(const osc_sender *sender, const char *path, lo_message message, uint32_t *packet)
{
    size_t size = 0;
    if (isnan(sender->latency)) {
        sender->lo.lo_message_serialise(message, path, packet, &size);
        sender->lo.lo_message_free(message);
        return size;
    }
    lo_bundle bundle = sender->lo.lo_bundle_new(time_tag(sender->time + sender->latency));
    if (bundle && sender->lo.lo_bundle_add_message(bundle, path, message) == 0) {
        sender->lo.lo_bundle_serialise(bundle, packet, &size);
    } else {
        sender->lo.lo_message_free(message);
    }
    if (bundle) {
        sender->lo.lo_bundle_free_recursive(bundle);
    }
    return size;
}

static void send_floats(const osc_sender *sender, const char *path, const double *values,
                        size_t count)
{
    lo_message message = sender->lo.lo_message_new();
    if (!message) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        sender->lo.lo_message_add_float(message, (float)values[i]);
    }
    uint32_t packet[PACKET_SIZE / sizeof(uint32_t)];
    const size_t size = pack(sender, path, message, packet);
    // A send fails for the refusal of the packet before it, and this one deserves its own try.
    for (int tries = 2; size > 0 && tries > 0 && send(sender->socket, packet, size, 0) < 0;
         tries--) {
        if (!atomic_exchange(sender->warned, true)) {
            smuck_warn(sender->warnings, "%s: %s; sending on", sender->name,
                       errno == ECONNREFUSED ? "nothing listens there" : strerror(errno));
        }
    }
}

static void note_on(void *state, int voice, const smuck_played_note *note)
{
    (void)voice;
    send_floats(state, "/smuck/noteOn", (const double[]){note->pitch, note->velocity}, 2);
}

static void note_off(void *state, int voice, const smuck_played_note *note)
{
    (void)voice;
    send_floats(state, "/smuck/noteOff", &note->pitch, 1);
}

static void set_deadline(void *state, double time)
{
    osc_sender *sender = state;
    sender->time = time;
}

static void free_sender(void *state)
{
    osc_sender *sender = state;
    close(sender->socket);
    g_free(sender);
}

static const smuck_instrument_type sender_type = {
    .size = sizeof sender_type,
    .note_on = note_on,
    .note_off = note_off,
    .deadline = set_deadline,
    .free = free_sender,
};

/** Gives the port, or null. An IPv6 address is in brackets. */
static const char *split_target(const char *target, char host[HOST_SIZE])
{
    const char *colon = strrchr(target, ':');
    long port = 0;
    if (!colon || colon == target || colon - target >= HOST_SIZE ||
        !decimal_parse_integer(colon + 1, 1, UINT16_MAX, &port)) {
        return NULL;
    }
    const int bracketed = *target == '[' && colon[-1] == ']';
    snprintf(host, HOST_SIZE, "%.*s", (int)(colon - target) - 2 * bracketed, target + bracketed);
    return colon + 1;
}

static smuck_status connect_socket(osc_sender *sender, const char *host, const char *port,
                                   smuck_error *error)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_DGRAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    const int failure = getaddrinfo(host, port, &hints, &found);
    if (failure) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s: cannot find the host: %s",
                          sender->name, gai_strerror(failure));
    }
    // Most receivers listen on IPv4 alone, though `localhost` names IPv6 first.
    const struct addrinfo *chosen = found;
    while (chosen->ai_family != AF_INET && chosen->ai_next) {
        chosen = chosen->ai_next;
    }
    smuck_status status = SMUCK_OK;
    sender->socket = socket(chosen->ai_family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (sender->socket < 0 || connect(sender->socket, chosen->ai_addr, chosen->ai_addrlen) != 0) {
        status = smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s: cannot send there: %s",
                            sender->name, strerror(errno));
        if (sender->socket >= 0) {
            close(sender->socket);
        }
    }
    freeaddrinfo(found);
    return status;
}

static smuck_status open_sender(osc_sender *sender, const instrument_request *request,
                                smuck_error *error)
{
    char host[HOST_SIZE];
    const char *port = split_target(request->spec + strlen(prefix), host);
    if (!port) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "%s: expected osc:HOST:PORT, with a port from 1 to 65535", request->spec);
    }
    const char *latency = request_setting(request, "osc-bundles");
    if (latency && (!decimal_parse(latency, &sender->latency) || sender->latency < 0)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "osc-bundles is in seconds, not '%s'",
                          latency);
    }
    if (!smuck_engine_is_live(request->engine)) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                          "%s works in real time only, so it cannot be rendered", request->spec);
    }
    snprintf(sender->name, sizeof sender->name, "%s", request->spec);
    const smuck_status status = LAZY_LOAD(&sender->lo, LIBLO_FUNCTIONS, SMUCK_LIBLO_SONAME, error);
    return status ? status : connect_socket(sender, host, port, error);
}

static smuck_instrument *make(const instrument_request *request, smuck_error *error)
{
    osc_sender sender = {.latency = NAN, .warnings = request->warnings, .warned = request->shared};
    if (open_sender(&sender, request, error)) {
        return NULL;
    }
    *sender.warned = false;
    return smuck_instrument_new(&sender_type, g_memdup2(&sender, sizeof sender), request->spec,
                                request->voices);
}

static bool claims(const char *spec)
{
    return strncmp(spec, prefix, strlen(prefix)) == 0;
}

const instrument_family osc_family = {
    .example = "osc:HOST:PORT",
    .claims = claims,
    .make = make,
    .shared_size = sizeof(atomic_bool),
    .dispensable = true,
};
