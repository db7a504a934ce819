/* Pedals, programs and mutes. */
#include "played.h"

#include <harness/scratch.h>
#include <score/nodes.h>

TEST(the_pedal_is_a_controller_that_is_changed_after_the_new_note_and_lifted_at_the_end)
{
    assert_events(
        PEDAL("start") "C4 " PEDAL("change") "D4 " PEDAL("stop") "E4 " PEDAL("start") "F4",
        "cc64 0 127, cc64 1 0, cc64 1.0625 127, cc64 2 0, cc64 3 127, cc64 4 0");
    assert_events("'una corda' C4 'tre corde' D4", "cc67 0 127, cc67 1 0");
}

TEST(pizzicato_and_changes_of_instrument_are_programs_even_after_a_jump)
{
    const char *viola = "<part-name>Viola</part-name>";
    const reading plucked =
        perform_reading(read_text(sketch_xml(viola, "C4 'pizz.' C4 :| 'arco' C4")), 0);
    assert_string_equal(events_of(plucked.score),
                        "program 1 45, program 2 41, program 3 45, program 4 41");
    assert_events("C4 {<sound><midi-instrument "
                  "id='a'><midi-program>69</midi-program></midi-instrument></sound>} "
                  "C4 {<sound pizzicato='yes'/>} C4",
                  "program 1 68, program 2 45");
}

TEST(pedalling_in_words_and_glyphs_is_played)
{
    assert_events("'Ped.' C4 | D4 '*' E4", "cc64 0 127, cc64 2 0");
    assert_events("'\uE650' C4 '\uE650' D4 '\uE655' E4",
                  "cc64 0 127, cc64 1 0, cc64 1.0625 127, cc64 2 0");
    assert_events("'u.c.' C4 't.c.' D4 'mit Verschiebung' E4 'ohne Verschiebung' F4",
                  "cc67 0 127, cc67 1 0, cc67 2 127, cc67 3 0");
    assert_events("'Sost. Ped.' C4 '*' D4", "cc66 0.0625 127, cc66 1 0");
    assert_events("'1/2 Ped.' C4", "cc64 0 127, cc64 1 0");
    assert_events("'soft pedal' C4", "cc67 0 127, cc67 1 0");
}

TEST(words_that_take_the_pedal_away_lift_it)
{
    static const char *const words[] = {"via il pedale", "enlevez la pédale", "Pedal aufheben",
                                        "without the pedal", "✱"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        assert_events(scratch_format("'Ped.' C4 '%s' D4", words[i]), "cc64 0 127, cc64 1 0");
    }
    assert_events("'con ped., senza rit.' C4", "cc64 0 127, cc64 1 0");
}

TEST(a_pedal_left_to_the_player_changes_with_the_measure_and_the_bass)
{
    assert_events("'con ped.' C3 G3 F2 A3 | C4 'senza ped.' D4",
                  "cc64 0 127, cc64 2 0, cc64 2.0625 127, cc64 4 0, cc64 4.0625 127, cc64 5 0");
    assert_events("'mit Pedal' C4 |. D4", "cc64 0 127, cc64 1 0");
    assert_events("'Ped.' C4 | r | r | r | r | D4",
                  "cc64 0 127, cc64 5 0, cc64 5.0625 127, cc64 6 0");
    assert_events("C4 | 'avec pédale' D4 :|", "cc64 1 127, cc64 2 0, cc64 3 127, cc64 4 0");
}

TEST(simile_repeats_the_pedalling_up_to_the_next_mark)
{
    const char *each_measure = "cc64 0 127, cc64 1 0, cc64 2 127, cc64 3 0, cc64 4 127, cc64 5 0";
    assert_events(PEDAL("start") "C4 " PEDAL("stop") "D4 | 'simile' C4 D4 | C4 D4", each_measure);
    assert_events("'Ped.' C4 '*' D4 | 'Ped. sim.' C4 D4 | C4 D4 | 'senza ped.' C4 D4",
                  each_measure);
}

TEST(pedal_words_are_for_pianos_and_not_in_remarks)
{
    assert_string_equal(events_of(played_on("Organ", "'Ped.' C3")), "");
    assert_string_equal(events_of(played_on("Violin", "'sopra una corda' C4")), "");
    assert_events("'* the pedal marks in this piece are not by the composer' C4 'sost.' D4", "");
}

TEST(a_mute_is_a_program_where_there_is_one)
{
    assert_string_equal(events_of(played_on("Trumpet", "C4 'harmon' C4 'open' C4")),
                        "program 1 59, program 2 56");
    assert_string_equal(events_of(played_on("Trumpet", "C4 | 'con sord.' C4 :|")),
                        "program 1 59, program 2 56, program 3 59");
    assert_string_equal(events_of(played_on("Guitar", "C4 'P.M.' C4 C4 | C4")),
                        "program 1 28, program 3 24");
    assert_string_equal(notes_of(played_on("Trumpet", "'swing' 'straight mute' C4:0.5")),
                        notes_of(played_on("Trumpet", "'swing' C4:0.5")));
}

TEST(other_mutes_play_at_three_quarters)
{
    static const char *const words[][2] = {
        {"con sord.", "senza sord."},
        {"mit Dämpfer", "Dämpfer ab"},
        {"sourdine", "ôtez la sourdine"},
        {"m. Dpf.", "o. Dpf."},
        {"mute", "mutes off"},
        {"gestopft", "offen"},
        {"bouché", "ouvert"},
    };
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        const char *sketch = scratch_format("C4 '%s' C4 '%s' C4", words[i][0], words[i][1]);
        assert_string_equal(velocities_of(played_on("Horn", sketch)), "0.6 0.45 0.6");
    }
    assert_string_equal(velocities_of(played_on("Viola", "'con sord.' C4 'pizz.' C4")),
                        "0.45 0.45");
}

TEST(a_plus_stops_one_note_of_brass)
{
    const reading horn = read_text(sketch_xml("<part-name>Horn</part-name>", "C4 C4"));
    smuck_measure_note(smuck_part_measure(smuck_score_part(horn.score, 0), 0), 0)->notation.signs =
        SIGN_STOPPED;
    assert_string_equal(velocities_of(perform_reading(horn, 0).score), "0.45 0.6");
}

TEST(a_piano_and_a_singer_have_no_mute)
{
    assert_levels("'con sordino' C4", "0.6");
    assert_events("'con sordino' C4", "");
    assert_string_equal(velocities_of(played_on("Soprano", "'bouche fermée' C4")), "0.6");
}

TEST(only_a_word_beside_it_takes_the_pedal_off)
{
    assert_events("'Ped.' C4 'senza ped.' D4", "cc64 0 127, cc64 1 0");
    assert_events("'Ped.' C4 'pedal up' D4", "cc64 0 127, cc64 1 0");
    assert_events("'Ped. sempre, senza rit.' C4", "cc64 0 127, cc64 1 0");
    assert_events("'Pedal ab hier' C4", "cc64 0 127, cc64 1 0");
}
