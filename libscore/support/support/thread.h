/** Starting threads that leave signals to the program's own. */
#ifndef SMUCK_THREAD_H
#define SMUCK_THREAD_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/** `name` is at most 15 bytes. False if the system refused. */
static inline bool thread_start(pthread_t *thread, const char *name, void *(*body)(void *),
                                void *context)
{
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGFPE);
    sigdelset(&blocked, SIGILL);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    const bool started = pthread_create(thread, NULL, body, context) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (started) {
        pthread_setname_np(*thread, name);
    }
    return started;
}

/** Asks for real-time scheduling of the calling thread, and of none that it starts. May fail. */
static inline void thread_hurry(int priority)
{
    const struct sched_param wanted = {.sched_priority = priority};
    sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &wanted);
}

#endif
