/*
 * How a playhead moves. It steps at every tick, to read its rate and look for edits, and at the
 * very sample of every edge. A step ends notes and sends controllers. The notes that it enters are
 * started last in their sample, so every off comes before every on, and a mark or a task at that
 * sample can still send the playhead elsewhere without a stray note.
 */
#include "playhead.h"

#include <support/monotonic.h>

#include <math.h>

/** Marks that keep seeking to each other are put off to the next sample after this many. */
enum { MAX_MARKS_IN_A_SAMPLE = 256 };

static smuck_sample now_of(const smuck_playhead *head)
{
    return head->engine->schedule.now;
}

double playhead_start(const smuck_playhead *head)
{
    return isnan(head->from) ? 0 : head->from;
}

double playhead_end(const smuck_playhead *head)
{
    /* A loop keeps the score's length, but a single pass lets a last note hang over. */
    const double own = head->passes == 1 ? fmax(head->length, head->last_note_end) : head->length;
    return fmax(isnan(head->to) ? own : head->to, playhead_start(head));
}

static double pass_start(const smuck_playhead *head, heading towards)
{
    return towards == FORWARDS ? playhead_start(head) : playhead_end(head);
}

/** As a distance. */
static double pass_end(const smuck_playhead *head)
{
    return head->heading == FORWARDS ? playhead_end(head) : -playhead_start(head);
}

static heading wanted_heading(const smuck_playhead *head)
{
    return head->rate > 0 ? FORWARDS : head->rate < 0 ? BACKWARDS : head->heading;
}

double smuck_playhead_position(const smuck_playhead *head)
{
    if (!head->placed) {
        return pass_start(head, wanted_heading(head));
    }
    if (!head->landed || head->last_mark == now_of(head)) {
        return head->motion.beat;
    }
    motion path = head->motion;
    const double distance = motion_beat(&path, now_of(head)) * head->heading;
    return fmin(distance, fmax(pass_end(head), head->frontier)) * head->heading + 0.0;
}

static void cue(smuck_playhead *head, smuck_cue_kind kind)
{
    head->published = head->motion.beat;
    if (cues_are_wanted(&head->engine->cues, &head->listeners)) {
        engine_cue(head->engine, &(queued_cue){{kind, .head = head, .position = head->motion.beat},
                                               .listeners = &head->listeners});
    }
}

/** With `beyond`, a single mark at the anchor itself is not called. */
static void aim_marks(smuck_playhead *head, bool beyond)
{
    LIST_EACH (node, head->marks) {
        smuck_mark *mark = (smuck_mark *)node;
        mark_aim(mark, head->motion.beat * head->heading, head->heading, beyond && !mark->periodic);
    }
}

static void land(smuck_playhead *head, landing kind)
{
    head->frontier = head->motion.beat * head->heading;
    head->next_edge = 0;
    ARRAY_EACH (cursor, head->cursors) {
        cursor_land(*cursor, head->frontier, head->heading, kind);
    }
}

static double wanted_speed(const smuck_playhead *head)
{
    const double scale =
        head->bpm > 0 && !head->sync ? head->bpm / head->motion.map.steps[0].bpm : 1;
    return head->rate * scale / head->engine->sample_rate;
}

/** The time from which to start: this sample, or if it is tied, the clock's beat within it. */
static moment departure(const smuck_playhead *head)
{
    return (moment){now_of(head),
                    head->sync ? clock_grid_offset(&head->engine->schedule.clock) : 0};
}

static void start_moving(smuck_playhead *head)
{
    playhead_follow_score(head);
    const bool turned = wanted_heading(head) != head->heading;
    const bool sought = head->placed && !head->started;
    head->heading = wanted_heading(head);
    head->motion.clock_bpm = head->sync ? head->engine->schedule.clock.bpm : 0;
    motion_anchor(&head->motion, departure(head), smuck_playhead_position(head));
    head->motion.speed = wanted_speed(head);
    head->placed = head->landed = true;
    head->next_tick = now_of(head);
    cue(head, SMUCK_CUE_PLAY);
    land(head, head->started ? LANDING_JUMP : LANDING_FIRST);
    if (!head->started || turned) {
        aim_marks(head, sought || head->started);
    }
    head->started = true;
}

static void turn_round(smuck_playhead *head, double beat)
{
    head->heading = wanted_heading(head);
    motion_anchor(&head->motion, head->motion.since, beat);
    cue(head, SMUCK_CUE_JUMP);
    land(head, LANDING_IN_PLACE);
    LIST_EACH (mark, head->marks) {
        mark_aim((smuck_mark *)mark, head->frontier, head->heading, true);
    }
}

static void read_rate(smuck_playhead *head)
{
    const double speed = wanted_speed(head);
    if (speed == head->motion.speed) {
        return;
    }
    const double beat = smuck_playhead_position(head);
    if (head->last_mark != now_of(head)) {
        motion_reanchor(&head->motion, now_of(head));
    }
    head->motion.speed = speed;
    head->next_edge = 0;
    if (wanted_heading(head) != head->heading) {
        turn_round(head, beat);
    }
}

static void tick(smuck_playhead *head)
{
    const smuck_sample now = now_of(head);
    if (now >= head->next_tick) {
        const smuck_sample length =
            (smuck_sample)(head->tick_seconds * head->engine->sample_rate + 0.5);
        head->last_tick = now;
        head->next_tick = now + (length > 0 ? length : 1);
    }
    if (playhead_is_outdated(head)) {
        playhead_follow_score(head);
    }
    if (head->last_tick == now || head->last_mark == now) {
        read_rate(head);
    }
}

/** Edges at lesser distances are due by this sample. Those at the anchor are due even at rate 0. */
static double horizon(smuck_playhead *head)
{
    const double anchor = head->motion.beat * head->heading;
    if (head->motion.since.sample > now_of(head)) {
        return anchor;
    }
    const double reached = motion_horizon(&head->motion, now_of(head)) * head->heading;
    return reached > anchor ? reached : nextafter(anchor, INFINITY);
}

static moment arrival(const smuck_playhead *head, double distance)
{
    return motion_arrival(&head->motion, distance * head->heading, head->heading);
}

/** The true time of something that is due at this sample, though it may be overdue. */
static moment arrival_now(const smuck_playhead *head, double distance)
{
    const smuck_sample now = now_of(head);
    const moment then = arrival(head, distance);
    /* When the clock slows, what was just within this sample can come to lie outside it. */
    const bool keeps_time =
        head->sync && then.sample != NEVER && distance > head->motion.beat * head->heading;
    return (moment){
        now, then.sample == now || keeps_time ? (double)(then.sample - now) + then.fraction : 0};
}

static void advance(smuck_playhead *head, double limit)
{
    head->frontier = fmax(head->frontier, limit);
    ARRAY_EACH (cursor, head->cursors) {
        cursor_advance(*cursor, limit);
    }
}

static double seconds_until(void *context, double exit)
{
    const smuck_playhead *head = context;
    const smuck_sample then = arrival(head, fmin(exit, pass_end(head))).sample;
    return then == NEVER ? INFINITY : (double)(then - now_of(head)) / head->engine->sample_rate;
}

static void start_notes(smuck_playhead *head)
{
    ARRAY_EACH (cursor, head->cursors) {
        cursor_make_room(*cursor);
    }
    ARRAY_EACH (cursor, head->cursors) {
        cursor_start_notes(*cursor, true, seconds_until, head);
    }
    ARRAY_EACH (cursor, head->cursors) {
        cursor_start_notes(*cursor, false, seconds_until, head);
    }
}

/**
 * For a tied loop whose end has been moved behind it: how far into a lap it would be at `*since`,
 * had the loop always been this short. Starting from the top would take it off the clock's beats.
 */
static double overshoot(smuck_playhead *head, moment *since)
{
    const double length = playhead_end(head) - playhead_start(head);
    const double end = pass_end(head);
    const double lap = end + floor((horizon(head) - end) / length) * length;
    *since = arrival(head, lap);
    if (since->sample == now_of(head) && lap >= head->motion.beat * head->heading) {
        return 0;
    }
    motion_reanchor(&head->motion, now_of(head));
    *since = head->motion.since;
    return fmin(fmax(head->motion.beat * head->heading - lap, 0), length);
}

static void start_lap(smuck_playhead *head, moment since)
{
    const smuck_sample now = now_of(head);
    double skipped = 0;
    if (playhead_end(head) == playhead_start(head)) {
        since = (moment){head->next_tick, 0}; /* An empty loop waits for edits. */
    } else if (head->last_lap == now) {
        since = (moment){now + 1, 0};
    } else if (head->sync && pass_end(head) < head->frontier) {
        skipped = overshoot(head, &since);
    }
    head->last_lap = now;
    motion_anchor(&head->motion, since, pass_start(head, head->heading) + skipped * head->heading);
    if (playhead_end(head) > playhead_start(head)) {
        cue(head, SMUCK_CUE_JUMP);
    }
    land(head, LANDING_JUMP);
    aim_marks(head, false);
}

static void end_pass(smuck_playhead *head)
{
    const double end = pass_end(head);
    const moment then = arrival_now(head, end);
    const bool instants = head->heading == BACKWARDS || isnan(head->to);
    ARRAY_EACH (cursor, head->cursors) {
        cursor_finish_pass(*cursor, end, instants);
    }
    if (++head->passes_done < head->passes || head->passes == SMUCK_FOREVER) {
        start_lap(head, then);
        return;
    }
    ARRAY_EACH (cursor, head->cursors) {
        cursor_end_held(*cursor);
    }
    start_notes(head);
    motion_anchor(&head->motion, then, end * head->heading + 0.0);
    head->landed = false;
    playhead_halt(head, SMUCK_STOPPED, SMUCK_CUE_END);
}

static void reach_mark(smuck_playhead *head, smuck_mark *mark, double limit)
{
    const smuck_sample now = now_of(head);
    const double distance = mark->next;
    advance(head, distance);
    motion_anchor(&head->motion, arrival_now(head, distance), distance * head->heading + 0.0);
    head->marks_this_sample = head->last_mark == now ? head->marks_this_sample + 1 : 1;
    head->last_mark = now;
    const bool swamped = head->marks_this_sample > MAX_MARKS_IN_A_SAMPLE;
    mark_aim(mark, swamped ? limit : distance, head->heading, true);
}

/** Does all that is due at this sample, or up to a mark, which it returns. */
static smuck_mark *travel(smuck_playhead *head)
{
    while (head->landed) {
        const double limit = horizon(head);
        const double end = pass_end(head);
        smuck_mark *mark = marks_next(head, end);
        if (mark && mark->next < limit) {
            reach_mark(head, mark, limit);
            return mark;
        }
        if (end < limit) {
            end_pass(head);
            continue;
        }
        advance(head, limit);
        double next = mark ? mark->next : end;
        bool entering = false;
        ARRAY_EACH (cursor, head->cursors) {
            next = fmin(next, cursor_next(*cursor));
            entering |= (*cursor)->entering.count > 0;
        }
        head->next_edge = arrival(head, next).sample;
        if (entering) {
            task_schedule_last(head->note_starter);
        }
        break;
    }
    return NULL;
}

static double stopwatch(const smuck_playhead *head)
{
    return head->engine->live ? monotonic_time() : 0;
}

void playhead_step(void *context)
{
    smuck_playhead *head = context;
    const smuck_sample now = now_of(head);
    if (!head->landed) {
        start_moving(head);
    }
    tick(head);
    smuck_mark *mark = NULL;
    if (now < head->next_edge) {
        const double limit = horizon(head);
        head->frontier = limit > head->frontier ? limit : head->frontier;
    } else {
        const double started = stopwatch(head);
        mark = travel(head);
        head->seconds_spent += stopwatch(head) - started;
    }
    if (!head->landed) {
        return;
    }
    atomic_store_explicit(&head->published, head->frontier * head->heading, memory_order_relaxed);
    if (mark) {
        /* The action comes last, as it may do anything, even free the playhead. */
        smuck_task_schedule(head->step, now);
        mark->action(mark->context);
    } else {
        const smuck_sample next =
            head->next_edge < head->next_tick ? head->next_edge : head->next_tick;
        smuck_task_schedule(head->step, next > now ? next : now + 1);
    }
}

void playhead_start_notes(void *context)
{
    smuck_playhead *head = context;
    if (playhead_is_outdated(head)) {
        playhead_wake(head); /* The notes about to start may be the ones edited. */
        return;
    }
    const double started = stopwatch(head);
    start_notes(head);
    head->seconds_spent += stopwatch(head) - started;
}

void playhead_wake(smuck_playhead *head)
{
    head->next_edge = 0;
    if (head->engine && head->transport == SMUCK_PLAYING &&
        smuck_task_due(head->step) != now_of(head)) {
        smuck_task_schedule(head->step, now_of(head));
    }
}

void playhead_jump(smuck_playhead *head, double beat)
{
    head->placed = true;
    head->ended = false;
    head->published = beat;
    if (!head->landed) {
        motion_anchor(&head->motion, (moment){0}, beat);
        aim_marks(head, true);
        return;
    }
    playhead_follow_score(head);
    const smuck_sample now = now_of(head);
    moment since = head->last_mark == now ? head->motion.since : departure(head);
    if (head->last_mark == now && head->marks_this_sample > MAX_MARKS_IN_A_SAMPLE) {
        since = (moment){now + 1, 0};
    }
    motion_anchor(&head->motion, since, beat);
    cue(head, SMUCK_CUE_JUMP);
    land(head, LANDING_JUMP);
    aim_marks(head, true);
    playhead_wake(head);
}

void playhead_halt(smuck_playhead *head, smuck_transport transport, smuck_cue_kind reason)
{
    const bool was_playing = head->transport == SMUCK_PLAYING;
    if (head->landed) {
        motion_anchor(&head->motion, (moment){0}, smuck_playhead_position(head));
    }
    head->landed = false;
    head->transport = transport;
    if (transport == SMUCK_STOPPED) {
        head->started = false;
        head->ended = reason == SMUCK_CUE_END;
        head->placed = head->ended;
        head->passes_done = 0;
    }
    if (head->engine && was_playing) {
        smuck_task_cancel(head->step);
        smuck_task_cancel(head->note_starter);
        ARRAY_EACH (cursor, head->cursors) {
            cursor_silence(*cursor);
        }
        playhead_update_desks(head);
        cue(head, reason);
    }
    head->published = smuck_playhead_position(head);
}
