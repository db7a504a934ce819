/* A patch's playhead keeps its beats for the grid, so the two always have one tempo. */
#include <session/piece.h>

#include <player/queries.h>
#include <smuck/clock.h>

#include <math.h>

static bool is_tied(const piece *self)
{
    return playhead_number(self->head, "sync") != 0;
}

void piece_tempo_follow(piece *self, const char *path)
{
    smuck_playhead *head = self->head;
    const bool is_patch_bpm = self->is_patch && strcmp(path, "0.bpm") == 0;
    if (strcmp(path, "bpm") == 0) {
        self->has_bpm = true;
        if (self->is_patch && !is_tied(self)) {
            smuck_playhead_set(head, "0.bpm", playhead_number(head, "bpm"), NULL);
        }
    } else if (is_patch_bpm || strcmp(path, "sync") == 0) {
        /* Until it starts, a piece must not be able to move the clock. */
        const bool waits = !is_patch_bpm && !self->is_prepared && is_tied(self);
        self->sync = waits ? SYNC_AT_START : SYNC_SETTLED;
        smuck_playhead_set_sync(head, !waits && !is_patch_bpm && is_tied(self));
        if (self->is_patch && !is_tied(self)) {
            smuck_playhead_set_bpm(head, playhead_number(head, "0.bpm"));
        }
    }
}

static void start_patch(piece *self, smuck_clock *clock)
{
    smuck_playhead *head = self->head;
    const double bpm = playhead_number(head, "0.bpm");
    const bool has_tempo = self->has_bpm || desk_written_bpm(smuck_playhead_desk(head, 0)) > 0;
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

void piece_tempo_start(piece *self)
{
    smuck_clock *clock = smuck_engine_clock(self->session->engine);
    if (self->sync == SYNC_AT_START) {
        smuck_clock_set_bpm(clock, self->has_bpm ? playhead_number(self->head, "bpm") : 0);
        smuck_playhead_set_sync(self->head, true);
    } else if (self->sync == SYNC_UNSAID && self->is_patch) {
        start_patch(self, clock);
    }
    self->sync = SYNC_SETTLED;
}
