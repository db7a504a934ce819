/* Touch, ornaments, and what holds for all the rules. */
#include "played.h"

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

TEST(the_end_of_a_slur_or_a_breath_takes_its_share_of_the_whole_tied_note)
{
    assert_notes("C4( D4:1.5~ ~D4:0.5)", "C4 0 1.03125, D4 1 1.875");
    assert_notes("D4:1.5~ ~D4:0.5!breath-mark", "D4 0 1.75");
}

TEST(simile_carries_on_the_signs_of_the_measure_before)
{
    assert_notes("C4!staccato D4!staccato | 'simile' E4 F4:0.5 | G4:2",
                 "C4 0 0.5, D4 1 0.5, E4 2 0.5, F4 3 0.25, G4 3.5 2");
    assert_notes("C3 E4!staccato | 'Sim.' C3 E4", "C3 0 1, E4 1 0.5, C3 2 1, E4 3 0.5");
    assert_notes("C4( D4) | 'segue' E4 F4", "C4 0 1.03125, D4 1 0.9375, E4 2 1.03125, F4 3 0.9375");
    assert_levels("C4!accent D4 | 'simile' C4 D4", "0.7 0.6 0.7 0.6");
    assert_notes("C4!staccato 'simile' D4 | E4", "C4 0 0.5, D4 1 0.5, E4 2 0.5");
}

TEST(simile_needs_a_model_of_its_own_kind_and_staff)
{
    assert_notes("C4!staccato | r | r | r | 'simile' D4", "C4 0 0.5, D4 4 1");
    assert_notes("C4!staccato | 'Ped. simile' D4", "C4 0 0.5, D4 1 1");
    assert_notes("'col leg.' C4 D4", "C4 0 1, D4 1 1");
    assert_notes("C4!staccato | 'segue la coda' D4", "C4 0 0.5, D4 1 1");
    assert_notes(
        "{<direction><direction-type><words>stacc.</words></direction-type><staff>2</staff>"
        "</direction>} C5 -1 C3" LOW,
        "C3 0 0.5, C5 0 1");
}

TEST(words_give_a_touch_until_other_words_signs_or_a_double_bar_end_it)
{
    assert_notes("'stacc.' C4 D4:2 'non legato' E4 'legato' F4 G4",
                 "C4 0 0.5, D4 1 2, E4 3 0.75, F4 4 1.03125, G4 5 1");
    assert_notes("'staccato' C4 D4!tenuto E4", "C4 0 0.5, D4 1 1, E4 2 1");
    assert_notes("'sempre stacc.' C4 D4!tenuto E4 |. F4", "C4 0 0.5, D4 1 1, E4 2 0.5, F4 3 1");
    assert_notes("C4 | 'stacc.' D4 :|", "C4 0 1, D4 1 0.5, C4 2 1, D4 3 0.5");
}

TEST(a_keyboard_strikes_a_shared_note_once_for_the_longer_length)
{
    assert_notes("C4 E4 -2 C4:2" LOW, "C4 0 2, E4 1 1");
    assert_levels("C4!accent -1 C4:2" LOW, "0.7");
    assert_pitches("C4!arpeggiate +E4 -1 C4!arpeggiate" LOW, "C4 E4");
    assert_string_equal(notes_of(played_on("Harp", "C4 -1 C4:2" LOW)), "C4 0 2");
}

TEST(a_shared_note_is_struck_once_where_no_voices_are_numbered)
{
    assert_notes("C4 E4 -2 C4:2", "C4 0 2, E4 1 1");
}

TEST(two_players_on_a_staff_and_the_written_notes_keep_a_unison)
{
    assert_string_equal(pitches_of(played_on("Violin", "C4 -1 C4{<voice>2</voice>}")), "C4 C4");
    const reading written = {written_sketch("C4 -1 C4" LOW), ""};
    assert_string_equal(pitches_of(perform_reading(written, SMUCK_PERFORM_AS_WRITTEN).score),
                        "C4 C4");
}

TEST(a_part_whose_notes_all_have_their_own_velocities_keeps_a_unison)
{
#define PLAYED(voice)                                                                              \
    "{<note dynamics='90'><pitch><step>C</step><octave>4</octave></pitch><duration>1</duration>"   \
    "<voice>" voice "</voice></note>} "
    assert_pitches(PLAYED("1") "-1 " PLAYED("2"), "C4 C4");
    assert_pitches(PLAYED("1") "-1 " PLAYED("2") "D4", "C4 D4");
}

TEST(a_tie_passes_over_other_notes_as_far_as_the_next_measure)
{
    assert_notes("C4~ E4 | G4 ~C4", "C4 0 4, E4 1 1, G4 2 1");
    assert_notes("C4~ | r | ~C4", "C4 0 1, C4 2 1");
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

TEST(a_grace_note_that_ends_a_tie_is_not_struck)
{
    assert_notes("E4:2~ ^~E4 D4:2", "E4 0 3, D4 3 1");
    assert_notes("E4~ ^/~E4 ^/F4 D4", "E4 0 0.875, F4 0.875 0.125, D4 1 1");
    assert_notes("E4~ ^/~E4~ ~E4", "E4 0 2");
    assert_notes("r ^/E4~ ^/~E4 D4", "E4 0.75 0.25, D4 1 1");
    const reading written = {written_sketch("E4~ ^~E4 D4"), ""};
    assert_string_equal(perform_reading(written, 0).warnings, "");
    assert_string_equal(perform_reading(written, SMUCK_PERFORM_AS_WRITTEN).warnings, "");
}

TEST(a_leaning_grace_note_takes_half_of_a_tied_note_but_no_more_than_its_first_piece)
{
    assert_notes("^D4 C4:1.5~ ~C4:0.5", "D4 0 1, C4 1 1");
    assert_notes("^D4 C4~ ~C4:3", "D4 0 1, C4 1 3");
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

TEST(words_that_have_been_played_do_nothing_the_second_time)
{
    const char *sketch = "'p dolce' 'con sord.' 'con ped.' < C4:4 / | 'più f' 'stacc.' D4 -1 D4" LOW
                         "| 'simile' 'morendo' E4:4";
    const smuck_score *scores[] = {played_on("Viola", sketch), played_on("Piano", sketch)};
    for (size_t i = 0; i < 2; i++) {
        const smuck_score *twice = perform_reading((reading){scores[i], ""}, 0).score;
        assert_string_equal(notes_of(twice), notes_of(scores[i]));
        assert_string_equal(velocities_of(twice), velocities_of(scores[i]));
        assert_string_equal(events_of(twice), events_of(scores[i]));
    }
}

TEST(an_endless_trill_is_refused)
{
    const reading played = perform_reading(read_text(sketch_xml("", "C4:999999999!trill-mark")), 0);
    assert_int_equal(played.error.status, SMUCK_ERROR_LIMIT);
}

TEST(equal_notes_are_a_unison_where_a_file_goes_back_with_no_voices)
{
    assert_pitches("C4 E4 -2 C4 G3", "C4 G3 E4");
}
