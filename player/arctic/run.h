/**
 * A run as its own files see it.
 *
 * instantiate.c turns expressions into instances, which evaluate.c gives the values of. What starts
 * later waits as a *continuation* on the agenda (agenda.c), and each `until` is a *watch*
 * (until.c). So a run holds only what is active; heap.c frees the rest, and run.c moves time on.
 */
#ifndef SMUCK_ARCTIC_RUN_H
#define SMUCK_ARCTIC_RUN_H

#include "long_time.h"
#include "program.h"

#include <support/random.h>

/** Times this close are the same time, so that three notes of 0.1 end at 0.3. */
#define ARCTIC_EPSILON 1e-9

/** No time is further from 0. */
#define ARCTIC_HORIZON 1e9

typedef struct instance instance;
typedef struct frame frame;
typedef struct continuation continuation;
typedef struct until_watch until_watch;

typedef enum { OBJECT_INSTANCE, OBJECT_FRAME, OBJECT_CONTINUATION, OBJECT_WATCH } object_kind;

/** The first member of all that a run allocates. */
typedef struct heap_object {
    struct heap_object *next;
    struct heap_object *next_reached;
    object_kind kind;
    bool reached;
} heap_object;

/** A function at one time. The time is in its interval if it has begun and some of it remains. */
typedef struct {
    double value;
    bool begun;
    bool remains;
} reading;

typedef struct {
    instance *function;
    until_watch *terminator; /**< May be null. */
} addend;

typedef struct {
    double time;
    double value;
} input_change;

typedef enum {
    INSTANCE_LEVEL,
    INSTANCE_RAMP,
    INSTANCE_SINE,
    INSTANCE_NUMBER,
    INSTANCE_INPUT,
    INSTANCE_OPERATION,
    INSTANCE_READ, /**< A variable where it is used, which is the place to report a cycle. */
    INSTANCE_SUM,  /**< A variable, or the value of something that is instantiated bit by bit. */
} instance_kind;

/** A function of time. */
struct instance {
    heap_object object;
    instance_kind kind;
    bool timeless; /**< It is made of numbers and inputs, and has no interval of its own. */
    bool entered;  /**< Its evaluation is under way. */
    const expression *source;
    uint64_t evaluation; /**< The one that `last` is from. */
    reading last;
    union {
        struct {
            double start, end;
            double number; /**< A level or a frequency. */
        };
        struct {
            operation operation;
            instance *left;
            instance *right; /**< Null for an operation on one. */
        };
        ARRAY(input_change) changes;
        struct {
            ARRAY(addend) addends;
            ARRAY(addend) past; /**< Kept only if the program keeps its past. */
            size_t promised;    /**< The continuations and watches that may yet add to it. */
            double pruned_at;
            bool has_begun; /**< An addend that had begun has been pruned. */
        };
    };
};

/** What an expression gives. */
typedef struct {
    enum { TERM_NOTHING, TERM_NUMBER, TERM_FUNCTION } kind;
    double number;
    instance *function;
} term;

typedef struct {
    term term;                    /**< What reading it gives, if that is not `sum`. */
    instance *sum;                /**< A variable's function. */
    const expression *assignment; /**< A value's, from when that is begun. */
    bool assigning;
} slot;

/** The variables or parameters of one instantiation of a scope. */
struct frame {
    heap_object object;
    frame *outer;
    const scope *scope;
    slot slots[];
};

/** What an instantiation inherits. */
typedef struct {
    long_time start;
    double stretch;
    until_watch *terminator; /**< May be null. */
    frame *frame;
    continuation *follower; /**< What waits for it to stop. */
    instance *into;         /**< The sum that it may add its value to, in place of returning it. */
} inheritance;

/** Something that starts when all that it follows has stopped. */
struct continuation {
    heap_object object;
    const expression *what; /**< Null if it only measures. */
    double repeats;         /**< For the prototype of a `repeat`, how many are left. */
    inheritance from;       /**< Its start is the latest stop so far. */
    size_t awaited;         /**< Stops that are not yet known. */
};

/** A `do ... until`, and the termination of all that is instantiated inside it. */
struct until_watch {
    heap_object object;
    const expression *source;
    double time; /**< Infinite until it ends. */
    int depth;
    inheritance from;
    instance *body;
    continuation *stop; /**< The body's. */
    instance *condition;
};

typedef struct {
    double due;
    uint64_t order;
    continuation *continuation;
} agenda_entry;

typedef struct {
    const expression *source;
    double start, end, pitch, velocity;
    until_watch *terminator;
    size_t order;
} arctic_note;

typedef struct {
    instance *function;
    reading now;
    bool has_value; /**< Its interval has begun. */
    double held;    /**< Its value now, or where its interval ended. */
    double sent;    /**< For the run's owner; NaN at first. */
} arctic_output;

typedef enum {
    RUN_PLAIN,
    RUN_SCORE, /**< It keeps its notes. */
    RUN_CURVE, /**< Its outputs are held, and it must not keep the conductor long. */
    RUN_SHAPE, /**< The same, and of its statements it runs those that a prototype may need. */
} run_purpose;

typedef struct open_collection open_collection;

struct smuck_arctic_run {
    smuck_arctic *program;
    run_purpose purpose;
    arctic_trap trap; /**< After a failure, nothing more is done. */
    bool has_begun;
    double now;
    random_generator generator;

    frame *globals;
    continuation *stop;  /**< The whole program's. */
    instance *discarded; /**< The sum for values that are not wanted, which keeps none. */
    ARRAY(arctic_output) outputs;
    ARRAY(agenda_entry) agenda; /**< A binary heap. */
    uint64_t entries_made;
    ARRAY(until_watch *) watches;
    ARRAY(arctic_note) notes;

    /* Limits, and the expressions that their messages point to. */
    int depth;
    int64_t effort_left;
    double last_event;
    int events_at_once;
    const expression *last_loop; /**< The latest call, `repeat` or `until`. */
    const expression *endless;   /**< Something that lasts for ever. */

    open_collection *collections; /**< Those being instantiated, innermost first. */
    ARRAY(bool) begun;            /**< For each item of each of those. */

    uint64_t evaluation;
    bool has_read; /**< Until a variable is read, there can be no cycle. */
    bool may_prune;
    bool met_unknown; /**< An evaluation met something that the future may change. */
    const expression *last_read;

    heap_object *objects;
    size_t object_count;
    size_t collect_at;
};

/** Fails at an expression, and does not return. */
#define RUN_FAIL(run, at, code, ...) arctic_fail(&(run)->trap, (at)->place, (code), __VA_ARGS__)

/* run.c */

smuck_arctic_run *arctic_run_new(smuck_arctic *program, run_purpose purpose, smuck_error *error);

/** Instantiates a prototype of the program's now, with as many of `numbers` as it takes. */
smuck_status arctic_call(smuck_arctic_run *run, const declaration *prototype, double stretch,
                         const double *numbers, smuck_error *error);

/** Whether no output will change again. */
bool arctic_is_over(const smuck_arctic_run *run);

/** Goes one level deeper until arctic_leave(), at the cost of some effort. */
void arctic_enter(smuck_arctic_run *run, const expression *at);

static inline void arctic_leave(smuck_arctic_run *run)
{
    run->depth--;
}

/* heap.c */

instance *arctic_new_instance(smuck_arctic_run *run, instance_kind kind, const expression *source);
frame *arctic_new_frame(smuck_arctic_run *run, const scope *names, frame *outer);
continuation *arctic_new_continuation(smuck_arctic_run *run, const inheritance *from);
until_watch *arctic_new_watch(smuck_arctic_run *run);

/** Frees what is over, if enough may be. Not while anything is being instantiated. */
void arctic_collect(smuck_arctic_run *run);

/** Frees all but what a collection has just marked. Once the run has failed, it frees that too. */
void arctic_sweep(smuck_arctic_run *run);

/* evaluate.c */

double arctic_operate(operation what, double a, double b);
reading arctic_evaluate(smuck_arctic_run *run, instance *function, double time);

/** The same at the present, dropping what is over. Not while anything is being instantiated. */
reading arctic_settle(smuck_arctic_run *run, instance *function);

/** Has a sum drop what is over, as a part of the evaluation that arctic_settle() last began. */
void arctic_prune(smuck_arctic_run *run, instance *sum);

/** Fails if that makes a cycle. */
void arctic_add(smuck_arctic_run *run, instance *sum, instance *function, until_watch *terminator);

/** When the first of `terminator` and those round it ended; infinite if none has. */
double arctic_termination(const until_watch *terminator);

typedef bool time_test(smuck_arctic_run *run, void *subject, double time);

/** Narrows an interval, at whose end alone `test` holds, to where it starts to. */
void arctic_bisect(smuck_arctic_run *run, time_test *test, void *subject, double *before,
                   double *after);

/* instantiate.c */

term arctic_instantiate(smuck_arctic_run *run, const expression *what, const inheritance *from);

/** The same for an operand, which must have a value. */
term arctic_value_of(smuck_arctic_run *run, const expression *what, const inheritance *from);

/** `role` names it in the message if it is a function. */
double arctic_number_of(smuck_arctic_run *run, const expression *what, const inheritance *from,
                        const char *role);

/** Instantiates, and adds the value to `from->into`. */
void arctic_emit(smuck_arctic_run *run, const expression *what, const inheritance *from);

/** Gives a number or an input the interval that it inherits. Anything else stays as it is. */
term arctic_sustain(smuck_arctic_run *run, term value, const expression *source,
                    const inheritance *from);

/** Gives `from` a sum to add to, and returns that unless it had one already. */
term arctic_open_sum(smuck_arctic_run *run, const expression *source, inheritance *from);

/* primitives.c */

static inline term arctic_function(instance *function)
{
    return (term){TERM_FUNCTION, .function = function};
}

/** A number as a timeless function. Null for nothing. */
instance *arctic_as_instance(smuck_arctic_run *run, term value, const expression *source);

/** A number or a timeless function, on an interval. */
term arctic_confine(smuck_arctic_run *run, term value, const expression *source, double start,
                    double end);

/** Has what follows wait for the inherited duration, and returns the end of that. */
double arctic_take_time(smuck_arctic_run *run, const expression *source, const inheritance *from);

typedef term form_rule(smuck_arctic_run *run, const expression *what, const inheritance *from);
form_rule arctic_primitive, arctic_operation, arctic_play, arctic_irnd;

/* variables.c */

slot *arctic_slot(frame *within, const declaration *variable);

/** A frame with the variables of a scope, or `outer` if it has none. */
frame *arctic_open_frame(smuck_arctic_run *run, const expression *collection, frame *outer);

form_rule arctic_collection, arctic_read, arctic_sample, arctic_assign;

/* agenda.c */

/** Has sums and followers wait for `what`, which may be null, until the promise is released. */
void arctic_promise(const expression *what, const inheritance *from);
void arctic_release(smuck_arctic_run *run, const expression *what, const inheritance *from);

/** Tells the follower of a stop. */
void arctic_stop_at(const inheritance *from, long_time time);

/** When the next continuation is due; infinite if none is. */
double arctic_next_due(const smuck_arctic_run *run);
void arctic_run_next(smuck_arctic_run *run);

/** Makes the continuations that have been terminated due now, so that they are dropped. */
void arctic_drop_terminated(smuck_arctic_run *run);

form_rule arctic_sequence, arctic_repeat, arctic_shift;

/* until.c */

/** Moves `*time` back to where the conditions need looking at; returns a watch that ends there. */
until_watch *arctic_scan(smuck_arctic_run *run, double *time, bool *triggered);

/** A watch whose condition holds just after the present, or null. */
until_watch *arctic_find_triggered(smuck_arctic_run *run);

/** Ends a watch now. */
void arctic_end_watch(smuck_arctic_run *run, until_watch *ending, bool triggered);

form_rule arctic_until;

#endif
