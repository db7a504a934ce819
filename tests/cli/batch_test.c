#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <signal.h>
#include <stdbool.h>
#include <unistd.h>

#define MINUET SMUCK_SOURCE_DIR "/corpus/minuet.musicxml"
#define CANON SMUCK_SOURCE_DIR "/corpus/canon.musicxml"

static const char *folder;

static outcome shell(int status, const char *line)
{
    const outcome result = process_shell(scratch_format("cd '%s' && { %s\n}", folder, line));
    require(result.status == status, "%s\nended with %d:\n%s", line, result.status, result.err);
    return result;
}

/** Starts in a new folder that has in/a.xml and in/deep/b.xml. */
static void start_afresh(void)
{
    static int count;
    folder = scratch_path("");
    const char *name = scratch_format("batch-%d", count++);
    shell(0, scratch_format("mkdir -p %s/in/deep && cd %s && cp '" MINUET "' in/a.xml && cp '" CANON
                            "' in/deep/b.xml && chmod -R u+w in",
                            name, name));
    folder = scratch_path(name);
}

static void assert_files(const char *under, const char *expected)
{
    const char *line =
        scratch_format("cd %s && find . -type f | cut -c3- | LC_ALL=C sort | xargs", under);
    assert_string_equal(shell(0, line).out, scratch_format("%s\n", expected));
}

TEST(a_folder_is_mirrored_but_for_what_is_hidden_or_no_score_or_already_output)
{
    start_afresh();
    shell(0, "touch in/notes.txt in/._a.xml in/roll.svg; ln -s .. in/deep/loop");
    shell(0, "echo '{synthDef: {ugen: \"sinOsc\"}}' > in/tone.json");
    for (int again = 0; again < 2; again++) {
        const outcome run = shell(0, "smuck convert in/ --out-dir in/out --to mid -j 2");
        assert_contains(run.err, "smuck: 2 written, 0 skipped, 0 failed in ");
        assert_files("in/out", "a.mid deep/b.mid");
    }
    shell(0, "smuck convert in/deep/b.xml -o alone.mid && cmp alone.mid in/out/deep/b.mid");
}

TEST(a_script_lists_a_folder_by_name_and_follows_only_the_link_that_it_names)
{
    start_afresh();
    shell(0, "ln -s in link; ln -s .. in/deep/loop; ln -s a.xml in/B.xml; mkfifo in/pipe.mid;"
             "mkdir in/.old in/e.xml; touch in/.old/c.xml in/e.xml/f.mid in/deep.smk in/g.txt;"
             "echo 'print(table.concat(smuck.scores_in(arg[1]), \" \"))' > list.lua");
    assert_string_equal(shell(0, "smuck run list.lua link/").out,
                        "link/B.xml link/a.xml link/deep/b.xml link/deep.smk link/e.xml/f.mid\n");
    assert_string_equal(shell(0, "smuck run list.lua in/g.txt").out, "in/g.txt\n");
    assert_contains(shell(1, "smuck run list.lua out").err, "out: No such file");
}

TEST(bad_files_are_reported_and_the_rest_go_on)
{
    start_afresh();
    const outcome run =
        shell(1, "echo '<html/>' > in/0.xml; smuck convert missing.mid in --out-dir out --to svg");
    assert_contains(run.err, "smuck: missing.mid: No such file");
    assert_contains(run.err, "smuck: in/0.xml");
    assert_contains(run.err, "2 written, 0 skipped, 2 failed");
    assert_string_equal(run.out, "");
    assert_files("out", "a.svg deep/b.svg");
}

TEST(lists_of_files_may_have_any_line_ends_or_nuls)
{
    start_afresh();
    shell(0, "printf '\\357\\273\\277in/a.xml\\r\\n\\r\\nin/deep/b.xml' > list;"
             "smuck convert --files-from list --out-dir flat --to midi");
    assert_files("flat", "a.mid b.mid");
    shell(0, "printf 'in/a.xml\\r\\n' | iconv -t UTF-16 | smuck convert --files-from - --out-dir "
             "wide --to kar");
    assert_files("wide", "a.kar");
    shell(0, "mv in/a.xml 'in/new\nline.xml'; find in -type f -print0 |"
             "smuck convert --files-from - --parents --out-dir kept --to mid && test -s "
             "'kept/in/new\nline.mid'");
    assert_files("kept/in/deep", "b.mid");
}

TEST(scores_go_through_pipes)
{
    start_afresh();
    const outcome piped =
        shell(0, "smuck convert - -o - --to midi0 < in/a.xml | smuck notes - | wc -l");
    assert_string_equal(piped.out, shell(0, "smuck notes in/a.xml | wc -l").out);
}

TEST(skip_existing_does_only_what_is_left)
{
    start_afresh();
    const outcome run =
        shell(0, "mkdir out; echo kept > out/a.mid;"
                 "smuck convert in --out-dir out --to mid --skip-existing; cat out/a.mid");
    assert_contains(run.err, "1 written, 1 skipped, 0 failed");
    assert_string_equal(run.out, "kept\n");
    shell(0, "smuck convert in --out-dir in --to mid");
    assert_contains(shell(0, "smuck convert in --out-dir in --to mid --skip-existing").err,
                    "0 written, 4 skipped, 0 failed");
}

TEST(two_inputs_never_share_an_output_even_on_resuming)
{
    start_afresh();
    shell(0, "mv in/deep/b.xml in/deep/a.musicxml");
    for (int again = 0; again < 2; again++) {
        const outcome run =
            shell(1, "smuck convert in/a.xml in/deep/* --out-dir out --to mid --skip-existing");
        assert_contains(run.err,
                        "in/deep/a.musicxml: its output, out/a.mid, is also that of in/a.xml");
    }
    shell(0, "smuck convert in/a.xml -o first.mid && cmp first.mid out/a.mid");
    assert_contains(shell(2, "smuck convert in/a.xml in/deep/* -o x.mid").err, "--out-dir");
}

TEST(an_input_is_not_overwritten_under_any_of_its_names)
{
    start_afresh();
    shell(0, "smuck convert in/a.xml -o a.mid --to midi0; cp a.mid before; ln -s a.mid link.mid; "
             "cp a.mid in");
    assert_contains(shell(2, "smuck convert a.mid -o ./a.mid").err, "--in-place");
    shell(2, "smuck convert a.mid -o link.mid");
    shell(2, "smuck convert - -o a.mid < a.mid");
    shell(2, "smuck convert a.mid -o - --to mid >> a.mid");
    shell(2, "smuck render in/a.xml --soundfont a.mid -o a.mid");
    shell(1, "smuck convert a.mid --out-dir .");
    assert_contains(shell(1, "smuck convert in/a.xml a.mid --out-dir . --to mid").err,
                    "is another input");
    shell(0, "cmp a.mid before");
}

TEST(in_place_changes_each_file_once_and_keeps_its_format)
{
    start_afresh();
    shell(0, "smuck convert in/a.xml -o a.mid; smuck convert a.mid -o 0.mid --to midi0; ln -s "
             "a.mid link.mid");
    assert_contains(shell(0, "smuck convert a.mid link.mid ./a.mid --in-place --to midi0").err,
                    "1 written, 2 skipped");
    shell(0, "cmp a.mid 0.mid && test -L link.mid");
    assert_contains(shell(1, "smuck convert a.mid --in-place --to svg").err,
                    "cannot turn it into svg");
    shell(0, "cmp a.mid 0.mid");
}

TEST(what_makes_no_sense_is_bad_usage_and_writes_nothing)
{
    static const char *const lines[] = {
        "convert in/a.xml",
        "convert in/a.xml -o x.pdf",
        "convert in/a.xml -o -",
        "convert in/a.xml -o in --to mid",
        "convert in -o x.mid",
        "convert in --out-dir out --to pdf",
        "convert in --out-dir out --to mid -j 0",
        "convert - --out-dir out --to mid",
        "convert --out-dir out --to mid",
        "convert in/../in --parents --out-dir out --to mid",
        "convert in --in-place --skip-existing",
        "render in --out-dir out --type mp3",
    };
    start_afresh();
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        shell(2, scratch_format("smuck %s", lines[i]));
    }
    assert_files(".", "in/a.xml in/deep/b.xml");
}

TEST(outputs_that_do_not_fit_on_the_disk_do_not_appear)
{
    start_afresh();
    const outcome run =
        shell(1, "trap '' XFSZ; ulimit -f 4; smuck convert in --out-dir out --to svg");
    assert_contains(run.err, "0 written, 0 skipped, 2 failed");
    assert_files("out", "");
}

TEST(a_batch_that_is_interrupted_or_killed_leaves_whole_files_and_can_be_resumed)
{
    start_afresh();
    shell(0, "smuck convert in/a.xml -o whole.svg; mkdir many; for i in $(seq 100 399); do echo "
             "many/$i.xml; done |"
             "xargs sh -c 'tee \"$@\" < in/a.xml > /dev/null' sh");
    const char *const *words =
        WORDS(SMUCK_PROGRAM, "convert", scratch_format("%s/many", folder), "--out-dir",
              scratch_format("%s/out", folder), "--to", "svg", "--skip-existing", "-j", "2");
    static const int signals[] = {SIGTERM, SIGKILL};
    for (int i = 0; i < 2; i++) {
        const process running = process_start(words);
        assert_true(
            wait_for_text(scratch_format("%s/out/%d.svg", folder, 110 + 100 * i), "</svg>", 30));
        process_stop(running, signals[i]);
        assert_string_equal(
            shell(0, "find out -type f | xargs cksum whole.svg | cut -d' ' -f1 | uniq | wc -l").out,
            "1\n");
    }
    assert_int_equal(process_run(words).status, 0);
    assert_string_equal(shell(0, "ls -A out | wc -l").out, "300\n");
}

TEST(render_takes_batches_and_gives_what_it_would_for_each_alone)
{
    start_afresh();
    const outcome run =
        shell(1, "touch in/empty.mid; smuck render in --out-dir out --type flac --to 2 -j 2");
    assert_contains(run.err, "2 rendered, 0 skipped, 1 failed");
    assert_files("out", "a.flac deep/b.flac");
    shell(0, "smuck render in/deep/b.xml -o b.flac --to 2 -j 1 && cmp b.flac out/deep/b.flac");
}
