/* Reading MusicXML as programs really write it, and refusing what is past the limits. */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/sketch.h>

#include <score/nodes.h>
#include <smuck/file.h>
#include <support/input_file.h>

#include <glib.h>
#include <zip.h>

#define ATTRIBUTES(children) "{<attributes>" children "</attributes>} "
#define METER(count) ATTRIBUTES("<time><beats>" count "</beats><beat-type>4</beat-type></time>")
#define METER_OF(count, unit)                                                                      \
    ATTRIBUTES("<time><beats>" count "</beats><beat-type>" unit "</beat-type></time>")
#define STYLE(children) ATTRIBUTES("<measure-style>" children "</measure-style>")
#define DIVISIONS(count) ATTRIBUTES("<divisions>" count "</divisions>")
#define TUPLET(type, actual, normal)                                                               \
    "{<type>" type "</type><time-modification><actual-notes>" actual                               \
    "</actual-notes><normal-notes>" normal "</normal-notes></time-modification>} "
#define TRIPLET TUPLET("eighth", "3", "2")
#define PITCH(step, more) "<pitch><step>" step "</step>" more "<octave>4</octave></pitch>"
#define ONE_NOTE                                                                                   \
    "<attributes><divisions>1</divisions></attributes><note>" PITCH(                               \
        "C", "") "<duration>1</duration></note>"

static reading read_sketch(const char *sketch)
{
    return read_text(sketch_xml("", sketch));
}

static reading read_sketch_from(const char *software, const char *sketch)
{
    return read_text(scratch_format("<score-partwise><identification><encoding><software>%s"
                                    "</software></encoding></identification>%s",
                                    software, strstr(sketch_xml("", sketch), "<part-list>")));
}

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += *text == '\n';
    }
    return count;
}

/** Asserts the notes, and that the only warning holds `warning`; "" is for no warning. */
#define assert_reads(result, notes, warning)                                                       \
    do {                                                                                           \
        const reading read_ = (result);                                                            \
        require(read_.score, "%s", read_.error.message);                                           \
        assert_string_equal(notes_of(read_.score), notes);                                         \
        assert_contains(read_.warnings, warning);                                                  \
        require(count_lines(read_.warnings) == ((warning)[0] != 0), "%s", read_.warnings);         \
    } while (0)

static const smuck_part *part_listed(const char *listed, const char *sketch)
{
    const reading result = read_text(sketch_xml(listed, sketch));
    require(result.score, "%s", result.error.message);
    return smuck_score_part(result.score, 0);
}

static const char *titled(const char *prologue, const char *title)
{
    return scratch_format(
        "%s<score-partwise><movement-title>%s</movement-title><part-list><score-part id='P1'/>"
        "</part-list><part id='P1'><measure>" ONE_NOTE "</measure></part></score-partwise>",
        prologue, title);
}

static const char *title_of(reading result)
{
    require(result.score, "%s", result.error.message);
    return smuck_score_get(result.score, SMUCK_SCORE_TITLE);
}

static const char *repeated(const char *text, size_t count)
{
    GString *all = g_string_new("");
    while (count-- > 0) {
        g_string_append(all, text);
    }
    const char *kept = scratch_format("%s", all->str);
    g_string_free(all, true);
    return kept;
}

/* Time */

TEST(chords_backups_and_forwards_place_notes)
{
    assert_reads(read_sketch("C5:2 +E5:2 D5 -3 {<forward><duration>1</duration></forward>} G3:2"),
                 "C5 0 2, E5 0 2, G3 1 2, D5 2 1", "");
}

TEST(divisions_may_change_and_durations_may_be_decimal)
{
    assert_reads(read_sketch("C4:1.5 " DIVISIONS("8") "D4:4 | E4:2,0"),
                 "C4 0 1.5, D4 1.5 0.5, E4 2 0.25", "");
}

TEST(rounded_tuplets_are_exact_with_or_without_a_correction)
{
    const char *triplets = DIVISIONS("8") "C4:3" TRIPLET "D4:3" TRIPLET "E4:3" TRIPLET;
    const char *exact = "G3 0 2, C4 0 0.33333, D4 0.33333 0.33333, E4 0.66667 0.33333, F4 1 1";
    assert_reads(read_sketch(scratch_format("%s-1 F4:8 -16 G3:16", triplets)), exact,
                 "rounded duration");
    assert_reads(read_sketch(scratch_format("%sF4:8 -17 G3:16", triplets)), exact,
                 "rounded duration");
    assert_reads(read_sketch(scratch_format("%sF4:8 -16 G3:16", triplets)), exact,
                 "rounded duration");
    assert_reads(read_sketch("C4:0.333" TRIPLET "D4:0.333" TRIPLET "E4:0.333" TRIPLET "F4 -2 G3:2"),
                 exact, "rounded duration");
}

TEST(a_large_correction_inside_a_rounded_tuplet_moves_nothing)
{
    assert_reads(read_sketch(DIVISIONS("100") "C4:33" TRIPLET "-5 D4:33" TRIPLET "E4:33" TRIPLET),
                 "C4 0 0.33333, D4 0.33333 0.33333, E4 0.66667 0.33333", "rounded duration");
}

TEST(a_plain_or_dotted_value_that_the_divisions_cannot_count_is_exact)
{
    assert_reads(read_sketch(DIVISIONS("17") "C4:8{<type>eighth</type>} D4:17"),
                 "C4 0 0.5, D4 0.5 1", "rounded duration");
    assert_reads(read_sketch("C4:2{<type>quarter</type><dot/>} D4"), "C4 0 1.5, D4 1.5 1",
                 "rounded duration");
    assert_reads(read_sketch(DIVISIONS("3") "C4{<type>eighth</type>}"), "C4 0 0.33333", "");
}

TEST(notes_of_a_chord_that_are_printed_alike_are_equally_long)
{
    assert_reads(read_sketch("C4:3 +E4:2{<type>half</type><dot/>} +G4:2{<type>half</type>}"),
                 "C4 0 3, E4 0 3, G4 0 2", "");
}

TEST(a_backup_past_the_barline_stops_there_with_one_warning_at_its_first_place)
{
    assert_reads(read_sketch("C4 | D4 -4 E4 | F4 -9 G4"), "C4 0 1, D4 1 1, E4 1 1, F4 2 1, G4 2 1",
                 "part P1, measure 2: a <backup> goes past the barline");
    assert_contains(read_sketch("C4 | D4 -4 E4").warnings, "test.xml:3:");
}

TEST(parts_stay_together_through_overfull_short_empty_and_missing_measures)
{
    assert_reads(
        read_sketch(METER("2") "C4:3 | D4:2 & " METER("2") "{<note><rest measure='yes'/>"
                                                           "<duration>2</duration></note>} | F4:2"),
        "C4 0 3, D4 3 2, F4 3 2", "measure 1: the measure is longer than its meter");
    assert_reads(read_sketch("C4 | D4 & E4:2 | F4"), "C4 0 1, E4 0 2, D4 2 1, F4 2 1",
                 "shorter than in another part");
    assert_reads(read_sketch(METER("3") "| C4"), "C4 3 1", "the measure is empty");
    assert_reads(read_sketch("C4 & E4 | F4"), "C4 0 1, E4 0 1, F4 1 1",
                 "the part lacks this measure");
}

TEST(a_pickup_stays_short_beside_a_full_measures_rest)
{
    assert_reads(
        read_sketch(METER("4") "C4 | D4:4 & " METER("4") "{<note><rest measure='yes'/>"
                                                         "<duration>4</duration></note>} | r:4"),
        "C4 0 1, D4 1 4", "");
}

TEST(a_note_with_no_duration_or_no_divisions_goes_by_its_type)
{
    assert_reads(read_sketch("{<note>" PITCH("C", "") "<type>half</type><dot/></note>}"), "C4 0 3",
                 "no usable duration");
    assert_reads(
        read_text(
            "<score-partwise><part-list><score-part id='P1'/></part-list><part id='P1'><measure>"
            "<note>" PITCH("C", "") "<duration>48</duration><type>half</type></note>"
                                    "</measure></part></score-partwise>"),
        "C4 0 2", "<divisions> is missing");
}

TEST(a_compound_meter_is_its_sum)
{
    const smuck_part *part =
        part_listed("", ATTRIBUTES("<time><beats>1+2</beats><beat-type>4</beat-type>"
                                   "<beats>1</beats><beat-type>8</beat-type></time>") "r:3.5");
    assert_int_equal(part->measures.items[0]->meter.count, 7);
    assert_int_equal(part->measures.items[0]->meter.unit, 8);
}

/* Bars */

#define WHOLE_REST "r:4{<type>whole</type>} "

TEST(a_lone_whole_rest_fills_a_bar_of_any_meter)
{
    assert_reads(read_sketch(METER("3") "C4:3 | D4 & " METER("3") WHOLE_REST "| E4"),
                 "C4 0 3, D4 3 1, E4 3 1", "");
    assert_reads(read_sketch(METER("3") WHOLE_REST "| D4 & " METER("3") WHOLE_REST "| E4"),
                 "D4 3 1, E4 3 1", "");
    assert_reads(read_sketch(METER("6") WHOLE_REST "| D4"), "D4 6 1", "");
    assert_reads(read_sketch(METER("6") WHOLE_REST "C4:2 | D4"), "C4 4 2, D4 6 1", "");
}

TEST(a_whole_rest_is_a_measures_rest_on_its_own_staff_and_whatever_it_claims)
{
    assert_reads(read_sketch(METER("3") "C4:3 -3 r:4{<staff>2</staff>} | D4"), "C4 0 3, D4 3 1",
                 "");
    assert_reads(
        read_sketch(METER("6") "{<note><rest measure='yes'/><duration>4</duration></note>} | D4"),
        "D4 6 1", "");
}

TEST(a_whole_rest_does_not_lengthen_a_short_bar)
{
    assert_reads(read_sketch(METER("6") "r:6 | C4:4 | D4 & " METER("6") "r:6 | " WHOLE_REST "| r"),
                 "C4 6 4, D4 10 1", "");
}

TEST(a_rest_past_the_barline_holds_nobody_up)
{
    assert_reads(read_sketch(METER("2") "C4 r:2 r | D4 & " METER("2") "E4:2 | F4"),
                 "C4 0 1, E4 0 2, D4 2 1, F4 2 1", "measure 1: a rest goes past the barline");
    assert_reads(read_sketch(METER("2") "C4 r:2 | D4"), "C4 0 1, D4 2 1", "a rest goes past");
}

TEST(a_long_bar_keeps_its_rests_if_a_note_a_fermata_or_all_parts_need_it)
{
    assert_string_equal(notes_of(read_sketch(METER("2") "C4:3 r | D4").score), "C4 0 3, D4 4 1");
    assert_string_equal(
        notes_of(read_sketch(METER("2") "C4:2 r{<notations><fermata/></notations>} | D4").score),
        "C4 0 2, D4 3 1");
    assert_string_equal(
        notes_of(read_sketch(METER("2") "C4 r:2 | D4 & " METER("2") "r:3 | r").score),
        "C4 0 1, D4 3 1");
}

#define REST_OF_THREE STYLE("<multiple-rest>3</multiple-rest>") "r:2 "

TEST(a_multiple_rest_gets_the_measures_that_it_lacks)
{
    assert_reads(read_sketch(METER("2") REST_OF_THREE "| C4"), "C4 6 1", "");
    assert_reads(read_sketch(METER("2") REST_OF_THREE "| C4 & " METER("2") REST_OF_THREE "| E4"),
                 "C4 6 1, E4 6 1", "");
    assert_reads(read_sketch(METER("2") REST_OF_THREE "| r:2 | r:2 | C4"), "C4 6 1", "");
    assert_reads(read_sketch(METER("2") REST_OF_THREE "| C4 & " METER("2") "r:2 | D4:2 | r:2 | E4"),
                 "D4 2 2, C4 6 1, E4 6 1", "");
    assert_reads(read_sketch(METER("2") REST_OF_THREE "| C4 & " METER("2") "D4:2 | E4"),
                 "D4 0 2, C4 2 1, E4 2 1", "");
}

TEST(multiple_rests_may_follow_each_other_or_differ_between_parts)
{
    assert_reads(read_sketch(METER("2") REST_OF_THREE "| " REST_OF_THREE "| C4"), "C4 12 1", "");
    assert_reads(
        read_sketch(METER("2") REST_OF_THREE "| C4:2 & " METER("2") "E4:2 | " REST_OF_THREE),
        "E4 0 2, C4 6 2", "");
}

TEST(measure_numbers_tell_that_a_multiple_rest_is_one_measure_in_every_part)
{
    const char *part = METER("2") REST_OF_THREE "| r:2 | C4 ";
    g_autofree char *xml = g_strdup(sketch_xml("", scratch_format("%s& %s", part, part)));
    for (char *at = xml; (at = strstr(at, "number='"));) {
        at += strlen("number='");
        *at = "145"[*at - '1'];
    }
    assert_reads(read_text(xml), "C4 8 1, C4 8 1", "");
}

TEST(a_repeat_sign_and_a_tempo_come_after_all_of_a_multiple_rest)
{
    const char *sketch = METER("2") "C4:2 | " REST_OF_THREE ":| =60 D4:2";
    assert_string_equal(notes_of(played_sketch(sketch)), "C4 0 2, C4 8 2, D4 16 2");
    assert_near(smuck_beat_to_double(ARRAY_LAST(written_sketch(sketch)->tempi).onset), 8, 0);
}

TEST(parts_in_two_meters_each_fill_the_bar_in_the_values_of_the_top_one)
{
    const reading result =
        read_sketch(METER("2") "C5 D5 | E5:2 & " METER_OF("6", "8") "C3:1.5 =60 D3:1.5 | E3:3");
    assert_reads(result, "C3 0 1, C5 0 1, D3 1 1, D5 1 1, E3 2 2, E5 2 2", "");
    assert_near(smuck_beat_to_double(ARRAY_LAST(result.score->tempi).onset), 1, 0);
}

TEST(of_two_meters_the_one_that_goes_on_keeps_its_values)
{
    assert_reads(read_sketch(METER("3") "r:3 | " METER("2") "C5 D5 & " METER("3") "r:3 | C3:3"),
                 "C3 3 3, C5 3 1.5, D5 4.5 1.5", "");
}

TEST(a_part_that_only_lacks_a_change_of_meter_is_not_scaled)
{
    assert_string_equal(notes_of(read_sketch(METER("4") "r:4 | C5 D5:2 | r:3 & " METER(
                                                 "4") "r:4 | " METER("3") "C3:3 | r:3")
                                     .score),
                        "C3 4 3, C5 4 1, D5 5 2");
}

TEST(musescore_counts_the_rests_and_backups_of_a_second_meter_in_the_first)
{
    const char *piano =
        METER_OF("6", "8") DIVISIONS("2") "r:2{<type>quarter</type><dot/>} E4:3 -4 C3:6";
    assert_reads(read_sketch_from("MuseScore 4.5.2", scratch_format(METER("2") "C5:2 & %s", piano)),
                 "C3 0 2, C5 0 2, E4 1 1", "");
}

TEST(a_tie_holds_in_a_part_whose_barlines_are_drawn_again)
{
    assert_string_equal(
        notes_of(played_sketch(METER("2") "C5:2 | r:2 | r:2 & " METER("3") "C3:3~ | ~C3:3")),
        "C3 0 6, C5 0 2");
}

TEST(bars_of_different_lengths_that_add_up_alike_run_on_and_can_be_repeated)
{
    const char *sketch =
        METER("2") "C5:2 | D5:2 | E5:2 :| F5:2 & " METER("3") "C3:3 | D3:3 :| " METER("2") "F3:2";
    assert_reads(read_sketch(sketch), "C3 0 3, C5 0 2, D5 2 2, D3 3 3, E5 4 2, F3 6 2, F5 6 2", "");
    assert_string_equal(pitches_of(played_sketch(sketch)), "C3 C5 D5 D3 E5 C3 C5 D5 D3 E5 F3 F5");
    assert_reads(read_sketch(METER("2") "C5:2 | " METER("3") "D5:3 & " METER("3") "C3:3 | " METER(
                     "2") "D3:2"),
                 "C3 0 3, C5 0 2, D5 2 3, D3 3 2", "");
}

#define SHORT_BARS METER("2") "C5:2 | D5:2 | E5:2 | F5:2 | G5:2 | A5:2 & " METER("3")

TEST(a_part_whose_barlines_are_drawn_again_keeps_its_repeats_and_jumps)
{
    static const char *const cases[][2] = {
        {"r:3 | r:3 :| r:3 | r:3", "0 1 2 0 1 2 3 4 5"},
        {"r:3 | r:3 |: r:3 | r:3 :|", "0 1 2 3 4 5 3 4 5"},
        {"r:3 | {<sound fine='yes'/>} r:3 | r:3 | {<sound dacapo='yes'/>} r:3",
         "0 1 2 3 4 5 0 1 2"},
        {"r:3 | r:3 'Fine' | r:3 | r:3 'D.C. al Fine'", "0 1 2 3 4 5 0 1 2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(order_of(played_sketch(scratch_format(SHORT_BARS "%s", cases[i][0]))),
                            cases[i][1]);
    }
    assert_contains(read_sketch(SHORT_BARS "r:3 :| r:3 | r:3 | r:3").warnings,
                    "measure 1: a repeat sign is skipped");
}

#define STAFF_METERS(upper, lower)                                                                 \
    ATTRIBUTES("<time number='1'><beats>" upper                                                    \
               "</beats><beat-type>4</beat-type></time><time number='2'><beats>" lower             \
               "</beats><beat-type>4</beat-type></time>")
#define LOWER "{<staff>2</staff>} "

TEST(staves_in_two_meters_fill_the_bar_unless_they_add_up_alike)
{
    assert_reads(read_sketch(STAFF_METERS("2", "3") "C5:2 -2 C3:1.5" LOWER "D3:1.5" LOWER
                                                    "| D5:2 -2 E3:3" LOWER),
                 "C3 0 1, C5 0 2, D3 1 1, E3 2 2, D5 2 2", "");
    assert_reads(
        read_sketch(STAFF_METERS("2", "3") "C5:2 -2 C3:3" LOWER "| D5:2 -2 D3:3" LOWER "| E5:2"),
        "C3 0 3, C5 0 2, D5 2 2, D3 3 3, E5 4 2", "");
    assert_reads(read_sketch(STAFF_METERS("3", "2") "C5:3 -3 C3:2" LOWER "| D5:3 -3 D3:2" LOWER
                                                    "| E3:2" LOWER "| " METER("1") "F5"),
                 "C3 0 2, C5 0 3, D3 2 2, D5 3 3, E3 4 2, F5 6 1", "");
    assert_reads(read_sketch(STAFF_METERS("2", "3") "C5:2 -2 C3:2" LOWER), "C3 0 2, C5 0 2", "");
}

/* Pitch and sound */

TEST(a_transposing_instrument_is_kept_at_concert_pitch_with_its_key)
{
    const smuck_score *score = written_sketch(ATTRIBUTES(
        "<key><fifths>0</fifths></key><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic>"
        "<octave-change>-1</octave-change></transpose>") "C5 F5");
    assert_string_equal(pitches_of(score), "Bb3 Eb4");
    const score_mark key = ARRAY_LAST(smuck_score_part(score, 0)->measures.items[0]->marks);
    assert_int_equal(key.kind, MARK_KEY);
    assert_near(key.value, -2, 0);
}

TEST(octave_lines_and_clefs_do_not_transpose)
{
    assert_string_equal(
        pitches_of(played_sketch(ATTRIBUTES(
            "<clef><sign>G</sign><clef-octave-change>-1"
            "</clef-octave-change></clef>") "C4 {<direction><direction-type><octave-shift "
                                            "type='down'/>"
                                            "</direction-type></direction>} C6")),
        "C4 C6");
}

TEST(microtones_are_fractions_and_an_accidental_stands_in_for_a_missing_alter)
{
    assert_reads(
        read_sketch("{<note>" PITCH("C", "<alter>0.5</alter>") "<duration>1</duration></note>}"),
        "C4+50 0 1", "");
    assert_reads(
        read_sketch("{<note>" PITCH(
            "E", "") "<duration>1</duration><accidental>quarter-flat</accidental></note>}"),
        "E4-50 0 1", "follows its printed accidental");
}

TEST(a_pitch_beyond_midi_is_a_rest)
{
    assert_reads(read_sketch("B9 C4"), "C4 1 1", "no pitch from 0 to 127");
}

TEST(a_tie_given_only_as_tied_counts)
{
    assert_string_equal(notes_of(played_sketch("C4{<notations><tied type='start'/></notations>} "
                                               "C4{<notations><tied type='stop'/></notations>}")),
                        "C4 0 2");
}

TEST(a_program_comes_from_midi_program_then_the_sound_id_then_the_name)
{
    static const struct {
        const char *listed;
        int program;
    } cases[] = {
        {"<part-name>Flute</part-name><score-instrument "
         "id='a'><instrument-sound>wind.reed.oboe</instrument-sound>"
         "</score-instrument><midi-instrument "
         "id='a'><midi-program>72</midi-program></midi-instrument>",
         71},
        {"<part-name>Flute</part-name><score-instrument "
         "id='a'><instrument-sound>wind.reed.oboe</instrument-sound>"
         "</score-instrument>",
         68},
        {"<part-name>Flöte 2</part-name>", 73},
        {"<part-name>Bass Clarinet in B♭</part-name>", 71},
        {"<part-name>Violoncelle</part-name>", 42},
        {"<part-name>Bass</part-name>", 52},
        {"<part-name>Tenorsaxophon</part-name>", 66},
        {"<part-name>Sassofono contralto</part-name>", 65},
        {"<part-name>Bassposaune</part-name>", 57},
        {"<part-name>Flûte à bec</part-name>", 74},
        {"<part-name>Guitare basse</part-name>", 33},
        {"<part-name>E-Bass</part-name>", 33},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(smuck_part_get(part_listed(cases[i].listed, "C4"), SMUCK_PART_PROGRAM),
                         cases[i].program);
    }
}

#define HIT(step, more)                                                                            \
    "{<note><unpitched><display-step>" step                                                        \
    "</display-step><display-octave>5</display-octave></unpitched>"                                \
    "<duration>1</duration>" more "</note>} "

TEST(a_drum_comes_from_its_instrument_then_its_name_then_its_place_on_the_staff)
{
    const smuck_part *kit =
        part_listed("<score-instrument id='a'/><score-instrument "
                    "id='b'><instrument-name>Cowbell</instrument-name>"
                    "</score-instrument><midi-instrument "
                    "id='a'><midi-unpitched>37</midi-unpitched></midi-instrument>",
                    HIT("C", "<instrument id='a'/>") HIT("C", "<instrument id='b'/>"));
    assert_string_equal(pitches_of(kit->score), "36 56");
    assert_true(smuck_part_get(kit, SMUCK_PART_PERCUSSION));
    assert_string_equal(
        pitches_of(part_listed("<part-name>Triangle</part-name>", HIT("C", ""))->score), "81");
    assert_string_equal(pitches_of(written_sketch(HIT("C", "") HIT("G", "<notehead>x</notehead>"))),
                        "38 42");
}

TEST(a_violin_on_channel_10_and_a_spoken_note_are_not_drums)
{
    const smuck_part *violin = part_listed(
        "<midi-instrument "
        "id='a'><midi-channel>10</midi-channel><midi-program>41</midi-program></midi-instrument>",
        "C4 " HIT("D", ""));
    assert_false(smuck_part_get(violin, SMUCK_PART_PERCUSSION));
    assert_string_equal(pitches_of(violin->score), "C4 D5");
}

TEST(tamburo_is_a_snare_drum_unless_it_is_basque)
{
    assert_string_equal(
        pitches_of(part_listed("<part-name>Tamburo</part-name>", HIT("E", ""))->score), "38");
    assert_string_equal(
        pitches_of(part_listed("<part-name>Tamburo basco</part-name>", HIT("E", ""))->score), "54");
}

TEST(a_part_with_both_drums_and_pitches_is_warned_of_unless_it_is_sung)
{
    assert_contains(read_text(sketch_xml("", HIT("C", "") HIT("C", "") "C6")).warnings,
                    "not played: a change between drums and pitched notes");
    assert_string_equal(
        read_text(sketch_xml("", HIT("C", "") "C4{<lyric><text>la</text></lyric>} D4")).warnings,
        "");
}

TEST(cues_do_not_make_a_drum_part_pitched)
{
    const smuck_part *drum = part_listed("", "C4{<cue/>} D4{<cue/>} " HIT("C", ""));
    assert_true(smuck_part_get(drum, SMUCK_PART_PERCUSSION));
}

TEST(a_chord_that_only_its_printed_text_describes_is_warned_of)
{
    assert_contains(read_text(sketch_xml("", "{<harmony><root><root-step>C</root-step></root>"
                                             "<kind text='m7'>other</kind></harmony>} C4"))
                        .warnings,
                    "not played: chords of the kind 'other'");
}

TEST(syllables_and_chord_symbols_are_kept)
{
    const smuck_measure *measure =
        part_listed("", "{<harmony><root><root-step>B</root-step><root-alter>-1</root-alter></"
                        "root><kind>dominant</kind>"
                        "<bass><bass-step>D</bass-step></bass></harmony>} C4{<lyric "
                        "number='part1verse2'><syllabic>middle</syllabic>"
                        "<text>ri</text><extend/></lyric>}")
            ->measures.items[0];
    const lyric syllable = measure->notes.items[0]->extras->lyrics.items[0];
    assert_true(syllable.verse == 2 && syllable.hyphenated && syllable.continued &&
                syllable.extended);
    assert_string_equal(measure->marks.items[0].text, "dominant");
    assert_int_equal(measure->marks.items[0].number, -2);
    assert_near(measure->marks.items[0].value, 2, 0);
}

static const char *marks_of(const smuck_part *part, mark_kind kind)
{
    const char *text = "";
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == kind) {
                text = scratch_format(
                    "%s%s%g: %d %g%s%s", text, text[0] ? ", " : "",
                    smuck_beat_to_double(smuck_beat_add(measure->onset, mark->onset)), mark->number,
                    mark->value, mark->text ? " " : "", mark->text ? mark->text : "");
            }
        }
    }
    return text;
}

TEST(the_marks_of_a_staff_that_runs_on_stay_with_its_notes)
{
    const char *sketch =
        STAFF_METERS("2", "3") "C5:2 -2 C3:3" LOWER "| D5:2 -2 r:1" LOWER ATTRIBUTES(
            "<clef number='2'><sign>F</sign></clef>") "D3:2" LOWER "| E5:2";
    assert_string_equal(marks_of(part_listed("", sketch), MARK_CLEF), "4: 0 0 F");
}

#define TRANSPOSE(more) ATTRIBUTES("<transpose><chromatic>0</chromatic>" more "</transpose>")

TEST(a_doubling_is_below_unless_it_says_above_and_ends_at_the_next_transposition)
{
    const char *sketch = TRANSPOSE("") "C4 | " TRANSPOSE("<double/>") "C4 | " TRANSPOSE(
        "<double above='yes'/>") "C4 | " TRANSPOSE("") "C4";
    assert_string_equal(marks_of(part_listed("", sketch), MARK_DOUBLING),
                        "1: 0 -1, 2: 0 1, 3: 0 0");
}

TEST(a_repeated_beat_is_as_long_as_its_slash_type_or_else_the_beat_of_the_meter)
{
    static const char *const cases[][3] = {
        {METER("4"), "slashes='2' use-dots='yes'>", "1: 0 1, 2: 0 0"},
        {METER_OF("6", "8"), ">", "1: 0 1.5, 2: 0 0"},
        {METER_OF("3", "8"), ">", "1: 0 0.5, 2: 0 0"},
        {METER_OF("3", "2"), ">", "1: 0 2, 2: 0 0"},
        {METER("4"), "><slash-type>eighth</slash-type><slash-dot/>", "1: 0 0.75, 2: 0 0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *sketch =
            scratch_format("%sC4 " STYLE("<beat-repeat type='start' %s</beat-repeat>") "r " STYLE(
                               "<beat-repeat type='stop'/>") "C4",
                           cases[i][0], cases[i][1]);
        assert_string_equal(marks_of(part_listed("", sketch), MARK_BEAT_REPEAT), cases[i][2]);
    }
}

TEST(slash_notation_covers_its_time_in_every_voice_but_those_excepted)
{
    const smuck_part *part = part_listed(
        "",
        "B4 " STYLE("<slash "
                    "type='start'><except-voice>3</except-voice></"
                    "slash>") "B4 -2 G4{<voice>2</voice>} "
                              "G4{<voice>2</voice>} -1 "
                              "E4{<voice>3</voice>} | B4 " STYLE("<slash type='stop'/>") "B4 | B4");
    const char *heads = "";
    PART_EACH_NOTE (note, part) {
        heads = scratch_format("%s%c", heads, note->notation.head == HEAD_SLASH ? '/' : 'o');
    }
    assert_string_equal(heads, "o/o/o/oo");
}

#define STRING(line, step, octave)                                                                 \
    "<staff-tuning line='" line "'><tuning-step>" step "</tuning-step><tuning-octave>" octave      \
    "</tuning-octave></staff-tuning>"

TEST(strings_are_numbered_from_the_highest)
{
    const char *sketch = ATTRIBUTES(
        "<staff-details>" STRING("1", "E", "1") STRING("2", "A", "1") STRING("3", "D", "2") STRING(
            "4", "G",
            "2") "<capo>2</capo></staff-details>") "C4 | " ATTRIBUTES("<staff-"
                                                                      "details"
                                                                      ">" STRING("1", "D",
                                                                                 "1") "</"
                                                                                      "staff-"
                                                                                      "details"
                                                                                      ">") "C4";
    assert_string_equal(marks_of(part_listed("", sketch), MARK_TUNING),
                        "0: 4 28, 0: 3 33, 0: 2 38, 0: 1 43, 0: 0 2, 1: 4 26");
}

#define NOTE_WITH(attributes, more)                                                                \
    "{<note " attributes ">" PITCH("C", "") "<duration>1</duration>" more "</note>} "

TEST(a_mute_or_a_pizzicato_on_a_note_holds_for_that_note_only)
{
    const smuck_part *part = part_listed(
        "", "C4{<play><mute>cup</mute></play>} +E4 D4{<play><mute>cup</mute></play>} E4 " NOTE_WITH(
                "pizzicato='yes'", "") "D4");
    assert_string_equal(marks_of(part, MARK_MUTE), "0: 0 1 cup, 2: 0 0");
    assert_string_equal(marks_of(part, MARK_PIZZICATO), "3: 0 1, 4: 0 0");
    part = part_listed("", "{<sound pizzicato='yes'/>} " NOTE_WITH("pizzicato='yes'", "") "D4");
    assert_string_equal(marks_of(part, MARK_PIZZICATO), "0: 0 1");
}

TEST(what_would_be_heard_and_is_not_played_gets_one_warning)
{
    assert_reads(
        read_sketch("D4 | " NOTE_WITH("time-only='2'", "") "| " NOTE_WITH("time-only='1'", "")),
        "D4 0 1, C4 1 1, C4 2 1", "measure 2: not played: a note's time-only");
    assert_reads(read_sketch(NOTE_WITH("release='-0.5'", "")), "C4 0 1", "attack or release");
    assert_reads(read_sketch(NOTE_WITH("attack='0.02'", "")), "C4 0 1", "");
    static const char *const cases[][2] = {
        {"C4{<notations><articulations><falloff/></articulations></notations>}", "<falloff>"},
        {"C4{<notations><technical><heel/></technical></notations>}", ""},
        {"C4{<notations><tied type='let-ring'/></notations>}", "lets a note ring"},
        {"C4{<notations><ornaments><mordent long='yes'/></ornaments></notations>}", "ornament"},
        {"{<direction><direction-type><damp/></direction-type></direction>} C4", "<damp>"},
        {"{<figured-bass><figure/></figured-bass>} C4", "not played: figured bass"},
        {"{<sound tempo='90' time-only='2'/>} C4", "every pass"},
        {"{<sound pan='45'/>} C4", "pan or volume"},
        {"'♩ = ♪' C4", "an equation"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_reads(read_sketch(cases[i][0]), "C4 0 1", cases[i][1]);
    }
}

TEST(eighths_that_equal_a_triplet_are_swung)
{
    const char *sketch =
        "{<direction><direction-type><metronome><metronome-note><metronome-type>eighth</"
        "metronome-type></metronome-note>"
        "<metronome-relation>equals</metronome-relation><metronome-note><metronome-type>quarter</"
        "metronome-type>"
        "<metronome-tuplet "
        "type='start'/></metronome-note></metronome></direction-type></direction>} C4";
    assert_string_equal(marks_of(part_listed("", sketch), MARK_SWING), "0: 7 0.666667");
}

/* Small notes */

static const smuck_score *played_from(const char *software, const char *sketch)
{
    return perform_reading(read_sketch_from(software, sketch), 0).score;
}

TEST(beside_small_notes_a_cue_sounds_only_if_it_is_from_musescore_before_3_5)
{
    static const char *const cases[][2] = {
        {"MuseScore 2.3.2", "C4 D4 E4"}, {"MuseScore 3.4.2", "C4 D4 E4"},
        {"MuseScore 3.5.0", "C4 E4"},    {"MuseScore Studio 4.6.3", "C4 E4"},
        {"Finale 2014", "C4 E4"},        {"smuck 1.0", "C4 E4"},
    };
    const char *sketch = "C4 D4{<cue/>} E4{<type size='cue'>quarter</type>}";
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(pitches_of(played_from(cases[i][0], sketch)), cases[i][1]);
        const smuck_score *written = read_sketch_from(cases[i][0], sketch).score;
        SCORE_EACH_NOTE (note, written) {
            assert_int_equal(note->notation.small, note->pitch > 60);
        }
    }
}

TEST(with_no_other_small_notes_a_cue_from_musescore_3_6_sounds_unless_its_part_rests)
{
    assert_string_equal(pitches_of(played_from("MuseScore 3.6.2", "C4 D4{<cue/>}")), "C4 D4");
    assert_string_equal(pitches_of(played_from("MuseScore 3", "C4 D4{<cue/>}")), "C4 D4");
    assert_string_equal(pitches_of(played_from("MuseScore 4.0.2", "C4 D4{<cue/>}")), "C4");
    const char *entry =
        "{<note><rest measure='yes'/><duration>1</duration></note>} -1 D4{<cue/>} | C4";
    assert_string_equal(pitches_of(played_from("MuseScore 3.6.2", entry)), "C4");
}

TEST(hidden_small_notes_that_spell_out_an_ornament_do_not_double_it)
{
    const char *hidden = "-1 " NOTE_WITH("print-object='no'", "<cue/>");
    assert_string_equal(
        pitches_of(played_from("MuseScore 2.3.2", scratch_format("A4!mordent %s", hidden))),
        "A4 G4 A4");
    assert_string_equal(pitches_of(played_from("MuseScore 2.3.2", scratch_format("A4 %s", hidden))),
                        "C4 A4");
}

/* Drums and singers */

#define DRUM_CLEF ATTRIBUTES("<clef><sign>percussion</sign></clef>")
#define CROSSED "<notehead>x</notehead>"
#define TECHNICAL(sign) "<notations><technical><" sign "/></technical></notations>"
#define MIDI(children) "<midi-instrument id='a'>" children "</midi-instrument>"

TEST(a_pitch_under_a_percussion_clef_is_a_place_unless_the_instrument_has_pitches)
{
    static const char *const cases[][2] = {
        {"", "36 38 42"},
        {"<part-name>Batterie</part-name>" MIDI("<midi-program>1</midi-program>"), "36 38 42"},
        {MIDI("<midi-channel>10</midi-channel><midi-program>17</midi-program>"), "36 38 42"},
        {"<part-name>Bass Drums</part-name>", "36 36 36"},
        {"<part-name>Pauken</part-name>", "F4 C5 G5"},
        {MIDI("<midi-program>14</midi-program>"), "F4 C5 G5"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const smuck_part *part = part_listed(cases[i][0], DRUM_CLEF "F4 C5 G5{" CROSSED "}");
        assert_string_equal(pitches_of(part->score), cases[i][1]);
    }
    assert_string_equal(pitches_of(written_sketch(DRUM_CLEF "C2 F#2")), "36 42");
}

TEST(a_circle_opens_a_hi_hat_and_a_plus_closes_it)
{
    assert_string_equal(
        pitches_of(written_sketch(
            HIT("G", CROSSED TECHNICAL("open-string")) HIT("G", CROSSED TECHNICAL("half-muted"))
                HIT("G", "<notehead>circle-x</notehead>") HIT("G", "<notehead>circled</notehead>")
                    HIT("G", CROSSED) HIT("C", TECHNICAL("open-string")))),
        "46 46 46 46 42 38");
    const char *hits = HIT("C", TECHNICAL("open-string")) HIT("C", TECHNICAL("stopped"));
    assert_string_equal(
        pitches_of(part_listed(MIDI("<midi-unpitched>43</midi-unpitched>"), hits)->score), "46 42");
    assert_string_equal(
        pitches_of(part_listed(MIDI("<midi-unpitched>47</midi-unpitched>"), hits)->score), "46 42");
    assert_string_equal(pitches_of(part_listed("<part-name>Triangle</part-name>", hits)->score),
                        "81 80");
}

TEST(a_circle_on_any_note_of_a_chord_opens_its_hi_hat)
{
    const char *sketch = DRUM_CLEF "F4{" TECHNICAL("open") "} +G5{" CROSSED "} G5{" CROSSED "}";
    assert_string_equal(pitches_of(written_sketch(sketch)), "36 46 42");
}

TEST(every_drum_still_sounds_once_it_is_printed)
{
    for (int key = 35; key <= 81; key++) {
        const smuck_score *drum =
            part_listed(
                MIDI("<midi-channel>10</midi-channel>"),
                scratch_format(
                    "{<note><pitch><step>C</step><alter>%d</alter><octave>4</octave></pitch>"
                    "<duration>1</duration></note>}",
                    key - 60))
                ->score;
        size_t size = 0;
        g_autofree char *xml = smuck_score_encode(drum, &size, "musicxml", 0, NULL, NULL);
        assert_string_equal(pitches_of(perform_reading(read_bytes(xml, size), 0).score),
                            scratch_format("%d", key));
    }
}

TEST(a_head_in_parentheses_is_a_ghost_note)
{
    const smuck_measure *measure =
        part_listed("", HIT("C", CROSSED) HIT("C", "<notehead parentheses='yes'>x</notehead>"))
            ->measures.items[0];
    assert_false(measure->notes.items[0]->notation.ghost);
    assert_true(measure->notes.items[1]->notation.ghost);
}

#define SUNG "C4{<lyric><text>la</text></lyric>}"

TEST(a_part_whose_name_leaves_doubt_goes_by_its_words_and_its_neighbors)
{
    static const char *const cases[][3] = {
        {"Cantus,Quintus,Sesto,Bassus,Dessus", "C4 & C4 & C4 & C4 & C4", "52 52 52 52 52"},
        {"I,II,Tenor,IV,Basso", "C4 & C4 & C4 & C4 & C4", "52 52 52 52 52"},
        {"I,II", "C4 & C4", "0 0"},
        {"I,II", SUNG " & C4", "52 52"},
        {"Canto,II", "C4 & C4 +E4", "52 0"},
        {"I", SUNG " C3{<staff>2</staff>}", "0"},
        {"Canto,Klavier,Basso continuo", "C4 & " SUNG " & C4", "52 0 6"},
        {"Violon,Alto,Basse", "C4 & C4 & C4", "40 41 43"},
        {"Violino,Soprano,Alto,Basso", "C4 & C4 & C4 & C4", "40 52 52 52"},
        {"Violino,Basso", "C4 & " SUNG, "40 52"},
        {"Vocals,Bass,Guitar", "C4 & C4 & C4", "52 33 24"},
        {"Tenor,Bass,Guitar", "C4 & " SUNG " & C4", "52 52 24"},
        {"Canto,Quinto,Basso,Liuto", "C4 & C4 & C4 & C4", "52 52 52 24"},
        {"Bass", "{<attributes><clef><sign>TAB</sign></clef></attributes>} E1", "33"},
        {"Bass",
         "{<attributes><staff-details><staff-lines>5</staff-lines></staff-details></attributes>} "
         "E2",
         "52"},
        {"Canto,Tiorba", "C4 & C4", "52 24"},
        {"Voice,Guitar,Bass", "C4 & C4 & C4", "52 24 33"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GString) xml = g_string_new(sketch_xml("", cases[i][1]));
        g_auto(GStrv) names = g_strsplit(cases[i][0], ",", 0);
        for (char **name = names; *name; name++) {
            g_string_insert(xml, strstr(xml->str, "'></score-part>") + 2 - xml->str,
                            scratch_format("<part-name>%s</part-name>", *name));
        }
        const char *programs = "";
        const smuck_score *score = read_text(xml->str).score;
        EACH_CHILD (part, score->parts) {
            programs = scratch_format("%s %d", programs, smuck_part_get(part, SMUCK_PART_PROGRAM));
        }
        assert_string_equal(programs + 1, cases[i][2]);
    }
    assert_int_equal(smuck_part_get(part_listed(MIDI("<midi-program>1</midi-program>"), SUNG),
                                    SMUCK_PART_PROGRAM),
                     0);
}

/* Documents */

TEST(a_timewise_score_reads_as_a_partwise_one)
{
    assert_reads(
        read_text("<score-timewise><part-list><score-part id='A'/><score-part id='B'/></part-list>"
                  "<measure><part id='A'>" ONE_NOTE "</part></measure>"
                  "<measure><part id='B'>" ONE_NOTE "</part><part id='A'>" ONE_NOTE
                  "</part></measure>"
                  "</score-timewise>"),
        "C4 0 1, C4 1 1, C4 1 1", "part B, measure 1: the part lacks this measure");
}

TEST(a_part_that_the_list_lacks_is_played)
{
    assert_reads(read_text("<score-partwise><part-list/><part id='X'><measure>" ONE_NOTE
                           "</measure></part></score-partwise>"),
                 "C4 0 1", "a part that the part list lacks is added: 'X'");
}

TEST(every_encoding_gives_the_same_title_whatever_is_declared)
{
    static const struct {
        const char *encoding;
        const char *prologue;
        bool warns;
    } cases[] = {
        {"UTF-8", ""},
        {"UTF-8", "\uFEFF<?xml version='1.0' encoding='UTF-16'?>"},
        {"UTF-8", "\r\n\r\n<?xml version='1.0'?>", true},
        {"UTF-16LE", "\uFEFF<?xml version='1.0' encoding='UTF-8'?>"},
        {"UTF-16BE", "<?xml version='1.0' encoding='UTF-16'?>"},
        {"ISO-8859-1", "<?xml version='1.0' encoding='ISO-8859-1'?>"},
        {"MACINTOSH", "<?xml version='1.0' encoding='macintosh'?>"},
        {"ISO-8859-1", "<?xml version='1.0' encoding='UTF-8'?>", true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        size_t size = 0;
        char *bytes = g_convert(titled(cases[i].prologue, "Rêverie"), -1, cases[i].encoding,
                                "UTF-8", NULL, &size, NULL);
        const reading result = read_bytes(bytes, size);
        g_free(bytes);
        assert_string_equal(title_of(result), "Rêverie");
        assert_int_equal(count_lines(result.warnings), cases[i].warns);
    }
}

TEST(one_stray_byte_does_not_garble_the_rest_of_a_utf8_file)
{
    const reading result = read_text(titled("", "“R\xEAve” à deux"));
    assert_string_equal(title_of(result), "“Rêve” à deux");
    assert_contains(result.warnings, "not UTF-8");
}

TEST(entities_cdata_and_control_characters_become_plain_text)
{
    const char *doctype = "<!DOCTYPE score-partwise SYSTEM 'partwise.dtd'>";
    assert_string_equal(
        title_of(read_text(titled(doctype, "R&ecirc;ve &amp; <![CDATA[<b>]]>&#33;"))),
        "Rêve & <b>!");
    assert_string_equal(title_of(read_text(titled("", "a\x1B[2Jb"))), "a [2Jb");
}

TEST(a_named_letter_is_known_in_text_and_in_attributes_with_or_without_a_doctype)
{
    const char *const prologues[] = {"", "<!DOCTYPE score-partwise SYSTEM 'partwise.dtd'>"};
    for (size_t i = 0; i < 2; i++) {
        const reading result = read_text(scratch_format(
            "%s<score-partwise><movement-title>Faur&eacute;&nbsp;&euro;</movement-title><part-list>"
            "<score-part id='&Eacute;&euro;&lt;'><part-name>Fl&ucirc;te</part-name></score-part>"
            "</part-list><part id='É€&#60;'><measure>" ONE_NOTE
            "</measure></part></score-partwise>",
            prologues[i]));
        assert_reads(result, "C4 0 1", "");
        assert_string_equal(smuck_part_name(smuck_score_part(result.score, 0)), "Flûte");
        assert_string_equal(title_of(result), "Fauré\u00A0€");
    }
    const reading many = read_text(titled("", repeated("&eacute;<a b='&eacute;'/>", 9000)));
    assert_reads(many, "C4 0 1", "");
    assert_contains(read_text(titled("<!DOCTYPE a [<!ENTITY eacute 'e'>]>", "")).error.message,
                    "may not declare entities");
}

TEST(broken_xml_is_an_error_with_its_line)
{
    assert_contains(read_text("\n<?xml version='1.0'?>\n<score-partwise>\n<part></score-partwise>")
                        .error.message,
                    "test.xml:4:");
    assert_contains(read_text("<score-partwise><part id='a'><measure>").error.message,
                    "ends too soon");
    assert_contains(read_text("<svg/>").error.message, "not a MusicXML score");
}

/** `entries` are names and contents in turn. */
static byte_buffer zipped(const char *const *entries)
{
    const char *path = scratch_path("score.mxl");
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; *entries; entries += 2) {
        zip_file_add(zip, entries[0], zip_source_buffer(zip, entries[1], strlen(entries[1]), 0), 0);
    }
    assert_int_equal(zip_close(zip), 0);
    byte_buffer file = {0};
    assert_ok(input_file_read(path, SIZE_MAX / 2, &file, NULL));
    return file;
}

static reading read_and_free(byte_buffer file)
{
    const reading result = read_bytes(file.bytes, file.size);
    free(file.bytes);
    return result;
}

TEST(an_archive_gives_the_score_that_its_container_names_or_else_its_first)
{
    const char *container =
        "<container><rootfiles><rootfile full-path='b.xml'/></rootfiles></container>";
    const char *first = titled("", "first");
    assert_string_equal(
        title_of(read_and_free(zipped(WORDS("a.xml", first, "META-INF/container.xml", container,
                                            "b.xml", titled("", "named"))))),
        "named");
    assert_reads(read_and_free(zipped(WORDS("a.xml", first))), "C4 0 1", "so a.xml is read");
    assert_contains(read_and_free(zipped(WORDS("a.txt", "text"))).error.message,
                    "holds no MusicXML");
    assert_contains(read_text("PK\3\4 and no more").error.message, "cannot be unpacked");
}

TEST(a_root_file_is_found_however_its_path_is_spelled)
{
    static const struct {
        const char *path;
        const char *entry;
        const char *decoy;
    } cases[] = {
        {"./a.xml", "a.xml", "A.xml"},
        {"/a.xml", "a.xml", "x/a.xml"},
        {"//x//a.xml", "x/a.xml", "a.xml"},
        {"../a.xml", "a.xml", "b.xml"},
        {"x/../y/./a.xml", "y/a.xml", "x/a.xml"},
        {"x\\a.xml", "x/a.xml", "a.xml"},
        {"x/a.xml", "x\\a.xml", "a.xml"},
        {"a.xml", "./a.xml", "A.xml"},
        {"x/a.xml", "x/a.xml", "x\\a.xml"},
        {"a%20b%C3%A9.xml", "a bé.xml", "b.xml"},
        {"./a%20b.xml", "a%20b.xml", "a b.xml"},
        {"./100%.xml", "100%.xml", "b.xml"},
        {"./%FF.xml", "%ff.xml", "b.xml"},
        {"RÊVE.XML", "rêve.xml", "reve.xml"},
        {"R&ecirc;ve.xml", "Re\u0302ve.xml", "Reve.xml"},
    };
    const char *const containers[] = {"META-INF/container.xml", "meta-inf\\Container.xml"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const char *listed =
            scratch_format("<container><rootfile full-path='%s'/></container>", cases[i / 2].path);
        const reading result =
            read_and_free(zipped(WORDS(containers[i % 2], listed, cases[i / 2].decoy,
                                       titled("", "decoy"), cases[i / 2].entry, titled("", ""))));
        assert_reads(result, "C4 0 1", "");
        require(!title_of(result)[0], "%s is not %s", cases[i / 2].path, cases[i / 2].decoy);
    }
}

TEST(a_root_file_that_names_a_folder_names_no_score)
{
    const char *const cases[][2] = {{"x", "x/"}, {"X", "x\\"}, {"", "./"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *listed =
            scratch_format("<container><rootfile full-path='%s'/></container>", cases[i][0]);
        const byte_buffer file = zipped(
            WORDS("META-INF/container.xml", listed, cases[i][1], "", "x/a.xml", titled("", "")));
        assert_reads(read_and_free(file), "C4 0 1", "so x/a.xml is read");
    }
}

/* Limits */

static reading read_claiming(uint32_t size)
{
    enum { SIZE_IN_DIRECTORY = 24 };
    const byte_buffer file = zipped(WORDS("a.xml", titled("", repeated("la", 1000))));
    uint8_t *entry = memmem(file.bytes, file.size, "PK\1\2", 4);
    require(entry, "no directory");
    for (int i = 0; i < 4; i++) {
        entry[SIZE_IN_DIRECTORY + i] = (uint8_t)(size >> 8 * i);
    }
    return read_and_free(file);
}

TEST(an_archive_that_is_too_large_or_hides_its_size_is_refused)
{
    assert_contains(read_claiming(1 << 30).error.message, "more than the limit of 128 MB");
    assert_contains(read_claiming(100).error.message, "cannot be unpacked");
}

TEST(declared_entities_are_refused_and_no_other_file_is_read)
{
    const char *other = scratch_write_text("other.dtd", "<!ENTITY word 'from another file'>");
    assert_contains(read_text(titled("<!DOCTYPE a [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]>", "&b;"))
                        .error.message,
                    "may not declare entities");
    assert_contains(
        read_text(titled(scratch_format("<!DOCTYPE a [<!ENTITY a SYSTEM '%s'>]>", other), "&a;"))
            .error.message,
        "may not declare entities");
    const reading result =
        read_text(titled(scratch_format("<!DOCTYPE a SYSTEM '%s'>", other), "&word;"));
    assert_string_equal(title_of(result), "");
    assert_contains(result.warnings, "unknown entity &word;");
}

TEST(with_no_dtd_an_unknown_entity_is_an_error_and_is_not_said_to_be_skipped)
{
    const reading result = read_text(titled("", "&word;"));
    assert_contains(result.error.message, "'word' not defined");
    assert_string_equal(result.warnings, "");
}

TEST(too_much_of_anything_is_refused)
{
    assert_contains(read_text(titled("", repeated("<a>", 100))).error.message, "nested deeper");
    assert_contains(read_text(titled("", repeated("<a/>", 10001))).error.message,
                    "limit of 10000 others");
    assert_contains(read_text(titled("", repeated("la", 600000))).error.message, "limit of 1 MB");
    assert_contains(
        read_text(titled("", scratch_format("<a %s/>", repeated("b='' ", 9000)))).error.message,
        "limit of 256 attributes");
    assert_contains(read_text(titled("", repeated("<note/>", 1000001))).error.message,
                    "limit of 1000000 notes");
    assert_contains(
        read_text(scratch_format("<score-partwise><part-list>%s", repeated("<score-part/>", 1001)))
            .error.message,
        "limit of 1000 parts");
}

TEST(times_too_fine_to_add_up_are_an_error)
{
    assert_int_equal(read_sketch(DIVISIONS("999999937") "C4 | " DIVISIONS(
                                     "999999929") "C4 | " DIVISIONS("999999893") "C4")
                         .error.status,
                     SMUCK_ERROR_OVERFLOW);
}

/* The program */

TEST(strict_turns_a_repair_into_an_error)
{
    const char *path = scratch_write_text("no-extension", sketch_xml("", "C4 -2 D4"));
    assert_int_equal(SMUCK("notes", path).status, 0);
    assert_int_equal(SMUCK("notes", path, "--strict").status, 1);
}

TEST(a_title_cannot_send_a_control_sequence_to_the_terminal)
{
    const outcome shown =
        SMUCK("info", scratch_write_text("title.xml", titled("", "a&#x9B;2J&#13;b")));
    assert_contains(shown.out, "2J");
    assert_null(strstr(shown.out, "\xC2\x9B"));
    assert_null(strchr(shown.out, '\r'));
}

TEST(the_corpus_needs_no_repairs_and_the_minuet_plays_each_half_twice)
{
    assert_contains(SMUCK("info", "corpus/minuet.musicxml", "--strict").out,
                    "32 written, 64 played");
    assert_int_equal(SMUCK("info", "corpus/canon.musicxml", "--strict").status, 0);
}

TEST(a_triple_accidental_with_no_alter_is_followed)
{
    const reading read = read_text(sketch_xml(
        "", "{<note><pitch><step>C</step><octave>4</octave></pitch><duration>1</duration>"
            "<accidental>triple-sharp</accidental></note>}"));
    assert_string_equal(pitches_of(read.score), "C###4");
}
