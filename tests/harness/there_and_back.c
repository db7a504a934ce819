#include "there_and_back.h"

#include <score/chord_symbol.h>
#include <score/interval.h>
#include <score/limits.h>
#include <score/nodes.h>
#include <smuck/file.h>
#include <smuck/perform.h>
#include <smuck/transform.h>

#include <glib.h>

#include <math.h>

/** What must be kept, besides the beats and pitches of the written notes. */
enum {
    SPELLINGS = 1 << 0,
    VELOCITIES = 1 << 1,
    PERFORMANCE = 1 << 2,
    IN_SECONDS = 1 << 3, /**< Times are compared so, in place of beats. */
    JOINED = 1 << 4,     /**< Tied notes are compared as one. */
    CHORD_SYMBOLS = 1 << 5,
    WRITTEN = SPELLINGS | VELOCITIES,
    ALL = WRITTEN | PERFORMANCE | CHORD_SYMBOLS,
};

static const struct {
    const char *steps;
    unsigned keeps;
    const char *first; /**< What they do to the score on the way, such as unfolding it. */
    bool moves_keys;
    int fifths; /**< How far. */
} journeys[] = {
    {"transpose m3; transpose -m3", ALL, .moves_keys = true, -3},
    {"transpose -A4; transpose A4", WRITTEN, .moves_keys = true, -6},
    {"transpose 5; transpose -5", VELOCITIES},
    {"transpose -0.25; transpose 0.25", WRITTEN, .moves_keys = true},
    {"transpose-steps 2; transpose-steps -2", ALL},
    {"transpose-steps -3; transpose-steps 3", WRITTEN | CHORD_SYMBOLS},
    {"transpose-steps 1,Eb harmonic-minor; transpose-steps -1,Eb harmonic-minor", WRITTEN},
    {"transpose-steps 2,D pentatonic; transpose-steps -2,D pentatonic", VELOCITIES},
    {"transpose-steps -3,C half-whole; transpose-steps 3,C half-whole", VELOCITIES},
    {"invert D4; invert D4", WRITTEN | PERFORMANCE, .moves_keys = true},
    {"invert-steps; invert-steps", WRITTEN | PERFORMANCE},
    {"for-instrument alto sax; for-instrument concert", WRITTEN},
    {"retrograde; retrograde; unfold", WRITTEN, "unfold"},
    {"stretch 2; stretch 1/2", ALL},
    {"stretch 2/3; stretch 3/2", WRITTEN},
    {"steady-tempo 90; shift 5; shift -5", ALL, "steady-tempo 90; unfold"},
    {"set-tempo x2; set-tempo x0.5", ALL},
    {"scale-velocity 0.5; scale-velocity 2", WRITTEN},
    {"rebar 5/8; rebar 4/4", SPELLINGS | JOINED, "rebar 4/4"},
};

typedef struct {
    size_t part;
    double start;
    double pitch;
    double end;
    double velocity;
    int letter;     /**< -1 if it has no spelling, or that is not compared. */
    int neighbours; /**< Those of its ornament. */
} listed_note;

typedef ARRAY(listed_note) note_list;

/** A copy after `steps`. Null if one fails, as it may on a note at the end of the range. */
static smuck_score *transformed(const smuck_score *score, const char *steps, smuck_error *why)
{
    smuck_score *copy = smuck_score_copy(score);
    g_auto(GStrv) list = g_strsplit(steps ? steps : "", "; ", -1);
    for (char **step = list; copy && *step; step++) {
        g_auto(GStrv) words = g_strsplit(*step, " ", 2);
        if (smuck_score_transform(copy, words[0], words[1], NULL, 1, NULL, why)) {
            smuck_score_free(copy);
            return NULL;
        }
    }
    return copy;
}

static int order_of(double a, double b)
{
    return fabs(a - b) < 1e-7 ? 0 : ORDER_OF(a, b);
}

static int compare_entries(const listed_note *a, const listed_note *b)
{
    int order = ORDER_OF(a->part, b->part);
    order = order ? order : order_of(a->start, b->start);
    return order ? order : order_of(a->pitch, b->pitch);
}

static int compare_sounds(const listed_note *a, const listed_note *b)
{
    int order = compare_entries(a, b);
    order = order ? order : order_of(a->end, b->end);
    return order ? order : order_of(a->velocity, b->velocity);
}

static int compare_notes(const void *a, const void *b)
{
    const listed_note *first = a;
    const listed_note *second = b;
    const int by_sound = compare_sounds(first, second);
    const int by_letter = by_sound ? by_sound : first->letter - second->letter;
    return by_letter ? by_letter : first->neighbours - second->neighbours;
}

static note_list list_notes(const smuck_score *score, unsigned keeps)
{
    note_list notes = {0};
    for (size_t i = 0; score && i < score->parts.count; i++) {
        PART_EACH_NOTE (note, score->parts.items[i]) {
            const double start = smuck_beat_to_double(smuck_note_position(note));
            const double end = start + smuck_beat_to_double(note->length);
            const listed_note listed = {
                i,
                keeps & IN_SECONDS ? smuck_score_seconds_at(score, start) : start,
                note->pitch,
                keeps & IN_SECONDS ? smuck_score_seconds_at(score, end) : end,
                keeps & VELOCITIES ? note->velocity : 0,
                keeps & SPELLINGS && note->spelled ? note->letter : -1,
                note->notation.ornament_above * 16 + note->notation.ornament_below,
            };
            if (!note->rest && !ARRAY_PUSH(notes, listed)) {
                abort();
            }
        }
    }
    ARRAY_SORT(notes, compare_notes);
    return notes;
}

static bool notes_agree(const smuck_score *before, const smuck_score *after, unsigned keeps,
                        smuck_error *why)
{
    note_list wanted = list_notes(before, keeps);
    note_list found = list_notes(after, keeps);
    bool agree = before && after && wanted.count == found.count;
    if (!agree) {
        smuck_fail(why, SMUCK_ERROR_INPUT, "%zu notes became %zu", wanted.count, found.count);
    }
    for (size_t i = 0; agree && i < wanted.count; i++) {
        const listed_note *a = &wanted.items[i];
        const listed_note *b = &found.items[i];
        agree = (a->letter < 0 ? compare_sounds(a, b) : compare_notes(a, b)) == 0;
        if (!agree) {
            smuck_fail(why, SMUCK_ERROR_INPUT,
                       "in part %zu, %g (letter %d) from %g to %g at %g became %g (letter %d) from "
                       "%g to %g at %g",
                       a->part, a->pitch, a->letter, a->start, a->end, a->velocity, b->pitch,
                       b->letter, b->start, b->end, b->velocity);
        }
    }
    ARRAY_FREE(wanted);
    ARRAY_FREE(found);
    return agree;
}

static bool performances_agree(const smuck_score *before, const smuck_score *after, unsigned flags,
                               unsigned keeps, smuck_error *why)
{
    smuck_score *wanted = smuck_score_perform(before, flags, NULL, why);
    smuck_score *found = smuck_score_perform(after, flags, NULL, why);
    const bool agree = notes_agree(wanted, found, keeps, why);
    smuck_score_free(wanted);
    smuck_score_free(found);
    return agree;
}

static bool is_past_double(int fifths)
{
    return fabs(spelling_of_fifths(fifths).alteration) > 2;
}

/** Whether moving by `fifths` passes seven sharps or flats in a key, or two on a note. */
static bool is_respelled(const smuck_score *score, int fifths)
{
    bool is_far = false;
    SCORE_EACH_MEASURE (measure, score) {
        ARRAY_EACH (mark, measure->marks) {
            is_far |=
                mark->kind == MARK_KEY && fmax(fabs(mark->value), fabs(mark->value + fifths)) > 7;
            is_far |=
                mark->kind == MARK_CHORD_SYMBOL && (is_past_double(mark->number + fifths) ||
                                                    is_past_double((int)mark->value + fifths));
        }
        EACH_CHILD (note, measure->notes) {
            const int place = spelling_fifths(note_spelling_in_key(note, 0));
            is_far |= is_past_double(place) || is_past_double(place + fifths);
        }
    }
    return is_far;
}

static bool fail_in(const char *steps, smuck_error *why)
{
    const smuck_error fault = *why;
    smuck_fail(why, SMUCK_ERROR_INPUT, "%s: %s", steps, fault.message);
    return false;
}

/** The tones of all the chord symbols, on the line of fifths, in one number. */
static uint64_t digest_of_chords(const smuck_score *score)
{
    uint64_t digest = 0;
    SCORE_EACH_MEASURE (measure, score) {
        ARRAY_EACH (mark, measure->marks) {
            const smuck_tones tones =
                mark->kind == MARK_CHORD_SYMBOL ? chord_symbol_tones(mark) : (smuck_tones){0};
            digest = tones.count ? digest * 1000003 + (uint64_t)lround(mark->value) : digest;
            for (size_t i = 0; i < tones.count; i++) {
                digest += UINT64_C(1) << wrap(spelling_fifths(tones.tones[i]), 41);
            }
        }
    }
    return digest;
}

/** Whether the score does not suit the transform: its notes are too high, or it has none. */
static bool is_unsuited(const smuck_error *why)
{
    return strstr(why->message, "outside 0 to 127") || strstr(why->message, "nothing is left");
}

static bool is_undone(const smuck_score *score, size_t row, smuck_error *why)
{
    unsigned keeps = journeys[row].keeps;
    if (journeys[row].moves_keys && is_respelled(score, journeys[row].fifths)) {
        keeps &= ~(unsigned)(SPELLINGS | CHORD_SYMBOLS);
    }
    smuck_score *before = transformed(score, journeys[row].first, why);
    smuck_score *after = before ? transformed(score, journeys[row].steps, why) : NULL;
    bool agree = !after ? is_unsuited(why)
                 : keeps & JOINED
                     ? performances_agree(before, after, SMUCK_PERFORM_AS_WRITTEN, keeps, why)
                     : notes_agree(before, after, keeps, why);
    /* The inversions remove chord symbols, which are all that a chart plays. */
    const bool has_same_chords = after && digest_of_chords(before) == digest_of_chords(after);
    if (agree && has_same_chords && keeps & PERFORMANCE) {
        agree = performances_agree(before, after, 0, VELOCITIES | IN_SECONDS, why);
    } else if (agree && after && !has_same_chords && keeps & CHORD_SYMBOLS) {
        agree = !smuck_fail(why, SMUCK_ERROR_INPUT, "the chord symbols changed");
    }
    smuck_score_free(before);
    smuck_score_free(after);
    return agree || fail_in(journeys[row].steps, why);
}

bool transforms_are_undone(const smuck_score *score, smuck_error *why)
{
    bool all = true;
    for (size_t i = 0; all && i < COUNT_OF(journeys); i++) {
        all = is_undone(score, i, why);
    }
    return all;
}

enum { VOICE_NUMBERS = 4097 };

/** For each voice and staff of a part: its chords and rests, and the last measure that it is in. */
typedef struct {
    int chords[VOICE_NUMBERS][LIMIT_STAVES + 1];
    int last_measure[VOICE_NUMBERS][LIMIT_STAVES + 1];
} voice_census;

static bool is_tag(const char *text, const char *tag)
{
    return strncmp(text, tag, strlen(tag)) == 0;
}

/** As MuseScore gives each voice to the staff that has most of it. */
static int most_on_home_staves(const voice_census *census)
{
    int voices[LIMIT_STAVES + 1] = {0};
    int most = 0;
    for (size_t voice = 0; voice < VOICE_NUMBERS; voice++) {
        int home = 0;
        for (int staff = 1; staff <= LIMIT_STAVES; staff++) {
            home = census->chords[voice][staff] > census->chords[voice][home] ? staff : home;
        }
        voices[home] += home > 0;
        most = MAX(most, voices[home]);
    }
    return most;
}

int voices_on_a_staff(const char *musicxml)
{
    voice_census *census = g_new0(voice_census, 1);
    int in_measure[LIMIT_STAVES + 1] = {0};
    int measure = 0;
    int most = 0;
    long voice = 1;
    long staff = 1;
    bool is_in_chord = false;
    for (const char *tag = strchr(musicxml, '<'); tag; tag = strchr(tag + 1, '<')) {
        if (is_tag(tag, "<measure ")) {
            memset(in_measure, 0, sizeof in_measure);
            measure++;
        } else if (is_tag(tag, "<note>") || is_tag(tag, "<note ")) {
            voice = staff = 1;
            is_in_chord = false;
        } else if (is_tag(tag, "<chord")) {
            is_in_chord = true;
        } else if (is_tag(tag, "<voice>")) {
            voice = strtol(tag + strlen("<voice>"), NULL, 10);
        } else if (is_tag(tag, "<staff>")) {
            staff = strtol(tag + strlen("<staff>"), NULL, 10);
        } else if (is_tag(tag, "</note>")) {
            census->chords[voice][staff] += !is_in_chord;
            in_measure[staff] += census->last_measure[voice][staff] != measure;
            census->last_measure[voice][staff] = measure;
            most = MAX(most, in_measure[staff]);
        } else if (is_tag(tag, "</part>")) {
            const int at_home = most_on_home_staves(census);
            most = MAX(most, at_home);
            memset(census, 0, sizeof *census);
        }
    }
    g_free(census);
    return most;
}

/** Each note must start in `printed` too, where it may be cut into tied ones. */
static bool keeps_every_note(const smuck_score *score, const smuck_score *printed, smuck_error *why)
{
    note_list wanted = list_notes(score, 0);
    note_list found = list_notes(printed, 0);
    size_t matched = 0;
    double missing = 0;
    ARRAY_EACH (note, wanted) {
        missing += note->end - note->start;
    }
    ARRAY_EACH (note, found) {
        missing -= note->end - note->start;
        matched += matched < wanted.count && compare_entries(&wanted.items[matched], note) == 0;
    }
    const bool keeps = matched == wanted.count && fabs(missing) < 1e-4;
    if (!keeps) {
        smuck_fail(why, SMUCK_ERROR_INPUT, "%zu of %zu notes were found, and %g beats are missing",
                   matched, wanted.count, missing);
    }
    ARRAY_FREE(wanted);
    ARRAY_FREE(found);
    return keeps;
}

static bool can_be_printed(const smuck_score *score, smuck_error *why)
{
    size_t size = 0;
    char *text = smuck_score_encode(score, &size, "musicxml", 0, NULL, why);
    smuck_score *printed = text ? smuck_score_decode(text, size, "read back", NULL, why) : NULL;
    const int voices = printed ? voices_on_a_staff(text) : 0;
    if (voices > 4) {
        smuck_fail(why, SMUCK_ERROR_INPUT, "a staff has %d voices", voices);
    }
    const bool can = printed && voices <= 4 && keeps_every_note(score, printed, why);
    smuck_score_free(printed);
    free(text);
    return can;
}

bool transforms_can_be_printed(const smuck_score *score, smuck_error *why)
{
    static const char *const chains[] = {
        "rebar 5/8; for-instrument bass clarinet",
        "arpeggiate; retrograde; quantize e; shift 1; swing",
    };
    bool all = true;
    for (size_t i = 0; all && i < COUNT_OF(chains); i++) {
        smuck_score *changed = transformed(score, chains[i], why);
        all = (changed && can_be_printed(changed, why)) || fail_in(chains[i], why);
        smuck_score_free(changed);
    }
    return all;
}
