/** `module.c` and `module.so`: all that a module leaves to smuck. */
#ifndef SMUCK_MODULE_HOST_H
#define SMUCK_MODULE_HOST_H

#include <orchestra/family.h>

extern const instrument_family module_family;

#endif
