/**
 * What a synthesizer needs: to be left as it was found, SysEx at a cable's speed, and its settings
 * again when it comes back. In these files a tick is a twentieth of a second.
 */
#include "harness/jack_server.h"
#include "harness/midi_bytes.h"
#include "harness/midi_probe.h"
#include "harness/scratch.h"
#include "harness/testing.h"

#include <smuck/device.h>
#include <smuck/file.h>
#include <smuck/midi_port.h>
#include <support/jack_clients.h>

#include <signal.h>

#define PLAY(...) process_start(WORDS(SMUCK_PROGRAM, "play", "--midi-api", "jack", __VA_ARGS__))

/** Bank, expression, modulation, brightness, bend range, tuning, pressure and master volume. */
#define CHANGES                                                                                    \
    "00 B2 00 08 00 C2 05 00 B2 0B 10 00 B2 01 30 00 B2 4A 11 00 B2 65 00 00 B2 64 00 "            \
    "00 B2 06 0C 00 B2 64 02 00 B2 06 43 00 D2 22 00 F0 07 7F 7F 04 01 00 20 F7 00 92 3C 64 "

static const char undone[] =
    "B2 00 00, C2 05, B2 01 00, B2 0B 7F, B2 4A 40, B2 65 00, B2 64 00, B2 06 02, B2 26 00, "
    "B2 65 00, B2 64 02, B2 06 40, B2 26 00, B2 65 7F, B2 64 7F, D2 00, F0 7F 7F 04 01 7F 7F F7";

static const char *file_of(const char *track)
{
    const midi_bytes file = MIDI_FILE(0, 10, scratch_format("%s" MIDI_END, track));
    return scratch_write("piece.mid", file.bytes, file.size);
}

static const char *all_heard(const midi_probe *probe)
{
    return midi_probe_text(probe, "89ABCDEF");
}

/** What was heard after the first `text`. */
static const char *heard_after(const midi_probe *probe, const char *text)
{
    const char *all = all_heard(probe);
    assert_contains(all, text);
    return strstr(all, text) + strlen(text);
}

static void assert_ends_well(process playing)
{
    const outcome played = process_wait(playing, 20);
    assert_string_equal(played.err, "");
    assert_int_equal(played.status, 0);
}

/* Putting back */

TEST(the_end_puts_back_what_the_piece_changed_once_its_notes_have_died_away)
{
    midi_probe *synth = midi_probe_synth();
    assert_ends_well(PLAY(file_of(CHANGES "01 82 3C 00"), "--midi-out", "synth"));
    assert_string_equal(heard_after(synth, "82 3C 40, "), undone);
    assert_true(midi_probe_time_of(synth, "B2 0B 7F") - midi_probe_time_of(synth, "82 3C") > 0.1);
}

TEST(a_signal_cuts_the_notes_off_and_puts_back_at_once)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY(file_of(CHANGES "8F 00 82 3C 00"), "--midi-out", "synth");
    midi_probe_time_of(synth, "92 3C");
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
    assert_string_equal(heard_after(synth, "82 3C 40, B2 78 00, "), undone);
}

TEST(a_temperament_on_every_channel_is_put_back_whole)
{
    const char *track = "00 90 3C 64 8F 00 80 3C 00";
    for (int i = 0; i < 10; i++) { // Undone a key at a time, that is over 1,024 bytes.
        track = scratch_format(
            "00 F0 13 43 10 4C 08 %02X 41 50 50 50 50 50 50 50 50 50 50 50 50 F7 %s", i, track);
    }
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY(file_of(track), "--midi-out", "synth");
    midi_probe_time_of(synth, "90 3C");
    kill(playing.id, SIGTERM);
    assert_null(strstr(process_wait(playing, 10).err, "SysEx"));
    midi_probe_time_of(synth, "F0 43 10 4C 08 09 4C 40");
}

static void swap_for_silence(void *head)
{
    smuck_playhead_set_instrument(head, 0, NULL);
}

static void remove_playhead(void *head)
{
    smuck_playhead_free(head);
}

static smuck_score *score_of(const char *track)
{
    const midi_bytes file = MIDI_FILE(0, 10, scratch_format("%s" MIDI_END, track));
    return smuck_score_decode(file.bytes, file.size, "x.mid", NULL, NULL);
}

static smuck_playhead *on_synth(smuck_score *score, smuck_orchestra *orchestra,
                                smuck_engine *engine)
{
    smuck_playhead *head = smuck_playhead_new(score);
    smuck_instrument *port = smuck_orchestra_make(
        orchestra, "midi:synth", smuck_score_part(score, 0), WORDS("midi-api=jack"), NULL);
    assert_ok(smuck_playhead_set_instrument(head, 0, port));
    assert_ok(smuck_playhead_attach(head, engine));
    return head;
}

TEST(a_part_that_leaves_a_running_engine_is_put_back_too)
{
    static smuck_action *const ways[] = {swap_for_silence, remove_playhead};
    smuck_score *score = score_of(CHANGES "8F 00 82 3C 00");
    for (size_t i = 0; i < 2; i++) {
        midi_probe *synth = midi_probe_synth();
        smuck_engine *engine = smuck_engine_open(SMUCK_AUDIO_NULL, NULL, 0, 0, NULL);
        smuck_playhead *head = on_synth(score, smuck_orchestra_new(engine), engine);
        smuck_playhead_play(head);
        assert_ok(smuck_engine_start(engine, NULL));
        midi_probe_time_of(synth, "92 3C");
        smuck_engine_call(engine, ways[i], head);
        midi_probe_time_of(synth, "F0 7F 7F 04 01 7F 7F");
        smuck_engine_free(engine);
        assert_string_equal(heard_after(synth, "82 3C 40, "), undone);
    }
    smuck_score_free(score);
}

/** No server can be made to shut down one client, so this says what that client would. */
TEST(when_one_jack_client_is_shut_down_the_healthy_ones_make_way_for_new_ones)
{
    smuck_score *score = score_of("00 90 3C 64 8F 00 80 3C 00");
    midi_probe *synth = midi_probe_synth();
    smuck_engine *engine = smuck_engine_open(SMUCK_AUDIO_JACK, NULL, 0, 0, NULL);
    smuck_engine_set_reconnect(engine, true);
    smuck_playhead_play(on_synth(score, smuck_orchestra_new(engine), engine));
    assert_ok(smuck_engine_start(engine, NULL));
    midi_probe_time_of(synth, "90 3C");
    jack_clients_note_shutdown();
    midi_probe_time_of(synth, "B0 7B");
    assert_true(jack_server_await_port("outport 0", 10));
    smuck_engine_free(engine);
    smuck_score_free(score);
}

typedef struct {
    smuck_score *score;
    smuck_orchestra *orchestra;
    smuck_engine *engine;
    smuck_playhead *head;
} arrival;

static void arrive(void *context)
{
    arrival *next = context;
    next->head = on_synth(next->score, next->orchestra, next->engine);
}

static void start_playhead(void *head)
{
    smuck_playhead_play(head);
}

TEST(master_volume_ends_with_its_piece_though_another_follows_or_plays_on)
{
    smuck_score *quiet = score_of(CHANGES "8F 00 82 3C 00");
    smuck_score *plain = score_of("00 C3 05 00 93 40 64 8F 00 83 40 00");
    for (int overlaps = 0; overlaps < 2; overlaps++) {
        midi_probe *synth = midi_probe_synth();
        smuck_engine *engine = smuck_engine_open(SMUCK_AUDIO_NULL, NULL, 0, 0, NULL);
        smuck_orchestra *orchestra = smuck_orchestra_new(engine);
        smuck_playhead *first = on_synth(quiet, orchestra, engine);
        smuck_playhead_play(first);
        assert_ok(smuck_engine_start(engine, NULL));
        midi_probe_time_of(synth, "92 3C");
        arrival next = {plain, orchestra, engine};
        smuck_engine_call(engine, arrive, &next);
        if (overlaps) {
            smuck_engine_call(engine, start_playhead, next.head);
            midi_probe_time_of(synth, "93 40");
            assert_null(strstr(all_heard(synth), "04 01 7F 7F"));
        }
        smuck_engine_call(engine, remove_playhead, first);
        smuck_engine_call(engine, start_playhead, next.head);
        midi_probe_time_of(synth, "93 40");
        midi_probe_time_of(synth, "F0 7F 7F 04 01 7F 7F");
        assert_true(overlaps || strstr(heard_after(synth, "04 01 7F 7F"), "93 40"));
        smuck_engine_free(engine);
    }
    smuck_score_free(quiet);
    smuck_score_free(plain);
}

TEST(modes_and_drum_banks_are_put_back_and_unknown_gs_settings_by_a_reset)
{
    midi_probe *synth = midi_probe_synth();
    assert_ends_well(PLAY(file_of("00 F0 0A 41 10 42 12 40 01 30 06 09 F7 00 B9 00 7E 00 C9 00 "
                                  "00 B9 7A 00 00 B9 7E 01 00 99 24 64 01 89 24 00"),
                          "--midi-out", "synth"));
    assert_string_equal(heard_after(synth, "89 24 40, "),
                        "B9 00 7F, C9 00, B9 7F 00, B9 7A 7F, F0 41 10 42 12 40 00 7F 00 41 F7");
}

TEST(panic_puts_back_what_a_killed_piece_may_have_changed)
{
    midi_probe *synth = midi_probe_synth();
    assert_int_equal(SMUCK("panic", "synth", "--midi-api", "jack").status, 0);
    const char *heard = midi_probe_text(synth, "BDF");
    assert_contains(heard, "B2 79 00, D2 00, B2 01 00, B2 07 64, B2 0A 40, B2 0B 7F, B2 5B 28, "
                           "B2 5D 00, B2 00 00, B2 20 00, B2 65 00, B2 64 00, B2 06 02, B2 26 00");
    assert_contains(heard, "BF 64 01, BF 06 40, BF 26 00");
    assert_contains(heard, "BF 64 02, BF 06 40, BF 26 00, BF 65 7F, BF 64 7F");
    assert_contains(heard, "F0 7F 7F 04 01 7F 7F F7, F0 7F 7F 04 03 00 40 F7");
    assert_contains(heard, "F0 41 10 42 12 40 00 00 00 04 00 00 3C F7");
    assert_contains(heard, "F0 43 10 4C 00 00 06 40 F7");
    assert_null(strstr(heard, "B9 00"));
}

TEST(panic_reaches_every_port_at_once_and_a_signal_does_not_cut_it_short)
{
    midi_probe *probes[] = {midi_probe_synth(), midi_probe_open("other")};
    const process panic = process_start(WORDS(SMUCK_PROGRAM, "panic", "--midi-api", "jack"));
    midi_probe_time_of(probes[0], "B0 78");
    midi_probe_time_of(probes[1], "B0 78");
    for (size_t i = 0; i < 2; i++) {
        assert_null(strstr(midi_probe_text(probes[i], "8"), "8F 7F"));
    }
    process_stop(panic, SIGTERM);
    for (size_t i = 0; i < 2; i++) {
        midi_probe_time_of(probes[i], "F0 43 10 4C 00 00 06 40");
        midi_probe_time_of(probes[i], "8F 7F");
    }
    midi_probe_close(probes[1]);
}

TEST(a_loop_goes_back_to_the_default_reverb_and_says_master_volume_once)
{
    midi_probe *synth = midi_probe_synth();
    assert_ends_well(PLAY(file_of("00 90 3C 64 00 91 3E 64 01 B0 5B 7F 00 F0 07 7F 7F 04 01 00 20 "
                                  "F7 01 80 3C 00 00 81 3E 00"),
                          "--midi-out", "synth", "--loop=2"));
    assert_contains(midi_probe_text(synth, "B"), "B0 5B 7F, B0 5B 28, B0 5B 7F, B0 5B 28");
    assert_string_equal(midi_probe_text(synth, "F"),
                        "F0 7F 7F 04 01 00 20 F7, F0 7F 7F 04 01 7F 7F F7, "
                        "F0 7F 7F 04 01 00 20 F7, F0 7F 7F 04 01 7F 7F F7");
}

/* MPE */

TEST(with_mpe_a_notes_bend_pressure_and_timbre_go_to_its_own_channel)
{
    midi_probe *synth = midi_probe_synth();
    assert_ends_well(PLAY(file_of("00 B0 65 00 00 B0 64 06 00 B0 06 0F 00 E5 00 48 00 B5 4A 20 "
                                  "00 95 3C 64 01 96 40 64 01 B0 40 7F 01 E6 00 30 00 D6 33 "
                                  "00 B6 4A 44 01 85 3C 00 00 86 40 00"),
                          "--midi-out", "synth", "--mpe"));
    assert_contains(all_heard(synth), "B1 4A 20, E1 00 48, 91 3C 64, 92 40 64, B0 40 7F, E2 00 30, "
                                      "D2 33, B2 4A 44, 81 3C 40, 82 40 40, B0 40 00");
    assert_null(strstr(midi_probe_text(synth, "DE"), "E0 "));
    assert_null(strstr(all_heard(synth), "B0 64 00"));
    assert_contains(heard_after(synth, "82 40 40"), "B0 64 06, B0 06 00");
    assert_int_equal(midi_probe_left_down(synth), 0);
}

TEST(with_mpe_a_bend_of_two_semitones_is_scaled_to_48)
{
    midi_probe *synth = midi_probe_synth();
    assert_ends_well(
        PLAY(file_of("00 90 3C 64 01 E0 00 10 01 80 3C 00"), "--midi-out", "synth", "--mpe"));
    assert_string_equal(midi_probe_text(synth, "E"), "E1 00 3E, E1 00 40"); // -6144 / 24 is -256.
}

/* Long SysEx */

/** Part 0 strikes a note, sends `count` messages of `size` bytes and ends it. Part 1 has a note. */
static const char *dumps(int count, size_t size)
{
    const midi_bytes file =
        MIDI_FILE(0, 10, "00 90 3C 64 02 91 40 64 01 81 40 00 00 80 3C 00" MIDI_END);
    smuck_score *score = smuck_score_decode(file.bytes, file.size, "x.mid", NULL, NULL);
    uint8_t bytes[4000] = {0xF0, 0x7D};
    bytes[size - 1] = 0xF7;
    for (int i = 0; i < count; i++) {
        bytes[2] = (uint8_t)i;
        assert_ok(smuck_measure_add_event(
            smuck_part_measure(smuck_score_part(score, 0), 0),
            &(smuck_event){SMUCK_EVENT_SYSEX, {1, 10}, .bytes = bytes, size}));
    }
    size_t length = 0;
    void *encoded = smuck_score_encode(score, &length, "midi", 0, NULL, NULL);
    const char *path = scratch_write("dumps.mid", encoded, length);
    free(encoded);
    smuck_score_free(score);
    return path;
}

TEST(dumps_leave_at_a_cables_speed_to_the_last_and_hold_up_no_other_port)
{
    midi_probe *synth = midi_probe_synth();
    midi_probe *other = midi_probe_open("other");
    const process playing = PLAY(dumps(4, 1250), "--midi-out", "synth", "-i", "1=midi:other");
    midi_probe_time_of(other, "81 40");
    assert_null(strstr(all_heard(synth), "F0 7D 03"));
    assert_ends_well(playing);
    midi_probe_close(other);
    // A cable takes 1.2 s for three. The server's own clock runs slow on a busy machine.
    assert_true(midi_probe_time_of(synth, "F0 7D 03") - midi_probe_time_of(synth, "F0 7D 00") >
                0.5);
    assert_string_equal(heard_after(synth, "F0 7D 03 00 00 00 00 00 00 00 00 00 00 00 00 00, "),
                        "80 3C 40");
}

TEST(a_signal_gives_up_a_minute_of_dumps_and_still_ends_the_note)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY(dumps(50, 4000), "--midi-out", "synth");
    midi_probe_time_of(synth, "F0 7D 00");
    kill(playing.id, SIGTERM);
    const outcome ended = process_wait(playing, 10);
    assert_int_equal(ended.status, 0);
    assert_contains(ended.err, "bytes of SysEx had not been sent to 'synth:ear'");
    assert_int_equal(midi_probe_left_down(synth), 0);
}

/* Coming back */

static const char pulsing[] = CHANGES "01 82 3C 00 01 92 3C 64 01 82 3C 00";

static void assert_set_up_again(const midi_probe *probe)
{
    midi_probe_time_of(probe, "D2 22");
    const char *heard = midi_probe_text(probe, "BCDF");
    assert_contains(heard, "F0 7F 7F 04 01 00 20 F7");
    assert_contains(heard, "B2 7B 00, B2 00 08, B2 20 00, C2 05, B2 01 30");
    assert_contains(heard, "B2 64 00, B2 06 0C");
    midi_probe_time_of(probe, "92 3C");
}

TEST(a_device_that_comes_back_under_another_number_is_set_up_played_and_heard_again)
{
    jack_server_need();
    midi_probe *device = midi_probe_open("moog [20]");
    const process playing = PLAY(file_of(pulsing), "--loop", "--midi-out", "moog", "--midi-clock",
                                 "--midi-in", "moog", "--map", "cc1=0.cc20");
    midi_probe_time_of(device, "92 3C");
    midi_probe_close(device);
    assert_true(wait_for_text(playing.err_path, "output 'moog [20]:ear' has gone", 10));
    device = midi_probe_open("moog [24]");
    assert_set_up_again(device);
    assert_true(wait_for_text(playing.err_path, "input 'moog [20]:hand' is back", 10));
    midi_probe_send(device, 0xB0, 1, 127);
    midi_probe_time_of(device, "B2 14 7F");
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
    assert_int_equal(midi_probe_left_down(device), 0);
    midi_probe_close(device);
}

TEST(a_port_that_is_back_before_it_is_missed_or_before_it_is_ready_is_joined_again)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY(file_of(pulsing), "--loop", "--midi-out", "synth");
    midi_probe_time_of(synth, "92 3C");
    midi_probe_replug(synth, 0);
    assert_set_up_again(synth);
    midi_probe_replug(synth, 0.6);
    assert_set_up_again(synth);
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
}

TEST(no_note_is_lost_when_jack_changes_its_period)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY("-e", "c4|s d", "--loop", "--midi-out", "synth");
    midi_probe_time_of(synth, "90 3C");
    assert_int_equal(process_run(WORDS("jack_bufsize", "1024")).status, 0);
    sleep_seconds(0.2);
    assert_int_equal(process_run(WORDS("jack_bufsize", scratch_format("%d", JACK_PERIOD))).status,
                     0);
    for (const size_t count = midi_probe_count(synth); midi_probe_count(synth) < count + 4;) {
        require(monotonic_seconds() < playing.started + 15, "it fell silent");
        sleep_seconds(0.01);
    }
    kill(playing.id, SIGTERM);
    assert_ends_well(playing);
    const char *notes = midi_probe_text(synth, "9");
    for (size_t i = 0; i < strlen(notes); i += strlen("90 3C 64, ")) {
        assert_memory_equal(notes + i, i % 20 ? "90 3E" : "90 3C", 5);
    }
    assert_int_equal(midi_probe_left_down(synth), 0);
}

TEST(a_server_that_comes_back_is_joined_again_for_output_and_input)
{
    midi_probe *synth = midi_probe_synth();
    const process playing = PLAY(file_of(pulsing), "--loop", "--midi-out", "synth", "--midi-in",
                                 "synth", "--map", "cc1=0.cc20");
    midi_probe_time_of(synth, "92 3C");
    midi_probe_close(synth);
    jack_server_dismiss();
    synth = midi_probe_synth();
    assert_set_up_again(synth);
    assert_true(wait_for_text(playing.err_path, "input 'synth:hand' is back", 10));
    midi_probe_send(synth, 0xB0, 1, 127);
    midi_probe_time_of(synth, "B2 14 7F");
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
}

static void ignore_name(void *context, const char *name)
{
    (void)context;
    (void)name;
}

/** libjack would free the open port's client when the listing opens its own. */
TEST(ports_can_be_listed_just_after_the_server_of_an_open_port_has_gone)
{
    midi_probe_close(midi_probe_synth());
    smuck_engine *engine = smuck_engine_open(SMUCK_AUDIO_NULL, NULL, 0, 0, NULL);
    smuck_instrument *port = smuck_orchestra_make(smuck_orchestra_new(engine), "midi:virtual", NULL,
                                                  WORDS("midi-api=jack"), NULL);
    assert_non_null(port);
    jack_server_dismiss();
    assert_int_equal(smuck_midi_list(SMUCK_MIDI_JACK, SMUCK_MIDI_OUTPUT, ignore_name, NULL, NULL),
                     SMUCK_ERROR_UNAVAILABLE);
    smuck_instrument_free(port);
    smuck_engine_free(engine);
}
