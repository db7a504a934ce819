/** A score being made of a MIDI sequence. The steps are declared in the order that they run. */
#ifndef SMUCK_MIDI_IMPORT_H
#define SMUCK_MIDI_IMPORT_H

#include "channel_state.h"
#include "sequence.h"
#include "text.h"

#include <score/nodes.h>

/** Barlines are counted in *grains*, this many to a tick, so that every meter is a whole number. */
enum { GRAINS_PER_TICK = MIDI_SHORTEST_UNIT / 4 };

typedef struct {
    int64_t start; /**< In grains. */
    smuck_meter meter;
} bar;

typedef ARRAY(int64_t) tick_list;

/** One channel of one port. */
typedef struct {
    channel_state state;
    ARRAY(smuck_part *) parts;
    tick_list silences; /**< Where a controller ends all its notes. */
    tick_list turns;    /**< Where it turns to drums, or back. */
} channel_route;

typedef struct {
    const score_source *source;
    midi_sequence sequence;
    smuck_score *score;
    ARRAY(channel_route) routes; /**< By port, then by channel. */
    ARRAY(bar) bars;             /**< And then one that starts at the end. */
    midi_encoding encoding;
    size_t last_bar; /**< The one that import_locate() found last. */
    smuck_error
        error; /**< The first failure. It does not name the file, and no further step runs. */
} midi_import;

/** Fails with the standard words for `status`, unless it is SMUCK_OK. True if all is well. */
static inline bool import_check(midi_import *import, smuck_status status)
{
    if (status && !import->error.status) {
        smuck_check(&import->error, status);
    }
    return !import->error.status;
}

static inline channel_route *import_route(const midi_import *import, int track, int channel)
{
    return &import->routes
                .items[import->sequence.tracks.items[track].port * MIDI_CHANNELS + channel];
}

/** Finds which notes are drums, and ends those that a controller ends. */
void import_channels(midi_import *import);

/** A part for each track and channel that has notes, or two if only some of those are drums. */
void import_parts(midi_import *import);

/** Refuses a file whose events would reach parts too many times. */
void import_count_events(midi_import *import);

/** Sets the score's resolution and its tempo map. */
void import_tempi(midi_import *import);

/** Gives every part the measures that the time signatures call for. */
void import_measures(midi_import *import);

/** Names, the title and lyrics. Takes the messages that it uses up out of the sequence. */
void import_words(midi_import *import);

/** Controllers, SysEx, keys, and loose events. */
void import_events(midi_import *import);

/** The index of the measure at `tick`, and the onset in it. Quickest for ticks in order. */
size_t import_locate(midi_import *import, int64_t tick, smuck_beat *onset);

/** Keeps a message as a loose event. */
void import_loose(midi_import *import, const midi_message *message);

#endif
