/* Arctic through the program: its command, as INPUT, and as curves and shapes. */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

static const char *output_of(outcome run)
{
    require(run.status == 0 && !*run.err, "status %d: %s", run.status, run.err);
    return run.out;
}

static void assert_fails(outcome run, int status, const char *message)
{
    assert_contains(run.err, message);
    assert_int_equal(run.status, status);
    assert_string_equal(run.out, "");
}

TEST(the_outputs_are_printed_in_their_order_up_to_the_end)
{
    const char *path = scratch_write_text("a.arc", "out b, a; a := ramp; b := [zero | -2] ~ 0.75");
    assert_string_equal(output_of(SMUCK("arctic", path, "--step", "0.5")),
                        "time\tb\ta\n0\t0\t0\n0.5\t0\t0.5\n1\t-2\t1\n1.5\t-2\t0\n");
}

TEST(inputs_are_set_from_the_start_or_just_after_a_time)
{
    assert_string_equal(output_of(SMUCK("arctic", "-e", "in k, n; (k * unit) ~ n(time)", "--step",
                                        "1", "--in", "k=7@1", "--in", "n=2", "--in", "k=5")),
                        "time\tvalue\n0\t0\n1\t5\n2\t7\n");
}

TEST(what_never_ends_needs_a_duration)
{
    assert_fails(SMUCK("arctic", "-e", "sin(1) ~ forever"), 1, "<text>:1:1: this never ends");
    assert_string_equal(
        output_of(SMUCK("arctic", "-e", "L is [ramp | L]; L", "--step=0.75", "--duration=1.5")),
        "time\tvalue\n0\t0\n0.75\t0.75\n1.5\t0.5\n");
}

TEST(a_late_error_leaves_no_table_and_no_picture)
{
    const char *path = scratch_write_text("late.arc", "out x;\n[x := ramp ~ 9 | x := unit]");
    const char *picture = scratch_path("late.svg");
    assert_fails(SMUCK("arctic", path, "--step", "1", "--plot", picture), 1,
                 "late.arc:2:18: 'x' is assigned a second time");
    assert_string_equal(scratch_read(picture), "");
    assert_fails(SMUCK("arctic", path, "--plot", path), 2, "is a program");
    assert_fails(SMUCK("arctic", path, "--step", "0"), 2, "--step");
}

TEST(the_plot_draws_each_output_to_its_own_scale)
{
    const char *picture = scratch_path("plot.svg");
    output_of(SMUCK("arctic", "-e", "out up := 40 * ramp, down := 1 - ramp", "--step", "0.5",
                    "--plot", picture));
    output_of(process_run(WORDS("xmllint", "--noout", picture)));
    /* The panels are 800 by 130 from x = 72, with their tops at 30 and 198. */
    assert_contains(scratch_read(picture), "points=\"72,160 472,95 872,30 \"");
    assert_contains(scratch_read(picture), ">down</text>");
}

static const char tune[] =
    "[play(60, 0.5) ~ (1 / 3) | zero | do repeat(play(62.5), 9) until ramp ~ 3 > 0.5]";
static const char tune_notes[] = "part\tonset\tbeats\tpitch\tvelocity\n"
                                 "0\t0.000000\t0.333333\t60\t0.5\n"
                                 "0\t1.333333\t1.000000\t62.5\t0.6\n"
                                 "0\t2.333333\t0.500000\t62.5\t0.6\n";

TEST(a_program_is_a_score_at_a_beat_to_the_second)
{
    const char *path = scratch_write_text("tune.arc", tune);
    assert_string_equal(output_of(SMUCK("notes", path)), tune_notes);
    assert_string_equal(output_of(process_shell(scratch_format("smuck notes - < %s", path))),
                        tune_notes);
    assert_contains(output_of(SMUCK("events", path)), "\n136000\t0\t2\toff\t62.5");
    assert_contains(output_of(SMUCK("notes", "-e", "c|w", "--concatenate", path)),
                    "\t6.333333\t0.500000\t62.5");
    assert_fails(SMUCK("notes", "corpus/arctic/rubato.arc"), 1, "no notes");
}

TEST(the_seed_decides_the_random_notes)
{
    const char *path = "corpus/arctic/wander.arc";
    const char *first = output_of(SMUCK("notes", path, "--seed", "1"));
    assert_string_equal(output_of(SMUCK("notes", path, "--seed", "1")), first);
    assert_string_not_equal(output_of(SMUCK("notes", path, "--seed", "2")), first);
}

TEST(a_batch_takes_the_programs_that_play_notes)
{
    const char *folder = scratch_path("batch");
    const outcome run = SMUCK("convert", "corpus/arctic", "--out-dir", folder, "--to", "mid");
    assert_contains(run.err, "2 written, 0 skipped, 0 failed");
    assert_contains(output_of(SMUCK("info", scratch_path("batch/grace.mid"))), "60 bpm");
}

TEST(a_rate_curve_moves_the_onsets_by_its_integral)
{
    /* At rate 2t, t^2 seconds of the score have passed: the fifth half-second starts at sqrt 2. */
    assert_contains(
        output_of(SMUCK("events", "-e", "c4|q d e f g", "--rate-curve", "4 * ramp ~ 2")),
        "\n67882\t0\t4\ton\t67");
    assert_contains(output_of(SMUCK("events", "-e", "c4|q d", "--rate-curve", "in speed; speed",
                                    "--set", "in.speed=-2")),
                    "\n12000\t0\t1\ton\t60");
}

TEST(a_bad_curve_is_refused_and_one_that_fails_later_fails_the_command)
{
    assert_fails(SMUCK("events", "-e", "c", "--rate-curve", "1 +"), 1,
                 "<rate-curve>:1:4: expected");
    assert_fails(SMUCK("events", "-e", "c", "--rate-curve", "none.arc"), 1, "none.arc");
    assert_fails(SMUCK("events", "-e", "c", "--automate", "ramp"), 2, "PATH=CURVE");
    assert_fails(SMUCK("events", "-e", "c", "--automate", "0.gian=ramp"), 2, "'gian'");
    const outcome late = SMUCK("events", "-e", "c|w", "--automate", "gain=[unit | 1 / 0]");
    assert_contains(late.err, "<automate>:1:11: division by zero");
    assert_int_equal(late.status, 1);
}

static recording render(const char *instrument, const char *option, const char *curve)
{
    const char *path = scratch_path("out.wav");
    output_of(SMUCK("render", "-e", "a4:e5|w", "-i", instrument, option, curve, "--format", "float",
                    "-o", path));
    return recording_read(path);
}

static const char *sine_patch(void)
{
    return scratch_write_text("tone.json",
                              "{\"note\": {\"freq\": \"tone.freq\"}, \"synthDef\":"
                              "{\"id\": \"tone\", \"ugen\": \"sinOsc\", \"mul\": 0.2}}");
}

TEST(a_curve_sets_a_parameter_of_a_patch)
{
    const recording sound = render(sine_patch(), "--automate", "0.tone.mul=[0.1 | 0.3]");
    assert_near(recording_level_at(recording_between(sound, 0.2, 0.9), 69), 0.1, 0.002);
    assert_near(recording_level_at(recording_between(sound, 1.2, 1.9), 69), 0.3, 0.006);
}

TEST(a_shape_sets_each_voice_of_a_patch)
{
    const recording sound = render(sine_patch(), "--shapes",
                                   "out tone.mul; Part(in pitch) causes "
                                   "tone.mul := [0.1 | if pitch = 69 then 0.3 else 0.05] ~ 0.5");
    assert_near(recording_level_at(recording_between(sound, 0.2, 0.9), 69), 0.1, 0.002);
    assert_near(recording_level_at(recording_between(sound, 1.2, 1.9), 69), 0.3, 0.006);
    assert_near(recording_level_at(recording_between(sound, 1.2, 1.9), 76), 0.05, 0.002);
}

TEST(a_shape_sets_each_voice_of_a_module)
{
    /* A singer with no vibrato keeps its power at the pitch, and a wide one spreads it. */
    const char *singer = SMUCK_BINARY_DIR "/tests/modules/singer.so";
    const recording sound =
        render(singer, "--shapes", "Part(in p) causes [out vibrato := [0 | p = 69] ~ 0.5]");
    const recording early = recording_between(sound, 0.2, 0.9);
    const recording late = recording_between(sound, 1.2, 1.9);
    assert_true(recording_level_at(late, 69) < recording_level_at(early, 69) / 2);
    assert_near(recording_level_at(late, 76) / recording_level_at(early, 76), 1, 0.05);
}
