/* Curves and shapes on a playhead, by the notes' samples and by the sound. */
#include <harness/functions.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <smuck/file.h>
#include <smuck/listener.h>
#include <smuck/orchestra.h>
#include <smuck/perform.h>
#include <smuck/smuckish.h>
#include <support/array.h>

enum { RATE = 48000 };

typedef struct {
    double seconds;
    double number; /**< A pitch, or a controller's value. */
} heard;

typedef struct {
    smuck_engine *engine;
    smuck_orchestra *orchestra;
    smuck_playhead *head;
    ARRAY(heard) ons;
    ARRAY(heard) controls;
    const char *warning;
    int warning_count;
} rig;

static void hear(void *context, const smuck_cue *cue)
{
    rig *self = context;
    heard now = {(double)cue->sample / RATE};
    if (cue->kind == SMUCK_CUE_ON) {
        now.number = cue->note->pitch;
        assert_true(ARRAY_PUSH(self->ons, now));
    } else if (cue->kind == SMUCK_CUE_CONTROL && cue->event->number == 74) {
        now.number = cue->event->value;
        assert_true(ARRAY_PUSH(self->controls, now));
    }
}

static void keep_warning(void *context, const char *message)
{
    rig *self = context;
    self->warning = scratch_format("%s", message);
    self->warning_count++;
}

static smuck_instrument *sine_of(const rig *self)
{
    return smuck_orchestra_make(self->orchestra, "sine", NULL, NULL, NULL);
}

/** Takes `written`, and starts to play it on the sine. */
static void rig_open(rig *self, smuck_score *written)
{
    *self = (rig){smuck_engine_new(RATE, NULL)};
    smuck_engine_set_warnings(self->engine, &(smuck_warnings){keep_warning, self});
    self->orchestra = smuck_orchestra_new(self->engine);
    smuck_score *score = smuck_score_perform(written, 0, NULL, NULL);
    self->head = smuck_playhead_new(score);
    for (size_t i = 0; i < smuck_score_part_count(score); i++) {
        smuck_playhead_set_instrument(self->head, i, sine_of(self));
    }
    assert_ok(smuck_playhead_attach(self->head, self->engine));
    smuck_playhead_listen(self->head, hear, self);
    smuck_playhead_play(self->head);
    smuck_score_free(score);
    smuck_score_free(written);
}

static void rig_play(rig *self, const char *smuckish)
{
    rig_open(self, smuck_score_from_smuckish(smuckish, NULL));
}

static void rig_close(rig *self)
{
    smuck_engine_free(self->engine);
    ARRAY_FREE(self->ons);
    ARRAY_FREE(self->controls);
}

static void set(const rig *self, const char *path, const char *text)
{
    smuck_error error;
    require(!smuck_playhead_set_text(self->head, path, text, &error), "%s", error.message);
}

static double get(const rig *self, const char *path)
{
    double value = NAN;
    assert_ok(smuck_playhead_get(self->head, path, &value, NULL));
    return value;
}

static void pass(const rig *self, double seconds)
{
    smuck_engine_render(self->engine, NULL, (size_t)lround(seconds * RATE));
}

/** The integral from 0 to `t` of an arch of a sine, `height` high, from `start` for `length`. */
static double under_arch(double t, double height, double start, double length)
{
    return height * length / M_PI * (1 - cos(M_PI * fmin(fmax((t - start) / length, 0), 1)));
}

/** The integral of corpus/arctic/rubato.arc. */
static double under_rubato(double t)
{
    const double closing = fmin(fmax(t - 80, 0), 10);
    double area = t - 0.35 * (closing * closing / 20 + fmax(t - 90, 0));
    for (int i = 0; i < 6; i++) {
        area += under_arch(t, 0.1, i * 40.0 / 3, 10) +
                under_arch(t, -0.25, i * 40.0 / 3 + 10, 10.0 / 3);
    }
    return area;
}

static double under_sway(double t)
{
    return t + 0.2 * (1 - cos(M_PI / 2 * fmin(t, 60))) / (M_PI / 2);
}

/** At each onset, the curve's integral must be the time of that onset in strict tempo. */
static void assert_onsets_follow(const char *curve, formula *integral)
{
    rig strict;
    rig swayed;
    rig_open(&strict, smuck_score_read("corpus/prelude.smk", NULL, NULL));
    rig_open(&swayed, smuck_score_read("corpus/prelude.smk", NULL, NULL));
    set(&swayed, "curve.rate", curve);
    pass(&strict, 120);
    pass(&swayed, 120);
    assert_false(smuck_engine_is_busy(swayed.engine));
    require(strict.ons.count > 400 && swayed.ons.count == strict.ons.count, "%zu notes",
            swayed.ons.count);
    for (size_t i = 0; i < swayed.ons.count; i++) {
        /* Each of the two is rounded to a sample. */
        assert_near(integral(swayed.ons.items[i].seconds), strict.ons.items[i].seconds, 1.2 / RATE);
    }
    rig_close(&strict);
    rig_close(&swayed);
}

TEST(the_onsets_of_the_prelude_match_the_integral_of_its_rubato)
{
    assert_onsets_follow(scratch_read("corpus/arctic/rubato.arc"), under_rubato);
    assert_onsets_follow("(1 + 0.2 * sin(0.25)) ~ 60", under_sway);
}

TEST(a_rate_curve_multiplies_the_rate_and_its_successor_does_not_compound_it)
{
    rig self;
    rig_play(&self, "[c4|w]x20");
    set(&self, "rate", "2");
    set(&self, "curve.rate", "0.5 ~ 1");
    pass(&self, 2);
    assert_near(get(&self, "rate"), 1, 0);
    set(&self, "curve.rate", "3 ~ 9");
    pass(&self, 1);
    assert_near(get(&self, "rate"), 6, 0);
    set(&self, "rate", "1");
    pass(&self, 1);
    assert_near(get(&self, "rate"), 3, 0);
    rig_close(&self);
}

TEST(a_rate_curve_that_starts_below_zero_starts_from_the_end)
{
    rig self;
    rig_play(&self, "c4|q d e");
    set(&self, "curve.rate", "-unit");
    pass(&self, 2);
    require(self.ons.count == 3, "%zu notes", self.ons.count);
    assert_near(self.ons.items[0].number, 64, 0);
    rig_close(&self);
}

TEST(outside_its_interval_a_curve_leaves_the_last_value)
{
    rig self;
    rig_play(&self, "[c4|w]x4");
    set(&self, "gain", "0.9");
    set(&self, "curve.0.gain", "(0.5 - 0.25 * ramp) ~ 0.33333 @ 1");
    pass(&self, 0.99);
    assert_near(get(&self, "gain"), 0.9, 0);
    pass(&self, 1);
    assert_near(get(&self, "gain"), 0.25, 1e-9);
    set(&self, "gain", "0.7");
    pass(&self, 1);
    assert_near(get(&self, "gain"), 0.7, 0);
    rig_close(&self);
}

TEST(a_curve_waits_while_its_playhead_is_paused_and_can_be_taken_off)
{
    rig self;
    rig_play(&self, "[c4|w]x4");
    set(&self, "curve.gain", "ramp ~ 4");
    pass(&self, 1.0004);
    smuck_playhead_pause(self.head);
    pass(&self, 5);
    assert_false(smuck_engine_is_busy(self.engine));
    smuck_playhead_play(self.head);
    pass(&self, 1);
    assert_near(get(&self, "gain"), 0.5, 0.0002);
    set(&self, "curve.gain", "off");
    pass(&self, 1);
    assert_near(get(&self, "gain"), 0.5, 0.0002);
    rig_close(&self);
}

TEST(a_curve_starts_again_with_a_piece_that_had_stopped)
{
    rig self;
    rig_play(&self, "c4|w");
    set(&self, "curve.gain", "ramp");
    pass(&self, 3);
    smuck_playhead_play(self.head);
    pass(&self, 0.25);
    assert_near(get(&self, "gain"), 0.25, 0.001);
    pass(&self, 0.5);
    smuck_playhead_stop(self.head);
    smuck_playhead_play(self.head);
    pass(&self, 0.5);
    assert_near(get(&self, "gain"), 0.5, 0.001);
    rig_close(&self);
}

TEST(a_curve_starts_again_after_a_stop_during_a_pause)
{
    rig self;
    rig_play(&self, "c4|w");
    set(&self, "curve.gain", "ramp");
    pass(&self, 0.5);
    smuck_playhead_pause(self.head);
    pass(&self, 0.1);
    smuck_playhead_stop(self.head);
    smuck_playhead_play(self.head);
    pass(&self, 0.25);
    assert_near(get(&self, "gain"), 0.25, 0.001);
    rig_close(&self);
}

TEST(a_rate_curve_that_ended_in_reverse_starts_again_forwards)
{
    rig self;
    rig_play(&self, "c4|w");
    set(&self, "curve.rate", "[unit ~ 0.5 | -unit]");
    pass(&self, 0.25);
    const double first_time = get(&self, "position");
    pass(&self, 2);
    assert_int_equal(smuck_playhead_transport(self.head), SMUCK_STOPPED);
    smuck_playhead_play(self.head);
    pass(&self, 0.25);
    assert_near(get(&self, "position"), first_time, 1e-9);
    rig_close(&self);
}

TEST(a_controller_is_sent_each_of_its_values_once)
{
    rig self;
    rig_play(&self, "c4|w");
    set(&self, "curve.0.cc74", "127 * ramp");
    pass(&self, 2);
    assert_int_equal(self.controls.count, 128);
    for (size_t i = 1; i < self.controls.count; i++) {
        assert_near(self.controls.items[i].number, i, 0);
        assert_near(self.controls.items[i].seconds, ((double)i - 0.5) / 127, 0.00051);
    }
    rig_close(&self);
}

TEST(an_input_ends_an_until_while_it_plays_and_outlives_its_curve)
{
    rig self;
    rig_play(&self, "[c4|w]x9");
    set(&self, "curve.gain", "in pedal; do 0.8 ~ forever until pedal > 0.5 then 0.8 - 0.8 * ramp");
    pass(&self, 3);
    assert_near(get(&self, "gain"), 0.8, 0);
    assert_ok(smuck_playhead_set(self.head, "in.pedal", 0.75, NULL));
    pass(&self, 0.5);
    assert_near(get(&self, "gain"), 0.4, 0.001);
    set(&self, "curve.gain", "in pedal; pedal / 3");
    pass(&self, 5);
    assert_near(get(&self, "gain"), 0.25, 0);
    assert_near(get(&self, "in.pedal"), 0.75, 0);
    rig_close(&self);
}

TEST(a_curve_that_is_refused_leaves_the_old_one_playing)
{
    const char *const refusals[][3] = {
        {"curve.gain", "ramp +", "<curve>:1:7: expected an expression"},
        {"curve.gain", "F is F; F", "endless recursion"},
        {"curve.gain", "0.5", "not a number"},
        {"curve.gain", "out a := ramp, b := ramp", "none is called 'gain'"},
        {"curve.gain", "out y; Unused causes y := ramp", "1:5: nothing gives the curve a value"},
        {"curve.gian", "ramp", "no parameter 'gian'"},
        {"curve.curve.gain", "ramp", "can only be set"},
        {"in.knob", "1", "declares 'in knob'"},
        {"shapes", "Tuba causes out level := ramp", "expected"},
        {"shapes", "Tuba causes [out level := ramp]", "no prototype has the name of a part"},
        {"shapes", "Part causes [out cutoff := ramp]", "the voices of sine do not have"},
    };
    rig self;
    rig_play(&self, "c4|w");
    set(&self, "curve.gain", "out pan := unit, gain := ramp");
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        smuck_error error;
        assert_true(smuck_playhead_set_text(self.head, refusals[i][0], refusals[i][1], &error));
        assert_contains(error.message, refusals[i][2]);
    }
    assert_int_equal(smuck_playhead_set(self.head, "curve.gain", 1, NULL), SMUCK_ERROR_ARGUMENT);
    pass(&self, 0.5);
    assert_near(get(&self, "gain"), 0.5, 0.001);
    rig_close(&self);
}

TEST(a_curve_that_fails_later_is_told_once_and_the_music_goes_on)
{
    rig self;
    rig_play(&self, "c4|q d e f");
    set(&self, "curve.gain", "Spin is [zero ~ 0 | Spin]; [unit | Spin]");
    pass(&self, 3);
    assert_int_equal(self.warning_count, 1);
    assert_contains(self.warning, "<curve>:1:21: endless recursion in 'Spin'");
    assert_int_equal(self.ons.count, 4);
    rig_close(&self);
}

TEST(a_desk_of_no_playhead_takes_curves_too)
{
    rig self;
    rig_play(&self, "r|q");
    smuck_desk *desk = smuck_desk_new(self.engine, sine_of(&self));
    assert_ok(smuck_desk_set_text(desk, "curve.detune", "in span; span * ramp", NULL));
    assert_ok(smuck_desk_set(desk, "in.span", 12, NULL));
    smuck_desk_note_on(desk, &(smuck_played_note){60, 1});
    recording_render(self.engine, 1.1);
    assert_false(smuck_engine_is_busy(self.engine));
    assert_near(recording_pitch(recording_render(self.engine, 0.3), 55, 80), 72, 0.02);
    rig_close(&self);
}

TEST(an_attack_lasts_as_long_on_a_long_note_as_on_a_short_one)
{
    const char *shape = "Part0 causes [out level := [ramp ~ (0.01 / dur) | unit]]";
    rig self;
    rig_play(&self, "a6|e r|e a6|w");
    set(&self, "shapes", shape);
    const recording sound = recording_render(self.engine, 1);
    const recording first = recording_between(sound, 0, 0.2);
    assert_near(recording_difference(first, recording_between(sound, 0.5, 0.7)), 0, 1e-6);

    /* The sine glides to each level in one tick, and so is half a millisecond behind. */
    const double full = recording_peak(first);
    assert_near(recording_onset(first, 0.5 * full), 0.0055, 0.0004);
    assert_near(recording_onset(first, 0.9 * full), 0.0095, 0.0004);
    rig_close(&self);
}

TEST(each_voice_has_its_own_shape_from_its_pitch_velocity_and_length)
{
    rig self;
    rig_play(&self, "@part First Violin\nc4:g4|w|v0.5\n@part Cello\nc3|w");
    set(&self, "shapes",
        "in more; value half := 0.5; out detune; play(60);"
        "FirstViolin(in pitch, in velocity) causes "
        "  detune := [zero | (pitch - 60) / 7 + 4 * velocity + more] ~ half");
    assert_ok(smuck_playhead_set(self.head, "in.more", 1, NULL));
    const recording sound = recording_render(self.engine, 2);
    const recording early = recording_between(sound, 0.1, 0.9);
    const recording late = recording_between(sound, 1.1, 1.9);
    assert_near(recording_pitch(early, 58, 65), 60, 0.02);
    assert_near(recording_pitch(late, 58, 65), 63, 0.02);
    assert_near(recording_pitch(late, 66, 75), 71, 0.02);
    assert_near(recording_pitch(late, 45, 55), 48, 0.02);
    assert_int_equal(self.warning_count, 0);
    rig_close(&self);
}

TEST(a_shape_may_follow_a_function_of_the_whole_piece)
{
    rig self;
    rig_play(&self, "c4|h c");
    set(&self, "shapes", "value drift := [1 | 3]; Part causes [out detune := drift * unit]");
    const recording sound = recording_render(self.engine, 2);
    assert_near(recording_pitch(recording_between(sound, 0.1, 0.9), 55, 70), 61, 0.02);
    assert_near(recording_pitch(recording_between(sound, 1.1, 1.9), 55, 70), 63, 0.02);
    rig_close(&self);
}
