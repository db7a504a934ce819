/* The route through repeats, endings and jumps, and the ties along it. */
#include "routes.h"

#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/sketch.h>

#include <score/nodes.h>
#include <score/unfold.h>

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
    assert_order("r 'Fine del Menuetto' | r 'D.C.'", "0 1 0");
    assert_order("r 'To Coda (last time only)' | r 'D.C.' | 'Coda' r", "0 1 0 2");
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
    assert_order("r 'Fine' :| r 'D.C. (take repeats)'", "0 0 1 0 0");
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

TEST(a_bad_jump_is_passed_over_and_the_repeats_hold)
{
    assert_route("r :| r 'D.S.'", "0 0 1",
                 "part 0, measure 2: a D.S. has no segno before it, so it is passed over\n");
    assert_warned("r :| r 'To Coda' | r 'D.C.'", "0 0 1 2 0 1 2", "2: a To Coda has no coda");
    assert_warned("r 'To Coda' | r :| r | 'Coda' r", "0 1 0 1 2 3", "1: a To Coda would leave");
    assert_warned("r :| r 'To Coda' | r | 'Coda' r", "0 0 1 2 3",
                  "2: no repeat or jump comes back");
    assert_warned("r :| r 'D.C. al Coda'", "0 0 1 0 1", "2: a jump names a Fine or a coda");
    assert_warned("r 'Fine' | r :|", "0 1 0 1", "1: no D.C. or D.S. ends at a Fine");
    assert_warned("r | " SIGN("coda") "r :|", "0 1 0 1", "2: nothing leads to a coda");
}

TEST(a_closing_fine_or_a_coda_as_a_heading_is_no_fault)
{
    assert_order("r :| r 'Fine' |. r :| 'Coda' r 'Fine'", "0 0 1 2 2 3");
}

TEST(a_bad_ending_is_played_as_plain_measures_and_the_others_hold)
{
    assert_warned("r | [1 r ] :| [2 r ] | [3 r ]", "0 1 0 2 3", "4: no repeat or jump leads");
    assert_string_equal(
        order_of(
            played_sketch("[1 r | [2 r | [3 r | [4 r | [5 r | [6 r | [7 r | [8 r | [9 r | [10 r")),
        "0 1 2 3 4 5 6 7 8 9");
    assert_warned("r :| r | [1,2 r ] | [2 r ]", "0 0 1 2 3", "4: an ending has the number");
    assert_warned("|: r | [2 r ] :| r", "0 1 0 1 2", "2: no repeat or jump leads");
    assert_warned("r |: [1 r | r ] :| r", "0 1 2 1 2 3", "2: a first ending covers the whole");
}

TEST(signs_past_a_limit_are_passed_over_and_the_others_hold)
{
    const char *nested = "";
    const char *order = "";
    for (int i = 0; i < 64; i++) {
        nested = scratch_format("%s|: r ", nested);
        order = scratch_format("%s%d ", order, i);
    }
    const reading deep = play(scratch_format("%s|: r :|", nested));
    assert_string_equal(order_of(deep.score), scratch_format("%s64 64", order));
    assert_contains(deep.warnings, "45: a repeat is never closed, so it is played once; no more");

    const char *jumps = "";
    for (int i = 0; i < 101; i++) {
        jumps = scratch_format("%s'Segno' r 'D.S.' | ", jumps);
    }
    const reading many = play(scratch_format("%sr", jumps));
    assert_contains(order_of(many.score), " 98 98 99 99 100 101");
    assert_contains(many.warnings, "measure 101: a jump is past the limit");
}

TEST(an_ending_at_the_start_of_a_repeat_covers_only_its_bracket)
{
    assert_order("|: [1 r ] | r | r :| r", "0 1 2 1 2 3");
    assert_order("[1 r ] | r :| r", "0 1 1 2");
    assert_order("r |: [2 r ] | r :|", "0 2 1 2");
    assert_order("|: [1,2 r ] | r :|3", "0 1 0 1 1");
    assert_order("|: [1 r ] | [2 r ] | r :|", "0 2 1 2");
    assert_order("|: r | [1 r ] | r :| r", "0 1 2 0 3");
}

TEST(endings_count_the_times_that_jumps_bring_us_to_them)
{
    assert_order("r | 'Segno' r | [1,2 r ] | [3 r 'To Coda' ] | [4 r 'Fine' ] | r 'D.S.' | "
                 "'Coda' r 'D.S. al Fine'",
                 "0 1 2 5 1 2 5 1 3 6 1 4");
    assert_order("r | [1,2 r 'D.C.' ] | [3 r ]", "0 1 0 1 0 2");
    assert_order("r 'Fine' | [1,2 r 'D.C.' ] | [3 r 'D.C. al Fine' ]", "0 1 0 1 0 2 0");
    assert_order("r | [1,3 r ] :| [2 r 'D.C.' ] | [4 r ]", "0 1 0 2 0 1 0 3");
    assert_order("r | [1 r ] :| [2,3 r ] | [4 r 'Fine' ] | r 'D.C.'", "0 1 0 2 4 0 2 4 0 3");
    assert_order("r | [1 r ] | [2 r ] | [3 r ] | r 'D.C.' | r 'D.C.'", "0 1 4 0 2 4 5 0 3 4 5");
}

TEST(a_jump_leads_to_the_later_ending_that_stands_just_after_it)
{
    assert_order("r |: 'Segno' r | [1 r ] :| [2 r ] | r 'D.S.' | [3 r ]", "0 1 2 1 3 4 1 5");
    assert_order("r | [1 r ] | r 'D.C.' | [2 r ] | r", "0 1 2 0 3 4");
}

TEST(words_at_either_end_of_a_repeat_give_its_count)
{
    static const char *const counts[] = {"Play 3 times",
                                         "3x",
                                         "x3",
                                         "×3",
                                         "3×",
                                         "(3 X)",
                                         "3 fois",
                                         "jouer trois fois",
                                         "dreimal",
                                         "3-mal spielen",
                                         "tre volte",
                                         "Repeat 3 times",
                                         "thrice",
                                         "repeat 2 more times",
                                         "play 3 xs",
                                         "x 3.",
                                         "Riff x3",
                                         "Sing 3 times",
                                         "Play 3x (build)",
                                         "play these 2 bars 3 times"};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        assert_order(scratch_format("r |: '%s' r | r :|", counts[i]), "0 1 2 1 2 1 2");
        assert_order(scratch_format("r | r '%s' :| r :|", counts[i]), "0 1 0 1 0 1 2 2");
    }
    assert_order("r 'repeat twice' :|", "0 0");
    assert_order("'4x' r :|3", "0 0 0");
    assert_order("|: '3x' r |: r :| r :|", "0 1 1 2 0 1 1 2 0 1 1 2");
}

TEST(words_about_one_pass_are_no_count)
{
    static const char *const remarks[] = {
        "3rd time only", "last x",   "3x only",   "3. Mal", "3. x",  "3e fois",  "3a volta",
        "tacet 3x",      "3",        "tre corde", "1x",     "3 x 4", "x1000000", "play 3rd x",
        "play 3x only",  "3x softer"};
    for (size_t i = 0; i < COUNT_OF(remarks); i++) {
        assert_order(scratch_format("'%s' r :|", remarks[i]), "0 0");
    }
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

TEST(a_repeat_inside_an_ending_keeps_what_that_ending_has_set)
{
    assert_string_equal(events_of(played_sketch("C4 | [1 'pizz.' C4 |: C4 :| C4 ] :| [2 C4 ]")),
                        "program 1 45, program 5 0");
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

TEST(a_count_is_a_clause_of_its_own_and_leaves_the_others_alone)
{
    assert_string_equal(order_of(played_sketch("|: 'Repeat the chord 6 times' C4 :|")), "0 0");
    assert_string_equal(order_of(played_sketch("|: 'Do not play 3 times' C4 :|")), "0 0");
    assert_string_equal(notes_of(played_sketch("|: 'stacc., play 3 times' C4 :|")),
                        "C4 0 0.5, C4 1 0.5, C4 2 0.5");
}
