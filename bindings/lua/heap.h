/**
 * Lua's allocator, which knows whose each block is, so that a runaway can be told from the rest.
 */
#ifndef SMUCK_HEAP_H
#define SMUCK_HEAP_H

#include <lua.h>

#include <stdbool.h>

/** What someone has allocated and is not yet freed. It lasts until that and its users are gone. */
typedef struct {
    size_t bytes; /**< With one for each user. */
} heap_account;

typedef struct {
    size_t bytes;        /**< In use, with external bytes. */
    size_t allocated;    /**< Since the collector last zeroed this. */
    size_t largest;      /**< The largest block asked for since this was last zeroed. */
    size_t refused_size; /**< Blocks from this size up are refused while there is an owner. */
    heap_account *owner; /**< Who is charged for what is allocated now; may be null. */
    lua_State *watched;  /**< Its hook is called right after a large allocation. May be null. */
} lua_heap;

/** Memory outside Lua that a Lua value keeps alive. A zeroed one is empty. */
typedef struct {
    heap_account *owner;
    size_t bytes;
} external_bytes;

/** A lua_Alloc whose context is a lua_heap. */
void *heap_allocate(void *context, void *block, size_t old_size, size_t size);

/** Sets the size of `external`, and charges all of it to the heap's present owner. */
void heap_set_external(lua_heap *heap, external_bytes *external, size_t bytes);

/** Counts what was built in one step towards `largest`, as if it were a block. */
void heap_note_growth(lua_heap *heap, size_t bytes);

/** An account with one user. Null if memory ran out. */
heap_account *heap_account_new(void);
heap_account *heap_account_retain(heap_account *account);
void heap_account_release(heap_account *account);

#endif
