#include <session/launch_queue.h>

#include <session/barlines.h>
#include <session/piece.h>
#include <smuck/clock.h>

#include <math.h>

enum { MAX_WAITING = 10000 };

struct queued_action {
    launch_queue *queue;
    quantized_action action;
    grid when;
    smuck_task *task;
    bool is_on_clock;

    /* While it counts by a playhead, a pass at a time. */
    smuck_playhead *head;
    smuck_listener *listener;
    smuck_mark *mark; /**< Null between the end of one pass and the start of the next. */
    double goal;      /**< Where the mark is. */
    double beyond;    /**< Beats still to go from there. */
    bool arrived;
};

static double to_next_multiple(double count, double period)
{
    return (floor((count + GRID_TOLERANCE) / period) + 1) * period - count;
}

static void stop_counting(queued_action *self)
{
    smuck_mark_free(self->mark);
    smuck_listener_free(self->listener);
    self->is_on_clock = false;
    self->mark = NULL;
    self->listener = NULL;
    self->head = NULL;
    self->arrived = false;
}

static void forget(queued_action *self)
{
    launch_queue *queue = self->queue;
    for (size_t i = 0; i < queue->waiting.count; i++) {
        if (queue->waiting.items[i] == self) {
            ARRAY_ERASE(queue->waiting, i, 1);
            break;
        }
    }
    stop_counting(self);
    smuck_task_free(self->task);
    g_free(self);
}

static void finish(queued_action *self, bool due)
{
    const quantized_action action = self->action;
    forget(self);
    action.run(action.context, due);
}

static void wait_samples(queued_action *self, double samples)
{
    stop_counting(self);
    smuck_task_schedule(self->task, smuck_engine_now(self->queue->session->engine) +
                                        nearest_sample(samples) + self->when.offset_samples);
}

/** Its beats or its samples have passed. After beats, an offset in samples is still to come. */
static void end_wait(void *context)
{
    queued_action *self = context;
    if ((self->is_on_clock || self->head) && self->when.offset_samples > 0) {
        wait_samples(self, 0);
    } else {
        finish(self, true);
    }
}

static double samples_in(const queued_action *self, double beats)
{
    const int sample_rate = smuck_engine_sample_rate(self->queue->session->engine);
    const double tempo = playhead_number(self->head, "tempo");
    return tempo > 0 ? beats * 60 / tempo * sample_rate : 0;
}

/** All that wait for one place arrive together, as the first may send the playhead elsewhere. */
static void reach_mark(void *context)
{
    const queued_action reached = *(queued_action *)context;
    const launch_queue *queue = reached.queue;
    ARRAY_EACH (each, queue->waiting) {
        queued_action *other = *each;
        if (other->head == reached.head && other->mark &&
            fabs(other->goal - reached.goal) < GRID_TOLERANCE) {
            smuck_mark_free(other->mark);
            other->mark = NULL;
            other->arrived = other->beyond < GRID_TOLERANCE;
        }
    }
    for (size_t i = 0; i < queue->waiting.count;) {
        if (queue->waiting.items[i]->arrived) {
            end_wait(queue->waiting.items[i]);
        } else {
            i++;
        }
    }
}

/** Marks the place that is `beats` on, or the end of the pass if that comes first. */
static void aim(queued_action *self, double position, double beats)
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
static void plan(queued_action *self, double position)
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
    queued_action *self = context;
    if (cue->kind == SMUCK_CUE_JUMP && self->mark) {
        plan(self, cue->position);
    } else if (cue->kind == SMUCK_CUE_JUMP) {
        aim(self, cue->position, self->beyond);
    } else if (cue->kind == SMUCK_CUE_PAUSE || cue->kind == SMUCK_CUE_END) {
        const double to_mark = self->mark ? fabs(self->goal - cue->position) : 0;
        wait_samples(self, samples_in(self, to_mark + self->beyond));
    }
}

static bool start_counting(queued_action *self, smuck_playhead *head)
{
    smuck_engine *engine = self->queue->session->engine;
    const grid when = self->when;
    const double sample = (double)smuck_engine_now(engine);
    if (when.unit == GRID_TIME || (when.unit == GRID_NOW && when.offset_beats == 0)) {
        wait_samples(self, when.unit == GRID_TIME ? to_next_multiple(sample, when.period) : 0);
        return true;
    }
    if (!head) {
        const smuck_clock *clock = smuck_engine_clock(engine);
        const double now = smuck_clock_beat_at(clock, sample);
        const double period = when.unit == GRID_BAR ? smuck_clock_bar(clock) : when.period;
        const double beats = when.unit == GRID_NOW ? 0 : to_next_multiple(now, period);
        smuck_task_schedule_beat(self->task, now + beats + when.offset_beats);
        self->is_on_clock = true;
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

smuck_status launch_queue_add(launch_queue *self, grid when, smuck_playhead *head,
                              quantized_action action, smuck_error *error)
{
    if (self->waiting.count >= MAX_WAITING) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "%d commands are waiting already", MAX_WAITING);
    }
    queued_action *added = g_new(queued_action, 1);
    action.command.id = ++self->last_id;
    *added =
        (queued_action){self, action, when, smuck_task_new(self->session->engine, end_wait, added)};
    if (!added->task || !ARRAY_PUSH(self->waiting, added) || !start_counting(added, head)) {
        forget(added);
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return SMUCK_OK;
}

const quantized_action *launch_queue_at(const launch_queue *self, size_t index)
{
    return index < self->waiting.count ? &self->waiting.items[index]->action : NULL;
}

bool launch_queue_cancel(launch_queue *self, action_test *test, const void *context)
{
    bool found = false;
    for (size_t i = self->waiting.count; i-- > 0;) {
        if (i < self->waiting.count && (!test || test(&self->waiting.items[i]->action, context))) {
            finish(self->waiting.items[i], false);
            found = true;
        }
    }
    return found;
}
