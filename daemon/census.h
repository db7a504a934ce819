/**
 * The state of the daemon at one sample: noted quickly on the conductor, and described elsewhere.
 */
#ifndef SMUCK_CENSUS_H
#define SMUCK_CENSUS_H

#include "house.h"

/** Appends a `position` event for each score that is playing. Not for the conductor. */
void census_positions(house *of, json_t *events);

#endif
