/* Tempo, meter and barlines. */
#include "import.h"

#include <score/limits.h>

#include <math.h>

static const smuck_meter common_time = {4, 4};

static double bpm_of(const midi_message *tempo)
{
    return 60e6 / (tempo->bytes[0] << 16 | tempo->bytes[1] << 8 | tempo->bytes[2]);
}

/** SMPTE ticks are fractions of a second, so the first tempo only says how many to call a beat. */
static smuck_status import_clock_time(midi_import *import)
{
    double bpm = DEFAULT_BPM;
    ARRAY_EACH (message, import->sequence.messages) {
        if (midi_is_meta(message, META_TEMPO)) {
            bpm = bpm_of(message);
            break;
        }
    }
    const double per_minute = import->sequence.chunks.ticks_per_second * 60;
    import->score->resolution = (int)fmin(fmax(round(per_minute / bpm), 1), MIDI_MAX_RESOLUTION);
    return smuck_score_set_tempo(import->score, smuck_beats(0, 1),
                                 per_minute / import->score->resolution);
}

/** Each track of format 2 is a piece of its own, so it starts at the default tempo. */
static smuck_status restart_tempo(midi_import *import, size_t *next_track, int64_t until)
{
    smuck_status status = SMUCK_OK;
    for (; !status && *next_track < import->sequence.tracks.count; ++*next_track) {
        const int64_t start = import->sequence.tracks.items[*next_track].start;
        if (start > until) {
            break;
        }
        if (start > 0 && import->score->tempi.count > 0) {
            status = smuck_score_set_tempo(
                import->score, smuck_beats(start, import->score->resolution), DEFAULT_BPM);
        }
    }
    return status;
}

smuck_status import_tempi(midi_import *import)
{
    import->score->resolution = import->sequence.chunks.resolution;
    if (import->score->resolution == 0) {
        return import_clock_time(import);
    }
    const midi_message *previous = NULL;
    size_t next_track = 0;
    ARRAY_EACH (message, import->sequence.messages) {
        if (!midi_is_meta(message, META_TEMPO)) {
            continue;
        }
        const smuck_beat onset = smuck_beats(message->tick, import->score->resolution);
        const bool overrides = previous && previous->tick == message->tick;
        if ((overrides && import_loose(import, previous)) ||
            restart_tempo(import, &next_track, message->tick) ||
            smuck_score_set_tempo(import->score, onset, bpm_of(message))) {
            return SMUCK_ERROR_MEMORY;
        }
        previous = message;
    }
    return restart_tempo(import, &next_track, INT64_MAX);
}

/** Draws barlines from `*start` up to `tick`. The last measure may be short. */
static smuck_status draw_until(midi_import *import, int64_t *start, int64_t tick, smuck_meter meter)
{
    const int64_t end = tick * GRAINS_PER_TICK;
    const int64_t length =
        (int64_t)meter.count * import->score->resolution * (4 * GRAINS_PER_TICK / meter.unit);
    for (; *start < end; *start += length) {
        if ((import->bars.count + 1) * import->score->parts.count > LIMIT_MEASURES) {
            return smuck_fail(import->error, SMUCK_ERROR_LIMIT, "tick %lld: more than %d measures",
                              (long long)(*start / GRAINS_PER_TICK), LIMIT_MEASURES);
        }
        if (!ARRAY_PUSH(import->bars, (bar){*start, meter})) {
            return SMUCK_ERROR_MEMORY;
        }
    }
    *start = end;
    return SMUCK_OK;
}

/** Draws up to `tick`, with a fresh start in common time wherever a track of format 2 begins. */
static smuck_status draw_tracks_until(midi_import *import, bar *next, size_t *next_track,
                                      int64_t tick)
{
    for (; *next_track < import->sequence.tracks.count; ++*next_track) {
        const int64_t start = import->sequence.tracks.items[*next_track].start;
        if (start > tick) {
            break;
        }
        const smuck_status status = draw_until(import, &next->start, start, next->meter);
        if (status) {
            return status;
        }
        next->meter = common_time;
    }
    return draw_until(import, &next->start, tick, next->meter);
}

static smuck_status draw_barlines(midi_import *import)
{
    int64_t end = 0;
    ARRAY_EACH (track, import->sequence.tracks) {
        end = track->end > end ? track->end : end;
    }
    bar next = {0, common_time};
    size_t next_track = 0;
    ARRAY_EACH (message, import->sequence.messages) {
        if (midi_is_meta(message, META_METER)) {
            const smuck_status status =
                draw_tracks_until(import, &next, &next_track, message->tick);
            if (status) {
                return status;
            }
            next.meter = midi_meter(message->bytes, message->size);
        }
    }
    const smuck_status status = draw_tracks_until(import, &next, &next_track, end);
    if (status) {
        return status;
    }
    /* Notes of no length at tick 0 still need a measure. */
    const bool has_room = import->bars.count > 0 || ARRAY_PUSH(import->bars, next);
    return has_room && ARRAY_PUSH(import->bars, next) ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

static smuck_beat beats_of(const midi_import *import, int64_t grains)
{
    return smuck_beats(grains, (int64_t)import->score->resolution * GRAINS_PER_TICK);
}

smuck_status import_measures(midi_import *import)
{
    const smuck_status status = import->score->parts.count > 0 ? draw_barlines(import) : SMUCK_OK;
    for (size_t i = 0; !status && i + 1 < import->bars.count; i++) {
        const bar *each = &import->bars.items[i];
        const smuck_beat length = beats_of(import, each[1].start - each->start);
        EACH_CHILD (part, import->score->parts) {
            if (smuck_part_add(part, measure_new_in_meter(each->meter, length))) {
                return SMUCK_ERROR_MEMORY;
            }
        }
    }
    return status;
}

size_t import_locate(midi_import *import, int64_t tick, smuck_beat *onset)
{
    const bar *bars = import->bars.items;
    const int64_t grain = tick * GRAINS_PER_TICK;
    size_t low = import->last_bar;
    if (grain < bars[low].start || grain >= bars[low + 1].start) {
        low = BINARY_SEARCH(next, bars + 1, import->bars.count - 2, next->start <= grain);
    }
    import->last_bar = low;
    *onset = beats_of(import, grain - bars[low].start);
    return low;
}
