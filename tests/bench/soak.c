/*
 * Ten minutes of abuse for a daemon on JACK, under which a steady loop must keep time. The
 * environment's SMUCK_SOAK_SECONDS sets another length.
 */
#include <harness/benchmark.h>
#include <harness/daemon.h>
#include <harness/jack_server.h>
#include <harness/random.h>
#include <harness/scratch.h>

#include <support/array.h>

#include <math.h>
#include <pthread.h>

enum { SLOTS = 12, PULSE_SAMPLES = JACK_SAMPLE_RATE / 8, STEADY_ID = 1 };

static const double seconds_between_requests = 0.04;
static const double seconds_between_large_scores = 15;

typedef struct {
    caller subscriber;
    long pulses;
    long misplaced;
    long lost;
    long sounding;
} tally;

static void *keep_tally(void *context)
{
    tally *self = context;
    double first = 0;
    for (json_t *event; (event = caller_read(self->subscriber)); json_decref(event)) {
        const bool is_on = strcmp(text_in(event, "event"), "on") == 0;
        self->sounding += is_on - (strcmp(text_in(event, "event"), "off") == 0);
        self->lost += strcmp(text_in(event, "event"), "lost") == 0;
        if (is_on && number_in(event, "id") == STEADY_ID) {
            first = self->pulses == 0 ? number_in(event, "sample") : first;
            self->misplaced +=
                number_in(event, "sample") != first + (double)(self->pulses++ * PULSE_SAMPLES);
        }
    }
    return NULL;
}

static const char *inputs[8];

static void write_inputs(void)
{
    static const char *const files[][2] = {
        {"chords.smk", "c3:e:g|h f3:a:c4"},
        {"broken.smk", "c4 h9"},
        {"shreds.lua", "for i = 1, 4 do spork(function() while true do\n"
                       "play(60 + i, 0.2, second) wait(i * 100 * ms) end end) end"},
        {"recursion.lua", "function again() play(80, 0.2, 5 * second)\n"
                          "schedule(now() + 250 * ms, 'again') end again()"},
        {"endless.lua", "play(50, 0.2, minute) while true do pcall(error) end"},
        {"failing.lua", "play(51, 0.2, minute) wait(50 * ms) error('as meant')"},
        {"unparsable.lua", "function ("},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        inputs[i] = scratch_write_text(files[i][0], files[i][1]);
    }
    inputs[COUNT_OF(files)] = SMUCK_SOURCE_DIR "/corpus/minuet.musicxml";
}

/** Returns whether the daemon did it. */
static bool meddle(caller client, dice *rolls)
{
    static const char *const grids[] = {"now", "now", "beat", "bar", "100ms"};
    const char *at = grids[dice_between(rolls, 0, COUNT_OF(grids) - 1)];
    const char *input = inputs[dice_between(rolls, 0, COUNT_OF(inputs) - 1)];
    const int slot = dice_between(rolls, 1, SLOTS);
    json_t *answer =
        dice_fraction(rolls) < 0.3
            ? caller_ask(client, "{'command':'remove','target':'s%d'}", slot)
            : caller_ask(client, "{'command':'replace','target':'s%d','args':['%s'],'at':'%s'}",
                         slot, input, at);
    if (strstr(text_in(answer, "error"), "there is no piece")) {
        json_decref(answer);
        answer = caller_ask(client, "{'command':'add','name':'s%d','args':['%s'],'at':'%s'}", slot,
                            input, at);
    }
    const bool done = json_is_true(json_object_get(answer, "ok"));
    json_decref(answer);
    return done;
}

static double resident_megabytes(process daemon)
{
    const char *line = strstr(scratch_read(scratch_format("/proc/%d/status", daemon.id)), "VmRSS:");
    return line ? strtod(line + strlen("VmRSS:"), NULL) / 1024 : NAN;
}

typedef struct {
    long requests;
    long done;
    long large_scores;
    double megabytes[2]; /**< The most in the second quarter of the time, and in the last. */
} abuse;

static abuse soak(process daemon, caller client, double seconds)
{
    const char *large = benchmark_input("grosse-fuge.mxl");
    abuse made = {0};
    dice rolls = {1};
    const double start = monotonic_seconds();
    double passed = 0;
    while (passed < seconds) {
        if (large && passed > (double)made.large_scores * seconds_between_large_scores) {
            json_decref(caller_ask(client, "{'command':'remove','target':'large'}"));
            made.large_scores += SMUCK("add", large, "--name=large", "--at=bar").status == 0;
        }
        made.done += meddle(client, &rolls);
        const int quarter = (int)(4 * passed / seconds);
        if (++made.requests % 20 == 0 && quarter % 2 == 1) {
            made.megabytes[quarter / 2] =
                fmax(made.megabytes[quarter / 2], resident_megabytes(daemon));
        }
        sleep_seconds(seconds_between_requests);
        passed = monotonic_seconds() - start;
    }
    return made;
}

int main(void)
{
    const char *asked = getenv("SMUCK_SOAK_SECONDS");
    const double seconds = asked ? strtod(asked, NULL) : 600;
    jack_server_need();
    write_inputs();
    const process daemon = daemon_start(WORDS("--audio=jack"));
    const caller client = caller_open();
    tally heard = {caller_open()};
    json_decref(caller_ask(heard.subscriber, "{'command':'subscribe','notes':true}"));
    pthread_t listening;
    pthread_create(&listening, NULL, keep_tally, &heard);
    SMUCK("add", "-e", "c5|s d e f", "--loop", "--instrument=sine");

    const abuse made = soak(daemon, client, seconds);

    json_t *status = caller_ask(client, "{'command':'status'}");
    const json_t *steady = json_array_get(json_object_get(status, "pieces"), 0);
    json_decref(caller_ask(client, "{'command':'remove','target':'all'}"));
    sleep_seconds(0.5);
    SMUCK("quit");
    pthread_join(listening, NULL);
    const double due = floor(number_in(steady, "age") * JACK_SAMPLE_RATE / PULSE_SAMPLES);
    benchmark_report("soak: length", seconds, "s", NO_TARGET);
    benchmark_report("soak: adds, replaces and removes done", (double)made.done, "", NO_TARGET);
    benchmark_report("soak: broken ones refused", (double)(made.requests - made.done), "",
                     NO_TARGET);
    benchmark_report("soak: 5 MB scores added", (double)made.large_scores, "", NO_TARGET);
    benchmark_report("soak: notes of the steady loop", (double)heard.pulses, "", NO_TARGET);
    benchmark_report("soak: of those, lost or off their sample",
                     fmax(due - (double)heard.pulses, 0) + (double)(heard.misplaced + heard.lost),
                     "", NONE_ALLOWED);
    benchmark_report("soak: its events late at the device", number_in(steady, "missed"), "",
                     NO_TARGET);
    benchmark_report("soak: underruns", number_in(json_object_get(status, "engine"), "underruns"),
                     "", NO_TARGET);
    benchmark_report("soak: notes left on", fabs((double)heard.sounding), "", NONE_ALLOWED);
    benchmark_report("soak: memory in the last quarter", made.megabytes[1], "MB", NO_TARGET);
    benchmark_report("soak: that / memory in the second quarter",
                     made.megabytes[1] / made.megabytes[0], "x", 1.1);
    json_decref(status);
    return process_wait(daemon, 10).status;
}
