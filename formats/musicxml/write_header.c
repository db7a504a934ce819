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

/** Whether the title is still what a work's and a movement's were joined into. */
static bool title_has_movement(char *const *fields)
{
    const char *work = fields[SCORE_WORK_TITLE];
    const char *movement = fields[SCORE_MOVEMENT_TITLE];
    g_autofree char *joined = g_strconcat(work ? work : "", ": ", movement, NULL);
    const bool is_one = !work || g_strcmp0(work, movement) == 0;
    return movement && g_strcmp0(fields[SMUCK_SCORE_TITLE], is_one ? movement : joined) == 0;
}

/** The schema wants a URI, so any other text is escaped to make one. */
static void write_opus_link(xml_printer *xml, const char *link)
{
    g_autofree char *scheme = NULL;
    const bool is_uri =
        g_uri_split(link, G_URI_FLAGS_ENCODED, &scheme, NULL, NULL, NULL, NULL, NULL, NULL, NULL) &&
        (scheme || link[strcspn(link, ":/?#")] != ':') && !strpbrk(link, "[]") &&
        strchr(link, '#') == strrchr(link, '#');
    g_autofree char *escaped = is_uri ? NULL : g_uri_escape_string(link, NULL, true);
    xml_open(xml, "opus");
    xml_attribute(xml, "xmlns:xlink", "http://www.w3.org/1999/xlink");
    xml_attribute(xml, "xlink:href", is_uri ? link : escaped);
    xml_close(xml);
}

static void write_titles(xml_printer *xml, const smuck_score *score)
{
    char *const *fields = score->fields;
    const bool has_movement = title_has_movement(fields);
    const char *work = fields[has_movement ? SCORE_WORK_TITLE : SMUCK_SCORE_TITLE];
    if (work || fields[SMUCK_SCORE_OPUS] || fields[SCORE_OPUS_LINK]) {
        xml_open(xml, "work");
        xml_stated_leaf(xml, "work-number", fields[SMUCK_SCORE_OPUS]);
        xml_stated_leaf(xml, "work-title", work);
        if (fields[SCORE_OPUS_LINK]) {
            write_opus_link(xml, fields[SCORE_OPUS_LINK]);
        }
        xml_close(xml);
    }
    xml_stated_leaf(xml, "movement-number", fields[SMUCK_SCORE_MOVEMENT_NUMBER]);
    xml_stated_leaf(xml, "movement-title", has_movement ? fields[SCORE_MOVEMENT_TITLE] : NULL);
}

static void write_other_creators(xml_printer *xml, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", 0);
    for (char **line = lines; *line; line++) {
        const char *colon = strstr(*line, ": ");
        g_autofree char *type = colon ? g_strndup(*line, (size_t)(colon - *line)) : NULL;
        xml_text_with(xml, "creator", "type", type ? type : "other", colon ? colon + 2 : *line);
    }
}

static void write_identification(xml_printer *xml, const smuck_score *score)
{
    static const char *const creators[SCORE_FIELD_COUNT] = {
        [SMUCK_SCORE_COMPOSER] = "composer",
        [SMUCK_SCORE_LYRICIST] = "lyricist",
        [SMUCK_SCORE_TRANSLATOR] = "translator",
        [SMUCK_SCORE_ARRANGER] = "arranger",
    };
    xml_open(xml, "identification");
    for (size_t i = 0; i < SCORE_FIELD_COUNT; i++) {
        if (creators[i] && score->fields[i]) {
            xml_text_with(xml, "creator", "type", creators[i], score->fields[i]);
        }
    }
    if (score->fields[SCORE_OTHER_CREATORS]) {
        write_other_creators(xml, score->fields[SCORE_OTHER_CREATORS]);
    }
    xml_stated_leaf(xml, "rights", score->fields[SMUCK_SCORE_RIGHTS]);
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
    xml_stated_leaf(xml, "source", score->fields[SMUCK_SCORE_SOURCE]);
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
    write_titles(xml, score);
    write_identification(xml, score);
    xml_open(xml, "part-list");
    bracket brackets[MAX_PART_GROUPS] = {0};
    for (size_t i = 0; i == 0 || i < score->parts.count; i++) {
        const smuck_part *part = smuck_score_part(score, i);
        write_groups(xml, brackets, part);
        xml_open(xml, "score-part");
        xml_attribute(xml, "id", part_id(i).text);
        xml_leaf(xml, "part-name", part ? part->name : NULL);
        if (part) {
            xml_stated_leaf(xml, "part-abbreviation", part->abbreviation);
            write_instruments(xml, part, i);
        }
        xml_close(xml);
    }
    write_groups(xml, brackets, NULL);
    xml_close(xml);
}
