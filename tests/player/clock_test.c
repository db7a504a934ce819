/* The engine's clock, and the tasks, playheads and patches that follow it. */
#include <harness/cue_log.h>
#include <harness/patch_rig.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <smuck/clock.h>

/** A beat at 120 is 1,000 samples. */
enum { RATE = 2000 };

static cue_log *heard;
static smuck_clock *shared;
static const char *ran;

static void begin(int sample_rate)
{
    if (heard) {
        cue_log_free(heard);
    }
    heard = cue_log_new(sample_rate);
    shared = smuck_engine_clock(heard->engine);
    ran = "";
}

static const char *played_by(smuck_sample sample)
{
    cue_log_run_to(heard, sample);
    return cue_log_take(heard);
}

static smuck_playhead *play(const char *smuckish, bool sync)
{
    smuck_score *score = score_of(smuckish);
    assert_ok(smuck_score_set_tempo(score, smuck_beats(0, 1), 60));
    assert_ok(smuck_score_set_tempo(score, smuck_beats(2, 1), 30));
    smuck_playhead *head = smuck_playhead_new(score);
    smuck_score_free(score);
    assert_ok(smuck_playhead_set_text(head, "sync", sync ? "on" : "off", NULL));
    assert_ok(smuck_playhead_attach(head, heard->engine));
    smuck_playhead_play(head);
    return head;
}

static double get(smuck_playhead *head, const char *path)
{
    double value = NAN;
    assert_ok(smuck_playhead_get(head, path, &value, NULL));
    return value;
}

static void note_run(void *name)
{
    ran = scratch_format("%s %c@%d", ran, *(char *)name, (int)smuck_engine_now(heard->engine));
}

static smuck_task *task_on_beat(char name, double beat)
{
    static char names[] = "abcdef";
    smuck_task *task = smuck_task_new(heard->engine, note_run, strchr(names, name));
    smuck_task_schedule_beat(task, beat);
    return task;
}

TEST(tasks_keep_their_beats_and_their_order_when_the_tempo_changes)
{
    begin(RATE);
    task_on_beat('a', 2);
    task_on_beat('b', 2);
    task_on_beat('c', 1);
    smuck_task_schedule(task_on_beat('d', 2), 2000);
    smuck_task_cancel(task_on_beat('e', 2));
    smuck_task_free(task_on_beat('f', 2));
    cue_log_run_to(heard, 1000);
    smuck_clock_set_bpm(shared, 60);
    smuck_clock_set_bpm(shared, 0);
    assert_near(smuck_clock_beat_at(shared, 2000), 1.5, 0);
    assert_near(smuck_clock_sample_at(shared, 0), -1000, 0);
    cue_log_run_to(heard, 4000);
    smuck_clock_set_bpm(shared, 30);
    assert_string_equal(ran, " c@1000 d@2000 a@3000 b@3000");
    assert_false(smuck_engine_is_busy(heard->engine));
}

TEST(beats_that_fall_halfway_between_samples_stay_evenly_spaced)
{
    /* Ten times the tempo, from a sample that ends in 5, leaves each beat half a sample over. */
    for (int from = 5; from < 2000; from += 10) {
        begin(RATE);
        cue_log_run_to(heard, from);
        smuck_clock_set_bpm(shared, 1200);
        for (int beat = 2; beat < 200; beat++) {
            smuck_task *task = task_on_beat('a', beat);
            assert_int_equal(smuck_task_due(task), from + 100 * beat - from / 10);
            smuck_task_free(task);
        }
    }
}

TEST(setting_the_beat_moves_tasks_and_not_playheads)
{
    begin(RATE);
    play("c4|q d", true);
    task_on_beat('a', 4);
    cue_log_run_to(heard, 500);
    smuck_clock_set_beat(shared, 3);
    assert_string_equal(played_by(9000), "0:+60 1000:-60,+62 2000:-62");
    assert_string_equal(ran, " a@1500");
}

TEST(a_tied_playhead_takes_the_clocks_tempo_at_once_and_another_keeps_its_own)
{
    begin(RATE);
    smuck_playhead *tied = play("c4|q d e", true);
    smuck_playhead_set_tick(tied, 10);
    smuck_playhead *other = play("c5|q", false);
    cue_log_run_to(heard, 500);
    assert_ok(smuck_playhead_set(tied, "bpm", 240, NULL));
    assert_ok(smuck_playhead_set(tied, "bpm", 0, NULL));
    assert_near(smuck_clock_bpm(shared), 240, 0);
    assert_near(get(tied, "tempo"), 240, 0);
    assert_near(get(other, "tempo"), 60, 0);
    assert_string_equal(played_by(9000), "0:+60,+72 750:-60,+62 1250:-62,+64 1750:-64 2000:-72");
}

static void note_length(void *seconds, const smuck_cue *cue)
{
    if (cue->kind == SMUCK_CUE_ON) {
        *(double *)seconds = cue->note->seconds;
    }
}

TEST(a_tied_notes_seconds_are_at_the_clocks_tempo)
{
    begin(RATE);
    double seconds = 0;
    smuck_playhead_listen(play("c4|w", true), note_length, &seconds);
    smuck_clock_set_bpm(shared, 240);
    cue_log_run_to(heard, 1);
    assert_near(seconds, 1, 0);
}

TEST(untying_gives_a_playhead_its_own_tempo_back)
{
    begin(RATE);
    smuck_playhead *head = play("c4|q d e", false);
    smuck_playhead_set_bpm(head, 30);
    cue_log_run_to(heard, 2001);
    smuck_playhead_set_sync(head, true);
    cue_log_run_to(heard, 3001);
    smuck_playhead_set_sync(head, false);
    assert_near(get(head, "bpm"), 30, 0);
    assert_string_equal(played_by(20000), "0:+60 2501:-60,+62 5000:-62,+64 13000:-64");
}

TEST(a_tied_loop_that_is_cut_short_stays_on_the_beat)
{
    begin(RATE);
    smuck_playhead *head = play("c4|q d e f", true);
    smuck_playhead_set_loop(head, SMUCK_FOREVER);
    played_by(3300);
    assert_ok(smuck_playhead_set(head, "to", 2, NULL));
    assert_string_equal(played_by(5001), "3300:-65,+62 4000:-62,+60 5000:-60,+62");
}

static void do_nothing(void *context)
{
    (void)context;
}

/** It starts between two samples, and the tempo often changes on the very sample of a beat. */
static void wander(uint64_t seed, bool with_marks, double rate)
{
    begin(RATE);
    dice rolls = {seed};
    smuck_clock_set_bpm(shared, 133);
    cue_log_run_to(heard, llround(smuck_clock_sample_at(shared, 1)));
    smuck_playhead *head = play("c4|q d", true);
    smuck_playhead_set_loop(head, SMUCK_FOREVER);
    smuck_playhead_set_rate(head, rate);
    if (with_marks) {
        smuck_playhead_every(head, smuck_beats(1, 24), do_nothing, NULL);
    }
    for (int beat = 2; beat < 1000; beat++) {
        cue_log_run_to(heard,
                       llround(smuck_clock_sample_at(shared, beat)) + dice_between(&rolls, -1, 1));
        smuck_clock_set_bpm(shared, 40 + 400 * dice_fraction(&rolls));
        if (beat % 7 == 0) {
            smuck_score *score = score_of(beat % 2 ? "c4|q d e f g" : "e4|q");
            assert_ok(smuck_score_set_tempo(score, smuck_beats(0, 1), beat));
            assert_ok(smuck_playhead_set_score(head, score));
            smuck_score_free(score);
        }
        cue_log_run_to(heard, llround(smuck_clock_sample_at(shared, beat + 0.3)));
        const double now = (double)smuck_engine_now(heard->engine);
        assert_near(
            remainder(smuck_playhead_position(head) - rate * smuck_clock_beat_at(shared, now), 1),
            0, 1e-9);
    }
}

TEST(a_tied_loop_never_drifts_from_the_clock)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        wander(seed, seed % 2, seed < 4 ? 1 : -2);
    }
}

/** A patch whose level steps up by one at each firing of `timing`. */
static smuck_instrument *counter(smuck_orchestra *orchestra, const char *tempo, const char *timing)
{
    return smuck_orchestra_make(
        orchestra,
        scratch_format("{%s synthDef: {id: 'a', ugen: 'value', value: 0}, score: {interval: "
                       "'repeat', %s, change: {values: {'a.value': {synthDef: {ugen: 'sequence', "
                       "loop: 1, values: [1, 0]}}}}}}",
                       tempo, timing),
        NULL, NULL, NULL);
}

/** The samples at which the level steps, from now until `end`. */
static const char *steps_until(smuck_sample end)
{
    static float level;
    const char *steps = "";
    for (smuck_sample now; (now = smuck_engine_now(heard->engine)) < end;) {
        float frame[2];
        smuck_engine_render(heard->engine, frame, 1);
        if (now > 0 && fabsf(frame[0] - level) > 0.5F) {
            steps = scratch_format("%s %d", steps, (int)now);
        }
        level = frame[0];
    }
    return steps;
}

TEST(a_patch_of_no_playhead_keeps_its_tempo_until_the_clocks_is_set)
{
    begin(RATE);
    smuck_orchestra *orchestra = smuck_orchestra_new(heard->engine);
    smuck_clock_set_bpm(shared, 30);
    smuck_desk *desk = smuck_desk_new(heard->engine, counter(orchestra, "bpm: 240,", "time: 1"));
    assert_string_equal(steps_until(1250), " 500 1000");
    smuck_clock_set_bpm(shared, 60);
    assert_ok(smuck_desk_set_text(desk, "a.mul", "{ugen: 'value', value: 1}", NULL));
    assert_string_equal(rig_get((patch_rig){heard->engine, desk}, "bpm"), "60");
    assert_string_equal(steps_until(4251), " 2250 4250");
}

TEST(a_patchs_times_in_seconds_stay_in_seconds)
{
    begin(RATE);
    smuck_orchestra *orchestra = smuck_orchestra_new(heard->engine);
    smuck_desk *desk = smuck_desk_new(heard->engine, counter(orchestra, "", "time: 1"));
    smuck_clock_set_bpm(shared, 240);
    assert_ok(smuck_desk_set_text(desk, "a.mul", "{ugen: 'value', value: 1}", NULL));
    assert_string_equal(steps_until(4001), " 2000 4000");
}

TEST(a_tied_patch_that_is_given_its_first_tempo_keeps_it_through_a_pause)
{
    begin(RATE);
    smuck_orchestra *orchestra = smuck_orchestra_new(heard->engine);
    smuck_playhead *head = play("r|w", true);
    assert_ok(smuck_playhead_set_instrument(head, 0, counter(orchestra, "", "beats: 1")));
    assert_ok(smuck_playhead_set(head, "0.bpm", 240, NULL));
    smuck_playhead_pause(head);
    smuck_playhead_play(head);
    assert_string_equal(steps_until(1001), " 500 1000");
}

TEST(a_patch_on_a_tied_playhead_falls_on_the_clocks_beats)
{
    begin(RATE);
    smuck_orchestra *orchestra = smuck_orchestra_new(heard->engine);
    smuck_playhead *head = play("r|w r r r", true);
    smuck_playhead_set_instrument(head, 0, NULL);
    steps_until(300);
    assert_ok(smuck_playhead_set_instrument(head, 0,
                                            counter(orchestra, "bpm: 240,", "time: 1, start: 0")));
    assert_string_equal(steps_until(2500), " 1000 2000");
    smuck_clock_set_bpm(shared, 60);
    assert_string_equal(steps_until(3501), " 3500");
    assert_ok(smuck_playhead_set(head, "0.bpm", 120, NULL));
    assert_string_equal(steps_until(4501), " 4500");
    assert_near(smuck_clock_bpm(shared), 60, 0);
    smuck_clock_set_bpm(shared, 120);
    smuck_playhead_set_sync(head, false);
    smuck_clock_set_bpm(shared, 30);
    assert_string_equal(steps_until(5501), " 5500");
}
