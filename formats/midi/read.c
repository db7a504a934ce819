#include "import.h"

#include <score/limits.h>

/** A part for each track and channel that has notes. */
static smuck_status import_parts(midi_import *import)
{
    const midi_sequence *sequence = &import->sequence;
    if (!ARRAY_RESERVE(import->first_parts, sequence->tracks.count + 1)) {
        return SMUCK_ERROR_MEMORY;
    }
    for (size_t t = 0; t < sequence->tracks.count; t++) {
        const midi_track *track = &sequence->tracks.items[t];
        import->first_parts.items[import->first_parts.count++] = import->score->parts.count;
        bool has_notes[MIDI_CHANNELS] = {0};
        for (size_t i = 0; i < track->note_count; i++) {
            has_notes[sequence->notes.items[track->first_note + i].channel] = true;
        }
        for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
            if (!has_notes[channel]) {
                continue;
            }
            if (import->score->parts.count == LIMIT_PARTS) {
                return smuck_fail(import->error, SMUCK_ERROR_LIMIT, "track %zu: more than %d parts",
                                  t, LIMIT_PARTS);
            }
            smuck_part *part = smuck_part_new();
            if (smuck_score_add(import->score, part)) {
                return SMUCK_ERROR_MEMORY;
            }
            part->track = (int)t;
            part->settings[SMUCK_PART_CHANNEL] = channel;
        }
    }
    import->first_parts.items[import->first_parts.count++] = import->score->parts.count;
    return SMUCK_OK;
}

static smuck_status import_note(midi_import *import, smuck_part *part, midi_note *played)
{
    smuck_note *note = smuck_note_new(
        played->key, smuck_beats(played->end - played->tick, import->score->resolution));
    if (!note) {
        return SMUCK_ERROR_MEMORY;
    }
    note->velocity = played->velocity / 127.0;
    note->release = played->release;
    note->notation.own_velocity = true;
    played->imported = note;
    const size_t index = import_locate(import, played->tick, &note->onset);
    return smuck_measure_add(part->measures.items[index], note);
}

static smuck_status import_notes(midi_import *import)
{
    smuck_status status = SMUCK_OK;
    for (size_t t = 0; !status && t < import->sequence.tracks.count; t++) {
        smuck_part *parts[MIDI_CHANNELS] = {0};
        for (size_t i = import->first_parts.items[t]; i < import->first_parts.items[t + 1]; i++) {
            smuck_part *part = import->score->parts.items[i];
            parts[part->settings[SMUCK_PART_CHANNEL]] = part;
        }
        const midi_track *track = &import->sequence.tracks.items[t];
        for (size_t i = 0; !status && i < track->note_count; i++) {
            midi_note *note = &import->sequence.notes.items[track->first_note + i];
            status = import_note(import, parts[note->channel], note);
        }
    }
    return status;
}

smuck_score *midi_read(const score_source *source, smuck_error *error)
{
    static smuck_status (*const steps[])(midi_import *) = {
        import_parts, import_routes, import_tempi,  import_measures,
        import_notes, import_words,  import_events,
    };
    smuck_error fault = {0};
    midi_import import = {.source = source, .score = smuck_score_new(), .error = &fault};
    smuck_status status =
        import.score ? midi_sequence_read(&import.sequence, source, &fault) : SMUCK_ERROR_MEMORY;
    for (size_t i = 0; !status && i < COUNT_OF(steps); i++) {
        status = steps[i](&import);
    }
    midi_sequence_free(&import.sequence);
    ARRAY_FREE(import.first_parts);
    ARRAY_EACH (route, import.routes) {
        ARRAY_FREE(route->parts);
    }
    ARRAY_FREE(import.routes);
    ARRAY_FREE(import.bars);
    if (status) {
        smuck_fail(error, status, "%s: %s", source->name,
                   fault.status ? fault.message : smuck_status_text(status));
        smuck_score_free(import.score);
        return NULL;
    }
    return import.score;
}
