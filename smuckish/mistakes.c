#include "mistakes.h"

#include "pitches.h"
#include "values.h"

#include <smuck/harmony.h>

#include <glib.h>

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

/** As "c#4" for "c4#". */
static char *with_accidental_first(const char *word)
{
    char *copy = g_strdup(word);
    if (copy[0] && g_ascii_isdigit(copy[1]) && copy[2]) {
        SWAP(copy[1], copy[2]);
    }
    return copy;
}

/** What `word` was likely meant to be, to g_free(); or null. */
static char *suggest(const char *word, unsigned wanted)
{
    const size_t size = strlen(word);
    const bool ends_in_punctuation = size > 0 && strchr(",;:", word[size - 1]);
    char *const repairs[] = {
        g_strndup(word, size - ends_in_punctuation),
        g_strdelimit(g_strdup(word), ",", '.'),
        g_strdelimit(g_strdup(word), ",;+", ':'),
        g_ascii_strdown(word, -1),
        with_accidental_first(word),
        g_strconcat("v", word, NULL),
        g_strconcat(word, "}", NULL),
    };
    char *fix = NULL;
    for (size_t i = 0; i < COUNT_OF(repairs); i++) {
        if (!fix && kinds_of(span_of(repairs[i])) & wanted) {
            fix = repairs[i];
        } else {
            g_free(repairs[i]);
        }
    }
    smuck_tones chord;
    if (!fix && wanted & WANT_PITCH && g_ascii_isupper(word[0]) &&
        !smuck_chord_tones(word, 4, &chord, NULL)) {
        fix = g_strconcat("{", word, "}", NULL);
    }
    const bool interleaved = wanted & WANT_PITCH && wanted & WANT_RHYTHM;
    for (int cut = (int)size - 1; !fix && interleaved && cut > 0; cut--) {
        if (is_pitch_token((span){word, word + cut}) &&
            kinds_of(span_of(word + cut)) & (WANT_RHYTHM | WANT_DYNAMIC)) {
            fix = g_strdup_printf("%.*s|%s", cut, word, word + cut);
        }
    }
    return fix;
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
    g_autofree char *fix = !advice && typed.whole ? suggest(typed.text, wanted) : NULL;
    if (fix) {
        return text_fail(text, word.start, SMUCK_ERROR_INPUT, "'%s' is no %s; did you mean '%s'?",
                         typed.text, kinds[wanted].name, fix);
    }
    return text_fail(text, word.start, SMUCK_ERROR_INPUT, "'%s' is no %s; %s", typed.text,
                     kinds[wanted].name, advice ? advice : kinds[wanted].advice);
}
