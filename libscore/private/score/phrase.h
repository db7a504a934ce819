/** Finding known words in what is printed in a score, whatever its case, accents and stops. */
#ifndef SMUCK_PHRASE_H
#define SMUCK_PHRASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** Lower-case ASCII words with single spaces: "Più mosso (D.C.)" is "piu mosso d c". */
typedef struct {
    char text[96];
} phrase;

/**
 * The start of `text`, as much as fits. "Iº" and "1ᵉʳ" are "io" and "1er", and "ß" is "ss". The
 * signs of music fonts are words: "mf", "ped", "senza ped" for the star, "segno", "coda",
 * "quarter" and "dot".
 */
phrase phrase_of(const char *text);

/**
 * Where the phrase first has one of `patterns`, or null. Patterns are whole words with `|` between
 * them. One that ends in `*` may be the start of a word: "rit|a tempo|rall*".
 */
const char *phrase_find(const phrase *words, const char *patterns);

/**
 * The size of the longest of `patterns` that starts at `word`, a place in a phrase, or 0. A long
 * word may be broken by spaces, as in "ri - tar - dan - do".
 */
size_t phrase_match(const char *word, const char *patterns);

/** Whether one of `patterns` is the whole phrase. */
bool phrase_is(const phrase *words, const char *patterns);

/** `text` cut at its commas, brackets and words for "and", to g_strfreev(). */
char **clauses_of(const char *text);

/** "poco" halves a change, and "molto" doubles it. */
double phrase_degree(const phrase *words);

/** The code point for a SMuFL name of `size` bytes, if phrases know the glyph; else a space. */
uint32_t glyph_named(const char *name, size_t size);

static inline bool phrase_has(const phrase *words, const char *patterns)
{
    return phrase_find(words, patterns);
}

#endif
