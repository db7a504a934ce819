/* The rules of the language: pitch, rhythm, dynamics, repeats, layers and interleaving. */
#include <harness/music.h>
#include <harness/outline.h>

#include <smuck/smuckish.h>

#define assert_pitches(text, expected) assert_string_equal(pitches_of(smk(text)), expected)
#define assert_notes(text, expected) assert_string_equal(notes_of(smk(text)), expected)
#define assert_velocities(text, expected) assert_string_equal(velocities_of(smk(text)), expected)

static const smuck_score *layers(const char *pitches, const char *rhythms, const char *dynamics)
{
    smuck_error error = {0};
    return kept_score(smuck_score_from_layers(pitches, rhythms, dynamics, NULL, &error), &error);
}

TEST(the_defaults_are_middle_c_a_quarter_and_full_velocity)
{
    assert_notes("d", "D4 0 1");
    assert_notes("h|mf", "C4 0 2");
    assert_velocities("d", "1");
}

TEST(accidentals_add_up_and_the_octave_belongs_to_the_letter)
{
    assert_pitches("C4 cs4 c##4 db4 dff4 d#b4 en4", "C4 C#4 C##4 Db4 Dbb4 D4 E4");
    assert_string_equal(outline_notes(smuck_score_part(smk("b#4 cb4 c-1 g9"), 0)),
                        "72@0+1 59@1+1 0@2+1 127@3+1");
}

TEST(a_key_holds_until_the_next_and_an_accidental_lasts_for_one_note)
{
    assert_pitches("k3# f4 g fn f a# a k2b b e4 k0 b4", "F#4 G#4 F4 F#4 A#4 A4 Bb4 Eb4 B4");
    assert_pitches("k1s f4 k1f b4 k7# b4 k7b f4", "F#4 Bb4 B#4 Fb4");
}

TEST(a_pitch_with_no_octave_is_the_nearest_and_a_tritone_rises)
{
    assert_pitches("b c", "B4 C5");
    assert_pitches("c g", "C4 G3");
    assert_pitches("c f# c", "C4 F#4 C5");
    assert_pitches("c5 r r b", "C5 B4");
}

TEST(u_and_d_move_by_octaves_from_the_nearest)
{
    assert_pitches("c gu cdd euu", "C4 G4 C3 E5");
}

TEST(each_member_of_a_chord_leads_to_the_next)
{
    assert_notes("c:e:g:b d", "C4 0 1, E4 0 1, G4 0 1, B4 0 1, D5 1 1");
}

TEST(a_chord_symbol_stands_where_a_pitch_may)
{
    assert_pitches("{Cmaj7}", "C4 E4 G4 B4");
    assert_notes("{Bb}3|h c", "Bb3 0 2, D4 0 2, F4 0 2, C4 2 2");
    assert_pitches("c2:{Em}", "C2 E4 G4 B4");
}

TEST(cents_detune_one_note)
{
    assert_pitches("a4+30c a a4-25c", "A4+30 A4 A4-25");
}

TEST(rhythms_are_note_values_with_dots_triplets_and_divisions_or_exact_beats)
{
    static const int expected[][2] = {{4, 1}, {2, 1}, {1, 1}, {1, 2},  {1, 4}, {3, 2},
                                      {7, 2}, {1, 3}, {1, 5}, {1, 10}, {3, 1}, {1, 1}};
    size_t count = 0;
    smuck_beat *beats =
        smuck_rhythms_from_smuckish("w h q e s q. h.. te q/5 0.1 3 tq.", &count, NULL);
    assert_int_equal(count, 12);
    for (size_t i = 0; i < count; i++) {
        assert_beats(beats[i], expected[i][0], expected[i][1]);
    }
    free(beats);
}

TEST(a_tie_lengthens_the_note_and_its_rhythm_carries_over)
{
    assert_notes("c|q c|_e d", "C4 0 1.5, D4 1.5 0.5");
    assert_notes("c|q _e d", "C4 0 1.5, D4 1.5 0.5");
    assert_notes("c:e|h | e:c|_q", "C4 0 3, E4 0 3");
}

TEST(a_note_may_ring_for_longer_or_shorter_than_its_step)
{
    assert_notes("c|q~h d|0~e e|q", "C4 0 2, D4 1 0.5, E4 1 1");
}

TEST(dynamics_are_tenths_or_numbers_with_a_prefix)
{
    assert_velocities("c|pppp c|ppp c|pp c|p c|mp c|mf c|f c|ff c|fff c|ffff",
                      "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1");
    assert_velocities("c|d.25 c|v0.75 c|v1/8", "0.25 0.75 0.125");
    assert_string_equal(velocities_of(layers(NULL, NULL, "0.3 v0.4 mp")), "0.3 0.4 0.5");
}

TEST(a_dynamic_out_of_range_is_clamped_with_one_warning)
{
    outline_take_warnings();
    assert_velocities("c|v2 c|v-1", "1 0");
    assert_string_equal(outline_take_warnings(),
                        "test:1:3: a dynamic outside 0 to 1 is clamped to that range\n");
}

TEST(a_repeat_is_its_text_written_out)
{
    assert_pitches("c cux3", "C4 C5 C6 C7");
    assert_pitches("[c [d e]x2] x2[f]x0 [g]", "C4 D4 E4 D4 E4 C4 D4 E4 D4 E4 G4");
    assert_notes("c|ex2", "C4 0 0.5, C4 0.5 0.5");
}

TEST(a_rhythm_and_a_dynamic_carry_over)
{
    assert_notes("c|e|p d e|h f|mf", "C4 0 0.5, D4 0.5 0.5, E4 1 2, F4 3 2");
    assert_velocities("c|e|p d e|h f|mf", "0.4 0.4 0.4 0.6");
}

TEST(after_a_bar_e_and_numbers_are_rhythms_and_f_is_a_dynamic)
{
    assert_notes("e|e f|f g|2 a|s", "E4 0 0.5, F4 0.5 0.5, G4 1 2, A4 3 0.25");
    assert_velocities("e|e f|f", "1 0.7");
}

TEST(a_lone_token_is_a_pitch_if_it_can_be_and_else_plays_the_last_pitch_again)
{
    assert_notes("g e f h mp", "G4 0 1, E4 1 1, F4 2 1, F4 3 2, F4 5 2");
}

TEST(text_of_rhythms_alone_is_a_layer_on_middle_c)
{
    assert_notes("e _e q q.", "C4 0 1, C4 1 1, C4 2 1.5");
    assert_notes("e e", "E4 0 1, E4 1 1");
}

TEST(the_longest_layer_decides_and_the_others_repeat_their_last_value)
{
    assert_string_equal(notes_of(layers("c d e", "h e", NULL)), "C4 0 2, D4 2 0.5, E4 2.5 0.5");
    assert_string_equal(notes_of(layers("c:e", "q _q e", NULL)),
                        "C4 0 2, E4 0 2, C4 2 0.5, E4 2 0.5");
    assert_string_equal(velocities_of(layers("c r d", NULL, "p mf f ff")), "0.4 0.7 0.8");
}

TEST(layers_may_be_set_in_any_order)
{
    static const char *const texts[] = {"k1# f g:b", "e e h", "p f"};
    for (int order = 0; order < 6; order++) {
        smuck_score *score = smk("");
        for (int i = 0; i < 3; i++) {
            const int layer = (order + i * (order < 3 ? 1 : 2)) % 3;
            assert_ok(smuck_part_set_layer(smuck_score_part(score, 0), (smuck_layer)layer,
                                           texts[layer], NULL, NULL));
        }
        assert_string_equal(notes_of(score), "F#4 0 0.5, G4 0.5 0.5, B4 0.5 0.5, G4 1 2, B4 1 2");
        assert_string_equal(velocities_of(score), "0.4 0.7 0.7 0.7 0.7");
    }
}

TEST(a_layer_that_fails_changes_nothing)
{
    smuck_score *score = smk("c d");
    smuck_measure *measure = smuck_part_measure(smuck_score_part(score, 0), 0);
    smuck_error error;
    assert_int_equal(smuck_measure_set_layer(measure, SMUCK_LAYER_RHYTHMS, "h z", NULL, &error),
                     SMUCK_ERROR_INPUT);
    assert_contains(error.message, "<rhythms>:1:3: 'z' is no rhythm");
    assert_string_equal(notes_of(score), "C4 0 1, D4 1 1");
}

TEST(layers_can_be_had_as_plain_arrays)
{
    size_t count = 0;
    smuck_pitch_group *groups = smuck_pitches_from_smuckish("c:e r g", &count, NULL);
    assert_int_equal(count, 3);
    assert_true(groups[0].count == 2 && groups[0].pitches[1] == 64);
    assert_true(groups[1].count == 0 && groups[2].pitches[0] == 67);
    free(groups);
    double *levels = smuck_dynamics_from_smuckish("[p 0.25]x2", &count, NULL, NULL);
    assert_true(count == 4 && levels[2] == 0.4 && levels[3] == 0.25);
    free(levels);
}

TEST(text_makes_any_level_of_the_tree_if_it_makes_just_one)
{
    smuck_note *note = smuck_note_from_smuckish("eb5|h|p", NULL);
    assert_near(smuck_note_pitch(note), 75, 0);
    smuck_note_free(note);
    smuck_measure *measure = smuck_measure_from_smuckish("c d|h", NULL);
    assert_beats(smuck_measure_length(measure), 3, 1);
    smuck_measure_free(measure);
    smuck_error error;
    assert_null(smuck_measure_from_smuckish("c | d", &error));
    assert_contains(error.message, "expected one measure, but the text makes 2");
}
