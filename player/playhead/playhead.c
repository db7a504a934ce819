#include "playhead.h"

#include <player/queries.h>

#include <math.h>

static const double default_tick = 0.001;
static const double longest_tick = 3600;

smuck_playhead *smuck_playhead_new(smuck_score *score)
{
    smuck_playhead *head = malloc(sizeof *head);
    if (!head) {
        return NULL;
    }
    *head = (smuck_playhead){
        .score = smuck_score_retain(score),
        .outdated = true,
        .rate = 1,
        .tick_seconds = default_tick,
        .from = NAN,
        .to = NAN,
        .passes = 1,
        .heading = FORWARDS,
        .last_tick = -1,
        .last_mark = -1,
        .last_lap = -1,
    };
    list_open(&head->marks);
    if (!playhead_follow_score(head)) {
        smuck_playhead_free(head);
        return NULL;
    }
    return head;
}

static void free_owned(list_node *head)
{
    smuck_playhead_free((smuck_playhead *)head);
}

static void follow_clock(list_node *follower)
{
    smuck_playhead *head = LIST_ITEM(follower, smuck_playhead, follower);
    const double bpm = head->sync ? head->engine->schedule.clock.bpm : 0;
    if (head->landed) {
        motion_set_tempo(&head->motion, smuck_engine_now(head->engine), bpm);
        playhead_wake(head);
    }
}

/** Makes an attached playhead tied or not, as `sync` says. */
static void apply_sync(smuck_playhead *head)
{
    list_remove(&head->follower);
    if (head->sync) {
        list_append(&head->engine->schedule.clock.followers, &head->follower, follow_clock);
    }
    follow_clock(&head->follower);
    head->next_tick = 0; /* Its own `bpm` comes or goes with the next reading of its rate. */
    playhead_update_desks(head);
}

static void tie(list_node *follower)
{
    smuck_playhead_set_sync(LIST_ITEM(follower, smuck_playhead, follower), true);
}

void playhead_sync_at_next_tempo(smuck_playhead *head)
{
    smuck_playhead_set_sync(head, false);
    list_append(&head->engine->schedule.clock.followers, &head->follower, tie);
}

static bool is_about_to_sync(const smuck_playhead *head)
{
    return !head->sync && head->follower.next;
}

smuck_status smuck_playhead_attach(smuck_playhead *head, smuck_engine *engine)
{
    if (head->engine) {
        return SMUCK_ERROR_ARGUMENT;
    }
    const smuck_transport wanted = head->transport;
    head->transport = SMUCK_STOPPED;
    head->step = smuck_task_new(engine, playhead_step, head);
    head->note_starter = smuck_task_new(engine, playhead_start_notes, head);
    if (!head->step || !head->note_starter || !playhead_follow_score(head)) {
        return SMUCK_ERROR_MEMORY;
    }
    head->engine = engine;
    head->listeners.queue = &engine->cues;
    list_append(&engine->playheads, &head->owned, free_owned);
    if (!playhead_make_desks(head)) {
        return SMUCK_ERROR_MEMORY;
    }
    head->transport = wanted;
    apply_sync(head);
    playhead_wake(head);
    return SMUCK_OK;
}

smuck_playhead *smuck_engine_add(smuck_engine *engine, smuck_score *score)
{
    smuck_playhead *head = smuck_playhead_new(score);
    if (!head || smuck_playhead_attach(head, engine)) {
        smuck_playhead_free(head);
        return NULL;
    }
    smuck_playhead_play(head);
    return head;
}

void smuck_playhead_free(smuck_playhead *head)
{
    if (!head) {
        return;
    }
    if (head->automation) {
        head->automation->free(head->automation);
    }
    playhead_halt(head, SMUCK_STOPPED, SMUCK_CUE_PAUSE);
    ARRAY_EACH (cursor, head->cursors) {
        cursor_free(*cursor);
    }
    if (head->engine) {
        cues_forget(&head->engine->cues, head, NULL);
    }
    listeners_clear(&head->listeners);
    list_remove(&head->owned);
    list_remove(&head->follower);
    list_call_each(&head->marks);
    smuck_task_free(head->step);
    smuck_task_free(head->note_starter);
    smuck_score_free(head->score);
    ARRAY_FREE(head->cursors);
    free(head->motion.map.steps);
    free(head);
}

smuck_score *smuck_playhead_score(const smuck_playhead *head)
{
    return head->score;
}

/** Follows the score at once, for a call that names one of its parts. */
static bool catch_up(smuck_playhead *head)
{
    if (playhead_is_outdated(head)) {
        playhead_wake(head);
    }
    return playhead_follow_score(head);
}

smuck_status smuck_playhead_adopt(smuck_playhead *head, smuck_playhead *prepared)
{
    if (prepared->engine) {
        return SMUCK_ERROR_ARGUMENT;
    }
    const bool adopted = playhead_take_cursors(head, prepared) && catch_up(head);
    smuck_playhead_free(prepared);
    return adopted ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

smuck_status smuck_playhead_set_score(smuck_playhead *head, smuck_score *score)
{
    smuck_playhead *prepared = smuck_playhead_new(score);
    return prepared ? smuck_playhead_adopt(head, prepared) : SMUCK_ERROR_MEMORY;
}

void smuck_playhead_refresh(smuck_playhead *head)
{
    catch_up(head);
}

void smuck_playhead_play(smuck_playhead *head)
{
    if (head->transport != SMUCK_PLAYING) {
        if (head->automation && !head->started) {
            head->automation->follow_owner(head->automation);
        }
        head->placed &= !head->ended;
        head->ended = false;
        head->transport = SMUCK_PLAYING;
        playhead_update_desks(head);
        playhead_wake(head);
    }
}

void smuck_playhead_pause(smuck_playhead *head)
{
    if (head->transport == SMUCK_PLAYING) {
        playhead_halt(head, SMUCK_PAUSED, SMUCK_CUE_PAUSE);
    }
}

void smuck_playhead_stop(smuck_playhead *head)
{
    playhead_halt(head, SMUCK_STOPPED, SMUCK_CUE_PAUSE);
}

smuck_transport smuck_playhead_transport(const smuck_playhead *head)
{
    return head->transport;
}

bool playhead_is_moving(const smuck_playhead *head)
{
    return head->transport == SMUCK_PLAYING && head->rate != 0;
}

void smuck_playhead_seek(smuck_playhead *head, smuck_beat beat)
{
    if (smuck_beat_is_valid(beat)) {
        playhead_jump(head, fmax(smuck_beat_to_double(beat), 0));
    }
}

double smuck_playhead_peek(const smuck_playhead *head)
{
    return head->published;
}

/** A change made at a tick's own sample counts for that tick, whichever of the two ran first. */
static void catch_tick(smuck_playhead *head)
{
    if (head->landed && head->last_tick == smuck_engine_now(head->engine)) {
        playhead_wake(head);
    }
}

void smuck_playhead_set_rate(smuck_playhead *head, double rate)
{
    if (!isnan(rate)) {
        head->rate = fmin(fmax(rate, -SMUCK_MOST_RATE), SMUCK_MOST_RATE);
        catch_tick(head);
    }
}

void smuck_playhead_set_bpm(smuck_playhead *head, double bpm)
{
    if (playhead_is_tied(head) || is_about_to_sync(head)) {
        smuck_clock_set_bpm(&head->engine->schedule.clock, bpm);
    } else {
        head->bpm = bpm > 0 ? fmin(bpm, MAX_CLOCK_BPM) : 0;
        catch_tick(head);
    }
}

void smuck_playhead_set_sync(smuck_playhead *head, bool sync)
{
    const bool changed = sync != head->sync || is_about_to_sync(head);
    head->sync = sync;
    if (changed && head->engine) {
        apply_sync(head);
    }
}

void smuck_playhead_set_tick(smuck_playhead *head, double seconds)
{
    head->tick_seconds = seconds > 0 ? fmin(seconds, longest_tick) : 0;
    head->next_tick = 0;
    playhead_wake(head);
}

static double bound_of(smuck_beat beat)
{
    return smuck_beat_is_valid(beat) ? fmax(smuck_beat_to_double(beat), 0) : NAN;
}

void smuck_playhead_set_range(smuck_playhead *head, smuck_beat from, smuck_beat to)
{
    head->from = bound_of(from);
    head->to = bound_of(to);
    playhead_wake(head);
}

void smuck_playhead_set_loop(smuck_playhead *head, uint64_t passes)
{
    head->passes = passes;
    head->passes_done = 0;
    playhead_wake(head);
}

smuck_status smuck_playhead_set_instrument(smuck_playhead *head, size_t part,
                                           smuck_instrument *instrument)
{
    if (!catch_up(head) || part >= head->cursors.count) {
        smuck_instrument_free(instrument);
        return part < smuck_score_part_count(head->score) ? SMUCK_ERROR_MEMORY
                                                          : SMUCK_ERROR_ARGUMENT;
    }
    return cursor_set_instrument(head->cursors.items[part], instrument);
}

smuck_desk *smuck_playhead_desk(smuck_playhead *head, size_t part)
{
    catch_up(head);
    return part < head->cursors.count ? head->cursors.items[part]->desk : NULL;
}

smuck_listener *smuck_playhead_listen(smuck_playhead *head, smuck_cue_handler *handler,
                                      void *context)
{
    return listeners_add(&head->listeners, handler, context);
}

smuck_usage smuck_playhead_usage(const smuck_playhead *head)
{
    smuck_usage total = {head->seconds_spent};
    ARRAY_EACH (cursor, head->cursors) {
        if ((*cursor)->desk) {
            const smuck_usage own = smuck_desk_usage((*cursor)->desk);
            total.seconds += own.seconds;
            total.late_events += own.late_events;
        }
    }
    return total;
}
