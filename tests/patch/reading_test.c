/** The forms that a patch may take, and what is said of its mistakes. */
#include <harness/cue_log.h>
#include <harness/patch_rig.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <smuck/patch.h>

#include <glib.h>
#include <jansson.h>

TEST(every_form_of_one_patch_sounds_the_same)
{
    static const char *const forms[] = {
        "{\"synthDef\": {\"ugen\": \"flock.ugen.sinOsc\", \"freq\": 440.0, \"mul\": 2.5e-1}}",
        "{ugen: 'flock.ugen.sinOsc', rate: 'audio', inputs: {freq: 440, mul: 0.25},\n"
        " options: {interpolation: 'linear'}}",
        "// A tone.\nvar synth = flock.synth({synthDef: {ugen: \"sinOsc\", /* soft */ mul: "
        "1/4,},});",
        "{ugen: 'sinOsc', freq: (100 + 120) * 2, phase: 2 * Math.PI, mul: .25, add: null}",
        "\xEF\xBB\xBF{\r\n\tugen: 'out',\r\n\tsources: {ugen: 'sinOsc', mul: {ugen: 'value', "
        "value: 0.25}}\r\n}",
        "{ugen: 'sinOsc', id: null, rate: null, options: null, inputs: null, mul: 0.25}",
        "{ugen: 'sinOsc', mul: {ugen: 'envGen', gate: 1, envelope: {type: null,\n"
        " levels: [0.25, 0.25], times: [1]}}}",
        "{synthDef: {ugen: 'sinOsc', mul: 0.25},\n"
        " score: {time: 1, start: null, change: {values: {}}}}",
        "[{ugen: 'sinOsc', mul: 0.25}, {ugen: 'sinOsc', inputs: {freq: 440}, mul: 0.25}]",
    };
    const recording wanted = rig_sound("{ugen: 'sinOsc', mul: 0.25}", 0.05);
    assert_near(rig_partial(wanted, 440), 0.25, 1e-3);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_near(recording_difference(rig_sound(scratch_write_text("form.json", forms[i]), 0.05),
                                         wanted),
                    0, 1e-6);
    }
}

static const char *const mistakes[][2] = {
    {"{ugen: 'sinOsc', mul: {ugen: 'flock.ugen.sinosk'}}",
     "synthDef.mul.ugen: there is no generator 'flock.ugen.sinosk'; did you mean 'sinOsc'?"},
    {"{ugen: 'moog', source: 1}", "did you mean 'filter.moog'?"},
    {"{ugen: 'sum', sources: [1, {ugen: 'saw', frq: 2}]}",
     "synthDef.sources.1.frq: saw has no 'frq'; did you mean 'freq'?"},
    {"{ugen: 'saw', inputs: {frq: 2}}",
     "synthDef.inputs.frq: saw has no 'frq'; did you mean 'freq'?"},
    {"{ugen: 'saw', freq: 1, inputs: {freq: 2}}", "'freq' is given both here and beside it"},
    {"{ugen: 'saw', rate: 'contrl'}", "synthDef.rate: this is no rate; did you mean 'control'?"},
    {"{ugen: 'saw', freq: '440'}", "synthDef.freq: expected a number or a generator"},
    {"{ugen: 'saw', freq: {freq: 1}}", "synthDef.freq: a generator needs a name"},
    {"{ugen: 'lag'}", "synthDef: lag needs 'source'"},
    {"{ugen: 'lag', source: {ugen: 'pan2', source: 1}}",
     "two channels can feed only a sum or an out"},
    {"{id: 'a', ugen: 'saw', mul: {id: 'a', ugen: 'saw'}}",
     "synthDef.mul.id: the name 'a' is taken"},
    {"{ugen: 'envGen', envelope: {type: 'adsr', sutain: 1}}",
     "synthDef.envelope.sutain: adsr has no 'sutain'; did you mean 'sustain'?"},
    {"{ugen: 'envGen', envelope: {levels: [0], times: [1]}}", "one more level than times"},
    {"{ugen: 'envGen', envelope: 5}", "synthDef.envelope: expected {...}"},
    {"{ugen: 'delay', source: 1, maxTime: 61}", "synthDef.maxTime: expected a number from 0 to 60"},
    {"{ugen: 'playBuffer', buffer: {url: 'http://example.invalid/a.wav'}}",
     "expected a sound file's path"},
    {"{ugen: 'playBuffer', buffer: {url: 'README.md'}}", "synthDef.buffer: README.md: "},
    {"{synthdef: {ugen: 'saw'}}", "did you mean 'synthDef'?"},
    {"{}", "a patch needs a synthDef"},
    {"{synthDef: 5}", "synthDef: a generator needs a name"},
    {"{synthDef: {id: 'osc', ugen: 'saw'}, note: {freq: 'ocs.freq'}}",
     "note.freq: 'ocs.freq': no generator has the id 'ocs'; did you mean 'osc'?"},
    {"{synthDef: {id: 'osc', ugen: 'saw'}, note: {freq: 'osc.frq'}}", "did you mean 'freq'?"},
    {"{synthDef: {id: 'osc', ugen: 'saw'}, note: {velocty: 'osc.mul'}}",
     "did you mean 'velocity'?"},
    {"{synthDef: {id: 'osc', ugen: 'saw'}, score: {interval: 'repeat', time: 0, change: {values: "
     "{}}}}",
     "score.time: expected a number from 0.001"},
    {"{\n  ugen: 'saw'\n  freq: 1}", "patch:3:3: expected ',' or '}'"},
    {"{ugen: 'saw', freq: 1, freq: 2}", "patch:1:24: this key is given twice"},
    {"{ugen: 'saw', freq: 1/0}", "patch:1:21: this is not a finite number"},
    {"{ugen: 'saw", "patch:1:8: this string is never closed"},
    {"{ugen: 'saw'} }", "patch:1:15: expected nothing more"},
    {"missing.json", "missing.json: "},
};

TEST(a_mistake_names_its_place_and_the_nearest_valid_name)
{
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        assert_contains(rig_refusal(mistakes[i][0]), mistakes[i][1]);
    }
}

static const char *repeated(const char *before, const char *each, int count, const char *middle,
                            const char *closer)
{
    GString *text = g_string_new(before);
    for (int i = 0; i < count; i++) {
        g_string_append(text, each);
    }
    g_string_append(text, middle);
    for (int i = 0; i < count; i++) {
        g_string_append(text, closer);
    }
    const char *kept = scratch_format("%s", text->str);
    g_string_free(text, true);
    return kept;
}

TEST(depth_size_and_memory_are_limited)
{
    assert_near(rig_sample(rig_sound(repeated("", "{ugen: 'value', add: ", 32, "0", "}"), 0.01), 0),
                32, 0);
    assert_contains(rig_refusal(repeated("", "{ugen: 'value', add: ", 33, "0", "}")),
                    "at most 32 deep");
    assert_contains(rig_refusal(repeated("{a: ", "[", 100000, "", "")), "nested too deeply");
    assert_contains(rig_refusal(repeated("{a: ", "-(", 100000, "", "")), "nested too deeply");
    assert_contains(rig_refusal(repeated("{synthDef: [", "{ugen: 'saw'},", 512, "]}", "")),
                    "at most 512 generators");
    assert_contains(rig_refusal(repeated("{ugen: 'sequence', values: [", "1,", 9000, "]}", "")),
                    "at most 8192");
    assert_contains(rig_refusal(repeated("{", " ", 1 << 20, "}", "")), "at most 1048576 bytes");
    assert_contains(rig_refusal("{note: {}, synthDef: {ugen: 'delay', source: 1, maxTime: 60}}"),
                    "the limit is 512");
}

static void keep_warning(void *context, const char *message)
{
    *(const char **)context = scratch_format("%s", message);
}

/** What is said when a score asks for `spec`; "" if it is simply played. */
static const char *asked_by_a_score(const char *spec)
{
    const char *warning = "";
    smuck_engine *engine = smuck_engine_new(RIG_RATE, NULL);
    smuck_engine_set_warnings(engine, &(smuck_warnings){keep_warning, (void *)&warning});
    smuck_part *part = smuck_part_new();
    assert_ok(smuck_part_set_instrument(part, spec));
    static const char *const no_font[] = {"soundfont=/", NULL};
    smuck_instrument_free(
        smuck_orchestra_make(smuck_orchestra_new(engine), NULL, part, no_font, NULL));
    smuck_part_free(part);
    smuck_engine_free(engine);
    return warning;
}

TEST(a_score_may_ask_for_a_patch_but_not_for_other_files_or_much_memory)
{
    assert_string_equal(asked_by_a_score("corpus/patches/bell.json"), "");
    assert_contains(asked_by_a_score("{ugen: 'playBuffer', buffer: 'a.wav'}"),
                    "may read no other file");
    assert_contains(
        asked_by_a_score("{note: {}, synthDef: {ugen: 'delay', source: 1, maxTime: 9}}"),
        "the limit is 32");
}

TEST(a_file_is_told_to_be_a_patch_even_with_mistakes)
{
    assert_int_equal(smuck_patch_role_of("corpus/patches/bell.json"), SMUCK_PATCH_PLAYED);
    assert_int_equal(smuck_patch_role_of("corpus/patches/drum-machine.json"), SMUCK_PATCH_ALONE);
    assert_int_equal(smuck_patch_role_of(scratch_write_text("a.json", "{ugen: oops")),
                     SMUCK_PATCH_ALONE);
    assert_int_equal(smuck_patch_role_of(scratch_write_text("b.json", "{\"title\": \"ugen\"}")),
                     SMUCK_PATCH_NONE);
    assert_int_equal(smuck_patch_role_of(scratch_write_text("c.json", "{oops, synthDef: {}}")),
                     SMUCK_PATCH_ALONE);
    assert_int_equal(smuck_patch_role_of("corpus/minuet.musicxml"), SMUCK_PATCH_NONE);
}

TEST(each_generator_sounds_the_same_with_its_listed_defaults_written_out)
{
    char *text = smuck_patch_generators();
    json_t *all = json_loads(text, 0, NULL);
    assert_true(json_object_size(all) >= 35);
    json_object_del(all, "flock.ugen.playBuffer");
    const char *name = NULL;
    json_t *entry = NULL;
    json_object_foreach(all, name, entry)
    {
        json_t *inputs = json_object_get(entry, "inputs");
        const char *source = json_object_get(inputs, "sources")                ? "sources"
                             : json_is_null(json_object_get(inputs, "source")) ? "source"
                                                                               : "add";
        json_object_del(inputs, source);
        json_object_del(entry, "summary");
        char *defaults = json_dumps(entry, JSON_EMBED);
        const char *bare = scratch_format("{ugen: '%s', %s: {ugen: 'saw'}", name, source);
        const recording sound = rig_sound(scratch_format("%s}", bare), 0.02);
        assert_near(
            recording_difference(sound, rig_sound(scratch_format("%s, %s}", bare, defaults), 0.02)),
            0, 0);
        free(defaults);
    }
    json_decref(all);
    free(text);
}
