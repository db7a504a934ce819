/** The text of meta events, whose encoding a file does not state. */
#ifndef SMUCK_MIDI_TEXT_H
#define SMUCK_MIDI_TEXT_H

#include "message.h"

#include <support/code_page.h>

/** How a writer names the composer, for whom MIDI has no event, in a text event. */
#define COMPOSER_PREFIX "Composer: "

/** How a karaoke file's text event gives the title. */
#define KARAOKE_TITLE_PREFIX "@T"

/** A syllable belongs to the nearest note that starts within this fraction of a beat. */
enum { SYLLABLE_REACH = 8 };

/** How to read the text of one file. It is zeroed if all that is Unicode. */
typedef struct {
    code_page *page;
    bool takes_doubtful; /**< The code page is also for short texts that could be UTF-8. */
} midi_encoding;

/** Whether it is a text event that is neither UTF-8 nor UTF-16. */
bool midi_text_is_legacy(const midi_message *message);

/** Chooses one code page for all the text in `messages`. The caller closes it. */
smuck_status midi_encoding_choose(midi_encoding *encoding, const midi_message *messages,
                                  size_t count, const score_source *source, smuck_error *error);

/** The text as UTF-8, to be released with g_free(). It ends at the first NUL. */
char *midi_text(const midi_message *message, midi_encoding encoding);

bool midi_text_starts_with(const midi_message *message, const char *prefix);

/** Cuts line breaks, spaces and a hyphen off a syllable, in place, and returns `text`. */
char *midi_trim_syllable(char *text);

#endif
