/* The route through repeats, endings and jumps, and the ties along it. */
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/sketch.h>

#include <score/nodes.h>
#include <score/unfold.h>

static reading play(const char *sketch)
{
    return perform_reading(read_text(sketch_xml("", sketch)), 0);
}

#define assert_route(sketch, order, warning)                                                       \
    do {                                                                                           \
        const reading played_ = play(sketch);                                                      \
        assert_string_equal(order_of(played_.score), order);                                       \
        assert_string_equal(played_.warnings, warning);                                            \
    } while (0)

#define assert_order(sketch, order) assert_route(sketch, order, "")

#define SOUND(attributes) "{<sound " attributes "/>} "
#define SIGN(name) "{<direction><direction-type><" name "/></direction-type></direction>} "

TEST(a_repeat_is_played_twice_or_as_often_as_it_says)
{
    assert_order("r |: r | r :| r", "0 1 2 1 2 3");
    assert_order("|: r :|4 r", "0 0 0 0 1");
}

TEST(a_repeat_with_no_start_goes_back_to_the_last_repeat_or_final_barline)
{
    assert_order("r :| r | r :|", "0 0 1 2 1 2");
    assert_order("r |. r :|", "0 1 1");
    assert_order("r | [1 r ] :| [2 r ] | r :|", "0 1 0 2 3 3");
}

TEST(an_inner_repeat_is_taken_on_every_pass_of_the_outer)
{
    assert_order("|: r |: r :| r :|", "0 1 1 2 0 1 1 2");
    assert_order("|: r |: r | [1 r ] :| [2 r ] | r :|", "0 1 2 1 3 4 0 1 2 1 3 4");
}

TEST(a_repeat_that_is_never_closed_is_played_once_with_a_warning)
{
    const char *warning = "part 0, measure 2: a repeat is never closed, so it is played once\n";
    assert_route("r |: r | r", "0 1 2", warning);
    assert_route("r |: r |. r :|", "0 1 2 2", warning);
}

TEST(endings_are_taken_on_their_passes)
{
    assert_order("r | [1,2 r ] :| [3 r ]", "0 1 0 1 0 2");
    assert_order("r | [1,3 r ] :| [2 r ] :| [4 r ]", "0 1 0 2 0 1 0 3");
    assert_order("r | [1-3 r ] :| r", "0 1 0 1 0 1 0 2");
}

TEST(a_first_ending_runs_to_its_repeat_wherever_its_bracket_stops)
{
    assert_order("r | [1 r ] | r :| [2 r", "0 1 2 0 3");
    assert_order("r | [1 r | r :| [2 r | r", "0 1 2 0 3 4");
}

TEST(a_misnumbered_ending_after_a_repeat_takes_the_next_pass)
{
    assert_route(
        "r | [1,2 r ] :| [2 r ]", "0 1 0 1 0 2",
        "part 0, measure 3: an ending has the number of an earlier one, so it takes the next\n");
}

TEST(signs_in_any_one_part_lead_all)
{
    assert_string_equal(pitches_of(played_sketch("C4 | D4 & E4 :| F4")), "C4 E4 C4 E4 D4 F4");
}

TEST(jumps_are_read_from_sound_attributes)
{
    assert_order("r " SOUND("fine='yes'") "| r " SOUND("dacapo='yes'"), "0 1 0");
    assert_order("r | " SOUND("segno='a'") "r " SOUND("tocoda='b'") "| r " SOUND(
                     "dalsegno='a'") "| " SOUND("coda='b'") "r",
                 "0 1 2 1 3");
    assert_order(SOUND("segno='a'") "r | " SOUND("segno='b'") "r " SOUND("dalsegno='a'"),
                 "0 1 0 1");
    assert_order("r " SOUND("dacapo='yes' time-only='1,2'") "| r", "0 0 0 1");
}

TEST(jumps_are_read_from_words_and_signs_alone)
{
    assert_order("r 'Fine' | r 'D.C. al Fine'", "0 1 0");
    assert_order("r | " SIGN("segno") "r 'To Coda' | r 'D.S. al Coda' | " SIGN("coda") "r",
                 "0 1 2 1 3");
    assert_order("r " SIGN("coda") "| r 'Da Capo al Coda' | " SIGN("coda") "r", "0 1 0 2");
    assert_order("r 'To Coda' | r 'D.C. al Coda' | 'Coda' r", "0 1 0 2");
    assert_order("r 'dim. al fine' | r 'D.C.'", "0 1 0 1");
}

TEST(with_no_jump_to_wait_for_the_coda_is_taken_the_second_time)
{
    assert_order("r 'To Coda' | r :| 'Coda' r", "0 1 0 2");
}

TEST(each_jump_heeds_only_the_sign_that_it_names)
{
    assert_order("r 'Fine' | r 'To Coda' | r 'D.C. al Coda' | 'Coda' r 'D.C. al Fine'",
                 "0 1 2 0 1 3 0");
}

TEST(repeats_are_not_retaken_after_a_jump_unless_marked)
{
    assert_order("r 'Fine' :| r 'D.C.' :|", "0 0 1 1 0");
    assert_order("r | [1 r ] :| [2 r ] | r 'D.C.'", "0 1 0 2 3 0 2 3");
    assert_order("r 'Fine' :| r 'D.C. con repetizione'", "0 0 1 0 0");
    assert_order(
        "r {<barline><repeat direction='backward' after-jump='yes'/></barline>} | r 'D.C.'",
        "0 0 1 0 0 1");
    assert_order("r 'To Coda' | r 'D.C.' |: 'Coda' r :|", "0 1 0 2 2");
}

TEST(a_da_capo_stays_in_its_movement_and_the_next_movement_follows)
{
    assert_order("r |. r 'Fine' |. r 'D.C.' |. r", "0 1 2 1 3");
}

TEST(endings_without_a_repeat_sign_go_with_the_jump)
{
    assert_order("r | [1 r 'D.C.' ] | [2 r ]", "0 1 0 2");
}

TEST(a_form_that_makes_no_sense_is_played_straight_through_with_a_warning)
{
    assert_route("r :| r 'D.S.'", "0 1",
                 "part 0, measure 2: a D.S. has no segno before it, so the piece is played "
                 "straight through\n");
    assert_contains(play("r 'To Coda' | r 'D.C.'").warnings, "a To Coda has no coda");
    assert_contains(play("r | [1,2 r ] | [2 r ]").warnings, "two endings have the same number");
    assert_contains(play("r | [1 r ] :| [2 r ] | [3 r ]").warnings,
                    "measure 4: no repeat or jump leads");
}

TEST(no_repeats_plays_every_measure_once)
{
    const char *xml = sketch_xml("", "r | [1 r ] :| [2 r 'D.C.' ]");
    assert_string_equal(order_of(perform_reading(read_text(xml), SMUCK_PERFORM_NO_REPEATS).score),
                        "0 1 2");
}

#define MEASURE_REPEAT(type, count)                                                                \
    "{<attributes><measure-style><measure-repeat type='" type "'>" count                           \
    "</measure-repeat></measure-style></attributes>} "

TEST(a_measure_repeat_plays_the_measures_before_unless_they_are_written_out)
{
    const char *sketch = "C4 | D4 | " MEASURE_REPEAT(
        "start", "2") "r | r | E4 | r | " MEASURE_REPEAT("stop", "") "r";
    assert_string_equal(pitches_of(played_sketch(sketch)), "C4 D4 C4 D4 E4 D4");
}

TEST(ties_join_across_barlines_voices_and_spellings)
{
    assert_string_equal(notes_of(played_sketch("C#4~ +E4 | ~Db4~{<voice>2</voice>} | ~C#4")),
                        "C#4 0 3, E4 0 1");
    assert_string_equal(notes_of(played_sketch("C4~ E4~ | ~C4 +~E4")), "C4 0 3, E4 1 2");
}

TEST(a_tie_into_a_first_ending_does_not_hang_over_into_the_second)
{
    const reading played = play("C4~ | [1 ~C4 ] :| [2 C4 ]");
    assert_string_equal(notes_of(played.score), "C4 0 2, C4 2 1, C4 3 1");
    assert_string_equal(played.warnings, "");
    assert_string_equal(notes_of(played_sketch("C4~ | [1 ~C4 ] :| [2 ~C4 ]")), "C4 0 2, C4 2 2");
}

TEST(a_tie_that_never_ends_does_not_hang)
{
    const reading played = play("C4~ | D4 | C4~");
    assert_string_equal(notes_of(played.score), "C4 0 1, D4 1 1, C4 2 1");
    assert_string_equal(played.warnings,
                        "part 0, measure 1: a tie never ends, so its note keeps its own length\n");
}

TEST(a_part_added_with_other_barlines_is_not_torn_apart)
{
    smuck_score *written = smuck_score_copy(written_sketch("C4 | D4 :|"));
    assert_ok(
        smuck_score_add(written, smuck_part_copy(smuck_score_part(written_sketch("E4:2"), 0))));
    const reading played = perform_reading((reading){written, ""}, 0);
    assert_string_equal(pitches_of(played.score), "C4 E4 D4");
    assert_contains(played.warnings, "the parts have different barlines");
    smuck_score_free(written);
}

TEST(a_repeat_count_of_a_billion_is_refused)
{
    assert_contains(play("r :|1000000000").error.message, "more than the limit of 500000 measures");
    assert_int_equal(play("|: |: r |: r :|1000 r :|1000 r :|99999999999999").error.status,
                     SMUCK_ERROR_LIMIT);
    assert_contains(play("C4 C4 C4 C4 :|400000").error.message,
                    "larger than the limit of 1000000 notes");
}

TEST(unfolding_keeps_the_notation_and_restates_what_a_jump_changes)
{
    const char *sketch =
        "p C4!staccato |: D4 | {<attributes><key><fifths>2</fifths></key></attributes>} f E4 :|";
    smuck_score *unfolded = score_unfold(written_sketch(sketch), NULL, NULL);
    const smuck_part *part = smuck_score_part(unfolded, 0);
    const size_t route[] = {0, 1, 2, 1, 2};
    assert_int_equal(part->measures.count, COUNT_OF(route));
    for (size_t i = 0; i < COUNT_OF(route); i++) {
        assert_int_equal(part->measures.items[i]->origin, route[i]);
    }
    assert_int_equal(smuck_measure_note(part->measures.items[0], 0)->notation.signs, SIGN_STACCATO);
    const smuck_measure *landing = part->measures.items[3];
    assert_false(landing->opening.repeat);
    assert_int_equal(landing->marks.count, 2);
    ARRAY_EACH (mark, landing->marks) {
        assert_near(mark->value, mark->kind == MARK_KEY ? 0 : 0.4, 0);
    }
    smuck_score_free(unfolded);
}

static const char *random_sketch(dice *rolls)
{
    static const char *const before[] = {
        "", "", "", "p ", "f ", "=70 ", "'pizz.' ", "'arco' ", "'Largo' ", "'Coda' ", "'Segno' "};
    static const char *const notes[] = {"C4",          "D4~",        "~D4", "~D4~",
                                        "E4!staccato", "F4!fermata", "r"};
    static const char *const after[] = {"|",        "|",        "|",           "|:",  ":|",
                                        ":|3",      "| [1",     ":| [2",       "] |", "'Fine' |",
                                        "'D.C.' |", "'D.S.' |", "'To Coda' |", "|."};
    const char *sketch = "";
    for (int count = dice_between(rolls, 1, 8); count > 0; count--) {
        sketch = scratch_format("%s%s%s %s ", sketch,
                                before[dice_between(rolls, 0, COUNT_OF(before) - 1)],
                                notes[dice_between(rolls, 0, COUNT_OF(notes) - 1)],
                                after[dice_between(rolls, 0, COUNT_OF(after) - 1)]);
    }
    return scratch_format("%sG4", sketch);
}

TEST(any_jumble_of_signs_plays_every_measure_and_sounds_the_same_when_unfolded_first)
{
    dice rolls = {3};
    for (int round = 0; round < 1000; round++) {
        const char *sketch = random_sketch(&rolls);
        const smuck_score *written = written_sketch(sketch);
        const smuck_score *direct = played_sketch(sketch);
        const char *order = scratch_format(" %s ", order_of(direct));
        for (size_t i = 0; i < smuck_part_measure_count(smuck_score_part(written, 0)); i++) {
            require(strstr(order, scratch_format(" %zu ", i)), "%s skips measure %zu", sketch, i);
        }
        smuck_score *unfolded = score_unfold(written, NULL, NULL);
        const smuck_score *indirect = perform_reading((reading){unfolded, ""}, 0).score;
        require(strcmp(notes_of(direct), notes_of(indirect)) == 0 &&
                    strcmp(events_of(direct), events_of(indirect)) == 0 &&
                    strcmp(velocities_of(direct), velocities_of(indirect)) == 0 &&
                    fabs(smuck_score_duration(direct) - smuck_score_duration(indirect)) < 1e-9,
                "%s sounds different when unfolded", sketch);
        smuck_score_free(unfolded);
    }
}
