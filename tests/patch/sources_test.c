/** Oscillators, noises and playBuffer, each against its mathematics. */
#include <harness/patch_rig.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <sndfile.h>

#include <arpa/inet.h>

#define TURN (2 * M_PI)

static double concert_a(double t)
{
    return sin(TURN * 440 * t);
}

static double shifted_and_scaled(double t)
{
    return sin(TURN * -123.4 * t + 1) * 0.25 + 0.5;
}

static double papers_synth(double t)
{
    return 0.25 * sin(TURN * 440 * t + sin(TURN * 34 * t) * M_PI * sin(TURN * t / 20) + M_PI);
}

/** The phase is the sum of the frequencies of the frames before. */
static double glissando(double t)
{
    return sin(TURN * (100 * t + 500 * t * (t - 1.0 / RIG_RATE)));
}

TEST(a_sine_follows_its_formula)
{
    assert_near(rig_error(rig_sound("{ugen: 'sinOsc'}", 10), concert_a), 0, 3e-6);
    assert_near(
        rig_error(rig_sound("{ugen: 'sin', freq: -123.4, phase: 1, mul: 0.25, add: 0.5}", 1),
                  shifted_and_scaled),
        0, 1e-6);
    assert_near(
        rig_error(rig_sound("{ugen: 'sin', freq: {ugen: 'line', start: 100, end: 1100}}", 1),
                  glissando),
        0, 2e-5);
    assert_near(rig_error(rig_sound("corpus/patches/phase-modulation.json", 6), papers_synth), 0,
                3e-6);
}

TEST(phase_modulation_has_bessels_sidebands)
{
    const recording sound =
        rig_sound("{ugen: 'sin', freq: 3000, phase: {ugen: 'sin', freq: 200, mul: 2}}", 0.5);
    for (int band = -4; band <= 4; band++) {
        assert_near(rig_partial(sound, 3000 + 200 * band), fabs(jn(band, 2)), 1e-4);
    }
}

/** Harmonic K has `first` / K ^ `slope`, up to `last`; with `odd`, only the odd ones. */
static void check_series(const char *name, double first, double slope, bool odd, int last)
{
    const char *const frequencies[] = {"220", "-220", "{ugen: 'line', start: 220, end: 220}"};
    for (size_t i = 0; i < sizeof frequencies / sizeof *frequencies; i++) {
        const recording sound =
            rig_sound(scratch_format("{ugen: '%s', freq: %s}", name, frequencies[i]), 0.5);
        for (int k = 1; k <= 20; k++) {
            const double wanted = k > last || (odd && k % 2 == 0) ? 0 : first / pow(k, slope);
            const double level = rig_partial(sound, 220 * k);
            require(fabs(level - wanted) < 1e-3 * first, "%s at %s has %g of harmonic %d, not %g",
                    name, frequencies[i], level, k, wanted);
        }
    }
}

TEST(each_wave_has_its_fourier_series)
{
    check_series("saw", 1 / M_PI, 1, false, 20);
    check_series("square", 2 / M_PI, 1, true, 20);
    check_series("tri", 2 / (M_PI * M_PI), 2, true, 20);
    check_series("triOsc", 8 / (M_PI * M_PI), 2, true, 20);
    check_series("lfSaw", 2 / M_PI, 1, false, 20);
    check_series("lfPulse", 4 / M_PI, 1, true, 20);
}

TEST(the_table_waves_have_ten_harmonics_and_a_peak_of_one)
{
    for (int odd = 0; odd < 2; odd++) {
        const char *name = odd ? "squareOsc" : "sawOsc";
        const recording sound = rig_sound(scratch_format("{ugen: '%s', freq: 221}", name), 1);
        assert_near(recording_peak(sound), 1, 1e-4);
        check_series(name, rig_partial(sound, 221), 1, odd, 10);
    }
}

/** The share of the power, in decibels, that is at no harmonic. */
static double aliasing(const char *name, int hertz)
{
    const recording sound = rig_sound(scratch_format("{ugen: '%s', freq: %d}", name, hertz), 0.25);
    double power = 0;
    for (int k = 1; k <= 60; k++) {
        const double folded = fabs(remainder((double)k * hertz, RIG_RATE));
        power += k * hertz > RIG_RATE / 2 ? pow(rig_partial(sound, folded), 2) : 0;
    }
    return 10 * log10(power / pow(rig_partial(sound, hertz), 2));
}

TEST(the_band_limited_waves_do_not_alias)
{
    static const int frequencies[] = {1237, 4187, 9973};
    for (size_t i = 0; i < sizeof frequencies / sizeof *frequencies; i++) {
        assert_true(aliasing("saw", frequencies[i]) < -75);
        assert_true(aliasing("square", frequencies[i]) < -75);
        assert_true(aliasing("tri", frequencies[i]) < -75);
        assert_true(aliasing("lfSaw", frequencies[i]) > -20);
    }
    assert_near(recording_peak(rig_sound("{ugen: 'saw', freq: 30000}", 0.1)), 0, 0);
}

TEST(a_wave_is_the_same_whether_its_frequency_is_a_number_or_a_signal)
{
    static const char *const names[] = {"saw", "square", "tri", "sawOsc", "triOsc"};
    static const int frequencies[] = {0, 3, 375, -1000, 12000};
    for (size_t i = 0; i < 25; i++) {
        const char *name = names[i / 5];
        const int hertz = frequencies[i % 5];
        const recording steady =
            rig_sound(scratch_format("{ugen: '%s', freq: %d}", name, hertz), 0.2);
        const recording moving =
            rig_sound(scratch_format("{ugen: '%s', freq: {ugen: 'line', start: %d, end: %d}}", name,
                                     hertz, hertz),
                      0.2);
        assert_near(recording_difference(steady, moving), 0, 2e-5);
    }
}

TEST(the_slow_shapes_start_where_flockings_do)
{
    const recording ramp = rig_sound("{ugen: 'lfSaw', freq: 480}", 0.01);
    const recording triangle = rig_sound("{ugen: 'triOsc', freq: 480}", 0.01);
    const recording pulse =
        rig_sound("{ugen: 'lfPulse', freq: 480, width: 0.25, phase: 0.1}", 0.01);
    for (int frame = 0; frame < 480; frame++) {
        const int step = frame % 100;
        assert_near(rig_sample(ramp, frame), step / 50.0 - (step < 50 ? 0 : 2), 1e-6);
        assert_near(rig_sample(triangle, frame), abs(step - 50) / 25.0 - 1, 1e-6);
        assert_near(rig_sample(pulse, frame), (step + 10) % 100 < 25 ? 1 : -1, 0);
    }
}

TEST(impulses_fall_on_their_own_samples)
{
    const recording late = rig_sound("{ugen: 'impulse', freq: 100}", 2);
    const recording prompt = rig_sound("{ugen: 'impulse', freq: 100, phase: 1}", 2);
    const recording between = rig_sound("{ugen: 'impulse', freq: 100, phase: 0.25}", 2);
    for (int frame = 0; frame < 2 * RIG_RATE; frame++) {
        assert_near(rig_sample(late, frame), frame > 0 && frame % 480 == 0, 0);
        assert_near(rig_sample(prompt, frame), frame % 480 == 0, 0);
        assert_near(rig_sample(between, frame), frame % 480 == 360, 0);
    }
}

/** The mean power, in decibels, of many narrow bands around a frequency. */
static double density(recording sound, double hertz)
{
    double power = 0;
    for (int i = 0; i < 400; i++) {
        power += pow(rig_partial(recording_between(sound, i * 0.02, (i + 1) * 0.02), hertz), 2);
    }
    return 10 * log10(power / 400);
}

TEST(white_noise_is_flat_and_pink_falls_three_decibels_an_octave)
{
    const recording white = rig_sound("{ugen: 'whiteNoise'}", 8);
    const recording pink = rig_sound("{ugen: 'pinkNoise'}", 8);
    assert_near(recording_rms(white, LEFT), sqrt(1.0 / 3), 0.003);
    assert_near(recording_peak(white), 1, 1e-3);
    for (int octaves = 1; octaves <= 5; octaves++) {
        assert_near(density(white, 400 << octaves) - density(white, 400), 0, 1);
        assert_near(density(pink, 400 << octaves) - density(pink, 400), -3.01 * octaves, 1.5);
    }
}

TEST(noise_is_the_same_for_a_seed_and_differs_between_seeds_and_generators)
{
    const char *pair = "{synthDef: [{ugen: 'whiteNoise'}, {ugen: 'whiteNoise'}]}";
    const recording first = rig_sound(pair, 0.1);
    assert_near(recording_difference(first, rig_sound(pair, 0.1)), 0, 0);
    assert_true(first.samples[0] != first.samples[1]);
    const recording seeded =
        rig_sound("{seed: 1, synthDef: [{ugen: 'whiteNoise'}, {ugen: 'whiteNoise'}]}", 0.1);
    assert_true(recording_difference(first, seeded) > 1);
}

TEST(slow_noise_steps_or_glides_between_levels_from_zero_to_one)
{
    const recording steps = rig_sound("{ugen: 'lfNoise', freq: 1000}", 2);
    const recording glides =
        rig_sound("{ugen: 'lfNoise', freq: 1000, options: {interpolation: 'linear'}}", 2);
    double sum = 0;
    for (int frame = 1; frame < 2 * RIG_RATE - 48; frame++) {
        const double level = rig_sample(steps, frame);
        assert_true(level >= 0 && level <= 1);
        assert_int_equal(level != rig_sample(steps, frame - 1), frame % 48 == 0);
        assert_near(rig_sample(glides, frame),
                    level + (rig_sample(steps, frame + 48) - level) * (frame % 48) / 48, 1e-6);
        sum += level;
    }
    assert_near(sum / (2 * RIG_RATE), 0.5, 0.03);
}

TEST(dust_has_its_density_and_even_heights)
{
    const recording sound = rig_sound("{ugen: 'dust', density: 500}", 4);
    int count = 0;
    double sum = 0;
    for (int frame = 0; frame < 4 * RIG_RATE; frame++) {
        count += rig_sample(sound, frame) > 0;
        sum += rig_sample(sound, frame);
    }
    assert_near(count, 2000, 4 * sqrt(2000));
    assert_near(sum / count, 0.5, 0.03);
    assert_true(recording_peak(sound) <= 1);
}

/** Plays, from a patch beside it, a tenth of a second at 24 kHz: a ramp, and a sine of 1 kHz. */
static recording play_buffer(const char *inputs)
{
    SF_INFO info = {.samplerate = 24000, .channels = 2, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE *file = sf_open(scratch_path("two.wav"), SFM_WRITE, &info);
    for (int i = 0; i < 2400; i++) {
        sf_writef_double(file, (const double[]){i / 2400.0, sin(TURN * i / 24)}, 1);
    }
    sf_close(file);
    return rig_sound(
        scratch_write_text(
            "buffer.json",
            scratch_format("{ugen: 'playBuffer', buffer: {url: 'two.wav'}, %s}", inputs)),
        0.3);
}

static double kilohertz(double t)
{
    return sin(TURN * 1000 * t);
}

TEST(a_buffer_plays_at_its_own_rate_from_start_to_end)
{
    const recording once = play_buffer("");
    assert_near(rig_sample(once, 1201), 1201 / 4800.0, 1e-6);
    assert_near(recording_peak(recording_between(once, 0.1, 0.3)), 0, 0);
    assert_near(rig_sample(play_buffer("speed: 2"), 600), 0.25, 1e-6);
    assert_near(rig_sample(play_buffer("speed: -1"), 1198), 0.75, 1e-6);
    assert_near(rig_sample(play_buffer("loop: 1"), 2 * 4800 + 1200), 0.25, 1e-6);
    const recording excerpt = play_buffer("start: 0.25, end: 0.5");
    assert_near(rig_sample(excerpt, 0), 0.25, 1e-3);
    assert_near(recording_peak(excerpt), 0.5, 1e-3);
    const recording triggered = play_buffer("trigger: {ugen: 'impulse', freq: 20}");
    assert_near(recording_peak(recording_between(triggered, 0, 0.05)), 0, 0);
    assert_near(rig_sample(triggered, 2 * 2400 + 1200), 0.25, 1e-6);
}

/** A patch that plays a FLAC file of a ramp, 2^15 frames long, whose header claims `frames`. */
static const char *flac_claiming(uint32_t frames)
{
    enum { TOTAL_SAMPLES = 22 }; /* In STREAMINFO: the low 32 of 36 bits. */
    SF_INFO info = {
        .samplerate = RIG_RATE, .channels = 2, .format = SF_FORMAT_FLAC | SF_FORMAT_PCM_16};
    SNDFILE *sound = sf_open(scratch_path("ramp.flac"), SFM_WRITE, &info);
    for (int i = 0; i < 1 << 15; i++) {
        sf_writef_short(sound, (const short[]){(short)i, 0}, 1);
    }
    sf_close(sound);
    FILE *file = fopen(scratch_path("ramp.flac"), "r+b");
    assert_int_equal(fseek(file, TOTAL_SAMPLES, SEEK_SET), 0);
    assert_int_equal(fwrite(&(uint32_t){htonl(frames)}, sizeof frames, 1, file), 1);
    assert_int_equal(fclose(file), 0);
    return scratch_write_text("flac.json", "{ugen: 'playBuffer', buffer: 'ramp.flac', loop: 1}");
}

TEST(a_flac_file_that_does_not_say_its_length_is_read_to_its_end)
{
    const recording sound = rig_sound(flac_claiming(0), 1);
    for (int frame = 0; frame < RIG_RATE; frame++) {
        assert_near(rig_sample(sound, frame), frame % (1 << 15) * 0x1p-15, 1e-6);
    }
    assert_contains(rig_refusal(flac_claiming(1 << 30)), "at most 67108864 samples");
}

TEST(a_buffer_is_interpolated_as_its_option_says)
{
    const char *inputs = "channel: 1, loop: 1, options: {interpolation: ";
    const double step = TURN / 24;
    assert_near(rig_error(play_buffer(scratch_format("%s'none'}", inputs)), kilohertz), step / 2,
                1e-3);
    assert_near(rig_error(play_buffer(scratch_format("%s'linear'}", inputs)), kilohertz),
                step * step / 8, 2e-4);
    assert_near(rig_error(play_buffer(scratch_format("%s'cubic'}", inputs)), kilohertz), 0, 2e-4);
}
