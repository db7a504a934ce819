/* Slices, splits and new barlines. */
#include <harness/outline.h>
#include <harness/random.h>
#include <harness/testing.h>

#include <score/nodes.h>
#include <support/midi_protocol.h>

#define BEATS(count) smuck_beats((count), 1)

/** A part of empty measures of two beats. */
static smuck_part *empty_part(int measures)
{
    smuck_part *part = smuck_part_new();
    for (int i = 0; i < measures; i++) {
        assert_ok(smuck_part_add(part, smuck_measure_new()));
        assert_ok(smuck_measure_set_length(ARRAY_LAST(part->measures), BEATS(2)));
    }
    return part;
}

static smuck_measure *locate(const smuck_part *part, double position, smuck_beat *onset)
{
    const smuck_beat beat = smuck_beat_from_double(position);
    smuck_measure *measure = smuck_part_measure(part, smuck_part_measure_at(part, beat));
    *onset = smuck_beat_subtract(beat, measure->onset);
    return measure;
}

static smuck_note *put_note(smuck_part *part, int pitch, double position, double length)
{
    smuck_note *note = smuck_note_new(pitch, smuck_beat_from_double(length));
    require(note, "there is no such note");
    assert_ok(smuck_measure_add(locate(part, position, &note->onset), note));
    return note;
}

static void put_event(smuck_part *part, double position, smuck_event event)
{
    assert_ok(smuck_measure_add_event(locate(part, position, &event.onset), &event));
}

static void put_controller(smuck_part *part, double position, int number, int value)
{
    put_event(part, position, (smuck_event){.number = number, .value = value});
}

TEST(a_slice_cuts_notes_and_measures_at_both_ends)
{
    smuck_part *part = empty_part(4);
    put_note(part, 40, 0, 8);
    put_note(part, 60, 2, 1);
    put_note(part, 61, 3, 0);
    put_note(part, 62, 4, 3);
    put_note(part, 63, 6.5, 1);
    smuck_part *slice = smuck_part_slice(part, BEATS(3), smuck_beats(13, 2));
    assert_string_equal(outline_notes(slice), "40@0+7/2 61@0+0 62@1+5/2");
    assert_string_equal(outline_measures(slice), "1 2 1/2");
    smuck_part_free(slice);

    smuck_measure *measure =
        smuck_measure_slice(part->measures.items[1], smuck_beats(1, 2), BEATS(9));
    slice = empty_part(0);
    assert_ok(smuck_part_add(slice, measure));
    assert_string_equal(outline_notes(slice), "60@0+1/2 61@1/2+0");
    assert_string_equal(outline_measures(slice), "3/2");
    smuck_part_free(slice);

    slice = smuck_part_slice(part, BEATS(8), BEATS(9));
    assert_int_equal(smuck_part_measure_count(slice), 0);
    assert_null(smuck_part_slice(part, BEATS(2), BEATS(1)));
    smuck_part_free(slice);
    smuck_part_free(part);
}

TEST(a_slice_starts_with_the_controllers_key_and_tempo_in_force)
{
    smuck_score *score = smuck_score_new();
    smuck_part *part = empty_part(4);
    assert_ok(smuck_score_add(score, part));
    put_controller(part, 0, SMUCK_CC_VOLUME, 10);
    put_controller(part, 1, SMUCK_CC_SUSTAIN, 127);
    put_controller(part, 2, SMUCK_CC_VOLUME, 20);
    put_controller(part, 5, SMUCK_CC_VOLUME, 30);
    put_controller(part, 6, SMUCK_CC_VOLUME, 40);
    for (size_t i = 0; i < 2; i++) {
        const score_mark key = {MARK_KEY, BEATS(0), -1, (double)i + 1};
        assert_ok(measure_add_mark(part->measures.items[i], &key));
        assert_ok(smuck_score_set_tempo(score, BEATS((int64_t)i), 30 * ((double)i + 1)));
    }
    assert_ok(smuck_score_set_tempo(score, BEATS(5), 120));
    smuck_score *slice = smuck_score_slice(score, BEATS(4), BEATS(6));
    assert_string_equal(outline_events(slice->parts.items[0]), "cc64=127@0 cc7=20@0 cc7=30@1");
    assert_int_equal(slice->parts.items[0]->measures.items[0]->marks.count, 1);
    assert_near(slice->parts.items[0]->measures.items[0]->marks.items[0].value, 2, 0);
    assert_near(smuck_score_duration(slice), 1 + 0.5, 1e-12);
    smuck_score_free(slice);
    smuck_score_free(score);
}

TEST(a_slice_starts_with_the_bank_that_its_program_was_chosen_from)
{
    smuck_part *part = empty_part(2);
    put_controller(part, 0, SMUCK_CC_BANK, 1);
    put_event(part, 0, (smuck_event){.kind = SMUCK_EVENT_PROGRAM, .value = 5});
    put_controller(part, 1, SMUCK_CC_BANK, 2);
    put_controller(part, 1.5, SMUCK_CC_BANK, 3);
    smuck_part *slice = smuck_part_slice(part, BEATS(2), BEATS(4));
    assert_string_equal(outline_events(slice), "cc0=1@0 program=5@0 cc0=3@0");
    smuck_part_free(slice);
    smuck_part_free(part);
}

TEST(a_slice_starts_with_every_earlier_step_of_a_parameter)
{
    smuck_part *part = empty_part(2);
    put_controller(part, 0, MIDI_CC_INCREMENT, 0);
    put_controller(part, 1, MIDI_CC_INCREMENT, 0);
    smuck_part *slice = smuck_part_slice(part, BEATS(2), BEATS(4));
    assert_string_equal(outline_events(slice), "cc96=0@0 cc96=0@0");
    smuck_part_free(slice);
    smuck_part_free(part);
}

TEST(a_slice_up_to_a_barline_lifts_the_pedal_that_is_lifted_there)
{
    smuck_part *part = empty_part(1);
    put_controller(part, 0, SMUCK_CC_SUSTAIN, 127);
    put_controller(part, 2, SMUCK_CC_SUSTAIN, 0);
    smuck_part *slice = smuck_part_slice(part, BEATS(0), BEATS(2));
    assert_string_equal(outline_events(slice), "cc64=127@0 cc64=0@2");
    smuck_part_free(slice);
    smuck_part_free(part);
}

TEST(a_tie_that_a_slice_parts_is_undone)
{
    smuck_part *part = empty_part(3);
    for (int i = 0; i < 3; i++) {
        smuck_note *note = put_note(part, 60, 2 * i, 2);
        note->notation.tie_start = i < 2;
        note->notation.tie_stop = i > 0;
    }
    smuck_part *slice = smuck_part_slice(part, BEATS(2), BEATS(4));
    const note_notation *notation = &slice->measures.items[0]->notes.items[0]->notation;
    assert_false(notation->tie_start || notation->tie_stop);
    smuck_part_free(slice);
    smuck_part_free(part);
}

TEST(a_split_follows_a_list_of_meters_whose_last_repeats_and_notes_keep_their_addresses)
{
    smuck_part *part = empty_part(2);
    assert_ok(smuck_measure_set_length(part->measures.items[0], BEATS(8)));
    const smuck_note *note = put_note(part, 60, 4, 3);
    put_note(part, 70, 8, 1);
    put_controller(part, 7, 1, 2);
    assert_ok(smuck_part_split(part, 0, (smuck_meter[]){{1, 4}, {5, 8}}, 2));
    assert_string_equal(outline_measures(part), "1 5/2 5/2 2 2");
    assert_string_equal(outline_notes(part), "60@4+3 70@8+1");
    assert_string_equal(outline_events(part), "cc1=2@7");
    assert_ptr_equal(smuck_note_measure(note), part->measures.items[2]);
    assert_beats(smuck_note_onset(note), 1, 2);
    smuck_part_free(part);
}

TEST(repeat_signs_survive_new_barlines_only_where_they_line_up)
{
    smuck_part *part = empty_part(4);
    ARRAY_EACH (measure, part->measures) {
        (*measure)->closing.repeat = (*measure)->index != 3;
        (*measure)->opening.repeat = (*measure)->index == 1;
    }
    assert_ok(smuck_part_rebar(part, &(smuck_meter){4, 4}, 1));
    assert_true(part->measures.items[0]->closing.repeat);
    assert_false(part->measures.items[0]->opening.repeat ||
                 part->measures.items[1]->closing.repeat);
    smuck_part_free(part);
}

TEST(a_rebar_that_fails_changes_nothing)
{
    smuck_part *part = empty_part(2);
    put_note(part, 60, 3, 1);
    assert_int_equal(smuck_part_rebar(part, (smuck_meter[]){{1, 4}, {0, 4}}, 2),
                     SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_part_rebar(part, &(smuck_meter){4, 4}, 0), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_part_split(part, 2, &(smuck_meter){4, 4}, 1), SMUCK_ERROR_ARGUMENT);
    assert_int_equal(smuck_part_rebar(part, &(smuck_meter){1, 1 << 30}, 1), SMUCK_ERROR_LIMIT);
    assert_string_equal(outline_measures(part), "2 2");
    assert_string_equal(outline_notes(part), "60@3+1");
    smuck_part_free(part);
}

/** Notes in order of onset, and events, within twelve beats. */
static smuck_part *random_part(dice *rolls)
{
    smuck_part *part = empty_part(6);
    for (int third = 0; third < 36; third += dice_between(rolls, 0, 4)) {
        const int length = dice_between(rolls, 0, 36 - third);
        put_note(part, dice_between(rolls, 40, 80), third / 3.0, length / 3.0);
        put_controller(part, third / 3.0, 1, third);
    }
    return part;
}

TEST(new_barlines_move_no_note_or_event)
{
    dice rolls = {4};
    for (int round = 0; round < 50; round++) {
        smuck_part *part = random_part(&rolls);
        const char *notes = outline_notes(part);
        const char *events = outline_events(part);
        const smuck_meter meters[] = {{dice_between(&rolls, 1, 9), 8},
                                      {dice_between(&rolls, 1, 7), 6}};
        assert_ok(smuck_part_rebar(part, meters, 2));
        assert_string_equal(outline_notes(part), notes);
        assert_string_equal(outline_events(part), events);
        assert_beats(smuck_part_length(part), 12, 1);
        smuck_part_free(part);
    }
}

/** Frees `part`. */
static smuck_beat sounding_time(smuck_part *part)
{
    smuck_beat sum = BEATS(0);
    ARRAY_EACH (measure, part->measures) {
        ARRAY_EACH (note, (*measure)->notes) {
            sum = smuck_beat_add(sum, (*note)->length);
        }
    }
    smuck_part_free(part);
    return sum;
}

TEST(the_two_sides_of_any_cut_hold_all_the_sound_between_them)
{
    dice rolls = {6};
    for (int round = 0; round < 300; round++) {
        smuck_part *part = random_part(&rolls);
        const smuck_beat cut = smuck_beats(dice_between(&rolls, 0, 48), 4);
        smuck_part *before = smuck_part_slice(part, BEATS(0), cut);
        smuck_part *after = smuck_part_slice(part, cut, BEATS(12));
        assert_beats(smuck_part_length(before), cut.numerator, cut.denominator);
        assert_beats(smuck_beat_add(cut, smuck_part_length(after)), 12, 1);
        const smuck_beat sides = smuck_beat_add(sounding_time(before), sounding_time(after));
        assert_beats(smuck_beat_subtract(sounding_time(part), sides), 0, 1);
    }
}
