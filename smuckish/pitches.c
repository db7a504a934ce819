#include "pitches.h"

#include <score/interval.h>
#include <support/decimal.h>

/** Far outside the range of pitches, and small enough for sums. */
enum { FAR = 1000 * 1000 };

/** One member of a chord, as it is written. */
typedef struct {
    bool rest;
    span symbol; /**< The inside of the braces; a null start for none. */
    smuck_letter letter;
    bool has_accidental;
    int alteration;
    bool has_octave;
    int octave;
    int octave_shift;
    double cents;
} written_pitch;

static int bounded(int64_t value)
{
    return (int)(value < -FAR ? -FAR : value > FAR ? FAR : value);
}

static bool take_accidental(span *word, int *alteration)
{
    static const struct {
        const char *sign;
        int semitones;
    } accidentals[] = {{"#", 1}, {"s", 1},  {"b", -1}, {"f", -1}, {"n", 0},
                       {"♯", 1}, {"♭", -1}, {"♮", 0},  {"𝄪", 2},  {"𝄫", -2}};
    for (size_t i = 0; !span_is_empty(*word) && i < COUNT_OF(accidentals); i++) {
        if (span_take(word, accidentals[i].sign)) {
            *alteration = bounded(*alteration + accidentals[i].semitones);
            return true;
        }
    }
    return false;
}

/** Takes a detuning such as "+50c". */
static bool take_cents(span *word, double *cents)
{
    span rest = *word;
    if (!span_take_any(&rest, "+-")) {
        return false;
    }
    const span number = {word->start, span_take_all(&rest, "0123456789.").end};
    if (!span_take(&rest, "c") || !decimal_parse(span_excerpt(number).text, cents)) {
        return false;
    }
    *word = rest;
    return true;
}

static void take_octave(span *word, written_pitch *pitch)
{
    span rest = *word;
    double cents = 0;
    if (take_cents(&rest, &cents)) {
        return;
    }
    const int sign = span_take(&rest, "-") ? -1 : 1;
    const int64_t number = span_take_count(&rest);
    if (number >= 0) {
        pitch->has_octave = true;
        pitch->octave = sign * bounded(number);
        *word = rest;
        return;
    }
    for (char mark; (mark = span_take_any(word, "ud"));) {
        pitch->octave_shift = bounded(pitch->octave_shift + (mark == 'u' ? 1 : -1));
    }
}

static bool take_pitch(span *word, written_pitch *pitch)
{
    *pitch = (written_pitch){.rest = span_take_any(word, "rR")};
    if (pitch->rest) {
        return true;
    }
    if (span_take(word, "{")) {
        pitch->symbol = span_take_until(word, '}');
        if (!span_take(word, "}")) {
            return false;
        }
        take_octave(word, pitch);
        return true;
    }
    const char letter = span_take_any(word, "abcdefgABCDEFG");
    if (!letter) {
        return false;
    }
    pitch->letter = (smuck_letter)wrap((letter | ' ') - 'c', 7);
    while (take_accidental(word, &pitch->alteration)) {
        pitch->has_accidental = true;
    }
    take_octave(word, pitch);
    take_cents(word, &pitch->cents);
    return true;
}

bool is_pitch_token(span word)
{
    written_pitch pitch;
    while (take_pitch(&word, &pitch)) {
        if (!span_take(&word, ":")) {
            return span_is_empty(word);
        }
    }
    return false;
}

static int height_of(smuck_spelling spelling)
{
    spelling.octave = -1;
    return (int)smuck_spelling_pitch(spelling);
}

int nearest_octave(const pitch_context *context, smuck_spelling spelling)
{
    const int leap = height_of(spelling) - context->height;
    return context->has_previous ? context->octave - (leap > 6) + (leap <= -6) : 4;
}

void pitch_context_follow(pitch_context *context, smuck_spelling spelling)
{
    *context = (pitch_context){context->key, true, spelling.octave, height_of(spelling)};
}

static smuck_status read_symbol(smuckish_text *text, const written_pitch *pitch,
                                pitch_context *context, spelling_list *chord)
{
    const int octave = pitch->has_octave ? pitch->octave : 4 + pitch->octave_shift;
    smuck_tones tones;
    smuck_error fault;
    if (smuck_chord_tones(span_excerpt(pitch->symbol).text, octave, &tones, &fault)) {
        return text_fail(text, pitch->symbol.start, fault.status, "%s", fault.message);
    }
    for (size_t i = 0; i < tones.count; i++) {
        if (!ARRAY_PUSH(*chord, tones.tones[i])) {
            return text_check(text, pitch->symbol.start, SMUCK_ERROR_MEMORY);
        }
        pitch_context_follow(context, tones.tones[i]);
    }
    return SMUCK_OK;
}

static smuck_status read_letter(smuckish_text *text, span chars, const written_pitch *pitch,
                                pitch_context *context, spelling_list *chord)
{
    smuck_spelling spelling = {pitch->letter, pitch->alteration, pitch->octave};
    if (!pitch->has_accidental) {
        spelling.alteration = key_alteration(context->key.fifths, pitch->letter);
    }
    if (!pitch->has_octave) {
        spelling.octave = nearest_octave(context, spelling) + pitch->octave_shift;
    }
    pitch_context_follow(context, spelling);
    spelling.alteration += pitch->cents / 100;
    const double number = smuck_spelling_pitch(spelling);
    if (!(number >= 0 && number <= 127)) {
        return text_fail(
            text, chars.start, SMUCK_ERROR_INPUT,
            "'%s' comes to pitch %s, outside 0 to 127 (c-1 to g9); give it a %s octave",
            span_excerpt(chars).text, decimal_rounded(number, 2).text,
            number < 0 ? "higher" : "lower");
    }
    if (spelling.octave < INT8_MIN || spelling.octave > INT8_MAX) {
        spelling = smuck_spell(number, context->key.fifths);
    }
    return text_check(text, chars.start,
                      ARRAY_PUSH(*chord, spelling) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

smuck_status pitch_token_read(smuckish_text *text, span word, pitch_context *context,
                              spelling_list *chord)
{
    const size_t before = chord->count;
    do {
        const char *start = word.start;
        written_pitch pitch;
        take_pitch(&word, &pitch);
        if (chord->count - before >= LIMIT_CHORD) {
            text_fail(text, start, SMUCK_ERROR_LIMIT, "a chord has more than %d notes",
                      LIMIT_CHORD);
        } else if (pitch.symbol.start) {
            read_symbol(text, &pitch, context, chord);
        } else if (!pitch.rest) {
            read_letter(text, (span){start, word.start}, &pitch, context, chord);
        }
    } while (!text->status && span_take(&word, ":"));
    return text->status;
}

bool is_key_token(span word)
{
    return span_take_any(&word, "kK");
}

smuck_status key_token_read(smuckish_text *text, span word, key_signature *key)
{
    span rest = {word.start + 1, word.end};
    const int64_t count = span_take_count(&rest);
    int sign = 0;
    take_accidental(&rest, &sign);
    const bool minor = span_take(&rest, "m");
    if (count < 0 || count > 7 || (count > 0 && abs(sign) != 1) || !span_is_empty(rest)) {
        return text_fail(text, word.start, SMUCK_ERROR_INPUT,
                         "'%s' is no key; write 0 to 7 sharps or flats, as in k3# or k2b",
                         span_excerpt(word).text);
    }
    *key = (key_signature){(int)count * sign, minor};
    return SMUCK_OK;
}
