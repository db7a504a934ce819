/* Writing .smk: it is as short as one would type it, and it reads back the same. */
#include <harness/music.h>
#include <harness/outline.h>
#include <harness/scratch.h>

#include <score/nodes.h>
#include <smuck/file.h>

/** The text that is written, from after its heading. */
static const char *body_of(const smuck_score *score)
{
    const char *body = strstr(encoded(score, "smk"), "\n\n");
    require(body, "there is no blank line");
    return body + 2;
}

#define assert_rewritten(text, expected) assert_string_equal(body_of(smk(text)), expected "\n")
#define assert_unchanged(text) assert_rewritten(text, text)

TEST(what_carries_over_is_not_written_again)
{
    assert_rewritten("k1# g4|q|mf a4|q|mf b4|q c5|q d4|h f#4|h fn4|h|f",
                     "k1# g4|q|mf a b c d4|h f fn|f");
}

TEST(lengths_take_their_plainest_form)
{
    assert_unchanged("c4|w c|h. c|q.. c|te c|q/8 c|1.25 c|5 c|3/7 c|q~h c|0~q c|e r");
    assert_rewritten("c|q~e d", "c4|e r d r");
}

TEST(velocities_are_dynamics_midi_values_or_numbers)
{
    assert_unchanged("c4|q|pp c|v100/127 c|v0.123456 c|v0 c|ffff");
}

TEST(spellings_and_microtones_are_kept)
{
    assert_unchanged("k2bm b#4|q cb dbb e+25c en-12.5c:a c-1");
}

TEST(a_note_over_a_barline_is_tied_unless_another_starts_under_it)
{
    assert_rewritten("@meter 2/4 r c|w d|q", "@meter 2/4 r|q c4 | _h | _q d4 |");
    assert_rewritten("@meter 2/4 r c|q~h. d|h", "@meter 2/4 r|q c4|q~h. | d4|h |");
}

TEST(what_repeats_is_written_once)
{
    assert_rewritten("c d d d | e f | e f | e f |", "c4|q dx3 | [e4|q f |]x3");
}

TEST(tempi_and_controls_keep_their_times_within_notes)
{
    assert_unchanged("@cc+e 64 127 c4|h @bpm 60 @bpm+q 50.5 @bend+te -100 d @keypressure 3 4");
}

TEST(a_later_voice_passes_over_its_silence_in_one_rest)
{
    assert_unchanged("[c4|h |]x4\n@voice\nr|w | r|q e4 |");
}

TEST(text_stays_text_whatever_it_holds)
{
    static const char *const texts[] = {"a // b",     "\"q\"",       "“q”",
                                        " x",         "x\u00A0",     "back\\n\\",
                                        "two\nlines", "[c]x2 @part", "<score-partwise>"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        smuck_score *score = smk("c");
        assert_ok(smuck_score_set(score, SMUCK_SCORE_TITLE, texts[i]));
        assert_ok(smuck_part_set_name(score->parts.items[0], texts[i]));
        assert_ok(smuck_note_set_text(score->parts.items[0]->measures.items[0]->notes.items[0],
                                      texts[i]));
        const char *text = encoded(score, "smk");
        const smuck_score *again =
            kept_score(smuck_score_decode(text, strlen(text), "x", NULL, NULL), NULL);
        assert_string_equal(smuck_score_get(again, SMUCK_SCORE_TITLE), texts[i]);
        assert_string_equal(smuck_part_name(again->parts.items[0]), texts[i]);
        assert_string_equal(texts_of(again), texts[i]);
    }
}

TEST(a_part_keeps_its_sound)
{
    assert_unchanged("@part Kit\n@instrument gm:drums\n@program 8\n@channel 9\n@volume 90\nc2|q");
    assert_rewritten("@instrument pad.json\n@program 40 @bank 1 c",
                     "@instrument pad.json\n@program 40 // Violin\n@bank 1\nc4|q");
}

TEST(all_that_is_lost_is_named_in_one_warning)
{
    smuck_score *score = after("", written_sketch("'dolce' C4"));
    smuck_measure *measure = score->parts.items[0]->measures.items[0];
    const uint8_t reset[] = {0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7};
    assert_ok(smuck_note_set_numbers(measure->notes.items[0], (const double[]){1}, 1));
    assert_ok(smuck_measure_add_event(
        measure, &(smuck_event){SMUCK_EVENT_SYSEX, {0, 1}, .bytes = reset, sizeof reset}));
    outline_take_warnings();
    encoded(score, "smk");
    assert_string_equal(outline_take_warnings(),
                        "not carried into SMucKish: user numbers, SysEx and words\n");
    encoded(smk("@title A\n@part B\nk1# c \"la\" @cc 1 2 | @voice d"), "smk");
    assert_string_equal(outline_take_warnings(), "");
}

TEST(the_corpus_keeps_its_performed_notes)
{
    static const char *const names[] = {"minuet.musicxml", "canon.musicxml", "prelude.smk"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const smuck_score *score = performed(
            kept_score(smuck_score_read(scratch_format("corpus/%s", names[i]), NULL, NULL), NULL));
        const smuck_score *again = smk(encoded(score, "smk"));
        assert_string_equal(notes_of(again), notes_of(score));
        assert_string_equal(velocities_of(again), velocities_of(score));
        assert_string_equal(tempi_of(again), tempi_of(score));
    }
}
