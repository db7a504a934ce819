/* The MIDI writer, and the piano roll, which takes the same performed score. */
#include <harness/midi_bytes.h>
#include <harness/outline.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <score/nodes.h>
#include <smuck/file.h>

#include <libxml/parser.h>

static smuck_score *decoded(const void *bytes, size_t size)
{
    smuck_error error;
    smuck_score *score = smuck_score_decode(bytes, size, "x.mid", &outlined_warnings, &error);
    require(score, "%s", error.message);
    return score;
}

/** Frees `score`, and returns what is read of it once it has been written. */
static smuck_score *through(const char *format, smuck_score *score)
{
    smuck_error error;
    size_t size = 0;
    outline_take_warnings();
    void *bytes = smuck_score_encode(score, &size, format, 0, &outlined_warnings, &error);
    require(bytes, "%s", error.message);
    smuck_score_free(score);
    score = decoded(bytes, size);
    free(bytes);
    return score;
}

/** Frees `score`. */
static void assert_written_as(smuck_score *score, const char *format, midi_bytes expected)
{
    size_t size = 0;
    void *bytes = smuck_score_encode(score, &size, format, 0, NULL, NULL);
    require(bytes, "nothing was written");
    assert_memory_equal(bytes, expected.bytes, size < expected.size ? size : expected.size);
    assert_int_equal(size, expected.size);
    free(bytes);
    smuck_score_free(score);
}

static smuck_measure *add_measure(smuck_part *part, smuck_meter meter, int beats)
{
    smuck_measure *measure = smuck_measure_new();
    assert_ok(smuck_part_add(part, measure));
    assert_ok(smuck_measure_set_meter(measure, meter));
    assert_ok(smuck_measure_set_length(measure, smuck_beats(beats, 1)));
    return measure;
}

/** Adds a part of one 4/4 measure, and returns the measure. */
static smuck_measure *add_part(smuck_score *score)
{
    smuck_part *part = smuck_part_new();
    assert_ok(smuck_score_add(score, part));
    return add_measure(part, (smuck_meter){4, 4}, 4);
}

static smuck_note *add_note(smuck_measure *measure, double pitch, double onset, double length)
{
    smuck_note *note = smuck_note_new(pitch, smuck_beat_from_double(length));
    assert_ok(smuck_note_set_onset(note, smuck_beat_from_double(onset)));
    assert_ok(smuck_measure_add(measure, note));
    return note;
}

TEST(a_marker_that_every_part_has_is_written_once_in_the_first_track)
{
    smuck_score *score = smuck_score_new();
    for (int i = 0; i < 3; i++) {
        smuck_measure *measure = add_part(score);
        add_note(measure, 60, 0, 1);
        assert_ok(smuck_measure_set_text(measure, i < 2 ? "Coda" : "Solo"));
    }
    score = through("midi", score);
    const char *markers = "";
    ARRAY_EACH (loose, score->loose_events) {
        if (loose->event.kind == SMUCK_EVENT_META && loose->event.number == 6) {
            markers = scratch_format("%s%d:%.*s ", markers, loose->track, (int)loose->event.size,
                                     (const char *)loose->event.bytes);
        }
    }
    assert_string_equal(markers, "0:Coda 0:Solo ");
    smuck_score_free(score);
}

TEST(a_small_score_gives_the_bytes_that_the_standard_describes)
{
    smuck_score *score = smuck_score_new();
    smuck_measure *measure = add_part(score);
    assert_ok(smuck_score_set(score, SMUCK_SCORE_TITLE, "Air"));
    assert_ok(smuck_score_set_tempo(score, smuck_beats(0, 1), 60));
    assert_ok(smuck_part_set_name(measure->part, "Vn"));
    assert_ok(smuck_part_set_instrument(measure->part, "gm:violin"));
    add_note(measure, 69, 0, 1);
    assert_ok(smuck_note_set_velocity(add_note(measure, 69, 1, 1), 0));
    assert_written_as(score, "mid",
                      MIDI_FILE(1, 480,
                                "00 FF 03 03 'Air' 00 FF 58 04 04 02 18 08 00 FF 51 03 0F4240"
                                "8F 00 FF 2F 00",
                                "00 FF 03 02 'Vn' 00 C0 28 00 B0 07 64 00 0A 40"
                                "00 90 45 7F 83 60 45 00 00 45 01 83 60 45 00 87 40 FF 2F 00"));
}

TEST(midi_to_midi_keeps_every_event_at_its_tick)
{
    const midi_bytes files[] = {
        MIDI_FILE(1, 100,
                  "00 FF 03 01 'T' 00 FF 54 05 0100000000 00 FF 58 04 03 02 0C 08 00 FF 59 02 02 00"
                  "00 FF 51 03 07A121 07 FF 06 02 'FC' 00 FF 58 04 03 02 0C 08 00 FF 51 03 000001"
                  "00 FF 51 03 FFFFFF" MIDI_END,
                  "00 FF 7F 02 0102 03 B7 07 01" MIDI_END,
                  "00 FF 03 01 'A' 00 F0 05 7E 7F 09 01 F7 01 C2 05 00 92 3C 11 01 FF 05 02 FC 20"
                  "00 92 3C 12 01 E2 01 40 01 82 3C 33 01 92 3C 00 01 3E 01 00 3E 00"
                  "01 A2 3C 01 01 D2 02 83 00 FF 2F 00",
                  "00 FF 21 01 01 05 92 30 7F 05 30 00" MIDI_END, "09 92 24 7F 01 24 00" MIDI_END),
        MIDI_FILE(
            0, 96,
            "00 FF 03 01 'T' 00 C1 01 00 90 3C 7F 00 91 3E 7F 60 90 3C 00 01 91 3E 00" MIDI_END),
        MIDI_FILE(0, 96, "00 F0 03 7E 01 F7 10 B3 01 02 10 FF 2F 00"),
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_written_as(decoded(files[i].bytes, files[i].size), i ? "midi0" : "midi", files[i]);
    }
}

TEST(an_edited_key_or_meter_replaces_that_of_the_file)
{
    const midi_bytes file = MIDI_FILE(
        0, 96, "00 FF 58 04 04 02 0C 08 00 FF 59 02 02 00 00 90 3C 7F 82 20 3C 00" MIDI_END);
    smuck_score *score = decoded(file.bytes, file.size);
    assert_ok(smuck_score_rebar(score, &(smuck_meter){6, 8}, 1));
    score->parts.items[0]->measures.items[0]->marks.items[0].value = -1;
    assert_written_as(score, "midi0",
                      MIDI_FILE(0, 96,
                                "00 FF 58 04 06 03 24 08 00 FF 59 02 FF 00"
                                "00 90 3C 7F 82 20 3C 00" MIDI_END));
}

TEST(a_pickup_keeps_the_barlines_in_place)
{
    smuck_score *score = smuck_score_new();
    smuck_measure *pickup = add_part(score);
    assert_ok(smuck_measure_set_length(pickup, smuck_beats(1, 2)));
    add_note(pickup, 60, 0, 0.5);
    add_measure(pickup->part, (smuck_meter){4, 4}, 4);
    add_measure(pickup->part, (smuck_meter){0, 0}, 5);
    add_measure(pickup->part, (smuck_meter){3, 4}, 2);
    score = through("midi", score);
    assert_string_equal(outline_measures(score->parts.items[0]), "1/2 4 5 2");
    smuck_score_free(score);
}

TEST(the_resolution_grows_to_keep_tuplets_exact)
{
    smuck_score *score = smuck_score_new();
    add_note(add_part(score), 60, 1.0 / 7, 1.0 / 9);
    score = through("midi", score);
    assert_string_equal(outline_notes(score->parts.items[0]), "60@1/7+1/9");
    smuck_score_free(score);
}

TEST(a_note_inside_a_longer_one_on_its_key_gets_a_channel_of_its_own)
{
    smuck_score *score = smuck_score_new();
    smuck_measure *measure = add_part(score);
    assert_ok(smuck_part_set(measure->part, SMUCK_PART_PROGRAM, 19));
    add_note(measure, 60, 0, 4);
    add_note(measure, 60, 1, 1);
    add_note(add_part(score), 36, 0, 4);
    score = through("midi", score);
    assert_string_equal(outline_notes(score->parts.items[0]), "60@0+4");
    assert_string_equal(outline_notes(score->parts.items[1]), "36@0+4");
    assert_string_equal(outline_notes(score->parts.items[2]), "60@1+1");
    assert_int_equal(smuck_part_get(score->parts.items[2], SMUCK_PART_PROGRAM), 19);
    assert_int_equal(smuck_part_get(score->parts.items[2], SMUCK_PART_CHANNEL), 2);
    smuck_score_free(score);
}

TEST(microtones_are_bent_and_never_bend_a_note_that_sounds_with_them)
{
    smuck_score *score = smuck_score_new();
    smuck_measure *measure = add_part(score);
    add_note(measure, 60.25, 0, 1);
    add_note(measure, 62, 1, 2);
    add_note(measure, 65.5, 2, 1);
    score = through("midi", score);
    assert_contains(outline_events(score->parts.items[0]), "bend=1024@0 bend=0@1");
    assert_string_equal(outline_notes(score->parts.items[1]), "66@2+1");
    assert_contains(outline_events(score->parts.items[1]), "bend=-2048@2");
    smuck_score_free(score);
}

static smuck_score *orchestra(int parts)
{
    smuck_score *score = smuck_score_new();
    for (int i = 0; i < parts; i++) {
        smuck_measure *measure = add_part(score);
        assert_ok(smuck_part_set(measure->part, SMUCK_PART_PROGRAM, i));
        assert_ok(smuck_part_set(measure->part, SMUCK_PART_PERCUSSION, i % 20 == 3));
        assert_ok(smuck_part_set(measure->part, SMUCK_PART_CHANNEL, i % 2));
        add_note(measure, 60, 0, 1);
    }
    return score;
}

TEST(forty_parts_keep_their_sounds_on_further_ports)
{
    smuck_score *score = through("midi", orchestra(40));
    assert_string_equal(outline_take_warnings(), "");
    assert_int_equal(score->parts.count, 40);
    for (int i = 0; i < 40; i++) {
        assert_int_equal(smuck_part_get(score->parts.items[i], SMUCK_PART_PROGRAM), i);
        assert_int_equal(smuck_part_get(score->parts.items[i], SMUCK_PART_PERCUSSION), i % 20 == 3);
    }
    smuck_score_free(score);
}

TEST(all_that_is_lost_is_named_in_one_warning)
{
    smuck_score *score = orchestra(17);
    smuck_part *part = score->parts.items[0];
    assert_ok(smuck_part_set_instrument(part, "bell.json"));
    assert_ok(smuck_note_set_numbers(part->measures.items[0]->notes.items[0], &(double){1}, 1));
    smuck_score_free(through("midi0", score));
    assert_string_equal(
        outline_take_warnings(),
        "not carried into MIDI format 0: instruments other than General MIDI's, the "
        "sounds of parts for which no channel is left, the division of a channel "
        "into parts and user numbers\n");
}

TEST(lyrics_keep_their_words_and_the_composer_is_credited)
{
    smuck_score *score = smuck_score_new();
    assert_ok(smuck_score_set(score, SMUCK_SCORE_COMPOSER, "Schubert"));
    smuck_measure *measure = add_part(score);
    static const char *const syllables[] = {"Rös", "lein", "rot"};
    for (int i = 0; i < 3; i++) {
        smuck_note *note = add_note(measure, 60, i, 1);
        assert_ok(note_add_lyric(note, (lyric){1, i == 0}, syllables[i]));
    }
    score = through("midi", through("midi", score));
    assert_string_equal(smuck_score_get(score, SMUCK_SCORE_COMPOSER), "Schubert");
    size_t lyric_events = 0;
    ARRAY_EACH (loose, score->loose_events) {
        lyric_events += loose->event.number == 5;
    }
    assert_int_equal(lyric_events, 3);
    for (size_t i = 0; i < 3; i++) {
        const smuck_note *note = score->parts.items[0]->measures.items[0]->notes.items[i];
        assert_string_equal(smuck_note_text(note), syllables[i]);
        assert_int_equal(note->extras->lyrics.items[0].hyphenated, i == 0);
    }
    smuck_score_free(score);
}

/** How often each note occurs, by key, and by onset and length in thirds of a beat. */
typedef struct {
    uint8_t counts[3][12][7];
} note_census;

static note_census census_of(const smuck_score *score)
{
    note_census census = {0};
    ARRAY_EACH (part, score->parts) {
        ARRAY_EACH (measure, (*part)->measures) {
            ARRAY_EACH (note, (*measure)->notes) {
                const long onset = lround(smuck_beat_to_double(smuck_note_position(*note)) * 3);
                const long length = lround(smuck_beat_to_double((*note)->length) * 3);
                require(onset < 12 && length < 7, "a note has moved or grown");
                census.counts[lround((*note)->pitch) - 60][onset][length]++;
            }
        }
    }
    return census;
}

TEST(random_tangles_of_unisons_keep_every_note_in_both_formats)
{
    dice rolls = {5};
    for (int round = 0; round < 300; round++) {
        smuck_score *score = smuck_score_new();
        for (int parts = dice_between(&rolls, 1, 3); parts > 0; parts--) {
            smuck_measure *measure = add_part(score);
            for (int notes = dice_between(&rolls, 0, 15); notes > 0; notes--) {
                const int pitch = dice_between(&rolls, 60, 62);
                const int onset = dice_between(&rolls, 0, 11);
                add_note(measure, pitch, onset / 3.0, dice_between(&rolls, 0, 6) / 3.0);
            }
        }
        const note_census before = census_of(score);
        score = through(round % 2 ? "midi" : "midi0", score);
        const note_census after = census_of(score);
        assert_memory_equal(&before, &after, sizeof before);
        assert_string_equal(outline_take_warnings(), "");
        smuck_score_free(score);
    }
}

TEST(a_silence_too_long_for_one_delta_time_is_waited_out_and_an_endless_one_is_refused)
{
    smuck_score *score = smuck_score_new();
    smuck_measure *measure = add_part(score);
    add_note(measure, 60, 0, 600000);
    smuck_score *read = through("midi", smuck_score_retain(score));
    assert_beats(read->parts.items[0]->measures.items[0]->notes.items[0]->length, 600000, 1);
    smuck_score_free(read);
    assert_ok(smuck_measure_set_length(measure, smuck_beats(INT64_MAX / 2, 1)));
    smuck_error error;
    assert_int_equal(smuck_score_write(score, scratch_path("x.mid"), NULL, 0, NULL, &error),
                     SMUCK_ERROR_LIMIT);
    assert_contains(error.message, "x.mid: the score is too long");
    assert_string_equal(scratch_read(scratch_path("x.mid")), "");
    smuck_score_free(score);
}

TEST(a_format_is_chosen_by_name_or_by_extension_in_any_case)
{
    assert_string_equal(smuck_format_choose("A.MID", NULL, NULL), "midi");
    assert_string_equal(smuck_format_choose("a.svg", "midi0", NULL), "midi0");
    assert_string_equal(smuck_format_choose(NULL, ".kar", NULL), "midi");
    assert_string_equal(smuck_format_extension("midi0"), "mid");
    smuck_error error;
    assert_null(smuck_format_choose("a.mid/b", NULL, &error));
    assert_int_equal(error.status, SMUCK_ERROR_ARGUMENT);
    assert_contains(error.message, "midi, midi0");
    assert_true(smuck_path_is_score("a.rmi"));
    assert_false(smuck_path_is_score("a.svg"));
}

typedef struct {
    double x, y, width;
} box;

static box next_box(const char **svg)
{
    box found = {0};
    const char *at = strstr(*svg, "<rect x=\"");
    require(at, "there are no more boxes");
    char *end = NULL;
    found.x = strtod(at + strlen("<rect x=\""), &end);
    found.y = strtod(end + strlen("\" y=\""), &end);
    found.width = strtod(end + strlen("\" width=\""), &end);
    *svg = end;
    return found;
}

TEST(a_piano_roll_draws_time_across_and_pitch_upwards_and_text_stays_text)
{
    smuck_score *score = smuck_score_new();
    smuck_measure *measure = add_part(score);
    assert_ok(smuck_score_set(score, SMUCK_SCORE_TITLE, "<script>&\x01\xFF\xEF\xBF\xBF]]>"));
    add_note(measure, 60, 0, 1);
    add_note(measure, 62, 1, 2);
    assert_ok(smuck_note_set_text(add_note(measure, 66, 3, 1), "</title>"));
    size_t size = 0;
    char *svg = smuck_score_encode(score, &size, "svg", 0, NULL, NULL);
    require(svg, "nothing was written");
    xmlDoc *document = xmlReadMemory(svg, (int)size, "", NULL, XML_PARSE_NONET);
    assert_non_null(document);
    assert_null(strstr(svg, "<script"));
    const char *notes = strstr(svg, "id=\"part-0\"");
    require(notes, "the part is missing");
    const box c = next_box(&notes);
    const box d = next_box(&notes);
    const box f_sharp = next_box(&notes);
    assert_true(d.x > c.x && d.y < c.y);
    assert_near(f_sharp.x - d.x, 2 * (d.x - c.x), 0.05);
    assert_near(d.y - f_sharp.y, 2 * (c.y - d.y), 0.05);
    assert_near(d.width, 2 * c.width, 1);
    xmlFreeDoc(document);
    free(svg);
    smuck_score_free(score);
}
