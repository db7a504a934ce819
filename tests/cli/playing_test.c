/* play, render and events, as a user runs them. Nothing here can reach a real sound device. */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <support/array.h>

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

/** The ons of `smuck events OPTIONS`, as "sample:pitch ". A beat at 120 is 1,000 samples. */
static const char *ons(const char *options)
{
    const outcome listed = process_shell(scratch_format(
        "smuck events --sample-rate 2000 %s | awk '$4 == \"on\" { printf \"%%s:%%s \", $1, $5 }'",
        options));
    assert_string_equal(listed.err, "");
    return listed.out;
}

TEST(events_are_a_table)
{
    const outcome listed = SMUCK("events", "-e", "c4|q|mf d", "--voices", "1");
    assert_string_equal(listed.out, "sample\tpart\tvoice\tevent\tpitch\tvalue\n"
                                    "0\t0\t0\ton\t60\t0.6\n"
                                    "24000\t0\t0\toff\t60\t0\n"
                                    "24000\t0\t0\ton\t62\t0.6\n"
                                    "48000\t0\t0\toff\t62\t0\n");
}

TEST(a_patch_that_a_score_asks_for_is_found_beside_it)
{
    scratch_write_text("drone.json", "{synthDef: {id: 'o', ugen: 'sinOsc', freq: 880, mul: 0.2},"
                                     "note: {velocity: 'o.mul'}}");
    const char *score = scratch_write_text("asks.smk", "@instrument drone.json\nc4|h|p");
    assert_string_equal(SMUCK("render", score, "-o", scratch_path("asks.wav")).err, "");
    const recording heard = recording_between(recording_read(scratch_path("asks.wav")), 0.1, 0.6);
    assert_near(recording_pitch(heard, 50, 90), 81, 0.02);
}

TEST(the_shared_options_move_the_playhead)
{
    const char *const cases[][2] = {
        {"--rate 2", "0:60 500:62 1000:64 1500:65 "},
        {"--rate -1", "0:65 1000:64 2000:62 3000:60 "},
        {"--bpm 60 --rate 4 --tick 1samp", "0:60 500:62 1000:64 1500:65 "},
        {"--from 1.5 --to 3", "0:62 500:64 "},
        {"--from m2", "0:64 1000:65 "},
        {"--from 0:01 --loop=2", "0:64 1000:65 2000:64 3000:65 "},
        {"--from m2 --to m1 --rate -1", "0:62 1000:60 "},
        {"--to m2 --loop --duration 1.5 --tick 70ms", "0:60 1000:62 2000:60 "},
        {"--rate 0 --duration 9", "0:60 "},
    };
    const char *file = scratch_write_text("scale.smk", "@meter 2/4\nc4|q d | e f\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(ons(scratch_format("%s %s", file, cases[i][0])), cases[i][1]);
    }
}

TEST(parts_go_by_number_or_by_name)
{
    const char *file = scratch_write_text(
        "trio.smk", "@part First Violin\ng4\n@part Viola\ne4\n@part Cello\nc4\n");
    assert_string_equal(ons(scratch_format("%s --solo first-violin", file)), "0:67 ");
    assert_string_equal(ons(scratch_format("%s --mute 0,cello", file)), "0:64 ");
    assert_string_equal(ons(scratch_format("%s --solo 1 --solo 2", file)), "0:64 0:60 ");
    assert_contains(SMUCK("events", file, "--mute", "Oboe").err,
                    "0 First Violin, 1 Viola, 2 Cello");
}

TEST(the_click_follows_the_meter_and_the_count_in_leads_to_a_pickup)
{
    const char *waltz = scratch_write_text("waltz.smk", "@meter 3/4\nr|q | r r r\n");
    const char *jig = scratch_write_text("jig.smk", "@meter 6/8\nr|q. r | r r\n");
    assert_string_equal(ons(scratch_format("%s --click", waltz)), "0:75 1000:80 2000:75 3000:75 ");
    assert_string_equal(ons(scratch_format("%s --click --rate 3 --loop=2 --to m2", jig)),
                        "0:80 500:75 1000:80 1500:75 ");
    assert_string_equal(ons(scratch_format("%s --count-in", waltz)),
                        "0:80 1000:75 2000:75 3000:80 4000:75 ");
    assert_string_equal(ons("-e c4 --count-in --rate 2"), "0:80 500:75 1000:75 1500:75 2000:60 ");
}

TEST(bad_usage_exits_with_2_and_says_why)
{
    const char *const cases[][2] = {
        {"--rate fast", "--rate"},
        {"--loop", "never end"},
        {"--rate 0", "never end"},
        {"--from 3 --to 1", "before --to"},
        {"--from 9", "past the score"},
        {"--from m7", "no measure '7'"},
        {"--tick 0", "--tick"},
        {"--voices 0", "--voices takes a whole number from 1"},
        {"--gain 5", "from 0 to 4"},
        {"-i sine --set wobble=1", "no parameter 'wobble'"},
        {"--instrument 3=sine", "no part"},
        {"--instrument gm:kazoo", "General MIDI has no"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome failed =
            process_shell(scratch_format("smuck events -e 'c d e f' %s", cases[i][0]));
        assert_int_equal(failed.status, 2);
        assert_string_equal(failed.out, "");
        assert_contains(failed.err, cases[i][1]);
    }
}

TEST(two_renders_are_identical)
{
    const outcome compared = process_shell(
        scratch_format("for n in 1 2; do smuck render corpus/canon.musicxml --from m13 --duration "
                       "3 --format float "
                       "-o %s$n.wav; done; cmp %s1.wav %s2.wav",
                       scratch_path("twin"), scratch_path("twin"), scratch_path("twin")));
    assert_int_equal(compared.status, 0);
    const recording sound = recording_read(scratch_path("twin1.wav"));
    assert_int_equal(sound.frames, 3 * 48000);
    assert_true(recording_peak(sound) > 0.05);
}

TEST(a_render_has_each_pitch_at_its_time_in_every_type_of_file)
{
    const char *const names[] = {"a.wav", "a.flac", "a.ogg", "a.aiff", "a.rf64", "piped.wav"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = scratch_path(names[i]);
        const char *output = names[i][0] == 'p' ? "- | cat >" : "";
        const outcome rendered = process_shell(scratch_format(
            "smuck render -e 'r|e a4 e5' -i sine --pan -1 --sample-rate 44100 -o %s%s", output,
            path));
        assert_string_equal(rendered.err, "");
        const recording sound = recording_read(path);
        assert_int_equal(sound.sample_rate, 44100);
        assert_near(recording_onset(sound, 0.05), 0.25, 0.003);
        assert_near(recording_pitch(recording_between(sound, 0.3, 0.5), 67, 78), 69, 0.02);
        assert_near(recording_pitch(recording_between(sound, 0.55, 0.75), 67, 78), 76, 0.02);
        assert_near(recording_rms(sound, RIGHT), 0, 1e-3);
    }
}

TEST(a_render_has_the_same_bytes_a_second_later_in_every_type_of_file)
{
    const char *line = scratch_format(
        "cd %s; for file in 'a.wav --format float' 'a.aiff --format float' 'a.rf64 --format float' "
        "a.flac a.ogg; do smuck render -e a4 -i sine -o $file || exit; done; cksum a.*",
        scratch_path("."));
    const outcome first = process_shell(line);
    assert_int_equal(first.status, 0);
    sleep_seconds(1);
    assert_string_equal(process_shell(line).out, first.out);
    assert_near(recording_pitch(recording_read(scratch_path("a.rf64")), 68, 70), 69, 0.02);
}

TEST(a_render_that_fails_or_is_stopped_leaves_the_old_file)
{
    const char *path = scratch_write_text("kept.wav", "old");
    const int signals[] = {SIGINT, SIGKILL};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        const process slow = process_start(
            WORDS(SMUCK_PROGRAM, "render", "corpus/canon.musicxml", "--loop=100", "-o", path));
        sleep_seconds(0.3);
        assert_int_equal(process_stop(slow, signals[i]).status, 128 + signals[i]);
    }
    const outcome full = process_shell(scratch_format(
        "trap '' XFSZ; ulimit -f 8; smuck render corpus/canon.musicxml -i sine -o %s", path));
    assert_int_equal(full.status, 1);
    assert_contains(full.err, "kept.wav: cannot write");
    assert_string_equal(scratch_read(path), "old");
    assert_string_equal(
        process_shell(scratch_format("ls -A %s | grep smuck-", scratch_path(""))).out, "");
}

/** Points every back end at nothing, so that the machine has no sound device. */
static const char *without_devices(const char *command)
{
    return scratch_format("export JACK_DEFAULT_SERVER=smuck-test-none PULSE_SERVER=unix:%s "
                          "ALSA_CONFIG_PATH=/dev/null TMPDIR=%s; %s",
                          scratch_path("none"), scratch_path("."), command);
}

TEST(with_no_device_play_renders_a_file_unless_a_back_end_was_named)
{
    const outcome rendered = process_shell(without_devices("smuck play -e a4 -i sine"));
    assert_int_equal(rendered.status, 0);
    assert_contains(rendered.err, "no sound device");
    const char *path = scratch_format("%.*s", (int)strcspn(rendered.out, "\n"), rendered.out);
    assert_near(recording_pitch(recording_read(path), 68, 70), 69, 0.02);

    const outcome refused = process_shell(without_devices("smuck play -e a4 --audio jack"));
    assert_int_equal(refused.status, 1);
    assert_string_equal(refused.err, "smuck: JACK has no sound device; is its server running?\n");
    assert_contains(process_shell(without_devices("smuck devices")).out, "none");
}

TEST(piped_play_prints_a_plain_line_for_each_measure_and_ends_cleanly_on_ctrl_c)
{
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "corpus/minuet.musicxml", "--audio", "null",
                            "-i", "sine", "--rate", "4", "--bpm", "100", "--loop"));
    assert_true(wait_for_text(playing.out_path, "measure 2 ", 30));
    const outcome stopped = process_stop(playing, SIGINT);
    assert_int_equal(stopped.status, 0);
    assert_contains(stopped.out, "tempo 400  rate 4\n");
    assert_null(strchr(stopped.out, '\033'));
    assert_string_equal(stopped.err, "");
}
