/** How much an input may ask of us. docs/formats.md states these for users. */
#ifndef SMUCK_LIMITS_H
#define SMUCK_LIMITS_H

enum {
    /** The events of a MIDI file, note ons and offs included; and those of the parts made of it. */
    LIMIT_MIDI_EVENTS = 3 * 1000 * 1000,
    /** The numbers, strings, lists and objects of a JSON file. */
    LIMIT_JSON_VALUES = 4 * 1000 * 1000,
    /** The size of a file, and of what a compressed file unpacks to. */
    LIMIT_FILE_BYTES = 128 << 20,
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    /* A few bytes can ask for the limit, and a fuzzer would spend its time building those. */
    LIMIT_MEASURES = 2000,
#else
    /** Measures, counted over all parts. */
    LIMIT_MEASURES = 500 * 1000,
#endif
    /** Notes and rests. */
    LIMIT_NOTES = 1000 * 1000,
    /** Dynamics, words, clefs and other marks, and syllables. */
    LIMIT_MARKS = 1000 * 1000,
    /** The parts of a MusicXML file, and the instruments of each. */
    LIMIT_PARTS = 1000,
    /** The staves of one part. */
    LIMIT_STAVES = 16,
};

#endif
