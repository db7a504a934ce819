/** Typed growable arrays. A zeroed array is empty; growth reports failure instead of aborting. */
#ifndef SMUCK_ARRAY_H
#define SMUCK_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/** The number of elements in a C array. */
#define COUNT_OF(elements) (sizeof(elements) / sizeof((elements)[0]))

/** Makes room for `wanted` items in all. False if memory ran out. */
#define ARRAY_RESERVE(array, wanted)                                                               \
    (((array).items =                                                                              \
          array_grow((array).items, &(array).capacity, (wanted), sizeof *(array).items)),          \
     (array).capacity >= (wanted))

/** Appends an item, which must not be read from the array itself. False if memory ran out. */
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array).count + 1)                                                       \
         ? ((array).items[(array).count] = (__VA_ARGS__), (array).count++, true)                   \
         : false)

/** Inserts an item before `index`, which may be the count. False if memory ran out. */
#define ARRAY_INSERT(array, index, ...)                                                            \
    (ARRAY_RESERVE(array, (array).count + 1)                                                       \
         ? (memmove((array).items + (index) + 1, (array).items + (index),                          \
                    ((array).count - (index)) * sizeof *(array).items),                            \
            (array).items[index] = (__VA_ARGS__), (array).count++, true)                           \
         : false)

/** Removes `n` items from `index` on, keeping the order of the rest. */
#define ARRAY_ERASE(array, index, n)                                                               \
    do {                                                                                           \
        const size_t index_ = (index), n_ = (n);                                                   \
        if (n_ > 0) {                                                                              \
            memmove((array).items + index_, (array).items + index_ + n_,                           \
                    ((array).count - index_ - n_) * sizeof *(array).items);                        \
            (array).count -= n_;                                                                   \
        }                                                                                          \
    } while (0)

#define ARRAY_SORT(array, compare)                                                                 \
    ((array).count > 1 ? qsort((array).items, (array).count, sizeof *(array).items, (compare))     \
                       : (void)0)

#define SWAP(a, b)                                                                                 \
    do {                                                                                           \
        const __typeof__(a) held_ = (a);                                                           \
        (a) = (b);                                                                                 \
        (b) = held_;                                                                               \
    } while (0)

/** -1, 0 or 1 as the number or pointer `a` is below, equal to or above `b`. */
#define ORDER_OF(a, b) (((a) > (b)) - ((a) < (b)))

/**
 * How many of the `count` items come before a place, by binary search. `is_before` is an expression
 * in the pointer `item`, and holds for all items up to that place and for none after it.
 */
#define BINARY_SEARCH(item, items, count, is_before)                                               \
    __extension__({                                                                                \
        size_t low_ = 0;                                                                           \
        for (size_t high_ = (count); low_ < high_;) {                                              \
            const size_t middle_ = low_ + (high_ - low_) / 2;                                      \
            const __typeof__(*(items)) *item = (items) + middle_;                                  \
            if (is_before) {                                                                       \
                low_ = middle_ + 1;                                                                \
            } else {                                                                               \
                high_ = middle_;                                                                   \
            }                                                                                      \
        }                                                                                          \
        low_;                                                                                      \
    })
#define ARRAY_SEARCH(item, array, is_before)                                                       \
    BINARY_SEARCH(item, (array).items, (array).count, is_before)

#define ARRAY_LAST(array) ((array).items[(array).count - 1])

/** Frees the storage, not what the items point to, and leaves the array empty. */
#define ARRAY_FREE(array)                                                                          \
    (free((array).items), (array).items = NULL, (array).count = 0, (array).capacity = 0)

/** Loops with `item` pointing at each item in turn. The array must not grow meanwhile. */
#define ARRAY_EACH(item, array)                                                                    \
    for (__typeof__(*(array).items) *item = (array).items;                                         \
         item && item < (array).items + (array).count; item++)

/** Returns storage for `wanted` items, or on failure `items` with `capacity` unchanged. */
static inline void *array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    if (wanted <= *capacity || wanted > SIZE_MAX / 2 / item_size) {
        return items;
    }
    size_t larger = *capacity ? *capacity * 2 : 4;
    if (larger < wanted) {
        larger = wanted;
    }
    void *grown = realloc(items, larger * item_size);
    if (!grown) {
        return items;
    }
    *capacity = larger;
    return grown;
}

#endif
