#include <score/phrase.h>

#include <glib.h>

#include <string.h>

/** The ASCII letter or digit for the character at `*text`, or a space. Moves past it. */
static char take_letter(const char **text)
{
    /* For U+00C0 to U+00DF, and for their lower case. */
    static const char unaccented[] = "aaaaaaaceeeeiiiidnooooo ouuuuy s";
    const unsigned char first = (unsigned char)*(*text)++;
    /* An accent may follow its letter as a character of its own. */
    while ((unsigned char)**text == 0xCC && (*text)[1] && first < 0x80) {
        *text += 2;
    }
    if (first == 0xC3 && **text) {
        return unaccented[(unsigned char)*(*text)++ % 32];
    }
    return g_ascii_isalnum(first) ? g_ascii_tolower((char)first) : (char)' ';
}

phrase phrase_of(const char *text)
{
    phrase words = {""};
    size_t size = 0;
    const char *end = text + strnlen(text, 4 * sizeof words.text);
    while (text < end && size + 1 < sizeof words.text) {
        const char letter = take_letter(&text);
        if (letter != ' ' || (size > 0 && words.text[size - 1] != ' ')) {
            words.text[size++] = letter;
        }
    }
    if (size > 0 && words.text[size - 1] == ' ') {
        words.text[size - 1] = '\0';
    }
    return words;
}

static bool matches(const char *word, const char *pattern, char may_follow)
{
    while (*word && *word == *pattern) {
        word++;
        pattern++;
    }
    return *pattern == '*' || ((!*pattern || *pattern == '|') && (!*word || *word == may_follow));
}

static bool starts_with_any(const char *word, const char *patterns, char may_follow)
{
    for (const char *at = strchr(patterns, *word); *word && at; at = strchr(at + 1, *word)) {
        if ((at == patterns || at[-1] == '|') && matches(word, at, may_follow)) {
            return true;
        }
    }
    return false;
}

const char *phrase_find(const phrase *words, const char *patterns)
{
    for (const char *word = words->text; *word; word++) {
        if ((word == words->text || word[-1] == ' ') && starts_with_any(word, patterns, ' ')) {
            return word;
        }
    }
    return NULL;
}

bool phrase_is(const phrase *words, const char *patterns)
{
    return starts_with_any(words->text, patterns, '\0');
}

bool phrase_is_denied(const phrase *words)
{
    return phrase_has(words, "senza rit*|senza rall*|non rit*|non rall*|no rit*|senza accel*|"
                             "non accel*|senza cresc*|non cresc*|senza dim*|non dim*|sans ralenti*|"
                             "sans retenir|nicht schneller|nicht langsamer");
}

double phrase_degree(const phrase *words)
{
    return phrase_has(words, "molto|assai|tres|sehr|much")                               ? 2
           : phrase_has(words, "poco a poco|peu a peu")                                  ? 1
           : phrase_has(words, "poco|poca|pochiss*|pochettino|peu|etwas|little|slight*") ? 0.5
                                                                                         : 1;
}
