/** A score being made of a MIDI sequence. The steps are declared in the order that they run. */
#ifndef SMUCK_MIDI_IMPORT_H
#define SMUCK_MIDI_IMPORT_H

#include "channel_state.h"
#include "sequence.h"

#include <score/nodes.h>

/** Barlines are counted in *grains*, this many to a tick, so that every meter is a whole number. */
enum { GRAINS_PER_TICK = MIDI_SHORTEST_UNIT / 4 };

typedef struct {
    int64_t start; /**< In grains. */
    smuck_meter meter;
} bar;

/** One channel of one port. */
typedef struct {
    channel_state state;
    ARRAY(smuck_part *) parts;
} channel_route;

typedef struct {
    const score_source *source;
    midi_sequence sequence;
    smuck_score *score;
    ARRAY(size_t) first_parts;   /**< Of each track, and then the count of parts. */
    ARRAY(channel_route) routes; /**< By port, then by channel. */
    ARRAY(bar) bars;             /**< And then one that starts at the end. */
    size_t last_bar;             /**< The one that import_locate() found last. */
    smuck_error *error;
} midi_import;

/** Finds the parts on each channel, and gives them their settings. */
smuck_status import_routes(midi_import *import);

/** Sets the score's resolution and its tempo map. */
smuck_status import_tempi(midi_import *import);

/** Gives every part the measures that the time signatures call for. */
smuck_status import_measures(midi_import *import);

/** Names, the title and lyrics. Takes the messages that it uses up out of the sequence. */
smuck_status import_words(midi_import *import);

/** Controllers, SysEx, keys, and loose events. */
smuck_status import_events(midi_import *import);

/** The index of the measure at `tick`, and the onset in it. Quickest for ticks in order. */
size_t import_locate(midi_import *import, int64_t tick, smuck_beat *onset);

/** Keeps a message as a loose event. */
smuck_status import_loose(midi_import *import, const midi_message *message);

#endif
