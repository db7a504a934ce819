/** How much an input may ask of us. docs/formats.md states these for users. */
#ifndef SMUCK_LIMITS_H
#define SMUCK_LIMITS_H

enum {
    /** The events of a MIDI file, note ons and offs included; and those of the parts made of it. */
    LIMIT_MIDI_EVENTS = 4 * 1000 * 1000,
    /** The size of a file, and of what a compressed file unpacks to. */
    LIMIT_FILE_BYTES = 128 << 20,
    /** Measures, counted over all parts. */
    LIMIT_MEASURES = 500 * 1000,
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
