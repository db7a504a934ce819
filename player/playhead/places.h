/** The order of things in a score: by beat, and at one beat as they came. */
#ifndef SMUCK_PLACES_H
#define SMUCK_PLACES_H

#include <stddef.h>

static inline int compare_places(double a, double b, size_t a_order, size_t b_order)
{
    return a != b ? (a > b) - (a < b) : (a_order > b_order) - (a_order < b_order);
}

#endif
