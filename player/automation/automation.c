/*
 * Steps curves and shapes, on the very samples at which their playhead reads its rate. A step sets
 * what holds until the next, so it reads each function halfway there: then the steps add up to the
 * function's integral.
 */
#include "automation.h"

#include "drivers.h"

#include "playhead/playhead.h"

#include <support/decimal.h>
#include <support/monotonic.h>

#include <math.h>

static const char input_prefix[] = "in.";
static const char curve_prefix[] = "curve.";
static const double desk_tick = 0.001;

typedef struct {
    extension base;
    driver_context shared;
    smuck_task *task;    /**< Scheduled only while there is something to step, and time passes. */
    smuck_sample played; /**< Samples played by the next step. */
    ARRAY(curve) curves;
    shaper shapes;
    smuck_listener *listener;
} automation;

static double seconds_of(const automation *self, double samples)
{
    return samples / smuck_engine_sample_rate(self->shared.engine);
}

static smuck_sample samples_to_next_tick(const automation *self)
{
    const smuck_playhead *head = self->shared.target.head;
    const smuck_sample now = smuck_engine_now(self->shared.engine);
    if (head && head->landed && head->next_tick > now) {
        return head->next_tick - now;
    }
    const smuck_sample length = llround((head ? head->tick_seconds : desk_tick) *
                                        smuck_engine_sample_rate(self->shared.engine));
    return length > 0 ? length : 1;
}

/** What the last step has covered and is still to come. */
static smuck_sample samples_ahead(const automation *self)
{
    const smuck_sample due = smuck_task_due(self->task);
    return due < 0 ? 0 : due - smuck_engine_now(self->shared.engine);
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
    smuck_playhead *head = self->shared.target.head;
    const bool is_timed = head && smuck_engine_is_live(head->engine);
    const double started = is_timed ? monotonic_time() : 0;
    const smuck_sample length = samples_to_next_tick(self);
    const double time = midpoint(self);
    bool goes_on = self->shapes.source.program;
    ARRAY_EACH (each, self->curves) {
        curve_step(each, time);
        goes_on |= each->run != NULL;
    }
    shaper_step(&self->shapes, time);
    if (goes_on) {
        self->played += length;
        smuck_task_schedule(self->task, smuck_engine_now(self->shared.engine) + length);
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
        smuck_task_schedule(self->task, smuck_engine_now(self->shared.engine));
    } else {
        smuck_task_cancel(self->task);
    }
}

static bool time_passes(const automation *self)
{
    return self->shared.target.head ? self->shared.target.head->landed
                                    : !self->shared.target.desk->halted;
}

static void follow_owner(extension *base)
{
    automation *self = (automation *)base;
    set_going(self, time_passes(self));
    for (size_t i = 0; self->shared.target.head && i < self->curves.count; i++) {
        curve_rewind(&self->curves.items[i], present(self));
        curve_preset_rate(&self->curves.items[i], midpoint(self));
    }
}

static void follow_playhead(void *context, const smuck_cue *cue)
{
    automation *self = context;
    if (cue->kind == SMUCK_CUE_ON && self->shapes.source.program) {
        shaper_start_note(&self->shapes, cue, present(self), midpoint(self));
    }
    if (cue->note || cue->event) {
        return;
    }
    /* After a move, the controllers are as the score has them. */
    ARRAY_EACH (each, self->curves) {
        each->sent = each->is_whole ? NAN : each->sent;
    }
    if (cue->kind != SMUCK_CUE_JUMP) {
        set_going(self, time_passes(self));
    }
    if (!time_passes(self)) {
        shaper_forget_notes(&self->shapes);
    }
}

static void free_automation(extension *base)
{
    automation *self = (automation *)base;
    ARRAY_EACH (each, self->curves) {
        curve_close(each);
    }
    ARRAY_FREE(self->curves);
    named_values_clear(&self->shared.inputs);
    shaper_reset(&self->shapes, NULL, (driver_source){0});
    smuck_listener_free(self->listener);
    smuck_task_free(self->task);
    free(self);
}

/** Finds the target's automation, or makes it. */
static smuck_status automation_of(automation_target target, automation **found, smuck_error *error)
{
    extension **owned = target.head ? &target.head->automation : &target.desk->automation;
    smuck_engine *engine = target.head ? target.head->engine : target.desk->engine;
    if (!engine) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "the playhead is not attached");
        return SMUCK_ERROR_ARGUMENT;
    }
    automation *self = *owned ? NULL : malloc(sizeof *self);
    if (self) {
        *self = (automation){{free_automation, follow_owner}, {engine, target}};
        self->task = smuck_task_new(engine, step, self);
        self->listener =
            target.head ? smuck_playhead_listen(target.head, follow_playhead, self) : NULL;
        if (self->task && (self->listener || !target.head)) {
            *owned = &self->base;
        } else {
            free_automation(&self->base);
        }
    }
    *found = (automation *)*owned;
    const smuck_status status = *found ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    smuck_check(error, status);
    return status;
}

static smuck_status set_curve(automation *self, const char *path, driver_source source,
                              smuck_error *error)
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
    if (!source.program) {
        if (before) {
            curve_stop(before); /* It stays, as the next may need its rate or its inputs. */
        }
        return before ? SMUCK_OK
                      : smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' has no curve", path);
    }
    curve made;
    const smuck_status status = curve_open(&made, &self->shared, path, source, before, error);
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
        curve_preset_rate(place, midpoint(self));
    }
    return SMUCK_OK;
}

static smuck_status set_shapes(automation *self, driver_source source, smuck_error *error)
{
    if (!self->shared.target.head) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "only a score's notes can be shaped");
    }
    if (source.program && shapes_check(self->shared.target.head, source.program, error)) {
        return SMUCK_ERROR_INPUT;
    }
    shaper_reset(&self->shapes, &self->shared, source);
    set_going(self, time_passes(self));
    return SMUCK_OK;
}

smuck_status automation_set_program(automation_target target, const char *path,
                                    smuck_arctic *program, const smuck_warnings *failures,
                                    smuck_error *error)
{
    automation *self = NULL;
    const smuck_status status = automation_of(target, &self, error);
    if (status) {
        return status;
    }
    const driver_source source = {program, failures ? *failures
                                                    : *smuck_engine_warnings(self->shared.engine)};
    return path ? set_curve(self, path, source, error) : set_shapes(self, source, error);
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
    const smuck_arctic *shapes = self ? self->shapes.source.program : NULL;
    const declaration *found = shapes ? arctic_find_input(shapes, name) : NULL;
    for (size_t i = 0; self && !found && i < self->curves.count; i++) {
        found = arctic_find_input(self->curves.items[i].source.program, name);
    }
    if (!found) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "no curve or shape declares 'in %s'", name);
    }
    return found;
}

smuck_status automation_get(const extension *owned, const char *path, double *value,
                            smuck_error *error)
{
    const automation *self = (const automation *)owned;
    const declaration *input = find_input(self, path, error);
    if (!input) {
        return SMUCK_ERROR_ARGUMENT;
    }
    const named_value *known = named_values_find(&self->shared.inputs, input->name);
    *value = known ? known->value : input->initial;
    return SMUCK_OK;
}

bool automation_copy(automation_target target, const extension *owned)
{
    const automation *original = (const automation *)owned;
    automation *self = NULL;
    if (!original || automation_of(target, &self, NULL)) {
        return !original;
    }
    bool copied = ARRAY_RESERVE(self->curves, original->curves.count);
    for (size_t i = 0; copied && i < original->curves.count; i++) {
        const curve *each = &original->curves.items[i];
        char *path = strdup(each->path);
        self->curves.items[self->curves.count++] =
            (curve){&self->shared, {arctic_retain(each->source.program)}, path, .is_off = true};
        copied = path;
    }
    ARRAY_EACH (input, original->shared.inputs) {
        copied = copied && named_values_set(&self->shared.inputs, input->name, input->value);
    }
    shaper_reset(&self->shapes, &self->shared, (driver_source){original->shapes.source.program});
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
    if (!named_values_set(&self->shared.inputs, input->name, value)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    ARRAY_EACH (each, self->curves) {
        curve_set_input(each, input->name, value);
        if (!time_passes(self) && each->began == present(self)) {
            curve_preset_rate(each, midpoint(self));
        }
    }
    shaper_set_input(&self->shapes, input->name, value);
    return SMUCK_OK;
}

smuck_status automation_set(automation_target target, const char *path, const char *text,
                            double value, smuck_error *error)
{
    if (after(input_prefix, path)) {
        extension *owned = target.head ? target.head->automation : target.desk->automation;
        value = !text || decimal_parse(text, &value) ? value : NAN;
        return set_input((automation *)owned, path, value, error);
    }
    if (!text || decimal_parse(text, &value)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "'%s' takes an expression or off, and not a number", path);
    }
    smuck_error fault = {SMUCK_OK};
    smuck_arctic *program =
        strcmp(text, "off") == 0 ? NULL : smuck_arctic_parse(text, "<curve>", 0, &fault);
    const smuck_status status =
        fault.status
            ? smuck_fail(error, fault.status, "%s", fault.message)
            : automation_set_program(target, after(curve_prefix, path), program, NULL, error);
    smuck_arctic_free(program);
    return status;
}
