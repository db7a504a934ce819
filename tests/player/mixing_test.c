/* Desks and the mixer, heard through an instrument whose sound is the sum of its velocities. */
#include <harness/cue_log.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <smuck/sound_file.h>

enum { SAMPLE_RATE = 48000 };

typedef struct {
    double level;
    double offset; /**< Its one parameter. */
    int program;
    int renders;
    bool freed;
} meter;

static void meter_on(void *state, int voice, const smuck_played_note *note)
{
    (void)voice;
    ((meter *)state)->level += note->velocity;
}

static void meter_off(void *state, int voice, const smuck_played_note *note)
{
    (void)voice;
    ((meter *)state)->level -= note->velocity;
}

static void meter_control(void *state, const smuck_event *event)
{
    if (event->kind == SMUCK_EVENT_PROGRAM) {
        ((meter *)state)->program = event->value;
    }
}

static void meter_set(void *state, int parameter, int voice, double value)
{
    (void)parameter, (void)voice;
    ((meter *)state)->offset = value;
}

static int meter_find(void *state, const char *name, double *value)
{
    (void)state;
    *value = 0;
    return strcmp(name, "offset") == 0 ? 0 : -1;
}

static bool meter_render(void *state, float *left, float *right, size_t frames)
{
    meter *self = state;
    self->renders++;
    for (size_t i = 0; i < frames; i++) {
        left[i] = right[i] = (float)(self->level + self->offset);
    }
    return self->level + self->offset != 0;
}

static void meter_free(void *state)
{
    ((meter *)state)->freed = true;
}

static smuck_instrument *instrument_of(meter *state, int voices)
{
    static const smuck_instrument_type type = {
        sizeof type,        meter_on,           meter_off,
        meter_control,      meter_set,          .render = meter_render,
        .find = meter_find, .free = meter_free,
    };
    return smuck_instrument_new(&type, state, "meter", voices);
}

static smuck_ticket press(smuck_desk *desk, double pitch, double velocity)
{
    return smuck_desk_note_on(desk, &(smuck_played_note){pitch, velocity});
}

TEST(sound_starts_and_ends_on_the_very_sample)
{
    meter probe = {0};
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_score *score = score_of("r|0.7 c4|0.1|d0.5 r|q");
    assert_ok(smuck_playhead_set_instrument(smuck_engine_add(engine, score), 0,
                                            instrument_of(&probe, 1)));
    const recording sound = recording_render(engine, 1);
    for (size_t frame = 0; frame < sound.frames; frame++) {
        assert_near(sound.samples[2 * frame], frame >= 16800 && frame < 19200 ? 0.5 : 0, 0);
    }
    const int renders = probe.renders;
    recording_render(engine, 1);
    assert_int_equal(probe.renders, renders);
    smuck_engine_free(engine);
    smuck_score_free(score);
    assert_true(probe.freed);
}

TEST(a_voice_is_the_one_released_longest_ago_or_else_the_oldest_note)
{
    meter probe = {0};
    cue_log *log = cue_log_new(SAMPLE_RATE);
    smuck_desk *desk = smuck_desk_new(log->engine, instrument_of(&probe, 3));
    const smuck_ticket first = press(desk, 60, 1);
    const smuck_ticket second = press(desk, 61, 1);
    smuck_desk_note_off(desk, second);
    smuck_desk_note_off(desk, first);
    const smuck_ticket stolen = press(desk, 62, 1);
    for (int pitch = 63; pitch <= 65; pitch++) {
        press(desk, pitch, 1);
    }
    smuck_desk_note_off(desk, stolen);
    assert_int_equal(press(desk, 128, 1) + press(desk, 60, NAN), 0);
    cue_log_run_to(log, 1);
    const int voices[] = {0, 1, 1, 0, 2, 1, 0, 2, 2};
    for (size_t i = 0; i < COUNT_OF(voices); i++) {
        assert_int_equal(log->cues.items[i].voice, voices[i]);
    }
    assert_string_equal(cue_log_take(log), "0:+60,+61,-61,-60,+62,+63,+64,-62,+65");
    cue_log_free(log);
    assert_near(probe.level, 0, 0);
}

TEST(gain_and_pan_glide_to_their_levels)
{
    meter probe = {0};
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_desk *desk = smuck_desk_new(engine, instrument_of(&probe, 1));
    assert_ok(smuck_desk_set(desk, "cc7", 50, NULL));
    press(desk, 60, 1);
    assert_near(recording_rms(recording_render(engine, 0.1), LEFT), 0.25, 1e-6);
    assert_ok(smuck_desk_set(desk, "gain", 2, NULL));
    assert_ok(smuck_desk_set(desk, "pan", 1, NULL));
    const recording sound = recording_render(engine, 0.1);
    const recording settled = recording_between(sound, 0.02, 1);
    assert_near(sound.samples[0], 0.25, 1e-6);
    assert_true(recording_roughness(sound) < 0.002);
    assert_near(recording_rms(settled, LEFT), 0, 0);
    assert_near(recording_rms(settled, RIGHT), 0.5 * M_SQRT2, 1e-6);
    smuck_engine_free(engine);
}

TEST(a_swap_carries_the_held_notes_and_the_controls_over)
{
    meter old = {0};
    meter fresh = {0};
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_desk *desk = smuck_desk_new(engine, instrument_of(&old, 4));
    const smuck_ticket held = press(desk, 60, 0.5);
    assert_ok(smuck_desk_set(desk, "program", 40, NULL));
    recording_render(engine, 0.01);
    assert_ok(smuck_desk_swap(desk, instrument_of(&fresh, 2), 0));
    assert_near(recording_rms(recording_render(engine, 0.01), LEFT), 0.5, 0);
    assert_true(old.freed && old.level == 0 && fresh.program == 40);
    smuck_desk_note_off(desk, held);
    assert_near(recording_peak(recording_render(engine, 0.01)), 0, 0);
    smuck_engine_free(engine);
}

TEST(a_cross_fade_keeps_the_level_and_the_parameters)
{
    meter old = {0};
    meter fresh = {0};
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_desk *desk = smuck_desk_new(engine, instrument_of(&old, 1));
    assert_ok(smuck_desk_set(desk, "offset", 0.5, NULL));
    recording_render(engine, 0.01);
    assert_ok(smuck_desk_swap(desk, instrument_of(&fresh, 1), 0.05));
    const recording sound = recording_render(engine, 0.1);
    assert_near(recording_rms(sound, LEFT), 0.5, 1e-4);
    assert_true(recording_roughness(sound) < 1e-4 && old.freed);
    smuck_engine_free(engine);
}

TEST(an_instrument_that_never_stops_is_faded_ten_seconds_after_its_desk_goes)
{
    meter drone = {.offset = 0.5};
    smuck_engine *engine = smuck_engine_new(8000, NULL);
    smuck_desk_free(smuck_desk_new(engine, instrument_of(&drone, 1)));
    const recording sound = recording_render(engine, 11);
    assert_near(recording_rms(recording_between(sound, 9, 9.9), LEFT), 0.5, 0);
    assert_near(recording_peak(recording_between(sound, 10, 11)), 0, 0);
    assert_true(recording_roughness(sound) < 0.01 && drone.freed);
    smuck_engine_free(engine);
}

static void keep_warning(void *context, const char *message)
{
    const char **kept = context;
    *kept = scratch_format("%s%s\n", *kept, message);
}

TEST(nan_is_silenced_and_reported_once_while_the_rest_plays_on)
{
    meter broken = {.offset = NAN};
    meter sound = {0};
    const char *warnings = "";
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_engine_set_warnings(engine, &(smuck_warnings){keep_warning, &warnings});
    smuck_desk_new(engine, instrument_of(&broken, 1));
    press(smuck_desk_new(engine, instrument_of(&sound, 1)), 60, 0.5);
    assert_near(recording_peak(recording_render(engine, 1)), 0.5, 0);
    assert_contains(warnings, "meter: its sound is NaN");
    assert_string_equal(strchr(warnings, '\n'), "\n");
    smuck_engine_free(engine);
}

TEST(the_reverb_falls_by_60_decibels_in_about_two_seconds)
{
    meter probe = {0};
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_desk *desk = smuck_desk_new(engine, instrument_of(&probe, 1));
    assert_ok(smuck_desk_set(desk, "reverb", 1, NULL));
    const smuck_ticket click = press(desk, 60, 1);
    recording_render(engine, 0.002);
    smuck_desk_note_off(desk, click);
    const recording tail = recording_render(engine, 4);
    const double early = recording_rms(recording_between(tail, 0.2, 0.4), LEFT);
    const double late = recording_rms(recording_between(tail, 1.1, 1.3), LEFT);
    assert_near(20 * log10(late / early), -60 * 0.9 / 1.8, 3);
    assert_near(recording_peak(recording_between(tail, 3.5, 4)), 0, 0);
    smuck_engine_free(engine);
}

static recording render_chord(const char *name, smuck_sample_format format, int threads)
{
    meter probes[5] = {0};
    smuck_engine *engine = smuck_engine_new(SAMPLE_RATE, NULL);
    smuck_engine_set_threads(engine, threads);
    smuck_score *score = score_of("c4|e|d0.1 d|e|d0.7");
    for (size_t i = 0; i < COUNT_OF(probes); i++) {
        smuck_playhead *head = smuck_engine_add(engine, score);
        assert_ok(smuck_playhead_set_instrument(head, 0, instrument_of(&probes[i], 1)));
    }
    assert_ok(smuck_engine_render_file(engine, scratch_path(name), format, 0, NULL, NULL, NULL));
    smuck_engine_free(engine);
    smuck_score_free(score);
    return recording_read(scratch_path(name));
}

TEST(floats_are_untouched_and_integers_do_not_clip)
{
    const recording floats = render_chord("float.wav", SMUCK_FORMAT_FLOAT, 1);
    assert_near(recording_peak(floats), 3.5, 1e-6);
    assert_near(recording_seconds(floats), 0.5, 0.01);
    assert_near(recording_difference(floats, render_chord("3.wav", SMUCK_FORMAT_FLOAT, 3)), 0, 0);
    const char *const names[] = {"16.wav", "24.flac", "16.aiff"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const recording limited = render_chord(names[i], (smuck_sample_format)(i % 2), 1);
        assert_near(recording_peak(limited), 0.97, 0.001);
        assert_near(recording_rms(recording_between(limited, 0, 0.2), LEFT), 0.5, 1e-4);
    }
}
