#include "outline.h"

#include "scratch.h"

static const char *beat_text(smuck_beat beat)
{
    return beat.denominator == 1 ? scratch_format("%lld", (long long)beat.numerator)
                                 : scratch_format("%lld/%lld", (long long)beat.numerator,
                                                  (long long)beat.denominator);
}

static const char *joined(const char *list, const char *item)
{
    return scratch_format("%s%s%s", list, list[0] ? " " : "", item);
}

const char *outline_notes(const smuck_part *part)
{
    const char *list = "";
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t n = 0; n < smuck_measure_note_count(measure); n++) {
            const smuck_note *note = smuck_measure_note(measure, n);
            const char *pitch =
                smuck_note_is_rest(note) ? "r" : scratch_format("%g", smuck_note_pitch(note));
            list =
                joined(list, scratch_format("%s@%s+%s", pitch, beat_text(smuck_note_position(note)),
                                            beat_text(smuck_note_length(note))));
        }
    }
    return list;
}

static const char *event_text(const smuck_event *event)
{
    switch (event->kind) {
    case SMUCK_EVENT_CONTROLLER:
        return scratch_format("cc%d=%d", event->number, event->value);
    case SMUCK_EVENT_KEY_PRESSURE:
        return scratch_format("key%d=%d", event->number, event->value);
    case SMUCK_EVENT_PROGRAM:
        return scratch_format("program=%d", event->value);
    case SMUCK_EVENT_BEND:
        return scratch_format("bend=%d", event->value);
    case SMUCK_EVENT_PRESSURE:
        return scratch_format("pressure=%d", event->value);
    default:
        return event->kind == SMUCK_EVENT_SYSEX ? "sysex" : "meta";
    }
}

const char *outline_events(const smuck_part *part)
{
    const char *list = "";
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t e = 0; e < smuck_measure_event_count(measure); e++) {
            const smuck_event *event = smuck_measure_event(measure, e);
            const smuck_beat position = smuck_beat_add(smuck_measure_onset(measure), event->onset);
            list = joined(list, scratch_format("%s@%s", event_text(event), beat_text(position)));
        }
    }
    return list;
}

const char *outline_measures(const smuck_part *part)
{
    const char *list = "";
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        list = joined(list, beat_text(smuck_measure_length(smuck_part_measure(part, m))));
    }
    return list;
}

static const char *warnings_so_far = "";

static void note_warning(void *context, const char *message)
{
    (void)context;
    warnings_so_far = scratch_format("%s%s\n", warnings_so_far, message);
}

const smuck_warnings outlined_warnings = {note_warning, NULL};

const char *outline_take_warnings(void)
{
    const char *taken = warnings_so_far;
    warnings_so_far = "";
    return taken;
}
