/* A take outlives a kill, a crash, a full disk and the next take. */
#include <harness/daemon.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <support/array.h>

#include <signal.h>
#include <sndfile.h>
#include <unistd.h>

static const char *const extensions[] = {"wav", "aiff", "rf64", "flac", "ogg"};
enum { FORMATS = COUNT_OF(extensions) };

static const char *take_path(const char *name, size_t format)
{
    return scratch_path(scratch_format("%s.%s", name, extensions[format]));
}

/** `before` is for the shell. */
static process record(const char *before, const char *options, const char *path)
{
    return process_start(
        WORDS("sh", "-c",
              scratch_format("ulimit -c 0; %s exec %s play --audio null --lookahead 150ms %s "
                             "--record %s",
                             before, SMUCK_PROGRAM, options, path)));
}

/** Reads a take, whose header must promise just what is there. */
static recording read_take(const char *path)
{
    SF_INFO info = {0};
    sf_close(sf_open(path, SFM_READ, &info));
    require(info.frames > 0 && info.frames < INT32_MAX, "%s has no length", path);
    const recording take = recording_read(path);
    assert_int_equal(take.frames, info.frames);
    return take;
}

static void check_starts_on(recording take, double pitch)
{
    assert_near(recording_pitch(recording_between(take, 0.05, 0.2), 55, 85), pitch, 0.05);
}

TEST(a_take_that_is_killed_in_a_rest_lacks_less_than_its_last_second)
{
    /* A rest is the hard case, as it takes an encoder longest to fill a page with. */
    process players[FORMATS];
    for (size_t i = 0; i < FORMATS; i++) {
        players[i] = record("", "-e 'a4|q r|1000' -i sine", take_path("killed", i));
    }
    for (size_t i = 0; i < FORMATS; i++) {
        assert_true(wait_for_text(players[i].out_path, "measure 1 ", 30));
    }
    const double played = 2.5;
    sleep_seconds(played);
    for (size_t i = 0; i < FORMATS; i++) {
        assert_int_equal(process_stop(players[i], SIGKILL).status, 128 + SIGKILL);
        const recording take = read_take(take_path("killed", i));
        check_starts_on(take, 69);
        assert_true(recording_seconds(take) > played - 1);
    }
}

TEST(a_take_outlives_a_module_that_crashes)
{
    const char *module = scratch_write_text(
        "crash.c", "#include <smuck/module.h>\n"
                   "static size_t frames;\n"
                   "static bool render(const smuck_voice *voice, float *l, float *r, size_t n)\n"
                   "{ if ((frames += n) > 96000) __builtin_trap();\n"
                   "  while (n--) l[n] = r[n] = n % 64 < 32 ? 0.2 : -0.2;\n"
                   "  return true; }\n"
                   "SMUCK_MODULE(.render = render);\n");
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    process players[FORMATS];
    for (size_t i = 0; i < FORMATS; i++) {
        players[i] =
            record("", scratch_format("-e 'a4|1000' -i %s", module), take_path("crash", i));
    }
    for (size_t i = 0; i < FORMATS; i++) {
        assert_int_not_equal(process_wait(players[i], 60).status, 0);
        const recording take = read_take(take_path("crash", i));
        assert_near(recording_seconds(take), 1.5, 0.5);
        assert_true(recording_rms(recording_between(take, 0.9, 1), LEFT) > 0.1);
    }
}

TEST(a_take_that_runs_out_of_room_keeps_what_fitted_and_the_music_goes_on)
{
    /* Noise fills each format at a steady pace. The limit is in blocks of 512 bytes. */
    const char *noise =
        scratch_write_text("noise.json", "{synthDef: {ugen: 'whiteNoise', mul: 0.5}}");
    const char *options = scratch_format("-e 'a4|1000' -i %s --duration 3.5", noise);
    const size_t blocks[FORMATS] = {600, 600, 600, 300, 60};
    process players[FORMATS];
    for (size_t i = 0; i < FORMATS; i++) {
        players[i] =
            record(scratch_format("ulimit -f %zu;", blocks[i]), options, take_path("full", i));
    }
    for (size_t i = 0; i < FORMATS; i++) {
        const outcome played = process_wait(players[i], 60);
        assert_int_equal(played.status, 1);
        assert_true(played.seconds > 3.5);
        assert_contains(played.err, "warning: the recording has stopped");
        const recording take = read_take(take_path("full", i));
        const double size = atof(process_run(WORDS("stat", "-c%s", take_path("full", i))).out);
        const double fitted = recording_seconds(take) * 512 * (double)blocks[i] / size;
        assert_true(recording_seconds(take) > fmax(fitted - 1, 0.5));
        assert_true(recording_rms(take, LEFT) > 0.05);
    }
}

static outcome record_note(const char *options, const char *path)
{
    return process_wait(record("", scratch_format("-i sine --duration 0.3 %s", options), path), 30);
}

TEST(earlier_takes_are_moved_aside_under_numbers)
{
    const char *path = scratch_path("set.wav");
    assert_string_equal(record_note("-e c4", path).err, "");
    assert_string_equal(record_note("-e e4", path).err,
                        "smuck: warning: the earlier set.wav is now set.1.wav\n");
    const process daemon = daemon_start(WORDS("--audio", "null", "--record", path));
    assert_contains(process_stop(daemon, SIGTERM).err, "the earlier set.wav is now set.2.wav\n");
    check_starts_on(read_take(scratch_path("set.1.wav")), 60);
    check_starts_on(read_take(scratch_path("set.2.wav")), 64);
    assert_near(recording_peak(recording_read(path)), 0, 0);
}

TEST(a_run_that_never_plays_leaves_the_last_take_where_it_is)
{
    const char *path = scratch_path("kept.flac");
    assert_int_equal(record_note("-e c4", path).status, 0);
    assert_int_equal(record_note("missing.musicxml", path).status, 1);
    check_starts_on(read_take(path), 60);
    assert_int_not_equal(access(scratch_path("kept.1.flac"), F_OK), 0);
}

TEST(two_takes_at_once_under_one_name_are_both_kept)
{
    const char *path = scratch_path("both.wav");
    const process first = record("", "-e 'c4|1000' -i sine", path);
    assert_true(wait_for_text(first.out_path, "measure 1 ", 30));
    assert_int_equal(record_note("-e g4", path).status, 0);
    assert_int_equal(process_stop(first, SIGINT).status, 0);
    check_starts_on(read_take(path), 67);
    check_starts_on(read_take(scratch_path("both.1.wav")), 60);
}

TEST(a_slow_pipe_gets_the_whole_take_after_a_signal)
{
    const char *pipe = scratch_path("pipe.wav");
    const char *path = scratch_path("piped.wav");
    assert_int_equal(process_run(WORDS("mkfifo", pipe)).status, 0);
    const process reader = process_start(
        WORDS("sh", "-c", "exec <$0 >$1; dd bs=1 count=1 status=none; sleep 2.5; cat", pipe, path));
    const process playing = record("", "-e 'a4|1000' -i sine", pipe);
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    sleep_seconds(1);
    assert_int_equal(process_stop(playing, SIGINT).status, 0);
    process_wait(reader, 30);
    assert_true(recording_seconds(read_take(path)) > 0.8);
}
