/* Pitches as the degrees of a scale: moving along it, and snapping to it. And both inversions. */
#include "key.h"
#include "repitch.h"

#include <support/decimal.h>

#include <math.h>

/** The scale that was asked for, or else that of the key. */
static rooted_scale scale_in_force(const pitch_map *map, int fifths)
{
    if (map->args->scale.shape.count > 0) {
        return map->args->scale;
    }
    rooted_scale major = {spelling_of_fifths(fifths), {7}};
    for (int i = 0; i < 7; i++) {
        major.shape.degrees[i] = interval_of_degree(i + 1, 0);
    }
    return major;
}

/** The note so many degrees above the root. */
static smuck_spelling tone_at(const rooted_scale *scale, int degree)
{
    const int count = scale->shape.count;
    smuck_spelling tone = spelling_moved(scale->root, scale->shape.degrees[wrap(degree, count)]);
    tone.octave += wraps(degree, count);
    return tone;
}

static double pitch_at(const rooted_scale *scale, int degree)
{
    return smuck_spelling_pitch(tone_at(scale, degree));
}

/** The highest degree that is not above `pitch`. */
static int degree_below(const rooted_scale *scale, double pitch)
{
    int degree = (int)floor((pitch - pitch_at(scale, 0)) / 12) * scale->shape.count;
    while (pitch_at(scale, degree + 1) <= pitch) {
        degree++;
    }
    return degree;
}

/** In a scale of seven notes, each letter is a degree, whatever its accidental. */
static int degree_of(const rooted_scale *scale, smuck_spelling note)
{
    return spelling_step(note) - spelling_step(scale->root);
}

static smuck_spelling spell_in_scale(const pitch_map *map, double pitch, int fifths)
{
    const rooted_scale *scale = &map->args->scale;
    if (scale->shape.count == 0) {
        return smuck_spell(pitch, fifths);
    }
    const smuck_spelling tone = tone_at(scale, degree_below(scale, round(pitch)));
    const double offset = pitch - smuck_spelling_pitch(tone);
    return offset < 0.5 ? spelling_moved(tone, (interval){0, offset})
                        : smuck_spell(pitch, spelling_fifths(scale->root));
}

static smuck_spelling step_by_letter(const pitch_map *map, smuck_spelling from, int fifths)
{
    const rooted_scale scale = scale_in_force(map, fifths);
    const int degree = degree_of(&scale, from);
    smuck_spelling to = tone_at(&scale, degree + map->args->choice);
    to.alteration += smuck_spelling_pitch(from) - pitch_at(&scale, degree);
    return to;
}

static bool is_in_scale(const rooted_scale *scale, double pitch)
{
    return pitch_at(scale, degree_below(scale, pitch)) == pitch;
}

/**
 * Letters cannot count the steps of a scale of five or eight notes. A note outside such a scale
 * goes about as far along the notes that it leaves out, so that no two notes become one.
 */
static smuck_spelling step_by_pitch(const pitch_map *map, smuck_spelling from, int fifths)
{
    const rooted_scale *scale = &map->args->scale;
    const double pitch = smuck_spelling_pitch(from);
    const bool is_inside = is_in_scale(scale, round(pitch));
    const double share = is_inside ? 1 : (12.0 - scale->shape.count) / scale->shape.count;
    const int direction = map->args->choice < 0 ? -1 : 1;
    int semitones = 0;
    for (long left = lround(abs(map->args->choice) * share); left > 0;) {
        semitones += direction;
        left -= is_in_scale(scale, round(pitch) + semitones) == is_inside;
    }
    return map->args->choice % scale->shape.count == 0
               ? spelling_moved(from, (interval){semitones / 12 * 7, semitones})
               : spell_in_scale(map, pitch + semitones, fifths);
}

/** A key that was judged from the notes is written down if the new notes need it to be known. */
static smuck_status repitch_in_key(transform_job *job, const pitch_map *map, score_key key)
{
    if (key.has_signature) {
        return repitch(job, map);
    }
    EACH_CHILD (part, job->score->parts) {
        smuck_measure *first = smuck_part_measure(part, 0);
        if (first && !ARRAY_RESERVE(first->marks, first->marks.count + 1)) {
            return SMUCK_ERROR_MEMORY;
        }
    }
    const smuck_status status = repitch(job, map);
    const bool is_needed = !status && (key.fifths != 0 || key_of_score(job->score).fifths != 0);
    EACH_CHILD (part, job->score->parts) {
        if (is_needed && part->measures.count > 0 && !part->settings[SMUCK_PART_PERCUSSION]) {
            measure_insert_mark(part->measures.items[0], 0,
                                &(score_mark){MARK_KEY, BEAT_ZERO, -1, key.fifths});
        }
    }
    return status;
}

static bool parse_steps(const char *text, transform_args *args)
{
    long steps = 0;
    const bool is_count = decimal_parse_integer(arg_take(&text).text, -127, 127, &steps);
    args->choice = (int)steps;
    return is_count && arg_scale(arg_take(&text).text, &args->scale) && !text[0];
}

static smuck_status steps(transform_job *job)
{
    const int count = job->args.scale.shape.count;
    const bool by_letters = count == 0 || count == 7;
    const score_key key = key_of_score(job->score);
    const pitch_map map = {
        by_letters ? step_by_letter : step_by_pitch,
        .args = &job->args,
        .opening_key = key.fifths,
        .keeps_chords = by_letters || job->args.choice % count == 0,
        .by_letters = by_letters,
        .spell = spell_in_scale,
    };
    return count ? repitch(job, &map) : repitch_in_key(job, &map, key);
}

const transform_kind transform_steps = {
    {"transpose-steps", SMUCK_TAKES_TEXT, "N[,SCALE]", "move by steps of the key, or of a scale"},
    "a count of steps, and perhaps a scale, as in 2 or '-1,D dorian'",
    parse_steps,
    steps,
    .in_place = true,
};

static smuck_spelling snap_pitch(const pitch_map *map, smuck_spelling from, int fifths)
{
    const rooted_scale scale = scale_in_force(map, fifths);
    const double pitch = smuck_spelling_pitch(from);
    const int degree = degree_below(&scale, pitch);
    const double below = pitch_at(&scale, degree);
    const double above = pitch_at(&scale, degree + 1);
    /* Halfway between two, it keeps its letter if it can, and otherwise falls. */
    const bool rises = pitch - below == above - pitch
                           ? tone_at(&scale, degree + 1).letter == from.letter
                           : pitch - below > above - pitch;
    return tone_at(&scale, degree + (below < 0 || (rises && above <= 127)));
}

static bool parse_scale(const char *text, transform_args *args)
{
    return arg_scale(text, &args->scale);
}

static smuck_status snap(transform_job *job)
{
    return repitch(job,
                   &(pitch_map){snap_pitch, NULL, &job->args, key_of_score(job->score).fifths});
}

const transform_kind transform_snap = {
    {"snap", SMUCK_TAKES_TEXT, "SCALE", "move each note to the nearest of a scale ('D dorian')"},
    "a root and a scale, such as 'D dorian' or 'Bb minor-pentatonic'",
    parse_scale,
    snap,
    .in_place = true,
};

static bool parse_axis(const char *text, transform_args *args)
{
    double pitch = 0;
    args->given = text[0];
    if (decimal_parse(text, &pitch)) {
        args->pitch = smuck_spell(pitch, 0);
        return pitch >= 0 && pitch <= 127;
    }
    return !text[0] || smuck_spelling_parse(text, &args->pitch);
}

/** The first pitched note; of several at once, the first in the score's order. */
static smuck_spelling first_pitch(const smuck_score *score, int fifths)
{
    const smuck_note *first = NULL;
    SCORE_EACH_NOTE (note, score) {
        if (note_is_pitched(note) &&
            (!first || beat_less(smuck_note_position(note), smuck_note_position(first)))) {
            first = note;
        }
    }
    return first ? note_spelling_in_key(first, fifths) : (smuck_spelling){SMUCK_C, 0, 4};
}

static smuck_status mirror(transform_job *job, pitch_map map)
{
    const score_key key = key_of_score(job->score);
    map.args = &job->args;
    map.opening_key = key.fifths;
    map.key = key.has_signature ? map.key : NULL;
    map.mirrors = true;
    if (!job->args.given) {
        job->args.pitch = first_pitch(job->score, map.opening_key);
    }
    return map.by_letters ? repitch_in_key(job, &map, key) : repitch(job, &map);
}

static smuck_spelling mirror_pitch(const pitch_map *map, smuck_spelling from, int fifths)
{
    (void)fifths;
    return spelling_moved(map->args->pitch, interval_between(from, map->args->pitch));
}

/** A key has the fifths from one below its tonic to five above, and the mirror turns those over. */
static int mirror_key(const pitch_map *map, int fifths)
{
    return interval_fifths(interval_between((smuck_spelling){SMUCK_C, 0, 4},
                                            mirror_pitch(map, spelling_of_fifths(fifths + 4), 0)));
}

static smuck_status invert(transform_job *job)
{
    return mirror(job, (pitch_map){mirror_pitch, mirror_key});
}

const transform_kind transform_invert = {
    {"invert", SMUCK_TAKES_OPTIONAL_TEXT, "PITCH", "mirror pitches around the first, or this one"},
    "a pitch such as E4 or 64",
    parse_axis,
    invert,
    .in_place = true,
};

static smuck_spelling mirror_degree(const pitch_map *map, smuck_spelling from, int fifths)
{
    const rooted_scale scale = scale_in_force(map, fifths);
    const int degree = degree_of(&scale, from);
    smuck_spelling to = tone_at(&scale, 2 * degree_of(&scale, map->args->pitch) - degree);
    to.alteration -= smuck_spelling_pitch(from) - pitch_at(&scale, degree);
    return to;
}

static smuck_status invert_steps(transform_job *job)
{
    return mirror(job, (pitch_map){mirror_degree, .by_letters = true});
}

const transform_kind transform_invert_steps = {
    {"invert-steps", SMUCK_TAKES_OPTIONAL_TEXT, "PITCH", "the same by steps, staying in the key"},
    "a pitch such as E4 or 64",
    parse_axis,
    invert_steps,
    .in_place = true,
};
