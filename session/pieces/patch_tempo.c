#include "patch_tempo.h"

#include <player/queries.h>
#include <smuck/clock.h>

#include <math.h>

void patch_tempo_start(piece *self)
{
    smuck_playhead *head = self->head;
    if (self->has_own_tempo || playhead_number(head, "sync") != 0) {
        return;
    }
    smuck_clock *clock = smuck_engine_clock(self->session->engine);
    const double bpm = playhead_number(head, "0.bpm");
    const bool has_tempo =
        option_text(self->options, "bpm") || desk_written_bpm(smuck_playhead_desk(head, 0)) > 0;
    if (has_tempo && self->may_set_clock) {
        const double bar = smuck_clock_bar(clock);
        const double just_before = (double)smuck_engine_now(self->session->engine) - 1;
        smuck_clock_set_beat(clock, ceil(smuck_clock_beat_at(clock, just_before) / bar) * bar);
        smuck_clock_set_bpm(clock, bpm);
    }
    if (has_tempo && bpm != smuck_clock_bpm(clock)) {
        smuck_playhead_set_bpm(head, bpm);
        playhead_sync_at_next_tempo(head);
    } else {
        smuck_playhead_set_sync(head, true);
    }
}

void patch_tempo_follow(piece *self, const char *path)
{
    smuck_playhead *head = self->head;
    const bool is_untied = strcmp(path, "sync") == 0 && playhead_number(head, "sync") == 0;
    if (is_untied || strcmp(path, "0.bpm") == 0) {
        self->has_own_tempo = true;
        smuck_playhead_set_sync(head, false);
        smuck_playhead_set_bpm(head, playhead_number(head, "0.bpm"));
    } else if (strcmp(path, "bpm") == 0 && playhead_number(head, "sync") == 0) {
        smuck_playhead_set(head, "0.bpm", playhead_number(head, "bpm"), NULL);
    }
}
