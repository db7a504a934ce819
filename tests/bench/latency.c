/** How late MIDI leaves, and how soon a controller is heard, through a real JACK server. */
#include "harness/benchmark.h"
#include "harness/jack_server.h"
#include "harness/midi_probe.h"
#include "harness/random.h"
#include "harness/scratch.h"
#include "harness/testing.h"

#include <smuck/device.h>
#include <smuck/file.h>
#include <smuck/midi_port.h>
#include <support/array.h>
#include <support/monotonic.h>
#include <support/thread.h>

#include <sys/prctl.h>

/** A note every 5 ms, for ten seconds. */
enum { NOTES = 2000, NOTES_PER_BEAT = 100, RATE_CHANGES = 50, SENDER_PRIORITY = 6 };
static const double note_seconds = 0.5 / NOTES_PER_BEAT;

typedef struct {
    double deadline;
    size_t count;
    double milliseconds[NOTES];
} stopwatch;

static void take(stopwatch *watch, double seconds)
{
    if (watch->count < NOTES) {
        watch->milliseconds[watch->count++] = 1000 * seconds;
    }
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double percentile(stopwatch *watch, double share)
{
    qsort(watch->milliseconds, watch->count, sizeof(double), compare_doubles);
    return watch->milliseconds[(size_t)ceil(share * (double)watch->count) - 1];
}

static void keep_deadline(void *state, double time)
{
    ((stopwatch *)state)->deadline = time;
}

static void time_note(void *state, int voice, const smuck_played_note *note)
{
    (void)voice;
    (void)note;
    stopwatch *watch = state;
    take(watch, clock_seconds(CLOCK_REALTIME) - watch->deadline);
}

static void *sleep_barely(void *context)
{
    thread_hurry(SENDER_PRIORITY);
    prctl(PR_SET_TIMERSLACK, 1UL);
    const double start = monotonic_time();
    for (int i = 1; i <= NOTES; i++) {
        monotonic_sleep_until(start + i * note_seconds);
        take(context, monotonic_time() - (start + i * note_seconds));
    }
    return NULL;
}

static smuck_score *score_of(int parts, int first, int notes)
{
    smuck_score *score = smuck_score_new();
    for (int i = 0; i < parts; i++) {
        smuck_measure *measure = smuck_measure_new();
        for (int n = first; n < first + notes; n++) {
            smuck_note *note = smuck_note_new(69 + n % 2, smuck_beats(1, NOTES_PER_BEAT));
            assert_ok(smuck_note_set_onset(note, smuck_beats(n, NOTES_PER_BEAT)));
            assert_ok(smuck_measure_add(measure, note));
        }
        smuck_part *part = smuck_part_new();
        assert_ok(smuck_part_add(part, measure));
        assert_ok(smuck_score_add(score, part));
    }
    return score;
}

/**
 * The second of two parts in unison is a stopwatch. The sender thread calls it just after handing
 * the first part's note to the port, so its readings include all the work of sending.
 */
static void time_sending(const midi_probe *probe)
{
    static const smuck_instrument_type type = {sizeof type, time_note, .deadline = keep_deadline};
    static stopwatch ours;
    static stopwatch bare;
    smuck_engine *engine = smuck_engine_open(SMUCK_AUDIO_NULL, NULL, 0, 0, NULL);
    require(engine, "no engine");
    smuck_instrument *port = smuck_orchestra_make(smuck_orchestra_new(engine), "midi:bench:ear",
                                                  NULL, WORDS("midi-api=jack"), NULL);
    require(port, "no port");
    smuck_score *score = score_of(2, 0, NOTES);
    smuck_playhead *head = smuck_playhead_new(score);
    smuck_playhead_set_instrument(head, 0, port);
    smuck_playhead_set_instrument(head, 1, smuck_instrument_new(&type, &ours, "stopwatch", 4));
    assert_ok(smuck_playhead_attach(head, engine));
    smuck_playhead_play(head);

    pthread_t sleeper;
    assert_ok(smuck_engine_start(engine, NULL));
    require(thread_start(&sleeper, "bare", sleep_barely, &bare), "no thread");
    pthread_join(sleeper, NULL);
    smuck_engine_wait(engine, 10);
    smuck_engine_free(engine);
    smuck_score_free(score);
    require(ours.count == NOTES && midi_probe_count(probe) >= 2 * (size_t)NOTES, "notes were lost");

    benchmark_report("MIDI message leaves late by, median", percentile(&ours, 0.5), "ms",
                     NO_TARGET);
    benchmark_report("  bare clock_nanosleep, median", percentile(&bare, 0.5), "ms", NO_TARGET);
    benchmark_report("MIDI message leaves late by, 99th percentile", percentile(&ours, 0.99), "ms",
                     1);
    benchmark_report("  bare clock_nanosleep, 99th percentile", percentile(&bare, 0.99), "ms",
                     NO_TARGET);
}

static double await_sound(const midi_probe *probe, bool wanted)
{
    const double limit = monotonic_time() + 10;
    double since = midi_probe_sound_since(probe);
    for (; wanted == (bool)isnan(since); since = midi_probe_sound_since(probe)) {
        require(monotonic_time() < limit, "the sound did not %s", wanted ? "start" : "stop");
        sleep_seconds(0.001);
    }
    return since;
}

/**
 * The program holds at rate 0, a millisecond before its notes. A controller sets the rate to 1, and
 * the server's frames are counted from that message to the first sound at the program's port.
 */
static void time_rate_changes(midi_probe *probe)
{
    static stopwatch heard;
    const char *path = scratch_path("late.mid");
    smuck_score *score = score_of(1, NOTES_PER_BEAT, NOTES);
    assert_ok(smuck_score_write(score, path, NULL, 0, NULL, NULL));
    smuck_score_free(score);
    const process playing = process_start(
        WORDS(SMUCK_PROGRAM, "play", path, "--audio", "jack", "--instrument", "sine", "--set",
              "reverb=0", "--rate", "0", "--midi-api", "jack", "--midi-in", "bench:hand", "--map",
              "cc1=rate:0:1", "--map", "cc2=position:0:0.998"));
    require(midi_probe_listen_to(probe, "smuck:outport 0"), "%s", scratch_read(playing.err_path));
    sleep_seconds(0.5);
    dice rolls = {1};
    for (int i = 0; i < RATE_CHANGES; i++) {
        midi_probe_send(probe, 0xB0, 1, 0);
        midi_probe_send(probe, 0xB0, 2, 127);
        await_sound(probe, false);
        sleep_seconds(0.05 + 0.01 * dice_fraction(&rolls));
        const double sent = midi_probe_send(probe, 0xB0, 1, 127);
        take(&heard, await_sound(probe, true) - sent);
    }
    process_stop(playing, SIGINT);
    benchmark_report("rate change at a MIDI input to its sound, median", percentile(&heard, 0.5),
                     "ms", NO_TARGET);
    benchmark_report("rate change at a MIDI input to its sound, longest", percentile(&heard, 1),
                     "ms", 30);
}

int main(void)
{
    jack_server_need();
    midi_probe *probe = midi_probe_open("bench");
    time_sending(probe);
    time_rate_changes(probe);
    midi_probe_close(probe);
    return EXIT_SUCCESS;
}
