/* Coroutines whose __close methods close others, in a shred and under `smuck run`. */
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/testing.h>

/** suspended(f) is a coroutine that calls f when it is closed. */
#define PRELUDE                                                                                    \
    "if budget then budget(1000 * second) end\n"                                                   \
    "local function closer(f) return setmetatable({}, {__close = f}) end\n"                        \
    "local function suspended(f)\n"                                                                \
    "  local co = coroutine.create(function() local _ <close> = closer(f) coroutine.yield() "      \
    "end)\n"                                                                                       \
    "  coroutine.resume(co) return co end\n"                                                       \
    "local function chain(length, close)\n"                                                        \
    "  local last = suspended(function() print('the end') end)\n"                                  \
    "  for _ = 2, length do local co = last last = suspended(function() close(co) end) end\n"      \
    "  return last end\n"                                                                          \
    "local function close(co) local ok, why = coroutine.close(co) if not ok then error(why, 0) "   \
    "end end\n"

static const char *batch_says(const char *code)
{
    const outcome run = SMUCK("run", scratch_write_text("batch.lua", code));
    require(run.status == 0, "it gave %d: %s", run.status, run.err);
    return run.out;
}

static void assert_both_say(const char *code, const char *expected)
{
    const char *whole = scratch_format(PRELUDE "%s", code);
    assert_string_equal(script_says(whole), expected);
    assert_string_equal(batch_says(whole), expected);
}

/** Lua words it in more than one way, but it must be an error that can be caught. */
static void assert_both_overflow(const char *code)
{
    assert_both_say(scratch_format("local ok, why = pcall(function() %s end)\n"
                                   "print(ok, (why:find('stack overflow') or why:find('error "
                                   "handling')) and 'overflow' or why)",
                                   code),
                    "false\toverflow\n");
}

TEST(a_short_chain_is_closed_to_its_end_again_and_again)
{
    assert_both_say("print(coroutine.close(chain(40, close))) close(chain(40, close))",
                    "the end\ntrue\nthe end\n");
}

TEST(a_long_chain_is_an_error)
{
    assert_both_overflow("close(chain(30000, close))");
}

TEST(so_is_a_short_one_with_many_c_calls_between_its_links)
{
    assert_both_overflow("local function dive(n, co) if n == 0 then return close(co) end\n"
                         "  string.gsub('x', 'x', function() dive(n - 1, co) end) end\n"
                         "close(chain(150, function(co) dive(80, co) end))");
}

TEST(so_are_wrapped_coroutines_that_fail_into_each_other)
{
    assert_both_overflow("local function fail() coroutine.wrap(function()\n"
                         "  local _ <close> = closer(fail) error('failed') end)() end fail()");
    assert_both_overflow("local function nest() coroutine.wrap(nest)() end nest()");
}

TEST(a_finalizer_may_close_a_long_chain)
{
    assert_string_equal(batch_says(PRELUDE "local co = chain(30000, close)\n"
                                           "setmetatable({}, {__gc = function() "
                                           "print((coroutine.close(co))) end})"),
                        "false\n");
}

TEST(a_coroutine_that_is_being_closed_cannot_be_resumed_or_closed)
{
    assert_both_say("local co, wrapped\n"
                    "local function again()\n"
                    "  print((pcall(wrapped)), (coroutine.resume(co)),\n"
                    "        (pcall(coroutine.wrap(coroutine.close), co))) end\n"
                    "wrapped = coroutine.wrap(function() co = coroutine.running()\n"
                    "  local _ <close> = closer(again) coroutine.yield() end)\n"
                    "wrapped() print(coroutine.close(co), coroutine.status(co))",
                    "false\tfalse\tfalse\ntrue\tdead\n");
}

TEST(an_error_in_a_close_method_is_what_closing_gives)
{
    assert_both_say("local co = suspended(function() error(7) end)\n"
                    "print(coroutine.close(co)) print(coroutine.close(co))\n"
                    "print(pcall(coroutine.wrap(function()\n"
                    "  local _ <close> = closer(function(_, n) error(n + 1) end) error(1) end)))",
                    "false\t7\ntrue\nfalse\t2\n");
}
