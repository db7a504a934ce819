/* `smuck info` on MusicXML beside xmllint's streaming pass, and how it grows with the file. */
#include <harness/benchmark.h>
#include <harness/scratch.h>

#include <stdlib.h>

enum { RUNS = 25, GROWTH_RUNS = 5 };

/**
 * Each file is made by a child, so that this process stays small: its size is a floor for theirs.
 */
static const char *run_into_file(const char *name, const char *line)
{
    const char *path = scratch_path(name);
    benchmark_run(WORDS("sh", "-c", scratch_format("%s > %s", line, path)), 1);
    return path;
}

/** The score with the measures of each part written `times` times over. */
static const char *lengthen(const char *path, int times)
{
    const char *program =
        "/<part id/ { print; count = 0; inside = 1; next } "
        "/<\\/part>/ { for (i = 0; i < times * count; i++) print line[i % count]; inside = 0 } "
        "inside { line[count++] = $0; next } { print }";
    return run_into_file("long.xml",
                         scratch_format("awk -v times=%d '%s' %s", times, program, path));
}

/** A score of `count` notes, four to the measure, each with a tempo of its own. */
static const char *with_tempi(int count)
{
    const char *program =
        "BEGIN { print \"<score-partwise><part-list><score-part id=\\\"P\\\"/></part-list>"
        "<part id=\\\"P\\\"><measure><attributes><divisions>1</divisions></attributes>\"; "
        "for (i = 0; i < count; i++) printf \"%s<sound "
        "tempo=\\\"%d\\\"/><note><pitch><step>C</step>"
        "<octave>4</octave></pitch><duration>1</duration></note>\\n\", "
        "i && i % 4 == 0 ? \"</measure><measure>\" : \"\", 60 + i % 97; "
        "print \"</measure></part></score-partwise>\" }";
    return run_into_file(scratch_format("tempi-%d.xml", count),
                         scratch_format("awk -v count=%d '%s'", count, program));
}

static outcome info(const char *path)
{
    return benchmark_run(WORDS(SMUCK_PROGRAM, "info", path), GROWTH_RUNS);
}

static void report_growth(const char *what, const char *small_path, const char *large_path)
{
    const outcome small = info(small_path);
    const outcome large = info(large_path);
    benchmark_report(scratch_format("smuck info, %s", what), large.seconds * 1e3, "ms", NO_TARGET);
    benchmark_report("  time over a tenth of the size", large.seconds / small.seconds, "x", 13);
    benchmark_report("  memory over a tenth of the size",
                     large.peak_megabytes / small.peak_megabytes, "x", 13);
}

int main(void)
{
    const char *packed = benchmark_input("grosse-fuge.mxl");
    if (packed) {
        const char *path = run_into_file(
            "quartet.xml", scratch_format("unzip -p %s '*.xml' -x 'META-INF/*'", packed));
        outcome ours;
        outcome peer;
        benchmark_race(WORDS(SMUCK_PROGRAM, "info", path),
                       WORDS("xmllint", "--nonet", "--noout", "--stream", path), RUNS, &ours,
                       &peer);
        benchmark_report("smuck info, grosse-fuge.mxl unpacked", ours.seconds * 1e3, "ms",
                         NO_TARGET);
        benchmark_report("  over xmllint --stream", ours.seconds / peer.seconds, "x", 0.8);
        benchmark_report("  memory", ours.peak_megabytes, "MB", 30);
        report_growth("the same ten times over", path, lengthen(path, 10));
    }
    report_growth("100,000 notes and as many tempo changes", with_tempi(10000), with_tempi(100000));
    return EXIT_SUCCESS;
}
