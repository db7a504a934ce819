/* Reading --at and --offset. */
#include <session/launch_queue.h>

#include <math.h>

static const double max_beats = 1e6;
static const double max_seconds = 1e6;

/** Reads beats, such as "4" or "1/3", or else a time with its unit, as samples. */
static bool parse_span(const char *text, int sample_rate, double *beats, double *samples)
{
    double seconds = 0;
    *beats = smuck_beat_to_double(smuck_beat_parse(text, strlen(text)));
    *samples = NAN;
    if (isnan(*beats) && time_parse(text, sample_rate, &seconds)) {
        *samples = seconds * sample_rate;
        return seconds >= 0 && seconds <= max_seconds;
    }
    return *beats >= 0 && *beats <= max_beats;
}

smuck_status grid_parse(const smuck_when *when, int sample_rate, grid *parsed, smuck_error *error)
{
    const char *at = when && when->at ? when->at : "";
    const char *offset = when && when->offset ? when->offset : "";
    double beats = 0;
    double samples = 0;
    if (!*at || strcmp(at, "now") == 0) {
        *parsed = (grid){GRID_NOW};
    } else if (strcmp(at, "bar") == 0) {
        *parsed = (grid){GRID_BAR};
    } else if (strcmp(at, "beat") == 0) {
        *parsed = (grid){GRID_BEATS, 1};
    } else if (parse_span(at, sample_rate, &beats, &samples) &&
               (beats > GRID_TOLERANCE || samples >= 1)) {
        *parsed = isnan(beats) ? (grid){GRID_TIME, samples} : (grid){GRID_BEATS, beats};
    } else {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--at takes bar, beat, beats (4) or a time (2s), not '%s'", at);
    }
    if (!*offset) {
        return SMUCK_OK;
    }
    const bool by_time = parsed->unit == GRID_TIME;
    if (!parse_span(offset, sample_rate, &beats, &samples) || (by_time && beats > 0)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--offset takes %sa time (20ms) that is not negative, not '%s'",
                          by_time ? "" : "beats (1/2) or ", offset);
    }
    parsed->offset_beats = isnan(beats) ? 0 : beats;
    parsed->offset_samples = isnan(samples) ? 0 : llround(samples);
    return SMUCK_OK;
}

bool grid_is_now(grid when)
{
    return when.unit == GRID_NOW && when.offset_beats == 0 && when.offset_samples == 0;
}
