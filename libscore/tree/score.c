#include <score/beat_math.h>
#include <score/nodes.h>

smuck_score *smuck_score_new(void)
{
    smuck_score *score = calloc(1, sizeof *score);
    if (score) {
        atomic_init(&score->owners, 1);
    }
    return score;
}

smuck_score *score_copy_empty(const smuck_score *score)
{
    smuck_score *copy = smuck_score_new();
    if (!copy) {
        return NULL;
    }
    for (size_t i = 0; i < SCORE_FIELD_COUNT; i++) {
        if (text_assign(&copy->fields[i], score->fields[i])) {
            smuck_score_free(copy);
            return NULL;
        }
    }
    copy->last_note_id = score->last_note_id;
    copy->is_performed = score->is_performed;
    copy->resolution = score->resolution;
    copy->unread = score->unread;
    return copy;
}

smuck_score *smuck_score_copy(const smuck_score *score)
{
    smuck_score *copy = score_copy_empty(score);
    smuck_status status = copy ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    for (size_t i = 0; !status && i < score->parts.count; i++) {
        status = score_add_keeping_ids(copy, smuck_part_copy(score->parts.items[i]));
    }
    for (size_t i = 0; !status && i < score->tempi.count; i++) {
        const tempo_step *step = &score->tempi.items[i];
        status = smuck_score_set_tempo(copy, step->onset, step->bpm);
    }
    for (size_t i = 0; !status && i < score->loose_events.count; i++) {
        status = score_add_loose_event(copy, &score->loose_events.items[i]);
    }
    if (status) {
        smuck_score_free(copy);
        return NULL;
    }
    return copy;
}

smuck_score *smuck_score_retain(smuck_score *score)
{
    atomic_fetch_add(&score->owners, 1);
    return score;
}

void smuck_score_free(smuck_score *score)
{
    if (!score || atomic_fetch_sub(&score->owners, 1) > 1) {
        return;
    }
    EACH_CHILD (part, score->parts) {
        smuck_part_free(part);
    }
    ARRAY_EACH (loose, score->loose_events) {
        event_release(&loose->event);
    }
    for (size_t i = 0; i < SCORE_FIELD_COUNT; i++) {
        free(score->fields[i]);
    }
    ARRAY_FREE(score->parts);
    ARRAY_FREE(score->loose_events);
    ARRAY_FREE(score->tempi);
    free(score);
}

uint64_t smuck_score_revision(const smuck_score *score)
{
    return score->revision;
}

static bool has_exact_times(const smuck_measure *measure)
{
    EACH_CHILD (note, measure->notes) {
        if (!smuck_beat_is_valid(smuck_beat_add(smuck_note_position(note), note->length))) {
            return false;
        }
    }
    ARRAY_EACH (event, measure->events) {
        if (!smuck_beat_is_valid(smuck_beat_add(measure->onset, event->onset))) {
            return false;
        }
    }
    return smuck_beat_is_valid(smuck_beat_add(measure->onset, measure->length));
}

smuck_status smuck_score_validate(const smuck_score *score, smuck_error *error)
{
    for (size_t i = 0; i < score->parts.count; i++) {
        EACH_CHILD (measure, score->parts.items[i]->measures) {
            if (!has_exact_times(measure)) {
                return smuck_fail(error, SMUCK_ERROR_OVERFLOW, "part %zu, measure %zu: %s", i,
                                  measure->index + 1, smuck_status_text(SMUCK_ERROR_OVERFLOW));
            }
        }
    }
    return SMUCK_OK;
}

const char *smuck_score_get(const smuck_score *score, smuck_score_field field)
{
    return (unsigned)field < SCORE_FIELD_COUNT && score->fields[field] ? score->fields[field] : "";
}

smuck_status smuck_score_set(smuck_score *score, smuck_score_field field, const char *text)
{
    if ((unsigned)field >= SCORE_FIELD_COUNT) {
        return SMUCK_ERROR_ARGUMENT;
    }
    score->revision++;
    return text_assign(&score->fields[field], text);
}

bool score_has_further_credits(const smuck_score *score)
{
    for (size_t i = SMUCK_SCORE_LYRICIST; i < SCORE_FIELD_COUNT; i++) {
        if (score->fields[i] && i != SCORE_WORK_TITLE && i != SCORE_MOVEMENT_TITLE) {
            return true;
        }
    }
    return false;
}

smuck_beat smuck_score_length(const smuck_score *score)
{
    smuck_beat length = BEAT_ZERO;
    EACH_CHILD (part, score->parts) {
        length = beat_max(length, smuck_part_length(part));
    }
    return length;
}

smuck_beat score_end(const smuck_score *score)
{
    smuck_beat end = smuck_score_length(score);
    SCORE_EACH_MEASURE (measure, score) {
        if (beat_less(measure->length, measure->content_end)) {
            end = beat_max(end, smuck_beat_add(measure->onset, measure->content_end));
        }
    }
    return end;
}

const smuck_part *score_part_with_most_measures(const smuck_score *score)
{
    const smuck_part *most = NULL;
    EACH_CHILD (part, score->parts) {
        most = !most || part->measures.count > most->measures.count ? part : most;
    }
    return most;
}

size_t smuck_score_part_count(const smuck_score *score)
{
    return score->parts.count;
}

smuck_part *smuck_score_part(const smuck_score *score, size_t index)
{
    return index < score->parts.count ? score->parts.items[index] : NULL;
}

static smuck_status attach(smuck_score *score, size_t index, smuck_part *part)
{
    if (!part || part->score) {
        return part ? SMUCK_ERROR_ARGUMENT : SMUCK_ERROR_MEMORY;
    }
    if (index > score->parts.count || !ARRAY_INSERT(score->parts, index, part)) {
        smuck_part_free(part);
        return index > score->parts.count ? SMUCK_ERROR_ARGUMENT : SMUCK_ERROR_MEMORY;
    }
    part->score = score;
    part->id = ++score->last_part_id;
    part_edited(part);
    return SMUCK_OK;
}

smuck_status score_add_keeping_ids(smuck_score *score, smuck_part *part)
{
    return attach(score, score->parts.count, part);
}

smuck_status smuck_score_insert(smuck_score *score, size_t index, smuck_part *part)
{
    const smuck_status status = attach(score, index, part);
    for (size_t i = 0; !status && i < part->measures.count; i++) {
        measure_assign_ids(part->measures.items[i]);
    }
    return status;
}

smuck_status smuck_score_add(smuck_score *score, smuck_part *part)
{
    return smuck_score_insert(score, score->parts.count, part);
}

smuck_status smuck_score_replace(smuck_score *score, size_t index, smuck_part *part)
{
    const smuck_part *old = smuck_score_part(score, index);
    const smuck_status status = smuck_score_insert(score, old ? index + 1 : SIZE_MAX, part);
    if (status || !old) {
        return status;
    }
    /* To a playhead this is the same part, edited, and so it keeps its instrument. */
    part->id = old->id;
    part->revision = old->revision + 1;
    return smuck_score_erase(score, index, 1);
}

smuck_status smuck_score_erase(smuck_score *score, size_t index, size_t count)
{
    if (!range_fits(index, count, score->parts.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (size_t i = index; i < index + count; i++) {
        smuck_part_free(score->parts.items[i]);
    }
    ARRAY_ERASE(score->parts, index, count);
    score->revision++;
    return SMUCK_OK;
}

smuck_status smuck_score_duplicate(smuck_score *score, size_t index, size_t count)
{
    if (!range_fits(index, count, score->parts.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        smuck_part *copy = smuck_part_copy(score->parts.items[index + i]);
        if (smuck_score_insert(score, index + count + i, copy)) {
            smuck_score_erase(score, index + count, i);
            return SMUCK_ERROR_MEMORY;
        }
    }
    return SMUCK_OK;
}

smuck_status smuck_score_silence(smuck_score *score, size_t index, size_t count)
{
    if (!range_fits(index, count, score->parts.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (size_t i = index; i < index + count; i++) {
        smuck_part *part = score->parts.items[i];
        smuck_part_silence(part, 0, part->measures.count);
    }
    return SMUCK_OK;
}

const smuck_event *smuck_score_loose_event(const smuck_score *score, size_t index, int *channel)
{
    if (index >= score->loose_events.count) {
        return NULL;
    }
    *channel = score->loose_events.items[index].channel;
    return &score->loose_events.items[index].event;
}

smuck_status score_add_loose_event(smuck_score *score, const loose_event *event)
{
    loose_event copy = *event;
    const smuck_status status = event_copy(&copy.event, &event->event);
    if (!status && !ARRAY_PUSH(score->loose_events, copy)) {
        event_release(&copy.event);
        return SMUCK_ERROR_MEMORY;
    }
    return status;
}
