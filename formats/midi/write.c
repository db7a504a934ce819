#include "export.h"

#include <score/beat_math.h>

enum {
    DEFAULT_RESOLUTION = 480,
    FINEST_RESOLUTION = 15360, /* The finest that sequencers commonly open. */
};

/* Far past any music, and near enough that waiting it out takes few bytes. */
#define LAST_TICK ((int64_t)1 << 40)

/* Resolution */

/** That of the file that the score came from, or the usual one, or a multiple that is exact. */
static int choose_resolution(const smuck_score *score)
{
    const bool has_own = score->resolution > 0 && score->resolution <= MIDI_MAX_RESOLUTION;
    const int base = has_own ? score->resolution : DEFAULT_RESOLUTION;
    int64_t resolution = base;
    SCORE_EACH_MEASURE (measure, score) {
        EACH_CHILD (note, measure->notes) {
            if (!note->rest) {
                beat_refine_ticks(&resolution, smuck_note_position(note), FINEST_RESOLUTION);
                beat_refine_ticks(&resolution, note->length, FINEST_RESOLUTION);
            }
        }
        ARRAY_EACH (event, measure->events) {
            const smuck_beat position = smuck_beat_add(measure->onset, event->onset);
            beat_refine_ticks(&resolution, position, FINEST_RESOLUTION);
        }
    }
    ARRAY_EACH (step, score->tempi) {
        beat_refine_ticks(&resolution, step->onset, FINEST_RESOLUTION);
    }
    return resolution > 0             ? (int)resolution
           : base < FINEST_RESOLUTION ? FINEST_RESOLUTION / base * base
                                      : base;
}

/* Bytes */

typedef struct {
    score_sink *sink;
    int64_t tick;
    uint8_t running;
} track_writer;

static void put_quantity(score_sink *sink, uint32_t value)
{
    uint8_t bytes[4];
    sink_bytes(sink, bytes, midi_put_quantity(bytes, value));
}

static void put_delta(track_writer *track, int64_t tick)
{
    for (; tick - track->tick > MIDI_MAX_QUANTITY; track->tick += MIDI_MAX_QUANTITY) {
        put_quantity(track->sink, MIDI_MAX_QUANTITY);
        sink_bytes(track->sink, (const uint8_t[]){MIDI_META, META_TEXT, 0}, 3);
        track->running = 0;
    }
    put_quantity(track->sink, (uint32_t)(tick - track->tick));
    track->tick = tick;
}

static void put_message(track_writer *track, const midi_message *message)
{
    put_delta(track, message->tick);
    if (message->status != track->running) {
        sink_bytes(track->sink, &message->status, 1);
    }
    track->running = message->status < MIDI_SYSEX ? message->status : 0;
    if (message->status == MIDI_META) {
        sink_bytes(track->sink, message->data, 1);
        put_quantity(track->sink, message->size);
        sink_bytes(track->sink, message->bytes, message->size);
    } else if (message->status == MIDI_SYSEX) {
        put_quantity(track->sink, message->size - 1);
        sink_bytes(track->sink, message->bytes + 1, message->size - 1);
    } else {
        sink_bytes(track->sink, message->data, midi_message_size(message->status) - 1);
    }
}

static void put_track(score_sink *sink, const midi_message *messages, size_t count, int64_t end)
{
    sink_bytes(sink, "MTrk\0\0\0", 8);
    const size_t start = sink->bytes.count;
    track_writer track = {.sink = sink};
    for (size_t i = 0; i < count; i++) {
        end = messages[i].tick > end ? messages[i].tick : end;
        if (!midi_is_meta(&messages[i], META_END)) {
            put_message(&track, &messages[i]);
        }
    }
    put_message(&track, &(midi_message){.tick = end, .status = MIDI_META, .data = {META_END}});
    const size_t size = sink->bytes.count - start;
    for (size_t i = 0; !sink->out_of_memory && i < 4; i++) {
        sink->bytes.items[start - 1 - i] = (uint8_t)(size >> 8 * i);
    }
}

static int compare_by_track(const void *a, const void *b)
{
    const int by_track = ((const midi_message *)a)->track - ((const midi_message *)b)->track;
    return by_track ? by_track : midi_message_compare(a, b);
}

static smuck_status put_file(midi_export *out, smuck_error *error)
{
    const size_t tracks = out->one_track ? 1 : out->ports.count;
    const int64_t length = export_tick(out, smuck_score_length(out->score));
    int64_t last = 0;
    ARRAY_EACH (message, out->messages) {
        last = message->tick > last ? message->tick : last;
    }
    if (tracks > MIDI_MAX_TRACKS || length > LAST_TICK || last > LAST_TICK) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "the score is too %s for a MIDI file",
                          tracks > MIDI_MAX_TRACKS ? "wide" : "long");
    }
    const uint8_t header[] = {0,
                              !out->one_track,
                              (uint8_t)(tracks >> 8),
                              (uint8_t)tracks,
                              (uint8_t)(out->resolution >> 8),
                              (uint8_t)out->resolution};
    sink_bytes(out->sink, "MThd\0\0\0\6", 8);
    sink_bytes(out->sink, header, sizeof header);
    ARRAY_SORT(out->messages, compare_by_track);
    for (size_t track = 0, first = 0; track < tracks; track++) {
        size_t after = first;
        while (after < out->messages.count && out->messages.items[after].track == track) {
            after++;
        }
        /* A closing rest is kept by ending the tracks late. */
        put_track(out->sink, after > first ? out->messages.items + first : NULL, after - first,
                  last < length ? length : 0);
        first = after;
    }
    return SMUCK_OK;
}

static smuck_status write_file(midi_export *out, smuck_error *error)
{
    static void (*const steps[])(midi_export *) = {
        export_plan_slots, export_route_slots, export_words, export_conductor, export_parts,
    };
    out->resolution = choose_resolution(out->score);
    for (size_t i = 0; !out->sink->out_of_memory && i < COUNT_OF(steps); i++) {
        steps[i](out);
    }
    const smuck_status status = out->sink->out_of_memory ? SMUCK_OK : put_file(out, error);
    ARRAY_EACH (plan, out->parts) {
        ARRAY_FREE(plan->notes);
    }
    ARRAY_EACH (bytes, out->data) {
        free(*bytes);
    }
    ARRAY_FREE(out->parts);
    ARRAY_FREE(out->slots);
    ARRAY_FREE(out->source_tracks);
    ARRAY_FREE(out->ports);
    ARRAY_FREE(out->messages);
    ARRAY_FREE(out->data);
    return status;
}

smuck_status midi_write(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    return write_file(&(midi_export){.score = score, .sink = sink}, error);
}

smuck_status midi_write_one_track(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    return write_file(&(midi_export){.score = score, .sink = sink, .one_track = true}, error);
}
