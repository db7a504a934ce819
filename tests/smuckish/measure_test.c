/* One measure as text, which reads back as the same notes. */
#include <harness/music.h>
#include <harness/scratch.h>

#include <smuck/file.h>
#include <smuck/smuckish.h>

static smuck_measure *measure_of(const smuck_score *score, size_t index)
{
    return smuck_part_measure(smuck_score_part(score, 0), index);
}

/** Frees `line`, and gives a lasting copy, or the error's message. */
static const char *kept_line(char *line, const smuck_error *error)
{
    const char *kept = scratch_format("%s", line ? line : error->message);
    free(line);
    return kept;
}

static const char *text_of(const smuck_measure *measure)
{
    smuck_error error;
    return kept_line(smuck_measure_to_smuckish(measure, &error), &error);
}

static const char *layer_of(const smuck_measure *measure, smuck_layer layer)
{
    smuck_error error;
    return kept_line(smuck_measure_get_layer(measure, layer, &error), &error);
}

#define assert_unchanged(text) assert_string_equal(text_of(measure_of(smk(text), 0)), text)

TEST(a_measure_is_one_line_with_the_key_in_force)
{
    const smuck_score *score = smk("@meter 3/4 k1# g4|q|mf a b | c5|h f4|q |");
    assert_string_equal(text_of(measure_of(score, 0)), "k1# g4|q|mf a b");
    assert_string_equal(text_of(measure_of(score, 1)), "k1# c5|h|mf f4|q");
    assert_string_equal(text_of(measure_of(smk("k0m a4 | b |"), 1)), "k0m b4|q");
    assert_unchanged("@cc 64 127 c4:e|h \"la\" r @voice g3|w");
    assert_unchanged("c4|q d|q~w |");
}

TEST(an_empty_measure_is_an_empty_line)
{
    smuck_measure *empty = smuck_measure_new();
    assert_string_equal(text_of(empty), "");
    assert_string_equal(layer_of(empty, SMUCK_LAYER_PITCHES), "");
    smuck_measure_free(empty);
}

TEST(a_note_past_the_end_of_its_measure_is_refused)
{
    smuck_measure *measure = measure_of(smk("c d"), 0);
    assert_ok(smuck_measure_set_length(measure, smuck_beats(1, 1)));
    assert_contains(text_of(measure), "starts after its measure");
}

TEST(a_layer_has_a_value_for_each_note_chord_and_rest)
{
    const smuck_measure *measure = measure_of(smk("k1# f4|q.|p a:c|e r|te g|q~s|v100/127"), 0);
    assert_string_equal(layer_of(measure, SMUCK_LAYER_PITCHES), "f#4 a:c r g");
    assert_string_equal(layer_of(measure, SMUCK_LAYER_RHYTHMS), "q. e te q~s");
    assert_string_equal(layer_of(measure, SMUCK_LAYER_DYNAMICS), "p p p v100/127");
    assert_contains(layer_of(measure, (smuck_layer)3), "out of range");
}

TEST(several_voices_have_no_layers)
{
    assert_contains(layer_of(measure_of(smk("c d @voice e f"), 0), SMUCK_LAYER_PITCHES),
                    "has no layers");
}

static void assert_reads_back(smuck_measure *measure)
{
    smuck_score *alone = kept_score(smuck_score_new(), NULL);
    assert_ok(smuck_score_add(alone, smuck_part_new()));
    assert_ok(smuck_part_add(smuck_score_part(alone, 0), smuck_measure_copy(measure)));
    const char *notes = notes_of(alone);
    const smuck_score *back = smk(text_of(measure));
    assert_string_equal(notes_of(back), notes);
    assert_int_equal(smuck_beat_compare(smuck_score_length(back), smuck_score_length(alone)), 0);
    for (smuck_layer layer = SMUCK_LAYER_PITCHES; layer <= SMUCK_LAYER_DYNAMICS; layer++) {
        char *line = smuck_measure_get_layer(measure, layer, NULL);
        assert_ok(
            smuck_measure_set_layer(measure_of(alone, 0), layer, line ? line : "", NULL, NULL));
        free(line);
        assert_string_equal(notes_of(alone), notes);
    }
}

TEST(the_measures_of_the_corpus_read_back_as_the_same_notes)
{
    const char *const names[] = {"minuet.musicxml", "greensleeves.mid", "round.smk"};
    for (size_t i = 0; i < 3; i++) {
        smuck_error error;
        const smuck_score *score = performed(kept_score(
            smuck_score_read(scratch_format("corpus/%s", names[i]), NULL, &error), &error));
        for (size_t m = 0; measure_of(score, m); m++) {
            assert_reads_back(measure_of(score, m));
        }
    }
}
