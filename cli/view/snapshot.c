#include "snapshot.h"

#include <session/changes.h>

void snapshot_take(snapshot *into, smuck_playhead *head)
{
    enum { MAX_PARTS = 64 }; /* More could not be told apart, and would hold up the conductor. */
    smuck_score *old = into->score;
    into->score = smuck_score_retain(smuck_playhead_score(head));
    smuck_score_free(old);
    into->transport = smuck_playhead_transport(head);
    into->position = smuck_playhead_position(head);
    into->seconds = playhead_number(head, "seconds");
    into->tempo = playhead_number(head, "tempo");
    into->rate = playhead_number(head, "rate");
    into->from = playhead_number(head, "from");
    into->to = playhead_number(head, "to");
    into->loops = playhead_number(head, "loop") != 1;
    into->parts.count = 0;
    bool any_solo = false;
    for (size_t i = 0; i < smuck_score_part_count(into->score) && i < MAX_PARTS; i++) {
        const part_state state = {playhead_number(head, part_path_of(i, "mute").text) != 0,
                                  playhead_number(head, part_path_of(i, "solo").text) != 0};
        any_solo |= ARRAY_PUSH(into->parts, state) && state.soloed;
    }
    ARRAY_EACH (part, into->parts) {
        part->silenced = part->muted || (any_solo && !part->soloed);
    }
}

void snapshot_free(snapshot *taken)
{
    smuck_score_free(taken->score);
    ARRAY_FREE(taken->parts);
}
