/** Shorthands for the tests of `perform`. At the default 120, a quick note is 0.125 beats. */
#ifndef SMUCK_TEST_PLAYED_H
#define SMUCK_TEST_PLAYED_H

#include <harness/sketch.h>

#define assert_notes(sketch, expected)                                                             \
    assert_string_equal(notes_of(played_sketch(sketch)), expected)
#define assert_pitches(sketch, expected)                                                           \
    assert_string_equal(pitches_of(played_sketch(sketch)), expected)
#define assert_levels(sketch, expected)                                                            \
    assert_string_equal(velocities_of(played_sketch(sketch)), expected)
#define assert_events(sketch, expected)                                                            \
    assert_string_equal(events_of(played_sketch(sketch)), expected)
#define assert_bpm(score, beat, expected)                                                          \
    assert_near(smuck_score_bpm_at(score, beat), expected, 1e-9)

/** The sketch, performed with the instrument of that name as its first part. */
#define played_on(name, sketch)                                                                    \
    (perform_reading(read_text(sketch_xml("<part-name>" name "</part-name>", sketch)), 0).score)

#define DIRECTION(type) "{<direction><direction-type>" type "</direction-type></direction>} "
#define METRONOME(children) DIRECTION("<metronome>" children "</metronome>")
#define ON_STAFF(number, dynamic)                                                                  \
    "{<direction><direction-type><dynamics><" dynamic                                              \
    "/></dynamics></direction-type><staff>" number "</staff></direction>} "
#define LOW "{<voice>2</voice><staff>2</staff>} "
#define KEY(fifths) "{<attributes><key><fifths>" fifths "</fifths></key></attributes>} "
#define ORNAMENTS(children) "{<notations><ornaments>" children "</ornaments></notations>} "
#define PEDAL(type) DIRECTION("<pedal type='" type "'/>")
#define VERSE(number, text) "<lyric number='" number "'><text>" text "</text></lyric>"

#endif
