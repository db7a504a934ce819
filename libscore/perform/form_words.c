#include "form_words.h"

#include <score/phrase.h>
#include <support/array.h>

#include <glib.h>

#define DANCES "menuet*|minuet*|scherzo|gavot*|bourree|passepied"
#define ARTICLES "the|il|la|le|lo|der|die|das|dem"
#define REPEAT_VERBS                                                                               \
    "play|repeat*|rep|rpt|repet*|repren*|ripet*|replica*|wiederhol*|joue*|spiel*|suona*"
#define TIMES "x|xs|times|volte|fois|mal"
#define ONE_PASS "tacet|only|seulement|nur"

/** Takes the first word off `words` and returns it. */
static phrase take_word(phrase *words)
{
    phrase first = {""};
    const size_t size = strcspn(words->text, " ");
    const char *rest = words->text + size + (words->text[size] == ' ');
    memcpy(first.text, words->text, size);
    memmove(words->text, rest, strlen(rest) + 1);
    return first;
}

/** Whether it has one of `patterns` as an order, and not as in "tacet on the D.C.". */
static bool orders(const phrase *words, const char *patterns)
{
    const char *found = phrase_find(words, patterns);
    if (!found) {
        return false;
    }
    phrase before = *words;
    before.text[found - words->text] = '\0';
    phrase last = {""};
    while (before.text[0]) {
        const phrase word = take_word(&before);
        last = phrase_is(&word, ARTICLES) ? last : word;
    }
    return !phrase_has(words, ONE_PASS) &&
           !phrase_is(&last,
                      "on|in|at|for|after|before|no|without|as|nel|nella|per|dopo|senza|come|"
                      "bei|beim|im|nach|ohne|wie|au|pour|apres|sans|comme");
}

/** Whether all its words are of those that make up a jump: "from the top, then the coda". */
static bool speaks_only_of_form(phrase words)
{
    while (words.text[0]) {
        const phrase word = take_word(&words);
        if (!phrase_is(&word,
                       DANCES "|" ARTICLES "|" REPEAT_VERBS
                              "|trio|fine|fin|coda|segno|al|sin|sino|fino|si|e|poi|con|senza|"
                              "from|beginning|top|sign|to|and|then|with|without|go|back|"
                              "vom|von|ab|an|anfang|vorn*|zeichen|bis|zu*|ende|schluss|und|"
                              "dann|mit|ohne|noch*|einmal|on|au|du|depuis|debut|signe|a|"
                              "commencement|jusqu*|mot|et|puis|avec|sans|repris*")) {
            return false;
        }
    }
    return true;
}

mark_kind words_form_sign(const char *text)
{
    /* Those in `plain` words may be part of any remark: "cresc. al segno", "Tempo vom Anfang". */
    static const struct {
        const char *anywhere;
        const char *plain;
        mark_kind kind;
    } jumps[] = {
        {"d s|ds|dal segno|dal seg|dal s|dalsegno|d segno", "", MARK_DAL_SEGNO},
        {"d c|dc|mdc|da cap*|dacapo|d cap|d capo",
         "from the beginning|from the top|vom anfang|von anfang|von vorn*|reprendre au debut|"
         "reprise au debut|depuis le debut|au commencement|repeat minuet*|repeat the minuet*|"
         "reprend le menuet|reprendre le menuet|replica il minuet*|menuett wiederholen",
         MARK_DA_CAPO},
        {"",
         "al segno|from the sign|from segno|vom zeichen|vom segno|ab zeichen|ab segno|au signe|"
         "du signe|au segno",
         MARK_DAL_SEGNO},
        {"to coda|tocoda|to the coda|zur coda", "", MARK_TO_CODA},
    };
    static const struct {
        const char *whole;
        const char *opening;
        mark_kind kind;
    } signs[] = {
        {"al coda|alla coda|da coda|a la coda|al coda coda", "to coda", MARK_TO_CODA},
        {"fine|fin|ende|il fine|last time fine", "fine del|fine dell*|fine after|fine last|fine 2*",
         MARK_FINE},
        {"coda|coda coda", "", MARK_CODA},
        {"segno", "", MARK_SEGNO},
    };
    const phrase words = phrase_of(text);
    /* "D/C" is a chord. */
    for (size_t i = 0; i < COUNT_OF(jumps) && strcmp(text, "D/C") != 0; i++) {
        if (orders(&words, jumps[i].anywhere) ||
            (phrase_has(&words, jumps[i].plain) && speaks_only_of_form(words))) {
            return jumps[i].kind;
        }
    }
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (phrase_is(&words, signs[i].whole) || phrase_match(words.text, signs[i].opening)) {
            return signs[i].kind;
        }
    }
    return MARK_WORDS;
}

unsigned words_jump_terms(const char *text)
{
    static const struct {
        const char *patterns;
        jump_term term;
    } rows[] = {
        {"fine|fin|ende|schluss", AL_FINE},
        {"coda", AL_CODA},
        {"al segno|zum zeichen|zum segno|to the sign|jusqu au signe", AL_SEGNO},
        {"con rep*|con rip*|con le rep*|con la rep*|colla rep*|colle rep*|with repeat*|"
         "with the repeat*|w rep*|take rep*|mit wiederh*|avec rep*|avec les rep*",
         WITH_REPEATS},
        {DANCES "|men|min|m d c|mdc", NAMES_DANCE},
        {"trio d c|trio da cap*|trio dc", NAMES_TRIO},
    };
    const phrase words = phrase_of(text);
    unsigned terms = 0;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        terms |= phrase_has(&words, rows[i].patterns) ? rows[i].term : 0;
    }
    return terms;
}

form_heading words_heading(const char *text)
{
    phrase rest = phrase_of(text);
    if (phrase_has(&rest, "segue|attacca|al|to|poi|d c|da capo")) {
        return HEADING_NONE;
    }
    const bool is_dance = phrase_has(&rest, DANCES);
    const bool is_trio = phrase_has(&rest, "trio|alternativo|minore|maggiore|mineur|majeur");
    const phrase first = take_word(&rest);
    if (is_dance) {
        const bool is_second = phrase_is(&first, DANCES)
                                   ? phrase_has(&rest, "ii|2|2do|2o|second*")
                                   : phrase_is(&first, "2nd|2e|2me|second|deuxieme");
        return is_second ? HEADING_SECOND_DANCE : HEADING_DANCE;
    }
    /* With no stop, a Roman number is more often a string or a position. */
    if ((phrase_is(&first, "ii|iii|iv|v|vi|vii|viii") && text[strspn(text, " IV")] == '.') ||
        (phrase_is(&first, "no|nr") && g_ascii_isdigit(rest.text[0]))) {
        return HEADING_NUMBER;
    }
    return is_trio ? HEADING_TRIO : HEADING_NONE;
}

/** Takes the number off a word such as "3", "3x" or "dreimal" and returns it, or 0. */
static int take_number(phrase *word)
{
    static const char *const names[][4] = {
        {"two", "due", "deux", "zwei"},        {"three", "tre", "trois", "drei"},
        {"four", "quattro", "quatre", "vier"}, {"five", "cinque", "cinq", "funf"},
        {"six", "sei", "six", "sechs"},        {"seven", "sette", "sept", "sieben"},
        {"eight", "otto", "huit", "acht"},     {"nine", "nove", "neuf", "neun"},
        {"ten", "dieci", "dix", "zehn"},
    };
    size_t size = strspn(word->text, "0123456789");
    int number = size > 0 && size < 3 ? (int)strtol(word->text, NULL, 10) : 0;
    for (size_t i = 0; size == 0 && i < COUNT_OF(names) * 4; i++) {
        const char *name = names[i / 4][i % 4];
        size = g_str_has_prefix(word->text, name) ? strlen(name) : 0;
        number = size > 0 ? (int)(i / 4) + 2 : 0;
    }
    const phrase rest = phrase_of(word->text + size);
    if (number == 0 || (rest.text[0] && !phrase_is(&rest, TIMES))) {
        return 0;
    }
    *word = rest;
    return number;
}

static int count_in_clause(const char *text)
{
    /* A phrase would lose the "×", the stop of the ordinal in "2. Mal", and the gap in "x3". */
    char spaced[sizeof(phrase)] = "";
    for (size_t size = 0; *text && size + 3 < sizeof spaced; text++) {
        if (g_ascii_isdigit(*text) && text[1] == '.' && text[2]) {
            return 0;
        }
        const bool is_cross = g_str_has_prefix(text, "×");
        text += is_cross;
        spaced[size++] = (char)(is_cross ? 'x' : *text);
        if (g_ascii_tolower(spaced[size - 1]) == 'x' && g_ascii_isdigit(text[1])) {
            spaced[size++] = ' ';
        }
    }
    phrase words = phrase_of(spaced);
    const int further = phrase_has(&words, "more|altre|encore|noch");
    int count = phrase_has(&words, "twice") ? 2 : phrase_has(&words, "thrice") ? 3 : 0;
    bool has_unit = count > 0;
    while (words.text[0]) {
        phrase word = take_word(&words);
        const int number = take_number(&word);
        const bool fits =
            !word.text[0] ||
            phrase_is(&word, TIMES
                      "|" ARTICLES "|" REPEAT_VERBS
                      "|twice|thrice|more|altre|encore|noch|s|in|all|total|"
                      "sing|this|these|section|bar|bars|measure|measures|passage|through|si|a|"
                      "vamp|riff|solo*|chorus|verse|intro|refrain");
        if (!fits || (number && count && has_unit)) {
            return 0;
        }
        count = number ? number : count;
        has_unit |= phrase_is(&word, TIMES);
    }
    return has_unit && count > 0 && count + further > 1 ? count + further : 0;
}

int words_repeat_count(const char *text)
{
    const phrase words = phrase_of(text);
    if (!phrase_has(&words, TIMES "|twice|thrice") && !strpbrk(text, G_CSET_DIGITS) &&
        !strstr(words.text, "mal")) {
        return 0;
    }
    /* "Play 3x, softer each time" gives a count, and "3x softer" speaks of the third time. */
    g_auto(GStrv) clauses = clauses_of(text);
    int count = 0;
    for (char **each = clauses; *each && count == 0; each++) {
        count = count_in_clause(*each);
    }
    return phrase_has(&words, ONE_PASS) ? 0 : count;
}
