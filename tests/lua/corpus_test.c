/* The scripts and the live pieces in the corpus. */
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <support/array.h>

enum { SECOND = 48000, MAX_ONSETS = 512 };

typedef struct {
    size_t count;
    long samples[MAX_ONSETS];
    long pitches[MAX_ONSETS];
} onsets;

static const char *shell(const char *line)
{
    const outcome run = script_shell("", line);
    require(run.status == 0, "%s\n%s", line, run.err);
    return run.out;
}

/** The ons of a live piece for which an awk condition holds. */
static onsets onsets_of(const char *piece, const char *condition)
{
    const char *text = shell(
        scratch_format("smuck events corpus/live/%s | awk '$4 == \"on\" && %s { print $1, $5 }'",
                       piece, condition));
    onsets found = {0};
    for (char *end = NULL; *text && found.count < MAX_ONSETS; text = end + 1) {
        found.samples[found.count] = strtol(text, &end, 10);
        found.pitches[found.count++] = strtol(end, &end, 10);
    }
    return found;
}

TEST(three_pulses_join_on_the_grid_of_the_first_and_keep_their_own_periods)
{
    const struct {
        int pitch;
        long start, period;
        size_t count;
    } pulses[] = {{76, 0, 300, 48}, {71, 1200, 400, 33}, {79, 2700 + 150, 500, 23}};
    for (size_t p = 0; p < COUNT_OF(pulses); p++) {
        const onsets found = onsets_of("phasing.lua", scratch_format("$5 == %d", pulses[p].pitch));
        assert_int_equal(found.count, pulses[p].count);
        for (long i = 0; i < (long)found.count; i++) {
            assert_int_equal(found.samples[i], (pulses[p].start + i * pulses[p].period) * 48);
        }
    }
}

TEST(chords_come_each_bar_and_the_bass_joins_at_the_third_on_their_roots)
{
    const long beat = SECOND * 60 / 100;
    const onsets keys = onsets_of("chords.lua", "$2 == 1");
    const onsets bass = onsets_of("chords.lua", "$2 == 2");
    assert_int_equal(keys.count, 8 * 4);
    assert_int_equal(bass.count, 6 * 2);
    for (long i = 0; i < (long)keys.count; i++) {
        assert_int_equal(keys.samples[i], i / 4 * 4 * beat);
    }
    for (long i = 0; i < (long)bass.count; i++) {
        const long bar = 2 + i / 2;
        assert_int_equal(bass.samples[i], (4 * bar + 3 * (i % 2)) * beat);
        assert_int_equal(bass.pitches[i], keys.pitches[4 * bar] - 12 + 7 * (i % 2));
    }
}

/** When the drifting playhead reaches a place, in beats. */
static double drifter_reaches(double place)
{
    return place <= 4       ? place
           : place <= 12.25 ? 4 + (place - 4) * 8 / 8.25
           : place <= 20.25 ? place - 0.25
           : place <= 28    ? 20 + (place - 20.25) * 8 / 7.75
                            : place;
}

TEST(two_playheads_drift_a_sixteenth_apart_lock_and_come_together_again)
{
    /* The figure has one B4, which is its fourth sixteenth. */
    const onsets found = onsets_of("drift.lua", "$5 == 71");
    assert_int_equal(found.count, 2 * 16);
    for (size_t lap = 0; lap < 16; lap++) {
        const double place = 2 * (double)lap + 0.75;
        assert_near(found.samples[2 * lap], drifter_reaches(place) * SECOND / 2, 0.5);
        assert_near(found.samples[2 * lap + 1], place * SECOND / 2, 0);
    }
}

TEST(a_branching_score_plays_a_whole_answer_after_each_call_and_then_its_ending)
{
    const char *const answers[] = {"0:81 500:79 1000:76 1500:79 2000:81 ",
                                   "0:76 1500:74 2000:72 3000:69 "};
    int times_chosen[2] = {0};
    for (int seed = 0; seed < 3; seed++) {
        const onsets found = onsets_of(scratch_format("branching.lua --seed %d", seed), "1");
        const char *bars[9] = {"", "", "", "", "", "", "", "", ""};
        for (size_t i = 0; i < found.count; i++) {
            const long bar = found.samples[i] / (2L * SECOND);
            require(bar < 9 && found.samples[i] % 24 == 0, "a note at %ld", found.samples[i]);
            bars[bar] = scratch_format("%s%ld:%ld ", bars[bar],
                                       found.samples[i] % (2L * SECOND) / 24, found.pitches[i]);
        }
        for (size_t bar = 0; bar < 8; bar += 2) {
            const bool is_second = strcmp(bars[bar + 1], answers[0]) != 0;
            assert_string_equal(bars[bar], "0:72 1000:74 2000:76 3000:79 ");
            assert_string_equal(bars[bar + 1], answers[is_second]);
            times_chosen[is_second]++;
        }
        assert_string_equal(bars[8], "0:60 0:64 0:67 0:72 ");
    }
    assert_true(times_chosen[0] > 0 && times_chosen[1] > 0);
}

TEST(a_script_renders_to_the_same_sound_each_time)
{
    shell("for n in 1 2; do smuck render corpus/live/chords.lua --duration 6 -o $n.wav; done;"
          "cmp 1.wav 2.wav && smuck render corpus/live/phasing.lua --duration 1 -o pulse.wav");
    const recording pulse = recording_read(scratch_path("pulse.wav"));
    assert_near(recording_onset(recording_between(pulse, 0.25, 1), 1e-3), 0.05, 0.001);
    assert_near(recording_pitch(recording_between(pulse, 0.3, 0.36), 60, 90), 76, 0.1);
    assert_true(recording_rms(pulse, LEFT) > 10 * recording_rms(pulse, RIGHT));
}

TEST(each_part_goes_to_a_file_of_its_own_inside_the_folder)
{
    scratch_write_text("duet.smk", "@part ../Violin\nc5\n@part ../Violin\ne4\n");
    assert_string_equal(shell("smuck run corpus/scripts/parts.lua duet.smk apart smk && "
                              "for f in apart/*; do smuck notes $f | tail -n +2 | cut -f 4; done"),
                        "apart/01--Violin.smk\napart/02--Violin.smk\n72\n64\n");
}

TEST(a_practice_track_brings_one_voice_forward_and_slows_them_all)
{
    shell("smuck run corpus/scripts/practice.lua corpus/round.smk practice 0.5");
    script_prints("local track = smuck.read('practice/02-Alto.mid')\n"
                  "assert(#track == 4 and math.abs(track.bpm - 56) < 0.01)\n"
                  "assert(track[2].program == 0 and track[2].volume == 127 and track[2].pan < 64)\n"
                  "assert(track[1].program == 73 and track[1].volume == 64 and track[1].pan > 64)\n"
                  "assert(#smuck.scores_in('practice') == 4)");
}

TEST(each_voice_of_a_canon_enters_later_and_moved)
{
    scratch_write_text("theme.smk", "c5|q d\n");
    assert_string_equal(
        shell("smuck run corpus/scripts/canon.lua theme.smk canon.json 3 1.5 -P5 &&"
              "smuck notes canon.json | tail -n +2 | cut -f 1,2,4 | xargs printf '%g '"),
        "0 0 72 0 1 74 1 1.5 65 1 2.5 67 2 3 58 2 4 60 ");
}

TEST(ranges_are_listed_for_a_folder_and_a_bad_file_is_passed_over)
{
    const outcome run = script_shell(
        "",
        "mkdir -p songs/old && echo 'g3 r bb5 c4' > songs/old/a.smk && echo '<' > songs/b.xml &&"
        "touch songs/.c.smk songs/d.txt && smuck run corpus/scripts/ranges.lua songs");
    assert_string_equal(run.out, "file\tpart\tlowest\thighest\tsemitones\n"
                                 "songs/old/a.smk\t1\tG3\tBb5\t27\n");
    assert_contains(run.err, "songs/b.xml");
}
