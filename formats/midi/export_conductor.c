/*
 * Tempi, meters and keys. The tree is the truth. A MIDI file's own events for these are kept loose,
 * with their exact bytes and repetitions, and are written again wherever the tree still agrees.
 */
#include "export.h"

#include <score/beat_math.h>

#include <math.h>

static void copy_loose(midi_export *out, const midi_message *indexed)
{
    export_loose(out, &out->score->loose_events.items[indexed->order]);
}

/* Tempi */

static void write_tempo(midi_export *out, int64_t tick, double bpm)
{
    const double wanted = round(60e6 / bpm);
    if (wanted > 0xFFFFFF) {
        sink_lose(out->sink, "tempi below 3.6 bpm");
    }
    const uint32_t length = (uint32_t)fmin(fmax(wanted, 1), 0xFFFFFF);
    const uint8_t bytes[] = {(uint8_t)(length >> 16), (uint8_t)(length >> 8), (uint8_t)length};
    export_meta(out, (message_place){0, tick, RANK_CONDUCTOR}, META_TEMPO, bytes, sizeof bytes);
}

static void write_tempi(midi_export *out)
{
    const tempo_map *tempi = &out->score->tempi;
    if (!out->score->resolution && (tempi->count == 0 || tempi->items[0].beat > 0)) {
        write_tempo(out, 0, DEFAULT_BPM);
    }
    loose_index overridden = {0};
    loose_index_add(&overridden, out, META_TEMPO);
    size_t next = 0;
    ARRAY_EACH (step, *tempi) {
        const int64_t tick = export_tick(out, step->onset);
        for (; next < overridden.count && overridden.items[next].tick <= tick; next++) {
            if (overridden.items[next].tick == tick) {
                export_message(out, (message_place){0, tick, RANK_CONDUCTOR},
                               overridden.items[next]);
            }
        }
        write_tempo(out, tick, step->bpm);
    }
    ARRAY_FREE(overridden);
}

/* Meters */

static bool meters_equal(smuck_meter a, smuck_meter b)
{
    return a.count == b.count && a.unit == b.unit;
}

/** The meter nearest to `unit` that MIDI has for `length`, or no meter. */
static smuck_meter meter_for(smuck_beat length, int unit)
{
    int power = 1;
    while (power < unit && power < MIDI_SHORTEST_UNIT) {
        power *= 2;
    }
    for (; power <= MIDI_SHORTEST_UNIT; power *= 2) {
        const smuck_beat count = smuck_beat_multiply(length, smuck_beats(power, 4));
        if (count.denominator == 1 && count.numerator > 0 && count.numerator <= UINT8_MAX) {
            return (smuck_meter){(int)count.numerator, power};
        }
    }
    return (smuck_meter){0, 0};
}

static void write_meter(midi_export *out, int64_t tick, smuck_meter meter)
{
    enum { CLOCKS_PER_WHOLE = 96, THIRTY_SECONDS_PER_QUARTER = 8 };
    const int click = meter.count % 3 == 0 && meter.count > 3 && meter.unit >= 8 ? 3 : 1;
    const int clocks = click * CLOCKS_PER_WHOLE / meter.unit;
    const uint8_t bytes[] = {(uint8_t)meter.count, (uint8_t)__builtin_ctz((unsigned)meter.unit),
                             (uint8_t)(clocks > 0 ? clocks : 1), THIRTY_SECONDS_PER_QUARTER};
    export_meta(out, (message_place){0, tick, RANK_CONDUCTOR}, META_METER, bytes, sizeof bytes);
}

/** Whether the last loose time signature at the start of `measure` gives its meter. */
static bool is_stated(const midi_export *out, const loose_index *stated,
                      const smuck_measure *measure)
{
    const int64_t tick = export_tick(out, measure->onset);
    const size_t after = loose_index_find(stated, tick + 1);
    const midi_message *last = after > 0 ? &stated->items[after - 1] : NULL;
    return last && last->tick == tick &&
           meters_equal(midi_meter(last->bytes, last->size), measure->meter);
}

/**
 * MIDI has no barlines but those that its meters imply, so an odd measure gets a meter of its own
 * length. It needs none if it `is_cut` short by what follows it.
 */
static smuck_meter meter_to_write(const smuck_measure *measure, bool is_cut)
{
    const smuck_beat full = smuck_meter_length(measure->meter);
    const bool has_meter = smuck_beat_is_valid(full);
    const int unit = has_meter ? measure->meter.unit : 4;
    const smuck_meter fitted = meter_for(measure->length, unit);
    const bool keeps_meter =
        has_meter && (!fitted.count || (is_cut && beat_less(measure->length, full)));
    return keeps_meter ? meter_for(full, unit) : fitted;
}

static void write_meters_of(midi_export *out, const smuck_part *part, const loose_index *stated)
{
    smuck_meter in_force = out->score->resolution ? (smuck_meter){4, 4} : (smuck_meter){0, 0};
    bool on_barline = true;
    for (size_t i = 0; i < part->measures.count; i++) {
        const smuck_measure *measure = part->measures.items[i];
        const smuck_measure *next = smuck_part_measure(part, i + 1);
        if (measure->length.numerator == 0 || (!next && !measure->meter.count)) {
            continue;
        }
        const int64_t tick = export_tick(out, measure->onset);
        const smuck_meter meter = meter_to_write(measure, !next || is_stated(out, stated, next));
        if (meters_equal(meter, measure->meter) && is_stated(out, stated, measure)) {
            for (size_t s = loose_index_find(stated, tick);
                 s < stated->count && stated->items[s].tick == tick; s++) {
                copy_loose(out, &stated->items[s]);
            }
        } else if (meter.count && (!on_barline || !meters_equal(meter, in_force))) {
            write_meter(out, tick, meter);
        }
        in_force = meter.count ? meter : in_force;
        on_barline = beat_equal(smuck_meter_length(in_force), measure->length);
    }
}

static void write_meters(midi_export *out)
{
    const smuck_beat length = smuck_score_length(out->score);
    loose_index stated = {0};
    loose_index_add(&stated, out, META_METER);
    EACH_CHILD (part, out->score->parts) {
        if (beat_equal(smuck_part_length(part), length)) {
            write_meters_of(out, part, &stated);
            break;
        }
    }
    for (size_t i = loose_index_find(&stated, export_tick(out, length)); i < stated.count; i++) {
        copy_loose(out, &stated.items[i]);
    }
    ARRAY_FREE(stated);
}

/* Keys */

typedef struct {
    uint8_t bytes[2];
} key_signature;

static key_signature signature_of(const score_mark *mark)
{
    /* Twelve fifths make a circle, so a key with too many sharps is one with flats. */
    const double fifths = fabs(mark->value) <= 7 ? mark->value : remainder(mark->value, 12);
    const bool is_minor = mark->text && strcmp(mark->text, "minor") == 0;
    return (key_signature){{(uint8_t)lround(fifths), is_minor}};
}

static bool key_is_stated(const loose_index *stated, int64_t tick, key_signature key)
{
    for (size_t i = loose_index_find(stated, tick);
         i < stated->count && stated->items[i].tick == tick; i++) {
        const midi_message *each = &stated->items[i];
        if (each->size >= 2 && each->bytes[0] == key.bytes[0] &&
            (each->bytes[1] == 1) == key.bytes[1]) {
            return true;
        }
    }
    return false;
}

static bool keys_are_stated(const midi_export *out, const loose_index *stated)
{
    SCORE_EACH_MEASURE (measure, out->score) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_KEY &&
                !key_is_stated(stated, export_tick_in(out, measure, mark->onset),
                               signature_of(mark))) {
                return false;
            }
        }
    }
    return true;
}

/** Returns whether the part has any. */
static bool write_keys_of(midi_export *out, const part_plan *plan)
{
    bool has_key = false;
    key_signature in_force = {{0}};
    EACH_CHILD (measure, plan->part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            const key_signature key = mark->kind == MARK_KEY ? signature_of(mark) : in_force;
            if (mark->kind == MARK_KEY && (!has_key || memcmp(&key, &in_force, sizeof key) != 0)) {
                const message_place place = {out->slots.items[plan->first_slot].track,
                                             export_tick_in(out, measure, mark->onset),
                                             RANK_CONDUCTOR};
                export_meta(out, place, META_KEY, key.bytes, sizeof key.bytes);
                has_key = true;
                in_force = key;
            }
        }
    }
    return has_key;
}

static void write_keys(midi_export *out)
{
    loose_index stated = {0};
    loose_index_add(&stated, out, META_KEY);
    if (keys_are_stated(out, &stated)) {
        ARRAY_EACH (each, stated) {
            copy_loose(out, each);
        }
    } else {
        ARRAY_EACH (plan, out->parts) {
            if (write_keys_of(out, plan) && out->one_track) {
                break;
            }
        }
    }
    ARRAY_FREE(stated);
}

void export_conductor(midi_export *out)
{
    write_meters(out);
    write_keys(out);
    write_tempi(out);
}
