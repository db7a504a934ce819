/** The preview instrument: a sine wave for each note, which starts and ends without a click. */
#ifndef SMUCK_SINE_H
#define SMUCK_SINE_H

#include <orchestra/family.h>

extern const instrument_family sine_family;

#endif
