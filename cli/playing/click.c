#include "click.h"

#include "barlines.h"
#include "casting.h"

#include <math.h>

/** A fourth apart on the sine; on drums, a muted triangle and claves. */
enum { DOWNBEAT_PITCH = 80, BEAT_PITCH = 75, MAX_COUNT_IN = 16 };

static const double same_place = 1e-9;

/** The beats of one measure. */
typedef struct {
    smuck_beat origin; /**< Where its downbeat is, which for a pickup is before the score starts. */
    smuck_beat step;
    int count;
} beat_grid;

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
} clicker;

static beat_grid grid_at(const smuck_score *score, double beat)
{
    size_t index = 0;
    const smuck_measure *measure = measure_at(score, beat, &index);
    smuck_meter meter = measure ? smuck_measure_meter(measure) : (smuck_meter){0};
    const bool metered = meter.count > 0;
    meter = metered ? meter : (smuck_meter){4, 4};
    const int group = meter.unit >= 8 && meter.count > 3 && meter.count % 3 == 0 ? 3 : 1;
    beat_grid grid = {measure ? smuck_measure_onset(measure) : smuck_beats(0, 1),
                      smuck_beats((int64_t)4 * group, meter.unit), meter.count / group};
    const bool is_pickup =
        metered && index == 0 && smuck_part_measure_count(smuck_measure_part(measure)) > 1 &&
        smuck_beat_compare(smuck_measure_length(measure), smuck_meter_length(meter)) < 0;
    if (is_pickup) {
        grid.origin = smuck_beat_subtract(measure_end(measure), smuck_meter_length(meter));
    }
    return grid;
}

static double steps_into(const beat_grid *grid, double beat)
{
    return (beat - smuck_beat_to_double(grid->origin)) / smuck_beat_to_double(grid->step);
}

static double setting(const clicker *self, const char *name)
{
    double value = 0;
    smuck_playhead_get(self->head, name, &value, NULL);
    return value;
}

static void sound(const clicker *self, bool downbeat)
{
    const smuck_played_note tick = {downbeat ? DOWNBEAT_PITCH : BEAT_PITCH, downbeat ? 1 : 0.7};
    smuck_desk_note_off(self->desk, smuck_desk_note_on(self->desk, &tick));
}

static void on_beat(void *context);

/** Clicks if `beat` is on the grid, and marks the next place that is. */
static void follow(clicker *self, double beat)
{
    const smuck_score *score = smuck_playhead_score(self->head);
    const bool backwards = setting(self, "rate") < 0;
    const beat_grid here = grid_at(score, beat);
    const double steps = steps_into(&here, beat);
    const double end = setting(self, backwards ? "from" : "to");
    if (fabs(steps - round(steps)) < same_place && fabs(beat - end) > same_place) {
        sound(self, fmod(round(steps), here.count) == 0);
    }
    const beat_grid ahead = backwards ? grid_at(score, beat - same_place) : here;
    const double next_step =
        backwards ? ceil(steps_into(&ahead, beat) - same_place) - 1 : floor(steps + same_place) + 1;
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
    clicker *self = context;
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
    clicker *self = context;
    if (self->counted == self->to_count) {
        smuck_playhead_play(self->head);
        return;
    }
    sound(self, self->counted++ % self->beats_in_measure == 0);
    const double elapsed = fmin(self->counted * self->samples_per_beat, self->samples_in_all);
    smuck_task_schedule(self->counter, self->began + llround(elapsed));
}

/** Whole measures, and then the beats of the first one that come before the entry. */
static void plan_count(clicker *self)
{
    const double beat = smuck_playhead_position(self->head);
    const beat_grid grid = grid_at(smuck_playhead_score(self->head), beat);
    const double before = setting(self, "rate") < 0 ? 0 : fmod(steps_into(&grid, beat), grid.count);
    const double beats = (double)self->measures * grid.count + before;
    const double tempo = fmax(setting(self, "tempo"), 1);
    self->beats_in_measure = grid.count;
    self->to_count = (int)ceil(beats - same_place);
    self->samples_per_beat =
        smuck_beat_to_double(grid.step) * 60 / tempo * smuck_engine_sample_rate(self->engine);
    self->samples_in_all = beats * self->samples_per_beat;
}

static void lead_in(accessory *base, bool go)
{
    clicker *self = (clicker *)base;
    smuck_task_cancel(self->counter);
    if (go) {
        self->counted = 0;
        self->began = smuck_engine_now(self->engine);
        count(self);
    }
}

static smuck_status attach_count_in(accessory *base, piece *to, smuck_error *error)
{
    clicker *self = (clicker *)base;
    self->engine = to->stage->engine;
    self->head = to->head;
    self->desk = smuck_desk_new(self->engine, self->instrument);
    self->instrument = NULL;
    self->counter = smuck_task_new(self->engine, count, self);
    if (self->measures > 0) {
        plan_count(self);
        to->seconds += self->samples_in_all / smuck_engine_sample_rate(self->engine);
    }
    return smuck_check(error, self->desk && self->counter ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

static smuck_status attach_click(accessory *base, piece *to, smuck_error *error)
{
    clicker *self = (clicker *)base;
    self->listener = smuck_playhead_listen(to->head, on_cue, self);
    return self->listener ? attach_count_in(base, to, error)
                          : smuck_check(error, SMUCK_ERROR_MEMORY);
}

static void free_metronome(accessory *base)
{
    clicker *self = (clicker *)base;
    smuck_instrument_free(self->instrument);
    smuck_listener_free(self->listener);
    smuck_mark_free(self->mark);
    smuck_task_free(self->counter);
    smuck_desk_free(self->desk);
    free(self);
}

/** With --midi-out there may be no sound device, so the click goes to the port's drums. */
static smuck_instrument *make_instrument(stage *on, const arguments *args, smuck_error *error)
{
    const char *given = argument(args, "click");
    const char *spec = given && *given ? given : argument(args, "midi-out") ? NULL : "sine";
    smuck_score *drums = smuck_score_new();
    casting *cast = casting_new(on, args, error);
    smuck_instrument *made = NULL;
    if (cast && !smuck_check(error, drums ? smuck_score_add(drums, smuck_part_new())
                                          : SMUCK_ERROR_MEMORY)) {
        smuck_part_set(smuck_score_part(drums, 0), SMUCK_PART_PERCUSSION, 1);
        made = casting_make(cast, spec ? spec : casting_spec(cast, NULL, 0), drums, 0, error);
    }
    casting_free(cast);
    smuck_score_free(drums);
    return made;
}

smuck_status click_load(stage *on, const arguments *args, smuck_score *score, accessory **loaded,
                        smuck_error *error)
{
    (void)score;
    const bool clicks = argument(args, "click");
    const char *count_in = argument(args, "count-in");
    long measures = count_in ? 1 : 0;
    if (count_in && *count_in &&
        argument_integer(args, "count-in", 1, MAX_COUNT_IN, &measures, error)) {
        return error->status;
    }
    if (!clicks && !count_in) {
        return SMUCK_OK;
    }
    smuck_instrument *instrument = make_instrument(on, args, error);
    clicker *self = instrument ? calloc(1, sizeof *self) : NULL;
    if (!self) {
        smuck_instrument_free(instrument);
        return instrument ? smuck_check(error, SMUCK_ERROR_MEMORY) : error->status;
    }
    self->accessory = (accessory){clicks ? attach_click : attach_count_in, free_metronome,
                                  .lead_in = count_in ? lead_in : NULL};
    self->instrument = instrument;
    self->measures = measures;
    *loaded = &self->accessory;
    return SMUCK_OK;
}
