/** The options that are only short for paths, such as --rate, --solo and --automate. */
#ifndef SMUCK_OPTION_CHANGES_H
#define SMUCK_OPTION_CHANGES_H

#include <session/changes.h>

/**
 * Plans and loads the changes that a piece's options ask for, while it is being loaded: those of
 * its transport, or those of its curves and its mix. Null on failure.
 */
change_plan *option_changes_for_transport(piece *loading, smuck_error *error);
change_plan *option_changes_for_mix(piece *loading, smuck_error *error);

/** Applies such a plan when the piece is prepared, and frees it. */
smuck_status option_changes_apply(change_plan **plan, piece *prepared, smuck_error *error);

#endif
