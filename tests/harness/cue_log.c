#include "cue_log.h"

#include "scratch.h"

#include <smuck/smuckish.h>

#include <stdio.h>

static void note_cue(void *context, const smuck_cue *cue)
{
    cue_log *log = context;
    const logged_cue entry = {
        cue->kind,
        cue->sample,
        cue->part,
        cue->voice,
        cue->note ? cue->note->pitch : 0,
        cue->note ? cue->note->velocity : 0,
        cue->event ? *cue->event : (smuck_event){0},
    };
    if ((cue->note || cue->event) && !ARRAY_PUSH(log->cues, entry)) {
        abort();
    }
}

cue_log *cue_log_new(int sample_rate)
{
    cue_log *log = calloc(1, sizeof *log);
    if (!log) {
        abort();
    }
    log->engine = smuck_engine_new(sample_rate, NULL);
    if (!log->engine || !smuck_engine_listen(log->engine, note_cue, log)) {
        abort();
    }
    return log;
}

void cue_log_free(cue_log *log)
{
    smuck_engine_free(log->engine);
    ARRAY_FREE(log->cues);
    free(log);
}

void cue_log_run_to(cue_log *log, smuck_sample sample)
{
    smuck_engine_render(log->engine, NULL, (size_t)(sample - smuck_engine_now(log->engine)));
}

static const char *describe(const logged_cue *cue)
{
    if (cue->kind != SMUCK_CUE_CONTROL) {
        return scratch_format("%c%g", cue->kind == SMUCK_CUE_ON ? '+' : '-', cue->pitch);
    }
    switch (cue->event.kind) {
    case SMUCK_EVENT_CONTROLLER:
        return scratch_format("cc%d=%d", cue->event.number, cue->event.value);
    case SMUCK_EVENT_PROGRAM:
        return scratch_format("p%d", cue->event.value);
    case SMUCK_EVENT_BEND:
        return scratch_format("b%d", cue->event.value);
    case SMUCK_EVENT_SYSEX:
        return "sysex";
    default:
        return "pressure";
    }
}

const char *cue_log_take(cue_log *log)
{
    const char *text = "";
    ARRAY_EACH (cue, log->cues) {
        text = cue > log->cues.items && cue[-1].sample == cue->sample
                   ? scratch_format("%s,%s", text, describe(cue))
                   : scratch_format("%s%s%lld:%s", text, *text ? " " : "", (long long)cue->sample,
                                    describe(cue));
    }
    log->cues.count = 0;
    return text;
}

smuck_score *score_of(const char *smuckish)
{
    smuck_error error;
    smuck_score *score = smuck_score_from_smuckish(smuckish, &error);
    if (!score) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    return score;
}

smuck_note *add_note(smuck_measure *measure, double pitch, smuck_beat onset, smuck_beat length)
{
    smuck_note *note = smuck_note_new(pitch, length);
    if (!note || smuck_note_set_onset(note, onset) || smuck_measure_add(measure, note)) {
        abort();
    }
    return note;
}

smuck_measure *first_measure(const smuck_score *score, size_t part)
{
    return smuck_part_measure(smuck_score_part(score, part), 0);
}
