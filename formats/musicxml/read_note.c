#include "reader.h"
#include "sounds.h"

#include <score/notation_names.h>
#include <support/midi_protocol.h>

#include <glib.h>

#include <math.h>

/** The children that are read in an order of our own, found in one pass. */
typedef struct {
    const xml_element *pitch;
    const xml_element *unpitched;
    const xml_element *rest;
    const xml_element *instrument;
    const char *duration;
    const char *accidental;
    const char *mute;
    bool has_circled_head;
    bool has_lyrics_or_notations;
} note_children;

/** Some programs print an accidental, above all a quarter tone, and leave out its <alter>. */
static double alteration_of(reader *in, const note_children *children)
{
    const char *alter = xml_text(children->pitch, "alter");
    const int index = alter[0] || !children->accidental[0]
                          ? -1
                          : notation_name_index(accidental_names, children->accidental);
    if (index < 0 || index == NATURAL_ACCIDENTAL) {
        return reader_number(in, alter, -144, 144, 0);
    }
    reader_warn(in, REPAIR_ALTERATION, NULL);
    return (index - NATURAL_ACCIDENTAL) / 2.0;
}

static void read_pitch(reader *in, const note_children *children, smuck_note *note)
{
    enum { NO_OCTAVE = -100 };
    const int letter = reader_letter(xml_text(children->pitch, "step"));
    const int octave = reader_integer(in, xml_text(children->pitch, "octave"), -1, 10, NO_OCTAVE);
    const double alteration = alteration_of(in, children);
    const interval by = in->part->transpositions[note->staff];
    note->pitch = letter < 0 ? -1
                             : by.semitones + smuck_spelling_pitch((smuck_spelling){
                                                  (smuck_letter)letter, alteration, octave});
    if (note->pitch < 0 || note->pitch > 127) {
        reader_warn(in, REPAIR_PITCH, NULL);
        note->pitch = 60;
        note->rest = true;
        return;
    }
    /* Counted from ten octaves down, so that it is never negative. */
    const int steps = 7 * (octave + 10) + letter + by.steps;
    note->spelled = true;
    note->letter = (uint8_t)(steps % 7);
    note->octave = (int8_t)(steps / 7 - 10);
    in->part->pitched_notes += !note->notation.cue;
}

/** A <pitch> is read as a place on the staff too, unless it is so low that it must be a key. */
static void read_drum(reader *in, const note_children *children,
                      const listed_instrument *instrument, smuck_note *note)
{
    enum { MIDDLE_LINE = 6 };
    const xml_element *pitch = children->unpitched ? NULL : children->pitch;
    const int letter = reader_letter(pitch ? xml_text(pitch, "step")
                                           : xml_text(children->unpitched, "display-step"));
    const int octave = reader_integer(
        in, pitch ? xml_text(pitch, "octave") : xml_text(children->unpitched, "display-octave"), 0,
        8, 4);
    note_notation *notation = &note->notation;
    notation->unpitched = true;
    notation->staff_step = (int8_t)(letter < 0 ? MIDDLE_LINE : letter + 7 * (octave - 4));
    notation->head = children->has_circled_head ? HEAD_CIRCLE_X : notation->head;
    if (instrument && instrument->drum >= 0) {
        note->pitch = instrument->drum;
    } else if (pitch && notation->staff_step < 0) {
        const int alteration = reader_integer(in, xml_text(pitch, "alter"), -2, 2, 0);
        note->pitch =
            smuck_spelling_pitch((smuck_spelling){(smuck_letter)letter, alteration, octave});
        notation->staff_step = (int8_t)drum_for_key((int)note->pitch).staff_step;
    } else {
        note->pitch = drum_for_position(notation->staff_step, notation->head);
    }
    in->part->unpitched_notes++;
}

/** Timpani, and tunes that are tapped or spoken, keep their pitches under a percussion clef. */
static bool is_on_drum_staff(const part_reader *part, const listed_instrument *instrument,
                             const smuck_note *note)
{
    if (!part->percussion_clefs[note->staff] || !instrument) {
        return part->percussion_clefs[note->staff];
    }
    const bool is_kit = part->part->settings[SMUCK_PART_CHANNEL] == MIDI_DRUM_CHANNEL;
    return !instrument->is_pitched && instrument->program != TIMPANI_PROGRAM &&
           (instrument->drum >= 0 || instrument->program <= 0 || is_kit);
}

/** Programs put the sign over a chord on its first note, which is often the bass drum. */
void reader_open_drums(reader *in)
{
    enum { OPENING = SIGN_OPEN | SIGN_HARMONIC, ANY = OPENING | SIGN_STOPPED };
    smuck_note **notes = in->measure->notes.items;
    const size_t count = in->measure->notes.count;
    for (size_t first = 0, end = 0; first < count; first = end) {
        uint32_t of_chord = 0;
        for (; end < count && (end == first || notes[end]->notation.chord); end++) {
            of_chord |= notes[end]->notation.signs & ANY;
        }
        for (size_t i = first; i < end; i++) {
            const note_notation *notation = &notes[i]->notation;
            const uint32_t signs = notation->signs & ANY ? notation->signs : of_chord;
            if (notation->unpitched && (signs || notation->head == HEAD_CIRCLE_X)) {
                notes[i]->pitch = drum_opened((int)notes[i]->pitch, !(signs & SIGN_STOPPED));
            }
        }
    }
}

static const listed_instrument *instrument_of(const reader *in, const xml_element *named)
{
    const part_reader *part = in->part;
    const char *id = xml_get(named, "id");
    for (size_t i = 0; id[0] && i < part->instruments.count; i++) {
        if (strcmp(part->instruments.items[i].id, id) == 0) {
            return &part->instruments.items[i];
        }
    }
    return part->instruments.count ? &part->instruments.items[part->instrument] : NULL;
}

static void read_what_sounds(reader *in, const note_children *children, smuck_note *note)
{
    const listed_instrument *instrument = instrument_of(in, children->instrument);
    if (children->rest) {
        note->rest = true;
    } else if (children->unpitched || (children->pitch && in->encoder != ENCODER_SMUCK &&
                                       is_on_drum_staff(in->part, instrument, note))) {
        read_drum(in, children, instrument, note);
    } else {
        read_pitch(in, children, note);
        if (instrument && !note->notation.cue &&
            instrument != &in->part->instruments.items[in->part->instrument]) {
            reader_change_instrument(in, instrument, note->onset);
        }
    }
}

static void read_grace(reader *in, const xml_element *element, note_notation *notation)
{
    const char *previous = xml_get(element, "steal-time-previous");
    const char *following = xml_get(element, "steal-time-following");
    notation->grace = previous[0]                                          ? GRACE_AFTER
                      : xml_says(element, "slash", "yes") && !following[0] ? GRACE_CRUSHED
                                                                           : GRACE_LEANING;
    if (xml_get(element, "make-time")[0]) {
        reader_warn_unplayed(in, "a grace note's make-time");
    }
    notation->grace_percent =
        (uint8_t)reader_integer(in, previous[0] ? previous : following, 0, 100, 0);
}

static void read_time_modification(reader *in, const xml_element *element, note_notation *notation)
{
    const int actual = reader_integer(in, xml_text(element, "actual-notes"), 1, UINT16_MAX, 0);
    const int normal = reader_integer(in, xml_text(element, "normal-notes"), 1, UINT16_MAX, 0);
    if (actual && normal) {
        notation->tuplet_actual = (uint16_t)actual;
        notation->tuplet_normal = (uint16_t)normal;
    }
}

static uint8_t index_or_zero(const char *const *names, const char *name)
{
    const int index = notation_name_index(names, name);
    return index < 0 ? 0 : (uint8_t)index;
}

static void read_child(reader *in, const xml_element *child, note_children *found, smuck_note *note)
{
    note_notation *notation = &note->notation;
    if (xml_is(child, "pitch")) {
        found->pitch = child;
    } else if (xml_is(child, "duration")) {
        found->duration = child->text;
    } else if (xml_is(child, "voice")) {
        note->voice = reader_voice(child->text);
    } else if (xml_is(child, "type")) {
        notation->type = index_or_zero(note_type_names, child->text);
        const char *size = xml_get(child, "size");
        notation->small = size[0] ? g_str_has_suffix(size, "cue") : notation->small;
    } else if (xml_is(child, "staff")) {
        note->staff = (uint8_t)(reader_integer(in, child->text, 1, LIMIT_STAVES, 1) - 1);
    } else if (xml_is(child, "notations") || xml_is(child, "lyric")) {
        found->has_lyrics_or_notations = true;
    } else if (xml_is(child, "chord")) {
        notation->chord = true;
    } else if (xml_is(child, "rest")) {
        found->rest = child;
    } else if (xml_is(child, "dot")) {
        notation->dots = (uint8_t)MIN(notation->dots + 1, 8);
    } else if (xml_is(child, "accidental")) {
        /* An editor's accidental is a suggestion, which the pitch need not follow. */
        found->accidental = xml_says(child, "editorial", "yes") ? "" : child->text;
    } else if (xml_is(child, "tie")) {
        notation->tie_start |= xml_says(child, "type", "start");
        notation->tie_stop |= xml_says(child, "type", "stop");
    } else if (xml_is(child, "time-modification")) {
        read_time_modification(in, child, notation);
    } else if (xml_is(child, "grace")) {
        read_grace(in, child, notation);
    } else if (xml_is(child, "cue")) {
        notation->cue = notation->small = true;
    } else if (xml_is(child, "unpitched")) {
        found->unpitched = child;
    } else if (xml_is(child, "instrument")) {
        if (found->instrument) {
            reader_warn_unplayed(in, "a note's second <instrument>");
            return;
        }
        found->instrument = child;
    } else if (xml_is(child, "notehead")) {
        notation->head = index_or_zero(notehead_names, child->text);
        found->has_circled_head = g_str_has_prefix(child->text, "circle");
        notation->ghost = xml_says(child, "parentheses", "yes");
    } else if (xml_is(child, "play")) {
        found->mute = xml_text(child, "mute");
        if (xml_child(child, "semi-pitched") || xml_child(child, "other-play")) {
            reader_warn_unplayed(in, "a technique in <play>");
        }
    }
}

/** Sibelius numbers a verse as "part1verse2". */
static int verse_of(const char *number)
{
    const char *digits = number + strlen(number);
    while (digits > number && g_ascii_isdigit(digits[-1])) {
        digits--;
    }
    const long verse = strtol(digits, NULL, 10);
    return verse >= 1 && verse <= 1000 ? (int)verse : 1;
}

static void read_lyric(reader *in, const xml_element *element, smuck_note *note)
{
    g_autoptr(GString) text = g_string_new("");
    const char *first = NULL;
    const char *last = "";
    XML_EACH (child, element) {
        if (xml_is(child, "text")) {
            g_string_append(text, child->text);
        } else if (xml_is(child, "elision")) {
            g_string_append(text, "‿");
        } else if (xml_is(child, "syllabic")) {
            last = child->text;
            first = first ? first : last;
        }
    }
    const lyric syllable = {
        .verse = verse_of(xml_get(element, "number")),
        .hyphenated = strcmp(last, "begin") == 0 || strcmp(last, "middle") == 0,
        .continued = first && (strcmp(first, "end") == 0 || strcmp(first, "middle") == 0),
        .extended = xml_child(element, "extend"),
    };
    if (text->len > 0 && reader_count(in, &in->mark_total, LIMIT_MARKS, "marks and syllables")) {
        in->part->has_lyrics = true;
        reader_check(in, note_add_lyric(note, syllable, text->str));
    }
}

/** Gives a note its onset and its length. */
static void place_note(reader *in, const note_children *children, smuck_note *note)
{
    note_notation *notation = &note->notation;
    const smuck_note *before = in->measure->notes.count ? ARRAY_LAST(in->measure->notes) : NULL;
    notation->chord &= before && !before->notation.grace == !notation->grace;
    note->onset = in->cursor.exact;
    if (before && notation->chord) {
        note->onset = before->onset;
        note->voice = before->voice;
        /* A direction between the notes of a chord belongs to the chord. */
        for (size_t i = in->marks_before_note; i < in->marks.count; i++) {
            in->marks.items[i].mark.onset = note->onset;
        }
    }
    notation->measure_rest = xml_says(children->rest, "measure", "yes") && !notation->grace &&
                             note->onset.numerator == 0;
    if (!notation->grace) {
        note->length = reader_take_duration(in, children->duration, notation, children->rest);
    }
    /* Sibelius leaves the dot or the tuplet out of the durations of a chord's further notes. */
    if (before && notation->chord && !notation->grace &&
        !beat_equal(note->length, before->length) &&
        beat_equal(printed_length(notation), before->length)) {
        note->length = before->length;
    }
    in->has_cues |= notation->cue;
    in->has_small_notes |= notation->small && !notation->cue && !notation->grace && !children->rest;
    in->part->has_chords |= notation->chord;
    in->part->has_staves |= note->staff > 0;
}

/** Programs nudge most notes by a few ticks to sound human, which is not worth a warning. */
static bool is_far_shift(reader *in, const char *divisions)
{
    return divisions[0] && fabs(smuck_beat_to_double(reader_beats(in, divisions))) >= 0.25;
}

static void read_note_attributes(reader *in, const xml_element *element, smuck_note *note)
{
    const double percent = reader_number(in, xml_get(element, "dynamics"), 0, 1e6, -1);
    note->notation.hidden = xml_says(element, "print-object", "no");
    note->notation.own_velocity = percent >= 0;
    note->velocity = percent >= 0 ? fmin(percent / 100 * MUSICXML_FORTE, 1) : MEZZO_FORTE;
    if (xml_get(element, "time-only")[0]) {
        reader_warn_unplayed(in, "a note's time-only");
    }
    if (is_far_shift(in, xml_get(element, "attack")) ||
        is_far_shift(in, xml_get(element, "release"))) {
        reader_warn_unplayed(in, "a note's attack or release");
    }
}

/** What a note says of itself, `own`, holds for that note only. It is "" if it says nothing. */
static void mark_way_of_playing(reader *in, mark_kind kind, way_of_playing *way, const char *own,
                                const smuck_note *note)
{
    const char *wanted = !own[0] ? way->of_passage : strcmp(own, "off") == 0 ? "" : own;
    if ((!wanted[0] && !way->now[0]) || strcmp(wanted, way->now) == 0 || note->rest ||
        (note->notation.chord && !own[0])) {
        return;
    }
    const way_of_playing before = *way;
    const score_mark mark = {.onset = note->onset, .staff = -1, .value = wanted[0] != '\0'};
    reader_mark(in, kind, mark, wanted[0] && strcmp(wanted, "on") != 0 ? wanted : NULL);
    memcpy(way->of_passage, before.of_passage, sizeof way->of_passage);
}

static bool is_slashed(const reader *in, const smuck_note *note)
{
    const slash_passage *slashes = &in->part->slashes[note->staff];
    return beat_is_span(slashes->from) && !note->rest && !beat_less(note->onset, slashes->from) &&
           (!beat_is_span(slashes->until) || beat_less(note->onset, slashes->until)) &&
           !(slashes->except_voices >> note->voice % 64 & 1);
}

void read_note(reader *in, const xml_element *element)
{
    if (!reader_count(in, &in->note_total, LIMIT_NOTES, "notes")) {
        return;
    }
    smuck_note *note = smuck_note_new(60, BEAT_ZERO);
    if (!note) {
        reader_check(in, SMUCK_ERROR_MEMORY);
        return;
    }
    note->voice = in->voice;
    note_children children = {.duration = "", .accidental = "", .mute = ""};
    XML_EACH (child, element) {
        read_child(in, child, &children, note);
    }
    read_note_attributes(in, element, note);
    place_note(in, &children, note);
    read_what_sounds(in, &children, note);
    mark_way_of_playing(in, MARK_MUTE, &in->part->mute, children.mute, note);
    mark_way_of_playing(in, MARK_PIZZICATO, &in->part->pizzicato,
                        xml_says(element, "pizzicato", "yes") ? "on" : "", note);
    XML_EACH (child, children.has_lyrics_or_notations ? element : NULL) {
        if (xml_is(child, "notations")) {
            read_notations(in, child, note);
            if (note->notation.unpitched &&
                xml_child(xml_child(child, "technical"), "half-muted")) {
                note->notation.signs |= SIGN_OPEN;
            }
        } else if (xml_is(child, "lyric")) {
            read_lyric(in, child, note);
        }
    }
    note->notation.head = is_slashed(in, note) ? HEAD_SLASH : note->notation.head;
    in->marks_before_note = in->marks.count;
    reader_check(in, smuck_measure_add(in->measure, note));
}
