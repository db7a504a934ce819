/*
 * roundtrip FOLDER...
 *
 * Writes every score in the folders in each format, reads it back, and prints those whose notes
 * changed. A file that is no score is counted and passed over.
 */
#include <harness/round_trip.h>

#include <smuck/file.h>
#include <support/array.h>

#include <fts.h>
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
    smuck_score_free(score);
}

static int compare_names(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

int main(int count, char **words)
{
    FTS *folders = count > 1 ? fts_open(words + 1, FTS_LOGICAL, compare_names) : NULL;
    if (!folders) {
        fputs("usage: roundtrip FOLDER...\n", stderr);
        return 2;
    }
    tally total = {0};
    for (const FTSENT *entry; (entry = fts_read(folders));) {
        if (entry->fts_info == FTS_NS || entry->fts_info == FTS_DNR) {
            printf("FAILED %s: %s\n", entry->fts_path, strerror(entry->fts_errno));
            total.failures++;
        } else if (entry->fts_info == FTS_F && smuck_path_is_score(entry->fts_name)) {
            check_file(entry->fts_path, &total);
        }
    }
    fts_close(folders);
    printf("%zu scores, %zu trips each, %zu failed; %zu other files\n", total.scores,
           COUNT_OF(trips), total.failures, total.others);
    return total.failures > 0 || total.scores == 0;
}
