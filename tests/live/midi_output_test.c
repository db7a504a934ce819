/** The bytes that reach a MIDI port, from scores built in code. Channels are written from 0. */
#include "harness/midi_probe.h"
#include "harness/process.h"
#include "harness/scratch.h"
#include "harness/testing.h"

#include <smuck/device.h>
#include <smuck/midi_port.h>

#include <stdio.h>

typedef struct {
    midi_probe *probe;
    smuck_engine *engine;
    smuck_orchestra *orchestra;
    smuck_score *score;
    smuck_playhead *head;
    smuck_midi_clock *clock;
    char warnings[2048];
} rig;

static void keep_warning(void *context, const char *message)
{
    rig *on = context;
    const size_t used = strlen(on->warnings);
    snprintf(on->warnings + used, sizeof on->warnings - used, "%s\n", message);
}

/** Its score goes at twenty beats a second. */
static void set_up(rig *on)
{
    *on = (rig){.probe = midi_probe_synth(), .score = smuck_score_new()};
    on->engine = smuck_engine_open(SMUCK_AUDIO_NULL, NULL, 0, 0, NULL);
    require(on->engine, "no engine");
    smuck_engine_set_warnings(on->engine, &(smuck_warnings){keep_warning, on});
    on->orchestra = smuck_orchestra_new(on->engine);
    assert_ok(smuck_score_set_tempo(on->score, smuck_beats(0, 1), 1200));
}

static smuck_part *add_part(rig *on)
{
    smuck_part *part = smuck_part_new();
    assert_ok(smuck_part_add(part, smuck_measure_new()));
    assert_ok(smuck_score_add(on->score, part));
    return part;
}

static void add_note(smuck_part *part, double pitch, int onset, int beats)
{
    smuck_note *note = smuck_note_new(pitch, smuck_beats(beats, 1));
    assert_ok(smuck_note_set_onset(note, smuck_beats(onset, 1)));
    assert_ok(smuck_note_set_velocity(note, 1));
    assert_ok(smuck_measure_add(smuck_part_measure(part, 0), note));
}

static void add_event(smuck_part *part, int onset, smuck_event event)
{
    event.onset = smuck_beats(onset, 1);
    assert_ok(smuck_measure_add_event(smuck_part_measure(part, 0), &event));
}

static smuck_event controller(int number, int value)
{
    return (smuck_event){.kind = SMUCK_EVENT_CONTROLLER, .number = number, .value = value};
}

static smuck_instrument *make(const rig *on, size_t part, const char *spec, const char *setting)
{
    smuck_error error;
    smuck_instrument *made =
        smuck_orchestra_make(on->orchestra, spec, smuck_score_part(on->score, part),
                             WORDS("midi-api=jack", setting), &error);
    require(made, "%s", error.message);
    return made;
}

static void cast(rig *on, const char *spec, const char *setting)
{
    on->head = smuck_playhead_new(on->score);
    for (size_t i = 0; i < smuck_score_part_count(on->score); i++) {
        assert_ok(smuck_playhead_set_instrument(on->head, i, make(on, i, spec, setting)));
    }
    assert_ok(smuck_playhead_attach(on->head, on->engine));
}

/** Closes the port, so that the probe has heard all there is, and checks that nothing is down. */
static void close_down(rig *on)
{
    smuck_engine_free(on->engine);
    smuck_score_free(on->score);
    assert_int_equal(midi_probe_left_down(on->probe), 0);
}

static void play(rig *on)
{
    smuck_playhead_play(on->head);
    assert_ok(smuck_engine_start(on->engine, NULL));
    assert_true(smuck_engine_wait(on->engine, 20));
    assert_ok(smuck_engine_stop(on->engine, NULL));
    smuck_midi_clock_free(on->clock);
    close_down(on);
}

static void cast_and_play(rig *on, const char *setting)
{
    cast(on, "midi:synth", setting);
    play(on);
}

#define assert_heard(on, kinds, text) assert_string_equal(midi_probe_text((on).probe, kinds), text)

TEST(bank_program_and_mix_come_before_the_first_note_and_events_keep_their_order)
{
    static const uint8_t sysex[] = {0xF0, 0x7D, 1, 2, 0xF7};
    rig on;
    set_up(&on);
    smuck_part *part = add_part(&on);
    assert_ok(smuck_part_set(part, SMUCK_PART_BANK, 128 * 2 + 3));
    assert_ok(smuck_part_set(part, SMUCK_PART_PROGRAM, 0x28));
    assert_ok(smuck_part_set(part, SMUCK_PART_PAN, 0x10));
    add_note(part, 60, 0, 6);
    add_event(part, 1, controller(1, 0x55));
    add_event(part, 2, (smuck_event){.kind = SMUCK_EVENT_BEND, .value = 4097});
    add_event(part, 3, (smuck_event){.kind = SMUCK_EVENT_SYSEX, .bytes = sysex, .size = 5});
    add_event(part, 4, (smuck_event){.kind = SMUCK_EVENT_PRESSURE, .value = 9});
    add_event(part, 5, (smuck_event){.kind = SMUCK_EVENT_KEY_PRESSURE, .number = 60, .value = 7});
    cast_and_play(&on, NULL);
    assert_heard(on, "89ABCDEF",
                 "B0 00 02, B0 20 03, C0 28, B0 07 64, B0 0A 10, 90 3C 7F, B0 01 55, E0 01 60, "
                 "F0 7D 01 02 F7, D0 09, A0 3C 07, 80 3C 40, "
                 "B0 00 00, B0 20 00, C0 28, B0 01 00, B0 0A 40, D0 00, E0 00 40");
}

TEST(drums_go_to_ten_and_a_part_that_asks_for_a_channel_gets_it_alone)
{
    rig on;
    set_up(&on);
    for (int i = 0; i < 4; i++) {
        add_note(add_part(&on), 0x30 + i, i, 1);
    }
    assert_ok(smuck_part_set(smuck_score_part(on.score, 1), SMUCK_PART_PERCUSSION, 1));
    assert_ok(smuck_part_set(smuck_score_part(on.score, 2), SMUCK_PART_CHANNEL, 0));
    cast_and_play(&on, "midi-keep-sound=1");
    assert_heard(on, "9C", "91 30 7F, 99 31 7F, 90 32 7F, 92 33 7F");
}

TEST(a_sixteenth_melodic_part_shares_a_channel_with_a_warning_and_keeps_its_program)
{
    rig on;
    set_up(&on);
    for (int i = 0; i < 16; i++) {
        assert_ok(smuck_part_set(add_part(&on), SMUCK_PART_PROGRAM, i));
    }
    add_note(smuck_score_part(on.score, 0), 60, 1, 1);
    add_note(smuck_score_part(on.score, 15), 62, 2, 1);
    add_note(smuck_score_part(on.score, 0), 64, 3, 1);
    add_note(smuck_score_part(on.score, 14), 65, 4, 1);
    cast_and_play(&on, NULL);
    assert_contains(on.warnings, "more parts than the 16 MIDI channels");
    assert_contains(midi_probe_text(on.probe, "9C"),
                    "C0 00, 90 3C 7F, C0 0F, 90 3E 7F, C0 00, 90 40");
    assert_contains(midi_probe_text(on.probe, "9"), "9F 41 7F");
}

TEST(a_key_comes_up_only_when_the_last_of_its_overlapping_notes_ends)
{
    rig on;
    set_up(&on);
    smuck_part *part = add_part(&on);
    add_note(part, 60, 0, 4);
    add_note(part, 60, 0, 1);
    add_note(part, 60, 2, 1);
    add_note(part, 72, 3, 2);
    cast_and_play(&on, NULL);
    assert_heard(on, "89", "90 3C 7F, 80 3C 40, 90 3C 7F, 90 48 7F, 80 3C 40, 80 48 40");
}

TEST(a_microtone_bends_its_channel_and_in_a_chord_borrows_a_spare_one)
{
    rig on;
    set_up(&on);
    smuck_part *part = add_part(&on);
    assert_ok(smuck_part_set(part, SMUCK_PART_PROGRAM, 5));
    add_note(part, 60.5, 0, 1); // A quarter of the range of two semitones: 8192 + 2048.
    add_note(part, 62, 1, 2);
    add_note(part, 64.75, 2, 1); // 65, less an eighth of the range: 8192 - 1024.
    cast_and_play(&on, NULL);
    assert_contains(midi_probe_text(on.probe, "9CE"), "C0 05, E0 00 50, 90 3C 7F, E0 00 40, "
                                                      "90 3E 7F, C1 05, E1 00 38, 91 41 7F");
    assert_contains(midi_probe_text(on.probe, "B"), "B1 65 00, B1 64 00, B1 06 02");
    assert_string_equal(on.warnings, "");
}

TEST(a_part_pinned_to_a_channel_stays_there_and_warns_of_a_chord_it_cannot_tune)
{
    rig on;
    set_up(&on);
    smuck_part *part = add_part(&on);
    add_note(part, 60, 0, 2);
    add_note(part, 64.25, 1, 1);
    cast(&on, "midi:SYNTH:ear@3", NULL);
    play(&on);
    assert_heard(on, "9E", "92 3C 7F, 92 40 7F");
    assert_contains(on.warnings, "out of tune");
}

TEST(mpe_announces_its_zone_and_gives_each_note_a_channel)
{
    rig on;
    set_up(&on);
    smuck_part *part = add_part(&on);
    add_event(part, 0, controller(SMUCK_CC_SUSTAIN, 127));
    add_note(part, 60, 0, 3);
    add_note(part, 60.375, 1, 2); // 3/8 of a semitone in a range of 48: 8192 + 64.
    add_event(part, 2, (smuck_event){.kind = SMUCK_EVENT_KEY_PRESSURE, .number = 60, .value = 7});
    cast_and_play(&on, "mpe=1");
    assert_memory_equal(midi_probe_text(on.probe, "9BC"), "B0 65 00, B0 64 06, B0 06 0F", 28);
    assert_contains(midi_probe_text(on.probe, "9DE"), "91 3C 7F, E2 40 40, 92 3C 7F, D1 07, D2 07");
    assert_contains(midi_probe_text(on.probe, "B"), "B0 40 7F");
}

TEST(a_reset_in_the_score_is_followed_by_the_program_again)
{
    static const uint8_t general_midi_on[] = {0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7};
    rig on;
    set_up(&on);
    smuck_part *part = add_part(&on);
    assert_ok(smuck_part_set(part, SMUCK_PART_PROGRAM, 5));
    add_event(part, 0,
              (smuck_event){.kind = SMUCK_EVENT_SYSEX, .bytes = general_midi_on, .size = 6});
    add_note(part, 60, 1, 1);
    cast_and_play(&on, NULL);
    assert_contains(midi_probe_text(on.probe, "9CF"), "F0 7E 7F 09 01 F7, C0 05, 90 3C 7F");
}

TEST(gain_and_pan_reach_the_port_as_controllers)
{
    rig on;
    set_up(&on);
    add_note(add_part(&on), 60, 0, 1);
    cast(&on, "midi:synth", NULL);
    assert_ok(smuck_playhead_set(on.head, "gain", 0.25, NULL)); // 100 x the root of 1/4 is 0x32.
    assert_ok(smuck_playhead_set(on.head, "pan", -1, NULL));
    play(&on);
    assert_contains(midi_probe_text(on.probe, "9B"), "B0 07 32, B0 0A 00, 90 3C 7F");
}

TEST(a_burst_larger_than_the_queue_to_jack_arrives_whole)
{
    enum { BURST = 6000 };
    rig on;
    set_up(&on);
    smuck_part *part = add_part(&on);
    add_note(part, 60, 0, 2);
    for (int i = 0; i < BURST; i++) {
        add_event(part, 1, (smuck_event){.kind = SMUCK_EVENT_PRESSURE, .value = 1 + i % 2});
    }
    cast_and_play(&on, NULL);
    assert_int_equal(strlen(midi_probe_text(on.probe, "D")),
                     BURST * strlen("D0 01, ") + strlen("D0 00"));
}

/* Each of these happens at beat 2 of a note that is held, bent and pedalled from 0 to 4. */

static void pause_there(void *context)
{
    smuck_playhead_pause(((rig *)context)->head);
}

static void seek_past(void *context)
{
    smuck_playhead_seek(((rig *)context)->head, smuck_beats(6, 1));
}

static void turn_round(void *context)
{
    smuck_playhead_set_rate(((rig *)context)->head, -1);
}

static void swap_for_silence(void *context)
{
    smuck_playhead_set_instrument(((rig *)context)->head, 0, NULL);
}

static void mute(void *context)
{
    smuck_playhead_set(((rig *)context)->head, "0.mute", 1, NULL);
}

static void cast_held_note(rig *on)
{
    set_up(on);
    smuck_part *part = add_part(on);
    add_event(part, 1, controller(SMUCK_CC_SUSTAIN, 127));
    add_event(part, 1, (smuck_event){.kind = SMUCK_EVENT_BEND, .value = 100});
    add_event(part, 5, controller(SMUCK_CC_SUSTAIN, 0));
    add_note(part, 60, 0, 4);
    assert_ok(smuck_measure_set_length(smuck_part_measure(part, 0), smuck_beats(7, 1)));
    cast(on, "midi:synth", NULL);
}

TEST(no_key_or_pedal_stays_down_after_a_pause_a_seek_a_reversal_a_swap_or_a_mute)
{
    static smuck_action *const ways[] = {pause_there, seek_past, turn_round, swap_for_silence,
                                         mute};
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        rig on;
        cast_held_note(&on);
        smuck_playhead_at(on.head, smuck_beats(2, 1), ways[i], &on);
        smuck_playhead_play(on.head);
        assert_ok(smuck_engine_start(on.engine, NULL));
        // The engine still runs, so it is not its stopping that lifts them.
        assert_non_null(midi_probe_await(on.probe, "B0 40 7F"));
        assert_non_null(midi_probe_await(on.probe, "B0 40 00"));
        assert_non_null(midi_probe_await(on.probe, "80 3C"));
        close_down(&on);
        assert_heard(on, "89", "90 3C 7F, 80 3C 40");
    }
}

TEST(a_loop_lifts_the_key_and_the_pedal_before_each_pass)
{
    rig on;
    cast_held_note(&on);
    smuck_playhead_set_range(on.head, smuck_beats(0, 1), smuck_beats(2, 1));
    smuck_playhead_set_loop(on.head, 2);
    play(&on);
    assert_heard(on, "89", "90 3C 7F, 80 3C 40, 90 3C 7F, 80 3C 40");
    assert_contains(midi_probe_text(on.probe, "9B"), "B0 40 7F, B0 40 00, 90 3C 7F, B0 40 7F");
}

TEST(a_part_made_again_while_its_old_self_lives_keeps_its_channel)
{
    rig on;
    set_up(&on);
    add_note(add_part(&on), 60, 0, 1);
    smuck_instrument *old = make(&on, 0, "midi:synth", NULL);
    cast(&on, "midi:synth", NULL);
    smuck_instrument_free(old);
    play(&on);
    assert_heard(on, "9", "90 3C 7F");
}

static void cast_with_clock(rig *on, int beats)
{
    set_up(on);
    add_note(add_part(on), 60, 0, beats);
    cast(on, "midi:synth", NULL);
    on->clock = smuck_midi_clock_new(on->orchestra, SMUCK_MIDI_JACK, "synth", NULL);
    require(on->clock, "no clock");
    assert_ok(smuck_midi_clock_follow(on->clock, on->head));
}

static const char *pulses(int count)
{
    return count == 0 ? "" : scratch_format("F8, %s", pulses(count - 1));
}

TEST(the_clock_starts_gives_24_pulses_a_beat_and_starts_again_at_a_loop)
{
    rig on;
    cast_with_clock(&on, 2);
    smuck_playhead_set_loop(on.head, 2);
    play(&on);
    assert_heard(on, "F", scratch_format("FA, %sFC, FA, %sFC", pulses(48), pulses(48)));
}

static void seek_between_sixteenths(void *context)
{
    smuck_playhead_seek(((rig *)context)->head, smuck_beats(32 * 8 + 1, 8));
}

TEST(after_a_seek_the_clock_continues_from_the_next_sixteenth)
{
    rig on;
    cast_with_clock(&on, 33);
    smuck_playhead_at(on.head, smuck_beats(47, 48), seek_between_sixteenths, &on);
    play(&on);
    // Beat 32 1/4 is sixteenth 129, which is 01 01 in two bytes of seven bits.
    assert_heard(
        on, "F",
        scratch_format("FA, %sFC, %sF2 01 01, FB, %sFC", pulses(24), pulses(3), pulses(18)));
}

TEST(backwards_the_clock_gives_the_tempo_and_never_starts_the_receiver)
{
    rig on;
    cast_with_clock(&on, 1);
    smuck_playhead_set_rate(on.head, -0.2);
    play(&on);
    assert_heard(on, "F", scratch_format("%sF8", pulses(23)));
    const heard_message *first = midi_probe_await(on.probe, "F8");
    const heard_message *end = midi_probe_await(on.probe, "80 3C");
    require(first && end, "nothing came");
    assert_true(end->time - first->time > 0.05 * 2); // A quarter of a second, on a quiet machine.
}
