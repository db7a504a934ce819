/** The text of meta events, whose encoding a file does not state. */
#ifndef SMUCK_MIDI_TEXT_H
#define SMUCK_MIDI_TEXT_H

#include "message.h"

/** How a writer names the composer, for whom MIDI has no event, in a text event. */
#define COMPOSER_PREFIX "Composer: "

/** How a karaoke file's text event gives the title. */
#define KARAOKE_TITLE_PREFIX "@T"

/** A syllable belongs to the nearest note that starts within this fraction of a beat. */
enum { SYLLABLE_REACH = 8 };

/** The likeliest encoding of whatever text in `messages` is not Unicode. Warns if there is any. */
const char *midi_guess_encoding(const midi_message *messages, size_t count,
                                const score_source *source);

/** The text as UTF-8, to be released with g_free(). It ends at the first NUL. */
char *midi_text(const midi_message *message, const char *encoding);

bool midi_text_starts_with(const midi_message *message, const char *prefix);

/** Cuts line breaks, spaces and a hyphen off a syllable, in place, and returns `text`. */
char *midi_trim_syllable(char *text);

#endif
