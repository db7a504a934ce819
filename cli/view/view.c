#include "view.h"

#include "frame.h"
#include "interrupt.h"
#include "report.h"
#include <session/barlines.h>

#include <support/monotonic.h>

#include <poll.h>
#include <signal.h>
#include <unistd.h>

static const double frame_seconds = 1.0 / 30;
static const double message_seconds = 8;

/** Time for the offs to leave before the process is frozen. */
static const double settling_seconds = 0.1;

typedef struct {
    smuck_session *session;
    snapshot now;
    smuck_piece_state state; /**< The score's, which is playing during its count-in too. */
    key_state keys;
    int key; /**< On its way to the conductor. */

    bool full_screen;
    piano_roll roll;
    char *last_frame;
    size_t last_measure;
} view;

static volatile sig_atomic_t asked_to_freeze;

/** On the conductor. */
static void look(void *context)
{
    view *self = context;
    list_entry *listed = piece_list_find(self->session->pieces, MAIN_PIECE_ID);
    if (listed && listed->piece->head) {
        keys_press(&self->keys, listed, self->key);
        snapshot_take(&self->now, listed->piece->head);
        self->state = entry_state(listed);
    }
}

/** Lines are placed one by one and cleared to their ends, so nothing scrolls or flickers. */
static void show(const char *frame, bool from_scratch)
{
    fputs(from_scratch ? "\033[2J" : "", stdout);
    for (int row = 1; *frame; row++) {
        const size_t size = strcspn(frame, "\n");
        printf("\033[%d;1H%.*s\033[K", row, (int)size, frame);
        frame += size + (frame[size] == '\n');
    }
    fputs("\033[J", stdout);
    fflush(stdout);
}

static void draw(view *self)
{
    const screen on = terminal_screen();
    char *frame = NULL;
    size_t size = 0;
    FILE *out = on.rows > 0 ? open_memstream(&frame, &size) : NULL;
    if (!out) {
        return;
    }
    g_autofree char *message = report_latest(message_seconds);
    frame_draw(&self->roll, &self->now, &self->keys, message, &on, out);
    fclose(out);
    const bool lost = terminal_needs_redraw();
    if (frame && (lost || !self->last_frame || strcmp(frame, self->last_frame) != 0)) {
        show(frame, lost);
    }
    free(self->last_frame);
    self->last_frame = frame;
}

/** A reader that has stalled or gone must not keep us from stopping, so its lines are dropped. */
static void print_line(view *self)
{
    size_t measure = 0;
    measure_at(self->now.score, self->now.position, &measure);
    struct pollfd output = {STDOUT_FILENO, POLLOUT};
    if (measure != self->last_measure && poll(&output, 1, 0) == 1 && output.revents == POLLOUT) {
        self->last_measure = measure;
        frame_draw_status(&self->now, stdout);
        putchar('\n');
        fflush(stdout);
    }
}

static void ask_to_freeze(int number)
{
    (void)number;
    asked_to_freeze = true;
}

/** Ctrl-Z would leave notes down on a synthesizer, and the terminal in our mode. */
static void freeze(view *self)
{
    asked_to_freeze = false;
    if (self->state != SMUCK_PIECE_ENDED) { /* Suspended, a saved score would not play again. */
        smuck_session_suspend(self->session, "all", NULL, NULL);
    }
    monotonic_sleep_until(monotonic_time() + settling_seconds);
    terminal_release();
    raise(SIGSTOP);
    if (self->state == SMUCK_PIECE_PLAYING) {
        smuck_session_resume(self->session, "all", NULL, NULL);
    }
}

static bool goes_on(const view *self)
{
    return self->key != 'q' && !interrupt_signal() && !self->session->is_cut_short &&
           !smuck_session_wait(self->session, 0);
}

void view_follow(smuck_session *session)
{
    view self = {session, .state = SMUCK_PIECE_PLAYING, .key = KEY_NONE, .last_measure = SIZE_MAX};
    smuck_engine *engine = session->engine;
    signal(SIGTSTP, ask_to_freeze);
    smuck_engine_call(engine, look, &self);
    self.full_screen = self.now.score && terminal_enter();
    /* Messages that come while the roll is up are shown under it, and printed when it is gone. */
    report_hold(self.full_screen && isatty(STDERR_FILENO));
    while (goes_on(&self)) {
        if (self.full_screen) {
            draw(&self);
        } else if (self.now.score) {
            print_line(&self);
        }
        self.key = terminal_key(frame_seconds);
        if (asked_to_freeze) {
            freeze(&self);
        }
        if (!session->is_empty) {
            smuck_engine_call(engine, look, &self);
        }
    }
    signal(SIGTSTP, SIG_DFL);
    terminal_leave();
    report_hold(false);
    clearerr(stdout); /* What was shown was no result, so failing to show it is no failure. */
    free(self.last_frame);
    roll_free(&self.roll);
    smuck_score_free(self.now.score);
}
