/* Shreds in real time: under `play`, and in a daemon. */
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/subscriber.h>
#include <harness/testing.h>

#include <support/array.h>

enum { PULSE = 72, PULSE_SAMPLES = 2400 };

static outcome play(const char *code)
{
    return script_shell(code, "smuck play script.lua --audio null -i silent");
}

static const char *eval(const char *code)
{
    const outcome ran = SMUCK("eval", code);
    require(ran.status == 0, "%s\n%s", code, ran.err);
    return ran.out;
}

static process start(void)
{
    const process daemon = daemon_start(WORDS("--audio=null", "--instrument=silent"));
    subscriber_gather();
    return daemon;
}

static void quit(process daemon)
{
    assert_int_equal(SMUCK("quit").status, 0);
    const outcome ended = process_wait(daemon, 20);
    require(ended.status == 0, "exit %d: %s", ended.status, ended.err);
}

TEST(what_play_loads_first_takes_no_time_and_it_ends_when_nothing_is_left_to_signal)
{
    const outcome run = play("local h = playhead('corpus/canon.musicxml', {to = 0.1})\n"
                             "on_exit(function() print('exit') end)\n"
                             "print(h:play().playing, now()) h:wait() event():wait()");
    assert_int_equal(run.status, 0);
    assert_string_equal(run.err, "true\t0\nexit\n");
}

TEST(a_call_that_would_be_later_than_the_tolerance_is_dropped_and_logged)
{
    const outcome run = play("wait(100 * ms) tolerance(5 * second)\n"
                             "schedule(now() - 10 * second, function() print('stale') end)\n"
                             "schedule(now() - second, function() print('fresh') end)");
    assert_contains(run.err, "smuck: script.lua:2: a call was dropped for being ");
    assert_contains(run.err, "fresh");
    assert_null(strstr(run.err, "stale"));
}

TEST(a_call_by_the_wall_clock_is_heard_at_that_time_of_day)
{
    const outcome run = play("tolerance(minute) wait(100 * ms) local due = clock() + 1.2\n"
                             "assert(math.abs(clock() - os.time()) < 5)\n"
                             "schedule({clock = due}, function() print(clock() - due) end)");
    assert_int_equal(run.status, 0);
    require(*run.err, "the call was not made");
    assert_near(strtod(run.err, NULL), 0, 0.05);
}

TEST(time_passes_for_the_others_while_a_shred_works_or_loads)
{
    const char *const slow[] = {
        "local from = os.clock() while os.clock() < from + 0.1 do end",
        "instrument('slow.c')",
    };
    script_shell("", "{ cat corpus/modules/organ.c; echo \"// $$ $(date)\"; } > slow.c");
    for (size_t i = 0; i < COUNT_OF(slow); i++) {
        const outcome run = play(scratch_format(
            "local ticks = 0 spork(function() while true do wait(ms) ticks = ticks + 1 end end)\n"
            "wait(10 * ms) ticks = 0 %s print(ticks) remove('all')",
            slow[i]));
        require(run.status == 0 && strtol(run.err, NULL, 10) >= 5, "%s: %s", slow[i], run.err);
    }
}

TEST(a_score_that_is_lent_to_another_thread_is_whole_for_every_shred)
{
    const outcome run = play("budget(minute) local s = smuck.score('[c4 d e f |]x2000')\n"
                             "local first, last = s[1][1][1], s[1][2000][4]\n"
                             "spork(function() while true do\n"
                             "  assert(last.pitch - first.pitch == 5) wait(ms) end end)\n"
                             "wait(ms) for _ = 1, 10 do s:transpose(1):perform() end\n"
                             "on_exit(function() s:write('take.mid') end) remove('all')");
    require(run.status == 0, "%s", run.err);
    script_prints("assert(smuck.read('take.mid')[1][1][1].pitch == 70)");
}

TEST(a_steady_loop_keeps_its_samples_through_every_kind_of_runaway)
{
    const process daemon = start();
    eval("tolerance(minute) "
         "function pulse(t) play(72, 0.5, ms) schedule(t + 50 * ms, 'pulse', t + 50 * ms) end "
         "pulse(now())");
    const char *const runaways[][2] = {
        {"while true do pcall(coroutine.wrap(function() while true do end end)) end", "working"},
        {"table.sort({1, 2}, function() while true do end end)", "could not be set aside"},
        {"local s = 'x' while true do s = s .. s end", "too much memory"},
        {"while true do print('flood') end", "working"},
        {"for _ = 1, 1e9 do spork(wait, 1) end", "eval:1:"},
        {"os.exit(1)", "exited"},
    };
    for (size_t i = 0; i < COUNT_OF(runaways); i++) {
        const outcome ran = SMUCK("eval", runaways[i][0]);
        assert_int_equal(ran.status, 1);
        assert_contains(ran.err, runaways[i][1]);
    }
    eval("remove('all')");
    const int count = heard_count("on", PULSE);
    assert_true(count >= 8);
    for (int i = 1; i < count; i++) {
        assert_int_equal(heard("on", PULSE, i), heard("on", PULSE, 0) + (int64_t)i * PULSE_SAMPLES);
    }
    quit(daemon);
}

TEST(what_one_line_makes_is_there_for_the_next)
{
    const process daemon = start();
    eval("bell, head = instrument('sine'), playhead('c4|s d e')");
    eval("head:at(0.25, function() head:seek(0.5) bell:play(90, 1, ms) end) collectgarbage()");
    eval("head:play()");
    assert_int_equal(heard("on", 64, 0), heard("on", 60, 0) + 6000);
    assert_int_equal(heard("on", 90, 0), heard("on", 64, 0));
    assert_int_equal(heard_count("on", 62), 0);
    assert_string_equal(eval("io.write('a', 1) return smuck.chord('C'), {k = {'v'}, [3] = true}"),
                        "a1{60, 64, 67}\t{[3] = true, k = {\"v\"}}\n");
    quit(daemon);
}

TEST(a_line_plays_on_the_sound_that_the_daemon_was_given)
{
    const process daemon = daemon_start(WORDS("--audio=null", "--instrument=sine"));
    assert_string_equal(eval("instrument().detune, playhead('c').detune"), "0\t0\n");
    quit(daemon);
}
