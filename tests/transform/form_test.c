/* The transforms that cut, join and reorder. */
#include <harness/music.h>
#include <harness/outline.h>
#include <harness/process.h>
#include <harness/scratch.h>

#include <score/meta_event.h>
#include <score/nodes.h>
#include <smuck/transform.h>

static const char *heard(const char *steps, const char *sketch)
{
    return pitches_of(performed(after(steps, written_sketch(sketch))));
}

static const char *refusal(const char *name, const char *argument, const char *text)
{
    smuck_error error = {0};
    assert_int_equal(smuck_score_transform(smk(text), name, argument, NULL, 0, NULL, &error),
                     SMUCK_ERROR_INPUT);
    return scratch_format("%s", error.message);
}

TEST(a_slice_is_given_in_measures_beats_or_seconds)
{
    const smuck_score *score = smk("@bpm 60 c d | e f | g a | b c");
    assert_string_equal(pitches_of(after("slice m2..m3", score)), "E4 F4 G4 A4");
    assert_string_equal(pitches_of(after("slice m4", score)), "B4 C5");
    assert_string_equal(notes_of(after("slice 0.5..2", score)), "C4 0 0.5, D4 0.5 1");
    assert_string_equal(pitches_of(after("slice 0:05..", score)), "A4 B4 C5");
    assert_string_equal(pitches_of(after("slice ..2", score)), "C4 D4");
}

TEST(a_slice_that_misses_the_score_is_refused)
{
    assert_string_equal(refusal("slice", "m3", "c | d"), "slice: there is no measure '3'");
    assert_contains(refusal("slice", "2..", "c d"), "the score ends at beat 2");
    assert_contains(refusal("slice", "m2..m1", "c | d"), "ends before it starts");
}

TEST(a_slice_keeps_whole_repeats_and_drops_cut_ones)
{
    assert_string_equal(heard("slice 1..3", "C4 |: D4 | E4 :| F4"), "D4 E4 D4 E4");
    assert_string_equal(heard("slice 2..4", "C4 |: D4 | E4 :| F4"), "E4 F4");
    assert_string_equal(heard("slice 1..", "C4 | D4 'D.C.'"), "D4");
}

TEST(a_slice_starts_in_the_tempo_and_dynamic_of_its_place)
{
    const smuck_score *end = performed(after("slice 1..", written_sketch("'Largo' p C4 | D4")));
    assert_string_equal(tempi_of(end), "50@0");
    assert_string_equal(velocities_of(end), "0.4");
}

TEST(unfolding_writes_repeats_out_and_dropping_plays_through)
{
    const char *sketch = "C4!staccato | [1 D4 ] :| [2 E4 ]";
    assert_string_equal(notes_of(after("unfold", written_sketch(sketch))),
                        "C4 0 1, D4 1 1, C4 2 1, E4 3 1");
    assert_string_equal(notes_of(performed(after("unfold", written_sketch(sketch)))),
                        notes_of(played_sketch(sketch)));
    assert_string_equal(heard("drop-repeats", sketch), "C4 D4 E4");
}

TEST(parts_are_chosen_by_name_or_number)
{
    const char *trio = "@part Violin I\nc\n@part Viola\nd\n@part Cello\ne";
    assert_string_equal(pitches_of(after("select violin-i, 2", smk(trio))), "C4 E4");
    assert_string_equal(pitches_of(after("drop 0", smk(trio))), "D4 E4");
    assert_contains(refusal("select", "Celo", trio), "did you mean 'Cello'");
    assert_contains(refusal("drop", "0,1,2", trio), "no part would be left");
}

TEST(a_dropped_part_leaves_its_repeats_and_tempo_words_behind)
{
    assert_string_equal(heard("drop 0", "C4 'Fine' | C4 :| C4 'D.C. al Fine' & E4 | F4 | G4"),
                        "E4 F4 E4 F4 G4 E4");
    assert_string_equal(tempi_of(performed(after("select 1", written_sketch("'Largo' C4 & E4")))),
                        "50@0");
}

TEST(concatenation_pairs_parts_by_name_and_then_in_order)
{
    const smuck_score *both = combined("concatenate", smk("@part A\nc|h\n@part B\nd"),
                                       smk("@part C\ne\n@part A\nf\n@part D\ng"));
    assert_string_equal(notes_of(after("select 0", both)), "C4 0 2, F4 2 1");
    assert_string_equal(notes_of(after("select 1", both)), "D4 0 1, E4 2 1");
    assert_string_equal(notes_of(after("select D", both)), "G4 2 1");
}

TEST(the_second_score_sounds_as_it_does_alone)
{
    const smuck_score *both =
        combined("concatenate", smk("@bpm 60 k2# @cc 64 127 c"), smk("@program 40 d"));
    assert_string_equal(tempi_of(both), "60@0 120@1");
    assert_string_equal(marks_of(both, MARK_KEY), "2@0 0@1");
    assert_string_equal(events_of(both), "cc64 0 127, cc64 1 0, program 1 40");
    both = performed(
        combined("concatenate", written_sketch("pp C4 'D.C.'"), written_sketch("D4 | E4 :|")));
    assert_string_equal(pitches_of(both), "C4 C4 D4 E4 D4 E4");
    assert_string_equal(velocities_of(both), "0.3 0.3 0.6 0.6 0.6 0.6");
}

TEST(an_overlay_takes_the_barlines_and_tempo_of_the_first)
{
    outline_take_warnings();
    const smuck_score *both =
        combined("overlay", smk("@bpm 90 @meter 3/4 c|h."), smk("@bpm 60 @meter 2/4 e|h f g"));
    assert_string_equal(notes_of(both), "C4 0 3, E4 0 2, F4 2 2, G4 4 2");
    assert_string_equal(outline_measures(smuck_score_part(both, 1)), "3 3");
    assert_string_equal(tempi_of(both), "90@0");
    assert_contains(outline_take_warnings(), "other tempi");
}

TEST(an_overlay_keeps_repeats_only_if_both_have_the_same)
{
    const smuck_score *twice = written_sketch("C4 :| D4");
    assert_string_equal(pitches_of(combined("overlay", twice, written_sketch("E4 :| F4"))),
                        "C4 E4 D4 F4");
    assert_string_equal(pitches_of(performed(combined("overlay", twice, smk("e f g")))),
                        "C4 E4 C4 F4 D4 G4");
}

TEST(an_overlay_keeps_the_numbers_that_say_where_a_movement_starts)
{
    smuck_score *suite = after("", written_sketch("C4 | D4 | E4 | F4 'D.C.'"));
    smuck_measure **measures = suite->parts.items[0]->measures.items;
    measures[1]->closing.style = BAR_LIGHT_LIGHT;
    assert_ok(smuck_measure_set_label(measures[1], "2"));
    assert_ok(smuck_measure_set_label(measures[2], "1"));
    assert_string_equal(order_of(performed(combined("overlay", suite, suite))), "0 1 2 3 2 3");
}

TEST(shuffled_measures_keep_their_own_tempo_dynamic_and_controls)
{
    const smuck_score *sketch = written_sketch("=60 pp C4 | C4 | =120 ff D4 | D4 | D4 | D4");
    const smuck_score *pedalled = smk("@cc 64 127 c | c | @cc 64 0 d | d | d | d |");
    bool was_reordered = false;
    for (uint64_t seed = 0; seed < 20; seed++) {
        smuck_score *scores[] = {after("", sketch), after("", pedalled)};
        assert_ok(smuck_score_transform(scores[0], "shuffle", "measures", NULL, seed, NULL, NULL));
        assert_ok(smuck_score_transform(scores[1], "shuffle", "measures", NULL, seed, NULL, NULL));
        const smuck_score *played = performed(scores[0]);
        int pedal = 0;
        for (size_t i = 0; i < 6; i++) {
            const smuck_note *note = played->parts.items[0]->measures.items[i]->notes.items[0];
            ARRAY_EACH (event, scores[1]->parts.items[0]->measures.items[i]->events) {
                pedal = event->value;
            }
            assert_near(note->velocity, note->pitch == 60 ? 0.3 : 0.8, 1e-9);
            assert_near(smuck_score_bpm_at(played, (double)i), note->pitch == 60 ? 60 : 120, 0);
            assert_int_equal(pedal, note->pitch == 60 ? 127 : 0);
            was_reordered |= i == 0 && note->pitch == 62;
        }
    }
    assert_true(was_reordered);
}

TEST(what_a_midi_file_keeps_is_carried_along)
{
    smuck_score *score = smk("c d e f");
    const loose_event marker = {
        0, -1, {SMUCK_EVENT_META, {1, 1}, META_MARKER, 0, (const uint8_t *)"A", 1}};
    assert_ok(score_add_loose_event(score, &marker));
    score->resolution = 96;
    score->parts.items[0]->track = 3;
    score->parts.items[0]->measures.items[0]->notes.items[3]->release = 20;
    const smuck_score *changed =
        after("stretch 2; retrograde; shift 1; slice 1..; quantize s; rebar 2/4", score);
    assert_int_equal(changed->resolution, 96);
    assert_int_equal(changed->parts.items[0]->track, 3);
    assert_int_equal(changed->parts.items[0]->measures.items[0]->notes.items[0]->release, 20);
    assert_int_equal(changed->loose_events.count, 1);
    assert_beats(changed->loose_events.items[0].event.onset, 6, 1);
}

TEST(options_are_applied_in_the_order_given)
{
    assert_contains(SMUCK("notes", "-e", "c", "--shift", "1", "--stretch", "2").out,
                    "\t2.000000\t2.000000\t60");
    assert_contains(SMUCK("notes", "-e", "c", "--stretch", "2", "--shift", "1").out,
                    "\t1.000000\t2.000000\t60");
    assert_contains(SMUCK("events", "-e", "c", "--transpose", "-P5", "--transpose", "-2").out,
                    "on\t51");
}

TEST(the_seed_decides_the_chances)
{
    const char *first = SMUCK("notes", "corpus/round.smk", "--shuffle", "--seed", "7").out;
    assert_string_equal(SMUCK("notes", "corpus/round.smk", "--seed", "7", "--shuffle").out, first);
    assert_string_not_equal(SMUCK("notes", "corpus/round.smk", "--shuffle", "--seed", "8").out,
                            first);
}

TEST(no_repeats_holds_for_a_transform_that_would_unfold)
{
    assert_contains(SMUCK("info", "corpus/minuet.musicxml", "--no-repeats", "--rebar", "3/4").out,
                    "32 written, 32 played");
}

TEST(a_bad_argument_is_bad_usage_and_a_score_that_does_not_suit_fails_alone)
{
    const char *folder = scratch_path("out");
    const outcome usage =
        SMUCK("transform", "corpus/round.smk", "--transpose", "up", "--out-dir", folder);
    assert_int_equal(usage.status, 2);
    assert_contains(usage.err, "--transpose takes semitones");
    const outcome batch = SMUCK("transform", "corpus/prelude.smk", "corpus/round.smk", "--select",
                                "Alto", "--out-dir", folder);
    assert_int_equal(batch.status, 1);
    assert_contains(batch.err, "corpus/prelude.smk: select: there is no part 'Alto'");
    assert_contains(scratch_read(scratch_path("out/round.smk")), "@part Alto");
}

TEST(what_was_not_read_of_a_second_score_is_reported_too)
{
    const smuck_score *pedalled =
        written_sketch("C4{<notations><technical><heel/></technical></notations>}");
    encoded(combined("concatenate", smk("c"), pedalled), "musicxml");
    assert_contains(outline_take_warnings(), "rare signs");
}
