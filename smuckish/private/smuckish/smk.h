/** The .smk format: SMucKish in a file. */
#ifndef SMUCK_SMK_H
#define SMUCK_SMK_H

#include <score/sink.h>
#include <score/source.h>

/** Whether the content is text at all, so ask every other format first. */
bool smk_sniff(const score_source *source);

/** Whether the text, right or wrong, seems meant as SMucKish, and is not prose or other data. */
bool smk_is_likely(const score_source *source);

/** The score, or null on failure. */
smuck_score *smk_read(const score_source *source, smuck_error *error);

/** Writes a performed score. */
smuck_status smk_write(const smuck_score *score, score_sink *sink, smuck_error *error);

/**
 * Gives a part's settings the program that an instrument such as "gm:violin" implies, since that is
 * all that other formats can hold. False if it starts with "gm:" and names no such sound.
 */
bool smk_take_sound(int *settings, const char *instrument);

#endif
