/* The engine runs at 2,000 samples a second, so a beat at 120 is 1,000 samples and a tick is 2. */
#include <harness/cue_log.h>
#include <harness/scratch.h>
#include <harness/testing.h>

static cue_log *heard;
static smuck_playhead *head;
static smuck_score *score;

static void begin(const char *smuckish)
{
    if (heard) {
        cue_log_free(heard);
    }
    heard = cue_log_new(2000);
    score = score_of(smuckish);
    head = smuck_engine_add(heard->engine, score);
    smuck_score_free(score);
}

/** Runs to `sample`, and checks what was played since the last check. */
#define expect(sample, text)                                                                       \
    do {                                                                                           \
        cue_log_run_to(heard, (sample));                                                           \
        assert_string_equal(cue_log_take(heard), (text));                                          \
    } while (0)

static smuck_beat beats(int count)
{
    return smuck_beats(count, 1);
}

static void add_event(smuck_event_kind kind, int beat, int number, int value)
{
    assert_ok(smuck_measure_add_event(first_measure(score, 0),
                                      &(smuck_event){kind, beats(beat), number, value}));
}

static void add_controller(int beat, int number, int value)
{
    add_event(SMUCK_EVENT_CONTROLLER, beat, number, value);
}

TEST(notes_sound_for_their_length_and_offs_come_first)
{
    begin("c4|q c r e|h");
    expect(9000, "0:+60 1000:-60,+60 2000:-60 3000:+64 5000:-64");
    assert_int_equal(smuck_playhead_transport(head), SMUCK_STOPPED);
    assert_false(smuck_engine_is_busy(heard->engine));
    assert_near(smuck_playhead_position(head), 5, 0);
    smuck_playhead_play(head);
    expect(9001, "9000:+60");
}

TEST(a_negative_rate_plays_the_retrograde_from_the_end)
{
    begin("c4|q d|e e|h");
    smuck_playhead_set_rate(head, -2);
    expect(9000, "0:+64 1000:-64,+62 1250:-62,+60 1750:-60");
}

TEST(rate_zero_holds_and_turning_round_keeps_the_note)
{
    begin("c4|q d|h");
    expect(1500, "0:+60 1000:-60,+62");
    smuck_playhead_set_rate(head, 0);
    expect(5000, "");
    assert_near(smuck_playhead_position(head), 1.5, 1e-12);
    smuck_playhead_set_rate(head, -1);
    expect(9000, "5500:-62,+60 6500:-60");
}

TEST(a_playhead_that_starts_at_rate_zero_holds_its_first_note)
{
    begin("c4|q d");
    smuck_playhead_set_rate(head, 0);
    expect(9000, "0:+60");
}

TEST(the_rate_is_read_at_the_next_tick)
{
    begin("c4|q d");
    smuck_playhead_set_tick(head, 0.25);
    expect(100, "0:+60");
    smuck_playhead_set_rate(head, 2);
    expect(9000, "750:-60,+62 1250:-62");
}

TEST(bpm_sets_the_opening_tempo_and_scales_the_later_ones)
{
    begin("c4|q d");
    assert_ok(smuck_score_set_tempo(score, beats(0), 100));
    assert_ok(smuck_score_set_tempo(score, beats(1), 50));
    smuck_playhead_set_bpm(head, 240);
    expect(9000, "0:+60 500:-60,+62 1500:-62");
}

TEST(a_seek_ends_what_is_left_and_starts_what_is_landed_in)
{
    begin("c4|q d|h e|q");
    add_note(first_measure(score, 0), 48, beats(0), beats(4));
    expect(500, "0:+60,+48");
    smuck_playhead_seek(head, beats(2));
    expect(9000, "500:-60,+62 1500:-62,+64 2500:-48,-64");
}

TEST(a_pause_ends_the_notes_and_play_takes_them_up_again)
{
    begin("c4|h d|q");
    expect(501, "0:+60");
    smuck_playhead_pause(head);
    expect(3000, "501:-60");
    assert_false(smuck_engine_is_busy(heard->engine));
    smuck_playhead_play(head);
    expect(5000, "3000:+60 4499:-60,+62");
    smuck_playhead_stop(head);
    smuck_playhead_play(head);
    expect(5001, "5000:-62,+60");
}

TEST(a_loop_strikes_its_first_note_again_and_holds_one_that_spans_it)
{
    begin("c4|q d e f");
    add_note(first_measure(score, 0), 48, beats(0), beats(4));
    smuck_playhead_set_range(head, beats(1), beats(2));
    smuck_playhead_set_loop(head, 3);
    expect(9000, "0:+48,+62 1000:-62,+62 2000:-62,+62 3000:-48,-62");
}

TEST(a_single_pass_lets_the_last_note_hang_over_and_a_loop_does_not)
{
    begin("c4|h");
    assert_ok(smuck_measure_set_length(first_measure(score, 0), beats(1)));
    expect(3000, "0:+60 2000:-60");
    smuck_playhead_set_loop(head, 2);
    smuck_playhead_play(head);
    expect(9000, "3000:+60 4000:-60,+60 5000:-60");
}

TEST(a_note_of_no_length_is_an_on_then_its_off)
{
    for (int rate = -1; rate <= 1; rate += 2) {
        begin("r|h");
        for (int beat = 0; beat <= 2; beat++) {
            add_note(first_measure(score, 0), 61 + rate * (beat - 1), beats(beat), beats(0));
        }
        smuck_playhead_set_rate(head, rate);
        expect(9000, "0:+60,-60 1000:+61,-61 2000:+62,-62");
    }
}

TEST(an_empty_loop_waits_for_its_notes)
{
    begin("c4|q");
    assert_ok(smuck_measure_erase(first_measure(score, 0), 0, 1));
    smuck_playhead_set_loop(head, SMUCK_FOREVER);
    expect(1000, "");
    add_note(first_measure(score, 0), 67, beats(0), beats(1));
    expect(2500, "1000:+67 2000:-67,+67");
}

TEST(edits_are_heard_while_it_plays)
{
    begin("c4:e:g|h a|q");
    smuck_measure *measure = first_measure(score, 0);
    expect(500, "0:+60,+64,+67");
    assert_ok(smuck_note_set_pitch(smuck_measure_note(measure, 1), 63));
    assert_ok(smuck_note_set_length(smuck_measure_note(measure, 2), beats(1)));
    assert_ok(smuck_measure_erase(measure, 3, 1));
    expect(9000, "500:-64,+63 1000:-67 2000:-60,-63");
}

TEST(a_tempo_edit_keeps_the_beat)
{
    begin("c4|h d|q");
    expect(1000, "0:+60");
    assert_ok(smuck_score_set_tempo(score, beats(0), 60));
    expect(9000, "3000:-60,+62 5000:-62");
}

TEST(parts_can_come_and_go)
{
    begin("c4|w");
    smuck_score *other = score_of("g4|w");
    expect(1000, "0:+60");
    assert_ok(smuck_score_insert(score, 0, smuck_part_copy(smuck_score_part(other, 0))));
    expect(2000, "1000:+67");
    assert_ok(smuck_score_erase(score, 1, 1));
    expect(3000, "2000:-60");
    assert_ok(smuck_note_set_pitch(smuck_measure_note(first_measure(other, 0), 0), 69));
    assert_ok(smuck_playhead_set_score(head, other));
    smuck_score_free(other);
    expect(9000, "3000:-67,+69 4000:-69");
}

TEST(a_jump_sets_the_controls_as_they_are_at_the_new_place)
{
    begin("r|w");
    add_event(SMUCK_EVENT_PROGRAM, 1, 0, 40);
    add_controller(1, SMUCK_CC_SUSTAIN, 127);
    add_controller(2, SMUCK_CC_VOLUME, 50);
    add_event(SMUCK_EVENT_BEND, 2, 0, 100);
    expect(100, "");
    smuck_playhead_seek(head, beats(3));
    expect(200, "100:p40,cc7=50,cc64=127,b100");
    smuck_playhead_seek(head, beats(1));
    expect(300, "200:cc64=0,cc7=100,cc64=127,b0");
    smuck_playhead_pause(head);
    expect(400, "300:cc64=0");
}

TEST(a_jump_restores_a_registered_parameter_and_a_bank)
{
    begin("r|w");
    add_controller(0, SMUCK_CC_BANK, 8);
    add_controller(0, SMUCK_CC_RPN, 0);
    add_controller(0, SMUCK_CC_RPN_FINE, 0);
    add_controller(0, SMUCK_CC_DATA, 12);
    add_controller(1, SMUCK_CC_RPN, 127);
    add_controller(1, SMUCK_CC_RPN_FINE, 127);
    smuck_playhead_seek(head, beats(2));
    expect(100, "0:cc0=8,p0,cc101=0,cc100=0,cc6=12,cc38=0,cc101=127,cc100=127");
}

TEST(crossing_a_controller_backwards_undoes_it)
{
    begin("r|w");
    add_controller(1, SMUCK_CC_SUSTAIN, 127);
    add_controller(3, SMUCK_CC_SUSTAIN, 0);
    smuck_playhead_set_rate(head, -1);
    expect(9000, "1000:cc64=127 3000:cc64=0");
}

TEST(mute_and_solo_end_and_restart_the_notes)
{
    begin("c4|w");
    assert_ok(smuck_score_duplicate(score, 0, 1));
    assert_ok(smuck_part_set_name(smuck_score_part(score, 1), "Vln. 1"));
    assert_ok(smuck_note_set_pitch(smuck_measure_note(first_measure(score, 1), 0), 72));
    expect(1000, "0:+60,+72");
    assert_ok(smuck_playhead_set(head, "Vln. 1.solo", 1, NULL));
    expect(2000, "1000:-60");
    assert_ok(smuck_playhead_set_text(head, "solo", "off", NULL));
    assert_ok(smuck_playhead_set_text(head, "1.mute", "on", NULL));
    expect(9000, "2000:-72,+60 4000:-60");
}

TEST(paths_read_back_and_refuse_what_is_wrong)
{
    begin("c4|w d");
    double value = 0;
    smuck_error error;
    assert_ok(smuck_playhead_set_text(head, "position", "0:01", NULL));
    assert_ok(smuck_playhead_set(head, "rate", -1.5, NULL));
    assert_ok(smuck_playhead_set(head, "0.gain", 9, NULL));
    assert_ok(smuck_playhead_get(head, "position", &value, NULL));
    assert_near(value, 2, 0);
    assert_ok(smuck_playhead_get(head, "tempo", &value, NULL));
    assert_near(value, 180, 1e-9);
    assert_ok(smuck_playhead_get(head, "gain", &value, NULL));
    assert_near(value, 4, 0);
    assert_int_equal(smuck_playhead_set(head, "rate", NAN, &error), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_playhead_set(head, "length", 1, &error), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_playhead_set(head, "0.wobble", 1, &error), SMUCK_ERROR_ARGUMENT);
    assert_contains(error.message, "wobble");
}

static void seek_to_third_beat(void *context)
{
    smuck_playhead_seek(context, beats(3));
}

static void free_playhead(void *context)
{
    smuck_playhead_free(context);
}

static void reverse(void *context)
{
    smuck_playhead_set_rate(context, -1);
}

static void count_call(void *context)
{
    ++*(int *)context;
}

TEST(a_mark_sends_the_playhead_elsewhere_without_a_stray_note)
{
    begin("c4|q d e f");
    assert_non_null(smuck_playhead_at(head, beats(1), seek_to_third_beat, head));
    assert_non_null(smuck_playhead_at(head, beats(3), free_playhead, head));
    assert_non_null(smuck_playhead_at(head, beats(4), free_playhead, head));
    expect(9000, "0:+60 1000:-60,+65 2000:-65");
    assert_false(smuck_engine_is_busy(heard->engine));
}

TEST(a_mark_turns_the_playhead_round_on_the_spot)
{
    begin("c4|q d e");
    smuck_playhead_set_tick(head, 0.35);
    assert_non_null(smuck_playhead_at(head, beats(2), reverse, head));
    expect(9000, "0:+60 1000:-60,+62 2000:-62,+62 3000:-62,+60 4000:-60");
}

TEST(a_periodic_mark_keeps_count_across_loops)
{
    begin("c4|h");
    int pulses = 0;
    smuck_playhead_set_loop(head, 3);
    assert_non_null(smuck_playhead_every(head, smuck_beats(1, 24), count_call, &pulses));
    cue_log_run_to(heard, 9000);
    assert_int_equal(pulses, 3 * 2 * 24);
}

static void seek_just_back(void *context)
{
    smuck_playhead_seek(context, smuck_beats(999999999, 1000000000));
}

TEST(marks_that_trap_the_playhead_do_not_stop_time)
{
    begin("c4|h");
    assert_non_null(smuck_playhead_at(head, beats(1), seek_just_back, head));
    expect(1100, "0:+60");
    assert_near(smuck_playhead_position(head), 1, 1e-3);
}

static void stop_at_second_note(void *context, const smuck_cue *cue)
{
    if (cue->kind == SMUCK_CUE_ON && cue->note->pitch == 62) {
        *(const char **)context = scratch_format("%s %g", cue->note->text, cue->note->numbers[1]);
        smuck_playhead_free(cue->head);
    }
}

TEST(a_listener_gets_the_whole_note_and_may_free_its_playhead)
{
    begin("c4|q d e");
    const char *seen = "";
    smuck_note *note = smuck_measure_note(first_measure(score, 0), 1);
    assert_ok(smuck_note_set_text(note, "la"));
    assert_ok(smuck_note_set_numbers(note, (const double[]){1, 2.5}, 2));
    assert_non_null(smuck_playhead_listen(head, stop_at_second_note, &seen));
    assert_non_null(smuck_playhead_listen(head, stop_at_second_note, &seen));
    expect(9000, "0:+60 1000:-60,+62,-62");
    assert_string_equal(seen, "la 2.5");
}

TEST(playheads_keep_their_own_tempi_and_all_offs_come_first)
{
    begin("c4|q d");
    smuck_playhead *faster = smuck_engine_add(heard->engine, score);
    smuck_playhead_set_rate(faster, 2);
    smuck_playhead_set_loop(faster, 2);
    expect(1001, "0:+60,+60 500:-60,+62 1000:-60,-62,+62,+60");
}

TEST(places_are_beats_measures_or_times)
{
    begin("c4|w");
    assert_ok(smuck_part_duplicate(smuck_score_part(score, 0), 0, 1));
    const struct {
        const char *text;
        int numerator;
        int denominator;
    } places[] = {{"2/3", 2, 3}, {"1.5", 3, 2}, {"m2", 4, 1}, {"m3", 8, 1}, {"1:30", 180, 1}};
    smuck_beat beat;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        assert_ok(smuck_score_place(score, places[i].text, &beat, NULL));
        assert_beats(beat, places[i].numerator, places[i].denominator);
    }
    const char *const wrong[] = {"m4", "m0", "m", "-1", "soon", "", "1/0"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_int_equal(smuck_score_place(score, wrong[i], &beat, NULL), SMUCK_ERROR_ARGUMENT);
    }
    assert_ok(smuck_measure_set_label(first_measure(score, 0), "0"));
    assert_ok(smuck_measure_set_label(smuck_part_measure(smuck_score_part(score, 0), 1), "1"));
    assert_ok(smuck_score_place(score, "m1", &beat, NULL));
    assert_beats(beat, 4, 1);
}
