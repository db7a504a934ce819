#include "contents.h"

#include <score/beat_math.h>

#include <math.h>

smuck_status part_detach_notes(smuck_part *part, detached_notes *detached)
{
    EACH_CHILD (measure, part->measures) {
        if (!ARRAY_RESERVE(*detached, detached->count + measure->notes.count)) {
            return SMUCK_ERROR_MEMORY;
        }
        EACH_CHILD (note, measure->notes) {
            note->onset = smuck_note_position(note);
            note->measure = NULL;
            detached->items[detached->count] =
                (detached_note){note, measure, note->onset, detached->count};
            detached->count++;
        }
        measure->notes.count = 0;
        measure->content_end = BEAT_ZERO;
        measure->length_is_set = true;
    }
    return SMUCK_OK;
}

static int compare_detached(const void *a, const void *b)
{
    const detached_note *first = a;
    const detached_note *second = b;
    const int by_voice = first->note->voice - second->note->voice;
    const int by_key = by_voice ? by_voice : smuck_beat_compare(first->key, second->key);
    return by_key ? by_key : ORDER_OF(first->order, second->order);
}

void detached_notes_sort(detached_notes *detached)
{
    ARRAY_SORT(*detached, compare_detached);
}

static bool shares_stem(const smuck_note *before, const smuck_note *note)
{
    return before && beat_equal(before->onset, note->onset) &&
           beat_equal(before->length, note->length) && before->voice == note->voice;
}

static smuck_status attach_note(smuck_part *part, smuck_note *note)
{
    if (!beat_is_span(note->onset) || !beat_is_span(note->length)) {
        smuck_note_free(note);
        return SMUCK_ERROR_OVERFLOW;
    }
    smuck_measure *measure = part_measure_holding(part, note->onset);
    if (note->notation.grace == GRACE_AFTER && measure->index > 0 &&
        beat_equal(measure->onset, note->onset)) {
        measure = part->measures.items[measure->index - 1];
    }
    note->onset = smuck_beat_subtract(note->onset, measure->onset);
    note->notation.chord &=
        shares_stem(smuck_measure_note(measure, measure->notes.count - 1), note);
    return measure_add_keeping_id(measure, note);
}

smuck_status part_attach_notes(smuck_part *part, detached_notes *detached, smuck_status status)
{
    ARRAY_EACH (each, *detached) {
        if (status) {
            smuck_note_free(each->note);
        } else if (each->note) {
            status = attach_note(part, each->note);
        }
    }
    ARRAY_FREE(*detached);
    return status;
}

smuck_beat part_entrance(const smuck_part *part)
{
    smuck_beat entrance = BEAT_INVALID;
    for (size_t i = 0; i < part->measures.count && !smuck_beat_is_valid(entrance); i++) {
        EACH_CHILD (note, part->measures.items[i]->notes) {
            entrance = note->rest ? entrance : beat_min(entrance, smuck_note_position(note));
        }
    }
    return entrance;
}

void note_forget_value(smuck_note *note)
{
    note_notation *notation = &note->notation;
    /* A note's flags count with a tremolo's beams, so the beams take their place. */
    if (notation->tremolo == TREMOLO_SINGLE && notation->tremolo_beams > 0 &&
        notation->type > TYPE_QUARTER) {
        const int beams = notation->tremolo_beams + notation->type - TYPE_QUARTER;
        notation->tremolo_beams = (uint8_t)(beams < MAX_TREMOLO_BEAMS ? beams : MAX_TREMOLO_BEAMS);
    }
    notation->type = TYPE_NONE;
    notation->dots = 0;
    notation->tuplet_actual = notation->tuplet_normal = 0;
    notation->tuplet_starts = notation->tuplet_stops = 0;
    notation->measure_rest = false;
}

typedef struct {
    smuck_note *head;
    smuck_beat end;
} tie_chain;

static bool is_jump_boundary(const smuck_measure *measure)
{
    const smuck_measure *before = smuck_part_measure(measure->part, measure->index - 1);
    return measure->opening.repeat || measure->opening.ending || (before && before->closing.repeat);
}

void part_visit_ties(smuck_part *part, bool (*visit)(smuck_note *head, smuck_note *tied))
{
    /* Two voices may hold one pitch, so there is a chain for the odd and one for the even. */
    tie_chain chains[128][2] = {0};
    EACH_CHILD (measure, part->measures) {
        EACH_CHILD (note, measure->notes) {
            const note_notation was = note->notation;
            if (!(was.tie_start || was.tie_stop) || was.grace || note->rest) {
                continue;
            }
            tie_chain *chain = &chains[lround(note->pitch)][note->voice % 2];
            const smuck_beat start = smuck_note_position(note);
            const bool goes_on = was.tie_stop && chain->head && chain->head->pitch == note->pitch &&
                                 beat_equal(chain->end, start) &&
                                 !(note->onset.numerator == 0 && is_jump_boundary(measure));
            const smuck_beat end = smuck_beat_add(start, note->length);
            smuck_note *head = goes_on && visit(chain->head, note) ? chain->head : note;
            *chain = (tie_chain){was.tie_start ? head : NULL, end};
        }
    }
}

/** A note that has been absorbed is left with no measure. */
static bool absorb(smuck_note *head, smuck_note *tied)
{
    note_notation *notation = &head->notation;
    const uint32_t ornaments = tied->notation.signs & ORNAMENT_SIGNS;
    if (ornaments & ~(notation->signs & SIGN_TRILL) || notation->tremolo ||
        tied->notation.tremolo || notation->cue != tied->notation.cue) {
        return false;
    }
    const uint16_t within = notation->slur_starts & tied->notation.slur_stops;
    head->length = smuck_beat_add(head->length, tied->length);
    note_forget_value(head);
    notation->tie_start = tied->notation.tie_start;
    notation->signs |= tied->notation.signs;
    notation->slur_stops |= tied->notation.slur_stops & ~within;
    notation->slur_starts =
        (uint16_t)((notation->slur_starts & ~within) | tied->notation.slur_starts);
    notation->fermata = notation->fermata ? notation->fermata : tied->notation.fermata;
    tied->measure = NULL;
    return true;
}

void part_join_ties(smuck_part *part)
{
    part_visit_ties(part, absorb);
    EACH_CHILD (measure, part->measures) {
        const size_t count = measure->notes.count;
        measure->notes.count = 0;
        measure->content_end = BEAT_ZERO;
        measure->length_is_set = true;
        const smuck_note *before = NULL;
        for (size_t i = 0; i < count; i++) {
            smuck_note *note = measure->notes.items[i];
            if (!note->measure) {
                smuck_note_free(note);
                continue;
            }
            note->notation.chord &= shares_stem(before, note);
            measure->content_end = beat_max(measure->content_end, note_end(note));
            measure->notes.items[measure->notes.count++] = note;
            before = note;
        }
    }
}
