/* Shreds and calls on logical time. A sample is a millisecond here, and a beat is 500 of them. */
#include <harness/scripts.h>
#include <harness/testing.h>

TEST(units_are_samples_at_the_engines_rate)
{
    const outcome run = script_shell("print(samp, ms, second, minute, now(), smuck.now == now)",
                                     "smuck events script.lua --sample-rate 44100");
    assert_string_equal(run.err, "1\t44.1\t44100\t2646000\t0\ttrue\n");
    assert_string_equal(run.out, "sample\tpart\tvoice\tevent\tpitch\tvalue\n");
}

TEST(fractions_of_a_sample_add_up_so_that_nothing_drifts)
{
    assert_string_equal(
        script_says("for i = 1, 7000 do wait(second / 7) if i < 3 then print(now()) "
                    "end end print(now())"),
        "143\n286\n1000000\n");
}

TEST(sync_goes_to_the_next_multiple_and_then_on_by_the_offset)
{
    assert_string_equal(script_says("wait(130) sync(100) print(now()) sync(100) print(now())"
                                    "sync(100, 30) print(now()) sync(100, 30) print(now())"
                                    "sync(100, -10) print(now()) sync(100, -10) print(now())"
                                    "sync(1000 / 3) sync(1000 / 3) print(now())"),
                        "200\n300\n430\n530\n590\n690\n1333\n");
}

TEST(shreds_due_at_one_sample_run_in_the_order_that_they_were_scheduled)
{
    assert_string_equal(
        script_says("for _, name in ipairs{'a', 'b'} do\n"
                    "  spork(function(...) print(...) wait(5) print(name) end, name, nil)\n"
                    "end\n"
                    "print('main') wait(0) print('again') wait(5) print('last')"),
        "main\na\tnil\nb\tnil\nagain\na\nb\nlast\n");
}

TEST(notes_end_before_others_start_whichever_shred_was_first)
{
    assert_string_equal(script_events("spork(function() wait(1) play(60, 1, 9) end)"
                                      "wait(10) play({60, 'E4'}, 1, 0) play(67)",
                                      "")
                            .out,
                        "1+60 10-60 10+60 10+64 10+67 10-60 10-64 510-67 ");
}

TEST(a_setting_comes_after_the_notes_that_were_played_before_it)
{
    assert_string_equal(script_events("play(60, 1, 5) instrument().cc1 = 9 play(62, 1, 5)", "").out,
                        "0+60 0:cc1=9 0+62 5-60 5-62 ");
}

TEST(a_shred_or_a_call_can_be_stopped_by_another_or_by_itself)
{
    assert_string_equal(
        script_onsets("local a = spork(function() while true do play(1) wait(10) end end)"
                      "local b = schedule(30, play, 2)\n"
                      "c = spork(function() play(3) c:stop() play(4) end)\n"
                      "wait(15) assert(a:is_alive() and not c:is_alive())\n"
                      "a:stop() b:stop() a:stop()"),
        "0:1 0:3 10:1 ");
}

TEST(an_event_wakes_one_shred_or_all_and_hands_them_its_values)
{
    assert_string_equal(script_says("local e = event() print(e:signal('lost'))\n"
                                    "for i = 1, 3 do spork(function() print(i, wait(e)) end) end\n"
                                    "wait(7) e:signal(now(), nil) wait(1) print(e:broadcast())\n"
                                    "e:wait() print('never')"),
                        "0\n1\t7\tnil\n2\n2\n3\n");
}

TEST(waits_in_beats_follow_a_change_of_tempo)
{
    assert_string_equal(
        script_onsets(
            "spork(function() for _ = 1, 3 do play(60) metro:wait(2) end end)\n"
            "metro:schedule(3, play, 62)\n"
            "wait(500) metro.bpm = 60 assert(metro.beat == 1 and metro:beats(2) == 2000)\n"
            "metro.bar = 3 metro:sync() play(64) assert(metro:next() == 3)\n"
            "metro:sync(1, 1/3) play(65) assert(metro:time_of(5) == 4500)"),
        "0:60 1500:60 2500:62 2500:64 3500:60 3833:65 ");
    assert_string_equal(script_events("metro:wait(1) play(60)", "--bpm 240").out, "250+60 500-60 ");
}

TEST(a_shred_can_wait_inside_pcall_and_inside_coroutines_of_its_own)
{
    assert_string_equal(
        script_says("local inner = coroutine.wrap(function(a)\n"
                    "  while true do pcall(wait, a) a = coroutine.yield(now()) end end)\n"
                    "outer = coroutine.create(function() coroutine.yield(inner(5), inner(6)) end)\n"
                    "schedule(2, function() print(coroutine.resume(outer)) end)\n"
                    "print(coroutine.resume(outer)) print(coroutine.resume(outer))\n"
                    "print(coroutine.resume(outer)) print(pcall(coroutine.wrap(error), 'x', 0))"),
        "false\tcannot resume non-suspended coroutine\ntrue\t5\t11\ntrue\n"
        "false\tcannot resume dead coroutine\nfalse\tx\n");
}

TEST(calls_run_earliest_first_even_when_their_times_are_past)
{
    assert_string_equal(script_onsets("wait(100) for _, t in ipairs{130, 90, 110, 70, 100, 80} do\n"
                                      "schedule(t, play, t // 10) end"),
                        "100:7 100:8 100:9 100:10 110:11 130:13 ");
}

TEST(a_name_is_looked_up_when_it_is_due_so_a_loop_changes_without_losing_a_beat)
{
    assert_string_equal(
        script_onsets("function beat(t) play(60, 1, 1) schedule(t + 10, 'beat', t + 10) end\n"
                      "beat(0) wait(15)\n"
                      "function beat(t) play(62, 1, 1) if t < 30 then schedule(t + 10, 'beat', t + "
                      "10) end end"),
        "0:60 10:60 20:62 30:62 ");
    assert_contains(script_events("schedule(1, 'nobody')", "").err,
                    "script.lua: there is no global function 'nobody'");
}

TEST(offline_the_wall_clock_counts_from_the_start)
{
    assert_string_equal(script_onsets("wait(500) schedule({clock = clock() + 2}, play, 60)"),
                        "2500:60 ");
}

TEST(chance_and_the_order_of_pairs_are_the_same_each_time_unless_seeded)
{
    const char *code = "for k in pairs{z = 1, a = 1, m = 1, 7, [true] = 1, [-2] = 1} do "
                       "io.write(tostring(k), ' ') end print(math.random(1e9))";
    const char *first = script_says(code);
    assert_contains(first, "-2 1 a m z true ");
    assert_string_equal(script_says(code), first);
    assert_string_not_equal(script_events(code, "--seed 1").err, first);
}

TEST(an_endless_script_is_cut_short_with_its_notes_ended_and_its_exit_hook_run)
{
    const outcome run = script_events("on_exit(function() print(now()) end)\n"
                                      "instrument().cc64 = 127\n"
                                      "while true do play(60, 1, 150) wait(200) end",
                                      "--duration 0.3");
    assert_string_equal(run.out, "0:cc64=127 0+60 150-60 200+60 300-60 300:cc64=0 ");
    assert_string_equal(run.err, "300\n");
}

TEST(a_script_is_checked_before_it_plays)
{
    const outcome broken = script_events("#!/usr/bin/env smuck\nplay(60) end", "");
    assert_int_equal(broken.status, 1);
    assert_string_equal(broken.out, "");
    assert_contains(broken.err, "smuck: script.lua:2: ");
    const outcome steered = script_events("play(60)", "--rate 2");
    assert_int_equal(steered.status, 2);
    assert_contains(steered.err, "--rate is for a score");
    assert_string_equal(script_events("play(tonumber((...)), 1, 1)", "64").out, "0+64 1-64 ");
}

TEST(a_shred_that_waits_alone_still_lets_all_that_is_due_come_first)
{
    assert_string_equal(
        script_events("schedule(3, play, 50, 1, 2) wait(1)\n"
                      "for i = 1, 6 do wait(1) if i % 2 == 0 then play(i, 1, 9) end end\n"
                      "while true do wait(1) end",
                      "--duration 0.01")
            .out,
        "3+50 3+2 5-50 5+4 7+6 10-2 10-4 10-6 ");
}
