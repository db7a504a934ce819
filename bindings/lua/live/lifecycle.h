/** A loaded script's life on the conductor. piece_kind says what each function does. */
#ifndef SMUCK_LUA_LIFECYCLE_H
#define SMUCK_LUA_LIFECYCLE_H

#include "playing/piece.h"

smuck_status script_prepare(piece *base, smuck_error *error);
void script_start(piece *base);
void script_suspend(piece *base);
void script_resume(piece *base);
smuck_status script_set(piece *base, const char *path, const char *text, smuck_error *error);
smuck_usage script_usage(const piece *base);
void script_free(piece *base);

#endif
