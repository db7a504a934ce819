/* Trying changes before making them, and listing what can be changed. */
#include <harness/cue_log.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <player/queries.h>
#include <player/trial.h>
#include <smuck/clock.h>
#include <smuck/orchestra.h>
#include <smuck/sound_file.h>

#include <glob.h>
#include <stdio.h>

#define PATCH                                                                                      \
    "{bpm: 90, note: {freq: 'a.freq'}, synthDef: {id: 'a', ugen: 'sin', mul: {ugen: 'sum', "       \
    "sources: [0.1, {ugen: 'value', inputs: {value: 0.2}}]}}}"
#define WITH_INPUT "in x; 1 + x"

typedef struct {
    cue_log *heard;
    smuck_orchestra *orchestra;
    smuck_playhead *head; /**< One of these two is null. */
    smuck_desk *desk;
} subject;

static smuck_instrument *make(subject on, const char *spec)
{
    smuck_error error;
    smuck_instrument *made = smuck_orchestra_make(on.orchestra, spec, NULL, NULL, &error);
    require(made, "%s", error.message);
    return made;
}

/** A playhead whose parts are a patch, a sine and silence; or the patch on a desk by itself. */
static subject open_subject(bool is_desk)
{
    subject on = {cue_log_new(8000)};
    on.orchestra = smuck_orchestra_new(on.heard->engine);
    if (is_desk) {
        on.desk = smuck_desk_new(on.heard->engine, make(on, PATCH));
        smuck_desk_note_on(on.desk, &(smuck_played_note){60, 1, 1, 1});
        return on;
    }
    smuck_score *score = score_of("c4|s d e f g a b c");
    assert_ok(smuck_score_duplicate(score, 0, 1));
    assert_ok(smuck_score_duplicate(score, 0, 1));
    assert_ok(smuck_part_set_name(smuck_score_part(score, 1), "Lead"));
    on.head = smuck_playhead_new(score);
    smuck_score_free(score);
    assert_ok(smuck_playhead_set_instrument(on.head, 0, make(on, PATCH)));
    assert_ok(smuck_playhead_set_instrument(on.head, 1, make(on, "sine")));
    assert_ok(smuck_playhead_set_instrument(on.head, 2, NULL));
    assert_ok(smuck_playhead_attach(on.head, on.heard->engine));
    smuck_playhead_play(on.head);
    return on;
}

static smuck_status set(subject on, const char *path, const char *text, smuck_error *error)
{
    return on.head ? smuck_playhead_set_text(on.head, path, text, error)
                   : smuck_desk_set_text(on.desk, path, text, error);
}

typedef struct {
    const char *path;
    const char *text;
} change;

/** Most have a text that suits their path, or would after another change. */
static change random_change(dice *rolls)
{
    static const change changes[] = {
        {"rate", "2"},
        {"bpm", "77"},
        {"0.bpm", "null"},
        {"sync", "on"},
        {"position", "m1"},
        {"to", "m9"},
        {"loop", "on"},
        {"tempo", "3"},
        {"gain", "0.5"},
        {"0.gain", "on"},
        {"lead.level", "0.5"},
        {"level", "-1e9"},
        {"2.mute", "true"},
        {"7.pan", "1"},
        {"cc7", "90"},
        {"a.phase", "{id: 'b', ugen: 'sin', freq: 3}"},
        {"a.phase", "{ugen: 'sinn'}"},
        {"a.phase", "{ugen:"},
        {"a.phase", "0.25"},
        {"a.phase.freq", "4"},
        {"b.freq", "5"},
        {"0.a.mul.sources.1", "0"},
        {"patch", "{'a.id': 'b'}"},
        {"curve.gain", WITH_INPUT},
        {"curve.gain", "off"},
        {"curve.b.freq", "in y; 2 + y"},
        {"curve.rate", "1 +"},
        {"in.x", "0.5"},
        {"in.y", "2"},
        {"shapes", "in y; Lead causes [out level := y * ramp]"},
        {"shapes", "Part causes [out level := ramp]"},
        {"shapes", "off"},
    };
    const int last = (int)COUNT_OF(changes) - 1;
    change chosen = changes[dice_between(rolls, 0, last)];
    if (dice_fraction(rolls) < 0.2) {
        chosen.text = changes[dice_between(rolls, 0, last)].text;
    }
    return chosen;
}

/** Tries a list, and then makes it on both `tried` and `untried`, which must sound alike. */
static void compare_list(subject tried, subject untried, dice *rolls)
{
    enum { LENGTH = 12 };
    change list[LENGTH];
    smuck_status statuses[LENGTH];
    smuck_error verdicts[LENGTH];
    path_trial *trial = path_trial_new(tried.head, tried.desk);
    for (int i = 0; i < LENGTH; i++) {
        list[i] = random_change(rolls);
        statuses[i] = path_trial_set(trial, list[i].path, list[i].text, &verdicts[i]);
    }
    path_trial_free(trial);
    assert_near(recording_difference(recording_render(tried.heard->engine, 0.1),
                                     recording_render(untried.heard->engine, 0.1)),
                0, 0);
    assert_string_equal(cue_log_take(tried.heard), cue_log_take(untried.heard));
    for (int i = 0; i < LENGTH; i++) {
        smuck_error error;
        const smuck_status status = set(tried, list[i].path, list[i].text, &error);
        require(status == statuses[i], "%s=%s", list[i].path, list[i].text);
        assert_string_equal(status ? verdicts[i].message : "", status ? error.message : "");
        set(untried, list[i].path, list[i].text, NULL);
    }
}

TEST(a_trial_gives_the_setters_verdicts_and_changes_nothing)
{
    for (uint64_t seed = 0; seed < 120; seed++) {
        dice rolls = {seed};
        const subject tried = open_subject(seed % 3 == 0);
        const subject untried = open_subject(seed % 3 == 0);
        for (int i = 0; i < 4; i++) {
            compare_list(tried, untried, &rolls);
        }
        cue_log_free(tried.heard);
        cue_log_free(untried.heard);
    }
}

TEST(a_step_sees_the_steps_before_it)
{
    const subject on = open_subject(false);
    path_trial *trial = path_trial_new(on.head, NULL);
    assert_true(path_trial_set(trial, "b.freq", "5", NULL));
    assert_ok(path_trial_set(trial, "a.phase", "{id: 'b', ugen: 'sin'}", NULL));
    assert_ok(path_trial_set(trial, "b.freq", "5", NULL));

    assert_true(path_trial_set(trial, "in.x", "1", NULL));
    smuck_arctic *program = smuck_arctic_parse(WITH_INPUT, "test", 0, NULL);
    assert_ok(path_trial_automate(trial, "gain", program, NULL));
    assert_true(path_trial_automate(trial, NULL, program, NULL));
    smuck_arctic_free(program);
    assert_ok(path_trial_set(trial, "in.x", "1", NULL));
    assert_ok(path_trial_set(trial, "shapes", "in y; Lead causes [out level := y * ramp]", NULL));
    assert_ok(path_trial_set(trial, "in.y", "1", NULL));

    assert_true(path_trial_set(trial, "position", "m3", NULL));
    smuck_score *longer = smuck_score_copy(smuck_playhead_score(on.head));
    assert_ok(smuck_part_duplicate(smuck_score_part(longer, 0), 0, 1));
    path_trial_set_score(trial, longer);
    assert_ok(path_trial_set(trial, "position", "m3", NULL));

    assert_true(path_trial_set(trial, "2.a.phase", "{ugen: 'saw'}", NULL));
    smuck_instrument *made = make(on, PATCH);
    path_trial_set_instrument(trial, 2, made);
    assert_ok(path_trial_set(trial, "2.a.phase", "{id: 'c', ugen: 'saw'}", NULL));
    path_trial_free(trial);
    assert_ok(smuck_playhead_set_instrument(on.head, 2, made));
    assert_true(set(on, "2.c.freq", "1", NULL));
    smuck_score_free(longer);
    cue_log_free(on.heard);
}

static void append(void *context, const parameter_info *each)
{
    const char **text = context;
    *text = scratch_format("%s %ld:%s=%g[%g,%g]", *text, each->part, each->name, each->value,
                           each->min, each->max);
}

TEST(parameters_are_listed_with_their_values_and_ranges)
{
    const subject on = open_subject(false);
    assert_ok(set(on, "lead.level", "2", NULL));
    const char *text = "";
    playhead_each_parameter(on.head, append, &text);
    assert_contains(text, " -1:rate=1[-1000,1000] -1:bpm=120[0,1e+08] -1:sync=0[0,1]");
    assert_contains(text, " 0:mute=0[0,1] 0:solo=0[0,1] 0:gain=1[0,4]");
    assert_contains(text, " 0:bpm=90[1,10000]");
    assert_contains(text, " 0:a.phase=0[-inf,inf]");
    assert_contains(text, " 0:a.mul.sources.0=0.1[-inf,inf]");
    assert_contains(text, " 0:a.mul.sources.1.value=0.2[-inf,inf]");
    assert_contains(text, " 1:level=2[0,16] 1:detune=0[-127,127] 2:mute");
    assert_null(strstr(text, "tempo"));
    cue_log_free(on.heard);
}

static void try_extremes(void *trial, const parameter_info *each)
{
    smuck_error error;
    require(!path_trial_set(trial, each->name, "-1e9", &error) &&
                !path_trial_set(trial, "name", "'edited'", &error) &&
                !path_trial_set(trial, each->name, "1e9", &error) &&
                !path_trial_set(trial, "name", "'again'", &error),
            "%s: %s", each->name, error.message);
}

TEST(whatever_a_patch_lists_can_be_set_and_leaves_it_editable)
{
    const subject on = open_subject(true);
    glob_t found;
    assert_int_equal(glob("corpus/patches/*.json", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        assert_ok(smuck_desk_swap(on.desk, make(on, found.gl_pathv[i]), 0));
        path_trial *trial = path_trial_new(NULL, on.desk);
        desk_each_parameter(on.desk, try_extremes, trial);
        path_trial_free(trial);
    }
    globfree(&found);
    cue_log_free(on.heard);
}

TEST(a_trial_borrows_a_patchs_sound_files_and_frees_only_its_own)
{
    const subject on = open_subject(true);
    const char *paths[] = {scratch_path("a.wav"), scratch_path("b.wav")};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_ok(smuck_engine_render_file(on.heard->engine, paths[i], SMUCK_FORMAT_FLOAT, 100,
                                           NULL, NULL, NULL));
    }
    assert_ok(set(on, "a.phase",
                  scratch_format("{ugen: 'playBuffer', loop: 1, buffer: '%s'}", paths[0]), NULL));
    remove(paths[0]);
    path_trial *trial = path_trial_new(NULL, on.desk);
    assert_true(path_trial_set(trial, "a.phase.buffer", "'missing.wav'", NULL));
    assert_ok(path_trial_set(trial, "a.phase.buffer", scratch_format("'%s'", paths[1]), NULL));
    path_trial_free(trial);
    assert_true(recording_peak(recording_render(on.heard->engine, 0.1)) > 0);
    cue_log_free(on.heard);
}

TEST(a_patchs_written_tempo_outlasts_the_clocks)
{
    const subject on = open_subject(true);
    smuck_clock_set_bpm(smuck_engine_clock(on.heard->engine), 200);
    assert_near(desk_written_bpm(on.desk), 90, 0);
    assert_ok(smuck_desk_swap(on.desk, make(on, "{ugen: 'sin'}"), 0));
    assert_near(desk_written_bpm(on.desk), 0, 0);
    cue_log_free(on.heard);
}
