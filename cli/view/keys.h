/** What the keys do to a playing score. */
#ifndef SMUCK_KEYS_H
#define SMUCK_KEYS_H

#include <session/piece_list.h>

/** What the keys remember between presses. A zeroed one is ready. */
typedef struct {
    size_t chosen_part;
    bool holds_end; /**< They keep the piece from ending, as it was turned round by hand. */
} key_state;

/** For the foot of the screen. */
extern const char key_summary[];

/** Conductor only. Does nothing for a key with no meaning. */
void keys_press(key_state *state, list_entry *listed, int key);

#endif
