#include "engine.h"

enum { MIN_SAMPLE_RATE = 1000, MAX_SAMPLE_RATE = 768000, MAX_THREADS = 256 };

/** A tail has ended after this fraction of a second of silence. */
enum { QUIET_FRACTION = 4 };

smuck_engine *smuck_engine_new(int sample_rate, smuck_error *error)
{
    if (sample_rate < MIN_SAMPLE_RATE || sample_rate > MAX_SAMPLE_RATE) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a sample rate is from %d to %d, not %d",
                   MIN_SAMPLE_RATE, MAX_SAMPLE_RATE, sample_rate);
        return NULL;
    }
    smuck_engine *engine = calloc(1, sizeof *engine);
    if (!engine || !mixer_open(&engine->mixer, sample_rate)) {
        free(engine);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    engine->sample_rate = sample_rate;
    engine->threads = 1;
    engine->cues.everyone.queue = &engine->cues;
    command_queue_open(&engine->commands);
    scheduler_open(&engine->schedule, sample_rate);
    list_open(&engine->playheads);
    list_open(&engine->desks);
    return engine;
}

static void play_outbox(smuck_engine *engine, outbox *box, smuck_sample start, int frames,
                        float *stereo)
{
    ARRAY_EACH (due, *box) {
        mixer_deliver(&engine->mixer, due);
    }
    mixer_render(&engine->mixer, start, frames, stereo);
    ARRAY_EACH (played, *box) {
        message_release(played);
    }
    box->count = 0;
}

void smuck_engine_free(smuck_engine *engine)
{
    if (!engine) {
        return;
    }
    if (engine->live) {
        engine->close_live(engine);
    }
    while (command_queue_run_next(&engine->commands)) {
    }
    listeners_clear(&engine->cues.everyone);
    list_call_each(&engine->playheads);
    list_call_each(&engine->desks);
    /* Instruments hear their last offs, though no one hears them. */
    play_outbox(engine, &engine->for_mixer, engine->schedule.now, 0, NULL);
    play_outbox(engine, &engine->for_sender, engine->schedule.now, 0, NULL);
    while (engine->instruments) {
        smuck_instrument *last = engine->instruments;
        engine->instruments = last->next_in_engine;
        smuck_instrument_free(last);
    }
    if (engine->casting.free) {
        engine->casting.free(engine->casting.context);
    }
    cues_deliver(&engine->cues); /* To nobody, which releases their payloads. */
    ARRAY_FREE(engine->cues.waiting);
    scheduler_close(&engine->schedule);
    command_queue_close(&engine->commands);
    mixer_close(&engine->mixer);
    ARRAY_FREE(engine->for_mixer);
    ARRAY_FREE(engine->for_sender);
    free(engine);
}

int smuck_engine_sample_rate(const smuck_engine *engine)
{
    return engine->sample_rate;
}

bool smuck_engine_is_live(const smuck_engine *engine)
{
    return engine->live;
}

smuck_sample smuck_engine_now(const smuck_engine *engine)
{
    return engine->schedule.now;
}

smuck_clock *smuck_engine_clock(smuck_engine *engine)
{
    return &engine->schedule.clock;
}

static void drop_warning(void *context, const char *text)
{
    (void)context;
    (void)text;
}

void smuck_engine_set_warnings(smuck_engine *engine, const smuck_warnings *warnings)
{
    engine->warnings = warnings ? *warnings : (smuck_warnings){0};
}

const smuck_warnings *smuck_engine_warnings(const smuck_engine *engine)
{
    static const smuck_warnings dropped = {drop_warning};
    return engine->warnings.warn ? &engine->warnings : &dropped;
}

void smuck_engine_set_casting(smuck_engine *engine, smuck_casting casting)
{
    engine->casting = casting;
}

void smuck_engine_set_threads(smuck_engine *engine, int threads)
{
    if (!engine->live) {
        engine->threads = threads < 1 ? 1 : threads > MAX_THREADS ? MAX_THREADS : threads;
        mixer_set_threads(&engine->mixer, engine->threads);
    }
}

int smuck_engine_threads(const smuck_engine *engine)
{
    return engine->threads;
}

bool smuck_engine_is_busy(const smuck_engine *engine)
{
    return engine->schedule.heap.count > 0 || engine->cues.waiting.count > 0;
}

smuck_listener *smuck_engine_listen(smuck_engine *engine, smuck_cue_handler *handler, void *context)
{
    return listeners_add(&engine->cues.everyone, handler, context);
}

void engine_report_memory(smuck_engine *engine)
{
    if (!engine->memory_reported) {
        engine->memory_reported = true;
        smuck_warn(smuck_engine_warnings(engine), "out of memory; some of the music is lost");
    }
}

void engine_send(smuck_engine *engine, message sent)
{
    const bool external = engine->live && sent.instrument->type.deadline;
    outbox *box = external ? &engine->for_sender : &engine->for_mixer;
    sent.sample = engine->last_active = engine->schedule.now;
    if (!ARRAY_PUSH(*box, sent)) {
        engine_report_memory(engine); /* Its payload is left alone: an instrument may hold it. */
    }
}

static void add_instrument(smuck_engine *engine, smuck_instrument *instrument)
{
    instrument->in_engine = true;
    instrument->next_in_engine = engine->instruments;
    engine->instruments = instrument;
}

void engine_take_instrument(smuck_engine *engine, smuck_instrument *instrument)
{
    smuck_instrument *host = instrument->host;
    if (host && !host->in_engine) {
        add_instrument(engine, instrument_retain(host));
        host->is_host = true;
        engine->pending_frees++;
    }
    add_instrument(engine, instrument);
}

void engine_retire(smuck_engine *engine, smuck_instrument *instrument, int fade_frames)
{
    engine->pending_frees += !instrument->is_host;
    instrument->retired = true;
    engine_send(engine,
                (message){MESSAGE_RETIRE, .instrument = instrument, .fade_frames = fade_frames});
}

static bool is_sending(const smuck_instrument *instrument)
{
    return instrument->type.is_sending && instrument->type.is_sending(instrument->state);
}

void engine_collect(smuck_engine *engine)
{
    if (!atomic_exchange(&engine->mixer.has_fault, false) && engine->pending_frees == 0) {
        return;
    }
    for (smuck_instrument **link = &engine->instruments; *link;) {
        smuck_instrument *instrument = *link;
        if (instrument->faulty && !instrument->fault_reported) {
            instrument->fault_reported = true;
            smuck_warn(smuck_engine_warnings(engine),
                       "%s: its sound is NaN or infinite, and is silenced while it is",
                       instrument->name);
        }
        if (instrument->done && !is_sending(instrument)) {
            *link = instrument->next_in_engine;
            engine->pending_frees--;
            smuck_instrument_free(instrument);
            continue;
        }
        if (instrument->is_host && !instrument->retired && instrument->references == 1) {
            engine_retire(engine, instrument, 0);
        }
        link = &instrument->next_in_engine;
    }
}

void engine_conduct(smuck_engine *engine, smuck_sample end)
{
    /* Commands are rationed, so that a flood of them cannot keep time from passing. */
    enum { MAX_COMMANDS = 64 };
    cues_deliver(&engine->cues);
    for (int i = 0; i < MAX_COMMANDS && command_queue_run_next(&engine->commands); i++) {
        cues_deliver(&engine->cues);
    }
    engine->task_end = end;
    while (scheduler_run_next(&engine->schedule, end)) {
        engine->last_active = engine->schedule.now;
        cues_deliver(&engine->cues);
    }
    engine->task_end = 0;
}

bool smuck_engine_skip_to(smuck_engine *engine, smuck_sample when)
{
    scheduler *schedule = &engine->schedule;
    const bool is_next = when > schedule->now && when < engine->task_end &&
                         engine->cues.waiting.count == 0 &&
                         (schedule->heap.count == 0 || when < schedule->heap.items[0].when);
    if (is_next) {
        schedule->now = when;
    }
    return is_next;
}

bool engine_has_finished(const smuck_engine *engine, smuck_sample played)
{
    const smuck_sample idle = played - engine->last_active;
    const smuck_sample quiet = played - engine->mixer.last_heard;
    const smuck_sample long_enough = engine->sample_rate / QUIET_FRACTION;
    if (smuck_engine_is_busy(engine) || engine->for_mixer.count > 0 || idle < 0) {
        return false;
    }
    for (const smuck_instrument *each = engine->instruments; each; each = each->next_in_engine) {
        if (is_sending(each)) {
            return false;
        }
    }
    return !engine->mixer.sounding || (idle >= long_enough && quiet >= long_enough) ||
           idle >= (smuck_sample)MAX_TAIL_SECONDS * engine->sample_rate;
}

int engine_render_block(smuck_engine *engine, float *stereo, int frames, bool stop_early)
{
    const smuck_sample start = engine->schedule.now;
    engine_conduct(engine, start + frames);
    if (stop_early && !smuck_engine_is_busy(engine)) {
        frames = (int)(engine->schedule.now - start);
    }
    engine->schedule.now = start + frames;
    play_outbox(engine, &engine->for_mixer, start, frames, stereo);
    engine_collect(engine);
    return frames;
}

void smuck_engine_render(smuck_engine *engine, float *stereo, size_t frames)
{
    while (!engine->live && frames > 0) {
        const size_t count = frames < MIXER_MAX_FRAMES ? frames : MIXER_MAX_FRAMES;
        engine_render_block(engine, stereo, (int)count, false);
        stereo = stereo ? stereo + 2 * count : NULL;
        frames -= count;
    }
}
