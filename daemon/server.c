#include "server.h"

#include "address.h"
#include "interrupt.h"
#include "playing/osc_input.h"
#include "report.h"
#include "session.h"

#include <support/thread.h>

#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MAX_CLIENTS = 128, ROUND_MILLISECONDS = 20, CLIENT_NICENESS = 5 };

/** A client that takes nothing of what it is sent for this long is dropped. */
static const struct timeval patience = {.tv_sec = 5};

typedef struct {
    house *house;
    int socket;
    pthread_t thread;
    atomic_bool gone;
} client;

typedef struct {
    house *house;
    int listener;
    ARRAY(client *) clients;
    uint64_t printed; /**< A cursor in the journal. */
} server;

static void *attend(void *context)
{
    client *self = context;
    /* Loading yields to the music even where that cannot have real-time priority. */
    setpriority(PRIO_PROCESS, (id_t)gettid(), getpriority(PRIO_PROCESS, 0) + CLIENT_NICENESS);
    session_hold(self->house, self->socket);
    self->gone = true;
    return NULL;
}

static void see_off(server *self, bool everyone)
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

static bool seat(server *self, int socket)
{
    client *seated = malloc(sizeof *seated);
    if (seated && ARRAY_RESERVE(self->clients, self->clients.count + 1)) {
        *seated = (client){self->house, socket};
        if (thread_start(&seated->thread, "client", attend, seated)) {
            self->clients.items[self->clients.count++] = seated;
            return true;
        }
    }
    free(seated);
    return false;
}

static void let_in(server *self)
{
    const int socket = accept4(self->listener, NULL, NULL, SOCK_CLOEXEC);
    if (socket < 0) {
        poll(NULL, 0, ROUND_MILLISECONDS); /* Out of descriptors, the client would keep us busy. */
        return;
    }
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (!peer_is_owner(socket)) {
        close(socket);
    } else if (self->clients.count >= MAX_CLIENTS || !seat(self, socket)) {
        session_refuse(socket, "the daemon has too many clients");
        close(socket);
    }
}

/** A terminal that has stalled loses messages, and does not keep clients out. */
static void print_journal(server *self)
{
    struct pollfd output = {STDERR_FILENO, POLLOUT};
    journal_entry message;
    for (int i = 0; i < JOURNAL_LENGTH && poll(&output, 1, 0) == 1 &&
                    journal_read(&self->house->journal, &self->printed, &message);
         i++) {
        fprintf(stderr, "smuck: %s\n", message.text);
    }
}

static void keep_door(server *self)
{
    house *in = self->house;
    while (!in->asked_to_quit && !interrupt_signal()) {
        struct pollfd door = {self->listener, POLLIN};
        const bool knocked = poll(&door, 1, ROUND_MILLISECONDS) == 1;
        see_off(self, false);
        if (knocked) {
            let_in(self);
        }
        house_tidy(in);
        print_journal(self);
    }
}

static smuck_status take_osc(void *context, const osc_order *order, smuck_error *error)
{
    house *in = context;
    id_list ids = {0};
    bool obeyed = !lineup_select(&in->lineup, order->target, &ids, error) && ids.count == 0;
    ARRAY_EACH (id, ids) {
        entry *found = lineup_find(&in->lineup, *id);
        if (found && order->verb != OSC_SET) {
            (order->verb == OSC_SUSPEND ? entry_suspend : entry_resume)(found);
        }
        obeyed |= !found || order->verb != OSC_SET || !osc_order_set(order, found->piece, error);
    }
    ARRAY_FREE(ids);
    return obeyed ? SMUCK_OK : error->status;
}

static smuck_status serve(server *self, const arguments *args, const char *path, smuck_error *error)
{
    house *in = self->house;
    osc_input *osc = NULL;
    smuck_status status = osc_input_open(args, &in->gate, take_osc, in, &osc, error);
    if (!status) {
        report("listening on %s", path);
        keep_door(self);
    }
    unlink(path);
    osc_input_close(osc);
    const smuck_status stopped = house_clear(in, status ? NULL : error);
    ARRAY_EACH (each, self->clients) {
        shutdown((*each)->socket, SHUT_RD);
    }
    see_off(self, true);
    print_journal(self);
    ARRAY_FREE(self->clients);
    house_free(in);
    return status ? status : stopped;
}

smuck_status server_run(const arguments *args, smuck_error *error)
{
    struct sockaddr_un address;
    if (address_find(args, &address, error)) {
        return error->status;
    }
    interrupt_catch();
    interrupt_welcome();
    signal(SIGPIPE, SIG_IGN);
    /* Listening comes first, so that a client started along with the daemon can already wait. */
    server self = {.listener = address_listen(&address, error)};
    if (self.listener < 0) {
        return error->status;
    }
    self.house = house_open(args, error);
    if (!self.house) {
        unlink(address.sun_path);
    }
    const smuck_status status =
        self.house ? serve(&self, args, address.sun_path, error) : error->status;
    close(self.listener);
    return status;
}
