#include "kind.h"

#include "perform/chord_part.h"
#include "perform/unfolding.h"

#include <support/decimal.h>
#include <support/general_midi.h>

/** `choice` is the General MIDI program, or -1 for any other instrument. */
static bool parse(const char *text, transform_args *args)
{
    const bool says_gm = strncmp(text, "gm:", 3) == 0;
    const char *name = text + (says_gm ? 3 : 0);
    long number = 0;
    args->choice =
        !text[0] || strcmp(text, "gm") == 0 || decimal_parse_integer(name, 0, 127, &number)
            ? (int)number
            : general_midi_program(name);
    return args->choice >= 0 || strcmp(text, "sine") == 0 || strcmp(text, "silent") == 0 ||
           (!says_gm && strpbrk(text, ".:"));
}

static smuck_status add_chords(transform_job *job)
{
    if (!first_chord_symbol(job->score)) {
        smuck_warn(job->warnings, "chords: the score has no chord symbols, so no part is added");
        return SMUCK_OK;
    }
    smuck_status status = fill_measure_repeats(job->score, job->error);
    status = status ? status : add_chord_part(job->score);
    if (status) {
        return status;
    }
    smuck_part *part = ARRAY_LAST(job->score->parts);
    return job->args.choice >= 0 ? smuck_part_set(part, SMUCK_PART_PROGRAM, job->args.choice)
                                 : smuck_part_set_instrument(part, job->args.text);
}

const transform_kind transform_chords = {
    {"chords", SMUCK_TAKES_OPTIONAL_TEXT, "INSTRUMENT",
     "add a part that plays the chord symbols (piano)"},
    "a General MIDI sound such as guitar, or an instrument such as pad.json",
    parse,
    add_chords,
    .changes_rhythm = true,
};
