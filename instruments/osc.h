/** `osc:HOST:PORT`: the messages that SMucK's receivers expect. */
#ifndef SMUCK_OSC_H
#define SMUCK_OSC_H

#include <orchestra/family.h>

extern const instrument_family osc_family;

#endif
