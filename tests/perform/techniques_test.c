/* Notes that do not sound as they are printed, and those that move in pitch. */
#include "played.h"

#include <harness/scratch.h>
#include <harness/testing.h>

#include <score/nodes.h>

#include <math.h>

enum { PIANO = 0, GUITAR = 24, VIOLIN = 40, CELLO = 42, HARP = 46, FLUTE = 73 };

#define TECHNICAL(children) "<notations><technical>" children "</technical></notations>"
#define FRET(string, fret) "<string>" #string "</string><fret>" #fret "</fret>"
#define BEND(by, more) "{" TECHNICAL("<bend><bend-alter>" #by "</bend-alter>" more "</bend>") "} "
#define LINE(element, type) "{<notations><" element " type='" type "'/></notations>} "
#define GLISS(from, to) from LINE("glissando", "start") to LINE("glissando", "stop")
#define SLIDE(from, to) from LINE("slide", "start") to LINE("slide", "stop")
#define DIAMOND "{<notehead>diamond</notehead>} "
#define SLASH "{<notehead>slash</notehead>} "
#define TAB(staff) "{<attributes><clef number='" #staff "'><sign>TAB</sign></clef></attributes>} "
#define STYLE(children) "{<attributes><measure-style>" children "</measure-style></attributes>} "
#define BEATS(type) STYLE("<beat-repeat type='" type "'/>")
#define DOUBLE(element)                                                                            \
    "{<attributes><transpose><chromatic>0</chromatic>" element "</transpose></attributes>} "

static reading played_by(int program, const char *sketch)
{
    const char *listed = scratch_format(
        "<midi-instrument id='I'><midi-program>%d</midi-program></midi-instrument>", program + 1);
    const reading played = perform_reading(read_text(sketch_xml(listed, sketch)), 0);
    require(played.score, "%s", played.error.message);
    const smuck_score *again = perform_reading(played, 0).score;
    assert_string_equal(notes_of(again), notes_of(played.score));
    assert_string_equal(events_of(again), events_of(played.score));
    return played;
}

#define assert_plays(program, sketch, expected)                                                    \
    assert_string_equal(pitches_of(played_by(program, sketch).score), expected)

/** The first part's bend at `beat`, in semitones. */
static double bend_at(const smuck_score *score, double beat)
{
    double range = 2;
    double bend = 0;
    EACH_CHILD (measure, smuck_score_part(score, 0)->measures) {
        ARRAY_EACH (event, measure->events) {
            if (smuck_beat_to_double(smuck_beat_add(measure->onset, event->onset)) <= beat) {
                range = event->number == SMUCK_CC_DATA ? event->value : range;
                bend = event->kind == SMUCK_EVENT_BEND ? event->value / 8192.0 : bend;
            }
        }
    }
    return bend * range;
}

TEST(a_glissando_runs_over_the_keys_or_strings_that_the_instrument_has)
{
    assert_string_equal(notes_of(played_by(PIANO, GLISS("C4:2", "F4")).score),
                        "C4 0 1.75, D4 1.75 0.125, E4 1.875 0.125, F4 2 1");
    assert_plays(PIANO, SLIDE("G4:2", "D4"), "G4 F4 E4 D4");
    assert_plays(PIANO, GLISS("C#4:2", "G#4"), "C#4 Eb4 F#4 G#4");
    assert_plays(HARP, KEY("2") GLISS("D4:2", "A4"), "D4 E4 F#4 G4 A4");
    assert_plays(FLUTE, GLISS("C5:2", "E5"), "C5 C#5 D5 Eb5 E5");
    assert_plays(GUITAR, GLISS("E4:2", "G4"), "E4 F4 F#4 G4");
}

TEST(a_long_glissando_fits_in_its_note_and_leaves_a_tied_one_at_its_end)
{
    assert_string_equal(
        notes_of(played_by(PIANO, GLISS("C4:0.25", "G4")).score),
        "C4 0 0.0625, D4 0.0625 0.0625, E4 0.125 0.0625, F4 0.1875 0.0625, G4 0.25 1");
    const char *held = "C4 0 1.875, D4 1.875 0.125, E4 2 1";
    assert_string_equal(notes_of(played_by(PIANO, "C4~ " GLISS("~C4", "E4")).score), held);
    assert_string_equal(notes_of(played_by(PIANO, "C4~" LINE("glissando", "start") "~C4 E4" LINE(
                                                      "glissando", "stop"))
                                     .score),
                        held);
}

TEST(only_the_notes_of_a_chord_that_have_a_line_move)
{
    assert_plays(PIANO, "C3:2 " GLISS("+C4:2", "E4"), "C3 C4 D4 E4");
    assert_plays(PIANO,
                 "C3:2" LINE("slide", "start") "+C4:2" LINE("slide", "start") "E3" LINE(
                     "slide", "stop") "+E4" LINE("slide", "stop"),
                 "C3 C4 D3 D4 E3 E4");
}

TEST(a_string_slides_smoothly_to_the_next_note_which_is_in_tune)
{
    for (int i = 0; i < 2; i++) {
        const smuck_score *score = played_by(i ? VIOLIN : GUITAR, SLIDE("A4:4", "E5")).score;
        assert_string_equal(notes_of(score), "A4 0 4, E5 4 1");
        assert_near(bend_at(score, 1.9), 0, 0);
        assert_near(bend_at(score, 2.99), 3.5, 0.01);
        assert_near(bend_at(score, 3.99), 7, 0.01);
        assert_near(bend_at(score, 4), 0, 0);
    }
    assert_near(bend_at(played_by(VIOLIN, GLISS("E6:4", "G4")).score, 3.99), -21, 0.01);
}

TEST(a_slide_goes_by_steps_where_a_bend_would_move_another_note)
{
    const smuck_score *score = played_by(VIOLIN, "D4:2 " SLIDE("+A4:2", "B4")).score;
    assert_string_equal(pitches_of(score), "D4 A4 Bb4 B4");
    assert_string_equal(events_of(score), "");
}

TEST(a_glissando_to_nowhere_is_reported)
{
    const reading played = played_by(PIANO, "C4" LINE("glissando", "start") "r");
    assert_string_equal(notes_of(played.score), "C4 0 1");
    assert_non_null(strstr(played.warnings, "measure 1: not played: a glissando"));
}

TEST(a_bend_rises_holds_through_a_tie_and_is_gone_at_the_next_note)
{
    const smuck_score *score = played_by(GUITAR, "D4:2~" BEND(2, "") "~D4:2 G4").score;
    assert_near(bend_at(score, 0.24), 1, 0.01);
    assert_near(bend_at(score, 3.9), 2, 0.01);
    assert_near(bend_at(score, 4), 0, 0);
    score = played_by(GUITAR, "D4:2~ ~D4:2" BEND(3, "") "G4").score;
    assert_near(bend_at(score, 1.9), 0, 0);
    assert_near(bend_at(score, 3), 3, 0.01);
}

TEST(a_prebend_is_struck_bent_and_a_release_comes_back)
{
    const smuck_score *score =
        played_by(GUITAR,
                  "D4:4{" TECHNICAL("<bend><bend-alter>1</bend-alter><pre-bend/></bend>"
                                    "<bend><bend-alter>-1</bend-alter><release/></bend>") "}")
            .score;
    assert_near(bend_at(score, 0), 1, 0.01);
    assert_near(bend_at(score, 1.9), 1, 0.01);
    assert_near(bend_at(score, 3), 0, 0);
}

TEST(one_string_of_two_is_struck_at_its_bent_pitch)
{
    assert_plays(GUITAR, "D4" BEND(2, "") "+G4", "E4 G4");
}

TEST(two_strings_that_are_bent_alike_share_the_bend)
{
    const smuck_score *score = played_by(GUITAR, "D4" BEND(2, "") "+G4" BEND(2, "")).score;
    assert_string_equal(pitches_of(score), "D4 G4");
    assert_near(bend_at(score, 0.9), 2, 0.01);
}

TEST(an_artificial_harmonic_sounds_the_partial_of_the_stopped_note)
{
    assert_plays(VIOLIN, "A3 +D4" DIAMOND "A3 +E4" DIAMOND "A3 +C#4" DIAMOND "A3 +C4" DIAMOND,
                 "A5 E5 C#6 E6");
    assert_string_equal(notes_of(played_by(VIOLIN, "A3~ +D4~" DIAMOND "~A3 +~D4" DIAMOND).score),
                        "A5 0 2");
    assert_plays(VIOLIN, "A3 +D4" DIAMOND "+A5", "A5");
}

TEST(an_artificial_harmonic_needs_neither_a_diamond_nor_a_known_instrument)
{
#define ARTIFICIAL "{" TECHNICAL("<harmonic><artificial/></harmonic>") "} "
    assert_plays(VIOLIN, "A3" ARTIFICIAL "+D4" ARTIFICIAL, "A5");
    assert_plays(PIANO, "A3" ARTIFICIAL "+D4" DIAMOND, "A5");
}

TEST(a_harmonic_keeps_the_signs_of_its_silent_notes)
{
    assert_string_equal(notes_of(played_by(VIOLIN, "A3!staccato +D4" DIAMOND "+A5").score),
                        "A5 0 0.5");
    const smuck_score *score =
        played_by(VIOLIN, "A3:4 +D4:4{<notehead>diamond</notehead><notations><slide type='start'/>"
                          "</notations>} B3" LINE("slide", "stop") "+E4" DIAMOND)
            .score;
    assert_near(bend_at(score, 3.99), 2, 0.01);
}

TEST(a_natural_harmonic_sounds_the_partial_of_its_string)
{
    assert_plays(VIOLIN, "C4" DIAMOND "E5" DIAMOND "A5{" TECHNICAL("<harmonic/>") "}", "G5 E6 A5");
    assert_plays(CELLO, "G2" DIAMOND, "G3");
    assert_plays(GUITAR, "B2{" TECHNICAL("<harmonic/>" FRET(6, 7)) "}", "B3");
    assert_plays(GUITAR, "B3{" TECHNICAL("<harmonic/>" FRET(6, 7)) "}", "B3");
    assert_plays(GUITAR, "A2{" TECHNICAL("<harmonic/>" FRET(6, 7)) "}", "A3"); /* Dropped D. */
    assert_plays(GUITAR, "F#3{" TECHNICAL("<harmonic/>" FRET(7, 7)) "}", "F#3");
}

#define IN_TABLATURE(head, children)                                                               \
    "{<voice>5</voice><notehead>" head "</notehead><staff>2</staff>" TECHNICAL(children) "} "

TEST(a_diamond_takes_its_fret_from_the_tablature)
{
    assert_plays(GUITAR, TAB(2) "B2" DIAMOND "-1 B2" IN_TABLATURE("diamond", FRET(6, 7)), "B3");
}

TEST(the_copy_of_a_slash_in_tablature_is_silent_but_a_note_under_a_slash_is_not)
{
    assert_plays(GUITAR, TAB(2) "B3" SLASH "-1 B3" IN_TABLATURE("slash", FRET(2, 0)), "");
    assert_plays(GUITAR, TAB(2) "B3" SLASH "-1 B3" IN_TABLATURE("normal", FRET(2, 0)), "B3");
}

TEST(a_staff_is_tablature_from_its_clef_on)
{
    assert_plays(GUITAR,
                 "{<attributes><clef number='2'><sign>F</sign></clef></attributes>} "
                 "E3 -1 E2" LOW "| " TAB(2) "G3 -1 G3" LOW,
                 "E2 E3 G3");
}

TEST(a_diamond_is_no_harmonic_on_a_piano_or_a_flute)
{
    assert_plays(PIANO, "A3 +D4" DIAMOND, "A3 D4");
    assert_plays(FLUTE, "C5" DIAMOND, "C5");
}

TEST(a_doubled_part_has_its_ties_and_ornaments_at_the_octave_until_that_ends)
{
    assert_string_equal(
        notes_of(played_by(CELLO, DOUBLE("<double/>") "C3~ ~C3 " DOUBLE("") "D3").score),
        "C2 0 2, C3 0 2, D3 2 1");
    assert_plays(FLUTE, DOUBLE("<double above='yes'/>") "^B4 ^D5 C5!mordent",
                 "B4 B5 D5 D6 C5 C6 B4 B5 C5 C6");
}

TEST(a_doubled_part_slides_smoothly)
{
    const smuck_score *score = played_by(CELLO, DOUBLE("<double/>") SLIDE("C3:4", "E3")).score;
    assert_string_equal(pitches_of(score), "C2 C3 E2 E3");
    assert_near(bend_at(score, 3.99), 4, 0.01);
}

TEST(tablature_that_copies_the_notation_is_not_played_again)
{
    assert_plays(GUITAR, TAB(2) "E3 G3 -2 E3" LOW "G3" LOW, "E3 G3");
    assert_plays(GUITAR, TAB(2) "E3 G3 -2 E4" LOW "G4" LOW, "E3 G3");
    assert_plays(GUITAR, "E3 G3 & " TAB(1) "E3 G3", "E3 G3");
    assert_plays(PIANO, TAB(1) "E3 G3 & E3 G3", "E3 G3");
    assert_plays(PIANO, TAB(1) "E3 G3 & C2:2 & E3 G3", "C2 E3 G3");
    assert_plays(GUITAR, "E3 G3 & C2:2 & " TAB(1) "E3 G3", "C2 E3 G3");
    assert_string_equal(notes_of(played_by(GUITAR, TAB(2) "E3:2 -2 E3~" LOW "~E3" LOW).score),
                        "E3 0 2");
}

TEST(tablature_with_music_of_its_own_is_played)
{
    assert_plays(GUITAR, TAB(1) "E3 G3", "E3 G3");
    assert_plays(GUITAR, TAB(2) "E3 r -2 E3" LOW "G3" LOW, "E3 G3");
    assert_plays(GUITAR, "E3 G3 & " TAB(1) "E3 B3", "E3 E3 G3 B3");
    assert_plays(GUITAR, TAB(1) "E3 G3 & E3 G3", "E3 E3 G3 G3"); /* With a piano. */
}

TEST(a_bend_in_the_tablature_alone_is_played)
{
    const smuck_score *score =
        played_by(GUITAR, TAB(2) "D4:2 -2 D4:2{<voice>5</voice><staff>2</staff>" TECHNICAL(
                              "<bend><bend-alter>2</bend-alter></bend>") "}")
            .score;
    assert_string_equal(pitches_of(score), "D4");
    assert_near(bend_at(score, 1), 2, 0.01);
}

TEST(slashes_are_silent_and_that_is_said_once)
{
    const reading played = played_by(FLUTE, "C5 | B4" SLASH "B4" SLASH "D5 & B4" SLASH);
    assert_string_equal(notes_of(played.score), "C5 0 1, D5 3 1");
    const char *said = strstr(played.warnings, "measure 2: not played: slashes");
    assert_true(said && !strstr(said + 20, "not played"));
}

TEST(a_beat_repeat_fills_the_empty_beats_over_barlines_until_it_stops)
{
    assert_plays(PIANO, "C3:0.5 G3:0.5 " BEATS("start") "r | r " BEATS("stop") "r",
                 "C3 G3 C3 G3 C3 G3");
    assert_string_equal(notes_of(played_sketch("C3:0.5 r:0.5 " BEATS("start") "r:2 D3 r")),
                        "C3 0 0.5, C3 1 0.5, C3 2 0.5, D3 3 1, D3 4 1");
    assert_plays(PIANO, "C3 " BEATS("start") "C3 C3 " BEATS("stop") "r", "C3 C3 C3");
    assert_plays(PIANO, BEATS("start") "r r", "");
}

TEST(a_beat_repeat_fills_slashes_and_not_the_rest_of_a_long_note)
{
    assert_plays(PIANO, "C3 " BEATS("start") "B4" SLASH "B4" SLASH, "C3 C3 C3");
    assert_string_equal(notes_of(played_sketch("C3 " BEATS("start") "r D3:2")),
                        "C3 0 1, C3 1 1, D3 2 2");
}

TEST(a_beat_repeat_that_starts_again_keeps_its_figure)
{
    assert_plays(PIANO,
                 "C3 " BEATS("start") "r | " BEATS("start") "r " BEATS("stop") BEATS("start") "r",
                 "C3 C3 C3 C3");
}

TEST(a_repeated_beat_is_no_longer_than_the_music_before_it_in_its_measure)
{
    assert_plays(PIANO,
                 "{<attributes><time><beats>3</beats><beat-type>8</beat-type></time></attributes>} "
                 "C3:0.5 " BEATS("start") "r:0.5 r:0.5",
                 "C3 C3 C3");
}

TEST(a_grace_note_before_the_beat_is_doubled_with_its_note)
{
    assert_plays(CELLO, "C3 " DOUBLE("<double/>") "^/E3 D3", "C3 E2 E3 D2 D3");
}
