/**
 * One part while it is being played out. Its notes leave their measures for a list, in which each
 * rule changes them in turn, and then go back. Failure is sticky, so the rules return nothing.
 */
#ifndef SMUCK_PERFORMANCE_H
#define SMUCK_PERFORMANCE_H

#include "dynamics.h"
#include "form.h"

#include <score/beat_math.h>

#define NOT_TIED SIZE_MAX

/** A slurred note overlaps the next by this many beats. */
#define LEGATO_OVERLAP ((smuck_beat){1, 32})

typedef enum { UNSLURRED, SLURRED_ON, SLUR_END } slur_place;

typedef struct {
    smuck_note *note; /**< Owned; null once dropped. Its own onset and length stay as written. */
    smuck_measure *measure;
    smuck_beat start; /**< From the start of the part. */
    smuck_beat end;
    size_t tied_to; /**< The index of the note that carries it on, or NOT_TIED. */
    uint32_t order;
    uint8_t slur;    /**< A slur_place. */
    uint8_t program; /**< The General MIDI program that plays it. */
    bool tied_in;
    bool in_chord; /**< It is struck with the note before it in the list. */
} played_note;

typedef struct {
    const smuck_part *written;
    const score_form *form;
    const direction_list *swing;
    bool as_written;
    smuck_part *part; /**< Unfolded, and in the new score. */

    /** By voice, then by written onset, with grace notes before their main note. */
    ARRAY(played_note) notes;
    size_t notes_allowed; /**< How many more the ornaments of the whole score may add. */

    part_dynamics dynamics;
    placed_events events;  /**< They go into the part with the notes. */
    size_t events_sent;    /**< In the whole score. */
    bool tied_graces[128]; /**< The pitches of dropped grace notes that ended a tie. */

    smuck_status status;
    smuck_error *error;
    const smuck_warnings *warnings;
    bool warned_of_tie;
    bool warned_of_slash;
    bool warned_of_glissando;
    bool warned_of_events;
} performance;

/** The notes from `first` up to `end` in the list. */
typedef struct {
    size_t first;
    size_t end;
} chord_span;

/* performance.c */

/** Moves the part's notes into the list. Drops cue notes, and grace notes unless they are kept. */
void performance_take_notes(performance *play, bool keep_graces);

/** Moves them back, as plain notes, and adds the events. Leaves both lists empty, even after a
 * failure. */
void performance_return_notes(performance *play);

/** Records a failure with its standard words. True if all is still well. */
bool performance_check(performance *play, smuck_status status);

/** The chord that starts at `first`. It is empty at the end of the list. */
chord_span chord_at(const performance *play, size_t first);

/** The notes that `wanted` accepts, sorted by `compare`, which is given `played_note *const *`. */
typedef ARRAY(played_note *) note_selection;
note_selection select_notes(performance *play, bool (*wanted)(const played_note *),
                            int (*compare)(const void *, const void *));

/** Such a comparison: by start and then by pitch. */
int compare_by_time(const void *a, const void *b);

/** All the notes that sound, in that order. */
note_selection notes_by_time(performance *play);

/** Where `position`, in the part's `measure`, is in the written part. */
smuck_beat written_position(const performance *play, const smuck_measure *measure,
                            smuck_beat position);

void send_event(performance *play, smuck_event_kind kind, smuck_beat position, int number,
                int value);

/** Whether there is room for `count` events that no mark gives one by one. Warns if not. */
bool allow_events(performance *play, size_t count);

/** The beats of a quick note: the longest note value of which more than eight fit in a second. */
smuck_beat quick_length(const performance *play, smuck_beat position);

static inline smuck_beat played_length(const played_note *played)
{
    return smuck_beat_subtract(played->end, played->start);
}

static inline smuck_beat beat_share(smuck_beat beat, int64_t numerator, int64_t denominator)
{
    return smuck_beat_multiply(beat, smuck_beats(numerator, denominator));
}

/* The rules, each in the file of its name */

void sing_lyrics(performance *play);
void pair_slurs(performance *play);
void find_slurs(performance *play);
void carry_touch(performance *play);
void set_loudness(performance *play);
void link_ties(performance *play);
void swing_notes(performance *play);
void place_graces(performance *play);
void articulate(performance *play);
void roll_arpeggios(performance *play);
void join_ties(performance *play);
void play_ornaments(performance *play);
void play_tremolos(performance *play);
void play_glissandi(performance *play);
void change_sounds(performance *play);
void swell_held_notes(performance *play);
void swell_strokes(performance *play);
void merge_unisons(performance *play);
void work_pedals(performance *play);

/** The last of the notes that `played` is tied to, or itself. */
played_note *last_tied(const performance *play, played_note *played);

/** Whether merge_unisons() may find anything to do in a part. */
bool may_have_unisons(const smuck_part *part);

/** Carries trills along their wavy lines, and cuts the ties that would hide an ornament. */
void prepare_ornaments(performance *play);

#endif
