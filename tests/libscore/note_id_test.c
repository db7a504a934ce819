/* A note's id leads from what is played to what is written. */
#include <harness/music.h>
#include <harness/scratch.h>

#include <score/nodes.h>
#include <smuck/file.h>
#include <smuck/smuckish.h>
#include <smuck/transform.h>

#define MEASURE_REPEAT                                                                             \
    "{<attributes><measure-style><measure-repeat type='start'>1</measure-repeat>"                  \
    "</measure-style></attributes>} "
#define TREMOLO "{<notations><ornaments><tremolo>1</tremolo></ornaments></notations>}"

static smuck_measure *measure_of(const smuck_score *score, size_t index)
{
    return smuck_part_measure(smuck_score_part(score, 0), index);
}

/** The ids of the notes and rests, in the order of the tree. */
static const char *ids_of(const smuck_score *score)
{
    const char *all = "";
    SCORE_EACH_NOTE (note, score) {
        all = scratch_format("%s %d", all, (int)smuck_note_id(note));
    }
    return all + (all[0] == ' ');
}

static void assert_unique(const smuck_score *score)
{
    SCORE_EACH_NOTE (note, score) {
        assert_true(smuck_note_id(note) > 0);
        assert_ptr_equal(smuck_score_find_note(score, smuck_note_id(note)), note);
    }
}

static const smuck_score *decoded(const void *bytes, size_t size)
{
    smuck_error error;
    return kept_score(smuck_score_decode(bytes, size, "a", NULL, &error), &error);
}

TEST(every_format_gives_unique_ids_and_the_same_at_each_reading)
{
    const smuck_score *score = written_sketch("C4 +E4 r | D4~ | ~D4 & G3:2 | A3 | B3");
    const char *const formats[] = {"musicxml", "mxl", "midi", "json", "smk"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        size_t size = 0;
        void *bytes = smuck_score_encode(score, &size, formats[i], 0, NULL, NULL);
        assert_unique(decoded(bytes, size));
        assert_string_equal(ids_of(decoded(bytes, size)), ids_of(decoded(bytes, size)));
        free(bytes);
    }
    assert_null(smuck_score_find_note(score, 0));
    assert_null(smuck_score_find_note(score, 9));
}

TEST(a_performed_note_has_the_id_of_its_written_note)
{
    assert_string_equal(ids_of(played_sketch("C4 | [1 D4 ] :| [2 E4 ]")), "1 2 1 3");
    assert_string_equal(ids_of(played_sketch("C4 'Fine' | D4 'D.C. al Fine'")), "1 2 1");
    assert_string_equal(ids_of(played_sketch("C4~ | ~C4 D4")), "1 3");
    assert_string_equal(ids_of(played_sketch("C4!mordent")), "1 1 1");
    assert_string_equal(ids_of(played_sketch("C4" TREMOLO)), "1 1");
    assert_string_equal(ids_of(played_sketch("C4 ^/D4 E4")), "1 2 3");
    assert_string_equal(ids_of(played_sketch("C4!arpeggiate +E4")), "1 2");
    assert_string_equal(ids_of(played_sketch("C4 D4 | " MEASURE_REPEAT "r:2")), "1 2 1 2");
}

TEST(a_copy_or_a_slice_of_a_score_keeps_its_ids)
{
    const smuck_score *played = played_sketch("C4 D4 :|");
    assert_string_equal(ids_of(kept_score(smuck_score_copy(played), NULL)), "1 2 1 2");
    smuck_score *slice = smuck_score_slice(played, smuck_beats(1, 1), smuck_beats(3, 1));
    assert_string_equal(ids_of(kept_score(slice, NULL)), "2 1");
}

TEST(whatever_is_put_into_a_score_gets_new_ids)
{
    smuck_note *loose = smuck_note_new(60, smuck_beats(1, 1));
    assert_int_equal(smuck_note_id(loose), 0);
    smuck_score *score = smk("c d");
    smuck_measure *measure = measure_of(score, 0);
    assert_ok(smuck_measure_replace(measure, 1, loose));
    assert_ok(smuck_measure_append(measure, smuck_note_copy(loose)));
    assert_string_equal(ids_of(score), "1 3 4");
    assert_ok(smuck_measure_duplicate(measure, 0, 1));
    assert_ok(smuck_part_duplicate(smuck_score_part(score, 0), 0, 1));
    assert_ok(smuck_part_add(smuck_score_part(score, 0), smuck_measure_from_smuckish("e", NULL)));
    assert_string_equal(ids_of(score), "1 3 4 5 6 7 8 9 10");
    assert_ok(smuck_score_duplicate(score, 0, 1));
    assert_unique(score);
}

TEST(a_note_put_into_a_performed_score_leads_to_no_written_note)
{
    const smuck_score *written = written_sketch("C4~ ~C4");
    smuck_score *played = kept_score(smuck_score_perform(written, 0, NULL, NULL), NULL);
    assert_ok(smuck_measure_append(measure_of(played, 0), smuck_note_from_smuckish("e", NULL)));
    assert_string_equal(ids_of(played), "1 3");
}

TEST(a_layer_keeps_the_ids_of_the_notes_that_were_there)
{
    smuck_score *score = smk("c d");
    assert_ok(
        smuck_measure_set_layer(measure_of(score, 0), SMUCK_LAYER_PITCHES, "e:g f a", NULL, NULL));
    assert_string_equal(ids_of(score), "1 3 2 4");
}

TEST(a_transform_keeps_ids_and_gives_new_ones_to_further_copies)
{
    const smuck_score *score = written_sketch("C4 D4 :|");
    assert_string_equal(ids_of(after("retrograde", score)), "2 1");
    assert_string_equal(ids_of(after("unfold", score)), "1 2 3 4");
    assert_string_equal(ids_of(after("arpeggiate s,down", smk("c:e"))), "2 1 3 4");
    assert_string_equal(ids_of(combined("overlay", smk("c d"), smk("e"))), "1 2 3");
    /* The first score's second note is gone, and its id does not pass to another. */
    assert_string_equal(ids_of(combined("concatenate", after("slice 0..1", smk("c d")), score)),
                        "1 3 4");
    assert_string_equal(ids_of(after("retrograde", performed(score))), "2 1 2 1");
}

TEST(only_performing_gives_a_measure_an_origin_and_a_transform_keeps_it)
{
    const smuck_score *score = written_sketch("C4 | D4 :|");
    assert_string_equal(order_of(after("unfold", score)), "0 1 2 3");
    assert_string_equal(order_of(after("slice 1..4", performed(score))), "1 0 1");
}

TEST(after_any_transform_the_ids_are_unique_and_a_performance_leads_back)
{
    const char *const steps[] = {
        "unfold",    "rebar 5/8",  "arpeggiate", "shuffle measures", "retrograde", "shift -1",
        "stretch 2", "quantize h", "humanize",   "drop-repeats",     "slice 1..5", "swing",
    };
    const smuck_score *score =
        written_sketch("C4 +E4 D4~ | [1 ~D4 G4 ] :| [2 ~D4 A4 ] | " MEASURE_REPEAT "r:2");
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const smuck_score *changed = after(steps[i], combined("overlay", score, score));
        const smuck_score *played = performed(changed);
        assert_unique(changed);
        SCORE_EACH_NOTE (note, played) {
            const smuck_note *written = smuck_score_find_note(changed, smuck_note_id(note));
            require(written && written->pitch == note->pitch, "lost after %s", steps[i]);
        }
    }
}

TEST(musicxml_has_each_id_once_and_numbers_further_pieces)
{
    const char *tied = encoded(smk("c|9 d|q"), "musicxml");
    assert_contains(tied, "<note id=\"n1\"");
    assert_contains(tied, "<note id=\"n1-3\"");
    assert_contains(tied, "<note id=\"n2\"");
    assert_contains(encoded(played_sketch("C4 :|"), "musicxml"), "<note id=\"n1-2\"");
}
