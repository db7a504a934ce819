/** Measures: any notes and events, of any length. See tree.h for who owns what. */
#ifndef SMUCK_MEASURE_H
#define SMUCK_MEASURE_H

#include <smuck/event.h>
#include <smuck/note.h>

SMUCK_BEGIN_DECLARATIONS

SMUCK_API smuck_measure *smuck_measure_new(void);
SMUCK_API smuck_measure *smuck_measure_copy(const smuck_measure *measure);

/** A new measure with what sounds from `from` up to `to`. Notes are cut at both ends. */
SMUCK_API smuck_measure *smuck_measure_slice(const smuck_measure *measure, smuck_beat from,
                                             smuck_beat to);

/** Frees a measure that is in no part. */
SMUCK_API void smuck_measure_free(smuck_measure *measure);

/** The part that holds the measure, or null. */
SMUCK_API smuck_part *smuck_measure_part(const smuck_measure *measure);

/** Beats from the start of its part: the sum of the lengths before it. */
SMUCK_API smuck_beat smuck_measure_onset(const smuck_measure *measure);

/** Beats. It follows the end of the last note or rest until it is set; then it stays. */
SMUCK_API smuck_beat smuck_measure_length(const smuck_measure *measure);
SMUCK_API smuck_status smuck_measure_set_length(smuck_measure *measure, smuck_beat length);

/** Makes the length follow the notes again. */
SMUCK_API void smuck_measure_fit_length(smuck_measure *measure);

/** Seconds, at its score's tempo, or at 120 in no score. */
SMUCK_API double smuck_measure_duration(const smuck_measure *measure);

/** The most of its notes that sound at once. 0 if memory ran out. */
SMUCK_API size_t smuck_measure_polyphony(const smuck_measure *measure);

/** The meter in force. It is a label: it does not set or limit the length. */
SMUCK_API smuck_meter smuck_measure_meter(const smuck_measure *measure);
SMUCK_API smuck_status smuck_measure_set_meter(smuck_measure *measure, smuck_meter meter);

/** A key signature, at concert pitch. */
typedef struct {
    int fifths;       /**< Sharps; negative for flats. */
    const char *mode; /**< Such as "minor"; "" if the score names none. */
} smuck_key;

typedef struct {
    const char *sign; /**< As in MusicXML: "G", "percussion", "none" and so on; "" if not given. */
    int line;         /**< From 1 for the lowest; 0 if not given. */
    int octaves;      /**< -1 for a clef with an 8 below it. */
} smuck_clef;

/**
 * What is in force on `staff` at `onset` in the measure, found by a search back through its part.
 * Before any key there are no sharps. The texts last until the part is next edited.
 */
SMUCK_API smuck_key smuck_measure_key(const smuck_measure *measure, int staff, smuck_beat onset);
SMUCK_API smuck_clef smuck_measure_clef(const smuck_measure *measure, int staff, smuck_beat onset);

/** The number printed over the measure, such as "12" or "7a"; "" if it has none. */
SMUCK_API const char *smuck_measure_label(const smuck_measure *measure);
SMUCK_API smuck_status smuck_measure_set_label(smuck_measure *measure, const char *label);

SMUCK_API const char *smuck_measure_text(const smuck_measure *measure);
SMUCK_API smuck_status smuck_measure_set_text(smuck_measure *measure, const char *text);

/** Notes and rests keep the order in which they were put in, which need not be by onset. */
SMUCK_API size_t smuck_measure_note_count(const smuck_measure *measure);
SMUCK_API smuck_note *smuck_measure_note(const smuck_measure *measure, size_t index);

/** Takes `note`, at the onset that it has. */
SMUCK_API smuck_status smuck_measure_add(smuck_measure *measure, smuck_note *note);

/** Takes `note`, and starts it where the last note or rest ends. */
SMUCK_API smuck_status smuck_measure_append(smuck_measure *measure, smuck_note *note);

/** Takes `note`, at the onset that it has, and gives it `index`. No other note moves in time. */
SMUCK_API smuck_status smuck_measure_insert(smuck_measure *measure, size_t index, smuck_note *note);

/** Takes `note`, and puts it at the index and the onset of the one that it replaces. */
SMUCK_API smuck_status smuck_measure_replace(smuck_measure *measure, size_t index,
                                             smuck_note *note);

SMUCK_API smuck_status smuck_measure_erase(smuck_measure *measure, size_t index, size_t count);

/** Appends a copy of `count` notes from `index`, in their rhythm, after the last note or rest. */
SMUCK_API smuck_status smuck_measure_duplicate(smuck_measure *measure, size_t index, size_t count);

/** Turns every note into a rest. */
SMUCK_API void smuck_measure_silence(smuck_measure *measure);

/** Events are in order of onset, then of addition. A pointer lasts until they next change. */
SMUCK_API size_t smuck_measure_event_count(const smuck_measure *measure);
SMUCK_API const smuck_event *smuck_measure_event(const smuck_measure *measure, size_t index);
SMUCK_API smuck_status smuck_measure_add_event(smuck_measure *measure, const smuck_event *event);
SMUCK_API smuck_status smuck_measure_erase_event(smuck_measure *measure, size_t index);

SMUCK_END_DECLARATIONS

#endif
