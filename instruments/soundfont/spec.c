#include "spec.h"

#include <support/array.h>
#include <support/decimal.h>
#include <support/general_midi.h>

#include <glob.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

/** Debian's choice, then Fedora's and Arch's, then any. */
static const char *const system_fonts[] = {
    "/usr/share/sounds/sf2/default-GM.sf2", "/usr/share/sounds/sf3/default-GM.sf3",
    "/usr/share/soundfonts/default.sf2",    "/usr/share/sounds/sf[23]/*.sf[23]",
    "/usr/share/soundfonts/*.sf[23]",       "/usr/local/share/soundfonts/*.sf[23]",
};

/** Where the font's name ends in a spec; null if it has none. */
static const char *font_name_end(const char *spec)
{
    const char *end = NULL;
    for (const char *dot = strchr(spec, '.'); dot; dot = strchr(dot + 1, '.')) {
        if ((strncasecmp(dot, ".sf2", 4) == 0 || strncasecmp(dot, ".sf3", 4) == 0) &&
            (dot[4] == ':' || dot[4] == '\0')) {
            end = dot + 4;
        }
    }
    return end;
}

static bool is_general_midi(const char *spec)
{
    return strcmp(spec, "gm") == 0 || strncmp(spec, "gm:", 3) == 0;
}

bool font_spec_claims(const char *spec)
{
    return is_general_midi(spec) || (spec[0] != '{' && font_name_end(spec));
}

static smuck_status parse_program(const char *name, preset_choice *choice, smuck_error *error)
{
    long number = general_midi_program(name);
    if (names_match(name, "drums") || names_match(name, "percussion")) {
        *choice = (preset_choice){PERCUSSION_BANK, 0, true};
        return SMUCK_OK;
    }
    if (number >= 0 || decimal_parse_integer(name, 0, 127, &number)) {
        *choice = (preset_choice){0, (int)number, true};
        return SMUCK_OK;
    }
    name_search search = {.typed = name};
    general_midi_offer_names(&search);
    name_search_offer(&search, "drums");
    if (search.best) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "General MIDI has no '%s'; did you mean '%s'?", name, search.best);
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                      "General MIDI has no '%s'; give a name such as violin, or 0 to 127", name);
}

/** Reads "BANK:PRESET", or "PRESET" in bank 0. */
static bool parse_numbers(const char *text, preset_choice *choice)
{
    const char *colon = strchr(text, ':');
    char bank_text[16] = "0";
    if (colon) {
        snprintf(bank_text, sizeof bank_text, "%.*s", (int)(colon - text), text);
    }
    long bank = 0;
    long program = 0;
    const bool parsed = decimal_parse_integer(bank_text, 0, 16383, &bank) &&
                        decimal_parse_integer(colon ? colon + 1 : text, 0, 127, &program);
    *choice = (preset_choice){(int)bank, (int)program, true};
    return parsed;
}

smuck_status font_spec_parse(const instrument_request *request, font_spec *parsed,
                             smuck_error *error)
{
    const char *spec = request->spec;
    const bool percussion = request->part && smuck_part_get(request->part, SMUCK_PART_PERCUSSION);
    *parsed = (font_spec){.choice = {percussion ? PERCUSSION_BANK : 0}};
    if (is_general_midi(spec)) {
        return spec[2] ? parse_program(spec + 3, &parsed->choice, error) : SMUCK_OK;
    }
    const char *end = font_name_end(spec);
    snprintf(parsed->font, sizeof parsed->font, "%.*s", (int)(end - spec), spec);
    parsed->exact = *end;
    if (*end && !parse_numbers(end + 1, &parsed->choice)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "'%s' should be FONT:BANK:PRESET, in numbers", spec);
    }
    return SMUCK_OK;
}

smuck_status font_spec_locate(const instrument_request *request, font_spec *parsed,
                              smuck_error *error)
{
    const char *given = request_setting(request, "soundfont");
    const char *variable = getenv("SMUCK_SOUNDFONT");
    if (!parsed->font[0] && (given || (variable && *variable))) {
        snprintf(parsed->font, sizeof parsed->font, "%s", given ? given : variable);
        if (!given && access(variable, R_OK) != 0) {
            return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                              "there is no SoundFont at %s, where SMUCK_SOUNDFONT points",
                              variable);
        }
    }
    for (size_t i = 0; !parsed->font[0] && i < COUNT_OF(system_fonts); i++) {
        glob_t found;
        if (glob(system_fonts[i], 0, NULL, &found) == 0 && access(found.gl_pathv[0], R_OK) == 0) {
            snprintf(parsed->font, sizeof parsed->font, "%s", found.gl_pathv[0]);
        }
        globfree(&found);
    }
    return parsed->font[0] ? SMUCK_OK
                           : smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                                        "no SoundFont was found; install one, such as "
                                        "timgm6mb-soundfont");
}
