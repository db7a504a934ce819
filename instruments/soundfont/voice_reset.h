/**
 * FluidSynth starts a voice with the pan and the sends that the last note on it had, and glides
 * from them for one block. A part's sound would then depend on which parts share its synthesizer,
 * and so on the number of threads. So a used voice plays a moment of silence, sent nowhere, before
 * it gets another note.
 */
#ifndef SMUCK_VOICE_RESET_H
#define SMUCK_VOICE_RESET_H

#include "synth.h"

/** Sets `synth` up to reset its voices. False if memory ran out. */
bool voice_reset_enable(font_synth *synth);

/** Sees to it that the next note gets clean voices. */
void voice_reset_before_note(font_synth *synth);

/** Takes notice of the voices in `synth->voices`, which must be listed after every note's start. */
void voice_reset_after_note(font_synth *synth);

#endif
