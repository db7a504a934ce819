/** Warnings of what a score asks for and the performance leaves out. */
#ifndef SMUCK_NOT_PLAYED_H
#define SMUCK_NOT_PLAYED_H

#include <stdbool.h>
#include <string.h>

/** It comes after the place, and before what is left out. */
#define NOT_PLAYED "not played: "

/** Such a warning finds no fault with the file. */
static inline bool says_not_played(const char *warning)
{
    return strstr(warning, NOT_PLAYED);
}

#endif
