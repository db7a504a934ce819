/* What a .smk file adds, the forms in which one is saved, mistakes, and the limits. */
#include <harness/music.h>
#include <harness/outline.h>
#include <harness/process.h>
#include <harness/scratch.h>

#include <score/nodes.h>
#include <smuck/file.h>
#include <smuck/smuckish.h>

#include <glib.h>

static const char *measures_of(const char *text)
{
    return outline_measures(smuck_score_part(smk(text), 0));
}

static const char *refusal(const char *text, smuck_status expected)
{
    smuck_error error = {0};
    require(!smuck_score_decode(text, strlen(text), "x", NULL, &error), "'%.60s' was read", text);
    assert_int_equal(error.status, expected);
    return scratch_format("%s", error.message);
}

TEST(a_heading_names_the_piece_and_comments_are_skipped)
{
    const smuck_score *score = smk("// c d\n@title Air // no. 2\n@rights "
                                   "https://a.example/b\n@composer \" \\\"X\\\"\\n\"\ne// f");
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), "Air");
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_RIGHTS), "https://a.example/b");
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_COMPOSER), " \"X\"\n");
    assert_string_equal(pitches_of(score), "E4");
}

TEST(barlines_are_where_they_are_written_or_else_where_the_meter_puts_them)
{
    assert_string_equal(measures_of("c d e"), "3");
    assert_string_equal(measures_of("@meter 2/4 cx4 @meter 3/8 cx2"), "2 2 3/2 1/2");
    assert_string_equal(measures_of("@meter 3/4 | c | cx3 | | c ||"), "1 3 1");
}

TEST(each_part_starts_afresh_with_what_the_heading_says)
{
    const smuck_score *score =
        smk("k1# @pan 3\n@part A\n@instrument gm:violin\nf5|h|p\n@part B\nf");
    assert_string_equal(notes_of(score), "F#4 0 1, F#5 0 2");
    assert_int_equal(smuck_part_get(smuck_score_part(score, 0), SMUCK_PART_PROGRAM), 40);
    assert_int_equal(smuck_part_get(smuck_score_part(score, 1), SMUCK_PART_PROGRAM), 0);
    assert_int_equal(smuck_part_get(smuck_score_part(score, 1), SMUCK_PART_PAN), 3);
}

TEST(a_voice_starts_at_the_beginning_and_meets_the_keys_of_the_first)
{
    assert_string_equal(notes_of(smk("c5 | k1# d @voice f | f")),
                        "F4 0 1, C5 0 1, F#4 1 1, D5 1 1");
}

TEST(tempi_and_controls_may_be_delayed_into_a_note)
{
    const smuck_score *score = smk("@bpm 96 @cc+e 64 127 c|h @bpm+1.5 48 @program 3 d \"la\"");
    assert_string_equal(tempi_of(score), "96@0 48@3.5");
    assert_string_equal(events_of(score), "cc64 0.5 127, program 2 3");
    assert_string_equal(texts_of(score), "- la");
}

static void assert_reads_as_usual(const char *text, const char *encoding)
{
    size_t size = 0;
    char *bytes = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);
    smuck_error error = {0};
    const smuck_score *score =
        kept_score(smuck_score_decode(bytes, size, "x", NULL, &error), &error);
    g_free(bytes);
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), "Été");
    assert_string_equal(notes_of(score), "Bb4 0 1, F#4 1 2, E4 3 2, E4 5 2");
    assert_string_equal(texts_of(score), "où - - -");
}

TEST(any_usual_encoding_line_end_space_or_sign_gives_the_same_score)
{
    static const char *const texts[] = {
        "@title Été\nk2b b \"où\" // x\nf#4|h enx2\n",
        "\uFEFF@title Été\r\nk2b b \"où\" // x\r\nf#4|h enx2\r\n",
        "@title Été \rk2b b \"où\" // x\rf#4|h enx2",
        "@title\tÉté\t\nk2b\tb\t\"où\"\tf#4|h\t\tenx2",
        "@title\u00A0Été\u00A0\nk2♭\u00A0b♭\u202F“où”\u3000f♯4|h\u200Be♮×2",
    };
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    for (size_t t = 0; t < COUNT_OF(texts); t++) {
        for (size_t e = 0; e < COUNT_OF(encodings); e++) {
            assert_reads_as_usual(texts[t], encodings[e]);
        }
    }
    assert_reads_as_usual(texts[0], "WINDOWS-1252");
}

TEST(a_file_that_opens_with_a_chord_symbol_is_not_taken_for_json)
{
    assert_string_equal(
        pitches_of(kept_score(smuck_score_decode("{Am}3", 5, "x", NULL, NULL), NULL)), "A3 C4 E4");
}

TEST(a_mistake_shows_its_line_and_a_caret_counted_in_characters)
{
    assert_string_equal(refusal("c\n\"é\" c4# d", SMUCK_ERROR_INPUT),
                        "x:2:5: 'c4#' is no pitch, rhythm or dynamic; did you mean 'c#4'?\n"
                        "  \"é\" c4# d\n"
                        "      ^");
}

TEST(each_kind_of_mistake_gets_its_likely_fix)
{
    static const char *const cases[][2] = {
        {"c,e,g", "'c:e:g'?"},
        {"c|1,5", "'1.5'?"},
        {"c|Q", "'q'?"},
        {"Cmaj7", "'{Cmaj7}'?"},
        {"{Cm", "'{Cm}'?"},
        {"c4q", "'c4|q'?"},
        {"c|q|0.5", "'v0.5'?"},
        {"c, d", "'c'?"},
        {"c |q", "must join two values"},
        {"c|q|f|f", "nothing may follow"},
        {"g#9", "outside 0 to 127"},
        {"cb-1", "a higher octave"},
        {"k8#", "is no key"},
        {"c|q/0", "divides by zero"},
        {"c d|_q", "cannot change the pitch"},
        {"c|_q", "needs a note before it"},
        {"[c", "is not closed"},
        {"c]", "closes nothing"},
        {"c x2", "joins its token"},
        {"c \"la", "not closed"},
        {"\"la\"", "needs a note"},
        {"|: c :|", "[c d |]x2"},
        {"# tune", "starts with //"},
        {"c\u200E", "U+200E"},
        {"\033[1mc\033[0m", "x:1:"},
        {"{Cx}", "no chord symbol"},
        {"@titel A", "'@title'?"},
        {"@bpm 72,5", "as in @bpm 96"},
        {"@bpm\n90", "@bpm takes"},
        {"@meter 3", "as in @meter 3/4"},
        {"@pan 128", "0 (left) to 127"},
        {"@instrument gm:violn", "gm:Violin"},
        {"@version 2", "use a newer one"},
        {"[@voice]", "inside brackets"},
        {"@meter+1 3/4", "can be delayed"},
        {"c|h | @voice c |", "equally long"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(refusal(cases[i][0], SMUCK_ERROR_INPUT), cases[i][1]);
    }
}

TEST(a_stray_nul_is_named_with_its_byte)
{
    smuck_error error;
    assert_null(smuck_score_decode("c d e\0 f", 8, "x", NULL, &error));
    assert_contains(error.message, "x: byte 5: a NUL");
}

static const char *repeated(const char *text, int times)
{
    GString *all = g_string_new("");
    for (int i = 0; i < times; i++) {
        g_string_append(all, text);
    }
    const char *result = scratch_format("%s", all->str);
    g_string_free(all, true);
    return result;
}

TEST(text_past_a_limit_is_refused)
{
    const char *const cases[][2] = {
        {"cx1000000000", "4000000 tokens"},
        {"[[[[]x999]x999]x999]x999", "4000000 tokens"},
        {"cx99999999999999999999999", "4000000 tokens"},
        {scratch_format("c [\"%s\"]x20000", repeated("a", 1000)), "16 MiB"},
        {"{C13}x200000", "1000000 notes"},
        {repeated("[", 65), "64 deep"},
        {scratch_format("%sc4", repeated("c4:", 1000)), "1000 notes"},
        {"@meter 1/4 c|600000", "500000 measures"},
        {repeated("@part\nc\n", 1001), "1000 parts"},
        {repeated("c @voice ", 256), "256 voices"},
        {"k0x1000001", "1000000 keys"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(refusal(cases[i][0], SMUCK_ERROR_LIMIT), cases[i][1]);
    }
    assert_int_equal(smuck_score_part_count(smk(repeated("@part\nc\n", 1000))), 1000);
    assert_contains(
        refusal("c|q/1000003 c|q/1000033 c|q/1000037 c|q/1000039", SMUCK_ERROR_OVERFLOW),
        "x:1:37:");
}

TEST(the_pieces_of_the_corpus_fill_their_measures)
{
    assert_contains(SMUCK("info", "corpus/prelude.smk", "--strict").out, "26 written");
    assert_contains(SMUCK("info", "corpus/prelude.smk").out, "(104 beats");
    assert_contains(SMUCK("info", "corpus/round.smk", "--strict").out, "(88 beats");
}
