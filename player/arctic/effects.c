/*
 * What each expression may do. A run instantiates things only as their time comes, so this is how
 * it knows whether a variable can still be added to, and what must be instantiated first or early.
 * Each fact spreads from where it is true to what encloses that, and on to every caller.
 */
#include "program.h"

enum { MAX_WRITES = 10 * 1000 * 1000 };

typedef struct {
    smuck_arctic *program;
    expression_list waiting;
    size_t writes;
    smuck_status status;
} tracer;

static void push(tracer *self, expression_list *list, expression *item)
{
    if (!ARRAY_PUSH(*list, item)) {
        self->status = SMUCK_ERROR_MEMORY;
    }
}

static void visit_all(tracer *self, const expression_list *list)
{
    ARRAY_EACH (each, *list) {
        push(self, &self->waiting, *each);
    }
}

static void spread_trait(tracer *self, expression *from, expression_trait trait)
{
    push(self, &self->waiting, from);
    while (self->waiting.count > 0) {
        expression *at = self->waiting.items[--self->waiting.count];
        for (; at && !(at->traits & trait); at = at->parent) {
            at->traits |= trait;
            if (at->defines) {
                visit_all(self, &at->defines->uses);
            }
        }
    }
}

/** False if it has been noted already, or if the variable means nothing outside `at`. */
static bool note_write(tracer *self, expression *at, declaration *variable)
{
    if ((at->writes && at->writes->variable == variable) ||
        (at->form == FORM_COLLECTION && at->scope == variable->scope)) {
        return false;
    }
    written_variable *link = arctic_allocate(self->program, sizeof *link);
    if (!link || ++self->writes > MAX_WRITES) {
        self->status = link ? SMUCK_ERROR_LIMIT : SMUCK_ERROR_MEMORY;
        return false;
    }
    *link = (written_variable){variable, at->writes};
    at->writes = link;
    if (at->parent && at->parent->form == FORM_COLLECTION) {
        push(self, &variable->writers, at);
    }
    return true;
}

static void spread_write(tracer *self, declaration *variable)
{
    visit_all(self, &variable->uses);
    while (self->waiting.count > 0 && !self->status) {
        expression *at = self->waiting.items[--self->waiting.count];
        while (at && note_write(self, at, variable)) {
            if (at->defines) {
                visit_all(self, &at->defines->uses);
            }
            at = at->previous && at->parent->form == FORM_SEQUENCE ? at->previous : at->parent;
        }
    }
}

static void trace_traits(tracer *self)
{
    unsigned found = 0;
    ARRAY_EACH (each, self->program->expressions) {
        expression *at = *each;
        if (at->form == FORM_SAMPLE) {
            spread_trait(self, at, TRAIT_SAMPLES);
            self->program->remembers |= at->first->form != FORM_TIME;
        } else if (at->form == FORM_SHIFT && at->first->next->form != FORM_NUMBER) {
            spread_trait(self, at, TRAIT_REACHES_BACK);
        }
        found |= at->traits;
    }
    self->program->remembers |= found == (TRAIT_SAMPLES | TRAIT_REACHES_BACK);
}

smuck_status arctic_trace_effects(smuck_arctic *program, smuck_error *error)
{
    tracer self = {program};
    trace_traits(&self);
    ARRAY_EACH (names, program->scopes) {
        ARRAY_EACH (each, (*names)->declared) {
            if (!self.status && ((*each)->is_read || (*each)->is_output)) {
                spread_write(&self, *each);
            }
        }
    }
    ARRAY_FREE(self.waiting);
    if (self.status == SMUCK_ERROR_LIMIT) {
        return ARCTIC_FAIL(program, program->root->place, error, self.status,
                           "too many variables are assigned in too many places");
    }
    return smuck_check(error, self.status);
}
