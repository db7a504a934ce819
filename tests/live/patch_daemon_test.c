/** A patch's key paths, through the daemon's commands, OSC and Lua. */
#include <harness/daemon.h>
#include <harness/scratch.h>
#include <harness/testing.h>

static const char *answer(outcome run)
{
    require(run.status == 0, "%s", run.err);
    return run.out;
}

TEST(set_get_and_osc_reach_a_patch_that_the_daemon_plays)
{
    const int port = free_udp_port();
    const process daemon =
        daemon_start(WORDS("--audio", "null", "--osc", scratch_format("%d", port)));
    assert_string_equal(answer(SMUCK("add", "corpus/patches/phase-modulation.json")), "1\n");
    answer(SMUCK("set", "1", "carrier.freq=220", "mod.mul={ugen: 'line'}", "mod.mul.end=3"));
    answer(SMUCK("set", "1", "patch={'mod.freq': 7, 'carrier.mul': 1/8}"));
    assert_string_equal(answer(SMUCK("get", "1", "carrier.freq", "mod.freq", "carrier.mul")),
                        "220\n7\n0.125\n");
    assert_contains(answer(SMUCK("get", "1", "patch")), "\"end\": 3");
    send_osc(port, "/smuck/1/mod/mul/end", 0.5F, 0);
    for (int i = 0; i < 200 && strcmp(answer(SMUCK("get", "1", "mod.mul.end")), "3\n") == 0; i++) {
        sleep_seconds(0.02);
    }
    assert_string_equal(answer(SMUCK("get", "1", "mod.mul.end")), "0.5\n");
    answer(SMUCK("quit"));
    assert_int_equal(process_wait(daemon, 20).status, 0);
}

TEST(a_script_sets_key_paths_to_numbers_and_tables)
{
    const char *script = scratch_write_text(
        "edit.lua",
        "local bell = instrument('corpus/patches/bell.json')\n"
        "bell:set('hum.phase', 2)\n"
        "bell:set('hum.mul', {ugen = 'line', ['end'] = 0.25})\n"
        "bell:set('patch', {['hum.mul.start'] = 4})\n"
        "print(bell:get('hum.phase') + bell:get('hum.mul.end') + bell:get('hum.mul.start'))\n");
    const outcome run = SMUCK("events", script);
    assert_contains(run.err, "6.25");
    assert_int_equal(run.status, 0);
}
