/** What the files that write MusicXML share. They print what formats/engrave has laid out. */
#ifndef SMUCK_MUSICXML_WRITER_H
#define SMUCK_MUSICXML_WRITER_H

#include "xml_printer.h"

#include <engrave/bar.h>
#include <score/lines.h>
#include <support/decimal.h>

#include <glib.h>

/** The lines that run from one note to another. */
typedef enum { LINE_SLUR, LINE_WAVY, LINE_GLISSANDO, LINE_SLIDE, NOTE_LINE_KINDS } note_line;

/** For each kind of line, the numbers that stop on a note and those that start. Bit 0 is 1. */
typedef struct {
    uint16_t bits[NOTE_LINE_KINDS][2];
} line_numbers;

enum { MAX_STRINGS = 64 };

typedef struct {
    int lines; /**< 0 if not given. */
    int strings;
    double pitches[MAX_STRINGS + 1]; /**< By the number of a MARK_TUNING; 0 if not given. */
    bool has_had_capo;
} string_tuning;

/** The state of one part's writing. */
typedef struct {
    xml_printer *xml;
    size_t index; /**< Of the part. */
    engraved_part *part;
    const engraved_bar *bar;
    GHashTable *id_uses; /**< For each note id, how many elements of the file have it so far. */
    ticks cursor;
    int measure_number;
    pass_set ending;                    /**< Of the bracket that is open. */
    line_numbers *lines;                /**< For each of the part's notes. */
    ARRAY(string_technique) techniques; /**< For each head of the chord being written. */

    /* What the file has said so far. */
    smuck_meter meter;
    staff_reading staves[LIMIT_STAVES];
    const placed_mark *clefs[LIMIT_STAVES];
    int doublings[LIMIT_STAVES];
    string_tuning tunings[LIMIT_STAVES];
    long octave_sizes[MAX_OPEN_LINES];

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

/* write_groups.c */

typedef struct {
    const part_group *group; /**< Null if it is not open. */
    bool has_member[LIMIT_PARTS + 1];
} bracket;

/** Ends and starts brackets before a <score-part>, or with a null `part` after the last. */
void write_groups(xml_printer *xml, bracket by_number[MAX_PART_GROUPS], const smuck_part *part);

/* write_lines.c */

/** The bits of a note's slurs or signs that start, or that stop, such a line. */
unsigned note_line_bits(const note_notation *notation, note_line kind, bool starts);

/** Fills in `lines`, which the caller frees, and gives the marks of lines their numbers. */
void number_lines(part_writer *out);

/* write_tablature.c */

/** Takes a MARK_TUNING. True if it changes anything. */
bool tuning_follow(string_tuning *tuning, const placed_mark *mark);

/** What is in a <staff-details>. */
void write_tuning(xml_printer *xml, const string_tuning *tuning, bool is_tablature);

/** Fills in `techniques` for a chord, with no stale fret. False if the page has failed. */
bool choose_frets(part_writer *out, const printed_head *heads, size_t count);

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

/** The note of so many beats, or a quarter if there is none. */
note_notation note_of_beats(double beats);

/* write_harmony.c */

void write_harmony(part_writer *out, const placed_mark *mark);

/* write_note.c */

void write_chord(part_writer *out, const printed_voice *line, const printed_chord *chord);

void write_step(xml_printer *xml, const char *name, int letter);

/** MusicXML's word for the accidental of so many semitones, or null. */
const char *accidental_name(double alteration);

/* write_notations.c */

/** These are the shares of one head, which is null for a rest that fills a gap. */
void write_notations(part_writer *out, const note_notation *notation, const printed_head *head,
                     const string_technique *technique);

#endif
