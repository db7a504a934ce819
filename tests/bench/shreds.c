/* What shreds cost: a crowd of them in real time, and a wake-up beside ChucK's. */
#include <harness/benchmark.h>
#include <harness/scratch.h>

#include <math.h>
#include <stdlib.h>

enum { RUNS = 5, CROWD = 10000, CROWD_SECONDS = 10 };

/** Each of `shreds` counts its wake-ups, at a period of its own, for `seconds`. */
typedef struct {
    int shreds;
    int least_period;
    int periods;
    int seconds;
} workload;

static const char *lua_for(workload work)
{
    return scratch_write_text(
        "wake.lua", scratch_format("local count = 0\n"
                                   "local function tick(period)\n"
                                   "  while true do wait(period) count = count + 1 end\n"
                                   "end\n"
                                   "for i = 0, %d - 1 do spork(tick, %d + i %% %d) end\n"
                                   "wait(%d * second + samp) wait(0)\n"
                                   "print(count) remove('all')\n",
                                   work.shreds, work.least_period, work.periods, work.seconds));
}

static const char *chuck_for(workload work)
{
    return scratch_write_text(
        "wake.ck",
        scratch_format("0 => int count;\n"
                       "fun void tick(dur period) {\n"
                       "  while (true) { period => now; count++; }\n"
                       "}\n"
                       "for (0 => int i; i < %d; i++) spork ~ tick((%d + i %% %d)::samp);\n"
                       "%d::second + samp => now; me.yield();\n"
                       "<<< count, \"\" >>>;\n",
                       work.shreds, work.least_period, work.periods, work.seconds));
}

typedef struct {
    double seconds;
    double wake_ups;
} cost;

/** The least processor time of each, taken in turn. Both print how often their shreds woke. */
static void race(workload work, cost *ours, cost *peer)
{
    const char *const *commands[] = {
        WORDS(SMUCK_PROGRAM, "events", lua_for(work), "--instrument", "silent"),
        WORDS("chuck", "--silent", "--srate:48000", chuck_for(work)),
    };
    cost *const costs[] = {ours, peer};
    *ours = *peer = (cost){INFINITY};
    for (int i = 0; i < 2 * RUNS; i++) {
        /* ChucK sometimes crashes as it exits, and such a run is left out. */
        const outcome run = i % 2 ? process_run(commands[1]) : benchmark_run(commands[0], 1);
        if (run.status == 0 && run.cpu_seconds < costs[i % 2]->seconds) {
            *costs[i % 2] = (cost){run.cpu_seconds, strtod(run.err, NULL)};
        }
    }
}

/** Starting up and making the shreds are timed alone, and taken away. */
static void report_wake_up(const char *what, workload work)
{
    cost ours;
    cost peer;
    cost our_start;
    cost peer_start;
    race(work, &ours, &peer);
    work.seconds = 0;
    race(work, &our_start, &peer_start);
    const double our_each =
        (ours.seconds - our_start.seconds) / (ours.wake_ups - our_start.wake_ups);
    const double peer_each =
        (peer.seconds - peer_start.seconds) / (peer.wake_ups - peer_start.wake_ups);
    benchmark_report(what, our_each * 1e9, "ns", NO_TARGET);
    benchmark_report("  over chuck --silent", our_each / peer_each, "x", 1);
}

/** Every shred plays a note four times a second, on one of a hundred instruments. */
static void report_crowd(void)
{
    const char *crowd = scratch_write_text(
        "crowd.lua", scratch_format("local desks = {}\n"
                                    "for i = 1, 100 do desks[i] = instrument('silent') end\n"
                                    "for i = 1, %d do spork(function()\n"
                                    "  local desk = desks[i %% 100 + 1]\n"
                                    "  wait(i)\n"
                                    "  while true do\n"
                                    "    desk:play(30 + i %% 60, 0.5, 100 * ms)\n"
                                    "    wait(250 * ms)\n"
                                    "  end\n"
                                    "end) end\n",
                                    CROWD));
    const outcome run =
        benchmark_run(WORDS(SMUCK_PROGRAM, "play", crowd, "--audio", "null", "--instrument",
                            "silent", "--duration", scratch_format("%d", CROWD_SECONDS)),
                      1);
    benchmark_report("10,000 shreds playing live on silent instruments",
                     run.cpu_seconds / CROWD_SECONDS, "of one core", 1);
    benchmark_report("  time taken over the time played", run.seconds / CROWD_SECONDS, "x", 1.05);
    benchmark_report("  peak memory", run.peak_megabytes, "MB", NO_TARGET);
}

/** The floor under any wake-up that changes shreds: Lua's own switch, with no scheduler or hook. */
static void report_bare_switch(void)
{
    const char *bare = scratch_write_text(
        "bare.lua", "local yield = coroutine.yield\n"
                    "local resume = coroutine.wrap(function() while true do yield() end end)\n"
                    "for _ = 1, 1e7 do resume() end\n");
    const outcome run = benchmark_run(WORDS(SMUCK_PROGRAM, "run", bare), RUNS);
    benchmark_report("a resume and a yield in plain Lua", run.cpu_seconds * 1e2, "ns", NO_TARGET);
}

int main(void)
{
    report_crowd();
    report_bare_switch();
    report_wake_up("a wake-up, 1 shred each sample", (workload){1, 1, 1, 60});
    report_wake_up("a wake-up, 4 shreds each sample", (workload){4, 1, 1, 15});
    report_wake_up("a wake-up, 10 shreds of different periods", (workload){10, 10, 10, 60});
    report_wake_up("a wake-up, 100 shreds each sample", (workload){100, 1, 1, 1});
    report_wake_up("a wake-up, 100 shreds of different periods", (workload){100, 10, 100, 20});
    report_wake_up("a wake-up, 1,000 shreds of different periods", (workload){1000, 2400, 997, 20});
    return EXIT_SUCCESS;
}
