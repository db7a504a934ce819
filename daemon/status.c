/* A session's snapshot as JSON. */
#include "request.h"

#include <math.h>

const char *piece_state_name(smuck_piece_state state)
{
    static const char *const names[] = {"waiting", "playing", "suspended", "ended", "removed"};
    return names[state];
}

static json_t *describe_piece(const smuck_piece_info *info)
{
    return json_pack("{sI so ss ss so sf so so so so sI sf sf sI}", "id", (json_int_t)info->id,
                     "name", json_of_text(info->name), "kind", info->kind, "state",
                     piece_state_name(info->state), "source", json_of_text(info->source), "age",
                     info->age, "position", json_of_number(info->position), "measure",
                     isnan(info->position) ? json_null() : json_of_text(info->measure), "beat",
                     json_of_number(info->beat), "rate", json_of_number(info->rate), "shreds",
                     (json_int_t)info->shreds, "cpu",
                     info->age > 0 ? fmin(info->usage.seconds / info->age, 1) : 0.0, "cpu_seconds",
                     info->usage.seconds, "missed", (json_int_t)info->usage.late_events);
}

static json_t *describe_engine(const smuck_snapshot *now, size_t waiting,
                               const smuck_engine *engine)
{
    return json_pack("{sI sf si sI sf sf sI sI sf sf sI sb}", "sample", (json_int_t)now->sample,
                     "time", smuck_engine_time_of(engine, now->sample), "sample_rate",
                     smuck_engine_sample_rate(engine), "period",
                     (json_int_t)smuck_engine_gauge(engine, SMUCK_GAUGE_PERIOD), "audio_load",
                     smuck_engine_gauge(engine, SMUCK_GAUGE_AUDIO_LOAD), "conductor_load",
                     smuck_engine_gauge(engine, SMUCK_GAUGE_CONDUCTOR_LOAD), "underruns",
                     (json_int_t)smuck_engine_gauge(engine, SMUCK_GAUGE_UNDERRUNS), "missed",
                     (json_int_t)smuck_engine_gauge(engine, SMUCK_GAUGE_LATE_EVENTS), "bpm",
                     now->bpm, "beat", now->beat, "waiting", (json_int_t)waiting, "device_lost",
                     smuck_engine_gauge(engine, SMUCK_GAUGE_DEVICE_LOST) != 0);
}

smuck_status request_status(const request *made, smuck_error *error)
{
    smuck_session *session = made->daemon->session;
    smuck_snapshot *now = smuck_session_snapshot(session, error);
    if (!now) {
        return error->status;
    }
    json_t *pieces = json_array();
    json_t *commands = json_array();
    const smuck_piece_info *info = NULL;
    const smuck_waiting_command *waiting = NULL;
    for (size_t i = 0; (info = smuck_snapshot_piece(now, i)); i++) {
        json_array_append_new(pieces, describe_piece(info));
    }
    for (size_t i = 0; (waiting = smuck_snapshot_command(now, i)); i++) {
        json_array_append_new(commands, json_pack("{sI so}", "id", (json_int_t)waiting->id, "text",
                                                  json_of_text(waiting->text)));
    }
    json_object_set_new(made->answer, "engine",
                        describe_engine(now, json_array_size(commands), session->engine));
    json_object_set_new(made->answer, "pieces", pieces);
    json_object_set_new(made->answer, "commands", commands);
    json_object_set_new(made->answer, "quitting", json_boolean(made->daemon->quits > 0));
    smuck_snapshot_free(now);
    return SMUCK_OK;
}

void status_add_positions(smuck_session *session, json_t *events)
{
    smuck_snapshot *now = smuck_session_snapshot(session, NULL);
    const smuck_piece_info *info = NULL;
    for (size_t i = 0; now && (info = smuck_snapshot_piece(now, i)); i++) {
        if (!isnan(info->position) && info->state == SMUCK_PIECE_PLAYING) {
            json_array_append_new(events,
                                  json_pack("{ss sI sf sI sf so sf sf}", "event", "position",
                                            "sample", (json_int_t)now->sample, "time",
                                            smuck_engine_time_of(session->engine, now->sample),
                                            "id", (json_int_t)info->id, "position", info->position,
                                            "measure", json_of_text(info->measure), "beat",
                                            info->beat, "rate", info->rate));
        }
    }
    smuck_snapshot_free(now);
}
