/* Building and editing each level of the tree. slice_test.c has what cuts across time. */
#include <harness/outline.h>
#include <harness/random.h>
#include <harness/testing.h>

#include <smuck/score.h>

#define BEATS(count) smuck_beats((count), 1)

/** A measure of quarter notes, rising by semitones from `pitch`. */
static smuck_measure *run_from(int pitch, int count)
{
    smuck_measure *measure = smuck_measure_new();
    for (int i = 0; i < count; i++) {
        assert_ok(smuck_measure_append(measure, smuck_note_new(pitch + i, BEATS(1))));
    }
    return measure;
}

static smuck_part *part_of(smuck_measure *measure)
{
    smuck_part *part = smuck_part_new();
    assert_ok(smuck_part_add(part, measure));
    return part;
}

static smuck_score *score_of(smuck_measure *measure)
{
    smuck_score *score = smuck_score_new();
    assert_ok(smuck_score_add(score, part_of(measure)));
    return score;
}

static void add_event(smuck_measure *measure, smuck_event_kind kind, int number, int value,
                      int beat)
{
    assert_ok(smuck_measure_add_event(measure, &(smuck_event){kind, BEATS(beat), number, value}));
}

/* Notes */

TEST(a_note_refuses_values_out_of_range_and_keeps_what_it_had)
{
    assert_null(smuck_note_new(127.5, BEATS(1)));
    assert_null(smuck_note_new(NAN, BEATS(1)));
    assert_null(smuck_note_new(60, BEATS(-1)));
    assert_null(smuck_note_new_rest(smuck_beats(1, 0)));
    smuck_note *note = smuck_note_new(60.5, BEATS(1));
    assert_int_equal(smuck_note_set_pitch(note, -1), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_note_set_velocity(note, NAN), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_note_set_onset(note, BEATS(-1)), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_note_set_onset(note, BEATS(INT64_MAX)), SMUCK_ERROR_OVERFLOW);
    assert_int_equal(smuck_note_set_numbers(note, &(double){INFINITY}, 1), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_note_set_spelling(note, (smuck_spelling){SMUCK_A, 0, 9}),
                     SMUCK_ERROR_ARGUMENT);
    assert_near(smuck_note_pitch(note), 60.5, 0);
    assert_near(smuck_note_velocity(note), 1, 0);
    assert_beats(smuck_note_onset(note), 0, 1);
    smuck_note_free(note);
}

TEST(a_spelling_sets_the_pitch_and_a_pitch_forgets_the_spelling)
{
    smuck_note *note = smuck_note_new(0, BEATS(1));
    assert_ok(smuck_note_set_spelling(note, (smuck_spelling){SMUCK_C, -1, 4}));
    assert_near(smuck_note_pitch(note), 59, 0);
    assert_int_equal(smuck_note_spelling(note).letter, SMUCK_C);
    assert_ok(smuck_note_set_pitch(note, 59));
    assert_int_equal(smuck_note_spelling(note).letter, SMUCK_B);
    assert_int_equal(smuck_note_spelling(note).octave, 3);
    smuck_note_free(note);
}

/* Measures */

TEST(notes_are_added_inserted_replaced_duplicated_erased_and_silenced)
{
    smuck_measure *measure = run_from(60, 3);
    smuck_part *part = part_of(measure);
    assert_ok(smuck_measure_insert(measure, 1, smuck_note_new(48, BEATS(2))));
    assert_string_equal(outline_notes(part), "60@0+1 48@0+2 61@1+1 62@2+1");
    assert_ok(smuck_measure_replace(measure, 2, smuck_note_new_rest(smuck_beats(1, 2))));
    assert_ok(smuck_measure_erase(measure, 0, 2));
    assert_string_equal(outline_notes(part), "r@1+1/2 62@2+1");
    assert_ok(smuck_measure_duplicate(measure, 0, 2));
    assert_string_equal(outline_notes(part), "r@1+1/2 62@2+1 r@3+1/2 62@4+1");
    smuck_measure_silence(measure);
    smuck_note_set_rest(smuck_measure_note(measure, 3), false);
    assert_string_equal(outline_notes(part), "r@1+1/2 r@2+1 r@3+1/2 62@4+1");
    smuck_part_free(part);
}

TEST(a_length_follows_the_notes_until_it_is_set_and_later_measures_move_with_it)
{
    smuck_measure *first = run_from(60, 2);
    smuck_part *part = part_of(first);
    assert_ok(smuck_part_add(part, run_from(70, 1)));
    assert_ok(smuck_note_set_length(smuck_measure_note(first, 0), BEATS(5)));
    assert_string_equal(outline_notes(part), "60@0+5 61@1+1 70@5+1");
    assert_ok(smuck_note_set_length(smuck_measure_note(first, 0), BEATS(1)));
    assert_string_equal(outline_measures(part), "2 1");
    assert_ok(smuck_measure_set_meter(first, (smuck_meter){3, 4}));
    assert_string_equal(outline_measures(part), "2 1");
    assert_ok(smuck_measure_set_length(first, BEATS(1)));
    assert_ok(smuck_measure_append(first, smuck_note_new(62, BEATS(1))));
    assert_string_equal(outline_notes(part), "60@0+1 61@1+1 62@2+1 70@1+1");
    smuck_measure_fit_length(first);
    assert_string_equal(outline_measures(part), "3 1");
    smuck_part_free(part);
}

TEST(events_are_kept_by_onset_then_by_addition_and_own_their_bytes)
{
    smuck_measure *measure = run_from(60, 2);
    smuck_part *part = part_of(measure);
    add_event(measure, SMUCK_EVENT_CONTROLLER, 64, 0, 1);
    add_event(measure, SMUCK_EVENT_BEND, 0, -8192, 0);
    add_event(measure, SMUCK_EVENT_CONTROLLER, 64, 127, 1);
    uint8_t bytes[] = {0xF0, 1, 0xF7};
    assert_ok(smuck_measure_add_event(measure,
                                      &(smuck_event){SMUCK_EVENT_SYSEX, BEATS(0), 0, 0, bytes, 3}));
    bytes[1] = 2;
    assert_ok(smuck_measure_erase_event(measure, 0));
    assert_string_equal(outline_events(part), "sysex@0 cc64=0@1 cc64=127@1");
    assert_int_equal(smuck_measure_event(measure, 0)->bytes[1], 1);
    const smuck_event wrong[] = {
        {SMUCK_EVENT_BEND, BEATS(0), 0, 8192},
        {SMUCK_EVENT_CONTROLLER, BEATS(0), 128, 0},
        {SMUCK_EVENT_PROGRAM, BEATS(-1), 0, 0},
        {SMUCK_EVENT_SYSEX, BEATS(0), 0, 0, bytes, 2},
    };
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        assert_int_equal(smuck_measure_add_event(measure, &wrong[i]), SMUCK_ERROR_ARGUMENT);
    }
    smuck_part_free(part);
}

/* Parts */

TEST(measures_are_inserted_replaced_duplicated_erased_and_silenced)
{
    smuck_part *part = part_of(run_from(60, 1));
    assert_ok(smuck_part_insert(part, 0, run_from(40, 2)));
    assert_ok(smuck_part_duplicate(part, 0, 2));
    assert_string_equal(outline_notes(part), "40@0+1 41@1+1 60@2+1 40@3+1 41@4+1 60@5+1");
    assert_ok(smuck_part_replace(part, 2, run_from(50, 1)));
    assert_ok(smuck_part_erase(part, 0, 1));
    assert_ok(smuck_part_silence(part, 2, 1));
    assert_string_equal(outline_notes(part), "60@0+1 50@1+1 r@2+1");
    assert_int_equal(smuck_part_measure_at(part, smuck_beats(199, 100)), 1);
    assert_int_equal(smuck_part_measure_at(part, BEATS(2)), 2);
    assert_int_equal(smuck_part_measure_at(part, BEATS(99)), 2);
    smuck_part_free(part);
}

TEST(changing_a_setting_changes_the_opening_event_that_made_it)
{
    smuck_measure *measure = run_from(60, 2);
    smuck_part *part = part_of(measure);
    assert_ok(smuck_part_set(part, SMUCK_PART_PROGRAM, 5));
    assert_ok(smuck_part_set(part, SMUCK_PART_BANK, 128 + 2));
    add_event(measure, SMUCK_EVENT_CONTROLLER, SMUCK_CC_BANK, 1, 0);
    add_event(measure, SMUCK_EVENT_CONTROLLER, SMUCK_CC_BANK_FINE, 2, 0);
    add_event(measure, SMUCK_EVENT_PROGRAM, 0, 5, 0);
    add_event(measure, SMUCK_EVENT_CONTROLLER, SMUCK_CC_PAN, 3, 0);
    add_event(measure, SMUCK_EVENT_PROGRAM, 0, 5, 1);
    assert_ok(smuck_part_set(part, SMUCK_PART_PROGRAM, 40));
    assert_ok(smuck_part_set(part, SMUCK_PART_BANK, 8 * 128));
    assert_ok(smuck_part_set(part, SMUCK_PART_PAN, 100));
    assert_string_equal(outline_events(part), "cc0=8@0 cc32=0@0 program=40@0 cc10=3@0 program=5@1");
    assert_int_equal(smuck_part_set(part, SMUCK_PART_CHANNEL, 16), SMUCK_ERROR_ARGUMENT);
    smuck_part_free(part);
}

/* Scores */

TEST(parts_keep_their_ids_while_others_come_and_go)
{
    smuck_score *score = score_of(run_from(60, 1));
    const uint64_t id = smuck_part_id(smuck_score_part(score, 0));
    assert_ok(smuck_score_insert(score, 0, part_of(run_from(40, 3))));
    assert_ok(smuck_score_duplicate(score, 1, 1));
    assert_int_not_equal(smuck_part_id(smuck_score_part(score, 2)), id);
    assert_beats(smuck_score_length(score), 3, 1);
    assert_ok(smuck_score_erase(score, 0, 1));
    assert_ok(smuck_score_replace(score, 0, part_of(run_from(70, 1))));
    assert_ok(smuck_score_silence(score, 1, 1));
    assert_int_equal(smuck_part_id(smuck_score_part(score, 0)), id);
    assert_string_equal(outline_notes(smuck_score_part(score, 0)), "70@0+1");
    assert_string_equal(outline_notes(smuck_score_part(score, 1)), "r@0+1");
    smuck_score_free(score);
}

TEST(a_copy_has_everything_and_shares_nothing)
{
    smuck_measure *measure = run_from(60, 1);
    smuck_score *score = score_of(measure);
    assert_ok(smuck_note_set_text(smuck_measure_note(measure, 0), "la"));
    assert_ok(smuck_note_set_numbers(smuck_measure_note(measure, 0), (double[]){1, 2}, 2));
    assert_ok(smuck_measure_set_label(measure, "7a"));
    assert_ok(smuck_measure_set_text(measure, "Trio"));
    assert_ok(smuck_measure_set_length(measure, BEATS(3)));
    add_event(measure, SMUCK_EVENT_PRESSURE, 0, 9, 2);
    assert_ok(smuck_part_set_name(smuck_measure_part(measure), "Alto"));
    assert_ok(smuck_score_set(score, SMUCK_SCORE_TITLE, "Air"));
    assert_ok(smuck_score_set_tempo(score, BEATS(0), 60));
    smuck_score *copy = smuck_score_copy(score);
    smuck_score_free(score);

    const smuck_part *part = smuck_score_part(copy, 0);
    measure = smuck_part_measure(part, 0);
    size_t count = 0;
    assert_near(smuck_note_numbers(smuck_measure_note(measure, 0), &count)[1], 2, 0);
    assert_string_equal(smuck_note_text(smuck_measure_note(measure, 0)), "la");
    assert_string_equal(smuck_measure_label(measure), "7a");
    assert_string_equal(smuck_measure_text(measure), "Trio");
    assert_string_equal(outline_events(part), "pressure=9@2");
    assert_string_equal(smuck_part_name(part), "Alto");
    assert_string_equal(smuck_score_get(copy, SMUCK_SCORE_TITLE), "Air");
    assert_near(smuck_score_duration(copy), 3, 1e-12);
    smuck_score_free(copy);
}

TEST(a_bad_index_or_a_node_with_a_parent_is_refused_at_every_level)
{
    smuck_measure *measure = run_from(60, 1);
    smuck_score *score = score_of(measure);
    smuck_part *part = smuck_score_part(score, 0);
    const smuck_status results[] = {
        smuck_measure_insert(measure, 2, smuck_note_new(1, BEATS(1))),
        smuck_measure_replace(measure, 1, smuck_note_new(1, BEATS(1))),
        smuck_measure_replace(measure, 0, smuck_measure_note(measure, 0)),
        smuck_measure_erase(measure, 1, SIZE_MAX),
        smuck_measure_duplicate(measure, 0, 2),
        smuck_measure_erase_event(measure, 0),
        smuck_measure_set_meter(measure, (smuck_meter){3, 0}),
        smuck_part_insert(part, 2, smuck_measure_new()),
        smuck_part_replace(part, 1, smuck_measure_new()),
        smuck_part_add(part, measure),
        smuck_part_erase(part, SIZE_MAX, 2),
        smuck_part_duplicate(part, 1, 1),
        smuck_part_silence(part, 0, 2),
        smuck_score_insert(score, 2, smuck_part_new()),
        smuck_score_replace(score, 1, smuck_part_new()),
        smuck_score_add(score, part),
        smuck_score_erase(score, 0, 2),
        smuck_score_duplicate(score, 2, 0),
        smuck_score_silence(score, 1, 1),
        smuck_score_erase_tempi(score, 0, 1),
    };
    for (size_t i = 0; i < sizeof results / sizeof *results; i++) {
        require(results[i] == SMUCK_ERROR_ARGUMENT, "call %zu gave %d", i, results[i]);
    }
    assert_int_equal(smuck_measure_add(measure, NULL), SMUCK_ERROR_MEMORY);
    assert_null(smuck_score_part(score, 1));
    assert_null(smuck_part_measure(part, 1));
    assert_null(smuck_measure_note(measure, 1));
    assert_string_equal(outline_notes(part), "60@0+1");
    smuck_score_free(score);
}

TEST(a_score_lives_until_its_last_owner_lets_go)
{
    smuck_score *score = score_of(run_from(60, 2));
    smuck_score_free(smuck_score_retain(score));
    assert_beats(smuck_score_length(score), 2, 1);
    smuck_score_free(score);
}

TEST(notes_that_only_touch_and_rests_add_nothing_to_polyphony)
{
    smuck_measure *measure = run_from(60, 4);
    smuck_score *score = score_of(measure);
    smuck_part *part = smuck_score_part(score, 0);
    assert_ok(smuck_measure_add(measure, smuck_note_new_rest(BEATS(4))));
    assert_int_equal(smuck_measure_polyphony(measure), 1);
    assert_ok(smuck_measure_set_length(measure, BEATS(3)));
    assert_ok(smuck_part_add(part, run_from(70, 1)));
    assert_int_equal(smuck_part_polyphony(part), 2);
    assert_ok(smuck_score_duplicate(score, 0, 1));
    assert_int_equal(smuck_score_polyphony(score), 4);
    smuck_score_free(score);
}

TEST(a_time_that_cannot_be_held_is_reported_with_its_measure)
{
    smuck_score *score = score_of(run_from(60, 0));
    smuck_part *part = smuck_score_part(score, 0);
    /* Two large primes, whose product does not fit. */
    assert_ok(smuck_measure_set_length(smuck_part_measure(part, 0), smuck_beats(1, 4294967291)));
    assert_ok(smuck_part_add(part, smuck_measure_new()));
    assert_ok(smuck_measure_set_length(smuck_part_measure(part, 1), smuck_beats(1, 4294967279)));
    smuck_error error;
    assert_int_equal(smuck_score_validate(score, &error), SMUCK_ERROR_OVERFLOW);
    assert_contains(error.message, "part 0, measure 2");
    assert_false(smuck_beat_is_valid(smuck_score_length(score)));
    assert_int_equal(smuck_score_rebar(score, &(smuck_meter){4, 4}, 1), SMUCK_ERROR_OVERFLOW);
    assert_ok(smuck_part_erase(part, 0, 1));
    assert_ok(smuck_score_validate(score, NULL));
    smuck_score_free(score);
}

/* Tempo */

TEST(seconds_follow_the_tempo_map_in_whatever_order_it_was_made)
{
    smuck_score *score = score_of(run_from(60, 4));
    smuck_part *part = smuck_score_part(score, 0);
    assert_ok(smuck_part_duplicate(part, 0, 1));
    assert_ok(smuck_score_set_tempo(score, BEATS(6), 10));
    assert_ok(smuck_score_set_tempo(score, BEATS(2), 60));
    assert_ok(smuck_score_set_tempo(score, BEATS(6), 30));
    assert_int_equal(smuck_score_tempo_count(score), 2);
    assert_near(smuck_score_duration(score), 2 * 0.5 + 4 * 1.0 + 2 * 2.0, 1e-12);
    assert_near(smuck_measure_duration(smuck_part_measure(part, 1)), 2 * 1.0 + 2 * 2.0, 1e-12);
    assert_near(smuck_score_bpm_at(score, 1.99), 120, 0);
    assert_near(smuck_score_bpm_at(score, 2), 60, 0);
    assert_near(smuck_score_beat_at(score, 6), 6.5, 1e-12);
    assert_ok(smuck_score_erase_tempi(score, 0, 1));
    assert_near(smuck_part_duration(part), 6 * 0.5 + 2 * 2.0, 1e-12);
    assert_int_equal(smuck_score_set_tempo(score, BEATS(0), 0), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_score_set_tempo(score, BEATS(0), NAN), SMUCK_ERROR_ARGUMENT);
    smuck_score_free(score);
}

TEST(beats_to_seconds_and_back_is_the_identity)
{
    dice rolls = {2};
    smuck_score *score = smuck_score_new();
    for (int i = 0; i < 300; i++) {
        const smuck_beat onset = smuck_beats(dice_between(&rolls, 0, 900), 3);
        assert_ok(smuck_score_set_tempo(score, onset, 20 + 300 * dice_fraction(&rolls)));
        const double beat = 320 * dice_fraction(&rolls);
        assert_near(smuck_score_beat_at(score, smuck_score_seconds_at(score, beat)), beat, 1e-9);
    }
    smuck_score_free(score);
}

/* Any edits at all */

static size_t pick(dice *rolls, size_t count)
{
    return (size_t)dice_between(rolls, 0, (int)count - 1);
}

static smuck_status edit_note(dice *rolls, smuck_measure *measure)
{
    const size_t index = pick(rolls, smuck_measure_note_count(measure));
    smuck_note *note = smuck_measure_note(measure, index);
    const smuck_beat beat = smuck_beats(dice_between(rolls, 0, 12), 6);
    switch (note ? dice_between(rolls, 0, 5) : 0) {
    case 0:
        return smuck_measure_append(measure, smuck_note_new(60, beat));
    case 1:
        return smuck_measure_replace(measure, index, smuck_note_new_rest(beat));
    case 2:
        return smuck_measure_erase(measure, index, 1);
    case 3:
        return smuck_measure_duplicate(measure, index, 1);
    case 4:
        return smuck_note_set_onset(note, beat);
    default:
        return smuck_note_set_length(note, beat);
    }
}

static smuck_status edit_part(dice *rolls, smuck_part *part)
{
    const size_t index = pick(rolls, smuck_part_measure_count(part));
    smuck_measure *measure = smuck_part_measure(part, index);
    switch (measure ? dice_between(rolls, 0, 12) : 0) {
    case 0:
        return smuck_part_insert(part, index, run_from(60, 2));
    case 1:
        return smuck_part_replace(part, index, run_from(60, 1));
    case 2:
        return smuck_part_duplicate(part, index, 1);
    case 3:
    case 4:
        return smuck_part_erase(part, index, 1);
    default:
        return edit_note(rolls, measure);
    }
}

TEST(after_any_edits_parents_onsets_and_lengths_agree_and_the_revision_has_moved)
{
    dice rolls = {3};
    smuck_score *score = score_of(run_from(60, 2));
    smuck_part *part = smuck_score_part(score, 0);
    for (int i = 0; i < 5000; i++) {
        const uint64_t revisions[] = {smuck_score_revision(score), smuck_part_revision(part)};
        assert_ok(edit_part(&rolls, part));
        assert_true(smuck_score_revision(score) != revisions[0]);
        assert_true(smuck_part_revision(part) != revisions[1]);
        double onset = 0;
        for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
            const smuck_measure *measure = smuck_part_measure(part, m);
            assert_ptr_equal(smuck_measure_part(measure), part);
            assert_near(smuck_beat_to_double(smuck_measure_onset(measure)), onset, 1e-9);
            double end = 0;
            for (size_t n = 0; n < smuck_measure_note_count(measure); n++) {
                const smuck_note *note = smuck_measure_note(measure, n);
                assert_ptr_equal(smuck_note_measure(note), measure);
                end = fmax(end, smuck_beat_to_double(smuck_note_onset(note)) +
                                    smuck_beat_to_double(smuck_note_length(note)));
            }
            onset += end;
        }
        assert_near(smuck_beat_to_double(smuck_score_length(score)), onset, 1e-9);
    }
    smuck_score_free(score);
}
