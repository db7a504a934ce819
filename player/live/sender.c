#include "sender.h"

#include "device/stream.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <sys/prctl.h>

/** Messages come a lookahead early, so looking for them this often is soon enough. */
static const double nap_seconds = 0.002;

/** A message that leaves later than this counts as late. */
static const double tolerance = 0.002;

struct sender {
    const device_clock *clock;
    double delay;
    pthread_t thread;
    atomic_bool hurried; /**< It is stopping, and must not wait for a clock that never started. */
    atomic_bool stopping;
    message_ring ring;
};

static void send_now(const message *due, double deadline, double now)
{
    smuck_instrument *instrument = due->instrument;
    instrument->late_events += now - deadline > tolerance;
    instrument->type.deadline(instrument->state, deadline - now + clock_seconds(CLOCK_REALTIME));
    message_play(due);
    if (due->kind == MESSAGE_RETIRE) {
        instrument->done = true;
    }
}

static void *send_in_time(void *context)
{
    sender *out = context;
    thread_hurry(PRIORITY_SENDER);
    prctl(PR_SET_TIMERSLACK, 1UL);
    while (!out->stopping) {
        const message *due = out->clock->ticking || out->hurried ? ring_peek(&out->ring, 0) : NULL;
        const double now = monotonic_time();
        const double deadline =
            due ? device_clock_heard(out->clock, due->sample) + out->delay : INFINITY;
        if (due && deadline <= now) {
            send_now(due, deadline, now);
            ring_finish(&out->ring, 1);
        } else {
            /* Long sleeps are broken up, as the clock may move meanwhile. */
            monotonic_sleep_until(deadline < now + 2 * nap_seconds ? deadline : now + nap_seconds);
        }
    }
    return NULL;
}

sender *sender_start(const device_clock *clock, double delay)
{
    sender *out = calloc(1, sizeof *out);
    if (!out) {
        return NULL;
    }
    out->clock = clock;
    out->delay = delay;
    if (!thread_start(&out->thread, "sender", send_in_time, out)) {
        free(out);
        return NULL;
    }
    return out;
}

bool sender_feed(sender *out, outbox *waiting)
{
    const bool was_empty = ring_is_empty(&out->ring) && waiting->count == 0;
    ring_fill(&out->ring, waiting);
    return was_empty;
}

void sender_stop(sender *out, outbox *waiting)
{
    out->hurried = true;
    while (!sender_feed(out, waiting)) {
        monotonic_sleep_until(monotonic_time() + nap_seconds);
    }
    out->stopping = true;
    pthread_join(out->thread, NULL);
    free(out);
}
