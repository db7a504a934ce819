#include "values.h"

#include <support/decimal.h>

#include <string.h>

const char *const dynamic_names[DYNAMIC_COUNT] = {"pppp", "ppp", "pp", "p",   "mp",
                                                  "mf",   "f",   "ff", "fff", "ffff"};

static bool take_note_value(span *word, smuck_beat *beats)
{
    static const char letters[] = RHYTHM_LETTERS;
    const char letter = span_take_any(word, letters);
    if (!letter) {
        return false;
    }
    smuck_beat added = smuck_beats(4, 1 << (strchr(letters, letter) - letters));
    *beats = added;
    while (span_take(word, ".")) {
        added = smuck_beat_divide(added, smuck_beats(2, 1));
        *beats = smuck_beat_add(*beats, added);
    }
    return true;
}

static bool take_decimal(span *word, smuck_beat *beats)
{
    const char *start = word->start;
    const bool has_whole = span_take_count(word) >= 0;
    const bool has_fraction = span_take(word, ".") && span_take_count(word) >= 0;
    if (has_whole || has_fraction) {
        *beats = smuck_beat_parse(start, (size_t)(word->start - start));
    }
    return has_whole || has_fraction;
}

static bool take_beats(span *word, smuck_beat *beats)
{
    const bool triplet = span_take(word, "t");
    if (!take_note_value(word, beats) && !take_decimal(word, beats)) {
        return false;
    }
    if (triplet) {
        *beats = smuck_beat_multiply(*beats, smuck_beats(2, 3));
    }
    if (!span_take(word, "/")) {
        return true;
    }
    const span digits = span_take_all(word, "0123456789");
    *beats = smuck_beat_divide(*beats,
                               smuck_beat_parse(digits.start, (size_t)(digits.end - digits.start)));
    return !span_is_empty(digits);
}

bool rhythm_parse(span word, rhythm *value)
{
    rhythm read = {.tied = span_take(&word, "_")};
    if (!take_beats(&word, &read.step)) {
        return false;
    }
    read.sound = read.step;
    if ((span_take(&word, "~") && !take_beats(&word, &read.sound)) || !span_is_empty(word)) {
        return false;
    }
    *value = read;
    return true;
}

smuck_status rhythm_check(smuckish_text *text, span word, const rhythm *value)
{
    if (smuck_beat_is_valid(value->step) && smuck_beat_is_valid(value->sound)) {
        return SMUCK_OK;
    }
    span divisor = word;
    span_take_until(&divisor, '/');
    if (span_take(&divisor, "/") && span_take_count(&divisor) == 0) {
        return text_fail(text, word.start, SMUCK_ERROR_INPUT,
                         "'%s' divides by zero; divide by 1 or more, as in q/5",
                         span_excerpt(word).text);
    }
    return text_check(text, word.start, SMUCK_ERROR_OVERFLOW);
}

bool dynamic_parse(span word, bool bare, double *level)
{
    for (int i = 0; i < DYNAMIC_COUNT; i++) {
        if (span_is(word, dynamic_names[i])) {
            *level = (i + 1.0) / DYNAMIC_COUNT;
            return true;
        }
    }
    if (!span_take_any(&word, "dv") && !bare) {
        return false;
    }
    const span number = span_take_all(&word, "+-.0123456789");
    const int64_t divisor = span_take(&word, "/") ? span_take_count(&word) : 1;
    if (divisor < 1 || !span_is_empty(word) || !decimal_parse(span_excerpt(number).text, level)) {
        return false;
    }
    *level /= (double)divisor;
    return true;
}

double dynamic_clamped(smuckish_text *text, span word, double level)
{
    if ((level < 0 || level > 1) && !text->warned_of_clamp) {
        text->warned_of_clamp = true;
        text_warn(text, word.start, "a dynamic outside 0 to 1 is clamped to that range");
    }
    return level <= 0 ? 0 : level > 1 ? 1 : level;
}
