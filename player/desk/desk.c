#include "desk.h"

#include <math.h>

static const double longest_fade = 10;

/** Null if memory ran out. Release it with free(). */
static voice_pool *voices_for(const smuck_instrument *instrument)
{
    const int count = instrument ? instrument->voices : SMUCK_DEFAULT_VOICES;
    voice_pool *pool = calloc(1, sizeof *pool + (size_t)count * sizeof(voice));
    if (pool) {
        list_open(&pool->free);
        list_open(&pool->held);
        for (; pool->count < count; pool->count++) {
            list_append(&pool->free, &pool->all[pool->count].queued, NULL);
        }
    }
    return pool;
}

static int index_in(const voice_pool *pool, const list_node *queued)
{
    return (int)((const voice *)queued - pool->all);
}

void desk_cue(smuck_desk *desk, queued_cue queued)
{
    queued.cue.head = desk->head;
    queued.cue.desk = desk;
    queued.cue.part = desk->part;
    queued.listeners = desk->listeners;
    engine_cue(desk->engine, &queued);
}

/** An off carries a reference to the note's payload, which covers its on as well. */
static void announce_note(smuck_desk *desk, int index, bool on)
{
    const voice *played = &desk->voices->all[index];
    if (desk->instrument) {
        smuck_played_note sounded = played->note;
        sounded.pitch = fmin(fmax(sounded.pitch + played->shift, 0), 127);
        engine_send(desk->engine,
                    (message){on ? MESSAGE_ON : MESSAGE_OFF, index, .instrument = desk->instrument,
                              .payload = on ? NULL : payload_retain(played->payload),
                              .note = sounded});
    }
    if (cues_are_wanted(&desk->engine->cues, desk->listeners)) {
        desk_cue(desk,
                 (queued_cue){{on ? SMUCK_CUE_ON : SMUCK_CUE_OFF, .voice = index,
                               .note_id = played->origin.id, .measure = played->origin.measure},
                              .note = played->note,
                              .payload = played->payload});
    }
}

/** The ticket of `wanted` says which voice it takes, and that must be free. */
static void start_voice(smuck_desk *desk, const voice *wanted)
{
    const int index = (int)(wanted->ticket % SMUCK_MOST_VOICES);
    voice *started = &desk->voices->all[index];
    list_remove(&started->queued);
    *started = *wanted;
    started->shift = desk_shift(desk, wanted->note.pitch);
    payload_retain(started->payload);
    list_append(&desk->voices->held, &started->queued, NULL);
    desk->voices->held_count++;
    announce_note(desk, index, true);
}

static void end_voice(smuck_desk *desk, int index)
{
    voice *ended = &desk->voices->all[index];
    announce_note(desk, index, false);
    payload_release(ended->payload);
    ended->ticket = 0;
    list_remove(&ended->queued);
    list_append(&desk->voices->free, &ended->queued, NULL);
    desk->voices->held_count--;
}

void desk_make_room(smuck_desk *desk, size_t count)
{
    const voice_pool *pool = desk->voices;
    while ((size_t)(pool->count - pool->held_count) < count && pool->held_count > 0) {
        end_voice(desk, index_in(pool, pool->held.next));
    }
}

smuck_ticket desk_start_note(smuck_desk *desk, const smuck_played_note *note, note_origin origin,
                             payload *shared)
{
    desk_make_room(desk, 1);
    const int index = index_in(desk->voices, desk->voices->free.next);
    const smuck_ticket ticket = ++desk->notes_started * SMUCK_MOST_VOICES + (smuck_ticket)index;
    start_voice(desk, &(voice){.ticket = ticket, *note, origin, .payload = shared});
    return ticket;
}

smuck_ticket smuck_desk_note_on(smuck_desk *desk, const smuck_played_note *note)
{
    smuck_played_note copy = *note;
    payload *shared = NULL;
    if (!(note->pitch >= 0 && note->pitch <= 127 && note->velocity >= 0 && note->velocity <= 1) ||
        !payload_for_note(&copy, &shared)) {
        return 0;
    }
    const smuck_ticket ticket = desk_start_note(desk, &copy, (note_origin){0}, shared);
    payload_release(shared);
    return ticket;
}

void smuck_desk_note_off(smuck_desk *desk, smuck_ticket ticket)
{
    const int index = (int)(ticket % SMUCK_MOST_VOICES);
    if (ticket && index < desk->voices->count && desk->voices->all[index].ticket == ticket) {
        end_voice(desk, index);
    }
}

static void send_transport(const smuck_desk *desk)
{
    if (desk->instrument && desk->instrument->type.transport) {
        engine_send(desk->engine, (message){MESSAGE_TRANSPORT, .instrument = desk->instrument,
                                            .transport = {!desk->halted, !desk->silenced}});
    }
}

/** With `in_step`, the instrument of a tied playhead also moves its beats onto the clock's. */
static void send_tempo(const smuck_desk *desk, bool in_step)
{
    smuck_instrument *instrument = desk->instrument;
    if (!instrument || !instrument->type.prepare_tempo) {
        return;
    }
    const smuck_clock *clock = &desk->engine->schedule.clock;
    const double beat = smuck_clock_beat_at(clock, (double)smuck_engine_now(desk->engine));
    smuck_change *change =
        instrument->type.prepare_tempo(instrument->state, desk->has_clock_tempo ? clock->bpm : 0,
                                       in_step && desk->tied && !desk->halted ? beat : NAN);
    if (change) {
        engine_send(desk->engine,
                    (message){MESSAGE_CHANGE, .instrument = instrument, .change = change});
    } else {
        engine_report_memory(desk->engine);
    }
}

static void follow_clock(list_node *follower)
{
    smuck_desk *desk = LIST_ITEM(follower, smuck_desk, follower);
    if (desk->tied || !desk->head) {
        desk->has_clock_tempo = true;
        send_tempo(desk, false);
    }
}

void desk_set_transport(smuck_desk *desk, bool halted, bool silenced, bool tied)
{
    const bool resumes = desk->halted && !halted;
    if (halted != desk->halted || silenced != desk->silenced) {
        desk->halted = halted;
        desk->silenced = silenced;
        send_transport(desk);
    }
    if (resumes && desk->has_clock_tempo) {
        send_tempo(desk, true);
    }
    if (tied != desk->tied) {
        desk->tied = desk->has_clock_tempo = tied;
        send_tempo(desk, true);
    }
}

void smuck_desk_set_playing(smuck_desk *desk, bool playing)
{
    if (!desk->head && playing == desk->halted) {
        desk_set_transport(desk, !playing, desk->silenced, false);
        if (desk->automation) {
            desk->automation->follow_owner(desk->automation);
        }
    }
}

void smuck_desk_silence(smuck_desk *desk)
{
    desk_make_room(desk, SMUCK_MOST_VOICES);
    controls_lift_pedals(&desk->controls, desk_take_control, desk);
}

static uint64_t time_spent(const smuck_instrument *instrument)
{
    return (instrument->host ? instrument->host : instrument)->nanoseconds;
}

smuck_usage smuck_desk_usage(const smuck_desk *desk)
{
    smuck_usage usage = desk->past_usage;
    const smuck_instrument *instrument = desk->instrument;
    if (instrument) {
        usage.seconds += (double)(time_spent(instrument) - desk->time_before) * 1e-9;
        usage.late_events += instrument->late_events;
    }
    return usage;
}

const smuck_instrument *smuck_desk_instrument(const smuck_desk *desk)
{
    return desk->instrument;
}

static void connect_instrument(smuck_desk *desk, smuck_instrument *instrument, int fade_frames)
{
    desk->instrument = instrument;
    if (!instrument) {
        return;
    }
    engine_take_instrument(desk->engine, instrument);
    desk->time_before = time_spent(instrument);
    controls known = controls_initial();
    controls_chase(&known, &desk->controls, desk_tell_instrument, desk);
    desk_send_levels(desk);
    send_transport(desk);
    if (fade_frames > 0 && !instrument->host) {
        engine_send(desk->engine, (message){MESSAGE_FADE_IN, .instrument = instrument,
                                            .fade_frames = fade_frames});
    }
}

static void disconnect_instrument(smuck_desk *desk, int fade_frames)
{
    if (desk->instrument) {
        desk->past_usage = smuck_desk_usage(desk);
        controls pedalled = desk->controls;
        controls_lift_pedals(&pedalled, desk_tell_instrument, desk);
        engine_retire(desk->engine, desk->instrument, fade_frames);
    }
}

smuck_status smuck_desk_swap(smuck_desk *desk, smuck_instrument *instrument, double fade)
{
    voice_pool *old = desk->voices;
    voice_pool *fresh = voices_for(instrument);
    if (!fresh) {
        smuck_instrument_free(instrument);
        return SMUCK_ERROR_MEMORY;
    }
    const int fade_frames =
        fade > 0 ? (int)(fmin(fade, longest_fade) * desk->engine->sample_rate) : 0;
    LIST_EACH (node, old->held) {
        announce_note(desk, index_in(old, node), false);
    }
    disconnect_instrument(desk, fade_frames);
    desk->voices = fresh;
    connect_instrument(desk, instrument, fade_frames);
    if (fade > 0) {
        desk_restore_parameters(desk);
    } else {
        named_values_clear(&desk->remembered);
    }
    desk->has_clock_tempo = fade > 0 ? desk->has_clock_tempo : desk->tied;
    if (desk->has_clock_tempo) {
        send_tempo(desk, true);
    }
    LIST_EACH (node, old->held) {
        const voice *held = (voice *)node;
        if (index_in(old, node) < fresh->count) {
            start_voice(desk, held);
        }
        payload_release(held->payload);
    }
    free(old);
    return SMUCK_OK;
}

static void free_owned(list_node *desk)
{
    smuck_desk_free((smuck_desk *)desk);
}

smuck_desk *desk_new(smuck_engine *engine, smuck_instrument *instrument)
{
    smuck_desk *desk = malloc(sizeof *desk);
    voice_pool *voices = desk ? voices_for(instrument) : NULL;
    if (!voices) {
        smuck_instrument_free(instrument);
        free(desk);
        return NULL;
    }
    *desk =
        (smuck_desk){.engine = engine, .voices = voices, .controls = controls_initial(), .gain = 1};
    list_append(&engine->desks, &desk->owned, free_owned);
    list_append(&engine->schedule.clock.followers, &desk->follower, follow_clock);
    connect_instrument(desk, instrument, 0);
    return desk;
}

smuck_desk *smuck_desk_new(smuck_engine *engine, smuck_instrument *instrument)
{
    smuck_desk *desk = desk_new(engine, instrument);
    if (desk) {
        desk->part = engine->lone_desks_made++;
    }
    return desk;
}

void smuck_desk_free(smuck_desk *desk)
{
    if (!desk) {
        return;
    }
    if (desk->automation) {
        desk->automation->free(desk->automation);
    }
    smuck_desk_silence(desk);
    disconnect_instrument(desk, 0);
    cues_forget(&desk->engine->cues, NULL, desk);
    list_remove(&desk->owned);
    list_remove(&desk->follower);
    named_values_clear(&desk->remembered);
    free(desk->voices);
    free(desk);
}
