#include <smuck/perform.h>

smuck_score *smuck_score_perform(const smuck_score *written, unsigned flags,
                                 const smuck_warnings *warnings, smuck_error *error)
{
    (void)flags;
    (void)warnings;
    smuck_score *plain = smuck_score_copy(written);
    smuck_check(error, plain ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    return plain;
}
