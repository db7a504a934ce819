/** The mixer's shared room: a feedback delay network of eight lines. */
#ifndef SMUCK_REVERB_H
#define SMUCK_REVERB_H

#include <stdbool.h>

typedef struct reverb reverb;

/** Null if memory ran out. Release it with free(). */
reverb *reverb_new(int sample_rate);

/** Adds the room's answer to `input`. False once it has died away; it then costs nothing. */
bool reverb_render(reverb *room, const float *input, float *left, float *right, int frames);

#endif
