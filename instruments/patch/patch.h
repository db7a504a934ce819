#ifndef SMUCK_PATCH_FAMILY_H
#define SMUCK_PATCH_FAMILY_H

#include <orchestra/family.h>

/** `patch.json`, or the JSON itself. The setting `kernels` picks a set of inner loops by name. */
extern const instrument_family patch_family;

#endif
