/** A loaded script's life on the conductor. piece_kind says what each function does. */
#ifndef SMUCK_LUA_LIFECYCLE_H
#define SMUCK_LUA_LIFECYCLE_H

#include <session/piece.h>

smuck_status script_prepare(piece *base, smuck_error *error);
void script_start(piece *base);
void script_suspend(piece *base);
void script_resume(piece *base);
void script_describe(const piece *base, smuck_piece_info *info);
void script_touch_desk(piece *base);
void script_free(piece *base);

#endif
