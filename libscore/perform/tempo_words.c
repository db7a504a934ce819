/*
 * The grammar of tempo words. Stops and conjunctions cut a text into clauses. A clause has terms of
 * pace, which the words before them compare, weaken, strengthen or deny.
 */
#include "tempo_words.h"

#include <score/phrase.h>
#include <support/array.h>

#include <glib.h>

#include <math.h>
#include <string.h>

/** "Molto" takes a tempo further from this, and "poco" brings it nearer. */
#define MODERATO 100.0

/** A term of pace, with what is said of it. */
typedef struct {
    const tempo_term *term;
    double degree;
    double comparison;
    bool is_continued;
    bool is_denied;
} qualified_term;

typedef struct {
    qualified_term terms[2]; /**< "Allegro moderato" has two. */
    int count;
    int unknown_before;
    int unknown_after;
    unsigned roles; /**< A bit for the role of each of its words. */
} clause;

static bool has(unsigned roles, term_role role)
{
    return roles >> role & 1;
}

/** As take_term(), but it makes one term of "1er mouvement", "Tempo I" or "a tempo". */
static const tempo_term *take_compound(const char **word)
{
    static const tempo_term first = {"", TERM_PACE, PACE_FIRST, 1};
    static const tempo_term resume = {"", TERM_PACE, PACE_RESUME, 1};
    const char *start = *word;
    const tempo_term *term = take_term(word);
    const bool is_preposition = term->role == TERM_FILLER && phrase_match(start, "a|al|au|in|im");
    if (!**word || (!is_preposition && term->role != TERM_TEMPO && term->role != TERM_FIRST)) {
        return term;
    }
    const char *rest = *word;
    const term_role next = take_term(&rest)->role;
    if (is_preposition) {
        return next == TERM_TEMPO ? &resume : term;
    }
    /* In "1. Tempo di Gavotta" the number is the piece's. */
    if (term->role == TERM_TEMPO ? next != TERM_FIRST
                                 : next != TERM_TEMPO || phrase_match(rest, "di|de|giusto")) {
        return term;
    }
    *word = rest;
    return &first;
}

/** Reads up to a conjunction or the end of the phrase, and moves `*word` past it. */
static clause take_clause(const char **word)
{
    clause out = {0};
    qualified_term next = {.degree = 1};
    while (**word && !has(out.roles, TERM_CONJUNCTION)) {
        const tempo_term *term = next.term = take_compound(word);
        out.roles |= 1U << term->role;
        next.is_continued |= term->role == TERM_ALWAYS;
        next.is_denied |= term->role == TERM_DENIAL || (term->role == TERM_NOT_TOO && out.count);
        next.degree = term->role == TERM_DEGREE ? term->amount : next.degree;
        next.comparison = term->role == TERM_COMPARISON ? term->amount : next.comparison;
        if (term->kind && !next.is_denied && out.count < (int)COUNT_OF(out.terms)) {
            out.terms[out.count++] = next;
        } else if (term->role == TERM_UNKNOWN) {
            ++*(out.count ? &out.unknown_after : &out.unknown_before);
        }
        next = term->kind || term->role == TERM_UNKNOWN ? (qualified_term){.degree = 1} : next;
    }
    /* "Allegro molto" */
    out.terms[0].degree = next.degree != 1 ? next.degree : out.terms[0].degree;
    return out;
}

static bool is_prose(const clause *words)
{
    enum { MOST_UNKNOWN = 3 };
    const bool is_led_by_term = has(words->roles, TERM_PACE) && words->unknown_before == 0;
    return has(words->roles, TERM_PROSE) ||
           (!is_led_by_term && words->unknown_before + words->unknown_after > MOST_UNKNOWN);
}

static double intensified(double bpm, double degree)
{
    return bpm * fmin(fmax(pow(bpm / MODERATO, (degree - 1) / 2), 0.85), 1.15);
}

/** What a term of the clause means, if it is meant of the tempo. */
static pace literal_pace(const clause *words, qualified_term said)
{
    const tempo_term *term = said.term;
    const double amount = pow(term->amount, said.degree);
    const bool is_gradual = has(words->roles, TERM_GRADUALLY);
    const bool is_quality = term->kind == PACE_TEMPO || term->kind == PACE_MOOD ||
                            (term->kind == PACE_BRIEF && said.comparison < 0);
    if (is_quality ? said.comparison != 0 : term->kind == PACE_SUDDEN && term->bpm > 0) {
        const double power = (term->amount > 1) == (said.comparison >= 0) ? 1 : -1;
        /* In "Langsamer Walzer" the ending compares nothing. */
        const bool has_noun = words->unknown_after > 0 || has(words->roles, TERM_TEMPO);
        return is_gradual || said.is_continued
                   ? (pace){PACE_GRADUAL, pow(4.0 / 3, power * said.degree)}
                   : (pace){PACE_SUDDEN, pow(1.25, power * said.degree),
                            !is_quality && has_noun ? term->bpm : 0};
    }
    if (is_gradual && (term->kind == PACE_MOOD || term->kind == PACE_BRIEF)) {
        return (pace){PACE_GRADUAL, amount};
    }
    return (pace){term->kind,
                  term->kind == PACE_TEMPO  ? 1
                  : term->kind == PACE_HOLD ? term->amount * said.degree
                                            : amount,
                  is_quality ? intensified(term->bpm, said.degree) : 0};
}

/** Two paces in one text, in their order. */
static pace combine(pace first, pace second)
{
    /* Of these the order is no matter: "Tempo I, ma più lento" is "più lento del Tempo I". */
    if ((first.kind == PACE_MOOD && second.kind == PACE_TEMPO) ||
        (first.kind < PACE_GRADUAL && second.kind == PACE_FIRST)) {
        SWAP(first, second);
    }
    const bool is_return = first.kind == PACE_FIRST || first.kind == PACE_RESUME;
    if (first.kind == PACE_TEMPO && second.kind == PACE_TEMPO) {
        first.bpm = cbrt(first.bpm * first.bpm * second.bpm);
    } else if (first.kind == PACE_TEMPO && second.kind == PACE_MOOD) {
        first.bpm *= sqrt(second.amount);
    } else if (first.kind == PACE_GRADUAL && second.kind == PACE_GRADUAL) {
        return fabs(log(second.amount)) > fabs(log(first.amount)) ? second : first;
    } else if (is_return && (second.kind == PACE_SUDDEN || second.kind == PACE_TEMPO)) {
        /* "I. Tempo moderato" is a heading. */
        return (pace){first.kind, second.amount, second.bpm};
    } else if (second.kind && (!first.kind || first.kind == PACE_MOOD || first.kind == PACE_HOLD)) {
        return first.kind == second.kind && first.amount != 1 ? first : second;
    }
    return first;
}

static pace clause_pace(const clause *words, bool is_lower_case)
{
    const tempo_term *term = words->terms[0].term;
    if (!term || (has(words->roles, TERM_SUBJECT) && (term->bpm > 0 || term->role != TERM_PACE))) {
        return (pace){PACE_NONE};
    }
    const pace said = literal_pace(words, words->terms[0]);
    if (term->role == TERM_EVERYDAY && words->terms[0].comparison == 0) {
        /* "Valse lente" and "Nicht zu schnell" may head a movement, but change nothing in one. */
        if (words->unknown_before > 0 || has(words->roles, TERM_NOT_TOO) ||
            words->unknown_after > (said.bpm > 0 && !is_lower_case)) {
            return (pace){said.bpm > 0 && words->unknown_after <= 2 ? PACE_MOOD : PACE_NONE, 1,
                          said.bpm};
        }
        /* With no capital, "rapide" is said of a few notes. */
        if (is_lower_case && said.kind == PACE_TEMPO) {
            return (pace){PACE_BRIEF, term->amount, said.bpm};
        }
    }
    return words->count > 1 ? combine(said, literal_pace(words, words->terms[1])) : said;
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

/** What the clauses of `text` say together. `*roles` gains those of all its words. */
static pace read_clauses(char *text, unsigned *roles)
{
    const bool is_lower_case = g_ascii_islower(text[strspn(text, " (")]);
    pace found = {PACE_NONE};
    pace if_prose = found; /* What stands if the rest turns out to be a sentence. */
    for (char stop = ','; stop;) {
        const size_t size = until_stop(text);
        stop = text[size];
        text[size] = '\0';
        const phrase words = phrase_of(text);
        for (const char *word = words.text; *word;) {
            const clause each = take_clause(&word);
            *roles |= each.roles;
            if (is_prose(&each)) {
                return if_prose;
            }
            found = combine(found, clause_pace(&each, is_lower_case));
            if_prose = has(each.roles, TERM_PACE) ? found : if_prose;
        }
        if_prose = stop == ',' ? if_prose : found;
        text += size + 1;
    }
    return found;
}

pace words_pace(const char *text)
{
    /* A star starts a footnote. */
    char start[192];
    g_strlcpy(start, text[0] == '*' ? "" : text, sizeof start);
    /* These leave a word out. With no capital, "meno" may belong to a dynamic beside it. */
    const phrase whole = phrase_of(start);
    if (phrase_is(&whole, "tempo|atempo|a t|tempo giusto|mouvement|mouvt|wie vorher")) {
        return (pace){PACE_RESUME, 1};
    }
    if (g_ascii_isupper(text[0]) &&
        phrase_is(&whole, "meno|poco meno|un poco meno|poco piu|un poco piu")) {
        g_strlcat(start, " mosso", sizeof start);
    }
    unsigned roles = 0;
    pace found = read_clauses(start, &roles);
    found.bpm = round(intensified(found.bpm, has(roles, TERM_NOT_TOO) && found.bpm > 0 ? 0.25 : 1));
    found.metronome = metronome_in(text, found.kind == PACE_TEMPO && !has(roles, TERM_UNKNOWN));
    return found.metronome.count > 0 ? (pace){PACE_TEMPO, 1, .metronome = found.metronome} : found;
}
