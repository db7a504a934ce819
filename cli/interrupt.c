#include "interrupt.h"

#include <support/array.h>
#include <support/monotonic.h>

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/eventfd.h>

enum { SIGNALS_TO_END_AT_ONCE = 3 };

static atomic_int caught;
static atomic_int times_caught;
static int descriptor = -1;
static bool welcome;
static void (*_Atomic last_resort)(void);

static atomic_bool has_deadline;
static timer_t deadline_timer;
static struct itimerspec deadline;
static atomic_bool deadline_suspended;
static atomic_bool deadline_passed;

static void end_at_once(int number)
{
    if (last_resort) {
        last_resort();
    }
    const int ending = caught ? caught : number;
    signal(ending, SIG_DFL);
    raise(ending);
}

static void note_signal(int number)
{
    const int saved = errno;
    caught = number;
    const int times = ++times_caught;
    if (times >= SIGNALS_TO_END_AT_ONCE) {
        end_at_once(number);
    } else if (times == 1 && has_deadline) {
        timer_settime(deadline_timer, 0, &deadline, NULL);
    }
    eventfd_write(descriptor, 1);
    errno = saved;
}

static void note_deadline(int number)
{
    deadline_passed = true;
    if (!deadline_suspended) {
        end_at_once(number);
    }
}

void interrupt_suspend_deadline(bool suspended)
{
    deadline_suspended = suspended;
    if (!suspended && deadline_passed && has_deadline) {
        timer_settime(deadline_timer, 0, &(struct itimerspec){.it_value.tv_sec = 1}, NULL);
    }
}

void interrupt_set_deadline(double seconds)
{
    deadline.it_value = monotonic_timespec(seconds);
    signal(SIGALRM, note_deadline);
    has_deadline = has_deadline || timer_create(CLOCK_MONOTONIC, NULL, &deadline_timer) == 0;
    if (has_deadline && caught) {
        timer_settime(deadline_timer, 0, &deadline, NULL);
    }
}

void interrupt_catch(void)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    if (descriptor < 0) {
        descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    }
    const struct sigaction noting = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction before;
        sigaction(endings[i], NULL, &before);
        const bool under_nohup = endings[i] == SIGHUP && before.sa_handler == SIG_IGN;
        if (!under_nohup) {
            sigaction(endings[i], &noting, NULL);
        }
    }
}

void interrupt_on_last_resort(void (*tidy)(void))
{
    last_resort = tidy;
}

int interrupt_signal(void)
{
    return caught;
}

int interrupt_descriptor(void)
{
    return descriptor;
}

void interrupt_welcome(void)
{
    interrupt_catch();
    welcome = true;
}

void interrupt_pass_on(void)
{
    if (atomic_exchange(&has_deadline, false)) {
        timer_delete(deadline_timer);
    }
    if (caught && !welcome) {
        fflush(stdout);
        signal(caught, SIG_DFL);
        raise(caught);
    }
}
