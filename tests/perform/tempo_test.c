/* Metronome marks, tempo words, fermatas and swing. */
#include "played.h"

#include <smuck/transform.h>

#include <glib.h>

#define METER(count, unit)                                                                         \
    "{<attributes><time><beats>" count "</beats><beat-type>" unit                                  \
    "</beat-type></time></attributes>} "
#define WORDS(text) "<words>" text "</words>"
#define FOUR_MEASURES "C4 | C4 | C4 | C4 | "
#define TWELVE_MEASURES FOUR_MEASURES FOUR_MEASURES FOUR_MEASURES

typedef struct {
    const char *words;
    double bpm;
} tempo_case;

/** Puts each case's words in place of the @ in `sketch`, and checks the tempo at `beat`. */
static void check_cases(const char *sketch, double beat, const tempo_case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_auto(GStrv) halves = g_strsplit(sketch, "@", 2);
        g_autofree char *whole = g_strjoinv(cases[i].words, halves);
        g_autofree char *found = g_strdup_printf("%s: %.1f", cases[i].words,
                                                 smuck_score_bpm_at(played_sketch(whole), beat));
        g_autofree char *expected = g_strdup_printf("%s: %.1f", cases[i].words, cases[i].bpm);
        assert_string_equal(found, expected);
    }
}

#define assert_cases(sketch, beat, cases) check_cases(sketch, beat, cases, G_N_ELEMENTS(cases))

TEST(a_metronome_mark_counts_in_its_own_unit)
{
    assert_bpm(
        played_sketch(METRONOME("<beat-unit>half</beat-unit><per-minute>40</per-minute>") "C4"), 0,
        80);
    assert_bpm(played_sketch(METRONOME("<beat-unit>quarter</beat-unit><beat-unit-dot/>"
                                       "<per-minute>c. 60</per-minute>") "C4"),
               0, 90);
    assert_bpm(played_sketch(
                   METRONOME("<beat-unit>eighth</beat-unit><per-minute>100-120</per-minute>") "C4"),
               0, 55);
    assert_bpm(played_sketch("'Allegro (♩. = 50)' C4"), 0, 75);
}

TEST(a_metronome_mark_with_no_number_gets_a_warning)
{
    const reading read = read_text(
        sketch_xml("", METRONOME("<beat-unit>half</beat-unit><per-minute>?</per-minute>") "C4"));
    assert_non_null(strstr(read.warnings, "a metronome mark with no number"));
}

TEST(a_metric_modulation_keeps_the_pulse)
{
    assert_bpm(played_sketch("=60 C4 | " METRONOME(
                   "<beat-unit>quarter</beat-unit><beat-unit>quarter</beat-unit>"
                   "<beat-unit-dot/>") "C4"),
               1, 90);
}

TEST(a_sound_tempo_outranks_what_is_printed)
{
    assert_bpm(played_sketch("=70 'Presto' " METRONOME(
                   "<beat-unit>half</beat-unit><per-minute>40</per-minute>") "C4"),
               0, 70);
}

TEST(tempo_words_set_the_tempo_where_no_number_does)
{
    const smuck_score *score =
        played_sketch("'Adagio' C4 | 'Molto allegro' C4 | 'Très lent' C4 | 'Tempo I' C4");
    assert_bpm(score, 0, 66);
    assert_bpm(score, 1, 152);
    assert_bpm(score, 2, 44);
    assert_bpm(score, 3, 66);
}

TEST(words_are_known_however_their_accents_are_encoded)
{
    assert_bpm(played_sketch("'TRE\u0300S LENT' C4"), 0, 44);
    assert_bpm(played_sketch("'Mäßig' C4"), 0, 100);
}

TEST(a_ritardando_slows_evenly_to_three_quarters_until_a_tempo)
{
    const smuck_score *score = played_sketch("=80 C4:4 | 'rit.' C4:4 | 'a tempo' C4:4");
    assert_bpm(score, 3.9, 80);
    assert_bpm(score, 5.9, 70);
    assert_bpm(score, 7.9, 60);
    assert_bpm(score, 8, 80);
}

TEST(an_accelerando_lasts_as_long_as_its_dashes)
{
    const smuck_score *score = played_sketch("=90 'accel.' " DIRECTION(
        "<dashes type='start'/>") "C4:2 " DIRECTION("<dashes type='stop'/>") "C4:2 | C4:4");
    assert_bpm(score, 1.9, 120);
    assert_bpm(score, 7, 120);
}

TEST(a_ritardando_in_every_part_is_one_ritardando)
{
    assert_bpm(played_sketch("'rit.' C4:4 & 'rit.' E4:4 & G4 'rall.' G4:3"), 3.9, 90);
}

TEST(a_ritardando_leads_into_a_slower_tempo_after_it)
{
    assert_bpm(played_sketch("=100 'rit.' C4:4 | =40 C4"), 1.9, 70);
}

TEST(a_ritardando_that_nothing_cancels_does_not_slow_the_rest_of_the_piece)
{
    const smuck_score *score =
        played_sketch("'rit.' C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4 | C4");
    assert_bpm(score, 1.9, 90);
    assert_bpm(score, 2, 120);
}

TEST(meno_mosso_is_sudden_and_senza_rit_is_nothing)
{
    const smuck_score *score =
        played_sketch("=100 C4 | 'Meno mosso' C4 | 'senza rit.' C4 | 'a tempo' C4");
    assert_bpm(score, 1, 80);
    assert_bpm(score, 2.9, 80);
    assert_bpm(score, 3, 100);
}

TEST(a_number_in_words_is_a_metronome_mark_however_its_note_is_typed)
{
    static const tempo_case cases[] = {
        {"J=80", 80},
        {"q = 80", 80},
        {"♩ 80", 80},
        {"♩ ca. 80", 80},
        {"♩ ≈ 80", 80},
        {"M.M. 80", 80},
        {"= 80", 80},
        {"80 bpm", 80},
        {"Viertel = 80", 80},
        {"noire = 80", 80},
        {"(80 = ♩)", 80},
        {"♩ = 76 to 84", 80},
        {"d = 40", 80},
        {"\uECA7 = 160", 80},
        {"1. Presto (♩ = 80)", 80},
        {"♩. = ca. 60", 90},
        {"\uECA5\uECB7 = 60", 90},
        {"noire pointée = 60", 90},
        {"dotted quarter note = 60", 90},
        {"h. = 30", 90},
        {"1/4=80", 80},
        {"&lt;sym&gt;metNoteHalfUp&lt;/sym&gt;&lt;b&gt; = 40&lt;/b&gt;", 80},
        {"3/8=60", 90},
        {"hk = 30", 90},
        {"Andante 80", 80},
        {"Presto (ca. 80)", 80},
    };
    assert_cases("'@' C4", 0, cases);
}

TEST(other_numbers_are_no_tempo)
{
    static const tempo_case cases[] = {
        {"3 2 1", 120},
        {"66", 120},
        {"1776", 120},
        {"Op. 80", 120},
        {"Allegro, op. 80", 132},
        {"80. Allegro", 132},
        {"mm. 40-48", 120},
        {"A = 440", 120},
        {"a = 220", 120},
        {"6 = D", 120},
        {"D = 6", 120},
        {"second half 32", 120},
        {"* The autograph has ♩ = 80", 120},
    };
    assert_cases("'@' C4", 0, cases);
}

TEST(a_number_with_no_note_counts_the_beats_of_the_meter)
{
    assert_bpm(played_sketch(METER("6", "8") "'M.M. 60' C4:3"), 0, 90);
    assert_bpm(played_sketch(METER("2", "2") "'Allegro ( = 80)' C4:4"), 0, 160);
}

TEST(a_comparison_is_relative)
{
    static const tempo_case cases[] = {
        {"meno vivo", 80},
        {"plus lent", 80},
        {"weniger bewegt", 80},
        {"ruhiger", 80},
        {"slower", 80},
        {"nicht so schnell", 80},
        {"Meno", 80},
        {"Poco più", 111.8},
        {"a tempo meno mosso", 80},
        {"più tranquillo", 80},
        {"moins lent", 125},
        {"less slow", 125},
        {"moins retenu", 125},
        {"eiliger", 125},
        {"più andante", 125},
        {"bewegter", 125},
        {"lebhafter", 125},
        {"plus animé", 125},
        {"un peu moins lent", 111.8},
        {"beaucoup plus lent", 64},
    };
    assert_cases("=100 C4 | '@' C4 | C4", 1, cases);
}

TEST(a_remark_or_a_denial_changes_nothing)
{
    static const tempo_case cases[] = {
        {"arpégez lentement", 100},
        {"trillo lento", 100},
        {"sostenuto pedal", 100},
        {"attacca subito il Presto", 100},
        {"Slowly the sun goes down", 100},
        {"Slowly, slowly, night is falling", 100},
        {"Der Tag geht langsam zu Ende", 100},
        {"* Allegro in some copies", 100},
        {"non più mosso", 100},
        {"ne pas ralentir", 100},
        {"nicht zu schnell", 100},
        {"G string", 100},
        {"volti presto", 100},
        {"8va ad lib.", 100},
        {"ben sostenuto il canto", 100},
        {"quick change", 100},
        {"presto via sord.", 100},
        {"nicht schleppend", 100},
        {"Ac. Guitar", 100},
        {"Double time feel", 100},
        {"meno", 100},
        {"Ten. solo", 100},
        {"sempre tenuto", 100},
    };
    assert_cases("=100 C4 | '@' C4 | C4", 1.9, cases);
}

TEST(words_of_character_and_of_freedom_bend_the_tempo)
{
    static const tempo_case cases[] = {
        {"animato", 115}, {"agitato", 115},   {"animé", 115},     {"cresc. ed animato", 115},
        {"stretto", 120}, {"sostenuto", 90},  {"tranquillo", 90}, {"pesante", 90},
        {"ruhig", 90},    {"largamente", 85}, {"colla voce", 85}, {"ad lib.", 85},
        {"suivez", 85},   {"a piacere", 85},
    };
    assert_cases("=100 C4 | '@' C4 | C4", 1, cases);
}

TEST(gradual_changes_have_many_names)
{
    static const tempo_case cases[] = {
        {"morendo", 76.5},
        {"smorz.", 76.5},
        {"ri - tar - dan - do", 67.5},
        {"ri -", 67.5},
        {"verlangsamend", 67.5},
        {"vorwärts", 120},
        {"immer langsamer", 67.5},
        {"de moins en moins vite", 67.5},
        {"molto espress. e rit.", 67.5},
        {"non legato, rall.", 67.5},
        {"poco a poco più mosso", 120},
        {"allmählich lebhafter", 120},
    };
    assert_cases("=90 C4 | '@' C4 | 'a tempo' C4", 1.9, cases);
}

TEST(tempo_primo_has_many_spellings)
{
    static const tempo_case cases[] = {
        {"Tempo Iº", 100},
        {"Iᵒ Tempo", 100},
        {"Tempo 1°", 100},
        {"1. Tempo", 100},
        {"1ᵉʳ Mouvt", 100},
        {"a tempo primo", 100},
        {"Erstes Zeitmaß", 100},
        {"Wie zu Anfang", 100},
        {"Presto (Tempo I)", 100},
        {"Tempo I, ma più lento", 80},
        {"Tempo del comincio", 100},
        {"1tes Zeitmaß", 100},
        {"1 er Mt", 100},
        {"Opening tempo", 100},
        {"Tempo del I°", 100},
        {"Zeitmaß des Anfangs", 100},
        {"Même mouvt qu’au début", 100},
        {"più lento del Tempo I", 80},
        {"1. Tempo di Gavotta", 60},
    };
    assert_cases("=100 C4 | =60 C4 | '@' C4", 2, cases);
}

TEST(a_heading_is_one_tempo)
{
    static const tempo_case cases[] = {
        {"Andante sostenuto", 80}, {"Allegro agitato", 142},   {"Agitato", 132},
        {"No. 3 Allegro", 132},    {"Lebhafter Vortrag", 132}, {"Valse lente", 56},
        {"Allegro moderato", 120},
    };
    assert_cases("'@' " TWELVE_MEASURES "C4", 12, cases);
}

TEST(words_split_by_a_change_of_font_are_joined)
{
    assert_bpm(played_sketch("=100 C4 | 'Plus lent' C4 | " DIRECTION(
                   WORDS("1") WORDS("er.") WORDS(" mouv") WORDS("t.")) "C4"),
               2, 100);
    assert_bpm(played_sketch(DIRECTION(WORDS("A") WORDS("dagio")) "C4"), 0, 66);
    assert_bpm(played_sketch(DIRECTION(WORDS("meno") WORDS("mosso")) "C4"), 0, 96);
    assert_bpm(played_sketch(DIRECTION(
                   "<symbol>metNoteHalfUp</symbol><symbol>metAugmentationDot</symbol>" WORDS(
                       "= 50")) "C4"),
               0, 150);
}

TEST(a_tempo_word_allows_for_the_meter_and_the_note_values)
{
    assert_bpm(played_sketch(METER("2", "4") "'Adagio' C4 C4"), 0, 66);
    /* Eight notes to the beat, and a beat twice as long, by their cube roots. */
    assert_bpm(played_sketch(METER("1", "4") "'Adagio' C4:0.125 C4:0.125 C4:0.125 C4:0.125 C4:0.5 "
                                             "& r:0.5 C4:0.125 C4:0.125 C4:0.125 C4:0.125"),
               0, 33);
    assert_bpm(played_sketch(METER("2", "2") "'Moderato' C4:2 C4:2"), 0, 126);
}

TEST(a_passing_change_comes_back_by_itself)
{
    const smuck_score *score =
        played_sketch("=100 C4 | 'riten.' " TWELVE_MEASURES "'animato' " TWELVE_MEASURES
                      "'accel.' " TWELVE_MEASURES "C4");
    assert_bpm(score, 2, 80);
    assert_bpm(score, 3, 100);
    assert_bpm(score, 20, 115);
    assert_bpm(score, 21, 100);
    assert_bpm(score, 32, 400.0 / 3);
    assert_bpm(score, 33, 100);
}

TEST(a_passing_change_before_endings_comes_back_in_each_of_them)
{
    const smuck_score *score = played_sketch(
        "=100 C4 | 'riten.' C4 | [1 C4 | C4 ] :| [2 C4 | C4 ] | " TWELVE_MEASURES "C4");
    assert_bpm(score, 2, 80);
    assert_bpm(score, 3, 100);
    assert_bpm(score, 6, 80);
    assert_bpm(score, 7, 100);
}

TEST(a_ritenuto_in_the_last_measures_holds_to_the_end)
{
    assert_bpm(played_sketch("=100 C4 | 'riten.' C4 | C4 | C4"), 3, 80);
}

TEST(a_change_of_character_lasts_until_the_tempo_primo_that_ends_it)
{
    assert_bpm(played_sketch("=100 C4 | 'Animé' " TWELVE_MEASURES TWELVE_MEASURES "'Tempo I' C4"),
               24, 115);
}

TEST(relative_marks_never_add_up)
{
    assert_bpm(played_sketch("=100 C4 | 'rit.' " FOUR_MEASURES "'rall.' " FOUR_MEASURES "C4"), 9.9,
               75);
    const smuck_score *score = played_sketch("=100 C4 | 'più mosso' " FOUR_MEASURES
                                             "'più mosso' " FOUR_MEASURES "'meno mosso' C4");
    assert_bpm(score, 5, 125);
    assert_bpm(score, 9, 100);
}

TEST(one_word_in_two_parts_at_nearly_one_place_is_one_change)
{
    assert_bpm(played_sketch("=100 C4 | =80 'più lento' C4 | C4 & C4 | C4 | 'più lento' C4"), 2,
               80);
    assert_bpm(
        played_sketch("=100 C4 | 'più mosso' C4 | 'rit.' C4 | 'a tempo' C4 | C4 & " FOUR_MEASURES
                      "'a tempo' C4"),
        4, 125);
}

TEST(a_tempo_has_other_names)
{
    static const tempo_case cases[] = {
        {"a t.", 100}, {"Tempo giusto", 100}, {"Tempo come sopra", 100}, {"Wie vorher", 100}};
    assert_cases("=100 C4 | 'rit.' C4 | '@' C4", 2, cases);
}

TEST(a_tempo_ends_a_few_measures_of_adagio)
{
    assert_bpm(played_sketch("=100 C4 | C4 | 'Adagio' C4 | 'a tempo' C4"), 3, 100);
}

TEST(tempo_primo_is_the_first_tempo_of_its_own_movement)
{
    assert_bpm(played_sketch("=140 C4 | C4 |. =50 C4 | C4 | =70 C4 | 'Tempo I' C4"), 5, 50);
}

TEST(tempo_primo_after_a_slow_introduction_is_whichever_tempo_has_been_left)
{
#define OPENING "=40 " FOUR_MEASURES "=140 " TWELVE_MEASURES
    assert_bpm(played_sketch(OPENING "'Adagio' C4 | 'Tempo I' " TWELVE_MEASURES "C4"), 17, 140);
    assert_bpm(played_sketch(OPENING "'rit.' C4 | 'Tempo I' " TWELVE_MEASURES "C4"), 17, 40);
    /* Over a fifth of the piece is no introduction. */
    assert_bpm(played_sketch(OPENING "'Adagio' C4 | 'Tempo I' C4"), 17, 40);
}

TEST(a_movement_that_ends_with_fine_keeps_its_tempo_to_itself)
{
    assert_bpm(played_sketch("=140 C4 | C4 'Fine' |. =50 C4 | C4 | =70 C4 | 'Tempo I' C4"), 5, 50);
}

TEST(a_new_tempo_scales_the_heading_of_every_movement)
{
    smuck_score *score = smuck_score_copy(written_sketch("'Largo' C4 | C4 |. 'Agitato' C4"));
    assert_int_equal(smuck_score_transform(score, "set-tempo", "x2", NULL, 0, NULL, NULL),
                     SMUCK_OK);
    assert_bpm(score, 2, 264);
    smuck_score_free(score);
}

TEST(a_swell_is_not_denied_with_the_tempo)
{
    assert_string_equal(velocities_of(played_sketch("f 'dim. senza rit.' C4 | C4 | p C4")),
                        "0.7 0.55 0.4");
}

TEST(tenuto_and_lunga_hold_their_note)
{
    assert_near(smuck_score_duration(played_sketch("=60 C4 'ten.' D4:2 E4")), 4.5, 1e-9);
    assert_near(smuck_score_duration(played_sketch("=60 C4 'lunga' D4!fermata E4")), 5, 1e-9);
    assert_near(smuck_score_duration(played_sketch("=60 C4:2!fermata & 'ten.' E4 r")), 4, 1e-9);
}

TEST(performing_twice_changes_the_tempo_once)
{
    const reading once = {
        played_sketch("=60 'ten.' C4 | 'animato' C4 | 'colla voce' C4 | '= 50' C4")};
    assert_near(smuck_score_duration(perform_reading(once, 0).score),
                smuck_score_duration(once.score), 1e-9);
}

TEST(a_fermata_doubles_its_note_and_all_parts_wait)
{
    const smuck_score *score = played_sketch("=60 C4:2!fermata D4 & E4:2 F4");
    assert_string_equal(notes_of(score), "C4 0 2, E4 0 2, D4 2 1, F4 2 1");
    assert_near(smuck_score_seconds_at(score, 2), 4, 1e-9);
    assert_near(smuck_score_duration(score), 5, 1e-9);
}

TEST(fermatas_in_several_parts_are_one_hold_after_the_last_moving_note)
{
    const smuck_score *score = played_sketch("=60 C4:4!fermata & E4:2 F4:2!fermata & G4 G4 G4 G4");
    assert_near(smuck_score_seconds_at(score, 3), 3, 1e-9);
    assert_near(smuck_score_duration(score), 6, 1e-9);
}

TEST(a_fermata_on_a_barline_and_a_caesura_each_add_a_beat)
{
    assert_near(smuck_score_duration(
                    played_sketch("=60 C4 {<barline><fermata/></barline>} | C4!caesura C4")),
                5, 1e-9);
}

TEST(swing_lengthens_the_first_of_two_eighths_in_every_part)
{
    assert_notes("{<sound><swing><first>3</first><second>1</second></swing></sound>} C4:0.5 D4:0.5 "
                 "& r:0.5 G4:0.5",
                 "C4 0 0.75, D4 0.75 0.25, G4 0.75 0.25");
    assert_notes("'Swing' C4:0.5 D4:1.5 | 'Straight' E4:0.5 F4:0.5",
                 "C4 0 0.66667, D4 0.66667 1.33333, E4 2 0.5, F4 2.5 0.5");
}

TEST(after_a_jump_tempo_and_dynamics_are_those_of_the_place_landed_on)
{
    const smuck_score *score = played_sketch("=60 p C4 |: D4 | =90 ff E4 :| F4");
    assert_string_equal(velocities_of(score), "0.4 0.4 0.8 0.4 0.8 0.8");
    assert_bpm(score, 3, 60);
    assert_bpm(score, 5, 90);
    score = played_sketch("C4 | 'rit.' f D4 'D.C.'");
    assert_string_equal(velocities_of(score), "0.6 0.7 0.6 0.7");
    assert_bpm(score, 2, 120);
}

TEST(a_second_ending_does_not_inherit_the_first_ones_tempo_or_dynamic)
{
    const smuck_score *score = played_sketch("f C4 | [1 =50 pp D4 ] :| [2 E4 ]");
    assert_string_equal(velocities_of(score), "0.7 0.3 0.7 0.7");
    assert_bpm(score, 3, 120);
}
