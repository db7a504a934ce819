/* What holds for any score: random ones, written and plain, and those of the corpus. */
#include <harness/music.h>
#include <harness/outline.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/there_and_back.h>

#include <score/nodes.h>
#include <smuck/file.h>
#include <smuck/transform.h>

#include <glib.h>

enum { RANDOM_SCORES = 40 };

#define PICK(rolls, ...)                                                                           \
    ((const char *const[]){__VA_ARGS__})[dice_between(                                             \
        (rolls), 0, (int)(sizeof((const char *const[]){__VA_ARGS__}) / sizeof(char *)) - 1)]

static const smuck_score *random_plain(dice *rolls)
{
    GString *text = g_string_new(PICK(rolls, "", "@meter 3/4 ", "@meter 7/8 k2b ", "k3#m "));
    for (int i = dice_between(rolls, 1, 30); i > 0; i--) {
        g_string_append_printf(
            text, "%s%s|%s|%s ",
            PICK(rolls, "", "", "", "", "", "@bpm 90 ", "@cc 64 127 ", "@voice ", "\n@part\n"),
            PICK(rolls, "c4", "f#4", "bb3", "e4:g", "r", "{Dm7}3", "a4+30c"),
            PICK(rolls, "q", "e", "te", "h.", "0.3", "s~w", "0~q"), PICK(rolls, "p", "f"));
    }
    const smuck_score *score = smk(text->str);
    g_string_free(text, true);
    return score;
}

static const smuck_score *random_written(dice *rolls)
{
    GString *text = g_string_new("C4 ");
    for (int i = dice_between(rolls, 1, 20); i > 0; i--) {
        g_string_append_printf(text, "%s %s ",
                               PICK(rolls, "", "", "|", "|", ":|", "p", "ff", "=80",
                                    "| {<attributes><key><fifths>-4</fifths></key></attributes>}",
                                    "| [1 D4 ] :| [2 E4 ] |"),
                               PICK(rolls, "G4", "F#4:0.5", "r:2", "E#4", "Cb5", "G#4~ | ~Ab4",
                                    "Bb3 +D4", "A4~ | ~A4:2", "E4( F4)", "^/D4 C4"));
    }
    const smuck_score *score = written_sketch(text->str);
    g_string_free(text, true);
    return score;
}

static void for_many_scores(void (*check)(const smuck_score *score))
{
    static const char *const corpus[] = {"minuet.musicxml", "canon.musicxml", "greensleeves.mid",
                                         "round.smk"};
    for (size_t i = 0; i < COUNT_OF(corpus); i++) {
        smuck_error error;
        check(kept_score(smuck_score_read(scratch_format("corpus/%s", corpus[i]), NULL, &error),
                         &error));
    }
    dice rolls = {5};
    for (int i = 0; i < RANDOM_SCORES; i++) {
        check(i % 2 ? random_plain(&rolls) : random_written(&rolls));
        outline_take_warnings();
    }
}

/** A sum over the sounding notes, which their order does not change. */
typedef struct {
    double count, pitches, places, lengths;
} summary;

static summary summary_of(const smuck_score *score)
{
    summary sums = {0};
    ARRAY_EACH (part, score->parts) {
        ARRAY_EACH (measure, (*part)->measures) {
            ARRAY_EACH (note, (*measure)->notes) {
                const double pitch = (*note)->rest ? 0 : (*note)->pitch;
                sums.count += !(*note)->rest;
                sums.pitches += pitch;
                sums.places += pitch * smuck_beat_to_double(smuck_note_position(*note));
                sums.lengths += pitch * smuck_beat_to_double((*note)->length);
            }
        }
    }
    return sums;
}

static void assert_same_notes(const smuck_score *a, const smuck_score *b)
{
    const summary first = summary_of(a);
    const summary second = summary_of(b);
    assert_near(first.count, second.count, 0);
    assert_near(first.pitches, second.pitches, 1e-6);
    assert_near(first.places, second.places, 1e-5);
    assert_near(first.lengths, second.lengths, 1e-5);
}

static void check_retrograde(const smuck_score *score)
{
    const smuck_score *unfolded = after("unfold", score);
    assert_same_notes(after("retrograde; retrograde; unfold", score), unfolded);
    assert_near(smuck_score_duration(after("retrograde; retrograde; retrograde", score)),
                smuck_score_duration(after("retrograde", score)), 1e-6);
}

TEST(retrograde_twice_gives_the_same_notes)
{
    for_many_scores(check_retrograde);
}

static void check_inverses(const smuck_score *score)
{
    smuck_error why;
    require(transforms_are_undone(score, &why), "%s", why.message);
    assert_string_equal(encoded(after("stretch 2; stretch 1/2", score), "json"),
                        encoded(score, "json"));
}

TEST(every_transform_that_has_an_inverse_is_undone_by_it)
{
    for_many_scores(check_inverses);
}

static void check_printing(const smuck_score *score)
{
    smuck_error why;
    require(transforms_can_be_printed(score, &why), "%s", why.message);
}

TEST(a_transformed_score_is_printed_whole_in_four_voices_to_a_staff)
{
    for_many_scores(check_printing);
}

/** Seven voices that wander over two staves, with rests, grace notes and notes that overlap. */
static const smuck_score *random_crowd(dice *rolls)
{
    GString *text = g_string_new("{<attributes><staves>2</staves></attributes>} ");
    for (int measure = 0; measure < 4; measure++) {
        for (int voice = 1; voice <= 7; voice++) {
            for (int beat = 0; beat < 2; beat++) {
                const char *place = scratch_format("{<voice>%d</voice><staff>%s</staff>}", voice,
                                                   PICK(rolls, "1", "1", "2"));
                g_string_append_printf(text, "%s%s ", PICK(rolls, "^/D4", "^B3"), place);
                g_string_append_printf(text, "%s:2%s ", PICK(rolls, "C4", "E4", "G3", "r"), place);
            }
            g_string_append(text, voice < 7 ? "-4 " : "| ");
        }
    }
    const smuck_score *score = written_sketch(text->str);
    g_string_free(text, true);
    return score;
}

TEST(voices_beyond_the_fourth_join_the_others_and_lose_no_note)
{
    dice rolls = {3};
    for (int i = 0; i < RANDOM_SCORES; i++) {
        check_printing(random_crowd(&rolls));
    }
    const smuck_score *five = smk("c5|w @voice a4|h.. @voice f4|h. @voice d4|h @voice b3|q");
    assert_int_equal(voices_on_a_staff(encoded(five, "musicxml")), 4);
    assert_string_equal(notes_of(performed(read_text(encoded(five, "musicxml")).score)),
                        "B3 0 1, D4 0 2, F4 0 3, A4 0 3.5, C5 0 4");
}

TEST(a_voice_of_thick_chords_on_one_staff_and_many_rests_on_the_other_counts_for_both)
{
    GString *text = g_string_new("{<attributes><staves>2</staves></attributes>} ");
    for (int voice = 1; voice <= 5; voice++) {
        const char *place = scratch_format("{<voice>%d</voice><staff>1</staff>}", voice);
        g_string_append_printf(text, "{<forward><duration>1</duration></forward>} C5%s ", place);
        g_string_append_printf(text, "-2 r:4{<voice>1</voice><staff>1</staff>} | ");
    }
    g_string_append(text, "C3:4{<voice>5</voice><staff>2</staff>} ");
    for (const char *letter = "DEFG"; *letter; letter++) {
        g_string_append_printf(text, "+%c3:4{<voice>5</voice><staff>2</staff>} ", *letter);
    }
    g_string_append(text, "-4 C2:4{<voice>6</voice><staff>2</staff>}");
    assert_true(voices_on_a_staff(encoded(written_sketch(text->str), "musicxml")) <= 4);
    g_string_free(text, true);
}

static void check_repetition(const smuck_score *score)
{
    static const char *const steps[] = {"quantize s", "snap Eb dorian", "unfold", "rebar 5/8"};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const smuck_score *once = after(steps[i], score);
        assert_same_notes(after(steps[i], once), once);
    }
}

TEST(quantizing_snapping_unfolding_and_rebarring_again_change_nothing)
{
    for_many_scores(check_repetition);
}

static void check_joining(const smuck_score *score)
{
    const smuck_score *unfolded = after("unfold", score);
    const summary once = summary_of(unfolded);
    const summary together = summary_of(after("unfold", combined("overlay", score, score)));
    assert_near(together.count, 2 * once.count, 0);
    assert_near(together.places, 2 * once.places, 1e-5);
    const smuck_score *in_turn = after("unfold", combined("concatenate", score, score));
    const double half = smuck_beat_to_double(smuck_score_length(in_turn)) / 2;
    assert_near(summary_of(in_turn).places, 2 * once.places + half * once.pitches, 1e-4);
    assert_near(summary_of(after("shift 3; unfold", score)).places, once.places + 3 * once.pitches,
                1e-5);
}

TEST(joining_and_shifting_keep_every_note)
{
    for_many_scores(check_joining);
}

static void check_shuffling(const smuck_score *score)
{
    const smuck_score *joined = after("rebar 4/4", score);
    assert_near(summary_of(after("shuffle", joined)).pitches, summary_of(joined).pitches, 1e-6);
    assert_near(summary_of(after("shuffle measures", joined)).lengths, summary_of(joined).lengths,
                1e-6);
}

TEST(shuffling_loses_nothing)
{
    for_many_scores(check_shuffling);
}

static void check_chains(const smuck_score *score)
{
    static dice rolls = {11};
    smuck_score *changed = after("", score);
    for (int i = 0; i < 6; i++) {
        changed = after(PICK(&rolls, "retrograde", "swing", "humanize", "quantize te",
                             "stretch 3/2", "shift 2.5", "arpeggiate e,random", "shuffle measures",
                             "rebar 3/8", "transpose-steps 1", "set-tempo 80"),
                        changed);
    }
    assert_ok(smuck_score_validate(changed, NULL));
    assert_same_notes(smk(encoded(changed, "smk")), performed(changed));
}

TEST(any_chain_of_transforms_gives_a_score_that_can_be_played_and_written)
{
    for_many_scores(check_chains);
}

TEST(every_transform_takes_an_empty_score)
{
    static const char *const arguments[] = {"", "2", "C", "3/4", "0..1"};
    for (size_t i = 0; smuck_transform_at(i); i++) {
        const smuck_transform *each = smuck_transform_at(i);
        size_t chosen = 0;
        while (smuck_transform_check(each->name, arguments[chosen], NULL)) {
            require(++chosen < COUNT_OF(arguments), "no argument suits %s", each->name);
        }
        smuck_score *scores[] = {kept_score(smuck_score_new(), NULL), smk(""), smk("")};
        assert_ok(smuck_score_add(scores[2], smuck_part_new()));
        for (size_t s = 0; s < COUNT_OF(scores); s++) {
            const smuck_score *other =
                each->takes == SMUCK_TAKES_SCORE ? scores[(s + 1) % 3] : NULL;
            const smuck_status status = smuck_score_transform(
                scores[s], each->name, arguments[chosen], other, 0, NULL, NULL);
            require(status == SMUCK_OK || status == SMUCK_ERROR_INPUT, "%s failed", each->name);
            assert_near(summary_of(scores[s]).count, 0, 0);
        }
    }
}
