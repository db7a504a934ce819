/* JSON can hold any tree, so this is where every writer meets the strangest ones. */
#include "target.h"

#include <harness/round_trip.h>

#include <score/json.h>
#include <smuck/file.h>

#include <stdio.h>

static void insist(bool condition, const char *format, const smuck_error *why)
{
    if (!condition && why->status != SMUCK_ERROR_LIMIT && why->status != SMUCK_ERROR_OVERFLOW) {
        fprintf(stderr, "%s: %s\n", format, why->message);
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    smuck_error why = {0};
    smuck_score *score = score_json_read(&(score_source){"fuzz", bytes, size, NULL}, &why);
    if (!score) {
        insist(strncmp(why.message, "fuzz:", 5) == 0, "an error with no place", &why);
        return 0;
    }
    insist(round_trip(score, "json", &why) == TRIP_KEPT, "json", &why);
    /* Notes may change: stray ties and hairpins mean something else once bars and voices do. */
    insist(round_trip(score, "musicxml", &why) != TRIP_FAILED, "musicxml", &why);
    for (size_t i = 0; smuck_format_name(i); i++) {
        size_t written = 0;
        if (strncmp(smuck_format_name(i), "mxl", 3) != 0) {
            free(smuck_score_encode(score, &written, smuck_format_name(i), 0, NULL, NULL));
        }
    }
    smuck_score_free(score);
    return 0;
}
