/* Reading MusicXML as programs really write it, and refusing what is past the limits. */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/sketch.h>

#include <score/nodes.h>
#include <support/input_file.h>

#include <glib.h>
#include <zip.h>

#define ATTRIBUTES(children) "{<attributes>" children "</attributes>} "
#define METER(count) ATTRIBUTES("<time><beats>" count "</beats><beat-type>4</beat-type></time>")
#define DIVISIONS(count) ATTRIBUTES("<divisions>" count "</divisions>")
#define TUPLET(type, actual, normal)                                                               \
    "{<type>" type "</type><time-modification><actual-notes>" actual                               \
    "</actual-notes><normal-notes>" normal "</normal-notes></time-modification>} "
#define TRIPLET TUPLET("eighth", "3", "2")
#define PITCH(step, more) "<pitch><step>" step "</step>" more "<octave>4</octave></pitch>"
#define ONE_NOTE                                                                                   \
    "<attributes><divisions>1</divisions></attributes><note>" PITCH(                               \
        "C", "") "<duration>1</duration></note>"

static reading read_sketch(const char *sketch)
{
    return read_text(sketch_xml("", sketch));
}

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += *text == '\n';
    }
    return count;
}

/** Asserts the notes, and that the only warning holds `warning`; "" is for no warning. */
#define assert_reads(result, notes, warning)                                                       \
    do {                                                                                           \
        const reading read_ = (result);                                                            \
        require(read_.score, "%s", read_.error.message);                                           \
        assert_string_equal(notes_of(read_.score), notes);                                         \
        assert_contains(read_.warnings, warning);                                                  \
        require(count_lines(read_.warnings) == ((warning)[0] != 0), "%s", read_.warnings);         \
    } while (0)

static const smuck_part *part_listed(const char *listed, const char *sketch)
{
    const reading result = read_text(sketch_xml(listed, sketch));
    require(result.score, "%s", result.error.message);
    return smuck_score_part(result.score, 0);
}

static const char *titled(const char *prologue, const char *title)
{
    return scratch_format(
        "%s<score-partwise><movement-title>%s</movement-title><part-list><score-part id='P1'/>"
        "</part-list><part id='P1'><measure>" ONE_NOTE "</measure></part></score-partwise>",
        prologue, title);
}

static const char *title_of(reading result)
{
    require(result.score, "%s", result.error.message);
    return smuck_score_get(result.score, SMUCK_SCORE_TITLE);
}

static const char *repeated(const char *text, size_t count)
{
    GString *all = g_string_new("");
    while (count-- > 0) {
        g_string_append(all, text);
    }
    const char *kept = scratch_format("%s", all->str);
    g_string_free(all, true);
    return kept;
}

/* Time */

TEST(chords_backups_and_forwards_place_notes)
{
    assert_reads(read_sketch("C5:2 +E5:2 D5 -3 {<forward><duration>1</duration></forward>} G3:2"),
                 "C5 0 2, E5 0 2, G3 1 2, D5 2 1", "");
}

TEST(divisions_may_change_and_durations_may_be_decimal)
{
    assert_reads(read_sketch("C4:1.5 " DIVISIONS("8") "D4:4 | E4:2,0"),
                 "C4 0 1.5, D4 1.5 0.5, E4 2 0.25", "");
}

TEST(rounded_tuplets_are_exact_with_or_without_a_correction)
{
    const char *triplets = DIVISIONS("8") "C4:3" TRIPLET "D4:3" TRIPLET "E4:3" TRIPLET;
    const char *exact = "G3 0 2, C4 0 0.33333, D4 0.33333 0.33333, E4 0.66667 0.33333, F4 1 1";
    assert_reads(read_sketch(scratch_format("%s-1 F4:8 -16 G3:16", triplets)), exact,
                 "rounded duration");
    assert_reads(read_sketch(scratch_format("%sF4:8 -17 G3:16", triplets)), exact,
                 "rounded duration");
    assert_reads(read_sketch(scratch_format("%sF4:8 -16 G3:16", triplets)), exact,
                 "rounded duration");
    assert_reads(read_sketch("C4:0.333" TRIPLET "D4:0.333" TRIPLET "E4:0.333" TRIPLET "F4 -2 G3:2"),
                 exact, "rounded duration");
}

TEST(a_backup_past_the_barline_stops_there_with_one_warning_at_its_first_place)
{
    assert_reads(read_sketch("C4 | D4 -4 E4 | F4 -9 G4"), "C4 0 1, D4 1 1, E4 1 1, F4 2 1, G4 2 1",
                 "part P1, measure 2: a <backup> goes past the barline");
    assert_contains(read_sketch("C4 | D4 -4 E4").warnings, "test.xml:3:");
}

TEST(parts_stay_together_through_overfull_short_empty_and_missing_measures)
{
    assert_reads(
        read_sketch(METER("2") "C4:3 | D4:2 & " METER("2") "{<note><rest measure='yes'/>"
                                                           "<duration>2</duration></note>} | F4:2"),
        "C4 0 3, D4 3 2, F4 3 2", "measure 1: the measure is longer than its meter");
    assert_reads(read_sketch("C4 | D4 & E4:2 | F4"), "C4 0 1, E4 0 2, D4 2 1, F4 2 1",
                 "shorter than in another part");
    assert_reads(read_sketch(METER("3") "| C4"), "C4 3 1", "the measure is empty");
    assert_reads(read_sketch("C4 & E4 | F4"), "C4 0 1, E4 0 1, F4 1 1",
                 "the part lacks this measure");
}

TEST(a_pickup_stays_short_beside_a_full_measures_rest)
{
    assert_reads(
        read_sketch(METER("4") "C4 | D4:4 & " METER("4") "{<note><rest measure='yes'/>"
                                                         "<duration>4</duration></note>} | r:4"),
        "C4 0 1, D4 1 4", "");
}

TEST(a_note_with_no_duration_or_no_divisions_goes_by_its_type)
{
    assert_reads(read_sketch("{<note>" PITCH("C", "") "<type>half</type><dot/></note>}"), "C4 0 3",
                 "no usable duration");
    assert_reads(
        read_text(
            "<score-partwise><part-list><score-part id='P1'/></part-list><part id='P1'><measure>"
            "<note>" PITCH("C", "") "<duration>48</duration><type>half</type></note>"
                                    "</measure></part></score-partwise>"),
        "C4 0 2", "<divisions> is missing");
}

TEST(a_compound_meter_is_its_sum)
{
    const smuck_part *part =
        part_listed("", ATTRIBUTES("<time><beats>1+2</beats><beat-type>4</beat-type>"
                                   "<beats>1</beats><beat-type>8</beat-type></time>") "r:3.5");
    assert_int_equal(part->measures.items[0]->meter.count, 7);
    assert_int_equal(part->measures.items[0]->meter.unit, 8);
}

/* Pitch and sound */

TEST(a_transposing_instrument_is_kept_at_concert_pitch_with_its_key)
{
    const smuck_score *score = written_sketch(ATTRIBUTES(
        "<key><fifths>0</fifths></key><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic>"
        "<octave-change>-1</octave-change></transpose>") "C5 F5");
    assert_string_equal(pitches_of(score), "Bb3 Eb4");
    const score_mark key = ARRAY_LAST(smuck_score_part(score, 0)->measures.items[0]->marks);
    assert_int_equal(key.kind, MARK_KEY);
    assert_near(key.value, -2, 0);
}

TEST(octave_lines_and_clefs_do_not_transpose)
{
    assert_string_equal(
        pitches_of(played_sketch(ATTRIBUTES(
            "<clef><sign>G</sign><clef-octave-change>-1"
            "</clef-octave-change></clef>") "C4 {<direction><direction-type><octave-shift "
                                            "type='down'/>"
                                            "</direction-type></direction>} C6")),
        "C4 C6");
}

TEST(microtones_are_fractions_and_an_accidental_stands_in_for_a_missing_alter)
{
    assert_reads(
        read_sketch("{<note>" PITCH("C", "<alter>0.5</alter>") "<duration>1</duration></note>}"),
        "C4+50 0 1", "");
    assert_reads(
        read_sketch("{<note>" PITCH(
            "E", "") "<duration>1</duration><accidental>quarter-flat</accidental></note>}"),
        "E4-50 0 1", "follows its printed accidental");
}

TEST(a_pitch_beyond_midi_is_a_rest)
{
    assert_reads(read_sketch("B9 C4"), "C4 1 1", "no pitch from 0 to 127");
}

TEST(a_tie_given_only_as_tied_counts)
{
    assert_string_equal(notes_of(played_sketch("C4{<notations><tied type='start'/></notations>} "
                                               "C4{<notations><tied type='stop'/></notations>}")),
                        "C4 0 2");
}

TEST(a_program_comes_from_midi_program_then_the_sound_id_then_the_name)
{
    static const struct {
        const char *listed;
        int program;
    } cases[] = {
        {"<part-name>Flute</part-name><score-instrument "
         "id='a'><instrument-sound>wind.reed.oboe</instrument-sound>"
         "</score-instrument><midi-instrument "
         "id='a'><midi-program>72</midi-program></midi-instrument>",
         71},
        {"<part-name>Flute</part-name><score-instrument "
         "id='a'><instrument-sound>wind.reed.oboe</instrument-sound>"
         "</score-instrument>",
         68},
        {"<part-name>Flöte 2</part-name>", 73},
        {"<part-name>Bass Clarinet in B♭</part-name>", 71},
        {"<part-name>Violoncelle</part-name>", 42},
        {"<part-name>Bass</part-name>", 52},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(smuck_part_get(part_listed(cases[i].listed, "C4"), SMUCK_PART_PROGRAM),
                         cases[i].program);
    }
}

#define HIT(step, more)                                                                            \
    "{<note><unpitched><display-step>" step                                                        \
    "</display-step><display-octave>5</display-octave></unpitched>"                                \
    "<duration>1</duration>" more "</note>} "

TEST(a_drum_comes_from_its_instrument_then_its_name_then_its_place_on_the_staff)
{
    const smuck_part *kit =
        part_listed("<score-instrument id='a'/><score-instrument "
                    "id='b'><instrument-name>Cowbell</instrument-name>"
                    "</score-instrument><midi-instrument "
                    "id='a'><midi-unpitched>37</midi-unpitched></midi-instrument>",
                    HIT("C", "<instrument id='a'/>") HIT("C", "<instrument id='b'/>"));
    assert_string_equal(pitches_of(kit->score), "36 56");
    assert_true(smuck_part_get(kit, SMUCK_PART_PERCUSSION));
    assert_string_equal(
        pitches_of(part_listed("<part-name>Triangle</part-name>", HIT("C", ""))->score), "81");
    assert_string_equal(pitches_of(written_sketch(HIT("C", "") HIT("G", "<notehead>x</notehead>"))),
                        "38 42");
}

TEST(a_violin_on_channel_10_and_a_spoken_note_are_not_drums)
{
    const smuck_part *violin = part_listed(
        "<midi-instrument "
        "id='a'><midi-channel>10</midi-channel><midi-program>41</midi-program></midi-instrument>",
        "C4 " HIT("D", ""));
    assert_false(smuck_part_get(violin, SMUCK_PART_PERCUSSION));
    assert_string_equal(pitches_of(violin->score), "C4 D5");
}

TEST(syllables_and_chord_symbols_are_kept)
{
    const smuck_measure *measure =
        part_listed("", "{<harmony><root><root-step>B</root-step><root-alter>-1</root-alter></"
                        "root><kind>dominant</kind>"
                        "<bass><bass-step>D</bass-step></bass></harmony>} C4{<lyric "
                        "number='part1verse2'><syllabic>middle</syllabic>"
                        "<text>ri</text><extend/></lyric>}")
            ->measures.items[0];
    const lyric syllable = measure->notes.items[0]->extras->lyrics.items[0];
    assert_true(syllable.verse == 2 && syllable.hyphenated && syllable.continued &&
                syllable.extended);
    assert_string_equal(measure->marks.items[0].text, "dominant");
    assert_int_equal(measure->marks.items[0].number, -2);
    assert_near(measure->marks.items[0].value, 2, 0);
}

/* Documents */

TEST(a_timewise_score_reads_as_a_partwise_one)
{
    assert_reads(
        read_text("<score-timewise><part-list><score-part id='A'/><score-part id='B'/></part-list>"
                  "<measure><part id='A'>" ONE_NOTE "</part></measure>"
                  "<measure><part id='B'>" ONE_NOTE "</part><part id='A'>" ONE_NOTE
                  "</part></measure>"
                  "</score-timewise>"),
        "C4 0 1, C4 1 1, C4 1 1", "part B, measure 1: the part lacks this measure");
}

TEST(a_part_that_the_list_lacks_is_played)
{
    assert_reads(read_text("<score-partwise><part-list/><part id='X'><measure>" ONE_NOTE
                           "</measure></part></score-partwise>"),
                 "C4 0 1", "a part that the part list lacks is added: 'X'");
}

TEST(every_encoding_gives_the_same_title_whatever_is_declared)
{
    static const struct {
        const char *encoding;
        const char *prologue;
        bool warns;
    } cases[] = {
        {"UTF-8", ""},
        {"UTF-8", "\uFEFF<?xml version='1.0' encoding='UTF-16'?>"},
        {"UTF-8", "\r\n\r\n<?xml version='1.0'?>", true},
        {"UTF-16LE", "\uFEFF<?xml version='1.0' encoding='UTF-8'?>"},
        {"UTF-16BE", "<?xml version='1.0' encoding='UTF-16'?>"},
        {"ISO-8859-1", "<?xml version='1.0' encoding='ISO-8859-1'?>"},
        {"MACINTOSH", "<?xml version='1.0' encoding='macintosh'?>"},
        {"ISO-8859-1", "<?xml version='1.0' encoding='UTF-8'?>", true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        size_t size = 0;
        char *bytes = g_convert(titled(cases[i].prologue, "Rêverie"), -1, cases[i].encoding,
                                "UTF-8", NULL, &size, NULL);
        const reading result = read_bytes(bytes, size);
        g_free(bytes);
        assert_string_equal(title_of(result), "Rêverie");
        assert_int_equal(count_lines(result.warnings), cases[i].warns);
    }
}

TEST(one_stray_byte_does_not_garble_the_rest_of_a_utf8_file)
{
    const reading result = read_text(titled("", "“R\xEAve” à deux"));
    assert_string_equal(title_of(result), "“Rêve” à deux");
    assert_contains(result.warnings, "not UTF-8");
}

TEST(entities_cdata_and_control_characters_become_plain_text)
{
    const char *doctype = "<!DOCTYPE score-partwise SYSTEM 'partwise.dtd'>";
    assert_string_equal(
        title_of(read_text(titled(doctype, "R&ecirc;ve &amp; <![CDATA[<b>]]>&#33;"))),
        "Rêve & <b>!");
    assert_string_equal(title_of(read_text(titled("", "a\x1B[2Jb"))), "a [2Jb");
}

TEST(a_named_letter_is_known_in_text_and_in_attributes_with_or_without_a_doctype)
{
    const char *const prologues[] = {"", "<!DOCTYPE score-partwise SYSTEM 'partwise.dtd'>"};
    for (size_t i = 0; i < 2; i++) {
        const reading result = read_text(scratch_format(
            "%s<score-partwise><movement-title>Faur&eacute;&nbsp;&euro;</movement-title><part-list>"
            "<score-part id='&Eacute;&euro;&lt;'><part-name>Fl&ucirc;te</part-name></score-part>"
            "</part-list><part id='É€&#60;'><measure>" ONE_NOTE
            "</measure></part></score-partwise>",
            prologues[i]));
        assert_reads(result, "C4 0 1", "");
        assert_string_equal(smuck_part_name(smuck_score_part(result.score, 0)), "Flûte");
        assert_string_equal(title_of(result), "Fauré\u00A0€");
    }
    const reading many = read_text(titled("", repeated("&eacute;<a b='&eacute;'/>", 9000)));
    assert_reads(many, "C4 0 1", "");
    assert_contains(read_text(titled("<!DOCTYPE a [<!ENTITY eacute 'e'>]>", "")).error.message,
                    "may not declare entities");
}

TEST(broken_xml_is_an_error_with_its_line)
{
    assert_contains(read_text("\n<?xml version='1.0'?>\n<score-partwise>\n<part></score-partwise>")
                        .error.message,
                    "test.xml:4:");
    assert_contains(read_text("<score-partwise><part id='a'><measure>").error.message,
                    "ends too soon");
    assert_contains(read_text("<svg/>").error.message, "not a MusicXML score");
}

/** `entries` are names and contents in turn. */
static byte_buffer zipped(const char *const *entries)
{
    const char *path = scratch_path("score.mxl");
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; *entries; entries += 2) {
        zip_file_add(zip, entries[0], zip_source_buffer(zip, entries[1], strlen(entries[1]), 0), 0);
    }
    assert_int_equal(zip_close(zip), 0);
    byte_buffer file = {0};
    assert_ok(input_file_read(path, SIZE_MAX / 2, &file, NULL));
    return file;
}

static reading read_and_free(byte_buffer file)
{
    const reading result = read_bytes(file.bytes, file.size);
    free(file.bytes);
    return result;
}

TEST(an_archive_gives_the_score_that_its_container_names_or_else_its_first)
{
    const char *container =
        "<container><rootfiles><rootfile full-path='b.xml'/></rootfiles></container>";
    const char *first = titled("", "first");
    assert_string_equal(
        title_of(read_and_free(zipped(WORDS("a.xml", first, "META-INF/container.xml", container,
                                            "b.xml", titled("", "named"))))),
        "named");
    assert_reads(read_and_free(zipped(WORDS("a.xml", first))), "C4 0 1", "so a.xml is read");
    assert_contains(read_and_free(zipped(WORDS("a.txt", "text"))).error.message,
                    "holds no MusicXML");
    assert_contains(read_text("PK\3\4 and no more").error.message, "cannot be unpacked");
}

TEST(a_root_file_is_found_however_its_path_is_spelled)
{
    static const struct {
        const char *path;
        const char *entry;
        const char *decoy;
    } cases[] = {
        {"./a.xml", "a.xml", "A.xml"},
        {"/a.xml", "a.xml", "x/a.xml"},
        {"//x//a.xml", "x/a.xml", "a.xml"},
        {"../a.xml", "a.xml", "b.xml"},
        {"x/../y/./a.xml", "y/a.xml", "x/a.xml"},
        {"x\\a.xml", "x/a.xml", "a.xml"},
        {"x/a.xml", "x\\a.xml", "a.xml"},
        {"a.xml", "./a.xml", "A.xml"},
        {"x/a.xml", "x/a.xml", "x\\a.xml"},
        {"a%20b%C3%A9.xml", "a bé.xml", "b.xml"},
        {"./a%20b.xml", "a%20b.xml", "a b.xml"},
        {"./100%.xml", "100%.xml", "b.xml"},
        {"./%FF.xml", "%ff.xml", "b.xml"},
        {"RÊVE.XML", "rêve.xml", "reve.xml"},
        {"R&ecirc;ve.xml", "Re\u0302ve.xml", "Reve.xml"},
    };
    const char *const containers[] = {"META-INF/container.xml", "meta-inf\\Container.xml"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const char *listed =
            scratch_format("<container><rootfile full-path='%s'/></container>", cases[i / 2].path);
        const reading result =
            read_and_free(zipped(WORDS(containers[i % 2], listed, cases[i / 2].decoy,
                                       titled("", "decoy"), cases[i / 2].entry, titled("", ""))));
        assert_reads(result, "C4 0 1", "");
        require(!title_of(result)[0], "%s is not %s", cases[i / 2].path, cases[i / 2].decoy);
    }
}

TEST(a_root_file_that_names_a_folder_names_no_score)
{
    const char *const cases[][2] = {{"x", "x/"}, {"X", "x\\"}, {"", "./"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *listed =
            scratch_format("<container><rootfile full-path='%s'/></container>", cases[i][0]);
        const byte_buffer file = zipped(
            WORDS("META-INF/container.xml", listed, cases[i][1], "", "x/a.xml", titled("", "")));
        assert_reads(read_and_free(file), "C4 0 1", "so x/a.xml is read");
    }
}

/* Limits */

static reading read_claiming(uint32_t size)
{
    enum { SIZE_IN_DIRECTORY = 24 };
    const byte_buffer file = zipped(WORDS("a.xml", titled("", repeated("la", 1000))));
    uint8_t *entry = memmem(file.bytes, file.size, "PK\1\2", 4);
    require(entry, "no directory");
    for (int i = 0; i < 4; i++) {
        entry[SIZE_IN_DIRECTORY + i] = (uint8_t)(size >> 8 * i);
    }
    return read_and_free(file);
}

TEST(an_archive_that_is_too_large_or_hides_its_size_is_refused)
{
    assert_contains(read_claiming(1 << 30).error.message, "more than the limit of 128 MB");
    assert_contains(read_claiming(100).error.message, "cannot be unpacked");
}

TEST(declared_entities_are_refused_and_no_other_file_is_read)
{
    const char *other = scratch_write_text("other.dtd", "<!ENTITY word 'from another file'>");
    assert_contains(read_text(titled("<!DOCTYPE a [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]>", "&b;"))
                        .error.message,
                    "may not declare entities");
    assert_contains(
        read_text(titled(scratch_format("<!DOCTYPE a [<!ENTITY a SYSTEM '%s'>]>", other), "&a;"))
            .error.message,
        "may not declare entities");
    const reading result =
        read_text(titled(scratch_format("<!DOCTYPE a SYSTEM '%s'>", other), "&word;"));
    assert_string_equal(title_of(result), "");
    assert_contains(result.warnings, "unknown entity &word;");
}

TEST(with_no_dtd_an_unknown_entity_is_an_error_and_is_not_said_to_be_skipped)
{
    const reading result = read_text(titled("", "&word;"));
    assert_contains(result.error.message, "'word' not defined");
    assert_string_equal(result.warnings, "");
}

TEST(too_much_of_anything_is_refused)
{
    assert_contains(read_text(titled("", repeated("<a>", 100))).error.message, "nested deeper");
    assert_contains(read_text(titled("", repeated("<a/>", 10001))).error.message,
                    "limit of 10000 others");
    assert_contains(read_text(titled("", repeated("la", 600000))).error.message, "limit of 1 MB");
    assert_contains(
        read_text(titled("", scratch_format("<a %s/>", repeated("b='' ", 9000)))).error.message,
        "limit of 256 attributes");
    assert_contains(read_text(titled("", repeated("<note/>", 1000001))).error.message,
                    "limit of 1000000 notes");
    assert_contains(
        read_text(scratch_format("<score-partwise><part-list>%s", repeated("<score-part/>", 1001)))
            .error.message,
        "limit of 1000 parts");
}

TEST(times_too_fine_to_add_up_are_an_error)
{
    assert_int_equal(read_sketch(DIVISIONS("999999937") "C4 | " DIVISIONS(
                                     "999999929") "C4 | " DIVISIONS("999999893") "C4")
                         .error.status,
                     SMUCK_ERROR_OVERFLOW);
}

/* The program */

TEST(strict_turns_a_repair_into_an_error)
{
    const char *path = scratch_write_text("no-extension", sketch_xml("", "C4 -2 D4"));
    assert_int_equal(SMUCK("notes", path).status, 0);
    assert_int_equal(SMUCK("notes", path, "--strict").status, 1);
}

TEST(a_title_cannot_send_a_control_sequence_to_the_terminal)
{
    const outcome shown =
        SMUCK("info", scratch_write_text("title.xml", titled("", "a&#x9B;2J&#13;b")));
    assert_contains(shown.out, "2J");
    assert_null(strstr(shown.out, "\xC2\x9B"));
    assert_null(strchr(shown.out, '\r'));
}

TEST(the_corpus_needs_no_repairs_and_the_minuet_plays_each_half_twice)
{
    assert_contains(SMUCK("info", "corpus/minuet.musicxml", "--strict").out,
                    "32 written, 64 played");
    assert_int_equal(SMUCK("info", "corpus/canon.musicxml", "--strict").status, 0);
}

TEST(a_triple_accidental_with_no_alter_is_followed)
{
    const reading read = read_text(sketch_xml(
        "", "{<note><pitch><step>C</step><octave>4</octave></pitch><duration>1</duration>"
            "<accidental>triple-sharp</accidental></note>}"));
    assert_string_equal(pitches_of(read.score), "C###4");
}
