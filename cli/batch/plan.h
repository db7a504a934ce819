/** What a batch will read and write, settled before anything is written. */
#ifndef SMUCK_BATCH_PLAN_H
#define SMUCK_BATCH_PLAN_H

#include <session/options.h>

#include <glib.h>

#include <stdint.h>

typedef enum {
    VERDICT_RUN,
    VERDICT_REPEAT,    /**< The same file was named before, for the same output. */
    VERDICT_EXISTS,    /**< For --skip-existing. */
    VERDICT_OWN_INPUT, /**< The output is the input, and --in-place was not given. */
    VERDICT_AN_INPUT,  /**< The output is some other input. */
    VERDICT_CLASH,     /**< An earlier input has the same output. */
} verdict;

typedef struct {
    const char *input; /**< Null for SMucKish on the command line. */
    const char *output;
    uint32_t rival; /**< For a clash, the index of the earlier entry. */
    verdict verdict;
} plan_entry;

/** An ARRAY of entries. Their names are packed, as they are all that grows with a batch. */
typedef struct {
    plan_entry *items;
    size_t count;
    size_t capacity;
    GStringChunk *names;
} batch_plan;

/** Lists the inputs, looking into folders and --files-from, and names their outputs. */
smuck_status plan_gather(batch_plan *plan, const smuck_options *args, const char *extension,
                         smuck_error *error);

/** Gives each entry its verdict. */
smuck_status plan_judge(batch_plan *plan, const smuck_options *args, smuck_error *error);

/** Why an entry is refused, or SMUCK_OK if it is to be run or passed over. */
smuck_status plan_refusal(const batch_plan *plan, const plan_entry *entry, smuck_error *error);

void plan_free(batch_plan *plan);

#endif
