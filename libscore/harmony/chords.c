/* A symbol is a root, a quality, an extension, any number of changes, and a bass, in that order. */
#include <score/interval.h>

#include <support/array.h>

enum { HIGHEST_DEGREE = 13, LOWEST_ALTERATION = -2, HIGHEST_ALTERATION = 1 };

#define TONE(alteration) (1U << ((alteration)-LOWEST_ALTERATION))
#define TAKE(symbol, ...) take_any((symbol), (const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    const char *rest; /**< What is still to be read. */
    /** For each degree, a TONE() for each form of it, since b9 and #9 can sound together. */
    unsigned degrees[HIGHEST_DEGREE + 1];
    int seventh; /**< The alteration that a seventh would have. */
} chord_symbol;

static bool take_any(chord_symbol *symbol, const char *const *words)
{
    for (; *words; words++) {
        if (strncmp(symbol->rest, *words, strlen(*words)) == 0) {
            symbol->rest += strlen(*words);
            return true;
        }
    }
    return false;
}

static int take_accidental(chord_symbol *symbol)
{
    return TAKE(symbol, "#", "♯") ? 1 : TAKE(symbol, "b", "♭") ? -1 : 0;
}

static bool take_note(chord_symbol *symbol, smuck_spelling *note)
{
    if (!smuck_spelling_parse((const char[]){symbol->rest[0], '\0'}, note)) {
        return false;
    }
    symbol->rest++;
    for (int i = 0; i < 2; i++) {
        note->alteration += take_accidental(symbol);
    }
    return true;
}

/** 0 if there is none. */
static int take_degree(chord_symbol *symbol)
{
    if (TAKE(symbol, "11", "13")) {
        return 10 + symbol->rest[-1] - '0';
    }
    return TAKE(symbol, "2", "3", "4", "5", "6", "7", "9") ? symbol->rest[-1] - '0' : 0;
}

static bool take_major(chord_symbol *symbol)
{
    const bool implies_seventh = TAKE(symbol, "Δ", "∆", "△", "^");
    /* The "ma" of "madd9" is no major. */
    if (!implies_seventh && (strncmp(symbol->rest, "mad", 3) == 0 ||
                             !TAKE(symbol, "major", "maj", "Maj", "MAJ", "ma", "Ma", "MA", "M"))) {
        return false;
    }
    symbol->seventh = 0;
    symbol->degrees[7] = implies_seventh ? TONE(0) : 0;
    return true;
}

static void take_quality(chord_symbol *symbol)
{
    unsigned *degrees = symbol->degrees;
    if (TAKE(symbol, "minor", "min", "Min", "MIN", "mi", "Mi", "MI", "-", "−", "–")) {
        degrees[3] = TONE(-1);
    } else if (take_major(symbol) || TAKE(symbol, "dom") || strncmp(symbol->rest, "om", 2) == 0) {
        return;
    } else if (TAKE(symbol, "dim", "°", "º", "o")) {
        degrees[3] = degrees[5] = TONE(-1);
        symbol->seventh = -2;
    } else if (TAKE(symbol, "ø", "Ø")) {
        degrees[3] = degrees[5] = degrees[7] = TONE(-1);
    } else if (TAKE(symbol, "aug", "+")) {
        degrees[5] = TONE(1);
    } else {
        degrees[3] = TAKE(symbol, "m") ? TONE(-1) : TONE(0);
    }
    const char *before = symbol->rest;
    TAKE(symbol, "(", "/");
    if (!take_major(symbol)) {
        symbol->rest = before;
    }
}

static void take_extension(chord_symbol *symbol, bool has_quality)
{
    unsigned *degrees = symbol->degrees;
    const char *before = symbol->rest;
    const int degree = take_degree(symbol);
    if (degree >= 7) {
        degrees[9] = degree >= 9 ? TONE(0) : 0;
        degrees[degree] = TONE(0);
        degrees[7] = TONE(symbol->seventh);
    } else if (degree == 6) {
        degrees[6] = TONE(0);
        degrees[9] = TAKE(symbol, "/9", "9") ? TONE(0) : 0;
    } else if (degree == 5 && !has_quality) {
        degrees[3] = 0;
    } else if (degree == 2) {
        degrees[2] = TONE(0);
    } else if (degree != 5 || degrees[5] != TONE(1)) {
        symbol->rest = before;
    }
}

/** Reads a degree such as "b9". An altered one replaces the natural one, unless it is `added`. */
static bool take_tone(chord_symbol *symbol, bool added)
{
    const int alteration = TAKE(symbol, "+") ? 1 : TAKE(symbol, "-") ? -1 : take_accidental(symbol);
    const int degree = take_degree(symbol);
    if (degree) {
        symbol->degrees[degree] &= added ? ~0U : ~TONE(0);
        symbol->degrees[degree] |= TONE(degree == 7 && !alteration ? symbol->seventh : alteration);
    }
    return degree;
}

static bool take_change(chord_symbol *symbol)
{
    unsigned *degrees = symbol->degrees;
    const char *before = symbol->rest;
    if (TAKE(symbol, "sus")) {
        const int degree = TAKE(symbol, "2") ? 2 : 4;
        degrees[3] = 0;
        degrees[degree] = TONE(0);
        degrees[4] |= TAKE(symbol, "4") ? TONE(0) : 0;
        const bool extended = symbol->rest[0] && strchr("791", symbol->rest[0]);
        if (extended && !degrees[7]) {
            take_extension(symbol, true);
        }
        return true;
    }
    if (TAKE(symbol, "alt")) {
        degrees[5] = degrees[9] = TONE(-1) | TONE(1);
        degrees[7] = TONE(symbol->seventh);
        return true;
    }
    if (TAKE(symbol, "omit", "no")) {
        const int degree = take_degree(symbol);
        degrees[degree] = 0;
        return degree;
    }
    /* A plain degree must be set off, or "C77" would pass for a chord. */
    const bool added = TAKE(symbol, "add") || strchr("(, ", before[-1]);
    if ((added || !strchr("0123456789", before[0])) && take_tone(symbol, symbol->rest != before)) {
        return true;
    }
    symbol->rest = before;
    if (TAKE(symbol, "aug", "+")) {
        degrees[5] = TONE(1);
        return true;
    }
    return TAKE(symbol, "(", ")", ",", " ");
}

static bool brackets_match(const char *text)
{
    int depth = 0;
    for (; *text && depth >= 0; text++) {
        depth += (*text == '(') - (*text == ')');
    }
    return depth == 0;
}

/** Keeps the tones rising, and each pitch once. False if there is no room. */
static bool add_tone(smuck_tones *chord, smuck_spelling tone)
{
    const double pitch = smuck_spelling_pitch(tone);
    size_t index = 0;
    while (index < chord->count && smuck_spelling_pitch(chord->tones[index]) < pitch) {
        index++;
    }
    if (index < chord->count && smuck_spelling_pitch(chord->tones[index]) == pitch) {
        return true;
    }
    if (chord->count == SMUCK_MOST_TONES) {
        return false;
    }
    memmove(chord->tones + index + 1, chord->tones + index, (chord->count++ - index) * sizeof tone);
    chord->tones[index] = tone;
    return true;
}

static bool stack_tones(const chord_symbol *symbol, smuck_spelling root, smuck_tones *chord)
{
    bool fits = true;
    for (int degree = 1; degree <= HIGHEST_DEGREE; degree++) {
        for (int by = LOWEST_ALTERATION; symbol->degrees[degree] && by <= HIGHEST_ALTERATION;
             by++) {
            if (symbol->degrees[degree] & TONE(by)) {
                fits &= add_tone(chord, spelling_moved(root, interval_of_degree(degree, by)));
            }
        }
    }
    return fits;
}

static smuck_spelling nearest_below(smuck_spelling bass, smuck_spelling root)
{
    bass.octave = root.octave + 1;
    while (smuck_spelling_pitch(bass) >= smuck_spelling_pitch(root)) {
        bass.octave--;
    }
    return bass;
}

smuck_status smuck_chord_tones(const char *symbol, int octave, smuck_tones *chord,
                               smuck_error *error)
{
    chord_symbol read = {symbol, {[1] = TONE(0), [3] = TONE(0), [5] = TONE(0)}, .seventh = -1};
    smuck_spelling root;
    if (!take_note(&read, &root)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "'%.60s' is no chord symbol: it must start with a root from A to G",
                          symbol);
    }
    const char *after_root = read.rest;
    take_quality(&read);
    take_extension(&read, read.rest != after_root);
    const char *unread = read.rest;
    while (*unread && take_change(&read)) {
        unread = read.rest;
    }
    read.rest = unread;
    smuck_spelling bass;
    const bool has_bass = TAKE(&read, "/") && take_note(&read, &bass) && !read.rest[0];
    if ((*unread && !has_bass) || !brackets_match(symbol)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "'%.60s' is no chord symbol: cannot read '%.60s'; symbols look like Cm7, "
                          "Fmaj9, G7(b9), Dsus4 or C/E",
                          symbol, *unread ? unread : after_root);
    }
    root.octave = octave < -3 ? -3 : octave > 11 ? 11 : octave;
    smuck_tones found = {0};
    if (!stack_tones(&read, root, &found) ||
        (has_bass && !add_tone(&found, nearest_below(bass, root)))) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "'%.60s' has more than %d tones", symbol,
                          SMUCK_MOST_TONES);
    }
    if (!tones_are_in_range(&found)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "'%.60s' in octave %d leaves the pitches 0 to 127", symbol, octave);
    }
    *chord = found;
    return SMUCK_OK;
}
