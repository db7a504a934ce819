/** The options that set parts' levels and parameters, once the parts have their desks. */
#ifndef SMUCK_BALANCE_H
#define SMUCK_BALANCE_H

#include "accessory.h"

accessory_loader balance_load;

#endif
