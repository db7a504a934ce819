#include "key.h"

#include <score/interval.h>

#include <math.h>

/** The beats for which each of the twelve pitch classes sounds. */
typedef struct {
    double beats[12];
} pitch_profile;

bool note_is_pitched(const smuck_note *note)
{
    return !note->rest && !note->notation.unpitched &&
           !note->measure->part->settings[SMUCK_PART_PERCUSSION];
}

int key_of_mark(const score_mark *mark)
{
    return (int)lround(fmax(fmin(mark->value, 99), -99));
}

int key_playable(int fifths)
{
    return abs(fifths) <= 7 ? fifths : wrap(fifths + 5, 12) - 5;
}

static const score_mark *first_key(const smuck_score *score)
{
    const score_mark *first = NULL;
    size_t reach = SIZE_MAX;
    EACH_CHILD (part, score->parts) {
        for (size_t i = 0; i < part->measures.count && i < reach; i++) {
            ARRAY_EACH (mark, part->measures.items[i]->marks) {
                if (mark->kind == MARK_KEY && i < reach && !part->settings[SMUCK_PART_PERCUSSION]) {
                    first = mark;
                    reach = i;
                }
            }
        }
    }
    return first;
}

static pitch_profile profile_of(const smuck_score *score)
{
    pitch_profile profile = {0};
    SCORE_EACH_NOTE (note, score) {
        if (note_is_pitched(note)) {
            profile.beats[lround(note->pitch) % 12] += smuck_beat_to_double(note->length);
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
    return best;
}

score_key key_of_score(const smuck_score *score)
{
    static const char *const modes[] = {"lydian", "major",    "mixolydian", "dorian",
                                        "minor",  "phrygian", "locrian"};
    const score_mark *mark = first_key(score);
    for (int i = 0; mark && mark->text && i < (int)COUNT_OF(modes); i++) {
        if (strcmp(mark->text, modes[i]) == 0) {
            return (score_key){key_of_mark(mark), i - 1, true, true};
        }
    }
    const pitch_profile profile = profile_of(score);
    return mark ? with_likeliest_mode(&profile, (score_key){key_of_mark(mark), 0, true})
                : likeliest_key(&profile);
}
