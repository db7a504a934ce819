/* Binds each name to its declaration, wherever in its brackets that stands, or to a built-in. */
#include "program.h"

#include <support/names.h>

#include <math.h>

typedef struct {
    const char *name;
    expression_form form;
    uint8_t least; /**< Arguments. */
    uint8_t most;
    const char *usage;
    operation operation;
    double number;
} built_in;

static const built_in built_ins[] = {
    {"unit", FORM_LEVEL, .number = 1},
    {"zero", FORM_LEVEL, .number = 0},
    {"ramp", FORM_RAMP},
    {"sin", FORM_SIN, 1, 1, "(hertz)"},
    {"play", FORM_PLAY, 1, 2, "(pitch, velocity)"},
    {"repeat", FORM_REPEAT, 2, 2, "(prototype, count)"},
    {"irnd", FORM_IRND, 1, 1, "(bound)"},
    {"time", FORM_TIME},
    {"dur", FORM_DUR},
    {"min", FORM_OPERATION, 2, 2, "(a, b)", OPERATION_MIN},
    {"max", FORM_OPERATION, 2, 2, "(a, b)", OPERATION_MAX},
    {"abs", FORM_OPERATION, 1, 1, "(a)", OPERATION_ABS},
    {"true", FORM_NUMBER, .number = 1},
    {"false", FORM_NUMBER, .number = 0},
    {"forever", FORM_NUMBER, .number = INFINITY},
};

static _Noreturn void fail_unknown(arctic_trap *trap, const expression *use)
{
    name_search search = {.typed = use->name};
    for (const scope *names = use->scope; names; names = names->outer) {
        ARRAY_EACH (each, names->declared) {
            name_search_offer(&search, (*each)->name);
        }
    }
    for (size_t i = 0; use->form == FORM_NAME && i < COUNT_OF(built_ins); i++) {
        name_search_offer(&search, built_ins[i].name);
    }
    if (search.best && strlen(use->name) > 2) {
        ARCTIC_REFUSE(trap, use, "unknown name '%s'; did you mean '%s'?", use->name, search.best);
    }
    if (use->form == FORM_NAME) {
        ARCTIC_REFUSE(trap, use, "unknown name '%s'", use->name);
    }
    ARCTIC_REFUSE(trap, use, "unknown name '%s'; declare it with '%s %s;'", use->name,
                  use->form == FORM_ASSIGN ? "value" : "sum", use->name);
}

static void bind_built_in(arctic_trap *trap, expression *use)
{
    for (const built_in *each = built_ins; each < built_ins + COUNT_OF(built_ins); each++) {
        if (use->form != FORM_NAME || strcmp(each->name, use->name) != 0) {
            continue;
        }
        if (use->count < each->least || use->count > each->most) {
            each->usage ? ARCTIC_REFUSE(trap, use, "expected %s%s", each->name, each->usage)
                        : ARCTIC_REFUSE(trap, use, "'%s' takes no arguments", each->name);
        }
        use->form = each->form;
        use->operation = each->operation;
        use->number = each->number;
        trap->program->has_notes |= each->form == FORM_PLAY;
        return;
    }
    fail_unknown(trap, use);
}

static void bind_declared(arctic_trap *trap, expression *use, declaration *named)
{
    static const char *const refusals[] = {
        [ROLE_VALUE] = "is a value, so it takes := and not +=",
        [ROLE_SUM] = "is a sum, so it takes += and not :=",
        [ROLE_INPUT] = "is an input, and cannot be assigned",
        [ROLE_PARAMETER] = "is a parameter, and cannot be assigned",
        [ROLE_PROTOTYPE] = "is a prototype, and cannot be assigned",
    };
    if (use->form != FORM_NAME) {
        if (named->role != (use->form == FORM_ASSIGN ? ROLE_VALUE : ROLE_SUM)) {
            ARCTIC_REFUSE(trap, use, "'%s' %s", use->name, refusals[named->role]);
        }
        ARCTIC_PUSH(trap, named->uses, use);
    } else if (named->role == ROLE_PROTOTYPE) {
        const size_t wanted = named->parameters->declared.count;
        if (use->count != wanted) {
            ARCTIC_REFUSE(trap, use, "'%s' takes %zu argument%s, not %zu", use->name, wanted,
                          wanted == 1 ? "" : "s", use->count);
        }
        use->form = FORM_CALL;
        ARCTIC_PUSH(trap, named->uses, use);
    } else if (use->count > 1) {
        ARCTIC_REFUSE(trap, use, "expected %s(time)", use->name);
    } else {
        use->form = use->count == 0 ? FORM_READ : FORM_SAMPLE;
        named->is_read = true;
    }
}

void arctic_resolve(arctic_trap *trap)
{
    smuck_arctic *program = trap->program;
    ARRAY_EACH (each, program->expressions) {
        expression *use = *each;
        for (const scope *names = use->scope; use->name && names && !use->named;
             names = names->outer) {
            use->named = arctic_find(names, use->name);
        }
        if (use->named) {
            bind_declared(trap, use, use->named);
        } else if (use->name) {
            bind_built_in(trap, use);
        }
    }
    ARRAY_EACH (each, program->expressions) {
        const declaration *named = (*each)->named;
        if (named && named->role == ROLE_VALUE && named->uses.count == 0) {
            ARCTIC_REFUSE(trap, *each, "'%s' is never assigned", named->name);
        }
    }
    ARRAY_EACH (each, program->root->scope->declared) {
        if ((*each)->is_output) {
            ARCTIC_PUSH(trap, program->outputs, *each);
        }
    }
}
