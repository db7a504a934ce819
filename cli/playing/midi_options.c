#include "midi_options.h"

#include "casting.h"

#include <glib.h>

const option_group midi_options = {
    "MIDI and OSC",
    (const option[]){
        {"midi-out", "PORT", "send every part to a port: a number, part of a name, or virtual"},
        MIDI_API_OPTION,
        {"midi-channel", "[PART=]N", "send a part, or all, on a channel from 1 to 16; repeatable"},
        {"midi-keep-sound", NULL, "send no bank or program changes"},
        {"mpe", NULL, "give each note a channel of its own"},
        {"midi-clock", "[=PORT]", "send clock, start, stop, continue and song position"},
        {"midi-in", "PORT", "the port that controls come from"},
        {"map", "MAPPING", "CONTROL=PATH[:LOW:HIGH], such as cc1=rate:-2:2; repeatable"},
        {"osc-bundles", "[=TIME]", "send OSC in bundles, tagged this far ahead (20ms)"},
        {0},
    },
};

smuck_status midi_api_argument(const arguments *args, smuck_midi_api *api, smuck_error *error)
{
    const char *const names[] = {smuck_midi_api_name(SMUCK_MIDI_AUTO),
                                 smuck_midi_api_name(SMUCK_MIDI_ALSA),
                                 smuck_midi_api_name(SMUCK_MIDI_JACK), NULL};
    size_t index = SMUCK_MIDI_AUTO;
    const smuck_status status = argument_choice(args, "midi-api", names, &index, error);
    *api = (smuck_midi_api)index;
    return status;
}

static bool is_port(const char *spec)
{
    return g_str_has_prefix(spec, "midi:") || g_str_has_prefix(spec, "osc:");
}

port_use ports_asked_for(const arguments *args)
{
    bool for_all = argument(args, "midi-out");
    bool some = for_all || argument(args, "midi-in") || argument(args, "midi-clock");
    const char *click = argument(args, "click");
    bool sounds =
        click && *click ? !is_port(click) : (click || argument(args, "count-in")) && !for_all;
    ARRAY_EACH (given, args->options) {
        if (strcmp(given->option->name, "instrument") == 0) {
            const part_value choice = part_value_of(given->value);
            some = some || is_port(choice.value);
            for_all = for_all || (is_port(choice.value) && !choice.part[0]);
            sounds = sounds || !is_port(choice.value);
        }
    }
    return !some ? NO_PORTS : for_all && !sounds ? ONLY_PORTS : SOME_PORTS;
}
