/* The transforms that change pitches, and the table that holds all of them. */
#include <harness/music.h>
#include <harness/outline.h>

#include <score/nodes.h>
#include <smuck/transform.h>

#define assert_pitches(steps, text, expected)                                                      \
    assert_string_equal(pitches_of(after(steps, smk(text))), expected)
#define assert_keys(steps, text, expected)                                                         \
    assert_string_equal(marks_of(after(steps, smk(text)), MARK_KEY), expected)

#define HARMONY                                                                                    \
    "{<harmony><root><root-step>C</root-step></root><kind>major</kind><bass><bass-step>E</"        \
    "bass-step></bass></harmony>} "

TEST(a_named_interval_keeps_its_spelling)
{
    assert_pitches("transpose M2", "c4 e bb", "D4 F#4 C5");
    assert_pitches("transpose A1", "c4 e", "C#4 E#4");
    assert_pitches("transpose m2", "c4 e", "Db4 F4");
    assert_pitches("transpose -P5", "c4 f", "F3 Bb3");
}

TEST(semitones_lead_to_the_simplest_key)
{
    assert_pitches("transpose 1", "k0 c4 e g", "Db4 F4 Ab4");
    assert_keys("transpose 1", "k0 c4 e g", "-5@0");
    assert_pitches("transpose 1", "k3b e4 g b", "E4 G#4 B4");
    assert_keys("transpose 1", "k3b e4 g b", "4@0");
    assert_pitches("transpose -12", "k7# c4 e", "C#3 E#3");
}

TEST(a_key_past_seven_sharps_turns_to_flats_with_its_notes)
{
    assert_keys("transpose M2", "k0 c4 k6# f4", "2@0 -4@1");
    assert_pitches("transpose M2", "k0 c4 k6# f4 a", "D4 Ab4 C5");
}

TEST(a_fraction_of_a_semitone_detunes)
{
    assert_pitches("transpose 0.25", "c4", "C4+25");
}

TEST(drums_are_not_transposed)
{
    assert_pitches("transpose 2", "@part A\nc4\n@part B\n@percussion r c2", "D4 C2");
}

TEST(chord_symbols_and_key_pressure_follow_the_notes)
{
    const smuck_score *lead = after("transpose m3", written_sketch(HARMONY "C4"));
    assert_int_equal(lead->parts.items[0]->measures.items[0]->marks.items[0].number, -3); /* Eb */
    assert_string_equal(marks_of(lead, MARK_CHORD_SYMBOL), "1@0");                        /* G */
    const smuck_score *pressed = after("transpose 2", smk("@keypressure 60 90 c4"));
    assert_int_equal(pressed->parts.items[0]->measures.items[0]->events.items[0].number, 62);
}

TEST(a_pitch_out_of_range_is_refused_and_nothing_changes)
{
    smuck_score *score = smk("@part Flute\nk0 c4 | g9");
    smuck_error error;
    assert_int_equal(smuck_score_transpose(score, 1, &error), SMUCK_ERROR_INPUT);
    assert_string_equal(
        error.message,
        "transpose: part Flute, measure 2: G9 would become pitch 128, outside 0 to 127");
    assert_string_equal(pitches_of(score), "C4 G9");
    assert_string_equal(marks_of(score, MARK_KEY), "0@0");
}

TEST(to_key_goes_the_nearest_way_unless_told)
{
    assert_pitches("to-key A", "k0 c4 e g", "A3 C#4 E4");
    assert_pitches("to-key A,up", "k0 c4 e g", "A4 C#5 E5");
    assert_pitches("to-key Eb,down", "k0 c4 e g", "Eb3 G3 Bb3");
    assert_pitches("to-key C,down", "k0 c4 e g", "C4 E4 G4");
}

TEST(to_key_there_and_back_keeps_every_spelling)
{
    assert_pitches("to-key F#,up; to-key Eb,down", "k3b e4|h g4|q an4 b4|h cb5|q",
                   "Eb4 G4 A4 Bb4 Cb5");
}

TEST(to_key_finds_the_tonic_of_a_minor_key)
{
    assert_keys("to-key C", "k0m c4 e g", "-3@0");
    assert_keys("to-key C", "k0 a4|h c|q e g# a|h", "-3@0");
    assert_keys("to-key Bm", "k0 c4", "2@0");
    assert_pitches("to-key C", "e4|h f#|q g# a b|h c# d# e", "C4 D4 E4 F4 G4 A4 B4 C5");
}

TEST(to_key_does_not_change_the_mode_and_says_so)
{
    outline_take_warnings();
    assert_keys("to-key D major", "k0m a4", "-1@0");
    assert_contains(outline_take_warnings(), "is in a minor key, and stays in one");
}

TEST(steps_stay_in_the_key_or_the_scale)
{
    assert_pitches("transpose-steps 2", "k1# g4 a b c d", "B4 C5 D5 E5 F#5");
    assert_pitches("transpose-steps -1", "k0 c4 f#", "B3 E#4");
    assert_pitches("transpose-steps 1,A minor-pentatonic", "a3 c d e g", "C4 D4 E4 G4 A4");
}

#define KEY(fifths) "{<attributes><key><fifths>" #fifths "</fifths></key></attributes>} "
#define CHORD(root, kind)                                                                          \
    "{<harmony><root><root-step>" root "</root-step></root><kind>" kind "</kind></harmony>} "

TEST(a_step_goes_by_letter_and_keeps_the_alteration_against_the_key)
{
    assert_pitches("transpose-steps 1", "k0 e#4 fb4 b#4 cb5", "F#4 Gb4 C#5 Db5");
    assert_pitches("transpose-steps 2", "k0m g#4 f#4", "B#4 A#4");
    assert_pitches("transpose-steps 1", "k1# e#4 fn4", "F##4 Gb4");
    assert_pitches("transpose-steps 3", "k1# c##4", "F###4");
    assert_pitches("invert-steps G4", "k0 e#4 cb5", "Bb4 D#4");
}

TEST(a_note_with_no_spelling_gets_one_where_the_way_back_needs_it)
{
    smuck_score *played = smk("k0 c4 c4");
    assert_ok(smuck_note_set_pitch(played->parts.items[0]->measures.items[0]->notes.items[0], 61));
    assert_ok(smuck_note_set_pitch(played->parts.items[0]->measures.items[0]->notes.items[1], 66));
    assert_string_equal(pitches_of(after("transpose-steps 2", played)), "E#4 A#4");
    assert_string_equal(pitches_of(after("transpose-steps 2; transpose-steps -2", played)),
                        "C#4 F#4");
    assert_string_equal(outline_notes(after("transpose-steps 1,Db major", played)->parts.items[0]),
                        "63@0+1 68@1+1");
}

TEST(a_key_judged_from_the_notes_goes_by_their_spelling_and_is_written_down)
{
    assert_pitches("transpose-steps 1", "gb4|h bb4|q db5 cb5 f4 gb4|h", "Ab4 Cb5 Eb5 Db5 Gb4 Ab4");
    assert_keys("transpose-steps 1", "gb4|h bb4|q db5 cb5 f4 gb4|h", "-6@0");
    assert_keys("transpose-steps 1", "c4 e g", "");
}

TEST(a_note_outside_a_scale_of_five_or_eight_notes_stays_outside)
{
    assert_pitches("transpose-steps 1,C pentatonic", "c4 c#4 f4 a4", "D4 Eb4 F#4 C5");
    assert_pitches("transpose-steps 1,C half-whole", "c4 db4 d4", "Db4 Eb4 F4");
    assert_pitches("transpose-steps -5,C pentatonic", "e#4 bb4", "E#3 Bb3");
}

TEST(each_staff_moves_in_its_own_key)
{
    const smuck_score *bitonal = written_sketch(
        "{<attributes><key number='1'><fifths>1</fifths></key><key "
        "number='2'><fifths>0</fifths></key>"
        "<staves>2</staves></attributes>} E5{<staff>1</staff>} E3{<staff>2</staff>}");
    assert_string_equal(pitches_of(after("transpose-steps 1", bitonal)), "F#5 F3");
}

TEST(a_horn_with_no_signature_moves_in_the_key_of_the_others)
{
    /* Its written D5 sounds G4, and in E flat major the next step is A flat. */
    const smuck_score *duet = written_sketch(
        "{<attributes><key><fifths>0</fifths></key><transpose><diatonic>-4</diatonic><chromatic>-7"
        "</chromatic></transpose></attributes>} D5 & " KEY(-3) "Eb3");
    assert_string_equal(pitches_of(after("transpose-steps 1", duet)), "F3 Ab4");
}

TEST(an_ornaments_accidental_moves_by_steps_too)
{
    const smuck_score *natural = written_sketch(
        KEY(0) "D4{<notations><ornaments><inverted-mordent/><accidental-mark>natural</"
               "accidental-mark></ornaments></notations>}");
    assert_string_equal(pitches_of(performed(after("transpose-steps 1", natural))), "E4 F4 E4");
    assert_string_equal(pitches_of(performed(after("transpose-steps 2", natural))), "F4 G4 F4");
}

static const char *kind_after(const char *steps, const char *sketch)
{
    const smuck_measure *first =
        after(steps, written_sketch(sketch))->parts.items[0]->measures.items[0];
    return ARRAY_LAST(first->marks).text;
}

TEST(a_chord_symbol_moved_by_steps_names_its_new_tones)
{
    assert_string_equal(kind_after("transpose-steps 1", KEY(0) HARMONY "C4"), "minor");
    assert_string_equal(marks_of(after("transpose-steps 1", written_sketch(KEY(0) HARMONY "C4")),
                                 MARK_CHORD_SYMBOL),
                        "-1@0"); /* F */
    assert_string_equal(kind_after("transpose-steps 2", KEY(0) CHORD("G", "dominant") "G4"),
                        "half-diminished");
    assert_string_equal(kind_after("transpose-steps 2", KEY(0) CHORD("D", "dominant") "D4"),
                        "major-seventh alter 3 1");
    assert_string_equal(kind_after("transpose-steps 3", KEY(0) CHORD("C", "suspended-fourth") "C4"),
                        "suspended-fourth alter 4 1");
}

TEST(a_chord_whose_seventh_becomes_diminished_is_named_by_a_kind_that_has_one)
{
    /* C, G and B flat become E, B and D flat. */
    const char *no_third =
        KEY(0) "{<harmony><root><root-step>C</root-step></root><kind>dominant</kind><degree>"
               "<degree-value>3</degree-value><degree-alter>0</degree-alter><degree-type>subtract"
               "</degree-type></degree></harmony>} C4";
    assert_string_equal(kind_after("transpose-steps 2", no_third),
                        "dominant subtract 3 0 alter 7 -1");
}

TEST(the_touched_note_of_a_harmonic_stays_a_fourth_above_the_stopped_one)
{
    const smuck_score *harmonic =
        written_sketch(KEY(0) "E4 "
                              "+A4{<notehead>diamond</notehead><notations><technical><harmonic/></"
                              "technical></notations>}");
    assert_string_equal(pitches_of(after("transpose-steps 1", harmonic)), "F4 Bb4");
    assert_string_equal(pitches_of(after("invert D4", harmonic)), "C4 F4");
    assert_string_equal(pitches_of(after("snap Eb major", harmonic)), "Eb4 Ab4");
    assert_string_equal(notes_of(after("arpeggiate", harmonic)), "E4 0 1, A4 0 1");
    const smuck_score *diamonds = written_sketch(KEY(0) "E4 +A4{<notehead>diamond</notehead>}");
    assert_string_equal(pitches_of(after("transpose-steps 1", diamonds)), "F4 B4");
}

TEST(both_ends_of_a_tie_over_a_change_of_key_go_to_one_pitch)
{
    const smuck_score *tied =
        written_sketch("{<attributes><key><fifths>1</fifths></key></attributes>} E4~ | "
                       "{<attributes><key><fifths>0</fifths></key></attributes>} ~E4");
    assert_string_equal(notes_of(performed(after("transpose-steps 1", tied))), "F#4 0 2");
}

TEST(ties_on_one_key_of_the_piano_are_told_apart_by_their_spelling)
{
    const smuck_score *tied = written_sketch(KEY(0) "D#4~ +Eb4~ | ~D#4 +~Eb4 G#4~ | ~Ab4");
    assert_string_equal(pitches_of(after("transpose-steps 1", tied)), "Fb4 E#4 Fb4 E#4 A#4 Bb4");
}

TEST(inversion_mirrors_intervals_and_the_key)
{
    assert_pitches("invert", "k0 c4 d e g", "C4 Bb3 Ab3 F3");
    assert_keys("invert", "k0 c4 d e g", "-4@0");
    assert_pitches("invert D4", "k0 c4 d e f", "E4 D4 C4 B3");
    assert_pitches("invert-steps", "k0 c4 d e g", "C4 B3 A3 F3");
}

TEST(inversion_turns_ornaments_over_and_removes_chord_symbols)
{
    outline_take_warnings();
    const smuck_score *inverted = after("invert D4", written_sketch(HARMONY "D4!mordent"));
    assert_string_equal(pitches_of(performed(inverted)), "D4 E4 D4");
    assert_string_equal(marks_of(inverted, MARK_CHORD_SYMBOL), "");
    assert_contains(outline_take_warnings(), "chord symbols");
}

TEST(snapping_takes_the_nearest_note_and_keeps_the_letter_if_it_can)
{
    assert_pitches("snap C major", "c#4 db4 f#4 e4+60c", "C4 D4 F4 F4");
    assert_pitches("snap C minor", "c4 e a b", "C4 Eb4 Ab4 Bb4");
    assert_pitches("snap C pentatonic", "f4 b4", "E4 C5");
    assert_pitches("snap D", "c-1 g9", "C#-1 G9");
}

TEST(concert_pitch_changes_the_print_and_not_the_sound)
{
    const smuck_score *clarinet =
        written_sketch("{<attributes><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></"
                       "transpose></attributes>} D4");
    assert_string_equal(marks_of(clarinet, MARK_TRANSPOSITION), "-2@0");
    assert_string_equal(marks_of(after("concert-pitch", clarinet), MARK_TRANSPOSITION), "");
    assert_string_equal(pitches_of(after("concert-pitch", clarinet)), "C4");
}

TEST(velocities_are_scaled_under_the_dynamics_and_stop_at_one)
{
    assert_string_equal(velocities_of(after("scale-velocity 2", smk("c|p d|f"))), "0.8 1");
    assert_string_equal(
        velocities_of(performed(after("scale-velocity 0.5", written_sketch("p C4 ff D4")))),
        "0.2 0.4");
}

TEST(names_may_have_underscores_and_a_wrong_one_gets_the_likely_fix)
{
    assert_string_equal(smuck_transform_find("to_key")->name, "to-key");
    assert_null(smuck_transform_find("to"));
    smuck_error error;
    assert_int_equal(smuck_transform_check("transpos", "2", &error), SMUCK_ERROR_ARGUMENT);
    assert_contains(error.message, "did you mean 'transpose'");
}

TEST(bad_arguments_are_refused_without_a_score)
{
    static const char *const cases[][2] = {
        {"transpose", ""},     {"transpose", "P3"},
        {"transpose", "nan"},  {"transpose", "128"},
        {"to-key", "H"},       {"to-key", "C,sideways"},
        {"to-key", "C blues"}, {"transpose-steps", "1.5"},
        {"invert", "200"},     {"snap", "C nothing"},
        {"retrograde", "1"},   {"stretch", "0"},
        {"stretch", "1/0"},    {"shift", "soon"},
        {"quantize", "-1"},    {"quantize", "s,s,s,s,s"},
        {"swing", "1"},        {"swing", "2:0"},
        {"humanize", "2"},     {"scale-velocity", "-1"},
        {"set-tempo", "0"},    {"steady-tempo", "x2"},
        {"slice", "8..4"},     {"slice", "4"},
        {"select", "a,,b"},    {"rebar", "3/0"},
        {"rebar", "3"},        {"arpeggiate", "0"},
        {"shuffle", "parts"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        smuck_error error = {0};
        require(smuck_transform_check(cases[i][0], cases[i][1], &error) == SMUCK_ERROR_ARGUMENT,
                "%s took '%s'", cases[i][0], cases[i][1]);
        assert_contains(error.message, cases[i][0]);
    }
    assert_int_equal(smuck_score_overlay(smk("c"), NULL, NULL), SMUCK_ERROR_ARGUMENT);
}

TEST(parts_keep_their_addresses_and_ids_and_are_seen_to_change)
{
    smuck_score *score = smk("@part A\nc\n@part B\nd e");
    const smuck_part *second = smuck_score_part(score, 1);
    const uint64_t id = smuck_part_id(second);
    const uint64_t revision = smuck_part_revision(second);
    assert_ok(smuck_score_transform(score, "drop", "A", NULL, 0, NULL, NULL));
    assert_ok(smuck_score_retrograde(score, NULL));
    assert_ok(smuck_score_overlay(score, score, NULL));
    assert_ptr_equal(smuck_score_part(score, 0), second);
    assert_ptr_equal(smuck_measure_part(smuck_part_measure(second, 0)), second);
    assert_int_equal(smuck_part_id(second), id);
    assert_true(smuck_part_id(smuck_score_part(score, 1)) > id);
    assert_true(smuck_part_revision(second) > revision);
    assert_string_equal(outline_notes(second), "64@0+1 62@1+1");
}
