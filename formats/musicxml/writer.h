/** What the files that write MusicXML share. They print what formats/engrave has laid out. */
#ifndef SMUCK_MUSICXML_WRITER_H
#define SMUCK_MUSICXML_WRITER_H

#include "xml_printer.h"

#include <engrave/bar.h>
#include <support/decimal.h>

#include <glib.h>

/** How many lines of one kind MusicXML can tell apart. */
enum { LINE_NUMBERS = 16 };

/** The state of one part's writing. */
typedef struct {
    xml_printer *xml;
    size_t index; /**< Of the part. */
    const engraved_part *part;
    const engraved_bar *bar;
    GHashTable *id_uses; /**< For each note id, how many elements of the file have it so far. */
    ticks cursor;
    int measure_number;
    pass_set ending; /**< Of the bracket that is open. */

    /* What the file has said so far. */
    smuck_meter meter;
    staff_reading staves[LIMIT_STAVES];
    const placed_mark *clefs[LIMIT_STAVES];
    long octave_sizes[LINE_NUMBERS];

    /* Neighbouring notes often have one velocity, and making its text is slow. */
    double velocity;
    decimal velocity_text;
} part_writer;

/** An id, or a list of passes. */
typedef struct {
    char text[128];
} xml_token;

/* write_header.c */

/** Everything before the first <part>. */
void write_header(xml_printer *xml, const smuck_score *score);

xml_token part_id(size_t part);

/** `drum` is a General MIDI key, or -1 for the part's own sound. */
xml_token instrument_id(size_t part, int drum);

/** The drum that a note of a part with these settings is written for, or -1 if it has a pitch. */
int drum_of(const int *settings, const smuck_note *note);

/* write_measure.c */

void write_measure(part_writer *out);

/** As "1, 2". */
xml_token passes_text(pass_set passes);

/* write_attributes.c */

bool mark_is_attribute(const placed_mark *mark);

/** The attributes among `marks`. At the start of a bar, what else has changed is written too. */
void write_attributes(part_writer *out, mark_run marks, bool opens_bar);

/* write_direction.c */

/** Writes the first of `marks`, with the next if that says how it sounds. Returns how many. */
size_t write_direction(part_writer *out, mark_run marks);

/** A <staff>, if the part has several and `staff` is one of them. */
void write_staff(part_writer *out, int staff);

/* write_harmony.c */

void write_harmony(part_writer *out, const placed_mark *mark);

/* write_note.c */

void write_chord(part_writer *out, const printed_voice *line, const printed_chord *chord);

/** MusicXML's word for the accidental of so many semitones, or null. */
const char *accidental_name(double alteration);

/* write_notations.c */

/** `notation` is that of one head, which is null for a rest that fills a gap. */
void write_notations(part_writer *out, const note_notation *notation, const printed_head *head);

#endif
