#include "osc_input.h"

#include "recasting.h"
#include "report.h"

#include <support/decimal.h>
#include <support/lazy_library.h>
#include <support/monotonic.h>
#include <support/thread.h>

#include <lo/lo.h>

#include <arpa/inet.h>
#include <math.h>
#include <netdb.h>
#include <poll.h>
#include <unistd.h>

#define LIBLO_FUNCTIONS(X)                                                                         \
    X(lo_message_deserialise)                                                                      \
    X(lo_message_get_types)                                                                        \
    X(lo_message_get_argv)                                                                         \
    X(lo_message_free)

enum { PACKET_SIZE = 8192, MOST_IN_A_PACKET = 64, MOST_WAITING = 1024, MOST_DEPTH = 4 };
enum { LOOK_MILLISECONDS = 50 };

static const char prefix[] = "/smuck/";
static const double seconds_from_1900_to_1970 = 2208988800.0;
static const double farthest_seconds = 3600;

const option_group osc_options = {
    "Remote control",
    (const option[]){
        {"osc", "[HOST:]PORT", "take OSC on this UDP port, of 127.0.0.1 unless a host is given"},
        {0},
    },
};

typedef struct {
    osc_order order;
    double time; /**< Since 1970; 0 for at once. */
} timed_order;

typedef struct {
    osc_input *input;
    osc_order order;
    smuck_task *task;
    GList link;
} waiting_order;

/** liblo only reads the messages: its own server would listen on every interface. */
struct osc_input {
    struct {
        LIBLO_FUNCTIONS(LAZY_POINTER)
    } lo;
    int socket;
    turnstile *gate;
    osc_handler *handler;
    void *context;
    pthread_t thread;
    atomic_bool dismissed;

    /* The thread's, and the conductor's while that waits for it. */
    timed_order orders[MOST_IN_A_PACKET];
    size_t count;
    const char *complaint;

    GQueue waiting; /**< The conductor's. */
};

smuck_status osc_order_set(const osc_order *order, piece *subject, smuck_error *error)
{
    if (subject->head) {
        return smuck_playhead_set(subject->head, order->path, order->value, error);
    }
    if (is_instrument_path(order->path)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "an instrument cannot be chosen this way");
    }
    return subject->kind->set(subject, order->path, decimal_exact(order->value).text, error);
}

static bool read_address(const char *address, osc_order *order)
{
    if (strncmp(address, prefix, strlen(prefix)) != 0) {
        return false;
    }
    const char *target = address + strlen(prefix);
    const size_t size = strcspn(target, "/");
    if (!target[size] || size >= sizeof order->target ||
        strlen(target + size) > sizeof order->path) {
        return false;
    }
    snprintf(order->target, sizeof order->target, "%.*s", (int)size, target);
    snprintf(order->path, sizeof order->path, "%s", target + size + 1);
    g_strdelimit(order->path, "/", '.');
    order->verb = strcmp(order->path, "suspend") == 0  ? OSC_SUSPEND
                  : strcmp(order->path, "resume") == 0 ? OSC_RESUME
                                                       : OSC_SET;
    return true;
}

/** NaN unless there is exactly one argument, and it is a number. */
static double read_number(const osc_input *self, lo_message message)
{
    const char *types = self->lo.lo_message_get_types(message);
    if (!types || strlen(types) != 1 || !strchr("ifdhTF", types[0])) {
        return NAN;
    }
    if (types[0] == 'T' || types[0] == 'F') {
        return types[0] == 'T';
    }
    lo_arg value; /* liblo's own copy need not be aligned. */
    memcpy(&value, self->lo.lo_message_get_argv(message)[0], strchr("if", types[0]) ? 4 : 8);
    return types[0] == 'i'   ? value.i
           : types[0] == 'f' ? (double)value.f
           : types[0] == 'd' ? value.d
                             : (double)value.h;
}

/** These return what is wrong, or null. */
static const char *read_message(osc_input *self, uint32_t *words, size_t count, double time)
{
    if (self->count == MOST_IN_A_PACKET) {
        return "a packet has at most 64 messages";
    }
    lo_message message = self->lo.lo_message_deserialise(words, count * sizeof *words, NULL);
    if (!message) {
        return "a packet is damaged";
    }
    timed_order *read = &self->orders[self->count++];
    *read = (timed_order){{.value = read_number(self, message)}, time};
    self->lo.lo_message_free(message);
    if (!read_address((const char *)words, &read->order)) {
        return "an address is /smuck/TARGET/PATH";
    }
    if (read->order.verb != OSC_SET && read->order.value == 0) {
        self->count--; /* A button sends 0 when it is let go. */
    }
    return read->order.verb == OSC_SET && !isfinite(read->order.value) ? "a value is one number"
                                                                       : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): MOST_DEPTH bounds it. */
static const char *read_packet(osc_input *self, uint32_t *words, size_t count, double time,
                               int depth)
{
    enum { HEADER_WORDS = 4 };
    if (count < HEADER_WORDS || memcmp(words, "#bundle", sizeof "#bundle") != 0) {
        return read_message(self, words, count, time);
    }
    const double tag = ntohl(words[2]) + ntohl(words[3]) / 0x1p32;
    /* The count of seconds starts again in 2036. */
    const double since_1900 = tag < 1 || tag >= 0x1p31 ? tag : tag + 0x1p32;
    time = fmax(time, since_1900 - seconds_from_1900_to_1970);
    const char *fault = depth == MOST_DEPTH ? "bundles are nested too deeply" : NULL;
    for (size_t at = HEADER_WORDS; !fault && at < count;) {
        const uint32_t bytes = ntohl(words[at++]);
        fault = bytes % sizeof *words != 0 || bytes / sizeof *words > count - at
                    ? "a packet is damaged"
                    : read_packet(self, words + at, bytes / sizeof *words, time, depth + 1);
        at += bytes / sizeof *words;
    }
    return fault;
}

static void forget(waiting_order *waiting)
{
    g_queue_unlink(&waiting->input->waiting, &waiting->link);
    smuck_task_free(waiting->task);
    free(waiting);
}

static void obey(void *context)
{
    const waiting_order due = *(waiting_order *)context;
    forget(context);
    due.input->handler(due.input->context, &due.order);
}

static bool put_off(osc_input *self, const osc_order *order, smuck_sample when)
{
    waiting_order *waiting = self->waiting.length < MOST_WAITING ? malloc(sizeof *waiting) : NULL;
    smuck_task *task = waiting ? smuck_task_new(self->gate->engine, obey, waiting) : NULL;
    if (!task) {
        free(waiting);
        return false;
    }
    *waiting = (waiting_order){self, *order, task, {waiting}};
    g_queue_push_tail_link(&self->waiting, &waiting->link);
    smuck_task_schedule(task, when);
    return true;
}

static void dispatch(void *context)
{
    osc_input *self = context;
    const smuck_engine *engine = self->gate->engine;
    const double now = smuck_engine_time_of(engine, smuck_engine_now(engine));
    for (const timed_order *each = self->orders; each < self->orders + self->count; each++) {
        if (each->time <= now) {
            self->handler(self->context, &each->order);
        } else if (each->time > now + farthest_seconds) {
            self->complaint = "a time tag is over an hour ahead";
        } else if (!put_off(self, &each->order, smuck_engine_sample_at(engine, each->time))) {
            self->complaint = "too many messages are waiting for their time";
        }
    }
}

static void *listen_for_packets(void *context)
{
    osc_input *self = context;
    uint32_t packet[PACKET_SIZE / sizeof(uint32_t)];
    for (double quiet_until = 0; !self->dismissed;) {
        if (poll(&(struct pollfd){self->socket, POLLIN}, 1, LOOK_MILLISECONDS) != 1) {
            continue;
        }
        const ssize_t size = recv(self->socket, packet, sizeof packet, MSG_TRUNC | MSG_DONTWAIT);
        self->count = 0;
        self->complaint = size <= 0 || size > PACKET_SIZE || size % 4 != 0
                              ? "a packet is damaged, or has over 8192 bytes"
                              : read_packet(self, packet, (size_t)size / sizeof *packet, 0, 0);
        if (!self->complaint) {
            turnstile_call(self->gate, dispatch, self);
        }
        if (self->complaint && monotonic_time() > quiet_until) {
            report("OSC: %s", self->complaint);
            quiet_until = monotonic_time() + 1;
        }
    }
    return NULL;
}

static int bind_port(const char *text, smuck_error *error)
{
    const char *colon = strrchr(text, ':');
    const char *port = colon ? colon + 1 : text;
    if (colon == text || !decimal_parse_integer(port, 1, UINT16_MAX, &(long){0})) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--osc takes a port, or HOST:PORT, not '%s'", text);
        return -1;
    }
    char host[256] = "127.0.0.1";
    if (colon) {
        const int brackets = text[0] == '[' && colon[-1] == ']';
        snprintf(host, sizeof host, "%.*s", (int)(colon - text) - 2 * brackets, text + brackets);
    }
    struct addrinfo *found = NULL;
    const int fault =
        getaddrinfo(host, port, &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &found);
    if (fault) {
        smuck_fail(error, SMUCK_ERROR_SYSTEM, "--osc %s: %s", text, gai_strerror(fault));
        return -1;
    }
    int bound = socket(found->ai_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (bound < 0 || bind(bound, found->ai_addr, found->ai_addrlen) != 0) {
        smuck_fail(error, SMUCK_ERROR_SYSTEM, "--osc %s: %s", text, strerror(errno));
        if (bound >= 0) {
            close(bound);
        }
        bound = -1;
    }
    freeaddrinfo(found);
    return bound;
}

smuck_status osc_input_open(const arguments *args, turnstile *gate, osc_handler *handler,
                            void *context, osc_input **opened, smuck_error *error)
{
    if (!argument(args, "osc")) {
        return SMUCK_OK;
    }
    osc_input *self = malloc(sizeof *self);
    if (!self) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    *self = (osc_input){.gate = gate, .handler = handler, .context = context};
    self->socket = LAZY_LOAD(&self->lo, LIBLO_FUNCTIONS, SMUCK_LIBLO_SONAME, error)
                       ? -1
                       : bind_port(argument(args, "osc"), error);
    if (self->socket >= 0 && thread_start(&self->thread, "osc", listen_for_packets, self)) {
        *opened = self;
        return SMUCK_OK;
    }
    if (self->socket >= 0) {
        close(self->socket);
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    free(self);
    return error->status;
}

static void forget_all(void *context)
{
    osc_input *self = context;
    while (self->waiting.length > 0) {
        forget(g_queue_peek_head(&self->waiting));
    }
}

void osc_input_close(osc_input *self)
{
    if (self) {
        self->dismissed = true;
        pthread_join(self->thread, NULL);
        turnstile_call(self->gate, forget_all, self);
        close(self->socket);
        free(self);
    }
}
