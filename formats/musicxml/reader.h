/** What the files that read MusicXML share. Failure is sticky, so most steps return nothing. */
#ifndef SMUCK_MUSICXML_READER_H
#define SMUCK_MUSICXML_READER_H

#include "xml_stream.h"

#include <score/alignment.h>
#include <score/beat_math.h>
#include <score/interval.h>
#include <score/limits.h>
#include <score/nodes.h>

/** How many slurs, hairpins or pedal lines MusicXML can tell apart by their `number`. */
enum { LINE_NUMBERS = 16 };

/** Each kind is warned of once. reader.c has the words. */
typedef enum {
    REPAIR_VALUE,
    REPAIR_ELEMENT,
    REPAIR_UNLISTED_PART,
    REPAIR_UNNAMED_PART,
    REPAIR_DUPLICATE_PART,
    REPAIR_ABSENT_PART,
    REPAIR_DIVISIONS,
    REPAIR_DURATION,
    REPAIR_ROUNDED_DURATION,
    REPAIR_BACKUP,
    REPAIR_PITCH,
    REPAIR_ALTERATION,
    REPAIR_OVERFULL_MEASURE,
    REPAIR_SURPLUS_REST,
    REPAIR_SHORT_MEASURE,
    REPAIR_EMPTY_MEASURE,
    REPAIR_MISSING_MEASURE,
    REPAIR_INNER_REPEAT,
    REPAIR_UNSHARED_REPEAT,
    REPAIR_ENDING_NUMBER,
} repair;

/** A <score-instrument> with its <midi-instrument>. A number is -1 where nothing gives it. */
typedef struct {
    char *id;
    char *name;
    int program;
    int drum;
    bool is_pitched; /**< By its name. */
} listed_instrument;

/** Where a staff is printed as slashes, in the measure that is open. */
typedef struct {
    smuck_beat from;        /**< Invalid if it is not. */
    smuck_beat until;       /**< Invalid if they go on past the barline. */
    uint64_t except_voices; /**< As bits. */
} slash_passage;

/** A mute or a pizzicato, by name: "" for none, "on", or a kind such as "cup". */
typedef struct {
    char of_passage[24]; /**< What returns after a note that has one of its own. */
    char now[24];
} way_of_playing;

typedef struct {
    char *id;
    smuck_part *part; /**< Owned while it is in no score. */
    ARRAY(listed_instrument) instruments;
    waiting_measures measures;
    size_t instrument; /**< The index of the one that plays now. */
    size_t pitched_notes;
    size_t unpitched_notes;
    bool has_program; /**< The file gives it, as a number or as a sound id. */
    bool is_unknown;  /**< Nor does a name. */
    bool has_multiple_rests;
    bool has_lyrics;
    bool has_chords;
    bool has_tablature;
    bool has_staves; /**< More than one. */

    smuck_beat division;              /**< Beats; invalid until it is known. */
    smuck_meter meters[LIMIT_STAVES]; /**< The top staff's is the part's. */
    unsigned own_meters;              /**< The lower staves that have been given one, as bits. */
    bool percussion_clefs[LIMIT_STAVES];
    interval transpositions[LIMIT_STAVES];
    int fifths[LIMIT_STAVES];    /**< As printed. */
    int doublings[LIMIT_STAVES]; /**< In octaves. */
    int strings[LIMIT_STAVES];   /**< How many a tablature has. */
    slash_passage slashes[LIMIT_STAVES];
    way_of_playing mute;
    way_of_playing pizzicato;
    bool sostenuto[LINE_NUMBERS + 1]; /**< Which pedal each numbered line is for. */
    pass_set last_ending;             /**< Of the latest ending, until a repeat starts. */
    opening_barline next_opening;     /**< Signs that came one barline early. */
} part_reader;

/** A time in a measure: where the file's rounded durations put it, and where it truly is. */
typedef struct {
    smuck_beat filed;
    smuck_beat exact;
} moment;

typedef struct {
    score_mark mark;
    size_t order;
} pending_mark;

/** A tempo, whose place in the score is known only once the measures are aligned. */
typedef struct {
    size_t measure;
    smuck_beat onset;
    size_t order;
    double bpm; /**< Or, for a metric modulation, the ratio to the tempo before. */
    bool is_ratio;
    bool is_printed; /**< From a metronome mark, which yields to a <sound> at its place. */
    const part_reader *part;
} pending_tempo;

/** The programs whose habits matter. */
typedef enum {
    ENCODER_OTHER,
    ENCODER_SMUCK,
    ENCODER_MUSESCORE,
} encoder;

typedef struct {
    const score_source *source;
    smuck_error *error;
    smuck_score *score;
    unsigned warned; /**< A bit for each kind of repair. */
    bool timewise;
    char software[80];     /**< The first program that the header names. */
    encoder encoder;       /**< Known from the first measure on. */
    double version;        /**< Of that program; 0 if it does not say. */
    char unplayed[64][48]; /**< What reader_warn_unplayed() has named. */
    ARRAY(part_reader *) parts;
    ARRAY(pending_tempo) tempi;
    bool has_cues;
    bool has_small_notes; /**< Such as are no cues, graces or rests. */
    size_t measure_total;
    size_t note_total;
    size_t mark_total;

    /* Where the reading stands. The pointers are null outside what they name. */
    int line;
    int column;
    part_reader *part;
    smuck_measure *measure;
    moment cursor;
    ARRAY(moment) moments; /**< Where this measure's notes end. */
    uint8_t voice;         /**< For a note that names none: how often this measure has gone back. */
    bool rounded;          /**< Whether this measure has a rounded duration. */
    ARRAY(pending_mark) marks;
    size_t marks_before_note; /**< How many of them came before the last note. */
} reader;

/* reader.c: messages, numbers and marks */

void reader_fail(reader *in, smuck_status status, const char *what);

/** Fails with the standard words for `status`, unless it is SMUCK_OK. True if all is well. */
bool reader_check(reader *in, smuck_status status);

/** Adds one to `*total`, and fails if that is more than `limit` of `what`. True if all is well. */
bool reader_count(reader *in, size_t *total, size_t limit, const char *what);

/** `detail`, which may be null, is quoted after the repair's words. */
void reader_warn(reader *in, repair kind, const char *detail);

/** Says once for each `what`, such as "figured bass", that it would be heard and is not played. */
void reader_warn_unplayed(reader *in, const char *what);

/** Notes that a sign or a direction is not kept, and warns if it would be heard. */
void reader_pass_over(reader *in, const xml_element *element, unread_notation kind);

/** The number in `text`, or `fallback`: silently for "", with a warning for any other. */
double reader_number(reader *in, const char *text, double least, double most, double fallback);
int reader_integer(reader *in, const char *text, int least, int most, int fallback);

/** A count of divisions, in beats. Invalid for "", and with a warning for what is no number. */
smuck_beat reader_beats(reader *in, const char *text);

/** A staff's index from its number, or -1 for "". */
int reader_staff(reader *in, const char *text);

/** A voice's index from its name. */
uint8_t reader_voice(const char *text);

/** The letter called `step`, or -1. */
int reader_letter(const char *step);

/** The passes in a list such as "1, 2" or "1.-3."; 0 if it has none. */
pass_set reader_passes(const char *text);

/** Adds `mark` to the measure as a `kind`, with a copy of `text`, which may be null. */
void reader_mark(reader *in, mark_kind kind, score_mark mark, const char *text);

/* One for each element, in the file of its name */

void read_header(reader *in, const xml_element *element);
void read_score_part(reader *in, const xml_element *element);
void read_attributes(reader *in, const xml_element *element);
void read_note(reader *in, const xml_element *element);
void read_notations(reader *in, const xml_element *element, smuck_note *note);
void read_direction(reader *in, const xml_element *element);
void read_barline(reader *in, const xml_element *element);
void read_harmony(reader *in, const xml_element *element);
void read_figured_bass(reader *in, const xml_element *element); /**< In read_harmony.c. */

/* read_part_list.c */

/** The part that a <part> element is for, made if need be. Null on failure. */
part_reader *reader_find_part(reader *in, const char *id, size_t position);

/** Takes a <score-instrument>, an <instrument-change> or a <midi-instrument>. Null on failure. */
listed_instrument *read_instrument(reader *in, const xml_element *element);

/** Marks a change to `instrument`, which is one of the part's. */
void reader_change_instrument(reader *in, const listed_instrument *instrument, smuck_beat onset);

/** Decides, once their notes are known, which parts are drums and which are singers. */
void reader_settle_sounds(reader *in);

void part_reader_free(part_reader *part);

/* read_note.c */

/** Opens and closes the hi-hats and their kin in the measure, once its chords are whole. */
void reader_open_drums(reader *in);

/* read_direction.c */

/** `place` gives the onset, the staff and the placement. True if it held a dynamic. */
bool read_dynamics(reader *in, const xml_element *element, score_mark place);

/* read_sound.c */

/** A <sound> that stands alone in a measure. */
void read_lone_sound(reader *in, const xml_element *element);

/** The <sound> of a direction. A printed dynamic outranks the number that it has for one. */
void read_sound(reader *in, const xml_element *element, score_mark place, bool has_dynamic);

void read_metronome(reader *in, const xml_element *element, score_mark place);

/** Takes a tempo from words such as "♩ = 96". */
void read_tempo_words(reader *in, const char *text, smuck_beat onset);

/* read_time.c */

/** A note's length, with rounding undone. Moves the cursor past it, unless it joins a chord. */
smuck_beat reader_take_duration(reader *in, const char *text, const note_notation *notation,
                                bool is_rest);

void read_backup(reader *in, const xml_element *element);
void read_forward(reader *in, const xml_element *element);

/* read_measure.c */

/** Starts the measure `index` of the current part. */
void reader_open_measure(reader *in, size_t index, const char *label, bool implicit);
void reader_close_measure(reader *in);

/** Adds an empty measure to the current part. With no `label`, it is numbered by its position. */
smuck_measure *reader_add_measure(reader *in, const char *label);

/** Adds measures that the file lacks, until the current part has `count`. */
void reader_fill_part(reader *in, size_t count);

/* read_assembly.c */

/** Gives the measures their lengths, and moves the parts and the tempi into the score. */
void reader_assemble(reader *in);

#endif
