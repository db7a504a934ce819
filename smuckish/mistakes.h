/** Errors for words that mean nothing, with the likely fix. */
#ifndef SMUCK_SMUCKISH_MISTAKES_H
#define SMUCK_SMUCKISH_MISTAKES_H

#include "text.h"

/** What may stand at a place, as bits. */
typedef enum {
    WANT_PITCH = 1 << 0,
    WANT_RHYTHM = 1 << 1,
    WANT_DYNAMIC = 1 << 2,
} wanted_kind;

/** Fails with SMUCK_ERROR_INPUT. `wanted` is wanted_kind values. */
smuck_status fail_mistake(smuckish_text *text, span word, unsigned wanted);

/** Whether `word` is a repeat sign as other languages write it, such as `:|`. */
bool is_repeat_sign(span word);

#endif
