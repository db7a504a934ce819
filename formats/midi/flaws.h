/** What can be wrong with a MIDI file that is still read. Each kind is warned of once. */
#ifndef SMUCK_MIDI_FLAWS_H
#define SMUCK_MIDI_FLAWS_H

#include "message.h"

typedef enum {
    FLAW_FORMAT,
    FLAW_TRACK_COUNT,
    FLAW_UNKNOWN_CHUNK,
    FLAW_STRAY_BYTES,
    FLAW_TRACK_LENGTH,
    FLAW_NO_END,
    FLAW_RUNNING_STATUS,
    FLAW_NO_STATUS,
    FLAW_DATA_BYTE,
    FLAW_SYSTEM_MESSAGE,
    FLAW_OPEN_SYSEX,
    FLAW_BAD_META,
    FLAW_OPEN_NOTE,
    FLAW_STRAY_NOTE_OFF,
    FLAW_COUNT,
} midi_flaw;

typedef struct {
    const score_source *source;
    bool seen[FLAW_COUNT];
} flaw_log;

/** `place` points into the source. */
void flaw_at_byte(flaw_log *flaws, midi_flaw flaw, const uint8_t *place);
void flaw_at_tick(flaw_log *flaws, midi_flaw flaw, size_t track, int64_t tick);

#endif
