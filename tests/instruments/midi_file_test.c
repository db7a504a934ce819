/* What MPE, GM, GS and XG files say, by its sound. A tick is a beat, which is half a second. */
#include <harness/midi_bytes.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <smuck/file.h>
#include <smuck/orchestra.h>
#include <smuck/playhead.h>
#include <support/array.h>

#define LOWER_ZONE " 00 B0 65 00 00 B0 64 06 00 B0 06 0F "
#define GS_RESET " F0 0A 41 10 42 12 40 00 7F 00 41 F7 "

/** The first part, which holds the SysEx and is not heard. */
#define LEADER " 00 B3 07 00 00 93 18 01 00 83 18 00 "

static const char *const instruments[] = {
    "sine",
    "gm:church organ",
    "{synthDef: {id: 'tone', ugen: 'sinOsc', mul: 0.2}, note: {freq: 'tone.freq'}}",
    SMUCK_BINARY_DIR "/tests/modules/organ.so",
};

static smuck_score *score_from(midi_bytes file)
{
    smuck_error error;
    smuck_score *score = smuck_score_decode(file.bytes, file.size, "x.mid", NULL, &error);
    require(score, "%s", error.message);
    return score;
}

/** Two seconds from the beat `from`. Frees the score. */
static recording hear_score(smuck_score *score, const char *spec, int from)
{
    static const char *const settings[] = {"soundfont=/usr/share/sounds/sf2/TimGM6mb.sf2", NULL};
    smuck_engine *engine = smuck_engine_new(48000, NULL);
    smuck_orchestra *orchestra = smuck_orchestra_new(engine);
    smuck_playhead *head = smuck_playhead_new(score);
    for (size_t i = 0; i < smuck_score_part_count(score); i++) {
        smuck_error error;
        smuck_instrument *made =
            smuck_orchestra_make(orchestra, spec, smuck_score_part(score, i), settings, &error);
        require(made, "%s", error.message);
        assert_ok(smuck_playhead_set_instrument(head, i, made));
    }
    assert_ok(smuck_playhead_attach(head, engine));
    smuck_playhead_seek(head, smuck_beats(from, 1));
    smuck_playhead_play(head);
    const recording sound = recording_render(engine, 2);
    smuck_engine_free(engine);
    smuck_score_free(score);
    return sound;
}

static recording hear_from(midi_bytes file, const char *spec, int from)
{
    return hear_score(score_from(file), spec, from);
}

static recording hear(midi_bytes file, const char *spec)
{
    return hear_from(file, spec, 0);
}

static recording beat(recording sound, int number)
{
    return recording_between(sound, number * 0.5 + 0.15, number * 0.5 + 0.5);
}

#define assert_pitch(sound, number, pitch)                                                         \
    assert_near(recording_pitch(beat(sound, number), (pitch)-2, (pitch) + 2), pitch, 0.08)

static double loudness(recording sound, int number)
{
    return recording_rms(beat(sound, number), LEFT);
}

TEST(a_member_channel_bends_48_semitones_and_the_masters_bend_is_added)
{
    // 1024 of 8192 is 6 semitones of 48, and 4096 is 1 of the master's 2.
    const midi_bytes file = MIDI_FILE(0, 1,
                                      LOWER_ZONE "00 91 45 64 01 E1 00 48 01 E0 00 60 01 E1 00 38"
                                                 " 01 81 45 00" MIDI_END);
    for (size_t i = 0; i < COUNT_OF(instruments); i++) {
        const recording sound = hear(file, instruments[i]);
        assert_pitch(sound, 0, 69);
        assert_pitch(sound, 1, 75);
        assert_pitch(sound, 2, 76);
        assert_pitch(sound, 3, 64);
    }
    assert_pitch(hear_from(file, "sine", 2), 0, 76);
}

TEST(the_masters_pedal_holds_the_notes_of_its_members_and_no_others)
{
    // An upper zone of two members, channels 15 and 14.
    const char *const zone = "00 BF 65 00 00 BF 64 06 00 BF 06 02 00 BF 40 7F 02 BF 40 00" MIDI_END;
    for (size_t i = 0; i < COUNT_OF(instruments); i++) {
        const recording member =
            hear(MIDI_FILE(1, 1, zone, "00 9D 45 64 01 8D 45 00" MIDI_END), instruments[i]);
        const recording other =
            hear(MIDI_FILE(1, 1, zone, "00 9C 45 64 01 8C 45 00" MIDI_END), instruments[i]);
        assert_true(loudness(member, 1) > 0.5 * loudness(member, 0));
        assert_true(loudness(member, 3) < 0.1 * loudness(member, 0));
        assert_true(loudness(other, 1) < 0.5 * loudness(member, 1));
    }
}

TEST(a_bend_range_for_one_member_is_for_all_until_the_zone_ends)
{
    const recording sound =
        hear(MIDI_FILE(0, 1,
                       LOWER_ZONE "00 B1 65 00 00 B1 64 00 00 B1 06 18 00 E2 00 50 00 92 45 64"
                                  " 01 B0 06 00 01 82 45 00" MIDI_END),
             "sine");
    assert_pitch(sound, 0, 69 + 24 / 4.0);
    assert_pitch(sound, 1, 69 + 2 / 4.0);
}

TEST(channel_ten_is_no_drum_kit_inside_a_zone)
{
    smuck_score *score = score_from(MIDI_FILE(0, 1, LOWER_ZONE "00 99 45 64 01 89 45 00" MIDI_END));
    assert_int_equal(smuck_part_get(smuck_score_part(score, 0), SMUCK_PART_PERCUSSION), 0);
    smuck_score_free(score);
}

TEST(registered_tuning_outlasts_reset_all_controllers_on_every_instrument)
{
    // Three semitones up and then half of one; a range of one and a half, bent fully down.
    const midi_bytes file = MIDI_FILE(0, 1,
                                      "00 B0 65 00 00 B0 64 02 00 B0 06 43 00 90 45 64"
                                      " 01 B0 64 01 00 B0 06 60"
                                      " 01 B0 64 00 00 B0 06 01 00 B0 26 32 00 E0 00 00"
                                      " 01 B0 79 00 01 80 45 00" MIDI_END);
    for (size_t i = 0; i < COUNT_OF(instruments); i++) {
        const recording sound = hear(file, instruments[i]);
        assert_pitch(sound, 0, 72);
        assert_pitch(sound, 1, 72.5);
        assert_pitch(sound, 2, 71);
        assert_pitch(sound, 3, 72.5);
    }
}

/** A note on channel 5 in the second part, after `sysex` in the first. */
static midi_bytes after_sysex(const char *sysex)
{
    return MIDI_FILE(1, 1, scratch_format("00 %s" LEADER MIDI_END, sysex),
                     "00 94 45 64 04 84 45 00" MIDI_END);
}

TEST(key_shift_and_tuning_reach_every_part_in_each_dialect)
{
    static const struct {
        const char *sysex;
        double pitch;
    } cases[] = {
        {"F0 07 7F 7F 04 04 00 43 F7", 72},
        {"F0 07 7F 7F 04 03 00 20 F7", 68.5},
        {"F0 14 7E 7F 08 08 00 00 10 40 40 40 40 40 40 40 40 40 5E 40 40 F7", 69.3},
        {"F0 14 7E 7F 08 08 03 7F 6F 40 40 40 40 40 40 40 40 40 5E 40 40 F7", 69},
        {"F0 0A 41 10 42 12 40 00 05 3B 00 F7", 64},
        {"F0 0D 41 10 42 12 40 00 00 00 05 0F 04 28 F7", 69.5}, // 0x5F4 is 0x400 + 500.
        {"F0 0A 41 10 42 12 40 15 16 42 53 F7", 71},
        {"F0 0A 41 10 42 12 40 14 16 42 54 F7", 69},
        {"F0 15 41 10 42 12 40 15 40 40 40 40 40 40 40 40 40 40 0E 40 40 1D F7", 68.5},
        {"F0 08 43 10 4C 00 00 06 47 F7", 76},
        {"F0 0B 43 10 4C 00 00 00 00 02 00 0C F7", 68.5}, // 0x20C is 0x400 - 500.
        {"F0 08 43 10 4C 08 04 08 3F F7", 68},
        {"F0 08 43 10 4C 08 04 4A 68 F7", 69.4},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_pitch(hear(after_sysex(cases[i].sysex), instruments[1]), 1, cases[i].pitch);
        assert_pitch(hear_from(after_sysex(cases[i].sysex), "sine", 2), 0, cases[i].pitch);
    }
}

TEST(a_sample_dump_does_not_use_up_the_room_for_sysex_that_all_parts_hear)
{
    enum { PARTS = 100, DUMP_SIZE = 1000000 };
    static uint8_t dump[DUMP_SIZE];
    memcpy(dump, (uint8_t[]){0xF0, 0x7E, 0x00, 0x02}, 4);
    dump[DUMP_SIZE - 1] = 0xF7;
    static const uint8_t shift[] = {0xF0, 0x7F, 0x7F, 0x04, 0x04, 0x00, 0x43, 0xF7};
    smuck_score *score = score_from(after_sysex("F0 02 7D F7"));
    smuck_measure *first = smuck_part_measure(smuck_score_part(score, 0), 0);
    assert_ok(smuck_measure_add_event(
        first, &(smuck_event){SMUCK_EVENT_SYSEX, {0, 1}, .bytes = dump, sizeof dump}));
    assert_ok(smuck_measure_add_event(
        first, &(smuck_event){SMUCK_EVENT_SYSEX, {0, 1}, .bytes = shift, sizeof shift}));
    while (smuck_score_part_count(score) < PARTS) {
        assert_ok(smuck_score_add(score, smuck_part_new()));
    }
    assert_pitch(hear_score(score, "sine", 0), 1, 72);
}

TEST(key_shift_leaves_the_drums_alone)
{
    const char *const drums = "00 99 26 64 01 89 26 00" MIDI_END;
    const recording plain = hear(MIDI_FILE(1, 1, drums), "gm");
    const recording shifted =
        hear(MIDI_FILE(1, 1, "00 F0 08 43 10 4C 00 00 06 47 F7" MIDI_END, drums), "gm");
    assert_true(recording_peak(plain) > 0.01);
    assert_near(recording_difference(plain, shifted), 0, 0);
}

TEST(master_volume_is_squared_as_a_channels_is)
{
    static const char *const halves[] = {"F0 07 7F 7F 04 01 40 40 F7",
                                         "F0 0A 41 10 42 12 40 00 04 40 7C F7",
                                         "F0 08 43 10 4C 00 00 04 40 F7"};
    for (size_t spec = 0; spec < 2; spec++) {
        const double full = loudness(hear(after_sysex("F0 02 7D F7"), instruments[spec]), 1);
        for (size_t i = 0; i < COUNT_OF(halves); i++) {
            assert_near(loudness(hear(after_sysex(halves[i]), instruments[spec]), 1) / full,
                        pow(64 / 127.0, 2), 0.01);
        }
    }
}

TEST(a_reset_puts_back_the_program_the_controllers_and_the_tuning_of_every_part)
{
    static const char *const resets[] = {"F0 05 7E 7F 09 01 F7", GS_RESET,
                                         "F0 08 43 10 4C 00 00 7E 00 F7"};
    const recording piano = hear(MIDI_FILE(0, 1, "03 94 45 64 01 84 45 00" MIDI_END), "gm");
    for (size_t i = 0; i < COUNT_OF(resets); i++) {
        const midi_bytes file = MIDI_FILE(
            1, 1,
            scratch_format("00 F0 07 7F 7F 04 04 00 43 F7" LEADER "02 %s" MIDI_END, resets[i]),
            "00 C4 13 00 B4 0B 20 00 B4 40 7F 00 E4 00 60 00 94 45 64 01 84 45 00"
            " 02 94 45 64 01 84 45 00" MIDI_END);
        const recording sound = hear(file, "gm");
        assert_pitch(sound, 0, 73);
        // An organ that was still held would give 1. Its reverb gives 0.54 in FluidSynth 2.6.
        assert_true(loudness(sound, 2) < 0.7 * loudness(sound, 1));
        assert_near(recording_pitch(beat(sound, 3), 67, 75),
                    recording_pitch(beat(piano, 3), 67, 75), 0.01);
        assert_near(loudness(sound, 3) / loudness(piano, 3), 1, 0.03);
        assert_near(loudness(hear_from(file, "gm", 3), 0) / loudness(piano, 3), 1, 0.03);
    }
}

TEST(an_opening_reset_leaves_the_program_that_follows_it)
{
    const char *const notes = "00 C4 13 00 94 45 64 01 84 45 00" MIDI_END;
    const recording plain = hear(MIDI_FILE(1, 1, notes), "gm");
    const recording reset = hear(MIDI_FILE(1, 1, "00" GS_RESET MIDI_END, notes), "gm");
    assert_true(recording_peak(plain) > 0.01);
    assert_near(recording_difference(plain, reset), 0, 0);
}
