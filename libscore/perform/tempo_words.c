/*
 * The grammar of tempo words. Stops and conjunctions cut a text into clauses. A clause has a main
 * term, which the words around it compare, weaken, strengthen or deny.
 */
#include "tempo_words.h"

#include "tempo_terms.h"

#include <score/phrase.h>

#include <glib.h>

#include <math.h>
#include <string.h>

/** "Molto" takes a tempo further from this, and "poco" brings it nearer. */
#define MODERATO 100.0

typedef struct {
    const tempo_term *main;
    const tempo_term *second; /**< "moderato" in "Allegro moderato". */
    double degree;
    double comparison;
    int unknown_before;
    int unknown_after;
    bool is_gradual;
    bool is_continued; /**< By "sempre", which makes only a comparison gradual. */
    bool is_denied;
    bool is_tempered; /**< By "non troppo". */
    bool has_subject;
    bool is_prose;
} clause;

static void add_pace_term(clause *out, const tempo_term *term)
{
    /* "Tempo" alone resumes, but it is no more than a noun in "Tempo moderato". */
    if (!out->main || strcmp(out->main->patterns, "tempo") == 0) {
        out->main = term;
        out->unknown_before += out->unknown_after;
        out->unknown_after = 0;
    } else if (!out->second) {
        out->second = term;
    }
}

/** Reads up to a conjunction or the end of the phrase, and moves `*word` past it. */
static clause take_clause(const char **word)
{
    enum { MOST_UNKNOWN = 3 };
    clause out = {.degree = 1};
    clause next = out; /* What stands before a word, and is for that word alone. */
    for (const tempo_term *term; **word && (term = take_term(word))->role != TERM_CONJUNCTION;) {
        out.has_subject |= term->role == TERM_SUBJECT;
        out.is_prose |= term->role == TERM_PROSE;
        out.is_gradual |= term->role == TERM_GRADUALLY && term->amount == 0;
        out.is_tempered |= term->role == TERM_NOT_TOO;
        next.is_continued |= term->role == TERM_GRADUALLY;
        next.is_denied |= term->role == TERM_DENIAL || (term->role == TERM_NOT_TOO && out.main);
        next.degree = term->role == TERM_DEGREE ? term->amount : next.degree;
        next.comparison = term->role == TERM_COMPARISON ? term->amount : next.comparison;
        if (term->kind && !next.is_denied) {
            add_pace_term(&out, term);
        }
        if (term == out.main && !next.is_denied) {
            out.degree = next.degree;
            out.comparison = next.comparison;
            out.is_continued = next.is_continued;
        }
        if (term->role == TERM_UNKNOWN) {
            ++*(out.main ? &out.unknown_after : &out.unknown_before);
        }
        next = term->kind || term->role == TERM_UNKNOWN ? (clause){.degree = 1} : next;
    }
    out.degree = next.degree != 1 ? next.degree : out.degree;
    const bool is_led_by_term = out.main && out.main->role == TERM_PACE && out.unknown_before == 0;
    out.is_prose |= !is_led_by_term && out.unknown_before + out.unknown_after > MOST_UNKNOWN;
    return out;
}

static double intensified(double bpm, double degree)
{
    return bpm * fmin(fmax(pow(bpm / MODERATO, (degree - 1) / 2), 0.85), 1.15);
}

/** What the clause means if its main term is meant of the tempo. */
static pace literal_pace(const clause *words)
{
    const tempo_term *term = words->main;
    const double amount = pow(term->amount, words->degree);
    if (term->kind == PACE_HOLD) {
        return (pace){PACE_HOLD, term->amount * words->degree};
    }
    const bool is_quality = term->kind == PACE_TEMPO || term->kind == PACE_MOOD;
    if ((is_quality && words->comparison != 0) || (term->kind == PACE_SUDDEN && term->bpm > 0)) {
        const bool is_faster = (term->amount > 1) == (words->comparison >= 0);
        const bool is_gradual = words->is_gradual || words->is_continued;
        const double step = is_gradual ? 4.0 / 3 : 1.25;
        /* In "Langsamer Walzer" the ending compares nothing. */
        return (pace){is_gradual ? PACE_GRADUAL : PACE_SUDDEN,
                      pow(step, is_faster ? words->degree : -words->degree),
                      !is_quality && words->unknown_after > 0 ? term->bpm : 0};
    }
    if (words->is_gradual && (term->kind == PACE_MOOD || term->kind == PACE_BRIEF)) {
        return (pace){PACE_GRADUAL, amount};
    }
    if (!is_quality) {
        return (pace){term->kind, term->kind == PACE_SUDDEN ? term->amount : amount};
    }
    return (pace){term->kind, term->kind == PACE_MOOD ? amount : 1,
                  intensified(term->bpm, words->degree)};
}

static pace clause_pace(const clause *words, bool is_lower_case)
{
    const tempo_term *term = words->main;
    if (!term || (words->has_subject && (term->bpm > 0 || term->role == TERM_EVERYDAY))) {
        return (pace){PACE_NONE};
    }
    const pace literal = literal_pace(words);
    const bool is_in_doubt = term->role == TERM_EVERYDAY && words->comparison == 0 &&
                             (words->unknown_before > 0 || words->unknown_after > (term->bpm > 0));
    /* "Valse lente" and "Nicht zu schnell" may head a movement, but change nothing within one. */
    if (is_in_doubt || (words->is_tempered && term->role == TERM_EVERYDAY)) {
        return (pace){literal.bpm > 0 && words->unknown_after <= 2 ? PACE_MOOD : PACE_NONE, 1,
                      literal.bpm};
    }
    /* With no capital, "rapide" is said of a few notes. */
    const bool is_passing =
        is_lower_case && term->role == TERM_EVERYDAY && literal.kind == PACE_TEMPO;
    return is_passing ? (pace){PACE_BRIEF, term->amount, literal.bpm} : literal;
}

/** Two paces in one text, in their order. */
static pace combine(pace first, pace second)
{
    const bool is_return = first.kind == PACE_FIRST || first.kind == PACE_RESUME;
    if (first.kind == PACE_TEMPO && second.kind == PACE_TEMPO) {
        first.bpm = cbrt(first.bpm * first.bpm * second.bpm);
    } else if (first.kind == PACE_TEMPO && second.kind == PACE_MOOD) {
        first.bpm *= sqrt(second.amount);
    } else if (first.kind == PACE_MOOD && second.kind == PACE_TEMPO) {
        second.bpm *= sqrt(first.amount);
        return second;
    } else if (first.kind == PACE_GRADUAL && second.kind == PACE_GRADUAL) {
        return fabs(log(second.amount)) > fabs(log(first.amount)) ? second : first;
    } else if (is_return && second.kind == PACE_SUDDEN) {
        first.amount = second.amount;
    } else if (second.kind && (!first.kind || first.kind == PACE_MOOD || first.kind == PACE_HOLD ||
                               (second.kind == PACE_FIRST && first.kind != PACE_GRADUAL))) {
        return first.kind == second.kind && first.amount != 1 ? first : second;
    }
    return first;
}

/** The size of `text` up to a stop, or to a line that starts with a capital. */
static size_t until_stop(const char *text)
{
    size_t size = 0;
    while (text[size] && !strchr(",;:()[]", text[size]) &&
           !(text[size] == '\n' && g_ascii_isupper(text[size + strspn(text + size, " \n")]))) {
        size++;
    }
    return size;
}

pace words_pace(const char *text)
{
    char start[192];
    g_strlcpy(start, text, sizeof start);
    pace found = {PACE_NONE};
    pace if_prose = found; /* What stands if the rest turns out to be a sentence. */
    bool is_tempered = false;
    const bool is_lower_case = g_ascii_islower(start[strspn(start, " (")]);
    /* A star starts a footnote. */
    bool is_prose = text[0] == '*';
    for (char *piece = start; piece && !is_prose;) {
        const size_t size = until_stop(piece);
        const char stop = piece[size];
        piece[size] = '\0';
        const phrase words = phrase_of(piece);
        for (const char *word = words.text; *word && !is_prose;) {
            const clause each = take_clause(&word);
            is_prose = each.is_prose;
            is_tempered |= each.is_tempered;
            const pace said = clause_pace(&each, is_lower_case);
            found = is_prose ? if_prose : combine(found, said);
            if (!is_prose && said.kind && each.second) {
                found = combine(found, literal_pace(&(clause){each.second, .degree = 1}));
            }
            if_prose = each.main && each.main->role == TERM_PACE ? found : if_prose;
        }
        if_prose = stop == ',' ? if_prose : found;
        piece = stop ? piece + size + 1 : NULL;
    }
    found.bpm = round(is_tempered && found.bpm > 0 ? intensified(found.bpm, 0.25) : found.bpm);
    found.metronome = metronome_in(text);
    return found.metronome.count > 0 ? (pace){PACE_TEMPO, 1, .metronome = found.metronome} : found;
}
