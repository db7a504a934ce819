/* Shreds that take too much time or memory, or fail. A sample is a millisecond here. */
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/testing.h>

#include <support/array.h>

TEST(a_call_that_overruns_its_budget_hands_its_arguments_to_its_handler)
{
    assert_string_equal(
        script_onsets("local function count(pitch, n) for _ = 1, n do end play(pitch) end\n"
                      "local function overrun(pitch) play(pitch + 1) end\n"
                      "schedule({at = 5, budget = 2 * ms, overrun = overrun}, count, 60, 1e4)\n"
                      "schedule({at = 9, budget = 2 * ms, overrun = overrun}, count, 70, 1e6)\n"
                      "schedule(12, count, 80, 1e6)"),
        "5:60 9:71 12:80 ");
}

TEST(a_runaway_or_an_error_ends_that_shred_alone)
{
    const char *overrun = "the shred was ended for working over 20 ms without letting time pass";
    const char *const cases[][2] = {
        {"while true do end", overrun},
        {"while true do pcall(function() while true do end end) end", overrun},
        {"while true do xpcall(error, function() while true do end end) end", overrun},
        {"while true do coroutine.resume(coroutine.create(function() ::a:: goto a end)) end",
         overrun},
        {"local function f() while true do end end "
         "while true do pcall(table.sort, {1, 2}, function() xpcall(coroutine.wrap(f), f) end) end",
         overrun},
        {"local x <close> = setmetatable({}, {__close = function() while true do end end})",
         overrun},
        {"local co = coroutine.create(function() local x <close> = setmetatable({}, {__close = "
         "function() while true do end end}) coroutine.yield() end) "
         "coroutine.resume(co) coroutine.close(co) play(1)",
         overrun},
        {"pcall(coroutine.wrap(function() local x <close> = setmetatable({}, {__close = "
         "function() while true do end end}) error() end)) play(1)",
         overrun},
        {"while true do wait(0) end", overrun},
        {"while true do coroutine.yield() end", overrun},
        {"local function f() schedule(now(), f) end f()", overrun},
        {"local e = event() spork(function() while true do e:wait() e:signal() end end) "
         "wait(0) while true do e:signal() e:wait() end",
         overrun},
        {"local h = playhead(smuck.score()) while true do h:play():wait() end", overrun},
        {"local s = 'x' while true do pcall(function() s = s .. s end) end", "too much memory"},
        {"local t = {} while true do t[#t + 1] = ('x'):rep(1e3):rep(4e3) wait(1) end",
         "too much memory"},
        {"local function f(t) schedule(now() + 1, f, {t, ('x'):rep(1e3):rep(4e3)}) end f()",
         "too much memory"},
        {"local p = smuck.part('c') while true do p:duplicate() end", "too much memory"},
        {"local function f() return 1 + f() end budget(second) f()", "stack overflow"},
        {"error('wrong')", "wrong"},
        {"pcall(os.exit, 1)", "the shred exited with a failure"},
        {"setmetatable({}, {__gc = print})", "shreds cannot use __gc"},
        {"table.sort({1, 2}, function() wait(1) end)", "a shred cannot wait in"},
        {"wait(-1)", "the time to wait is a number from 0 to inf, not -1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome run = script_events(
            scratch_format("budget(20 * ms) spork(function()\n%s\nend) wait(100) play(60, 1, 1)",
                           cases[i][0]),
            "");
        require(run.status == 1 && strcmp(run.out, "100+60 101-60 ") == 0, "%s gave %d: %s\n%s",
                cases[i][0], run.status, run.out, run.err);
        assert_contains(run.err, "smuck: script.lua:2: ");
        assert_contains(run.err, cases[i][1]);
    }
}

TEST(exiting_is_no_failure_and_cannot_be_caught)
{
    assert_string_equal(
        script_onsets(
            "schedule(5, play, 60) coroutine.wrap(function() pcall(os.exit) play(1) end)()"
            "play(2)"),
        "5:60 ");
}

TEST(a_budget_runs_out_at_the_same_instruction_each_time)
{
    const char *code = "n = 0 schedule({at = 0, budget = 5, overrun = function() print(n) end},"
                       "function() while true do n = n + 1 end end)";
    const char *first = script_says(code);
    assert_true(strtol(first, NULL, 10) > 1000);
    assert_string_equal(script_says(code), first);
}

TEST(shreds_that_multiply_end_their_script_and_no_other)
{
    scratch_write_text("rabbits.lua", "local function f() spork(f) spork(f) wait(1) end f()");
    const outcome run = script_events("add('rabbits.lua') wait(5) play(60, 1, 1)", "");
    assert_string_equal(run.out, "5+60 6-60 ");
    assert_contains(run.err, "rabbits.lua:1: a script cannot have over ");
}

TEST(a_file_cannot_be_given_a_finalizer_but_can_be_given_a_method)
{
    assert_string_equal(script_says("local files = getmetatable(io.stdout)\n"
                                    "files.__gc = function() print('finalized') end\n"
                                    "function files.__index:greet() print('hello') end\n"
                                    "io.tmpfile():greet() collectgarbage()"),
                        "hello\n");
}

TEST(garbage_is_collected)
{
    script_says(
        "for _ = 1, 300 do local _ = ('x'):rep(1e3):rep(1e3), smuck.score('c d e') wait(1) end\n"
        "assert(collectgarbage('count') < 30000)");
}
