/*
 * roundtrip FOLDER...
 *
 * Writes every score in the folders in each format, reads it back, and prints those whose notes
 * changed. Does the same for each transform and its inverse. A file that is no score is counted and
 * passed over.
 */
#include <harness/round_trip.h>
#include <harness/there_and_back.h>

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

static void check_file(const char *path, tally *total)
{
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
    if (!transforms_are_undone(score, &why) || !transforms_can_be_printed(score, &why)) {
        printf("FAILED %s: %s\n", path, why.message);
        total->failures++;
    }
    smuck_score_free(score);
}

static smuck_status check_if_score(void *context, const char *path, int fault)
{
    tally *total = context;
    if (fault) {
        printf("FAILED %s: %s\n", path, strerror(fault));
        total->failures++;
    } else if (smuck_path_is_score(path)) {
        check_file(path, total);
    }
    return SMUCK_OK;
}

int main(int count, char **words)
{
    if (count < 2) {
        fputs("usage: roundtrip FOLDER...\n", stderr);
        return 2;
    }
    tally total = {0};
    for (int i = 1; i < count; i++) {
        folder_walk(words[i], NULL, check_if_score, &total);
    }
    printf("%zu scores, %zu trips each, %zu failed; %zu other files\n", total.scores,
           COUNT_OF(trips), total.failures, total.others);
    return total.failures > 0 || total.scores == 0;
}
