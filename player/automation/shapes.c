/* Note shapes. Each note has a run of its own, whose outputs set the parameters of its voice. */
#include "drivers.h"

#include <math.h>
#include <stdio.h>

/** A note of no length, or one that is held, is shaped as if it were this long. */
static const double shortest_note = 1e-6;
static const double longest_note = 86400;

static const declaration *prototype_called(const smuck_arctic *program, const char *name)
{
    const declaration *found = arctic_find(program->root->scope, name);
    return found && found->role == ROLE_PROTOTYPE ? found : NULL;
}

/** The prototype with the part's name, else `Part0` or the like, else `Part`. May be null. */
static const declaration *shape_of(const smuck_arctic *program, const smuck_playhead *head,
                                   size_t part)
{
    const smuck_score *score = smuck_playhead_score(head);
    ARRAY_EACH (each, program->root->scope->declared) {
        if ((*each)->role == ROLE_PROTOTYPE &&
            smuck_score_part_is_called(score, part, (*each)->name)) {
            return *each;
        }
    }
    char numbered[32];
    snprintf(numbered, sizeof numbered, "Part%zu", part);
    const declaration *found = prototype_called(program, numbered);
    return found ? found : prototype_called(program, "Part");
}

static smuck_status check_shape(const smuck_arctic *program, const declaration *shape,
                                const smuck_desk *desk, smuck_error *error)
{
    if (shape->parameters->declared.count > 2) {
        return ARCTIC_FAIL(program, shape->place, error, SMUCK_ERROR_INPUT,
                           "a note's shape is given only a pitch and a velocity");
    }
    bool sets_something = false;
    for (const written_variable *each = shape->body->writes; each; each = each->next) {
        const declaration *variable = each->variable;
        if (variable->is_output && desk->instrument && !desk_instrument_has(desk, variable->name)) {
            return ARCTIC_FAIL(program, shape->place, error, SMUCK_ERROR_INPUT,
                               "'%s' sets '%s', which the voices of %s do not have; the sine, "
                               "modules and patches can be shaped",
                               shape->name, variable->name, desk->instrument->name);
        }
        sets_something |= variable->is_output;
    }
    return sets_something ? SMUCK_OK
                          : ARCTIC_FAIL(program, shape->place, error, SMUCK_ERROR_INPUT,
                                        "'%s' assigns no 'out' function", shape->name);
}

smuck_status shapes_check(smuck_playhead *head, const smuck_arctic *program, smuck_error *error)
{
    bool shapes_something = false;
    for (size_t i = 0; i < smuck_score_part_count(smuck_playhead_score(head)); i++) {
        const declaration *shape = shape_of(program, head, i);
        const smuck_desk *desk = smuck_playhead_desk(head, i);
        if (shape && desk && check_shape(program, shape, desk, error)) {
            return SMUCK_ERROR_INPUT;
        }
        shapes_something |= shape != NULL;
    }
    return shapes_something
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_INPUT,
                            "%s: no prototype has the name of a part; 'Part0' is for the first "
                            "part, and 'Part' for any",
                            program->name);
}

static void end_note(shaped_note *note)
{
    smuck_arctic_run_free(note->run);
    *note = (shaped_note){0};
}

void shaper_forget_notes(shaper *self)
{
    ARRAY_EACH (note, self->notes) {
        end_note(note);
    }
    ARRAY_FREE(self->notes);
}

void shaper_reset(shaper *self, const driver_context *shared, driver_source source)
{
    if (source.program) {
        arctic_retain(source.program);
    }
    shaper_forget_notes(self);
    smuck_arctic_free(self->source.program);
    *self = (shaper){shared, source};
}

static void fail(shaper *self, shaped_note *note, const smuck_error *error)
{
    if (!self->has_failed) {
        smuck_warn(&self->source.failures, "%s\nsuch notes are not shaped", error->message);
    }
    self->has_failed = true;
    self->has_given_up |= error->status == SMUCK_ERROR_LIMIT;
    end_note(note);
}

static void step_note(shaper *self, shaped_note *note, double time)
{
    smuck_desk *desk = smuck_playhead_desk(self->shared->target.head, note->part);
    if (desk != note->desk) {
        end_note(note); /* An edit has moved its part. */
        return;
    }
    smuck_error error;
    smuck_status status = smuck_arctic_advance(note->run, time, &error);
    for (size_t i = 0; !status && desk->instrument && i < note->run->outputs.count; i++) {
        arctic_output *output = &note->run->outputs.items[i];
        if (output->has_value && output->held != output->sent) {
            output->sent = output->held;
            status = smuck_desk_set_voice(desk, note->voice,
                                          smuck_arctic_output(self->source.program, i),
                                          output->held, &error);
        }
    }
    if (status) {
        fail(self, note, &error);
    } else if (arctic_is_over(note->run)) {
        end_note(note);
    }
}

void shaper_step(shaper *self, double time)
{
    size_t kept = 0;
    ARRAY_EACH (note, self->notes) {
        if (note->run) {
            step_note(self, note, time);
        }
        if (note->run) {
            self->notes.items[kept++] = *note;
        }
    }
    self->notes.count = kept;
}

static smuck_status instantiate(shaper *self, shaped_note *note, const declaration *shape,
                                const smuck_played_note *played, double start, smuck_error *error)
{
    smuck_arctic *program = self->source.program;
    /* The part or its instrument may be new. */
    if (check_shape(program, shape, note->desk, error)) {
        return error->status;
    }
    note->run = driver_start(self->shared, program, RUN_SHAPE, self->notes_started++, error);
    const double seconds = fmin(fmax(played->seconds, shortest_note), longest_note);
    const double arguments[] = {played->pitch, played->velocity};
    if (!note->run || smuck_arctic_advance(note->run, start, error) ||
        arctic_call(note->run, shape, seconds, arguments, error)) {
        return error->status;
    }
    return smuck_check(error, ARRAY_PUSH(self->notes, *note) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

void shaper_start_note(shaper *self, const smuck_cue *cue, double start, double time)
{
    ARRAY_EACH (note, self->notes) {
        if (note->desk == cue->desk && note->voice == cue->voice) {
            end_note(note);
        }
    }
    const declaration *shape =
        self->has_given_up ? NULL
                           : shape_of(self->source.program, self->shared->target.head, cue->part);
    if (!shape || !cue->desk) {
        return;
    }
    smuck_error error;
    shaped_note note = {NULL, cue->desk, cue->part, cue->voice};
    if (instantiate(self, &note, shape, cue->note, start, &error)) {
        fail(self, &note, &error);
    } else {
        step_note(self, &ARRAY_LAST(self->notes), time);
    }
}

void shaper_set_input(shaper *self, const char *name, double value)
{
    smuck_error error;
    ARRAY_EACH (note, self->notes) {
        if (note->run && arctic_find_input(self->source.program, name) &&
            smuck_arctic_set(note->run, name, value, &error)) {
            fail(self, note, &error);
        }
    }
}
