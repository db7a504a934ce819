#include "words.h"

#include <support/array.h>

#include <glib.h>

#define LOUDER "piu f|piu forte|meno p|meno piano|plus fort|plus f|moins doux|lauter|starker|louder"
#define SOFTER                                                                                     \
    "piu p|piu pp|piu piano|meno f|meno ff|meno forte|moins fort|moins f|plus doux|plus p|leiser|" \
    "schwacher|softer|quieter"
#define GRADUALLY                                                                                  \
    "poco a poco|sempre piu|de plus en plus|peu a peu|werdend|immer|allmahlich|nach und nach|"     \
    "gradually|getting|growing"
/** Their letters and numbers make no page or finger of a dynamic beside them. */
#define ASIDES "a tempo|a piacere|a 2|a 3|l h|r h|m d|m s|m g"

/** The ways of writing each dynamic. */
static struct {
    char name[5];
    const char *patterns;
} dynamics[] = {
    {"mp", "mp|mezzopiano"},
    {"mf", "mf|mezzoforte"},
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
static bool is_cipher(const char *word)
{
    return g_ascii_isdigit(word[0]) || (strcspn(word, " ") == 1 && word[0] != 'e');
}

/** Whether `word` is meant as a dynamic. It and its neighbours are places in a phrase, or "". */
static bool is_dynamic(const char *text, const char *before, const char *word, const char *after,
                       unsigned traits)
{
    const bool is_alone = !before[0] && !after[0];
    if (phrase_match(word, "piano|forte")) {
        /* These also name the instrument. */
        return is_alone ? !strstr(text, "Piano") && !strstr(text, "PIANO")
                        : phrase_match(before, "sempre|subito|sub|molto|poco|ma|al") ||
                              phrase_match(after, "sempre|subito|assai|ma|e|ed|con|possibile|dolc*|"
                                                  "cresc*|dim*|espr*|leg*|stacc*|marc*|cantabile");
    }
    const bool is_thumb = is_alone && traits & HAS_FRETS && traits != ANY_INSTRUMENT;
    if (phrase_match(word, "p|f") &&
        (has_lone(text, g_ascii_toupper(word[0])) || (is_thumb && has_lone(text, 'p')))) {
        return false;
    }
    return (!phrase_match(word, "pf") || (is_alone && !strchr(text, 'P'))) && !is_cipher(before) &&
           !is_cipher(after) && !phrase_match(before, "in|en|non|not|nicht|pas|see|cf|vgl|voir") &&
           !phrase_match(after, "dur|moll|major|minor|sharp|flat|natural");
}

static void find_dynamic(loudness *said, const char *text, const phrase *words, unsigned traits)
{
    const char *before = "";
    for (const char *word = words->text; *word;) {
        char *name = NULL;
        size_t size = phrase_match(word, ASIDES);
        for (size_t i = 0; !size && strchr("pmfsr", *word) && i < COUNT_OF(dynamics); i++) {
            size = phrase_match(word, dynamics[i].patterns);
            name = size ? dynamics[i].name : NULL;
        }
        const char *after = word + size + strcspn(word + size, " ");
        after += strspn(after, " ");
        const bool is_goal = phrase_match(before, "al|to|zum|bis|au");
        char **found = is_goal ? &said->goal : &said->dynamic;
        if (name && !*found && (!is_goal || dynamic_level(name) > 0) &&
            is_dynamic(text, before, word, phrase_match(after, ASIDES) ? "" : after, traits)) {
            *found = name;
        }
        before = size && !name ? "" : word;
        word = after;
    }
}

int literal_swell_direction(const phrase *words)
{
    return phrase_has(words, "cres|cresc*")                                                   ? 1
           : phrase_has(words, "dim|dimin|diminu*|decres*|morendo|smorz*|calando|perdendosi") ? -1
                                                                                              : 0;
}

/** A word that is spread over several measures may come as one text for each syllable. */
static int swell_direction(const phrase *words)
{
    if (phrase_has(words,
                   "de cre*|di mi nu*|dimi|decr|decre|perdend*|mancando|estinguendo*|"
                   "svanendo|en mourant|en se perdant|en s eteignant|en s effacant|"
                   "verkling*|verhall*|ersterbend|verloschend|abschwell*|dying|fading|fade") ||
        phrase_is(words, "abnehmend|etwas abnehmend|di mi")) {
        return phrase_match(words->text, "cresc*") ? 1 : -1;
    }
    const bool grows = phrase_has(words, "cre scen*|poco cre|anschwell*|en augmentant|augmentez|"
                                         "en enflant|swelling") ||
                       phrase_is(words, "zunehmend|etwas zunehmend|wachsend|cre|c r e s c*");
    return grows ? 1 : literal_swell_direction(words);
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
    if (swell && !phrase_has(&words, "senza cresc*|non cresc*|senza dim*|non dim*")) {
        said.swell = swell * 2 * LEVEL_STEP * phrase_degree(&words);
    }
    return said;
}
