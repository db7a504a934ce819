/* Sharing a part's notes out so that each can be told from the others, and be in tune. */
#include "channel_state.h"
#include "export.h"

#include <smuckish/smk.h>

#include <math.h>

/* At General MIDI's default range of two semitones. */
enum { BEND_PER_SEMITONE = 4096 };

typedef struct {
    int64_t key_ends[MIDI_KEYS];
    int64_t end;
    int bend;
} slot_load;

static int compare_notes(const void *a, const void *b)
{
    const timed_note *first = a;
    const timed_note *second = b;
    const int by_start = ORDER_OF(first->tick, second->tick);
    const int by_end = by_start ? by_start : ORDER_OF(first->end, second->end);
    return by_end ? by_end : ORDER_OF(first->order, second->order);
}

static bool has_bends(const smuck_part *part)
{
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (event, measure->events) {
            if (event->kind == SMUCK_EVENT_BEND && event->value != 0) {
                return true;
            }
        }
    }
    return false;
}

static bool time_notes(midi_export *out, part_plan *plan)
{
    const bool may_bend = !plan->settings[SMUCK_PART_PERCUSSION] && !has_bends(plan->part);
    PART_EACH_NOTE (note, plan->part) {
        if (note->rest) {
            continue;
        }
        const smuck_beat position = smuck_note_position(note);
        const long key = lround(note->pitch);
        const long bend = lround((note->pitch - (double)key) * BEND_PER_SEMITONE);
        if (bend && !may_bend) {
            sink_lose(out->sink, "microtones on drums or under pitch bends");
        }
        const timed_note timed = {
            .note = note,
            .tick = export_tick(out, position),
            .end = export_tick(out, smuck_beat_add(position, note->length)),
            .order = (uint32_t)plan->notes.count,
            .bend = (int16_t)(may_bend ? bend : 0),
            .key = (uint8_t)key,
        };
        if (!ARRAY_PUSH(plan->notes, timed)) {
            return false;
        }
    }
    ARRAY_SORT(plan->notes, compare_notes);
    return true;
}

/** Notes on one key end first in, first out, and a slot is retuned only while it is silent. */
static bool fits(const slot_load *load, const timed_note *note)
{
    return note->end >= load->key_ends[note->key] &&
           (note->bend == load->bend || note->tick >= load->end);
}

static bool share_notes(midi_export *out, part_plan *plan)
{
    slot_load loads[MIDI_CHANNELS] = {0};
    plan->first_slot = out->slots.count;
    if (!ARRAY_RESERVE(out->slots, out->slots.count + MIDI_CHANNELS)) {
        return false;
    }
    channel_slot *slots = out->slots.items + plan->first_slot;
    slots[plan->slot_count++] = (channel_slot){plan, .is_first = true, .channel = -1};
    ARRAY_EACH (note, plan->notes) {
        while (note->slot < MIDI_CHANNELS && !fits(&loads[note->slot], note)) {
            note->slot++;
        }
        if (note->slot == MIDI_CHANNELS) {
            sink_lose(out->sink, "some lengths or microtones in very thick chords");
            note->slot = 0;
            note->bend = (int16_t)loads[0].bend;
        } else if (note->slot == plan->slot_count) {
            slots[plan->slot_count++] = (channel_slot){plan, .channel = -1};
        }
        slot_load *load = &loads[note->slot];
        load->key_ends[note->key] = note->end;
        load->end = note->end > load->end ? note->end : load->end;
        load->bend = note->bend;
        slots[note->slot].bends |= note->bend != 0;
    }
    out->slots.count += plan->slot_count;
    return true;
}

static void choose_settings(const midi_export *out, part_plan *plan)
{
    const smuck_part *part = plan->part;
    const int64_t entrance = plan->notes.count > 0 ? plan->notes.items[0].tick : 0;
    channel_state state = channel_state_initial(0);
    EACH_CHILD (measure, part->measures) {
        if (export_tick(out, measure->onset) > entrance) {
            break;
        }
        ARRAY_EACH (event, measure->events) {
            if (export_tick_in(out, measure, event->onset) <= entrance) {
                channel_state_apply(&state, event);
            }
        }
    }
    for (int i = 0; i < PART_SETTING_COUNT; i++) {
        const bool is_customary = part->track < 0 && i != SMUCK_PART_BANK;
        plan->states[i] = i != SMUCK_PART_CHANNEL && i != SMUCK_PART_PERCUSSION &&
                          (is_customary || state.settings[i] != plan->settings[i]);
    }
    plan->states[SMUCK_PART_PROGRAM] |= plan->states[SMUCK_PART_BANK];
}

void midi_part_settings(const smuck_part *part, int *settings, score_sink *sink)
{
    memcpy(settings, part->settings, sizeof part->settings);
    const char *instrument = part->instrument;
    if (instrument &&
        (strncmp(instrument, "gm:", 3) != 0 || !smk_take_sound(settings, instrument))) {
        sink_lose(sink, "instruments other than General MIDI's");
    }
}

void export_plan_slots(midi_export *out)
{
    const size_t count = out->score->parts.count;
    bool done = ARRAY_RESERVE(out->parts, count);
    for (size_t i = 0; done && i < count; i++) {
        part_plan *plan = &out->parts.items[out->parts.count++];
        *plan = (part_plan){.part = out->score->parts.items[i]};
        midi_part_settings(plan->part, plan->settings, out->sink);
        done = time_notes(out, plan) && share_notes(out, plan);
        choose_settings(out, plan);
    }
    out->sink->out_of_memory |= !done;
}
