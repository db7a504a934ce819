#include "turnstile.h"

#include <support/monotonic.h>

#include <math.h>

static const double rest_per_second = 3;
static const double longest_rest = 0.05;

typedef struct {
    turnstile *gate;
    smuck_action *action;
    void *context;
} turn;

void turnstile_open(turnstile *gate, smuck_engine *engine)
{
    *gate = (turnstile){engine};
    pthread_mutex_init(&gate->lock, NULL);
}

void turnstile_close(turnstile *gate)
{
    pthread_mutex_destroy(&gate->lock);
}

static void take_turn(void *context)
{
    const turn *taken = context;
    const double start = monotonic_time();
    taken->action(taken->context);
    const double end = monotonic_time();
    taken->gate->next_turn = end + fmin((end - start) * rest_per_second, longest_rest);
}

void turnstile_call(turnstile *gate, smuck_action *action, void *context)
{
    pthread_mutex_lock(&gate->lock);
    if (monotonic_time() < gate->next_turn) {
        monotonic_sleep_until(gate->next_turn);
    }
    smuck_engine_call(gate->engine, take_turn, &(turn){gate, action, context});
    pthread_mutex_unlock(&gate->lock);
}

smuck_status turnstile_stop_stage(turnstile *gate, stage *stopping, smuck_error *error)
{
    pthread_mutex_lock(&gate->lock);
    const smuck_status status = stage_stop(stopping, error);
    pthread_mutex_unlock(&gate->lock);
    return status;
}
