/* A note, a mark or an event is one line, so that the file can be searched and compared. */
#include "printer.h"

#include <formats/formats.h>

#include <math.h>

/** Starts an object in a list, with the members that its table describes. */
static void open_record(json_printer *out, const json_field *fields, const void *record,
                        json_layout layout)
{
    json_print_open(out, NULL, layout, "{");
    json_print_fields(out, fields, record, SAME_LINE);
}

static void write_number(json_printer *out, const char *key, double value)
{
    json_print_key(out, key, SAME_LINE);
    json_print_number(out, value);
}

/** As "F#4". The pitch has the rest of a microtone. */
static void write_spelling(json_printer *out, smuck_spelling spelling)
{
    json_print_key(out, "spelling", SAME_LINE);
    sink_bytes(out->sink, (const char[]){'"', "CDEFGAB"[spelling.letter]}, 2);
    for (int i = (int)fabs(spelling.alteration); i > 0; i--) {
        sink_text(out->sink, spelling.alteration > 0 ? "#" : "b");
    }
    sink_integer(out->sink, spelling.octave);
    sink_text(out->sink, "\"");
}

static void write_extras(json_printer *out, const note_extras *extras)
{
    if (extras->text) {
        json_print_key(out, "text", SAME_LINE);
        json_print_string(out, extras->text);
    }
    if (extras->numbers.count > 0) {
        json_print_open(out, "numbers", SAME_LINE, "[");
        ARRAY_EACH (number, extras->numbers) {
            json_print_key(out, NULL, SAME_LINE);
            json_print_number(out, *number);
        }
        json_print_close(out, "]", SAME_LINE);
    }
    if (extras->lyrics.count > 0) {
        json_print_open(out, "lyrics", SAME_LINE, "[");
        ARRAY_EACH (syllable, extras->lyrics) {
            open_record(out, json_lyric_fields, syllable, SAME_LINE);
            json_print_close(out, "}", SAME_LINE);
        }
        json_print_close(out, "]", SAME_LINE);
    }
}

static void write_note(json_printer *out, const smuck_note *note)
{
    json_print_open(out, NULL, NEW_LINE, "{");
    if (!note->rest || note->pitch != 60) {
        write_number(out, "pitch", note->pitch);
    }
    if (note->spelled) {
        write_spelling(out, smuck_note_spelling(note));
    }
    if (!note->rest || note->velocity != MEZZO_FORTE) {
        write_number(out, "velocity", note->velocity);
    }
    json_print_fields(out, json_note_fields, note, SAME_LINE);
    if (note->extras) {
        write_extras(out, note->extras);
    }
    json_print_close(out, "}", SAME_LINE);
}

static void write_mark(json_printer *out, const score_mark *mark)
{
    open_record(out, json_mark_fields, mark, NEW_LINE);
    if (mark->number && mark->kind >= MARK_DA_CAPO) {
        json_print_key(out, "passes", SAME_LINE);
        json_print_bits(out, (pass_set)mark->number, NULL);
    } else if (mark->number) {
        write_number(out, "number", mark->number);
    }
    json_print_close(out, "}", SAME_LINE);
}

static void write_event(json_printer *out, const json_field *fields, const loose_event *loose)
{
    static const char digits[] = "0123456789abcdef";
    open_record(out, fields, loose, NEW_LINE);
    if (loose->event.size > 0) {
        json_print_key(out, "bytes", SAME_LINE);
        sink_text(out->sink, "\"");
        for (size_t i = 0; i < loose->event.size; i++) {
            const uint8_t byte = loose->event.bytes[i];
            sink_bytes(out->sink, (const char[]){digits[byte >> 4], digits[byte & 0x0F]}, 2);
        }
        sink_text(out->sink, "\"");
    }
    json_print_close(out, "}", SAME_LINE);
}

static void write_barline(json_printer *out, const char *key, const json_field *fields,
                          const void *barline)
{
    if (!json_fields_are_default(fields, barline)) {
        json_print_open(out, key, NEW_LINE, "{");
        json_print_fields(out, fields, barline, SAME_LINE);
        json_print_close(out, "}", SAME_LINE);
    }
}

static void write_contents(json_printer *out, const smuck_measure *measure)
{
    if (measure->marks.count > 0) {
        json_print_open(out, "marks", NEW_LINE, "[");
        ARRAY_EACH (mark, measure->marks) {
            write_mark(out, mark);
        }
        json_print_close(out, "]", NEW_LINE);
    }
    if (measure->events.count > 0) {
        json_print_open(out, "events", NEW_LINE, "[");
        ARRAY_EACH (event, measure->events) {
            write_event(out, json_event_fields, &(loose_event){.event = *event});
        }
        json_print_close(out, "]", NEW_LINE);
    }
    json_print_open(out, "notes", NEW_LINE, "[");
    EACH_CHILD (note, measure->notes) {
        write_note(out, note);
    }
    json_print_close(out, "]", NEW_LINE);
}

static void write_measure(json_printer *out, const smuck_measure *measure)
{
    json_print_open(out, NULL, NEW_LINE, "{");
    json_print_key(out, "onset", NEW_LINE);
    json_print_beat(out, measure->onset);
    if (measure->length_is_set) {
        json_print_key(out, "length", SAME_LINE);
        json_print_beat(out, measure->length);
    }
    if (measure->meter.count) {
        json_print_key(out, "meter", SAME_LINE);
        sink_format(out->sink, "[%d, %d]", measure->meter.count, measure->meter.unit);
    }
    json_print_fields(out, json_measure_fields, measure, SAME_LINE);
    write_barline(out, "opening", json_opening_fields, &measure->opening);
    write_barline(out, "closing", json_closing_fields, &measure->closing);
    write_contents(out, measure);
    json_print_close(out, "}", NEW_LINE);
}

static void write_part(json_printer *out, const smuck_part *part)
{
    json_print_open(out, NULL, NEW_LINE, "{");
    json_print_fields(out, json_part_fields, part, NEW_LINE);
    json_print_open(out, "measures", NEW_LINE, "[");
    EACH_CHILD (measure, part->measures) {
        write_measure(out, measure);
    }
    json_print_close(out, "]", NEW_LINE);
    json_print_close(out, "}", NEW_LINE);
}

smuck_status score_json_write(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    json_printer out = {.sink = sink, .is_empty = true};
    json_print_open(&out, NULL, SAME_LINE, "{");
    json_print_key(&out, "format", NEW_LINE);
    json_print_string(&out, SCORE_JSON_FORMAT);
    json_print_key(&out, "version", NEW_LINE);
    json_print_number(&out, SCORE_JSON_VERSION);
    json_print_fields(&out, json_score_fields, score, NEW_LINE);
    json_print_open(&out, "tempi", NEW_LINE, "[");
    ARRAY_EACH (step, score->tempi) {
        open_record(&out, json_tempo_fields, &(smuck_tempo){step->onset, step->bpm}, NEW_LINE);
        json_print_close(&out, "}", SAME_LINE);
    }
    json_print_close(&out, "]", NEW_LINE);
    json_print_open(&out, "parts", NEW_LINE, "[");
    EACH_CHILD (part, score->parts) {
        write_part(&out, part);
    }
    json_print_close(&out, "]", NEW_LINE);
    if (score->loose_events.count > 0) {
        json_print_open(&out, "loose_events", NEW_LINE, "[");
        ARRAY_EACH (loose, score->loose_events) {
            write_event(&out, json_loose_event_fields, loose);
        }
        json_print_close(&out, "]", NEW_LINE);
    }
    json_print_close(&out, "}", NEW_LINE);
    sink_text(sink, "\n");
    return smuck_check(error, sink->out_of_memory ? SMUCK_ERROR_MEMORY : SMUCK_OK);
}
