#include "snapshot.h"

#include <session/changes.h>

void snapshot_take(snapshot *into, smuck_playhead *head)
{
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
    into->part_count = MIN(smuck_score_part_count(into->score), MAX_SHOWN_PARTS);
    bool any_solo = false;
    for (size_t i = 0; i < into->part_count; i++) {
        into->parts[i].muted = playhead_number(head, part_path_of(i, "mute").text) != 0;
        into->parts[i].soloed = playhead_number(head, part_path_of(i, "solo").text) != 0;
        any_solo |= into->parts[i].soloed;
    }
    for (part_state *part = into->parts; part < into->parts + into->part_count; part++) {
        part->silenced = part->muted || (any_solo && !part->soloed);
    }
}
