/* Files should write the music out under a measure repeat sign. Those that do not get it here. */
#include "place.h"
#include "unfolding.h"

#include <score/beat_math.h>
#include <score/limits.h>

/** How many measures back each staff takes its music from; 0 if it has its own. */
typedef struct {
    size_t back[LIMIT_STAVES];
} staff_sources;

static void follow_marks(staff_sources *sources, const smuck_measure *measure)
{
    ARRAY_EACH (mark, measure->marks) {
        for (int staff = 0; mark->kind == MARK_MEASURE_REPEAT && staff < LIMIT_STAVES; staff++) {
            if (mark->staff < 0 || mark->staff == staff) {
                sources->back[staff] = mark->number > 0 ? (size_t)mark->number : 0;
            }
        }
    }
}

static bool is_silent(const smuck_measure *measure, size_t staff)
{
    EACH_CHILD (note, measure->notes) {
        if (note->staff == staff && !note->rest) {
            return false;
        }
    }
    return true;
}

static smuck_status copy_staff(smuck_measure *measure, const smuck_measure *source, size_t staff,
                               size_t *total)
{
    size_t kept = 0;
    EACH_CHILD (note, measure->notes) {
        if (note->staff == staff) {
            smuck_note_free(note);
        } else {
            measure->notes.items[kept++] = note;
        }
    }
    measure->notes.count = kept;
    /* Erasing nothing finds the end of the notes again. */
    smuck_measure_erase(measure, 0, 0);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < source->notes.count; i++) {
        const smuck_note *note = source->notes.items[i];
        if (note->staff == staff &&
            (note->notation.grace || beat_less(note->onset, measure->length))) {
            *total += note_weight(note);
            status = *total > LIMIT_NOTES ? SMUCK_ERROR_LIMIT
                                          : measure_add_keeping_id(measure, smuck_note_copy(note));
        }
    }
    return status;
}

static smuck_status copy_chord_symbols(smuck_measure *measure, const smuck_measure *source,
                                       size_t *total)
{
    smuck_status status = SMUCK_OK;
    ARRAY_EACH (mark, source->marks) {
        if (!status && mark->kind == MARK_CHORD_SYMBOL && beat_less(mark->onset, measure->length)) {
            *total += text_weight(mark->text);
            status = *total > LIMIT_NOTES ? SMUCK_ERROR_LIMIT : measure_add_mark(measure, mark);
        }
    }
    return status;
}

static smuck_status fill_part(smuck_part *part, size_t *total, smuck_error *error)
{
    staff_sources sources = {0};
    EACH_CHILD (measure, part->measures) {
        follow_marks(&sources, measure);
        for (size_t staff = 0; staff < LIMIT_STAVES; staff++) {
            const size_t back = sources.back[staff];
            if (back == 0 || back > measure->index || !is_silent(measure, staff)) {
                continue;
            }
            const smuck_measure *source = part->measures.items[measure->index - back];
            smuck_status status = copy_staff(measure, source, staff, total);
            if (!status && staff == 0 && !measure_has_mark(measure, MARK_CHORD_SYMBOL)) {
                status = copy_chord_symbols(measure, source, total);
            }
            if (status) {
                return status == SMUCK_ERROR_LIMIT ? fail_for_notes(measure, error)
                                                   : smuck_check(error, status);
            }
        }
    }
    return SMUCK_OK;
}

smuck_status fill_measure_repeats(smuck_score *score, smuck_error *error)
{
    size_t total = 0;
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < score->parts.count; i++) {
        status = fill_beat_repeats(score->parts.items[i], &total, error);
        status = status ? status : fill_part(score->parts.items[i], &total, error);
    }
    return status;
}
