#include <score/metronome_text.h>

#include <score/phrase.h>
#include <support/array.h>
#include <support/decimal.h>

#include <glib.h>

#include <string.h>

/** With no note to vouch for it, a number outside these is a fingering, a pitch or a year. */
enum { FEWEST = 20, MOST = 320 };

#define ROUGHLY "c|ca|circa|about|approx*|env*|etwa|um"

/** By name, and by the letters that music fonts draw as notes or that scanners take them for. */
static const struct {
    const char *names;
    const char *letters;
    double beats;
} units[] = {
    {"sixteenth|16th|semiquaver|sechzehntel*|double croche|semicroma", "x|1 16", 0.25},
    {"eighth|8th|quaver|achtel*|croche|croma|quarter flag", "e|1 8", 0.5},
    {"quarter|crotchet|viertel*|noire|semiminima", "q|j|oe|1 4", 1},
    {"half|minim|halbe*|blanche|minima", "h|d|1 2", 2},
    {"whole|semibreve|ganze|ronde", "w|o", 4},
    {"dotted quarter", "qd|qk|3 8", 1.5},
    {"dotted half", "hd|hk|3 4", 3},
};

/** Reads a number or a range at `*text`, and moves past it. */
static double take_count(const char **text)
{
    double low = 0;
    double high = 0;
    if (!decimal_take(text, &low)) {
        return 0;
    }
    const char *next = *text + strspn(*text, " ");
    const size_t word = phrase_match(next, "to|bis|a|à");
    next += word + strspn(next + word, " -–—~/");
    if (g_ascii_isdigit(*next) && decimal_take(&next, &high) && high > low && high < 2 * low) {
        *text = next;
        return (low + high) / 2;
    }
    return low;
}

double metronome_count(const char *text)
{
    enum { LONGEST_PREFIX = 10 };
    const size_t prefix = strcspn(text, G_CSET_DIGITS);
    text += prefix;
    return prefix <= LONGEST_PREFIX ? take_count(&text) : 0;
}

/** The beats in the note that is named by all of `word`, the end of a phrase; or 0. */
static double unit_named(const char *word, bool by_letter)
{
    const size_t dotted = phrase_match(word, "dotted|punktierte*");
    word += dotted + (word[dotted] == ' ');
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        size_t size = phrase_match(word, units[i].names);
        size = size == 0 && by_letter ? phrase_match(word, units[i].letters) : size;
        const char *rest = word + size + (word[size] == ' ');
        const size_t dot = phrase_match(rest, "dot|pointee|puntata|d|k");
        if (size > 0 && !rest[dot + phrase_match(rest, "note|" ROUGHLY)]) {
            return units[i].beats * (dotted || dot ? 1.5 : 1);
        }
    }
    return 0;
}

/** Cuts an equals sign, and a "ca." after it, off the end of `text`. False if there is none. */
static bool cut_equals(char *text)
{
    static const char *const signs[] = {"=", "＝", "≈", "~"};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        char *sign = g_strrstr(text, signs[i]);
        const phrase rest = phrase_of(sign ? sign : "");
        if (sign && (!rest.text[0] || phrase_is(&rest, ROUGHLY "|m m"))) {
            *sign = '\0';
            return true;
        }
    }
    return false;
}

/** The beats in the note that ends `text`, or 0. */
static double last_unit(char *text, bool has_equals)
{
    const phrase words = phrase_of(g_strchomp(text));
    const bool is_dotted = (g_str_has_suffix(text, ".") || g_str_has_suffix(text, "·")) &&
                           !phrase_has(&words, ROUGHLY);
    double unit = 0;
    for (const char *word = words.text; word && unit == 0; word = strchr(word, ' ')) {
        word += *word == ' ';
        unit = unit_named(word, has_equals);
    }
    /* With no equals sign only a glyph will do: "second half 32" is no tempo. */
    return has_equals || !g_str_is_ascii(text) ? unit * (is_dotted ? 1.5 : 1) : 0;
}

/** Whether the number between `before` and `after` is a tempo, although no note stands by it. */
static bool is_bare_tempo(const char *before, bool has_equals, const phrase *after)
{
    const phrase words = phrase_of(before);
    const char *space = strrchr(words.text, ' ');
    const char *last = space ? space + 1 : words.text;
    if (has_equals) {
        /* "Allegro = 120" and "( = 120)" have lost their note, but "A = 220" is a pitch. */
        return !phrase_match(last, "a|a3|capo|bar|measure|takt|page") && !g_ascii_isdigit(*last) &&
               !phrase_match(after->text, "hz|s|sec*|sek*|cm|bars|measures");
    }
    /* "mm. 40-48" are measures. */
    return phrase_match(last, "metronom*|bpm") || phrase_is(&words, "tempo") ||
           (strstr(before, "M") && phrase_has(&words, "m m|mm") &&
            phrase_match(last, "m|mm|" ROUGHLY));
}

/** The mark, if `before` and `after` make one of the number between them. It cuts `before`. */
static metronome_mark mark_between(char *before, double count, const char *after)
{
    const bool has_equals = cut_equals(before);
    const phrase rest = phrase_of(after);
    double unit = last_unit(before, has_equals);
    if (unit == 0 && after[strspn(after, " ")] == '=') {
        unit = unit_named(rest.text, true) * (after[strcspn(after, ".)")] == '.' ? 1.5 : 1);
    }
    if (unit > 0) {
        return (metronome_mark){count >= FEWEST / 2.0 && count <= 2 * MOST ? count : 0, unit};
    }
    const bool is_in_quarters = phrase_match(rest.text, "bpm|b p m|qpm|beats per min*|a la noire");
    const bool is_tempo = is_in_quarters || is_bare_tempo(before, has_equals, &rest);
    return (metronome_mark){is_tempo && count >= FEWEST && count <= MOST ? count : 0,
                            is_in_quarters};
}

metronome_mark metronome_in(const char *text, bool names_tempo)
{
    char before[192];
    metronome_mark found = {0};
    /* A star starts a footnote. */
    for (const char *at = text + strcspn(text, G_CSET_DIGITS);
         *text != '*' && *at && (size_t)(at - text) < sizeof before && found.count == 0;
         at += strcspn(at, G_CSET_DIGITS)) {
        memcpy(before, text, (size_t)(at - text));
        before[at - text] = '\0';
        const double count = take_count(&at);
        found = mark_between(before, count, at);
        if (found.count == 0 && names_tempo && !at[strspn(at, " .)]")] && count >= 2 * FEWEST &&
            count <= MOST) {
            found.count = count;
        }
        at += strspn(at, G_CSET_DIGITS);
    }
    return found;
}
