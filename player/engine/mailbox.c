#include "mailbox.h"

#include <support/monotonic.h>

#include <stdlib.h>

struct letter {
    smuck_action *action;
    void *context;
    bool awaited; /**< It is on its caller's stack. */
    bool answered;
    letter *next;
};

void mailbox_open(mailbox *box)
{
    *box = (mailbox){0};
    /* A sender that is interrupted while it holds the lock must not hold up the music. */
    pthread_mutexattr_t inheriting;
    pthread_mutexattr_init(&inheriting);
    pthread_mutexattr_setprotocol(&inheriting, PTHREAD_PRIO_INHERIT);
    if (pthread_mutex_init(&box->lock, &inheriting) != 0) {
        pthread_mutex_init(&box->lock, NULL);
    }
    pthread_mutexattr_destroy(&inheriting);

    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&box->arrived, &monotonic);
    pthread_cond_init(&box->answered, &monotonic);
    pthread_condattr_destroy(&monotonic);
}

void mailbox_close(mailbox *box)
{
    pthread_cond_destroy(&box->answered);
    pthread_cond_destroy(&box->arrived);
    pthread_mutex_destroy(&box->lock);
}

static void drop_in(mailbox *box, letter *sent)
{
    *(box->first ? &box->last->next : &box->first) = sent;
    box->last = sent;
    box->finished = false;
    pthread_cond_signal(&box->arrived);
}

bool mailbox_post(mailbox *box, smuck_action *action, void *context)
{
    letter *sent = malloc(sizeof *sent);
    if (!sent) {
        return false;
    }
    *sent = (letter){action, context};
    pthread_mutex_lock(&box->lock);
    drop_in(box, sent);
    pthread_mutex_unlock(&box->lock);
    return true;
}

bool mailbox_call(mailbox *box, smuck_action *action, void *context)
{
    letter sent = {action, context, .awaited = true};
    pthread_mutex_lock(&box->lock);
    if (box->attended && !pthread_equal(box->conductor, pthread_self())) {
        drop_in(box, &sent);
        while (!sent.answered) {
            pthread_cond_wait(&box->answered, &box->lock);
        }
    }
    pthread_mutex_unlock(&box->lock);
    return sent.answered;
}

bool mailbox_is_read_here(mailbox *box)
{
    pthread_mutex_lock(&box->lock);
    const bool here = box->attended && pthread_equal(box->conductor, pthread_self());
    pthread_mutex_unlock(&box->lock);
    return here;
}

bool mailbox_await_finish(mailbox *box, double deadline)
{
    const struct timespec until = monotonic_timespec(deadline);
    pthread_mutex_lock(&box->lock);
    while (box->attended && !box->finished &&
           pthread_cond_timedwait(&box->answered, &box->lock, &until) == 0) {
    }
    const bool finished = box->finished || !box->attended;
    pthread_mutex_unlock(&box->lock);
    return finished;
}

bool mailbox_run_next(mailbox *box)
{
    pthread_mutex_lock(&box->lock);
    letter *opened = box->first;
    if (opened) {
        box->first = opened->next;
        box->last = box->first ? box->last : NULL;
    }
    pthread_mutex_unlock(&box->lock);
    if (!opened) {
        return false;
    }
    opened->action(opened->context);
    if (opened->awaited) {
        pthread_mutex_lock(&box->lock);
        opened->answered = true;
        pthread_cond_broadcast(&box->answered);
        pthread_mutex_unlock(&box->lock);
    } else {
        free(opened);
    }
    return true;
}

void mailbox_attend(mailbox *box)
{
    pthread_mutex_lock(&box->lock);
    box->attended = true;
    box->conductor = pthread_self();
    pthread_cond_broadcast(&box->answered);
    pthread_mutex_unlock(&box->lock);
}

void mailbox_await_attention(mailbox *box)
{
    pthread_mutex_lock(&box->lock);
    while (!box->attended) {
        pthread_cond_wait(&box->answered, &box->lock);
    }
    pthread_mutex_unlock(&box->lock);
}

bool mailbox_leave(mailbox *box)
{
    pthread_mutex_lock(&box->lock);
    const bool empty = !box->first;
    box->attended = !empty;
    pthread_cond_broadcast(&box->answered);
    pthread_mutex_unlock(&box->lock);
    return empty;
}

void mailbox_rest(mailbox *box, bool finished, double deadline)
{
    const struct timespec until = monotonic_timespec(deadline);
    pthread_mutex_lock(&box->lock);
    if (!box->first) {
        if (finished && !box->finished) {
            pthread_cond_broadcast(&box->answered);
        }
        box->finished = finished;
        pthread_cond_timedwait(&box->arrived, &box->lock, &until);
    }
    pthread_mutex_unlock(&box->lock);
}
