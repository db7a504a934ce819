/* Playing through each sound system: a device's rate, channels, name and period. */
#include <harness/scratch.h>
#include <harness/sound_server.h>
#include <harness/testing.h>

#include <signal.h>

#define PATIENT "--lookahead", "150ms"

/** After a second's rest for the recorder to start, A, E and A for half a second each. */
static const char *const tune = "r|h a4|q e5 a5";

static double first_heard(recording sound, double pitch)
{
    for (int step = 0; step < 200 * recording_seconds(sound) - 8; step++) {
        const double time = step / 200.0;
        if (recording_level_at(recording_between(sound, time, time + 0.04), pitch) > 0.05) {
            return time;
        }
    }
    return NAN;
}

/** Plays the tune with no option for the device, and listens to the default one. */
static void check_tune(sound_setup setup)
{
    print_message("through %s\n", sound_route_name(setup.route));
    sound_server_start(setup);
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", tune, "-i", "sine", PATIENT));
    const recording heard = sound_server_recording(sound_server_record(3.4));
    const outcome played = process_wait(playing, 30);
    assert_string_equal(played.err, "");
    assert_int_equal(played.status, 0);

    const double start = first_heard(heard, 69);
    assert_true(start >= 0);
    assert_near(recording_pitch(recording_between(heard, start + 0.1, start + 0.4), 66, 72), 69,
                0.03);
    /* At the wrong one of 44.1 and 48 kHz, this would be 80 ms out. */
    assert_near(first_heard(heard, 81) - start, 1, 0.045);
}

TEST(each_system_plays_at_the_right_pitch_and_tempo_on_a_device_of_44100_hz_and_prints_nothing)
{
    for (sound_route route = 0; route < ROUTE_COUNT; route++) {
        check_tune((sound_setup){route, 44100});
    }
}

TEST(a_default_device_that_is_mono_and_has_brackets_in_its_name_is_the_one_that_plays)
{
    for (sound_route route = 0; route < ROUTE_COUNT; route++) {
        check_tune((sound_setup){route, .mono = true, .name = "Headset (USB) [hw:1,0]"});
    }
}

TEST(a_mono_device_gets_both_sides)
{
    for (sound_route route = VIA_PULSEAUDIO; route < ROUTE_COUNT; route++) {
        sound_server_start((sound_setup){route, .mono = true});
        const process playing = process_start(
            WORDS(SMUCK_PROGRAM, "play", "-e", "a4|100", "-i", "sine", "--pan", "0=1", PATIENT));
        assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
        assert_true(first_heard(sound_server_recording(sound_server_record(0.8)), 69) >= 0);
        assert_int_equal(process_stop(playing, SIGTERM).status, 0);
    }
}

TEST(a_device_is_listed_and_chosen_by_a_name_with_brackets)
{
    sound_server_start((sound_setup){VIA_PIPEWIRE_JACK, .name = "Card (USB) [2]"});
    assert_contains(SMUCK("devices").out, "Card (USB) [2] (2 channels, 48000 Hz, default)");
    process_run(WORDS("pw-metadata", "0", "default.configured.audio.sink", "{\"name\":\"other\"}"));
    const process playing = process_start(
        WORDS(SMUCK_PROGRAM, "play", "-e", "a4|100", "-i", "sine", "--device", "(usb) [2]"));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    assert_true(first_heard(sound_server_recording(sound_server_record(0.8)), 69) >= 0);
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
}

/** Holds an A while each of `changes` is run, and listens after each. */
static void check_plays_through(sound_route route, const char *const *changes)
{
    sound_server_start((sound_setup){route});
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "a4|1000", "-i", "sine", PATIENT));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    for (; *changes; changes++) {
        assert_int_equal(process_shell(*changes).status, 0);
        sleep_seconds(0.2);
        const recording heard = sound_server_recording(sound_server_record(1));
        require(recording_rms(heard, LEFT) > 0.05, "silence after %s", *changes);
        assert_near(recording_pitch(recording_between(heard, 0.2, 0.5), 66, 72), 69, 0.03);
    }
    const outcome played = process_stop(playing, SIGTERM);
    assert_string_equal(played.err, "");
    assert_int_equal(played.status, 0);
}

TEST(it_plays_on_when_jack_changes_its_period)
{
    check_plays_through(VIA_JACK, WORDS("jack_bufsize 2048", "jack_bufsize 256",
                                        "jack_freewheel y && sleep 0.5 && jack_freewheel n"));
}

TEST(it_plays_on_in_tune_when_pipewire_changes_its_period_or_its_rate)
{
    check_plays_through(VIA_PIPEWIRE_JACK,
                        WORDS("pw-metadata -n settings 0 clock.force-quantum 2048",
                              "pw-metadata -n settings 0 clock.force-quantum 512",
                              "pw-metadata -n settings 0 clock.force-rate 44100"));
}
