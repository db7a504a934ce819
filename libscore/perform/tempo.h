/** The rules that shape the tempo. All parts share one tempo map, so all wait together. */
#ifndef SMUCK_TEMPO_H
#define SMUCK_TEMPO_H

#include "form.h"

/**
 * Works out the tempo at each written place, from the tempo map and the words. `*plan` becomes a
 * new score that holds only that map, or null if the score's own is right. Free it even on failure.
 */
smuck_status tempo_plan(const smuck_score *written, const score_form *form, smuck_score **plan);

/** Slows the tempo map of an unfolded score under fermatas, caesuras and words such as "ten.". */
smuck_status hold_fermatas(smuck_score *score);

#endif
