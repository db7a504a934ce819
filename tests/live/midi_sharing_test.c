/** Several pieces on one MIDI port. The low digit of a status byte is its channel, from 0. */
#include "harness/daemon.h"
#include "harness/midi_bytes.h"
#include "harness/midi_probe.h"
#include "harness/scratch.h"
#include "harness/testing.h"

#include <signal.h>

enum { C4 = 60, D4 = 62, E4 = 64, F4 = 65, G4 = 67, A4 = 69 };
enum { CLOCK = 0xF8, START = 0xFA };

static midi_probe *synth;
static process daemon_process;

static void succeed(outcome ran)
{
    require(ran.status == 0, "exit %d: %s", ran.status, ran.err);
}

#define ASK(...) succeed(SMUCK(__VA_ARGS__))
#define TO_SYNTH "--midi-api=jack", "--midi-out=synth", "--loop", "--bpm=480"
#define ADD(name, ...) ASK("add", "--name", name, TO_SYNTH, __VA_ARGS__)
#define REPLACE(name, ...) ASK("replace", name, TO_SYNTH, __VA_ARGS__)

static void serve(void)
{
    if (daemon_process.id) {
        process_stop(daemon_process, SIGTERM); // That of a test that failed.
    }
    synth = midi_probe_synth();
    daemon_process = daemon_start(WORDS("--audio=null"));
}

/** Returns what the daemon has printed. */
static const char *quit(void)
{
    const char *log = process_stop(daemon_process, SIGTERM).err;
    daemon_process.id = 0;
    assert_int_equal(midi_probe_left_down(synth), 0);
    return log;
}

/** The channel, from 1, on which `key` is struck first from message number `since` on. */
static int channel_since(size_t since, int key)
{
    for (const double give_up = monotonic_seconds() + 10;; sleep_seconds(0.005)) {
        for (; since < midi_probe_count(synth); since++) {
            const uint8_t *bytes = midi_probe_message(synth, since)->bytes;
            if (bytes[0] >> 4 == 9 && bytes[1] == key) {
                return bytes[0] % 16 + 1;
            }
        }
        require(monotonic_seconds() < give_up, "no %d in %s", key, midi_probe_text(synth, "9"));
    }
}

static int channel_of(int key)
{
    return channel_since(0, key);
}

/** The same, once what is on its way has arrived. */
static int next_channel_of(int key)
{
    sleep_seconds(0.25);
    return channel_since(midi_probe_count(synth), key);
}

static const char *file_of(const char *name, midi_bytes file)
{
    return scratch_write(name, file.bytes, file.size);
}

/** A file with two tracks on channel 1, which play `key` and the tone above, and one of drums. */
static const char *band(int key)
{
    const char *const track = "00 %02X %02X 64 04 %02X %02X 00" MIDI_END;
    return file_of(scratch_format("band%d.mid", key),
                   MIDI_FILE(1, 4, scratch_format(track, 0x90, key, 0x80, key),
                             scratch_format(track, 0x90, key + 2, 0x80, key + 2),
                             scratch_format(track, 0x99, key - 24, 0x89, key - 24)));
}

TEST(pieces_get_channels_of_their_own_unless_they_are_given_one)
{
    serve();
    ADD("a", "-e", "c4");
    ADD("b", "-e", "@part X\nd4\n@part Y\ne4");
    assert_int_equal(channel_of(C4), 1);
    assert_int_equal(channel_of(D4), 2);
    assert_int_equal(channel_of(E4), 3);
    ADD("c", "-e", "f4", "--midi-channel=2");
    ADD("d", "-e", "g4");
    assert_int_equal(channel_of(F4), 2);
    assert_int_equal(channel_of(G4), 4);
    ASK("remove", "all");
    ADD("e", "-e", "a4");
    assert_int_equal(channel_of(A4), 1);
    quit();
}

TEST(the_tracks_of_a_files_channel_move_together_and_its_drums_stay)
{
    serve();
    ADD("a", band(C4));
    ADD("b", band(F4));
    for (int i = 0; i < 2; i++) {
        assert_int_equal(next_channel_of(D4), 1);
        assert_int_equal(next_channel_of(G4), 2);
        assert_int_equal(next_channel_of(F4), 2);
        assert_int_equal(next_channel_of(F4 - 24), 10);
        ASK("set", "a", "1.instrument=midi:synth");
        ASK("set", "b", "instrument=midi:synth");
    }
    quit();
}

TEST(tracks_that_reach_the_port_one_by_one_still_share_their_channel)
{
    serve();
    ASK("add", band(C4), "--name=a", "--loop", "--bpm=480", "--midi-api=jack", "-i", "silent");
    ASK("set", "a", "0.instrument=midi:synth");
    ASK("set", "a", "1.instrument=midi:synth");
    assert_int_equal(channel_of(C4), 1);
    assert_int_equal(channel_of(D4), 1);
    quit();
}

TEST(a_successor_gets_the_channels_of_its_predecessor_though_a_lower_one_is_free)
{
    serve();
    ADD("a", "-e", "c4");
    ADD("b", "-e", "@part X\nd4\n@part Y\ne4");
    REPLACE("a", "-e", "@part Other\nf4", "--at=bar", "--set", "cc1=5");
    assert_int_equal(channel_of(F4), 1);
    ASK("remove", "a");
    REPLACE("b", "-e", "@part V\nr g4\n@part W\na4", "--at=bar");
    assert_int_equal(channel_of(G4), 2);
    assert_int_equal(channel_of(A4), 3);
    ASK("set", "b", "W.instrument=midi:synth");
    assert_int_equal(next_channel_of(A4), 3);
    ASK("set", "b", "instrument=midi:synth");
    assert_int_equal(next_channel_of(G4), 2);
    assert_int_equal(next_channel_of(A4), 3);
    quit();
}

TEST(a_watched_score_keeps_its_channel_and_a_new_part_finds_a_free_one)
{
    serve();
    ADD("a", "-e", "c4");
    ADD("b", scratch_write_text("watched.smk", "@part X\nd4\n"), "--watch");
    assert_int_equal(channel_of(D4), 2);
    scratch_write_text("watched.smk", "@part X\ne4\n@part Y\nf4\n");
    assert_int_equal(channel_of(E4), 2);
    assert_int_equal(channel_of(F4), 3);
    quit();
}

TEST(a_suspended_piece_goes_back_to_its_channel_unless_another_plays_there)
{
    serve();
    ADD("a", "-e", "c4");
    ADD("b", "-e", "@program 5\nd4");
    channel_of(D4);
    ASK("suspend", "b");
    ASK("remove", "a");
    ASK("resume", "b");
    assert_int_equal(next_channel_of(D4), 2);
    ADD("c", "-e", "e4");
    ASK("suspend", "b");
    ADD("d", "-e", "f4");
    assert_int_equal(channel_of(F4), 2);
    ASK("set", "b", "gain=0.25");
    ASK("resume", "b");
    assert_int_equal(next_channel_of(D4), 3);
    assert_contains(midi_probe_text(synth, "BC"), "C2 05, B2 07 32");
    assert_null(strstr(midi_probe_text(synth, "B"), "B1 07 32"));
    quit();
}

TEST(only_parts_that_play_at_once_can_be_too_many)
{
    const char *nonet = "";
    for (int i = 0; i < 9; i++) {
        nonet = scratch_format("%s@part P%d\nc%d\n", nonet, i, i);
    }
    serve();
    ADD("a", "-e", nonet);
    REPLACE("a", "-e", scratch_format("%s d4", nonet), "--at=bar");
    assert_int_equal(channel_of(D4), 9);
    assert_false(wait_for_text(daemon_process.err_path, "more parts", 0.1));
    ADD("b", "-e", scratch_format("@part First\ne4\n%s", nonet));
    assert_int_equal(channel_of(E4), 11);
    assert_true(wait_for_text(daemon_process.err_path, "more parts than the 16 MIDI channels", 10));
    quit();
}

TEST(pieces_with_mpe_share_the_zone_note_by_note)
{
    serve();
    ADD("a", "-e", "c4|100.0", "--mpe");
    ADD("b", "-e", "d4|100.0", "--mpe");
    assert_int_equal(channel_of(C4), 2);
    assert_int_equal(channel_of(D4), 3);
    quit();
}

TEST(a_scripts_playheads_of_one_score_get_a_channel_each_until_they_end)
{
    synth = midi_probe_synth();
    const char *script = scratch_write_text(
        "canon.lua", "local tune, options = smuck.score('c4|e'), {instrument = 'midi:synth'}\n"
                     "local first, second = playhead(tune, options), playhead(tune, options)\n"
                     "first:play()\n"
                     "second:play():wait()\n"
                     "local third = playhead('d4|e', options)\n"
                     "third:play():wait()\n"
                     "first:play()\n");
    succeed(SMUCK("play", script, "--audio=null", "--midi-api=jack"));
    assert_string_equal(midi_probe_text(synth, "9"), "90 3C 7F, 91 3C 7F, 90 3E 7F, 90 3C 7F");
}

TEST(a_scripts_replacement_gets_the_channel_of_the_piece_that_it_replaces)
{
    synth = midi_probe_synth();
    const char *script = scratch_write_text(
        "set.lua", "local options = {instrument = 'midi:synth'}\n"
                   "local first, second = add('c4|w', options), add('d4|w', options)\n"
                   "wait(100 * ms)\n"
                   "remove(first)\n"
                   "wait(100 * ms)\n"
                   "replace(second, 'e4|e', options)\n");
    succeed(SMUCK("play", script, "--audio=null", "--midi-api=jack"));
    assert_string_equal(midi_probe_text(synth, "9"), "90 3C 7F, 91 3E 7F, 91 40 7F");
}

/* Clock */

/** How many pulses come between the first two strokes of `key` from message `since` on. */
static int pulses_between_strokes(size_t since, int key)
{
    int pulses = 0;
    for (int strokes = 0; strokes < 2; since++) {
        channel_since(since, key);
        const uint8_t *bytes = midi_probe_message(synth, since)->bytes;
        strokes += bytes[0] >> 4 == 9 && bytes[1] == key;
        pulses += strokes == 1 && bytes[0] == CLOCK;
    }
    return pulses;
}

static int count_of(const char *text, const char *part)
{
    const char *found = strstr(text, part);
    return found ? 1 + count_of(found + 1, part) : 0;
}

TEST(a_port_has_one_clock_and_the_next_piece_continues_it)
{
    serve();
    ADD("a", "-e", "c4|q c c c", "--midi-clock");
    ADD("b", "-e", "d4|q d|1000.0", "--midi-clock", "--at=bar", "--bpm=240");
    channel_of(D4);
    assert_int_equal(pulses_between_strokes(midi_probe_count(synth), C4), 24);
    assert_null(strstr(midi_probe_text(synth, "F"), "F2"));
    ASK("suspend", "a");
    midi_probe_time_of(synth, "FB");
    const char *heard = midi_probe_text(synth, "F");
    assert_true(strstr(heard, "F2") < strstr(heard, "FB"));
    assert_int_equal(count_of(heard, "FC"), count_of(heard, "FA"));

    // The piece that resumes does not take the clock back, until the other is removed.
    ASK("resume", "a");
    next_channel_of(C4);
    assert_in_range(pulses_between_strokes(midi_probe_count(synth), C4), 11, 13);
    ASK("remove", "b");
    next_channel_of(C4);
    assert_int_equal(pulses_between_strokes(midi_probe_count(synth), C4), 24);
    assert_int_equal(count_of(quit(), "carries one clock"), 1);
}

TEST(a_replacement_starts_the_clock_again_with_no_pulse_to_spare)
{
    serve();
    ADD("a", "-e", "c4|w c", "--midi-clock");
    ADD("b", "-e", "e4|w", "--midi-clock", "--at=bar");
    channel_of(E4);
    REPLACE("a", "-e", "d4|w", "--midi-clock", "--at=1");
    channel_of(D4);
    quit();
    int pulses = 0;
    for (size_t i = 0; i < midi_probe_count(synth); i++) {
        const uint8_t *bytes = midi_probe_message(synth, i)->bytes;
        if (bytes[0] >> 4 == 9 && bytes[1] == D4) {
            break;
        }
        require(bytes[0] != START || pulses % 24 == 0, "a start after %d pulses", pulses);
        pulses += bytes[0] == CLOCK;
    }
    assert_int_equal(pulses % 24, 1);
    assert_null(strstr(midi_probe_text(synth, "F"), "FB"));
}
