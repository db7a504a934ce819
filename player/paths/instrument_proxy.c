#include "instrument_proxy.h"

#include "mix/instrument.h"

#include <stdlib.h>

typedef struct {
    smuck_instrument *real;
    void *state; /**< The real one's until the first change, and then a copy if it can make one. */
} proxy;

/** Whether there is a copy to change. */
static bool make_copy(proxy *self)
{
    if (self->state == self->real->state && self->real->type.copy) {
        void *copy = self->real->type.copy(self->state);
        self->state = copy ? copy : self->state;
    }
    return self->state != self->real->state;
}

static int find(void *state, const char *name, double *value)
{
    const proxy *self = state;
    return self->real->type.find(self->state, name, value);
}

static void explain(void *state, const char *name, smuck_error *error)
{
    const proxy *self = state;
    self->real->type.explain(self->state, name, error);
}

static void remember(void *state, int parameter, double value)
{
    proxy *self = state;
    if (make_copy(self)) {
        self->real->type.remember(self->state, parameter, value);
    }
}

static smuck_change *prepare(void *state, const char *name, const char *text, smuck_error *error)
{
    static smuck_change nothing;
    proxy *self = state;
    smuck_change *change =
        make_copy(self) ? self->real->type.prepare(self->state, name, text, error) : &nothing;
    if (!change) {
        return NULL;
    }
    if (change->free) {
        change->free(change);
    }
    return &nothing;
}

static void free_proxy(void *state)
{
    proxy *self = state;
    if (self->state != self->real->state && self->real->type.free) {
        self->real->type.free(self->state);
    }
    smuck_instrument_free(self->real);
    free(self);
}

smuck_instrument *instrument_proxy_new(smuck_instrument *real)
{
    const smuck_instrument_type type = {
        sizeof type,
        .find = real->type.find ? find : NULL,
        .remember = real->type.remember ? remember : NULL,
        .prepare = real->type.prepare ? prepare : NULL,
        .explain = real->type.explain ? explain : NULL,
        .free = free_proxy,
    };
    proxy *self = malloc(sizeof *self);
    if (!self) {
        return NULL;
    }
    *self = (proxy){instrument_retain(real), real->state};
    return smuck_instrument_new(&type, self, real->name, 1); /* It keeps a copy of the type. */
}
