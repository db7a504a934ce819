#include "sounds.h"
#include "writer.h"

#include <formats/formats.h>
#include <support/general_midi.h>
#include <support/midi_protocol.h>

#include <math.h>
#include <stdio.h>

xml_token part_id(size_t part)
{
    xml_token id;
    snprintf(id.text, sizeof id.text, "P%zu", part + 1);
    return id;
}

xml_token instrument_id(size_t part, int drum)
{
    xml_token id;
    snprintf(id.text, sizeof id.text, drum < 0 ? "P%zu-I%d" : "P%zu-D%d", part + 1,
             drum < 0 ? 1 : drum);
    return id;
}

int drum_of(const int *settings, const smuck_note *note)
{
    return settings[SMUCK_PART_PERCUSSION] && !note->rest ? (int)lround(note->pitch) : -1;
}

static void write_identification(xml_printer *xml, const smuck_score *score)
{
    xml_open(xml, "identification");
    if (score->fields[SMUCK_SCORE_COMPOSER]) {
        xml_text_with(xml, "creator", "type", "composer", score->fields[SMUCK_SCORE_COMPOSER]);
    }
    if (score->fields[SMUCK_SCORE_RIGHTS]) {
        xml_leaf(xml, "rights", score->fields[SMUCK_SCORE_RIGHTS]);
    }
    xml_open(xml, "encoding");
    xml_leaf(xml, "software", "smuck " SMUCK_VERSION);
    static const char *const complete[] = {"accidental", "beam"};
    for (size_t i = 0; i < COUNT_OF(complete); i++) {
        xml_open(xml, "supports");
        xml_attribute(xml, "element", complete[i]);
        xml_attribute(xml, "type", "yes");
        xml_close(xml);
    }
    xml_close(xml);
    if (score->fields[SMUCK_SCORE_TEXT]) {
        xml_open(xml, "miscellaneous");
        xml_text_with(xml, "miscellaneous-field", "name", "description",
                      score->fields[SMUCK_SCORE_TEXT]);
        xml_close(xml);
    }
    xml_close(xml);
}

static void write_midi_instrument(xml_printer *xml, size_t part, const int *settings, int drum)
{
    const int channel = settings[SMUCK_PART_CHANNEL];
    xml_open(xml, "midi-instrument");
    xml_attribute(xml, "id", instrument_id(part, drum).text);
    if (settings[SMUCK_PART_PERCUSSION] || (channel >= 0 && channel != MIDI_DRUM_CHANNEL)) {
        xml_leaf_integer(xml, "midi-channel",
                         (settings[SMUCK_PART_PERCUSSION] ? MIDI_DRUM_CHANNEL : channel) + 1);
    }
    if (settings[SMUCK_PART_BANK]) {
        xml_leaf_integer(xml, "midi-bank", settings[SMUCK_PART_BANK] + 1);
    }
    xml_leaf_integer(xml, "midi-program", settings[SMUCK_PART_PROGRAM] + 1);
    if (drum >= 0) {
        xml_leaf_integer(xml, "midi-unpitched", drum + 1);
    }
    xml_leaf(xml, "volume", decimal_rounded(settings[SMUCK_PART_VOLUME] / 1.27, 2).text);
    const int pan = settings[SMUCK_PART_PAN];
    xml_leaf(xml, "pan", decimal_rounded(pan == 64 ? 0 : pan * 180.0 / 127 - 90, 1).text);
    xml_close(xml);
}

/** Lists the drums that a part plays, or only -1 if it plays none. Returns how many. */
static size_t list_drums(const smuck_part *part, const int *settings, int drums[MIDI_KEYS])
{
    bool is_played[MIDI_KEYS] = {0};
    PART_EACH_NOTE (note, part) {
        if (drum_of(settings, note) >= 0) {
            is_played[drum_of(settings, note)] = true;
        }
    }
    size_t count = 0;
    drums[0] = -1;
    for (int key = 0; key < MIDI_KEYS; key++) {
        if (is_played[key]) {
            drums[count++] = key;
        }
    }
    return count ? count : 1;
}

static void write_instruments(xml_printer *xml, const smuck_part *part, size_t index)
{
    int settings[PART_SETTING_COUNT];
    int drums[MIDI_KEYS];
    midi_part_settings(part, settings, xml->sink);
    const size_t count = list_drums(part, settings, drums);
    for (size_t i = 0; i < count; i++) {
        xml_open(xml, "score-instrument");
        xml_attribute(xml, "id", instrument_id(index, drums[i]).text);
        xml_leaf(xml, "instrument-name",
                 settings[SMUCK_PART_PERCUSSION] ? drum_for_key(drums[i]).name
                                                 : general_midi_name(settings[SMUCK_PART_PROGRAM]));
        xml_close(xml);
    }
    for (size_t i = 0; i < count; i++) {
        write_midi_instrument(xml, index, settings, drums[i]);
    }
}

void write_header(xml_printer *xml, const smuck_score *score)
{
    if (score->fields[SMUCK_SCORE_TITLE]) {
        xml_open(xml, "work");
        xml_leaf(xml, "work-title", score->fields[SMUCK_SCORE_TITLE]);
        xml_close(xml);
    }
    write_identification(xml, score);
    xml_open(xml, "part-list");
    for (size_t i = 0; i == 0 || i < score->parts.count; i++) {
        const smuck_part *part = smuck_score_part(score, i);
        xml_open(xml, "score-part");
        xml_attribute(xml, "id", part_id(i).text);
        xml_leaf(xml, "part-name", part ? part->name : NULL);
        if (part && part->abbreviation) {
            xml_leaf(xml, "part-abbreviation", part->abbreviation);
        }
        if (part) {
            write_instruments(xml, part, i);
        }
        xml_close(xml);
    }
    xml_close(xml);
}
