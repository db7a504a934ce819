/** Which font and which preset a spec names. */
#ifndef SMUCK_SOUNDFONT_SPEC_H
#define SMUCK_SOUNDFONT_SPEC_H

#include "channel.h"

#include <orchestra/family.h>

#include <limits.h>

typedef struct {
    char font[PATH_MAX];
    preset_choice choice;
    bool exact; /**< It was given by number, so no other preset may stand in. */
} font_spec;

bool font_spec_claims(const char *spec);

/** Leaves `font` empty if the spec names none. */
smuck_status font_spec_parse(const instrument_request *request, font_spec *parsed,
                             smuck_error *error);

/** Fills in an empty `font`: from the settings, $SMUCK_SOUNDFONT or the system's folders. */
smuck_status font_spec_locate(const instrument_request *request, font_spec *parsed,
                              smuck_error *error);

#endif
