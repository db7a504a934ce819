#include "census.h"

#include "lua/script.h"
#include "playing/barlines.h"
#include "request.h"

#include <math.h>

typedef struct {
    uint64_t id;
    billing billing;
    const char *kind;
    const char *state;
    smuck_sample started;
    smuck_usage usage;
    size_t shreds;
    double position; /**< NaN for a script, as is the rate. */
    double rate;
    measure_name measure;
} census_line;

typedef struct {
    smuck_sample sample;
    double bpm;
    double beat;
    size_t waiting;
    ARRAY(census_line) lines;
} census;

static census_line note_down(const entry *listed)
{
    const piece *subject = listed->piece;
    census_line line = {listed->id,
                        listed->billing,
                        subject->kind->name,
                        entry_state_name(listed),
                        listed->started,
                        subject->kind->usage(subject),
                        script_shred_count(subject),
                        NAN,
                        NAN};
    if (subject->head) {
        line.position = smuck_playhead_position(subject->head);
        line.measure = measure_name_at(smuck_playhead_score(subject->head), line.position);
        smuck_playhead_get(subject->head, "rate", &line.rate, NULL);
    }
    return line;
}

static smuck_status take(house *of, void *context, smuck_error *error)
{
    census *self = context;
    const metronome *shared = &of->stage.metronome;
    self->sample = smuck_engine_now(of->stage.engine);
    self->bpm = shared->bpm;
    self->beat = metronome_beat_at(shared, (double)self->sample);
    self->waiting = of->diary.waiting.count;
    if (!ARRAY_RESERVE(self->lines, of->lineup.entries.count)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    ARRAY_EACH (each, of->lineup.entries) {
        self->lines.items[self->lines.count++] = note_down(*each);
    }
    return SMUCK_OK;
}

static json_t *describe_piece(const census_line *line, smuck_sample now, double sample_rate)
{
    const double age = line->started < 0 ? 0 : (double)(now - line->started) / sample_rate;
    return json_pack("{sI so ss ss so sf so so so sI sf sf sI}", "id", (json_int_t)line->id, "name",
                     wire_text(line->billing.name), "kind", line->kind, "state", line->state,
                     "source", wire_text(line->billing.source), "age", age, "position",
                     wire_number(line->position), "measure",
                     isnan(line->position) ? json_null() : wire_text(line->measure.text), "rate",
                     wire_number(line->rate), "shreds", (json_int_t)line->shreds, "cpu",
                     age > 0 ? fmin(line->usage.seconds / age, 1) : 0.0, "cpu_seconds",
                     line->usage.seconds, "missed", (json_int_t)line->usage.late_events);
}

static json_t *describe_engine(const census *taken, const smuck_engine *engine)
{
    return json_pack("{sI sf si sI sf sf sI sI sf sf sI sb}", "sample", (json_int_t)taken->sample,
                     "time", smuck_engine_time_of(engine, taken->sample), "sample_rate",
                     smuck_engine_sample_rate(engine), "period",
                     (json_int_t)smuck_engine_gauge(engine, SMUCK_GAUGE_PERIOD), "audio_load",
                     smuck_engine_gauge(engine, SMUCK_GAUGE_AUDIO_LOAD), "conductor_load",
                     smuck_engine_gauge(engine, SMUCK_GAUGE_CONDUCTOR_LOAD), "underruns",
                     (json_int_t)smuck_engine_gauge(engine, SMUCK_GAUGE_UNDERRUNS), "missed",
                     (json_int_t)smuck_engine_gauge(engine, SMUCK_GAUGE_LATE_EVENTS), "bpm",
                     taken->bpm, "beat", taken->beat, "waiting", (json_int_t)taken->waiting,
                     "device_lost", smuck_engine_gauge(engine, SMUCK_GAUGE_DEVICE_LOST) != 0);
}

smuck_status request_status(const request *made, smuck_error *error)
{
    const smuck_engine *engine = made->house->stage.engine;
    census taken = {0};
    const smuck_status status = house_call(made->house, take, &taken, error);
    if (!status) {
        json_t *pieces = json_array();
        ARRAY_EACH (line, taken.lines) {
            json_array_append_new(
                pieces, describe_piece(line, taken.sample, smuck_engine_sample_rate(engine)));
        }
        json_object_set_new(made->answer, "engine", describe_engine(&taken, engine));
        json_object_set_new(made->answer, "pieces", pieces);
    }
    ARRAY_FREE(taken.lines);
    return status;
}

void census_positions(house *of, json_t *events)
{
    census taken = {0};
    house_call(of, take, &taken, NULL);
    const double time = smuck_engine_time_of(of->stage.engine, taken.sample);
    ARRAY_EACH (line, taken.lines) {
        if (!isnan(line->position) && strcmp(line->state, "playing") == 0) {
            json_array_append_new(
                events, json_pack("{ss sI sf sI sf so sf}", "event", "position", "sample",
                                  (json_int_t)taken.sample, "time", time, "id",
                                  (json_int_t)line->id, "position", line->position, "measure",
                                  wire_text(line->measure.text), "rate", line->rate));
        }
    }
    ARRAY_FREE(taken.lines);
}
