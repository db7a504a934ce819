/* Playing in real time: through a JACK server, while files are edited, and on a terminal. */
#include <harness/daemon.h>
#include <harness/jack_server.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <support/array.h>

#include <signal.h>
#include <stdio.h>

/** A long lookahead, so that a busy machine does not make notes late. */
#define PATIENT "--lookahead", "150ms"

TEST(a_corpus_score_comes_out_of_jack_with_the_right_pitches_at_the_right_times)
{
    /* The melody of the minuet's first two measures, in beats. At 120, one is half a second. */
    static const struct {
        double onset;
        double pitch;
    } melody[] = {{0, 74}, {1, 67}, {1.5, 69}, {2, 71}, {2.5, 72}, {3, 74}, {4, 67}, {5, 67}};
    const process server = jack_server_start();
    const process playing = process_start(WORDS(
        SMUCK_PROGRAM, "play", "corpus/minuet.musicxml", "--audio", "jack", "-i", "sine", "--bpm",
        "150", "--rate", "0.8", "--to", "m3", "--count-in", "--sample-rate", "44100", PATIENT));
    assert_true(jack_server_await_port("smuck:outport 1", 30));
    const char *path = scratch_path("jack.wav");
    assert_int_equal(process_run(WORDS("jack_rec", "-f", path, "-d", "5", "-B", "500000",
                                       "smuck:outport 0", "smuck:outport 1"))
                         .status,
                     0);
    const outcome played = process_wait(playing, 30);
    jack_server_stop(server);
    assert_int_equal(played.status, 0);
    assert_contains(played.err, "the device runs at 48000 Hz");

    /* The count-in gave the recorder time to start. The music is the first sound that lasts. */
    const recording whole = recording_read(path);
    double start = 0;
    while (start < 3 &&
           !(recording_peak(recording_between(whole, start, start + 0.003)) > 0.01 &&
             recording_peak(recording_between(whole, start + 0.1, start + 0.11)) > 0.01)) {
        start += 0.001;
    }
    for (size_t i = 0; i < COUNT_OF(melody); i++) {
        const double time = start + melody[i].onset / 2;
        const recording after = recording_between(whole, time + 0.01, time + 0.1);
        assert_near(recording_pitch(after, 65, 76), melody[i].pitch, 0.1);
        assert_true(recording_level_at(recording_between(whole, time - 0.06, time - 0.005),
                                       melody[i].pitch) <
                        0.2 * recording_level_at(after, melody[i].pitch) ||
                    i == COUNT_OF(melody) - 1);
    }
}

TEST(losing_the_server_is_an_error_and_no_hang)
{
    const process server = jack_server_start();
    assert_contains(SMUCK("devices").out, "system (2 channels, 48000 Hz");
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "corpus/minuet.musicxml", "--audio", "jack",
                            "-i", "sine", "--loop", "-r", "9"));
    assert_true(wait_for_text(playing.out_path, "measure 3 ", 30));
    jack_server_stop(server);
    const outcome played = process_wait(playing, 30);
    assert_int_equal(played.status, 1);
    assert_contains(played.err, "the sound device has stopped");
}

/** When a sine at `pitch` first reaches half of its level; -1 if it never does. */
static double first_heard(recording sound, double pitch)
{
    for (int step = 0; step < 100 * recording_seconds(sound) - 4; step++) {
        if (recording_level_at(recording_between(sound, step * 0.01, step * 0.01 + 0.04), pitch) >
            0.125) {
            return step * 0.01 + 0.02;
        }
    }
    return -1;
}

TEST(an_edited_score_comes_in_at_a_barline_and_a_broken_one_does_not)
{
    const char *path = scratch_write_text("live.smk", "@meter 2/4\n@bpm 240\nc5|q c | c c\n");
    const char *heard = scratch_path("watched.wav");
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", path, "--audio", "null", "-i", "sine", "--loop",
                            "--watch", "--record", heard, PATIENT));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    scratch_write_text("live.smk", "c5 zz\n");
    assert_true(wait_for_text(playing.err_path, "plays on as it was", 30));
    scratch_write_text("live.smk", "@meter 2/4\n@bpm 240\ng5|q g | g g\n@part Two\nc6|h | c\n");
    assert_true(wait_for_text(playing.err_path, "is reloaded", 30));
    sleep_seconds(1);
    const outcome stopped = process_stop(playing, SIGTERM);
    assert_contains(stopped.err, "live.smk:1:4");
    const recording sound = recording_read(heard);
    const double change = first_heard(sound, 79);
    assert_true(change > 0.4);
    assert_near(remainder(change, 0.5), 0, 0.015);
    assert_near(first_heard(sound, 84), change, 0.015);
    assert_near(recording_level_at(recording_between(sound, change - 0.2, change - 0.03), 72), 0.25,
                0.01);
}

/** A module whose sound is a constant. */
static const char *write_module(const char *level)
{
    return scratch_write_text(
        "steady.c",
        scratch_format(
            "#include <smuck/module.h>\n"
            "static bool render(const smuck_voice *voice, float *l, float *r, size_t n)\n"
            "{ while (n--) l[n] = r[n] = %s; return true; }\n"
            "SMUCK_MODULE(.render = render);\n",
            level));
}

TEST(an_edited_module_is_cross_faded_in_and_a_broken_one_is_not)
{
    const char *heard = scratch_path("faded.wav");
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "c4|1000", "--audio", "null", "-i",
                            write_module("0.25"), "--watch", "--record", heard, PATIENT));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    sleep_seconds(0.3);
    write_module("undeclared");
    assert_true(wait_for_text(playing.err_path, "plays on as it was", 30));
    write_module("0.75");
    assert_true(wait_for_text(playing.err_path, "is reloaded", 30));
    sleep_seconds(0.5);
    assert_contains(process_stop(playing, SIGINT).err, "undeclared");
    const recording whole = recording_read(heard);
    const recording sound = recording_between(whole, 0.05, recording_seconds(whole) - 0.15);
    assert_near(sound.samples[0], 0.25, 0.001);
    assert_near(recording_peak(sound), 0.75, 0.001);
    assert_near(recording_onset(sound, 0.74) - recording_onset(sound, 0.26), 0.048, 0.003);
    assert_true(recording_roughness(sound) < 0.001);
}

static const char *tmux(const char *command)
{
    return process_shell(scratch_format("LC_ALL=C.UTF-8 tmux -S %s -f /dev/null %s",
                                        scratch_path("tmux"), command))
        .out;
}

static bool screen_comes_to(const char *text, bool present)
{
    for (const double deadline = monotonic_seconds() + 20; monotonic_seconds() < deadline;) {
        if ((strstr(tmux("capture-pane -p -e"), text) != NULL) == present) {
            return true;
        }
        sleep_seconds(0.02);
    }
    return false;
}

static void press(const char *keys, const char *then_shown)
{
    tmux(scratch_format("send-keys %s", keys));
    require(screen_comes_to(then_shown, true), "no '%s' after %s:\n%s", then_shown, keys,
            tmux("capture-pane -p"));
}

static void start_playing(const char *environment)
{
    press(
        scratch_format(
            "'clear; stty -g >%s; %s smuck play corpus/canon.musicxml --audio null -i sine' Enter",
            scratch_path("modes"), environment),
        "playing");
}

static void check_terminal_is_restored(void)
{
    assert_true(screen_comes_to("space pause", false));
    press(scratch_format("'stty -g | cmp - %s && echo re\"\"stored' Enter", scratch_path("modes")),
          "restored");
    assert_string_equal(tmux("display -p '#{alternate_on} #{cursor_flag} #{wrap_flag}'"),
                        "0 1 1\n");
}

TEST(the_terminal_view_takes_keys_survives_a_resize_and_gives_the_terminal_back)
{
    /* A shell that neither mends the terminal itself nor outlives a failed test for long. */
    tmux("new-session -d -x 100 -y 24 'timeout --foreground -s KILL 120 dash -i'");
    start_playing("");
    press("Space", "paused");
    press("Home Right Right", "measure 3 ");
    press("Up Up r", "rate -1.1");
    press("'[' Right ']'", "loop 3-4");
    press("Tab m", "Flute (mute)");
    press("4 s", "Cello (solo)");
    assert_contains(tmux("capture-pane -p -e"), "\033[38;5;");
    assert_contains(tmux("capture-pane -p"), "▀");
    tmux("resize-window -x 3 -y 2");
    tmux("resize-window -x 60 -y 12");
    press("Space", "playing");
    assert_true(screen_comes_to("space pause", true));
    tmux("send-keys q");
    check_terminal_is_restored();

    const char *const ways_out[] = {"C-c", "'C-\\'", "C-z"};
    for (size_t i = 0; i < COUNT_OF(ways_out); i++) {
        start_playing("ulimit -c 0; NO_COLOR=1");
        assert_null(strchr(tmux("capture-pane -p -e"), '\033'));
        tmux(scratch_format("send-keys %s", ways_out[i]));
        check_terminal_is_restored();
    }
    press("fg Enter", "playing");
    tmux("send-keys q");
    check_terminal_is_restored();
    tmux("kill-server");
}

static void start_view(const char *arguments, const char *then_shown)
{
    press(scratch_format("'clear; smuck play --audio null -i sine %s' Enter", arguments),
          then_shown);
}

TEST(space_and_ctrl_z_work_in_a_count_in_and_ctrl_z_leaves_an_ended_score_watched)
{
    tmux("new-session -d -x 100 -y 24 'timeout --foreground -s KILL 120 dash -i'");
    start_view("corpus/canon.musicxml --count-in=16 --rate 0.5", "stopped");
    tmux("send-keys Space");
    sleep_seconds(0.3);
    press("Space", "playing");
    tmux("send-keys q");
    assert_true(screen_comes_to("space pause", false));

    start_view("corpus/canon.musicxml --count-in=16 --rate 0.5", "stopped");
    press("C-z", "Stopped");
    press("fg Enter", "playing");
    tmux("send-keys q");
    assert_true(screen_comes_to("space pause", false));

    start_view(scratch_format("--watch %s", scratch_write_text("short.smk", "c4|s")), "stopped");
    press("C-z", "Stopped");
    press("fg Enter", "stopped");
    scratch_write_text("short.smk", "c4|100");
    assert_true(screen_comes_to("playing", true));
    tmux("send-keys q");
    assert_true(screen_comes_to("space pause", false));
    tmux("kill-server");
}

TEST(a_script_that_suspends_itself_waits_to_be_resumed_by_osc)
{
    const char *path = scratch_write_text("held.lua", "print('held') suspend(1) print('resumed')");
    const int port = free_udp_port();
    const process playing = process_start(WORDS(SMUCK_PROGRAM, "play", path, "--audio=null", "-i",
                                                "sine", "--osc", scratch_format("%d", port)));
    assert_true(wait_for_text(playing.err_path, "held", 30));
    sleep_seconds(0.5);
    send_osc(port, "/smuck/any/resume", 1, 0);
    assert_string_equal(process_wait(playing, 30).err, "held\nresumed\n");
}
