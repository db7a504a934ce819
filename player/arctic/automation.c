/*
 * Steps curves and shapes, on the very samples at which their playhead reads its rate. A step sets
 * what holds until the next, so it reads each function halfway there: then the steps add up to the
 * function's integral.
 */
#include "automation.h"

#include "drivers.h"

#include "desk/desk.h"
#include "playhead/playhead.h"

#include <support/decimal.h>
#include <support/monotonic.h>

#include <math.h>

static const char input_prefix[] = "in.";
static const char curve_prefix[] = "curve.";
static const double desk_tick = 0.001;

struct automation {
    driven target;
    smuck_task *task;    /**< Scheduled only while there is something to step, and time passes. */
    smuck_sample played; /**< The clock at the next step, in samples. */
    ARRAY(curve) curves;
    shaper *shapes;
    smuck_listener *listener;
    bool was_stopped; /**< So when the playhead next plays, the curves start again too. */
};

static double seconds_of(const automation *self, double samples)
{
    return samples / smuck_engine_sample_rate(self->target.engine);
}

static smuck_sample samples_to_next_tick(const automation *self)
{
    const smuck_playhead *head = self->target.head;
    const smuck_sample now = smuck_engine_now(self->target.engine);
    if (head && head->landed && head->next_tick > now) {
        return head->next_tick - now;
    }
    const smuck_sample length = llround((head ? head->tick_seconds : desk_tick) *
                                        smuck_engine_sample_rate(self->target.engine));
    return length > 0 ? length : 1;
}

/** What the last step has covered and is still to come. */
static smuck_sample samples_ahead(const automation *self)
{
    const smuck_sample due = smuck_task_due(self->task);
    return due < 0 ? 0 : due - smuck_engine_now(self->target.engine);
}

static double present(const automation *self)
{
    return seconds_of(self, (double)(self->played - samples_ahead(self)));
}

/** Halfway from now to the next step that is not now. */
static double midpoint(const automation *self)
{
    const smuck_sample ahead = samples_ahead(self);
    return present(self) +
           seconds_of(self, (double)(ahead ? ahead : samples_to_next_tick(self)) / 2);
}

static void step(void *context)
{
    automation *self = context;
    smuck_playhead *head = self->target.head;
    const bool is_timed = head && smuck_engine_is_live(head->engine);
    const double started = is_timed ? monotonic_time() : 0;
    const smuck_sample length = samples_to_next_tick(self);
    const double time = midpoint(self);
    bool goes_on = self->shapes;
    ARRAY_EACH (each, self->curves) {
        curve_step(each, &self->target, time);
        goes_on |= each->run != NULL;
    }
    if (self->shapes) {
        shaper_step(self->shapes, time);
    }
    if (goes_on) {
        self->played += length;
        smuck_task_schedule(self->task, smuck_engine_now(self->target.engine) + length);
    }
    if (is_timed) {
        head->seconds_spent += monotonic_time() - started;
    }
}

/** Has it step at this sample, or not until it is told to. */
static void set_going(automation *self, bool going)
{
    self->played -= samples_ahead(self);
    if (going) {
        smuck_task_schedule(self->task, smuck_engine_now(self->target.engine));
    } else {
        smuck_task_cancel(self->task);
    }
}

static bool time_passes(const automation *self)
{
    return self->target.head ? self->target.head->landed : !self->target.desk->halted;
}

void automation_follow_desk(automation *self)
{
    if (self) {
        set_going(self, time_passes(self));
    }
}

static void follow(void *context, const smuck_cue *cue)
{
    automation *self = context;
    if (cue->kind == SMUCK_CUE_ON && self->shapes) {
        shaper_start_note(self->shapes, cue, present(self), midpoint(self));
    }
    if (cue->note || cue->event) {
        return;
    }
    /* After a move, the controllers are as the score has them. */
    ARRAY_EACH (each, self->curves) {
        each->sent = each->is_whole ? NAN : each->sent;
        if (cue->kind == SMUCK_CUE_PLAY && self->was_stopped) {
            curve_rewind(each, &self->target, present(self));
        }
    }
    self->was_stopped =
        cue->kind == SMUCK_CUE_END || (cue->kind == SMUCK_CUE_PAUSE && !self->target.head->started);
    if (cue->kind != SMUCK_CUE_JUMP) {
        set_going(self, time_passes(self));
    }
    if (self->shapes && !time_passes(self)) {
        shaper_forget_notes(self->shapes);
    }
}

void automation_free(automation *self)
{
    if (!self) {
        return;
    }
    ARRAY_EACH (each, self->curves) {
        curve_close(each);
    }
    ARRAY_EACH (input, self->target.inputs) {
        free(input->name);
    }
    ARRAY_FREE(self->curves);
    ARRAY_FREE(self->target.inputs);
    shaper_free(self->shapes);
    smuck_listener_free(self->listener);
    smuck_task_free(self->task);
    free(self);
}

/** Makes `*owned` unless there is one. */
static smuck_status equip(automation **owned, driven target, smuck_error *error)
{
    if (!target.engine) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "the playhead is not attached");
    }
    automation *self = *owned ? NULL : calloc(1, sizeof *self);
    if (self) {
        self->target = target;
        self->task = smuck_task_new(target.engine, step, self);
        self->listener = target.head ? smuck_playhead_listen(target.head, follow, self) : NULL;
        if (self->task && (self->listener || !target.head)) {
            *owned = self;
        } else {
            automation_free(self);
        }
    }
    return smuck_check(error, *owned ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

static driver_source source_of(const automation *self, smuck_arctic *program,
                               const smuck_warnings *failures)
{
    return (driver_source){program,
                           failures ? *failures : *smuck_engine_warnings(self->target.engine)};
}

static smuck_status set_curve(automation *self, const char *path, smuck_arctic *program,
                              const smuck_warnings *failures, smuck_error *error)
{
    if (!ARRAY_RESERVE(self->curves, self->curves.count + 1)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    size_t index = 0;
    while (index < self->curves.count && strcmp(self->curves.items[index].path, path) != 0) {
        index++;
    }
    curve *place = &self->curves.items[index];
    curve *before = index < self->curves.count ? place : NULL;
    if (!program) {
        if (before) {
            curve_stop(before); /* It stays, as the next may need its rate or its inputs. */
        }
        return before ? SMUCK_OK
                      : smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' has no curve", path);
    }
    curve made;
    const smuck_status status =
        curve_open(&made, &self->target, path, source_of(self, program, failures), before, error);
    if (status) {
        return status;
    }
    if (before) {
        curve_close(before);
    }
    self->curves.count += !before;
    made.began = present(self);
    *place = made;
    if (time_passes(self)) {
        set_going(self, true);
    } else {
        curve_foretell(place, &self->target, midpoint(self));
    }
    return SMUCK_OK;
}

smuck_status smuck_playhead_automate(smuck_playhead *head, const char *path, smuck_arctic *program,
                                     const smuck_warnings *failures, smuck_error *error)
{
    const smuck_status status = equip(&head->automation, (driven){head->engine, head}, error);
    return status ? status : set_curve(head->automation, path, program, failures, error);
}

smuck_status smuck_playhead_shape(smuck_playhead *head, smuck_arctic *program,
                                  const smuck_warnings *failures, smuck_error *error)
{
    const smuck_status status = equip(&head->automation, (driven){head->engine, head}, error);
    if (status) {
        return status;
    }
    automation *self = head->automation;
    smuck_error fault;
    if (program && shapes_check(head, program, &fault)) {
        return smuck_fail(error, fault.status, "%s", fault.message);
    }
    shaper *made = program ? shaper_new(&self->target, source_of(self, program, failures)) : NULL;
    if (program && !made) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    shaper_free(self->shapes);
    self->shapes = made;
    set_going(self, time_passes(self));
    return SMUCK_OK;
}

/** What follows `prefix` in `path`, or null. */
static const char *after(const char *prefix, const char *path)
{
    return strncmp(path, prefix, strlen(prefix)) == 0 ? path + strlen(prefix) : NULL;
}

bool automation_claims(const char *path)
{
    return after(input_prefix, path) || after(curve_prefix, path) || strcmp(path, "shapes") == 0;
}

static const declaration *find_input(const automation *self, const char *path, smuck_error *error)
{
    const char *name = after(input_prefix, path);
    if (!name) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' can only be set, to an expression or off",
                   path);
        return NULL;
    }
    const declaration *found =
        self && self->shapes ? arctic_find_input(shaper_program(self->shapes), name) : NULL;
    for (size_t i = 0; self && !found && i < self->curves.count; i++) {
        found = arctic_find_input(self->curves.items[i].source.program, name);
    }
    if (!found) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "no curve or shape declares 'in %s'", name);
    }
    return found;
}

static input_setting *find_setting(const automation *self, const char *name)
{
    ARRAY_EACH (input, self->target.inputs) {
        if (strcmp(input->name, name) == 0) {
            return input;
        }
    }
    return NULL;
}

smuck_status automation_get(const automation *self, const char *path, double *value,
                            smuck_error *error)
{
    const declaration *input = find_input(self, path, error);
    if (!input) {
        return SMUCK_ERROR_ARGUMENT;
    }
    const input_setting *known = find_setting(self, input->name);
    *value = known ? known->value : input->initial;
    return SMUCK_OK;
}

/** Null if memory ran out. */
static input_setting *store_input(automation *self, const char *name, double value)
{
    input_setting *known = find_setting(self, name);
    if (!known) {
        char *copy = strdup(name);
        if (!copy || !ARRAY_PUSH(self->target.inputs, (input_setting){copy})) {
            free(copy);
            return NULL;
        }
        known = &ARRAY_LAST(self->target.inputs);
    }
    known->value = value;
    return known;
}

bool automation_copy(const automation *original, smuck_playhead *head, smuck_desk *desk)
{
    automation **owned = head ? &head->automation : &desk->automation;
    if (!original || equip(owned, (driven){head ? head->engine : desk->engine, head, desk}, NULL)) {
        return !original;
    }
    automation *self = *owned;
    bool copied = ARRAY_RESERVE(self->curves, original->curves.count);
    for (size_t i = 0; copied && i < original->curves.count; i++) {
        const curve *each = &original->curves.items[i];
        char *path = strdup(each->path);
        self->curves.items[self->curves.count++] =
            (curve){{arctic_retain(each->source.program)}, path, .is_off = true};
        copied = path;
    }
    ARRAY_EACH (input, original->target.inputs) {
        copied = copied && store_input(self, input->name, input->value);
    }
    if (copied && original->shapes) {
        self->shapes = shaper_new(&self->target, (driver_source){shaper_program(original->shapes)});
        copied = self->shapes;
    }
    return copied;
}

static smuck_status set_input(automation *self, const char *path, double value, smuck_error *error)
{
    const declaration *input = find_input(self, path, error);
    if (!input) {
        return SMUCK_ERROR_ARGUMENT;
    }
    if (!isfinite(value)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' takes a finite number", path);
    }
    const input_setting *known = store_input(self, input->name, value);
    if (!known) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    ARRAY_EACH (each, self->curves) {
        curve_set_input(each, known->name, value);
        if (!time_passes(self) && each->began == present(self)) {
            curve_foretell(each, &self->target, midpoint(self));
        }
    }
    if (self->shapes) {
        shaper_set_input(self->shapes, known->name, value);
    }
    return SMUCK_OK;
}

/** Leaves `*program` null for "off". */
static smuck_status read_program(const char *path, const char *text, smuck_arctic **program,
                                 smuck_error *error)
{
    if (!text || decimal_parse(text, &(double){0})) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "'%s' takes an expression or off, and not a number", path);
    }
    if (strcmp(text, "off") == 0) {
        return SMUCK_OK;
    }
    smuck_error fault;
    *program = smuck_arctic_parse(text, "<curve>", 0, &fault);
    return *program ? SMUCK_OK : smuck_fail(error, fault.status, "%s", fault.message);
}

static smuck_status set_path(automation *self, const char *path, const char *text, double value,
                             smuck_error *error)
{
    if (after(input_prefix, path)) {
        return set_input(self, path, !text || decimal_parse(text, &value) ? value : NAN, error);
    }
    smuck_arctic *program = NULL;
    const char *target = after(curve_prefix, path);
    smuck_status status = read_program(path, text, &program, error);
    if (!status && target) {
        status = set_curve(self, target, program, NULL, error);
    } else if (!status && self->target.head) {
        status = smuck_playhead_shape(self->target.head, program, NULL, error);
    } else if (!status) {
        status = smuck_fail(error, SMUCK_ERROR_ARGUMENT, "only a score's notes can be shaped");
    }
    smuck_arctic_free(program);
    return status;
}

smuck_status automation_set(smuck_playhead *head, const char *path, const char *text, double value,
                            smuck_error *error)
{
    const smuck_status status = equip(&head->automation, (driven){head->engine, head}, error);
    return status ? status : set_path(head->automation, path, text, value, error);
}

smuck_status automation_set_on_desk(smuck_desk *desk, const char *path, const char *text,
                                    double value, smuck_error *error)
{
    const smuck_status status = equip(&desk->automation, (driven){desk->engine, NULL, desk}, error);
    return status ? status : set_path(desk->automation, path, text, value, error);
}
