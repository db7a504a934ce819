#include "server.h"

#include "address.h"
#include "dispatch.h"

#include <support/thread.h>

#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MAX_CLIENTS = 128, ROUND_MILLISECONDS = 20, CLIENT_NICENESS = 5 };

/** A client that takes nothing of what it is sent for this long is dropped. */
static const struct timeval patience = {.tv_sec = 5};

typedef struct {
    daemon_state *daemon;
    int socket;
    pthread_t thread;
    atomic_bool gone;
} client;

struct server {
    daemon_state *daemon;
    int listener;
    ARRAY(client *) clients;
    uint64_t printed; /**< A cursor in the log. */
};

/** Answers requests until the client leaves or stops reading. */
static void answer_client(daemon_state *daemon, int socket)
{
    json_lines lines = {socket, MAX_REQUEST_BYTES};
    subscription *subscribed = NULL;
    for (bool is_open = true; is_open;) {
        json_t *sent = NULL;
        smuck_error error;
        const line_result result =
            json_lines_receive(&lines, subscribed ? GATHER_MILLISECONDS : -1, &sent, &error);
        is_open = !subscribed || json_lines_send_all(&lines, subscription_gather(subscribed));
        if (result == LINE_MESSAGE) {
            is_open &= json_lines_send(&lines, dispatch_request(daemon, sent, &subscribed));
        } else if (result == LINE_INVALID) {
            is_open &= json_lines_send(&lines, dispatch_refusal(error.status, error.message));
        }
        is_open &= result != LINE_CLOSED;
    }
    subscription_free(subscribed);
    ARRAY_FREE(lines.received);
}

static void *run_client(void *context)
{
    client *self = context;
    /* Loading yields to the music even where that cannot have real-time priority. */
    setpriority(PRIO_PROCESS, (id_t)gettid(), getpriority(PRIO_PROCESS, 0) + CLIENT_NICENESS);
    answer_client(self->daemon, self->socket);
    self->gone = true;
    return NULL;
}

static void reap_clients(server *self, bool everyone)
{
    for (size_t i = self->clients.count; i-- > 0;) {
        client *each = self->clients.items[i];
        if (everyone || each->gone) {
            pthread_join(each->thread, NULL);
            close(each->socket);
            free(each);
            ARRAY_ERASE(self->clients, i, 1);
        }
    }
}

static bool add_client(server *self, int socket)
{
    client *added = malloc(sizeof *added);
    if (added && ARRAY_RESERVE(self->clients, self->clients.count + 1)) {
        *added = (client){self->daemon, socket};
        if (thread_start(&added->thread, "client", run_client, added)) {
            self->clients.items[self->clients.count++] = added;
            return true;
        }
    }
    free(added);
    return false;
}

static void accept_client(server *self)
{
    const int socket = accept4(self->listener, NULL, NULL, SOCK_CLOEXEC);
    if (socket < 0) {
        poll(NULL, 0, ROUND_MILLISECONDS); /* Out of descriptors, the client would keep us busy. */
        return;
    }
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (!peer_is_owner(socket)) {
        close(socket);
    } else if (self->clients.count >= MAX_CLIENTS || !add_client(self, socket)) {
        json_lines_send(&(json_lines){socket},
                        dispatch_refusal(SMUCK_ERROR_LIMIT, "the daemon has too many clients"));
        close(socket);
    }
}

/** A terminal that has stalled loses messages, and does not keep clients out. */
static void print_log(server *self)
{
    struct pollfd output = {STDERR_FILENO, POLLOUT};
    log_entry message;
    for (int i = 0; i < LOG_LENGTH && poll(&output, 1, 0) == 1 &&
                    log_read(&self->daemon->log, &self->printed, &message);
         i++) {
        fprintf(stderr, "smuck: %s\n", message.text);
    }
}

server *server_new(daemon_state *daemon, int listener)
{
    return g_memdup2(&(server){daemon, listener}, sizeof(server));
}

void server_poll(server *self)
{
    const bool has_caller =
        poll(&(struct pollfd){self->listener, POLLIN}, 1, ROUND_MILLISECONDS) == 1;
    reap_clients(self, false);
    if (has_caller) {
        accept_client(self);
    }
    print_log(self);
}

void server_free(server *self)
{
    ARRAY_EACH (each, self->clients) {
        shutdown((*each)->socket, SHUT_RD);
    }
    reap_clients(self, true);
    daemon_close(self->daemon);
    print_log(self);
    ARRAY_FREE(self->clients);
    g_free(self);
}
