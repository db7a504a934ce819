#include <smuck/pitch.h>

#include <score/interval.h>
#include <support/array.h>

#include <math.h>
#include <stdio.h>

static const char letter_names[] = "CDEFGAB";
static const int letter_semitones[] = {0, 2, 4, 5, 7, 9, 11};

double smuck_spelling_pitch(smuck_spelling spelling)
{
    return 12 * (spelling.octave + 1.0) + letter_semitones[(unsigned)spelling.letter % 7] +
           spelling.alteration;
}

smuck_spelling smuck_spell(double pitch, int fifths)
{
    /* Twelve neighbours on the line of fifths name each key once. In C they run from Eb to G#. */
    pitch = isfinite(pitch) ? fmin(fmax(pitch, -1200), 1200) : 0;
    const int key = (int)ceil(pitch - 0.5);
    const int flattest = (fifths < -7 ? -7 : fifths > 7 ? 7 : fifths) - 3;
    const smuck_spelling name = spelling_of_fifths(flattest + wrap(key * 7 - flattest, 12));
    return (smuck_spelling){name.letter, name.alteration + (pitch - key),
                            (key - (int)name.alteration - letter_semitones[name.letter]) / 12 - 1};
}

/** Reads one accidental, and returns false if there is none at `*text`. */
static bool take_accidental(const char **text, double *alteration)
{
    static const struct {
        const char *sign;
        int semitones;
    } accidentals[] = {{"#", 1},  {"s", 1},  {"♯", 1}, {"b", -1},
                       {"f", -1}, {"♭", -1}, {"n", 0}, {"♮", 0}};
    for (size_t i = 0; i < COUNT_OF(accidentals); i++) {
        const size_t size = strlen(accidentals[i].sign);
        if (strncmp(*text, accidentals[i].sign, size) == 0) {
            *text += size;
            *alteration += accidentals[i].semitones;
            return true;
        }
    }
    return false;
}

bool smuck_spelling_parse(const char *name, smuck_spelling *spelling)
{
    const int upper = name[0] >= 'a' && name[0] <= 'g' ? name[0] - 'a' + 'A' : name[0];
    const char *letter = upper ? strchr(letter_names, upper) : NULL;
    if (!letter) {
        return false;
    }
    smuck_spelling result = {(smuck_letter)(letter - letter_names), 0, 4};
    const char *rest = name + 1;
    while (take_accidental(&rest, &result.alteration)) {
    }
    if (strcmp(rest, "-1") == 0) {
        result.octave = -1;
    } else if (rest[0] >= '0' && rest[0] <= '9' && !rest[1]) {
        result.octave = rest[0] - '0';
    } else if (rest[0]) {
        return false;
    }
    *spelling = result;
    return true;
}

char *smuck_spelling_name(smuck_spelling spelling, char name[SMUCK_PITCH_NAME_SIZE])
{
    const int sharps = (int)fmin(fmax(trunc(spelling.alteration), -4), 4);
    const int cents = (int)lround(fmin(fmax(spelling.alteration - sharps, -999), 999) * 100);
    const int size = snprintf(name, SMUCK_PITCH_NAME_SIZE, "%c%.*s%d",
                              letter_names[(unsigned)spelling.letter % 7], abs(sharps),
                              sharps > 0 ? "####" : "bbbb", spelling.octave);
    if (cents) {
        snprintf(name + size, (size_t)(SMUCK_PITCH_NAME_SIZE - size), "%+d", cents);
    }
    return name;
}

double smuck_pitch_frequency(double pitch)
{
    return 440 * exp2((pitch - 69) / 12);
}
