#include "terminal.h"

#include "interrupt.h"

#include <support/array.h>

#include <glib.h>

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* The other screen, with no cursor and no wrapping; and back. */
static const char entering[] = "\033[?1049h\033[?25l\033[?7l";
static const char leaving[] = "\033[0m\033[?7h\033[?25h\033[?1049l";

static const int fatal_signals[] = {SIGQUIT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};

/* A signal handler can only reach these. */
static int keyboard = -1;
static struct termios as_found;
static volatile sig_atomic_t taken;
static volatile sig_atomic_t screen_lost;

static bool is_in_front(void)
{
    return tcgetpgrp(keyboard) == getpgrp();
}

static void take(void)
{
    if (!taken && is_in_front() && tcgetattr(keyboard, &as_found) == 0) {
        struct termios raw = as_found;
        raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        raw.c_cc[VMIN] = 0;
        raw.c_cc[VTIME] = 0;
        taken = screen_lost = true;
        tcsetattr(keyboard, TCSANOW, &raw);
        (void)!write(STDOUT_FILENO, entering, sizeof entering - 1);
    }
}

void terminal_release(void)
{
    if (taken) {
        taken = false;
        (void)!write(STDOUT_FILENO, leaving, sizeof leaving - 1);
        tcsetattr(keyboard, TCSANOW, &as_found);
    }
}

static void on_fatal_signal(int number)
{
    terminal_release();
    signal(number, SIG_DFL);
    raise(number);
}

static void on_resize(int number)
{
    (void)number;
    screen_lost = true;
}

bool terminal_enter(void)
{
    const char *kind = getenv("TERM");
    if (!isatty(STDOUT_FILENO) || !kind || strcmp(kind, "dumb") == 0) {
        return false;
    }
    keyboard = open("/dev/tty", O_RDWR | O_CLOEXEC); /* Standard input may be the score. */
    if (keyboard < 0 || !is_in_front()) {
        terminal_leave();
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        signal(fatal_signals[i], on_fatal_signal);
    }
    signal(SIGWINCH, on_resize);
    interrupt_on_last_resort(terminal_release);
    atexit(terminal_release);
    take();
    return true;
}

void terminal_leave(void)
{
    terminal_release();
    if (keyboard >= 0) {
        close(keyboard);
    }
    keyboard = -1;
}

static bool locale_is_unicode(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *locale = getenv(variables[i]);
        if (locale && *locale) {
            return strcasestr(locale, "utf-8") || strcasestr(locale, "utf8");
        }
    }
    return false;
}

screen terminal_screen(void)
{
    enum { MAX_COLUMNS = 500, MAX_ROWS = 200 };
    take();
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    const int columns = size.ws_col > 0 ? size.ws_col : 80;
    const int rows = size.ws_row > 0 ? size.ws_row : 24;
    const char *no_colour = getenv("NO_COLOR");
    return (screen){MIN(columns, MAX_COLUMNS), taken ? MIN(rows, MAX_ROWS) : 0,
                    !no_colour || !*no_colour, locale_is_unicode()};
}

bool terminal_needs_redraw(void)
{
    const bool lost = screen_lost;
    screen_lost = false;
    return lost;
}

static int next_byte(double seconds)
{
    struct pollfd waiting[] = {{taken ? keyboard : -1, POLLIN}, {interrupt_descriptor(), POLLIN}};
    unsigned char byte = 0;
    if (poll(waiting, COUNT_OF(waiting), (int)(seconds * 1000)) <= 0 || !waiting[0].revents) {
        return KEY_NONE;
    }
    if (read(keyboard, &byte, 1) != 1) {
        usleep((useconds_t)(seconds * 1e6)); /* A terminal that has hung up is always ready. */
        return KEY_NONE;
    }
    return byte;
}

int terminal_key(double seconds)
{
    const double sequence_seconds = 0.02;
    int byte = next_byte(seconds);
    if (byte != '\033') {
        return byte;
    }
    byte = next_byte(sequence_seconds);
    if (byte != '[' && byte != 'O') {
        return KEY_NONE;
    }
    const int first = byte = next_byte(sequence_seconds);
    while (byte >= '0' && byte <= '?') {
        byte = next_byte(sequence_seconds);
    }
    if (byte >= 'A' && byte <= 'D') {
        return KEY_UP + byte - 'A';
    }
    return byte == 'H' || (byte == '~' && (first == '1' || first == '7')) ? KEY_HOME : KEY_NONE;
}
