/* The small files in scores/, each with one thing that is easy to read or to play wrongly. */
#include "played.h"

#include <harness/process.h>
#include <harness/scratch.h>

#include <score/nodes.h>
#include <smuck/file.h>

static const char *path_of(const char *name)
{
    return scratch_format("tests/perform/scores/%s%s", name, strchr(name, '.') ? "" : ".musicxml");
}

static const smuck_score *played(const char *name)
{
    static smuck_score *written;
    smuck_error error;
    smuck_score_free(written);
    written = smuck_score_read(path_of(name), NULL, &error);
    require(written, "%s", error.message);
    const reading performed = perform_reading((reading){written, ""}, 0);
    require(performed.score, "%s", performed.error.message);
    return performed.score;
}

static const char *programs_of(const smuck_score *score)
{
    const char *text = "";
    EACH_CHILD (part, score->parts) {
        text = part->settings[SMUCK_PART_PERCUSSION]
                   ? scratch_format("%s drums", text)
                   : scratch_format("%s %d", text, part->settings[SMUCK_PART_PROGRAM]);
    }
    return text + 1;
}

static const struct {
    const char *name;
    const char *(*describe)(const smuck_score *score);
    const char *expected;
} cases[] = {
    {"small-notes-silent", pitches_of, "E5 A4 C5 E4"},
    {"unison-struck-twice", notes_of, "C4 0 4, E4 1 1, G4 2 1, E4 3 1"},
    {"tab-staff-doubled", pitches_of, "E3"},
    {"slash-placeholders", pitches_of, "F2 C4 F4 A4 C4 F4 A4 C4 F4 A4 C4 F4 A4"},
    {"chords-only-silent", pitches_of, "F2 C4 F4 A4 G2 B3 D4 G4"},
    {"drums-written-as-pitches", pitches_of, "36 38 42"},
    {"open-hi-hat", pitches_of, "42 46"},
    {"drum-ghost-note", velocities_of, "0.6 0.3"},
    {"artificial-harmonic", pitches_of, "A6"},
    {"octave-double", pitches_of, "C5 C6"},
    {"beat-repeat", pitches_of, "C3 G3 C3 G3 C3 G3 C3 G3"},
    {"tie-into-grace", pitches_of, "E5 D5"},
    {"quinto-is-piano", programs_of, "52 52 52"},
    {"bad-jump-drops-repeats", order_of, "0 1 0 1 2 3"},
    {"stray-jump-drops-repeats", order_of, "0 1 0 2 3"},
    {"da-capo-wrong-movement", order_of, "0 1 2 0 1 2 3 4 3 4 5 6 5 6 3 4"},
    {"da-capo-without-fine", order_of, "0 1 0 1 2 3 2 3 0 1"},
    {"repeat-count-in-words", order_of, "0 1 0 1 0 1 0 1 2"},
    {"refrain-and-verses", order_of, "0 1 2 5 1 2 5 1 3 6 1 4"},
    {"ending-at-start-of-repeat", order_of, "0 1 2 1 2 3"},
    {"multirest-in-one-measure", notes_of, "C4 0 4, C4 16 4"},
    {"surplus-rest-stalls", notes_of, "A2 0 1, F4 0 1, F2 1 1, A4 1 1, F2 3 3, F4 3 3"},
    {"whole-rest-overfills", notes_of, "G4 0 3, C3 3 3, A4 3 3"},
    {"polymeter", pitches_of, "C3 C5 E3 G3 C3 D5 E3 G3 C3 C5 E3 G3 C3 D5 E3 G3"},
    {"meter-per-staff", notes_of, "C3 0 4, C5 0 3, D5 3 3, D3 4 4, E5 6 3, E3 8 4, F5 9 3"},
    {"dynamic-as-text", velocities_of, "0.7 0.3 0.8"},
    {"simile-staccato", notes_of,
     "C4 0 0.5, D4 1 0.5, E4 2 0.5, F4 3 0.5, C4 4 0.5, D4 5 0.5, E4 6 0.5, F4 7 0.5"},
    {"pedal-as-word", events_of, "cc64 0 127, cc64 4 0"},
    {"drums-in-mid-song.mid", programs_of, "48 drums"},
    {"ports-by-device-name.mid", programs_of, "40 73"},
};

TEST(each_plays_the_notes_that_a_musician_would)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *found = cases[i].describe(played(cases[i].name));
        require(strcmp(found, cases[i].expected) == 0, "%s plays %s", cases[i].name, found);
    }
}

static double bpm_of(const char *name, double beat)
{
    return smuck_score_bpm_at(played(name), beat);
}

TEST(words_move_the_tempo_the_way_that_they_say)
{
    assert_near(bpm_of("tempo-in-text", 0), 80, 0);
    assert_true(bpm_of("tempo-word-unknown", 7.9) > 80);
    assert_true(bpm_of("tempo-word-unknown", 15.9) < 80);
    assert_true(bpm_of("ritenuto-sticks", 6) < 100);
    assert_near(bpm_of("ritenuto-sticks", 60), 100, 0);
    assert_true(bpm_of("relative-word-as-tempo", 12) > 72);
    assert_true(bpm_of("tempo-primo-missed", 6) < 100);
    assert_near(bpm_of("tempo-primo-missed", 9), 100, 0);
    assert_near(bpm_of("tempo-word-doubled", 7.5), 80, 1e-9);
    assert_near(bpm_of("tempo-word-doubled", 12), 80, 1e-9);
}

static size_t event_count(const char *name)
{
    return smuck_measure_event_count(smuck_part_measure(smuck_score_part(played(name), 0), 0));
}

TEST(hairpins_and_bends_move_a_note_and_stay_in_bounds)
{
    assert_true(event_count("guitar-bend") > 4);
    assert_true(event_count("hairpin-on-held-note") > 4);
    const smuck_score *fading = played("dynamics-drift");
    SCORE_EACH_NOTE (note, fading) {
        assert_in_range(note->velocity * 100, 25, 40);
    }
}

TEST(notes_end_where_a_midi_file_means_them_to)
{
    assert_non_null(strstr(notes_of(played("all-notes-off.mid")), "C4 0 1"));
    assert_non_null(strstr(notes_of(played("missing-note-off-cascade.mid")), "C4 2 1, C4 4 1"));
}

TEST(text_is_read_and_written_whole)
{
    assert_non_null(strstr(SMUCK("info", path_of("undefined-byte-in-text.mid")).out, "Píse"));
    assert_non_null(
        strstr(SMUCK("info", path_of("gbk-korean-text.mid"), "--encoding=gbk").out, "茉莉花"));
    assert_int_equal(SMUCK("run", path_of("lua-utf16.lua")).status, 0);
    assert_string_not_equal(pitches_of(played("json-taken-for-smuckish.json")), "");
    const char *credits = SMUCK("convert", path_of("credits-lost"), "--to=musicxml", "-o", "-").out;
    assert_true(strstr(credits, "\"lyricist\">Bob<") && strstr(credits, "\"arranger\">Cy<"));
    assert_non_null(strstr(
        SMUCK("convert", path_of("slur-numbers-clash"), "--retrograde", "--to=musicxml", "-o", "-")
            .out,
        "slur type=\"start\" number=\"2\""));
}
