/* --watch in a live session of this process, on the null device. */
#include <harness/live_set.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <signal.h>

static void write_patch(int frequency)
{
    scratch_write_text("tone.json", scratch_format("{\"synthDef\": {\"id\": \"osc\", \"ugen\": "
                                                   "\"sinOsc\", \"freq\": %d, \"mul\": 0.1}}",
                                                   frequency));
}

static void await(const char *(*text)(void), const char *part)
{
    for (const double end = monotonic_seconds() + 20; !strstr(text(), part); sleep_seconds(0.01)) {
        require(monotonic_seconds() < end, "'%s' never came; the log has:\n%s", part, set_log());
    }
}

TEST(saving_a_patch_that_is_no_longer_played_does_not_bring_it_back)
{
    set_open(SMUCK_SESSION_SERVER);
    write_patch(100);
    scratch_write_text("tune.smk", "c4|w");
    SET_ADD(NULL, "input=tune.smk", "loop", "watch", "instrument=tone.json");
    assert_ok(set_commit("tune", NULL, WORDS("instrument=sine")));
    sleep_seconds(0.2);
    write_patch(200);
    scratch_write_text("tune.smk", "d4|w");
    await(set_log, "tune.smk is reloaded");
    await(set_take_onsets, ":62 ");
    assert_null(strstr(set_log(), "tone.json is reloaded"));
    assert_string_equal(set_get("tune", "instrument"), "\"sine\"");
    assert_string_equal(set_get("tune", "detune"), "0");
}

TEST(a_patch_that_was_set_later_is_watched)
{
    set_open(SMUCK_SESSION_SERVER);
    scratch_write_text("tune.smk", "c4|w");
    SET_ADD(NULL, "input=tune.smk", "loop", "watch");
    write_patch(100);
    assert_ok(set_commit("tune", NULL, WORDS("instrument=tone.json")));
    sleep_seconds(0.3);
    assert_null(strstr(set_log(), "reloaded"));
    write_patch(200);
    await(set_log, "tone.json is reloaded");
    assert_string_equal(set_get("tune", "osc.freq"), "200");
}

TEST(a_patch_that_the_score_names_is_watched_and_a_broken_one_is_not_taken)
{
    write_patch(100);
    const char *score = scratch_write_text("own.smk", "@instrument tone.json\nc4|w");
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", score, "--audio=null", "--loop", "--watch"));
    assert_true(wait_for_text(playing.out_path, "measure 1 ", 30));
    scratch_write_text("tone.json", "{\"synthDef\": ");
    assert_true(wait_for_text(playing.err_path, "tone.json plays on as it was", 30));
    write_patch(200);
    assert_true(wait_for_text(playing.err_path, "tone.json is reloaded", 30));
    assert_int_equal(process_stop(playing, SIGTERM).status, 0);
}

static const char *present_gain(void)
{
    return set_get("1", "gain");
}

TEST(a_curve_is_watched)
{
    set_open(SMUCK_SESSION_SERVER);
    scratch_write_text("level.arc", "(0.25 * unit) ~ 100");
    SET_ADD(NULL, "text=c4|w", "loop", "watch", "automate=gain=level.arc");
    await(present_gain, "0.25");
    scratch_write_text("level.arc", "(0.75 * unit) ~ 100");
    await(present_gain, "0.75");
}

TEST(a_script_and_the_files_that_it_loads_are_watched)
{
    static const char code[] = "metro.bpm = 960 local tone = instrument('tone.json')\n"
                               "while true do play(%d + tone['osc.freq'] / 100) metro:wait(1) end";
    set_open(SMUCK_SESSION_SERVER);
    write_patch(100);
    scratch_write_text("loop.lua", scratch_format(code, 60));
    SET_ADD(NULL, "input=loop.lua", "watch");
    await(set_take_onsets, ":61 ");
    scratch_write_text("loop.lua", "play(");
    await(set_log, "loop.lua plays on as it was");
    scratch_write_text("loop.lua", scratch_format(code, 70));
    await(set_take_onsets, ":71 ");
    write_patch(200);
    await(set_take_onsets, ":72 ");
    assert_string_equal(set_listing(), "1:loop:playing ");
}
