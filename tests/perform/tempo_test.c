/* Metronome marks, tempo words, fermatas and swing. */
#include "played.h"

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
