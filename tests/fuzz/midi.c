/* The repair pass with libsmf behind it, and then the writer, whose file must need no repair. */
#include "target.h"

#include <formats/formats.h>
#include <score/nodes.h>

#include <glib.h>

#include <stdio.h>

static void abort_if_libsmf_prints(const char *domain, GLogLevelFlags level, const char *message,
                                   void *context)
{
    (void)level;
    (void)context;
    fprintf(stderr, "%s: %s\n", domain ? domain : "glib", message);
    abort();
}

static void abort_if_repaired(void *context, const char *message)
{
    (void)context;
    /* Text is written again with the bytes that it had. */
    if (!strstr(message, "text is not UTF-8") && !strstr(message, "is no letter in")) {
        fprintf(stderr, "%s\n", message);
        abort();
    }
}

static size_t count_notes(const smuck_score *score)
{
    size_t notes = 0;
    ARRAY_EACH (part, score->parts) {
        ARRAY_EACH (measure, (*part)->measures) {
            notes += (*measure)->notes.count;
        }
    }
    return notes;
}

static void write_and_read(const smuck_score *score, bool one_track)
{
    score_sink sink = {0};
    if (!(one_track ? midi_write_one_track : midi_write)(score, &sink, NULL)) {
        const smuck_warnings strict = {abort_if_repaired, NULL};
        smuck_error error;
        smuck_score *again = midi_read(
            &(score_source){"written", sink.bytes.items, sink.bytes.count, &strict}, &error);
        if (again ? count_notes(again) != count_notes(score) : error.status != SMUCK_ERROR_LIMIT) {
            abort();
        }
        smuck_score_free(again);
    }
    sink_free(&sink);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    g_log_set_default_handler(abort_if_libsmf_prints, NULL);
    const score_source source = {"fuzz", bytes, size, NULL};
    smuck_score *score = midi_sniff(&source) ? midi_read(&source, NULL) : NULL;
    if (score && smuck_score_validate(score, NULL)) {
        abort();
    }
    if (score) {
        write_and_read(score, size % 2);
    }
    smuck_score_free(score);
    return 0;
}
