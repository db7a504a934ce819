/** --watch: an edited score comes in at the next barline, and an edited instrument at once. */
#ifndef SMUCK_WATCH_H
#define SMUCK_WATCH_H

#include "accessory.h"

accessory_loader watch_load;

#endif
