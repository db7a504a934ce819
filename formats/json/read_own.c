#include "walk.h"

#include <score/beat_math.h>
#include <support/decimal.h>

#include <glib.h>

#include <limits.h>
#include <math.h>

enum { LARGEST_MARK_NUMBER = 10000, LAST_PASS = 32 };

/* Notes */

/** Reads a name such as "F#4". Unlike a name that is typed, it may be in any octave. */
static bool parse_spelling(const char *name, smuck_spelling *spelling)
{
    static const char letters[] = "CDEFGAB";
    const char *letter = name[0] ? strchr(letters, name[0]) : NULL;
    if (!letter) {
        return false;
    }
    const size_t sharps = strspn(name + 1, "#");
    const size_t flats = strspn(name + 1, "b");
    long octave = 0;
    if (!decimal_parse_integer(name + 1 + sharps + flats, INT8_MIN, INT8_MAX, &octave)) {
        return false;
    }
    *spelling = (smuck_spelling){(smuck_letter)(letter - letters), (double)sharps - (double)flats,
                                 (int)octave};
    return true;
}

static void read_pitch(json_place at, smuck_note *note)
{
    const json_place pitch = place_member(&at, "pitch");
    const json_place name = place_member(&at, "spelling");
    note->pitch = place_real(pitch, 0, 127, 60);
    if (!place_string(name)) {
        if (!note->rest) {
            place_require(pitch);
        }
        return;
    }
    smuck_spelling spelling = {0};
    if (!parse_spelling(place_string(name), &spelling) ||
        (!pitch.value && smuck_note_set_spelling(note, spelling))) {
        place_fail(name, SMUCK_ERROR_INPUT,
                   "expected a name from \"C-1\" to \"G9\", such as \"F#4\"");
    }
    /* A program that changes the pitch need not know of spellings. */
    note->spelled = fabs(smuck_spelling_pitch(spelling) - note->pitch) < 1;
    note->letter = (uint8_t)spelling.letter;
    note->octave = (int8_t)spelling.octave;
}

static void read_lyric(json_place at, void *note)
{
    lyric read = {.verse = 1};
    if (place_read_fields(at, json_lyric_fields, &read)) {
        place_check(at, note_add_lyric(note, read, read.text ? read.text : ""));
    }
    free(read.text);
}

static void read_technique(json_place at, smuck_note *note)
{
    const json_place fingering = place_member(&at, "fingering");
    const json_place fret = place_member(&at, "fret");
    const json_place members = place_member(&at, "technique");
    string_technique technique = {.fretted = fret.value != NULL,
                                  .fret = (uint8_t)place_integer(fret, 0, UINT8_MAX, 0)};
    if (members.value) {
        place_read_fields(members, json_technique_fields, &technique);
    }
    if (technique.fretted && technique.open_pitch == 0) {
        technique.open_pitch = note->pitch - technique.fret;
    }
    place_check(at, note_set_technique(note, technique));
    if (place_string(fingering)) {
        place_check(at, note_need_extras(note)
                            ? text_assign(&note->extras->fingering, place_string(fingering))
                            : SMUCK_ERROR_MEMORY);
    }
}

static void read_note(json_place at, void *owner)
{
    smuck_measure *measure = owner;
    smuck_note *note = smuck_note_new(60, BEAT_ZERO);
    if (!note) {
        place_check(at, SMUCK_ERROR_MEMORY);
        return;
    }
    note->onset = BEAT_INVALID;
    place_read_fields(at, json_note_fields, note);
    if (!smuck_beat_is_valid(note->onset)) {
        const bool joins = note->notation.chord && measure->notes.count > 0;
        note->onset = joins ? ARRAY_LAST(measure->notes)->onset : measure->content_end;
    }
    if (note->notation.grace && note->length.numerator > 0) {
        place_fail(at, SMUCK_ERROR_INPUT, "a grace note must have a length of 0");
    }
    read_pitch(at, note);
    note->velocity = place_real(place_member(&at, "velocity"), 0, 1, MEZZO_FORTE);
    const json_place text = place_member(&at, "text");
    if (place_string(text)) {
        place_check(text, smuck_note_set_text(note, place_string(text)));
    }
    place_each(place_member(&at, "numbers"), TALLY_NONE, place_read_number, note);
    place_each(place_member(&at, "lyrics"), TALLY_MARKS, read_lyric, note);
    read_technique(at, note);
    place_check(at, smuck_measure_add(measure, note));
}

/* Marks, events and tempi */

static void read_mark(json_place at, void *measure)
{
    score_mark mark = {.onset = BEAT_ZERO, .staff = -1};
    if (place_read_fields(at, json_mark_fields, &mark)) {
        const bool is_jump = mark.kind >= MARK_DA_CAPO;
        const json_place number = place_member(&at, is_jump ? "passes" : "number");
        mark.number =
            is_jump ? (int)place_bits(number, NULL, LAST_PASS)
                    : (int)place_integer(number, -LARGEST_MARK_NUMBER, LARGEST_MARK_NUMBER, 0);
        place_check(at, measure_add_mark(measure, &mark));
    }
    free(mark.text);
}

/** The bytes that pairs of hexadecimal digits stand for. The caller frees them. */
static uint8_t *read_bytes(json_place at, size_t *size)
{
    const char *digits = place_string(at);
    if (!digits) {
        return NULL;
    }
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");
    uint8_t *bytes = malloc(count / 2 + 1);
    if (digits[count] || count % 2) {
        place_fail(at, SMUCK_ERROR_INPUT, "expected pairs of hexadecimal digits");
    }
    place_check(at, bytes ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    for (*size = 0; bytes && *size < count / 2; ++*size, digits += 2) {
        bytes[*size] =
            (uint8_t)(g_ascii_xdigit_value(digits[0]) * 16 + g_ascii_xdigit_value(digits[1]));
    }
    return bytes;
}

/** Adds an event to `measure`, or if that is null to `score`. */
static void read_event(json_place at, smuck_measure *measure, smuck_score *score)
{
    loose_event loose = {.channel = -1, .event.onset = BEAT_ZERO};
    place_read_fields(at, measure ? json_event_fields : json_loose_event_fields, &loose);
    uint8_t *bytes = read_bytes(place_member(&at, "bytes"), &loose.event.size);
    loose.event.bytes = bytes;
    const smuck_status status = measure ? smuck_measure_add_event(measure, &loose.event)
                                        : score_add_loose_event(score, &loose);
    if (status == SMUCK_ERROR_ARGUMENT) {
        place_fail(at, SMUCK_ERROR_INPUT, "%s",
                   loose.event.kind == SMUCK_EVENT_SYSEX ? "expected bytes from f0 to f7"
                                                         : "expected a value from 0 to 127");
    } else if (!measure && loose.event.kind < SMUCK_EVENT_SYSEX && loose.channel < 0) {
        place_fail(at, SMUCK_ERROR_INPUT, "an event of this kind needs a channel");
    }
    place_check(at, status);
    free(bytes);
}

static void read_measure_event(json_place at, void *measure)
{
    read_event(at, measure, NULL);
}

static void read_loose_event(json_place at, void *score)
{
    read_event(at, NULL, score);
}

static void read_tempo(json_place at, void *score)
{
    smuck_tempo tempo = {BEAT_ZERO, DEFAULT_BPM};
    if (place_read_fields(at, json_tempo_fields, &tempo)) {
        place_check(at, smuck_score_set_tempo(score, tempo.onset, tempo.bpm));
    }
}

/* Measures and parts */

static smuck_meter read_meter(json_place at)
{
    const json_place count = place_item(&at, 0);
    const json_place unit = place_item(&at, 1);
    if (at.value && (json_array_size(at.value) != 2 || !count.value || !unit.value)) {
        place_fail(at, SMUCK_ERROR_INPUT, "expected two numbers, such as [6, 8]");
    }
    return (smuck_meter){(int)place_integer(count, 1, INT_MAX, 0),
                         (int)place_integer(unit, 1, INT_MAX, 0)};
}

static void read_frame(json_place at, smuck_measure *measure)
{
    place_read_fields(at, json_measure_fields, measure);
    const json_place length = place_member(&at, "length");
    const json_place opening = place_member(&at, "opening");
    const json_place closing = place_member(&at, "closing");
    if (length.value) {
        smuck_measure_set_length(measure, place_beat(length, BEAT_ZERO));
    }
    measure->meter = read_meter(place_member(&at, "meter"));
    if (opening.value) {
        place_read_fields(opening, json_opening_fields, &measure->opening);
    }
    if (closing.value) {
        place_read_fields(closing, json_closing_fields, &measure->closing);
    }
}

static void read_measure(json_place at, void *part)
{
    smuck_measure *measure = smuck_measure_new();
    if (!measure) {
        place_check(at, SMUCK_ERROR_MEMORY);
        return;
    }
    read_frame(at, measure);
    place_each(place_member(&at, "notes"), TALLY_NOTES, read_note, measure);
    place_each_by_onset(place_member(&at, "marks"), TALLY_MARKS, read_mark, measure);
    place_each_by_onset(place_member(&at, "events"), TALLY_NONE, read_measure_event, measure);
    place_check(at, smuck_part_add(part, measure));
}

static void read_group(json_place at, void *owner)
{
    smuck_part *part = owner;
    part_group group = {0};
    if (part->groups.count == MAX_PART_GROUPS) {
        place_fail(at, SMUCK_ERROR_LIMIT, "more than the limit of %d groups", MAX_PART_GROUPS);
    } else if (place_read_fields(at, json_group_fields, &group)) {
        place_check(at, part_add_group(part, &group));
    }
    part_group_release(&group);
}

static void read_part(json_place at, void *score)
{
    smuck_part *part = smuck_part_new();
    if (place_check(at, smuck_score_add(score, part))) {
        place_read_fields(at, json_part_fields, part);
        place_each(place_member(&at, "groups"), TALLY_NONE, read_group, part);
        place_each(place_member(&at, "measures"), TALLY_MEASURES, read_measure, part);
    }
}

void json_read_own(json_place root, smuck_score *score)
{
    const json_place version = place_require(place_member(&root, "version"));
    if (place_integer(version, 1, INT_MAX, 1) > SCORE_JSON_VERSION) {
        place_fail(version, SMUCK_ERROR_INPUT,
                   "this smuck reads up to version %d; the file needs a newer one",
                   SCORE_JSON_VERSION);
    }
    place_read_fields(root, json_score_fields, score);
    place_each_by_onset(place_member(&root, "tempi"), TALLY_NONE, read_tempo, score);
    place_each(place_require(place_member(&root, "parts")), TALLY_PARTS, read_part, score);
    place_each(place_member(&root, "loose_events"), TALLY_NONE, read_loose_event, score);
}
