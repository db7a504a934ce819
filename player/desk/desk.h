/** A desk as its own files and the playhead see it. */
#ifndef SMUCK_DESK_PRIVATE_H
#define SMUCK_DESK_PRIVATE_H

#include "controls.h"
#include "engine/engine.h"
#include "named_values.h"

#include <player/queries.h>

/** The first member of what a higher layer keeps on a desk or a playhead, which owns it. */
typedef struct extension extension;
struct extension {
    void (*free)(extension *self);

    /** A desk of no playhead was halted or restarted, or a stopped playhead is about to play. */
    void (*follow_owner)(extension *self);
};

/** Where a note was written, as a cue gives it. */
typedef struct {
    uint64_t id;
    size_t measure;
} note_origin;

typedef struct {
    list_node queued;    /**< Among its pool's free voices, or its held ones. */
    smuck_ticket ticket; /**< 0 while it is free. */
    smuck_played_note note;
    note_origin origin;
    double shift; /**< Semitones that SysEx had moved its pitch by when it started. */
    payload *payload;
} voice;

typedef struct {
    list_node free; /**< Each of these two has the oldest first. */
    list_node held;
    int count;
    int held_count;
    voice all[];
} voice_pool;

struct smuck_desk {
    list_node owned; /**< In the engine's list, so that it is freed with the engine. */
    smuck_engine *engine;
    smuck_instrument *instrument; /**< The engine holds the reference. Null for silence. */
    voice_pool *voices;
    uint64_t notes_started;
    controls controls;
    double gain;
    double pan;
    double reverb;
    bool halted;             /**< Its playhead is not playing. */
    bool silenced;           /**< By a mute or a solo. */
    bool tied;               /**< Its playhead is tied to the clock. */
    bool has_clock_tempo;    /**< It has taken the clock's, and its own `bpm` was not set since. */
    list_node follower;      /**< In the clock's list. */
    named_values remembered; /**< What its instrument's parameters were set to. */
    extension *automation;   /**< Null until it is given a curve of its own. */
    smuck_usage past_usage;  /**< Of the instruments that it had before. */
    uint64_t time_before;    /**< What its instrument's host had spent when it came. */

    /* For its cues. */
    smuck_playhead *head;
    listener_list *listeners;
    size_t part;
};

/** smuck_desk_new() for a part of a playhead. */
smuck_desk *desk_new(smuck_engine *engine, smuck_instrument *instrument);

/** smuck_desk_note_on() for a valid note whose text and numbers are in `shared`. */
smuck_ticket desk_start_note(smuck_desk *desk, const smuck_played_note *note, note_origin origin,
                             payload *shared);

/** Ends the oldest notes until `count` voices are free, or all are. */
void desk_make_room(smuck_desk *desk, size_t count);

/** smuck_desk_control() for a valid event whose bytes are in `shared`. */
void desk_control(smuck_desk *desk, const smuck_event *event, payload *shared);

/** Takes note of SysEx that another desk sends on. */
void desk_track_event(smuck_desk *desk, const smuck_event *event);

/** A controller's value, with DEFAULT_REVERB as the desk's instrument has it. */
int desk_controller_value(const smuck_desk *desk, int value);

/** A midi_event_sink for a desk. */
void desk_take_control(void *desk, const smuck_event *event);

/** A midi_event_sink that tells the instrument alone: to listeners, nothing has changed. */
void desk_tell_instrument(void *desk, const smuck_event *event);

/** The semitones by which the desk moves a note, for the tuning and key shift that SysEx set. */
double desk_shift(const smuck_desk *desk, double pitch);

void desk_cue(smuck_desk *desk, queued_cue queued);

/** Tells the instrument or the mixer of gain, pan and reverb. */
void desk_send_levels(smuck_desk *desk);

/** Tells the instrument, if it cares and they have changed, how its playhead and part stand. */
void desk_set_transport(smuck_desk *desk, bool halted, bool silenced, bool tied);

bool desk_instrument_has(const smuck_desk *desk, const char *name);

/** As the public functions, but with no paths for curves. `text` is not a number. */
smuck_status desk_set(smuck_desk *desk, const char *name, double value, smuck_error *error);
smuck_status desk_set_text(smuck_desk *desk, const char *name, const char *text,
                           smuck_error *error);
smuck_status desk_get(const smuck_desk *desk, const char *name, double *value, smuck_error *error);

/** Gives the remembered values to a new instrument that has their parameters. */
void desk_restore_parameters(smuck_desk *desk);

#endif
