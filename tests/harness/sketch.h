/**
 * MusicXML from a shorthand, and scores as short texts, so that a test of notation fits a few
 * lines.
 *
 * A sketch has one division to the beat and no meter. Its words are:
 *
 *     C4  F#4:1.5  r:2   a note or a rest, and its beats    +E4        a further note of a chord
 *     ^D4  ^/D4          a leaning or a crushed grace note  C4~  ~C4   the two ends of a tie
 *     C4!staccato        a sign, by its MusicXML name       C4(  D4)   the two ends of a slur
 *     C4{XML}            more children of the note          {XML}      more children of the measure
 *     mf  sfz            a dynamic                          <  >  /    hairpins, and their end
 *     'poco rit.'        words                              =90        a tempo
 *     |  |:  :|  :|3  |. barlines, repeats, the final one   [1,2  ]    an ending, and its close
 *     -2                 back by so many beats              &          the next part
 */
#ifndef SMUCK_TEST_SKETCH_H
#define SMUCK_TEST_SKETCH_H

#include "testing.h"

#include <smuck/perform.h>

/** All that these return lasts until the program exits. */

/** The document for `sketch`. `listed` is more children of the first <score-part>. */
const char *sketch_xml(const char *listed, const char *sketch);

/** What reading or performing gave. `score` is null after a failure. */
typedef struct {
    const smuck_score *score;
    const char *warnings; /**< One on each line. */
    smuck_error error;
} reading;

reading read_bytes(const void *bytes, size_t size);
reading read_text(const char *xml);
reading perform_reading(reading written, unsigned flags);

/** These fail the test if the sketch cannot be read or performed. */
const smuck_score *written_sketch(const char *sketch);
const smuck_score *played_sketch(const char *sketch);

/** The sounding notes of all parts, by onset and then by pitch. */
const char *notes_of(const smuck_score *score);      /**< "C4 0 1, D4 1 0.5" */
const char *pitches_of(const smuck_score *score);    /**< "C4 D4" */
const char *velocities_of(const smuck_score *score); /**< "0.6 0.7" */
const char *texts_of(const smuck_score *score);      /**< "Glo ri a", with "-" for none */

/** The first part's events, as "cc64 0 127, program 2 45". */
const char *events_of(const smuck_score *score);

/** The written indexes of the first part's measures, as "0 1 0 2". */
const char *order_of(const smuck_score *score);

#endif
