/* One clock for the grid, scripts, patches and tied playheads. */
#include <harness/live_set.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <smuck/clock.h>

/** A patch at 200 bpm, whose beat is 300 samples. It is silent but for one step on each beat. */
static void write_pulse(void)
{
    scratch_write_text(
        "pulse.json",
        "{\"bpm\": 200, \"synthDef\": {\"id\": \"hit\", \"ugen\": \"inputChangeTrigger\", "
        "\"mul\": 0.5}, \"score\": [{\"interval\": \"repeat\", \"time\": 1, \"start\": 0, "
        "\"change\": {\"values\": {\"hit.source\": 1}}}]}");
}

/** The samples at which sound begins, from now up to `end`. */
static const char *pulses_until(smuck_sample end)
{
    smuck_engine *engine = smuck_session_engine(the_set);
    const smuck_sample start = smuck_engine_now(engine);
    const recording sound = recording_render(engine, (double)(end - start) / 1000);
    const char *found = "";
    for (size_t i = 0; i < sound.frames; i++) {
        if (sound.samples[2 * i] > 0.05 && (i == 0 || sound.samples[2 * i - 2] <= 0.05)) {
            found = scratch_format("%s%d ", found, (int)start + (int)i);
        }
    }
    return found;
}

static smuck_clock *the_clock(void)
{
    return smuck_engine_clock(smuck_session_engine(the_set));
}

TEST(the_grid_counts_the_beats_of_a_patch)
{
    set_open(SMUCK_SESSION_OFFLINE);
    write_pulse();
    assert_string_equal(pulses_until(70), "");
    SET_ADD(NULL, "input=pulse.json");
    assert_string_equal(pulses_until(100), "70 ");
    SET_ADD("beat", "text=c4", "instrument=silent");
    SET_ADD("bar", "text=d4", "instrument=silent");
    assert_string_equal(pulses_until(1300), "370 670 970 1270 ");
    assert_string_equal(set_take_onsets(), "370:60 1270:62 ");
    assert_near(smuck_clock_bpm(the_clock()), 200, 0);
}

TEST(one_change_of_tempo_moves_a_patch_a_script_and_a_tied_score_and_no_other)
{
    set_open(SMUCK_SESSION_OFFLINE);
    write_pulse();
    scratch_write_text("beats.lua", "while true do play(70, 0.5, 1) metro:wait(1) end");
    SET_ADD(NULL, "input=pulse.json");
    SET_ADD(NULL, "input=beats.lua", "instrument=silent");
    SET_ADD(NULL, "text=@bpm 33\nc4|q", "loop", "sync", "instrument=silent");
    SET_ADD(NULL, "text=@bpm 60\nd4|q", "loop", "instrument=silent");
    assert_ok(set_commit("pulse", "2", WORDS("bpm=150")));
    assert_string_equal(pulses_until(1500), "0 300 600 1000 1400 ");
    const char *onsets = set_take_onsets();
    assert_string_equal(onsets, "0:70 0:60 0:62 300:70 300:60 600:70 600:60 1000:70 1000:60 "
                                "1000:62 1400:70 1400:60 ");
    assert_string_equal(set_get("pulse", "bpm"), "150");
    assert_string_equal(set_get("3", "bpm"), "150");
    assert_string_equal(set_get("4", "bpm"), "60");
}

TEST(beside_a_script_a_patch_keeps_its_own_tempo_until_the_clocks_is_next_set)
{
    set_open(SMUCK_SESSION_OFFLINE);
    write_pulse();
    scratch_write_text("later.lua", "metro:wait(2) metro.bpm = 150 metro:wait(99)");
    SET_ADD(NULL, "input=later.lua");
    SET_ADD(NULL, "input=pulse.json");
    assert_near(smuck_clock_bpm(the_clock()), 120, 0);
    assert_string_equal(pulses_until(1), "0 ");
    SET_ADD("beat", "text=c4", "instrument=silent");
    assert_string_equal(pulses_until(999), "300 600 900 ");
    assert_string_equal(pulses_until(2300), "1400 1800 2200 ");
    assert_string_equal(set_take_onsets(), "500:60 ");
}

TEST(with_sync_a_patch_takes_the_clocks_tempo_at_once_and_with_sync_off_never)
{
    set_open(SMUCK_SESSION_OFFLINE);
    write_pulse();
    SET_ADD(NULL, "input=pulse.json", "sync");
    assert_string_equal(pulses_until(1100), "0 500 1000 ");
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD(NULL, "input=pulse.json", "set=sync=off");
    smuck_clock_set_bpm(the_clock(), 60);
    assert_ok(set_commit("pulse", "2", WORDS("bpm=150")));
    assert_string_equal(pulses_until(1100), "0 300 600 1000 ");
    assert_near(smuck_clock_bpm(the_clock()), 60, 0);
}

TEST(a_tied_score_with_bpm_sets_the_clock_when_it_starts_and_not_before)
{
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD("1s", "text=c4|q d", "sync", "bpm=60");
    set_run_to(999);
    assert_near(smuck_clock_bpm(the_clock()), 120, 0);
    set_run_to(3000);
    assert_near(smuck_clock_bpm(the_clock()), 60, 0);
    assert_string_equal(set_take_onsets(), "1000:60 2000:62 ");
}

TEST(a_piece_that_fails_or_waits_does_not_move_the_clock)
{
    set_open(SMUCK_SESSION_OFFLINE);
    assert_int_equal(set_add(NULL, WORDS("text=c", "sync", "set=bpm=33", "click=nothing")), 0);
    SET_ADD("1s", "text=c4|q d", "set=sync=on", "set=bpm=60");
    assert_near(smuck_clock_bpm(the_clock()), 120, 0);
    set_run_to(3000);
    assert_string_equal(set_take_onsets(), "1000:60 2000:62 ");
    assert_near(smuck_clock_bpm(the_clock()), 60, 0);
}
