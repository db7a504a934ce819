/* Curves in real time, with their inputs from a MIDI controller. */
#include <harness/midi_probe.h>
#include <harness/process.h>
#include <harness/testing.h>

#include <signal.h>

static void await(const midi_probe *probe, const char *start)
{
    require(midi_probe_await(probe, start), "no %s in: %s", start, midi_probe_text(probe, "9B"));
}

TEST(a_pedal_ends_an_until_and_a_wheel_scales_what_follows)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = process_start(WORDS(
        SMUCK_PROGRAM, "play", "-e", "c4|w", "--loop", "--midi-api", "jack", "--midi-out", "synth",
        "--midi-in", "synth", "--map", "cc64=in.pedal", "--map", "cc1=in.top:0:100", "--automate",
        "cc74=in pedal, top; do 16 ~ forever until pedal then top * ramp ~ 0.3"));
    await(synth, "B0 4A 10");
    midi_probe_send(synth, 0xB0, 1, 127);
    sleep_seconds(0.4);
    assert_null(strstr(midi_probe_text(synth, "B"), "B0 4A 64"));
    midi_probe_send(synth, 0xB0, 64, 127);
    await(synth, "B0 4A 64");
    assert_contains(midi_probe_text(synth, "B"), "B0 4A 31, B0 4A 32, B0 4A 33");
    assert_int_equal(process_stop(playing, SIGINT).status, 0);
}
