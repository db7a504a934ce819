/* What the language means, beyond the paper's figures, and what it refuses. */
#include <harness/functions.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <support/array.h>

typedef struct {
    const char *text;
    double time;
    double value;
} example;

static void check(const example *examples, size_t count)
{
    for (const example *each = examples; each < examples + count; each++) {
        const double value = value_at(each->text, each->time);
        require(fabs(value - each->value) < 1e-7, "at %g, %s is %.9g and not %g", each->time,
                each->text, value, each->value);
    }
}

#define CHECK(...)                                                                                 \
    do {                                                                                           \
        const example examples[] = {__VA_ARGS__};                                                  \
        check(examples, COUNT_OF(examples));                                                       \
    } while (0)

TEST(operators_bind_as_in_arithmetic_and_timing_binds_tighter)
{
    CHECK({"1 + 2 * 3 - 4 / 2", 0, 5}, {"2 ^ 3 ^ 2", 0, 512}, {"-2 ^ 2", 0, -4}, {"2 ^ -1", 0, 0.5},
          {"8 - 2 - 1", 0, 5}, {"not 1 > 2 and 2 <> 3 or false", 0, 1}, {"1e2+.5", 0, 100.5},
          {"0.1 + 0.2 = 0.3", 0, 1}, {"min(2, abs(-3)) + max(4, 5)", 0, 7},
          {"unit + ramp @ 1", 0.5, 1}, {"ramp ~ 2 * 3", 1, 1.5}, {"ramp @ -0.5", 0.25, 0.75},
          {"(2 \u2212 ramp) \u223C 2 // a comment\r\n# another", 1, 1.5});
}

TEST(an_interval_is_open_on_the_left_and_closed_on_the_right)
{
    CHECK({"unit", 0, 0}, {"unit", 1, 1}, {"unit", 1.000001, 0}, {"[unit | 2 * unit]", 1, 1},
          {"[repeat(unit, 3) | 2] ~ 0.1", 0.3, 1}, {"[repeat(unit, 3) | 2] ~ 0.1", 0.300001, 2});
}

TEST(a_number_takes_the_interval_of_the_function_that_it_meets)
{
    CHECK({"1 + ramp @ 1", 0.5, 0}, {"1 + ramp @ 1", 1.5, 1.5}, {"1 + ramp @ 1", 2.5, 0},
          {"ramp < 2", 1.5, 0}, {"not zero", 1.5, 0}, {"1 + (ramp + ramp @ 2)", 1.5, 1},
          {"1 + ramp * unit ~ 5", 2, 0}, {"1 / ramp", 0.5, 2}, {"unit / zero", 0.5, 0},
          {"0.5 ~ 2", 2, 0.5}, {"0.5 ~ 2", 2.1, 0}, {"[3 | ramp]", 1.5, 0.5});
}

TEST(a_sum_lasts_from_its_first_addend_to_its_last)
{
    const char *text = "sum s; out y; y := 1 + s; [zero | s += ramp | zero | s += ramp | zero ~ 9]";
    CHECK({text, 0.5, 0}, {text, 1.5, 1.5}, {text, 2.5, 1}, {text, 4, 2}, {text, 4.5, 0});
}

TEST(what_follows_a_collection_waits_for_all_of_it_and_for_no_variable)
{
    CHECK({"[[unit; zero ~ 2] | ramp]", 2.5, 0.5},
          {"value swell := ramp ~ 4; repeat(unit * swell, 4)", 3.5, 0.875});
    assert_near(end_of("value swell := ramp ~ 4; repeat(unit * swell, 5)"), 5, 0);
}

TEST(the_order_of_evaluation_follows_from_the_dependencies)
{
    CHECK({"out z; value x, y; z := y + 1; y := x * 2; x := ramp", 0.5, 2},
          {"out y; value d; y := ramp ~ d; d := 4", 1, 0.25},
          {"out y; value d; y := ramp ~ d; Set(4); Set(in n) causes d := n", 1, 0.25},
          {"out y; value x; y := 2 * x; [zero | x := ramp]", 1.5, 1},
          {"out y := 2 * x(0.25); sum x; x += ramp; x += unit", 0, 2.5});
}

TEST(each_instantiation_has_its_own_variables)
{
    CHECK({"F(in n) is [n * s; sum s; s += ramp; s += unit]; [F(1) | F(2)]", 1.5, 3},
          {"repeat([value x := ramp * time], 3)", 2.5, 1},
          {"F(in n) is [G | G ~ 2; G is unit * n]; F(7)", 2.5, 7},
          {"Fact(in n) is if n = 0 then 1 else n * Fact(n - 1); Fact(5)", 0, 120},
          {"Half(in f) is f / 2; Half(ramp ~ 2)", 1, 0.25}, {"value time := 3; time", 0, 3});
}

TEST(a_function_can_be_sampled_in_the_past_and_where_its_future_is_known)
{
    CHECK({"value x; [x := ramp | zero ~ 9 | unit * x(0.25)]", 10.5, 0.25},
          {"value x := ramp @ 2; unit * x(2.5)", 0.5, 0.5},
          {"value x := repeat(ramp * time, 999); (unit * x(3.5)) @ 1000", 1000.5, 1.5},
          {"out x := [ramp | unit * x(time) / 2]", 1.5, 0.5});
}

TEST(an_item_may_be_shifted_to_before_its_turn)
{
    CHECK({"[unit | ramp @ -0.5]", 0.75, 1.25}, {"(ramp @ -1) @ 2", 1.5, 0.5});
}

TEST(until_terminates_all_that_is_inside_it)
{
    const char *nested = "out sum s; do repeat(do s += unit until false, forever) "
                         "until ramp ~ 10 > 0.25 then s += 5";
    CHECK({nested, 2.5, 1}, {nested, 2.6, 5}, {nested, 3.6, 0},
          {"do unit until true then 7", 0.5, 7}, {"do unit until false then 7", 1.5, 0},
          {"do ramp until ramp >= 1 then 7", 1.5, 7},
          {"do unit ~ 9 until ramp ~ 3 = 0.123456 then time", 1, 0.370368},
          {"do unit ~ 9 until [unit | 3] = 2 then 7", 1.5, 1},
          {"do unit ~ 9 until unit @ 2 then ramp", 2, 1},
          {"value x := ramp ~ 4; do x until x > 0.5 then 7", 2.5, 7},
          {"out x := do ramp ~ 4 until x > 0.5 then x(time)", 2.5, 0.5},
          {"[do unit ~ 9 until ramp > 0.5 | ramp]", 1, 0.5},
          {"[do unit until false | ramp]", 1.5, 0.5});
    assert_near(end_of(nested), 3.5, 1e-8);
}

TEST(an_equation_that_holds_for_an_instant_counts_inside_or_and_and)
{
    CHECK({"do unit ~ 9 until false or ramp ~ 3 = 0.123456 then time", 1, 0.370368},
          {"do unit ~ 9 until ramp = 0.5006 or ramp = 0.5003 then time", 1, 0.5003},
          {"do unit ~ 9 until sin(1) ~ 9 = 0.5 and unit @ 2 then time", 3, 2 + 1.0 / 12},
          {"do unit ~ 9 until ramp = 0.1234 and false then 7", 1, 1});
}

TEST(an_input_can_end_an_until_however_briefly_it_is_set)
{
    smuck_arctic_run *run = run_of(
        "in key, scale := 2; do (scale * unit) ~ forever until key > 0 then key(time) + ramp");
    assert_near(run_value(run, 1000), 2, 0);
    assert_ok(smuck_arctic_set(run, "scale", 3, NULL));
    assert_near(run_value(run, 2000), 3, 0);
    assert_ok(smuck_arctic_set(run, "key", 60, NULL));
    assert_ok(smuck_arctic_set(run, "key", 0, NULL));
    assert_int_equal(smuck_arctic_set(run, "kee", 0, NULL), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_arctic_set(run, "key", NAN, NULL), SMUCK_ERROR_ARGUMENT);
    assert_near(run_value(run, 2000.5), 60.5, 1e-9);
    smuck_arctic_run_free(run);
}

TEST(a_long_sequence_does_not_drift)
{
    const char *text = "Count(in n) is [n | Count(n + 1)]; Count(1) ~ 0.1";
    CHECK({text, 10000, 100000}, {text, 10000.000001, 100001});
    assert_near(end_of("repeat(do ramp until ramp > 0.5, 5000) ~ 0.01"), 25, 1e-9);
}

static const char *random_expression(dice *rolls, int depth)
{
    static const char *const leaves[] = {"ramp", "unit", "sin(3)", "(irnd(9) * unit)", "x"};
    static const char *const pairs[][3] = {
        {"(", " + ", ")"},
        {"(", " * ", ")"},
        {"[", " | ", "]"},
        {"[", "; s += ", "]"},
        {"(", " + 1 ~ 0.3 + ", " @ 0.7)"},
        {"repeat([", " | ", "] ~ 0.4, 3)"},
        {"(do ", " until x > 0.37 + time / 9 then ", ")"},
    };
    if (depth == 0) {
        return leaves[dice_between(rolls, 0, COUNT_OF(leaves) - 1)];
    }
    const char *const *pair = pairs[dice_between(rolls, 0, COUNT_OF(pairs) - 1)];
    const char *left = random_expression(rolls, depth - 1);
    return scratch_format("%s%s%s%s%s", pair[0], left, pair[1], random_expression(rolls, depth - 1),
                          pair[2]);
}

TEST(the_size_of_the_steps_does_not_change_the_values)
{
    dice rolls = {1};
    for (int i = 0; i < 60; i++) {
        const char *text = scratch_format("value x := ramp ~ 4; sum s; %s + (1 + s)",
                                          random_expression(&rolls, 4));
        smuck_arctic_run *fine = run_of(text);
        for (int step = 1; step <= 400; step++) {
            const double time = step * 0.01371;
            const double value = run_value(fine, time);
            require(step % 100 || fabs(value - value_at(text, time)) < 1e-6, "%s", text);
        }
        smuck_arctic_run_free(fine);
    }
}

static void assert_refused(const char *text, const char *message)
{
    smuck_error error = {0};
    smuck_arctic *program = smuck_arctic_parse(text, "a.arc", 0, &error);
    smuck_score *score = program ? smuck_arctic_score(program, &error) : NULL;
    require(!score, "%s was accepted", text);
    assert_contains(error.message, message);
    smuck_arctic_free(program);
}

TEST(a_mistake_in_the_text_has_its_line_and_column)
{
    assert_refused("out y;\ny := rmap", "a.arc:2:6: unknown name 'rmap'; did you mean 'ramp'?");
    assert_refused("y := 1", "1:1: unknown name 'y'; declare it with 'value y;'");
    assert_refused("value \u00e9 := 1;\r\n\u00e9 + $", "2:5: expected an expression, not '$'");
    assert_refused("[ramp | unit", "1:13: expected ';', '|' or ']', but the text ends");
    assert_refused("ramp | unit", "1:6: expected ';', not '|'; a sequence is written [a | b]");
    assert_refused("ramp ~ 1.2.3", "1:8: expected an expression, not '1.2.3'");
    assert_refused("value x;\nsum x", "2:5: 'x' is already declared, on line 1");
    assert_refused("sum x; x := 1", "1:8: 'x' is a sum");
    assert_refused("in x; x += 1", "1:7: 'x' is an input");
    assert_refused("value x; x + 1", "1:10: 'x' is never assigned");
    assert_refused("F(in a) is a; F(1, 2)", "1:15: 'F' takes 1 argument, not 2");
    assert_refused("sin", "1:1: expected sin(hertz)");
}

TEST(a_long_name_is_quoted_in_whole_characters)
{
    // Thirteen characters of three bytes fit in the forty bytes that are quoted.
    const char *name = "";
    for (int i = 0; i < 13; i++) {
        name = scratch_format("%s\u97f3", name);
    }
    assert_refused(scratch_format("1 %s\u697d", name), scratch_format("not '%s'", name));
}

TEST(a_cycle_is_an_error)
{
    assert_refused("value x, y;\nx := y + ramp;\ny := x", "3:6: a cycle: 'x' depends on itself");
    assert_refused("value n; n := n + 1; 0", "1:15: a cycle: 'n'");
    assert_refused("sum s; s += ramp; s += s", "1:24: a cycle: 's'");
    assert_refused("value x; x := [ramp | 2 * x]", "1:27: a cycle: 'x'");
    assert_refused("value x; x := unit * x(0.5)", "1:22: a cycle: 'x'");
}

TEST(a_second_assignment_is_an_error)
{
    assert_refused("value x;\nx := 1;\nx := 2", "3:1: 'x' is assigned a second time");
    assert_refused("value x; repeat(x := ramp, 2)", "1:17: 'x' is assigned a second time");
}

TEST(endless_recursion_is_an_error)
{
    assert_refused("F is 1 + F; F", "1:10: endless recursion in 'F'");
    assert_refused("F causes [F; F]; F", "1:11: endless recursion in 'F'");
    assert_refused("F is [zero ~ 0 | F]; F", "1:18: endless recursion in 'F'");
    assert_refused("F is 0.5 * [ramp | F]; F", "1:20: endless recursion in 'F'");
    assert_refused("F is do [ramp | F] until false; F", "1:6: endless recursion");
    assert_refused("F causes [play(60) | F]; F", "1:22: more than a million notes");
    assert_refused("unit ~ forever", "1:1: this never ends");
    assert_refused("in x; do repeat(unit ~ 1e8, forever) until x", "1:7: this never ends");
}

TEST(a_value_that_makes_no_sense_is_an_error)
{
    assert_refused("ramp ~ -1", "1:6: a stretch cannot be negative");
    assert_refused("ramp ~ ramp", "1:8: a stretch must be a number");
    assert_refused("1 / 0", "1:3: division by zero");
    assert_refused("play(60, 100)", "1:10: a velocity is from 0 to 1, not 100");
    assert_refused("play(128)", "1:6: a pitch is from 0 to 127");
    assert_refused("play(60) @ -1", "1:1: this note is at -1, before the start");
    assert_refused("2 * play(60)", "1:5: this has no value");
    assert_refused("irnd(0)", "1:6: irnd takes");
    assert_refused("ramp @ forever", "1:6: this is shifted by more than");
    assert_refused("value x := [ramp | unit]; x(1.5)", "1:27: x(1.5) is not yet known at time 0");
}

TEST(deep_nesting_is_refused_before_the_stack_runs_out)
{
    static char text[40001];
    memset(text, '[', sizeof text - 1);
    assert_refused(text, "nested more than 200 deep");
    for (size_t i = 0; i < sizeof text - 1; i++) {
        text[i] = i % 2 ? '+' : '1';
    }
    text[sizeof text - 2] = '\0';
    assert_refused(text, "too long a chain");
}
