/* Whole texts, into any level of the tree. */
#include "reading.h"
#include <smuckish/smk.h>

#include <score/beat_math.h>
#include <smuck/smuckish.h>
#include <support/input_file.h>

#include <glib.h>

static smuck_status read_token(reading *in, const token *next)
{
    switch (next->kind) {
    case TOKEN_BARLINE:
        return read_smuckish_barline(in, next->chars.start);
    case TOKEN_QUOTE:
        return read_quote(in, next->chars);
    case TOKEN_DIRECTIVE:
        return read_directive(in, next->chars);
    default:
        return read_word(in, next->chars);
    }
}

static smuck_status read_tokens(reading *in)
{
    const char *at = in->text->chars;
    smuck_status status = in->score && in->draft.part
                              ? reading_start_voice(in, at, 0)
                              : smuck_check(in->text->error, SMUCK_ERROR_MEMORY);
    for (const token *next; !status && (next = token_walk_next(&in->walk));) {
        at = next->chars.start;
        status = read_token(in, next);
    }
    status = status ? status : reading_end_part(in, at);
    signs_sort(&in->tempi);
    for (size_t i = 0; !status && i < in->tempi.count; i++) {
        const timed_sign *tempo = &in->tempi.items[i];
        status =
            text_check(in->text, at, smuck_score_set_tempo(in->score, tempo->position, tempo->bpm));
    }
    return status ? status : text_check(in->text, at, smuck_score_validate(in->score, NULL));
}

smuck_score *smuck_score_parse(const char *text, const char *name, const smuck_warnings *warnings,
                               smuck_error *error)
{
    smuckish_text source = {name, text, warnings, error};
    token_list tokens = {0};
    reading in = {&source, {.tokens = &tokens}, smuck_score_new(), .draft.end = BEAT_ZERO};
    in.draft.part = smuck_part_new();
    if (tokens_scan(&source, directive_arguments, &tokens) || read_tokens(&in)) {
        smuck_score_free(in.score);
        in.score = NULL;
    }
    draft_free(&in.heading);
    draft_free(&in.draft);
    ARRAY_FREE(in.tempi);
    ARRAY_FREE(in.chord);
    ARRAY_FREE(in.fresh);
    ARRAY_FREE(tokens);
    return in.score;
}

smuck_score *smuck_score_from_smuckish(const char *text, smuck_error *error)
{
    return smuck_score_parse(text, "<text>", NULL, error);
}

/** Whether a node has exactly one child, which is a `what`. */
static bool has_one(size_t count, const char *what, smuck_error *error)
{
    if (count != 1) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "<text>: expected one %s, but the text makes %zu",
                   what, count);
    }
    return count == 1;
}

smuck_part *smuck_part_from_smuckish(const char *text, smuck_error *error)
{
    smuck_score *score = smuck_score_from_smuckish(text, error);
    smuck_part *part = NULL;
    if (score && has_one(score->parts.count, "part", error)) {
        part = smuck_part_copy(score->parts.items[0]);
        smuck_check(error, part ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    smuck_score_free(score);
    return part;
}

smuck_measure *smuck_measure_from_smuckish(const char *text, smuck_error *error)
{
    smuck_part *part = smuck_part_from_smuckish(text, error);
    smuck_measure *measure = NULL;
    if (part && has_one(part->measures.count, "measure", error)) {
        measure = smuck_measure_copy(part->measures.items[0]);
        smuck_check(error, measure ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    smuck_part_free(part);
    return measure;
}

smuck_note *smuck_note_from_smuckish(const char *text, smuck_error *error)
{
    smuck_measure *measure = smuck_measure_from_smuckish(text, error);
    smuck_note *note = NULL;
    if (measure && has_one(measure->notes.count, "note", error)) {
        note = smuck_note_copy(measure->notes.items[0]);
        smuck_check(error, note ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    smuck_measure_free(measure);
    return note;
}

bool smk_sniff(const score_source *source)
{
    enum { SAMPLE = 64 };
    size_t controls = 0;
    size_t zeros = 0;
    for (size_t i = 0; i < source->size && i < SAMPLE; i++) {
        const uint8_t byte = source->bytes[i];
        zeros += byte == 0;
        /* A terminal's colour codes come in pasted text, and the reader can point at them. */
        controls += byte > 0 && byte < ' ' && (byte < '\t' || byte > '\r') && byte != '\033';
    }
    /* In UTF-16 any byte can be half of a letter, but a mark or the ASCII in it gives it away. */
    const bool marked = source->size >= 2 && source->bytes[0] + source->bytes[1] == 0xFE + 0xFF;
    return source->size > 0 && (marked || controls == 0 || zeros > 4 * controls);
}

bool smk_is_likely(const score_source *source)
{
    enum { SAMPLE = 16, FEW = 3 };
    g_autofree char *text =
        text_decode(source->bytes, source->size, source->name, source->encoding, NULL, NULL);
    /* What is not text may be SMucKish with a stray NUL, so it is judged by what comes before. */
    const bool is_text = text != NULL;
    const char *bytes = (const char *)source->bytes;
    text = is_text ? text : g_utf8_make_valid(bytes, (gssize)strnlen(bytes, source->size));
    size_t right = 0;
    size_t words = 0;
    for (const char *at = text; *at && words < SAMPLE; at += strspn(at, " \t\n")) {
        /* Comments and titles are prose in SMucKish too. */
        const bool is_prose = at[0] == '@' || g_str_has_prefix(at, "//");
        const size_t size = strcspn(at, is_prose ? "\n" : " \t\n");
        if (!is_prose && size > 0) {
            g_autofree char *word = g_strndup(at, size);
            smuck_score *score = smuck_score_from_smuckish(word, NULL);
            right += score != NULL;
            words++;
            smuck_score_free(score);
        }
        at += size;
    }
    return (is_text && words < FEW) || (right > 0 && right * 3 >= words);
}

smuck_score *smk_read(const score_source *source, smuck_error *error)
{
    char *text = text_decode(source->bytes, source->size, source->name, source->encoding,
                             source->warnings, error);
    smuck_score *score =
        text ? smuck_score_parse(text, source->name, source->warnings, error) : NULL;
    free(text);
    return score;
}
