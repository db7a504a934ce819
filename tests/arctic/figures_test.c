/*
 * The figures of Dannenberg, McAvinney and Rubine, "Arctic: A Functional Language for Real-Time
 * Systems". Each expected function is written here in C, from what the paper's prose says of it.
 */
#include <harness/functions.h>
#include <harness/testing.h>

static double ramp_on(double t, double start, double end)
{
    return is_within(t, start, end) ? (t - start) / (end - start) : 0;
}

static double sine_on(double t, double hertz, double start, double end)
{
    return is_within(t, start, end) ? sin(2 * M_PI * hertz * (t - start)) : 0;
}

/* Defines `name` as the formula of `t` that follows it. */
#define FORMULA(name, ...)                                                                         \
    static double name(double t)                                                                   \
    {                                                                                              \
        return (__VA_ARGS__);                                                                      \
    }

FORMULA(a, is_within(t, 0, 1) ? 0.7 : 0)
FORMULA(b, ramp_on(t, 0, 1))
FORMULA(c, ramp_on(t, 2, 3))
FORMULA(d, sine_on(t, 3, 2, 3))
FORMULA(first_graph, a(t) + c(t))
FORMULA(second_graph, b(t) + d(t))
FORMULA(third_graph, a(t) + b(t) + c(t) * d(t))
FORMULA(fourth_graph, fabs(t - 0.7) < 1e-9 || c(t) > d(t))

TEST(figure_2_combines_instances_by_arithmetic_and_comparison)
{
    const char *text = "value a, b, c, d; out first, second, third, fourth;"
                       "a := unit * 0.7; b := ramp; c := ramp @ 2; d := sin(3) @ 2;"
                       "first := a + c; second := b + d;"
                       "third := a + b + c * d; fourth := a = b or c > d";
    assert_function(text, 0, first_graph, 4);
    assert_function(text, 1, second_graph, 4);
    assert_function(text, 2, third_graph, 4);
    assert_function(text, 3, fourth_graph, 4);
}

FORMULA(stretched, ramp_on(t, 0, 2))
FORMULA(stretched_then_shifted, ramp_on(t, 1, 3))
FORMULA(shifted_then_stretched, ramp_on(t, 2, 4))
FORMULA(fifteen_periods, sine_on(t, 3, 2, 7))

TEST(figure_3_shifts_by_a_multiple_of_the_duration_factor)
{
    assert_function("ramp @ 2", 0, c, 5);
    assert_function("ramp ~ 2", 0, stretched, 5);
    assert_function("ramp ~ 2 @ 1", 0, stretched_then_shifted, 5);
    assert_function("ramp @ 1 ~ 2", 0, shifted_then_stretched, 5);
}

TEST(a_stretched_sine_keeps_its_frequency)
{
    assert_function("sin(3) ~ 5 @ 2", 0, fifteen_periods, 8);
}

FORMULA(one_period, sine_on(t, 1, 0, 1))

TEST(figure_4_starts_a_collection_together_and_gives_it_its_first_value)
{
    assert_function("out x, y; [x := sin(1); y := ramp]", 0, one_period, 2);
    assert_function("out x, y; [x := sin(1); y := ramp]", 1, b, 2);
    assert_function("value x, y; [x := sin(1); y := ramp]", 0, one_period, 2);
}

FORMULA(sine_then_ramp, one_period(t) + ramp_on(t, 1, 2))

TEST(figure_5_starts_each_item_of_a_sequence_where_the_last_stopped)
{
    assert_function("[sin(1)|ramp]", 0, sine_then_ramp, 3);
}

FORMULA(rising, sin(4 * M_PI * t) + t / 3)

/** The peak at 1.125 reaches 1.375, so 1.5 is first passed on the way up to the one at 1.625. */
static double crossing(void)
{
    double t = 1.58;
    for (int i = 0; i < 20; i++) {
        t -= (rising(t) - 1.5) / (4 * M_PI * cos(4 * M_PI * t) + 1.0 / 3);
    }
    return t;
}

FORMULA(terminated, t <= crossing() ? rising(t) : 0)
FORMULA(rising_then_held, terminated(t) + (is_within(t, crossing(), 3) ? 1.5 : 0))

static const char figure_6[] = "out y, x;"
                               "y := do x := (sin(2) + ramp) ~ 3 until x > 1.5 "
                               "then (unit * x(time)) ~ (3 - time);";

TEST(figure_6_holds_the_value_at_which_it_was_terminated)
{
    assert_function(figure_6, 0, rising_then_held, 4);
    assert_function(figure_6, 1, terminated, 4);
    assert_near(end_of(figure_6), 3, 1e-12);
    assert_near(value_at(figure_6, 2), 1.5, 1e-7); /* One long step finds the first crossing. */
}

#define NOTE                                                                                       \
    "out sum amp0, freq0;"                                                                         \
    "Env is 90 * [ramp ~ 0.2 | (1 - ramp) ~ 0.6 | zero ~ 0.2];"                                    \
    "Note(in pitch) causes [amp0 += Env; freq0 += unit * pitch;];"

FORMULA(envelope, 90 * (ramp_on(t, 0, 0.2) + (is_within(t, 0.2, 0.8) ? (0.8 - t) / 0.6 : 0)))
FORMULA(two_envelopes, envelope(t) + envelope(t - 1))
FORMULA(two_pitches, is_within(t, 0, 1) ? 48 : is_within(t, 1, 2) ? 60 : 0)

TEST(figure_7_adds_two_notes_to_the_outputs)
{
    assert_function(NOTE "[Note(48) @ 0; Note(60) @ 1;]", 0, two_envelopes, 3);
    assert_function(NOTE "[Note(48) @ 0; Note(60) @ 1;]", 1, two_pitches, 3);
}

FORMULA(forty_envelopes, t < 4 ? envelope(10 * t - floor(10 * t)) : 0)
FORMULA(forty_later_envelopes, t > 2 ? forty_envelopes(t - 2) : 0)

static const char repeated[] = NOTE "repeat(Note(irnd(50) + 30), 40) ~ 0.1;";
static const char recursive[] = NOTE "Random(in N) causes ["
                                     "  if N > 0 then [Note(irnd(50) + 30) | Random(N - 1)]"
                                     "  else zero ~ 0];"
                                     "Random(40) ~ 0.1;";

TEST(figure_8_fits_forty_envelopes_into_four_seconds)
{
    assert_function(repeated, 0, forty_envelopes, 5);
    assert_function(recursive, 0, forty_envelopes, 5);
    assert_function(NOTE "repeat(Note(60), 40) ~ 0.1 @ 2", 0, forty_later_envelopes, 7);
    assert_near(end_of(repeated), 4, 1e-12);
    assert_near(end_of(recursive), 4, 1e-12);
}

static double pitch_at(smuck_arctic_run *run, double time)
{
    run_value(run, time);
    return smuck_arctic_value(run, 1);
}

TEST(figure_8_holds_a_new_whole_pitch_from_30_to_79_through_each_note)
{
    smuck_arctic_run *run = run_of(repeated);
    smuck_arctic_run *twin = run_of(recursive);
    uint64_t heard = 0;
    for (int i = 0; i < 40; i++) {
        const double pitch = pitch_at(run, i * 0.1 + 0.001);
        require(pitch >= 30 && pitch <= 79 && pitch == floor(pitch), "pitch %g", pitch);
        assert_near(pitch_at(run, (i + 1) * 0.1), pitch, 0);
        assert_near(pitch_at(twin, (i + 1) * 0.1), pitch, 0);
        heard |= (uint64_t)1 << (int)(pitch - 30);
    }
    assert_near(__builtin_popcountll(heard), 28, 8); /* 50 (1 - 0.98^40) is 27.7. */
    smuck_arctic_run_free(run);
    smuck_arctic_run_free(twin);
}

TEST(a_grace_note_keeps_its_length_under_a_stretch)
{
    smuck_arctic *program =
        program_of("Graced causes [play(62, 1) ~ (0.1 / dur) | play(60, 1) ~ (1 - 0.1 / dur)];"
                   "[Graced | Graced ~ 3]");
    smuck_score *score = smuck_arctic_score(program, NULL);
    const smuck_measure *measure = smuck_part_measure(smuck_score_part(score, 0), 0);
    const int tenths[][2] = {{0, 1}, {1, 9}, {10, 1}, {11, 29}};
    assert_int_equal(smuck_measure_note_count(measure), 4);
    for (size_t i = 0; i < 4; i++) {
        assert_beats(smuck_note_onset(smuck_measure_note(measure, i)), tenths[i][0], 10);
        assert_beats(smuck_note_length(smuck_measure_note(measure, i)), tenths[i][1], 10);
        assert_near(smuck_note_pitch(smuck_measure_note(measure, i)), i % 2 ? 60 : 62, 0);
    }
    smuck_score_free(score);
    smuck_arctic_free(program);
}
