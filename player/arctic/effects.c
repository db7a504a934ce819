/*
 * What each expression may do. A run instantiates things only as their time comes, so this is how
 * it knows whether a variable can still be added to, and what must be instantiated first or early.
 * Each fact spreads from where it is true to what encloses that, and on to every caller.
 */
#include "program.h"

enum { MAX_WRITES = 10 * 1000 * 1000 };

typedef struct {
    arctic_trap *trap;
    expression_list *waiting;
    size_t writes;
} tracer;

static void visit_all(tracer *self, const expression_list *list)
{
    ARRAY_EACH (each, *list) {
        ARCTIC_PUSH(self->trap, *self->waiting, *each);
    }
}

static void spread_trait(tracer *self, expression *from, expression_trait trait)
{
    ARCTIC_PUSH(self->trap, *self->waiting, from);
    while (self->waiting->count > 0) {
        expression *at = self->waiting->items[--self->waiting->count];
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
    if (++self->writes > MAX_WRITES) {
        arctic_fail(self->trap, self->trap->program->root->place, SMUCK_ERROR_LIMIT,
                    "too many variables are assigned in too many places");
    }
    written_variable *link = arctic_allocate(self->trap, sizeof *link);
    *link = (written_variable){variable, at->writes};
    at->writes = link;
    if (at->parent && at->parent->form == FORM_COLLECTION) {
        ARCTIC_PUSH(self->trap, variable->writers, at);
    }
    return true;
}

static void spread_write(tracer *self, declaration *variable)
{
    visit_all(self, &variable->uses);
    while (self->waiting->count > 0) {
        expression *at = self->waiting->items[--self->waiting->count];
        while (at && note_write(self, at, variable)) {
            if (at->defines) {
                visit_all(self, &at->defines->uses);
            }
            at = at->previous && at->parent->form == FORM_SEQUENCE ? at->previous : at->parent;
        }
    }
}

void arctic_trace_effects(arctic_trap *trap, expression_list *waiting)
{
    smuck_arctic *program = trap->program;
    tracer self = {trap, waiting};
    unsigned found = 0;
    ARRAY_EACH (each, program->expressions) {
        expression *at = *each;
        if (at->form == FORM_SAMPLE) {
            spread_trait(&self, at, TRAIT_SAMPLES);
            program->keeps_past |= at->first->form != FORM_TIME;
        } else if (at->form == FORM_SHIFT && at->first->next->form != FORM_NUMBER) {
            spread_trait(&self, at, TRAIT_REACHES_BACK);
        }
        found |= at->traits;
    }
    program->keeps_past |= found == (TRAIT_SAMPLES | TRAIT_REACHES_BACK);
    ARRAY_EACH (names, program->scopes) {
        ARRAY_EACH (each, (*names)->declared) {
            if ((*each)->is_read || (*each)->is_output) {
                spread_write(&self, *each);
            }
        }
    }
}
