/*
 * roundtrip FOLDER...
 *
 * Writes every score in the folders in each format, reads it back, and prints those whose notes
 * changed. A file that is no score is counted and passed over.
 */
#include <harness/round_trip.h>

#include <smuck/file.h>
#include <support/array.h>
#include <support/folder.h>

#include <stdio.h>

static const struct {
    const char *format;
    const char *what;
    trip_result (*check)(const smuck_score *score, const char *format, smuck_error *why);
} trips[] = {
    {"json", "written", round_trip},
    {"musicxml", "written", round_trip},
    {"musicxml", "performed", round_trip_played},
    {"midi", "performed", round_trip},
    {"smk", "performed", round_trip},
};

typedef struct {
    size_t scores;
    size_t others;
    size_t failures;
} tally;

static void check_file(void *context, const char *path)
{
    if (!smuck_path_is_score(path)) {
        return;
    }
    tally *total = context;
    smuck_error why;
    smuck_score *score = smuck_score_read(path, NULL, &why);
    if (!score) {
        printf("passed over %s\n", why.message);
        total->others++;
        return;
    }
    total->scores++;
    for (size_t i = 0; i < COUNT_OF(trips); i++) {
        const trip_result result = trips[i].check(score, trips[i].format, &why);
        if (result != TRIP_KEPT) {
            printf("FAILED %s: %s notes through %s%s: %s\n", path, trips[i].what, trips[i].format,
                   result == TRIP_EXCUSED ? ", with a warning" : "", why.message);
            total->failures++;
        }
    }
    smuck_score_free(score);
}

int main(int count, char **words)
{
    if (count < 2) {
        fputs("usage: roundtrip FOLDER...\n", stderr);
        return 2;
    }
    tally total = {0};
    for (int i = 1; i < count; i++) {
        smuck_error why;
        if (folder_walk(words[i], check_file, &total, &why)) {
            printf("FAILED %s\n", why.message);
            total.failures++;
        }
    }
    printf("%zu scores, %zu trips each, %zu failed; %zu other files\n", total.scores,
           COUNT_OF(trips), total.failures, total.others);
    return total.failures > 0 || total.scores == 0;
}
