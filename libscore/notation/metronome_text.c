#include <score/metronome_text.h>

#include <score/phrase.h>
#include <support/array.h>
#include <support/decimal.h>

#include <glib.h>

#include <string.h>

/** With no note to vouch for it, a number outside these is a fingering, a pitch or a year. */
enum { FEWEST = 20, MOST = 320 };

/** By name, and by the letters that music fonts draw as notes or that scanners take them for. */
static const struct {
    const char *names;
    const char *letters;
    double beats;
} units[] = {
    {"sixteenth|16th|semiquaver|sechzehntel*|double croche|semicroma", "x", 0.25},
    {"eighth|8th|quaver|achtel*|croche|croma|quarter flag", "e", 0.5},
    {"quarter|crotchet|viertel*|noire|semiminima", "q|j", 1},
    {"half|minim|halbe*|blanche|minima", "h|d", 2},
    {"whole|semibreve|ganze|ronde", "w|o", 4},
    {"dotted quarter", "qd|qk", 1.5},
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
        const size_t dot = phrase_match(rest, "dot|pointee|puntata");
        if (size > 0 && !rest[dot + phrase_match(rest, "note")]) {
            return units[i].beats * (dotted || dot ? 1.5 : 1);
        }
    }
    return 0;
}

/** The mark, if `before` and `after` make one of the number between them. It cuts `before`. */
static metronome_mark mark_between(char *before, double count, const char *after)
{
    char *sign = strrchr(before, '=');
    sign = sign ? sign : g_strrstr(before, "≈");
    sign = sign ? sign : g_strrstr(before, "＝");
    sign = sign ? sign : strrchr(before, '~');
    const phrase between = phrase_of(sign ? sign : "");
    if (between.text[phrase_match(between.text, "c|ca|circa|about|approx*|env*|etwa|um|m m")]) {
        return (metronome_mark){0};
    }
    *(sign ? sign : strchr(before, '\0')) = '\0';
    const double dot = g_str_has_suffix(g_strchomp(before), ".") ? 1.5 : 1;
    const phrase left = phrase_of(before);
    const phrase right = phrase_of(after);
    const char *last = left.text;
    bool is_named = false;
    for (const char *word = left.text; word; word = strchr(word, ' ')) {
        last = word += *word == ' ';
        const double unit = unit_named(word, sign);
        if (unit > 0 && (sign || count >= FEWEST)) {
            return (metronome_mark){count, unit * dot};
        }
        is_named |= *word && !word[phrase_match(word, "m m|mm|metronom*|tempo|bpm|m m ca|m m c")];
    }
    /* "mm. 40-48" are measures. */
    is_named &= sign || !g_str_has_suffix(before, "mm.");
    const double unit_after = after[strspn(after, " ")] == '=' ? unit_named(right.text, true) : 0;
    const bool is_bpm = phrase_match(right.text, "bpm|b p m|qpm") || strcmp(last, "bpm") == 0;
    /* "Allegro = 120" and "( = 120)" have lost their note, but "A = 220" is a pitch. */
    const bool is_bare = sign && !phrase_match(last, "a|a3|capo|bar|measure|m|takt|page") &&
                         !g_ascii_isdigit(*last) &&
                         !phrase_match(right.text, "hz|s|sec*|sek*|cm|bars|measures");
    if (count < FEWEST || count > MOST || !(unit_after > 0 || is_bpm || is_named || is_bare)) {
        return (metronome_mark){0};
    }
    const double dot_after = after[strcspn(after, ".)")] == '.' ? 1.5 : 1;
    return (metronome_mark){count, unit_after > 0 ? unit_after * dot_after : is_bpm};
}

metronome_mark metronome_in(const char *text)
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
        at += strspn(at, G_CSET_DIGITS);
    }
    return found;
}
