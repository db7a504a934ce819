#include "key.h"

#include <score/interval.h>

#include <math.h>

/** The beats for which each of the twelve pitch classes sounds. */
typedef struct {
    double beats[12];
    double fifths;  /**< The sum of the places of the spelled notes on the line of fifths, */
    double spelled; /**< and how many they are. */
} pitch_profile;

bool note_is_pitched(const smuck_note *note)
{
    return !note->rest && !note->notation.unpitched &&
           !note->measure->part->settings[SMUCK_PART_PERCUSSION];
}

bool part_is_bowed(const smuck_part *part)
{
    enum { VIOLIN = 40, SLOW_STRINGS = 49, FIDDLE = 110 };
    const int program = part->settings[SMUCK_PART_PROGRAM];
    return (program >= VIOLIN && program <= SLOW_STRINGS) || program == FIDDLE;
}

bool note_is_stopped(const smuck_note *note)
{
    return note->notation.head != HEAD_DIAMOND && note_technique(note).harmonic <= HARMONIC_BASE;
}

const smuck_note *harmonic_base(const smuck_measure *measure, size_t index)
{
    enum { LARGEST_CHORD = 8 };
    smuck_note *const *notes = measure->notes.items;
    /* A diamond alone means a harmonic only to those who play with a bow. */
    const bool may_be_one =
        part_is_bowed(measure->part) || notes[index]->notation.signs & SIGN_HARMONIC;
    if (!may_be_one || note_is_stopped(notes[index])) {
        return NULL;
    }
    size_t first = index;
    while (first > 0 && index - first < LARGEST_CHORD && notes[first]->notation.chord) {
        first--;
    }
    const smuck_note *base = NULL;
    for (size_t i = first; i < measure->notes.count && i < index + LARGEST_CHORD &&
                           (i == first || notes[i]->notation.chord);
         i++) {
        const double below = notes[index]->pitch - notes[i]->pitch;
        /* No string has a node within a second, so that is the other string of a double stop. */
        if (note_is_stopped(notes[i]) && !notes[i]->rest && below > 2 &&
            (!base || notes[i]->pitch > base->pitch)) {
            base = notes[i];
        }
    }
    return base;
}

int key_of_mark(const score_mark *mark)
{
    return (int)lround(fmax(fmin(mark->value, 99), -99));
}

int key_playable(int fifths)
{
    return abs(fifths) <= 7 ? fifths : wrap(fifths + 5, 12) - 5;
}

bool part_shows_key(const smuck_part *part)
{
    int blank = 0; /* The key that is printed with no sharps or flats. */
    bool shows = false;
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_TRANSPOSITION) {
                blank = interval_fifths((interval){mark->number % 128, fmod(mark->value, 128)});
            }
            shows |= mark->kind == MARK_KEY && (blank == 0 || key_of_mark(mark) != blank);
        }
    }
    return shows && !part->settings[SMUCK_PART_PERCUSSION];
}

/** The earliest signature of the parts that show their key, or else of any but drums. */
static const score_mark *first_key(const smuck_score *score, const smuck_part **keyed)
{
    const score_mark *first = NULL;
    size_t reach = SIZE_MAX;
    for (int takes_any = 0; takes_any <= 1 && !first; takes_any++) {
        EACH_CHILD (part, score->parts) {
            const bool counts =
                takes_any ? !part->settings[SMUCK_PART_PERCUSSION] : part_shows_key(part);
            for (size_t i = 0; counts && i < part->measures.count && i < reach; i++) {
                ARRAY_EACH (mark, part->measures.items[i]->marks) {
                    if (mark->kind == MARK_KEY && i < reach) {
                        first = mark;
                        reach = i;
                        *keyed = takes_any ? NULL : part;
                    }
                }
            }
        }
    }
    return first;
}

const smuck_part *score_keyed_part(const smuck_score *score)
{
    const smuck_part *keyed = NULL;
    first_key(score, &keyed);
    return keyed;
}

static pitch_profile profile_of(const smuck_score *score)
{
    pitch_profile profile = {0};
    SCORE_EACH_NOTE (note, score) {
        if (note_is_pitched(note)) {
            profile.beats[lround(note->pitch) % 12] += smuck_beat_to_double(note->length);
            profile.fifths += note->spelled ? spelling_fifths(note_spelling_in_key(note, 0)) : 0;
            profile.spelled += note->spelled;
        }
    }
    return profile;
}

/** The tonic triad counts most, then the rest of the scale. A minor key has both its sevenths. */
static double fitness(const pitch_profile *profile, int fifths, int mode)
{
    static const double major[] = {5, -3, 2, -3, 4, 2, -3, 4.5, -3, 2, -2, 2};
    static const double minor[] = {5, -3, 2, 4, -3, 2, -3, 4.5, 2, -2, 1, 1};
    double sum = 0;
    for (int i = 0; i < 12; i++) {
        sum += (mode == MODE_MINOR ? minor : major)[i] *
               profile->beats[wrap((fifths + mode) * 7 + i, 12)];
    }
    return sum;
}

static score_key with_likeliest_mode(const pitch_profile *profile, score_key key)
{
    const bool is_minor =
        fitness(profile, key.fifths, MODE_MINOR) > fitness(profile, key.fifths, MODE_MAJOR);
    key.mode = is_minor ? MODE_MINOR : MODE_MAJOR;
    return key;
}

/** Tries the signatures from the simplest on. Music for white keys alone needs none. */
static score_key likeliest_key(const pitch_profile *profile)
{
    const double *beats = profile->beats;
    const bool is_white = beats[1] + beats[3] + beats[6] + beats[8] + beats[10] == 0;
    score_key best = with_likeliest_mode(profile, (score_key){0});
    for (int i = 1; !is_white && i < 12; i++) {
        const score_key key =
            with_likeliest_mode(profile, (score_key){i % 2 ? (i + 1) / 2 : -i / 2});
        if (fitness(profile, key.fifths, key.mode) > fitness(profile, best.fifths, best.mode)) {
            best = key;
        }
    }
    /* Of two names for the key, as F sharp and G flat, it takes the one that the notes use. */
    const int twin = best.fifths + (best.fifths > 0 ? -12 : 12);
    const double heard =
        profile->spelled > 0 ? profile->fifths / profile->spelled - 2 : best.fifths;
    if (abs(twin) <= 7 && fabs(heard - twin) < fabs(heard - best.fifths)) {
        best.fifths = twin;
    }
    return best;
}

score_key key_of_score(const smuck_score *score)
{
    static const char *const modes[] = {"lydian", "major",    "mixolydian", "dorian",
                                        "minor",  "phrygian", "locrian"};
    const score_mark *mark = first_key(score, &(const smuck_part *){NULL});
    for (int i = 0; mark && mark->text && i < (int)COUNT_OF(modes); i++) {
        if (strcmp(mark->text, modes[i]) == 0) {
            return (score_key){key_of_mark(mark), i - 1, true, true};
        }
    }
    const pitch_profile profile = profile_of(score);
    return mark ? with_likeliest_mode(&profile, (score_key){key_of_mark(mark), 0, true})
                : likeliest_key(&profile);
}
