/** A part whose notes have their staves and voices, and whose marks have their bars. */
#ifndef SMUCK_ENGRAVED_PART_H
#define SMUCK_ENGRAVED_PART_H

#include "engraving.h"

#include <score/limits.h>

/** What notation programs have room for. */
enum { VOICES_ON_A_STAFF = 4 };

typedef struct {
    const smuck_note *note;
    ticks start;
    ticks end;
    size_t bar;      /**< Where it starts. */
    double velocity; /**< As played; negative if it follows the dynamics. */
    int stream;      /**< Notes of one stream are one voice, unless they overlap. */
    uint8_t staff;
    uint8_t stem_staff; /**< That of the first note of its chord. */
    int8_t key;         /**< The signature by which it is spelled, if it has no spelling. */
} placed_note;

/** A note of no length is printed as a grace note. */
static inline bool placed_is_grace(const placed_note *placed)
{
    return placed->start == placed->end;
}

typedef ARRAY(placed_note *) placed_list;

typedef struct {
    int number;        /**< From 0, across the part. */
    uint8_t staff;     /**< Where it starts. */
    int layer;         /**< 0 for the first voice of that staff. */
    bool is_extra;     /**< It holds what overlaps in a stream that has a voice already. */
    placed_list notes; /**< By onset. They overlap only if there was no voice to spare. */
    ticks end;         /**< Of the notes that it has been dealt. */
    size_t next;       /**< The first note that no bar has reached. */
    placed_list held;  /**< The notes that sound where the last bar ended. */
} part_voice;

/** A score_mark in a bar. */
typedef struct {
    mark_kind kind;
    ticks time;
    size_t bar;
    int staff;
    double value; /**< For MARK_METRONOME, 0 if the tempo is not printed. */
    int number;
    const char *text;
    mark_placement placement;
    double bpm; /**< For MARK_METRONOME. */
    size_t order;
} placed_mark;

/** How a staff prints pitches. */
typedef struct {
    int key; /**< At concert pitch, in sharps. */
    const char *mode;
    double semitones; /**< As in MARK_TRANSPOSITION. */
    int steps;
} staff_reading;

typedef struct {
    engraving *page;
    const smuck_part *part;
    int settings[PART_SETTING_COUNT]; /**< With the General MIDI instrument that the part names. */
    int staves;
    ARRAY(placed_note) notes;
    ARRAY(part_voice) voices; /**< By staff and then by number. Each staff has one. */
    ARRAY(placed_mark) marks; /**< By bar and then by time. */
} engraved_part;

/** `part` may be null, for an empty one. Free `out` even if the page has failed. */
void engraved_part_start(engraved_part *out, engraving *page, const smuck_part *part);
void engraved_part_free(engraved_part *out);

/** Makes the readings of all LIMIT_STAVES staves follow a key or a transposition. */
void staff_readings_follow(staff_reading *staves, const placed_mark *mark);

/** The signature that is printed. */
int staff_printed_key(const staff_reading *staff);

/** The steps of engraved_part_start(), in order, each in the file of its name. */
void engrave_velocities(engraved_part *out);
void engrave_staves(engraved_part *out);
void engrave_voices(engraved_part *out);
void engrave_dynamics(engraved_part *out);
void engrave_marks(engraved_part *out);

/** In voice_limit.c. Gives the notes of some voices to others, until no staff has too many. */
void limit_voices(engraved_part *out);

void engraved_part_add_mark(engraved_part *out, placed_mark mark);

#endif
