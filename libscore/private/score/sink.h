/** What a format's writer is given. Failure is sticky, so a writer need not check for it. */
#ifndef SMUCK_SINK_H
#define SMUCK_SINK_H

#include <smuck/error.h>
#include <support/array.h>

/** Starts zeroed. */
typedef struct {
    ARRAY(uint8_t) bytes;
    ARRAY(const char *) losses;
    bool out_of_memory;
} score_sink;

void sink_bytes(score_sink *sink, const void *bytes, size_t size);
void sink_text(score_sink *sink, const char *text);
void sink_integer(score_sink *sink, int64_t value);

/** As printf. Give it fractions as text from decimal.h, since `%f` follows the locale. */
void sink_format(score_sink *sink, const char *format, ...) SMUCK_PRINTF(2, 3);

/**
 * Writes at most `most` letters of a user's text so that they stay text in XML, also in an
 * attribute. What XML or a terminal cannot take becomes spaces. Returns how many letters.
 */
size_t sink_xml_text(score_sink *sink, const char *text, size_t most);

/** Notes something that the format cannot carry, such as "lyrics". `what` is a literal. */
void sink_lose(score_sink *sink, const char *what);

void sink_free(score_sink *sink);

#endif
