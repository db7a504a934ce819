#include "repair.h"

static const char *const descriptions[FLAW_COUNT] = {
    [FLAW_FORMAT] = "an unknown format number; read as format 1",
    [FLAW_TRACK_COUNT] = "the header's count of tracks is wrong; read those that are there",
    [FLAW_UNKNOWN_CHUNK] = "skipped a chunk that is not a track",
    [FLAW_STRAY_BYTES] = "skipped bytes that belong to no track",
    [FLAW_TRACK_LENGTH] = "a track's stated length is wrong; read it to its end",
    [FLAW_NO_END] = "a track breaks off; kept what came before",
    [FLAW_RUNNING_STATUS] = "running status after a meta or SysEx event; carried it over",
    [FLAW_NO_STATUS] = "skipped data that follows no status byte",
    [FLAW_DATA_BYTE] = "a data byte is above 127; read as 127",
    [FLAW_SYSTEM_MESSAGE] = "skipped a system message that has no place in a score",
    [FLAW_OPEN_SYSEX] = "a SysEx message has no end; gave it one",
    [FLAW_BAD_META] = "skipped a meta event that makes no sense",
    [FLAW_OPEN_NOTE] = "a note never ends; held it to its key's next note, or its track's end",
    [FLAW_STRAY_NOTE_OFF] = "skipped a note off that ends no note",
};

void flaw_at_byte(flaw_log *flaws, midi_flaw flaw, const uint8_t *place)
{
    if (!flaws->seen[flaw]) {
        flaws->seen[flaw] = true;
        smuck_warn(flaws->source->warnings, "%s: byte %td: %s", flaws->source->name,
                   place - flaws->source->bytes, descriptions[flaw]);
    }
}

void flaw_at_tick(flaw_log *flaws, midi_flaw flaw, size_t track, int64_t tick)
{
    if (!flaws->seen[flaw]) {
        flaws->seen[flaw] = true;
        smuck_warn(flaws->source->warnings, "%s: track %zu, tick %lld: %s", flaws->source->name,
                   track, (long long)tick, descriptions[flaw]);
    }
}
