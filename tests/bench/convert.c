/* One large conversion beside xmllint; a batch on one core and on two; and a batch's memory. */
#include <harness/benchmark.h>
#include <harness/scratch.h>

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void race_xmllint(const char *packed)
{
    const outcome unpacked =
        benchmark_run(WORDS("unzip", "-p", packed, "-x", "META-INF/*", "mimetype"), 1);
    const char *input = scratch_write_text("quartet.xml", unpacked.out);
    const char *output = scratch_path("out.musicxml");
    const char *const *peer =
        WORDS("xmllint", "--nonet", "--output", scratch_path("peer.xml"), input);
    outcome ours;
    outcome theirs;
    benchmark_race(WORDS(SMUCK_PROGRAM, "transform", packed, "--transpose", "2", "-o", output),
                   peer, 9, &ours, &theirs);
    benchmark_report("grosse-fuge.mxl read, transposed and written as MusicXML", ours.seconds * 1e3,
                     "ms", NO_TARGET);
    benchmark_report("  over xmllint reading and writing it, already unpacked",
                     ours.seconds / theirs.seconds, "x", 1.5);
}

/** A folder of `count` links to one score. */
static const char *make_folder(const char *score, int count)
{
    const char *folder = scratch_path(scratch_format("%d", count));
    mkdir(folder, 0777);
    for (int i = 0; i < count; i++) {
        char link[4096];
        snprintf(link, sizeof link, "%s/%d.musicxml", folder, i);
        if (symlink(score, link) != 0) {
            perror(link);
            exit(EXIT_FAILURE);
        }
    }
    return folder;
}

#define BATCH(folder, jobs)                                                                        \
    WORDS(SMUCK_PROGRAM, "transform", (folder), "--transpose", "2", "--out-dir",                   \
          scratch_path("out"), "--to", "mid", "-j", (jobs))

int main(void)
{
    /* Memory comes first: a child's peak counts from that of this program, which is still small. */
    const char *minuet = SMUCK_SOURCE_DIR "/corpus/minuet.musicxml";
    const outcome few = benchmark_run(BATCH(make_folder(minuet, 100), "2"), 1);
    const outcome many = benchmark_run(BATCH(make_folder(minuet, 10000), "2"), 1);
    benchmark_report("A batch of 10,000 minuets, transposed to MIDI on two cores", many.seconds,
                     "s", NO_TARGET);
    benchmark_report("  peak memory", many.peak_megabytes, "MB", NO_TARGET);
    benchmark_report("  over that of 100", many.peak_megabytes / few.peak_megabytes, "x", 1.25);

    const char *canons = make_folder(SMUCK_SOURCE_DIR "/corpus/canon.musicxml", 1000);
    outcome one;
    outcome two;
    benchmark_race(BATCH(canons, "1"), BATCH(canons, "2"), 9, &one, &two);
    benchmark_report("A batch of 1,000 canons: speed on two cores over one",
                     one.seconds / two.seconds, "x", -1.7);

    const char *quartet = benchmark_input("grosse-fuge.mxl");
    if (quartet) {
        race_xmllint(quartet);
    }
    return EXIT_SUCCESS;
}
