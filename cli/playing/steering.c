#include "steering.h"

#include <support/decimal.h>

#include <math.h>

const option_group playhead_options = {
    "Playhead (a POS is beats, a measure such as m12, or a time such as 1:30)",
    (const option[]){
        {"rate", "R", "multiply the tempo; below 0 plays backwards", 'r'},
        {"bpm", "BPM", "set the opening tempo, and scale the later ones"},
        {"from", "POS", "start here"},
        {"to", "POS", "end here"},
        {"loop", "[=PASSES]", "play again and again, or so many times in all"},
        {"duration", "TIME", "stop after this many seconds"},
        {"tick", "TIME", "how often the rate is read and edits are noticed (1ms)"},
        {"click", "[=SPEC]", "mark the beats, on the sine or another instrument"},
        {"count-in", "[=MEASURES]", "count one measure, or more, before starting"},
        {"watch", NULL, "follow edits to the score's file and to its instruments' files"},
        {0},
    },
};

static smuck_status read_place(const smuck_score *score, const arguments *args, const char *name,
                               smuck_beat *beat, smuck_error *error)
{
    const char *text = argument(args, name);
    if (text && smuck_score_place(score, text, beat, error)) {
        return smuck_fail(error, error->status, "--%s: %s", name, error->message);
    }
    return SMUCK_OK;
}

static smuck_status apply_range(smuck_playhead *head, const arguments *args, double rate,
                                smuck_error *error)
{
    const smuck_score *score = smuck_playhead_score(head);
    smuck_beat from = {0};
    smuck_beat to = {0};
    if (read_place(score, args, "from", &from, error) ||
        read_place(score, args, "to", &to, error)) {
        return error->status;
    }
    const bool has_from = smuck_beat_is_valid(from);
    const bool has_to = smuck_beat_is_valid(to);
    const int order = has_from && has_to ? smuck_beat_compare(from, to) : -1;
    if (order > 0 && rate < 0) {
        smuck_playhead_set_range(head, to, from); /* It was given in the order of playing. */
        return SMUCK_OK;
    }
    if (order >= 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--from must come before --to");
    }
    if (has_from && smuck_beat_compare(from, smuck_score_length(score)) > 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--from is past the score's end, at beat %s",
                          decimal_rounded(smuck_beat_to_double(smuck_score_length(score)), 3).text);
    }
    smuck_playhead_set_range(head, from, to);
    return SMUCK_OK;
}

double playhead_number(smuck_playhead *head, const char *path)
{
    double value = 0;
    smuck_playhead_get(head, path, &value, NULL);
    return value;
}

static double seconds_of_pass(smuck_playhead *head)
{
    const smuck_score *score = smuck_playhead_score(head);
    double from = 0;
    double to = 0;
    double bpm = 0;
    smuck_playhead_get(head, "from", &from, NULL);
    smuck_playhead_get(head, "to", &to, NULL);
    smuck_playhead_get(head, "bpm", &bpm, NULL);
    return (smuck_score_seconds_at(score, to) - smuck_score_seconds_at(score, from)) *
           smuck_score_bpm_at(score, 0) / bpm;
}

smuck_status steering_apply(smuck_playhead *head, const arguments *args, int sample_rate,
                            double *seconds, smuck_error *error)
{
    const char *loop = argument(args, "loop");
    double rate = 1;
    double bpm = 0;
    double tick = 0;
    long passes = loop ? SMUCK_FOREVER : 1;
    if (argument_number(args, "rate", -SMUCK_MOST_RATE, SMUCK_MOST_RATE, &rate, error) ||
        argument_number(args, "bpm", 0.001, 1e6, &bpm, error) ||
        argument_time(args, "tick", sample_rate, 60, &tick, error) ||
        (loop && *loop && argument_integer(args, "loop", 1, 1000000000, &passes, error)) ||
        apply_range(head, args, rate, error)) {
        return error->status;
    }
    smuck_playhead_set_rate(head, rate);
    smuck_playhead_set_bpm(head, bpm);
    smuck_playhead_set_loop(head, (uint64_t)passes);
    if (tick > 0) {
        smuck_playhead_set_tick(head, tick);
    }
    const bool endless = passes == SMUCK_FOREVER || rate == 0;
    *seconds = endless ? INFINITY : seconds_of_pass(head) * (double)passes / fabs(rate);
    return SMUCK_OK;
}
