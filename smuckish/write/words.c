#include "tokens.h"
#include "values.h"
#include "writer.h"

#include <score/interval.h>
#include <support/decimal.h>

#include <glib.h>

#include <math.h>

static void put_accidentals(score_sink *sink, int alteration)
{
    sink_text(sink, alteration ? "" : "n");
    for (int i = 0; i < abs(alteration); i++) {
        sink_text(sink, alteration > 0 ? "#" : "b");
    }
}

void smk_put_pitch(score_sink *sink, const smuck_note *note, pitch_context *context, bool sure)
{
    smuck_spelling spelling = smuck_note_spelling(note);
    if (!note->spelled || fabs(spelling.alteration) > 3) {
        spelling = smuck_spell(smuck_note_pitch(note), context->key.fifths);
    }
    const double whole = trunc(spelling.alteration + copysign(0.499999, spelling.alteration));
    const double cents = (spelling.alteration - whole) * 100;
    spelling.alteration = whole;
    sink_bytes(sink, &"cdefgab"[spelling.letter], 1);
    if (whole != key_alteration(context->key.fifths, spelling.letter)) {
        put_accidentals(sink, (int)whole);
    }
    if (sure || spelling.octave != nearest_octave(context, spelling)) {
        sink_integer(sink, spelling.octave);
    }
    if (fabs(cents) >= 0.00005) {
        sink_format(sink, "%s%sc", cents > 0 ? "+" : "", decimal_rounded(cents, 4).text);
    }
    pitch_context_follow(context, spelling);
}

void smk_put_key(score_sink *sink, key_signature key)
{
    sink_format(sink, "k%d%s%s", abs(key.fifths),
                key.fifths > 0   ? "#"
                : key.fifths < 0 ? "b"
                                 : "",
                key.minor ? "m" : "");
}

/** Finds a note value with up to two dots, or a triplet. */
static bool name_value(smuck_beat length, char name[static 4])
{
    /* In 192nds of the undotted value. */
    static const struct {
        int size;
        const char *before, *after;
    } forms[] = {{192, "", ""}, {288, "", "."}, {336, "", ".."}, {128, "t", ""}};
    if (length.denominator > 48 || length.numerator > 48) {
        return false;
    }
    for (int i = 0; RHYTHM_LETTERS[i]; i++) {
        for (size_t f = 0; f < COUNT_OF(forms); f++) {
            if (length.numerator * 48 << i == forms[f].size * length.denominator) {
                char *letter = stpcpy(name, forms[f].before);
                *letter = RHYTHM_LETTERS[i];
                stpcpy(letter + 1, forms[f].after);
                return true;
            }
        }
    }
    return false;
}

bool smk_is_plain_length(smuck_beat length)
{
    char name[4];
    return length.denominator == 1 || name_value(length, name);
}

void smk_put_length(score_sink *sink, smuck_beat length)
{
    char name[4];
    if (name_value(length, name)) {
        sink_text(sink, name);
    } else if (length.numerator == 1) {
        sink_text(sink, "q/");
        sink_integer(sink, length.denominator);
    } else if (length.denominator > 1 && 100 % length.denominator == 0 &&
               length.numerator < 100000) {
        sink_text(sink, decimal_rounded(smuck_beat_to_double(length), 2).text);
    } else {
        sink_integer(sink, length.numerator);
        if (length.denominator > 1) {
            sink_text(sink, "/");
            sink_integer(sink, length.denominator);
        }
    }
}

void smk_put_rhythm(score_sink *sink, smuck_beat step, smuck_beat sound)
{
    smk_put_length(sink, step);
    if (smuck_beat_compare(sound, step) != 0) {
        sink_text(sink, "~");
        smk_put_length(sink, sound);
    }
}

bool smk_velocities_agree(double a, double b)
{
    return lround(a * 1e6) == lround(b * 1e6);
}

void smk_put_velocity(score_sink *sink, double velocity)
{
    const long tenths = lround(velocity * DYNAMIC_COUNT);
    const long midi = lround(velocity * 127);
    if (tenths > 0 && smk_velocities_agree(velocity, (double)tenths / DYNAMIC_COUNT)) {
        sink_text(sink, dynamic_names[tenths - 1]);
    } else if (midi > 0 && smk_velocities_agree(velocity, (double)midi / 127)) {
        sink_text(sink, "v");
        sink_integer(sink, midi);
        sink_text(sink, "/127");
    } else {
        sink_text(sink, "v");
        sink_text(sink, decimal_rounded(velocity, 6).text);
    }
}

void smk_put_quote(score_sink *sink, const char *text)
{
    sink_text(sink, "\"");
    for (const char *next = text; *text; text = next) {
        const gunichar code = g_utf8_get_char_validated(text, -1);
        next = g_unichar_validate(code) ? g_utf8_next_char(text) : text + 1;
        if (!g_unichar_validate(code) || (code < ' ' && code != '\n' && code != '\t')) {
            sink_lose(sink, "control characters in text");
            sink_text(sink, " ");
        } else {
            sink_text(sink, strchr("\"\\\n", *text) ? "\\" : "");
            sink_bytes(sink, code == '\n' ? "n" : text, (size_t)(next - text));
        }
    }
    sink_text(sink, "\"");
}

static bool needs_quotes(const char *text)
{
    const span whole = {text, text + strlen(text)};
    const span trimmed = span_trimmed(whole);
    bool has_controls = false;
    for (const char *each = text; *each; each++) {
        has_controls |= (unsigned char)*each < ' ';
    }
    span start = whole;
    return has_controls || trimmed.start != whole.start || trimmed.end != whole.end ||
           strstr(text, "//") || span_take_quotation_mark(&start) ||
           !g_utf8_validate(text, -1, NULL);
}

void smk_put_text_line(score_sink *sink, const char *directive, const char *text)
{
    sink_text(sink, directive);
    sink_text(sink, text[0] ? " " : "");
    if (needs_quotes(text)) {
        smk_put_quote(sink, text);
    } else {
        sink_text(sink, text);
    }
    sink_text(sink, "\n");
}
