/** What a MARK_CHORD_SYMBOL means. */
#ifndef SMUCK_CHORD_SYMBOL_H
#define SMUCK_CHORD_SYMBOL_H

#include <score/notation.h>
#include <smuck/harmony.h>

/** Whether `name` is one of MusicXML's kinds of chord, such as "minor-seventh". */
bool chord_kind_is_known(const char *name);

/** Its tones by degree, from the root in octave 4, and without the bass. None for "N.C.". */
smuck_tones chord_symbol_tones(const score_mark *symbol);

#endif
