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

static const char *present_bpm(void)
{
    return set_get("1", "0.bpm");
}

TEST(a_patch_that_is_saved_with_another_tempo_takes_it)
{
    static const char patch[] = "{\"bpm\": %d, \"synthDef\": {\"ugen\": \"sinOsc\", \"mul\": 0.1}}";
    set_open(SMUCK_SESSION_SERVER);
    scratch_write_text("beat.json", scratch_format(patch, 180));
    SET_ADD(NULL, "input=beat.json", "watch");
    assert_string_equal(present_bpm(), "180");
    scratch_write_text("beat.json", scratch_format(patch, 90));
    await(present_bpm, "90");
}

TEST(what_a_script_plays_follows_its_own_file_and_goes_when_the_script_is_saved)
{
    static const char code[] = "metro.bpm = 960 playhead('low.smk', {loop = true}):play()\n"
                               "add('high.smk', {loop = true}) tone = instrument('tone.json')";
    set_open(SMUCK_SESSION_SERVER);
    write_patch(100);
    scratch_write_text("low.smk", "c3|s");
    scratch_write_text("high.smk", "c5|s");
    scratch_write_text("both.lua", code);
    SET_ADD(NULL, "input=both.lua", "watch");
    await(set_take_onsets, ":72 ");
    scratch_write_text("low.smk", "c3 zz");
    scratch_write_text("tone.json", "{\"synthDef\": ");
    await(set_log, "low.smk plays on as it was");
    await(set_log, "tone.json plays on as it was");
    scratch_write_text("low.smk", "d3|s");
    await(set_take_onsets, ":50 ");
    scratch_write_text("high.smk", "d5|s");
    await(set_take_onsets, ":74 ");
    assert_string_equal(set_listing(), "1:both:playing 2:high:playing ");
    write_patch(200);
    await(set_listing, "1:both:playing 3:high:playing ");
}

TEST(a_suspended_script_stays_so_and_an_old_save_is_not_taken_for_a_new_one)
{
    set_open(SMUCK_SESSION_SERVER);
    scratch_write_text("held.lua", "wait(minute)");
    SET_ADD(NULL, "input=held.lua", "watch");
    assert_ok(smuck_session_suspend(the_set, "all", NULL, NULL));
    scratch_write_text("held.lua", "wait(2 * minute)");
    await(set_log, "held.lua is reloaded");
    assert_string_equal(set_listing(), "1:held:suspended ");
    assert_ok(smuck_session_remove(the_set, "all", NULL, NULL));
    sleep_seconds(0.3);
    scratch_write_text("held.lua", "wait(3 * minute)");
    const char *before = set_log();
    SET_ADD(NULL, "input=held.lua", "watch");
    sleep_seconds(0.4);
    assert_string_equal(set_log(), before);
}

TEST(a_reload_stops_waiting_when_its_piece_has_gone)
{
    set_open(SMUCK_SESSION_SERVER);
    scratch_write_text("slow.smk", "c4|w");
    SET_ADD(NULL, "input=slow.smk", "rate=0.01", "watch");
    scratch_write_text("slow.smk", "d4|w e");
    await(set_listing, "[reload slow --at bar]");
    assert_ok(smuck_session_remove(the_set, "all", NULL, NULL));
    sleep_seconds(0.3);
    assert_string_equal(set_listing(), "");
}

TEST(a_saved_script_takes_with_it_what_the_scripts_that_it_added_have_added)
{
    static const char code[] = "metro.bpm = 960 add('brief.lua') add('lasting.lua')";
    set_open(SMUCK_SESSION_SERVER);
    scratch_write_text("tune.smk", "c4|w");
    scratch_write_text("brief.lua", "add('tune.smk', {loop = true})");
    scratch_write_text("lasting.lua",
                       "wait(second / 2) add('tune.smk', {loop = true}) wait(minute)");
    scratch_write_text("all.lua", code);
    SET_ADD(NULL, "input=all.lua", "watch");
    await(set_listing, "5:tune:playing ");
    scratch_write_text("all.lua", "wait(minute)");
    await(set_listing, "1:all:playing ");
    assert_string_equal(set_listing(), "1:all:playing ");
}
