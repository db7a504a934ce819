/* `chord` and `scale`, which print alike. */
#include "command.h"

#include <smuck/harmony.h>
#include <support/decimal.h>

#include <stdio.h>

static void print_tones(const smuck_tones *tones, const smuck_options *args)
{
    for (size_t i = 0; i < tones->count; i++) {
        char name[SMUCK_PITCH_NAME_SIZE];
        const decimal number = decimal_rounded(smuck_spelling_pitch(tones->tones[i]), 6);
        printf("%s%c",
               option_text(args, "names") ? smuck_spelling_name(tones->tones[i], name)
                                          : number.text,
               i + 1 < tones->count ? ' ' : '\n');
    }
}

static smuck_status run_chord(const smuck_options *args, smuck_error *error)
{
    const int octave = (int)option_number(args, "octave", 4);
    smuck_tones chord;
    if (options_expect(args, 1, 1, "a chord symbol, such as Cmaj7", error) ||
        smuck_chord_tones(args->operands.items[0], octave, &chord, error)) {
        return error->status;
    }
    print_tones(&chord, args);
    return SMUCK_OK;
}

static smuck_status run_scale(const smuck_options *args, smuck_error *error)
{
    if (option_text(args, "list")) {
        for (size_t i = 0; smuck_scale_name(i); i++) {
            puts(smuck_scale_name(i));
        }
        return SMUCK_OK;
    }
    if (options_expect(args, 2, 2, "a scale and its root, such as: dorian d4", error)) {
        return error->status;
    }
    const char *typed = args->operands.items[1];
    smuck_spelling root;
    long number = 0;
    if (decimal_parse_integer(typed, 0, 127, &number)) {
        root = smuck_spell((double)number, 0);
    } else if (!smuck_spelling_parse(typed, &root)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "'%s' is no root: give a name such as f#4, or a number from 0 to 127",
                          typed);
    }
    smuck_tones scale;
    if (smuck_scale_tones(args->operands.items[0], root, &scale, error)) {
        return error->status;
    }
    print_tones(&scale, args);
    return SMUCK_OK;
}

static const option_group chord_options = {
    "Options",
    (const smuck_option[]){
        {"octave", "N", "the root's octave (default 4)", .type = SMUCK_OPTION_INTEGER, -1, 9},
        {"names", NULL, "print names, such as Eb4, in place of MIDI numbers"},
        {0},
    },
};

static const option_group scale_options = {
    "Options",
    (const smuck_option[]){
        {"names", NULL, "print names, such as Eb4, in place of MIDI numbers"},
        {"list", NULL, "print the name of every scale"},
        {0},
    },
};

const command command_chord = {
    .name = "chord",
    .operands = "SYMBOL",
    .summary = "Print the pitches of a chord symbol",
    .examples = "smuck chord 'Bb7#9b13'\n"
                "smuck chord C/E --octave 3 --names",
    .groups = {&chord_options},
    .run = run_chord,
};

const command command_scale = {
    .name = "scale",
    .operands = "NAME ROOT",
    .summary = "Print the pitches of a scale",
    .examples = "smuck scale dorian d4\n"
                "smuck scale 'double harmonic' c3 --names\n"
                "smuck scale --list",
    .groups = {&scale_options},
    .run = run_scale,
};
