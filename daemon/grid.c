#include "grid.h"

#include "playing/barlines.h"
#include "playing/steering.h"

#include <smuck/listener.h>

#include <math.h>

enum { MAX_APPOINTMENTS = 10000 };

static const double most_beats = 1e6;
static const double most_seconds = 1e6;

/** Less than any step between two notes, and more than the rounding of a place. */
static const double hair = 1e-7;

struct appointment {
    diary *diary;
    grid when;
    appointment_keeper *keep;
    void *context;
    smuck_task *task;
    metronome_alarm alarm; /**< Set while it counts by the metronome. */

    /* While it counts by a playhead, a pass at a time. */
    smuck_playhead *head;
    smuck_listener *listener;
    smuck_mark *mark; /**< Null between the end of one pass and the start of the next. */
    double goal;      /**< Where the mark is. */
    double beyond;    /**< Beats still to go from there. */
    bool arrived;
};

/** Reads beats, such as "4" or "1/3", or else a time with its unit, as samples. */
static bool parse_span(const char *text, int sample_rate, double *beats, double *samples)
{
    double seconds = 0;
    *beats = smuck_beat_to_double(smuck_beat_parse(text, strlen(text)));
    *samples = NAN;
    if (isnan(*beats) && time_parse(text, sample_rate, &seconds)) {
        *samples = seconds * sample_rate;
        return seconds >= 0 && seconds <= most_seconds;
    }
    return *beats >= 0 && *beats <= most_beats;
}

smuck_status grid_parse(const char *at, const char *offset, int sample_rate, grid *parsed,
                        smuck_error *error)
{
    double beats = 0;
    double samples = 0;
    if (!*at || strcmp(at, "now") == 0) {
        *parsed = (grid){GRID_NOW};
    } else if (strcmp(at, "bar") == 0) {
        *parsed = (grid){GRID_BAR};
    } else if (strcmp(at, "beat") == 0) {
        *parsed = (grid){GRID_BEATS, 1};
    } else if (parse_span(at, sample_rate, &beats, &samples) && (beats > hair || samples >= 1)) {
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

bool grid_can_follow(smuck_playhead *head)
{
    return head && smuck_playhead_transport(head) == SMUCK_PLAYING &&
           playhead_number(head, "rate") != 0;
}

static double to_next_multiple(double count, double period)
{
    return (floor((count + hair) / period) + 1) * period - count;
}

static void stop_counting(appointment *self)
{
    smuck_mark_free(self->mark);
    smuck_listener_free(self->listener);
    metronome_clear_alarm(&self->diary->stage->metronome, &self->alarm);
    self->mark = NULL;
    self->listener = NULL;
    self->head = NULL;
    self->arrived = false;
}

static void strike_out(appointment *self)
{
    diary *book = self->diary;
    for (size_t i = 0; i < book->waiting.count; i++) {
        if (book->waiting.items[i] == self) {
            ARRAY_ERASE(book->waiting, i, 1);
            break;
        }
    }
    stop_counting(self);
    smuck_task_free(self->task);
    free(self);
}

static void settle(appointment *self, bool due)
{
    const appointment kept = *self;
    strike_out(self);
    kept.keep(kept.context, due);
}

static void wait_samples(appointment *self, double samples)
{
    stop_counting(self);
    smuck_task_schedule(self->task, smuck_engine_now(self->diary->stage->engine) +
                                        nearest_sample(samples) + self->when.offset_samples);
}

static void end_count(appointment *self)
{
    if (self->when.offset_samples > 0) {
        wait_samples(self, 0);
    } else {
        settle(self, true);
    }
}

static void wake(void *context)
{
    appointment *self = context;
    if (self->alarm.task) {
        end_count(self);
    } else {
        settle(self, true);
    }
}

static double samples_in(const appointment *self, double beats)
{
    const int sample_rate = smuck_engine_sample_rate(self->diary->stage->engine);
    const double tempo = playhead_number(self->head, "tempo");
    return tempo > 0 ? beats * 60 / tempo * sample_rate : 0;
}

/** All that wait for one place arrive together, as the first may send the playhead elsewhere. */
static void reach_mark(void *context)
{
    const appointment reached = *(appointment *)context;
    const diary *book = reached.diary;
    ARRAY_EACH (each, book->waiting) {
        appointment *other = *each;
        if (other->head == reached.head && other->mark && fabs(other->goal - reached.goal) < hair) {
            smuck_mark_free(other->mark);
            other->mark = NULL;
            other->arrived = other->beyond < hair;
        }
    }
    for (size_t i = 0; i < book->waiting.count;) {
        if (book->waiting.items[i]->arrived) {
            end_count(book->waiting.items[i]);
        } else {
            i++;
        }
    }
}

/** Marks the place that is `beats` on, or the end of the pass if that comes first. */
static void aim(appointment *self, double position, double beats)
{
    const bool backwards = playhead_number(self->head, "rate") < 0;
    const double room = backwards ? position - playhead_number(self->head, "from")
                                  : playhead_number(self->head, "to") - position;
    const double leg = fmin(beats, fmax(room, 0));
    self->goal = backwards ? position - leg : position + leg;
    self->beyond = beats - leg;
    smuck_mark_free(self->mark);
    self->mark =
        smuck_playhead_at(self->head, smuck_beat_from_double(self->goal), reach_mark, self);
    const double samples = samples_in(self, beats);
    if (!self->mark || (samples > 0 && samples < 1)) {
        wait_samples(self, samples); /* The playhead may already have passed so near a place. */
    }
}

/** Beats count from the start of the range and on through its passes, whose seam is a barline. */
static void plan(appointment *self, double position)
{
    smuck_playhead *head = self->head;
    const bool backwards = playhead_number(head, "rate") < 0;
    const double from = playhead_number(head, "from");
    const double to = playhead_number(head, "to");
    const double travelled = backwards ? to - position : position - from;
    double beats = 0;
    if (self->when.unit == GRID_BAR) {
        const double barline =
            smuck_beat_to_double(barline_beyond(smuck_playhead_score(head), position, backwards));
        beats = fmin(fabs(barline - position), fmax(to - from - travelled, 0));
    } else if (self->when.unit == GRID_BEATS) {
        beats = to_next_multiple(playhead_number(head, "laps") * (to - from) + travelled,
                                 self->when.period);
    }
    aim(self, position, beats + self->when.offset_beats);
}

static void notice_move(void *context, const smuck_cue *cue)
{
    appointment *self = context;
    if (cue->kind == SMUCK_CUE_JUMP && self->mark) {
        plan(self, cue->position);
    } else if (cue->kind == SMUCK_CUE_JUMP) {
        aim(self, cue->position, self->beyond);
    } else if (cue->kind == SMUCK_CUE_PAUSE || cue->kind == SMUCK_CUE_END) {
        const double to_mark = self->mark ? fabs(self->goal - cue->position) : 0;
        wait_samples(self, samples_in(self, to_mark + self->beyond));
    }
}

static bool start_counting(appointment *self, smuck_playhead *head)
{
    stage *on = self->diary->stage;
    const grid when = self->when;
    const double sample = (double)smuck_engine_now(on->engine);
    if (when.unit == GRID_TIME || (when.unit == GRID_NOW && when.offset_beats == 0)) {
        wait_samples(self, when.unit == GRID_TIME ? to_next_multiple(sample, when.period) : 0);
        return true;
    }
    if (!head) {
        const double now = metronome_beat_at(&on->metronome, sample);
        const double period = when.unit == GRID_BAR ? on->metronome.bar : when.period;
        const double beats = when.unit == GRID_NOW ? 0 : to_next_multiple(now, period);
        metronome_set_alarm(&on->metronome, &self->alarm, self->task,
                            now + beats + when.offset_beats);
        return true;
    }
    self->head = head;
    self->listener = smuck_playhead_listen(head, notice_move, self);
    if (!self->listener) {
        return false;
    }
    plan(self, smuck_playhead_position(head));
    return true;
}

smuck_status diary_book(diary *self, grid when, smuck_playhead *head, appointment_keeper *keep,
                        void *context, smuck_error *error)
{
    if (self->waiting.count >= MAX_APPOINTMENTS) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "%d commands are waiting already",
                          MAX_APPOINTMENTS);
    }
    appointment *booked = malloc(sizeof *booked);
    if (!booked) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    *booked = (appointment){self, when, keep, context};
    booked->task = smuck_task_new(self->stage->engine, wake, booked);
    if (!booked->task || !ARRAY_PUSH(self->waiting, booked) || !start_counting(booked, head)) {
        strike_out(booked);
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return SMUCK_OK;
}

void diary_clear(diary *self)
{
    while (self->waiting.count > 0) {
        settle(ARRAY_LAST(self->waiting), false);
    }
    ARRAY_FREE(self->waiting);
}
