/** A silent instrument that has another's parameters, and takes changes without passing them on. */
#ifndef SMUCK_INSTRUMENT_PROXY_H
#define SMUCK_INSTRUMENT_PROXY_H

#include <smuck/instrument.h>

/** Retains `real`, and only reads it. Null if memory ran out. */
smuck_instrument *instrument_proxy_new(smuck_instrument *real);

#endif
