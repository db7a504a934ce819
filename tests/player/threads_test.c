/* The live engine on the null device. `./run sanitize` runs this under ThreadSanitizer too. */
#include <harness/cue_log.h>
#include <harness/process.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <smuck/device.h>
#include <smuck/orchestra.h>

#include <pthread.h>
#include <stdatomic.h>

static _Thread_local bool on_audio_thread;
static atomic_int audio_thread_offences;

/*
 * The linker sends our own calls of these functions here (see CMakeLists.txt), and not those of
 * shared libraries. FluidSynth, when built with OpenMP, does allocate as it renders.
 */
#define WATCH(type, name, parameters, ...)                                                         \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        audio_thread_offences += on_audio_thread;                                                  \
        __VA_ARGS__;                                                                               \
    }

/* NOLINTBEGIN(bugprone-reserved-identifier) */
WATCH(void *, malloc, (size_t size), return __real_malloc(size))
WATCH(void *, calloc, (size_t count, size_t size), return __real_calloc(count, size))
WATCH(void *, realloc, (void *memory, size_t size), return __real_realloc(memory, size))
WATCH(void *, aligned_alloc, (size_t to, size_t size), return __real_aligned_alloc(to, size))
WATCH(char *, strdup, (const char *text), return __real_strdup(text))
WATCH(void, free, (void *memory), __real_free(memory))
WATCH(int, pthread_mutex_lock, (pthread_mutex_t * lock), return __real_pthread_mutex_lock(lock))
/* NOLINTEND(bugprone-reserved-identifier) */

/** An instrument that marks the thread it is on, and counts. */
typedef struct {
    atomic_int ons;
    atomic_int offs;
    atomic_int renders;
    atomic_bool misbehaves;
} spy;

static void spy_on(void *state, int voice, const smuck_played_note *note)
{
    (void)voice;
    ((spy *)state)->ons += strcmp(note->text, "") == 0 || strcmp(note->text, "la") == 0;
}

static void spy_off(void *state, int voice, const smuck_played_note *note)
{
    (void)voice;
    ((spy *)state)->offs += strlen(note->text) <= 2;
}

static bool spy_render(void *state, float *left, float *right, size_t frames)
{
    spy *self = state;
    on_audio_thread = true;
    self->renders++;
    left[0] = right[frames - 1] = 0;
    if (self->misbehaves) {
        char *volatile memory = malloc(1);
        free(memory);
    }
    return true;
}

static void spy_deadline(void *state, double time)
{
    (void)state, (void)time;
}

static const smuck_instrument_type sounding_spy = {sizeof sounding_spy, spy_on, spy_off,
                                                   .render = spy_render};
static const smuck_instrument_type external_spy = {sizeof external_spy, spy_on, spy_off,
                                                   .deadline = spy_deadline};

typedef struct {
    smuck_engine *engine;
    smuck_orchestra *orchestra;
    smuck_playhead *head;
    spy spies[2];
} band;

typedef struct {
    band *band;
    dice rolls;
    smuck_instrument *instrument;
    double farthest;
    int edits_made;
} meddler;

static void meddle(void *context)
{
    meddler *self = context;
    smuck_playhead *head = self->band->head;
    smuck_measure *measure = first_measure(smuck_playhead_score(head), 0);
    smuck_note_set_text(smuck_measure_note(measure, (size_t)dice_between(&self->rolls, 0, 3)),
                        "la");
    smuck_playhead_set_rate(head, dice_between(&self->rolls, -30, 30));
    smuck_playhead_seek(head, smuck_beats(dice_between(&self->rolls, 0, 11), 3));
    smuck_playhead_set(head, "gain", 4 * dice_fraction(&self->rolls), NULL);
    smuck_playhead_set(head, "reverb", dice_fraction(&self->rolls), NULL);
    smuck_playhead_set_instrument(head, 2, self->instrument);
}

static void *keep_meddling(void *context)
{
    static const char *const specs[] = {"sine", "gm:violin", "gm:drums", "silent"};
    meddler *self = context;
    for (size_t i = 0; i < 60; i++) {
        self->instrument = smuck_orchestra_make(self->band->orchestra, specs[i % COUNT_OF(specs)],
                                                NULL, NULL, NULL);
        smuck_engine_call(self->band->engine, meddle, self);
        self->farthest = fmax(self->farthest, smuck_playhead_peek(self->band->head));
        sleep_seconds(0.005);
    }
    return NULL;
}

static void band_open(band *self)
{
    self->engine = smuck_engine_open(SMUCK_AUDIO_NULL, NULL, 0, 128, NULL);
    self->orchestra = smuck_orchestra_new(self->engine);
    smuck_score *score = score_of("c4:e|q d e:g f");
    assert_ok(smuck_score_duplicate(score, 0, 1));
    assert_ok(smuck_score_duplicate(score, 0, 1));
    self->head = smuck_engine_add(self->engine, score);
    smuck_score_free(score);
    const smuck_instrument_type *const types[] = {&sounding_spy, &external_spy};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        assert_ok(smuck_playhead_set_instrument(
            self->head, i, smuck_instrument_new(types[i], &self->spies[i], "spy", 8)));
    }
}

TEST(the_audio_thread_never_allocates_or_locks_while_other_threads_meddle)
{
    band players = {0};
    band_open(&players);
    smuck_playhead_set_loop(players.head, SMUCK_FOREVER);
    assert_ok(
        smuck_engine_record(players.engine, scratch_path("live.wav"), SMUCK_FORMAT_16_BIT, NULL));
    assert_ok(smuck_engine_start(players.engine, NULL));
    meddler meddlers[2] = {{&players, {1}}, {&players, {2}}};
    pthread_t other;
    assert_int_equal(pthread_create(&other, NULL, keep_meddling, &meddlers[1]), 0);
    keep_meddling(&meddlers[0]);
    pthread_join(other, NULL);
    assert_near(meddlers[0].farthest, 3.5, 0.6);
    assert_false(smuck_engine_wait(players.engine, 0.01));
    assert_true(players.spies[0].renders > 10);
    assert_int_equal(audio_thread_offences, 0);

    /* The check can fail: an instrument that allocates is caught. */
    players.spies[0].misbehaves = true;
    for (int i = 0; i < 1000 && audio_thread_offences == 0; i++) {
        sleep_seconds(0.005);
    }
    assert_true(audio_thread_offences > 0);

    assert_ok(smuck_engine_stop(players.engine, NULL));
    for (size_t i = 0; i < COUNT_OF(players.spies); i++) {
        assert_true(players.spies[i].ons > 10);
        assert_int_equal(players.spies[i].ons, players.spies[i].offs);
    }
    smuck_engine_free(players.engine);
    const double peak = recording_peak(recording_read(scratch_path("live.wav")));
    assert_true(peak > 0.1 && peak < 0.98);
}

static void edit_patch(void *context)
{
    static const char *const edits[] = {
        "{'filter.source': {id: 'wave', ugen: 'square'}, 'weight.mul': {ugen: 'lfNoise'}}",
        "{'synthDef.add': {ugen: 'freeverb', source: {ugen: 'delay', source: {ugen: 'dust'}}}}",
        "{score: {interval: 'repeat', time: 0.002, change: {values: {'wave.mul': {ugen: 'sin'}}}}}",
        "{score: null, 'synthDef.add': 0}",
    };
    meddler *self = context;
    smuck_playhead *head = self->band->head;
    const char *edit = edits[dice_between(&self->rolls, 0, COUNT_OF(edits) - 1)];
    self->edits_made +=
        !smuck_playhead_set_text(head, "2.patch", edit, NULL) &&
        !smuck_playhead_set(head, "2.filter.resonance", dice_fraction(&self->rolls), NULL);
}

TEST(the_audio_thread_never_allocates_or_locks_while_a_patch_is_played_and_edited)
{
    band players = {0};
    band_open(&players);
    audio_thread_offences = 0;
    assert_ok(smuck_playhead_set_instrument(
        players.head, 2,
        smuck_orchestra_make(players.orchestra, "corpus/patches/bass.json", NULL,
                             (const char *const[]){"voices=4", NULL}, NULL)));
    smuck_playhead_set_loop(players.head, SMUCK_FOREVER);
    smuck_playhead_set_rate(players.head, 20);
    assert_ok(
        smuck_engine_record(players.engine, scratch_path("patch.wav"), SMUCK_FORMAT_FLOAT, NULL));
    assert_ok(smuck_engine_start(players.engine, NULL));
    meddler editor = {&players, {3}};
    for (int i = 0; i < 60; i++) {
        smuck_engine_call(players.engine, edit_patch, &editor);
        sleep_seconds(0.005);
    }
    assert_ok(smuck_engine_stop(players.engine, NULL));
    assert_int_equal(editor.edits_made, 60);
    assert_int_equal(audio_thread_offences, 0);
    smuck_engine_free(players.engine);
    assert_true(recording_peak(recording_read(scratch_path("patch.wav"))) > 0.05);
}

TEST(waiting_ends_when_the_score_has_been_played)
{
    band players = {0};
    band_open(&players);
    assert_ok(smuck_playhead_set_instrument(players.head, 2, NULL));
    smuck_playhead_set_rate(players.head, 8);
    const double started = monotonic_seconds();
    assert_ok(smuck_engine_start(players.engine, NULL));
    assert_true(smuck_engine_wait(players.engine, 60));
    assert_true(monotonic_seconds() - started >= 0.25);
    assert_int_equal(players.spies[0].offs, 6);
    assert_int_equal(players.spies[1].offs, 6);
    assert_int_equal(smuck_engine_start(players.engine, NULL), SMUCK_ERROR_ARGUMENT);
    smuck_engine_free(players.engine);
}

static void flood(void *context)
{
    band *self = context;
    for (int i = 0; i < 40000; i++) {
        smuck_desk_note_on(smuck_playhead_desk(self->head, (size_t)i % 2),
                           &(smuck_played_note){60, 1, .text = "la"});
    }
}

TEST(more_events_than_the_rings_hold_are_all_played)
{
    band players = {0};
    band_open(&players);
    smuck_playhead_stop(players.head);
    assert_ok(smuck_engine_start(players.engine, NULL));
    assert_true(smuck_engine_post(players.engine, flood, &players));
    smuck_engine_free(players.engine);
    for (size_t i = 0; i < COUNT_OF(players.spies); i++) {
        assert_int_equal(players.spies[i].ons, 20000);
        assert_int_equal(players.spies[i].offs, 20000);
    }
}
