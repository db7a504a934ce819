/**
 * SoundFont presets, played by FluidSynth: `gm`, `gm:violin`, `gm:40` and `font.sf2:BANK:PRESET`.
 */
#ifndef SMUCK_SOUNDFONT_H
#define SMUCK_SOUNDFONT_H

#include <orchestra/family.h>

extern const instrument_family soundfont_family;

#endif
