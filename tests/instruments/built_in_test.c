/* The sine and SoundFonts, by their sound. */
#include <harness/cue_log.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <smuck/orchestra.h>

enum { SAMPLE_RATE = 48000, FLUTE = 73 };

static const char *const small_font[] = {"soundfont=/usr/share/sounds/sf2/TimGM6mb.sf2", NULL};

typedef struct {
    smuck_engine *engine;
    smuck_orchestra *orchestra;
    smuck_playhead *head;
    const char *warnings;
} rig;

static rig bench;

static void keep_warning(void *context, const char *message)
{
    (void)context;
    bench.warnings = scratch_format("%s%s\n", bench.warnings, message);
}

/** Takes `score`, and plays all of its parts on `spec`. */
static void play_on(smuck_score *score, const char *spec, const char *const *settings, int threads)
{
    smuck_engine_free(bench.engine);
    bench = (rig){smuck_engine_new(SAMPLE_RATE, NULL), .warnings = ""};
    smuck_engine_set_warnings(bench.engine, &(smuck_warnings){keep_warning});
    smuck_engine_set_threads(bench.engine, threads);
    bench.orchestra = smuck_orchestra_new(bench.engine);
    bench.head = smuck_playhead_new(score);
    for (size_t i = 0; i < smuck_score_part_count(score); i++) {
        smuck_error error;
        smuck_instrument *made = smuck_orchestra_make(bench.orchestra, spec,
                                                      smuck_score_part(score, i), settings, &error);
        require(made, "%s", error.message);
        assert_ok(smuck_playhead_set_instrument(bench.head, i, made));
    }
    assert_ok(smuck_playhead_attach(bench.head, bench.engine));
    smuck_playhead_play(bench.head);
    smuck_score_free(score);
}

static recording hear(smuck_score *score, const char *spec, double seconds)
{
    play_on(score, spec, small_font, 1);
    return recording_render(bench.engine, seconds);
}

static smuck_score *with_event(smuck_score *score, smuck_event_kind kind, int beat, int number,
                               int value)
{
    const smuck_event event = {kind, smuck_beats(beat, 1), number, value};
    assert_ok(smuck_measure_add_event(first_measure(score, 0), &event));
    return score;
}

static smuck_score *with_setting(smuck_score *score, smuck_part_setting setting, int value)
{
    assert_ok(smuck_part_set(smuck_score_part(score, 0), setting, value));
    return score;
}

TEST(the_sine_is_pure_in_tune_and_as_loud_as_its_velocity)
{
    const recording sound = recording_between(hear(score_of("a4|w|d0.8"), "sine", 1), 0.1, 1);
    for (size_t i = 0; i < sound.frames; i++) {
        assert_near(sound.samples[2 * i],
                    0.2 * sin(2 * M_PI * 440 * (0.1 + (double)i / SAMPLE_RATE)), 1e-5);
    }
}

TEST(the_sine_does_not_click_even_when_its_one_voice_is_stolen)
{
    play_on(score_of("a3|0.013 a3:c4|0.007 e3|0.0001 a3|0.3"), "sine",
            (const char *const[]){"voices=1", NULL}, 1);
    const recording sound = recording_render(bench.engine, 0.5);
    /* No steeper than four full waves at middle C could be. */
    assert_true(recording_roughness(sound) < 4 * 0.25 * 2 * M_PI * 262 / SAMPLE_RATE);
    assert_true(recording_peak(sound) > 0.2);
    assert_near(recording_peak(recording_between(sound, 0.2, 1)), 0, 0);
}

TEST(both_follow_the_pedal_and_the_bend)
{
    const char *const specs[] = {"sine", "gm:flute"};
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        smuck_score *score = with_event(score_of("a4|e r|w"), SMUCK_EVENT_CONTROLLER, 0, 64, 127);
        with_event(with_event(score, SMUCK_EVENT_BEND, 1, 0, 4096), SMUCK_EVENT_CONTROLLER, 2, 64,
                   0);
        const recording sound = hear(score, specs[i], 2.2);
        const recording pedalled = recording_between(sound, 0.6, 1);
        assert_near(recording_pitch(pedalled, 67, 72), 70, 0.15);
        assert_true(recording_rms(recording_between(sound, 2, 2.2), LEFT) <
                    0.05 * recording_rms(pedalled, LEFT));
    }
}

TEST(a_part_plays_its_own_program_unless_one_is_named)
{
    const recording named = hear(score_of("c5|q"), "gm:flute", 0.5);
    const recording own =
        hear(with_setting(score_of("c5|q"), SMUCK_PART_PROGRAM, FLUTE), NULL, 0.5);
    const recording changed =
        hear(with_event(score_of("c5|q"), SMUCK_EVENT_PROGRAM, 0, 0, FLUTE), NULL, 0.5);
    const recording overruled =
        hear(with_setting(score_of("c5|q"), SMUCK_PART_PROGRAM, 1), "gm:73", 0.5);
    const recording by_number =
        hear(score_of("c5|q"), "/usr/share/sounds/sf2/TimGM6mb.sf2:0:73", 0.5);
    assert_near(recording_difference(named, own), 0, 0);
    assert_near(recording_difference(named, changed), 0, 0);
    assert_near(recording_difference(named, overruled), 0, 0);
    assert_near(recording_difference(named, by_number), 0, 0);
    assert_true(recording_difference(named, hear(score_of("c5|q"), NULL, 0.5)) > 0.02);
}

TEST(a_percussion_part_plays_drums)
{
    const recording own = hear(with_setting(score_of("d2|q"), SMUCK_PART_PERCUSSION, 1), NULL, 0.3);
    assert_near(recording_difference(own, hear(score_of("d2|q"), "gm:drums", 0.3)), 0, 0);
    assert_true(recording_difference(own, hear(score_of("d2|q"), NULL, 0.3)) > 0.02);
}

TEST(a_microtone_is_bent_and_its_neighbour_is_not)
{
    smuck_score *score = score_of("a4:e5|h");
    const recording plain = recording_between(hear(smuck_score_copy(score), "gm:piano", 1), 0.1, 1);
    assert_ok(smuck_note_set_pitch(smuck_measure_note(first_measure(score, 0), 0), 69.4));
    const recording bent = recording_between(hear(score, "gm:piano", 1), 0.1, 1);
    assert_near(recording_pitch(bent, 68, 71) - recording_pitch(plain, 68, 71), 0.4, 0.03);
    assert_near(recording_pitch(bent, 75, 77), recording_pitch(plain, 75, 77), 0.02);
}

TEST(a_microtone_is_bent_though_nothing_follows_it)
{
    smuck_score *score = score_of("a4|h");
    assert_ok(smuck_note_set_pitch(smuck_measure_note(first_measure(score, 0), 0), 69.4));
    assert_near(recording_pitch(recording_between(hear(score, "gm:piano", 1), 0.1, 1), 68, 71),
                69.4, 0.03);
}

TEST(two_notes_of_one_pitch_do_not_cut_each_other_short)
{
    for (int short_onset = 0; short_onset <= 1; short_onset++) {
        smuck_score *score = with_setting(score_of("r|w"), SMUCK_PART_PROGRAM, FLUTE);
        add_note(first_measure(score, 0), 72, smuck_beats(1, 2), smuck_beats(4, 1));
        add_note(first_measure(score, 0), 72, smuck_beats(short_onset, 1), smuck_beats(1, 1));
        const recording sound = hear(score, NULL, 4);
        assert_true(recording_rms(recording_between(sound, 2, 2.2), LEFT) > 0.01);
        assert_true(recording_rms(recording_between(sound, 3.8, 4), LEFT) < 0.001);
    }
}

TEST(gain_and_pan_reach_a_soundfont)
{
    const double plain = recording_rms(hear(score_of("c5|w"), "gm:flute", 0.5), LEFT);
    play_on(score_of("c5|w"), "gm:flute", small_font, 1);
    assert_ok(smuck_playhead_set(bench.head, "gain", 2, NULL));
    assert_near(recording_rms(recording_render(bench.engine, 0.5), LEFT) / plain, 2, 0.05);
    assert_ok(smuck_playhead_set(bench.head, "pan", 1, NULL));
    const recording panned = recording_between(recording_render(bench.engine, 1), 0.5, 1);
    assert_true(recording_rms(panned, LEFT) < 0.3 * recording_rms(panned, RIGHT));
}

static smuck_score *ensemble(size_t parts)
{
    smuck_score *score = score_of("c3|q");
    for (size_t i = 1; i < parts; i++) {
        assert_ok(smuck_score_duplicate(score, i - 1, 1));
        smuck_note *note = smuck_measure_note(first_measure(score, i), 0);
        assert_ok(smuck_note_set_pitch(note, 48 + (double)(i % 30)));
        assert_ok(smuck_note_set_onset(note, smuck_beats((int64_t)i, 16)));
        assert_ok(smuck_part_set(smuck_score_part(score, i), SMUCK_PART_PROGRAM, (int)i * 7 % 112));
    }
    return score;
}

TEST(every_part_of_a_large_score_has_its_own_channel)
{
    const recording alone = hear(score_of("c5|q"), "gm:flute", 0.5);
    const size_t counts[] = {10, 17, 300};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        smuck_score *score = score_of("r|q");
        while (smuck_score_part_count(score) < counts[i]) {
            assert_ok(smuck_score_duplicate(score, 0, 1));
        }
        add_note(first_measure(score, counts[i] - 1), 72, smuck_beats(0, 1), smuck_beats(1, 1));
        assert_ok(
            smuck_part_set(smuck_score_part(score, counts[i] - 1), SMUCK_PART_PROGRAM, FLUTE));
        assert_near(recording_difference(hear(score, NULL, 0.5), alone), 0, 1e-6);
    }
}

TEST(the_sound_is_the_same_on_any_number_of_threads)
{
    recording sounds[3];
    for (int i = 0; i < 3; i++) {
        smuck_score *score =
            with_event(ensemble(20), SMUCK_EVENT_CONTROLLER, 0, SMUCK_CC_REVERB, 90);
        play_on(with_event(score, SMUCK_EVENT_CONTROLLER, 0, SMUCK_CC_CHORUS, 90), NULL, small_font,
                i + 1);
        sounds[i] = recording_render(bench.engine, 2);
    }
    assert_true(recording_peak(sounds[0]) > 0.1);
    assert_near(recording_difference(sounds[0], sounds[1]), 0, 1e-5);
    assert_near(recording_difference(sounds[0], sounds[2]), 0, 1e-5);
}

TEST(a_send_to_the_chorus_is_heard_even_if_it_comes_unforeseen)
{
    const recording dry = hear(score_of("c5|q"), "gm:flute", 0.5);
    play_on(score_of("c5|q"), "gm:flute", small_font, 1);
    assert_ok(smuck_playhead_set(bench.head, "cc93", 127, NULL));
    assert_true(recording_difference(recording_render(bench.engine, 0.5), dry) > 0.005);
}

TEST(with_no_font_the_sine_plays_and_says_so_once)
{
    const recording sine = hear(ensemble(2), "sine", 0.2);
    setenv("SMUCK_SOUNDFONT", scratch_path("missing.sf2"), 1);
    play_on(ensemble(2), NULL, NULL, 1);
    unsetenv("SMUCK_SOUNDFONT");
    assert_near(recording_difference(recording_render(bench.engine, 0.2), sine), 0, 0);
    assert_string_equal(strchr(bench.warnings, ';'), "; the sine plays instead\n");
}

TEST(a_wrong_spec_says_what_is_wrong)
{
    const char *const cases[][2] = {
        {"gm:violn", "did you mean 'Violin'"},
        {"gm:128", "0 to 127"},
        {"kazoo", "sine, gm:violin"},
        {"nowhere.sf2", "nowhere.sf2: cannot read"},
        {scratch_write_text("text.sf2", "RIFF but no more"), "not a SoundFont"},
        {"/usr/share/sounds/sf2/TimGM6mb.sf2:99:0", "no preset 0 in bank 99"},
        {"font.sf2:a:b", "FONT:BANK:PRESET"},
    };
    play_on(score_of("c"), "silent", NULL, 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        smuck_error error;
        assert_null(smuck_orchestra_make(bench.orchestra, cases[i][0], NULL, NULL, &error));
        assert_contains(error.message, cases[i][1]);
    }
}
