/* In each table the first row that matches wins, so the more particular come first. */
#include "words.h"

#include <score/phrase.h>
#include <smuck/event.h>
#include <support/array.h>

#include <math.h>

static const struct {
    const char *patterns;
    pace meaning;
} changes[] = {
    {"tempo i|tempo 1|tempo 1o|tempo io|tempo imo|tempo primo|primo tempo|1er mouv*|"
     "premier mouv*|erstes tempo|erstes zeitmass|come prima",
     {PACE_FIRST}},
    {"a tempo|in tempo|im tempo|au mouv*|im zeitmas*", {PACE_RESUME}},
    {"rit|ritard*|rall*|allarg*|slarg*|slentando|calando|ced*|retenant|retenez|ralenti*|"
     "elargi*|langsamer werdend|zuruckhalt*|nachgebend|zogernd|slowing",
     {PACE_GRADUAL, 0.75}},
    {"accel*|string|stringendo|affrett*|animando|incalzando|animez|pressez|serrez|"
     "schneller werdend|rascher werdend|beschleunig*|drangend",
     {PACE_GRADUAL, 4.0 / 3}},
    {"doppio movimento", {PACE_SUDDEN, 2}},
    {"riten*|retenu|meno mosso|meno allegro|piu lento|piu adagio|piu largo|plus lent|moins vite|"
     "langsamer|slower",
     {PACE_SUDDEN, 0.8}},
    {"piu mosso|piu allegro|piu vivo|piu presto|piu animato|plus vite|plus anime|schneller|"
     "rascher|faster",
     {PACE_SUDDEN, 1.25}},
};

static const struct {
    const char *patterns;
    double bpm;
} tempo_words[] = {
    {"grave|larghissimo|adagissimo", 40},
    {"sehr langsam|tres lent|very slow*", 44},
    {"largo", 50},
    {"lento|lent|lentement|langsam|slow|slowly", 56},
    {"larghetto", 62},
    {"adagio", 66},
    {"adagietto", 72},
    {"andantino", 92},
    {"andante|gehend", 84},
    {"allegro moderato", 120},
    {"allegro molto|molto allegro|allegro assai|allegro vivace|allegro con brio", 152},
    {"allegretto", 112},
    {"allegro|schnell|rasch|geschwind|vite|fast", 132},
    {"moderato|modere|massig|masig|moderate|moderately", 100},
    {"vivace|vivo|vif|lebhaft|lively", 160},
    {"prestissimo", 200},
    {"presto", 180},
};

/** The `whole` rows must be all that the words say: "sin al fine" is no place to stop. */
static const struct {
    const char *patterns;
    bool whole;
    score_mark meaning;
} signs[] = {
    {"d c|dc|da capo|dacapo", false, {MARK_DA_CAPO}},
    {"d s|ds|dal segno|dal seg", false, {MARK_DAL_SEGNO}},
    {"to coda|tocoda", false, {MARK_TO_CODA}},
    {"al coda|alla coda", true, {MARK_TO_CODA}},
    {"fine|fin", true, {MARK_FINE}},
    {"coda", true, {MARK_CODA}},
    {"segno", true, {MARK_SEGNO}},
    {"arco", false, {MARK_PIZZICATO, .value = 0}},
    {"pizz*", false, {MARK_PIZZICATO, .value = 1}},
    {"straight|no swing|swing off|even eighths|even 8ths", false, {MARK_SWING}},
    {"swing 16*|swung 16*|16th swing", false, {MARK_SWING, .value = 2.0 / 3, .number = TYPE_16TH}},
    {"swing|swung|shuffle", false, {MARK_SWING, .value = 2.0 / 3, .number = TYPE_EIGHTH}},
    {"una corda", false, {MARK_PEDAL, .value = 1, .number = SMUCK_CC_SOFT}},
    {"tre corde|tutte le corde", false, {MARK_PEDAL, .value = 0, .number = SMUCK_CC_SOFT}},
};

static bool is_denied(const phrase *words)
{
    return phrase_has(words, "senza rit*|senza rall*|non rit*|non rall*|no rit*|senza accel*|"
                             "non accel*|senza cresc*|non cresc*|senza dim*|non dim*|sans ralenti*|"
                             "sans retenir|nicht schneller|nicht langsamer");
}

/** "poco" halves a change, and "molto" doubles it. */
static double degree_of(const phrase *words)
{
    return phrase_has(words, "molto|assai|tres|sehr|much")                               ? 2
           : phrase_has(words, "poco a poco|peu a peu")                                  ? 1
           : phrase_has(words, "poco|poca|pochiss*|pochettino|peu|etwas|little|slight*") ? 0.5
                                                                                         : 1;
}

pace words_pace(const char *text)
{
    /* Further in, a tempo word is more likely part of a verse or of a footnote. */
    enum { LATEST_START = 24 };
    const phrase words = phrase_of(text);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        if (phrase_has(&words, changes[i].patterns) && !is_denied(&words)) {
            const pace change = changes[i].meaning;
            return (pace){change.kind, pow(change.amount, degree_of(&words))};
        }
    }
    if (strcmp(words.text, "tempo") == 0) {
        return (pace){PACE_RESUME};
    }
    for (size_t i = 0; i < COUNT_OF(tempo_words); i++) {
        const char *found = phrase_find(&words, tempo_words[i].patterns);
        if (found && found - words.text <= LATEST_START &&
            !phrase_has(&words, "nicht|not|pas|d c|da capo")) {
            return (pace){PACE_TEMPO, tempo_words[i].bpm};
        }
    }
    return (pace){PACE_NONE};
}

double words_swell(const char *text)
{
    const phrase words = phrase_of(text);
    const int direction =
        phrase_has(&words, "cres|cresc*")                                            ? 1
        : phrase_has(&words, "dim|dimin*|decres*|morendo|smorz*|calando|perdendosi") ? -1
                                                                                     : 0;
    return direction && !is_denied(&words) ? direction * 0.2 * degree_of(&words) : 0;
}

jump_terms words_jump_terms(const char *text)
{
    const phrase words = phrase_of(text);
    return (jump_terms){
        .al_fine = phrase_has(&words, "fine|fin"),
        .al_coda = phrase_has(&words, "coda"),
        .with_repeats = phrase_has(&words, "con rep*|con rip*|with repeat*|mit wiederh*|avec rep*"),
    };
}

static score_mark meaning_of(const char *text)
{
    if (dynamic_level(text) > 0) {
        return (score_mark){MARK_DYNAMIC, .value = dynamic_level(text)};
    }
    /* The signs themselves, from Unicode or from SMuFL. */
    if (strcmp(text, "\U0001D10B") == 0 || strcmp(text, "\uE047") == 0) {
        return (score_mark){MARK_SEGNO};
    }
    if (strcmp(text, "\U0001D10C") == 0 || strcmp(text, "\uE048") == 0) {
        return (score_mark){MARK_CODA};
    }
    const phrase words = phrase_of(text);
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (signs[i].whole ? phrase_is(&words, signs[i].patterns)
                           : phrase_has(&words, signs[i].patterns)) {
            return signs[i].meaning;
        }
    }
    return (score_mark){MARK_WORDS};
}

score_mark mark_meaning(const score_mark *mark)
{
    if (mark->kind != MARK_WORDS || !mark->text) {
        return *mark;
    }
    score_mark meaning = meaning_of(mark->text);
    meaning.onset = mark->onset;
    meaning.staff = mark->staff;
    meaning.placement = mark->placement;
    meaning.text = meaning.kind == MARK_WORDS || meaning.kind == MARK_DYNAMIC ? mark->text : NULL;
    return meaning;
}
