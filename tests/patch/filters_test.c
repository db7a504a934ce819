/** Filters and delays, each against its transfer function. */
#include <harness/patch_rig.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <complex.h>

#define CLICK "source: {ugen: 'impulse', freq: 0, phase: 1}"

/** 1000 as a number, and as a signal, for which a filter is tuned at every frame. */
static const char *const thousands[] = {"1000", "{ugen: 'line', start: 1000, end: 1000}"};

static double complex response_of(recording impulse_response, double hertz)
{
    const double complex delay = cexp(-2 * M_PI * I * hertz / RIG_RATE);
    double complex sum = 0;
    for (int frame = (int)impulse_response.frames; frame-- > 0;) {
        sum = sum * delay + rig_sample(impulse_response, frame);
    }
    return sum;
}

/** An analogue design, of `s` in units of its own frequency. */
typedef double complex prototype(double complex s);

/** The bilinear transform carries a design at 1000 Hz over exactly. */
static void check_response(const char *inputs, const char *frequency_input, prototype *design)
{
    static const double frequencies[] = {30, 500, 900, 1000, 1100, 2000, 16000};
    for (size_t moves = 0; moves < 2; moves++) {
        const recording sound = rig_sound(
            scratch_format("{" CLICK ", %s, %s: %s}", inputs, frequency_input, thousands[moves]),
            0.2);
        for (size_t i = 0; i < sizeof frequencies / sizeof *frequencies; i++) {
            const double complex s =
                I * tan(M_PI * frequencies[i] / RIG_RATE) / tan(M_PI * 1000 / RIG_RATE);
            const double error = cabs(response_of(sound, frequencies[i]) - design(s));
            require(error < 1e-5, "{%s} is out by %g at %g Hz", inputs, error, frequencies[i]);
        }
    }
}

static double complex butterworth_low(double complex s)
{
    return 1 / (s * s + M_SQRT2 * s + 1);
}

static double complex butterworth_high(double complex s)
{
    return butterworth_low(1 / s);
}

static double complex resonant_low(double complex s)
{
    return 1 / (s * s + s / 5 + 1);
}

static double complex resonant_high(double complex s)
{
    return resonant_low(1 / s);
}

static double complex resonant_band(double complex s)
{
    return s * resonant_low(s);
}

static double complex notch(double complex s)
{
    return (s * s + 1) * resonant_low(s);
}

static double complex ladder(double complex s)
{
    return 1 / (cpow(1 + s, 4) + 3);
}

TEST(the_biquads_and_the_ladder_have_their_textbook_responses)
{
    check_response("ugen: 'filter.biquad.lp'", "freq", butterworth_low);
    check_response("ugen: 'filter.biquad.hp'", "freq", butterworth_high);
    check_response("ugen: 'filter.biquad.rlp', q: 5", "freq", resonant_low);
    check_response("ugen: 'filter.biquad.rhp', q: 5", "freq", resonant_high);
    check_response(
        "ugen: 'filter.biquad', q: 5, options: {type: 'flock.coefficients.rbj.bandPass'}", "freq",
        resonant_band);
    check_response(
        "ugen: 'filter.biquad', q: 5, options: {type: 'flock.coefficients.rbj.bandReject'}", "freq",
        notch);
    check_response("ugen: 'filter.moog', resonance: 3", "cutoff", ladder);
}

TEST(a_band_is_freq_over_q_wide_at_half_power_and_its_reject_is_the_rest)
{
    const recording pass =
        rig_sound("{ugen: 'filter.biquad.bp', freq: 6000, q: 4, " CLICK "}", 0.02);
    const recording reject =
        rig_sound("{ugen: 'filter.biquad.br', freq: 6000, q: 4, " CLICK "}", 0.02);
    int width = 0;
    for (int hertz = 4000; hertz < 8000; hertz += 2) {
        width += cabs(response_of(pass, hertz)) > M_SQRT1_2 ? 2 : 0;
        assert_near(cabs(response_of(pass, hertz) + response_of(reject, hertz) - 1), 0, 1e-5);
    }
    assert_near(width, 1500, 3);
    assert_near(cabs(response_of(pass, 6000)), 1, 1e-5);
}

TEST(filters_stay_bounded_when_swept_wildly)
{
    const char *sweep = "{ugen: 'whiteNoise', mul: 30000}, source: {ugen: 'saw'}";
    const double biquad = recording_peak(
        rig_sound(scratch_format("{ugen: 'filter.biquad.rlp', q: 9, freq: %s}", sweep), 1));
    const double moog = recording_peak(
        rig_sound(scratch_format("{ugen: 'filter.moog', resonance: 3, cutoff: %s}", sweep), 1));
    assert_true(biquad > 0.1 && biquad < 30);
    assert_true(moog > 0.1 && moog < 30);
}

static double sixty_decibels_down(double t)
{
    return pow(0.001, t / 0.2);
}

static double sixty_decibels_nearer(double t)
{
    return 1 - sixty_decibels_down(t + 1.0 / RIG_RATE);
}

TEST(decay_and_lag_cover_sixty_decibels_in_their_time)
{
    assert_near(
        rig_error(rig_sound("{ugen: 'decay', time: 0.2, " CLICK "}", 0.5), sixty_decibels_down), 0,
        1e-6);
    assert_near(
        rig_error(rig_sound("{ugen: 'lag', time: 0.2, source: 1}", 0.5), sixty_decibels_nearer), 0,
        1e-6);
}

static double delayed_sine(double t)
{
    return t < 0.01 ? 0 : sin(2 * M_PI * 440 * (t - 0.01));
}

TEST(a_delay_is_exact_and_one_that_moves_shifts_the_pitch)
{
    assert_near(rig_error(rig_sound("{ugen: 'delay', time: 0.01, source: {ugen: 'sin'}}", 1.5),
                          delayed_sine),
                0, 1e-5);
    assert_near(rig_error(rig_sound("{ugen: 'delay', maxTime: 0.01, source: {ugen: 'sin'}}", 0.1),
                          delayed_sine),
                0, 1e-5);
    const recording receding =
        rig_sound("{ugen: 'delay', time: {ugen: 'line', end: 0.25}, source: {ugen: 'sin'}}", 1);
    assert_near(rig_partial(receding, 330), 1, 1e-3);
}

static double complex freeverb(double hertz, double feedback, double damping)
{
    static const int combs[] = {1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617};
    static const int all_passes[] = {556, 441, 341, 225};
    const double complex step = -2 * M_PI * I * hertz / RIG_RATE;
    const double complex loop = feedback * (1 - damping) / (1 - damping * cexp(step));
    double complex sum = 0;
    for (size_t i = 0; i < sizeof combs / sizeof *combs; i++) {
        const double complex delay = cexp(step * round(combs[i] * 48 / 44.1));
        sum += 0.015 * delay / (1 - loop * delay);
    }
    for (size_t i = 0; i < sizeof all_passes / sizeof *all_passes; i++) {
        const double complex delay = cexp(step * round(all_passes[i] * 48 / 44.1));
        sum *= delay / (1 - 0.5 * delay) - 1;
    }
    return sum;
}

TEST(freeverb_is_eight_combs_and_four_all_passes)
{
    const recording sound =
        rig_sound("{ugen: 'freeverb', mix: 0.75, room: 0.25, damp: 0.5, " CLICK "}", 3);
    for (int hertz = 100; hertz < 20000; hertz *= 3) {
        const double complex wanted = 0.25 + 0.75 * freeverb(hertz, 0.7 + 0.28 * 0.25, 0.4 * 0.5);
        assert_near(cabs(response_of(sound, hertz) - wanted), 0, 1e-4);
    }
}
