/** The program's MIDI options and commands, against a JACK server. */
#include "harness/jack_server.h"
#include "harness/midi_probe.h"
#include "harness/process.h"
#include "harness/scratch.h"
#include "harness/sound.h"
#include "harness/testing.h"

#include <signal.h>

#define PLAY(...) process_start(WORDS(SMUCK_PROGRAM, "play", "--midi-api", "jack", __VA_ARGS__))

/** A file whose one note, on channel 4, is pedalled and lasts for a minute. */
static const char *long_note(void)
{
    static const char file[] = "MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0\20"
                               "\0\xB3\x40\x7F\0\x93\x3C\x50\x78\x83\x3C\0\0\xFF\x2F\0";
    return scratch_write("long.mid", file, sizeof file - 1);
}

TEST(midi_out_needs_no_audio_device_and_says_nothing)
{
    midi_probe *synth = midi_probe_synth();
    const outcome played = process_wait(
        PLAY("-e", "c4|e|v1.0 d", "--rate", "4", "--midi-out", "0", "--midi-channel", "5"), 20);
    assert_string_equal(played.err, "");
    assert_int_equal(played.status, 0);
    assert_string_equal(midi_probe_text(synth, "89"), "94 3C 7F, 84 3C 40, 94 3E 7F, 84 3E 40");
}

TEST(each_signal_lifts_the_key_and_the_pedal_and_stops_the_clock)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        midi_probe *synth = midi_probe_synth();
        const process playing = PLAY(long_note(), "--midi-out", "synth", "--midi-clock");
        midi_probe_time_of(synth, "93 3C 50");
        assert_int_equal(midi_probe_left_down(synth), 2);
        assert_int_equal(process_stop(playing, signals[i]).status, 0);
        assert_int_equal(midi_probe_left_down(synth), 0);
        assert_contains(midi_probe_text(synth, "F"), "F8, FC");
    }
}

TEST(the_end_of_a_duration_lifts_them_too)
{
    midi_probe *synth = midi_probe_synth();
    assert_int_equal(
        process_wait(PLAY(long_note(), "--midi-out", "synth", "--duration", "0.1"), 20).status, 0);
    assert_string_equal(midi_probe_text(synth, "89"), "93 3C 50, 83 3C 40");
    assert_int_equal(midi_probe_left_down(synth), 0);
}

TEST(panic_lifts_what_a_killed_player_left_down)
{
    midi_probe *synth = midi_probe_synth();
    midi_probe *player = midi_probe_open("player");
    assert_true(midi_probe_listen_to(synth, "player:hand"));
    while (midi_probe_count(synth) == 0) {
        midi_probe_send(player, 0xBF, 64, 127);
    }
    midi_probe_send(player, 0x9F, 127, 1);
    midi_probe_time_of(synth, "9F 7F 01");
    assert_int_equal(midi_probe_left_down(synth), 2);
    assert_int_equal(SMUCK("panic", "synth", "--midi-api", "jack").status, 0);
    assert_int_equal(midi_probe_left_down(synth), 0);
    assert_contains(midi_probe_text(synth, "B"), "B7 78 00, B7 7B 00");
    assert_int_equal(midi_probe_count(player), 0);
    midi_probe_close(player);
}

TEST(a_virtual_port_can_be_connected_to)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY("-e", "c4|s", "--loop", "--midi-out", "virtual:daw");
    assert_true(midi_probe_listen_to(synth, "smuck:daw"));
    midi_probe_time_of(synth, "90 3C");
    process_stop(playing, SIGINT);
    assert_int_equal(midi_probe_left_down(synth), 0);
}

TEST(devices_and_an_unknown_port_list_the_known_ones)
{
    midi_probe_synth();
    const char *listed = SMUCK("devices").out;
    assert_contains(listed, "synth:ear");
    assert_contains(listed, "synth:hand");
    const outcome refused = process_wait(PLAY("-e", "c", "--midi-out", "moog"), 20);
    assert_int_equal(refused.status, 1);
    assert_contains(refused.err, "no MIDI output 'moog'");
    assert_contains(refused.err, "jack 0: synth:ear");
}

TEST(bad_options_are_refused_with_the_reason)
{
    static const struct {
        const char *option, *value, *reason;
    } cases[] = {
        {"--map", "cc1", "expected CONTROL=PATH"},
        {"--map", "cc1=rate:2", "expected CONTROL=PATH"},
        {"--map", "cc128=rate", "is no MIDI control"},
        {"--map", "cc1@17=rate", "from 1 to 16"},
        {"--map", "cc1=speed", "speed"},
        {"--midi-channel", "0", "from 1 to 16"},
        {"--midi-channel", "oboe=2", "oboe"},
    };
    midi_probe *synth = midi_probe_synth();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const outcome refused = process_wait(PLAY("-e", "c", "--midi-out", "synth", "--midi-in",
                                                  "synth", cases[i].option, cases[i].value),
                                             20);
        assert_int_equal(refused.status, 2);
        assert_contains(refused.err, cases[i].reason);
    }
    assert_string_equal(midi_probe_text(synth, "9"), "");
}

TEST(a_controller_drives_the_rate_forwards_and_backwards)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY("-e", "c4|e d e f g|w|v1.0 a b", "--rate", "0", "--midi-out",
                                 "synth", "--midi-in", "synth", "--map", "cc1=rate:-4:4");
    midi_probe_time_of(synth, "90 3C");
    midi_probe_send(synth, 0xB0, 2, 127);
    midi_probe_send(synth, 0xB0, 1, 64);
    sleep_seconds(0.3);
    assert_null(strstr(midi_probe_text(synth, "9"), "90 3E"));

    // At four times the speed, four eighths take a quarter of a second and not a whole one.
    const double moved = midi_probe_send(synth, 0xB0, 1, 127);
    assert_near(midi_probe_time_of(synth, "90 43") - moved, 0.25 + 0.1, 0.25);
    midi_probe_send(synth, 0xB0, 1, 0);
    while (!strstr(midi_probe_text(synth, "8"), "80 43 40, 80 41 40, 80 40 40, 80 3E 40, 80 3C")) {
        require(monotonic_seconds() < playing.started + 15, "%s", midi_probe_text(synth, "89"));
        sleep_seconds(0.05);
    }
    // Running off the start is not the end of a performance.
    midi_probe_send(synth, 0xB0, 1, 127);
    midi_probe_time_of(synth, "90 47");
    assert_int_equal(process_wait(playing, 20).status, 0);
    assert_int_equal(midi_probe_left_down(synth), 0);
}

TEST(controls_move_the_position_and_the_gain_on_their_own_channels)
{
    midi_probe *synth = midi_probe_synth();
    const process playing =
        PLAY("-e", "c4|q d e f g", "--rate", "0", "--midi-out", "synth", "--midi-in", "synth",
             "--map", "bend=position", "--map", "note36@2=0.gain:1:0.25");
    midi_probe_time_of(synth, "90 3C");
    midi_probe_send(synth, 0x90, 36, 64);
    midi_probe_send(synth, 0x91, 36, 127);
    midi_probe_send(synth, 0xE0, 0, 64);
    midi_probe_time_of(synth, "90 40");
    assert_string_equal(midi_probe_text(synth, "B"), "B0 07 64, B0 0A 40, B0 07 32");
    process_stop(playing, SIGTERM);
    assert_int_equal(midi_probe_left_down(synth), 0);
}

TEST(midi_keeps_time_with_the_sound_beside_it_but_for_the_delay)
{
    midi_probe *synth = midi_probe_synth();
    const process playing =
        PLAY("-e", "@part A\nr|q a4|100.0\n@part B\nr|q a4|100.0", "--rate", "0", "--audio", "jack",
             "-i", "A=sine", "-i", "B=midi:synth", "--midi-delay", "300ms", "--midi-in", "synth",
             "--map", "cc1=rate");
    assert_true(midi_probe_listen_to(synth, "smuck:outport 0"));
    while (!strstr(midi_probe_text(synth, "9"), "90 45")) {
        require(monotonic_seconds() < playing.started + 15, "the knob was not heard");
        midi_probe_send(synth, 0xB0, 1, 127); // The sound may start before the input is open.
        sleep_seconds(0.02);
    }
    const double sent = midi_probe_time_of(synth, "90 45");
    const double sounded = midi_probe_sound_since(synth);
    process_stop(playing, SIGINT);
    assert_near(sent - sounded, 0.3, 0.2);
}

TEST(a_control_reaches_a_patch_by_its_key_path)
{
    midi_probe *synth = midi_probe_synth();
    const process playing =
        PLAY("-e", "@part A\nr|100.0\n@part B\na4|100.0", "--audio", "jack", "-i",
             "A={id: 'carrier', ugen: 'sinOsc', mul: 0}", "-i", "B=midi:synth", "--midi-in",
             "synth", "--map", "cc1=carrier.mul:0:0.5", "--record", scratch_path("mapped.wav"));
    midi_probe_time_of(synth, "90 45");
    assert_true(midi_probe_listen_to(synth, "smuck:outport 0"));
    midi_probe_send(synth, 0xB0, 1, 64);
    for (int i = 0; i < 1000 && isnan(midi_probe_sound_since(synth)); i++) {
        sleep_seconds(0.01);
    }
    sleep_seconds(0.1);
    process_stop(playing, SIGINT);
    assert_near(recording_peak(recording_read(scratch_path("mapped.wav"))), 0.25, 1e-3);
}

TEST(a_port_that_vanishes_is_reported_and_the_rest_plays_on)
{
    midi_probe *synth = midi_probe_synth();
    midi_probe *doomed = midi_probe_open("doomed");
    const char *duet = scratch_write_text("duet.smk", "@part A\nc4|s\n@part B\ne4|s\n");
    const process playing =
        PLAY(duet, "--loop", "--midi-out", "synth", "--instrument", "B=midi:doomed");
    midi_probe_time_of(doomed, "90 40");
    midi_probe_close(doomed);
    assert_true(wait_for_text(playing.err_path, "'doomed:ear' has gone", 10));
    for (const size_t heard = midi_probe_count(synth); midi_probe_count(synth) == heard;) {
        require(monotonic_seconds() < playing.started + 15, "the rest fell silent");
        sleep_seconds(0.01);
    }
    assert_int_equal(process_stop(playing, SIGINT).status, 0);
    assert_int_equal(midi_probe_left_down(synth), 0);
}

TEST(a_server_that_goes_is_reported_and_none_is_started_in_its_place)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY("-e", "c4|s", "--loop", "--rate", "100", "--midi-out", "virtual");
    assert_true(midi_probe_listen_to(synth, "smuck:out"));
    midi_probe_time_of(synth, "90 3C");
    midi_probe_close(synth);
    jack_server_dismiss();
    assert_true(wait_for_text(playing.err_path, "'out' has gone", 10));
    assert_int_equal(process_stop(playing, SIGINT).status, 0);

    const outcome refused = process_wait(PLAY("-e", "c", "--midi-out", "synth"), 20);
    assert_int_equal(refused.status, 1);
    assert_string_equal(refused.err, "smuck: no MIDI output 'synth'; this is what there is:\n"
                                     "  jack: no JACK server is running\n");
}
