/* Dynamics, swells, and the words for them. */
#include "played.h"

#include <harness/scratch.h>
#include <score/nodes.h>

#include <math.h>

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

TEST(hairpins_with_no_goal_do_not_add_up_and_the_level_comes_back)
{
    assert_levels("p > C4 / | > C4 / | > C4 / | C4 | C4 C4 | C4", "0.4 0.35 0.35 0.3 0.3 0.35 0.4");
    assert_levels("p 'cresc.' C4 | C4 | 'cresc.' C4 | C4 | C4 | C4 | C4 | C4",
                  "0.4 0.5 0.6 0.6 0.6 0.6 0.6 0.4");
}

TEST(swells_in_a_row_share_the_way_to_their_dynamic)
{
    assert_levels("p < C4 / | < C4 / | < C4 / | f C4", "0.4 0.5 0.6 0.7");
    assert_levels("p 'cresc. al ff' C4 | C4 | C4 | C4 | C4 | C4 | C4",
                  "0.4 0.6 0.8 0.8 0.8 0.8 0.8");
}

TEST(no_swell_goes_more_than_half_way_to_the_end_of_the_scale)
{
    assert_levels("pp 'dim. molto' C4 | C4 | C4", "0.3 0.25 0.2");
    assert_levels("ff 'cresc. molto' C4 | C4 | C4", "0.8 0.85 0.9");
}

TEST(a_piece_that_dies_away_does_not_revive_at_its_end)
{
    assert_levels("f 'morendo' C4 | C4 | C4 | C4 | C4 C4", "0.7 0.6 0.5 0.5 0.5 0.5");
}

TEST(swells_are_known_in_four_languages)
{
    static const char *const fades[] = {"smorz.", "en diminuant", "immer leiser", "verklingend",
                                        "dying away"};
    for (size_t i = 0; i < COUNT_OF(fades); i++) {
        assert_levels(scratch_format("f '%s' C4 | C4 | C4", fades[i]), "0.7 0.6 0.5");
    }
}

TEST(a_swell_may_be_spread_out_in_syllables)
{
    assert_levels("p 'cre -' C4 | 'scen -' C4 | 'do' C4", "0.4 0.5 0.6");
    assert_levels("f 'di - mi - nu - en - do' C4 | C4 | C4", "0.7 0.6 0.5");
    assert_levels("f 'de - cre - scen - do' C4 | C4 | C4", "0.7 0.6 0.5");
    assert_levels("f 'de' C4 | 'cre' C4 | 'scen' C4 | 'do' C4", "0.7 0.7 0.6 0.5");
}

TEST(as_written_only_the_usual_italian_words_swell)
{
    const reading written = {
        written_sketch("f 'abnehmend' C4 | 'immer leiser' C4 | 'dim.' C4 | C4 | C4"), ""};
    assert_string_equal(velocities_of(perform_reading(written, SMUCK_PERFORM_AS_WRITTEN).score),
                        "0.7 0.7 0.7 0.6 0.5");
}

TEST(a_comparison_is_one_step_from_the_written_level_for_eight_measures)
{
    assert_levels("f C4 'più f' C4 'più f' C4 'meno f' C4", "0.7 0.8 0.8 0.6");
    assert_levels("pp C4 'più' p C4 p C4 'lauter' C4 'moins fort' C4", "0.3 0.2 0.4 0.5 0.3");
    assert_levels("'sotto voce' C4 | r | r | r | r | r | r | r | C4 | C4", "0.5 0.5 0.6");
    assert_levels("pp 'sotto voce' C4", "0.3");
}

TEST(dynamics_count_among_words_and_in_music_fonts)
{
    assert_levels("'p dolce' C4 'sempre ff' C4 '\uE520\uE520' C4 'forte' C4 'piano' C4 "
                  "'mezzo forte' C4 'sub. \uE520' C4 'rinf.' C4 C4",
                  "0.4 0.8 0.3 0.7 0.4 0.6 0.4 0.7 0.4");
}

TEST(a_hand_or_a_count_of_players_does_not_hide_a_dynamic)
{
    assert_levels("'p a tempo' C4 'f à 2' C4 'l.h. pp' C4 'cresc. p. a p.' C4", "0.4 0.7 0.3 0.3");
}

TEST(a_number_outranks_the_dynamic_in_words_beside_it_in_either_order)
{
    assert_levels("'p dolce' {<sound dynamics='50'/>} C4 {<sound dynamics='100'/>} 'ff' C4",
                  "0.354 0.709");
}

TEST(one_text_may_say_several_things)
{
    assert_levels("'f cresc.' C4 | ff C4 'p dim.' C4 | pp C4", "0.7 0.8 0.4 0.3");
    assert_levels("'sempre pp e stacc.' C4", "0.3");
    assert_notes("'sempre pp e stacc.' C4", "C4 0 0.5");
    const smuck_score *plucked = played_on("Viola", "C4 'pizz. pp' C4");
    assert_string_equal(velocities_of(plucked), "0.6 0.3");
    assert_string_equal(events_of(plucked), "program 1 45");
}

TEST(labels_pages_keys_and_fingers_are_not_dynamics)
{
    static const char *const texts[] = {"Piano",        "piano solo", "canto e piano", "p. 12",
                                        "pp. 3-4",      "muta in F",  "f-moll",        "F",
                                        "p i m a",      "m. 12 ff.",  "Piano Forte",   "2nd time p",
                                        "C diminished", "Pf."};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_levels(scratch_format("'%s' C4 C4", texts[i]), "0.6 0.6");
    }
    assert_string_equal(velocities_of(played_on("Guitar", "'p' C4 'p dolce' C4")), "0.6 0.4");
}

static const char *levels_with_a_ghost(const char *name)
{
    const reading written =
        read_text(sketch_xml(scratch_format("<part-name>%s</part-name>", name), "C4 C4"));
    smuck_part *part = smuck_score_part(written.score, 0);
    part->settings[SMUCK_PART_PERCUSSION] = strcmp(name, "Drums") == 0;
    part->measures.items[0]->notes.items[1]->notation.ghost = true;
    return velocities_of(perform_reading(written, 0).score);
}

TEST(a_note_in_parentheses_is_a_ghost_note_on_drums_and_frets_alone)
{
    assert_string_equal(levels_with_a_ghost("Drums"), "0.6 0.3");
    assert_string_equal(levels_with_a_ghost("Guitar"), "0.6 0.3");
    assert_string_equal(levels_with_a_ghost("Piano"), "0.6 0.6");
    assert_string_equal(levels_with_a_ghost("Soprano"), "0.6 0.6");
}

/* Held notes */

/** The velocity of the note of `pitch` that sounds at `beat`, times controller 11 there. */
static double heard(const smuck_score *score, double pitch, double beat)
{
    double velocity = NAN;
    int expression = 127;
    EACH_CHILD (measure, score->parts.items[0]->measures) {
        const double offset = beat - smuck_beat_to_double(measure->onset);
        EACH_CHILD (note, measure->notes) {
            if (note->pitch == pitch && smuck_beat_to_double(note->onset) <= offset) {
                velocity = note->velocity;
            }
        }
        ARRAY_EACH (event, measure->events) {
            if (event->number == SMUCK_CC_EXPRESSION &&
                smuck_beat_to_double(event->onset) <= offset) {
                expression = event->value;
            }
        }
    }
    return velocity * expression / 127;
}

#define assert_heard(score, pitch, beat, level) assert_near(heard(score, pitch, beat), level, 0.025)

TEST(a_held_note_swells_through_its_ties_up_to_the_next_note)
{
    const smuck_score *score = played_on("Violin", "p < C4:2~ | ~C4:2 / | ff D4:2");
    for (int beat = 0; beat < 4; beat++) {
        assert_heard(score, 60, beat, 0.4 + 0.1 * beat);
    }
    assert_heard(score, 60, 3.99, 0.8);
    assert_near(heard(score, 62, 4), 0.8, 1e-9);
    assert_true(score->parts.items[0]->measures.items[0]->events.count <= 16);
}

TEST(a_slight_swell_takes_every_step_of_the_controller)
{
    /* From 0.9 nearly to 0.95 is from 121 to 127. */
    const smuck_score *score = played_on("Violin", "fff < C4:4 /");
    assert_int_equal(score->parts.items[0]->measures.items[0]->events.count, 7);
}

TEST(after_a_fade_the_controller_comes_back_as_the_old_note_dies)
{
    const smuck_score *score = played_on("Flute", "ff > C4:4 / | p D4:2");
    assert_string_equal(velocities_of(score), "0.8 0.4");
    assert_heard(score, 60, 2, 0.6);
    assert_heard(score, 60, 4, 0.4);
    assert_near(heard(score, 62, 4.25), 0.4, 1e-9);
    assert_near(heard(played_on("Flute", "ff > C4:4 / | p r | D4"), 62, 5), 0.4, 1e-9);
    assert_near(heard(played_on("Flute", "ff > C4:4 /"), 60, 4), 0.8, 1e-9);
}

TEST(forte_piano_falls_at_once_on_a_held_note)
{
    const smuck_score *score = played_on("Horn", "fp C4:4");
    assert_heard(score, 60, 0, 0.7);
    assert_heard(score, 60, 0.5, 0.4);
    const smuck_score *growing = played_on("Horn", "fp < C4:4 / | ff D4");
    assert_heard(growing, 60, 1, 0.5);
    assert_heard(growing, 60, 3, 0.7);
}

TEST(a_voice_that_moves_under_a_held_note_swells_only_once)
{
    const smuck_score *score =
        played_on("Violin", "p < G4:4 / -4 C4:2{<voice>2</voice>} D4:2{<voice>2</voice>} | ff E4");
    assert_heard(score, 60, 0, 0.4);
    assert_heard(score, 62, 2, 0.6);
    assert_heard(score, 67, 2, 0.6);
}

TEST(a_held_note_does_not_follow_the_level_back)
{
    assert_heard(played_on("Oboe", "p < C4:4~ / | ~C4:4~ | ~C4:4~ | ~C4:4"), 60, 15, 0.5);
}

TEST(struck_plucked_short_and_steady_notes_need_no_controller)
{
    assert_events("p < C4:4 / | f D4", "");
    assert_string_equal(events_of(played_on("Guitar", "p < C4:4 / | f D4")), "");
    assert_string_equal(events_of(played_on("Viola", "'pizz.' p < C4:4 / | f D4")), "program 0 45");
    assert_string_equal(events_of(played_on("Viola", "p < C4 C4 / | f D4:4 | p E4:4")), "");
}

TEST(a_part_with_its_own_expression_keeps_it)
{
    const reading written = read_text(sketch_xml("<part-name>Oboe</part-name>", "p < C4:4 /"));
    const smuck_event own = {SMUCK_EVENT_CONTROLLER, {0, 1}, SMUCK_CC_EXPRESSION, 90};
    assert_ok(smuck_measure_add_event(written.score->parts.items[0]->measures.items[0], &own));
    assert_string_equal(events_of(perform_reading(written, 0).score), "cc11 0 90");
}

TEST(a_roll_swells_stroke_by_stroke)
{
    assert_levels("p < C4:2" ORNAMENTS("<tremolo>1</tremolo>") "/ | ff C4", "0.4 0.5 0.6 0.7 0.8");
}

TEST(as_written_each_hairpin_moves_the_level_on_and_a_dynamic_among_words_is_none)
{
    const reading written = {written_sketch("p > C4 / | > C4 / | C4 | 'f dolce' C4 | C4 | 'f' C4"),
                             ""};
    assert_string_equal(velocities_of(perform_reading(written, SMUCK_PERFORM_AS_WRITTEN).score),
                        "0.4 0.3 0.2 0.2 0.2 0.7");
}
