#include "daemon.h"

#include <lua/script.h>

enum { MAX_LOADS_AT_ONCE = 4 };

daemon_state *daemon_open(smuck_session_mode mode, const smuck_options *options, smuck_error *error)
{
    daemon_state *self = g_new0(daemon_state, 1);
    log_open(&self->log);
    sem_init(&self->loading, 0, MAX_LOADS_AT_ONCE);
    self->session =
        script_session_open(mode, options, &(smuck_warnings){log_write, &self->log}, error);
    if (!self->session) {
        g_clear_pointer(&self, daemon_free);
    }
    return self;
}

void daemon_close(daemon_state *self)
{
    g_clear_pointer(&self->session, smuck_session_free);
}

void daemon_free(daemon_state *self)
{
    daemon_close(self);
    sem_destroy(&self->loading);
    log_close(&self->log);
    g_free(self);
}
