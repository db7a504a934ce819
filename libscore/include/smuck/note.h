/** Notes and rests. See tree.h for who owns what. */
#ifndef SMUCK_NOTE_H
#define SMUCK_NOTE_H

#include <smuck/error.h>
#include <smuck/pitch.h>
#include <smuck/tree.h>

SMUCK_BEGIN_DECLARATIONS

/** A note with velocity 1 at onset 0. Null if a value is out of range or memory ran out. */
SMUCK_API smuck_note *smuck_note_new(double pitch, smuck_beat length);
SMUCK_API smuck_note *smuck_note_new_rest(smuck_beat length);
SMUCK_API smuck_note *smuck_note_copy(const smuck_note *note);

/** Frees a note that is in no measure. */
SMUCK_API void smuck_note_free(smuck_note *note);

/** The measure that holds the note, or null. */
SMUCK_API smuck_measure *smuck_note_measure(const smuck_note *note);

/**
 * Which written note or rest this is, or in a performed score which one it came from.
 *
 * A score gives a note a new id whenever it is put in, alone or with its measure or part, so the
 * ids of a written score are unique, and a file has the same ones at each reading. Edits and a
 * copy or slice of the whole score keep them. 0 for a new note that is in no score; below 2^53.
 */
SMUCK_API uint64_t smuck_note_id(const smuck_note *note);

/** The pitch that sounds, 0 to 127. Setting it forgets the spelling. */
SMUCK_API double smuck_note_pitch(const smuck_note *note);
SMUCK_API smuck_status smuck_note_set_pitch(smuck_note *note, double pitch);

/** The spelling at concert pitch, or the usual one if none was set. Setting it sets the pitch. */
SMUCK_API smuck_spelling smuck_note_spelling(const smuck_note *note);
SMUCK_API smuck_status smuck_note_set_spelling(smuck_note *note, smuck_spelling spelling);

/** Beats from the start of its measure; not negative. */
SMUCK_API smuck_beat smuck_note_onset(const smuck_note *note);
SMUCK_API smuck_status smuck_note_set_onset(smuck_note *note, smuck_beat onset);

/** Beats from the start of its part. */
SMUCK_API smuck_beat smuck_note_position(const smuck_note *note);

/** Beats; not negative. A note may last past the end of its measure. */
SMUCK_API smuck_beat smuck_note_length(const smuck_note *note);
SMUCK_API smuck_status smuck_note_set_length(smuck_note *note, smuck_beat length);

/** 0 to 1. */
SMUCK_API double smuck_note_velocity(const smuck_note *note);
SMUCK_API smuck_status smuck_note_set_velocity(smuck_note *note, double velocity);

/** A rest keeps its pitch, so a note can be silenced and brought back. */
SMUCK_API bool smuck_note_is_rest(const smuck_note *note);
SMUCK_API void smuck_note_set_rest(smuck_note *note, bool rest);

/** A lyric or any annotation; "" if there is none. */
SMUCK_API const char *smuck_note_text(const smuck_note *note);
SMUCK_API smuck_status smuck_note_set_text(smuck_note *note, const char *text);

/** Finite numbers of the user's own, which reach the instrument with the note. */
SMUCK_API const double *smuck_note_numbers(const smuck_note *note, size_t *count);
SMUCK_API smuck_status smuck_note_set_numbers(smuck_note *note, const double *numbers,
                                              size_t count);

/** The written voice, counted across the part, and the staff, from the top. Both count from 0. */
SMUCK_API int smuck_note_voice(const smuck_note *note);
SMUCK_API int smuck_note_staff(const smuck_note *note);

/** Whether it is tied to a later note, and from an earlier one. A performed note is neither. */
SMUCK_API bool smuck_note_starts_tie(const smuck_note *note);
SMUCK_API bool smuck_note_ends_tie(const smuck_note *note);

/** One syllable under a note. */
typedef struct {
    int verse;        /**< From 1. */
    const char *text; /**< It lasts as long as the note. */
    bool hyphenated;  /**< The word goes on at a later note. */
} smuck_lyric;

/** The syllables of all verses; verse 0 past the last. A performed note has one, as verse 1. */
SMUCK_API size_t smuck_note_lyric_count(const smuck_note *note);
SMUCK_API smuck_lyric smuck_note_lyric(const smuck_note *note, size_t index);

SMUCK_END_DECLARATIONS

#endif
