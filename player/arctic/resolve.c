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
    {"unit", FORM_UNIT},
    {"zero", FORM_ZERO},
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

#define FAIL_AT(at, ...) ARCTIC_FAIL(program, (at)->place, error, SMUCK_ERROR_INPUT, __VA_ARGS__)

static int compare_declarations(const void *a, const void *b)
{
    const declaration *first = *(declaration *const *)a;
    const declaration *second = *(declaration *const *)b;
    const int by_name = strcmp(first->name, second->name);
    return by_name ? by_name : (first->slot > second->slot) - (first->slot < second->slot);
}

static int compare_name(const void *name, const void *declared)
{
    return strcmp(name, (*(declaration *const *)declared)->name);
}

declaration *arctic_find(const scope *within, const char *name)
{
    declaration **found = within->sorted.count == 0
                              ? NULL
                              : bsearch(name, within->sorted.items, within->sorted.count,
                                        sizeof *within->sorted.items, compare_name);
    return found ? *found : NULL;
}

const declaration *arctic_find_input(const smuck_arctic *program, const char *name)
{
    const declaration *found = arctic_find(program->root->scope, name);
    return found && found->role == ROLE_INPUT ? found : NULL;
}

/** Several prototypes may each declare the input or the output that they share. */
static bool restates(const declaration *later, const declaration *earlier)
{
    return (later->is_hoisted || earlier->is_hoisted) && later->role == earlier->role &&
           later->is_output == earlier->is_output && later->initial == earlier->initial;
}

static smuck_status sort_scope(const smuck_arctic *program, scope *names, smuck_error *error)
{
    ARRAY_EACH (each, names->declared) {
        (*each)->slot = names->sorted.count;
        if (!ARRAY_PUSH(names->sorted, *each)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    ARRAY_SORT(names->sorted, compare_declarations);
    size_t kept = 0;
    ARRAY_EACH (each, names->sorted) {
        const declaration *before = kept > 0 ? names->sorted.items[kept - 1] : NULL;
        if (!before || strcmp(before->name, (*each)->name) != 0) {
            names->sorted.items[kept++] = *each;
        } else if (restates(*each, before)) {
            (*each)->is_output = false;
        } else {
            return FAIL_AT(*each, "'%s' is already declared, on line %d", before->name,
                           before->place.line);
        }
    }
    names->sorted.count = kept;
    return SMUCK_OK;
}

static smuck_status fail_unknown(const smuck_arctic *program, const expression *use,
                                 smuck_error *error)
{
    name_search search = {.typed = use->name};
    for (const scope *names = use->scope; names; names = names->outer) {
        ARRAY_EACH (each, names->sorted) {
            name_search_offer(&search, (*each)->name);
        }
    }
    for (size_t i = 0; use->form == FORM_NAME && i < COUNT_OF(built_ins); i++) {
        name_search_offer(&search, built_ins[i].name);
    }
    if (search.best && strlen(use->name) > 2) {
        return FAIL_AT(use, "unknown name '%s'; did you mean '%s'?", use->name, search.best);
    }
    if (use->form == FORM_NAME) {
        return FAIL_AT(use, "unknown name '%s'", use->name);
    }
    return FAIL_AT(use, "unknown name '%s'; declare it with '%s %s;'", use->name,
                   use->form == FORM_ASSIGN ? "value" : "sum", use->name);
}

static smuck_status bind_built_in(smuck_arctic *program, expression *use, smuck_error *error)
{
    for (const built_in *each = built_ins; each < built_ins + COUNT_OF(built_ins); each++) {
        if (use->form != FORM_NAME || strcmp(each->name, use->name) != 0) {
            continue;
        }
        if (use->count < each->least || use->count > each->most) {
            return each->usage ? FAIL_AT(use, "expected %s%s", each->name, each->usage)
                               : FAIL_AT(use, "'%s' takes no arguments", each->name);
        }
        use->form = each->form;
        use->operation = each->operation;
        use->number = each->number;
        program->has_notes |= each->form == FORM_PLAY;
        return SMUCK_OK;
    }
    return fail_unknown(program, use, error);
}

static smuck_status check_assignment(const smuck_arctic *program, const expression *use,
                                     smuck_error *error)
{
    static const char *const refusals[] = {
        [ROLE_VALUE] = "is a value, so it takes := and not +=",
        [ROLE_SUM] = "is a sum, so it takes += and not :=",
        [ROLE_INPUT] = "is an input, and cannot be assigned",
        [ROLE_PARAMETER] = "is a parameter, and cannot be assigned",
        [ROLE_PROTOTYPE] = "is a prototype, and cannot be assigned",
    };
    const name_role role = use->named->role;
    return role == (use->form == FORM_ASSIGN ? ROLE_VALUE : ROLE_SUM)
               ? SMUCK_OK
               : FAIL_AT(use, "'%s' %s", use->name, refusals[role]);
}

static smuck_status bind(smuck_arctic *program, expression *use, smuck_error *error)
{
    for (const scope *names = use->scope; names && !use->named; names = names->outer) {
        use->named = arctic_find(names, use->name);
    }
    declaration *named = use->named;
    if (!named) {
        return bind_built_in(program, use, error);
    }
    if (use->form != FORM_NAME) {
        if (check_assignment(program, use, error)) {
            return error->status;
        }
    } else if (named->role == ROLE_PROTOTYPE) {
        const size_t wanted = named->parameters->declared.count;
        if (use->count != wanted) {
            return FAIL_AT(use, "'%s' takes %zu argument%s, not %zu", use->name, wanted,
                           wanted == 1 ? "" : "s", use->count);
        }
        use->form = FORM_CALL;
    } else {
        use->form = use->count == 0 ? FORM_READ : FORM_SAMPLE;
        named->is_read = true;
        return use->count > 1 ? FAIL_AT(use, "expected %s(time)", use->name) : SMUCK_OK;
    }
    return smuck_check(error, ARRAY_PUSH(named->uses, use) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

smuck_status arctic_resolve(smuck_arctic *program, smuck_error *error)
{
    ARRAY_EACH (each, program->scopes) {
        if (sort_scope(program, *each, error)) {
            return error->status;
        }
    }
    ARRAY_EACH (each, program->expressions) {
        if ((*each)->name && bind(program, *each, error)) {
            return error->status;
        }
    }
    ARRAY_EACH (each, program->expressions) {
        const declaration *named = (*each)->named;
        if (named && named->role == ROLE_VALUE && named->uses.count == 0) {
            return FAIL_AT(*each, "'%s' is never assigned", named->name);
        }
    }
    ARRAY_EACH (each, program->root->scope->declared) {
        if ((*each)->is_output && !ARRAY_PUSH(program->outputs, *each)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    return SMUCK_OK;
}
