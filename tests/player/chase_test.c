/* What is sent after a jump, so that an instrument is as it would be at the new place. */
#include <harness/cue_log.h>
#include <harness/midi_bytes.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <smuck/file.h>
#include <smuck/playhead.h>

/** The controls that a seek to `beat` sends, once `track` has been played for `played` beats. */
static const char *after_seek(const char *track, int played, int beat)
{
    const midi_bytes file = MIDI_FILE(0, 1, track);
    smuck_score *score = smuck_score_decode(file.bytes, file.size, "x.mid", NULL, NULL);
    require(score, "no score");
    cue_log *log = cue_log_new(1000);
    smuck_playhead *head = smuck_engine_add(log->engine, score);
    cue_log_run_to(log, played * 500 + 1);
    cue_log_take(log);
    smuck_playhead_seek(head, smuck_beats(beat, 1));
    cue_log_run_to(log, played * 500 + 2);
    const char *text = strchr(cue_log_take(log), ':');
    cue_log_free(log);
    smuck_score_free(score);
    return text ? text + 1 : "";
}

static const char *drums_in_bank(int bank)
{
    return scratch_format("00 99 24 64 02 B9 00 %02X 00 C9 01 20 89 24 00" MIDI_END, bank);
}

#define NOTE "00 90 3C 64 "
#define END " 20 80 3C 00" MIDI_END
#define BEND_RANGE "00 B0 65 00 00 B0 64 00 "

TEST(a_coarse_data_entry_clears_the_fine_one)
{
    assert_string_equal(after_seek(NOTE BEND_RANGE "00 B0 06 02 00 B0 26 32 02 B0 06 0C" END, 1, 3),
                        "cc6=12,cc38=0");
}

TEST(the_coarse_byte_of_a_controller_clears_its_fine_byte)
{
    assert_string_equal(
        after_seek(NOTE "00 B0 01 02 00 B0 21 32 02 B0 01 03 00 B0 21 32" END, 1, 3),
        "cc1=3,cc33=50");
}

TEST(increments_step_a_bend_range_by_cents_and_coarse_tuning_by_semitones)
{
    assert_string_equal(after_seek(NOTE BEND_RANGE "02 B0 61 00" END, 1, 3), "cc6=1,cc38=99");
    assert_string_equal(after_seek(NOTE "00 B0 65 00 00 B0 64 02 02 B0 60 00" END, 1, 3),
                        "cc6=65,cc38=0");
}

TEST(a_parameter_that_is_set_later_gets_its_default)
{
    assert_string_equal(after_seek(NOTE "02 B0 63 01 00 B0 62 20 00 B0 06 10" END, 3, 1),
                        "cc6=64,cc101=127,cc100=127");
}

TEST(drums_go_back_to_a_bank_of_drums)
{
    assert_string_equal(after_seek(drums_in_bank(127), 3, 1), "p0");
    assert_string_equal(after_seek(drums_in_bank(126), 3, 1), "cc0=127,p0");
    assert_string_equal(after_seek(drums_in_bank(120), 3, 1), "p0");
    assert_string_equal(after_seek(NOTE "02 B0 00 08 00 C0 01" END, 3, 1), "cc0=0,p0");
}

TEST(software_goes_back_to_no_reverb)
{
    assert_string_equal(after_seek(NOTE "02 B0 5B 70" END, 3, 1), "cc91=0");
}

TEST(an_edit_to_the_master_of_a_zone_reaches_its_members)
{
    const midi_bytes file =
        MIDI_FILE(0, 1, NOTE "00 B0 65 00 00 B0 64 06 00 B0 06 01 00 91 40 64 20 81 40 00" END);
    smuck_score *score = smuck_score_decode(file.bytes, file.size, "x.mid", NULL, NULL);
    require(score, "no score");
    cue_log *log = cue_log_new(1000);
    smuck_engine_add(log->engine, score);
    cue_log_run_to(log, 100);
    cue_log_take(log);
    assert_ok(smuck_measure_add_event(first_measure(score, 0),
                                      &(smuck_event){SMUCK_EVENT_CONTROLLER, {1, 1}, 64, 127}));
    cue_log_run_to(log, 600);
    assert_string_equal(cue_log_take(log), "500:cc64=127,cc64=127");
    cue_log_free(log);
    smuck_score_free(score);
}
