#include "batch/batch.h"
#include "command.h"
#include "interrupt.h"
#include "live_session.h"
#include "rendering.h"
#include "report.h"
#include "view/view.h"

#include <session/option_table.h>

#include <lua/script.h>

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <unistd.h>

/** With no device, this much is rendered of a piece whose end is not in sight. */
static const double sampled_seconds = 60;

static smuck_status render_to_temporary(const main_piece *self, smuck_error *error)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "smuck-XXXXXX.wav", NULL);
    const int reserved = g_mkstemp(path);
    if (reserved < 0) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot write: %s", path, strerror(errno));
    }
    close(reserved);
    const smuck_status status = rendering_write(self, path, SMUCK_FORMAT_16_BIT, true, error);
    if (status) {
        unlink(path);
    } else {
        puts(path);
    }
    return status;
}

static smuck_status render_instead(const smuck_options *args, smuck_error *error)
{
    main_piece self = {0};
    smuck_status status = rendering_open(&self, args, processor_count(), error);
    if (!status) {
        const bool open_ended = !isfinite(self.seconds);
        report("there is no sound device, so %s goes to a file instead",
               open_ended ? "the first minute" : "the sound");
        if (open_ended) {
            main_piece_limit(&self, sampled_seconds);
        }
        status = render_to_temporary(&self, error);
    }
    return main_piece_close(self.session, status, error);
}

static smuck_status perform(smuck_session *session, smuck_error *error)
{
    interrupt_welcome();
    signal(SIGPIPE, SIG_IGN); /* A closed pipe must not end us with notes down. */
    if (smuck_session_start(session, error)) {
        return error->status;
    }
    view_follow(session);
    return live_session_stop(session, error);
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    interrupt_set_deadline(INTERRUPT_SECONDS);
    smuck_session *session = script_session_open(SMUCK_SESSION_LIVE, args, &reported_log, error);
    if (!session) {
        const bool has_no_device = error->status == SMUCK_ERROR_UNAVAILABLE &&
                                   !option_text(args, "audio") && !option_text(args, "device");
        return has_no_device ? render_instead(args, error) : error->status;
    }
    live_session_set_deadline(session);
    const smuck_status status = main_piece_add(&(main_piece){0}, session, args, error);
    return main_piece_close(session, status ? status : perform(session, error), error);
}

const command command_play = {
    .name = "play",
    .operands = "INPUT",
    .summary = "Play a score",
    .details =
        "On a terminal it shows a piano roll, and takes these keys:\n"
        "  space  pause         left, right, home  seek      up, down  faster, slower\n"
        "  r      reverse       [ and ]  loop from, to here  l         loop on or off\n"
        "  q      quit          tab, 0 to 9  choose a part   m, s      mute it, solo it\n"
        "With no sound device, it renders a file in the temporary folder and prints its path.",
    .examples = "smuck play corpus/minuet.musicxml --rate 0.8\n"
                "smuck play corpus/minuet.musicxml --from m9 --to m17 --loop\n"
                "smuck play -e 'k1# g4|q|mf a b c d|h' --instrument gm:violin --rate -1",
    .groups = {PIECE_OPTION_GROUPS, &engine_options, &device_options, &osc_options},
    .run = run,
};
