/* Tempo, meter and barlines. */
#include "import.h"

#include <score/limits.h>

#include <math.h>

static const smuck_meter common_time = {4, 4};

static double bpm_of(const midi_message *tempo)
{
    return 60e6 / (tempo->bytes[0] << 16 | tempo->bytes[1] << 8 | tempo->bytes[2]);
}

static void set_tempo(midi_import *import, int64_t tick, double bpm)
{
    const smuck_beat onset = smuck_beats(tick, import->score->resolution);
    import_check(import, smuck_score_set_tempo(import->score, onset, bpm));
}

/** SMPTE ticks are fractions of a second, so the first tempo only says how many to call a beat. */
static void import_clock_time(midi_import *import)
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
    set_tempo(import, 0, per_minute / import->score->resolution);
}

/** The start of track `*next`, which it moves past, if that is by `tick`; else -1. */
static int64_t take_track_start(const midi_import *import, size_t *next, int64_t tick)
{
    const midi_track *tracks = import->sequence.tracks.items;
    return *next < import->sequence.tracks.count && tracks[*next].start <= tick
               ? tracks[(*next)++].start
               : -1;
}

/** Each track of format 2 is a piece of its own, so it starts at the default tempo. */
static void restart_tempo(midi_import *import, size_t *next_track, int64_t until)
{
    for (int64_t start; (start = take_track_start(import, next_track, until)) >= 0;) {
        if (start > 0 && import->score->tempi.count > 0) {
            set_tempo(import, start, DEFAULT_BPM);
        }
    }
}

void import_tempi(midi_import *import)
{
    import->score->resolution = import->sequence.chunks.resolution;
    if (import->score->resolution == 0) {
        import_clock_time(import);
        return;
    }
    const midi_message *previous = NULL;
    size_t next_track = 0;
    ARRAY_EACH (message, import->sequence.messages) {
        if (midi_is_meta(message, META_TEMPO)) {
            if (previous && previous->tick == message->tick) {
                import_loose(import, previous);
            }
            restart_tempo(import, &next_track, message->tick);
            set_tempo(import, message->tick, bpm_of(message));
            previous = message;
        }
    }
    restart_tempo(import, &next_track, INT64_MAX);
}

static void add_bar(midi_import *import, bar added)
{
    import_check(import, ARRAY_PUSH(import->bars, added) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/** Draws barlines from `next` up to `tick`. The last measure may be short. */
static void draw_until(midi_import *import, bar *next, int64_t tick)
{
    const int64_t end = tick * GRAINS_PER_TICK;
    const int64_t length = (int64_t)next->meter.count * import->score->resolution *
                           (4 * GRAINS_PER_TICK / next->meter.unit);
    for (; next->start < end && !import->error.status; next->start += length) {
        if ((import->bars.count + 1) * import->score->parts.count > LIMIT_MEASURES) {
            smuck_fail(&import->error, SMUCK_ERROR_LIMIT, "tick %lld: more than %d measures",
                       (long long)(next->start / GRAINS_PER_TICK), LIMIT_MEASURES);
        }
        add_bar(import, *next);
    }
    next->start = end;
}

/** Draws up to `tick`, with a fresh start in common time wherever a track of format 2 begins. */
static void draw_tracks_until(midi_import *import, bar *next, size_t *next_track, int64_t tick)
{
    for (int64_t start; (start = take_track_start(import, next_track, tick)) >= 0;) {
        draw_until(import, next, start);
        next->meter = common_time;
    }
    draw_until(import, next, tick);
}

static void draw_barlines(midi_import *import)
{
    int64_t end = 0;
    ARRAY_EACH (track, import->sequence.tracks) {
        end = track->end > end ? track->end : end;
    }
    bar next = {0, common_time};
    size_t next_track = 0;
    ARRAY_EACH (message, import->sequence.messages) {
        if (midi_is_meta(message, META_METER)) {
            draw_tracks_until(import, &next, &next_track, message->tick);
            next.meter = midi_meter(message->bytes, message->size);
        }
    }
    draw_tracks_until(import, &next, &next_track, end);
    /* Notes of no length at tick 0 still need a measure. */
    if (import->bars.count == 0) {
        add_bar(import, next);
    }
    add_bar(import, next);
}

static smuck_beat beats_of(const midi_import *import, int64_t grains)
{
    return smuck_beats(grains, (int64_t)import->score->resolution * GRAINS_PER_TICK);
}

void import_measures(midi_import *import)
{
    if (import->score->parts.count > 0) {
        draw_barlines(import);
    }
    for (size_t i = 0; !import->error.status && i + 1 < import->bars.count; i++) {
        const bar *each = &import->bars.items[i];
        const smuck_beat length = beats_of(import, each[1].start - each->start);
        EACH_CHILD (part, import->score->parts) {
            import_check(import, smuck_part_add(part, measure_new_in_meter(each->meter, length)));
        }
    }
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
