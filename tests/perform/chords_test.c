/* The part that plays chord symbols. */
#include "played.h"

#include <harness/process.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <score/nodes.h>
#include <smuck/transform.h>

#include <math.h>

#define HARMONY(root, kind, more)                                                                  \
    "{<harmony><root><root-step>" root "</root-step></root><kind>" kind "</kind>" more             \
    "</harmony>} "
#define MAJOR(root) HARMONY(root, "major", "")
#define DEGREE(type, value, by)                                                                    \
    "<degree><degree-value>" #value "</degree-value><degree-alter>" #by                            \
    "</degree-alter><degree-type>" type "</degree-type></degree>"
#define SLASH "{<notehead>slash</notehead>} "

/** The bass notes with their onsets and lengths, as "0:C:4". */
static const char *bass_of(const smuck_score *score)
{
    const char *text = "";
    PART_EACH_NOTE (note, ARRAY_LAST(score->parts)) {
        if (note->staff == 1) {
            text =
                scratch_format("%s %g:%c:%g", text, smuck_beat_to_double(smuck_note_position(note)),
                               "CDEFGAB"[note->letter], smuck_beat_to_double(note->length));
        }
    }
    return text + (*text == ' ');
}

/** The semitones above C that sound, as "0 4 7". */
static const char *classes_of(const char *sketch)
{
    unsigned classes = 0;
    const smuck_score *score = played_sketch(scratch_format("%s r:4", sketch));
    SCORE_EACH_NOTE (note, score) {
        classes |= note->rest ? 0 : 1U << (int)note->pitch % 12;
    }
    const char *text = "";
    for (int i = 0; i < 12; i++) {
        text = classes >> i & 1 ? scratch_format("%s %d", text, i) : text;
    }
    return text + (*text == ' ');
}

TEST(a_symbol_sounds_its_kind_and_its_degrees)
{
    assert_string_equal(classes_of(HARMONY("D", "minor-seventh", "")), "0 2 5 9");
    assert_string_equal(classes_of(HARMONY("B", "diminished-seventh", "")), "2 5 8 11");
    assert_string_equal(classes_of(HARMONY("C", "dominant", DEGREE("add", 9, -1))), "0 1 4 7 10");
    assert_string_equal(classes_of(HARMONY("C", "dominant", DEGREE("alter", 5, 1))), "0 4 8 10");
    assert_string_equal(classes_of(HARMONY("C", "suspended-fourth", DEGREE("add", 7, 0))),
                        "0 5 7 10");
    assert_string_equal(classes_of(HARMONY("C", "major", DEGREE("subtract", 3, 0))), "0 7");
    assert_string_equal(classes_of(HARMONY("C", "none", "")), "");
    assert_string_equal(classes_of(HARMONY("C", "minor-major", "")), "0 3 7 11");
    assert_string_equal(
        classes_of(HARMONY("C", "dominant", DEGREE("alter", 5, -1) DEGREE("add", 5, 1))),
        "0 4 6 8 10");
}

TEST(the_bass_is_the_root_or_the_note_after_the_slash)
{
    assert_string_equal(bass_of(played_sketch(MAJOR("F") "r:2 " HARMONY(
                            "C", "major", "<bass><bass-step>E</bass-step></bass>") "r:2")),
                        "0:F:2 2:E:2");
}

TEST(a_chord_is_struck_again_at_each_barline_until_there_is_no_chord)
{
    assert_string_equal(bass_of(played_sketch(
                            "r " MAJOR("G") "r:2 | r:3 | r " HARMONY("C", "none", "") "r:2 | r:3")),
                        "1:G:2 3:G:3 6:G:1");
    assert_string_equal(
        bass_of(played_sketch(MAJOR("G") "r {<harmony><kind>none</kind></harmony>} r")), "0:G:1");
    assert_string_equal(bass_of(played_sketch(MAJOR("C") MAJOR("G") "r:4")), "0:C:2 2:G:2");
}

TEST(chords_follow_repeats_endings_and_measure_repeats)
{
    assert_string_equal(bass_of(played_sketch(MAJOR("C") "r | [1 " MAJOR("G") "r ] :| [2 r ]")),
                        "0:C:1 1:G:1 2:C:1 3:C:1");
    assert_string_equal(
        bass_of(played_sketch(MAJOR("C") "r " MAJOR("G") "r | {<attributes><measure-style>"
                                                         "<measure-repeat type='start'>1"
                                                         "</measure-repeat></measure-style>"
                                                         "</attributes>} r:2")),
        "0:C:1 1:G:1 2:C:1 3:G:1");
}

TEST(slashes_give_the_chords_their_rhythm)
{
    assert_notes(MAJOR("C") "B4:1.5" SLASH "B4:0.5~" SLASH "~B4" SLASH "r",
                 "C3 0 4, C4 0 1.5, E4 0 1.5, G4 0 1.5, C4 1.5 1.5, E4 1.5 1.5, G4 1.5 1.5");
}

TEST(voices_move_little_and_stay_in_range_whatever_the_progression)
{
    assert_pitches(MAJOR("C") "r " MAJOR("F") "r " MAJOR("G") "r " MAJOR("C") "r",
                   "C3 C4 E4 G4 F2 C4 F4 A4 G2 B3 D4 G4 C3 C4 E4 G4");
    static const char *const kinds[] = {"major", "minor", "dominant", "minor-seventh"};
    dice rolls = {13};
    const char *sketch = "";
    for (int i = 0; i < 100; i++) {
        sketch =
            scratch_format("%s" HARMONY("%c", "%s", "") "r | ", sketch,
                           'A' + dice_between(&rolls, 0, 6), kinds[dice_between(&rolls, 0, 3)]);
    }
    double last_mean = 0;
    const smuck_part *chords = smuck_score_part(played_sketch(sketch), 1);
    assert_int_equal(chords->measures.count, 100);
    EACH_CHILD (measure, chords->measures) {
        double mean = 0;
        EACH_CHILD (note, measure->notes) {
            assert_in_range(note->pitch, note->staff ? 36 : 53, note->staff ? 52 : 75);
            mean += note->staff ? 0 : note->pitch / (double)(measure->notes.count - 1);
        }
        assert_true(measure->index == 0 || fabs(mean - last_mean) <= 5);
        last_mean = mean;
    }
}

static const char *lead_sheet(void)
{
    return scratch_write_text("lead.musicxml", sketch_xml("", MAJOR("F") "A5:4"));
}

TEST(a_lead_sheet_says_that_its_chords_are_not_played_which_is_no_fault)
{
    const outcome plain = SMUCK("notes", lead_sheet(), "--strict");
    assert_int_equal(plain.status, 0);
    assert_non_null(strstr(plain.err, "not played: chord symbols; --chords"));
    assert_null(strstr(plain.out, "\n1\t"));
    assert_string_equal(SMUCK("convert", lead_sheet(), "--to=musicxml", "-o", "-").err, "");
    const char *midi = SMUCK("convert", lead_sheet(), "-o", scratch_path("lead.mid")).err;
    assert_true(strstr(midi, "not played") && !strstr(strchr(midi, '\n'), "not played"));
}

TEST(a_staff_of_symbols_that_is_called_chords_does_not_play_them)
{
    const char *path = scratch_write_text(
        "band.musicxml", sketch_xml("<part-name>Chords</part-name>", MAJOR("F") "r:4 & A5:4"));
    assert_non_null(strstr(SMUCK("notes", path).err, "not played: chord symbols"));
}

TEST(the_option_adds_the_part_on_the_instrument_that_it_names)
{
    const outcome with = SMUCK("info", lead_sheet(), "--chords=guitar");
    assert_string_equal(with.err, "");
    assert_non_null(strstr(with.out, "1  Chords (Acoustic Guitar (nylon)): 4 notes"));
    assert_non_null(strstr(SMUCK("info", lead_sheet(), "--chords").out, "Chords (Acoustic Grand"));
    assert_non_null(strstr(SMUCK("info", lead_sheet(), "--chords=gitar").err, "not 'gitar'"));
    assert_non_null(strstr(SMUCK("info", "-e", "c4", "--chords").err, "no chord symbols"));
}

TEST(the_option_may_name_a_module_as_a_score_may_not)
{
    const outcome run = SMUCK("render", lead_sheet(), "--chords=missing.so", "-i", "silent", "-o",
                              scratch_path("out.wav"));
    assert_int_not_equal(run.status, 0);
    assert_non_null(strstr(run.err, "missing.so"));
}

TEST(a_score_that_would_be_silent_says_so)
{
    assert_non_null(strstr(SMUCK("notes", "-e", "r r").err, "silent: it has no notes to play"));
    assert_non_null(strstr(SMUCK("notes", "-e", "c4|q|v0").err, "no volume or velocity"));
    assert_string_equal(SMUCK("notes", "-e", "r c4").err, "");
    const char *chart = "tests/perform/scores/chords-only-silent.musicxml";
    assert_string_equal(SMUCK("notes", chart, "--written").err, "");
}
