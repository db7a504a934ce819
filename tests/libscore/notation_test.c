/* The notation that a program can read through the public headers. */
#include <harness/music.h>

#define KEY(children) "{<attributes><key>" children "</key></attributes>} "
#define CLEF(staff, children)                                                                      \
    "{<attributes><staves>2</staves><clef number='" staff "'>" children "</clef></attributes>} "
#define VERSE(number, syllabic, text)                                                              \
    "<lyric number='" number "'><syllabic>" syllabic "</syllabic><text>" text "</text></lyric>"

static const smuck_measure *measure_of(const smuck_score *score, size_t index)
{
    return smuck_part_measure(smuck_score_part(score, 0), index);
}

TEST(a_note_tells_its_voice_staff_and_ties)
{
    const smuck_measure *measure =
        measure_of(written_sketch("C4~ ~C4 -2 C3{<voice>2</voice><staff>2</staff>}"), 0);
    const smuck_note *first = smuck_measure_note(measure, 0);
    const smuck_note *second = smuck_measure_note(measure, 1);
    const smuck_note *low = smuck_measure_note(measure, 2);
    assert_true(smuck_note_starts_tie(first) && !smuck_note_ends_tie(first));
    assert_true(!smuck_note_starts_tie(second) && smuck_note_ends_tie(second));
    assert_true(smuck_note_voice(first) == 0 && smuck_note_staff(first) == 0);
    assert_true(smuck_note_voice(low) == 1 && smuck_note_staff(low) == 1);
}

TEST(a_note_has_a_syllable_for_each_verse)
{
    const smuck_measure *measure = measure_of(
        written_sketch("C4{" VERSE("1", "begin", "Glo") VERSE("2", "single", "Sing") "} D4"), 0);
    const smuck_note *note = smuck_measure_note(measure, 0);
    assert_int_equal(smuck_note_lyric_count(note), 2);
    assert_true(smuck_note_lyric(note, 0).hyphenated);
    assert_int_equal(smuck_note_lyric(note, 1).verse, 2);
    assert_string_equal(smuck_note_lyric(note, 1).text, "Sing");
    assert_int_equal(smuck_note_lyric(note, 2).verse, 0);
    assert_int_equal(smuck_note_lyric_count(smuck_measure_note(measure, 1)), 0);
}

TEST(a_key_holds_from_its_place_until_the_next)
{
    const smuck_score *score =
        written_sketch("C4 " KEY("<fifths>-3</fifths><mode>minor</mode>") "C4 | C4");
    const smuck_key before = smuck_measure_key(measure_of(score, 0), 0, smuck_beats(1, 2));
    const smuck_key later = smuck_measure_key(measure_of(score, 1), 1, smuck_beats(0, 1));
    assert_true(before.fifths == 0 && !before.mode[0]);
    assert_int_equal(smuck_measure_key(measure_of(score, 0), 0, smuck_beats(1, 1)).fifths, -3);
    assert_int_equal(later.fifths, -3);
    assert_string_equal(later.mode, "minor");
}

TEST(each_staff_has_its_own_clef)
{
    const smuck_score *score = written_sketch(CLEF(
        "2", "<sign>F</sign><line>4</line><clef-octave-change>-1</clef-octave-change>") "C4 | C4");
    const smuck_clef low = smuck_measure_clef(measure_of(score, 1), 1, smuck_beats(0, 1));
    assert_string_equal(low.sign, "F");
    assert_true(low.line == 4 && low.octaves == -1);
    assert_string_equal(smuck_measure_clef(measure_of(score, 1), 0, smuck_beats(0, 1)).sign, "");
}

TEST(the_library_tells_its_version)
{
    assert_string_equal(smuck_version(), SMUCK_VERSION);
}
