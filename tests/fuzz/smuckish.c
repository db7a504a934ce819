/* SMucKish as a file and as each layer; and the writer, whose text must give the same notes. */
#include "target.h"

#include <smuck/file.h>
#include <smuck/smuckish.h>
#include <support/input_file.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/** Sums over the sounding notes, which do not depend on their order. */
typedef struct {
    double count, pitches, onsets, lengths, velocities;
} note_sums;

static note_sums sums_of(const smuck_part *part)
{
    note_sums sums = {0};
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t n = 0; n < smuck_measure_note_count(measure); n++) {
            const smuck_note *note = smuck_measure_note(measure, n);
            if (!smuck_note_is_rest(note)) {
                sums.count++;
                sums.pitches += smuck_note_pitch(note);
                sums.onsets += smuck_beat_to_double(smuck_note_position(note));
                sums.lengths += smuck_beat_to_double(smuck_note_length(note));
                sums.velocities += smuck_note_velocity(note);
            }
        }
    }
    return sums;
}

static bool parts_agree(const smuck_part *part, const smuck_part *again)
{
    const note_sums a = sums_of(part);
    const note_sums b = sums_of(again);
    return a.count == b.count && fabs(a.pitches - b.pitches) <= a.count * 1e-5 &&
           fabs(a.velocities - b.velocities) <= a.count * 1e-5 &&
           fabs(a.onsets - b.onsets) <= a.onsets * 1e-9 &&
           fabs(a.lengths - b.lengths) <= a.lengths * 1e-9 &&
           strlen(smuck_part_name(again)) <= strlen(smuck_part_name(part));
}

static void write_and_read(const smuck_score *score)
{
    size_t size = 0;
    char *text = smuck_score_encode(score, &size, "smk", 0, NULL, NULL);
    if (!text) {
        return;
    }
    smuck_error error = {0};
    smuck_score *again = smuck_score_decode(text, size, "written", NULL, &error);
    bool agree = again && smuck_score_part_count(again) == smuck_score_part_count(score);
    for (size_t i = 0; agree && i < smuck_score_part_count(score); i++) {
        agree = parts_agree(smuck_score_part(score, i), smuck_score_part(again, i));
    }
    if (!agree && error.status != SMUCK_ERROR_LIMIT) {
        fprintf(stderr, "%s\n%s\n", text, error.message);
        abort();
    }
    smuck_score_free(again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = text_decode(bytes, size, "fuzz", NULL, NULL, NULL);
    if (!text) {
        return 0;
    }
    smuck_error error = {0};
    smuck_score *score = smuck_score_parse(text, "fuzz", NULL, &error);
    if (score ? smuck_score_validate(score, NULL) : strncmp(error.message, "fuzz:", 5) != 0) {
        abort();
    }
    if (score) {
        write_and_read(score);
    }
    smuck_score_free(score);
    score = smuck_score_from_smuckish("c:e|q. d|e | r|h~q _q f|0 g", NULL);
    smuck_part_set_layer(smuck_score_part(score, 0), (smuck_layer)(size % 3), text, NULL, NULL);
    smuck_score_free(score);
    free(text);
    return 0;
}
