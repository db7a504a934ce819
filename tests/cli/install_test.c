/* An installed copy, used from outside the source tree. The tests build on one another. */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/testing.h>

/* A sanitized library can only be loaded by a sanitized program. */
#define COMPILER_FLAGS (SMUCK_SANITIZE[0] ? "-fsanitize=" SMUCK_SANITIZE : "")

/** Runs a line in the scratch folder, where `prefix` is the installation. Returns its output. */
static const char *shell(const char *line)
{
    const outcome result = process_shell(scratch_format(
        "cd '%s' && export lib=\"$PWD/prefix/" SMUCK_LIBDIR "\" CC='" SMUCK_CC "' CFLAGS='%s' &&"
        "export PKG_CONFIG_PATH=\"$lib/pkgconfig\" LC_ALL=C && set -e && %s",
        scratch_path(""), COMPILER_FLAGS, line));
    require(result.status == 0, "%s\nended with %d:\n%s%s", line, result.status, result.out,
            result.err);
    return result.out;
}

/** Saves the first block of `page` that is fenced as `LANGUAGE file=NAME`, and returns the name. */
static const char *save_example(const char *page, const char *language)
{
    const char *fence = scratch_format("```%s file=", language);
    const char *start = strstr(scratch_read(page), fence);
    const char *body = start ? strchr(start, '\n') : NULL;
    const char *end = body ? strstr(body, "\n```") : NULL;
    require(end, "%s has no example in %s", page, language);
    start += strlen(fence);
    const char *name = scratch_format("%.*s", (int)(body - start), start);
    scratch_write(name, body + 1, (size_t)(end - body));
    return name;
}

TEST(an_installation_can_be_moved_and_its_program_reads_its_corpus)
{
    shell("'" SMUCK_CMAKE "' --install '" SMUCK_BINARY_DIR
          "' --prefix \"$PWD/first\"; mv first prefix");
    shell("ln -s prefix/share/smuck/corpus corpus");
    assert_string_equal(shell("prefix/bin/smuck notes corpus/minuet.musicxml"),
                        SMUCK("notes", "corpus/minuet.musicxml").out);
}

TEST(the_libraries_export_what_the_headers_declare_and_nothing_else)
{
    const char *declared = shell(
        "for header in prefix/include/smuck/*.h; do echo \"#include <smuck/${header##*/}>\"; done |"
        "$CC -E -P -I prefix/include - | tr '\\n;' ' \\n' |"
        "sed -n 's/.*visibility(\"default\")))[^(]*[ *]\\(smuck_[a-z0-9_]*\\)(.*/\\1/p' | sort -u");
    assert_contains(declared, "smuck_score_read\n");
    assert_contains(declared, "smuck_engine_new\n");
    assert_string_equal(
        shell("for name in smuck smuck-score; do nm -D --defined-only $lib/lib$name.so;"
              "done | cut -d' ' -f3 | sort"),
        declared);
}

TEST(the_libraries_have_sonames_and_the_score_library_needs_no_sound_library)
{
    assert_contains(shell("readelf -d $lib/libsmuck.so"), "soname: [libsmuck.so.0]");
    assert_contains(shell("readelf -d $lib/libsmuck-score.so"), "soname: [libsmuck-score.so.0]");
    assert_string_equal(
        shell("ldd $lib/libsmuck-score.so | sed -nE '/fluid|rtaudio|rtmidi|sndfile|jack|asound/p'"),
        "");
}

TEST(each_header_compiles_by_itself)
{
    shell("$CC -std=c11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c $(pkg-config --cflags "
          "smuck) "
          "prefix/include/smuck/*.h");
}

/** Builds the page's C example with pkg-config, and returns what it prints. */
static const char *run_example(const char *page)
{
    return shell(scratch_format(
        "rm -f *.wav; $CC $CFLAGS -Wall -Werror %s $(pkg-config --cflags --libs smuck) -o example;"
        "LD_LIBRARY_PATH=$lib ./example",
        save_example(page, "c")));
}

TEST(the_manuals_example_builds_with_pkg_config_and_renders_a_score)
{
    run_example("docs/installing.md");
    assert_contains(shell("head -c 12 minuet.wav | tail -c 4"), "WAVE");
    shell("test $(wc -c < minuet.wav) -gt 1000000");
}

TEST(the_readmes_example_builds_and_renders)
{
    assert_string_equal(run_example("README.md"), "wrote hello.wav\n");
    shell("test $(wc -c < hello.wav) -gt 1000000");
}

TEST(the_live_example_prints_what_the_manual_says)
{
    assert_contains(scratch_read("docs/embedding.md"),
                    scratch_format("```text\n%s```", run_example("docs/embedding.md")));
}

TEST(the_live_set_in_c_prints_what_the_manual_says)
{
    /* It takes the default device, so it must find none of the user's. */
    setenv("JACK_DEFAULT_SERVER", "smuck-test-none", true);
    setenv("PULSE_SERVER", scratch_format("unix:%s", scratch_path("none")), true);
    setenv("ALSA_CONFIG_PATH", "/dev/null", true);
    assert_contains(scratch_read("docs/sessions.md"),
                    scratch_format("```text\n%s```", run_example("docs/sessions.md")));
}

TEST(the_systemd_unit_starts_the_program_where_it_was_installed)
{
    assert_contains(shell("cat prefix/lib/systemd/user/smuck.service"),
                    scratch_format("ExecStart=\"%s\" serve\n", scratch_path("first/bin/smuck")));
}

TEST(the_manuals_cmake_project_finds_the_package)
{
    save_example("docs/installing.md", "cmake");
    shell("rm -f *.wav; '" SMUCK_CMAKE "' -S . -B consumer -DCMAKE_PREFIX_PATH=\"$PWD/prefix\";"
          "'" SMUCK_CMAKE "' --build consumer; consumer/minuet; test -s minuet.wav");
}

TEST(the_man_page_has_every_command_and_every_option_that_help_has)
{
    assert_string_equal(
        shell(
            "sed 's/\\\\-/-/g' prefix/share/man/man1/smuck.1 > page;"
            "for name in $(smuck --help | sed -n '/^Commands/,/^$/s/^  \\([a-z]*\\) .*/\\1/p'); do"
            "  grep -q \"^.SS smuck $name \" page; smuck $name --help; done > help;"
            "grep -q -e --out-dir help;"
            "for option in $(sed -n 's/^ \\{2\\}.\\{4\\}\\(--[a-z-]*\\).*/\\1/p' help | sort -u); "
            "do"
            "  grep -qF -e \"fB$option\\\\fR\" page || echo $option; done"),
        "");
}

TEST(bash_completes_commands_and_their_own_options)
{
    scratch_write_text("try", "source prefix/share/bash-completion/completions/smuck\n"
                              "try() { COMP_WORDS=(smuck \"$@\"); COMP_CWORD=$#; _smuck; "
                              "echo \"${COMPREPLY[*]}\"; }\n"
                              "try conv; try convert --out-; try notes --out-\n");
    assert_string_equal(shell("bash try"), "convert\n--out-dir\n\n");
}
