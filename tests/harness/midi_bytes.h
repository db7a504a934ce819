/** MIDI files spelt out by hand. */
#ifndef SMUCK_TEST_MIDI_BYTES_H
#define SMUCK_TEST_MIDI_BYTES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t bytes[2048];
    size_t size;
} midi_bytes;

/** The end of a track, with no time before it. */
#define MIDI_END " 00 FF 2F 00"

/** A file of the given tracks, each spelt as for midi_bytes_of(). */
#define MIDI_FILE(format, division, ...)                                                           \
    midi_bytes_file((format), (division), (const char *const[]){__VA_ARGS__, NULL})

/** Reads pairs of hexadecimal digits, and text between single quotes. */
midi_bytes midi_bytes_of(const char *spelling);

midi_bytes midi_bytes_file(int format, int division, const char *const *tracks);

#endif
