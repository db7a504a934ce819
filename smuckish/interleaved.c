/* Words of the form pitch|rhythm|dynamic, and what carries over when a field is left out. */
#include "mistakes.h"
#include "reading.h"

#include <score/beat_math.h>
#include <score/limits.h>

#include <math.h>

bool is_rhythm_layer(const token_walk *walk)
{
    bool has_sure_rhythm = false;
    for (size_t i = walk->next; i < walk->tokens->count; i++) {
        const token *each = &walk->tokens->items[i];
        rhythm value;
        if (each->kind == TOKEN_DIRECTIVE && directive_starts_voice(each->chars)) {
            break;
        }
        if (each->kind == TOKEN_WORD && !rhythm_parse(each->chars, &value)) {
            return false;
        }
        has_sure_rhythm |= each->kind == TOKEN_WORD && !is_pitch_token(each->chars);
    }
    return has_sure_rhythm;
}

static smuck_status read_key(reading *in, span word)
{
    voice_state *voice = &in->voice;
    key_token_read(in->text, word, &voice->context.key);
    const timed_sign key = {voice->position, .key = voice->context.key};
    return voice->number == 0 ? reading_add_sign(in, word.start, &in->draft.keys, key)
                              : in->text->status;
}

/** A key is its part's, so later voices meet the first voice's keys as they come to them. */
static void follow_keys(reading *in)
{
    voice_state *voice = &in->voice;
    const sign_list *keys = &in->draft.keys;
    while (voice->keys_passed < keys->count &&
           !beat_less(voice->position, keys->items[voice->keys_passed].position)) {
        voice->context.key = keys->items[voice->keys_passed++].key;
    }
}

/** Reads the rhythm and the dynamic. `wanted` is what the first of the `fields` might have been. */
static smuck_status read_values(reading *in, span fields, unsigned wanted)
{
    voice_state *voice = &in->voice;
    if (wanted & WANT_PITCH && is_repeat_sign(fields)) {
        return fail_mistake(in->text, fields, wanted);
    }
    span field = span_take_until(&fields, '|');
    const bool has_rhythm = rhythm_parse(field, &voice->value);
    if (has_rhythm || (span_is_empty(field) && !(wanted & WANT_PITCH))) {
        if (rhythm_check(in->text, field, &voice->value) || (has_rhythm && span_is_empty(fields))) {
            return in->text->status;
        }
        span_take(&fields, "|");
        field = span_take_until(&fields, '|');
        wanted = WANT_DYNAMIC;
    }
    double level = 0;
    if (span_is_empty(field)) {
        return text_fail(in->text, field.start - !(wanted & WANT_PITCH), SMUCK_ERROR_INPUT,
                         "a '|' must join two values, as in c|q, or stand alone as a barline");
    }
    if (!dynamic_parse(field, false, &level)) {
        return fail_mistake(in->text, field, wanted);
    }
    if (!span_is_empty(fields)) {
        return text_fail(in->text, fields.start, SMUCK_ERROR_INPUT,
                         "nothing may follow the dynamic; the order is pitch|rhythm|dynamic");
    }
    voice->velocity = dynamic_clamped(in->text, field, level);
    return SMUCK_OK;
}

static smuck_note **last_notes(const reading *in)
{
    return in->draft.notes.items + in->draft.notes.count - in->voice.last_notes;
}

static bool has_last_pitches(const reading *in, const spelling_list *chord)
{
    smuck_note **notes = last_notes(in);
    if (chord->count != (notes[0]->rest ? 0 : in->voice.last_notes)) {
        return false;
    }
    /* The members may come in any order. */
    int balance[128] = {0};
    double sum = 0;
    for (size_t i = 0; i < chord->count; i++) {
        balance[(int)smuck_spelling_pitch(chord->items[i])]++;
        balance[(int)notes[i]->pitch]--;
        sum += smuck_spelling_pitch(chord->items[i]) - notes[i]->pitch;
    }
    for (size_t i = 0; i < chord->count; i++) {
        if (balance[(int)notes[i]->pitch] != 0) {
            return false;
        }
    }
    return fabs(sum) < 1e-9;
}

/** `chord` is null if the word names no pitch. */
static smuck_status tie(reading *in, span word, const spelling_list *chord, smuck_beat end)
{
    if (in->voice.last_notes == 0) {
        return text_fail(in->text, word.start, SMUCK_ERROR_INPUT,
                         "a tie needs a note before it; take out the '_'");
    }
    if (chord && !has_last_pitches(in, chord)) {
        return text_fail(
            in->text, word.start, SMUCK_ERROR_INPUT,
            "a tie cannot change the pitch; write the tie alone, as in c|q _e, or take "
            "out the '_'");
    }
    smuck_note **notes = last_notes(in);
    const smuck_beat length = smuck_beat_subtract(end, notes[0]->onset);
    if (!smuck_beat_is_valid(length)) {
        return text_check(in->text, word.start, SMUCK_ERROR_OVERFLOW);
    }
    for (size_t i = 0; i < in->voice.last_notes; i++) {
        notes[i]->length = length;
    }
    return SMUCK_OK;
}

static smuck_status strike(reading *in, span word, const spelling_list *chord)
{
    voice_state *voice = &in->voice;
    voice->last_notes = chord->count ? chord->count : 1;
    for (size_t i = 0; i < voice->last_notes; i++) {
        smuck_note *note =
            draft_note(chord->count ? &chord->items[i] : NULL, voice->value.sound, voice->velocity);
        if (!note || !ARRAY_PUSH(in->draft.notes, note)) {
            smuck_note_free(note);
            return text_check(in->text, word.start, SMUCK_ERROR_MEMORY);
        }
        note->onset = voice->position;
        note->voice = (uint8_t)voice->number;
        note->notation.chord = i > 0;
    }
    return SMUCK_OK;
}

static smuck_status play(reading *in, span word, bool has_pitch)
{
    voice_state *voice = &in->voice;
    const smuck_beat end = smuck_beat_add(voice->position, voice->value.sound);
    const smuck_beat next = smuck_beat_add(voice->position, voice->value.step);
    if (!smuck_beat_is_valid(end) || !smuck_beat_is_valid(next)) {
        return text_check(in->text, word.start, SMUCK_ERROR_OVERFLOW);
    }
    const smuck_status status = voice->value.tied
                                    ? tie(in, word, has_pitch ? &in->fresh : NULL, end)
                                    : strike(in, word, has_pitch ? &in->fresh : &in->chord);
    /* A note counts again each time that a tie lengthens it. */
    in->note_count += voice->last_notes;
    if (in->note_count > LIMIT_NOTES) {
        return text_fail(in->text, word.start, SMUCK_ERROR_LIMIT,
                         "there are more than %d notes and rests", LIMIT_NOTES);
    }
    if (has_pitch && in->fresh.count > 0) {
        SWAP(in->chord, in->fresh);
    }
    voice->value.tied = false;
    voice->position = next;
    in->draft.end = beat_max(in->draft.end, next);
    return status;
}

smuck_status read_word(reading *in, span word)
{
    follow_keys(in);
    if (is_key_token(word)) {
        return read_key(in, word);
    }
    span fields = word;
    const span first = span_take_until(&fields, '|');
    const bool has_pitch = !in->voice.only_rhythms && is_pitch_token(first);
    if (has_pitch) {
        in->fresh.count = 0;
        if (!pitch_token_read(in->text, first, &in->voice.context, &in->fresh) &&
            span_take(&fields, "|")) {
            read_values(in, fields, WANT_RHYTHM | WANT_DYNAMIC);
        }
    } else {
        read_values(in, word, WANT_PITCH | WANT_RHYTHM | WANT_DYNAMIC);
    }
    return in->text->status ? in->text->status : play(in, word, has_pitch);
}

smuck_status read_quote(reading *in, span quote)
{
    if (in->voice.last_notes == 0) {
        return text_fail(in->text, quote.start, SMUCK_ERROR_INPUT,
                         "text needs a note before it, as in c \"la\"");
    }
    note_extras *extras = note_need_extras(last_notes(in)[0]);
    return text_check(in->text, quote.start,
                      extras ? span_assign(&extras->text, quote) : SMUCK_ERROR_MEMORY);
}
