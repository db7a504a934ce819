/* Parts and their instruments. */
#include "reader.h"
#include "sounds.h"

#include <support/midi_protocol.h>

#include <math.h>

void part_reader_free(part_reader *part)
{
    ARRAY_EACH (instrument, part->instruments) {
        free(instrument->id);
        free(instrument->name);
    }
    ARRAY_EACH (waiting, part->measures) {
        waiting_measure_free(waiting);
    }
    ARRAY_FREE(part->instruments);
    ARRAY_FREE(part->measures);
    smuck_part_free(part->part && !part->part->score ? part->part : NULL);
    free(part->id);
    free(part);
}

static part_reader *add_part(reader *in, const char *id)
{
    size_t total = in->parts.count;
    part_reader *part =
        reader_count(in, &total, LIMIT_PARTS, "parts") ? malloc(sizeof *part) : NULL;
    if (part) {
        *part = (part_reader){.id = strdup(id), .part = smuck_part_new()};
        if (part->id && part->part && ARRAY_PUSH(in->parts, part)) {
            return part;
        }
        part_reader_free(part);
    }
    reader_check(in, SMUCK_ERROR_MEMORY);
    return NULL;
}

static bool is_taken(const reader *in, const part_reader *part)
{
    return !in->timewise && part->measures.count > 0;
}

part_reader *reader_find_part(reader *in, const char *id, size_t position)
{
    part_reader *expected = position < in->parts.count ? in->parts.items[position] : NULL;
    if (expected && !is_taken(in, expected) && (!id[0] || strcmp(expected->id, id) == 0)) {
        if (!id[0]) {
            reader_warn(in, REPAIR_UNNAMED_PART, NULL);
        }
        return expected;
    }
    repair fault = REPAIR_UNLISTED_PART;
    ARRAY_EACH (part, in->parts) {
        if (strcmp((*part)->id, id) == 0) {
            if (!is_taken(in, *part)) {
                return *part;
            }
            fault = REPAIR_DUPLICATE_PART;
        }
    }
    reader_warn(in, fault, id);
    return add_part(in, id);
}

static listed_instrument *need_instrument(reader *in, const char *id)
{
    ARRAY_EACH (instrument, in->part->instruments) {
        if (strcmp(instrument->id, id) == 0) {
            return instrument;
        }
    }
    size_t total = in->part->instruments.count;
    if (!reader_count(in, &total, LIMIT_PARTS, "instruments in a part")) {
        return NULL;
    }
    const listed_instrument fresh = {.id = strdup(id), .program = -1, .drum = -1};
    if (!fresh.id || !ARRAY_PUSH(in->part->instruments, fresh)) {
        free(fresh.id);
        reader_check(in, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    return &ARRAY_LAST(in->part->instruments);
}

/** Takes what a name or a sound id says, over what was known. */
static void take_name(listed_instrument *instrument, const char *name)
{
    const int drum = drum_for_name(name);
    const int program = drum < 0 ? program_for_name(name) : -1;
    instrument->drum = drum >= 0 ? drum : instrument->drum;
    instrument->program = program >= 0 ? program : instrument->program;
    instrument->is_pitched = program >= 0 || (instrument->is_pitched && drum < 0);
}

listed_instrument *read_instrument(reader *in, const xml_element *element)
{
    /* MuseScore wraps a whole <score-instrument> in its <instrument-change>. */
    if (xml_child(element, "score-instrument")) {
        element = xml_child(element, "score-instrument");
    }
    listed_instrument *instrument = need_instrument(in, xml_get(element, "id"));
    if (!instrument) {
        return NULL;
    }
    const char *name = xml_text(element, "instrument-name");
    if (name[0]) {
        reader_check(in, text_assign(&instrument->name, name));
        take_name(instrument, name);
    }
    const char *sound = xml_text(element, "instrument-sound");
    take_name(instrument, sound);
    in->part->has_program |= xml_child(element, "midi-program") || program_for_name(sound) >= 0;
    instrument->program =
        reader_integer(in, xml_text(element, "midi-program"), 1, 128, instrument->program + 1) - 1;
    instrument->drum =
        reader_integer(in, xml_text(element, "midi-unpitched"), 1, 128, instrument->drum + 1) - 1;
    return instrument;
}

void reader_change_instrument(reader *in, const listed_instrument *instrument, smuck_beat onset)
{
    in->part->instrument = (size_t)(instrument - in->part->instruments.items);
    if (instrument->program >= 0) {
        const score_mark mark = {.onset = onset, .staff = -1, .number = instrument->program};
        reader_mark(in, MARK_INSTRUMENT, mark, instrument->name);
    }
}

static void read_mix(reader *in, const xml_element *midi)
{
    int *settings = in->part->part->settings;
    settings[SMUCK_PART_CHANNEL] = reader_integer(in, xml_text(midi, "midi-channel"), 1, 16, 0) - 1;
    settings[SMUCK_PART_BANK] = reader_integer(in, xml_text(midi, "midi-bank"), 1, 16384, 1) - 1;
    const double percent = reader_number(in, xml_text(midi, "volume"), 0, 100, 100 / 1.27);
    settings[SMUCK_PART_VOLUME] = (int)lround(percent * 1.27);
    /* Degrees round the listener. Two speakers put what is behind in front. */
    const double degrees = reader_number(in, xml_text(midi, "pan"), -180, 180, 0);
    const double ahead = fabs(degrees) > 90 ? copysign(180, degrees) - degrees : degrees;
    settings[SMUCK_PART_PAN] = (int)lround((ahead + 90) / 180 * 127);
}

void read_score_part(reader *in, const xml_element *element)
{
    part_reader *outer = in->part;
    part_reader *part = in->part = add_part(in, xml_get(element, "id"));
    if (!part) {
        return;
    }
    const char *name = xml_text(element, "part-name");
    reader_check(in, text_assign(&part->part->name, name));
    reader_check(in,
                 text_assign(&part->part->abbreviation, xml_text(element, "part-abbreviation")));
    XML_EACH (child, element) {
        if (xml_is(child, "score-instrument") || xml_is(child, "midi-instrument")) {
            read_instrument(in, child);
        }
    }
    read_mix(in, xml_child(element, "midi-instrument"));
    listed_instrument named = {.program = -1, .drum = -1};
    take_name(&named, name);
    if (part->instruments.count == 0) {
        need_instrument(in, "");
    }
    ARRAY_EACH (instrument, part->instruments) {
        instrument->is_pitched |= instrument->drum < 0 && named.is_pitched;
        instrument->drum = instrument->drum < 0 ? named.drum : instrument->drum;
    }
    int program = -1;
    for (size_t i = 0; i < part->instruments.count && program < 0; i++) {
        program = part->instruments.items[i].program;
    }
    program = program >= 0 ? program : named.program;
    part->part->settings[SMUCK_PART_PROGRAM] = program >= 0 ? program : 0;
    part->is_unknown = program < 0;
    in->part = outer;
}

/** Unpitched notes among pitched ones, such as spoken words, sound where they are printed. */
static void give_printed_pitches(smuck_measure *measure)
{
    EACH_CHILD (note, measure->notes) {
        if (note->notation.unpitched) {
            const int steps = note->notation.staff_step + 7 * 4;
            smuck_note_set_spelling(note,
                                    (smuck_spelling){(smuck_letter)(steps % 7), 0, steps / 7});
            note->notation.unpitched = false;
        }
    }
}

static void settle_percussion(reader *in, part_reader *part)
{
    int *settings = part->part->settings;
    const bool may_speak = part->has_lyrics || settings[SMUCK_PART_PROGRAM] == VOICE_PROGRAM;
    if (part->unpitched_notes > 0 && part->pitched_notes > 0 && !may_speak) {
        in->part = part;
        reader_warn_unplayed(in, "a change between drums and pitched notes within a part");
        in->part = NULL;
    }
    const bool on_drum_channel = settings[SMUCK_PART_CHANNEL] == MIDI_DRUM_CHANNEL;
    /* Programs that deal out channels in turn put the tenth part there, whatever it plays. */
    settings[SMUCK_PART_PERCUSSION] = part->unpitched_notes > part->pitched_notes ||
                                      (on_drum_channel && settings[SMUCK_PART_PROGRAM] == 0);
    if (settings[SMUCK_PART_PERCUSSION]) {
        /* On any other channel, a program is no drum kit. */
        settings[SMUCK_PART_PROGRAM] = on_drum_channel ? settings[SMUCK_PART_PROGRAM] : 0;
        settings[SMUCK_PART_CHANNEL] = MIDI_DRUM_CHANNEL;
        return;
    }
    settings[SMUCK_PART_CHANNEL] = on_drum_channel ? -1 : settings[SMUCK_PART_CHANNEL];
    for (size_t i = 0; part->unpitched_notes > 0 && i < part->measures.count; i++) {
        give_printed_pitches(part->measures.items[i].measure);
    }
}

static int program_of(const part_reader *part)
{
    const int *settings = part->part->settings;
    return settings[SMUCK_PART_PERCUSSION] ? -1 : settings[SMUCK_PART_PROGRAM];
}

/** The instrument that a part may be if only a name such as "Basso" makes it a singer; else -1. */
static int other_meaning(const part_reader *part)
{
    const char *name = part->instruments.count ? part->instruments.items[0].name : NULL;
    name = name && program_for_name(name) >= 0 ? name : smuck_part_name(part->part);
    return part->has_program || program_of(part) != VOICE_PROGRAM ? -1
                                                                  : instrument_for_voice_name(name);
}

static bool is_singer(const part_reader *part)
{
    return program_of(part) >= VOICE_PROGRAM && program_of(part) <= LAST_VOICE_PROGRAM &&
           !part->is_unknown;
}

/**
 * A part in doubt sings if it has one staff, and either words, or one line next to a singer. But
 * the bass of a band may stand next to its only singer.
 */
static void find_singer(part_reader *part, const part_reader *neighbor, bool is_solo_band)
{
    if (!part->is_unknown || program_of(part) < 0 || part->has_staves) {
        return;
    }
    if (part->has_lyrics || (is_singer(neighbor) && !part->has_chords &&
                             !(is_solo_band && other_meaning(part) == CONTRABASS_PROGRAM))) {
        part->part->settings[SMUCK_PART_PROGRAM] = VOICE_PROGRAM;
        part->is_unknown = false;
    }
}

void reader_settle_sounds(reader *in)
{
    enum { FIRST_GUITAR = 24, LAST_GUITAR = 31, VIOLIN = 40, CELLO = 42 };
    bool has_strings = false;
    bool is_band = false;
    size_t singers = 0;
    EACH_CHILD (part, in->parts) {
        settle_percussion(in, part);
        part->is_unknown |= other_meaning(part) >= 0;
        singers += is_singer(part);
        const int program = program_of(part);
        has_strings |= program >= VIOLIN && program <= CELLO;
        is_band |= program < 0 || (program >= FIRST_GUITAR && program <= LAST_GUITAR) ||
                   part->has_tablature;
    }
    part_reader **parts = in->parts.items;
    for (size_t i = 0; i < in->parts.count; i++) {
        find_singer(parts[i], parts[i > 0 ? i - 1 : 0], is_band && singers < 2);
    }
    for (size_t i = in->parts.count - 1; i > 0; i--) {
        find_singer(parts[i - 1], parts[i], is_band && singers < 2);
    }
    EACH_CHILD (part, in->parts) {
        const int other = part->is_unknown ? other_meaning(part) : -1;
        if (other >= 0 && (has_strings || (is_band && other == CONTRABASS_PROGRAM))) {
            part->part->settings[SMUCK_PART_PROGRAM] = has_strings ? other : BASS_GUITAR_PROGRAM;
        }
    }
}
