#include "patch_piece.h"

#include "score_piece.h"

#include <smuck/patch.h>

#include <glib.h>

/** What a patch that takes notes is tried on: soft and loud, low and high, short and held. */
static const char audition[] = "c2|q|f g2|e c3 e3|mf g3 c4|mp e4 g4|p c5 c3:g3:e4:c5|w|f";

static const option text_option = {"text"};
static const option loop_option = {"loop"};
static const option instrument_option = {"instrument"};
static const option set_option = {"set"};

static bool claims(const arguments *args)
{
    return args->operands.count == 1 && !argument(args, "text") &&
           smuck_patch_role_of(input_path(args)) != SMUCK_PATCH_NONE;
}

static bool add_option(arguments *args, const option *name, const char *value)
{
    return ARRAY_PUSH(args->options, ((given_option){name, value}));
}

static smuck_status refuse_steering(const arguments *args, smuck_error *error)
{
    static const char *const names[] = {"rate", "rate-curve", "from", "to", "loop"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (argument(args, names[i])) {
            return smuck_fail(
                error, SMUCK_ERROR_ARGUMENT,
                "--%s is for a score; this patch keeps its own time, which --bpm sets", names[i]);
        }
    }
    return SMUCK_OK;
}

static piece *load(stage *on, const arguments *args, smuck_error *error)
{
    const bool is_alone = smuck_patch_role_of(input_path(args)) == SMUCK_PATCH_ALONE;
    if (is_alone && refuse_steering(args, error)) {
        return NULL;
    }
    const char *bpm = argument(args, "bpm");
    g_autofree char *for_every_part = g_strconcat("=", input_path(args), NULL);
    g_autofree char *tempo = g_strconcat("0.bpm=", bpm, NULL);
    arguments own = {0};
    bool added = !is_alone || add_option(&own, &loop_option, "");
    ARRAY_EACH (given, args->options) {
        added = added && ARRAY_PUSH(own.options, *given);
    }
    added = added && add_option(&own, &text_option, is_alone ? "r|w" : audition) &&
            add_option(&own, &instrument_option, for_every_part) &&
            (!bpm || add_option(&own, &set_option, tempo));
    piece *loaded = smuck_check(error, added ? SMUCK_OK : SMUCK_ERROR_MEMORY)
                        ? NULL
                        : score_piece_kind.load(on, &own, error);
    arguments_free(&own);
    return loaded;
}

const piece_kind patch_piece_kind = {"patch", claims, load};
