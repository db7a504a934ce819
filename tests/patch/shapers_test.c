/** Envelopes, triggers, sequences and arithmetic, each against its mathematics. */
#include <harness/patch_rig.h>
#include <harness/scratch.h>
#include <harness/testing.h>

/** Open for the first half of each second. */
#define GATE "gate: {ugen: 'lfPulse', freq: 1}"

static double at(recording sound, double seconds)
{
    return rig_sample(sound, (int)lround(seconds * RIG_RATE));
}

static double straight(double t)
{
    return 2 - 3 * fmin(t / 0.5, 1);
}

static double exponential(double t)
{
    return 0.01 * pow(100, fmin(t / 0.5, 1));
}

TEST(lines_reach_their_ends_on_time_and_stay)
{
    assert_near(
        rig_error(rig_sound("{ugen: 'line', start: 2, end: -1, duration: 0.5}", 1), straight), 0,
        1e-6);
    assert_near(rig_error(rig_sound("{ugen: 'xLine', start: 0.01, duration: 0.5}", 1), exponential),
                0, 1e-6);
    assert_near(at(rig_sound("{ugen: 'line', end: 0.5, duration: 0}", 0.01), 0), 0.5, 0);
    const recording to_nothing = rig_sound("{ugen: 'xLine', start: 1, end: 0}", 1.1);
    assert_near(at(to_nothing, 0.5), 0.01, 1e-6);
    assert_near(at(to_nothing, 1), 0, 0);
}

TEST(control_rate_holds_each_value_for_64_frames_and_constant_rate_for_ever)
{
    const recording control = rig_sound("{ugen: 'sin', freq: 10, rate: 'control'}", 0.1);
    const recording constant = rig_sound("{ugen: 'sin', phase: 1, rate: 'constant'}", 0.1);
    for (int frame = 0; frame < 4800; frame++) {
        assert_near(rig_sample(control, frame), sin(2 * M_PI * (frame - frame % 64) / 4800), 1e-5);
        assert_near(rig_sample(constant, frame), sin(1), 1e-5);
    }
}

static double attack_sustain_release(double t)
{
    const double into = fmod(t, 1);
    return 0.8 * (into < 0.5 ? fmin(into / 0.1, 1) : fmax(1 - (into - 0.5) / 0.2, 0));
}

TEST(asr_is_three_straight_lines)
{
    const recording sound =
        rig_sound("{ugen: 'asr', attack: 0.1, sustain: 0.8, release: 0.2, " GATE "}", 2);
    assert_near(rig_error(sound, attack_sustain_release), 0, 1e-6);
}

TEST(asr_finishes_its_attack_when_the_gate_is_only_a_trigger)
{
    const recording sound = rig_sound(
        "{ugen: 'asr', attack: 0.1, release: 0.1, gate: {ugen: 'impulse', freq: 1, phase: 1}}",
        0.3);
    assert_near(at(sound, 0.1), 1, 1e-6);
    assert_near(at(sound, 0.15), 0.5, 1e-6);
    assert_near(at(sound, 0.2), 0, 0);
}

static double bent(double from, double to, double along)
{
    return from + (to - from) * expm1(-4 * fmin(along, 1)) / expm1(-4);
}

static double adsr(double t)
{
    return t < 0.1   ? bent(0, 0.9, t / 0.1)
           : t < 0.5 ? bent(0.9, 0.45, (t - 0.1) / 0.2)
                     : bent(0.45, 0, (t - 0.5) / 0.3);
}

static recording envelope(const char *definition)
{
    return rig_sound(scratch_format("{ugen: 'envGen', " GATE ", envelope: %s}", definition), 1);
}

TEST(adsr_bends_through_its_breakpoints)
{
    assert_near(
        rig_error(
            envelope(
                "{type: 'flock.envelope.adsr', attack: 0.1, decay: 0.2, peak: 0.9, release: 0.3}"),
            adsr),
        0, 1e-6);
    const recording scaled =
        rig_sound("{ugen: 'envGen', timeScale: 0.5, " GATE ", envelope: {type: 'adsr', "
                  "attack: 0.2, decay: 0.4, peak: 0.9, release: 0.6}}",
                  1);
    assert_near(rig_error(scaled, adsr), 0, 1e-6);
}

TEST(each_named_envelope_has_its_shape)
{
    static const struct {
        const char *definition;
        double seconds;
        double level;
    } points[] = {
        {"'flock.envelope.adsr'", 0.01, 1},
        {"'adsr'", 0.4, 0.5},
        {"{type: 'adsr', bias: 1}", 0.4, 1.5},
        {"'dadsr'", 0.1, 0},
        {"'dadsr'", 0.11, 1},
        {"{type: 'asr', sustain: 0.3}", 0.4, 0.3},
        {"{type: 'line', start: 1, end: 3}", 0.25, 1.5},
        {"{type: 'linear', sustain: 0.09, release: 0.2}", 0.2, 0.5},
        {"{type: 'tri', duration: 0.2}", 0.35, 0.25},
        {"{type: 'sin', duration: 0.3}", 0.1, 0.25},
    };
    for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
        assert_near(at(envelope(points[i].definition), points[i].seconds), points[i].level, 1e-6);
    }
}

TEST(each_curve_passes_through_its_own_midpoint)
{
    const struct {
        const char *curve;
        double level;
    } midpoints[] = {
        {"'linear'", 32.5},
        {"'exponential'", 8},
        {"'step'", 64},
        {"'sin'", 32.5},
        {"'squared'", 20.25},
        {"'cubed'", 15.625},
        {"'welsh'", 1 + 63 * M_SQRT1_2},
        {"[2]", 1 + 63 / (1 + M_E)},
    };
    for (size_t i = 0; i < sizeof midpoints / sizeof *midpoints; i++) {
        const recording sound = envelope(
            scratch_format("{levels: [1, 64], times: [0.2], curve: %s}", midpoints[i].curve));
        assert_near(at(sound, 0.1), midpoints[i].level, 1e-4);
        assert_near(at(sound, 0.2), 64, 0);
    }
}

TEST(a_gate_that_closes_early_releases_from_where_the_envelope_is)
{
    const recording sound = envelope("{levels: [0, 1, 0], times: [2, 0.2], sustainPoint: 1}");
    assert_near(at(sound, 0.5), 0.25, 1e-6);
    assert_near(at(sound, 0.6), 0.125, 1e-6);
    assert_near(at(sound, 0.7), 0, 0);
}

static double staircase(double t)
{
    return floor(t * 10 + 1e-9) / 10;
}

TEST(a_latch_holds_its_source_from_each_trigger)
{
    const recording sound = rig_sound(
        "{ugen: 'latch', source: {ugen: 'line'}, trigger: {ugen: 'impulse', freq: 10}}", 1);
    assert_near(rig_error(sound, staircase), 0, 1e-6);
}

TEST(a_sequence_steps_on_the_sample_and_loops_or_holds)
{
    const recording held = rig_sound("{ugen: 'sequence', freq: 100, values: [1, 2, 3]}", 0.1);
    const recording looped = rig_sound(
        "{ugen: 'sequence', freq: 100, list: [1, 2, 3, 4], start: 1, end: 3, loop: 1}", 0.1);
    for (int frame = 0; frame < 4800; frame++) {
        const int step = frame / 480;
        assert_near(rig_sample(held, frame), step < 2 ? step + 1 : 3, 0);
        assert_near(rig_sample(looped, frame), 2 + step % 2, 0);
    }
    assert_near(recording_peak(rig_sound("{ugen: 'sequence', loop: 1}", 0.01)), 0, 0);
}

TEST(the_change_triggers_fire_each_time_that_their_source_is_set)
{
    const patch_rig rig = rig_open("{synthDef: [{id: 'a', ugen: 'valueChangeTrigger'}, {id: 'b', "
                                   "ugen: 'inputChangeTrigger', duration: 0.001}]}",
                                   NULL);
    assert_near(recording_peak(rig_run(rig, 0.01)), 0, 0);
    for (int again = 0; again < 2; again++) {
        rig_set(rig, "a.source", "0.5");
        rig_set(rig, "b.source", "0.5");
        const recording sound = rig_run(rig, 0.01);
        for (size_t frame = 0; frame < sound.frames; frame++) {
            assert_near(sound.samples[2 * frame], frame == 0, 0);
            assert_near(sound.samples[2 * frame + 1], frame < 48 ? 0.5 : 0, 0);
        }
    }
    smuck_engine_free(rig.engine);
}

static double soft_clipped(double t)
{
    return tanh(24 * t - 12);
}

TEST(arithmetic_is_what_it_says)
{
    assert_near(at(rig_sound("{ugen: 'value', value: 3, mul: 2, add: 1}", 0.01), 0.005), 7, 0);
    assert_near(
        at(rig_sound("{ugen: 'sum', sources: [1, {ugen: 'line'}, {ugen: 'value'}]}", 1), 0.5), 2.5,
        1e-6);
    assert_near(
        at(rig_sound("{ugen: 'math', source: {ugen: 'line'}, sub: -1, div: 0.5, pow: 2, add: 1}",
                     1),
           0.5),
        10, 1e-5);
    assert_near(recording_peak(rig_sound("{ugen: 'math', source: 1, div: 0}", 0.01)), 0, 0);
    assert_near(
        rig_error(
            rig_sound("{ugen: 'distortion.tanh', source: {ugen: 'line', start: -12, end: 12}}", 1),
            soft_clipped),
        0, 1e-5);
}

static void check_sides(const char *spec, double left, double right)
{
    const recording sound = rig_sound(spec, 0.01);
    assert_near(sound.samples[200], left, 1e-5);
    assert_near(sound.samples[201], right, 1e-5);
}

TEST(channels_go_where_out_and_pan2_send_them)
{
    check_sides("{ugen: 'value'}", 1, 1);
    check_sides("{ugen: 'out', sources: 1}", 1, 1);
    check_sides("{ugen: 'out', sources: [1, 2], mul: 3}", 3, 6);
    check_sides("{ugen: 'out', sources: 1, expand: 1}", 1, 0);
    check_sides("{ugen: 'out', sources: 1, bus: 1}", 0, 1);
    check_sides("{synthDef: [{ugen: 'value'}, 2]}", 1, 2);
    check_sides("{ugen: 'pan2', source: 1}", M_SQRT1_2, M_SQRT1_2);
    check_sides("{ugen: 'pan2', source: 2, pan: 1 / 3}", 1, sqrt(3));
    check_sides("{ugen: 'pan2', source: 2, pan: {ugen: 'line', start: 1 / 3, end: 1 / 3}}", 1,
                sqrt(3));
    check_sides("{ugen: 'sum', sources: [1, {ugen: 'pan2', source: 1, pan: -9}]}", 2, 1);
}
