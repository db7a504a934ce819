/** How much an input may ask of us. docs/formats.md states these for users. */
#ifndef SMUCK_LIMITS_H
#define SMUCK_LIMITS_H

enum {
    /** The size of a file, and of what a compressed file unpacks to. */
    LIMIT_FILE_BYTES = 128 << 20,
    /** Measures, counted over all parts. */
    LIMIT_MEASURES = 500 * 1000,
    /** Notes and rests. */
    LIMIT_NOTES = 1000 * 1000,
};

#endif
