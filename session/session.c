/* Opening, starting, stopping and freeing a session. */
#include "control/osc_input.h"
#include "control/watch.h"
#include "event_stream.h"

#include <session/option_table.h>
#include <session/piece_list.h>
#include <session/score_piece.h>
#include <support/monotonic.h>
#include <support/printable.h>

#include <math.h>

static const double poll_seconds = 0.02;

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

static smuck_engine *open_engine(const smuck_session *session, smuck_error *error)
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

static void log_warning(void *context, const char *message)
{
    char line[sizeof(smuck_error)];
    session_log(context, "warning: %s", printable(message, line, sizeof line));
}

static smuck_status set_up(smuck_session *self, const smuck_options *options, smuck_error *error)
{
    self->options = options ? options_copy(options, NULL) : smuck_options_new(NULL);
    self->sound_defaults = smuck_options_new(NULL);
    options_inherit(self->sound_defaults, options, &sound_options);
    piece_kind_register(self, &score_piece_kind);
    piece_kind_register(self, &patch_piece_kind);
    self->engine = open_engine(self, error);
    if (!self->engine) {
        return error->status;
    }
    smuck_engine_set_warnings(self->engine, &self->warnings);
    self->orchestra = smuck_orchestra_new(self->engine);
    self->events = event_stream_new(self->engine);
    self->pieces = piece_list_new(self);
    self->watch = file_watch_new(self);
    if (!self->orchestra || !self->pieces->after_removal || !self->watch_timer) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    const char *take = session_is_live(self) ? option_text(self->options, "record") : NULL;
    return take ? smuck_engine_record(self->engine, take, SMUCK_FORMAT_16_BIT, error) : SMUCK_OK;
}

smuck_session *smuck_session_open(smuck_session_mode mode, const smuck_options *options,
                                  const smuck_warnings *log, smuck_error *error)
{
    smuck_error own;
    smuck_session *self = g_new(smuck_session, 1);
    *self = (smuck_session){mode, .log = log ? *log : (smuck_warnings){0},
                            .warnings = {log_warning, self}, .is_empty = true,
                            .launches = g_new0(launch_queue, 1)};
    self->launches->session = self;
    worker_pool_open(&self->workers, MAX_WORKERS);
    g_rec_mutex_init(&self->throttle);
    if (set_up(self, options, error ? error : &own)) {
        g_clear_pointer(&self, smuck_session_free);
    }
    return self;
}

smuck_engine *smuck_session_engine(const smuck_session *session)
{
    return session->engine;
}

smuck_status smuck_session_start(smuck_session *session, smuck_error *error)
{
    const char *osc = option_text(session->options, "osc");
    if (!session_is_live(session)) {
        return SMUCK_OK;
    }
    g_rec_mutex_lock(&session->throttle);
    session->is_started = true;
    smuck_error problem = {0};
    session->osc = osc && !session->osc ? osc_input_open(session, osc, &problem) : session->osc;
    const smuck_status status = problem.status
                                    ? smuck_fail(error, problem.status, "%s", problem.message)
                                    : smuck_engine_start(session->engine, error);
    g_rec_mutex_unlock(&session->throttle);
    return status;
}

/** Under `play`, scripts that wait for what nothing is left to signal are done. */
static smuck_status remove_stuck(smuck_session *self, void *context, smuck_error *error)
{
    (void)context, (void)error;
    const list_entry *first = piece_list_find(self->pieces, MAIN_PIECE_ID);
    bool is_stuck = self->has_main_piece && !smuck_engine_is_busy(self->engine) &&
                    !(first && first->state == SMUCK_PIECE_SUSPENDED);
    ARRAY_EACH (each, self->pieces->entries) {
        is_stuck = is_stuck && !(*each)->piece->is_kept_at_end;
    }
    if (is_stuck) {
        piece_list_clear(self->pieces);
    }
    return SMUCK_OK;
}

bool smuck_session_wait(smuck_session *session, double seconds)
{
    const double deadline = monotonic_time() + seconds;
    while (!session->is_empty) {
        const bool is_lost_for_good =
            session->mode != SMUCK_SESSION_SERVER &&
            smuck_engine_gauge(session->engine, SMUCK_GAUGE_DEVICE_LOST) != 0;
        if (is_lost_for_good || session_call(session, remove_stuck, NULL, NULL)) {
            return true;
        }
        if (monotonic_time() >= deadline) {
            return false;
        }
        monotonic_sleep_until(fmin(monotonic_time() + poll_seconds, deadline));
    }
    return smuck_engine_wait(session->engine, fmax(deadline - monotonic_time(), 0));
}

static smuck_status remove_all(smuck_session *self, void *context, smuck_error *error)
{
    (void)context, (void)error;
    self->is_stopped = true;
    piece_list_clear(self->pieces);
    return SMUCK_OK;
}

smuck_status smuck_session_stop(smuck_session *session, smuck_error *error)
{
    g_clear_pointer(&session->osc, osc_input_close);
    if (session_call(session, remove_all, NULL, NULL) || !session_is_live(session)) {
        return SMUCK_OK;
    }
    /* Between two turns, since later ones run on their own threads. */
    g_rec_mutex_lock(&session->throttle);
    const smuck_status status = smuck_engine_stop(session->engine, error);
    g_rec_mutex_unlock(&session->throttle);
    return status;
}

void smuck_session_free(smuck_session *session)
{
    if (!session) {
        return;
    }
    if (session->pieces) {
        smuck_session_stop(session, NULL);
    }
    worker_pool_finish(&session->workers);
    piece_list_free(session->pieces);
    for (size_t i = 0; i < session->kind_count; i++) {
        if (session->kinds[i].shared) {
            session->kinds[i].kind->free_shared(session->kinds[i].shared);
        }
    }
    worker_pool_close(&session->workers);
    file_watch_free(session->watch);
    event_stream_free(session->events);
    smuck_engine_free(session->engine);
    ARRAY_FREE(session->launches->waiting);
    g_free(session->launches);
    smuck_options_free(session->options);
    smuck_options_free(session->sound_defaults);
    g_rec_mutex_clear(&session->throttle);
    g_free(session);
}
