#include "slots.h"

#include <math.h>

/** The deadlines of one sample differ a little, as each is read from the clocks anew. */
static const double same_sample_seconds = 0.002;

/** Whether `other` keeps `slot` off `channel`. */
typedef bool channel_test(const channel_slot *other, const channel_slot *slot, int channel);

static bool is_planned_on(const channel_slot *other, const channel_slot *slot, int channel)
{
    return other->piece == slot->piece && other->planned == channel;
}

/** A part that has sent nothing yet gives way to a stronger claim. */
static bool holds(const channel_slot *other, const channel_slot *slot, int channel)
{
    if (other->channel != channel || is_planned_on(other, slot, slot->planned)) {
        return false;
    }
    return other->piece == slot->piece
               ? other->playing || other->is_set_up || other->claim != CLAIM_ALLOTTED
               : other->playing && (other->is_set_up || other->claim >= slot->claim);
}

/** 0 for a free channel. Else it is least for one with the same program, and then for few parts. */
static int cost_of(const slot_list *slots, const channel_slot *slot, int channel,
                   channel_test *is_on)
{
    int count = 0;
    bool alike = false;
    ARRAY_EACH (each, *slots) {
        if (*each != slot && is_on(*each, slot, channel)) {
            count++;
            alike = alike || (*each)->wanted.program == slot->wanted.program;
        }
    }
    return count + (count > 0 && !alike ? 1 << 20 : 0);
}

static int cheapest_channel(const slot_list *slots, channel_slot *slot, channel_test *is_on)
{
    int best = 0;
    int least_cost = INT32_MAX;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        const int cost = cost_of(slots, slot, channel, is_on);
        if (channel != MIDI_DRUM_CHANNEL && cost < least_cost) {
            best = channel;
            least_cost = cost;
        }
    }
    slot->crowded = least_cost > 0;
    return best;
}

/** Whether `member` is of a piece like the slot's that has no slot for that part. */
static bool has_room_for(const slot_list *slots, const channel_slot *member,
                         const channel_slot *slot)
{
    if (!slot->score || member->layout != slot->layout) {
        return false;
    }
    ARRAY_EACH (each, *slots) {
        if ((*each)->piece == member->piece && (*each)->part == slot->part) {
            return false;
        }
    }
    return true;
}

/** A score may have several playheads, each with a slot for the same part. */
static uint64_t piece_of(const slot_list *slots, const channel_slot *slot)
{
    uint64_t tried = slot->piece;
    ARRAY_EACH (each, *slots) {
        if ((*each)->score == slot->score && (*each)->piece != tried) {
            tried = (*each)->piece;
            if (has_room_for(slots, *each, slot)) {
                return tried;
            }
        }
    }
    return slot->piece;
}

void slots_plan(const slot_list *slots, channel_slot *slot)
{
    slot->piece = piece_of(slots, slot);
    if (slot->claim == CLAIM_ALLOTTED) {
        slot->planned = cheapest_channel(slots, slot, is_planned_on);
    }
    slot->channel = slot->planned;
    for (size_t i = 0; slot->claim != CLAIM_ALLOTTED && i < slots->count; i++) {
        channel_slot *other = slots->items[i];
        if (other->claim == CLAIM_ALLOTTED && !other->is_set_up &&
            is_planned_on(other, slot, slot->planned)) {
            other->planned = other->channel = cheapest_channel(slots, other, is_planned_on);
        }
    }
}

static int choose_channel(const slot_list *slots, channel_slot *slot)
{
    // The tracks of one channel of a file stay together.
    ARRAY_EACH (each, *slots) {
        const channel_slot *other = *each;
        if (other != slot && other->playing && is_planned_on(other, slot, slot->planned) &&
            (other->is_set_up || !cost_of(slots, slot, other->channel, holds))) {
            return other->channel;
        }
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (slot->offers & 1U << channel && !cost_of(slots, slot, channel, holds)) {
            return channel;
        }
    }
    if (!cost_of(slots, slot, slot->planned, holds)) {
        return slot->planned;
    }
    const int cheapest = cheapest_channel(slots, slot, holds);
    return slot->crowded && slot->claim == CLAIM_WRITTEN ? slot->planned : cheapest;
}

void slots_place(const slot_list *slots, channel_slot *slot)
{
    if (slot->claim < CLAIM_REQUIRED) {
        slot->crowded = false;
        const int channel = choose_channel(slots, slot);
        slot->is_set_up = slot->is_set_up && channel == slot->channel;
        slot->channel = channel;
    }
}

/** An instrument that is made for a playing piece is made from a copy of its score. */
static void join_playing_piece(const slot_list *slots, channel_slot *slot)
{
    const channel_slot *partner = NULL;
    ARRAY_EACH (each, *slots) {
        const channel_slot *other = *each;
        if (other->arrived && other->piece == slot->piece) {
            return;
        }
        if (!partner && other->arrived && has_room_for(slots, other, slot)) {
            partner = other;
        }
    }
    slot->piece = partner ? partner->piece : slot->piece;
}

static bool was_just_offered(const channel_slot *slot, double time)
{
    return fabs(time - slot->offered_at) < same_sample_seconds;
}

void slots_arrive(const slot_list *slots, channel_slot *slot)
{
    if (slot->arrived) {
        return;
    }
    // It was made ahead of its time, and what stopped before this sample is no predecessor.
    if (!was_just_offered(slot, slot->time)) {
        slot->offers = 0;
    }
    if (slot->claim != CLAIM_ALLOTTED) {
        join_playing_piece(slots, slot);
    }
    slot->arrived = slot->playing = true;
}

static bool may_succeed(const channel_slot *slot, const channel_slot *leaving)
{
    const bool is_same_part = slot->part == leaving->part && slot->claim == CLAIM_ALLOTTED &&
                              leaving->claim == CLAIM_ALLOTTED;
    return !slot->playing && !slot->has_stopped &&
           (is_same_part || slot->planned == leaving->planned);
}

void slots_offer(const slot_list *slots, const channel_slot *leaving)
{
    ARRAY_EACH (each, *slots) {
        channel_slot *slot = *each;
        if (may_succeed(slot, leaving)) {
            slot->offers = was_just_offered(slot, leaving->time) ? slot->offers : 0;
            slot->offers |= 1U << leaving->channel;
            slot->offered_at = leaving->time;
        }
    }
}

void slots_set_playing(const slot_list *slots, channel_slot *slot, bool playing)
{
    const bool was_playing = slot->playing;
    slots_arrive(slots, slot);
    const bool stops = slot->playing && !playing;
    if (playing && !was_playing) {
        slots_place(slots, slot);
    } else if (stops && slot->is_set_up) {
        slots_offer(slots, slot);
        slot->offers = 1U << slot->channel;
        slot->has_stopped = true;
    } else if (stops && !slot->has_stopped) {
        slot->channel = slot->planned;
    }
    slot->playing = playing;
}

channel_use slots_use(const slot_list *slots, const channel_slot *except)
{
    channel_use use = {0};
    ARRAY_EACH (each, *slots) {
        const channel_slot *slot = *each;
        const unsigned bit = slot == except ? 0 : 1U << slot->channel;
        use.taken |= bit;
        use.set_up |= slot->is_set_up ? bit : 0;
        use.allotted |= slot->is_set_up && slot->claim == CLAIM_ALLOTTED ? bit : 0;
    }
    return use;
}
