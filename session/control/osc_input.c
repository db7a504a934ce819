#include "osc_input.h"

#include "osc_packet.h"

#include <session/changes.h>
#include <session/piece_list.h>
#include <support/decimal.h>
#include <support/monotonic.h>
#include <support/thread.h>

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

enum { MAX_WAITING = 1024, LOOK_MILLISECONDS = 50, COMPLAINT_SLOTS = 61 };

static const double farthest_seconds = 3600;

typedef struct {
    osc_input *input;
    osc_message message;
    smuck_task *task;
    GList link;
} waiting_message;

struct osc_input {
    int socket;
    smuck_session *session;
    pthread_t thread;
    atomic_bool is_closing;
    _Atomic double quiet_until[COMPLAINT_SLOTS]; /**< By the hash of a complaint. */

    osc_packet packet; /**< The thread's, and the conductor's while that waits for it. */
    GQueue waiting;    /**< The conductor's. */
};

static smuck_status set_number(piece *subject, const osc_message *message, smuck_error *error)
{
    if (subject->head && !subject->is_patch) {
        return smuck_playhead_set(subject->head, message->path, message->value, error);
    }
    if (path_is_instrument(message->path, &(part_value){0})) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "an instrument cannot be chosen this way");
    }
    return piece_set_parameter(subject, message->path, decimal_exact(message->value).text, error);
}

/** Under `play`, every target means the piece that it was given. */
static smuck_status apply(smuck_session *session, const osc_message *message, smuck_error *error)
{
    const char *target = !session->has_main_piece   ? message->target
                         : message->verb == OSC_SET ? "1"
                                                    : "all";
    if (message->verb != OSC_SET) {
        return (message->verb == OSC_SUSPEND ? smuck_session_suspend
                                             : smuck_session_resume)(session, target, NULL, error);
    }
    id_list ids = {0};
    bool applied = !piece_list_select(session->pieces, target, &ids, error) && ids.count == 0;
    ARRAY_EACH (id, ids) {
        const list_entry *found = piece_list_find(session->pieces, *id);
        applied |= !found || !set_number(found->piece, message, error);
    }
    ARRAY_FREE(ids);
    return applied ? SMUCK_OK : error->status;
}

/** A fader can send the same mistake hundreds of times a second. */
static void complain(osc_input *self, const char *complaint)
{
    _Atomic double *quiet_until = &self->quiet_until[g_str_hash(complaint) % COMPLAINT_SLOTS];
    if (monotonic_time() > *quiet_until) {
        *quiet_until = monotonic_time() + 1;
        session_log(self->session, "OSC: %s", complaint);
    }
}

static void apply_or_complain(osc_input *self, const osc_message *message)
{
    smuck_error error = {0};
    if (apply(self->session, message, &error)) {
        complain(self, error.message);
    }
}

static void forget(waiting_message *waiting)
{
    g_queue_unlink(&waiting->input->waiting, &waiting->link);
    smuck_task_free(waiting->task);
    free(waiting);
}

static void apply_due(void *context)
{
    const waiting_message due = *(waiting_message *)context;
    forget(context);
    apply_or_complain(due.input, &due.message);
}

static bool schedule(osc_input *self, const osc_message *message, smuck_sample when)
{
    waiting_message *waiting = self->waiting.length < MAX_WAITING ? malloc(sizeof *waiting) : NULL;
    smuck_task *task = waiting ? smuck_task_new(self->session->engine, apply_due, waiting) : NULL;
    if (!task) {
        free(waiting);
        return false;
    }
    *waiting = (waiting_message){self, *message, task, {waiting}};
    g_queue_push_tail_link(&self->waiting, &waiting->link);
    smuck_task_schedule(task, when);
    return true;
}

static void dispatch(void *context)
{
    osc_input *self = context;
    const smuck_engine *engine = self->session->engine;
    const double now = smuck_engine_time_of(engine, smuck_engine_now(engine));
    osc_packet *packet = &self->packet;
    for (const osc_message *each = packet->messages; each < packet->messages + packet->count;
         each++) {
        if (each->time <= now) {
            apply_or_complain(self, each);
        } else if (each->time > now + farthest_seconds) {
            packet->complaint = "a time tag is over an hour ahead";
        } else if (!schedule(self, each, smuck_engine_sample_at(engine, each->time))) {
            packet->complaint = "too many messages are waiting for their time";
        }
    }
}

static void *listen_for_packets(void *context)
{
    osc_input *self = context;
    uint32_t words[OSC_PACKET_BYTES / sizeof(uint32_t)];
    while (!self->is_closing) {
        if (poll(&(struct pollfd){self->socket, POLLIN}, 1, LOOK_MILLISECONDS) != 1) {
            continue;
        }
        const ssize_t size = recv(self->socket, words, sizeof words, MSG_TRUNC | MSG_DONTWAIT);
        osc_packet_read(&self->packet, words, size > 0 ? (size_t)size : 0);
        if (self->packet.count > 0) {
            session_call_always(self->session, dispatch, self);
        }
        if (self->packet.complaint) {
            complain(self, self->packet.complaint);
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

osc_input *osc_input_open(smuck_session *session, const char *address, smuck_error *error)
{
    osc_input *self = g_new0(osc_input, 1);
    self->session = session;
    self->socket = bind_port(address, error);
    if (self->socket >= 0 && thread_start(&self->thread, "osc", listen_for_packets, self)) {
        return self;
    }
    if (self->socket >= 0) {
        close(self->socket);
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    g_free(self);
    return NULL;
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
        self->is_closing = true;
        pthread_join(self->thread, NULL);
        session_call_always(self->session, forget_all, self);
        close(self->socket);
        g_free(self);
    }
}
