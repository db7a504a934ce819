/*
 * Each token moves time on by a step, up to the next onset or barline. A note that is longer or
 * shorter than its step says so after a `~`, so one voice can hold any notes.
 */
#include "values.h"
#include "writer.h"

#include <score/beat_math.h>
#include <support/decimal.h>

typedef struct {
    part_writing *shared;
    score_sink *out;
    const placed_note *next;
    const placed_note *end;
    bool is_first;

    smuck_beat position;
    smuck_beat tied_until; /**< The end of a note that is being written in pieces. */
    size_t tied_notes;
    size_t tempi_written, events_written, keys_passed;

    /* What the reader carries over */
    pitch_context context;
    rhythm value;
    double velocity;
    bool states_octave;
} voice_writing;

static void put_directive(voice_writing *voice, const char *name, const timed_sign *timed)
{
    const smuck_beat delay = smuck_beat_subtract(timed->position, voice->position);
    voice->shared->overflowed |= !beat_is_span(delay);
    sink_text(voice->out, name);
    if (delay.numerator > 0) {
        sink_text(voice->out, "+");
        smk_put_length(voice->out, delay);
    }
}

static void put_event(voice_writing *voice, const timed_sign *timed)
{
    static const char *const names[] = {
        [SMUCK_EVENT_CONTROLLER] = "@cc",
        [SMUCK_EVENT_PROGRAM] = "@program",
        [SMUCK_EVENT_BEND] = "@bend",
        [SMUCK_EVENT_PRESSURE] = "@pressure",
        [SMUCK_EVENT_KEY_PRESSURE] = "@keypressure",
    };
    const smuck_event *event = &timed->event;
    put_directive(voice, names[event->kind], timed);
    if (event->kind == SMUCK_EVENT_CONTROLLER || event->kind == SMUCK_EVENT_KEY_PRESSURE) {
        sink_text(voice->out, " ");
        sink_integer(voice->out, event->number);
    }
    sink_text(voice->out, " ");
    sink_integer(voice->out, event->value);
    sink_text(voice->out, "\n");
}

/** The next sign, if it is due now or before `until`. An invalid `until` is never. */
static const timed_sign *take_due(const voice_writing *voice, const sign_list *signs, size_t *taken,
                                  smuck_beat until)
{
    const timed_sign *next =
        voice->is_first && *taken < signs->count ? &signs->items[*taken] : NULL;
    const bool is_due =
        next && (beat_less(next->position, until) || beat_equal(next->position, voice->position));
    *taken += is_due;
    return is_due ? next : NULL;
}

static void put_signs(voice_writing *voice, smuck_beat until)
{
    part_writing *shared = voice->shared;
    for (const timed_sign *each;
         (each = take_due(voice, &shared->tempi, &voice->tempi_written, until));) {
        put_directive(voice, "@bpm", each);
        sink_format(voice->out, " %s\n", decimal_rounded(each->bpm, 6).text);
    }
    for (const timed_sign *each;
         (each = take_due(voice, &shared->events, &voice->events_written, until));) {
        put_event(voice, each);
    }
}

static void follow_keys(voice_writing *voice)
{
    sign_list *keys = &voice->shared->keys;
    for (; voice->keys_passed < keys->count &&
           !beat_less(voice->position, keys->items[voice->keys_passed].position);
         voice->keys_passed++) {
        timed_sign *key = &keys->items[voice->keys_passed];
        voice->context.key = key->key;
        if (voice->is_first) {
            key->position = voice->position;
            smk_put_key(voice->out, key->key);
            sink_text(voice->out, "\n");
        }
    }
}

/** Writes the rhythm unless it carries over, and moves on by its step. */
static void put_rhythm(voice_writing *voice, rhythm value)
{
    voice->shared->overflowed |= !beat_is_span(value.step) || !beat_is_span(value.sound);
    if (value.tied || !beat_equal(value.step, voice->value.step) ||
        !beat_equal(value.sound, voice->value.sound)) {
        sink_text(voice->out, value.tied ? "_" : "|");
        smk_put_rhythm(voice->out, value.step, value.sound);
    }
    voice->value = value;
    voice->position = smuck_beat_add(voice->position, value.step);
}

static bool joins_chord(const placed_note *first, const placed_note *next)
{
    return next - first < LIMIT_CHORD && beat_equal(next->position, first->position) &&
           beat_equal(next->note->length, first->note->length) &&
           smk_velocities_agree(next->note->velocity, first->note->velocity) &&
           !smuck_note_text(next->note)[0];
}

/** The rhythm of a note, or of its next piece, that ends at `end`. Nothing steps past `barline`. */
static rhythm rhythm_until(voice_writing *voice, smuck_beat end, smuck_beat barline)
{
    const smuck_beat onset = voice->next < voice->end ? voice->next->position : BEAT_INVALID;
    const smuck_beat sound = smuck_beat_subtract(end, voice->position);
    const smuck_beat stop = beat_min(onset, barline);
    const smuck_beat step =
        smuck_beat_is_valid(stop) ? smuck_beat_subtract(stop, voice->position) : sound;
    const bool is_tied = beat_less(barline, end) && !beat_less(onset, end) &&
                         beat_less(barline, smuck_part_length(voice->shared->part));
    voice->tied_until = is_tied ? end : BEAT_ZERO;
    if (is_tied) {
        return (rhythm){step, step};
    }
    const bool leaves_rest = beat_less(sound, step) && sound.numerator > 0 &&
                             smk_is_plain_length(sound) &&
                             smk_is_plain_length(smuck_beat_subtract(step, sound));
    return (rhythm){leaves_rest ? sound : step, sound};
}

static void put_chord(voice_writing *voice, smuck_beat barline)
{
    const placed_note *first = voice->next++;
    while (voice->next < voice->end && joins_chord(first, voice->next)) {
        voice->next++;
    }
    const smuck_note *note = first->note;
    const rhythm value =
        rhythm_until(voice, smuck_beat_add(first->position, note->length), barline);
    put_signs(voice, smuck_beat_add(voice->position, value.step));
    for (const placed_note *each = first; each < voice->next; each++) {
        sink_text(voice->out, each > first ? ":" : "");
        smk_put_pitch(voice->out, each->note, &voice->context, voice->states_octave);
        voice->states_octave = false;
    }
    voice->tied_notes = (size_t)(voice->next - first);
    voice->shared->note_count += voice->tied_notes;
    put_rhythm(voice, value);
    if (!smk_velocities_agree(note->velocity, voice->velocity)) {
        voice->velocity = note->velocity;
        sink_text(voice->out, "|");
        smk_put_velocity(voice->out, note->velocity);
    }
    if (smuck_note_text(note)[0]) {
        sink_text(voice->out, "\n");
        smk_put_quote(voice->out, smuck_note_text(note));
    }
}

static void put_token(voice_writing *voice, smuck_beat barline)
{
    const smuck_beat onset = voice->next < voice->end ? voice->next->position : BEAT_INVALID;
    follow_keys(voice);
    if (beat_less(voice->position, voice->tied_until)) {
        rhythm value = rhythm_until(voice, voice->tied_until, barline);
        value.tied = true;
        put_signs(voice, smuck_beat_add(voice->position, value.step));
        put_rhythm(voice, value);
        voice->shared->note_count += voice->tied_notes;
    } else if (beat_less(voice->position, onset)) {
        const smuck_beat step = smuck_beat_subtract(beat_min(onset, barline), voice->position);
        put_signs(voice, beat_min(onset, barline));
        sink_text(voice->out, "r");
        put_rhythm(voice, (rhythm){step, step});
        voice->shared->note_count++;
    } else {
        put_chord(voice, barline);
    }
    sink_text(voice->out, "\n");
}

static void put_meter(voice_writing *voice, const smuck_measure *measure)
{
    const smuck_measure *before = smuck_part_measure(measure->part, measure->index - 1);
    const smuck_meter old = before ? before->meter : (smuck_meter){0};
    if (measure->meter.count == old.count && measure->meter.unit == old.unit) {
        return;
    }
    voice->shared->meter_count++;
    if (measure->meter.count) {
        sink_format(voice->out, "@meter %d/%d\n", measure->meter.count, measure->meter.unit);
    } else {
        sink_text(voice->out, "@meter none\n");
    }
}

/** Where the voice's next barline is. A later voice passes over silent measures in one rest. */
static smuck_beat next_barline(const voice_writing *voice, size_t *index)
{
    const smuck_part *part = voice->shared->part;
    if (!voice->is_first && !beat_less(voice->position, voice->tied_until)) {
        const size_t entry = smuck_part_measure_at(part, voice->next->position);
        *index = entry > *index ? entry - 1 : *index;
    }
    const smuck_measure *measure = part->measures.items[*index];
    return smuck_beat_add(measure->onset, measure->length);
}

static bool has_more(const voice_writing *voice)
{
    return voice->next < voice->end || beat_less(voice->position, voice->tied_until);
}

void smk_write_voice(part_writing *shared, const placed_note *notes, size_t count, bool is_first)
{
    const smuck_part *part = shared->part;
    voice_writing voice = {
        shared,        &shared->page.measure, notes, notes + count, is_first, BEAT_ZERO, BEAT_ZERO,
        .velocity = 1, .states_octave = true};
    for (size_t i = 0; i < part->measures.count && (is_first || has_more(&voice)); i++) {
        const smuck_beat barline = next_barline(&voice, &i);
        const smuck_measure *measure = part->measures.items[i];
        if (is_first) {
            put_meter(&voice, measure);
        }
        while (!shared->overflowed && beat_less(voice.position, barline)) {
            put_token(&voice, barline);
        }
        if (measure->length.numerator > 0 && (part->measures.count > 1 || measure->meter.count ||
                                              beat_less(barline, measure->content_end))) {
            sink_text(voice.out, "|\n");
            page_end_measure(&shared->page);
        }
        /* Each measure says its octave and rhythm, so it can be read, and moved, by itself. */
        voice.states_octave = true;
        voice.value = (rhythm){0};
    }
    while (!shared->overflowed && has_more(&voice)) {
        put_token(&voice, BEAT_INVALID);
    }
    put_signs(&voice, BEAT_INVALID);
    shared->keys.count = is_first ? voice.keys_passed : shared->keys.count;
    page_end_line(&shared->page);
}
