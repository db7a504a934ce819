/* Reads MusicXML and performs it in each way. Any result must be a sound score. */
#include "target.h"

#include <score/musicxml.h>
#include <score/nodes.h>
#include <score/unfold.h>
#include <smuck/perform.h>

static void insist(bool condition)
{
    if (!condition) {
        abort();
    }
}

static void check_message(void *context, const char *message)
{
    (void)context;
    insist(strlen(message) > 0);
}

/** Returns the number of notes and rests. */
static size_t check_score(const smuck_score *score)
{
    insist(smuck_score_validate(score, NULL) == SMUCK_OK);
    size_t count = 0;
    ARRAY_EACH (part, score->parts) {
        insist(smuck_beat_compare(smuck_part_length(*part), smuck_score_length(score)) == 0);
        ARRAY_EACH (measure, (*part)->measures) {
            ARRAY_EACH (each, (*measure)->notes) {
                const smuck_note *note = *each;
                insist(note->measure == *measure);
                insist(note->onset.numerator >= 0 && note->length.numerator >= 0);
                insist(note->pitch >= 0 && note->pitch <= 127);
                insist(note->velocity >= 0 && note->velocity <= 1);
                count++;
            }
        }
    }
    return count;
}

static void check_performance(const smuck_score *written, unsigned flags,
                              const smuck_warnings *warnings)
{
    smuck_error error = {0};
    smuck_score *plain = smuck_score_perform(written, flags, warnings, &error);
    insist(plain || error.status == SMUCK_ERROR_LIMIT || error.status == SMUCK_ERROR_OVERFLOW);
    if (plain) {
        smuck_score *again = smuck_score_perform(plain, 0, NULL, NULL);
        insist(again && check_score(again) == check_score(plain));
        insist(smuck_score_duration(again) == smuck_score_duration(plain));
        smuck_score_free(again);
    }
    smuck_score_free(plain);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const smuck_warnings warnings = {check_message, NULL};
    const score_source source = {"fuzz", bytes, size, &warnings};
    smuck_error error = {0};
    smuck_score *written = musicxml_read(&source, &error);
    insist(written || error.message[0]);
    if (written) {
        check_score(written);
        check_performance(written, 0, &warnings);
        check_performance(written, SMUCK_PERFORM_AS_WRITTEN, &warnings);
        smuck_score_free(score_unfold(written, NULL, NULL));
    }
    smuck_score_free(written);
    return 0;
}
