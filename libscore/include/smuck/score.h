/** Scores: parts that sound together, and their tempo. See tree.h for who owns what. */
#ifndef SMUCK_SCORE_H
#define SMUCK_SCORE_H

#include <smuck/part.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    SMUCK_SCORE_TITLE, /**< With the movement's, as in "Suite: Air". */
    SMUCK_SCORE_COMPOSER,
    SMUCK_SCORE_RIGHTS,
    SMUCK_SCORE_TEXT, /**< Any annotation. */
    SMUCK_SCORE_LYRICIST,
    SMUCK_SCORE_TRANSLATOR,
    SMUCK_SCORE_ARRANGER,
    SMUCK_SCORE_OPUS, /**< The work's number, such as "Op. 25" or "BWV 1068". */
    SMUCK_SCORE_MOVEMENT_NUMBER,
    SMUCK_SCORE_SOURCE, /**< The edition or address that it was copied from. */
} smuck_score_field;

/** A tempo, in quarter notes a minute, that holds from `onset` until the next. */
typedef struct {
    smuck_beat onset;
    double bpm;
} smuck_tempo;

SMUCK_API smuck_score *smuck_score_new(void);
SMUCK_API smuck_score *smuck_score_copy(const smuck_score *score);

/** A new score with what sounds from `from` up to `to`; see smuck_part_slice(). */
SMUCK_API smuck_score *smuck_score_slice(const smuck_score *score, smuck_beat from, smuck_beat to);

/** Adds an owner, who calls smuck_score_free() in turn, and returns `score`. Any thread. */
SMUCK_API smuck_score *smuck_score_retain(smuck_score *score);

/** Lets go of the score, which is freed when its last owner does so. */
SMUCK_API void smuck_score_free(smuck_score *score);

/** A number that changes whenever the score, or anything in it, is edited. */
SMUCK_API uint64_t smuck_score_revision(const smuck_score *score);

/** SMUCK_ERROR_OVERFLOW, with its place, if edits have put a time beyond what a beat can hold. */
SMUCK_API smuck_status smuck_score_validate(const smuck_score *score, smuck_error *error);

/** "" if the field is not set. */
SMUCK_API const char *smuck_score_get(const smuck_score *score, smuck_score_field field);
SMUCK_API smuck_status smuck_score_set(smuck_score *score, smuck_score_field field,
                                       const char *text);

/** Beats: the length of its longest part. */
SMUCK_API smuck_beat smuck_score_length(const smuck_score *score);

/** Seconds. */
SMUCK_API double smuck_score_duration(const smuck_score *score);

/** The most notes that sound at once. 0 if memory ran out. */
SMUCK_API size_t smuck_score_polyphony(const smuck_score *score);

SMUCK_API size_t smuck_score_part_count(const smuck_score *score);
SMUCK_API smuck_part *smuck_score_part(const smuck_score *score, size_t index);

/** The first note with this smuck_note_id(), or null. It searches the whole score. */
SMUCK_API smuck_note *smuck_score_find_note(const smuck_score *score, uint64_t id);

/** These take `part`. */
SMUCK_API smuck_status smuck_score_add(smuck_score *score, smuck_part *part);
SMUCK_API smuck_status smuck_score_insert(smuck_score *score, size_t index, smuck_part *part);
SMUCK_API smuck_status smuck_score_replace(smuck_score *score, size_t index, smuck_part *part);

SMUCK_API smuck_status smuck_score_erase(smuck_score *score, size_t index, size_t count);

/** Puts a copy of `count` parts from `index` right after them. */
SMUCK_API smuck_status smuck_score_duplicate(smuck_score *score, size_t index, size_t count);

/** Turns the notes of `count` parts from `index` into rests. */
SMUCK_API smuck_status smuck_score_silence(smuck_score *score, size_t index, size_t count);

/** Calls smuck_part_rebar() on every part. */
SMUCK_API smuck_status smuck_score_rebar(smuck_score *score, const smuck_meter *meters,
                                         size_t meter_count);

/**
 * An event of a MIDI file that belongs to no part, with its onset from the start of the score.
 * `*channel` is its channel, or -1. Null past the last.
 */
SMUCK_API const smuck_event *smuck_score_loose_event(const smuck_score *score, size_t index,
                                                     int *channel);

/** The tempo map, by onset. Before its first entry, and without one, the tempo is 120. */
SMUCK_API size_t smuck_score_tempo_count(const smuck_score *score);
SMUCK_API smuck_tempo smuck_score_tempo(const smuck_score *score, size_t index);

/** Adds an entry, or changes the one at `onset`. `bpm` is from 0.001 to 100,000,000. */
SMUCK_API smuck_status smuck_score_set_tempo(smuck_score *score, smuck_beat onset, double bpm);
SMUCK_API smuck_status smuck_score_erase_tempi(smuck_score *score, size_t index, size_t count);

/** Look-ups in the tempo map, each a binary search. */
SMUCK_API double smuck_score_bpm_at(const smuck_score *score, double beat);
SMUCK_API double smuck_score_seconds_at(const smuck_score *score, double beat);
SMUCK_API double smuck_score_beat_at(const smuck_score *score, double seconds);

SMUCK_END_DECLARATIONS

#endif
