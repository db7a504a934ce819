/* Tempo, loudness and touch. At the default 120, a quick note is a 32nd: 0.125 beats. */
#include <harness/sketch.h>

#define assert_notes(sketch, expected)                                                             \
    assert_string_equal(notes_of(played_sketch(sketch)), expected)
#define assert_pitches(sketch, expected)                                                           \
    assert_string_equal(pitches_of(played_sketch(sketch)), expected)
#define assert_levels(sketch, expected)                                                            \
    assert_string_equal(velocities_of(played_sketch(sketch)), expected)
#define assert_events(sketch, expected)                                                            \
    assert_string_equal(events_of(played_sketch(sketch)), expected)
#define assert_bpm(score, beat, expected)                                                          \
    assert_near(smuck_score_bpm_at(score, beat), expected, 1e-9)

#define DIRECTION(type) "{<direction><direction-type>" type "</direction-type></direction>} "
#define METRONOME(children) DIRECTION("<metronome>" children "</metronome>")
#define ON_STAFF(number, dynamic)                                                                  \
    "{<direction><direction-type><dynamics><" dynamic                                              \
    "/></dynamics></direction-type><staff>" number "</staff></direction>} "
#define LOW "{<voice>2</voice><staff>2</staff>} "
#define KEY(fifths) "{<attributes><key><fifths>" fifths "</fifths></key></attributes>} "
#define ORNAMENTS(children) "{<notations><ornaments>" children "</ornaments></notations>} "
#define PEDAL(type) DIRECTION("<pedal type='" type "'/>")
#define VERSE(number, text) "<lyric number='" number "'><text>" text "</text></lyric>"

/* Tempo */

TEST(a_metronome_mark_counts_in_its_own_unit)
{
    assert_bpm(
        played_sketch(METRONOME("<beat-unit>half</beat-unit><per-minute>40</per-minute>") "C4"), 0,
        80);
    assert_bpm(played_sketch(METRONOME("<beat-unit>quarter</beat-unit><beat-unit-dot/>"
                                       "<per-minute>c. 60</per-minute>") "C4"),
               0, 90);
    assert_bpm(played_sketch(
                   METRONOME("<beat-unit>eighth</beat-unit><per-minute>100-120</per-minute>") "C4"),
               0, 55);
    assert_bpm(played_sketch("'Allegro (♩. = 50)' C4"), 0, 75);
}

TEST(a_metric_modulation_keeps_the_pulse)
{
    assert_bpm(played_sketch("=60 C4 | " METRONOME(
                   "<beat-unit>quarter</beat-unit><beat-unit>quarter</beat-unit>"
                   "<beat-unit-dot/>") "C4"),
               1, 90);
}

TEST(a_sound_tempo_outranks_what_is_printed)
{
    assert_bpm(played_sketch("=70 'Presto' " METRONOME(
                   "<beat-unit>half</beat-unit><per-minute>40</per-minute>") "C4"),
               0, 70);
}

TEST(tempo_words_set_the_tempo_where_no_number_does)
{
    const smuck_score *score =
        played_sketch("'Adagio' C4 | 'Molto allegro' C4 | 'Très lent' C4 | 'Tempo I' C4");
    assert_bpm(score, 0, 66);
    assert_bpm(score, 1, 152);
    assert_bpm(score, 2, 44);
    assert_bpm(score, 3, 66);
}

TEST(words_are_known_however_their_accents_are_encoded)
{
    assert_bpm(played_sketch("'TRE\u0300S LENT' C4"), 0, 44);
    assert_bpm(played_sketch("'Mäßig' C4"), 0, 100);
}

TEST(a_ritardando_slows_evenly_to_three_quarters_until_a_tempo)
{
    const smuck_score *score = played_sketch("=80 C4:4 | 'rit.' C4:4 | 'a tempo' C4:4");
    assert_bpm(score, 3.9, 80);
    assert_bpm(score, 5.9, 70);
    assert_bpm(score, 7.9, 60);
    assert_bpm(score, 8, 80);
}

TEST(an_accelerando_lasts_as_long_as_its_dashes)
{
    const smuck_score *score = played_sketch("=90 'accel.' " DIRECTION(
        "<dashes type='start'/>") "C4:2 " DIRECTION("<dashes type='stop'/>") "C4:2 | C4:4");
    assert_bpm(score, 1.9, 120);
    assert_bpm(score, 7, 120);
}

TEST(a_ritardando_in_every_part_is_one_ritardando)
{
    assert_bpm(played_sketch("'rit.' C4:4 & 'rit.' E4:4 & G4 'rall.' G4:3"), 3.9, 90);
}

TEST(a_ritardando_leads_into_a_slower_tempo_after_it)
{
    assert_bpm(played_sketch("=100 'rit.' C4:4 | =40 C4"), 1.9, 70);
}

TEST(a_ritardando_that_nothing_cancels_does_not_slow_the_rest_of_the_piece)
{
    const smuck_score *score =
        played_sketch("'rit.' C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4");
    assert_bpm(score, 1.9, 90);
    assert_bpm(score, 2, 120);
}

TEST(meno_mosso_is_sudden_and_senza_rit_is_nothing)
{
    const smuck_score *score =
        played_sketch("=100 C4 | 'Meno mosso' C4 | 'senza rit.' C4 | 'a tempo' C4");
    assert_bpm(score, 1, 80);
    assert_bpm(score, 2.9, 80);
    assert_bpm(score, 3, 100);
}

TEST(a_fermata_doubles_its_note_and_all_parts_wait)
{
    const smuck_score *score = played_sketch("=60 C4:2!fermata D4 & E4:2 F4");
    assert_string_equal(notes_of(score), "C4 0 2, E4 0 2, D4 2 1, F4 2 1");
    assert_near(smuck_score_seconds_at(score, 2), 4, 1e-9);
    assert_near(smuck_score_duration(score), 5, 1e-9);
}

TEST(fermatas_in_several_parts_are_one_hold_after_the_last_moving_note)
{
    const smuck_score *score = played_sketch("=60 C4:4!fermata & E4:2 F4:2!fermata & G4 G4 G4 G4");
    assert_near(smuck_score_seconds_at(score, 3), 3, 1e-9);
    assert_near(smuck_score_duration(score), 6, 1e-9);
}

TEST(a_fermata_on_a_barline_and_a_caesura_each_add_a_beat)
{
    assert_near(smuck_score_duration(
                    played_sketch("=60 C4 {<barline><fermata/></barline>} | C4!caesura C4")),
                5, 1e-9);
}

TEST(swing_lengthens_the_first_of_two_eighths_in_every_part)
{
    assert_notes("{<sound><swing><first>3</first><second>1</second></swing></sound>} C4:0.5 D4:0.5 "
                 "& r:0.5 G4:0.5",
                 "C4 0 0.75, D4 0.75 0.25, G4 0.75 0.25");
    assert_notes("'Swing' C4:0.5 D4:1.5 | 'Straight' E4:0.5 F4:0.5",
                 "C4 0 0.66667, D4 0.66667 1.33333, E4 2 0.5, F4 2.5 0.5");
}

TEST(after_a_jump_tempo_and_dynamics_are_those_of_the_place_landed_on)
{
    const smuck_score *score = played_sketch("=60 p C4 |: D4 | =90 ff E4 :| F4");
    assert_string_equal(velocities_of(score), "0.4 0.4 0.8 0.4 0.8 0.8");
    assert_bpm(score, 3, 60);
    assert_bpm(score, 5, 90);
    score = played_sketch("C4 | 'rit.' f D4 'D.C.'");
    assert_string_equal(velocities_of(score), "0.6 0.7 0.6 0.7");
    assert_bpm(score, 2, 120);
}

TEST(a_second_ending_does_not_inherit_the_first_ones_tempo_or_dynamic)
{
    const smuck_score *score = played_sketch("f C4 | [1 =50 pp D4 ] :| [2 E4 ]");
    assert_string_equal(velocities_of(score), "0.7 0.3 0.7 0.7");
    assert_bpm(score, 3, 120);
}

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
