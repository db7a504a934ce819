#include <score/beat_math.h>
#include <score/nodes.h>

#include <math.h>

static bool is_pitch(double pitch)
{
    return pitch >= 0 && pitch <= 127;
}

smuck_status text_assign(char **field, const char *text)
{
    char *copy = NULL;
    if (text && text[0]) {
        copy = strdup(text);
        if (!copy) {
            return SMUCK_ERROR_MEMORY;
        }
    }
    free(*field);
    *field = copy;
    return SMUCK_OK;
}

static void note_edited(smuck_note *note)
{
    if (note->measure) {
        measure_edited(note->measure);
    }
}

smuck_note *smuck_note_new(double pitch, smuck_beat length)
{
    smuck_note *note = is_pitch(pitch) && beat_is_span(length) ? malloc(sizeof *note) : NULL;
    if (note) {
        *note = (smuck_note){.onset = BEAT_ZERO, .length = length, .pitch = pitch, .velocity = 1};
    }
    return note;
}

smuck_note *smuck_note_new_rest(smuck_beat length)
{
    smuck_note *note = smuck_note_new(60, length);
    if (note) {
        note->rest = true;
    }
    return note;
}

static smuck_status copy_extras(smuck_note *note, const note_extras *extras)
{
    smuck_status status = smuck_note_set_text(note, extras->text);
    if (!status) {
        status = smuck_note_set_numbers(note, extras->numbers.items, extras->numbers.count);
    }
    if (!status) {
        status = note_need_extras(note) ? text_assign(&note->extras->fingering, extras->fingering)
                                        : SMUCK_ERROR_MEMORY;
    }
    if (!status) {
        note->extras->technique = extras->technique;
    }
    for (size_t i = 0; !status && i < extras->lyrics.count; i++) {
        status = note_add_lyric(note, extras->lyrics.items[i], extras->lyrics.items[i].text);
    }
    return status;
}

smuck_note *smuck_note_copy(const smuck_note *note)
{
    smuck_note *copy = malloc(sizeof *copy);
    if (!copy) {
        return NULL;
    }
    *copy = *note;
    copy->measure = NULL;
    copy->tether = NULL;
    copy->extras = NULL;
    if (note->extras && copy_extras(copy, note->extras)) {
        smuck_note_free(copy);
        return NULL;
    }
    return copy;
}

void smuck_note_free(smuck_note *note)
{
    if (!note) {
        return;
    }
    tether_cut(note->tether);
    if (note->extras) {
        ARRAY_EACH (syllable, note->extras->lyrics) {
            free(syllable->text);
        }
        ARRAY_FREE(note->extras->lyrics);
        ARRAY_FREE(note->extras->numbers);
        free(note->extras->text);
        free(note->extras->fingering);
        free(note->extras);
    }
    free(note);
}

smuck_measure *smuck_note_measure(const smuck_note *note)
{
    return note->measure;
}

double smuck_note_pitch(const smuck_note *note)
{
    return note->pitch;
}

smuck_status smuck_note_set_pitch(smuck_note *note, double pitch)
{
    if (!is_pitch(pitch)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    note->pitch = pitch;
    note->spelled = false;
    note_edited(note);
    return SMUCK_OK;
}

smuck_spelling smuck_note_spelling(const smuck_note *note)
{
    return note_spelling_in_key(note, 0);
}

smuck_spelling note_spelling_in_key(const smuck_note *note, int fifths)
{
    if (!note->spelled) {
        return smuck_spell(note->pitch, fifths);
    }
    smuck_spelling spelling = {(smuck_letter)note->letter, 0, note->octave};
    spelling.alteration = note->pitch - smuck_spelling_pitch(spelling);
    return spelling;
}

smuck_status smuck_note_set_spelling(smuck_note *note, smuck_spelling spelling)
{
    if ((unsigned)spelling.letter > SMUCK_B || spelling.octave < INT8_MIN ||
        spelling.octave > INT8_MAX || smuck_note_set_pitch(note, smuck_spelling_pitch(spelling))) {
        return SMUCK_ERROR_ARGUMENT;
    }
    note->spelled = true;
    note->letter = (uint8_t)spelling.letter;
    note->octave = (int8_t)spelling.octave;
    return SMUCK_OK;
}

smuck_beat note_end(const smuck_note *note)
{
    return smuck_beat_add(note->onset, note->length);
}

static smuck_status set_time(smuck_note *note, smuck_beat onset, smuck_beat length)
{
    if (!beat_is_span(onset) || !beat_is_span(length)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    if (!smuck_beat_is_valid(smuck_beat_add(onset, length))) {
        return SMUCK_ERROR_OVERFLOW;
    }
    const smuck_beat old_end = note->measure ? note_end(note) : BEAT_ZERO;
    note->onset = onset;
    note->length = length;
    if (note->measure) {
        measure_note_moved(note->measure, note, old_end);
    }
    return SMUCK_OK;
}

smuck_beat smuck_note_onset(const smuck_note *note)
{
    return note->onset;
}

smuck_status smuck_note_set_onset(smuck_note *note, smuck_beat onset)
{
    return set_time(note, onset, note->length);
}

smuck_beat smuck_note_position(const smuck_note *note)
{
    return note->measure ? smuck_beat_add(note->measure->onset, note->onset) : note->onset;
}

smuck_beat smuck_note_length(const smuck_note *note)
{
    return note->length;
}

smuck_status smuck_note_set_length(smuck_note *note, smuck_beat length)
{
    return set_time(note, note->onset, length);
}

double smuck_note_velocity(const smuck_note *note)
{
    return note->velocity;
}

smuck_status smuck_note_set_velocity(smuck_note *note, double velocity)
{
    if (!(velocity >= 0 && velocity <= 1)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    note->velocity = velocity;
    note_edited(note);
    return SMUCK_OK;
}

bool smuck_note_is_rest(const smuck_note *note)
{
    return note->rest;
}

void smuck_note_set_rest(smuck_note *note, bool rest)
{
    note->rest = rest;
    note_edited(note);
}

note_extras *note_need_extras(smuck_note *note)
{
    if (!note->extras) {
        note->extras = calloc(1, sizeof *note->extras);
    }
    return note->extras;
}

smuck_status note_set_technique(smuck_note *note, string_technique technique)
{
    if (note->extras || technique.bend != 0 || technique.harmonic || technique.artificial ||
        technique.string || technique.fretted) {
        if (!note_need_extras(note)) {
            return SMUCK_ERROR_MEMORY;
        }
        note->extras->technique = technique;
    }
    return SMUCK_OK;
}

const char *smuck_note_text(const smuck_note *note)
{
    return note->extras && note->extras->text ? note->extras->text : "";
}

smuck_status smuck_note_set_text(smuck_note *note, const char *text)
{
    note_extras *extras = note_need_extras(note);
    note_edited(note);
    return extras ? text_assign(&extras->text, text) : SMUCK_ERROR_MEMORY;
}

const double *smuck_note_numbers(const smuck_note *note, size_t *count)
{
    *count = note->extras ? note->extras->numbers.count : 0;
    return *count ? note->extras->numbers.items : NULL;
}

smuck_status smuck_note_set_numbers(smuck_note *note, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i])) {
            return SMUCK_ERROR_ARGUMENT;
        }
    }
    note_extras *extras = note_need_extras(note);
    if (!extras || !ARRAY_RESERVE(extras->numbers, count)) {
        return SMUCK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        extras->numbers.items[i] = numbers[i];
    }
    extras->numbers.count = count;
    note_edited(note);
    return SMUCK_OK;
}

smuck_status note_add_lyric(smuck_note *note, lyric model, const char *text)
{
    note_extras *extras = note_need_extras(note);
    model.text = strdup(text);
    if (!extras || !model.text || !ARRAY_PUSH(extras->lyrics, model)) {
        free(model.text);
        return SMUCK_ERROR_MEMORY;
    }
    return SMUCK_OK;
}
