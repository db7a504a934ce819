/* What the conductor's work costs: a tick in a short and a long score, and a crowd of playheads. */
#include <harness/benchmark.h>

#include <smuck/orchestra.h>
#include <smuck/playhead.h>
#include <support/monotonic.h>

#include <math.h>
#include <stdlib.h>

enum { SAMPLE_RATE = 48000, RUNS = 5 };

/** Sixteenths, a pedal and a tempo change in each measure, over a note that lasts throughout. */
static smuck_score *busy_score(int measures)
{
    smuck_score *score = smuck_score_new();
    smuck_part *part = smuck_part_new();
    for (int m = 0; m < measures; m++) {
        smuck_measure *measure = smuck_measure_new();
        for (int i = 0; i < 16; i++) {
            smuck_measure_append(measure, smuck_note_new(60 + i, smuck_beats(1, 4)));
        }
        smuck_measure_set_length(measure, smuck_beats(4, 1));
        smuck_measure_add_event(
            measure, &(smuck_event){SMUCK_EVENT_CONTROLLER, {0, 1}, SMUCK_CC_SUSTAIN, m % 2 * 127});
        smuck_part_add(part, measure);
        smuck_score_set_tempo(score, smuck_beats(4 * (int64_t)m, 1), 119 + 2 * (m % 2));
    }
    smuck_measure_add(smuck_part_measure(part, 0),
                      smuck_note_new(36, smuck_beats(4 * (int64_t)measures, 1)));
    smuck_score_add(score, part);
    return score;
}

/** Processor seconds for each second of music. Every playhead loops the score's last 8 measures. */
static double cost(int measures, int playheads, int seconds)
{
    static float stereo[SAMPLE_RATE][2];
    smuck_score *score = busy_score(measures);
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_orchestra *orchestra = smuck_orchestra_new(engine);
    smuck_part_set_instrument(smuck_score_part(score, 0), "silent");
    for (int i = 0; orchestra && i < playheads; i++) {
        smuck_playhead *head = smuck_engine_add(engine, score);
        smuck_playhead_set_range(head, smuck_beats(4 * ((int64_t)measures - 8), 1),
                                 (smuck_beat){0});
        smuck_playhead_set_loop(head, SMUCK_FOREVER);
        smuck_playhead_set_rate(head, 1 + 0.001 * i);
    }
    const double started = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
    for (int i = 0; i < seconds; i++) {
        smuck_engine_render(engine, playheads > 1 ? stereo[0] : NULL, SAMPLE_RATE);
    }
    const double spent = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - started;
    smuck_engine_free(engine);
    smuck_score_free(score);
    return spent / seconds;
}

int main(void)
{
    double in_short = INFINITY;
    double in_long = INFINITY;
    for (int i = 0; i < RUNS; i++) {
        in_short = fmin(in_short, cost(100, 1, 2000));
        in_long = fmin(in_long, cost(10000, 1, 2000));
    }
    benchmark_report("a tick in a score of 100 measures", in_short * 1e6, "ns", NO_TARGET);
    benchmark_report("a tick in a score 100 times longer", in_long / in_short, "x", 1.1);
    benchmark_report("1,000 playheads on silent instruments", cost(8, 1000, 10), "of one core", 1);
    return EXIT_SUCCESS;
}
