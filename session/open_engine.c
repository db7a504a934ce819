#include "open_engine.h"

#include <session/option_table.h>

#include <math.h>

typedef enum { NO_PORTS, SOME_PORTS, ONLY_PORTS } port_use;

static bool is_port(const char *spec)
{
    return g_str_has_prefix(spec, "midi:") || g_str_has_prefix(spec, "osc:");
}

/** Whether options ask for MIDI or OSC ports, and whether they leave anything to sound here. */
static port_use ports_asked_for(const smuck_options *options)
{
    bool for_all = option_text(options, "midi-out");
    bool some = for_all || option_text(options, "midi-in") || option_text(options, "midi-clock");
    const char *click = option_text(options, "click");
    bool sounds =
        click && *click ? !is_port(click) : (click || option_text(options, "count-in")) && !for_all;
    ARRAY_EACH (given, options->given) {
        if (strcmp(given->option->name, "instrument") == 0) {
            const part_value choice = part_value_of(given->value);
            some = some || is_port(choice.value);
            for_all = for_all || (is_port(choice.value) && !choice.part[0]);
            sounds = sounds || !is_port(choice.value);
        }
    }
    return !some ? NO_PORTS : for_all && !sounds ? ONLY_PORTS : SOME_PORTS;
}

/** Ports need real time but no sound device, and without one they keep time by themselves. */
static smuck_engine *open_device(const smuck_session *session, int sample_rate, smuck_error *error)
{
    const smuck_options *options = session->options;
    const char *device = option_text(options, "device");
    const port_use ports = device || option_text(options, "audio") ? NO_PORTS
                           : session->mode == SMUCK_SESSION_SERVER ? SOME_PORTS
                                                                   : ports_asked_for(options);
    const smuck_audio audio = (smuck_audio)option_number(options, "audio", SMUCK_AUDIO_AUTO);
    const int period = (int)option_number(options, "period", 0);
    smuck_engine *engine =
        ports == ONLY_PORTS ? NULL : smuck_engine_open(audio, device, sample_rate, period, error);
    if (engine || ports == NO_PORTS) {
        return engine;
    }
    if (ports == SOME_PORTS) {
        smuck_warn(&session->warnings,
                   "there is no sound device, so only what goes to a port is heard");
    }
    return smuck_engine_open(SMUCK_AUDIO_NULL, NULL, sample_rate, period, error);
}

smuck_engine *open_engine(const smuck_session *session, smuck_error *error)
{
    const smuck_options *options = session->options;
    const int sample_rate = (int)option_number(options, "sample-rate", DEFAULT_SAMPLE_RATE);
    if (!session_is_live(session)) {
        return smuck_engine_new(sample_rate, error);
    }
    smuck_engine *engine = open_device(session, sample_rate, error);
    if (!engine) {
        return NULL;
    }
    /* What is to leave early must be known early. */
    const double delay = option_seconds(options, "midi-delay", sample_rate, 0);
    smuck_engine_set_lookahead(
        engine,
        option_seconds(options, "lookahead", sample_rate, DEFAULT_LOOKAHEAD) + fmax(-delay, 0));
    smuck_engine_set_send_delay(engine, delay);
    smuck_engine_set_reconnect(engine, session->mode == SMUCK_SESSION_SERVER);
    if (option_text(options, "sample-rate") && smuck_engine_sample_rate(engine) != sample_rate) {
        smuck_warn(&session->warnings, "the device runs at %d Hz",
                   smuck_engine_sample_rate(engine));
    }
    return engine;
}
