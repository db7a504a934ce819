/** Naming a chord symbol again, after its tones have moved by different intervals. */
#ifndef SMUCK_TRANSFORM_CHORD_STEPS_H
#define SMUCK_TRANSFORM_CHORD_STEPS_H

#include <score/nodes.h>
#include <smuck/harmony.h>

/** Gives `symbol` the kind that is nearest to `tones` on `root`, and the degrees that differ. */
smuck_status chord_symbol_rename(score_mark *symbol, smuck_spelling root, const smuck_tones *tones);

#endif
