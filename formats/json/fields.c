#include "fields.h"

#include <score/limits.h>
#include <score/notation_names.h>

#include <limits.h>

#define IN(record, member) offsetof(record, member), sizeof(((record *)NULL)->member)
#define NOTATION(member) IN(smuck_note, notation.member)
#define SETTING(name) IN(smuck_part, settings[SMUCK_PART_##name])

enum { LAST_TRACK = UINT16_MAX - 1, LARGEST_MARK_VALUE = 10000 };

/** By the number of the sign's bit. */
static const char *const json_sign_names[] = {
    "staccato",
    "staccatissimo",
    "spiccato",
    "tenuto",
    "portato",
    "accent",
    "marcato",
    "breath",
    "caesura",
    "trill",
    "mordent",
    "inverted-mordent",
    "turn",
    "inverted-turn",
    "delayed-turn",
    "delayed-inverted-turn",
    "shake",
    "wavy-start",
    "wavy-stop",
    "up-bow",
    "down-bow",
    "harmonic",
    "glissando-start",
    "glissando-stop",
    "slide-start",
    "slide-stop",
    "open",
    "stopped",
    NULL,
};
_Static_assert(SIGN_STOPPED == 1 << (COUNT_OF(json_sign_names) - 2), "a name for each sign");

static const char *const event_kind_names[] = {
    "controller", "program", "bend", "pressure", "key-pressure", "sysex", "meta", NULL,
};

const json_field json_score_fields[] = {
    {"format"},
    {"version"},
    {"title", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_TITLE])},
    {"composer", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_COMPOSER])},
    {"rights", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_RIGHTS])},
    {"text", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_TEXT])},
    {"lyricist", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_LYRICIST])},
    {"translator", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_TRANSLATOR])},
    {"arranger", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_ARRANGER])},
    {"opus", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_OPUS])},
    {"movement_number", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_MOVEMENT_NUMBER])},
    {"source", FIELD_TEXT, IN(smuck_score, fields[SMUCK_SCORE_SOURCE])},
    {"work_title", FIELD_TEXT, IN(smuck_score, fields[SCORE_WORK_TITLE])},
    {"movement_title", FIELD_TEXT, IN(smuck_score, fields[SCORE_MOVEMENT_TITLE])},
    {"opus_link", FIELD_TEXT, IN(smuck_score, fields[SCORE_OPUS_LINK])},
    {"other_creators", FIELD_TEXT, IN(smuck_score, fields[SCORE_OTHER_CREATORS])},
    {"resolution", FIELD_INTEGER, IN(smuck_score, resolution), 0, INT_MAX},
    {"tempi"},
    {"parts"},
    {"loose_events"},
    {0},
};

const json_field json_tempo_fields[] = {
    {"onset", FIELD_BEAT, IN(smuck_tempo, onset), .required = true},
    {"bpm", FIELD_REAL, IN(smuck_tempo, bpm), MIN_SCORE_BPM, MAX_SCORE_BPM, .required = true},
    {0},
};

const json_field json_part_fields[] = {
    {"name", FIELD_TEXT, IN(smuck_part, name)},
    {"abbreviation", FIELD_TEXT, IN(smuck_part, abbreviation)},
    {"instrument", FIELD_TEXT, IN(smuck_part, instrument)},
    {"program", FIELD_INTEGER, SETTING(PROGRAM), 0, 127},
    {"bank", FIELD_INTEGER, SETTING(BANK), 0, 16383},
    {"percussion", FIELD_FLAG, SETTING(PERCUSSION)},
    {"channel", FIELD_INTEGER, SETTING(CHANNEL), -1, 15, -1},
    {"volume", FIELD_INTEGER, SETTING(VOLUME), 0, 127, 100},
    {"pan", FIELD_INTEGER, SETTING(PAN), 0, 127, 64},
    {"track", FIELD_INTEGER, IN(smuck_part, track), -1, LAST_TRACK, -1},
    {"groups"},
    {"measures"},
    {0},
};

const json_field json_group_fields[] = {
    {"id", FIELD_INTEGER, IN(part_group, id), 0, INT_MAX},
    {"member", FIELD_INTEGER, IN(part_group, member), 0, LIMIT_PARTS},
    {"name", FIELD_TEXT, IN(part_group, name)},
    {"abbreviation", FIELD_TEXT, IN(part_group, abbreviation)},
    {"symbol", FIELD_NAME, IN(part_group, symbol), .names = group_symbol_names},
    {"barline", FIELD_NAME, IN(part_group, barline), .names = group_barline_names},
    {0},
};

const json_field json_measure_fields[] = {
    {"label", FIELD_TEXT, IN(smuck_measure, label)},
    {"text", FIELD_TEXT, IN(smuck_measure, text)},
    {"origin", FIELD_INTEGER, IN(smuck_measure, origin), 0, INT_MAX},
    {"onset"},
    {"length"},
    {"meter"},
    {"opening"},
    {"closing"},
    {"marks"},
    {"events"},
    {"notes"},
    {0},
};

const json_field json_opening_fields[] = {
    {"style", FIELD_NAME, IN(opening_barline, style), .names = bar_style_names},
    {"repeat", FIELD_FLAG, IN(opening_barline, repeat)},
    {"ending", FIELD_SET, IN(opening_barline, ending)},
    {"implicit", FIELD_FLAG, IN(opening_barline, implicit)},
    {0},
};

const json_field json_closing_fields[] = {
    {"style", FIELD_NAME, IN(closing_barline, style), .names = bar_style_names},
    {"repeat", FIELD_FLAG, IN(closing_barline, repeat)},
    {"times", FIELD_INTEGER, IN(closing_barline, times), 0, INT_MAX},
    {"after_jump", FIELD_FLAG, IN(closing_barline, after_jump)},
    {"ending", FIELD_NAME, IN(closing_barline, ending), .names = ending_close_names},
    {"fermata", FIELD_FLAG, IN(closing_barline, fermata)},
    {0},
};

const json_field json_note_fields[] = {
    {"onset", FIELD_BEAT, IN(smuck_note, onset)},
    {"length", FIELD_BEAT, IN(smuck_note, length), .required = true},
    {"pitch"},
    {"spelling"},
    {"velocity"},
    {"rest", FIELD_FLAG, IN(smuck_note, rest)},
    {"own_velocity", FIELD_FLAG, NOTATION(own_velocity)},
    {"release", FIELD_INTEGER, IN(smuck_note, release), 0, 127},
    {"staff", FIELD_INTEGER, IN(smuck_note, staff), 0, LIMIT_STAVES - 1},
    {"voice", FIELD_INTEGER, IN(smuck_note, voice), 0, UINT8_MAX},
    {"chord", FIELD_FLAG, NOTATION(chord)},
    {"type", FIELD_NAME, NOTATION(type), .names = note_type_names},
    {"dots", FIELD_INTEGER, NOTATION(dots), 0, 16},
    {"tuplet_actual", FIELD_INTEGER, NOTATION(tuplet_actual), 0, UINT16_MAX},
    {"tuplet_normal", FIELD_INTEGER, NOTATION(tuplet_normal), 0, UINT16_MAX},
    {"tuplet_starts", FIELD_SET, NOTATION(tuplet_starts)},
    {"tuplet_stops", FIELD_SET, NOTATION(tuplet_stops)},
    {"tie_start", FIELD_FLAG, NOTATION(tie_start)},
    {"tie_stop", FIELD_FLAG, NOTATION(tie_stop)},
    {"slur_starts", FIELD_SET, NOTATION(slur_starts)},
    {"slur_stops", FIELD_SET, NOTATION(slur_stops)},
    {"signs", FIELD_SET, NOTATION(signs), .names = json_sign_names},
    {"ornament_above", FIELD_INTEGER, NOTATION(ornament_above), 0, 12},
    {"ornament_below", FIELD_INTEGER, NOTATION(ornament_below), 0, 12},
    {"grace", FIELD_NAME, NOTATION(grace), .names = grace_names},
    {"grace_percent", FIELD_INTEGER, NOTATION(grace_percent), 0, 100},
    {"tremolo", FIELD_NAME, NOTATION(tremolo), .names = tremolo_names},
    {"tremolo_beams", FIELD_INTEGER, NOTATION(tremolo_beams), 0, MAX_TREMOLO_BEAMS},
    {"arpeggio", FIELD_NAME, NOTATION(arpeggio), .names = arpeggio_names},
    {"fermata", FIELD_NAME, NOTATION(fermata), .names = fermata_names},
    {"head", FIELD_NAME, NOTATION(head), .names = notehead_names},
    {"cue", FIELD_FLAG, NOTATION(cue)},
    {"hidden", FIELD_FLAG, NOTATION(hidden)},
    {"small", FIELD_FLAG, NOTATION(small)},
    {"ghost", FIELD_FLAG, NOTATION(ghost)},
    {"measure_rest", FIELD_FLAG, NOTATION(measure_rest)},
    {"unpitched", FIELD_FLAG, NOTATION(unpitched)},
    {"staff_step", FIELD_INTEGER, NOTATION(staff_step), -28, 41},
    {"text"},
    {"numbers"},
    {"lyrics"},
    {"fingering"},
    {"fret"},
    {"technique"},
    {0},
};

const json_field json_technique_fields[] = {
    {"string", FIELD_INTEGER, IN(string_technique, string), 0, UINT8_MAX},
    {"open_pitch", FIELD_REAL, IN(string_technique, open_pitch), -UINT8_MAX, 127},
    {"bend", FIELD_REAL, IN(string_technique, bend), -MAX_BEND, MAX_BEND},
    {"prebent", FIELD_FLAG, IN(string_technique, prebent)},
    {"released", FIELD_FLAG, IN(string_technique, released)},
    {"harmonic", FIELD_NAME, IN(string_technique, harmonic), .names = harmonic_role_names},
    {"artificial", FIELD_FLAG, IN(string_technique, artificial)},
    {0},
};

const json_field json_lyric_fields[] = {
    {"text", FIELD_TEXT, IN(lyric, text), .required = true},
    {"verse", FIELD_INTEGER, IN(lyric, verse), 1, 1000, 1},
    {"hyphenated", FIELD_FLAG, IN(lyric, hyphenated)},
    {"continued", FIELD_FLAG, IN(lyric, continued)},
    {"extended", FIELD_FLAG, IN(lyric, extended)},
    {0},
};

const json_field json_mark_fields[] = {
    {"kind", FIELD_NAME, IN(score_mark, kind), .required = true, .names = mark_kind_names},
    {"onset", FIELD_BEAT, IN(score_mark, onset)},
    {"staff", FIELD_INTEGER, IN(score_mark, staff), -1, LIMIT_STAVES - 1, -1},
    {"text", FIELD_TEXT, IN(score_mark, text)},
    {"value", FIELD_REAL, IN(score_mark, value), -LARGEST_MARK_VALUE, LARGEST_MARK_VALUE},
    {"placement", FIELD_NAME, IN(score_mark, placement), .names = placement_names},
    {"number"},
    {"passes"},
    {0},
};

const json_field json_loose_event_fields[] = {
    {"track", FIELD_INTEGER, IN(loose_event, track), -1, LAST_TRACK},
    {"channel", FIELD_INTEGER, IN(loose_event, channel), -1, 15, -1},
    {"kind", FIELD_NAME, IN(loose_event, event.kind), .required = true, .names = event_kind_names},
    {"onset", FIELD_BEAT, IN(loose_event, event.onset)},
    {"number", FIELD_INTEGER, IN(loose_event, event.number), 0, 127},
    {"value", FIELD_INTEGER, IN(loose_event, event.value), -8192, 8191},
    {"bytes"},
    {0},
};

const json_field *const json_event_fields = json_loose_event_fields + 2;

int64_t json_field_load(const json_field *field, const void *record)
{
    const void *member = (const char *)record + field->offset;
    const bool is_signed = field->least < 0;
    switch (field->size) {
    case sizeof(uint8_t):
        return is_signed ? *(const int8_t *)member : *(const uint8_t *)member;
    case sizeof(uint16_t):
        return *(const uint16_t *)member;
    case sizeof(uint32_t):
        return is_signed ? *(const int32_t *)member : (int64_t) * (const uint32_t *)member;
    default:
        return *(const int64_t *)member;
    }
}

void json_field_store(const json_field *field, void *record, int64_t value)
{
    void *member = (char *)record + field->offset;
    switch (field->size) {
    case sizeof(uint8_t):
        *(uint8_t *)member = (uint8_t)value;
        break;
    case sizeof(uint16_t):
        *(uint16_t *)member = (uint16_t)value;
        break;
    case sizeof(uint32_t):
        *(uint32_t *)member = (uint32_t)value;
        break;
    default:
        *(int64_t *)member = value;
    }
}
