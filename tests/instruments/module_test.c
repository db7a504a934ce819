/** Instruments in C: building, caching and loading them, and the sound of those in the corpus. */
#include "harness/process.h"
#include "harness/scratch.h"
#include "harness/sound.h"
#include "harness/testing.h"

#include <smuck/desk.h>
#include <smuck/orchestra.h>
#include <smuck/pitch.h>
#include <support/input_file.h>

#include <complex.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RATE = 48000 };

/** A corpus module, as the build made it with every warning on. */
#define BUILT(name) SMUCK_BINARY_DIR "/tests/modules/" name ".so"

typedef struct {
    smuck_engine *engine;
    smuck_orchestra *orchestra;
    smuck_desk *desk;
    smuck_error error;
    recording heard;
} studio;

static studio *open_studio(void)
{
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    studio *opened = calloc(1, sizeof *opened);
    require(opened, "out of memory");
    opened->engine = smuck_engine_new(RATE, NULL);
    opened->orchestra = smuck_orchestra_new(opened->engine);
    return opened;
}

static void close_studio(studio *closing)
{
    smuck_engine_free(closing->engine);
    free(closing);
}

static void seat(studio *in, const char *path)
{
    smuck_instrument *made = smuck_orchestra_make(in->orchestra, path, NULL, NULL, &in->error);
    require(made, "%s", in->error.message);
    in->desk = smuck_desk_new(in->engine, made);
    assert_ok(smuck_desk_set(in->desk, "reverb", 0, NULL));
}

static smuck_ticket strike(const studio *in, double pitch, double beats)
{
    return smuck_desk_note_on(in->desk,
                              &(smuck_played_note){.pitch = pitch, .velocity = 1, .beats = beats});
}

/** Plays for a second, and returns the last sample. */
static double run(studio *in)
{
    in->heard = recording_render(in->engine, 1);
    return in->heard.samples[2 * RATE - 2];
}

/** The sound at one frequency, in a Hann window of `frames` from `first`. */
static double complex partial(const studio *in, double hertz, int first, int frames)
{
    double complex sum = 0;
    for (int i = 0; i < frames; i++) {
        const double window = 1 - cos(2 * M_PI * i / frames);
        sum += in->heard.samples[2 * (size_t)(first + i)] * window *
               cexp(-2 * M_PI * I * hertz * (first + i) / RATE);
    }
    return 2 * sum / frames;
}

/** How far the sound is from `pitch` around a frame, from the drift of its phase. */
static double cents_off(const studio *in, double pitch, int frame)
{
    const double hertz = smuck_pitch_frequency(pitch);
    const int frames = (int)(8 * RATE / hertz);
    const int hop = frames / 16;
    const double drift =
        carg(partial(in, hertz, frame + hop, frames) / partial(in, hertz, frame, frames));
    return 1200 * log2(1 + drift / (2 * M_PI) * RATE / hop / hertz);
}

static double strength(const studio *in, double pitch)
{
    return recording_level_at(recording_between(in->heard, 0.5, 0.75), pitch);
}

TEST(the_string_is_in_tune_from_bass_to_treble_and_decays_as_it_is_told)
{
    for (int pitch = 28; pitch <= 100; pitch += 18) {
        studio *in = open_studio();
        seat(in, BUILT("pluck"));
        strike(in, pitch, 1);
        run(in);
        assert_near(cents_off(in, pitch, RATE / 10), 0, 2);
        close_studio(in);
    }
    studio *in = open_studio();
    seat(in, BUILT("pluck"));
    assert_ok(smuck_desk_set(in->desk, "decay", 3, NULL));
    strike(in, 45, 1);
    run(in);
    const double early = strength(in, 45);
    run(in);
    assert_true(early > 0.01);
    assert_near(20 * log10(strength(in, 45) / early), -60.0 / 3, 0.5);
    close_studio(in);
}

TEST(the_singers_vibrato_is_15_cents_for_each_beat_of_the_note)
{
    for (int beats = 1; beats <= 4; beats += 3) {
        studio *in = open_studio();
        seat(in, BUILT("singer"));
        strike(in, 81, beats);
        run(in);
        double widest = 0;
        for (int frame = RATE / 2; frame < RATE * 3 / 4; frame += 100) {
            widest = fmax(widest, cents_off(in, 81, frame));
        }
        assert_near(widest, 15 * beats, beats);
        close_studio(in);
    }
}

TEST(upside_down_plays_127_less_the_pitch_and_a_parameter_can_be_one_voices_own)
{
    studio *in = open_studio();
    seat(in, BUILT("upside_down"));
    strike(in, 48, 1);
    strike(in, 60, 1);
    run(in);
    const double loud = strength(in, 127 - 48);
    assert_true(loud > 0.05);
    assert_near(strength(in, 127 - 60), loud, loud / 100);
    assert_near(strength(in, 48) + strength(in, 60), 0, loud / 100);

    assert_ok(smuck_desk_set_voice(in->desk, 1, "axis", 66, NULL));
    run(in);
    assert_near(strength(in, 127 - 48), loud, loud / 100);
    assert_near(strength(in, 72), loud, loud / 100);
    assert_near(strength(in, 127 - 60), 0, loud / 100);
    close_studio(in);
}

TEST(every_module_follows_pitch_bend_and_the_sustain_pedal)
{
    studio *in = open_studio();
    seat(in, BUILT("organ"));
    assert_ok(smuck_desk_set(in->desk, "cc64", 127, NULL));
    smuck_desk_note_off(in->desk, strike(in, 69, 1));
    assert_ok(smuck_desk_set(in->desk, "bend", -4096, NULL));
    run(in);
    assert_true(strength(in, 68) > 0.05);
    assert_near(cents_off(in, 68, RATE / 2), 0, 0.5);
    assert_ok(smuck_desk_set(in->desk, "cc64", 0, NULL));
    assert_near(run(in), 0, 0);
    close_studio(in);
}

/** A module whose every sample is `level`, an expression. */
static const char *write_module(const char *name, const char *preamble, const char *level)
{
    return scratch_write_text(
        name,
        scratch_format("#include <smuck/module.h>\n%s\n"
                       "static bool render(const smuck_voice *v, float *l, float *r, size_t n)\n"
                       "{ while (n--) { l[n] += %s; r[n] += %s; } return v->held; }\n"
                       "SMUCK_MODULE(.render = render, MORE);\n",
                       preamble, level, level));
}

/** Its level, with what the mixer does taken out by a module of known level. */
static double level_of(studio *in, const char *path)
{
    const char *const paths[] = {write_module("unit.c", "#define MORE", "0.5f"), path};
    double levels[2];
    for (size_t i = 0; i < 2; i++) {
        seat(in, paths[i]);
        const smuck_ticket note = strike(in, 60, 1);
        levels[i] = run(in);
        smuck_desk_note_off(in->desk, note);
    }
    return levels[1] / levels[0] * 0.5;
}

TEST(an_edit_to_a_module_or_its_header_is_loaded_while_the_old_code_still_is)
{
    studio *in = open_studio();
    const char *preamble = "#define MORE\n#include \"the level.h\"";
    scratch_write_text("the level.h", "#define LEVEL 0.125f\n");
    const char *path = write_module("it's $(odd) #1.c", preamble, "LEVEL");
    assert_near(level_of(in, path), 0.125, 1e-6);
    scratch_write_text("the level.h", "#define LEVEL 0.250f\n");
    assert_near(level_of(in, path), 0.25, 1e-6);
    write_module("it's $(odd) #1.c", preamble, "-LEVEL");
    assert_near(level_of(in, path), -0.25, 1e-6);
    close_studio(in);
}

TEST(shared_state_controllers_annotations_and_the_effect_reach_a_module)
{
    studio *in = open_studio();
    seat(in, write_module("unit.c", "#define MORE", "0.5f"));
    const smuck_ticket unit = strike(in, 60, 1);
    const double half = run(in);
    smuck_desk_note_off(in->desk, unit);
    seat(in, write_module(
                 "full.c",
                 "#include <stdlib.h>\nstatic double heard;\n"
                 "static void *create(double rate, int voices) { return calloc(1, 8); }\n"
                 "static void on(const smuck_voice *v) { heard = atof(v->text) * v->numbers[0]; }\n"
                 "static void cc(void *s, int n, double x) { if (n == 1) *(double *)s = x; }\n"
                 "static bool fx(void *s, const double *p, float *l, float *r, size_t n)\n"
                 "{ while (n--) l[n] *= *(double *)s * p[0]; return false; }\n"
                 "static const smuck_parameter all[] = {{\"drive\", 0, 0, 0.5}, {0}};\n"
                 "#define MORE .create = create, .note_on = on, .controller = cc, .effect = fx, "
                 ".destroy = free, .parameters = all",
                 "heard"));
    smuck_desk_note_on(in->desk, &(smuck_played_note){.pitch = 60,
                                                      .velocity = 1,
                                                      .text = "2",
                                                      .numbers = (const double[]){0.25},
                                                      .number_count = 1});
    assert_ok(smuck_desk_set(in->desk, "cc1", 127, NULL));
    assert_ok(smuck_desk_set(in->desk, "drive", 9, NULL));
    assert_near(run(in) / half * 0.5, 2 * 0.25 * 0.5, 1e-6);
    close_studio(in);
}

static outcome render_with(const char *module)
{
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    return SMUCK("render", "-e", "c|s", "-o", scratch_path("out.wav"), "--instrument", module);
}

static size_t compilations(void)
{
    return strlen(scratch_read(scratch_path("count")));
}

TEST(a_new_instrument_compiles_once_into_a_private_cache_that_heals)
{
    assert_int_equal(SMUCK("new", "instrument", scratch_path("reed")).status, 0);
    const char *path = scratch_path("reed.c");
    assert_string_equal(scratch_read(path),
                        scratch_read(SMUCK_SOURCE_DIR "/corpus/modules/organ.c"));
    assert_contains(SMUCK("new", "instrument", path).err, "exists already");

    const char *counting = scratch_write_text(
        "counting", scratch_format("printf x >>'%s'; exec cc \"$@\"\n", scratch_path("count")));
    setenv("CC", scratch_format("sh '%s'", counting), 1);
    assert_string_equal(render_with(path).err, "");
    assert_string_equal(render_with(path).err, "");
    assert_int_equal(compilations(), 1);

    const char *cache = scratch_path("cache/smuck/modules");
    struct stat folder;
    assert_int_equal(stat(cache, &folder), 0);
    assert_int_equal(folder.st_mode & 0777, 0700);
    process_shell(scratch_format("truncate -s 100 '%s'/*.so", cache));
    assert_string_equal(render_with(path).err, "");
    assert_int_equal(compilations(), 2);

    chmod(cache, 0777);
    assert_contains(render_with(path).err, "not yours alone");
    assert_int_equal(compilations(), 3);
    chmod(cache, 0700);

    setenv("CC", scratch_path("absent"), 1);
    assert_contains(render_with(path).err, "cannot run the C compiler");
    unsetenv("CC");
}

static const char *write_half_a_library(void)
{
    byte_buffer whole;
    assert_ok(input_file_read(BUILT("organ"), SIZE_MAX / 2, &whole, NULL));
    const char *path = scratch_write("half.so", whole.bytes, 2000);
    free(whole.bytes);
    return path;
}

TEST(each_fault_in_a_module_is_named)
{
    const struct {
        const char *path, *reason;
    } cases[] = {
        {write_module("typo.c", "#define MORE", "levle"), "typo.c:4:"},
        {write_module("call.c", "#define MORE\nfloat sine(void);", "sine()"), "sine"},
        {scratch_write_text("bare.c", "int answer = 42;\n"), "smuck_module_definition is missing"},
        {scratch_write_text("later.c", "#include <smuck/module.h>\n"
                                       "const smuck_module smuck_module_definition = {2};\n"),
         "built for version 2"},
        {scratch_write_text("mute.c", "#include <smuck/module.h>\nSMUCK_MODULE();\n"),
         "no .render"},
        {write_module("fails.c",
                      "static void *create(double r, int v) { return 0; }\n"
                      "#define MORE .create = create",
                      "0"),
         "create function failed"},
        {write_module("range.c",
                      "static const smuck_parameter all[] = {{\"x\", 2, 0, 1}, {0}};\n"
                      "#define MORE .parameters = all",
                      "0"),
         "'x' starts outside"},
        {scratch_write_text("text.so", "hello\n"), "not a shared library"},
        {write_half_a_library(), "cut short"},
        {scratch_path("absent.c"), "No such file"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const outcome refused = render_with(cases[i].path);
        assert_int_equal(refused.status, 1);
        assert_contains(refused.err, cases[i].path);
        assert_contains(refused.err, cases[i].reason);
    }
}

TEST(output_that_is_not_a_number_is_silenced_and_reported)
{
    const char *path = write_module("nan.c", "#include <math.h>\n#define MORE", "NAN");
    assert_contains(render_with(path).err, "nan.c");
    studio *in = open_studio();
    seat(in, path);
    strike(in, 60, 1);
    run(in);
    for (int i = 0; i < 2 * RATE; i++) {
        assert_near(in->heard.samples[i], 0, 0);
    }
    close_studio(in);
}

TEST(only_the_user_and_never_a_score_loads_a_module)
{
    const char *trace = scratch_path("trace");
    const char *module = write_module(
        "traced.c",
        scratch_format("#include <stdio.h>\n#define MORE\n__attribute__((constructor)) "
                       "static void trace(void) { fclose(fopen(\"%s\", \"w\")); }",
                       trace),
        "0");
    const char *score =
        scratch_write_text("asks.smk", scratch_format("@instrument %s\nc|s\n", module));
    const outcome rendered = SMUCK("render", score, "-o", scratch_path("out.wav"));
    assert_int_equal(rendered.status, 0);
    assert_contains(rendered.err, "traced.c");
    assert_int_not_equal(access(trace, F_OK), 0);
    assert_int_equal(render_with(module).status, 0);
    assert_int_equal(access(trace, F_OK), 0);
}
