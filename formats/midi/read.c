#include "import.h"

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
        smuck_part *parts[MIDI_CHANNELS][2] = {0};
        for (size_t i = 0; i < track->part_count; i++) {
            smuck_part *part = import->score->parts.items[track->first_part + i];
            parts[part->settings[SMUCK_PART_CHANNEL]][part->settings[SMUCK_PART_PERCUSSION]] = part;
        }
        for (size_t i = 0; !import->error.status && i < track->note_count; i++) {
            midi_note *note = &import->sequence.notes.items[track->first_note + i];
            import_note(import, parts[note->channel][note->is_drum], note);
        }
    }
}

smuck_score *midi_read(const score_source *source, smuck_error *error)
{
    static void (*const steps[])(midi_import *) = {
        import_channels, import_parts, import_count_events, import_tempi,
        import_measures, import_notes, import_words,        import_events,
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
        ARRAY_FREE(route->silences);
        ARRAY_FREE(route->turns);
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
