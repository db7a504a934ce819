/* The transforms that move notes in time. */
#include <harness/music.h>
#include <harness/outline.h>

#include <score/nodes.h>
#include <smuck/transform.h>

#define assert_notes(steps, text, expected)                                                        \
    assert_string_equal(notes_of(after(steps, smk(text))), expected)

static const smuck_score *backwards(const char *sketch)
{
    return performed(after("retrograde", written_sketch(sketch)));
}

static const char *measures_of(const smuck_score *score)
{
    return outline_measures(smuck_score_part(score, 0));
}

TEST(in_retrograde_each_note_starts_where_it_ended)
{
    assert_notes("retrograde", "c|h d|q r | e|e", "E4 0 0.5, D4 1.5 1, C4 2.5 2");
    assert_notes("retrograde", "@meter 2/4 c|q d|h e|q", "E4 0 1, D4 1 2, C4 3 1");
    assert_notes("retrograde", "@part A\nc|w\n@part B\ne|q", "C4 0 4, E4 3 1");
    assert_notes("retrograde", "c|q~h |", "C4 0 2");
}

TEST(in_retrograde_tempi_keys_and_controls_hold_over_the_same_notes)
{
    const smuck_score *score =
        after("retrograde", smk("k1# c @cc 64 127 @bpm 60 d k2b @cc 64 0 e|h"));
    assert_string_equal(tempi_of(score), "60@0 120@3");
    assert_string_equal(marks_of(score, MARK_KEY), "-2@0 1@2");
    assert_string_equal(events_of(score), "cc64 0 0, cc64 2 127, cc64 3 0");
}

TEST(in_retrograde_a_sound_controller_goes_back_to_its_centre)
{
    assert_string_equal(events_of(after("retrograde", smk("c @cc 70 9 d"))), "cc70 0 9, cc70 1 64");
}

TEST(in_retrograde_a_bank_still_comes_before_its_program)
{
    smuck_score *score = smk("c d e f");
    smuck_measure *measure = smuck_part_measure(smuck_score_part(score, 0), 0);
    const smuck_event early_bank = {SMUCK_EVENT_CONTROLLER, {15, 16}, SMUCK_CC_BANK, 8};
    const smuck_event program = {SMUCK_EVENT_PROGRAM, {1, 1}, .value = 40};
    assert_ok(smuck_measure_add_event(measure, &early_bank));
    assert_ok(smuck_measure_add_event(measure, &program));
    assert_string_equal(outline_events(smuck_score_part(after("retrograde", score), 0)),
                        "cc0=8@0 program=40@0 cc0=0@3 program=0@3");
}

TEST(in_retrograde_a_crescendo_is_a_diminuendo)
{
    assert_string_equal(velocities_of(backwards("C4 p D4 f E4")), "0.7 0.4 0.6");
    assert_string_equal(velocities_of(backwards("p C4 < C4 C4 C4 / f C4")), "0.7 0.7 0.6 0.5 0.4");
    assert_string_equal(velocities_of(backwards("ff C4 p < C4 C4 C4 / f C4")),
                        "0.7 0.7 0.55 0.4 0.8");
    assert_string_equal(velocities_of(backwards("C4 sfz D4:2 E4 F4")), "0.6 0.6 0.8 0.6");
}

TEST(in_retrograde_ties_slurs_accents_and_graces_stay_with_their_notes)
{
    assert_string_equal(notes_of(backwards("C4 D4~ | ~D4:2")), "D4 0 3, C4 3 1");
    assert_string_equal(velocities_of(backwards("D4~!accent | ~D4:2")), "0.7");
    assert_string_equal(notes_of(backwards("C4( D4) E4")), "E4 0 1, D4 1 1.03125, C4 2 0.9375");
    assert_string_equal(notes_of(backwards("^D4 C4:2 E4")), "E4 0 1, D4 1 1, C4 2 1");
}

TEST(retrograde_keeps_plain_repeats_and_unfolds_endings)
{
    const smuck_score *plain = after("retrograde", written_sketch("C4 | D4 :|3 E4"));
    assert_string_equal(pitches_of(plain), "E4 D4 C4");
    assert_string_equal(pitches_of(performed(plain)), "E4 D4 C4 D4 C4 D4 C4");
    assert_string_equal(pitches_of(backwards("C4 | [1 D4 ] :| [2 E4 ]")), "E4 C4 D4 C4");
    assert_string_equal(pitches_of(backwards("C4 'Fine' | D4 'D.C. al Fine'")), "C4 D4 C4");
}

TEST(stretching_scales_meters_tempo_changes_and_controls)
{
    const smuck_score *slow = after("stretch 2", smk("@meter 3/4 c @bpm 60 @cc 1 9 d|h e"));
    assert_string_equal(notes_of(slow), "C4 0 2, D4 2 4, E4 6 4");
    assert_string_equal(events_of(slow), "cc1 2 9");
    assert_near(smuck_score_duration(slow), 1 + 8, 1e-9);
    assert_contains(encoded(slow, "smk"), "@meter 3/2");
    assert_contains(encoded(after("stretch 3/2", smk("@meter 3/4 c")), "smk"), "@meter 9/8");
    assert_notes("stretch 2/3", "c d", "C4 0 0.66667, D4 0.66667 0.66667");
}

TEST(a_time_that_cannot_be_held_is_refused_and_nothing_changes)
{
    smuck_score *score = smk("c|q/3000000000 d");
    assert_int_equal(smuck_score_stretch(score, smuck_beats(1, 7000000000), NULL),
                     SMUCK_ERROR_OVERFLOW);
    assert_beats(smuck_score_length(score), 2, 3000000000);
    assert_int_equal(smuck_score_shift(smk("@meter 1/4 c"), smuck_beats(1000000000, 1), NULL),
                     SMUCK_ERROR_LIMIT);
}

TEST(shifting_adds_measures_in_front_and_fills_a_pickup_first)
{
    const smuck_score *late = after("shift 7", smk("@bpm 90 @meter 3/4 k1# c|h. @bpm 60 d"));
    assert_string_equal(notes_of(late), "C4 7 3, D4 10 3");
    assert_string_equal(measures_of(late), "1 3 3 3 3");
    assert_string_equal(tempi_of(late), "90@0 60@10");
    assert_string_equal(marks_of(late, MARK_KEY), "1@0");
    assert_string_equal(measures_of(after("shift 5", smk("@meter 3/4 c | d|h. |"))), "3 3 3");
    assert_notes("shift -1.5", "c d e", "D4 0 0.5, E4 0.5 1");
}

TEST(silence_in_front_is_not_repeated)
{
    assert_string_equal(notes_of(performed(after("shift 2", written_sketch("C4 :|")))),
                        "C4 2 1, C4 3 1");
}

TEST(quantizing_moves_starts_and_ends_and_leaves_no_note_without_length)
{
    assert_notes("quantize e", "r|0.1 c|0.8 d|0.7 e|0.05", "C4 0 1, D4 1 0.5, E4 1.5 0.5");
    assert_notes("quantize s,te", "c|0.34 d|0.4 e|0.26",
                 "C4 0 0.33333, D4 0.33333 0.41667, E4 0.75 0.25");
}

TEST(the_grid_counts_from_the_downbeat_and_a_note_may_cross_to_the_next_measure)
{
    assert_notes("quantize q", "@meter 2/4 c|e | r|0.1 d|1.9 |", "C4 0 0.5, D4 0.5 2");
    const smuck_score *score = after("quantize q", smk("@meter 2/4 r|1.9 c|0.1 |"));
    assert_string_equal(notes_of(score), "C4 2 1");
    assert_string_equal(measures_of(score), "2 1");
}

TEST(a_program_change_stays_before_the_note_that_is_quantized_past_it)
{
    const smuck_score *score = after("quantize q", smk("c|1.1 @program 5 @cc 1 9 r|0.1 d"));
    assert_string_equal(events_of(score), "program 1 5, cc1 1.1 9");
}

TEST(a_quantized_note_does_not_cross_a_repeat_sign)
{
    const smuck_score *score = after("quantize 1", written_sketch("r:1.75 C4:0.25 :| D4"));
    assert_string_equal(notes_of(performed(score)), "C4 1 1, C4 3 1, D4 4 1");
}

TEST(swing_lengthens_the_first_of_each_pair_and_spares_triplets)
{
    assert_notes("swing", "c|e d e|q", "C4 0 0.66667, D4 0.66667 0.33333, E4 1 1");
    assert_notes("swing 3:1,s", "c|s d", "C4 0 0.375, D4 0.375 0.125");
    assert_notes("swing 0.6", "c|te d e", "C4 0 0.33333, D4 0.33333 0.33333, E4 0.66667 0.33333");
    assert_string_equal(
        notes_of(performed(after("swing 3:1", written_sketch("'swing' C4:0.5 D4:0.5")))),
        "C4 0 0.75, D4 0.75 0.25");
}

TEST(humanizing_stays_within_its_bounds_and_keeps_the_line_joined)
{
    const smuck_measure *line =
        after("humanize 0.05,0.2", smk("c|mpx200"))->parts.items[0]->measures.items[0];
    size_t moved = 0;
    size_t varied = 0;
    for (size_t i = 1; i < line->notes.count; i++) {
        const smuck_note *note = line->notes.items[i];
        assert_near(smuck_beat_to_double(note->onset), i, 0.05);
        assert_near(note->velocity, 0.5, 0.1);
        assert_int_equal(smuck_beat_compare(note_end(line->notes.items[i - 1]), note->onset), 0);
        moved += note->onset.denominator > 1;
        varied += note->velocity != 0.5;
    }
    assert_true(moved > 150 && varied > 150);
}

TEST(setting_the_tempo_scales_the_later_ones_and_the_words)
{
    assert_string_equal(tempi_of(after("set-tempo 50", smk("@bpm 100 c @bpm 80 d"))), "50@0 40@1");
    assert_string_equal(tempi_of(after("set-tempo x2", smk("c @bpm 80 d"))), "240@0 160@1");
    const smuck_score *words = written_sketch("'Largo' C4 | 'Presto' D4");
    assert_string_equal(tempi_of(performed(after("set-tempo 100", words))), "100@0 360@1");
    assert_string_equal(tempi_of(performed(after("steady-tempo 70", words))), "70@0");
}

TEST(rebarring_moves_no_note_and_joins_the_ties_of_the_old_barlines)
{
    const smuck_score *score = after("rebar 1/4,3/4", written_sketch("C4 D4~ | ~D4 E4:2 :|"));
    assert_string_equal(measures_of(score), "1 3 3 3");
    assert_string_equal(notes_of(score), "C4 0 1, D4 1 2, E4 3 2, C4 5 1, D4 6 2, E4 8 2");
}

TEST(a_chord_is_broken_over_its_own_length)
{
    assert_notes("arpeggiate e", "g4:c4:e|h d|q",
                 "C4 0 0.5, E4 0.5 0.5, G4 1 0.5, C4 1.5 0.5, D4 2 1");
    assert_string_equal(pitches_of(after("arpeggiate down", smk("c:e:g"))), "G4 E4 C4 G4");
    assert_string_equal(pitches_of(after("arpeggiate s,up-down", smk("c:e:g|q."))),
                        "C4 E4 G4 E4 C4 E4");
    assert_notes("arpeggiate q", "c:e|q", "C4 0 0.5, E4 0.5 0.5");
    assert_int_equal(
        smuck_score_transform(smk("c:e|w"), "arpeggiate", "1/9000000", NULL, 0, NULL, NULL),
        SMUCK_ERROR_LIMIT);
}

#define ORNAMENTS(children) "{<notations><ornaments>" children "</ornaments></notations>} "

TEST(in_retrograde_a_tied_ornament_keeps_its_accidental)
{
    const smuck_score *score = written_sketch(
        "C4~" ORNAMENTS("<inverted-mordent/><accidental-mark>flat</accidental-mark>") "~C4");
    assert_string_equal(pitches_of(performed(after("retrograde", score))), "C4 C#4 C4");
}

TEST(rebarring_leaves_an_ornament_or_a_tremolo_on_its_own_tied_note)
{
    const char *const sketches[] = {"C4~ | ~C4!turn",
                                    "C4~ | ~C4" ORNAMENTS("<tremolo>1</tremolo>")};
    for (size_t i = 0; i < 2; i++) {
        const smuck_score *score = written_sketch(sketches[i]);
        assert_string_equal(notes_of(performed(after("rebar 2/4", score))),
                            notes_of(performed(score)));
    }
}

TEST(a_tremolo_keeps_its_speed_when_its_note_changes_length)
{
    /* One beam on an eighth is sixteenths, and a beat has four. */
    const smuck_score *score = written_sketch("C4:0.5{<type>eighth</type><notations><ornaments>"
                                              "<tremolo>1</tremolo></ornaments></notations>}");
    assert_string_equal(pitches_of(performed(after("quantize q", score))), "C4 C4 C4 C4");
}

TEST(a_tempo_word_stays_with_its_number_when_a_pickup_is_filled)
{
    const smuck_score *pickup =
        written_sketch("{<attributes><time><beats>4</beats><beat-type>4</beat-type></time></"
                       "attributes>} 'Adagio' =100 C4 | D4:4");
    assert_string_equal(tempi_of(performed(after("shift 2", pickup))), "100@0");
}

TEST(cutting_off_the_start_keeps_grace_notes_at_the_end)
{
    assert_string_equal(pitches_of(after("shift -1", written_sketch("C4 D4 ^E4"))), "D4 E4");
}

TEST(a_measure_repeat_does_not_fill_the_silence_under_a_long_note_after_rebarring)
{
    const smuck_score *repeated =
        written_sketch("C4:2 | {<attributes><measure-style><measure-repeat "
                       "type='start'>1</measure-repeat></measure-style></attributes>} r:2");
    assert_string_equal(notes_of(performed(after("rebar 1/4", repeated))), "C4 0 2, C4 2 2");
}

TEST(stretching_lengthens_the_figure_of_a_beat_repeat)
{
    smuck_score *score = smk("c4 r");
    assert_ok(measure_add_mark(score->parts.items[0]->measures.items[0],
                               &(score_mark){MARK_BEAT_REPEAT, {1, 1}, -1, 1}));
    assert_string_equal(marks_of(after("stretch 3/2", score), MARK_BEAT_REPEAT), "1.5@1.5");
}

TEST(a_bend_played_backwards_is_a_release)
{
    smuck_score *score = smk("c4");
    note_need_extras(score->parts.items[0]->measures.items[0]->notes.items[0])->technique.bend = 2;
    const string_technique how = note_technique(
        after("retrograde", score)->parts.items[0]->measures.items[0]->notes.items[0]);
    assert_true(how.prebent && how.released);
}

TEST(rebarring_does_not_make_a_cue_sound_that_a_note_is_tied_to)
{
    assert_string_equal(
        notes_of(performed(after("rebar 3/4", written_sketch("C4~ | ~C4{<cue/>}")))), "C4 0 1");
}

TEST(a_tempo_word_keeps_its_speed_when_the_rhythm_under_it_changes)
{
    const smuck_score *adagio = written_sketch(
        "{<attributes><time><beats>2</beats><beat-type>4</beat-type></time></attributes>} 'Adagio' "
        "C4:2 +E4:2 & C3:0.25 D3:0.25 E3:0.25 F3:0.25 G3:0.25 F3:0.25 E3:0.25 D3:0.25");
    static const char *const changes[][2] = {
        {"stretch", "2"}, {"select", "0"}, {"drop", "1"}, {"rebar", "2/2"}, {"quantize", "1"},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        smuck_score *changed = smuck_score_copy(adagio);
        assert_ok(
            smuck_score_transform(changed, changes[i][0], changes[i][1], NULL, 0, NULL, NULL));
        assert_near(smuck_score_bpm_at(perform_reading((reading){changed, ""}, 0).score, 0), 42, 0);
        smuck_score_free(changed);
    }
}
