#include <support/jack_clients.h>

#include <pthread.h>
#include <stdatomic.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int open_count;
static atomic_bool server_gone;

bool jack_clients_begin(void)
{
    pthread_mutex_lock(&lock);
    return !server_gone;
}

void jack_clients_end(int change)
{
    open_count += change;
    if (open_count == 0) {
        server_gone = false;
    }
    pthread_mutex_unlock(&lock);
}

void jack_clients_note_shutdown(void)
{
    server_gone = true;
}

bool jack_clients_must_close(void)
{
    return server_gone;
}
