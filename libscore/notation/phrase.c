#include <score/phrase.h>

#include <support/array.h>

#include <glib.h>

#include <stdint.h>
#include <string.h>

enum { FIRST_DYNAMIC = 0xE520 };

/** SMuFL's dynamics, in the order of their code points. */
static const char *const dynamics[] = {
    "p",   "m",  "f",  "r",   "s",    "z",   "n",    "pppppp", "ppppp", "pppp",
    "ppp", "pp", "mp", "mf",  "pf",   "ff",  "fff",  "ffff",   "fffff", "ffffff",
    "fp",  "fz", "sf", "sfp", "sfpp", "sfz", "sfzp", "sffz",   "rf",    "rfz",
};

/** Signs by their SMuFL name, SMuFL code and Unicode code. Those without spaces are dynamics. */
static const struct {
    const char *name;
    gunichar smufl;
    gunichar unicode;
    const char *words;
} signs[] = {
    {"dynamicPiano", 0xE520, 0x1D18F, "p"},
    {"dynamicMezzo", 0xE521, 0x1D190, "m"},
    {"dynamicForte", 0xE522, 0x1D191, "f"},
    {"dynamicRinforzando", 0xE523, 0x1D18C, "r"},
    {"dynamicSforzando", 0xE524, 0x1D18D, "s"},
    {"dynamicZ", 0xE525, 0x1D18E, "z"},
    {"dynamicNiente", 0xE526, 0xE526, "n"},
    {"dynamicFortePiano", 0xE534, 0xE534, "fp"},
    {"dynamicForzando", 0xE535, 0xE535, "fz"},
    {"dynamicSforzando1", 0xE536, 0xE536, "sf"},
    {"dynamicSforzato", 0xE539, 0xE539, "sfz"},
    {"dalSegno", 0xE045, 0x1D109, " d s "},
    {"daCapo", 0xE046, 0x1D10A, " d c "},
    {"segno", 0xE047, 0x1D10B, " segno "},
    {"segnoSerpent1", 0xE04A, 0xE04B, " segno "},
    {"coda", 0xE048, 0x1D10C, " coda "},
    {"codaSquare", 0xE049, 0x2295, " coda "},
    {"keyboardPedalPed", 0xE650, 0x1D1AE, " ped "},
    {"keyboardPedalUp", 0xE655, 0x1D1AF, " senza ped "},
    {"keyboardPedalSost", 0xE659, 0xE659, " sost ped "},
    {"metNoteWhole", 0xECA2, 0x1D15D, " whole "},
    {"metNoteHalfUp", 0xECA3, 0x1D15E, " half "},
    {"metNoteQuarterUp", 0xECA5, 0x1D15F, " quarter "},
    {"metNote8thUp", 0xECA7, 0x1D160, " eighth "},
    {"metNote16thUp", 0xECA9, 0x1D161, " sixteenth "},
    {"metAugmentationDot", 0xECB7, 0x1D16D, " dot "},
    {"noteHalfUp", 0xE1D3, 0x1D157, " half "},
    {"noteQuarterUp", 0xE1D5, 0x2669, " quarter "},
    {"note8thUp", 0xE1D7, 0x266A, " eighth "},
    {"augmentationDot", 0xE1E7, 0xE1FC, " dot "},
    {"noteheadBlack", 0xE0A4, 0x1D158, " quarter "},
    {"flag8thUp", 0xE240, 0x1D16E, " flag "},
};

typedef struct {
    phrase words;
    size_t size;
    bool in_dynamic; /**< The letters of a dynamic are a word, whatever stands next to them. */
} folding;

static void add_letter(folding *out, char letter)
{
    const bool repeats_space =
        letter == ' ' && (out->size == 0 || out->words.text[out->size - 1] == ' ');
    if (!repeats_space && out->size + 1 < sizeof out->words.text) {
        out->words.text[out->size++] = letter;
    }
}

static void add_letters(folding *out, const char *letters, size_t count, bool is_dynamic)
{
    if (is_dynamic != out->in_dynamic) {
        add_letter(out, ' ');
    }
    out->in_dynamic = is_dynamic;
    for (size_t i = 0; i < count && letters[i]; i++) {
        add_letter(out, g_ascii_isalnum(letters[i]) ? g_ascii_tolower(letters[i]) : (char)' ');
    }
}

/** The words for a sign, or null. */
static const char *sign_words(gunichar code)
{
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (code == signs[i].smufl || code == signs[i].unicode) {
            return signs[i].words;
        }
    }
    return code - FIRST_DYNAMIC < COUNT_OF(dynamics) ? dynamics[code - FIRST_DYNAMIC] : NULL;
}

/** The letters for one that Unicode does not take apart, or null. */
static const char *plain_letters(gunichar code)
{
    static const struct {
        gunichar code;
        const char *letters;
    } rows[] = {{U'ß', "ss"}, {U'æ', "ae"}, {U'œ', "oe"}, {U'ø', "o"}, {U'ł', "l"},
                {U'đ', "d"},  {U'ð', "d"},  {U'ı', "i"},  {U'°', "o"}, {U'˚', "o"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (code == rows[i].code) {
            return rows[i].letters;
        }
    }
    return NULL;
}

static void add_character(folding *out, gunichar code)
{
    const char *sign = sign_words(code);
    const char *letters = sign ? sign : plain_letters(g_unichar_tolower(code));
    if (letters) {
        add_letters(out, letters, SIZE_MAX, sign && sign[0] != ' ');
        return;
    }
    gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
    const size_t count = g_unichar_fully_decompose(code, true, parts, COUNT_OF(parts));
    for (size_t i = 0; i < count; i++) {
        if (!g_unichar_iszerowidth(parts[i])) {
            add_letters(out, &(char){(char)(parts[i] < 0x80 ? parts[i] : ' ')}, 1, false);
        }
    }
}

uint32_t glyph_named(const char *name, size_t size)
{
    const size_t stem = strlen("dynamic");
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (strlen(signs[i].name) == size && strncmp(name, signs[i].name, size) == 0) {
            return signs[i].smufl;
        }
    }
    /* Most ligatures are named by their letters: "dynamicMF". */
    for (size_t i = 0; g_str_has_prefix(name, "dynamic") && i < COUNT_OF(dynamics); i++) {
        if (stem + strlen(dynamics[i]) == size &&
            g_ascii_strncasecmp(name + stem, dynamics[i], size - stem) == 0) {
            return FIRST_DYNAMIC + (uint32_t)i;
        }
    }
    return ' ';
}

/** MuseScore lets its markup into exported text. Returns the size of the tag at `text`, or 0. */
static size_t add_markup(folding *out, const char *text)
{
    enum { LONGEST_TAG = 64 };
    static const char *const tags[] = {"</", "<font ", "<b>", "<i>", "<u>", "<sup>"};
    const char *end = memchr(text, '>', strnlen(text, LONGEST_TAG));
    if (g_str_has_prefix(text, "<sym>")) {
        const size_t size = strcspn(text + strlen("<sym>"), "<");
        add_character(out, glyph_named(text + strlen("<sym>"), size));
        return strlen("<sym>") + size;
    }
    for (size_t i = 0; end && i < COUNT_OF(tags); i++) {
        if (g_str_has_prefix(text, tags[i])) {
            return (size_t)(end + 1 - text);
        }
    }
    return 0;
}

phrase phrase_of(const char *text)
{
    enum { LONGEST_TEXT = 512 };
    folding out = {0};
    const char *end = text + strnlen(text, LONGEST_TEXT);
    while (text < end && out.size + 1 < sizeof out.words.text) {
        size_t size = *text == '<' ? add_markup(&out, text) : 0;
        if (size == 0 && (unsigned char)*text < 0x80) {
            add_letters(&out, text, size = 1, false);
        } else if (size == 0) {
            const gunichar code = g_utf8_get_char_validated(text, end - text);
            add_character(&out, g_unichar_validate(code) ? code : ' ');
            size = g_unichar_validate(code) ? (size_t)g_unichar_to_utf8(code, NULL) : 1;
        }
        text += size;
    }
    if (out.size > 0 && out.words.text[out.size - 1] == ' ') {
        out.words.text[out.size - 1] = '\0';
    }
    return out.words;
}

typedef enum { AS_WORDS, AS_BROKEN_WORDS, AS_WHOLE_PHRASE } match_mode;

/** Where the last word ends, if the words at `word` are the first pattern at `pattern`; or null. */
static const char *match_end(const char *word, const char *pattern, match_mode mode)
{
    /* Short words turn up by chance across a space: "p ed espressivo". */
    enum { SHORTEST_BROKEN = 5 };
    const char *start = pattern;
    bool is_broken = false;
    for (; *pattern && *pattern != '|' && *pattern != '*'; word++, pattern++) {
        if (mode == AS_BROKEN_WORDS && *word == ' ' && *pattern != ' ') {
            is_broken = true;
            word++;
        }
        if (*word != *pattern) {
            return NULL;
        }
    }
    const bool fits = *pattern == '*' || !*word || (*word == ' ' && mode != AS_WHOLE_PHRASE);
    return fits && (!is_broken || pattern - start >= SHORTEST_BROKEN) ? word + strcspn(word, " ")
                                                                      : NULL;
}

static size_t longest_match(const char *word, const char *patterns, match_mode mode)
{
    const char *longest = word;
    for (const char *at = strchr(patterns, *word); *word && at; at = strchr(at + 1, *word)) {
        const char *end = at == patterns || at[-1] == '|' ? match_end(word, at, mode) : NULL;
        longest = end && end > longest ? end : longest;
    }
    return (size_t)(longest - word);
}

const char *phrase_find(const phrase *words, const char *patterns)
{
    for (const char *word = words->text; *word; word++) {
        if ((word == words->text || word[-1] == ' ') && longest_match(word, patterns, AS_WORDS)) {
            return word;
        }
    }
    return NULL;
}

size_t phrase_match(const char *word, const char *patterns)
{
    return longest_match(word, patterns, AS_BROKEN_WORDS);
}

bool phrase_is(const phrase *words, const char *patterns)
{
    return longest_match(words->text, patterns, AS_WHOLE_PHRASE) > 0;
}

char **clauses_of(const char *text)
{
    char **clauses = g_regex_split_simple("[,;()\\n]| (?:e|ed|et|und|and) ", text, G_REGEX_RAW, 0);
    for (char **each = clauses; *each; each++) {
        g_strstrip(*each);
    }
    return clauses;
}

double phrase_degree(const phrase *words)
{
    return phrase_has(words, "molto|assai|tres|sehr|much")                               ? 2
           : phrase_has(words, "poco a poco|peu a peu")                                  ? 1
           : phrase_has(words, "poco|poca|pochiss*|pochettino|peu|etwas|little|slight*") ? 0.5
                                                                                         : 1;
}
