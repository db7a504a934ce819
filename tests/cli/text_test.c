/* Text in other encodings, and files in formats that are not read. */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <support/array.h>

#include <string.h>

/** In the line, `save ENCODING FILE TEXT` writes a file. */
static outcome shell(int status, const char *line)
{
    const outcome result = process_shell(scratch_format(
        "cd '%s'; save() { printf '%%s\\r\\n' \"$3\" | iconv -f UTF-8 -t $1 > \"$2\"; }; %s",
        scratch_path(""), line));
    require(result.status == status, "%s\nended with %d:\n%s", line, result.status, result.err);
    return result;
}

/* In Windows-1252 its bytes spell "Koèka", so only the option can tell. */
#define CAT "Kočka"

TEST(the_option_names_the_code_page_of_a_score_in_any_format)
{
    shell(0, "save CP1250 a.smk '@title \"" CAT "\"\nc d'; for f in json musicxml; do "
             "smuck convert a.smk --encoding cp1250 -o - --to $f | sed s/UTF-8/ISO-8859-1/ | "
             "iconv -f UTF-8 -t CP1250 > a.$f; done; "
             "printf 'MThd\\0\\0\\0\\6\\0\\0\\0\\1\\0\\140MTrk\\0\\0\\0\\15"
             "\\0\\377\\3\\5Ko\\350ka\\0\\377\\57\\0' > a.mid");
    static const char *const files[] = {"a.smk", "a.json", "a.musicxml", "a.mid"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const outcome told =
            shell(0, scratch_format("smuck info --strict --encoding cp1250 %s", files[i]));
        assert_contains(told.out, CAT);
    }
    assert_contains(shell(0, "smuck info a.mid").err, "Windows-1252; --encoding NAME overrules");
    assert_contains(shell(0, "smuck convert a.smk --encoding cp1250 --to json --out-dir out && "
                             "cat out/a.json")
                        .out,
                    CAT);
}

TEST(the_option_reaches_the_score_in_an_archive)
{
    /* One stored entry, a.xml. gzip's trailer has the checksum and the size that zip wants. */
    const char *line =
        "smuck convert -e '@title \"" CAT
        "\"\nc' --to musicxml -o - | iconv -f UTF-8 -t CP1250 > a.xml;"
        "z() { head -c $1 /dev/zero; }; sum() { gzip < $1 | tail -c 8; };"
        "entry() { printf '\\12'; z 9; sum a.xml; sum a.xml | tail -c 4; printf '\\5'; z 3; };"
        "{ printf 'PK\\3\\4'; entry; printf a.xml; cat a.xml; } > body;"
        "{ cat body; printf 'PK\\1\\2\\12\\0'; entry; z 14; printf 'a.xmlPK\\5\\6'; z 4;"
        "printf '\\1\\0\\1\\0\\63'; z 3; sum body | tail -c 4; z 2; } > a.mxl;"
        "smuck info a.mxl --encoding cp1250";
    assert_contains(shell(0, line).out, CAT);
}

TEST(without_uchardet_text_is_still_read_and_a_warning_says_what_is_missing)
{
    shell(0, "mkdir broken; : > broken/libuchardet.so.0; save CP1251 r.smk '@title \"Песня\"\nc'");
    const outcome guessed = shell(0, "LD_LIBRARY_PATH=broken:$LD_LIBRARY_PATH smuck info r.smk");
    assert_contains(guessed.out, "Песня");
    assert_contains(guessed.err, "without uchardet");
    const char *line = "LD_LIBRARY_PATH=broken:$LD_LIBRARY_PATH smuck info r.smk --encoding cp1251";
    assert_string_equal(shell(0, line).err, "");
}

TEST(an_unknown_encoding_is_refused_before_anything_is_read)
{
    assert_contains(shell(2, "smuck notes -e c --encoding klingon").err,
                    "unknown encoding 'klingon'");
    assert_contains(shell(2, "smuck notes -e c --encoding ''").err, "unknown encoding");
}

TEST(lua_is_decoded_however_it_is_loaded)
{
    shell(0, "save UTF-16 word.lua 'return \"" CAT "\", x'; save UTF-16 main.lua '#!smuck\n"
             "print((dofile(\"word.lua\")), (require \"word\"), "
             "loadfile(\"word.lua\", \"t\", {x = 1})())'");
    assert_string_equal(shell(0, "smuck run main.lua").out, CAT "\t" CAT "\t" CAT "\t1\n");
    assert_string_equal(shell(0, "smuck run - < main.lua").out, CAT "\t" CAT "\t" CAT "\t1\n");
    const char *line = "save UTF-8 lost.lua 'print(loadfile \"none.lua\") require \"none\"'; "
                       "smuck run lost.lua";
    const outcome lost = shell(1, line);
    assert_contains(lost.out, "nil\tcannot open none.lua");
    assert_contains(lost.err, "no file 'none.lua'");
}

TEST(a_script_passes_its_encoding_on_to_what_it_reads)
{
    shell(0,
          "save CP1250 b.smk '@title \"" CAT "\"\nc'; save CP1251 c.smk '@title \"Да\"\nc';"
          "save CP1250 b.lua 'assert(\"" CAT "\" == \"Ko\\u{10D}ka\")\n"
          "assert(smuck.read(\"b.smk\").title == \"" CAT "\")\n"
          "assert(smuck.read(\"c.smk\", {encoding = \"cp1251\"}).title == \"\\u{414}\\u{430}\")'");
    assert_string_equal(shell(0, "smuck run --encoding cp1250 b.lua").err, "");
    assert_string_equal(shell(0, "smuck events --encoding cp1250 b.lua").err, "");
}

TEST(patches_and_curves_take_the_option_too)
{
    shell(0, "save CP1250 p.json '{synthDef: {id: \"" CAT "\", ugen: \"sinOsc\"}}';"
             "save CP1250 r.arc '// " CAT "\n1 ~ 1'");
    assert_contains(shell(0, "smuck graph p.json --encoding cp1250").out, CAT);
    assert_string_equal(shell(0, "smuck arctic r.arc --encoding cp1250").err, "");
    const char *line = "smuck render -e c -i p.json --rate-curve r.arc -o x.wav --encoding cp1250";
    assert_null(strstr(shell(0, line).err, "UTF-8"));
}

TEST(a_list_of_files_is_decoded_unless_its_bytes_are_the_names)
{
    shell(0, "echo c > " CAT ".smk; save CP1250 list '" CAT ".smk \n  ';"
             "smuck convert --files-from list --encoding cp1250 --to mid --out-dir listed && "
             "test -e listed/" CAT ".mid");
    shell(0, "name=$(printf 'R\\352ve'); echo c > $name.smk; echo $name.smk | "
             "smuck convert --files-from - --to mid --out-dir listed && test -e listed/$name.mid");
}

TEST(a_format_that_is_not_read_is_named_by_content_or_else_by_extension)
{
    static const char *const cases[][3] = {
        {"x", "%%PDF-1.4\\n\\342\\343\\317", "a PDF document"},
        {"x.mid", "RIFF$\\0\\0\\0WAVEfmt \\20\\0\\0\\0", "WAV audio"},
        {"x.pdf", "\\0\\0\\0 ftypM4A \\0\\0", "MPEG-4 audio"},
        {"x", "\\30FICHIER GUITAR PRO v5.00\\0", "a Guitar Pro file"},
        {"x", "PK\\3\\4\\24\\0Content/score.gpif", "a Guitar Pro file"},
        {"x.txt", "**kern\\n4c\\n*-\\n", "Humdrum kern"},
        {"x.smk", "\\377\\376X\\0:\\0001\\0\\n\\0K\\0:\\0G\\0\\n\\0B\\0A\\0G\\0/\\0", "ABC"},
        {"x.xml", "<?xml version=\"1.0\"?><mei xmlns=\"x\"/>", "MEI"},
        {"x", "\\\\relative c { c4 }", "LilyPond"},
        {"x.LY", "{ c4 d e }", "LilyPond"},
        {"x", "!NoteWorthyComposer(2.0)\\n", "a NoteWorthy file"},
        {"x", "\\377\\330\\377\\340\\0\\20JFIF", "an image"},
        {"x.sib", "\\1\\2\\3", "a Sibelius file"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *name = cases[i][0];
        const char *said =
            shell(1, scratch_format("printf '%s' > %s; smuck notes %s", cases[i][1], name, name))
                .err;
        assert_contains(said, scratch_format("%s: this is %s", name, cases[i][2]));
        assert_null(strstr(said, "warning"));
    }
}

TEST(smuckish_is_read_whatever_it_is_called_or_mentions)
{
    shell(0, "for f in t.ly t.pdf t.json; do echo 'c d // **kern \"smuck-score\"' > $f; "
             "smuck notes $f || exit; done");
}

TEST(prose_and_other_data_are_not_blamed_on_smuckish)
{
    static const char *const others[] = {
        "echo 'A song that I wrote for a friend.' > notes.txt; smuck notes notes.txt",
        "save CP1251 lost.mid 'Во поле берёза стояла'; smuck notes lost.mid",
        "printf 'pitch,onset\\n60,0\\n62,1\\n' | smuck notes -",
        "printf 'DATA\\0\\377\\0' | smuck notes -",
    };
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const char *said = shell(1, others[i]).err;
        assert_contains(said, "not a score in any known format");
        assert_null(strstr(said, "warning"));
    }
}

TEST(a_slip_in_smuckish_is_pointed_at_whatever_the_file_is_called_or_mentions)
{
    const char *line =
        "printf '@title \"One of my own tunes\"\\n// to be played slowly\\nc x e' | smuck notes -";
    assert_contains(shell(1, line).err, "<stdin>:3:3:");
    line = "printf '// from **kern\\nc x e' > k.smk; smuck notes k.smk";
    assert_contains(shell(1, line).err, "k.smk:2:3:");
    assert_contains(shell(1, "echo 'one two three' > w.smk; smuck notes w.smk").err, "w.smk:1:1:");
}

TEST(json_is_read_as_people_edit_it_or_refused_as_json)
{
    shell(
        0,
        "{ echo '// mine'; echo '/* \" */'; smuck convert -e '@title \"a//b\"\nc' --to json -o -; }"
        " > d.json");
    assert_contains(shell(0, "smuck info d.json").out, "a//b");
    assert_contains(shell(0, "smuck info - < d.json").out, "a//b");
    const char *line =
        "sed 's/^}/, }/' d.json | tee comma.json | grep -q '^, }' && smuck info comma.json";
    assert_contains(shell(0, line).out, "a//b");
    assert_contains(shell(1, "echo '[1, 2' > e.json; smuck notes e.json").err, "not valid JSON");
    assert_contains(shell(1, "echo '{a: 1}' > e.json; smuck notes e.json").err, "not valid JSON");
}
