#include <score/beat_math.h>
#include <score/nodes.h>
#include <smuck/perform.h>

smuck_beat smuck_meter_length(smuck_meter meter)
{
    return meter.count > 0 && meter.unit > 0 ? smuck_beats((int64_t)meter.count * 4, meter.unit)
                                             : BEAT_INVALID;
}

bool measure_is_short(const smuck_measure *measure)
{
    const smuck_beat full = smuck_meter_length(measure->meter);
    return smuck_beat_is_valid(full) && beat_less(measure->length, full);
}

void measure_edited(smuck_measure *measure)
{
    if (measure->part) {
        part_edited(measure->part);
    }
}

static void resize(smuck_measure *measure, smuck_beat length)
{
    const bool changed = !beat_equal(length, measure->length);
    measure->length = length;
    if (changed && measure->part) {
        part_place_measures(measure->part, measure->index + 1);
    }
    measure_edited(measure);
}

static void set_content_end(smuck_measure *measure, smuck_beat end)
{
    measure->content_end = end;
    resize(measure, measure->length_is_set ? measure->length : end);
}

static void find_content_end(smuck_measure *measure)
{
    smuck_beat end = BEAT_ZERO;
    EACH_CHILD (note, measure->notes) {
        end = beat_max(end, note_end(note));
    }
    set_content_end(measure, end);
}

void measure_note_moved(smuck_measure *measure, const smuck_note *note, smuck_beat old_end)
{
    const smuck_beat end = note_end(note);
    if (beat_equal(old_end, measure->content_end) && beat_less(end, old_end)) {
        find_content_end(measure);
    } else {
        set_content_end(measure, beat_max(measure->content_end, end));
    }
}

smuck_measure *smuck_measure_new(void)
{
    smuck_measure *measure = malloc(sizeof *measure);
    if (measure) {
        *measure =
            (smuck_measure){.onset = BEAT_ZERO, .length = BEAT_ZERO, .content_end = BEAT_ZERO};
    }
    return measure;
}

smuck_measure *measure_new_in_meter(smuck_meter meter, smuck_beat length)
{
    smuck_measure *measure = smuck_measure_new();
    if (measure) {
        measure->meter = meter;
        smuck_measure_set_length(measure, length);
    }
    return measure;
}

smuck_measure *measure_copy_empty(const smuck_measure *measure)
{
    smuck_measure *copy = smuck_measure_new();
    if (!copy || text_assign(&copy->label, measure->label) ||
        text_assign(&copy->text, measure->text)) {
        smuck_measure_free(copy);
        return NULL;
    }
    copy->length_is_set = measure->length_is_set;
    copy->length = measure->length_is_set ? measure->length : BEAT_ZERO;
    copy->meter = measure->meter;
    copy->opening = measure->opening;
    copy->closing = measure->closing;
    copy->origin = measure->origin;
    copy->written = measure->written;
    return copy;
}

/** `copy` is empty. It has the same notes, so their end need not be found again. */
static smuck_status copy_notes(smuck_measure *copy, const smuck_measure *measure)
{
    if (!ARRAY_RESERVE(copy->notes, measure->notes.count)) {
        return SMUCK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < measure->notes.count; i++) {
        smuck_note *note = smuck_note_copy(measure->notes.items[i]);
        if (!note) {
            return SMUCK_ERROR_MEMORY;
        }
        note->measure = copy;
        copy->notes.items[copy->notes.count++] = note;
    }
    set_content_end(copy, measure->content_end);
    return SMUCK_OK;
}

smuck_measure *smuck_measure_copy(const smuck_measure *measure)
{
    smuck_measure *copy = measure_copy_empty(measure);
    smuck_status status = copy ? copy_notes(copy, measure) : SMUCK_ERROR_MEMORY;
    for (size_t i = 0; !status && i < measure->events.count; i++) {
        status = smuck_measure_add_event(copy, &measure->events.items[i]);
    }
    for (size_t i = 0; !status && i < measure->marks.count; i++) {
        status = measure_add_mark(copy, &measure->marks.items[i]);
    }
    if (status) {
        smuck_measure_free(copy);
        return NULL;
    }
    return copy;
}

void smuck_measure_free(smuck_measure *measure)
{
    if (!measure) {
        return;
    }
    tether_cut(measure->tether);
    EACH_CHILD (note, measure->notes) {
        smuck_note_free(note);
    }
    ARRAY_EACH (event, measure->events) {
        event_release(event);
    }
    ARRAY_EACH (mark, measure->marks) {
        free(mark->text);
    }
    ARRAY_FREE(measure->notes);
    ARRAY_FREE(measure->events);
    ARRAY_FREE(measure->marks);
    free(measure->label);
    free(measure->text);
    free(measure);
}

smuck_part *smuck_measure_part(const smuck_measure *measure)
{
    return measure->part;
}

size_t smuck_measure_origin(const smuck_measure *measure)
{
    return measure->written ? measure->written - 1 : measure->index;
}

smuck_beat smuck_measure_onset(const smuck_measure *measure)
{
    return measure->onset;
}

smuck_beat smuck_measure_length(const smuck_measure *measure)
{
    return measure->length;
}

smuck_status smuck_measure_set_length(smuck_measure *measure, smuck_beat length)
{
    if (!beat_is_span(length)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    measure->length_is_set = true;
    resize(measure, length);
    return SMUCK_OK;
}

void smuck_measure_fit_length(smuck_measure *measure)
{
    measure->length_is_set = false;
    resize(measure, measure->content_end);
}

smuck_meter smuck_measure_meter(const smuck_measure *measure)
{
    return measure->meter;
}

smuck_status smuck_measure_set_meter(smuck_measure *measure, smuck_meter meter)
{
    if ((meter.count || meter.unit) && !smuck_beat_is_valid(smuck_meter_length(meter))) {
        return SMUCK_ERROR_ARGUMENT;
    }
    measure->meter = meter;
    measure_edited(measure);
    return SMUCK_OK;
}

const char *smuck_measure_label(const smuck_measure *measure)
{
    return measure->label ? measure->label : "";
}

smuck_status smuck_measure_set_label(smuck_measure *measure, const char *label)
{
    measure_edited(measure);
    return text_assign(&measure->label, label);
}

const char *smuck_measure_text(const smuck_measure *measure)
{
    return measure->text ? measure->text : "";
}

smuck_status smuck_measure_set_text(smuck_measure *measure, const char *text)
{
    measure_edited(measure);
    return text_assign(&measure->text, text);
}

size_t smuck_measure_note_count(const smuck_measure *measure)
{
    return measure->notes.count;
}

smuck_note *smuck_measure_note(const smuck_measure *measure, size_t index)
{
    return index < measure->notes.count ? measure->notes.items[index] : NULL;
}

/** Takes `note`, and puts it at `index` and `onset` with the id that it has. */
static smuck_status attach(smuck_measure *measure, size_t index, smuck_note *note, smuck_beat onset)
{
    if (!note || note->measure) {
        return note ? SMUCK_ERROR_ARGUMENT : SMUCK_ERROR_MEMORY;
    }
    note->onset = onset;
    const smuck_beat end = note_end(note);
    const smuck_status status = index > measure->notes.count                ? SMUCK_ERROR_ARGUMENT
                                : !smuck_beat_is_valid(end)                 ? SMUCK_ERROR_OVERFLOW
                                : ARRAY_INSERT(measure->notes, index, note) ? SMUCK_OK
                                                                            : SMUCK_ERROR_MEMORY;
    if (status) {
        smuck_note_free(note);
        return status;
    }
    note->measure = measure;
    set_content_end(measure, beat_max(measure->content_end, end));
    return SMUCK_OK;
}

smuck_status measure_add_keeping_id(smuck_measure *measure, smuck_note *note)
{
    return note ? attach(measure, measure->notes.count, note, note->onset) : SMUCK_ERROR_MEMORY;
}

/** As attach(), with a new id. */
static smuck_status place(smuck_measure *measure, size_t index, smuck_note *note, smuck_beat onset)
{
    const smuck_status status = attach(measure, index, note, onset);
    if (!status) {
        note_assign_id(note);
    }
    return status;
}

smuck_status smuck_measure_insert(smuck_measure *measure, size_t index, smuck_note *note)
{
    return note ? place(measure, index, note, note->onset) : SMUCK_ERROR_MEMORY;
}

smuck_status smuck_measure_add(smuck_measure *measure, smuck_note *note)
{
    return smuck_measure_insert(measure, measure->notes.count, note);
}

smuck_status smuck_measure_append(smuck_measure *measure, smuck_note *note)
{
    return place(measure, measure->notes.count, note, measure->content_end);
}

smuck_status smuck_measure_replace(smuck_measure *measure, size_t index, smuck_note *note)
{
    const smuck_note *old = smuck_measure_note(measure, index);
    const smuck_status status =
        place(measure, old ? index + 1 : SIZE_MAX, note, old ? old->onset : BEAT_ZERO);
    return status ? status : smuck_measure_erase(measure, index, 1);
}

smuck_status smuck_measure_erase(smuck_measure *measure, size_t index, size_t count)
{
    if (!range_fits(index, count, measure->notes.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (size_t i = index; i < index + count; i++) {
        smuck_note_free(measure->notes.items[i]);
    }
    ARRAY_ERASE(measure->notes, index, count);
    find_content_end(measure);
    return SMUCK_OK;
}

smuck_status smuck_measure_duplicate(smuck_measure *measure, size_t index, size_t count)
{
    const size_t total = measure->notes.count;
    if (!range_fits(index, count, total)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    smuck_beat first = measure->content_end;
    for (size_t i = index; i < index + count; i++) {
        first = beat_min(first, measure->notes.items[i]->onset);
    }
    const smuck_beat shift = smuck_beat_subtract(measure->content_end, first);
    for (size_t i = 0; i < count; i++) {
        const smuck_note *note = measure->notes.items[index + i];
        const smuck_status status =
            place(measure, total + i, smuck_note_copy(note), smuck_beat_add(note->onset, shift));
        if (status) {
            smuck_measure_erase(measure, total, i);
            return status;
        }
    }
    return SMUCK_OK;
}

void smuck_measure_silence(smuck_measure *measure)
{
    EACH_CHILD (note, measure->notes) {
        smuck_note_set_rest(note, true);
    }
}

size_t smuck_measure_event_count(const smuck_measure *measure)
{
    return measure->events.count;
}

const smuck_event *smuck_measure_event(const smuck_measure *measure, size_t index)
{
    return index < measure->events.count ? &measure->events.items[index] : NULL;
}

smuck_status measure_insert_event(smuck_measure *measure, size_t index, const smuck_event *event)
{
    smuck_event copy;
    const smuck_status status = event_copy(&copy, event);
    if (status) {
        return status;
    }
    if (!ARRAY_INSERT(measure->events, index, copy)) {
        event_release(&copy);
        return SMUCK_ERROR_MEMORY;
    }
    measure_edited(measure);
    return SMUCK_OK;
}

smuck_status smuck_measure_add_event(smuck_measure *measure, const smuck_event *event)
{
    const size_t index = ARRAY_SEARCH(old, measure->events, !beat_less(event->onset, old->onset));
    return measure_insert_event(measure, index, event);
}

smuck_status smuck_measure_erase_event(smuck_measure *measure, size_t index)
{
    if (index >= measure->events.count) {
        return SMUCK_ERROR_ARGUMENT;
    }
    event_release(&measure->events.items[index]);
    ARRAY_ERASE(measure->events, index, 1);
    measure_edited(measure);
    return SMUCK_OK;
}
