/* One measure as a line of text: whole, or one layer of it. */
#include "layers.h"
#include "writer.h"
#include <smuckish/smk.h>

#include <score/beat_math.h>

/** The sink's text from `start` on, as one line to free(); null if `status` failed. Frees it. */
static char *take_line(score_sink *sink, size_t start, smuck_status status, smuck_error *error)
{
    while (sink->bytes.count > start && ARRAY_LAST(sink->bytes) == '\n') {
        sink->bytes.count--;
    }
    sink_bytes(sink, "", 1);
    char *line = status || sink->out_of_memory ? NULL : strdup((char *)sink->bytes.items + start);
    for (char *at = line; at && (at = strchr(at, '\n'));) {
        *at = ' ';
    }
    if (!status && !line) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    sink_free(sink);
    return line;
}

/** Gives an empty part a copy of `measure`, with the key in force and without its meter. */
static smuck_status copy_alone(smuck_part *part, const smuck_measure *measure)
{
    smuck_measure *copy = smuck_measure_copy(measure);
    if (smuck_part_add(part, copy)) {
        return SMUCK_ERROR_MEMORY;
    }
    copy->meter = (smuck_meter){0};
    const smuck_key key = smuck_measure_key(measure, 0, BEAT_ZERO);
    const key_signature signature = {key.fifths, strcmp(key.mode, "minor") == 0};
    return key.fifths || signature.minor ? measure_add_key(copy, BEAT_ZERO, signature) : SMUCK_OK;
}

char *smuck_measure_to_smuckish(const smuck_measure *measure, smuck_error *error)
{
    EACH_CHILD (note, measure->notes) {
        if (!note->rest && !beat_less(note->onset, measure->length) && note->length.numerator > 0) {
            smuck_fail(error, SMUCK_ERROR_INPUT, "a note starts after its measure has ended");
            return NULL;
        }
    }
    smuck_score *score = smuck_score_new();
    score_sink sink = {0};
    smuck_status status = score ? smuck_score_add(score, smuck_part_new()) : SMUCK_ERROR_MEMORY;
    status = smuck_check(error, status ? status : copy_alone(score->parts.items[0], measure));
    status = status ? status : smk_write(score, &sink, error);
    smuck_score_free(score);
    /* A blank line ends the heading of a file. */
    const uint8_t *blank = status ? NULL : memmem(sink.bytes.items, sink.bytes.count, "\n\n", 2);
    return take_line(&sink, blank ? (size_t)(blank + 2 - sink.bytes.items) : 0, status, error);
}

static void put_value(score_sink *sink, smuck_layer layer, note_group each, pitch_context *context)
{
    if (layer == SMUCK_LAYER_RHYTHMS) {
        smk_put_rhythm(sink, each.step, each.notes[0]->length);
    } else if (layer == SMUCK_LAYER_DYNAMICS) {
        smk_put_velocity(sink, each.notes[0]->velocity);
    } else if (each.notes[0]->rest) {
        sink_text(sink, "r");
    } else {
        for (size_t i = 0; i < each.count; i++) {
            sink_text(sink, i ? ":" : "");
            smk_put_pitch(sink, each.notes[i], context, !context->has_previous);
        }
    }
    sink_text(sink, "\n");
}

char *smuck_measure_get_layer(const smuck_measure *measure, smuck_layer layer, smuck_error *error)
{
    score_sink sink = {0};
    pitch_context context = {0};
    smuck_beat position = BEAT_ZERO;
    smuck_status status = smuck_check(
        error, (unsigned)layer > SMUCK_LAYER_DYNAMICS ? SMUCK_ERROR_ARGUMENT : SMUCK_OK);
    for (size_t i = 0; !status && i < measure->notes.count;) {
        const note_group each = note_group_at(measure, i);
        if (!beat_equal(each.notes[0]->onset, position) ||
            each.count > (each.notes[0]->rest ? 1 : LIMIT_CHORD)) {
            status = smuck_fail(error, SMUCK_ERROR_INPUT,
                                "the measure has no layers, since its notes are not in one line "
                                "from its start; use the whole measure");
        }
        put_value(&sink, layer, each, &context);
        position = smuck_beat_add(position, each.step);
        i += each.count;
    }
    return take_line(&sink, 0, status, error);
}
