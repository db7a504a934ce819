#include "progress.h"

#include <support/clock_time.h>
#include <support/monotonic.h>

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

enum { BAR_WIDTH = 24 };

static const double patience = 0.3;
static const double redraw_seconds = 0.1;

/* There is one standard error, so at most one bar is on it. */
static atomic_bool drawn;

progress_bar progress_start(void)
{
    const double now = monotonic_time();
    return (progress_bar){now, isatty(STDERR_FILENO) ? now + patience : INFINITY};
}

static void draw(double elapsed, double done, const char *detail)
{
    if (!(done > 0)) {
        fprintf(stderr, "\r%.70s\033[K", detail);
        return;
    }
    done = fmin(done, 1);
    const int filled = (int)(done * BAR_WIDTH);
    const double left = elapsed * (1 - done) / done;
    fprintf(stderr, "\r[%-*.*s] %3.0f%%  %.30s, %s left\033[K", BAR_WIDTH, filled,
            "########################", done * 100, detail, clock_time_of(ceil(left)).text);
}

void progress_show(progress_bar *bar, double done, const char *detail)
{
    const double now = monotonic_time();
    if (now >= bar->next_drawing) {
        bar->next_drawing = now + redraw_seconds;
        flockfile(stderr);
        draw(now - bar->started, done, detail);
        drawn = true;
        funlockfile(stderr);
    }
}

void progress_clear(void)
{
    if (atomic_exchange(&drawn, false)) {
        fputs("\r\033[K", stderr);
    }
}
