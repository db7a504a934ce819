/** Patches from the command line, and the sound of those in the corpus. */
#include <harness/patch_rig.h>
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#define RENDER(...)                                                                                \
    rendered(SMUCK("render", "-o", scratch_path("out.wav"), "--format", "float", __VA_ARGS__))
#define CORPUS(name) "corpus/patches/" name ".json"

static recording rendered(outcome run)
{
    assert_string_equal(run.err, "");
    assert_int_equal(run.status, 0);
    return recording_read(scratch_path("out.wav"));
}

TEST(set_takes_numbers_subtrees_and_several_paths)
{
    const recording sound = RENDER("corpus/patches/phase-modulation.json", "--duration", "0.5",
                                   "--set", "carrier.freq=1000", "--set", "mod.mul={ugen: 'value'}",
                                   "--set", "patch={'mod.freq': 100, 'carrier.mul': 0.5}");
    assert_near(recording_seconds(sound), 0.5, 0);
    assert_near(rig_partial(sound, 1000), 0.5 * j0(1), 1e-4);
    assert_near(rig_partial(sound, 1100), 0.5 * j1(1), 1e-4);
}

TEST(a_seed_that_is_set_is_as_one_that_is_written)
{
    const char *noise = scratch_write_text("noise.json", "{ugen: 'whiteNoise'}");
    const recording set = RENDER(noise, "--duration", "0.1", "--set", "seed=5");
    assert_near(
        recording_difference(set, rig_sound("{seed: 5, synthDef: {ugen: 'whiteNoise'}}", 0.05)), 0,
        0);
    assert_true(recording_difference(set, rig_sound(noise, 0.05)) > 1);
}

TEST(a_patch_that_sounds_by_itself_needs_a_duration_or_a_score_to_end_it)
{
    const outcome endless =
        SMUCK("render", "corpus/patches/drum-machine.json", "-o", scratch_path("never.wav"));
    assert_int_equal(endless.status, 2);
    assert_contains(endless.err, "give --duration");
    assert_contains(SMUCK("events", "corpus/patches/drum-machine.json", "--rate", "2").err,
                    "keeps its own time");
    const outcome beside =
        SMUCK("render", "-e", "c|h", "-i", "{ugen: 'sin'}", "-o", scratch_path("drone.wav"));
    assert_contains(beside.err, "has no 'note'");
    assert_near(recording_seconds(recording_read(scratch_path("drone.wav"))), 1, 0.1);
}

TEST(the_drum_machine_keeps_the_papers_pattern_at_any_tempo)
{
    const recording sound =
        RENDER("corpus/patches/drum-machine.json", "--bpm", "120", "--duration", "4");
    for (int beat = 0; beat < 8; beat++) {
        const double thump =
            rig_partial(recording_between(sound, beat * 0.5, beat * 0.5 + 0.1), 80);
        assert_true("11011010"[beat] == '1' ? thump > 0.1 : thump < 0.01);
    }
    assert_true(recording_peak(sound) < 1);
}

static const char *const instruments[] = {CORPUS("electric-piano"), CORPUS("pad"), CORPUS("bass"),
                                          CORPUS("bell")};

TEST(each_instrument_is_in_tune_follows_dynamics_and_ends_quietly)
{
    for (size_t i = 0; i < sizeof instruments / sizeof *instruments; i++) {
        const recording loud = RENDER("-e", "a3|h|ff", "-i", instruments[i]);
        const recording soft = RENDER("-e", "a3|h|p", "-i", instruments[i]);
        const double end = recording_seconds(loud);
        assert_near(recording_pitch(recording_between(loud, 0.4, 0.9), 50, 62), 57, 0.06);
        assert_true(recording_rms(loud, LEFT) > 1.5 * recording_rms(soft, LEFT));
        assert_true(recording_peak(recording_between(loud, end - 0.001, end)) < 1e-3);
    }
}

TEST(each_instrument_plays_a_score_at_a_good_level_and_the_same_on_any_number_of_threads)
{
    for (size_t i = 0; i < sizeof instruments / sizeof *instruments; i++) {
        const recording one =
            RENDER("corpus/canon.musicxml", "-i", instruments[i], "--duration", "12", "-j1");
        const recording three =
            RENDER("corpus/canon.musicxml", "-i", instruments[i], "--duration", "12", "-j3");
        assert_true(recording_peak(one) < 0.9);
        assert_near(20 * log10(recording_rms(one, LEFT)), -25, 7);
        assert_near(recording_difference(one, three), 0, 1e-6);
    }
}

TEST(a_mistake_exits_with_its_key_path_and_writes_nothing)
{
    const char *path =
        scratch_write_text("wrong.json", "{synthDef: {ugen: 'sin', mul: {ugen: 'lien'}}}");
    const char *out = scratch_path("nothing.svg");
    const outcome runs[] = {SMUCK("graph", path, "-o", out), SMUCK("events", path),
                            SMUCK("events", "-e", "c", "-i", path)};
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        assert_int_equal(runs[i].status, 1);
        assert_contains(
            runs[i].err,
            "wrong.json: synthDef.mul.ugen: there is no generator 'lien'; did you mean 'line'?");
    }
    assert_string_equal(scratch_read(out), "");
}

TEST(ugens_lists_defaults_as_text_or_json)
{
    assert_contains(SMUCK("ugens").out, "source cutoff=3000 resonance=3.99 mul=1 add=0\n");
    const outcome one = SMUCK("ugens", "flock.ugen.dust", "--json");
    assert_contains(one.out, "\"flock.ugen.dust\": {");
    assert_contains(one.out, "\"density\": 1");
    assert_null(strstr(one.out, "sinOsc"));
    assert_contains(SMUCK("ugens", "dusk").err, "did you mean 'dust'?");
}

TEST(a_graph_shows_the_wiring_and_keeps_names_as_text)
{
    const char *picture = scratch_path("graph.svg");
    const char *patch = "{name: '</text>\\u0001&', note: {cc1: '<b>.freq'}, synthDef: {id: '<b>', "
                        "ugen: 'saw', mul: {ugen: 'line'}}}";
    assert_int_equal(SMUCK("graph", patch, "-o", picture).status, 0);
    const outcome texts = process_run(WORDS(
        "xmllint", "--nonet", "--xpath", "concat(count(//*[name()='path']), string(/))", picture));
    assert_int_equal(texts.status, 0);
    assert_int_equal(texts.out[0], '2');
    assert_contains(texts.out, "</text> &\n");
    assert_contains(texts.out, "<b>: saw\nfreq ← cc1\nleakRate 0.01\nmul\n");
    assert_int_equal(SMUCK("graph", patch, "-o", scratch_path("graph.png")).status, 2);
}
