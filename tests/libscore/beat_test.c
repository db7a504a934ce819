#include <harness/random.h>
#include <harness/testing.h>

#include <score/beat_math.h>
#include <smuck/pitch.h>

static smuck_beat parsed(const char *text)
{
    return smuck_beat_parse(text, strlen(text));
}

TEST(three_triplets_make_exactly_one_beat)
{
    const smuck_beat third = smuck_beats(1, 3);
    const smuck_beat sum = smuck_beat_add(third, smuck_beat_add(third, third));
    assert_int_equal(sum.numerator, 1);
    assert_int_equal(sum.denominator, 1);
}

TEST(fractions_are_kept_in_lowest_terms)
{
    dice rolls = {1};
    for (int i = 0; i < 20000; i++) {
        const int top = dice_between(&rolls, -500, 500);
        const int bottom = dice_between(&rolls, 1, 500);
        const smuck_beat beat = smuck_beats(-top, -bottom);
        assert_int_equal(beat.numerator * bottom, beat.denominator * top);
        for (int factor = 2; factor <= beat.denominator; factor++) {
            assert_true(beat.numerator % factor || beat.denominator % factor);
        }
        assert_beats(smuck_beat_from_double((double)top / bottom), top, bottom);
    }
}

TEST(overflow_is_detected_and_spreads)
{
    const smuck_beat huge = smuck_beats(INT64_MAX, 1);
    const smuck_beat over = smuck_beat_add(huge, smuck_beats(1, 1));
    assert_false(smuck_beat_is_valid(over));
    assert_false(smuck_beat_is_valid(smuck_beat_subtract(over, huge)));
    assert_false(smuck_beat_is_valid(smuck_beat_multiply(over, smuck_beats(0, 1))));
    assert_false(smuck_beat_is_valid(smuck_beat_divide(huge, smuck_beats(0, 1))));
    assert_false(smuck_beat_is_valid(smuck_beat_divide(huge, over)));
    assert_true(smuck_beat_compare(huge, over) < 0);
    assert_beats(smuck_beat_multiply(huge, smuck_beats(2, INT64_MAX)), 2, 1);
}

static int64_t roll_bits(dice *rolls, int bits)
{
    int64_t value = 1;
    for (int i = dice_between(rolls, 1, bits); i > 1; i--) {
        value = 2 * value + dice_between(rolls, 0, 1);
    }
    return value;
}

static void assert_same(smuck_beat actual, smuck_beat expected)
{
    assert_true(smuck_beat_is_valid(expected));
    assert_int_equal(actual.numerator, expected.numerator);
    assert_int_equal(actual.denominator, expected.denominator);
}

TEST(results_that_fit_are_exact_though_their_working_overflows)
{
    dice rolls = {2};
    for (int i = 0; i < 20000; i++) {
        const int64_t x = roll_bits(&rolls, 62) * (dice_between(&rolls, 0, 1) ? 1 : -1);
        const int64_t y = roll_bits(&rolls, 62) * (dice_between(&rolls, 0, 1) ? 1 : -1);
        const int64_t z = roll_bits(&rolls, 63);
        const smuck_beat a = smuck_beats(x, z);
        const smuck_beat b = smuck_beats(y, z);
        assert_same(smuck_beat_add(a, b), smuck_beats(x + y, z));
        assert_same(smuck_beat_subtract(a, b), smuck_beats(x - y, z));
        assert_same(smuck_beat_divide(a, b), smuck_beats(x, y));
        assert_same(smuck_beat_multiply(a, smuck_beats(z, y)), smuck_beats(x, y));
        assert_int_equal(smuck_beat_compare(a, b), (x > y) - (x < y));
        assert_true(smuck_beat_compare(a, smuck_beats(x + 1, z)) < 0);
    }
}

TEST(the_ends_of_the_range_are_exact)
{
    const int64_t most = INT64_MAX;
    assert_same(smuck_beats(INT64_MIN, 2), (smuck_beat){INT64_MIN / 2, 1});
    assert_same(smuck_beats(6, INT64_MIN), (smuck_beat){-3, INT64_C(1) << 62});
    assert_same(smuck_beats(0, INT64_MIN), BEAT_ZERO);
    assert_false(smuck_beat_is_valid(smuck_beats(INT64_MIN, 1)));
    assert_false(smuck_beat_is_valid(smuck_beat_add(smuck_beats(1, most), smuck_beats(1, 2))));
    /* n / (n - 1) falls as n rises, here by one part in 2^126. */
    assert_true(smuck_beat_compare(smuck_beats(most, most - 1), smuck_beats(most - 1, most - 2)) <
                0);
    assert_beats(parsed("-0.250000000000000000000000000000"), -1, 4);
    assert_beats(parsed("0.000000000931322574615478515625"), 1, 1 << 30);
    assert_beats(parsed("4611686018427387903.5"), most, 2);
}

TEST(a_beat_goes_to_the_nearest_tick_and_a_half_goes_up)
{
    assert_int_equal(beat_nearest_tick(smuck_beats(1, 7), 480), 69);
    assert_int_equal(beat_nearest_tick(smuck_beats(3, 7), 480), 206);
    assert_int_equal(beat_nearest_tick(smuck_beats(1, 960), 480), 1);
    assert_int_equal(beat_nearest_tick(smuck_beats(1, 961), 480), 0);
    assert_int_equal(beat_nearest_tick(smuck_beats(INT64_MAX / 2, INT64_MAX), 961), 480);
    assert_int_equal(beat_nearest_tick(smuck_beats(INT64_MAX / 2 + 1, INT64_MAX), 961), 481);
    assert_int_equal(beat_nearest_tick(smuck_beats(INT64_MAX, 3), 480), INT64_MAX);
}

TEST(decimals_and_fractions_are_read_exactly)
{
    assert_beats(parsed("3.14"), 157, 50);
    assert_beats(parsed(".5"), 1, 2);
    assert_beats(parsed("-2/6"), -1, 3);
    const char *const wrong[] = {"", ".", "1/0", "1.2.3", "1e3", "1,5", "99999999999999999999"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        assert_false(smuck_beat_is_valid(parsed(wrong[i])));
    }
}

TEST(the_octave_of_a_name_belongs_to_its_letter)
{
    const struct {
        const char *name;
        double pitch;
    } cases[] = {{"c4", 60}, {"B#4", 72}, {"Cb4", 59}, {"bb", 70}, {"E♭5", 75}, {"C-1", 0}};
    smuck_spelling spelling;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_true(smuck_spelling_parse(cases[i].name, &spelling));
        assert_near(smuck_spelling_pitch(spelling), cases[i].pitch, 0);
    }
    assert_false(smuck_spelling_parse("h4", &spelling));
    assert_false(smuck_spelling_parse("", &spelling));
    assert_near(smuck_pitch_frequency(57), 220, 1e-9);
}

TEST(a_pitch_is_spelled_as_its_key_would)
{
    char name[SMUCK_PITCH_NAME_SIZE];
    assert_string_equal(smuck_spelling_name(smuck_spell(66, 0), name), "F#4");
    assert_string_equal(smuck_spelling_name(smuck_spell(70, 0), name), "Bb4");
    assert_string_equal(smuck_spelling_name(smuck_spell(66, -5), name), "Gb4");
    assert_string_equal(smuck_spelling_name(smuck_spell(59, -6), name), "Cb4");
    assert_string_equal(smuck_spelling_name(smuck_spell(60, 7), name), "B#3");
    assert_string_equal(smuck_spelling_name(smuck_spell(60.5, 0), name), "C4+50");
    for (int fifths = -7; fifths <= 7; fifths++) {
        for (int pitch = 0; pitch <= 127; pitch++) {
            assert_near(smuck_spelling_pitch(smuck_spell(pitch, fifths)), pitch, 0);
        }
    }
}
