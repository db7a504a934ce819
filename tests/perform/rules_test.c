/* Loudness and touch. */
#include "played.h"

/* Loudness */

TEST(dynamics_are_on_the_smuckish_scale_and_an_unmarked_note_is_mezzo_forte)
{
    assert_levels("C4 pppp C4 ppp C4 pp C4 p C4 mp C4 mf C4 f C4 ff C4 fff C4 ffff C4",
                  "0.6 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1");
}

TEST(a_sound_dynamic_and_a_notes_own_are_per_cent_of_velocity_90)
{
    assert_levels("{<sound dynamics='50'/>} C4 {<note dynamics='100'><pitch><step>C</step>"
                  "<octave>4</octave></pitch><duration>1</duration></note>}",
                  "0.354 0.709");
}

TEST(a_dynamic_is_for_both_staves_unless_the_other_has_its_own)
{
    assert_levels(ON_STAFF("1", "f") "C5 -1 C3" LOW, "0.7 0.7");
    assert_levels(ON_STAFF("1", "f") "C5 -1 " ON_STAFF("2", "p") "C3" LOW "| " ON_STAFF(
                      "1", "ff") "C5 -1 C3" LOW,
                  "0.4 0.7 0.4 0.8");
    assert_levels("C5 -1 " ON_STAFF("2", "p") "C3" LOW, "0.4 0.6");
}

TEST(a_hairpin_leads_evenly_to_the_next_dynamic)
{
    assert_levels("p < C4 C4 C4 / f C4", "0.4 0.5 0.6 0.7");
    assert_levels("ff > C4 C4 | C4 C4 / | p C4", "0.8 0.7 0.6 0.5 0.4");
}

TEST(a_hairpin_with_no_goal_moves_one_step)
{
    assert_levels("p < C4 C4 / > C4 C4 / C4", "0.4 0.45 0.5 0.45 0.4");
    assert_levels("f < C4 C4 / p C4", "0.7 0.75 0.4");
}

TEST(cresc_and_dim_run_to_the_next_dynamic_or_for_two_measures)
{
    assert_levels("pp 'cresc.' C4 | C4 | C4 | C4 | f C4", "0.3 0.4 0.5 0.6 0.7");
    assert_levels("f 'dim.' C4 | C4 | C4 | C4", "0.7 0.6 0.5 0.5");
}

TEST(sforzando_and_accents_last_one_note_and_fp_leaves_piano)
{
    assert_levels("p C4 sfz C4 C4 mf fp C4 C4 C4!accent +E4 C4!strong-accent C4!tenuto",
                  "0.4 0.8 0.4 0.7 0.4 0.5 0.5 0.6 0.45");
}

TEST(a_written_velocity_scales_the_dynamic)
{
    smuck_score *written = smuck_score_copy(written_sketch("ff C4"));
    assert_ok(smuck_note_set_velocity(
        smuck_measure_note(smuck_part_measure(smuck_score_part(written, 0), 0), 0), 0.3));
    assert_string_equal(velocities_of(perform_reading((reading){written, ""}, 0).score), "0.4");
    smuck_score_free(written);
}

/* Touch */

TEST(staccato_signs_shorten_a_note_and_its_chord)
{
    assert_notes("C4!staccato +E4 C4!staccatissimo C4!detached-legato C4!staccato!tenuto C4!tenuto "
                 "C4:2!breath-mark",
                 "C4 0 0.5, E4 0 0.5, C4 1 0.25, C4 2 0.75, C4 3 0.75, C4 4 1, C4 5 1.75");
}

TEST(slurred_notes_overlap_unless_repeated_and_the_last_is_lifted)
{
    assert_notes("C4( D4 D4) E4", "C4 0 1.03125, D4 1 1, D4 2 0.9375, E4 3 1");
}

TEST(a_staccato_at_the_end_of_a_tie_shortens_only_that_note)
{
    assert_notes("C4:2~ ~C4!staccato", "C4 0 2.5");
}

TEST(a_crushed_grace_note_comes_before_the_beat_unless_nothing_does)
{
    assert_notes("C4 | ^/D4 E4", "C4 0 0.875, D4 0.875 0.125, E4 1 1");
    assert_notes("^/D4 E4", "D4 0 0.125, E4 0.125 0.875");
}

TEST(a_leaning_grace_note_takes_half_of_its_main_note_and_a_run_is_quick)
{
    assert_notes("C4 ^D4 E4:2", "C4 0 1, D4 1 1, E4 2 1");
    assert_notes("^C4 ^+G4 ^D4 E4", "C4 0 0.125, G4 0 0.125, D4 0.125 0.125, E4 0.25 0.75");
}

TEST(grace_notes_at_the_end_of_a_measure_follow_their_note)
{
    assert_notes("C4 ^B3 ^C4 | D4", "C4 0 0.75, B3 0.75 0.125, C4 0.875 0.125, D4 1 1");
    assert_notes(
        "C4:2 {<note><grace "
        "steal-time-previous='25'/><pitch><step>B</step><octave>3</octave></pitch></note>} D4",
        "C4 0 1.5, B3 1.5 0.5, D4 2 1");
}

TEST(grace_notes_keep_ties_whole)
{
    assert_notes("r ^/C4~ ~C4 +E4", "C4 0.875 1.125, E4 1 1");
    assert_notes("C4~ ^/D4 ~C4 +E4", "C4 0 2, D4 0.875 0.125, E4 1 1");
}

TEST(a_trill_alternates_with_the_next_note_of_the_key)
{
    assert_notes("E4:0.75!trill-mark",
                 "E4 0 0.125, F4 0.125 0.125, E4 0.25 0.125, F4 0.375 0.125, E4 0.5 0.25");
    assert_pitches(KEY("1") "E4:0.5!trill-mark", "E4 F#4 E4");
    assert_pitches(KEY("-1") "A4:0.5!trill-mark", "A4 Bb4 A4");
}

TEST(a_trill_keeps_its_speed_at_a_slow_tempo_and_runs_through_ties_and_wavy_lines)
{
    assert_pitches("=60 C4:0.5!trill-mark", "C4 D4 C4 D4 C4 D4 C4");
    assert_pitches("C4:0.5~!trill-mark ~C4:0.5", "C4 D4 C4 D4 C4 D4 C4");
    assert_pitches("C4:0.5" ORNAMENTS("<trill-mark/><wavy-line type='start'/>") "E4:0.5" ORNAMENTS(
                       "<wavy-line type='stop'/>") "G4",
                   "C4 D4 C4 E4 F4 E4 G4");
}

TEST(ornaments_follow_their_own_accidentals_and_those_of_the_measure)
{
    assert_pitches("A4:0.5" ORNAMENTS("<trill-mark/><accidental-mark>flat</accidental-mark>"),
                   "A4 Bb4 A4");
    assert_pitches("F#4 G4!mordent | G4!mordent", "F#4 G4 F#4 G4 G4 F4 G4");
}

TEST(mordents_and_turns_have_their_shapes)
{
    assert_notes("C4!mordent", "C4 0 0.125, B3 0.125 0.125, C4 0.25 0.75");
    assert_pitches("C4!inverted-mordent C4!turn C4!inverted-turn",
                   "C4 D4 C4 D4 C4 B3 C4 B3 C4 D4 C4");
    assert_notes("C4!delayed-turn",
                 "C4 0 0.5, D4 0.5 0.125, C4 0.625 0.125, B3 0.75 0.125, C4 0.875 0.125");
}

TEST(a_tremolo_repeats_a_chord_or_alternates_two)
{
    assert_notes("C4" ORNAMENTS("<tremolo>1</tremolo>") "+E4",
                 "C4 0 0.5, E4 0 0.5, C4 0.5 0.5, E4 0.5 0.5");
    assert_notes("C4:0.5{<type>eighth</type><notations><ornaments><tremolo>1</tremolo></"
                 "ornaments></notations>}",
                 "C4 0 0.25, C4 0.25 0.25");
    assert_notes("C4" ORNAMENTS("<tremolo type='start'>1</tremolo>") "G4" ORNAMENTS(
                     "<tremolo type='stop'>1</tremolo>"),
                 "C4 0 0.5, G4 0.5 0.5, C4 1 0.5, G4 1.5 0.5");
}

TEST(an_arpeggio_rolls_across_staves_and_its_notes_end_together)
{
    assert_notes("C4!arpeggiate +E4 -1 C3!arpeggiate" LOW,
                 "C3 0 1, C4 0.0625 0.9375, E4 0.125 0.875");
    assert_pitches("C4{<notations><arpeggiate direction='down'/></notations>} +E4 +G4", "G4 E4 C4");
}

TEST(the_pedal_is_a_controller_that_is_changed_after_the_new_note_and_lifted_at_the_end)
{
    assert_events(
        PEDAL("start") "C4 " PEDAL("change") "D4 " PEDAL("stop") "E4 " PEDAL("start") "F4",
        "cc64 0 127, cc64 1 0, cc64 1.0625 127, cc64 2 0, cc64 3 127, cc64 4 0");
    assert_events("'una corda' C4 'tre corde' D4", "cc67 0 127, cc67 1 0");
}

TEST(pizzicato_and_changes_of_instrument_are_programs_even_after_a_jump)
{
    const char *viola = "<part-name>Viola</part-name>";
    const reading plucked =
        perform_reading(read_text(sketch_xml(viola, "C4 'pizz.' C4 :| 'arco' C4")), 0);
    assert_string_equal(events_of(plucked.score),
                        "program 1 45, program 2 41, program 3 45, program 4 41");
    assert_events("C4 {<sound><midi-instrument "
                  "id='a'><midi-program>69</midi-program></midi-instrument></sound>} "
                  "C4 {<sound pizzicato='yes'/>} C4",
                  "program 1 68, program 2 45");
}

TEST(cue_notes_take_their_time_in_silence)
{
    assert_notes("C4{<cue/>} D4", "D4 1 1");
}

TEST(each_pass_sings_its_own_verse)
{
    assert_string_equal(
        texts_of(played_sketch("C4{" VERSE("1", "one") VERSE("2", "two") "} C4{" VERSE(
            "1", "more") "} | C4{" VERSE("1", "all") "} :|")),
        "one more all two - all");
}

TEST(as_written_has_no_repeats_graces_ornaments_or_touch)
{
    const char *xml =
        sketch_xml("", "f ^D4 C4~!trill-mark | ~C4!staccato E4{<cue/>} F4!fermata :|");
    const smuck_score *score = perform_reading(read_text(xml), SMUCK_PERFORM_AS_WRITTEN).score;
    assert_string_equal(notes_of(score), "C4 0 2, F4 3 1");
    assert_string_equal(velocities_of(score), "0.7 0.7");
    assert_near(smuck_score_duration(score), 2, 1e-9);
}

TEST(a_performed_score_performs_as_itself)
{
    const smuck_score *once =
        played_sketch("'Andante' 'swing' p < C4:0.5( D4:0.5) / 'pizz.' ^/E4 F4!turn :| 'rit.' sfz "
                      "G4!fermata{" VERSE("2", "la") "} 'D.C.'");
    const smuck_score *twice = perform_reading((reading){once, ""}, 0).score;
    assert_string_equal(notes_of(twice), notes_of(once));
    assert_string_equal(velocities_of(twice), velocities_of(once));
    assert_string_equal(events_of(twice), events_of(once));
    assert_string_equal(texts_of(twice), texts_of(once));
    assert_near(smuck_score_duration(twice), smuck_score_duration(once), 0);
}

TEST(an_endless_trill_is_refused)
{
    const reading played = perform_reading(read_text(sketch_xml("", "C4:999999999!trill-mark")), 0);
    assert_int_equal(played.error.status, SMUCK_ERROR_LIMIT);
}
