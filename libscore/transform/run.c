/* A transform works on a copy, whose contents are moved into the user's score if all went well. */
#include "kind.h"

#include "tempi.h"

#include <score/limits.h>

bool score_replace_with(smuck_score **score, smuck_score *fresh)
{
    if (fresh) {
        smuck_score_free(*score);
        *score = fresh;
    }
    return fresh;
}

static smuck_status check_size(const smuck_score *score, smuck_error *error)
{
    size_t measures = 0;
    size_t notes = 0;
    SCORE_EACH_MEASURE (measure, score) {
        measures++;
        notes += measure->notes.count;
    }
    const bool fits =
        measures <= LIMIT_MEASURES && notes <= LIMIT_NOTES && score->parts.count <= LIMIT_PARTS;
    return fits ? smuck_score_validate(score, error) : SMUCK_ERROR_LIMIT;
}

/** Cannot fail. `fresh` is left with what is to be freed. */
static void adopt(smuck_score *score, smuck_score *fresh)
{
    ARRAY_EACH (slot, fresh->parts) {
        const uint64_t id = (*slot)->id;
        if (id <= score->parts.count) {
            smuck_part **own = &score->parts.items[id - 1];
            (*slot)->id = (*own)->id;
            (*slot)->revision = (*own)->revision;
            SWAP(**slot, **own);
            SWAP((*slot)->tether, (*own)->tether);
            SWAP(*slot, *own);
        } else {
            (*slot)->id = ++score->last_part_id;
        }
        (*slot)->score = score;
        part_place_measures(*slot, 0);
    }
    SWAP(score->parts, fresh->parts);
    SWAP(score->loose_events, fresh->loose_events);
    SWAP(score->tempi, fresh->tempi);
    score->last_note_id = fresh->last_note_id;
    score->unread = fresh->unread;
    score->resolution = fresh->resolution;
    score->revision++;
}

static smuck_status copy_other(transform_job *job)
{
    job->second = smuck_score_copy(job->other);
    if (!job->second) {
        return SMUCK_ERROR_MEMORY;
    }
    /* Its ids were counted by another score. The notes get new ones when the transform ends. */
    SCORE_EACH_NOTE (note, job->second) {
        note->id = 0;
    }
    job->score->unread |= job->second->unread;
    return SMUCK_OK;
}

static smuck_status apply_to_copy(const transform_kind *kind, transform_job *job)
{
    smuck_score *score = job->score;
    job->score = smuck_score_copy(score);
    smuck_status status = job->score ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    status = status || !job->other ? status : copy_other(job);
    status = status || !kind->changes_rhythm ? status : number_tempo_words(job->score);
    status = status ? status : kind->apply(job);
    status = status ? status : check_size(job->score, job->error);
    if (!status) {
        score_make_ids_unique(job->score);
        adopt(score, job->score);
    }
    smuck_score_free(job->score);
    smuck_score_free(job->second);
    return status;
}

smuck_status transform_run(const transform_kind *kind, transform_job job)
{
    smuck_error *error = job.error;
    smuck_error fault = {0};
    job.error = &fault;
    smuck_status status = SMUCK_OK;
    if (kind->in_place) {
        status = kind->apply(&job);
    } else {
        status = smuck_score_validate(job.score, &fault);
        status = status || !job.other ? status : smuck_score_validate(job.other, &fault);
        status = status ? status : apply_to_copy(kind, &job);
    }
    if (!status) {
        return SMUCK_OK;
    }
    /* The arguments have been checked, so a value that the tree refuses is a time out of range. */
    status = status == SMUCK_ERROR_ARGUMENT ? SMUCK_ERROR_OVERFLOW : status;
    if (!fault.status && status == SMUCK_ERROR_LIMIT) {
        smuck_fail(&fault, status, "the score would pass %d parts, %d measures or %d notes",
                   LIMIT_PARTS, LIMIT_MEASURES, LIMIT_NOTES);
    }
    return smuck_fail(error, status, "%s: %s", kind->shown.name,
                      fault.status ? fault.message : smuck_status_text(status));
}
