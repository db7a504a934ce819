#include <session/score_piece.h>
#include <smuck/patch.h>

/** What a patch that takes notes is tried on: soft and loud, low and high, short and held. */
static const char trial_phrase[] = "c2|q|f g2|e c3 e3|mf g3 c4|mp e4 g4|p c5 c3:g3:e4:c5|w|f";

static bool claims(const smuck_options *options)
{
    return options->operands.count == 1 && !option_text(options, "text") &&
           smuck_patch_role_of(options_input(options)) != SMUCK_PATCH_NONE;
}

static piece *load(smuck_session *session, smuck_options *options, smuck_error *error)
{
    const bool is_alone = smuck_patch_role_of(options_input(options)) == SMUCK_PATCH_ALONE;
    g_autoptr(smuck_options) own = options_copy(options, NULL);
    own->source = options_input(own);
    own->operands.count = 0;
    const char *bpm = option_text(options, "bpm");
    g_autofree char *for_every_part = g_strconcat("=", options_input(options), NULL);
    g_autofree char *tempo = g_strconcat("0.bpm=", bpm, NULL);
    const bool failed = smuck_options_set(own, "text", is_alone ? "r|w" : trial_phrase, error) ||
                        smuck_options_set(own, "instrument", for_every_part, error) ||
                        (bpm && !is_alone && smuck_options_set(own, "set", tempo, error));
    piece *loaded = failed ? NULL : score_piece_kind.load(session, own, error);
    if (loaded && is_alone) {
        loaded->is_patch = true;
        smuck_playhead_set_loop(loaded->head, SMUCK_FOREVER);
    }
    return loaded;
}

const piece_kind patch_piece_kind = {"patch", claims, load};
