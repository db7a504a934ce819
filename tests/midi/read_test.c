#include <harness/midi_bytes.h>
#include <harness/outline.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <score/nodes.h>
#include <score/sink.h>
#include <smuck/file.h>

#include <pthread.h>

/* Unless a test says otherwise, a quarter note has 96 ticks, which is 60 in hexadecimal. */
#define C_THEN_D "00 90 3C 7F 60 80 3C 40  00 90 3E 7F 60 80 3E 40"

/** The score read last. */
static smuck_score *score;

static void read_file(midi_bytes file)
{
    smuck_error error;
    smuck_score_free(score);
    outline_take_warnings();
    score = smuck_score_decode(file.bytes, file.size, "x.mid", &outlined_warnings, &error);
    require(score, "%s", error.message);
}

static smuck_part *part(size_t index)
{
    require(index < smuck_score_part_count(score), "there is no part %zu", index);
    return smuck_score_part(score, index);
}

static const char *refusal(const void *bytes, size_t size, smuck_status expected)
{
    smuck_error error;
    assert_null(smuck_score_decode(bytes, size, "x.mid", NULL, &error));
    assert_int_equal(error.status, expected);
    return scratch_format("%s", error.message);
}

TEST(each_track_and_channel_with_notes_is_a_part)
{
    read_file(MIDI_FILE(1, 96, "00 FF 03 04 'Duet' 00 FF 02 03 'CC0'" MIDI_END,
                        "00 FF 03 04 'Harp' 00 93 40 40 00 91 30 7F 30 40 00 00 93 40 00"
                        "30 81 30 21" MIDI_END,
                        "00 B5 07 10" MIDI_END, "20 99 24 01 20 24 00" MIDI_END));
    assert_int_equal(smuck_score_part_count(score), 3);
    assert_string_equal(outline_notes(part(0)), "48@0+1");
    assert_string_equal(outline_notes(part(1)), "64@0+1/2");
    assert_string_equal(outline_notes(part(2)), "36@1/3+1/3");
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), "Duet");
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_RIGHTS), "CC0");
    assert_string_equal(smuck_part_name(part(1)), "Harp");
    assert_int_equal(smuck_part_get(part(1), SMUCK_PART_CHANNEL), 3);
    assert_int_equal(smuck_part_get(part(2), SMUCK_PART_PERCUSSION), 1);
    assert_near(part(1)->measures.items[0]->notes.items[0]->velocity, 64.0 / 127, 1e-12);
    assert_int_equal(part(0)->measures.items[0]->notes.items[0]->release, 0x21);
}

TEST(notes_on_one_key_end_first_in_first_out)
{
    read_file(MIDI_FILE(0, 96, "00 90 3C 7F 60 3C 7F 60 3C 00 81 40 3C 00" MIDI_END));
    assert_string_equal(outline_notes(part(0)), "60@0+2 60@1+3");
    assert_string_equal(outline_take_warnings(), "");
}

TEST(a_note_never_ended_lasts_to_the_end_of_its_own_track)
{
    read_file(MIDI_FILE(1, 96, "60 90 3C 7F 60 FF 2F 00", "83 00 80 3C 00" MIDI_END));
    assert_string_equal(outline_notes(part(0)), "60@1+1");
    assert_contains(outline_take_warnings(), "x.mid: track 0, tick 96: a note never ends");
}

TEST(a_lost_note_off_harms_only_its_own_note)
{
    static const char *const cases[][2] = {
        {"00 90 3C 7F 60 3C 7F 30 3C 00 30 3C 7F 30 3C 00", "60@0+1 60@1+1/2 60@2+1/2"},
        {"00 90 3C 7F 30 3C 00 30 3C 7F 60 3C 7F 30 3C 00", "60@0+1/2 60@1+1 60@2+1/2"},
        /* Struck twice at once; overlapping legato; each on before the last off; no offs. */
        {"00 90 3C 7F 00 3C 7F 60 3C 00 60 3C 7F 30 3C 00", "60@0+1 60@0+1 60@2+1/2"},
        {"00 90 3C 7F 60 3C 7F 60 3C 7F 30 3C 00 30 3C 00", "60@0+1 60@1+3/2 60@2+1"},
        {"00 90 3C 7F 60 3C 7F 00 3C 00 60 3C 7F 00 3C 00 60 B0 07 40", "60@0+1 60@1+1 60@2+1"},
        {"00 90 3C 7F 60 3C 7F 60 B0 07 40", "60@0+1 60@1+1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        read_file(MIDI_FILE(0, 96, scratch_format("%s" MIDI_END, cases[i][0])));
        assert_string_equal(outline_notes(part(0)), cases[i][1]);
        assert_contains(outline_take_warnings(), "a note never ends");
    }
}

/** Writes the score as MIDI, and reads that in its place. */
static void write_and_read(const char *format)
{
    midi_bytes file = {0};
    void *bytes = smuck_score_encode(score, &file.size, format, 0, NULL, NULL);
    require(bytes && file.size <= sizeof file.bytes, "cannot write it");
    memcpy(file.bytes, bytes, file.size);
    free(bytes);
    read_file(file);
}

TEST(all_notes_off_and_its_kin_end_the_notes_of_their_channel)
{
    for (unsigned number = 119; number < 128; number++) {
        const bool ends = number == 120 || number >= 123;
        read_file(MIDI_FILE(
            1, 96, "00 90 3C 7F 00 91 30 7F 60 90 3E 7F 60 3C 00 00 3E 00 00 91 30 00" MIDI_END,
            scratch_format("60 B0 %02X 00" MIDI_END, number)));
        for (int trip = 0; trip < 2; trip++, write_and_read("midi")) {
            assert_string_equal(outline_notes(part(0)), ends ? "60@0+1 62@1+1" : "60@0+2 62@1+1");
            assert_string_equal(outline_notes(part(1)), "48@0+2");
            assert_string_equal(outline_take_warnings(), "");
        }
    }
}

TEST(a_note_that_all_notes_off_ends_needs_no_note_off)
{
    read_file(MIDI_FILE(0, 96, "00 90 3C 7F 60 B0 7B 00 60 90 3C 7F 60 3C 00" MIDI_END));
    assert_string_equal(outline_notes(part(0)), "60@0+1 60@2+1");
    assert_string_equal(outline_take_warnings(), "");
}

TEST(the_tracks_of_format_2_follow_one_another_each_at_its_own_tempo)
{
    read_file(MIDI_FILE(2, 96, "00 FF 51 03 0F4240" C_THEN_D MIDI_END, C_THEN_D MIDI_END));
    assert_string_equal(outline_notes(part(1)), "60@2+1 62@3+1");
    assert_string_equal(outline_measures(part(1)), "2 2");
    assert_near(smuck_score_duration(score), 2 * 1.0 + 2 * 0.5, 1e-9);
}

TEST(time_signatures_draw_the_barlines_and_one_in_mid_measure_cuts_it_short)
{
    read_file(MIDI_FILE(1, 1, "00 FF 58 04 03 03 18 08  04 FF 58 04 02 02 18 08" MIDI_END,
                        "02 90 3C 7F 07 3C 00" MIDI_END));
    assert_string_equal(outline_measures(part(0)), "3/2 3/2 1 2 2 1");
    assert_string_equal(outline_notes(part(0)), "60@2+7");
    assert_int_equal(smuck_measure_meter(smuck_part_measure(part(0), 2)).unit, 8);
    assert_int_equal(smuck_measure_note_count(smuck_part_measure(part(0), 1)), 1);
}

TEST(tempo_changes_count_from_any_track)
{
    read_file(MIDI_FILE(1, 96, C_THEN_D MIDI_END, "60 FF 51 03 1E8480" MIDI_END));
    assert_near(smuck_score_duration(score), 0.5 + 2, 1e-9);
}

TEST(smpte_ticks_are_fractions_of_a_second_whatever_the_tempo)
{
    const char *track =
        "00 90 3C 7F 00 FF 51 03 0F4240 83 74 FF 51 03 030D40 8B 5C 80 3C 00" MIDI_END;
    read_file(MIDI_FILE(0, 0xE728, track));
    assert_near(smuck_score_duration(score), 2000.0 / (25 * 40), 1e-9);
    assert_string_equal(outline_notes(part(0)), "60@0+2");
    read_file(MIDI_FILE(0, 0xE350, track));
    assert_near(smuck_score_duration(score), 2000 / (30000.0 / 1001 * 80), 1e-9);
}

TEST(settings_are_the_state_at_the_first_note)
{
    read_file(
        MIDI_FILE(0, 96,
                  "00 C0 05 10 B0 00 02 00 20 03 00 C0 28 00 B0 00 09 00 07 50 10 90 3C 7F"
                  "00 B0 0A 10 40 C0 2D 00 E0 00 00 00 D0 11 00 A0 3C 12 00 80 3C 00" MIDI_END));
    assert_int_equal(smuck_part_get(part(0), SMUCK_PART_PROGRAM), 0x28);
    assert_int_equal(smuck_part_get(part(0), SMUCK_PART_BANK), 2 * 128 + 3);
    assert_int_equal(smuck_part_get(part(0), SMUCK_PART_VOLUME), 0x50);
    assert_int_equal(smuck_part_get(part(0), SMUCK_PART_PAN), 0x10);
    assert_contains(outline_events(part(0)), "program=45@1 bend=-8192@1 pressure=17@1 key60=18@1");
}

TEST(gs_xg_and_gm2_can_each_move_the_drums)
{
    static const struct {
        const char *setup;
        int channel, percussion;
    } cases[] = {
        {"00 F0 0A 41 10 42 12 40 11 15 02 18 F7", 0, 1},
        {"00 F0 0A 41 10 42 12 40 1A 15 02 0F F7", 10, 1},
        {"00 F0 0A 41 10 42 12 40 10 15 00 1B F7", 9, 0},
        {"00 F0 0A 41 10 42 12 40 11 15 02 18 F7 00 F0 05 7E 7F 09 01 F7", 0, 0},
        {"00 F0 08 43 10 4C 00 00 7E 00 F7 00 B2 00 7F 00 C2 00", 2, 1},
        {"00 B2 00 7F 00 C2 00", 2, 0},
        {"00 B2 00 78 00 C2 00", 2, 1},
        {"00 B9 00 79 00 C9 00", 9, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        read_file(MIDI_FILE(0, 96,
                            scratch_format("%s 00 9%X 3C 7F 60 3C 00" MIDI_END, cases[i].setup,
                                           (unsigned)cases[i].channel)));
        require(smuck_part_get(part(0), SMUCK_PART_PERCUSSION) == cases[i].percussion, "case %zu",
                i);
    }
}

#define XG_ON "00 F0 08 43 10 4C 00 00 7E 00 F7"

TEST(a_channel_that_turns_to_drums_and_back_is_two_parts)
{
    static const char *const cases[][3] = {
        {"", "00 F0 0A 41 10 42 12 40 11 15 01 19 F7", "00 F0 0A 41 10 42 12 40 11 15 00 1A F7"},
        {"", "00 F0 0A 41 10 42 12 40 11 15 01 19 F7", "00 F0 0A 41 10 42 12 40 00 7F 00 41 F7"},
        {XG_ON, "00 F0 08 43 10 4C 08 00 07 02 F7", "00 F0 08 43 10 4C 08 00 07 00 F7"},
        {XG_ON, "00 B0 00 7F 00 C0 00", "00 B0 00 00 00 C0 30"},
        {"", "00 B0 00 78 00 C0 00", "00 B0 00 79 00 C0 30"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const char *const *steps = cases[i / 2];
        read_file(
            MIDI_FILE(1, 96, MIDI_END,
                      scratch_format("%s 00 C0 30 00 90 3C 7F 60 3C 00 %s 00 90 24 7F 60 24 00"
                                     "%s 00 90 3E 7F 60 3E 00" MIDI_END,
                                     steps[0], steps[1], steps[2])));
        for (int trip = 0; trip < 2; trip++, write_and_read(i % 2 ? "midi0" : "midi")) {
            assert_int_equal(smuck_score_part_count(score), 2);
            assert_string_equal(outline_notes(part(0)), "60@0+1 62@2+1");
            assert_string_equal(outline_notes(part(1)), "36@1+1");
            assert_int_equal(smuck_part_get(part(0), SMUCK_PART_PERCUSSION), 0);
            assert_int_equal(smuck_part_get(part(1), SMUCK_PART_PERCUSSION), 1);
            assert_int_equal(smuck_part_get(part(1), SMUCK_PART_CHANNEL), 0);
        }
    }
}

TEST(bank_0_leaves_the_drums_on_channel_10)
{
    read_file(MIDI_FILE(
        0, 96, XG_ON "00 99 24 7F 60 24 00 00 B9 00 00 00 C9 08 00 99 26 7F 60 26 00" MIDI_END));
    assert_string_equal(outline_notes(part(0)), "36@0+1 38@1+1");
    assert_int_equal(smuck_part_get(part(0), SMUCK_PART_PERCUSSION), 1);
}

TEST(tracks_that_name_one_device_share_its_port)
{
    read_file(MIDI_FILE(1, 96, "00 C0 01" MIDI_END, "00 FF 09 01 'A'" C_THEN_D MIDI_END,
                        "00 FF 09 01 'B' 00 C0 02" C_THEN_D MIDI_END,
                        "00 FF 09 01 'C' 00 FF 21 01 01 00 C0 03" C_THEN_D MIDI_END,
                        "00 FF 09 01 'B'" C_THEN_D MIDI_END, "00 FF 09 01 'C'" C_THEN_D MIDI_END));
    static const int programs[] = {1, 2, 3, 2, 3};
    for (int trip = 0; trip < 2; trip++, write_and_read("midi")) {
        for (size_t i = 0; i < COUNT_OF(programs); i++) {
            assert_int_equal(smuck_part_get(part(i), SMUCK_PART_PROGRAM), programs[i]);
            assert_int_equal(smuck_part_get(part(i), SMUCK_PART_CHANNEL), 0);
        }
    }
}

TEST(a_named_device_is_not_the_port_of_notes_that_name_none)
{
    read_file(MIDI_FILE(1, 96, "00 C0 01" C_THEN_D MIDI_END,
                        "00 FF 09 01 'B' 00 C0 02" C_THEN_D MIDI_END));
    for (int trip = 0; trip < 2; trip++, write_and_read("midi")) {
        assert_int_equal(smuck_part_get(part(0), SMUCK_PART_PROGRAM), 1);
        assert_int_equal(smuck_part_get(part(1), SMUCK_PART_PROGRAM), 2);
    }
}

TEST(a_channel_is_shared_by_the_tracks_of_one_port)
{
    read_file(MIDI_FILE(1, 96, "00 C0 06 00 B4 07 01" MIDI_END, "00 B0 40 7F" C_THEN_D MIDI_END,
                        C_THEN_D MIDI_END, "00 FF 21 01 01" C_THEN_D MIDI_END));
    assert_string_equal(outline_events(part(1)), "program=6@0 cc64=127@0");
    assert_int_equal(smuck_part_get(part(1), SMUCK_PART_PROGRAM), 6);
    assert_string_equal(outline_events(part(2)), "");
    assert_int_equal(score->loose_events.items[0].channel, 4);
}

TEST(sysex_packets_are_joined_and_go_in_the_first_part)
{
    read_file(MIDI_FILE(1, 96, C_THEN_D MIDI_END, "60 F0 02 43 12 10 F7 02 34 F7" MIDI_END));
    assert_string_equal(outline_events(part(0)), "sysex@1");
    const smuck_event *event = smuck_measure_event(smuck_part_measure(part(0), 0), 0);
    assert_int_equal(event->size, 5);
    assert_memory_equal(event->bytes, "\xF0\x43\x12\x34\xF7", 5);
}

TEST(a_key_signature_reaches_all_but_the_drums)
{
    read_file(
        MIDI_FILE(1, 96, "00 FF 59 02 FD 01" MIDI_END, C_THEN_D "00 99 24 7F 01 24 00" MIDI_END));
    const smuck_measure *measure = smuck_part_measure(part(0), 0);
    assert_int_equal(measure->marks.count, 1);
    assert_near(measure->marks.items[0].value, -3, 0);
    assert_string_equal(measure->marks.items[0].text, "minor");
    assert_int_equal(smuck_part_measure(part(1), 0)->marks.count, 0);
}

TEST(karaoke_words_go_to_the_track_that_sings_them)
{
    read_file(MIDI_FILE(
        1, 96,
        "00 FF 01 05 '@TAir' 00 FF 01 04 '@LEN' 00 FF 01 04 '\\Sum' 5E FF 01 04 'mer '" MIDI_END,
        "00 91 30 7F 81 40 30 00" MIDI_END, C_THEN_D MIDI_END));
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), "Air");
    smuck_note *const *notes = smuck_part_measure(part(1), 0)->notes.items;
    assert_string_equal(smuck_note_text(notes[0]), "Sum");
    assert_string_equal(smuck_note_text(notes[1]), "mer");
    assert_true(notes[0]->extras->lyrics.items[0].hyphenated);
    assert_true(notes[1]->extras->lyrics.items[0].continued);
    assert_false(notes[1]->extras->lyrics.items[0].hyphenated);
}

TEST(text_is_read_in_the_encoding_that_it_looks_like)
{
    static const char *const cases[][3] = {
        {"05 46 C3 BC 72 00", "Für", ""},
        {"04 46 FC 72 92", "Für’", "Windows-1252"},
        {"05 CF E5 F1 ED FF", "Песня", "Windows-1251"},
        {"06 82 B3 82 AD 82 E7", "さくら", "CP932"},
        {"06 FE FF 00 41 26 6D", "A♭", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        read_file(MIDI_FILE(0, 96, scratch_format("00 FF 03 %s" MIDI_END, cases[i][0])));
        assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), cases[i][1]);
        const char *warnings = outline_take_warnings();
        assert_contains(warnings, cases[i][2]);
        assert_int_equal(warnings[0] != '\0', cases[i][2][0] != '\0');
    }
}

TEST(one_code_page_serves_all_the_text_of_a_file)
{
    /* Alone, the first syllable would be UTF-8 for "é". */
    read_file(MIDI_FILE(
        1, 96,
        "00 FF 03 0E CED2B5C4D7E6B9FABACDCED2B5C4 00 FF 05 02 C3A9 60 FF 05 02 CEDD" MIDI_END,
        C_THEN_D MIDI_END));
    smuck_note *const *notes = smuck_part_measure(part(0), 0)->notes.items;
    assert_string_equal(smuck_note_text(notes[0]), "茅");
    assert_string_equal(smuck_note_text(notes[1]), "屋");
}

TEST(a_long_meta_event_does_not_swallow_the_notes_after_it)
{
    read_file(MIDI_FILE(0, 96, scratch_format("00 FF 03 82 2C '%300s'" C_THEN_D MIDI_END, "x")));
    assert_int_equal(strlen(smuck_score_get(score, SMUCK_SCORE_TITLE)), 300);
    assert_string_equal(outline_notes(part(0)), "60@0+1 62@1+1");
}

static void assert_repaired(midi_bytes file, const char *warning)
{
    read_file(file);
    const char *warnings = outline_take_warnings();
    assert_contains(warnings, warning);
    require(strchr(warnings, '\n') == strrchr(warnings, '\n'), "several warnings:\n%s", warnings);
    assert_string_equal(outline_notes(part(0)), "60@0+1 62@1+1");
}

TEST(each_kind_of_damage_to_a_track_is_mended_with_one_warning)
{
    static const char *const cases[][2] = {
        {"00 90 3C 7F 30 FF 01 00 30 3C 00 00 F0 01 F7 00 3E 7F 60 3E 00" MIDI_END,
         "x.mid: byte 31: running status"},
        {"00 90 3C 7F 20 F8 20 F2 01 02 10 F7 01 FA 10 80 3C 00 00 90 3E 7F 60 3E 00" MIDI_END,
         "byte 27: skipped a system message"},
        {"00 11 22 90 3C 7F 60 3C 00 00 3E 7F 60 3E 00" MIDI_END, "byte 23: skipped data"},
        {"00 90 3C C8 60 3C 00 00 3E 90 60 3E 00" MIDI_END, "byte 25: a data byte is above 127"},
        {"00 F0 02 41 10 00 F0 01 41" C_THEN_D MIDI_END, "byte 23: a SysEx message has no end"},
        {"00 FF 51 03 000000 00 FF 58 01 04 00 FF 58 02 04 FF" C_THEN_D MIDI_END, "makes no sense"},
        {"00 80 10 00" C_THEN_D MIDI_END, "track 0, tick 0: skipped a note off"},
        {C_THEN_D, "breaks off"},
        {C_THEN_D "00 FF 01 7F 41", "breaks off"},
        {C_THEN_D "FF FF FF FF FF 90 40 7F" MIDI_END, "breaks off"},
        {C_THEN_D MIDI_END "00 00", "byte 42: skipped bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_repaired(MIDI_FILE(0, 96, cases[i][0]), cases[i][1]);
    }
}

#define HEADER(format_and_tracks) "'MThd' 00000006" format_and_tracks "0060"
#define TRACK "'MTrk' 00000014" C_THEN_D MIDI_END

TEST(each_kind_of_damage_to_the_chunks_is_mended_with_one_warning)
{
    static const char *const cases[][2] = {
        {HEADER("0000 0001") "'XFIH' 00000004 'MTrk'" TRACK, "byte 14: skipped a chunk"},
        {HEADER("0000 0001") "00 00 00" TRACK "1A 1A", "byte 14: skipped bytes"},
        {HEADER("0001 0003") TRACK, "byte 10: the header's count of tracks"},
        {HEADER("0007 0001") TRACK, "byte 8: an unknown format"},
        {HEADER("0001 0002") "'MTrk' 00000005" C_THEN_D MIDI_END TRACK, "stated length"},
        {HEADER("0001 0002") "'MTrk' FFFFFFFF" C_THEN_D MIDI_END TRACK, "stated length"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_repaired(midi_bytes_of(cases[i][0]), cases[i][1]);
    }
    assert_string_equal(outline_notes(part(1)), "60@0+1 62@1+1");
}

TEST(wrappers_and_longer_headers_are_no_damage)
{
    const char *const files[] = {
        "'RIFF' 50000000 'RMID' 'DISP' 01000000 41 00 'data' 2A000000" HEADER("0000 0001") TRACK
        "'LIST' 04000000 'INFO'",
        scratch_format("%0256d" HEADER("0000 0001") TRACK, 0),
        "'MThd' 00000008 0000 0001 0060 0000" TRACK,
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        read_file(midi_bytes_of(files[i]));
        assert_string_equal(outline_take_warnings(), "");
        assert_string_equal(outline_notes(part(0)), "60@0+1 62@1+1");
    }
}

TEST(a_file_with_no_usable_header_or_track_is_refused_with_the_place)
{
    static const char *const cases[][2] = {
        {"'MThd' 00000006 00", "x.mid: byte 0: expected a whole MIDI header"},
        {"'MThd' 00000006 0000 0001 0000" TRACK, "x.mid: byte 12: "},
        {HEADER("0000 0001"), "x.mid: byte 14: expected a track"},
        {"'RIFF' 04000000 'RMID'", "expected a whole MIDI header"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const midi_bytes file = midi_bytes_of(cases[i][0]);
        assert_contains(refusal(file.bytes, file.size, SMUCK_ERROR_INPUT), cases[i][1]);
    }
}

/** A file whose one track is `opening`, then `events` over and over. */
static score_sink repeated(int division, const char *opening, const char *events, size_t times)
{
    score_sink file = {0};
    const midi_bytes head = MIDI_FILE(0, division, opening);
    const midi_bytes each = midi_bytes_of(events);
    sink_bytes(&file, head.bytes, head.size);
    for (size_t i = 0; i < times; i++) {
        sink_bytes(&file, each.bytes, each.size);
    }
    return file;
}

TEST(times_past_32_bits_of_ticks_are_exact)
{
    score_sink file = repeated(0x7FFF, "", "FF FF FF 7F 90 3C 7F 00 3C 00", 40);
    smuck_score *far = smuck_score_decode(file.bytes.items, file.bytes.count, "", NULL, NULL);
    assert_non_null(far);
    assert_beats(smuck_score_length(far), 40 * (int64_t)0x0FFFFFFF, 0x7FFF);
    smuck_score_free(far);
    sink_free(&file);
}

TEST(files_past_the_limits_are_refused)
{
    static const struct {
        const char *opening, *events;
        size_t times;
        const char *message;
    } cases[] = {
        {"00 90 3C 7F", "00 3C 7F", 1000001, "more than 1000000 notes"},
        {"00 C0 00", "00 01 00 02 00 03", 1000001, "more than 3000000 events"},
        {"00 90 3C 7F", "FF FF FF 7F 3C 00", 1, "more than 500000 measures"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        score_sink file = repeated(1, cases[i].opening, cases[i].events, cases[i].times);
        assert_contains(refusal(file.bytes.items, file.bytes.count, SMUCK_ERROR_LIMIT),
                        cases[i].message);
        sink_free(&file);
    }
}

TEST(events_are_counted_once_for_each_part_that_they_reach)
{
    score_sink file = repeated(96, "00 C0 00", "00 01", 5000);
    const midi_bytes track = midi_bytes_of(TRACK);
    for (int i = 0; i < 1001; i++) {
        sink_bytes(&file, track.bytes, track.size);
    }
    assert_contains(refusal(file.bytes.items, file.bytes.count, SMUCK_ERROR_LIMIT), "1000 parts");
    assert_contains(refusal(file.bytes.items, file.bytes.count - track.size, SMUCK_ERROR_LIMIT),
                    "counted over all parts");
    sink_free(&file);
}

static void *read_often(void *argument)
{
    const score_sink *file = argument;
    bool agree = true;
    for (int i = 0; i < 20; i++) {
        smuck_score *own = smuck_score_decode(file->bytes.items, file->bytes.count, "", NULL, NULL);
        agree &= own && smuck_score_length(own).numerator == 2000;
        smuck_score_free(own);
    }
    return agree ? argument : NULL;
}

TEST(several_threads_can_read_at_once)
{
    score_sink file = repeated(96, "", C_THEN_D, 1000);
    pthread_t threads[3];
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, read_often, &file), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        assert_non_null(result);
    }
    sink_free(&file);
}
