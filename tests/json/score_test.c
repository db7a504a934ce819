/* Score JSON: ours, which must keep everything for good, and SMucK's. */
#include <harness/outline.h>
#include <harness/scratch.h>
#include <harness/sketch.h>

#include <score/nodes.h>
#include <smuck/file.h>

#include <glib.h>

#define HEAD "{\"format\": \"smuck-score\", \"version\": 1, "
#define MEASURE(members) HEAD "\"parts\": [{\"measures\": [{" members "}]}]}"
#define NOTES(list) MEASURE("\"notes\": [" list "]")

/** Never edit this file: it stands for all that users have saved. */
static const char stored_path[] = "tests/json/version-1.json";

static smuck_error failure;

/** Single quotes stand for double ones. The score lasts until the next call. */
static const smuck_score *read_json(const char *text)
{
    static smuck_score *score;
    char *json = g_strdelimit(g_strdup(text), "'", '"');
    smuck_score_free(score);
    failure = (smuck_error){0};
    score = smuck_score_decode(json, strlen(json), "a.json", &outlined_warnings, &failure);
    g_free(json);
    return score;
}

static const smuck_part *first_part(const char *text)
{
    const smuck_score *score = read_json(text);
    require(score, "%s", failure.message);
    return smuck_score_part(score, 0);
}

static const char *as_json(const smuck_score *score)
{
    size_t size = 0;
    char *text = smuck_score_encode(score, &size, "json", 0, &outlined_warnings, NULL);
    const char *kept = scratch_format("%s", text);
    free(text);
    return kept;
}

TEST(a_file_of_version_1_opens_whole_and_is_written_the_same)
{
    const smuck_score *score = read_json(scratch_read(stored_path));
    require(score, "%s", failure.message);
    assert_string_equal(as_json(score), scratch_read(stored_path));
    assert_string_equal(outline_take_warnings(), "");
}

TEST(the_members_of_version_1_mean_what_they_did)
{
    const smuck_part *part = first_part(scratch_read(stored_path));
    assert_string_equal(smuck_score_get(part->score, SMUCK_SCORE_TEXT), "Ünïcode \\ \a");
    assert_near(smuck_score_seconds_at(part->score, 1.5), 1, 1e-12);
    assert_memory_equal(part->settings, ((const int[]){71, 129, 0, 2, 90, 30}), 6 * sizeof(int));
    const smuck_measure *measure = part->measures.items[0];
    assert_int_equal(measure->opening.ending, 1 | 4);
    assert_int_equal(measure->closing.ending, ENDING_DISCONTINUE);
    assert_int_equal(measure->marks.items[1].kind, MARK_CLEF);
    assert_int_equal((pass_set)measure->marks.items[18].number, 2 | 1U << 31);
    assert_int_equal(measure->events.items[5].bytes[1], 0x7E);
    assert_near(smuck_note_spelling(measure->notes.items[0]).alteration, -2, 0);
    const smuck_note *note = measure->notes.items[1];
    assert_beats(note->length, 1, 3);
    assert_near(smuck_note_spelling(note).alteration, 1.5, 0);
    assert_int_equal(note->notation.slur_starts, 1 | 1 << 15);
    assert_true(note->extras->lyrics.items[1].extended);
    assert_int_equal(measure->notes.items[2]->notation.signs, 2 * SIGN_SLIDE_STOP - 1);
    const smuck_measure *drums = part->score->parts.items[1]->measures.items[0];
    assert_beats(drums->notes.items[1]->onset, 1000000007, 1000000009);
    assert_int_equal(drums->notes.items[1]->notation.staff_step, -2);
    assert_false(drums->length_is_set);
}

TEST(a_note_with_no_onset_follows_the_others_or_joins_their_chord)
{
    assert_string_equal(
        outline_notes(first_part(
            NOTES("{'pitch': 60, 'length': '2/3'}, {'spelling': 'Eb4', 'length': 1},"
                  "{'pitch': 67, 'length': 1, 'chord': true}, {'rest': true, 'length': 1}"))),
        "60@0+2/3 63@2/3+1 67@2/3+1 r@5/3+1");
}

TEST(a_pitch_that_was_edited_outranks_its_old_spelling)
{
    const smuck_part *part = first_part(NOTES("{'pitch': 68, 'spelling': 'F#4', 'length': 1}"));
    assert_near(part->measures.items[0]->notes.items[0]->pitch, 68, 0);
    assert_false(part->measures.items[0]->notes.items[0]->spelled);
}

TEST(events_and_tempi_may_come_in_any_order)
{
    assert_string_equal(outline_events(first_part(
                            MEASURE("'events': [{'kind': 'controller', 'onset': 2, 'number': 1},"
                                    "{'kind': 'controller', 'number': 7, 'value': 9}]"))),
                        "cc7=9@0 cc1=0@2");
    const smuck_score *score =
        read_json(HEAD "'parts': [], 'tempi': [{'onset': 2, 'bpm': 30}, {'onset': 0, 'bpm': 60}]}");
    assert_near(smuck_score_seconds_at(score, 3), 2 + 2, 1e-12);
}

TEST(an_unknown_member_is_skipped_with_one_warning)
{
    first_part(NOTES("{'pitch': 60, 'length': 1, 'velocty': 1, 'colour': 'red'}"));
    const char *warnings = outline_take_warnings();
    assert_contains(warnings, "a.json: parts[0].measures[0].notes[0].velocty: an unknown member is "
                              "skipped; did you mean 'velocity'?");
    assert_null(strstr(warnings, "colour"));
}

TEST(each_fault_is_named_with_its_place)
{
    static const char *const cases[][2] = {
        {"{\n  'format': smuck}", "a.json:2:17: not valid JSON"},
        {"{'a': 1, 'a': 2}", "duplicate"},
        {"{'voices': 3}", "a.json: this JSON is not a score"},
        {"{'format': 'smuck-score', 'parts': []}", "a.json: version: this is missing"},
        {"{'format': 'smuck-score', 'version': 2}", "version: this smuck reads up to version 1"},
        {HEAD "'parts': 3}", "a.json: parts: expected a list"},
        {HEAD "'parts': [null]}", "a.json: parts[0]: this is missing"},
        {HEAD "'parts': [{'pan': 1.5}]}", "parts[0].pan: expected a whole number from 0 to 127"},
        {HEAD "'parts': [], 'tempi': [{'onset': 0, 'bpm': 0}]}", "tempi[0].bpm: expected a number"},
        {HEAD "'parts': [], 'loose_events': [{'kind': 'bend'}]}", "needs a channel"},
        {MEASURE("'meter': [3]"), "measures[0].meter: expected two numbers"},
        {MEASURE("'marks': [{'kind': 'loud'}]"), "marks[0].kind: expected one of words key clef"},
        {MEASURE("'events': [{'kind': 'sysex', 'bytes': 'f0f'}]"), "bytes: expected pairs"},
        {MEASURE("'events': [{'kind': 'sysex', 'bytes': 'f000'}]"), "from f0 to f7"},
        {MEASURE("'events': [{'kind': 'program', 'value': 128}]"), "events[0]: expected a value"},
        {NOTES("{'pitch': 60}"), "notes[0].length: this is missing"},
        {NOTES("{'length': 1}"), "notes[0].pitch: this is missing"},
        {NOTES("{'pitch': 128, 'length': 1}"), "pitch: expected a number from 0 to 127"},
        {NOTES("{'pitch': 60, 'length': -1}"), "length: expected beats, 0 or more"},
        {NOTES("{'pitch': 60, 'length': '1/0'}"), "length: expected beats"},
        {NOTES("{'spelling': 'H4', 'length': 1}"), "spelling: expected a name"},
        {NOTES("{'pitch': 60, 'length': 1, 'grace': 'after'}"), "must have a length of 0"},
        {NOTES("{'pitch': 60, 'length': 1, 'slur_stops': [17]}"),
         "slur_stops[0]: expected a whole"},
        {NOTES("{'pitch': 60, 'onset': '1/4611686018427387903', 'length': '1/5'}"), "held exactly"},
        {"{'parts': [{'measures': {'1': {}}}]}", "parts[0].measures[0]: this is missing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        require(!read_json(cases[i][0]), "%s was read", cases[i][0]);
        assert_contains(failure.message, cases[i][1]);
    }
}

TEST(a_flood_of_values_or_of_parts_is_refused)
{
    char *commas = g_strnfill(4000001, ',');
    assert_null(read_json(scratch_format(HEAD "'parts': [%s]}", commas)));
    assert_contains(failure.message, "more than the limit of 4000000 JSON values");
    assert_non_null(read_json(scratch_format(HEAD "'parts': [], 'title': '\\'%s'}", commas)));
    g_free(commas);
    GString *parts = g_string_new("{}");
    for (int i = 0; i < 1000; i++) {
        g_string_append(parts, ",{}");
    }
    assert_null(read_json(scratch_format(HEAD "'parts': [%s]}", parts->str)));
    assert_int_equal(failure.status, SMUCK_ERROR_LIMIT);
    g_string_free(parts, true);
}

TEST(a_file_saved_as_utf_16_is_read)
{
    size_t size = 0;
    char *wide = g_convert(HEAD "\r\n\"title\": \"Été\", \"parts\": []}", -1, "UTF-16", "UTF-8",
                           NULL, &size, NULL);
    smuck_score *score = smuck_score_decode(wide, size, "a.json", NULL, &failure);
    require(score, "%s", failure.message);
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_TITLE), "Été");
    smuck_score_free(score);
    g_free(wide);
}

TEST(text_that_is_not_utf_8_is_replaced_and_owned_up_to)
{
    smuck_score *score = smuck_score_new();
    smuck_score_set(score, SMUCK_SCORE_TITLE, "a\xFFz");
    assert_contains(as_json(score), "\"a\uFFFDz\"");
    assert_contains(outline_take_warnings(), "text that is not UTF-8");
    smuck_score_free(score);
}

TEST(smucks_lists_may_be_objects_keyed_in_any_order)
{
    const smuck_part *part = first_part(
        "{'bpm': 90, 'text': 'Sketch', 'parts': {'0': {'text': 'Lead', 'measures': {"
        "'1': {'onset': 4, 'notes': [{'onset': 0, 'beats': 1, 'pitch': 67}]},"
        "'0': {'onset': 0, 'text': 'A', 'ccs': {}, 'notes': {"
        "'1': {'onset': 0.333333, 'beats': 0.666667, 'pitch': -999, 'isRest': 1, 'data': {}},"
        "'0': {'onset': 0, 'beats': 0.333333, 'pitch': 60.5, 'velocity': 0.25, 'isRest': 0,"
        "'text': 'la', 'data': {'1': 7, '0': 3}}}}}}}}");
    assert_string_equal(outline_notes(part), "60.5@0+1/3 r@1/3+2/3 67@4+1");
    assert_string_equal(outline_measures(part), "4 1");
    assert_string_equal(part->name, "Lead");
    assert_near(smuck_score_bpm_at(part->score, 0), 90, 0);
    const smuck_note *note = part->measures.items[0]->notes.items[0];
    assert_near(note->velocity, 0.25, 0);
    assert_string_equal(smuck_note_text(note), "la");
    assert_memory_equal(note->extras->numbers.items, ((const double[]){3, 7}), 2 * sizeof(double));
    assert_string_equal(outline_take_warnings(), "");
}

TEST(smucks_commands_are_the_high_bits_of_a_status_byte)
{
    const smuck_part *part = first_part(
        "{'parts': [{'measures': [{'ccs': [{'command': 11, 'channel': 3, 'data1': 64, 'data2': "
        "127},"
        "{'command': 14, 'data1': 1, 'data2': 96, 'onset': 1.5}, {'command': 12, 'data1': 40},"
        "{'command': 9, 'data1': 60, 'data2': 1}]}]}]}");
    const smuck_measure *measure = part->measures.items[0];
    assert_int_equal(measure->events.count, 3);
    assert_contains(outline_events(part), "cc64=127@0 program=40@0");
    assert_int_equal(measure->events.items[2].value, 96 * 128 + 1 - 8192);
    assert_contains(outline_take_warnings(), "ccs[3]: a command outside 10 to 14 is skipped");
}

TEST(smucks_measures_follow_one_another_if_their_onsets_say_nothing)
{
    assert_string_equal(
        outline_notes(first_part("{'parts': [{'measures': [{'onset': 0, 'notes': [{'beats': 3, "
                                 "'pitch': 60}]}, {'onset': 0, 'notes': [{'beats': 1, 'pitch': "
                                 "200}, {'beats': 1, 'pitch': 62}]}]}]}")),
        "60@0+3 r@3+1 62@3+1");
    assert_contains(outline_take_warnings(), "notes[0].pitch: a note with no pitch from 0 to 127");
}
