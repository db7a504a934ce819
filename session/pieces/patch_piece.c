#include "patch_piece.h"

#include <session/score_piece.h>
#include <smuck/patch.h>

/** What a patch that takes notes is tried on: soft and loud, low and high, short and held. */
static const char trial_phrase[] = "c2|q|f g2|e c3 e3|mf g3 c4|mp e4 g4|p c5 c3:g3:e4:c5|w|f";

static bool claims(const smuck_options *options)
{
    return options->operands.count == 1 && !option_text(options, "text") &&
           smuck_patch_role_of(options_input(options)) != SMUCK_PATCH_NONE;
}

static smuck_status refuse_transport(const smuck_options *options, smuck_error *error)
{
    static const char *const names[] = {"rate", "rate-curve", "from", "to", "loop"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (option_text(options, names[i])) {
            return smuck_fail(
                error, SMUCK_ERROR_ARGUMENT,
                "--%s is for a score; this patch keeps its own time, which --bpm sets", names[i]);
        }
    }
    return SMUCK_OK;
}

static piece *load(smuck_session *session, smuck_options *options, smuck_error *error)
{
    const bool is_alone = smuck_patch_role_of(options_input(options)) == SMUCK_PATCH_ALONE;
    smuck_options *own =
        is_alone && refuse_transport(options, error) ? NULL : options_copy(options, NULL, error);
    if (!own) {
        return NULL;
    }
    own->operands.count = 0;
    const char *bpm = option_text(options, "bpm");
    g_autofree char *for_every_part = g_strconcat("=", options_input(options), NULL);
    g_autofree char *tempo = g_strconcat("0.bpm=", bpm, NULL);
    const bool failed = (is_alone && smuck_options_set(own, "loop", NULL, error)) ||
                        smuck_options_set(own, "text", is_alone ? "r|w" : trial_phrase, error) ||
                        smuck_options_set(own, "instrument", for_every_part, error) ||
                        (bpm && !is_alone && smuck_options_set(own, "set", tempo, error));
    piece *loaded = failed ? NULL : score_piece_kind.load(session, own, error);
    smuck_options_free(own);
    if (loaded) {
        loaded->is_patch = is_alone;
    }
    return loaded;
}

const piece_kind patch_piece_kind = {"patch", claims, load};
