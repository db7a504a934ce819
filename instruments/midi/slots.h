/**
 * Which channel of a port each part plays on.
 *
 * When a part is made, it is given the channel that it would have if its piece were alone. It takes
 * one only when it starts to play, and holds it only while it does. So a piece can be loaded beside
 * the one that it is to replace, and still reach the same receiver.
 */
#ifndef SMUCK_MIDI_SLOTS_H
#define SMUCK_MIDI_SLOTS_H

#include "settings.h"

#include <support/array.h>

/** Why a part wants its channel, from the weakest reason to the strongest. */
typedef enum {
    CLAIM_ALLOTTED, /**< It was free. */
    CLAIM_WRITTEN,  /**< The score asks for it. */
    CLAIM_REQUIRED, /**< No other will do: it is for drums, or is MPE's master. */
    CLAIM_PINNED,   /**< The user asks for it, so the part's notes go nowhere else. */
} channel_claim;

/** A part's place on an output. */
typedef struct {
    uintptr_t score; /**< Tells scores apart, and is 0 for no score. */
    unsigned layout; /**< A hash that a score shares with its copies. */
    size_t part;
    uint64_t piece; /**< The same for the parts of one playhead. */

    channel_claim claim;
    int planned; /**< Its channel if its piece were alone. */
    int channel;
    bool crowded;    /**< It found no free channel. */
    unsigned offers; /**< A bit for each channel that it, or a part that it may succeed, gave up. */
    double offered_at;

    double time;  /**< The deadline of its present message. */
    bool arrived; /**< It has had a message. */
    bool playing;
    bool has_stopped; /**< It has played, so it takes over from no other. */
    bool is_set_up;   /**< Its channel has been set up for it. */
    bool was_reset;   /**< The receiver has been reset since. */

    bool mpe;
    midi_settings wanted;
    midi_settings per_note; /**< With MPE, for the channels of its notes. */
    bool needs_system;      /**< Its score has sent SysEx, which must last while it plays. */
    bool out_of_tune;
    double last_played; /**< When it last sent an off or an event, on the monotonic clock. */
} channel_slot;

typedef ARRAY(channel_slot *) slot_list;

/** Plans a channel for a slot that has just been listed, and joins it to its score's piece. */
void slots_plan(const slot_list *slots, channel_slot *slot);

/** Gives the slot a channel that no other part holds, if its claim allows and there is one. */
void slots_place(const slot_list *slots, channel_slot *slot);

/** At its first message a part counts as playing, as it does for every instrument. */
void slots_arrive(const slot_list *slots, channel_slot *slot);

/** Offers the slot's channel to the parts that wait to start. */
void slots_offer(const slot_list *slots, const channel_slot *leaving);

/** Takes a channel or gives it up. It takes the same again if that is free when it next plays. */
void slots_set_playing(const slot_list *slots, channel_slot *slot, bool playing);

/** A bit for each channel. */
typedef struct {
    unsigned taken;    /**< A part is on it, or will be if it stays free. */
    unsigned set_up;   /**< A part has set it up. */
    unsigned allotted; /**< One of those that have did not ask to be there. */
} channel_use;

/** How the slots use the channels, leaving out `except`, which may be null. */
channel_use slots_use(const slot_list *slots, const channel_slot *except);

#endif
