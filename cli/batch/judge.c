/* Which outputs may be written. Files are told apart by what they are, not by what they are called.
 */
#include "plan.h"

#include <smuck/file.h>
#include <support/input_file.h>

#include <glib.h>

#include <sys/stat.h>
#include <unistd.h>

/** Zero for all but a regular file, since only those can be overwritten. */
typedef struct {
    dev_t device;
    ino_t inode;
} identity;

typedef ARRAY(identity) identity_list;

static identity identify(const char *path, int descriptor_for_dash)
{
    struct stat about;
    const bool exists = path && (strcmp(path, "-") == 0 ? fstat(descriptor_for_dash, &about)
                                                        : stat(path, &about)) == 0;
    return exists && S_ISREG(about.st_mode) ? (identity){about.st_dev, about.st_ino}
                                            : (identity){0};
}

static int compare_identities(const void *a, const void *b)
{
    const identity *first = a;
    const identity *second = b;
    return first->device != second->device ? ORDER_OF(first->device, second->device)
                                           : ORDER_OF(first->inode, second->inode);
}

static bool is_same_file(identity a, identity b)
{
    return a.inode && compare_identities(&a, &b) == 0;
}

/** Options name inputs too: a score to overlay, a SoundFont, a list. */
static bool list_inputs(identity_list *inputs, const batch_plan *plan, const smuck_options *args)
{
    if (!ARRAY_RESERVE(*inputs, plan->count + args->given.count)) {
        return false;
    }
    ARRAY_EACH (entry, *plan) {
        inputs->items[inputs->count++] = identify(entry->input, STDIN_FILENO);
    }
    ARRAY_EACH (given, args->given) {
        if (strcmp(given->option->name, "output") != 0) {
            inputs->items[inputs->count++] = identify(given->value, STDIN_FILENO);
        }
    }
    ARRAY_SORT(*inputs, compare_identities);
    return true;
}

/** The one name of a file that need not exist yet, with links followed. Release with g_free(). */
static char *true_path(const char *path)
{
    g_autofree char *known = g_strdup(path);
    char resolved[PATH_MAX];
    size_t size = strlen(known);
    bool is_resolved = realpath(known, resolved);
    for (char *slash = NULL; !is_resolved && size > 0; is_resolved = realpath(known, resolved)) {
        slash = strrchr(known, '/');
        size = slash ? (size_t)(slash - known) : 0;
        known[size] = '\0';
    }
    g_autofree char *joined = g_build_filename(is_resolved ? resolved : "", path + size, NULL);
    return g_canonicalize_filename(joined, NULL);
}

/** Claims the entry's output, or finds that an earlier entry has. */
static verdict claim_output(GHashTable *claims, const batch_plan *plan, plan_entry *entry)
{
    char *path = true_path(entry->output);
    const plan_entry *rival = g_hash_table_lookup(claims, path);
    if (!rival) {
        g_hash_table_insert(claims, path, entry);
        return VERDICT_RUN;
    }
    g_free(path);
    entry->rival = (uint32_t)(rival - plan->items);
    return is_same_file(identify(rival->input, STDIN_FILENO), identify(entry->input, STDIN_FILENO))
               ? VERDICT_REPEAT
               : VERDICT_CLASH;
}

smuck_status plan_judge(batch_plan *plan, const smuck_options *args, smuck_error *error)
{
    const bool in_place = option_text(args, "in-place");
    const bool skips = option_text(args, "skip-existing");
    if (in_place && skips) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--skip-existing cannot tell which files --in-place has changed already");
    }
    identity_list inputs = {0};
    if (!list_inputs(&inputs, plan, args)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    g_autoptr(GHashTable) claims = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    ARRAY_EACH (entry, *plan) {
        const identity output = identify(entry->output, STDOUT_FILENO);
        const bool exists = output.inode && strcmp(entry->output, "-") != 0;
        if (is_same_file(output, identify(entry->input, STDIN_FILENO))) {
            entry->verdict = in_place          ? claim_output(claims, plan, entry)
                             : skips && exists ? VERDICT_EXISTS
                                               : VERDICT_OWN_INPUT;
        } else if (!(skips && exists) && output.inode && inputs.items &&
                   bsearch(&output, inputs.items, inputs.count, sizeof output,
                           compare_identities)) {
            entry->verdict = VERDICT_AN_INPUT;
        } else {
            entry->verdict = claim_output(claims, plan, entry);
            entry->verdict = !entry->verdict && skips && exists ? VERDICT_EXISTS : entry->verdict;
        }
    }
    ARRAY_FREE(inputs);
    return SMUCK_OK;
}

smuck_status plan_refusal(const batch_plan *plan, const plan_entry *entry, smuck_error *error)
{
    const char *input = entry->input ? input_file_name(entry->input) : "<text>";
    switch (entry->verdict) {
    case VERDICT_OWN_INPUT:
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s: the output is the input%s", input,
                          smuck_path_is_score(entry->output) ? ", which only --in-place overwrites"
                                                             : "");
    case VERDICT_AN_INPUT:
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s: its output, %s, is another input",
                          input, entry->output);
    case VERDICT_CLASH:
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s: its output, %s, is also that of %s",
                          input, entry->output, plan->items[entry->rival].input);
    default:
        return SMUCK_OK;
    }
}
