#include "live_session.h"

#include "interrupt.h"

#include <session/option_table.h>

#include <math.h>

/** Notes are ended one buffer ahead of the device, and that is heard another buffer later. */
void live_session_set_deadline(const smuck_session *session)
{
    const double closing_seconds = 1.4;
    const int sample_rate = smuck_engine_sample_rate(session->engine);
    const double lead =
        option_seconds(session->options, "lookahead", sample_rate, DEFAULT_LOOKAHEAD) +
        fabs(option_seconds(session->options, "midi-delay", sample_rate, 0));
    const double frames = smuck_engine_gauge(session->engine, SMUCK_GAUGE_BUFFERED) +
                          smuck_engine_gauge(session->engine, SMUCK_GAUGE_PERIOD);
    interrupt_set_deadline(
        fmax(INTERRUPT_SECONDS, lead + 2 * frames / sample_rate + closing_seconds));
}

smuck_status live_session_stop(smuck_session *session, smuck_error *error)
{
    interrupt_suspend_deadline(option_text(session->options, "record"));
    const smuck_status status = smuck_session_stop(session, error);
    interrupt_suspend_deadline(false);
    return status;
}
