/** One part on one channel of a synthesizer. */
#ifndef SMUCK_CHANNEL_H
#define SMUCK_CHANNEL_H

#include "synth.h"

typedef struct {
    int bank;
    int program;
    bool fixed; /**< The user chose it, so the score's program changes do not count. */
} preset_choice;

/** Takes the free channel `number`, until it is freed. Null if memory ran out. */
smuck_instrument *channel_new(font_synth *synth, int number, preset_choice choice, const char *name,
                              int voices);

#endif
