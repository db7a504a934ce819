/* Words may say several things, and a transform that moves or removes one keeps the others. */
#include <harness/music.h>

#include <score/nodes.h>

#include <glib.h>

static const smuck_score *changed(const char *steps, const char *sketch)
{
    return after(steps, written_sketch(sketch));
}

#define assert_velocities(steps, sketch, expected)                                                 \
    assert_string_equal(velocities_of(performed(changed(steps, sketch))), expected)

/** The first part's words, as TEXT@POSITION. */
static void assert_words(const smuck_score *score, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    EACH_CHILD (measure, score->parts.items[0]->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_WORDS) {
                g_string_append_printf(
                    text, "%s%s@%g", text->len ? "; " : "", mark->text,
                    smuck_beat_to_double(smuck_beat_add(measure->onset, mark->onset)));
            }
        }
    }
    assert_string_equal(text->str, expected);
}

TEST(in_retrograde_words_with_one_meaning_stay_as_they_were)
{
    assert_words(changed("retrograde", "'p dolce' C4 D4 f E4"), "p dolce@1");
    assert_velocities("retrograde", "'p dolce' C4 D4 f E4", "0.7 0.4 0.4");
    assert_words(changed("retrograde", "C4 'Ped. simile' D4"), "Ped. simile@0; senza ped.@1");
}

TEST(in_retrograde_each_meaning_of_some_words_holds_over_its_own_notes)
{
    const char *sketch = "C4 'pizz. pp' D4 f E4 'arco' F4";
    assert_words(changed("retrograde", sketch), "arco@0; pizz.@1; arco@3");
    assert_velocities("retrograde", sketch, "0.7 0.7 0.3 0.6");
    assert_velocities("retrograde", "f C4 'rit. e dim.' C4 C4 p C4", "0.4 0.4 0.55 0.7");
}

TEST(in_retrograde_a_tempo_word_stays_with_its_number)
{
    const char *sketch = "'Adagio' =100 C4 | C4 | C4 | 'dolce' C4 | C4 | C4";
    assert_string_equal(tempi_of(performed(changed("retrograde", sketch))), "100@0");
    sketch = "'Adagio, p' =100 C4 | C4 | C4 | f C4 | C4 | C4";
    assert_string_equal(tempi_of(performed(changed("retrograde", sketch))), "100@0");
}

TEST(in_retrograde_a_touch_ends_where_it_began)
{
    assert_string_equal(notes_of(performed(changed("retrograde", "C4 'stacc.' D4 'dolce' E4"))),
                        "E4 0 0.5, D4 1 0.5, C4 2 1");
}

TEST(in_retrograde_a_palm_mute_covers_the_same_notes)
{
    const smuck_score *riff = changed("for-instrument guitar; retrograde", "C4 'P.M.' D4 | E4 F4");
    assert_string_equal(events_of(performed(riff)), "program 2 28, program 3 24");
}

TEST(a_count_in_words_stays_with_its_repeat)
{
    const char *sketch = "C4 :| |: 'Play 3 times' D4 :| |: E4 :| & C3 | D3 | E3";
    assert_string_equal(pitches_of(performed(changed("select 0; retrograde", sketch))),
                        "E4 E4 D4 D4 D4 C4 C4");
    assert_string_equal(pitches_of(performed(changed("select 1", sketch))), "C3 C3 D3 D3 D3 E3 E3");
}

TEST(words_of_a_dropped_part_pass_on_unless_the_same_subject_is_covered_there)
{
    assert_words(changed("drop 0", "'Allegro' 'Swing' 'dolce' C4 & 'Vivace' D4"),
                 "Vivace@0; Swing@0");
}

TEST(removing_one_meaning_leaves_the_others)
{
    assert_words(changed("steady-tempo 90", "'rit. e dim.' C4 'morendo' D4 'rit.' E4"),
                 "dim.@0; dim.@1");
    assert_words(changed("steady-tempo 90", "'Allegro, pizz. pp' C4"), "pizz. pp@0");
    assert_words(changed("swing", "'pizz., swing' C4 'Swing mf' D4"), "pizz.@0; mf@1");
    assert_velocities("shuffle measures", "'p cresc.' C4 C4 | C4 C4", "0.4 0.4 0.4 0.4");
}

TEST(a_slice_starts_with_what_earlier_words_have_set)
{
    const char *sketch = "f C4 'pizz. pp' 'con sord.' D4 | E4 'senza sord.' F4 | G4";
    assert_words(changed("for-instrument violin; slice m2", sketch),
                 "con sord.@0; pizz.@0; senza sord.@1");
    assert_velocities("slice m2", sketch, "0.3 0.3");
    assert_velocities("slice m2", "'pp dolce' C4 f D4 | E4", "0.7");
}

TEST(a_second_score_keeps_all_that_its_opening_words_say)
{
    const smuck_score *joined =
        combined("concatenate", written_sketch("f C4"), written_sketch("'pizz. pp' D4"));
    assert_string_equal(velocities_of(performed(joined)), "0.7 0.3");
}

TEST(other_clauses_keep_their_jump_count_tempo_and_touch)
{
    assert_words(changed("steady-tempo 100", "C4 'D.C. al Fine, a tempo'"), "D.C. al Fine@1");
    assert_words(changed("steady-tempo 100", "'Allegro, ma non troppo, play 4 times' C4"),
                 "play 4 times@0");
    assert_words(changed("for-instrument flute", "'Adagio, pizz.' C4 'Ped.' D4"), "Adagio@0");
    assert_words(changed("swing", "'Swing, rit.' C4"), "rit.@0");
}

TEST(in_retrograde_passages_that_overlap_keep_their_own_dashes)
{
#define DASHES(type, number)                                                                       \
    "{<direction><direction-type><dashes type='" type "' number='" number                          \
    "'/></direction-type></direction>} "
    const smuck_score *back = changed(
        "retrograde", "'pizz.' " DASHES("start", "1") "C4 'con sord.' " DASHES(
                          "start", "2") "D4 " DASHES("stop", "1") "E4 " DASHES("stop", "2") "F4");
    unsigned numbers = 0;
    ARRAY_EACH (mark, back->parts.items[0]->measures.items[0]->marks) {
        numbers |= mark->kind == MARK_DASHES ? 1U << mark->number : 0;
    }
    assert_int_equal(__builtin_popcount(numbers), 2);
}
