/** Writing one voice of a part. */
#ifndef SMUCK_SMUCKISH_VOICE_H
#define SMUCK_SMUCKISH_VOICE_H

#include "draft.h"
#include "page.h"

typedef struct {
    const smuck_note *note;
    smuck_beat position;
    size_t order;
} placed_note;

/** What the voices of a part share. Its first voice writes the signs. */
typedef struct {
    smk_page page;
    const smuck_part *part;
    sign_list tempi;
    sign_list events;
    sign_list keys;    /**< The first voice moves each to where it could write it. */
    size_t note_count; /**< Over all parts, as the reader counts them against its limit. */
    size_t meter_count;
    bool overflowed;
} part_writing;

/** `notes` are in order of position, and the members of a chord are neighbours. */
void smk_write_voice(part_writing *shared, const placed_note *notes, size_t count, bool is_first);

#endif
