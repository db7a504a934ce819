/** A score being made into MIDI messages. The steps are declared in the order that they run. */
#ifndef SMUCK_MIDI_EXPORT_H
#define SMUCK_MIDI_EXPORT_H

#include "message.h"

#include <score/nodes.h>

/** What comes first among the messages of one tick. */
typedef enum {
    RANK_HEADING,
    RANK_NOTE_OFF,
    RANK_CONDUCTOR,
    RANK_CONTROL,
    RANK_NOTE_ON
} message_rank;

typedef struct {
    const smuck_note *note;
    int64_t tick;
    int64_t end;
    uint32_t order;
    int16_t bend; /**< From its key to its pitch. */
    uint8_t key;
    uint8_t slot; /**< Among its part's. */
} timed_note;

typedef struct {
    const smuck_part *part;
    ARRAY(timed_note) notes; /**< By tick, then by end. */
    size_t first_slot;
    size_t slot_count;
    int settings[PART_SETTING_COUNT];
    /** The settings to write: those that the events of a MIDI file's part do not make anyway. */
    bool states[PART_SETTING_COUNT];
} part_plan;

/**
 * The notes of a part that go on one channel. Most parts have one slot. A note needs another if it
 * lies inside a longer one on its key, or if it is bent while other notes sound.
 */
typedef struct {
    const part_plan *plan;
    bool is_first; /**< Among its part's. */
    bool bends;
    bool shares_channel; /**< Another slot sends its channel the settings and events. */
    int port;
    int channel; /**< -1 until it has one. */
    uint16_t track;
} channel_slot;

/** A track of the MIDI file that the score came from. */
typedef struct {
    int port;
    bool has_loose_events;
    bool has_parts;
    uint16_t track; /**< Where its loose events go. */
} source_track;

typedef struct {
    const smuck_score *score;
    score_sink *sink;
    bool one_track;
    bool has_legacy_text; /**< Among the loose lyrics and text events. */
    int resolution;
    ARRAY(part_plan) parts;
    ARRAY(channel_slot) slots;
    ARRAY(source_track) source_tracks;
    ARRAY(int) ports; /**< Of each track that is written. */
    ARRAY(midi_message) messages;
    ARRAY(uint8_t *) data; /**< The bytes of the meta events that were made up. */
} midi_export;

/* The steps report running out of memory to the sink. */

/** Fills in `parts` and `slots`, but for their channels and tracks. */
void export_plan_slots(midi_export *out);

/** Gives each slot a port, a channel and a track. */
void export_route_slots(midi_export *out);

/** Names, lyrics, markers, and the loose events that are not the conductor's. */
void export_words(midi_export *out);

/** Tempi, meters and keys. */
void export_conductor(midi_export *out);

/** Settings, events and notes. */
void export_parts(midi_export *out);

/** The tick nearest to `beat`. */
int64_t export_tick(const midi_export *out, smuck_beat beat);

/** The tick nearest to `onset` in `measure`. */
int64_t export_tick_in(const midi_export *out, const smuck_measure *measure, smuck_beat onset);

/** Where a message goes. */
typedef struct {
    uint16_t track;
    int64_t tick;
    message_rank rank;
} message_place;

void export_message(midi_export *out, message_place place, midi_message message);

/** Adds a meta event with a copy of `bytes`. */
void export_meta(midi_export *out, message_place place, meta_type type, const void *bytes,
                 size_t size);

/** Adds a loose event as it is. */
void export_loose(midi_export *out, const loose_event *loose);

/** Loose meta events by tick. A message's order is its index among the score's loose events. */
typedef ARRAY(midi_message) loose_index;

/** Adds the events of one type. */
void loose_index_add(loose_index *index, const midi_export *out, meta_type type);

/** The position of the first event at or after `tick`; the count if there is none. */
size_t loose_index_find(const loose_index *index, int64_t tick);

/** The track of the source, or 0 for a number that no file could have. */
static inline size_t source_track_index(int track)
{
    return track > 0 && track < MIDI_MAX_TRACKS ? (size_t)track : 0;
}

static inline bool loose_is_meta(const loose_event *loose, meta_type type)
{
    return loose->event.kind == SMUCK_EVENT_META && loose->event.number == (int)type;
}

#endif
