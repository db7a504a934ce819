#include "heap.h"

#include <stdlib.h>

enum { LARGE_BLOCK = 1 << 16 };

/** It comes before each block, and keeps the alignment that Lua needs. */
typedef union {
    heap_account *owner;
    LUAI_MAXALIGN;
} block_header;

static void charge(lua_heap *heap, size_t bytes)
{
    heap->bytes += bytes;
    if (heap->owner) {
        heap->owner->bytes += bytes;
    }
}

static void debit(heap_account *account, size_t bytes)
{
    if (account && (account->bytes -= bytes) == 0) {
        free(account);
    }
}

static void refund(lua_heap *heap, heap_account *owner, size_t bytes)
{
    heap->bytes -= bytes;
    debit(owner, bytes);
}

static void call_hook_next(const lua_heap *heap)
{
    if (heap->watched) {
        lua_sethook(heap->watched, lua_gethook(heap->watched), LUA_MASKCOUNT, 1);
    }
}

void heap_note_growth(lua_heap *heap, size_t bytes)
{
    if (bytes >= LARGE_BLOCK) {
        heap->largest = bytes > heap->largest ? bytes : heap->largest;
        call_hook_next(heap);
    }
}

void *heap_allocate(void *context, void *block, size_t old_size, size_t size)
{
    lua_heap *heap = context;
    block_header *old = block ? (block_header *)block - 1 : NULL;
    const external_bytes before =
        old ? (external_bytes){old->owner, old_size} : (external_bytes){0};
    if (size == 0) {
        refund(heap, before.owner, before.bytes);
        free(old);
        return NULL;
    }
    if (size >= LARGE_BLOCK && size > before.bytes && heap->owner) {
        heap_note_growth(heap, size);
        if (size >= heap->refused_size) {
            return NULL;
        }
    }
    block_header *fresh = size < SIZE_MAX / 2 ? realloc(old, sizeof *fresh + size) : NULL;
    if (!fresh) {
        return NULL;
    }
    fresh->owner = heap->owner;
    heap->allocated += size > before.bytes ? size - before.bytes : 0;
    charge(heap, size);
    refund(heap, before.owner, before.bytes);
    return fresh + 1;
}

void heap_set_external(lua_heap *heap, external_bytes *external, size_t bytes)
{
    const size_t gained = bytes > external->bytes ? bytes - external->bytes : 0;
    if (gained >= LARGE_BLOCK) {
        call_hook_next(heap);
    }
    heap->allocated += gained;
    charge(heap, bytes);
    refund(heap, external->owner, external->bytes);
    *external = (external_bytes){bytes > 0 ? heap->owner : NULL, bytes};
}

heap_account *heap_account_new(void)
{
    heap_account *account = malloc(sizeof *account);
    if (account) {
        account->bytes = 1;
    }
    return account;
}

heap_account *heap_account_retain(heap_account *account)
{
    account->bytes++;
    return account;
}

void heap_account_release(heap_account *account)
{
    debit(account, 1);
}
