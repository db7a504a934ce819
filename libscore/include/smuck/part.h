/** Parts: measures one after another, for one instrument. See tree.h for who owns what. */
#ifndef SMUCK_PART_H
#define SMUCK_PART_H

#include <smuck/measure.h>

SMUCK_BEGIN_DECLARATIONS

/** How a part sounds at its start, in General MIDI's terms. Events may change it later. */
typedef enum {
    SMUCK_PART_PROGRAM,    /**< 0 to 127; 0 at first. */
    SMUCK_PART_BANK,       /**< 128 x controller 0 + controller 32; 0 at first. */
    SMUCK_PART_PERCUSSION, /**< 1 if its pitches name drums; 0 at first. */
    SMUCK_PART_CHANNEL,    /**< The MIDI channel that it asks for, 0 to 15; -1 for any. */
    SMUCK_PART_VOLUME,     /**< As controller 7; 100 at first. */
    SMUCK_PART_PAN,        /**< As controller 10; 64 at first. */
} smuck_part_setting;

SMUCK_API smuck_part *smuck_part_new(void);
SMUCK_API smuck_part *smuck_part_copy(const smuck_part *part);

/**
 * A new part with what sounds from `from` up to `to`. Notes and measures are cut at both ends, and
 * the controllers in force at `from` are set at its start.
 */
SMUCK_API smuck_part *smuck_part_slice(const smuck_part *part, smuck_beat from, smuck_beat to);

/** Frees a part that is in no score. */
SMUCK_API void smuck_part_free(smuck_part *part);

/** The score that holds the part, or null. */
SMUCK_API smuck_score *smuck_part_score(const smuck_part *part);

/** A number that no other part of its score has had. It survives the moving of other parts. */
SMUCK_API uint64_t smuck_part_id(const smuck_part *part);

/** A number that changes whenever the part, or anything in it, is edited. */
SMUCK_API uint64_t smuck_part_revision(const smuck_part *part);

SMUCK_API const char *smuck_part_name(const smuck_part *part);
SMUCK_API smuck_status smuck_part_set_name(smuck_part *part, const char *name);

/** The instrument that the score asks for, such as "gm:violin"; "" if it asks for none. */
SMUCK_API const char *smuck_part_instrument(const smuck_part *part);
SMUCK_API smuck_status smuck_part_set_instrument(smuck_part *part, const char *instrument);

SMUCK_API int smuck_part_get(const smuck_part *part, smuck_part_setting setting);

/** An event up to the first note that sets the old value is changed to set the new one. */
SMUCK_API smuck_status smuck_part_set(smuck_part *part, smuck_part_setting setting, int value);

/** Beats: the sum of its measures' lengths. */
SMUCK_API smuck_beat smuck_part_length(const smuck_part *part);

/** Seconds, at its score's tempo, or at 120 in no score. */
SMUCK_API double smuck_part_duration(const smuck_part *part);

/** The most of its notes that sound at once. 0 if memory ran out. */
SMUCK_API size_t smuck_part_polyphony(const smuck_part *part);

SMUCK_API size_t smuck_part_measure_count(const smuck_part *part);
SMUCK_API smuck_measure *smuck_part_measure(const smuck_part *part, size_t index);

/** The index of the last measure that starts at or before `beat`; 0 if there is none. */
SMUCK_API size_t smuck_part_measure_at(const smuck_part *part, smuck_beat beat);

/** These take `measure`. Later measures move; other parts and the tempo map do not. */
SMUCK_API smuck_status smuck_part_add(smuck_part *part, smuck_measure *measure);
SMUCK_API smuck_status smuck_part_insert(smuck_part *part, size_t index, smuck_measure *measure);
SMUCK_API smuck_status smuck_part_replace(smuck_part *part, size_t index, smuck_measure *measure);

SMUCK_API smuck_status smuck_part_erase(smuck_part *part, size_t index, size_t count);

/** Puts a copy of `count` measures from `index` right after them. */
SMUCK_API smuck_status smuck_part_duplicate(smuck_part *part, size_t index, size_t count);

/** Turns the notes of `count` measures from `index` into rests. */
SMUCK_API smuck_status smuck_part_silence(smuck_part *part, size_t index, size_t count);

/**
 * Splits one measure into measures of the given meters, of which the last repeats. No note moves in
 * time or is cut: one that crosses a new barline stays in the measure where it starts. The last
 * measure may be short. The old measure is freed; its notes live on.
 */
SMUCK_API smuck_status smuck_part_split(smuck_part *part, size_t index, const smuck_meter *meters,
                                        size_t meter_count);

/**
 * Draws all barlines anew, as smuck_part_split() would if the part were one measure. Repeat signs
 * that no longer fall on a barline are lost, so perform a written score first.
 */
SMUCK_API smuck_status smuck_part_rebar(smuck_part *part, const smuck_meter *meters,
                                        size_t meter_count);

SMUCK_END_DECLARATIONS

#endif
