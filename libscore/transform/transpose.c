/* Moving every pitch by one interval. */
#include "key.h"
#include "repitch.h"

#include <support/decimal.h>

#include <math.h>

static smuck_spelling move_pitch(const pitch_map *map, smuck_spelling from, int fifths)
{
    (void)fifths;
    return spelling_moved(from, map->args->distance);
}

static int move_key(const pitch_map *map, int fifths)
{
    return fifths + interval_fifths(map->args->distance);
}

static smuck_status move_score(transform_job *job, score_key key)
{
    return repitch(job, &(pitch_map){move_pitch, key.has_signature ? move_key : NULL, &job->args,
                                     key.fifths, true});
}

/** Of the intervals of this size, the one that leads from `key` to the simplest key. */
static interval simplest_interval(double semitones, int key)
{
    const int whole = (int)lround(semitones);
    int fifths = wrap(whole * 7 + key + 5, 12) - 5 - key;
    if (whole % 12 == 0) {
        fifths = 0;
    } else if (key + fifths == 6 && abs(fifths - 12) < abs(fifths)) {
        fifths -= 12;
    }
    return (interval){(7 * whole - fifths) / 12, semitones};
}

static bool is_in_reach(double semitones)
{
    return fabs(semitones) <= 127;
}

static bool parse_distance(const char *text, transform_args *args)
{
    args->given = interval_parse(text, &args->distance);
    return args->given || (decimal_parse(text, &args->number) && is_in_reach(args->number));
}

static smuck_status transpose(transform_job *job)
{
    const score_key key = key_of_score(job->score);
    if (!job->args.given) {
        job->args.distance = simplest_interval(job->args.number, key.fifths);
    }
    return move_score(job, key);
}

const transform_kind transform_transpose = {
    {"transpose", SMUCK_TAKES_TEXT, "BY", "move by semitones (-3) or by an interval (M2, -P5)"},
    "semitones from -127 to 127, or an interval such as M2, m3 or -P5",
    parse_distance,
    transpose,
    .in_place = true,
};

smuck_status smuck_score_transpose(smuck_score *score, double semitones, smuck_error *error)
{
    if (!is_in_reach(semitones)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "transpose takes -127 to 127 semitones");
    }
    return transform_run(&transform_transpose,
                         (transform_job){score, {.number = semitones}, .error = error});
}

/** `choice` is the direction, `given` whether a mode was named, and `number` that mode. */
static bool parse_key(const char *text, transform_args *args)
{
    static const char *const directions[] = {"nearest", "up", "down", NULL};
    const arg_text key = arg_take(&text);
    args->choice = arg_choice(text, directions);
    args->given = !smuck_spelling_parse(key.text, &args->pitch);
    if (!key.text[0] || !arg_scale(key.text, &args->scale) || args->choice < 0) {
        return false;
    }
    const scale_shape *shape = &args->scale.shape;
    args->number = shape->degrees[2].semitones == 3 ? MODE_MINOR : MODE_MAJOR;
    return shape->count == 7 && fabs(args->scale.root.alteration) <= 1;
}

static smuck_status to_key(transform_job *job)
{
    enum { NEAREST, UP, DOWN };
    transform_args *args = &job->args;
    score_key key = key_of_score(job->score);
    const int mode = (int)args->number;
    if (args->given && key.has_signature && !key.has_mode) {
        key.mode = mode;
    }
    const bool is_minor = key.mode > 1;
    interval distance =
        interval_between(spelling_of_fifths(key.fifths + key.mode), args->scale.root);
    const int lowest = args->choice == UP ? 0 : args->choice == DOWN ? -11 : -5;
    const int octaves = wraps((int)distance.semitones - lowest, 12);
    args->distance = (interval){distance.steps - 7 * octaves, distance.semitones - 12 * octaves};
    const smuck_status status = move_score(job, key);
    if (!status && args->given && is_minor != (mode == MODE_MINOR)) {
        smuck_warn(job->warnings, "the score is in a %s key, and stays in one",
                   is_minor ? "minor" : "major");
    }
    return status;
}

const transform_kind transform_to_key = {
    {"to-key", SMUCK_TAKES_TEXT, "KEY", "transpose to a key (Eb, F#m), the nearest way or KEY,up"},
    "a key such as Eb, F#m or 'D minor', and perhaps ',up' or ',down'",
    parse_key,
    to_key,
    .in_place = true,
};
