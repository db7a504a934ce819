/** Running a program for one voice. */
#ifndef SMUCK_PATCH_VOICE_H
#define SMUCK_PATCH_VOICE_H

#include "renderer.h"

/** Makes the operations of `span` start afresh. */
void patch_voice_restart(const patch_renderer *renderer, const patch_voice *voice,
                         operation_span span);

void patch_voice_wake(patch_voice *voice);

/** Sets one of its numbers, and lets the generator that has it know. */
void patch_voice_set(const patch_renderer *renderer, patch_voice *voice, int number, double value);

/** What a binding makes of a value. */
double note_binding_apply(const note_binding *binding, double value);

/** What a binding whose source is the note itself, and no controller, gives for this voice now. */
double patch_voice_bound_value(const patch_renderer *renderer, const patch_voice *voice,
                               const note_binding *binding);

/** Adds its sound. `right` is used only if the program is in stereo. */
void patch_voice_render(const patch_renderer *renderer, patch_voice *voice, float *left,
                        float *right, int frames);

/** Runs the operations of a value for the scheduler, once. */
void patch_draw_value(const patch_renderer *renderer, operation_span span);

#endif
