#include "import.h"

#include <score/limits.h>

/** A part for each track and channel that has notes. */
static void import_parts(midi_import *import)
{
    const midi_sequence *sequence = &import->sequence;
    for (size_t t = 0; !import->error.status && t < sequence->tracks.count; t++) {
        midi_track *track = &sequence->tracks.items[t];
        track->first_part = import->score->parts.count;
        unsigned channels = 0;
        for (size_t i = 0; i < track->note_count; i++) {
            channels |= 1U << sequence->notes.items[track->first_note + i].channel;
        }
        for (; channels; channels &= channels - 1, track->part_count++) {
            if (import->score->parts.count == LIMIT_PARTS) {
                smuck_fail(&import->error, SMUCK_ERROR_LIMIT, "track %zu: more than %d parts", t,
                           LIMIT_PARTS);
                return;
            }
            smuck_part *part = smuck_part_new();
            if (import_check(import, smuck_score_add(import->score, part))) {
                part->track = (int)t;
                part->settings[SMUCK_PART_CHANNEL] = __builtin_ctz(channels);
            }
        }
    }
}

static void import_note(midi_import *import, smuck_part *part, midi_note *played)
{
    smuck_note *note = smuck_note_new(
        played->key, smuck_beats(played->end - played->tick, import->score->resolution));
    if (!note) {
        import_check(import, SMUCK_ERROR_MEMORY);
        return;
    }
    note->velocity = played->velocity / 127.0;
    note->release = played->release;
    note->notation.own_velocity = true;
    played->imported = note;
    const size_t index = import_locate(import, played->tick, &note->onset);
    import_check(import, smuck_measure_add(part->measures.items[index], note));
}

static void import_notes(midi_import *import)
{
    ARRAY_EACH (track, import->sequence.tracks) {
        smuck_part *parts[MIDI_CHANNELS] = {0};
        for (size_t i = 0; i < track->part_count; i++) {
            smuck_part *part = import->score->parts.items[track->first_part + i];
            parts[part->settings[SMUCK_PART_CHANNEL]] = part;
        }
        for (size_t i = 0; !import->error.status && i < track->note_count; i++) {
            midi_note *note = &import->sequence.notes.items[track->first_note + i];
            import_note(import, parts[note->channel], note);
        }
    }
}

smuck_score *midi_read(const score_source *source, smuck_error *error)
{
    static void (*const steps[])(midi_import *) = {
        import_parts, import_routes, import_tempi,  import_measures,
        import_notes, import_words,  import_events,
    };
    midi_import import = {.source = source, .score = smuck_score_new()};
    import_check(&import, import.score ? midi_sequence_read(&import.sequence, source, &import.error)
                                       : SMUCK_ERROR_MEMORY);
    for (size_t i = 0; !import.error.status && i < COUNT_OF(steps); i++) {
        steps[i](&import);
    }
    midi_sequence_free(&import.sequence);
    ARRAY_EACH (route, import.routes) {
        ARRAY_FREE(route->parts);
    }
    ARRAY_FREE(import.routes);
    ARRAY_FREE(import.bars);
    if (import.error.status) {
        smuck_fail(error, import.error.status, "%s: %s", source->name, import.error.message);
        smuck_score_free(import.score);
        return NULL;
    }
    return import.score;
}
