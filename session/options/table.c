#include <session/option_table.h>

#include <smuck/playhead.h>
#include <smuck/transform.h>
#include <support/decimal.h>

#include <stdio.h>

#define NAMES_FILE .type = SMUCK_OPTION_FILE
#define NUMBER(min, max) .type = SMUCK_OPTION_NUMBER, min, max
#define INTEGER(min, max) .type = SMUCK_OPTION_INTEGER, min, max
#define TIME(min, max) .type = SMUCK_OPTION_TIME, min, max

enum { MAX_TRANSFORMS = 64 };

/* In the order of smuck_midi_api and of smuck_audio. */
const char *const midi_api_names[] = {"auto", "alsa", "jack", NULL};
static const char *const audio_names[] = {"auto", "alsa", "pulse", "jack", "null", NULL};

const option_group input_options = {
    "Input (a file, - for standard input, or SMucKish)",
    (const smuck_option[]){
        {"text", "SMUCKISH", "the score itself, such as 'c4|q|mf d e|h'", 'e'},
        {"pitches", "SMUCKISH", "a layer of pitches"},
        {"rhythms", "SMUCKISH", "a layer of rhythms"},
        {"dynamics", "SMUCKISH", "a layer of dynamics"},
        {"no-repeats", NULL, "take no repeats or jumps"},
        {"strict", NULL, "fail on anything that would be repaired or skipped"},
        ENCODING_OPTION,
        {0},
    },
};

const option_group text_options = {"Input", (const smuck_option[]){ENCODING_OPTION, {0}}};

static smuck_option transform_rows[MAX_TRANSFORMS + 2];
const option_group transform_options = {"Transforms (applied in the order given)", transform_rows};

/** Runs before main(), so that the rows are as constant as the others. */
__attribute__((constructor)) static void list_transforms(void)
{
    static char optional_values[MAX_TRANSFORMS][32];
    size_t count = 0;
    for (const smuck_transform *each; count < MAX_TRANSFORMS && (each = smuck_transform_at(count));
         count++) {
        transform_rows[count] =
            (smuck_option){each->name, each->argument, each->help, .type = SMUCK_OPTION_TRANSFORM};
        if (each->takes == SMUCK_TAKES_OPTIONAL_TEXT) {
            snprintf(optional_values[count], sizeof *optional_values, "[=%s]", each->argument);
            transform_rows[count].value = optional_values[count];
        }
    }
    transform_rows[count] = (smuck_option)SEED_OPTION("where the random choices start (0)");
}

const option_group playhead_options = {
    "Playhead (a POS is beats, a measure such as m12, or a time such as 1:30)",
    (const smuck_option[]){
        {"rate", "R", "multiply the tempo; below 0 plays backwards", 'r',
         NUMBER(-SMUCK_MOST_RATE, SMUCK_MOST_RATE)},
        {"bpm", "BPM", "set the opening tempo, and scale the later ones", NUMBER(0.001, 1e6)},
        {"sync", NULL, "take the tempo from the clock that scripts and patches share"},
        {"from", "POS", "start here"},
        {"to", "POS", "end here"},
        {"loop", "[=PASSES]", "play again and again, or so many times in all", INTEGER(1, 1e9)},
        {"duration", "TIME", "stop after this many seconds", TIME(0, MAX_DURATION)},
        {"tick", "TIME", "how often the rate is read and edits are noticed (1ms)", TIME(0, 60)},
        {"click", "[=SPEC]", "mark the beats, on the sine or another instrument", NAMES_FILE},
        {"count-in", "[=MEASURES]", "count one measure, or more, before starting", INTEGER(1, 16)},
        {"watch", NULL, "follow edits to the files of the piece, its instruments and its curves"},
        {0},
    },
};

const option_group sound_options = {
    "Sound",
    (const smuck_option[]){
        {"instrument", "[PART=]SPEC",
         "sine, gm:violin, font.sf2:0:40, module.c, patch.json, midi:PORT or osc:HOST:PORT", 'i',
         NAMES_FILE},
        {"soundfont", "FILE", "the font for General MIDI sounds", NAMES_FILE},
        {"voices", "N", "the most notes that a part holds at once (64, or all that it needs)",
         INTEGER(1, SMUCK_MOST_VOICES)},
        {0},
    },
};

const option_group midi_options = {
    "MIDI and OSC",
    (const smuck_option[]){
        {"midi-out", "PORT", "send every part to a port: a number, part of a name, or virtual"},
        MIDI_API_OPTION,
        {"midi-channel", "[PART=]N", "send a part, or all, on a channel from 1 to 16; repeatable",
         INTEGER(1, 16)},
        {"midi-keep-sound", NULL, "send no bank or program changes"},
        {"mpe", NULL, "give each note a channel of its own"},
        {"midi-clock", "[=PORT]", "send clock, start, stop, continue and song position"},
        {"midi-in", "PORT", "the port that controls come from"},
        {"map", "MAPPING", "CONTROL=PATH[:LOW:HIGH], such as cc1=rate:-2:2; repeatable"},
        {"osc-bundles", "[=TIME]", "send OSC in bundles, tagged this far ahead (20ms)",
         TIME(0, 60)},
        {0},
    },
};

const option_group mix_options = {
    "Mix (a PART is a number from 0, or a name)",
    (const smuck_option[]){
        {"solo", "PART,...", "play only these parts"},
        {"mute", "PART,...", "leave these parts out"},
        {"gain", "[PART=]G", "from 0 to 4", NUMBER(0, 4)},
        {"pan", "[PART=]P", "from -1 (left) to 1 (right)", NUMBER(-1, 1)},
        {"reverb", "[PART=]R", "from 0 to 1", NUMBER(0, 1)},
        {"set", "PATH=VALUE", "set any parameter, such as 0.detune=-0.1", NAMES_FILE},
        {0},
    },
};

const option_group curve_options = {
    "Curves (a CURVE is an .arc file, or Arctic such as '(1 + 0.2 * sin(0.25)) ~ 60')",
    (const smuck_option[]){
        {"rate-curve", "CURVE", "multiply the rate by a function of time", NAMES_FILE},
        {"automate", "PATH=CURVE", "have a parameter follow one, such as '0.gain=ramp ~ 4'",
         NAMES_FILE},
        {"shapes", "CURVE", "shape each note by the prototype that is named for its part",
         NAMES_FILE},
        {0},
    },
};

const option_group name_options = {
    "Piece",
    (const smuck_option[]){
        {"name", "NAME", "call it this, in place of its file's name"},
        {0},
    },
};

const option_group engine_options = {
    "Engine",
    (const smuck_option[]){
        {"sample-rate", "HZ", "samples a second (48000); a device may have its own",
         INTEGER(1000, 768000)},
        {0},
    },
};

const option_group device_options = {
    "Sound device",
    (const smuck_option[]){
        {"audio", "BACKEND", "auto, alsa, pulse, jack or null", .type = SMUCK_OPTION_CHOICE,
         .choices = audio_names},
        {"device", "DEVICE", "a number or part of a name from 'smuck devices'"},
        {"period", "FRAMES", "how much the device takes at a time (256)", INTEGER(16, 16384)},
        {"lookahead", "TIME", "how far the music is worked out ahead (12ms)", TIME(0, 1)},
        {"midi-delay", "TIME", "send MIDI and OSC later than the sound, or earlier: -5ms",
         TIME(-1, 1)},
        {"record", "FILE", "keep what is played in a sound file"},
        {0},
    },
};

const option_group osc_options = {
    "Remote control",
    (const smuck_option[]){
        {"osc", "[HOST:]PORT", "take OSC on this UDP port, of 127.0.0.1 unless a host is given"},
        {0},
    },
};

const option_group *const piece_option_groups[] = {PIECE_OPTION_GROUPS, &name_options, NULL};

static const option_group *const all_groups[] = {
    PIECE_OPTION_GROUPS, &name_options, &engine_options, &device_options, &osc_options, NULL};

const smuck_option *smuck_option_at(size_t index)
{
    return option_at(all_groups, index);
}

smuck_status smuck_options_set(smuck_options *options, const char *name, const char *text,
                               smuck_error *error)
{
    if (text && strcmp(name, "input") == 0) {
        options->operands.count = 0;
        options_add_operand(options, text);
        return SMUCK_OK;
    }
    const smuck_option *option = option_find(all_groups, name, error);
    return option ? options_add(options, option, text, error) : SMUCK_ERROR_ARGUMENT;
}

smuck_status smuck_options_set_number(smuck_options *options, const char *name, double value,
                                      smuck_error *error)
{
    return smuck_options_set(options, name, decimal_exact(value).text, error);
}
