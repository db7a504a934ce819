#include "voice_reset.h"

#include <support/array.h>

/** A note of more layers than this may still get a used voice. */
enum { MAX_LAYERS = 8 };

enum { RESET_CHANNEL = SYNTH_CHANNELS, RESET_KEY = 60 };

bool voice_reset_enable(font_synth *synth)
{
    short nothing[160] = {0};
    const fluid_library *fluid = &synth->fluid;
    synth->silence = fluid->new_fluid_sample();
    return synth->silence &&
           fluid->fluid_sample_set_sound_data(synth->silence, nothing, NULL, COUNT_OF(nothing),
                                              (unsigned)synth->sample_rate, 1) == FLUID_OK &&
           fluid->fluid_sample_set_pitch(synth->silence, RESET_KEY, 0) == FLUID_OK;
}

/** Panned to one side and balanced to the other, it leaves the voice as it was when new. */
static void reset_first_free_voice(const font_synth *synth)
{
    const fluid_library *fluid = &synth->fluid;
    fluid_voice_t *voice =
        fluid->fluid_synth_alloc_voice(synth->synth, synth->silence, RESET_CHANNEL, RESET_KEY, 127);
    if (voice) {
        fluid->fluid_voice_gen_set(voice, GEN_VOLENVDELAY, INT16_MIN);
        fluid->fluid_voice_gen_set(voice, GEN_PAN, -1000);
        fluid->fluid_voice_gen_set(voice, GEN_CUSTOM_BALANCE, 2000);
        fluid->fluid_synth_start_voice(synth->synth, voice);
    }
}

/* FluidSynth lists its voices in a fixed order, and gives a note the first that are free. */
void voice_reset_before_note(font_synth *synth)
{
    if (!synth->silence) {
        return;
    }
    synth_list_voices(synth);
    fluid_voice_t *const *busy = synth->voices;
    int clean_in_a_row = 0;
    for (int i = 0; i < synth->slots_seen && clean_in_a_row < MAX_LAYERS; i++) {
        voice_slot *slot = &synth->slots[i];
        if (slot->voice == *busy) {
            busy++;
        } else if (!slot->used) {
            clean_in_a_row++;
        } else {
            for (; clean_in_a_row > 0; clean_in_a_row--) {
                reset_first_free_voice(synth);
            }
            reset_first_free_voice(synth);
            slot->used = false;
        }
    }
}

void voice_reset_after_note(font_synth *synth)
{
    int i = 0;
    for (fluid_voice_t *const *voice = synth->voices; synth->silence && *voice; voice++) {
        while (i < synth->slots_seen && synth->slots[i].voice != *voice) {
            i++;
        }
        if (i < SYNTH_POLYPHONY) {
            const bool used = synth->fluid.fluid_voice_get_channel(*voice) != RESET_CHANNEL;
            synth->slots[i] = (voice_slot){*voice, used};
            synth->slots_seen += i == synth->slots_seen;
        }
    }
}
