/* A loop that was scheduled by name and fails, in a daemon. A beat is a twentieth of a second. */
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/subscriber.h>
#include <harness/testing.h>

#include <support/array.h>

enum { BEAT = 2400, CLICK = 30 };

static process daemon_process;

static const char *eval(const char *code)
{
    const outcome ran = SMUCK("eval", code);
    require(ran.status == 0, "%s\n%s", code, ran.err);
    return ran.out;
}

/** Starts a daemon in which `loop` plays CLICK and then `pitch`, on the odd beats. */
static void start(void)
{
    daemon_process = daemon_start(WORDS("--audio=null", "--instrument=silent"));
    subscriber_gather();
    eval("tolerance(minute) metro.bpm, pitch = 1200, 60\n"
         "function loop(label, beat)\n"
         "  assert(label == 'a' and beat == metro.beat) play(30, 1, ms) play(pitch, 1, ms)\n"
         "  call = metro:schedule(beat + 2, 'loop', label, beat + 2)\n"
         "end\n"
         "good = loop metro:schedule(metro:next(2) + 1, 'loop', 'a', metro:next(2) + 1)");
    heard("on", 60, 1);
}

static void wait_for_log(const char *text)
{
    require(wait_for_text(daemon_process.err_path, text, 20), "the log never said: %s", text);
}

static void let_beats_pass(int beats)
{
    const int count = heard_count("on", 1);
    eval(scratch_format("metro:wait(%d) play(1)", beats));
    heard("on", 1, count);
}

/** Gives the daemon's log. */
static const char *quit(void)
{
    assert_int_equal(SMUCK("quit").status, 0);
    return process_wait(daemon_process, 20).err;
}

static int count_of(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

static void assert_back_on_the_odd_beats(double pitch)
{
    assert_int_equal((heard("on", pitch, 0) - heard("on", 60, 0)) % (2 * (int64_t)BEAT), 0);
    assert_int_equal(heard("on", pitch, 2) - heard("on", pitch, 0), 4 * BEAT);
}

TEST(a_loop_plays_up_to_its_error_and_comes_back_when_the_variable_is_mended)
{
    start();
    eval("pitch = 'H4'");
    wait_for_log("'H4'");
    let_beats_pass(12);
    eval("pitch = 'J4'");
    wait_for_log("'J4'");
    eval("pitch = 62");
    assert_back_on_the_odd_beats(62);
    for (int i = heard_count("on", CLICK) - 1; i > 0; i--) {
        assert_int_equal(heard("on", CLICK, i) - heard("on", CLICK, i - 1), 2 * BEAT);
    }
    const char *log = quit();
    assert_int_equal(count_of(log, "'H4'"), 1);
    assert_int_equal(count_of(log, "'loop' will be tried again"), 1);
    assert_int_equal(count_of(log, "'loop' works again"), 1);
}

TEST(a_loop_comes_back_when_its_name_is_defined_again)
{
    start();
    eval("loop = nil");
    wait_for_log("no global function 'loop'");
    let_beats_pass(12);
    eval("loop, pitch = good, 62");
    assert_back_on_the_odd_beats(62);
    assert_int_equal(count_of(quit(), "no global function"), 1);
}

TEST(a_runaway_is_not_run_again_until_it_is_redefined)
{
    start();
    eval("budget(20 * ms) runs = 0 function loop() runs = runs + 1 while true do end end");
    wait_for_log("once it is redefined");
    let_beats_pass(12);
    assert_string_equal(eval("budget(second) loop, pitch = good, 62 return runs"), "1\n");
    assert_back_on_the_odd_beats(62);
    quit();
}

TEST(a_failed_call_can_be_suspended_and_stopped)
{
    start();
    eval("pitch = 'H4'");
    wait_for_log("'H4'");
    eval("suspend(1)");
    let_beats_pass(4);
    const int clicks = heard_count("on", CLICK);
    let_beats_pass(4);
    assert_int_equal(heard_count("on", CLICK), clicks);
    eval("function loop(_, beat) play(62) call = metro:schedule(beat + 2, 'loop', _, beat + 2) end "
         "resume(1)");
    assert_int_equal(heard("on", 62, 2) - heard("on", 62, 1), 2 * BEAT);
    eval("function loop() error('oops') end");
    wait_for_log("oops");
    let_beats_pass(4);
    assert_string_equal(eval("print(call:is_alive()) call:stop() loop = good"), "true\n");
    let_beats_pass(4);
    assert_string_equal(eval("find(1)"), "false\n");
    quit();
}

TEST(a_helper_that_is_called_by_name_is_not_taken_for_the_successor)
{
    start();
    eval("function echo() play(40, 1, ms) end\n"
         "function ring(t) schedule(t + ms, 'echo') play(bell, 1, ms)\n"
         "  schedule(t + 30 * ms, 'ring', t + 30 * ms) end\n"
         "bell = 70 schedule(now(), 'ring', now())");
    heard("on", 70, 1);
    eval("bell = 'H4'");
    wait_for_log("'ring' will be tried again");
    eval("bell = 72");
    assert_int_equal((heard("on", 72, 0) - heard("on", 70, 0)) % 1440, 0);
    assert_int_equal(heard("on", 72, 1) - heard("on", 72, 0), 1440);
    quit();
}

TEST(a_first_call_is_tried_each_bar_and_only_its_time_is_moved_on)
{
    start();
    eval("t0 = now() + 100 schedule(t0, 'late', 7, t0)");
    wait_for_log("'late' will be tried again");
    eval("function late(n, t) result = {n, (t - t0) % metro:beats(4), t == now()} play(62) end");
    heard("on", 62, 0);
    let_beats_pass(12);
    assert_string_equal(eval("result"), "{7, 0, true}\n");
    assert_int_equal(heard_count("on", 62), 1);
    quit();
}

TEST(calls_that_are_no_broken_loop_do_not_pile_up)
{
    start();
    eval("function early(b) metro:schedule(b + 1, 'early', b + 1) error('late line') end\n"
         "function leaves() os.exit(1) end\n"
         "schedule(now(), 'early', metro.beat) schedule(now(), 'leaves') schedule(now(), error)");
    eval("for i = 1, 100 do schedule(now() + i, 'hit') end");
    let_beats_pass(12);
    eval("function hit() play(62) end");
    let_beats_pass(12);
    assert_int_equal(heard_count("on", 62), 8);
    assert_int_equal(count_of(quit(), "will be tried again"), 8);
}

TEST(with_no_daemon_nothing_could_mend_it_so_the_command_ends_and_fails)
{
    const char *const lines[] = {"smuck events script.lua",
                                 "smuck render script.lua -i silent -o out.wav",
                                 "smuck play script.lua --audio null -i silent"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const outcome run =
            script_shell("function loop() play('H4') end schedule(ms, 'loop')", lines[i]);
        assert_int_equal(run.status, 1);
        assert_null(strstr(run.err, "tried again"));
    }
}
