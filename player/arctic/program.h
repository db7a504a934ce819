/** A program as a tree: parser.c builds it, resolve.c binds its names, and runs only read it. */
#ifndef SMUCK_ARCTIC_PROGRAM_H
#define SMUCK_ARCTIC_PROGRAM_H

#include <smuck/arctic.h>
#include <support/array.h>

#include <setjmp.h>
#include <stdatomic.h>

typedef struct expression expression;
typedef struct declaration declaration;
typedef struct scope scope;

typedef struct {
    int line;
    int column;
} source_place;

/** Each comment lists the operands. */
typedef enum {
    FORM_NUMBER,
    FORM_NAME, /**< Any arguments. Resolving turns it into one of the forms after FORM_UNTIL. */
    FORM_OPERATION,  /**< One or two. */
    FORM_STRETCH,    /**< A prototype and a factor. */
    FORM_SHIFT,      /**< A prototype and an offset. */
    FORM_ASSIGN,     /**< What is assigned. */
    FORM_ADD_TO,     /**< What is added. */
    FORM_COLLECTION, /**< Its items. */
    FORM_SEQUENCE,   /**< Two items or more. */
    FORM_IF,         /**< A condition, a prototype and perhaps another. */
    FORM_UNTIL,      /**< A prototype, a condition and perhaps another prototype. */
    FORM_READ,
    FORM_SAMPLE, /**< A time. */
    FORM_CALL,   /**< The arguments. */
    FORM_LEVEL,  /**< `unit` or `zero`. */
    FORM_RAMP,
    FORM_SIN,    /**< A frequency. */
    FORM_PLAY,   /**< A pitch and perhaps a velocity. */
    FORM_REPEAT, /**< A prototype and a count. */
    FORM_IRND,   /**< A bound. */
    FORM_TIME,
    FORM_DUR,
} expression_form;

typedef enum {
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_POWER,
    OPERATION_MIN,
    OPERATION_MAX,
    OPERATION_EQUAL,
    OPERATION_UNEQUAL,
    OPERATION_LESS,
    OPERATION_AT_MOST,
    OPERATION_GREATER,
    OPERATION_AT_LEAST,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_NOT,
    OPERATION_NEGATE,
    OPERATION_ABS,
} operation;

/** What an expression may do, itself or in the prototypes that it calls. */
typedef enum {
    TRAIT_SAMPLES = 1 << 0,      /**< It has an `x(t)`. */
    TRAIT_REACHES_BACK = 1 << 1, /**< It has a shift that may be negative. */
} expression_trait;

typedef struct written_variable {
    const declaration *variable;
    struct written_variable *next;
} written_variable;

struct expression {
    expression_form form;
    operation operation;
    source_place place;
    unsigned traits;
    double number;
    const char *name;
    declaration *named;
    scope *scope; /**< Where its name is looked up; for a collection, its own. */

    expression *parent;
    expression *first; /**< Its operands, linked by `next`. */
    expression *next;
    expression *previous;
    size_t count;         /**< Of its operands. */
    size_t index;         /**< Among its parent's. */
    declaration *defines; /**< The prototype whose body it is. */

    /** What it may assign that is read or output; in a sequence, with the items after it. */
    written_variable *writes;
};

typedef ARRAY(expression *) expression_list;

typedef enum { ROLE_VALUE, ROLE_SUM, ROLE_INPUT, ROLE_PARAMETER, ROLE_PROTOTYPE } name_role;

struct declaration {
    const char *name;
    source_place place;
    name_role role;
    scope *scope;
    size_t slot; /**< Its place in the scope, in the order written. */

    expression_list uses; /**< A variable's assignments, or a prototype's calls. */

    /* A variable's. */
    bool is_output;
    bool is_hoisted; /**< It was declared `in` or `out` in brackets, and is the program's. */
    bool is_read;
    double initial;
    expression_list writers; /**< The items of collections that may assign it. */

    /* A prototype's. */
    bool has_value;
    scope *parameters;
    expression *body;
};

typedef ARRAY(declaration *) declaration_list;

struct scope {
    scope *outer;
    declaration_list declared;
    void *by_name; /**< The same, as a tree of <search.h>. */
};

typedef struct arena_block arena_block;

struct smuck_arctic {
    atomic_int references;
    const char *name;
    uint64_t seed;
    expression *root; /**< A collection of the statements. */
    declaration_list outputs;
    const expression *implied_output; /**< The assignment that was put round the last statement. */
    bool has_notes;
    bool keeps_past; /**< It may sample a function at another time than the present. */

    expression_list expressions;
    ARRAY(scope *) scopes;
    arena_block *blocks;
};

/**
 * Reading or running a program ends at its first failure, with a jump back to the public function
 * that was called. So all memory must belong to the program or the run as soon as it is allocated.
 */
typedef struct {
    smuck_arctic *program;
    smuck_error error;
    jmp_buf jump;
} arctic_trap;

/* program.c */

_Noreturn void arctic_fail(arctic_trap *trap, source_place place, smuck_status status,
                           const char *format, ...) SMUCK_PRINTF(4, 5);

/** Fails for a mistake in the program, at anything that has a `place`. */
#define ARCTIC_REFUSE(trap, at, ...)                                                               \
    arctic_fail((trap), (at)->place, SMUCK_ERROR_INPUT, __VA_ARGS__)

_Noreturn void arctic_fail_memory(arctic_trap *trap);

/** ARRAY_PUSH(), which fails if memory ran out. */
#define ARCTIC_PUSH(trap, array, ...)                                                              \
    (ARRAY_PUSH(array, __VA_ARGS__) ? (void)0 : arctic_fail_memory(trap))

/** Zeroed memory that lasts as long as the program. */
void *arctic_allocate(arctic_trap *trap, size_t size);

smuck_arctic *arctic_retain(smuck_arctic *program);

/** Puts `NAME:LINE:COL: ` before the message that `error` has, and gives it `status`. */
smuck_status arctic_locate(const smuck_arctic *program, source_place place, smuck_error *error,
                           smuck_status status);

/** smuck_fail() with a message that starts with a place. It does not jump. */
#define ARCTIC_FAIL(program, place, error, status, ...)                                            \
    arctic_locate((program), (place), (error), smuck_fail((error), (status), __VA_ARGS__))

/** Adds `made` to its scope and returns it, unless that has one of its name, which it returns. */
declaration *arctic_declare(arctic_trap *trap, declaration *made);

/** What `name` is in this very scope, or null. */
declaration *arctic_find(const scope *within, const char *name);

/** The program's `in` function of that name, or null. */
const declaration *arctic_find_input(const smuck_arctic *program, const char *name);

/* The steps of reading, in their order. */

void arctic_parse_text(arctic_trap *trap, const char *text);
void arctic_resolve(arctic_trap *trap);

/** Works out every expression's `traits` and `writes`. `waiting` is an empty list to work in. */
void arctic_trace_effects(arctic_trap *trap, expression_list *waiting);

#endif
