/* In each table the first row that matches wins, so the more particular come first. */
#include "tempo_words.h"

#include <score/phrase.h>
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

pace words_pace(const char *text)
{
    /* Further in, a tempo word is more likely part of a verse or of a footnote. */
    enum { LATEST_START = 24 };
    const phrase words = phrase_of(text);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        if (phrase_has(&words, changes[i].patterns) && !phrase_is_denied(&words)) {
            const pace change = changes[i].meaning;
            return (pace){change.kind, pow(change.amount, phrase_degree(&words))};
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
