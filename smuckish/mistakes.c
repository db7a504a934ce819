#include "mistakes.h"

#include "pitches.h"
#include "values.h"

#include <smuck/harmony.h>

#include <glib.h>

#include <stdio.h>

static span span_of(const char *text)
{
    return (span){text, text + strlen(text)};
}

/** The wanted_kind values that `word` could be. */
static unsigned kinds_of(span word)
{
    rhythm value;
    double level = 0;
    return (is_pitch_token(word) ? WANT_PITCH : 0) |
           (rhythm_parse(word, &value) ? WANT_RHYTHM : 0) |
           (dynamic_parse(word, false, &level) ? WANT_DYNAMIC : 0);
}

/** A repair changes a word in place, where there is room for one more byte. */
typedef void repair(char *word);

static void use_decimal_point(char *word)
{
    g_strdelimit(word, ",", '.');
}

static void join_as_chord(char *word)
{
    g_strdelimit(word, ",;+", ':');
}

static void use_lower_case(char *word)
{
    for (; *word; word++) {
        *word = g_ascii_tolower(*word);
    }
}

static void drop_punctuation(char *word)
{
    const size_t size = strlen(word);
    if (size > 0 && strchr(",;:", word[size - 1])) {
        word[size - 1] = '\0';
    }
}

static void put_accidental_first(char *word)
{
    if (word[0] && g_ascii_isdigit(word[1]) && word[2]) {
        const char octave = word[1];
        word[1] = word[2];
        word[2] = octave;
    }
}

static void add_prefix(char *word)
{
    memmove(word + 1, word, strlen(word) + 1);
    word[0] = 'v';
}

static void close_braces(char *word)
{
    memcpy(word + strlen(word), "}", sizeof "}");
}

static repair *const repairs[] = {drop_punctuation, use_decimal_point,    join_as_chord,
                                  use_lower_case,   put_accidental_first, add_prefix,
                                  close_braces};

typedef struct {
    char text[sizeof(excerpt) + 8];
} suggestion;

static bool suggest(excerpt typed, unsigned wanted, suggestion *fix)
{
    for (size_t i = 0; i < COUNT_OF(repairs); i++) {
        snprintf(fix->text, sizeof fix->text, "%s", typed.text);
        repairs[i](fix->text);
        if (kinds_of(span_of(fix->text)) & wanted) {
            return true;
        }
    }
    smuck_tones chord;
    if (wanted & WANT_PITCH && g_ascii_isupper(typed.text[0]) &&
        !smuck_chord_tones(typed.text, 4, &chord, NULL)) {
        snprintf(fix->text, sizeof fix->text, "{%s}", typed.text);
        return true;
    }
    const bool interleaved = wanted & WANT_PITCH && wanted & WANT_RHYTHM;
    for (int cut = (int)strlen(typed.text) - 1; interleaved && cut > 0; cut--) {
        if (is_pitch_token((span){typed.text, typed.text + cut}) &&
            kinds_of(span_of(typed.text + cut)) & (WANT_RHYTHM | WANT_DYNAMIC)) {
            snprintf(fix->text, sizeof fix->text, "%.*s|%s", cut, typed.text, typed.text + cut);
            return true;
        }
    }
    return false;
}

/** The first character of `word` that a screen would not show, or null. */
static const char *find_invisible(span word, gunichar *code)
{
    for (const char *at = word.start; at < word.end; at++) {
        *code = g_utf8_get_char_validated(at, word.end - at);
        if (g_unichar_validate(*code) &&
            (g_unichar_iscntrl(*code) || g_unichar_iszerowidth(*code))) {
            return at;
        }
    }
    return NULL;
}

bool is_repeat_sign(span word)
{
    return span_is(word, "|:") || span_is(word, ":|") || span_is(word, "||:") ||
           span_is(word, ":||");
}

/** Advice for what other languages write, or null. */
static const char *foreign_advice(span word)
{
    if (is_repeat_sign(word)) {
        return "write a repeat as in [c d |]x2";
    }
    return span_is(word, "#") || span_take_any(&word, "%;") || span_take(&word, "/*")
               ? "a comment starts with //"
               : NULL;
}

smuck_status fail_mistake(smuckish_text *text, span word, unsigned wanted)
{
    static const struct {
        const char *name;
        const char *advice;
    } kinds[] = {
        [WANT_PITCH] = {"pitch",
                        "write a letter from a to g, as in c, f#5 or c:e:g, or r for a rest"},
        [WANT_RHYTHM] = {"rhythm",
                         "write w, h, q, e or s, as in q., te or q/5, or beats, as in 1.5"},
        [WANT_DYNAMIC] = {"dynamic", "write pppp to ffff, or a level such as v0.7"},
        [WANT_RHYTHM |
            WANT_DYNAMIC] = {"rhythm or dynamic", "write pitch|rhythm|dynamic, as in c|q.|mf"},
        [WANT_PITCH | WANT_RHYTHM |
            WANT_DYNAMIC] = {"pitch, rhythm or dynamic",
                             "write a letter from a to g, as in c, f#5 or c|q|mf, or r for a rest"},
    };
    gunichar code = 0;
    const char *invisible = find_invisible(word, &code);
    if (invisible) {
        return text_fail(text, invisible, SMUCK_ERROR_INPUT,
                         "there is an invisible character here, U+%04X; take it out", code);
    }
    const excerpt typed = span_excerpt(word);
    const char *advice = foreign_advice(word);
    suggestion fix;
    if (!advice && typed.whole && suggest(typed, wanted, &fix)) {
        return text_fail(text, word.start, SMUCK_ERROR_INPUT, "'%s' is no %s; did you mean '%s'?",
                         typed.text, kinds[wanted].name, fix.text);
    }
    return text_fail(text, word.start, SMUCK_ERROR_INPUT, "'%s' is no %s; %s", typed.text,
                     kinds[wanted].name, advice ? advice : kinds[wanted].advice);
}
