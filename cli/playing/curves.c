#include "curves.h"

#include "arctic_files.h"
#include "report.h"

#include <glib.h>

const option_group curve_options = {
    "Curves (a CURVE is an .arc file, or Arctic such as '(1 + 0.2 * sin(0.25)) ~ 60')",
    (const option[]){
        {"rate-curve", "CURVE", "multiply the rate by a function of time"},
        {"automate", "PATH=CURVE", "have a parameter follow one, such as '0.gain=ramp ~ 4'"},
        {"shapes", "CURVE", "shape each note by the prototype that is named for its part"},
        {0},
    },
};

typedef struct {
    char *path; /**< Null for the shapes. */
    smuck_arctic *program;
} wanted_curve;

typedef struct {
    accessory accessory;
    ARRAY(wanted_curve) wanted;
} curve_set;

static void take_failure(void *context, const char *message)
{
    piece *owner = context;
    owner->failed = true;
    report("%s", message);
}

static smuck_status attach(accessory *base, piece *to, smuck_error *error)
{
    const curve_set *self = (curve_set *)base;
    const smuck_warnings failures = {take_failure, to};
    ARRAY_EACH (each, self->wanted) {
        if (each->path
                ? smuck_playhead_automate(to->head, each->path, each->program, &failures, error)
                : smuck_playhead_shape(to->head, each->program, &failures, error)) {
            return error->status == SMUCK_ERROR_ARGUMENT
                       ? smuck_fail(error, error->status, "--automate %s: %s", each->path,
                                    error->message)
                       : error->status;
        }
    }
    return SMUCK_OK;
}

static void free_curves(accessory *base)
{
    curve_set *self = (curve_set *)base;
    ARRAY_EACH (each, self->wanted) {
        g_free(each->path);
        smuck_arctic_free(each->program);
    }
    ARRAY_FREE(self->wanted);
    free(self);
}

static smuck_status take_option(curve_set *self, const given_option *given, uint64_t seed,
                                smuck_error *error)
{
    const char *name = given->option->name;
    const char *text = given->value;
    char *path = NULL;
    if (strcmp(name, "automate") == 0) {
        const size_t size = strcspn(text, "=");
        if (size == 0 || !text[size]) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--automate takes PATH=CURVE, not '%s'",
                              text);
        }
        path = g_strndup(text, size);
        text += size + 1;
    } else if (strcmp(name, "rate-curve") == 0) {
        path = g_strdup("rate");
    } else if (strcmp(name, "shapes") != 0) {
        return SMUCK_OK;
    }
    if (!ARRAY_PUSH(self->wanted, (wanted_curve){path})) {
        g_free(path);
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    g_autofree char *label = g_strdup_printf("<%s>", name);
    ARRAY_LAST(self->wanted).program = arctic_file_or_text(text, label, seed, error);
    return ARRAY_LAST(self->wanted).program ? SMUCK_OK : error->status;
}

smuck_status curves_load(stage *on, const arguments *args, smuck_score *score, accessory **loaded,
                         smuck_error *error)
{
    (void)on;
    (void)score;
    uint64_t seed = 0;
    if (argument_seed(args, &seed, error)) {
        return error->status;
    }
    curve_set *self = calloc(1, sizeof *self);
    if (!self) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    self->accessory = (accessory){attach, free_curves};
    ARRAY_EACH (given, args->options) {
        if (take_option(self, given, seed, error)) {
            free_curves(&self->accessory);
            return error->status;
        }
    }
    *loaded = &self->accessory;
    return SMUCK_OK;
}
