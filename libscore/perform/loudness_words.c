#include "loudness_words.h"

#include <support/array.h>
#include <support/general_midi.h>

#include <glib.h>

#define LOUDER "piu f|piu forte|meno p|meno piano|plus fort|plus f|moins doux|lauter|starker|louder"
#define SOFTER                                                                                     \
    "piu p|piu pp|piu piano|meno f|meno ff|meno forte|moins fort|moins f|plus doux|plus p|leiser|" \
    "schwacher|softer|quieter"
#define GRADUALLY                                                                                  \
    "poco a poco|sempre piu|de plus en plus|peu a peu|werdend|immer|allmahlich|nach und nach|"     \
    "gradually|getting|growing"

/** The ways of writing each dynamic. Those that end in another's words come first. */
static struct {
    char name[5];
    const char *patterns;
} dynamics[] = {
    {"mp", "mp|mezzo piano|mezzopiano"},
    {"mf", "mf|mezzo forte|mezzoforte"},
    {"pppp", "pppp|ppppp|pppppp"},
    {"ppp", "ppp|pianississimo"},
    {"pp", "pp|pianissimo|pianiss"},
    {"ffff", "ffff|fffff|ffffff"},
    {"fff", "fff|fortississimo"},
    {"ff", "ff|fortissimo|fortiss"},
    {"p", "p|piano"},
    {"f", "f|forte"},
    {"pf", "pf"},
    {"fp", "fp|fzp"},
    {"fpp", "fpp"},
    {"ffp", "ffp"},
    {"sfp", "sfp|sfzp"},
    {"sfpp", "sfpp"},
    {"sfz", "sf|sfz|sforz*"},
    {"sffz", "sff|sffz|ffz"},
    {"fz", "fz|forzando|forzato"},
    {"rfz", "rf|rfz|rinf|rinforz*"},
};

bool is_remark(const phrase *words)
{
    enum { MOST_WORDS = 9 };
    int count = 1;
    for (const char *at = words->text; *at; at++) {
        count += *at == ' ';
    }
    return count > MOST_WORDS;
}

/** The word that `at` is in; none if that is outside the phrase's words. */
static phrase word_at(const phrase *words, ptrdiff_t at)
{
    phrase word = {""};
    if (at >= 0 && at < (ptrdiff_t)strlen(words->text)) {
        while (at > 0 && words->text[at - 1] != ' ') {
            at--;
        }
        memcpy(word.text, words->text + at, strcspn(words->text + at, " "));
    }
    return word;
}

/** Whether `letter` stands in `text` as a word. */
static bool has_lone(const char *text, char letter)
{
    for (const char *at = strchr(text, letter); at; at = strchr(at + 1, letter)) {
        if ((at == text || !g_ascii_isalpha(at[-1])) && !g_ascii_isalpha(at[1])) {
            return true;
        }
    }
    return false;
}

/** A number or a letter: beside one, "p" is a page, a finger or an initial. "e" is a word. */
static bool is_cipher(const phrase *word)
{
    return g_ascii_isdigit(word->text[0]) || (strlen(word->text) == 1 && word->text[0] != 'e');
}

/** Whether the word `found`, between `before` and `after`, is meant as a dynamic. */
static bool is_dynamic(const char *text, const phrase *found, const phrase *before,
                       const phrase *after, unsigned traits)
{
    const bool is_alone = !before->text[0] && !after->text[0];
    if (phrase_is(found, "piano|forte")) {
        /* These also name the instrument. */
        return is_alone ? !strstr(text, "Piano") && !strstr(text, "PIANO")
                        : phrase_is(before, "sempre|subito|sub|molto|poco|ma|al") ||
                              phrase_is(after, "sempre|subito|assai|ma|e|ed|dolce|cresc*|dim*|"
                                               "espr*|legat*|stacc*|marc*|con|possibile");
    }
    if (phrase_is(found, "p|f") &&
        (has_lone(text, g_ascii_toupper(found->text[0])) ||
         (is_alone && traits & HAS_FRETS && traits != ANY_INSTRUMENT && has_lone(text, 'p')))) {
        return false;
    }
    return (is_alone || !phrase_is(found, "pf")) && !is_cipher(before) && !is_cipher(after) &&
           !phrase_is(before, "in|en|non|not|nicht|pas|see|cf|vgl|voir") &&
           !phrase_is(after, "dur|moll|major|minor|sharp|flat|natural");
}

static void find_dynamic(loudness *said, const char *text, const phrase *words, unsigned traits)
{
    for (size_t i = 0; i < COUNT_OF(dynamics); i++) {
        const char *at = phrase_find(words, dynamics[i].patterns);
        if (!at) {
            continue;
        }
        const ptrdiff_t start = at - words->text;
        const phrase found = word_at(words, start);
        const phrase before = word_at(words, start - 2);
        const phrase after = word_at(words, start + (ptrdiff_t)strlen(found.text) + 1);
        char **name = phrase_is(&before, "al|to|zum|bis|au") ? &said->goal : &said->dynamic;
        if (!*name && is_dynamic(text, &found, &before, &after, traits) &&
            (name == &said->dynamic || strpbrk(dynamics[i].name, "szr") == NULL)) {
            *name = dynamics[i].name;
        }
    }
}

static int swell_direction(const phrase *words)
{
    return phrase_has(words, "cres|cresc*|cre scen*|anschwell*|en augmentant|augmentez|"
                             "en enflant|swelling") ||
                   phrase_is(words, "zunehmend|etwas zunehmend|wachsend")
               ? 1
           : phrase_has(words, "dim|dimin|diminu*|decr|decres*|morendo|smorz*|calando|perdend*|"
                               "mancando|estinguendo*|svanendo|en mourant|en se perdant|"
                               "en s eteignant|en s effacant|verkling*|verhall*|ersterbend|"
                               "verloschend|abschwell*|dying|fading|fade") ||
                   phrase_is(words, "abnehmend|etwas abnehmend")
               ? -1
               : 0;
}

loudness words_loudness(const char *text, unsigned traits)
{
    const phrase words = phrase_of(text);
    loudness said = {0};
    int swell = swell_direction(&words);
    const bool says_no_more = (swell && !strchr(words.text, ' ')) || is_remark(&words);
    const int way = says_no_more ? 0 : phrase_has(&words, LOUDER) - phrase_has(&words, SOFTER);
    if (way && !swell && phrase_has(&words, GRADUALLY)) {
        swell = way;
    } else if (way) {
        said.step = way * LEVEL_STEP * phrase_degree(&words);
    } else if (!says_no_more && !phrase_has(&words, "volta|time|fois|mal")) {
        find_dynamic(&said, text, &words, traits);
        const bool is_hushed = phrase_has(&words, "sotto voce|sottovoce|mezza voce|mi voix|"
                                                  "halber stimme|leise|softly|quietly");
        said.step = is_hushed && !said.dynamic ? -LEVEL_STEP : 0;
    }
    if (swell && !phrase_is_denied(&words)) {
        said.swell = swell * 2 * LEVEL_STEP * phrase_degree(&words);
    }
    return said;
}

double words_swell(const char *text)
{
    return words_loudness(text, 0).swell;
}
