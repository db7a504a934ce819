/** --rate-curve, --automate and --shapes. */
#ifndef SMUCK_CURVES_H
#define SMUCK_CURVES_H

#include "accessory.h"

accessory_loader curves_load;

#endif
