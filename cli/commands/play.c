#include "command.h"
#include "interrupt.h"
#include "playing/osc_input.h"
#include "playing/rendering.h"
#include "processors.h"
#include "report.h"
#include "view/view.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <unistd.h>

/** With no device, this much is rendered of a piece whose end is not in sight. */
static const double sampled_seconds = 60;

static smuck_status render_to_temporary(recital *self, smuck_error *error)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/smuck-XXXXXX.wav", folder && *folder ? folder : "/tmp");
    const int reserved = mkstemps(path, (int)strlen(".wav"));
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

static smuck_status render_instead(const arguments *args, smuck_error *error)
{
    recital self = {0};
    smuck_status status = rendering_open(&self, args, processor_count(), error);
    if (!status) {
        const bool open_ended = !isfinite(self.seconds);
        report("there is no sound device, so %s goes to a file instead",
               open_ended ? "the first minute" : "the sound");
        if (open_ended) {
            recital_limit(&self, sampled_seconds);
        }
        status = render_to_temporary(&self, error);
    }
    return recital_close(&self, status, error);
}

/** There is one piece, so every target names it. */
static smuck_status take_osc(void *context, const osc_order *order, smuck_error *error)
{
    piece *playing = ((recital *)context)->piece;
    if (playing && order->verb == OSC_SET) {
        return osc_order_set(order, playing, error);
    }
    if (playing) {
        (order->verb == OSC_SUSPEND ? playing->kind->suspend : playing->kind->resume)(playing);
    }
    return SMUCK_OK;
}

static smuck_status perform(recital *self, const arguments *args, smuck_error *error)
{
    smuck_engine *engine = self->stage.engine;
    interrupt_catch();
    interrupt_welcome();
    signal(SIGPIPE, SIG_IGN); /* A closed pipe must not end us with notes down. */
    if (smuck_engine_start(engine, error)) {
        return error->status;
    }
    turnstile gate;
    turnstile_open(&gate, engine);
    osc_input *osc = NULL;
    const smuck_status status = osc_input_open(args, &gate, take_osc, self, &osc, error);
    if (!status) {
        view_follow(self);
    }
    osc_input_close(osc);
    turnstile_close(&gate);
    const smuck_status stopped = stage_stop(&self->stage, status ? NULL : error);
    return status ? status : stopped;
}

static smuck_status run(const arguments *args, smuck_error *error)
{
    recital self = {0};
    smuck_status status = stage_open(&self.stage, STAGE_LIVE, args, error);
    if (status == SMUCK_ERROR_UNAVAILABLE && !argument(args, "audio") &&
        !argument(args, "device")) {
        return render_instead(args, error);
    }
    status = status ? status : recital_begin(&self, args, error);
    status = status ? status : perform(&self, args, error);
    return recital_close(&self, status, error);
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
    .groups = {PIECE_OPTION_GROUPS, &stage_options, &device_options, &osc_options},
    .run = run,
};
