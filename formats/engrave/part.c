#include "part.h"

#include <formats/formats.h>
#include <score/beat_math.h>

static void note_losses(const engraved_part *out, const smuck_note *note)
{
    score_sink *sink = out->page->sink;
    const note_extras *extras = note->extras;
    if (out->settings[SMUCK_PART_PERCUSSION] && !note->rest && note->pitch != (int)note->pitch) {
        sink_lose(sink, "microtones on drums");
    }
    if (extras && extras->numbers.count > 0) {
        sink_lose(sink, "user numbers");
    }
    if (extras && extras->text && extras->lyrics.count > 0 &&
        strcmp(extras->text, extras->lyrics.items[0].text) != 0) {
        sink_lose(sink, "the text of notes that have lyrics");
    }
}

/** A rest that says nothing but its length is left out, and drawn again to suit the bar. */
static bool is_worth_keeping(const smuck_note *rest)
{
    const note_notation *notation = &rest->notation;
    const bool overfills = beat_less(smuck_meter_length(rest->measure->meter), note_end(rest));
    return !notation->chord &&
           (notation->measure_rest || notation->fermata || notation->signs || rest->extras ||
            notation->hidden || overfills || beat_equal(printed_length(notation), rest->length));
}

static void place_notes(engraved_part *out, const smuck_measure *measure)
{
    engraving *page = out->page;
    uint8_t stem_staff = 0;
    EACH_CHILD (note, measure->notes) {
        const smuck_beat position = smuck_note_position(note);
        placed_note placed = {
            note,
            .start = engraving_ticks(page, position),
            .end = engraving_ticks(page, smuck_beat_add(position, note->length)),
            .velocity = note->notation.own_velocity ? note->velocity : -1,
            .stream = note->voice,
            .staff = note->staff < LIMIT_STAVES ? note->staff : LIMIT_STAVES - 1,
        };
        stem_staff = placed.stem_staff = note->notation.chord ? stem_staff : placed.staff;
        out->staves = placed.staff < out->staves ? out->staves : placed.staff + 1;
        note_losses(out, note);
        if (note->rest && (placed_is_grace(&placed) || !is_worth_keeping(note))) {
            continue;
        }
        if (placed_is_grace(&placed) && !note->notation.grace) {
            sink_lose(page->sink, "notes of no length (they become grace notes)");
        }
        placed.bar = placed_is_grace(&placed) ? engraving_bar_in(page, measure, placed.start)
                                              : engraving_bar_at(page, placed.start);
        engraving_grew(page, ARRAY_PUSH(out->notes, placed));
    }
    ARRAY_EACH (mark, measure->marks) {
        if (mark->staff >= out->staves && mark->staff < LIMIT_STAVES && mark->kind == MARK_CLEF) {
            out->staves = mark->staff + 1;
        }
    }
}

void engraved_part_start(engraved_part *out, engraving *page, const smuck_part *part)
{
    static const smuck_part empty = {.settings = {[SMUCK_PART_CHANNEL] = -1}};
    static void (*const steps[])(engraved_part *) = {
        engrave_velocities, engrave_staves, engrave_voices, engrave_dynamics, engrave_marks,
    };
    *out = (engraved_part){page, part ? part : &empty, .staves = 1};
    midi_part_settings(out->part, out->settings, page->sink);
    EACH_CHILD (measure, out->part->measures) {
        place_notes(out, measure);
    }
    for (size_t i = 0; i < COUNT_OF(steps) && !page->error->status; i++) {
        steps[i](out);
    }
}

void engraved_part_free(engraved_part *out)
{
    ARRAY_EACH (voice, out->voices) {
        ARRAY_FREE(voice->notes);
        ARRAY_FREE(voice->held);
    }
    ARRAY_FREE(out->notes);
    ARRAY_FREE(out->voices);
    ARRAY_FREE(out->marks);
}

void engraved_part_add_mark(engraved_part *out, placed_mark mark)
{
    mark.order = out->marks.count;
    engraving_grew(out->page, ARRAY_PUSH(out->marks, mark));
}
