/* Keeping a playhead's lanes in step with its score. */
#include "playhead.h"

#include <math.h>

/** Takes the lane of the part with this id out of `lanes`. It is most likely at `guess`. */
static lane *take_lane(lane_list *lanes, uint64_t part_id, size_t guess)
{
    for (size_t tried = 0; tried < lanes->count; tried++) {
        lane **place = &lanes->items[(guess + tried) % lanes->count];
        lane *way = *place;
        if (way && way->part_id == part_id) {
            *place = NULL;
            return way;
        }
    }
    return NULL;
}

static void land_in_place(smuck_playhead *head, lane *way)
{
    if (head->landed) {
        lane_land(way, head->frontier, head->heading, LANDING_IN_PLACE);
    }
}

static bool seat_lane(smuck_playhead *head, lane *way, size_t part)
{
    if (!way->desk) {
        const smuck_casting *casting = &head->engine->casting;
        if (!way->is_cast && casting->cast) {
            way->instrument = casting->cast(casting->context, smuck_score_part(head->score, part));
        }
        way->desk = desk_new(head->engine, way->instrument);
        way->instrument = NULL;
        if (!way->desk) {
            return false;
        }
        way->desk->head = head;
        way->desk->audience = &head->audience;
    }
    way->desk->part = part;
    return true;
}

bool playhead_seat_lanes(smuck_playhead *head)
{
    bool seated = true;
    for (size_t i = 0; seated && i < head->lanes.count; i++) {
        seated = seat_lane(head, head->lanes.items[i], i);
    }
    playhead_brief_desks(head);
    return seated;
}

/** The lane for a part: its old one, brought up to date, or a new one. Null if memory ran out. */
static lane *follow_part(smuck_playhead *head, size_t index, const shared_events *shared)
{
    const smuck_part *part = smuck_score_part(head->score, index);
    lane *way = take_lane(&head->lanes, smuck_part_id(part), index);
    const bool changed =
        !way || way->revision != smuck_part_revision(part) || way->shared_digest != shared->digest;
    lane *fresh = changed ? lane_new(part, shared) : NULL;
    if (way && fresh) {
        lane_take_over(way, fresh);
    } else if (changed) {
        lane_free(way);
        way = fresh;
    }
    if (!way || (head->engine && !seat_lane(head, way, index))) {
        lane_free(way);
        return NULL;
    }
    if (changed || head->outdated) {
        land_in_place(head, way);
    }
    return way;
}

static bool follow_tempo(smuck_playhead *head)
{
    motion *path = &head->motion;
    if (timeline_matches(&path->map, head->score)) {
        return true;
    }
    if (head->landed && !playhead_is_tied(head)) {
        motion_reanchor(path, smuck_engine_now(head->engine));
    }
    if (!timeline_copy(&path->map, head->score)) {
        return false;
    }
    motion_anchor(path, path->since, path->beat);
    return true;
}

bool playhead_follow_score(smuck_playhead *head)
{
    if (!playhead_is_outdated(head)) {
        return true;
    }
    const size_t count = smuck_score_part_count(head->score);
    lane_list lanes = {0};
    shared_events shared;
    bool followed = shared_events_gather(&shared, head->score) && ARRAY_RESERVE(lanes, count) &&
                    follow_tempo(head);
    head->last_note_end = 0;
    for (size_t i = 0; followed && i < count; i++) {
        lane *way = follow_part(head, i, &shared);
        followed = way && ARRAY_PUSH(lanes, way);
        if (followed) {
            head->last_note_end = fmax(head->last_note_end, part_index_end(&way->index));
        }
    }
    ARRAY_FREE(shared.events);
    ARRAY_EACH (gone, head->lanes) {
        lane_free(*gone);
    }
    ARRAY_FREE(head->lanes);
    head->lanes = lanes;
    head->length = fmax(smuck_beat_to_double(smuck_score_length(head->score)), 0);
    head->revision = smuck_score_revision(head->score);
    head->outdated = false;
    head->next_edge = 0;
    playhead_balance(head);
    if (!followed && head->engine) {
        engine_report_memory(head->engine);
    }
    return followed;
}

bool playhead_take_lanes(smuck_playhead *head, smuck_playhead *prepared)
{
    if (!ARRAY_RESERVE(head->lanes, prepared->lanes.count)) {
        return false;
    }
    for (size_t i = prepared->lanes.count; i < head->lanes.count; i++) {
        head->lanes.items[i]->part_id = 0;
    }
    bool taken = true;
    for (size_t i = 0; i < prepared->lanes.count; i++) {
        lane *fresh = prepared->lanes.items[i];
        if (i < head->lanes.count) {
            taken &= !lane_take_over(head->lanes.items[i], fresh);
        } else {
            head->lanes.items[head->lanes.count++] = fresh;
        }
    }
    prepared->lanes.count = 0;
    smuck_score *old = head->score;
    head->score = prepared->score;
    prepared->score = old;
    head->outdated = true;
    return taken;
}

void playhead_balance(smuck_playhead *head)
{
    bool any_solo = false;
    ARRAY_EACH (way, head->lanes) {
        any_solo |= (*way)->soloed;
    }
    ARRAY_EACH (each, head->lanes) {
        lane *way = *each;
        const bool silenced = way->muted || (any_solo && !way->soloed);
        if (silenced != way->silenced && head->landed) {
            lane_silence(way);
            land_in_place(head, way);
        }
        way->silenced = silenced;
    }
    playhead_brief_desks(head);
}

void playhead_brief_desks(const smuck_playhead *head)
{
    ARRAY_EACH (way, head->lanes) {
        if ((*way)->desk) {
            desk_set_transport((*way)->desk, head->transport != SMUCK_PLAYING, (*way)->silenced);
            desk_set_tied((*way)->desk, head->sync);
        }
    }
}
