/* SMucK keeps its scores in hash maps, so its lists may be objects, and its flags numbers. */
#include "walk.h"

#include <midi/message.h>
#include <score/beat_math.h>

#include <math.h>

/** Its times are floats, which may have been summed and then printed to six places. */
static smuck_beat read_beats(json_place object, const char *key, double fallback)
{
    enum { FINEST_DIVISION = 64, TICKS = 3840, MILLION = 1000000 };
    const double beats = place_real(place_member(&object, key), 0, 1e9, fallback);
    for (int division = 1; division <= FINEST_DIVISION; division++) {
        if (fabs(beats - round(beats * division) / division) < 1e-5) {
            return smuck_beats(llround(beats * division), division);
        }
    }
    const int grid = fabs(beats - round(beats * TICKS) / TICKS) < 1e-6 ? TICKS : MILLION;
    return smuck_beats(llround(beats * grid), grid);
}

static const char *read_text(json_place object)
{
    const char *text = place_string(place_member(&object, "text"));
    return text && text[0] ? text : NULL;
}

static void read_sound(json_place at, smuck_note *note)
{
    enum { REST_PITCH = -999 };
    const json_place pitch = place_member(&at, "pitch");
    const json_place velocity = place_member(&at, "velocity");
    note->rest = place_flag(place_member(&at, "isRest"));
    if (!note->rest) {
        place_require(pitch);
    }
    note->pitch = place_real(pitch, -INFINITY, INFINITY, 60);
    if (note->pitch < 0 || note->pitch > 127) {
        if (!note->rest && note->pitch != REST_PITCH) {
            place_warn(pitch, WARNING_PITCH,
                       "a note with no pitch from 0 to 127 is read as a rest");
        }
        note->pitch = 60;
        note->rest = true;
    }
    const double given = place_real(velocity, -INFINITY, INFINITY, 1);
    note->velocity = fmin(fmax(given, 0), 1);
    note->notation.own_velocity = true;
    if (note->velocity != given) {
        place_warn(velocity, WARNING_VELOCITY, "a velocity is brought within 0 to 1");
    }
}

static void read_note(json_place at, void *measure)
{
    if (!place_is_object(at) || !place_require(place_member(&at, "beats")).value) {
        return;
    }
    smuck_note *note = smuck_note_new(60, read_beats(at, "beats", 1));
    if (note) {
        note->onset = read_beats(at, "onset", 0);
        read_sound(at, note);
        place_each(place_member(&at, "data"), TALLY_NONE, place_read_number, note);
        if (read_text(at)) {
            place_check(at, smuck_note_set_text(note, read_text(at)));
        }
    }
    place_check(at, smuck_measure_add(measure, note));
}

static int read_byte(json_place object, const char *key, int most)
{
    return (int)place_integer(place_member(&object, key), 0, most, 0);
}

/** Its channel is passed over: a part's events go wherever its notes do. */
static void read_cc(json_place at, void *measure)
{
    place_is_object(at);
    const int command = read_byte(at, "command", UINT8_MAX);
    const smuck_beat onset = read_beats(at, "onset", 0);
    midi_message message = {.status = (uint8_t)(command > 0x0F ? command : command << 4)};
    message.data[0] = (uint8_t)read_byte(at, "data1", 127);
    message.data[1] = (uint8_t)read_byte(at, "data2", 127);
    if (message.status < MIDI_KEY_PRESSURE || message.status >= MIDI_SYSEX) {
        place_warn(at, WARNING_COMMAND, "a command outside 10 to 14 is skipped");
        return;
    }
    smuck_event event = midi_message_to_event(&message);
    event.onset = onset;
    place_check(at, smuck_measure_add_event(measure, &event));
}

/** A measure ends where the next says that it starts; if that says nothing new, with its notes. */
static void make_way(json_place at, smuck_part *part, smuck_beat onset)
{
    if (part->measures.count == 0 && onset.numerator > 0) {
        place_check(at, smuck_part_add(part, smuck_measure_new()));
    }
    smuck_measure *last = part->measures.count ? ARRAY_LAST(part->measures) : NULL;
    if (last && beat_less(last->onset, onset)) {
        place_check(at, smuck_measure_set_length(last, smuck_beat_subtract(onset, last->onset)));
    }
}

static void read_measure(json_place at, void *part)
{
    place_is_object(at);
    make_way(at, part, read_beats(at, "onset", 0));
    smuck_measure *measure = smuck_measure_new();
    if (place_check(at, smuck_part_add(part, measure))) {
        place_each(place_member(&at, "notes"), TALLY_NOTES, read_note, measure);
        place_each_by_onset(place_member(&at, "ccs"), TALLY_NONE, read_cc, measure);
        place_check(at, smuck_measure_set_text(measure, read_text(at)));
    }
}

static void read_part(json_place at, void *score)
{
    smuck_part *part = smuck_part_new();
    if (place_check(at, smuck_score_add(score, part)) && place_is_object(at)) {
        place_each(place_require(place_member(&at, "measures")), TALLY_MEASURES, read_measure,
                   part);
        place_check(at, smuck_part_set_name(part, read_text(at)));
    }
}

void json_read_chuck(json_place root, smuck_score *score)
{
    const json_place bpm = place_member(&root, "bpm");
    if (bpm.value) {
        place_check(
            bpm, smuck_score_set_tempo(score, BEAT_ZERO,
                                       place_real(bpm, MIN_SCORE_BPM, MAX_SCORE_BPM, DEFAULT_BPM)));
    }
    place_check(root, smuck_score_set(score, SMUCK_SCORE_TEXT, read_text(root)));
    place_each(place_member(&root, "parts"), TALLY_PARTS, read_part, score);
}
