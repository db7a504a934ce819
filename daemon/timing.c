#include "timing.h"

smuck_status timing_read(const request *made, timing *read, smuck_error *error)
{
    read->with = wire_member(made->asked, "with");
    return grid_parse(wire_member(made->asked, "at"), wire_member(made->asked, "offset"),
                      smuck_engine_sample_rate(made->house->stage.engine), &read->when, error);
}

static bool keeps_time(const entry *candidate)
{
    smuck_playhead *head = candidate->piece->head;
    return head ? grid_can_follow(head) : candidate->state == ENTRY_PLAYING;
}

/** Null for the metronome. */
static const entry *default_leader(const lineup *pieces, const entry *subject)
{
    if (subject && keeps_time(subject)) {
        return subject;
    }
    ARRAY_EACH (each, pieces->entries) {
        if (keeps_time(*each)) {
            return *each;
        }
    }
    return NULL;
}

smuck_status timing_book(house *in, timing asked, const entry *subject, appointment_keeper *keep,
                         void *context, smuck_error *error)
{
    const entry *leader = NULL;
    if (*asked.with && strcmp(asked.with, "metronome") != 0) {
        leader = lineup_select_one(&in->lineup, asked.with, error);
        if (!leader) {
            return error->status;
        }
        if (!keeps_time(leader)) {
            return smuck_fail(error, SMUCK_ERROR_INPUT, "'%s' is not moving, so it has no beat",
                              asked.with);
        }
    }
    if (grid_is_now(asked.when)) {
        keep(context, true);
        return SMUCK_OK;
    }
    leader = *asked.with ? leader : default_leader(&in->lineup, subject);
    return diary_book(&in->diary, asked.when, leader ? leader->piece->head : NULL, keep, context,
                      error);
}

const entry *timing_subject(const house *in, const id_list *ids)
{
    return ids->count == 1 ? lineup_find(&in->lineup, ids->items[0]) : NULL;
}
