/* Writing MusicXML: how bare notes are engraved, and what a written score keeps. */
#include <harness/outline.h>
#include <harness/random.h>
#include <harness/round_trip.h>
#include <harness/scratch.h>
#include <harness/sketch.h>

#include <score/beat_math.h>
#include <score/nodes.h>
#include <score/notation_names.h>
#include <smuck/file.h>
#include <smuck/smuckish.h>
#include <smuck/transform.h>

#include <glib.h>

static const char *encoded(const smuck_score *score, const char *format)
{
    smuck_error error;
    size_t size = 0;
    outline_take_warnings();
    char *text = smuck_score_encode(score, &size, format, 0, &outlined_warnings, &error);
    require(text, "%s", error.message);
    const char *kept = scratch_format("%s", text);
    free(text);
    return kept;
}

static void assert_survives(const smuck_score *score)
{
    smuck_error why;
    require(round_trip(score, "musicxml", &why) == TRIP_KEPT, "%s", why.message);
}

/** The MusicXML of a score, which must keep its notes, and is freed. */
static const char *xml_of(smuck_score *score)
{
    assert_survives(score);
    const char *xml = encoded(score, "musicxml");
    smuck_score_free(score);
    return xml;
}

static smuck_score *typed(const char *smuckish)
{
    smuck_error error;
    smuck_score *score = smuck_score_from_smuckish(smuckish, &error);
    require(score, "%s", error.message);
    return score;
}

/** A score as MIDI gives it: with no spellings or voices. */
static smuck_score *played(const char *smuckish)
{
    smuck_score *score = typed(smuckish);
    size_t size = 0;
    void *midi = smuck_score_encode(score, &size, "midi", 0, NULL, NULL);
    smuck_score_free(score);
    score = smuck_score_decode(midi, size, "a.mid", NULL, NULL);
    free(midi);
    return score;
}

/** What the first group of `pattern` matches, each time, with spaces between. */
static const char *found(const char *xml, const char *pattern)
{
    GRegex *regex = g_regex_new(pattern, G_REGEX_DOTALL, 0, NULL);
    GMatchInfo *match = NULL;
    const char *all = "";
    for (g_regex_match(regex, xml, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        char *text = g_match_info_fetch(match, 1);
        all = scratch_format("%s%s%s", all, all[0] ? " " : "", text);
        g_free(text);
    }
    g_match_info_free(match);
    g_regex_unref(regex);
    return all;
}

#define assert_found(xml, pattern, expected) assert_string_equal(found(xml, pattern), expected)

/** The first part's values, as "r4 4.~ | 8 3:2[8 8]": 4 is a quarter, and R a whole bar's rest. */
static const char *values_in(const char *xml)
{
    const reading back = read_text(xml);
    require(back.score, "%s", back.error.message);
    GString *text = g_string_new("");
    ARRAY_EACH (measure, back.score->parts.items[0]->measures) {
        g_string_append(text, text->len ? " |" : "");
        ARRAY_EACH (each, (*measure)->notes) {
            const note_notation *notation = &(*each)->notation;
            g_string_append(text, notation->chord ? "+" : text->len ? " " : "");
            if (notation->tuplet_starts) {
                g_string_append_printf(text, "%d:%d[", notation->tuplet_actual,
                                       notation->tuplet_normal);
            }
            if (notation->measure_rest) {
                g_string_append(text, "R");
                continue;
            }
            g_string_append_printf(text, "%s%d%.*s%s%s", (*each)->rest ? "r" : "",
                                   (1 << notation->type) >> TYPE_WHOLE, notation->dots, "...",
                                   notation->tie_start ? "~" : "",
                                   notation->tuplet_stops ? "]" : "");
        }
    }
    const char *kept = scratch_format("%s", text->str);
    g_string_free(text, true);
    return kept;
}

#define assert_values(smuckish, expected)                                                          \
    assert_string_equal(values_in(xml_of(typed(smuckish))), expected)

TEST(notes_with_no_barlines_are_barred_in_common_time_and_tied_over)
{
    assert_values("c4|h. d|h e|q", "2. 4~ | 4 4 r2");
    assert_values("c4|9", "1~ | 1~ | 4 r4 r2");
}

TEST(values_show_where_the_beats_are)
{
    assert_values("c4|e d|q e|e f|q. g|e", "8 4 8 4. 8");
    assert_values("c4|q. d|q e|q.", "4. 8~ 8 4.");
    assert_values("c4|q d|h e|q", "4 2 4");
    assert_values("c4|s d|q e|e. f|q.. g|s", "16 8.~ 16 8. 4.. 16");
    assert_values("@meter 6/8\nc4|h d|q e|h.", "4.~ 8 4 | 2.");
    assert_values("@meter 9/8\nc4|4.5", "2.~ 4.");
}

TEST(rests_do_not_hide_a_beat)
{
    assert_values("c4|q r|h d|q r|w e|s r|3.75", "4 r4 r4 4 | R | 16 r16 r8 r4 r2");
    assert_values("@meter 6/8\nr|q c4|e r|q.", "r4 8 r4.");
}

TEST(times_that_no_plain_value_reaches_are_put_in_tuplets)
{
    assert_values("c4|tq d e f|te g a b|q", "3:2[4 4 4] 3:2[8 8 8] 4");
    assert_values("c4|q/5 d e f g a|h.", "5:4[16 16 16 16 16] 2.");
    assert_values("c4|tq d|te r e|tq r|h", "3:2[4 8] 3:2[r8 4] r2");
    assert_values("c4|7/3 d|te e f|q", "2~ 3:2[8 8 8] 4");
    assert_values("@meter 6/8\nc4|0.3 d e f g r|q.", "5:3[8 8 8 8 8] r4.");
}

TEST(times_off_the_grid_stay_exact_and_look_like_their_nearest_sixteenths)
{
    const char *xml = xml_of(typed("c4|0.97 r|0.03 d|2.47 r|0.53"));
    assert_contains(outline_take_warnings(), "quantize first");
    assert_string_equal(values_in(xml), "4 4~ 4. r8");
}

TEST(a_short_first_measure_is_a_pickup_and_the_last_answers_it)
{
    const char *xml = xml_of(typed("g4|q | c5 d e | f e d | c|h"));
    assert_string_equal(values_in(xml), "4 | 4 4 4 | 4 4 4 | 2");
    assert_found(xml, "<beats>(\\d+)", "3");
    assert_found(xml, "<measure (.*?)>",
                 "number=\"0\" implicit=\"yes\" number=\"1\" number=\"2\" "
                 "number=\"3\"");
}

TEST(a_silent_first_bar_keeps_its_length_whatever_marks_are_in_it)
{
    smuck_score *score = typed("r|h | c5|q d e | f e d");
    char words[] = "wait";
    measure_add_mark(score->parts.items[0]->measures.items[0],
                     &(score_mark){MARK_WORDS, {1, 2}, -1, .text = words});
    assert_string_equal(values_in(xml_of(score)), "r4 r4 | 4 4 4 | 4 4 4");
    score = typed("r|w | c5");
    smuck_score_set_tempo(score, smuck_beats(1, 1), 60);
    assert_string_equal(values_in(xml_of(score)), "R | 1");
}

TEST(beams_follow_the_beat)
{
    static const char first_beams[] = "<beam number=\"1\">(\\w)";
    assert_found(xml_of(typed("c4|e d e f g|s a b|e c d")), first_beams, "b c c e b c e b e");
    assert_found(xml_of(typed("@meter 6/8\nc4|e d e f g a")), first_beams, "b c e b c e");
    assert_found(xml_of(typed("@meter 5/8\nc4|e d e f g")), first_beams, "b e b c e");
    assert_found(xml_of(typed("c4|e. d|s e|s f|e.")), "<beam number=\"2\">(.*?)<",
                 "backward hook forward hook");
}

TEST(an_accidental_lasts_for_its_bar_and_is_not_repeated_after_a_tie)
{
    assert_found(xml_of(typed("k1# f4|q fn4 fn4 c#4|h c#4|q f4 fn5")), "<accidental>(\\w+)",
                 "natural sharp sharp natural");
}

TEST(played_notes_get_a_key_and_are_spelled_in_it)
{
    const char *xml = xml_of(played("ab4|e bb4 c5 db5 eb5 f5 g5 ab5"));
    assert_found(xml, "<fifths>(.*?)<", "-4");
    assert_found(xml, "<step>(.)", "A B C D E F G A");
    assert_null(strstr(xml, "<accidental>"));
}

TEST(a_part_gets_the_clefs_that_suit_its_range)
{
    static const char signs[] = "<sign>(\\w+)";
    assert_found(xml_of(typed("g3 c6")), signs, "G");
    assert_found(xml_of(typed("c2 c4")), signs, "F");
    assert_found(xml_of(typed("@instrument gm:viola\nc3 c5")), signs, "C");
    const char *piano = xml_of(typed("c2:g2:e4:c5|w"));
    assert_found(piano, signs, "G F");
    assert_found(piano, "<staff>(.)", "1 1 2 2");
}

static smuck_score *stacked(int count)
{
    smuck_score *score = typed("r|w");
    for (int i = 0; i < count; i++) {
        smuck_note *note = smuck_note_new(84 - i, smuck_beats(8 - i, 2));
        smuck_note_set_onset(note, smuck_beats(i, 2));
        smuck_measure_add(score->parts.items[0]->measures.items[0], note);
    }
    return score;
}

TEST(overlapping_notes_take_up_to_four_voices_and_then_are_tied_into_chords)
{
    const char *two = xml_of(stacked(2));
    assert_string_equal(values_in(two), "1 r8 8~ 2.");
    assert_found(two, "<voice>(.)", "1 2 2 2");
    const char *seven = xml_of(stacked(7));
    assert_contains(seven, "<voice>4<");
    assert_null(strstr(seven, "<voice>5<"));
}

TEST(drums_are_unpitched_and_each_has_its_instrument)
{
    const char *xml = xml_of(typed("@instrument gm:drums\nc2:f#2|h d2"));
    assert_found(xml, "<midi-unpitched>(\\d+)", "37 39 43");
    assert_found(xml, "<display-step>(.)", "F G C");
    assert_found(xml, "<notehead>(\\w+)", "x");
}

TEST(typed_dynamics_are_printed_where_they_change)
{
    static const char dynamics[] = "<dynamics>\\s*<(\\w+)";
    assert_found(xml_of(typed("c4|q|p d e|q|ff f")), dynamics, "p ff");
    assert_found(xml_of(typed("c4 d e f")), dynamics, "");
}

TEST(a_scaled_velocity_is_written_as_it_would_be_played)
{
    smuck_score *score = smuck_score_copy(written_sketch("p C4 f D4!accent"));
    ARRAY_EACH (note, score->parts.items[0]->measures.items[0]->notes) {
        (*note)->velocity = MEZZO_FORTE / 2;
    }
    const reading back = perform_reading(read_text(xml_of(score)), 0);
    assert_string_equal(velocities_of(back.score), "0.2 0.4");
}

TEST(a_transposing_part_is_printed_in_its_own_key)
{
    static const char alto[] = "{<attributes><key><fifths>%d</fifths></key><transpose><diatonic>-5"
                               "</diatonic><chromatic>-9</chromatic></transpose></attributes>} G#4";
    char *sketch = g_strdup_printf(alto, 3);
    smuck_score *score = smuck_score_copy(written_sketch(sketch));
    g_free(sketch);
    assert_found(encoded(score, "musicxml"), "<(?:fifths|step|alter)>(.*?)<", "3 G 1");
    /* In B major it would have eight sharps. */
    ARRAY_EACH (mark, score->parts.items[0]->measures.items[0]->marks) {
        mark->value = mark->kind == MARK_KEY ? 5 : mark->value;
    }
    assert_found(xml_of(score), "<(?:fifths|step|alter)>(.*?)<", "-4 A -1");
}

TEST(the_lowest_octave_which_musicxml_lacks_keeps_its_pitches)
{
    assert_found(xml_of(typed("d-1")), "<(?:step|alter|octave)>(.*?)<", "C -10 0");
}

TEST(parts_with_different_barlines_share_those_of_one)
{
    const char *xml = xml_of(typed("@part A\n@meter 2/4\nc4|h d e\n@part B\n@meter 3/4\nc4|h. d"));
    assert_contains(outline_take_warnings(), "barlines that differ between parts");
    assert_found(xml, "<beats>(.)", "2 2");
}

TEST(a_written_score_plays_the_same_after_the_trip)
{
    static const char *const sketches[] = {
        "|: =90 p C4( < D4 | [1 E4) / f F4 ] :| [2 G4:2!trill-mark ] |.",
        "^/D4 C4!staccato +E4 ^A4 G4~ | ~G4 'rit.' r A4!fermata",
        "{<sound segno='s'/>} C4 | 'Fine' D4 | E4 {<sound dalsegno='s'/>}",
        "C4:2 D4:2 -4 E3:4{<voice>2</voice><staff>2</staff>}",
        "{<sound><swing><first>2</first><second>1</second></swing></sound>} C4:0.5 D4:0.5",
    };
    for (size_t i = 0; i < COUNT_OF(sketches); i++) {
        smuck_error why;
        require(round_trip_played(written_sketch(sketches[i]), "mxl", &why) == TRIP_KEPT, "%s: %s",
                sketches[i], why.message);
    }
}

TEST(words_share_a_direction_with_their_dashes_or_their_jump)
{
    const char *xml = encoded(
        written_sketch("{<direction><direction-type><words>dim.</words></direction-type>"
                       "<direction-type><dashes type='start'/></direction-type></direction>} C4 "
                       "'D.C.' {<sound dacapo='yes'/>}"),
        "musicxml");
    assert_found(xml, "<(direction|words|dashes|sound)[ >]",
                 "direction words dashes direction words sound");
}

TEST(the_corpus_keeps_every_mark_and_sign)
{
    static const char *const paths[] = {"corpus/minuet.musicxml", "corpus/canon.musicxml"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const smuck_score *score = read_text(scratch_read(paths[i])).score;
        const smuck_score *back = read_text(encoded(score, "musicxml")).score;
        assert_string_equal(encoded(back, "json"), encoded(score, "json"));
    }
}

TEST(a_users_text_stays_text)
{
    smuck_score *score = typed("c4");
    smuck_score_set(score, SMUCK_SCORE_TITLE, "<a> & \"b\"\n]]>\x01\xFF!");
    smuck_measure_set_label(score->parts.items[0]->measures.items[0], "1\" x=\"<");
    smuck_note_set_text(score->parts.items[0]->measures.items[0]->notes.items[0], "</text>");
    const smuck_score *back = read_text(xml_of(score)).score;
    const smuck_measure *measure = back->parts.items[0]->measures.items[0];
    assert_string_equal(smuck_score_get(back, SMUCK_SCORE_TITLE), "<a> & \"b\"\n]]>  !");
    assert_string_equal(measure->label, "1\" x=\"<");
    assert_string_equal(measure->notes.items[0]->extras->lyrics.items[0].text, "</text>");
}

TEST(all_that_is_lost_is_named_in_one_warning)
{
    smuck_score *score = smuck_score_copy(
        written_sketch("C4{<notations><technical><heel/></technical></notations>}"));
    smuck_measure *measure = score->parts.items[0]->measures.items[0];
    smuck_note_set_numbers(measure->notes.items[0], (const double[]){1}, 1);
    smuck_measure_add_event(measure, &(smuck_event){SMUCK_EVENT_BEND, BEAT_ZERO, .value = 5});
    smuck_measure_add_event(measure, &(smuck_event){SMUCK_EVENT_CONTROLLER, BEAT_ZERO, 64, 127});
    assert_contains(xml_of(score), "<pedal type=\"start\"");
    assert_string_equal(outline_take_warnings(), "not carried into MusicXML: user numbers, pitch "
                                                 "bends and rare signs on notes\n");
}

TEST(an_empty_score_is_one_bar_of_rest)
{
    assert_string_equal(values_in(xml_of(smuck_score_new())), "R");
}

TEST(an_archive_starts_with_its_media_type_unpacked)
{
    smuck_score *score = typed("c4");
    size_t size = 0;
    char *bytes = smuck_score_encode(score, &size, "mxl", 0, NULL, NULL);
    require(bytes && size > 100, "no archive");
    assert_memory_equal(bytes + 30, "mimetypeapplication/vnd.recordare.musicxml", 42);
    assert_string_equal(notes_of(read_bytes(bytes, size).score), "C4 0 1");
    free(bytes);
    smuck_score_free(score);
}

static smuck_score *random_score(dice *rolls, int grid)
{
    static const smuck_meter meters[] = {{4, 4}, {3, 4}, {6, 8}, {2, 2}, {7, 8}, {12, 8}, {5, 16}};
    smuck_score *score = typed("r|12");
    for (int i = dice_between(rolls, 1, 30); i > 0; i--) {
        smuck_note *note = smuck_note_new(dice_between(rolls, 48, 72),
                                          smuck_beats(dice_between(rolls, 1, 3 * grid), grid));
        smuck_note_set_onset(note, smuck_beats(dice_between(rolls, 0, 12 * grid), grid));
        smuck_measure_add(score->parts.items[0]->measures.items[0], note);
    }
    smuck_score_rebar(score, &meters[dice_between(rolls, 0, grid % 2 ? 3 : 6)], 1);
    return score;
}

/** Each value is as long as its note, each bracket is closed, and each voice fills its bar. */
static void assert_adds_up(const smuck_measure *measure)
{
    smuck_beat end = BEAT_ZERO;
    int open = 0;
    ARRAY_EACH (each, measure->notes) {
        const smuck_note *note = *each;
        const note_notation *notation = &note->notation;
        assert_true(notation->measure_rest || beat_equal(printed_length(notation), note->length));
        if (!notation->chord) {
            end = beat_equal(end, measure->length) ? BEAT_ZERO : end;
            assert_true(beat_equal(note->onset, end));
            end = note_end(note);
            open += notation->tuplet_starts;
            assert_int_equal(open, notation->tuplet_actual > 0);
            open -= notation->tuplet_stops;
        }
    }
    assert_true(open == 0 && beat_equal(end, smuck_meter_length(measure->meter)));
}

TEST(any_notes_are_kept_and_those_on_a_grid_add_up)
{
    static const int grids[] = {1, 2, 3, 4, 5, 6, 7, 8, 12, 480};
    dice rolls = {5};
    for (size_t i = 0; i < 400; i++) {
        const int grid = grids[i % COUNT_OF(grids)];
        const char *xml = xml_of(random_score(&rolls, grid));
        const bool is_loose = strstr(outline_take_warnings(), "off the grid");
        require(!is_loose || grid > 3, "a grid of %d is too fine in round %zu", grid, i);
        const smuck_score *back = read_text(xml).score;
        for (size_t m = 0; !is_loose && m < back->parts.items[0]->measures.count; m++) {
            assert_adds_up(back->parts.items[0]->measures.items[m]);
        }
    }
}

TEST(a_tremolo_that_is_cut_into_shorter_values_keeps_its_speed)
{
    /* Two beams on a half note are sixteenths, and so is one beam on an eighth. */
    smuck_score *score =
        smuck_score_copy(written_sketch("C4:2{<type>half</type><notations><ornaments>"
                                        "<tremolo>2</tremolo></ornaments></notations>}"));
    assert_ok(smuck_score_rebar(score, &(smuck_meter){3, 8}, 1));
    assert_found(xml_of(score), "<tremolo[^>]*>([0-9])", "2 1");
}

/* Credits and groups */

static smuck_score *from_json(const char *text)
{
    smuck_error error;
    smuck_score *score = smuck_score_decode(text, strlen(text), "a.json", NULL, &error);
    require(score, "%s", error.message);
    return score;
}

/** The MusicXML of a score that has been through JSON. */
static const char *after_json(const smuck_score *score)
{
    return xml_of(from_json(encoded(score, "json")));
}

/** A score whose part list has these `items`: a capital for a part, or the rest of a group. */
static smuck_score *listed(const char *header, const char *const *items)
{
    const char *list = "";
    const char *parts = "";
    for (; *items; items++) {
        const bool is_part = g_ascii_isupper(**items);
        list = is_part ? scratch_format("%s<score-part id='%s'><part-name>%s</part-name>"
                                        "</score-part>",
                                        list, *items, *items)
                       : scratch_format("%s<part-group %s</part-group>", list, *items);
        parts = is_part ? scratch_format("%s<part id='%s'><measure><note><rest/><type>whole</type>"
                                         "</note></measure></part>",
                                         parts, *items)
                        : parts;
    }
    return smuck_score_copy(
        read_text(scratch_format("<score-partwise>%s<part-list>%s</part-list>%s</score-partwise>",
                                 header, list, parts))
            .score);
}

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

TEST(credits_are_kept_and_the_title_still_names_work_and_movement)
{
    smuck_score *score = listed(
        "<work><work-number>Op. 89</work-number><work-title>Winterreise</work-title>"
        "<opus xmlns:xlink='http://www.w3.org/1999/xlink' xlink:href='songs.xml'/></work>"
        "<movement-number>5</movement-number><movement-title>Der Lindenbaum</movement-title>"
        "<identification><creator type='poet'>Müller</creator><creator type='translator'>Baker"
        "</creator><source>Peters</source></identification>"
        "<credit><credit-type>arranger</credit-type><credit-words>Liszt</credit-words></credit>"
        "<credit><credit-type>lyricist</credit-type><credit-words>W. M.</credit-words></credit>",
        LIST("A"));
    assert_ok(smuck_score_retrograde(score, NULL));
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), "Winterreise: Der Lindenbaum");
    const char *xml = after_json(score);
    assert_string_equal(outline_take_warnings(), "");
    assert_found(xml, "<((?:work-|movement-|creator|source)[^<]*)",
                 "work-number>Op. 89 work-title>Winterreise movement-number>5 "
                 "movement-title>Der Lindenbaum creator type=\"lyricist\">Müller "
                 "creator type=\"translator\">Baker creator type=\"arranger\">Liszt source>Peters");
    assert_contains(xml, "xlink:href=\"songs.xml\"");
    encoded(score, "smk");
    assert_contains(outline_take_warnings(), "credits other than the composer's");
    smuck_score_free(score);
}

TEST(a_new_title_replaces_the_movements_too)
{
    smuck_score *score = listed("<movement-title>Minuet</movement-title>", LIST("A"));
    assert_found(encoded(score, "musicxml"), "<(\\w+-title>\\w+)", "movement-title>Minuet");
    smuck_score_set(score, SMUCK_SCORE_TITLE, "Trio");
    assert_found(xml_of(score), "<(\\w+-title>\\w+)", "work-title>Trio");
}

TEST(an_opus_link_that_is_no_uri_is_made_one)
{
    static const char *const cases[][2] = {
        {"http://a.org/b%20c.xml#d", "http://a.org/b%20c.xml#d"},
        {"100%.xml", "100%25.xml"},
        {"1:2", "1%3A2"},
        {"a#b#c", "a%23b%23c"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *work = scratch_format("<work><opus href='%s'/></work>", cases[i][0]);
        assert_found(xml_of(listed(work, LIST("A"))), "href=\"([^\"]*)", cases[i][1]);
    }
}

TEST(a_work_and_a_movement_of_one_name_are_both_kept)
{
    smuck_score *score = listed(
        "<work><work-title>Air</work-title></work><movement-title>Air</movement-title>", LIST("A"));
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), "Air");
    assert_found(after_json(score), "<(\\w+-title>\\w+)", "work-title>Air movement-title>Air");
    smuck_score_free(score);
}

TEST(creators_of_any_type_and_all_the_words_of_a_credit_are_kept)
{
    smuck_score *score =
        listed("<identification><creator type='editor'>Clara\nSchumann</creator>"
               "<creator type='fingered by'>Ed: Jr</creator></identification>"
               "<credit><credit-type>lyricist</credit-type><credit-words>Words by</credit-words>"
               "<credit-words>Heine</credit-words></credit>",
               LIST("A"));
    assert_found(after_json(score), "<creator type=([^<]*)",
                 "\"lyricist\">Words by Heine \"editor\">Clara Schumann \"fingered by\">Ed: Jr");
    assert_string_equal(outline_take_warnings(), "");
    smuck_score_free(score);
}

/** As "start 1 A B stop 1". */
static const char *brackets_of(const smuck_score *score)
{
    char *text =
        g_strdup(found(after_json(score), "(?:<part-group type=\"|<part-name>)(.*?)\"?/?[<>]"));
    char **pieces = g_strsplit(text, "\" number=\"", 0);
    g_free(text);
    text = g_strjoinv("", pieces);
    const char *kept = scratch_format("%s", text);
    g_strfreev(pieces);
    g_free(text);
    return kept;
}

TEST(groups_may_nest_and_overlap_and_keep_their_names)
{
    static const char winds[] =
        "type='start' number='x'><group-name>Winds</group-name>"
        "<group-abbreviation>W.</group-abbreviation><group-symbol>bracket</group-symbol>"
        "<group-barline>yes</group-barline>";
    smuck_score *score = listed(
        "", LIST(winds, "type='start'>", "A", "B", "type='stop' number='1'>", "type='start'>", "C",
                 "type='stop' number='x'>", "D", "type='stop' number='9'>"));
    assert_string_equal(brackets_of(score), "start1 start2 A B stop2 start2 C stop1 D stop2");
    assert_found(after_json(score), "<group-\\w+>(.*?)<", "Winds W. bracket yes");
    smuck_score_free(score);
}

TEST(a_bracket_follows_its_parts_when_they_are_moved_removed_or_overlaid)
{
    smuck_score *score = listed("", LIST("type='start'>", "A", "B", "C", "type='stop'>", "D"));
    SWAP(score->parts.items[0], score->parts.items[1]);
    assert_string_equal(brackets_of(score), "start1 B A C stop1 D");
    SWAP(score->parts.items[2], score->parts.items[3]);
    assert_string_equal(brackets_of(score), "start1 B A stop1 D start1 C stop1");
    smuck_score_free(score);
    score = listed("", LIST("type='start'>", "A", "B"));
    smuck_score *other = smuck_score_copy(score);
    assert_ok(smuck_score_overlay(score, other, NULL));
    assert_string_equal(brackets_of(score), "start1 A B stop1 start1 A B stop1");
    smuck_score_free(other);
    smuck_score_free(score);
}

/* Fingers and strings */

#define TECHNICAL(children) "{<notations><technical>" children "</technical></notations>}"
#define AT(string, fret) TECHNICAL("<string>" #string "</string><fret>" #fret "</fret>")
#define STRING(line, step, octave)                                                                 \
    "<staff-tuning line='" #line "'><tuning-step>" #step "</tuning-step><tuning-octave>" #octave   \
    "</tuning-octave></staff-tuning>"
#define BASS(capo)                                                                                 \
    "{<attributes><clef><sign>TAB</sign></clef><staff-details><staff-lines>4</"                    \
    "staff-lines>" STRING(1, E, 1) STRING(2, A, 1) STRING(3, D, 2) STRING(4, G, 2) capo            \
        "</staff-details></attributes>} "

/** The string and fret of each note, once all are moved by `semitones`. */
static const char *frets_of(const char *sketch, double semitones)
{
    smuck_score *score = smuck_score_copy(written_sketch(sketch));
    SCORE_EACH_NOTE (note, score) {
        smuck_note_set_pitch(note, note->pitch + semitones);
    }
    const char *xml = after_json(score);
    smuck_score_free(score);
    return found(xml, "<(?:string|fret)>(\\d+)");
}

TEST(tablature_keeps_its_clef_lines_tuning_and_capo)
{
    assert_found(after_json(written_sketch(BASS("<capo>2</capo>") "B1" AT(3, 0))),
                 "<(?:sign|staff-lines|tuning-\\w+|capo|string|fret)>(\\w+)",
                 "TAB 4 E 1 A 1 D 2 G 2 2 3 0");
}

TEST(a_moved_note_stays_on_its_string_or_takes_the_nearest_or_loses_its_fret)
{
    static const char line[] = BASS("") "C2" AT(3, 3) " D2" AT(2, 0) " E1" AT(4, 0);
    assert_string_equal(frets_of(line, 2), "3 5 2 2 4 2");
    assert_string_equal(frets_of(line, -1), "3 2 3 4");
    assert_contains(outline_take_warnings(), "frets of notes that no string can play");
    assert_string_equal(frets_of(line, 24), "2 22 2 24 4 24");
    assert_string_equal(frets_of(line, 0.5), "");
    assert_string_equal(frets_of(BASS("<capo>2</capo>") "B1" AT(3, 0), -1), "4 4");
}

TEST(the_notes_of_a_moved_chord_do_not_share_a_string)
{
    assert_string_equal(frets_of(BASS("") "C2" AT(3, 3) " +D2" AT(2, 0), -2), "4 6 3 3");
}

TEST(with_no_tuning_or_one_in_another_octave_a_fret_moves_as_its_note_does)
{
    assert_string_equal(frets_of("E3" AT(4, 2), 3), "4 5");
    assert_string_equal(frets_of("E3" AT(4, 2), -3), "");
    assert_string_equal(frets_of(BASS("") "D3" AT(2, 0), -1), "3 4");
}

/** The MusicXML of a measure that is given as JSON's members, with apostrophes for quotes. */
static const char *measure_from_json(const char *members)
{
    g_autofree char *json = g_strdup_printf(
        "{'format': 'smuck-score', 'version': 1, 'parts': [{'measures': [{%s}]}]}", members);
    return xml_of(from_json(g_strdelimit(json, "'", '"')));
}

TEST(a_staff_with_no_tuning_keeps_its_lines)
{
    assert_found(measure_from_json("'notes': [{'pitch': 40, 'length': 4}], 'marks': [{'kind': "
                                   "'tuning', 'number': -1, 'value': 6}]"),
                 "<staff-(?:lines>|tuning)(\\w*)", "6");
}

TEST(a_fret_that_was_edited_to_fit_the_tuning_is_trusted)
{
    /* An A that was on the open second string has been put on the fifth fret of the first. */
    assert_found(measure_from_json("'notes': [{'pitch': 45, 'length': 4, 'fret': 5, 'technique': "
                                   "{'string': 1, 'open_pitch': 45}}], 'marks': [{'kind': "
                                   "'tuning', 'number': 1, 'value': 40}]"),
                 "<(?:string|fret)>(\\d+)", "1 5");
}

TEST(a_fret_typed_into_json_follows_its_note)
{
    static const char json[] =
        "{\"format\": \"smuck-score\", \"version\": 1, \"parts\": [{\"measures\": "
        "[{\"notes\": [{\"pitch\": 60, \"length\": 4, \"fret\": 1}]}]}]}";
    smuck_score *score = from_json(json);
    SCORE_EACH_NOTE (note, score) {
        smuck_note_set_pitch(note, 62);
    }
    assert_found(xml_of(score), "<fret>(\\d+)", "3");
}

TEST(a_fingering_or_a_bend_is_on_the_first_tied_piece_and_a_fret_on_each)
{
    smuck_score *score = smuck_score_copy(written_sketch(
        "D4:4" TECHNICAL("<fingering>3</fingering><fingering substitution='yes'>4</fingering>"
                         "<pluck>p</pluck><fret>7</fret><bend><bend-alter>2</bend-alter></bend>")));
    assert_ok(smuck_score_rebar(score, &(smuck_meter){2, 4}, 1));
    assert_found(after_json(score), "<((?:fingering|pluck|fret|bend-alter)[^<]*)",
                 "fingering>3 fingering substitution=\"yes\">4 pluck>p fret>7 bend-alter>2 fret>7");
    smuck_score_free(score);
}

#define BEND(semitones, way) "<bend><bend-alter>" #semitones "</bend-alter>" way "</bend>"

TEST(bends_add_up_and_keep_their_pre_bend_and_release)
{
    static const char *const cases[][2] = {
        {BEND(1, "") BEND(0.5, ""), "1.5"},
        {BEND(2, "") BEND(-2, "<release/>"), "2 -2 release"},
        {BEND(2, "") BEND(-2, ""), "2 -2 release"},
        {BEND(1, "<pre-bend/>"), "-1 pre-bend"},
        {BEND(-1, "<pre-bend/>") BEND(-1, "<release/>"), "-1 pre-bend -1 release"},
        {BEND(-3, ""), "-3"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_found(after_json(written_sketch(scratch_format("D4" TECHNICAL("%s"), cases[i][0]))),
                     "(?:<bend-alter>|<(?=pre-bend|release))([^</]*)", cases[i][1]);
    }
}

TEST(harmonics_and_open_and_stopped_notes_are_kept)
{
    const char *xml = after_json(written_sketch(
        "A4" TECHNICAL("<harmonic><artificial/><touching-pitch/></harmonic>") " A4" TECHNICAL(
            "<open/>") " A4" TECHNICAL("<harmon-mute><harmon-closed>yes</harmon-closed></"
                                       "harmon-mute>")));
    assert_found(xml, "<([\\w-]+)/>\\s*(?=<touching|</harmonic|</technical)",
                 "artificial touching-pitch open-string stopped");
    assert_string_equal(outline_take_warnings(), "");
}

TEST(doubling_mutes_beat_repeats_and_small_and_ghost_notes_are_written)
{
    const char *xml = measure_from_json(
        "'meter': [6, 8], 'length': 3, "
        "'notes': [{'pitch': 60, 'length': 1.5, 'small': true, 'ghost': true}], "
        "'marks': [{'kind': 'doubling', 'value': 1}, {'kind': 'mute', 'value': 1, 'text': 'cup'}, "
        "{'kind': 'mute', 'onset': 1.5}, {'kind': 'beat-repeat', 'onset': 1.5, 'value': 1.5}]");
    assert_found(xml, "<((?:double|mute|slash-|type size|notehead|cue)[^<\\n]*)",
                 "double above=\"yes\"/> mute>cup type size=\"cue\">quarter "
                 "notehead parentheses=\"yes\">normal slash-type>quarter slash-dot/> mute>off");
}

/* The numbers of lines */

#define LOWER "{<voice>2</voice>}"
#define GLISSANDO(type) "{<notations><glissando type='" type "'/></notations>}"
#define WEDGE(type)                                                                                \
    "{<direction><direction-type><wedge type='" type                                               \
    "'/></direction-type><staff>2</staff></direction>}"

static const char *numbers_of(const char *element, const char *sketch)
{
    return found(encoded(written_sketch(sketch), "musicxml"),
                 scratch_format("<%s type=\"\\w+\" number=\"(\\d+)", element));
}

TEST(slurs_share_a_number_only_if_they_overlap_neither_in_time_nor_in_the_file)
{
    assert_string_equal(numbers_of("slur", "C5( D5)( E5) F5( | G5)"), "1 1 1 1 1 1");
    assert_string_equal(numbers_of("slur", "C5( D5) -2 C4(" LOWER " D4)" LOWER), "1 1 2 2");
    assert_string_equal(numbers_of("slur", "C5:2 D5( -3 C4(" LOWER " D4)" LOWER " | E5)"),
                        "2 1 1 2");
}

TEST(a_slur_from_one_voice_to_another_keeps_its_ends_together)
{
    /* The upper voice's first slur is its own. Its second stop ends the lower voice's. */
    assert_string_equal(numbers_of("slur", "r C5( D5) E5) -4 C4:4(" LOWER), "2 2 1 1");
}

TEST(each_glissando_of_a_chord_has_its_own_number)
{
    const char *chords = scratch_format("C4%s +E4%s C5%s +E5%s", GLISSANDO("start"),
                                        GLISSANDO("start"), GLISSANDO("stop"), GLISSANDO("stop"));
    assert_string_equal(numbers_of("glissando", chords), "1 2 1 2");
}

TEST(hairpins_that_overlap_get_different_numbers)
{
    const char *hands = scratch_format("< C5 | D5 / -1 %s C3{<voice>2</voice><staff>2</staff>} %s",
                                       WEDGE("diminuendo"), WEDGE("stop"));
    assert_string_equal(numbers_of("wedge", hands), "1 1 2 2");
    assert_string_equal(numbers_of("wedge", "< C5 D5 / E5 -3 C4" LOWER " > D4:2" LOWER " /"),
                        "1 2 1 2");
}

TEST(lines_that_get_new_numbers_are_played_as_before)
{
    static const char *const sketches[] = {
        "r C5) -2 C4(" LOWER " D4(" LOWER " E4)" LOWER " F4" LOWER " G4" LOWER,
        "p < C5 D5 / E5 F5 -4 C4" LOWER " < D4:2" LOWER " /",
    };
    for (size_t i = 0; i < COUNT_OF(sketches); i++) {
        smuck_error why;
        require(round_trip_played(written_sketch(sketches[i]), "musicxml", &why) == TRIP_KEPT, "%s",
                why.message);
    }
}
