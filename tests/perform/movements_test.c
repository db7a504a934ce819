/* Where a da capo starts and ends, in scores of several movements and in any words. */
#include "routes.h"

#include <harness/random.h>
#include <harness/scratch.h>

#include <smuck/score.h>
#include <support/array.h>

/** The order of `sketch` once its measures have the `numbers`, which have spaces between them. */
static const char *order_numbered(const char *sketch, const char *numbers)
{
    smuck_score *written = smuck_score_copy(written_sketch(sketch));
    for (size_t i = 0; *numbers; i++) {
        const int size = (int)strcspn(numbers, " ");
        assert_ok(smuck_measure_set_label(smuck_part_measure(smuck_score_part(written, 0), i),
                                          scratch_format("%.*s", size, numbers)));
        numbers += size + (numbers[size] == ' ');
    }
    const char *order = order_of(perform_reading((reading){written, ""}, 0).score);
    smuck_score_free(written);
    return order;
}

#define assert_numbered(sketch, numbers, order)                                                    \
    assert_string_equal(order_numbered(sketch, numbers), order)

TEST(a_movement_starts_where_the_numbers_do_whatever_the_last_one_was)
{
    const char *sketch = "r | r | r :| r | r 'Fine' | r 'D.C.'";
    assert_numbered(sketch, "1 2 X1 1 2 3", "0 1 2 0 1 2 3 4 5 3 4");
    assert_numbered(sketch, "1 2 3 X1 1 2", "0 1 2 0 1 2 3 4 5 3 4");
    assert_numbered(sketch, "1 2 3 0 1 2", "0 1 2 0 1 2 3 4 5 3 4");
    assert_numbered(sketch, "1 2 0 1 2 3", "0 1 2 0 1 2 3 4 5 3 4");
    assert_numbered(sketch, "0 1 X1 1 2 3", "0 1 2 0 1 2 3 4 5 3 4");
    assert_numbered("r | [1 r ] :| [2 r ] | r :|", "1 2 X1 1", "0 1 0 2 3 3");
    assert_numbered("r | [1 r ] :| [2 r ] | r 'D.C.'", "1 2 X1 1", "0 1 0 2 3 3");
    assert_numbered(sketch, "1 2 3 X1 4 5", "0 1 2 0 1 2 3 4 5 0 1 2 3 4");
}

TEST(a_trio_belongs_to_its_minuet_even_if_its_numbers_start_again)
{
    assert_numbered("r | r 'Fine' |. r | r 'D.C.'", "1 2 1 2", "0 1 2 3 0 1");
    assert_numbered("r | r |. 'Trio' r | r 'D.C.'", "1 2 1 2", "0 1 2 3 0 1");
    assert_order("'Menuetto' r |. r 'Menuetto D.C.'", "0 1 0");
}

TEST(a_minuet_after_a_repeat_starts_at_its_heading)
{
    assert_order("r :| 'III. Menuetto' r 'Fine' :| r 'D.C.'", "0 0 1 1 2 1");
    assert_order("r | 'Scherzo' r | 'Trio' r 'Scherzo D.C.'", "0 1 2 1");
}

TEST(a_title_after_a_repeat_starts_a_movement_and_a_guitar_position_does_not)
{
    assert_order("r :| 'II. Allegretto' r 'Fine' :| r 'D.C.'", "0 0 1 1 2 1");
    assert_order("r :| 'II' r 'Fine' :| r 'D.C.'", "0 0 1 1 2 0 1");
    assert_order("r 'Fine' :| 'Tempo di Menuetto' r 'D.C.'", "0 0 1 0");
}

#define METER(beats)                                                                               \
    "{<attributes><time><beats>" #beats "</beats><beat-type>4</beat-type></time></attributes>} "

TEST(a_minuet_with_no_title_starts_where_its_meter_does)
{
    assert_order(METER(2) "r:2 |: " METER(3) "r:3 :| 'Trio' r:3 'D.C.'", "0 1 1 2 1");
    assert_order(METER(2) "r:2 :| " METER(3) "r:3 'Fine' | r:3 'M.D.C.'", "0 0 1 2 1");
    assert_order(METER(3) "r:3 :| 'Trio' " METER(2) "r:2 'D.C.'", "0 0 1 0");
    assert_order(METER(2) "r:2 :| " METER(3) "r:3 'Fine' | r:3 'D.C.'", "0 0 1 2 0 1");
}

TEST(words_that_start_a_measure_early_jump_at_their_barline)
{
    assert_order("r :| 'Trio' r 'Menuetto da capo' | r :|", "0 0 1 2 1 2 0");
    assert_order("r 'Fine' | r 'D.C. al Fine' | r |. r", "0 1 2 0 3");
    assert_order("r 'To Coda' | r 'D.C. al Coda' | r |.", "0 1 0 2");
    assert_order("r 'D.C.' | r |.", "0 0 1");
    assert_order("r :| 'Trio' r 'M.D.C.' | 'Coda' r |.", "0 0 1 0 2");
}

TEST(each_movement_has_its_own_da_capo_and_fine)
{
    assert_order("r 'Fine' |. r 'D.C.' |. r 'Fine' |. r 'D.C.'", "0 1 0 2 3 2");
    assert_order("r 'Fine' | r 'D.C.' :| r 'Fine' | r 'D.C.'", "0 1 0 1 0 2 3 2");
    assert_order("r | [1 r 'D.C.' ] :| [2 r 'Fine' ] | r 'D.C. al Fine'", "0 1 0 2 3 0 2");
    assert_order("r 'Fine' |. r | 'Trio' r 'D.C.'", "0 1 2 1");
    assert_order("r 'Fine' |. 'II.' r 'D.C.'", "0 1 1");
    assert_order("r 'Fine' |. r |. r 'D.C.'", "0 1 2 2");
    assert_order("r " SOUND("fine='yes'") "| r " SOUND("dacapo='yes'") "|. r | r 'Fine' | r 'D.C.'",
                 "0 1 0 2 3 4 2 3");
}

TEST(no_segno_coda_or_repeat_start_is_found_in_another_movement)
{
    assert_warned("'Segno' r :| r |. r 'D.S.'", "0 0 1 2", "3: a D.S. has no segno");
    assert_warned("r 'To Coda' | r 'D.C.' |. r | 'Coda' r", "0 1 0 1 2 3", "1: a To Coda has no");
    assert_numbered("|: r | r 'Fine' |. r :|", "1 2 1", "0 1 2 2");
    assert_order("r 'To Coda' | r :| 'Coda' r |. r 'D.C.'", "0 1 0 2 3 3");
}

TEST(a_final_barline_at_a_fine_or_before_a_coda_ends_no_movement)
{
    assert_order("r | 'Segno' r 'Fine' |. r 'D.S.'", "0 1 2 1");
    assert_order("|: r 'Fine' |. r 'D.C.' :|", "0 1 0 1 0");
    assert_order("r 'To Coda' | r 'D.C.' |. 'Coda' r", "0 1 0 2");
    assert_order("r 'To Coda' | r |. r 'D.C. al Coda' |. r", "0 1 2 0 3");
}

TEST(a_da_capo_with_no_fine_ends_where_the_trio_starts)
{
    assert_order("r :| 'Trio' r 'D.C.' :| r", "0 0 1 1 0 2");
    assert_order("r 'Trio' :| r 'D.C.'", "0 0 1 0");
    assert_order("r | [1 r ] :| 'Trio' r 'D.C.'", "0 1 0 2 0");
    assert_order("r | {<direction><direction-type><rehearsal>Trio</rehearsal></direction-type>"
                 "</direction>} r 'D.C.'",
                 "0 1 0");
    assert_order("'Gavotte I' r |. 'Gavotte II' r 'Gavotte I da capo'", "0 1 0");
    assert_order("r :| {<attributes><key><fifths>1</fifths></key></attributes>} r 'M.D.C.'",
                 "0 0 1 0");
    assert_order("r :| r :| r :| r 'M.D.C.' :|", "0 0 1 1 2 2 3 3 0 1");
    assert_order("r :| r :| r :| r 'M.D.C.' |.", "0 0 1 1 2 2 3 0 1");
    assert_order("r :| r 'M.D.C.'", "0 0 1 0");
    assert_order("r :| r 'D.C.' :|", "0 0 1 1 0 1");
}

TEST(a_second_trio_or_a_coda_follows_the_da_capo)
{
    assert_order("r |. 'Trio I' r 'D.C.' |. 'Trio II' r 'D.C.' |. r", "0 1 0 2 0 3");
    assert_order("r 'Fine' |. r 'D.C. al Fine' |. r 'D.C. al Fine'", "0 1 0 2 0");
    assert_order("r | 'Trio' r 'Scherzo D.C. e poi la Coda' |. 'Coda' r", "0 1 0 2");
    assert_order("r 'Fine' | r 'D.C. e poi la Coda' |. 'Coda' r", "0 1 0 2");
}

TEST(a_trio_may_have_a_da_capo_of_its_own)
{
    assert_order("r | 'Trio' r 'Fine' | r 'Trio D.C.'", "0 1 2 1");
}

TEST(da_capo_al_segno_plays_up_to_the_sign_unless_a_fine_follows_it)
{
    assert_order("r | 'Segno' r | r 'Da capo al segno' | r", "0 1 2 0 3");
    assert_order("r | 'Segno' r 'Fine' | r 'Da capo al segno'", "0 1 2 1");
}

TEST(jumps_are_read_in_four_languages_and_in_signs)
{
    static const char *const da_capo[] = {"M.D.C.",
                                          "MDC",
                                          "Men. D.C.",
                                          "Menuetto da capo",
                                          "Scherzo D.C. senza replica",
                                          "D.C. sin’ al Fine",
                                          "Da Cap.",
                                          "vom Anfang",
                                          "Von Anfang bis zum Ende",
                                          "Reprendre au début",
                                          "Repeat from the beginning",
                                          "On reprend le Menuet",
                                          "Si replica il Minuetto",
                                          "\U0001D10A"};
    for (size_t i = 0; i < COUNT_OF(da_capo); i++) {
        assert_order(scratch_format("r 'Fine' :| r '%s'", da_capo[i]), "0 0 1 0");
    }
    static const char *const dal_segno[] = {"dal \U0001D10B", "D.S. al Coda",   "D.S. al ⊕",
                                            "al segno",       "D.C. dal segno", "vom Zeichen",
                                            "au signe",       "from the sign"};
    for (size_t i = 0; i < COUNT_OF(dal_segno); i++) {
        assert_order(scratch_format("r | '\U0001D10B' r 'al ⊕' | r '%s' | '⊕' r", dal_segno[i]),
                     "0 1 2 1 3");
    }
}

TEST(a_remark_about_a_jump_is_no_jump)
{
    static const char *const remarks[] = {"tacet on D.S.",
                                          "8va on the D.C.",
                                          "senza D.C.",
                                          "D.S. only",
                                          "Tempo wie vom Anfang",
                                          "cresc. al segno",
                                          "softly from the beginning",
                                          "D/C"};
    for (size_t i = 0; i < COUNT_OF(remarks); i++) {
        assert_order(scratch_format("'Segno' r | r '%s'", remarks[i]), "0 1");
    }
}

/* Random forms */

/** Each `_` is a measure, before whose barline a stray sign may stand. */
static const struct {
    const char *sketch;
    const char *order;
    const char *strays; /**< The first letters of the signs that it has no use for. */
} forms[] = {
    {"_ | _", "0 1", "SDTCF"},
    {"_ :| |: _ | _ :| _", "0 0 1 2 1 2 3", "SDTCF"},
    {"_ | [1,2 _ ] :| [3 _ ] | _", "0 1 0 1 0 2 3", "SDTCF"},
    {"_ :| _ 'Fine' |. _ :| _ 'D.C. al Fine'", "0 0 1 2 2 3 0 1", "SDTC"},
    {"'Menuetto' _ :| _ |. 'Trio' _ :| _ 'M.D.C.'", "0 0 1 2 2 3 0 1", "SDTC"},
    {"_ 'Fine' |. 'Trio' _ 'D.C.' |. 'Trio II' _ 'D.C.'", "0 1 0 2 0", "SDTC"},
    {"_ | 'Segno' _ 'To Coda' | _ 'D.S. al Coda' |. 'Coda' _ :| _", "0 1 2 1 3 3 4", "CF"},
    {"_ | 'Segno' _ | [1 _ ] :| [2 _ 'Fine' ] | _ 'D.S. al Fine'", "0 1 2 0 1 3 4 1 3", "TC"},
};

static const char *const strays[] = {"Segno", "D.S.", "To Coda", "Coda", "Fine"};

typedef struct {
    const char *sketch;
    const char *numbers;
    const char *order;
    int count;
} piece;

/** Adds one of `forms` as a movement, with `stray` in one of its measures. Numbers start at 1. */
static void add_movement(piece *out, size_t form, const char *stray, dice *rolls)
{
    int count = 0;
    for (const char *at = forms[form].sketch; *at; at++) {
        count += *at == '_';
    }
    const int chosen = dice_between(rolls, 1, count);
    int number = 0;
    for (const char *at = forms[form].sketch; *at; at++) {
        if (*at != '_') {
            out->sketch = scratch_format("%s%c", out->sketch, *at);
            continue;
        }
        out->numbers = scratch_format("%s%d ", out->numbers, ++number);
        out->sketch = scratch_format("%s'%s' r", out->sketch, number == chosen ? stray : "dolce");
    }
    for (const char *at = forms[form].order; *at; at += at[1] ? 2 : 1) {
        out->order = scratch_format("%s %d", out->order, out->count + *at - '0');
    }
    out->sketch = scratch_format("%s |. ", out->sketch);
    out->count += count;
}

TEST(a_stray_sign_leaves_the_order_of_well_formed_movements_as_it_was)
{
    dice rolls = {13};
    for (int round = 0; round < 1000; round++) {
        piece made = {"", "", ""};
        const int count = dice_between(&rolls, 1, 3);
        const int spoiled = dice_between(&rolls, 1, count);
        for (int i = 1; i <= count; i++) {
            const size_t form = (size_t)dice_between(&rolls, 0, COUNT_OF(forms) - 1);
            const char *stray = strays[dice_between(&rolls, 0, COUNT_OF(strays) - 1)];
            const bool is_stray = i == spoiled && strchr(forms[form].strays, stray[0]);
            add_movement(&made, form, is_stray ? stray : "dolce", &rolls);
        }
        const char *order = order_numbered(made.sketch, round % 2 ? made.numbers : "");
        require(strcmp(order, made.order + 1) == 0, "%s is played %s", made.sketch, order);
    }
}

TEST(no_jumble_of_signs_leads_out_of_its_movement)
{
    static const char *const signs[] = {"|",
                                        "|:",
                                        ":|",
                                        "| [1",
                                        ":| [2",
                                        "| [3",
                                        "] |",
                                        "|.",
                                        "'Segno' |",
                                        "'Fine' |",
                                        "'To Coda' |",
                                        "'Coda' |",
                                        "'D.S.' |",
                                        "'D.C.' |",
                                        "'M.D.C.' |",
                                        "'D.C. al Fine' |",
                                        "'D.S. al Coda' |",
                                        "| 'Trio'"};
    enum { MEASURES = 6 };
    dice rolls = {7};
    for (int round = 0; round < 1000; round++) {
        const char *sketch = "";
        for (int i = 0; i < 3 * MEASURES; i++) {
            const char *sign = signs[dice_between(&rolls, 0, COUNT_OF(signs) - 1)];
            sketch = scratch_format("%sr %s ", sketch, (i + 1) % MEASURES ? sign : "|. 'II.'");
        }
        const reading played = play(sketch);
        require(played.score && !strstr(played.warnings, "left out"), "%s is not played whole",
                sketch);
        const char *order = order_of(played.score);
        long reached = 0;
        for (char *rest = NULL; *order; order = rest) {
            const long index = strtol(order, &rest, 10);
            const long movement = index / MEASURES;
            require(movement == reached || movement == reached + 1, "%s jumps to %ld", sketch,
                    index);
            reached = movement;
        }
        require(reached >= 2, "%s stops early", sketch);
    }
}
