/* Writing parts for an instrument. */
#include <harness/music.h>
#include <harness/outline.h>

#include <score/nodes.h>
#include <smuck/transform.h>

static const smuck_part *part_for(const char *name)
{
    smuck_score *score = smk("c4");
    smuck_error error;
    require(!smuck_score_transform(score, "for-instrument", name, NULL, 0, NULL, &error), "%s",
            error.message);
    return smuck_score_part(score, 0);
}

static int semitones_of(const smuck_part *part)
{
    ARRAY_EACH (mark, part->measures.items[0]->marks) {
        if (mark->kind == MARK_TRANSPOSITION) {
            return (int)mark->value;
        }
    }
    return 0;
}

TEST(a_clarinet_part_is_printed_a_tone_higher_and_sounds_the_same)
{
    const char *xml = encoded(after("for-instrument clarinet in Bb", smk("k1b f4 b4")), "musicxml");
    assert_contains(xml, "<part-name>Clarinet in Bb</part-name>");
    assert_contains(xml, "<midi-program>72</midi-program>");
    assert_contains(xml, "<fifths>1</fifths>");
    assert_contains(xml, "<diatonic>-1</diatonic>");
    assert_contains(xml, "<chromatic>-2</chromatic>");
    assert_contains(xml, "<step>G</step>");
    assert_contains(xml, "<step>C</step>");
    assert_string_equal(pitches_of(read_text(xml).score), "F4 Bb4");
}

TEST(a_low_part_takes_the_instruments_clef_and_octave)
{
    const smuck_score *cello =
        written_sketch("{<attributes><clef><sign>F</sign><line>4</line></clef></attributes>} Eb2");
    const char *xml = encoded(after("for-instrument baritone sax", cello), "musicxml");
    assert_contains(xml, "<sign>G</sign>");
    assert_null(strstr(xml, "<sign>F</sign>"));
    assert_contains(xml, "<octave-change>-1</octave-change>");
    assert_contains(xml, "<octave>4</octave>");
}

TEST(instruments_are_known_as_people_write_them)
{
    // clang-format off
    static const struct { const char *name; int semitones; } cases[] = {
        {"clarinet", -2}, {"Bb clarinet", -2}, {"B♭ Clarinet", -2}, {"B-flat clarinet", -2},
        {"Klarinette in B", -2}, {"B-Klarinette", -2}, {"clarinette en si bémol", -2},
        {"clarinetto in Sib", -2}, {"Clarinets in A", -3}, {"clarinetto in La", -3},
        {"Clarinet (Eb)", 3}, {"Es-Klarinette", 3}, {"petite clarinette", 3}, {"clarinet in C", 0},
        {"Klarinette in H", -1}, {"bass clarinet", -14}, {"Bb bass clarinet", -14},
        {"Bassklarinette in A", -15}, {"clarinette basse", -14}, {"contrabass clarinet", -26},
        {"basset horn", -7}, {"corno di bassetto", -7}, {"Bassetthorn", -7},
        {"soprano sax", -2}, {"alto sax", -9}, {"Altsaxophon in Es", -9}, {"saxophone ténor", -14},
        {"E♭ Alto Saxophone", -9}, {"sax in Bb", -14}, {"bari sax", -21}, {"bass saxophone", -26},
        {"trumpet", -2}, {"trumpet in C", 0}, {"Trompete in D", 2}, {"tromba in Mi bemolle", 3},
        {"piccolo trumpet in A", 9}, {"cornet", -2}, {"Flügelhorn", -2},
        {"French horn", -7}, {"corno in Fa", -7}, {"Hörner in Es", -9}, {"cor en ré", -10},
        {"horn in C", -12}, {"horn in Bb basso", -14}, {"horn in Bb alto", -2}, {"horn in F#", -6},
        {"horn in A", -3}, {"Horn in As", -4}, {"tenor horn", -9}, {"Tenorhorn", -14},
        {"cor anglais", -7}, {"Englischhorn", -7}, {"oboe d'amore", -3}, {"hautbois d’amour", -3},
        {"alto flute", -5}, {"flûte en sol", -5}, {"piccolo", 12}, {"ottavino", 12},
        {"contrabassoon", -12}, {"Kontrafagott", -12}, {"double bass", -12}, {"contrabbasso", -12},
        {"contrebasse", -12}, {"guitar", -12}, {"electric guitar", -12}, {"bass guitar", -12},
        {"electric bass", -12}, {"glockenspiel", 24}, {"xylophone", 12}, {"celesta", 12},
        {"descant recorder", 12}, {"Altblockflöte in F", 0}, {"bass recorder", 12},
        {"euphonium", 0}, {"euphonium in treble clef", -14}, {"Euphonium T.C.", -14},
        {"Clarinet 2 in A", -3}, {"1st B♭ Trumpet", -2}, {"Cl. in Sib", -2}, {"mellophone", -7},
        {"trombone in Bb", 0}, {"tuba in Eb, treble clef", -21}, {"viola", 0}, {"marimba", 0},
    };
    // clang-format on
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const int semitones = semitones_of(part_for(cases[i].name));
        require(semitones == cases[i].semitones, "%s sounds %d away", cases[i].name, semitones);
    }
    assert_string_equal(part_for("corno in Mib")->name, "Horn in Eb");
    assert_string_equal(part_for("tromba in Do")->name, "Trumpet in C");
    assert_string_equal(part_for("Bratsche")->name, "Viola");
}

TEST(an_unknown_instrument_or_a_key_that_it_is_not_made_in_is_refused)
{
    static const char *const names[] = {
        "kazoo",
        "clarinet in Q",
        "alto sax in D",
        "bass oboe",
        "violin in Bb",
        "clarinet in A Bb",
        "alto",
        "in",
        "Bb",
        "clarinet trumpet",
        "♭",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        smuck_error error = {0};
        require(smuck_transform_check("for-instrument", names[i], &error) == SMUCK_ERROR_ARGUMENT,
                "it took '%s'", names[i]);
        assert_contains(error.message, names[i]);
    }
}

TEST(concert_and_a_concert_pitch_instrument_take_a_transposition_away)
{
    const smuck_score *horn = after("for-instrument horn", smk("c4"));
    assert_string_equal(marks_of(after("for-instrument concert", horn), MARK_TRANSPOSITION), "");
    assert_string_equal(marks_of(after("for-instrument flute", horn), MARK_TRANSPOSITION), "");
    assert_string_equal(marks_of(after("for-instrument trumpet", horn), MARK_TRANSPOSITION),
                        "-2@0");
}

TEST(the_instruments_sound_replaces_the_parts_own_and_drums_are_left_alone)
{
    const smuck_score *band =
        after("for-instrument tenor sax",
              smk("@part Lead\nc4 @program 5 @cc 64 127 d\n@part Kit\n@percussion c2"));
    const smuck_part *lead = smuck_score_part(band, 0);
    assert_int_equal(lead->settings[SMUCK_PART_PROGRAM], 66);
    assert_string_equal(outline_events(lead), "cc64=127@1");
    assert_string_equal(smuck_part_name(smuck_score_part(band, 1)), "Kit");
    assert_int_equal(semitones_of(smuck_score_part(band, 1)), 0);
}

TEST(a_clarinet_is_not_plucked_and_has_no_pedal)
{
    const smuck_score *plucked = written_sketch("'pizz. pp' {<direction><direction-type><pedal "
                                                "type='start'/></direction-type></direction>} "
                                                "C4");
    const smuck_score *clarinet = performed(after("for-instrument clarinet", plucked));
    assert_string_equal(events_of(clarinet), "");
    assert_string_equal(velocities_of(clarinet), "0.3");
    assert_string_equal(events_of(performed(after("for-instrument viola", plucked))),
                        "program 0 45");
}
