/* The rules of time, over random scores, rates, ticks, seeks, loops and edits. */
#include <harness/cue_log.h>
#include <harness/random.h>
#include <harness/testing.h>

enum { SAMPLE_RATE = 44100, MAX_PARTS = 3, BEATS = 8, MAX_NOTES = 24 };

static smuck_beat random_beats(dice *rolls, int least_numerator, int most)
{
    static const int divisions[] = {1, 2, 3, 4, 5, 7, 16};
    const int division = divisions[dice_between(rolls, 0, COUNT_OF(divisions) - 1)];
    return smuck_beats(dice_between(rolls, least_numerator, most * division), division);
}

/** Within a part no two notes have one pitch, so a cue's pitch tells its note. */
static smuck_score *random_score(dice *rolls)
{
    smuck_score *score = smuck_score_new();
    for (int parts = dice_between(rolls, 1, MAX_PARTS); parts > 0; parts--) {
        smuck_part *part = smuck_part_new();
        smuck_measure *measure = smuck_measure_new();
        for (int i = dice_between(rolls, 1, MAX_NOTES); i-- > 0;) {
            add_note(measure, i, random_beats(rolls, 0, BEATS - 3), random_beats(rolls, 0, 2));
        }
        for (int i = 0; i < 4; i++) {
            const smuck_event pedal = {SMUCK_EVENT_CONTROLLER, random_beats(rolls, 0, BEATS),
                                       SMUCK_CC_SUSTAIN, 127 * (i % 2)};
            assert_ok(smuck_measure_add_event(measure, &pedal));
        }
        assert_ok(smuck_measure_set_length(measure, smuck_beats(BEATS, 1)));
        assert_ok(smuck_part_add(part, measure));
        assert_ok(smuck_score_add(score, part));
    }
    for (int i = dice_between(rolls, 0, 3); i > 0; i--) {
        assert_ok(smuck_score_set_tempo(score, random_beats(rolls, 0, BEATS),
                                        40 + 200 * dice_fraction(rolls)));
    }
    return score;
}

static const smuck_note *note_with_pitch(const smuck_score *score, size_t part, double pitch)
{
    const smuck_measure *measure = first_measure(score, part);
    for (size_t i = 0; i < smuck_measure_note_count(measure); i++) {
        if (smuck_note_pitch(smuck_measure_note(measure, i)) == pitch) {
            return smuck_measure_note(measure, i);
        }
    }
    abort();
}

static size_t note_count(const smuck_score *score)
{
    size_t count = 0;
    for (size_t i = 0; i < smuck_score_part_count(score); i++) {
        count += smuck_measure_note_count(first_measure(score, i));
    }
    return count;
}

/** Checks every on and off against its true time, worked out from the tempo map alone. */
static void check_times(const cue_log *log, const smuck_score *score, double rate, uint64_t passes)
{
    const double pass = smuck_score_seconds_at(score, BEATS);
    uint64_t heard[MAX_PARTS][MAX_NOTES][2] = {0};
    size_t edges = 0;
    ARRAY_EACH (cue, log->cues) {
        if (cue->kind == SMUCK_CUE_CONTROL) {
            continue;
        }
        const bool on = cue->kind == SMUCK_CUE_ON;
        const smuck_note *note = note_with_pitch(score, cue->part, cue->pitch);
        const double beat = smuck_beat_to_double(smuck_note_onset(note)) +
                            (on == (rate > 0) ? 0 : smuck_beat_to_double(smuck_note_length(note)));
        const double within = smuck_score_seconds_at(score, beat);
        const double seconds = (double)heard[cue->part][(int)cue->pitch][on]++ * pass +
                               (rate > 0 ? within : pass - within);
        assert_near(cue->sample, seconds * SAMPLE_RATE / fabs(rate), 0.501);
        edges++;
    }
    assert_int_equal(edges, 2 * passes * note_count(score));
}

static void check_steady_rate(uint64_t seed, double least_seconds, double least_tick)
{
    dice rolls = {seed};
    smuck_score *score = random_score(&rolls);
    cue_log *log = cue_log_new(SAMPLE_RATE);
    smuck_playhead *head = smuck_engine_add(log->engine, score);
    const double rate = exp2(1 + 4 * dice_fraction(&rolls)) * (seed % 2 ? -1 : 1);
    const double pass = smuck_score_seconds_at(score, BEATS) / fabs(rate);
    const uint64_t passes = (uint64_t)(least_seconds / pass) + (uint64_t)dice_between(&rolls, 1, 3);
    smuck_playhead_set_rate(head, rate);
    smuck_playhead_set_loop(head, passes);
    smuck_playhead_set_tick(head, least_tick * exp2(12 * dice_fraction(&rolls)));
    cue_log_run_to(log, (smuck_sample)((double)passes * pass * SAMPLE_RATE) + 2);
    assert_int_equal(smuck_playhead_transport(head), SMUCK_STOPPED);
    check_times(log, score, rate, passes);
    cue_log_free(log);
    smuck_score_free(score);
}

TEST(at_a_steady_rate_every_edge_is_on_the_nearest_sample_whatever_the_tick)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        check_steady_rate(seed, 0, 1e-5);
    }
}

TEST(an_hour_of_loops_does_not_drift)
{
    for (uint64_t seed = 1000; seed < 1004; seed++) {
        check_steady_rate(seed, 3600, 1e-3);
    }
}

static void edit_at_random(smuck_score *score, dice *rolls)
{
    const size_t part = (size_t)dice_between(rolls, 0, (int)smuck_score_part_count(score) - 1);
    smuck_measure *measure = first_measure(score, part);
    const size_t index = (size_t)dice_between(rolls, 0, MAX_NOTES);
    smuck_note *note = smuck_measure_note(measure, index);
    const int choice = dice_between(rolls, 0, 4);
    if (!note) {
        add_note(measure, dice_between(rolls, 0, 127), random_beats(rolls, 0, BEATS),
                 random_beats(rolls, 0, 3));
    } else if (choice == 0) {
        assert_ok(smuck_measure_erase(measure, index, 1));
    } else if (choice == 1) {
        assert_ok(smuck_note_set_length(note, random_beats(rolls, 0, 3)));
    } else if (choice == 2) {
        assert_ok(smuck_note_set_pitch(note, dice_between(rolls, 0, 127)));
    } else if (choice == 3) {
        assert_ok(smuck_note_set_onset(note, random_beats(rolls, 0, BEATS)));
    } else {
        assert_ok(
            smuck_score_set_tempo(score, random_beats(rolls, 0, BEATS), 60 + (double)index * 9));
    }
}

static void swap_instrument(smuck_playhead *head, int voices)
{
    static const smuck_instrument_type silent = {sizeof silent};
    assert_ok(
        smuck_playhead_set_instrument(head, 0, smuck_instrument_new(&silent, NULL, "", voices)));
}

static void act_at_random(smuck_playhead *head, dice *rolls, bool few_voices)
{
    switch (dice_between(rolls, 0, 11)) {
    case 0:
        smuck_playhead_set_rate(head, dice_between(rolls, -2, 2));
        break;
    case 1:
        smuck_playhead_set_rate(head, 40 * dice_fraction(rolls) - 20);
        break;
    case 2:
        smuck_playhead_seek(head, random_beats(rolls, 0, BEATS + 1));
        break;
    case 3:
        smuck_playhead_set_range(head, random_beats(rolls, 0, 4),
                                 random_beats(rolls, 0, BEATS + 1));
        break;
    case 4:
        smuck_playhead_set_loop(head, (uint64_t)dice_between(rolls, 0, 2));
        break;
    case 5:
        (dice_between(rolls, 0, 1) ? smuck_playhead_pause : smuck_playhead_stop)(head);
        break;
    case 6:
        swap_instrument(head, few_voices ? dice_between(rolls, 1, 4) : SMUCK_DEFAULT_VOICES);
        break;
    case 7:
    case 8:
        smuck_playhead_play(head);
        break;
    default:
        edit_at_random(smuck_playhead_score(head), rolls);
    }
}

/** What the cues say is down. */
typedef struct {
    double pitches[MAX_PARTS][SMUCK_DEFAULT_VOICES]; /**< One more than the pitch; 0 if free. */
    int pedals[MAX_PARTS];
    size_t ons;
} keyboard;

static void follow(keyboard *keys, cue_log *log)
{
    ARRAY_EACH (cue, log->cues) {
        if (cue->kind == SMUCK_CUE_CONTROL) {
            keys->pedals[cue->part] = cue->event.value;
            continue;
        }
        double *held = &keys->pitches[cue->part][cue->voice];
        const bool on = cue->kind == SMUCK_CUE_ON;
        assert_near(*held, on ? 0 : cue->pitch + 1, 0);
        *held = on ? cue->pitch + 1 : 0;
        keys->ons += on;
    }
    log->cues.count = 0;
}

/** Compares sums of pitches. It passes over a place too near an edge to say which side it is on. */
static bool check_inside(const keyboard *keys, const smuck_playhead *head)
{
    const smuck_score *score = smuck_playhead_score(head);
    const bool playing = smuck_playhead_transport(head) == SMUCK_PLAYING;
    const double beat = smuck_playhead_position(head);
    const double margin = 0.01;
    double difference = 0;
    for (size_t part = 0; part < smuck_score_part_count(score); part++) {
        const smuck_measure *measure = first_measure(score, part);
        for (size_t i = 0; playing && i < smuck_measure_note_count(measure); i++) {
            const smuck_note *note = smuck_measure_note(measure, i);
            const double start = smuck_beat_to_double(smuck_note_onset(note));
            const double end = start + smuck_beat_to_double(smuck_note_length(note));
            if (fabs(beat - start) < margin || fabs(beat - end) < margin) {
                return false;
            }
            difference += start < beat && beat < end ? smuck_note_pitch(note) + 1 : 0;
        }
        for (int voice = 0; voice < SMUCK_DEFAULT_VOICES; voice++) {
            difference -= keys->pitches[part][voice];
        }
        assert_true(playing || keys->pedals[part] == 0);
    }
    assert_near(difference, 0, 0);
    return true;
}

static bool is_clear_of_range_ends(smuck_playhead *head)
{
    double from = 0;
    double to = 0;
    assert_ok(smuck_playhead_get(head, "from", &from, NULL));
    assert_ok(smuck_playhead_get(head, "to", &to, NULL));
    const double beat = smuck_playhead_position(head);
    return fabs(beat - from) > 0.01 && fabs(beat - to) > 0.01;
}

TEST(whatever_is_done_a_note_sounds_exactly_while_the_playhead_is_inside_it)
{
    size_t ons = 0;
    size_t comparisons = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        dice rolls = {seed};
        const bool few_voices = seed % 4 == 0;
        keyboard keys = {0};
        cue_log *log = cue_log_new(SAMPLE_RATE);
        smuck_score *score = random_score(&rolls);
        smuck_playhead *head = smuck_engine_add(log->engine, score);
        for (int round = 0; round < 100; round++) {
            for (int actions = dice_between(&rolls, 1, 3); actions > 0; actions--) {
                act_at_random(head, &rolls, few_voices);
                smuck_engine_render(log->engine, NULL, (size_t)dice_between(&rolls, 0, 1));
            }
            smuck_engine_render(log->engine, NULL, (size_t)dice_between(&rolls, 50, 8000));
            follow(&keys, log);
            comparisons += !few_voices && is_clear_of_range_ends(head) && check_inside(&keys, head);
        }
        smuck_playhead_stop(head);
        smuck_engine_render(log->engine, NULL, 1);
        follow(&keys, log);
        assert_true(check_inside(&keys, head));
        ons += keys.ons;
        cue_log_free(log);
        smuck_score_free(score);
    }
    assert_true(ons > 10000 && comparisons > 2000);
}

typedef struct {
    smuck_engine *engine;
    smuck_task *tasks[64];
    smuck_sample due[64]; /**< -1 if not scheduled. */
    uint64_t order[64];
    uint64_t orders_given;
    dice rolls;
    int runs;
} agenda;

static agenda plan;

static void reschedule_one(void)
{
    const int index = dice_between(&plan.rolls, 0, COUNT_OF(plan.tasks) - 1);
    const int delay = dice_between(&plan.rolls, -1, 5);
    plan.due[index] = delay < 0 ? -1 : smuck_engine_now(plan.engine) + delay;
    plan.order[index] = plan.orders_given++;
    if (delay < 0) {
        smuck_task_cancel(plan.tasks[index]);
    } else {
        smuck_task_schedule(plan.tasks[index], plan.due[index]);
    }
}

static void check_turn(void *context)
{
    smuck_sample *due = context;
    const uint64_t order = plan.order[due - plan.due];
    assert_int_equal(*due, smuck_engine_now(plan.engine));
    for (size_t i = 0; i < COUNT_OF(plan.tasks); i++) {
        assert_true(plan.due[i] < 0 || plan.due[i] > *due || plan.order[i] >= order);
    }
    *due = -1;
    for (int i = 0; i < 3 && plan.runs < 20000; i++) {
        reschedule_one();
    }
    plan.runs++;
}

TEST(tasks_run_by_time_and_then_in_the_order_scheduled)
{
    plan.engine = smuck_engine_new(SAMPLE_RATE, NULL);
    for (size_t i = 0; i < COUNT_OF(plan.tasks); i++) {
        plan.tasks[i] = smuck_task_new(plan.engine, check_turn, &plan.due[i]);
        plan.due[i] = -1;
    }
    for (size_t i = 0; i < COUNT_OF(plan.tasks); i++) {
        reschedule_one();
    }
    smuck_engine_render(plan.engine, NULL, SAMPLE_RATE);
    assert_true(plan.runs > 20000);
    assert_false(smuck_engine_is_busy(plan.engine));
    smuck_engine_free(plan.engine);
}
