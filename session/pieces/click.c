/* --click and --count-in: a metronome that follows the playhead's meter, place and rate. */
#include "accessory.h"

#include <session/barlines.h>
#include <session/instrument_map.h>
#include <session/loader.h>

#include <math.h>

/** A fourth apart on the sine; on drums, a muted triangle and claves. */
enum { DOWNBEAT_PITCH = 80, BEAT_PITCH = 75 };

static const double same_place = 1e-9;

typedef struct {
    accessory accessory;
    smuck_instrument *instrument; /**< Until it is attached. */
    smuck_engine *engine;
    smuck_playhead *head;
    smuck_desk *desk;
    smuck_listener *listener;
    smuck_mark *mark;

    smuck_task *counter;
    long measures;
    int counted;
    int to_count;
    int beats_in_measure;
    smuck_sample began;
    double samples_per_beat;
    double samples_in_all;
} click_state;

static void sound(const click_state *self, bool downbeat)
{
    const smuck_played_note tick = {downbeat ? DOWNBEAT_PITCH : BEAT_PITCH, downbeat ? 1 : 0.7};
    smuck_desk_note_off(self->desk, smuck_desk_note_on(self->desk, &tick));
}

static void on_beat(void *context);

/** Clicks if `beat` is on the grid, and marks the next place that is. */
static void follow(click_state *self, double beat)
{
    const smuck_score *score = smuck_playhead_score(self->head);
    const bool backwards = playhead_number(self->head, "rate") < 0;
    const counted_beats here = counted_beats_at(score, beat);
    const double steps = counted_beats_before(&here, beat);
    const double end = playhead_number(self->head, backwards ? "from" : "to");
    if (fabs(steps - round(steps)) < same_place && fabs(beat - end) > same_place) {
        sound(self, fmod(round(steps), here.count) == 0);
    }
    const counted_beats ahead = backwards ? counted_beats_at(score, beat - same_place) : here;
    const double next_step = backwards ? ceil(counted_beats_before(&ahead, beat) - same_place) - 1
                                       : floor(steps + same_place) + 1;
    smuck_beat next = smuck_beat_add(
        ahead.origin, smuck_beat_multiply(ahead.step, smuck_beat_from_double(next_step)));
    const smuck_beat barline = barline_beyond(score, beat, false);
    if (!backwards && smuck_beat_to_double(barline) > beat &&
        smuck_beat_compare(barline, next) < 0) {
        next = barline;
    }
    smuck_mark_free(self->mark);
    self->mark = smuck_playhead_at(self->head, next, on_beat, self);
}

static void on_beat(void *context)
{
    click_state *self = context;
    follow(self, smuck_playhead_position(self->head));
}

static void on_cue(void *context, const smuck_cue *cue)
{
    if (cue->kind == SMUCK_CUE_PLAY || cue->kind == SMUCK_CUE_JUMP) {
        follow(context, cue->position);
    }
}

static void count(void *context)
{
    click_state *self = context;
    if (self->counted == self->to_count) {
        smuck_playhead_play(self->head);
        return;
    }
    sound(self, self->counted++ % self->beats_in_measure == 0);
    const double elapsed = fmin(self->counted * self->samples_per_beat, self->samples_in_all);
    smuck_task_schedule(self->counter, self->began + llround(elapsed));
}

/** Whole measures, and then the beats of the first one that come before the entry. */
static void plan_count(click_state *self)
{
    const double beat = smuck_playhead_position(self->head);
    const counted_beats grid = counted_beats_at(smuck_playhead_score(self->head), beat);
    const double before = playhead_number(self->head, "rate") < 0
                              ? 0
                              : fmod(counted_beats_before(&grid, beat), grid.count);
    const double beats = (double)self->measures * grid.count + before;
    const double tempo = fmax(playhead_number(self->head, "tempo"), 1);
    self->beats_in_measure = grid.count;
    self->to_count = (int)ceil(beats - same_place);
    self->samples_per_beat =
        smuck_beat_to_double(grid.step) * 60 / tempo * smuck_engine_sample_rate(self->engine);
    self->samples_in_all = beats * self->samples_per_beat;
}

static void lead_in(accessory *base, bool go)
{
    click_state *self = (click_state *)base;
    smuck_task_cancel(self->counter);
    if (go) {
        plan_count(self);
        self->counted = 0;
        self->began = smuck_engine_now(self->engine);
        count(self);
    }
}

static smuck_status attach(accessory *base, piece *to, smuck_error *error)
{
    click_state *self = (click_state *)base;
    self->engine = to->session->engine;
    self->head = to->head;
    self->desk = smuck_desk_new(self->engine, self->instrument);
    self->instrument = NULL;
    self->counter = smuck_task_new(self->engine, count, self);
    if (self->measures > 0) {
        plan_count(self);
        to->seconds += self->samples_in_all / smuck_engine_sample_rate(self->engine);
    }
    const bool clicks = option_text(to->options, "click");
    self->listener = clicks ? smuck_playhead_listen(to->head, on_cue, self) : NULL;
    const bool is_whole = self->desk && self->counter && (self->listener || !clicks);
    return smuck_check(error, is_whole ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

static void free_click(accessory *base)
{
    click_state *self = (click_state *)base;
    smuck_instrument_free(self->instrument);
    smuck_listener_free(self->listener);
    smuck_mark_free(self->mark);
    smuck_task_free(self->counter);
    smuck_desk_free(self->desk);
    g_free(self);
}

/** With --midi-out there may be no sound device, so the click goes to the port's drums. */
static smuck_instrument *make_instrument(const piece *owner, smuck_error *error)
{
    const smuck_options *options = owner->options;
    const char *given = option_text(options, "click");
    g_autofree char *usual =
        option_text(options, "midi-out") ? instrument_spec(options, NULL, 0) : g_strdup("sine");
    g_autoptr(smuck_score) drums = smuck_score_new();
    if (smuck_check(error, drums ? smuck_score_add(drums, smuck_part_new()) : SMUCK_ERROR_MEMORY)) {
        return NULL;
    }
    smuck_part_set(smuck_score_part(drums, 0), SMUCK_PART_PERCUSSION, 1);
    return instrument_make(owner->session, options, given && *given ? given : usual, drums, 0,
                           error);
}

smuck_status click_load(const piece *owner, accessory **loaded, smuck_error *error)
{
    const bool counts_in = option_text(owner->options, "count-in");
    if (!option_text(owner->options, "click") && !counts_in) {
        return SMUCK_OK;
    }
    smuck_instrument *instrument = make_instrument(owner, error);
    if (!instrument) {
        return error->status;
    }
    click_state *self = g_new0(click_state, 1);
    self->accessory = (accessory){attach, free_click, .lead_in = counts_in ? lead_in : NULL};
    self->instrument = instrument;
    self->measures = counts_in ? (long)option_number(owner->options, "count-in", 1) : 0;
    *loaded = &self->accessory;
    return SMUCK_OK;
}
