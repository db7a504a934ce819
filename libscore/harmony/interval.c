#include <score/interval.h>

#include <support/decimal.h>

#include <math.h>
#include <string.h>

enum { WIDEST_DEGREE = 75 };

static smuck_spelling natural_at(int step)
{
    return (smuck_spelling){(smuck_letter)wrap(step, 7), 0, wraps(step, 7)};
}

int spelling_step(smuck_spelling spelling)
{
    return spelling.octave * 7 + (int)spelling.letter;
}

interval interval_between(smuck_spelling from, smuck_spelling to)
{
    return (interval){spelling_step(to) - spelling_step(from),
                      smuck_spelling_pitch(to) - smuck_spelling_pitch(from)};
}

interval interval_of_degree(int degree, int alteration)
{
    interval distance = interval_between(natural_at(0), natural_at(degree - 1));
    distance.semitones += alteration;
    return distance;
}

bool interval_parse(const char *name, interval *parsed)
{
    const int direction = name[0] == '-' ? -1 : 1;
    name += name[0] == '-' || name[0] == '+';
    const char quality = name[0];
    const int marks = quality == 'A'   ? (int)strspn(name, "A")
                      : quality == 'd' ? (int)strspn(name, "d")
                                       : 1;
    long degree = 0;
    if (!quality || marks > 3 || name[marks + (int)strspn(name + marks, "0123456789")] ||
        !decimal_parse_integer(name + marks, 1, WIDEST_DEGREE, &degree)) {
        return false;
    }
    const long simple = (degree - 1) % 7 + 1;
    const bool perfect = simple == 1 || simple == 4 || simple == 5;
    if (!strchr(perfect ? "PAd" : "MmAd", quality)) {
        return false;
    }
    const int alteration = quality == 'A'   ? marks
                           : quality == 'd' ? -marks - !perfect
                                            : -(quality == 'm');
    const interval upward = interval_of_degree((int)degree, alteration);
    *parsed = (interval){upward.steps * direction, upward.semitones * direction};
    return true;
}

int interval_fifths(interval distance)
{
    return 7 * (int)lround(distance.semitones) - 12 * distance.steps;
}

smuck_spelling spelling_moved(smuck_spelling from, interval distance)
{
    smuck_spelling to = natural_at(spelling_step(from) + distance.steps);
    to.alteration = smuck_spelling_pitch(from) + distance.semitones - smuck_spelling_pitch(to);
    return to;
}

int spelling_fifths(smuck_spelling spelling)
{
    return interval_fifths(interval_between(natural_at(0), spelling));
}

smuck_spelling spelling_of_fifths(int fifths)
{
    return (smuck_spelling){(smuck_letter)wrap(fifths * 4, 7), wraps(fifths + 1, 7), 4};
}

int key_alteration(int fifths, smuck_letter letter)
{
    return wraps(fifths + 5 - spelling_fifths(natural_at((int)letter)), 7);
}

bool tones_are_in_range(const smuck_tones *tones)
{
    for (size_t i = 0; i < tones->count; i++) {
        const double pitch = smuck_spelling_pitch(tones->tones[i]);
        if (!(pitch >= 0 && pitch <= 127)) {
            return false;
        }
    }
    return true;
}
