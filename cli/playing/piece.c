#include "piece.h"

#include "lua/script.h"
#include "patch_piece.h"
#include "score_piece.h"

/** A score claims whatever the others do not, so it comes last. */
static const piece_kind *const kinds[] = {
    &script_kind,
    &patch_piece_kind,
    &score_piece_kind,
};

piece *piece_load(stage *on, const arguments *args, smuck_error *error)
{
    size_t index = 0;
    while (index + 1 < COUNT_OF(kinds) && !kinds[index]->claims(args)) {
        index++;
    }
    return kinds[index]->load(on, args, error);
}
