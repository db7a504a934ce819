/** Changing a patch while it sounds: by key path, and by its own score. */
#include <harness/cue_log.h>
#include <harness/patch_rig.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#define PAPERS "corpus/patches/phase-modulation.json"
#define LEVEL "synthDef: {id: 'a', ugen: 'value', value: 0}"

static double first_sample(patch_rig rig)
{
    return rig_sample(rig_run(rig, 0.01), 0);
}

TEST(a_path_reads_what_was_written_or_set_or_else_the_default)
{
    const patch_rig rig = rig_open(PAPERS, NULL);
    double value = 0;
    assert_ok(smuck_desk_get(rig.desk, "mod.mul.freq", &value, NULL));
    assert_near(value, 0.05, 0);
    assert_string_equal(rig_get(rig, "mod.phase"), "0");
    assert_ok(smuck_desk_set(rig.desk, "synthDef.phase.inputs.mul.freq", 3, NULL));
    assert_string_equal(rig_get(rig, "mod.mul"),
                        "{\"ugen\": \"sinOsc\", \"freq\": 3, \"mul\": 3.141592653589793}");
    rig_set(rig, "mod.freq", "null");
    assert_string_equal(rig_get(rig, "carrier.phase.freq"), "440");
    smuck_error error;
    assert_int_equal(smuck_desk_get(rig.desk, "mod.frq", &value, &error), SMUCK_ERROR_ARGUMENT);
    assert_contains(error.message, "did you mean 'freq'?");
    assert_int_equal(smuck_desk_set_voice(rig.desk, 0, "mod.mul", 1, &error), SMUCK_ERROR_ARGUMENT);
    assert_contains(error.message, "'mod.mul': that is a generator");
    smuck_engine_free(rig.engine);
}

TEST(a_new_frequency_takes_up_the_phase_where_it_was)
{
    const patch_rig rig = rig_open("{id: 'a', ugen: 'sin', freq: 25}", NULL);
    rig_run(rig, 0.01);
    rig_set(rig, "a.freq", "100");
    const recording after = rig_run(rig, 0.01);
    for (int frame = 0; frame < 480; frame++) {
        assert_near(rig_sample(after, frame), cos(2 * M_PI * frame / 480), 2e-6);
    }
    smuck_engine_free(rig.engine);
}

TEST(several_paths_are_set_at_once_or_not_at_all)
{
    const patch_rig rig = rig_open(PAPERS, NULL);
    const char *before = rig_get(rig, "patch");
    smuck_error error;
    assert_int_equal(
        smuck_desk_set_text(rig.desk, "patch", "{'carrier.freq': 220, 'mod.mul.frq': 1}", &error),
        SMUCK_ERROR_ARGUMENT);
    assert_contains(error.message, "phase.mul.frq: sinOsc has no 'frq'; did you mean 'freq'?");
    assert_int_equal(smuck_desk_set(rig.desk, "carier.freq", 1, &error), SMUCK_ERROR_ARGUMENT);
    assert_contains(error.message,
                    "carier.freq: no generator has the id 'carier'; did you mean 'carrier'?");
    assert_string_equal(rig_get(rig, "patch"), before);
    assert_near(recording_difference(rig_run(rig, 0.1), rig_sound(PAPERS, 0.1)), 0, 0);
    rig_set(rig, "patch", "{'carrier.freq': 220, 'mod.mul.mul': 0}");
    assert_near(rig_partial(rig_run(rig, 0.5), 220), 0.25, 1e-4);
    smuck_engine_free(rig.engine);
}

TEST(a_subtree_is_swapped_in_and_the_rest_plays_on)
{
    const char *spec =
        "{note: {freq: 'a.freq', gate: 'env.gate'}, synthDef: {id: 'echo', ugen: 'delay', time: "
        "0.02,"
        " source: {id: 'a', ugen: 'saw', mul: {id: 'env', ugen: 'asr', attack: 1}}}}";
    const patch_rig edited = rig_open(spec, NULL);
    const patch_rig untouched = rig_open(spec, NULL);
    rig_strike(edited, 50, 1);
    rig_strike(untouched, 50, 1);
    rig_run(edited, 0.1);
    rig_run(untouched, 0.1);
    rig_set(edited, "echo.add", "{ugen: 'line', duration: 0.1}");
    const recording with = rig_run(edited, 0.1);
    const recording without = rig_run(untouched, 0.1);
    assert_true(recording_peak(without) > 0.05);
    for (int frame = 0; frame < 4800; frame++) {
        assert_near(rig_sample(with, frame) - rig_sample(without, frame), frame / 4800.0, 1e-6);
    }
    rig_set(edited, "patch",
            "{'echo.add': 0, 'a': {id: 'a', ugen: 'sin', mul: {id: 'env', ugen: 'asr'}}}");
    rig_run(edited, 1);
    assert_near(recording_level_at(rig_run(edited, 0.5), 50), 1, 1e-3);
    smuck_engine_free(edited.engine);
    smuck_engine_free(untouched.engine);
}

TEST(a_patch_that_is_read_back_sounds_as_the_edited_one_does)
{
    const patch_rig rig = rig_open("corpus/patches/bass.json", NULL);
    rig_set(rig, "env.envelope.attack", "0.05");
    rig_set(rig, "wave.mul", "{ugen: 'lfPulse', freq: 100/3}");
    rig_set(rig, "note.pitch", "{path: 'weight.phase'}");
    const patch_rig copy = rig_open(rig_get(rig, "patch"), NULL);
    assert_string_equal(rig_get(copy, "patch"), rig_get(rig, ""));
    rig_strike(rig, 40, 1);
    rig_strike(copy, 40, 1);
    const recording sound = rig_run(rig, 0.2);
    assert_true(recording_peak(sound) > 0.1);
    assert_near(recording_difference(sound, rig_run(copy, 0.2)), 0, 0);
    smuck_engine_free(rig.engine);
    smuck_engine_free(copy.engine);
}

TEST(a_value_for_one_voice_lasts_through_edits_and_no_longer_than_its_note)
{
    const patch_rig rig = rig_open("{note: {}, synthDef: {id: 'a', ugen: 'value'}}", "voices=2");
    rig_strike(rig, 60, 1);
    rig_strike(rig, 62, 1);
    assert_ok(smuck_desk_set_voice(rig.desk, 0, "a.value", 10, NULL));
    rig_run(rig, 0.01);
    assert_near(first_sample(rig), 11, 0);
    assert_string_equal(rig_get(rig, "a.value"), "1");
    rig_set(rig, "a.mul", "{ugen: 'value', value: 2}");
    assert_near(first_sample(rig), 22, 0);
    rig_strike(rig, 64, 1);
    rig_run(rig, 0.01);
    assert_near(first_sample(rig), 4, 0);
    smuck_engine_free(rig.engine);
}

TEST(setting_an_input_starts_a_line_again_and_reaches_a_constant)
{
    const patch_rig rig = rig_open(
        "{id: 'a', ugen: 'line', duration: 0.01, add: {id: 'b', ugen: 'triOsc', rate: 'constant'}}",
        NULL);
    rig_run(rig, 0.1);
    rig_set(rig, "a.start", "0.5");
    rig_set(rig, "b.mul", "0");
    assert_near(first_sample(rig), 0.5, 0);
    smuck_engine_free(rig.engine);
}

TEST(a_playhead_reaches_the_patch_of_one_part_or_of_all)
{
    smuck_engine *engine = smuck_engine_new(RIG_RATE, NULL);
    smuck_orchestra *orchestra = smuck_orchestra_new(engine);
    smuck_score *score = score_of("c|w");
    assert_ok(smuck_score_duplicate(score, 0, 1));
    smuck_playhead *head = smuck_engine_add(engine, score);
    for (size_t part = 0; part < 2; part++) {
        assert_ok(smuck_playhead_set_instrument(
            head, part, smuck_orchestra_make(orchestra, "{" LEVEL "}", NULL, NULL, NULL)));
    }
    assert_ok(smuck_playhead_set(head, "a.value", 1, NULL));
    assert_ok(
        smuck_playhead_set_text(head, "1.patch", "{'a.mul': 3, 'a.add': {ugen: 'value'}}", NULL));
    assert_near(recording_peak(recording_render(engine, 0.1)), 1 + 4, 0);
    char *text = smuck_playhead_get_text(head, "1.a.add", NULL);
    assert_string_equal(text, "{\"ugen\": \"value\"}");
    free(text);
    smuck_score_free(score);
    smuck_engine_free(engine);
}

TEST(random_edits_never_break_a_sounding_patch)
{
    static const char *const paths[] = {"filter",        "filter.source",
                                        "filter.cutoff", "wave.mul",
                                        "weight",        "env",
                                        "env.envelope",  "env.envelope.times.0",
                                        "sweep.rate",    "synthDef.sources.1",
                                        "note.gate",     "note.freq",
                                        "note",          "score",
                                        "bpm",           "wave.ugen"};
    static const char *const values[] = {
        "null",
        "0.5",
        "'control'",
        "'tri'",
        "'env.gate'",
        "[]",
        "{}",
        "{ugen: 'saw', id: 'wave'}",
        "{ugen: 'envGen', id: 'env'}",
        "{levels: [1, 0], times: [0.01]}",
        "{ugen: 'delay', maxTime: 0.01, source: {ugen: 'dust'}}",
        "{interval: 'repeat', seconds: 0.001, change: {values: {'wave.mul': {ugen: 'line'}}}}"};
    dice rolls = {3};
    int accepted = 0;
    for (int round = 0; round < 40; round++) {
        const patch_rig rig = rig_open("corpus/patches/bass.json", "voices=3");
        for (int edit = 0; edit < 30; edit++) {
            rig_strike(rig, dice_between(&rolls, 30, 90), 1);
            accepted +=
                !smuck_desk_set_text(rig.desk, paths[dice_between(&rolls, 0, COUNT_OF(paths) - 1)],
                                     values[dice_between(&rolls, 0, COUNT_OF(values) - 1)], NULL);
            assert_true(recording_peak(rig_run(rig, 0.002)) < 100);
        }
        smuck_engine_free(rig_open(rig_get(rig, "patch"), NULL).engine);
        smuck_engine_free(rig.engine);
    }
    assert_true(accepted > 100);
}

/** The frames at which the sound changes, and what to, as "100=1 200=0". */
static const char *steps_of(recording sound)
{
    const char *text = "";
    for (int frame = 0; frame < (int)sound.frames; frame++) {
        if (rig_sample(sound, frame) != (frame ? rig_sample(sound, frame - 1) : 0)) {
            text = scratch_format("%s%s%d=%g", text, *text ? " " : "", frame,
                                  rig_sample(sound, frame));
        }
    }
    return text;
}

TEST(a_score_makes_its_changes_on_the_exact_sample_in_seconds_or_beats)
{
    const char *score =
        "score: [{interval: 'once', time: 0.1, change: {synth: 'x', values: {'a.value': 1}}},"
        " {seconds: 0.20001, change: {values: {'a.value': 2, 'a.mul': 3}}},"
        " {beats: 1, change: {values: {'a.mul': 4}}}]";
    assert_string_equal(steps_of(rig_sound(scratch_format("{" LEVEL ", %s}", score), 1)),
                        "4800=1 9600=6 24000=8");
    assert_string_equal(steps_of(rig_sound(scratch_format("{bpm: 70, " LEVEL ", %s}", score), 1)),
                        "4114=1 9600=6 41143=8");
}

TEST(the_papers_pattern_is_drawn_from_its_synthdef_and_never_drifts)
{
    const recording sound =
        rig_sound("{bpm: 181, synthDef: {id: 'trig', ugen: 'inputChangeTrigger'},"
                  " score: {interval: 'repeat', time: 1, change: {synth: 'drumSynth', values: "
                  "{'trig.source': {synthDef:"
                  " {ugen: 'flock.ugen.sequence', list: [1, 1, 0, 1, 1, 0, 1, 0], loop: 1}}}}}}",
                  60);
    int hits = 0;
    for (int beat = 1; beat < 181; beat++) {
        const int wanted = "11011010"[(beat - 1) % 8] - '0';
        assert_near(rig_sample(sound, (int)lround(beat * 60.0 * RIG_RATE / 181)), wanted, 0);
        hits += wanted;
    }
    assert_near(pow(recording_rms(sound, LEFT), 2) * (double)sound.frames, hits, 1e-6);
}

TEST(a_score_can_put_a_generator_in_place_and_a_number_again)
{
    const recording sound =
        rig_sound("{" LEVEL ", score: ["
                  "{interval: 'repeat', time: 0.1, start: 0.01, change: {values: {'a.value': "
                  "{ugen: 'sequence', freq: 100, values: [1, 2]}}}},"
                  "{time: 0.05, change: {values: {'a.value': 7}}}]}",
                  0.2);
    assert_string_equal(steps_of(sound), "480=1 960=2 2400=7 5280=1 5760=2");
}

TEST(a_new_tempo_takes_up_the_beat_and_a_new_score_counts_from_now)
{
    const patch_rig rig =
        rig_open("{bpm: 60, " LEVEL ", score: {time: 1, change: {values: {'a.value': 1}}}}", NULL);
    rig_run(rig, 0.5);
    rig_set(rig, "bpm", "120");
    rig_set(rig, "a.add", "{ugen: 'value', value: 0}");
    assert_string_equal(steps_of(rig_run(rig, 0.5)), "12000=1");
    rig_set(rig, "score", "{time: 0.5, change: {values: {'a.value': 2}}}");
    assert_string_equal(steps_of(rig_run(rig, 0.5)), "0=1 12000=2");
    smuck_engine_free(rig.engine);
}
