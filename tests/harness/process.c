#include "process.h"

#include "scratch.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

double monotonic_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void sleep_seconds(double seconds)
{
    const time_t whole = (time_t)seconds;
    nanosleep(&(struct timespec){whole, (long)((seconds - (double)whole) * 1e9)}, NULL);
}

static void redirect(int descriptor, const char *path, int flags)
{
    if (dup2(open(path, flags | O_CLOEXEC, 0600), descriptor) < 0) {
        _exit(126);
    }
}

process process_start(const char *const *words)
{
    static int count;
    count++;
    process running = {.out_path = scratch_path(scratch_format(".out-%d", count)),
                       .err_path = scratch_path(scratch_format(".err-%d", count)),
                       .started = monotonic_seconds()};
    running.id = fork();
    if (running.id < 0) {
        abort();
    }
    if (running.id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
        redirect(STDOUT_FILENO, running.out_path, O_WRONLY | O_CREAT);
        redirect(STDERR_FILENO, running.err_path, O_WRONLY | O_CREAT);
        char *const *as_exec_wants = NULL;
        memcpy(&as_exec_wants, &words, sizeof words);
        execvp(words[0], as_exec_wants);
        _exit(127);
    }
    return running;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

outcome process_wait(process running, double patience)
{
    struct pollfd ending = {(int)syscall(SYS_pidfd_open, running.id, 0), POLLIN, 0};
    if (ending.fd >= 0) {
        if (poll(&ending, 1, (int)(patience * 1000)) == 0) {
            kill(running.id, SIGKILL);
        }
        close(ending.fd);
    }
    int status = 0;
    struct rusage usage = {0};
    wait4(running.id, &status, 0, &usage);
    const double seconds = monotonic_seconds() - running.started;
    return (outcome){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .out = scratch_read(running.out_path),
        .err = scratch_read(running.err_path),
        .seconds = seconds,
        .cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
        .peak_megabytes = (double)usage.ru_maxrss / 1024,
    };
}

outcome process_stop(process running, int signal_number)
{
    kill(running.id, signal_number);
    return process_wait(running, 20);
}

outcome process_run(const char *const *words)
{
    return process_wait(process_start(words), 240);
}

outcome process_shell(const char *line)
{
    const char *script = scratch_format("PATH=\"$1:$PATH\"; shift; %s", line);
    return process_run(WORDS("sh", "-c", script, "sh", SMUCK_BINARY_DIR));
}

bool wait_for_text(const char *path, const char *text, double patience)
{
    const double deadline = monotonic_seconds() + patience;
    while (!strstr(scratch_read(path), text)) {
        if (monotonic_seconds() > deadline) {
            return false;
        }
        sleep_seconds(0.02);
    }
    return true;
}
