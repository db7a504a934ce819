/* Keeping a playhead's cursors in step with its score. */
#include "playhead.h"

#include <math.h>

/** Takes the cursor of the part with this id out of `cursors`. It is most likely at `guess`. */
static part_cursor *take_cursor(cursor_list *cursors, uint64_t part_id, size_t guess)
{
    for (size_t tried = 0; tried < cursors->count; tried++) {
        part_cursor **place = &cursors->items[(guess + tried) % cursors->count];
        part_cursor *cursor = *place;
        if (cursor && cursor->index.part_id == part_id) {
            *place = NULL;
            return cursor;
        }
    }
    return NULL;
}

static void land_in_place(smuck_playhead *head, part_cursor *cursor)
{
    if (head->landed) {
        cursor_land(cursor, head->frontier, head->heading, LANDING_IN_PLACE);
    }
}

static bool give_desk(smuck_playhead *head, part_cursor *cursor, size_t part)
{
    if (!cursor->desk) {
        const smuck_casting *casting = &head->engine->casting;
        if (!cursor->instrument_given && casting->cast) {
            cursor->instrument =
                casting->cast(casting->context, smuck_score_part(head->score, part));
        }
        cursor->desk = desk_new(head->engine, cursor->instrument);
        cursor->instrument = NULL;
        if (!cursor->desk) {
            return false;
        }
        cursor->desk->head = head;
        cursor->desk->listeners = &head->listeners;
    }
    cursor->desk->part = part;
    return true;
}

bool playhead_make_desks(smuck_playhead *head)
{
    bool made = true;
    for (size_t i = 0; made && i < head->cursors.count; i++) {
        made = give_desk(head, head->cursors.items[i], i);
    }
    playhead_update_desks(head);
    return made;
}

/** The cursor for a part: its old one, brought up to date, or a new one. Null if memory ran out. */
static part_cursor *follow_part(smuck_playhead *head, size_t index, const shared_events *shared)
{
    const smuck_part *part = smuck_score_part(head->score, index);
    part_cursor *cursor = take_cursor(&head->cursors, smuck_part_id(part), index);
    const bool changed = !cursor || cursor->index.revision != smuck_part_revision(part) ||
                         cursor->index.shared_digest != shared->digest;
    part_cursor *fresh = changed ? cursor_new(part, shared) : NULL;
    if (cursor && fresh) {
        cursor_take_over(cursor, fresh);
    } else if (changed) {
        cursor_free(cursor);
        cursor = fresh;
    }
    if (!cursor || (head->engine && !give_desk(head, cursor, index))) {
        cursor_free(cursor);
        return NULL;
    }
    if (changed || head->outdated) {
        land_in_place(head, cursor);
    }
    return cursor;
}

static bool follow_tempo(smuck_playhead *head)
{
    motion *path = &head->motion;
    timeline map;
    if (!timeline_copy(&map, head->score)) {
        return false;
    }
    bool same = map.count == path->map.count;
    for (size_t i = 0; same && i < map.count; i++) {
        same = map.steps[i].beat == path->map.steps[i].beat &&
               map.steps[i].bpm == path->map.steps[i].bpm;
    }
    if (!same) {
        if (head->landed && !playhead_is_tied(head)) {
            motion_reanchor(path, smuck_engine_now(head->engine));
        }
        SWAP(path->map, map);
        motion_anchor(path, path->since, path->beat);
    }
    free(map.steps);
    return true;
}

bool playhead_follow_score(smuck_playhead *head)
{
    if (!playhead_is_outdated(head)) {
        return true;
    }
    const size_t count = smuck_score_part_count(head->score);
    cursor_list cursors = {0};
    shared_events shared;
    bool followed = shared_events_gather(&shared, head->score) && ARRAY_RESERVE(cursors, count) &&
                    follow_tempo(head);
    head->last_note_end = 0;
    for (size_t i = 0; followed && i < count; i++) {
        part_cursor *cursor = follow_part(head, i, &shared);
        followed = cursor && ARRAY_PUSH(cursors, cursor);
        if (followed) {
            head->last_note_end = fmax(head->last_note_end, part_index_end(&cursor->index));
        }
    }
    ARRAY_FREE(shared.events);
    ARRAY_EACH (gone, head->cursors) {
        cursor_free(*gone);
    }
    ARRAY_FREE(head->cursors);
    head->cursors = cursors;
    head->length = fmax(smuck_beat_to_double(smuck_score_length(head->score)), 0);
    head->revision = smuck_score_revision(head->score);
    head->outdated = false;
    head->next_edge = 0;
    playhead_apply_mutes(head);
    if (!followed && head->engine) {
        engine_report_memory(head->engine);
    }
    return followed;
}

bool playhead_take_cursors(smuck_playhead *head, smuck_playhead *prepared)
{
    if (!ARRAY_RESERVE(head->cursors, prepared->cursors.count)) {
        return false;
    }
    for (size_t i = prepared->cursors.count; i < head->cursors.count; i++) {
        head->cursors.items[i]->index.part_id = 0;
    }
    bool taken = true;
    for (size_t i = 0; i < prepared->cursors.count; i++) {
        part_cursor *fresh = prepared->cursors.items[i];
        if (i < head->cursors.count) {
            taken &= !cursor_take_over(head->cursors.items[i], fresh);
        } else {
            head->cursors.items[head->cursors.count++] = fresh;
        }
    }
    prepared->cursors.count = 0;
    SWAP(head->score, prepared->score);
    head->outdated = true;
    return taken;
}

void playhead_apply_mutes(smuck_playhead *head)
{
    bool any_solo = false;
    ARRAY_EACH (cursor, head->cursors) {
        any_solo |= (*cursor)->soloed;
    }
    ARRAY_EACH (each, head->cursors) {
        part_cursor *cursor = *each;
        const bool silenced = cursor->muted || (any_solo && !cursor->soloed);
        if (silenced != cursor->silenced && head->landed) {
            cursor_silence(cursor);
            land_in_place(head, cursor);
        }
        cursor->silenced = silenced;
    }
    playhead_update_desks(head);
}

void playhead_update_desks(const smuck_playhead *head)
{
    ARRAY_EACH (cursor, head->cursors) {
        if ((*cursor)->desk) {
            desk_set_transport((*cursor)->desk, head->transport != SMUCK_PLAYING,
                               (*cursor)->silenced, head->sync);
        }
    }
}
