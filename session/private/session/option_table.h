/** The options of sessions and pieces, in the groups that help shows. */
#ifndef SMUCK_OPTION_TABLE_H
#define SMUCK_OPTION_TABLE_H

#include <session/options.h>

enum { DEFAULT_SAMPLE_RATE = 48000, MAX_DURATION = 10000000 };

#define DEFAULT_LOOKAHEAD 0.012

extern const option_group input_options, transform_options, playhead_options, sound_options,
    midi_options, mix_options, curve_options, name_options;
extern const option_group engine_options, device_options, osc_options;

/** For the commands that read text, and no piece. */
extern const option_group text_options;

/** Every option that a piece reads but its name, for a list of groups. */
#define PIECE_OPTION_GROUPS                                                                        \
    &input_options, &transform_options, &playhead_options, &sound_options, &midi_options,          \
        &mix_options, &curve_options

/** Those, and the name. */
extern const option_group *const piece_option_groups[];

/* Rows that commands with no piece have too. */

extern const char *const midi_api_names[];

/* clang-format off */
#define MIDI_API_OPTION {"midi-api", "API", "alsa or jack; without it, ALSA is searched first", \
                         .type = SMUCK_OPTION_CHOICE, .choices = midi_api_names}
#define ENCODING_OPTION {"encoding", "NAME", "the code page of text that is not Unicode, such as gbk"}
#define SEED_OPTION(help) {"seed", "N", help, .type = SMUCK_OPTION_INTEGER, 0, 0x1p53}
/* clang-format on */

#endif
