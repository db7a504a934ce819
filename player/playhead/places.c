/* Places and parts, as people name them. */
#include <smuck/playhead.h>
#include <support/clock_time.h>
#include <support/decimal.h>
#include <support/names.h>

#include <limits.h>
#include <string.h>

const smuck_part *smuck_score_barred_part(const smuck_score *score)
{
    const smuck_part *best = NULL;
    for (size_t i = 0; i < smuck_score_part_count(score); i++) {
        const smuck_part *part = smuck_score_part(score, i);
        if (!best || smuck_part_measure_count(part) > smuck_part_measure_count(best)) {
            best = part;
        }
    }
    return best;
}

static smuck_status find_measure(const smuck_score *score, const char *label, smuck_beat *beat,
                                 smuck_error *error)
{
    const smuck_part *part = smuck_score_barred_part(score);
    const size_t count = part ? smuck_part_measure_count(part) : 0;
    for (size_t i = 0; *label && i < count; i++) {
        const smuck_measure *measure = smuck_part_measure(part, i);
        if (strcmp(smuck_measure_label(measure), label) == 0) {
            *beat = smuck_measure_onset(measure);
            return SMUCK_OK;
        }
    }
    /* The number after the last measure's stands for the end, so that a range can include it. */
    long last = (long)count;
    long number = 0;
    const bool labelled =
        count > 0 && decimal_parse_integer(smuck_measure_label(smuck_part_measure(part, count - 1)),
                                           0, INT_MAX, &last);
    if (count == 0 || !decimal_parse_integer(label, 1, last + 1, &number) ||
        (number <= last && (size_t)number > count)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no measure '%s'; %s %ld", label,
                          labelled ? "the last is" : "the score has", last);
    }
    *beat = number > last ? smuck_part_length(part)
                          : smuck_measure_onset(smuck_part_measure(part, (size_t)number - 1));
    return SMUCK_OK;
}

smuck_status smuck_score_place(const smuck_score *score, const char *text, smuck_beat *beat,
                               smuck_error *error)
{
    if (text[0] == 'm' || text[0] == 'M') {
        return find_measure(score, text + 1, beat, error);
    }
    double seconds = 0;
    const smuck_beat found = clock_time_parse(text, &seconds)
                                 ? smuck_beat_from_double(smuck_score_beat_at(score, seconds))
                                 : smuck_beat_parse(text, strlen(text));
    if (!smuck_beat_is_valid(found) || found.numerator < 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "'%s' is not a place: give beats (8), a measure (m12) or a time (1:30)",
                          text);
    }
    *beat = found;
    return SMUCK_OK;
}

bool smuck_score_part_is_called(const smuck_score *score, size_t part, const char *name)
{
    const smuck_part *found = smuck_score_part(score, part);
    long index = 0;
    if (!found || decimal_parse_integer(name, 0, LONG_MAX, &index)) {
        return found && (size_t)index == part;
    }
    return *smuck_part_name(found) && names_match(smuck_part_name(found), name);
}
