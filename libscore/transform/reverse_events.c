/* Each value of a control goes to where it used to end. What sets a sound up keeps its time. */
#include "contents.h"
#include "controls.h"
#include "reverse_signs.h"

#include <score/beat_math.h>

typedef struct {
    placed_events events; /**< By rank, set-up comes first, and a bank before a program. */
    smuck_beat length;
    smuck_beat until[CONTROL_COUNT]; /**< Invalid until an event of the control has been taken. */
    int earliest[CONTROL_COUNT];
} reversal;

static bool is_bank(int control)
{
    return control == SMUCK_CC_BANK || control == SMUCK_CC_BANK_FINE;
}

static bool add_mirrored(reversal *work, smuck_event event, smuck_beat position)
{
    event.onset = beat_max(BEAT_ZERO, smuck_beat_subtract(work->length, position));
    const int rank = is_bank(control_of(&event)) ? 1 : 2;
    return ARRAY_PUSH(work->events, (placed_event){event, rank, (ptrdiff_t)work->events.count});
}

static bool take_event(reversal *work, smuck_event event, smuck_beat position)
{
    const int control = control_of(&event);
    if (event.kind == SMUCK_EVENT_KEY_PRESSURE || event.kind == SMUCK_EVENT_META) {
        return add_mirrored(work, event, position);
    }
    if (control == NO_CONTROL) {
        event.onset = position;
        return ARRAY_PUSH(work->events, (placed_event){event, 0, -(ptrdiff_t)work->events.count});
    }
    if (is_bank(control) && smuck_beat_is_valid(work->until[CONTROL_PROGRAM])) {
        position = work->until[CONTROL_PROGRAM]; /* A bank is first heard with the next program. */
    }
    const bool is_last = !smuck_beat_is_valid(work->until[control]);
    const smuck_beat until = is_last ? work->length : work->until[control];
    work->until[control] = position;
    work->earliest[control] = event.value;
    /* A pedal that is lifted for no time still ends the notes. */
    const bool is_felt = beat_less(position, until) || (control_is_pedal(control) && !is_last);
    return !is_felt || add_mirrored(work, event, until);
}

static bool restore_defaults(reversal *work, const smuck_part *forward)
{
    const control_state start = controls_at_start(forward);
    const smuck_beat entrance = part_entrance(forward);
    bool fits = true;
    for (int i = 0; fits && i < CONTROL_COUNT; i++) {
        if (smuck_beat_is_valid(work->until[i]) && work->earliest[i] != start.values[i] &&
            (control_is_pedal(i) || beat_less(entrance, work->until[i]))) {
            fits = add_mirrored(work, control_event(i, start.values[i]), work->until[i]);
        }
    }
    return fits;
}

smuck_status reverse_events(smuck_part *backward, const smuck_part *forward)
{
    reversal work = {.length = smuck_part_length(forward)};
    bool fits = true;
    for (size_t m = forward->measures.count; m-- > 0;) {
        const smuck_measure *measure = forward->measures.items[m];
        for (size_t i = measure->events.count; fits && i-- > 0;) {
            const smuck_event *event = &measure->events.items[i];
            fits = take_event(&work, *event, smuck_beat_add(measure->onset, event->onset));
        }
    }
    fits = fits && restore_defaults(&work, forward);
    const smuck_status status = fits ? part_put_events(backward, &work.events) : SMUCK_ERROR_MEMORY;
    ARRAY_FREE(work.events);
    return status;
}
