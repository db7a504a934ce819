/** What the files that write SMucKish share. Running out of memory is reported to the sink. */
#ifndef SMUCK_SMUCKISH_WRITER_H
#define SMUCK_SMUCKISH_WRITER_H

#include "draft.h"

#include <score/sink.h>

/* words.c: values, each in the plainest form that reads back the same */

/** With an octave number if `sure`, or if it is not the one that `context` implies. */
void smk_put_pitch(score_sink *sink, const smuck_note *note, pitch_context *context, bool sure);

void smk_put_key(score_sink *sink, key_signature key);

/** Whether a length is a note value, such as q, e. or te, or a whole number of beats. */
bool smk_is_plain_length(smuck_beat length);
void smk_put_length(score_sink *sink, smuck_beat length);

/** As "q", or as "q~e" for a note that sounds for more or less than the step to the next. */
void smk_put_rhythm(score_sink *sink, smuck_beat step, smuck_beat sound);

/** Velocities keep six decimal places. */
bool smk_velocities_agree(double a, double b);
void smk_put_velocity(score_sink *sink, double velocity);

void smk_put_quote(score_sink *sink, const char *text);

/** A directive and its text on a line of their own. The text is quoted only if it must be. */
void smk_put_text_line(score_sink *sink, const char *directive, const char *text);

/* page.c: lines break between measures, and what repeats is written once */

/** Start with `{sink}`, and free `measure` and `held` at the end. */
typedef struct {
    score_sink *out;
    score_sink measure; /**< The tokens so far. Write each to this, and end it with a newline. */
    score_sink held;    /**< The measure before, which waits to see whether it comes again. */
    size_t times;
    size_t column;
    size_t repeated_bytes;
} smk_page;

void page_end_measure(smk_page *page);

/** Ends the measure, writes all that is held, and ends the line. */
void page_end_line(smk_page *page);

/* voice.c */

typedef struct {
    const smuck_note *note;
    smuck_beat position;
    size_t order;
} placed_note;

/** What the voices of a part share. Its first voice writes the signs. */
typedef struct {
    smk_page page;
    const smuck_part *part;
    sign_list tempi;
    sign_list events;
    sign_list keys;    /**< The first voice moves each to where it could write it. */
    size_t note_count; /**< Over all parts, as the reader counts them against its limit. */
    size_t meter_count;
    bool overflowed;
} part_writing;

/** `notes` are in order of position, and the members of a chord are neighbours. */
void smk_write_voice(part_writing *shared, const placed_note *notes, size_t count, bool is_first);

#endif
