/* A performed score as a .smk file: the heading, and each part with its settings and voices. */
#include "reading.h"
#include "writer.h"
#include <smuckish/smk.h>

#include <score/beat_math.h>
#include <score/limits.h>
#include <score/meta_event.h>
#include <support/decimal.h>
#include <support/general_midi.h>

#include <math.h>

typedef ARRAY(placed_note) placed_notes;

static int compare_notes(const void *a, const void *b)
{
    const placed_note *first = a;
    const placed_note *second = b;
    int order = first->note->voice - second->note->voice;
    order = order ? order : smuck_beat_compare(first->position, second->position);
    order = order ? order : smuck_beat_compare(second->note->length, first->note->length);
    return order ? order : ORDER_OF(first->order, second->order);
}

static void add_sign(score_sink *sink, sign_list *signs, timed_sign added)
{
    added.order = signs->count;
    sink->out_of_memory |= !ARRAY_PUSH(*signs, added);
}

static void gather_notes(score_sink *sink, const smuck_measure *measure, placed_notes *notes)
{
    EACH_CHILD (note, measure->notes) {
        if (note->extras && note->extras->numbers.count > 0) {
            sink_lose(sink, "user numbers");
        }
        if (note->extras && note->extras->fingering) {
            sink_lose(sink, "fingerings");
        }
        if (note_technique(note).string || note_technique(note).fretted) {
            sink_lose(sink, "tablature");
        }
        if (note->release && note->release != 64) {
            sink_lose(sink, "release velocities");
        }
        if (note->staff > 0) {
            sink_lose(sink, "staves");
        }
        if (note->rest && smuck_note_text(note)[0]) {
            sink_lose(sink, "text on rests");
        }
        if (!note->rest) {
            const placed_note placed = {note, smuck_note_position(note), notes->count};
            sink->out_of_memory |= !ARRAY_PUSH(*notes, placed);
        }
    }
}

static void gather_events(part_writing *shared, const smuck_measure *measure)
{
    ARRAY_EACH (event, measure->events) {
        if (event_is_for_channel(event)) {
            add_sign(shared->page.out, &shared->events,
                     (timed_sign){smuck_beat_add(measure->onset, event->onset), .event = *event});
        } else {
            sink_lose(shared->page.out, event->kind == SMUCK_EVENT_META ? "meta events" : "SysEx");
        }
    }
}

static void gather_key(part_writing *shared, const smuck_measure *measure, const score_mark *mark)
{
    const double fifths = fabs(mark->value) <= 7 ? mark->value : remainder(mark->value, 12);
    const key_signature key = {(int)lround(fifths), mark->text && strcmp(mark->text, "minor") == 0};
    const key_signature *old = shared->keys.count ? &ARRAY_LAST(shared->keys).key : NULL;
    if (!old || old->fifths != key.fifths || old->minor != key.minor) {
        add_sign(shared->page.out, &shared->keys,
                 (timed_sign){smuck_beat_add(measure->onset, mark->onset), .key = key});
    }
}

static void gather_marks(part_writing *shared, const smuck_measure *measure)
{
    static const char *const losses[MARK_KIND_COUNT] = {
        [MARK_WORDS] = "words",
        [MARK_CLEF] = "clefs",
        [MARK_TRANSPOSITION] = "written transpositions",
        [MARK_OCTAVE_LINE] = "octave lines",
        [MARK_TUNING] = "tunings or staff lines",
        [MARK_REHEARSAL] = "rehearsal marks",
        [MARK_CHORD_SYMBOL] = "chord symbols",
    };
    if (measure->text) {
        sink_lose(shared->page.out, "the text of measures");
    }
    ARRAY_EACH (mark, measure->marks) {
        if (losses[mark->kind]) {
            sink_lose(shared->page.out, losses[mark->kind]);
        } else if (mark->kind == MARK_KEY) {
            gather_key(shared, measure, mark);
        }
    }
}

/** Writes those settings that the instrument does not imply. */
static void put_sound(score_sink *sink, const smuck_part *part)
{
    static const char *const names[PART_SETTING_COUNT] = {
        [SMUCK_PART_PROGRAM] = "program", [SMUCK_PART_BANK] = "bank",
        [SMUCK_PART_CHANNEL] = "channel", [SMUCK_PART_VOLUME] = "volume",
        [SMUCK_PART_PAN] = "pan",
    };
    smuck_part *implied = smuck_part_new();
    sink->out_of_memory |= !implied;
    if (implied && part->instrument && smk_take_sound(implied->settings, part->instrument)) {
        smk_put_text_line(sink, "@instrument", part->instrument);
    } else if (part->instrument) {
        sink_lose(sink, "unknown General MIDI sounds");
    }
    for (size_t i = 0; implied && i < PART_SETTING_COUNT; i++) {
        const int value = part->settings[i];
        if (value == implied->settings[i]) {
            continue;
        }
        if (i == SMUCK_PART_PERCUSSION) {
            sink_text(sink, value ? "@percussion\n" : "");
        } else if (i == SMUCK_PART_PROGRAM && !part->settings[SMUCK_PART_PERCUSSION]) {
            sink_format(sink, "@program %d // %s\n", value, general_midi_name(value));
        } else {
            sink_format(sink, "@%s %d\n", names[i], value);
        }
    }
    smuck_part_free(implied);
}

static void put_voices(part_writing *shared, const placed_notes *notes)
{
    const placed_note *first = notes->items ? notes->items : &(placed_note){0};
    const placed_note *end = first + notes->count;
    for (bool is_first = true; is_first || first < end; is_first = false) {
        size_t count = 0;
        while (first + count < end && first[count].note->voice == first->note->voice) {
            count++;
        }
        sink_text(shared->page.out, is_first ? "" : "@voice\n");
        smk_write_voice(shared, first, count, is_first);
        first += count;
    }
}

static void put_part(part_writing *shared, const smuck_part *part)
{
    score_sink *sink = shared->page.out;
    placed_notes notes = {0};
    shared->part = part;
    shared->events.count = shared->keys.count = 0;
    EACH_CHILD (measure, part->measures) {
        gather_notes(sink, measure, &notes);
        gather_events(shared, measure);
        gather_marks(shared, measure);
    }
    ARRAY_SORT(notes, compare_notes);
    signs_sort(&shared->events);
    signs_sort(&shared->keys);
    sink_text(sink, "\n");
    if (part->name || part->score->parts.count > 1) {
        smk_put_text_line(sink, "@part", smuck_part_name(part));
    }
    if (part->groups.count > 0) {
        sink_lose(sink, "groups of parts");
    }
    put_sound(sink, part);
    put_voices(shared, &notes);
    shared->tempi.count = 0;
    ARRAY_FREE(notes);
}

static void put_heading(part_writing *shared, const smuck_score *score)
{
    static const char *const names[] = {"@title", "@composer", "@rights", "@text"};
    score_sink *sink = shared->page.out;
    sink_format(sink, "@version %d\n", SMK_VERSION);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (score->fields[i]) {
            smk_put_text_line(sink, names[i], score->fields[i]);
        }
    }
    if (score_has_further_credits(score)) {
        sink_lose(sink, "credits other than the composer's");
    }
    ARRAY_EACH (loose, score->loose_events) {
        if (!midi_event_is_bookkeeping(&loose->event)) {
            sink_lose(sink, loose->event.kind == SMUCK_EVENT_META ? "meta events"
                                                                  : "events that are in no part");
        }
    }
    ARRAY_EACH (step, score->tempi) {
        if (step->onset.numerator == 0) {
            sink_format(sink, "@bpm %s\n", decimal_rounded(step->bpm, 6).text);
        } else {
            add_sign(sink, &shared->tempi, (timed_sign){step->onset, .bpm = step->bpm});
        }
    }
}

smuck_status smk_write(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    part_writing shared = {{sink}};
    put_heading(&shared, score);
    size_t signs = score->tempi.count;
    EACH_CHILD (part, score->parts) {
        put_part(&shared, part);
        signs += shared.events.count + shared.keys.count;
    }
    sink_free(&shared.page.measure);
    sink_free(&shared.page.held);
    ARRAY_FREE(shared.tempi);
    ARRAY_FREE(shared.events);
    ARRAY_FREE(shared.keys);
    if (shared.note_count > LIMIT_NOTES || signs + shared.meter_count > LIMIT_MARKS ||
        score->parts.count > LIMIT_PARTS) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT,
                          "SMucKish holds at most %d parts, %d notes and rests, and %d controls",
                          LIMIT_PARTS, LIMIT_NOTES, LIMIT_MARKS);
    }
    return smuck_check(error, shared.overflowed ? SMUCK_ERROR_OVERFLOW : SMUCK_OK);
}
