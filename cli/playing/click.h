/** --click and --count-in: a metronome that follows the playhead's meter, place and rate. */
#ifndef SMUCK_CLICK_H
#define SMUCK_CLICK_H

#include "accessory.h"

accessory_loader click_load;

#endif
