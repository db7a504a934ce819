/* Chord symbols, scales and intervals, and the commands that print them. */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <score/interval.h>
#include <support/array.h>

static const char *names_of(const smuck_tones *tones)
{
    const char *names = "";
    for (size_t i = 0; i < tones->count; i++) {
        char name[SMUCK_PITCH_NAME_SIZE];
        names = scratch_format("%s%s%s", names, i ? " " : "",
                               smuck_spelling_name(tones->tones[i], name));
    }
    return names;
}

static const char *chord(const char *symbol)
{
    smuck_tones tones;
    smuck_error error;
    return smuck_chord_tones(symbol, 4, &tones, &error) ? scratch_format("%s", error.message)
                                                        : names_of(&tones);
}

static const char *scale(const char *name, const char *root)
{
    smuck_spelling spelling;
    smuck_tones tones;
    smuck_error error;
    assert_true(smuck_spelling_parse(root, &spelling));
    return smuck_scale_tones(name, spelling, &tones, &error) ? scratch_format("%s", error.message)
                                                             : names_of(&tones);
}

/** `symbols` has spaces between them. */
static void assert_chords(const char *symbols, const char *expected)
{
    for (const char *at = symbols; *at; at += strspn(at, " ")) {
        const char *symbol = scratch_format("%.*s", (int)strcspn(at, " "), at);
        require(strcmp(chord(symbol), expected) == 0, "%s is %s, not %s", symbol, chord(symbol),
                expected);
        at += strlen(symbol);
    }
}

TEST(triads_have_their_usual_names)
{
    assert_chords("C CM Cmaj", "C4 E4 G4");
    assert_chords("Cm Cmin C- Cmi", "C4 Eb4 G4");
    assert_chords("Cdim C° Co", "C4 Eb4 Gb4");
    assert_chords("Caug C+", "C4 E4 G#4");
    assert_chords("Csus Csus4", "C4 F4 G4");
    assert_chords("Csus2", "C4 D4 G4");
    assert_chords("C5 C(no3)", "C4 G4");
    assert_chords("F#m F♯m", "F#4 A4 C#5");
}

TEST(sixths_and_sevenths_are_spelled_in_thirds)
{
    assert_chords("C6", "C4 E4 G4 A4");
    assert_chords("C6/9 C69", "C4 E4 G4 A4 D5");
    assert_chords("C7 Cdom7", "C4 E4 G4 Bb4");
    assert_chords("Cmaj7 CM7 CΔ CΔ7", "C4 E4 G4 B4");
    assert_chords("CmMaj7 Cm(maj7) C-Δ", "C4 Eb4 G4 B4");
    assert_chords("Cm7b5 Cø Cø7", "C4 Eb4 Gb4 Bb4");
    assert_chords("Cdim7", "C4 Eb4 Gb4 Bbb4");
    assert_chords("C7sus4 Csus7", "C4 F4 G4 Bb4");
}

TEST(extensions_imply_the_seventh_and_ninth_and_a_thirteenth_has_no_eleventh)
{
    assert_chords("C9", "C4 E4 G4 Bb4 D5");
    assert_chords("Cm11", "C4 Eb4 G4 Bb4 D5 F5");
    assert_chords("C13", "C4 E4 G4 Bb4 D5 A5");
    assert_chords("Cadd9", "C4 E4 G4 D5");
    assert_chords("Cmadd9", "C4 Eb4 G4 D5");
}

TEST(an_altered_degree_replaces_the_natural_one)
{
    assert_chords("C7#5 C7+ Caug7 C7(+5)", "C4 E4 G#4 Bb4");
    assert_chords("C7b9#9 C7(b9,#9)", "C4 E4 G4 Bb4 Db5 D#5");
    assert_chords("C13b9", "C4 E4 G4 Bb4 Db5 A5");
    assert_chords("C7alt", "C4 E4 Gb4 G#4 Bb4 Db5 D#5");
}

TEST(a_slash_bass_is_the_nearest_below_the_root)
{
    assert_chords("C/E", "E3 C4 E4 G4");
    assert_chords("Am/G", "G4 A4 C5 E5");
    assert_chords("C/C", "C3 C4 E4 G4");
}

TEST(what_is_no_chord_symbol_is_refused)
{
    static const char *const symbols[] = {"",   "H7",  "C77",   "C8",  "Cfoo",
                                          "C/", "C/X", "C7(b9", "Cadd"};
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        assert_contains(chord(symbols[i]), "is no chord symbol");
    }
    smuck_tones tones;
    assert_int_equal(smuck_chord_tones("C13", 9, &tones, NULL), SMUCK_ERROR_INPUT);
    assert_int_equal(smuck_chord_tones("C", INT32_MIN, &tones, NULL), SMUCK_ERROR_INPUT);
}

TEST(a_scale_is_spelled_from_its_root)
{
    assert_string_equal(scale("major", "F#3"), "F#3 G#3 A#3 B3 C#4 D#4 E#4");
    assert_string_equal(scale("harmonic minor", "g"), "G4 A4 Bb4 C5 D5 Eb5 F#5");
    assert_string_equal(scale("blues", "a2"), "A2 C3 D3 Eb3 E3 G3");
}

TEST(the_church_modes_are_the_white_keys)
{
    static const char *const modes[] = {"ionian",     "dorian",  "phrygian", "lydian",
                                        "mixolydian", "aeolian", "locrian"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        assert_null(strpbrk(scale(modes[i], (const char[]){"CDEFGAB"[i], '\0'}), "#b"));
    }
}

TEST(every_scale_rises_within_an_octave)
{
    for (size_t i = 0; smuck_scale_name(i); i++) {
        smuck_tones tones;
        assert_ok(
            smuck_scale_tones(smuck_scale_name(i), (smuck_spelling){SMUCK_C, 0, 4}, &tones, NULL));
        assert_true(tones.count >= 5 && smuck_spelling_pitch(tones.tones[tones.count - 1]) < 72);
        for (size_t t = 1; t < tones.count; t++) {
            assert_true(smuck_spelling_pitch(tones.tones[t]) >
                        smuck_spelling_pitch(tones.tones[t - 1]));
        }
    }
}

TEST(scale_names_match_loosely_and_a_wrong_one_gets_the_likely_fix)
{
    assert_string_equal(scale("WHOLE_tone", "c"), scale("whole tone", "c"));
    assert_contains(scale("dorain", "c"), "did you mean 'dorian'");
    assert_contains(scale("major", "g9"), "leaves the pitches 0 to 127");
}

TEST(an_interval_has_steps_and_semitones)
{
    static const struct {
        const char *name;
        int steps, semitones, fifths;
    } cases[] = {{"P1", 0, 0, 0},     {"m2", 1, 1, -5},  {"M3", 2, 4, 4},
                 {"A4", 3, 6, 6},     {"d5", 4, 6, -6},  {"d7", 6, 9, -9},
                 {"-P5", -4, -7, -1}, {"+M9", 8, 14, 2}, {"AA1", 0, 2, 14}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        interval parsed;
        assert_true(interval_parse(cases[i].name, &parsed));
        assert_int_equal(parsed.steps, cases[i].steps);
        assert_near(parsed.semitones, cases[i].semitones, 0);
        assert_int_equal(interval_fifths(parsed), cases[i].fifths);
    }
    static const char *const wrong[] = {"", "-", "M", "M5", "P3", "m0", "3", "M2.0", "M99"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        require(!interval_parse(wrong[i], &(interval){0}), "'%s' was taken", wrong[i]);
    }
}

TEST(a_key_signature_alters_letters_in_the_order_of_fifths)
{
    static const smuck_letter sharps[] = {SMUCK_F, SMUCK_C, SMUCK_G, SMUCK_D,
                                          SMUCK_A, SMUCK_E, SMUCK_B};
    for (int count = 0; count <= 7; count++) {
        for (int i = 0; i < 7; i++) {
            assert_int_equal(key_alteration(count, sharps[i]), i < count);
            assert_int_equal(key_alteration(-count, sharps[6 - i]), -(i < count));
        }
        assert_int_equal(spelling_fifths(spelling_of_fifths(-2 * count)), -2 * count);
    }
}

TEST(the_commands_print_numbers_or_names_on_one_line)
{
    assert_string_equal(SMUCK("chord", "Am", "--octave", "2").out, "45 48 52\n");
    assert_string_equal(SMUCK("chord", "Eb7", "--names").out, "Eb4 G4 Bb4 Db5\n");
    assert_string_equal(SMUCK("scale", "pentatonic", "60").out, "60 62 64 67 69\n");
    assert_contains(SMUCK("scale", "--list").out, "\ndorian\n");
}

TEST(the_commands_tell_bad_input_from_bad_usage)
{
    assert_int_equal(SMUCK("chord", "H").status, 1);
    assert_int_equal(SMUCK("scale", "major", "x").status, 1);
    assert_int_equal(SMUCK("chord").status, 2);
    assert_int_equal(SMUCK("chord", "C", "--octave", "10").status, 2);
}
