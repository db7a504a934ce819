/* Sound servers that die, stop and come back. */
#include <harness/daemon.h>
#include <harness/jack_server.h>
#include <harness/midi_probe.h>
#include <harness/scratch.h>
#include <harness/sound_server.h>
#include <harness/testing.h>

#include <signal.h>

/** A long A, with a recording that shows how much time has passed for smuck. */
static process hold_a_note(void)
{
    remove(scratch_path("take.wav"));
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "a4|1000", "-i", "sine", "--lookahead",
                            "150ms", "--record", scratch_path("take.wav")));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    sleep_seconds(0.3);
    return playing;
}

static void check_a_is_heard(void)
{
    const recording heard = sound_server_recording(sound_server_record(1));
    assert_true(recording_rms(heard, LEFT) > 0.05);
    assert_true(recording_rms(heard, RIGHT) > 0.05);
    assert_near(recording_pitch(recording_between(heard, 0.2, 0.5), 66, 72), 69, 0.03);
}

static void check_says(process running, const char *text)
{
    require(wait_for_text(running.err_path, text, 15), "'%s' is not in:\n%s", text,
            scratch_read(running.err_path));
}

static void start_server(sound_route route)
{
    print_message("through %s\n", sound_route_name(route));
    sound_server_start((sound_setup){route});
}

static void check_play_fails(process playing)
{
    const outcome played = process_wait(playing, 20);
    assert_string_equal(played.err, "smuck: the sound device has stopped\n");
    assert_int_equal(played.status, 1);
}

TEST(when_the_server_dies_play_says_so_and_fails_without_running_ahead)
{
    for (sound_route route = 0; route < ROUTE_COUNT; route++) {
        start_server(route);
        const process playing = hold_a_note();
        const double lived = monotonic_seconds() - playing.started;
        sound_server_stop(SIGKILL);
        check_play_fails(playing);
        assert_true(recording_seconds(recording_read(scratch_path("take.wav"))) < lived + 0.2);
    }
}

TEST(a_dead_alsa_device_is_noticed_when_a_failed_write_takes_as_long_as_a_period)
{
    start_server(VIA_PIPEWIRE_ALSA);
    const process playing = process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "a4|1000", "-i",
                                                "sine", "--period", "16", "--lookahead", "150ms"));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    sound_server_stop(SIGKILL);
    check_play_fails(playing);
}

TEST(an_alsa_device_that_takes_everything_at_once_is_dead_and_time_does_not_race)
{
    start_server(VIA_PIPEWIRE_ALSA);
    scratch_write_text("alsa.conf", "pcm.default { type null }\nctl.default { type pipewire }\n");
    remove(scratch_path("take.wav"));
    const process playing = process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "a4|1000", "-i",
                                                "sine", "--record", scratch_path("take.wav")));
    check_play_fails(playing);
    assert_true(recording_seconds(recording_read(scratch_path("take.wav"))) <
                monotonic_seconds() - playing.started + 0.2);
}

static double daemon_seconds(void)
{
    const caller client = caller_open();
    json_t *answer = caller_ask(client, "{'command': 'status'}");
    const json_t *engine = json_object_get(answer, "engine");
    const double seconds = number_in(engine, "sample") / number_in(engine, "sample_rate");
    json_decref(answer);
    caller_close(client);
    return seconds;
}

static void check_daemon_keeps_time(void)
{
    const double began = monotonic_seconds();
    const double first = daemon_seconds();
    sleep_seconds(0.6);
    const double passed = daemon_seconds() - first;
    assert_near(passed, monotonic_seconds() - began, 0.2);
}

static process serve_a_note(void)
{
    const process daemon = daemon_start(WORDS("--lookahead", "150ms"));
    assert_null(strstr(scratch_read(daemon.err_path), "no sound device"));
    assert_int_equal(SMUCK("add", "-e", "a4|1000", "-i", "sine").status, 0);
    return daemon;
}

TEST(the_daemon_keeps_time_without_its_server_and_plays_in_tune_when_it_is_back_at_another_rate)
{
    for (sound_route route = 0; route < ROUTE_COUNT; route++) {
        start_server(route);
        const process daemon = serve_a_note();
        sound_server_stop(SIGKILL);
        check_says(daemon, "time goes on until it is back");
        check_daemon_keeps_time();
        assert_contains(SMUCK("status").out, "the sound device is away");

        sound_server_start((sound_setup){route, 44100});
        check_says(daemon, "the sound device is back");
        check_a_is_heard();
        assert_contains(SMUCK("status", "--json").out, "\"device_lost\": false");
        assert_true(daemon_seconds() < monotonic_seconds() - daemon.started + 0.3);
        assert_int_equal(process_stop(daemon, SIGTERM).status, 0);
    }
}

TEST(a_daemon_with_both_sound_and_midi_on_jack_outlives_the_server)
{
    start_server(VIA_JACK);
    const process daemon = serve_a_note();
    assert_int_equal(
        SMUCK("add", "-e", "c4|s d", "--loop", "--midi-api", "jack", "--midi-out", "virtual")
            .status,
        0);
    sound_server_stop(SIGKILL);
    check_says(daemon, "time goes on until it is back");
    sleep_seconds(1.5); /* Both look for the server meanwhile. */
    start_server(VIA_JACK);
    check_says(daemon, "the sound device is back");
    assert_contains(process_run(WORDS("jack_lsp", "-t")).out, "8 bit raw midi");
    assert_contains(process_run(WORDS("jack_lsp", "-c", "system:playback_1")).out, ":outport 0");
    assert_int_equal(process_stop(daemon, SIGTERM).status, 0);
}

TEST(an_unplugged_default_device_gives_way_to_the_next_and_a_named_one_is_waited_for)
{
    for (sound_route route = VIA_PIPEWIRE_PULSE; route <= VIA_PIPEWIRE_JACK; route++) {
        start_server(route);
        process_shell("pw-cli destroy speakers");
        const process playing = hold_a_note();
        sound_server_plug_in();
        process_shell("pw-cli destroy other");
        sleep_seconds(0.5);
        check_a_is_heard();
        assert_int_equal(process_stop(playing, SIGTERM).status, 0);
    }
    const process daemon = daemon_start(WORDS("--device", "speakers", "--lookahead", "150ms"));
    assert_int_equal(SMUCK("add", "-e", "a4|1000", "-i", "sine").status, 0);
    process_shell("pw-cli destroy speakers");
    check_says(daemon, "time goes on until it is back");
    sound_server_plug_in();
    check_says(daemon, "the sound device is back");
    check_a_is_heard();
    assert_int_equal(process_stop(daemon, SIGTERM).status, 0);
}

static void await_link(const char *port)
{
    const double deadline = monotonic_seconds() + 15;
    while (!strstr(process_run(WORDS("jack_lsp", "-c", "smuck:outport 1")).out, port)) {
        require(monotonic_seconds() < deadline, "smuck was not joined to %s", port);
        sleep_seconds(0.05);
    }
}

TEST(another_program_is_not_taken_for_speakers_that_have_gone)
{
    start_server(VIA_JACK);
    const process daemon = serve_a_note();
    sound_server_stop(SIGKILL);
    check_says(daemon, "time goes on until it is back");
    const process jack = jack_server_start_with(JACK_SAMPLE_RATE, 0);
    const process other = process_start(
        WORDS("jack_rec", "-f", scratch_path("other.wav"), "-d", "60", "system:capture_1"));
    assert_true(jack_server_await_port("jackrec:input", 10));
    sleep_seconds(3); /* It looks for its device meanwhile. */
    assert_null(strstr(process_run(WORDS("jack_lsp", "-c", "jackrec:input1")).out, "smuck"));
    assert_contains(SMUCK("status").out, "the sound device is away");
    assert_int_equal(process_stop(daemon, SIGTERM).status, 0);
    process_stop(other, SIGKILL);
    jack_server_stop(jack);
}

TEST(the_daemon_joins_a_device_that_was_made_again_while_it_did_not_look)
{
    start_server(VIA_PIPEWIRE_JACK);
    const process daemon = serve_a_note();
    kill(daemon.id, SIGSTOP);
    process_shell("pw-cli destroy other; pw-cli destroy speakers");
    sound_server_plug_in();
    assert_true(jack_server_await_port("Speakers:playback_FR", 10));
    kill(daemon.id, SIGCONT);
    await_link("Speakers:playback_FR");
    check_a_is_heard();
    assert_int_equal(process_stop(daemon, SIGTERM).status, 0);
}

TEST(notes_are_not_saved_up_for_a_stopped_jack_server_but_their_ends_are)
{
    start_server(VIA_JACK);
    midi_probe *synth = midi_probe_open("synth");
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "c4|w d|s e f g|w a|1000", "--audio",
                            "null", "--midi-api", "jack", "--midi-out", "synth"));
    assert_non_null(midi_probe_await(synth, "90 3C"));
    sound_server_signal(SIGSTOP);
    sleep_seconds(3); /* The C ends after two seconds, and the A begins after four. */
    sound_server_signal(SIGCONT);
    assert_non_null(midi_probe_await(synth, "90 45"));
    assert_contains(midi_probe_text(synth, "8"), "80 3C");
    assert_null(strstr(midi_probe_text(synth, "9"), "90 40"));
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
    midi_probe_close(synth);
}

static outcome check_signal_ends(process running)
{
    const double began = monotonic_seconds();
    const outcome ended = process_stop(running, SIGTERM);
    assert_true(monotonic_seconds() - began < 2);
    return ended;
}

TEST(play_waits_for_a_stopped_server_and_a_signal_ends_it_meanwhile)
{
    for (sound_route route = 0; route < ROUTE_COUNT; route++) {
        start_server(route);
        const process playing = hold_a_note();
        sound_server_signal(SIGSTOP);
        check_says(playing, "the music waits for it");
        sound_server_signal(SIGCONT);
        check_says(playing, "the sound device is back");
        check_a_is_heard();

        sound_server_signal(SIGSTOP);
        sleep_seconds(0.2);
        const outcome played = check_signal_ends(playing);
        assert_int_equal(played.status, 0);
        assert_true(recording_seconds(recording_read(scratch_path("take.wav"))) <
                    played.seconds - 1.5);
    }
}

TEST(a_suspended_sink_holds_up_play_but_not_the_daemon)
{
    start_server(VIA_PULSEAUDIO);
    const process daemon = serve_a_note();
    const process playing = hold_a_note();
    process_shell("pactl suspend-sink speakers 1");
    check_says(playing, "the music waits for it");
    check_says(daemon, "time goes on without it");
    check_daemon_keeps_time();
    assert_int_equal(check_signal_ends(playing).status, 0);

    process_shell("pactl suspend-sink speakers 0");
    check_says(daemon, "the sound device is back");
    check_a_is_heard();
    process_shell("pactl suspend-sink speakers 1");
    assert_int_equal(check_signal_ends(daemon).status, 0);
}

TEST(a_signal_ends_a_daemon_that_is_waiting_to_open_a_stopped_server)
{
    start_server(VIA_PULSEAUDIO);
    sound_server_signal(SIGSTOP);
    const process daemon = process_start(
        WORDS(SMUCK_PROGRAM, "serve", "--audio", "pulse", "--socket", scratch_path("waiting")));
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "a4", "--audio", "pulse"));
    sleep_seconds(1);
    check_signal_ends(daemon);
    const outcome played = process_wait(playing, 30);
    assert_string_equal(played.err, "smuck: PulseAudio does not answer\n");
    assert_int_equal(played.status, 1);
}

TEST(a_signal_leaves_time_for_the_notes_in_a_long_buffer_to_end)
{
    start_server(VIA_PULSEAUDIO);
    const process playing = process_start(
        WORDS(SMUCK_PROGRAM, "play", "-e", "a4|1000", "-i", "sine", "--period", "16384"));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    sleep_seconds(0.5);
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
}

TEST(auto_goes_on_from_a_jack_that_has_no_speakers_or_does_not_answer)
{
    start_server(VIA_PULSEAUDIO);
    for (int channels = 0; channels <= 2; channels += 2) {
        const process jack = jack_server_start_with(JACK_SAMPLE_RATE, channels);
        kill(jack.id, channels > 0 ? SIGSTOP : SIGCONT);
        const process playing = hold_a_note();
        check_a_is_heard();
        assert_string_equal(process_stop(playing, SIGTERM).err, "");
        kill(jack.id, SIGCONT);
        jack_server_stop(jack);
    }
}
