#include <score/beat_math.h>
#include <score/nodes.h>

static const struct {
    int least, most, initial;
} settings[PART_SETTING_COUNT] = {
    [SMUCK_PART_PROGRAM] = {0, 127, 0},  [SMUCK_PART_BANK] = {0, 16383, 0},
    [SMUCK_PART_PERCUSSION] = {0, 1, 0}, [SMUCK_PART_CHANNEL] = {-1, 15, -1},
    [SMUCK_PART_VOLUME] = {0, 127, 100}, [SMUCK_PART_PAN] = {0, 127, 64},
};

void part_edited(smuck_part *part)
{
    part->revision++;
    if (part->score) {
        part->score->revision++;
    }
}

static smuck_beat end_of(const smuck_measure *measure)
{
    return smuck_beat_add(measure->onset, measure->length);
}

void part_place_measures(smuck_part *part, size_t index)
{
    for (size_t i = index; i < part->measures.count; i++) {
        smuck_measure *measure = part->measures.items[i];
        measure->part = part;
        measure->index = i;
        measure->onset = i > 0 ? end_of(part->measures.items[i - 1]) : BEAT_ZERO;
    }
    part_edited(part);
}

smuck_status part_move_measures(smuck_part *part, size_t index, smuck_part *from)
{
    const size_t added = from->measures.count;
    if (!ARRAY_RESERVE(part->measures, part->measures.count + added)) {
        return SMUCK_ERROR_MEMORY;
    }
    if (added > 0) {
        smuck_measure **place = part->measures.items + index;
        memmove(place + added, place, (part->measures.count - index) * sizeof *place);
        memcpy(place, from->measures.items, added * sizeof *place);
    }
    part->measures.count += added;
    from->measures.count = 0;
    part_place_measures(part, index);
    return SMUCK_OK;
}

smuck_part *smuck_part_new(void)
{
    smuck_part *part = calloc(1, sizeof *part);
    if (part) {
        for (size_t i = 0; i < PART_SETTING_COUNT; i++) {
            part->settings[i] = settings[i].initial;
        }
        part->track = -1;
    }
    return part;
}

void part_group_release(part_group *group)
{
    free(group->name);
    free(group->abbreviation);
}

smuck_status part_add_group(smuck_part *part, const part_group *group)
{
    if (part->groups.count == MAX_PART_GROUPS) {
        return SMUCK_ERROR_LIMIT;
    }
    part_group copy = *group;
    copy.name = copy.abbreviation = NULL;
    if (text_assign(&copy.name, group->name) ||
        text_assign(&copy.abbreviation, group->abbreviation) || !ARRAY_PUSH(part->groups, copy)) {
        part_group_release(&copy);
        return SMUCK_ERROR_MEMORY;
    }
    return SMUCK_OK;
}

smuck_part *part_copy_empty(const smuck_part *part)
{
    smuck_part *copy = smuck_part_new();
    if (!copy || text_assign(&copy->name, part->name) ||
        text_assign(&copy->abbreviation, part->abbreviation) ||
        text_assign(&copy->instrument, part->instrument)) {
        smuck_part_free(copy);
        return NULL;
    }
    memcpy(copy->settings, part->settings, sizeof copy->settings);
    copy->track = part->track;
    ARRAY_EACH (group, part->groups) {
        if (part_add_group(copy, group)) {
            smuck_part_free(copy);
            return NULL;
        }
    }
    return copy;
}

smuck_part *smuck_part_copy(const smuck_part *part)
{
    smuck_part *copy = part_copy_empty(part);
    for (size_t i = 0; copy && i < part->measures.count; i++) {
        if (smuck_part_add(copy, smuck_measure_copy(part->measures.items[i]))) {
            smuck_part_free(copy);
            copy = NULL;
        }
    }
    return copy;
}

void smuck_part_free(smuck_part *part)
{
    if (!part) {
        return;
    }
    tether_cut(part->tether);
    EACH_CHILD (measure, part->measures) {
        smuck_measure_free(measure);
    }
    ARRAY_EACH (group, part->groups) {
        part_group_release(group);
    }
    ARRAY_FREE(part->groups);
    ARRAY_FREE(part->measures);
    free(part->name);
    free(part->abbreviation);
    free(part->instrument);
    free(part);
}

smuck_score *smuck_part_score(const smuck_part *part)
{
    return part->score;
}

uint64_t smuck_part_id(const smuck_part *part)
{
    return part->id;
}

uint64_t smuck_part_revision(const smuck_part *part)
{
    return part->revision;
}

const char *smuck_part_name(const smuck_part *part)
{
    return part->name ? part->name : "";
}

smuck_status smuck_part_set_name(smuck_part *part, const char *name)
{
    part_edited(part);
    return text_assign(&part->name, name);
}

const char *smuck_part_instrument(const smuck_part *part)
{
    return part->instrument ? part->instrument : "";
}

smuck_status smuck_part_set_instrument(smuck_part *part, const char *instrument)
{
    part_edited(part);
    return text_assign(&part->instrument, instrument);
}

int smuck_part_get(const smuck_part *part, smuck_part_setting setting)
{
    return (unsigned)setting < PART_SETTING_COUNT ? part->settings[setting] : 0;
}

/** The last event of this kind and number up to the part's first note, or null. */
static smuck_event *opening_event(const smuck_part *part, smuck_event_kind kind, int number)
{
    smuck_event *last = NULL;
    smuck_beat entrance = BEAT_INVALID;
    for (size_t i = 0; i < part->measures.count && !smuck_beat_is_valid(entrance); i++) {
        const smuck_measure *measure = part->measures.items[i];
        EACH_CHILD (note, measure->notes) {
            entrance = note->rest ? entrance : beat_min(entrance, note->onset);
        }
        ARRAY_EACH (event, measure->events) {
            if (event->kind == kind && event->number == number &&
                !beat_less(entrance, event->onset)) {
                last = event;
            }
        }
    }
    return last;
}

/** A MIDI file's part has its settings from events, which would undo a change if left alone. */
static void change_opening_events(smuck_part *part, smuck_part_setting setting, int value)
{
    static const struct {
        smuck_part_setting setting;
        smuck_event_kind kind;
        int number;
        int shift;
    } sources[] = {
        {SMUCK_PART_PROGRAM, SMUCK_EVENT_PROGRAM},
        {SMUCK_PART_BANK, SMUCK_EVENT_CONTROLLER, SMUCK_CC_BANK, 7},
        {SMUCK_PART_BANK, SMUCK_EVENT_CONTROLLER, SMUCK_CC_BANK_FINE},
        {SMUCK_PART_VOLUME, SMUCK_EVENT_CONTROLLER, SMUCK_CC_VOLUME},
        {SMUCK_PART_PAN, SMUCK_EVENT_CONTROLLER, SMUCK_CC_PAN},
    };
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        smuck_event *event = sources[i].setting == setting
                                 ? opening_event(part, sources[i].kind, sources[i].number)
                                 : NULL;
        if (event && event->value == (part->settings[setting] >> sources[i].shift & 0x7F)) {
            event->value = value >> sources[i].shift & 0x7F;
        }
    }
}

smuck_status smuck_part_set(smuck_part *part, smuck_part_setting setting, int value)
{
    if ((unsigned)setting >= PART_SETTING_COUNT || value < settings[setting].least ||
        value > settings[setting].most) {
        return SMUCK_ERROR_ARGUMENT;
    }
    change_opening_events(part, setting, value);
    part->settings[setting] = value;
    part_edited(part);
    return SMUCK_OK;
}

smuck_beat smuck_part_length(const smuck_part *part)
{
    return part->measures.count ? end_of(ARRAY_LAST(part->measures)) : BEAT_ZERO;
}

size_t smuck_part_measure_count(const smuck_part *part)
{
    return part->measures.count;
}

smuck_measure *smuck_part_measure(const smuck_part *part, size_t index)
{
    return index < part->measures.count ? part->measures.items[index] : NULL;
}

size_t smuck_part_measure_at(const smuck_part *part, smuck_beat beat)
{
    const size_t begun = ARRAY_SEARCH(each, part->measures, !beat_less(beat, (*each)->onset));
    return begun > 0 ? begun - 1 : 0;
}

smuck_measure *part_locate(const smuck_part *part, smuck_beat *onset)
{
    smuck_measure *measure = part_measure_holding(part, *onset);
    *onset = smuck_beat_subtract(*onset, measure->onset);
    return measure;
}

static int compare_events(const void *a, const void *b)
{
    const placed_event *first = a;
    const placed_event *second = b;
    const int by_time = smuck_beat_compare(first->event.onset, second->event.onset);
    const int by_rank = by_time ? by_time : first->rank - second->rank;
    return by_rank ? by_rank : ORDER_OF(first->order, second->order);
}

smuck_status part_put_events(smuck_part *part, placed_events *events)
{
    ARRAY_SORT(*events, compare_events);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < events->count; i++) {
        smuck_event event = events->items[i].event;
        smuck_measure *measure = part_locate(part, &event.onset);
        status = smuck_beat_is_valid(event.onset) ? smuck_measure_add_event(measure, &event)
                                                  : SMUCK_ERROR_OVERFLOW;
    }
    return status;
}

static smuck_status attach(smuck_part *part, size_t index, smuck_measure *measure)
{
    if (!measure || measure->part) {
        return measure ? SMUCK_ERROR_ARGUMENT : SMUCK_ERROR_MEMORY;
    }
    if (index > part->measures.count || !ARRAY_INSERT(part->measures, index, measure)) {
        smuck_measure_free(measure);
        return index > part->measures.count ? SMUCK_ERROR_ARGUMENT : SMUCK_ERROR_MEMORY;
    }
    part_place_measures(part, index);
    return SMUCK_OK;
}

smuck_status part_add_keeping_ids(smuck_part *part, smuck_measure *measure)
{
    return attach(part, part->measures.count, measure);
}

smuck_status smuck_part_insert(smuck_part *part, size_t index, smuck_measure *measure)
{
    const smuck_status status = attach(part, index, measure);
    if (!status) {
        measure_assign_ids(measure);
    }
    return status;
}

smuck_status smuck_part_add(smuck_part *part, smuck_measure *measure)
{
    return smuck_part_insert(part, part->measures.count, measure);
}

smuck_status smuck_part_replace(smuck_part *part, size_t index, smuck_measure *measure)
{
    const smuck_status status =
        smuck_part_insert(part, index < part->measures.count ? index + 1 : SIZE_MAX, measure);
    return status ? status : smuck_part_erase(part, index, 1);
}

smuck_status smuck_part_erase(smuck_part *part, size_t index, size_t count)
{
    if (!range_fits(index, count, part->measures.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (size_t i = index; i < index + count; i++) {
        smuck_measure_free(part->measures.items[i]);
    }
    ARRAY_ERASE(part->measures, index, count);
    part_place_measures(part, index);
    return SMUCK_OK;
}

smuck_status smuck_part_duplicate(smuck_part *part, size_t index, size_t count)
{
    if (!range_fits(index, count, part->measures.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        smuck_measure *copy = smuck_measure_copy(part->measures.items[index + i]);
        if (!copy || !ARRAY_INSERT(part->measures, index + count + i, copy)) {
            smuck_measure_free(copy);
            smuck_part_erase(part, index + count, i);
            return SMUCK_ERROR_MEMORY;
        }
        copy->part = part;
        measure_assign_ids(copy);
    }
    part_place_measures(part, index + count);
    return SMUCK_OK;
}

smuck_status smuck_part_silence(smuck_part *part, size_t index, size_t count)
{
    if (!range_fits(index, count, part->measures.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (size_t i = index; i < index + count; i++) {
        smuck_measure_silence(part->measures.items[i]);
    }
    return SMUCK_OK;
}
