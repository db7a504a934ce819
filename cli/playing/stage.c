#include "stage.h"

#include "interrupt.h"
#include "midi_options.h"
#include "report.h"

#include <support/clock_time.h>
#include <support/decimal.h>

#include <math.h>
#include <unistd.h>

enum { DEFAULT_SAMPLE_RATE = 48000 };

static const double default_lookahead = 0.012;

const option_group stage_options = {
    "Engine",
    (const option[]){
        {"sample-rate", "HZ", "samples a second (48000); a device may have its own"},
        {0},
    },
};

const option_group device_options = {
    "Sound device",
    (const option[]){
        {"audio", "BACKEND", "auto, alsa, pulse, jack or null"},
        {"device", "DEVICE", "a number or part of a name from 'smuck devices'"},
        {"period", "FRAMES", "how much the device takes at a time (256)"},
        {"lookahead", "TIME", "how far the music is worked out ahead (12ms)"},
        {"midi-delay", "TIME", "send MIDI and OSC later than the sound, or earlier: -5ms"},
        {"record", "FILE", "keep what is played in a sound file"},
        {0},
    },
};

bool time_parse(const char *text, int sample_rate, double *seconds)
{
    const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1},
                 {"s", 1},
                 {"ms", 1e-3},
                 {"us", 1e-6},
                 {"samp", 1.0 / sample_rate},
                 {"sample", 1.0 / sample_rate},
                 {"samples", 1.0 / sample_rate}};
    const char *unit = text;
    double value = 0;
    bool parsed = clock_time_parse(text, &value);
    const bool has_number = !parsed && decimal_take(&unit, &value);
    for (size_t i = 0; has_number && i < COUNT_OF(units); i++) {
        if (strcmp(unit, units[i].name) == 0) {
            value *= units[i].seconds;
            parsed = true;
        }
    }
    *seconds = value;
    return parsed;
}

smuck_status argument_time(const arguments *args, const char *name, int sample_rate, double most,
                           double *seconds, smuck_error *error)
{
    const char *text = argument(args, name);
    double value = 0;
    if (!text) {
        return SMUCK_OK;
    }
    if (!time_parse(text, sample_rate, &value) || value <= 0 || value > most) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--%s takes a time above 0 and up to %s s, such as 0.5, 2ms or 64samp, "
                          "not '%s'",
                          name, decimal_exact(most).text, text);
    }
    *seconds = value;
    return SMUCK_OK;
}

static smuck_status read_midi_delay(const arguments *args, int sample_rate, double *seconds,
                                    smuck_error *error)
{
    const char *text = argument(args, "midi-delay");
    if (text && (!time_parse(text, sample_rate, seconds) || fabs(*seconds) > 1)) {
        return smuck_fail(
            error, SMUCK_ERROR_ARGUMENT,
            "--midi-delay takes a time from -1 to 1 s, such as 20ms or -5ms, not '%s'", text);
    }
    return SMUCK_OK;
}

/** Ports need real time but no sound device, and without one they keep time by themselves. */
static smuck_engine *open_engine(const arguments *args, port_use wanted, smuck_audio audio,
                                 int sample_rate, int period, smuck_error *error)
{
    const char *device = argument(args, "device");
    const port_use ports = device || argument(args, "audio") ? NO_PORTS : wanted;
    smuck_engine *engine =
        ports == ONLY_PORTS ? NULL : smuck_engine_open(audio, device, sample_rate, period, error);
    if (engine || ports == NO_PORTS) {
        return engine;
    }
    if (ports == SOME_PORTS) {
        report("warning: there is no sound device, so only what goes to a port is heard");
    }
    return smuck_engine_open(SMUCK_AUDIO_NULL, NULL, sample_rate, period, error);
}

/** Notes are ended one buffer ahead of the device, and that is heard another buffer later. */
static void allow_for_last_notes(const smuck_engine *engine, double lead)
{
    const double closing_seconds = 1.4;
    const double frames = smuck_engine_gauge(engine, SMUCK_GAUGE_BUFFERED) +
                          smuck_engine_gauge(engine, SMUCK_GAUGE_PERIOD);
    const double ending_seconds = lead + 2 * frames / smuck_engine_sample_rate(engine);
    interrupt_set_deadline(fmax(INTERRUPT_SECONDS, ending_seconds + closing_seconds));
}

static smuck_engine *open_device(const arguments *args, port_use ports, int sample_rate,
                                 smuck_error *error)
{
    static const char *const back_ends[] = {"auto", "alsa", "pulse", "jack", "null", NULL};
    size_t back_end = SMUCK_AUDIO_AUTO;
    long period = 0;
    double lookahead = default_lookahead;
    double delay = 0;
    if (argument_choice(args, "audio", back_ends, &back_end, error) ||
        argument_integer(args, "period", 16, 16384, &period, error) ||
        argument_time(args, "lookahead", sample_rate, 1, &lookahead, error) ||
        read_midi_delay(args, sample_rate, &delay, error)) {
        return NULL;
    }
    interrupt_set_deadline(INTERRUPT_SECONDS);
    smuck_engine *engine =
        open_engine(args, ports, (smuck_audio)back_end, sample_rate, (int)period, error);
    if (engine) {
        /* What is to leave early must be known early. */
        smuck_engine_set_lookahead(engine, lookahead + fmax(-delay, 0));
        smuck_engine_set_send_delay(engine, delay);
        allow_for_last_notes(engine, lookahead + fabs(delay));
    }
    if (engine && argument(args, "sample-rate") &&
        smuck_engine_sample_rate(engine) != sample_rate) {
        report("warning: the device runs at %d Hz", smuck_engine_sample_rate(engine));
    }
    return engine;
}

static smuck_status set_up(stage *opened, stage_purpose purpose, port_use ports,
                           const arguments *args, smuck_error *error)
{
    *opened = (stage){purpose};
    long sample_rate = DEFAULT_SAMPLE_RATE;
    if (argument_integer(args, "sample-rate", 1000, 768000, &sample_rate, error)) {
        return error->status;
    }
    opened->engine = purpose == STAGE_LIVE ? open_device(args, ports, (int)sample_rate, error)
                                           : smuck_engine_new((int)sample_rate, error);
    if (!opened->engine) {
        return error->status;
    }
    opened->metronome = metronome_of(opened->engine);
    smuck_engine_set_warnings(opened->engine, &reported_warnings);
    opened->orchestra = smuck_orchestra_new(opened->engine);
    smuck_status status = smuck_check(error, opened->orchestra ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    const char *recording = purpose == STAGE_LIVE ? argument(args, "record") : NULL;
    opened->records = recording;
    if (!status && recording) {
        status = smuck_engine_record(opened->engine, recording, SMUCK_FORMAT_16_BIT, error);
    }
    if (status) {
        stage_close(opened);
    }
    return status;
}

smuck_status stage_open(stage *opened, stage_purpose purpose, const arguments *args,
                        smuck_error *error)
{
    return set_up(opened, purpose, ports_asked_for(args), args, error);
}

smuck_status stage_open_for_anything(stage *opened, const arguments *args, smuck_error *error)
{
    return set_up(opened, STAGE_LIVE, SOME_PORTS, args, error);
}

smuck_status stage_stop(stage *stopping, smuck_error *error)
{
    /* A slow disk or pipe is given as long as it needs to take the rest of a recording. */
    interrupt_suspend_deadline(stopping->records);
    const smuck_status status = smuck_engine_stop(stopping->engine, error);
    interrupt_suspend_deadline(false);
    return status;
}

void stage_close(stage *closing)
{
    while (closing->errands > 0) {
        usleep(1000);
    }
    if (closing->scripts) {
        closing->free_scripts(closing->scripts);
    }
    smuck_engine_free(closing->engine);
    *closing = (stage){closing->purpose};
}
