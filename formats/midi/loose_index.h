/** Some of a score's loose meta events, to be looked up by tick. */
#ifndef SMUCK_MIDI_LOOSE_INDEX_H
#define SMUCK_MIDI_LOOSE_INDEX_H

#include "export.h"

/** By tick. A message's order is its index among the score's loose events. */
typedef ARRAY(midi_message) loose_index;

/** Adds the events of one type. */
void loose_index_add(loose_index *index, const midi_export *out, meta_type type);

/** The position of the first event at or after `tick`; the count if there is none. */
size_t loose_index_find(const loose_index *index, int64_t tick);

#endif
