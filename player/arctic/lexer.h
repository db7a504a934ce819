/** A program's text as words. */
#ifndef SMUCK_ARCTIC_LEXER_H
#define SMUCK_ARCTIC_LEXER_H

#include "program.h"

typedef enum {
    WORD_END,
    WORD_NUMBER,
    WORD_NAME,
    WORD_SYMBOL, /**< A sign or a keyword. */
    WORD_STRAY,  /**< A character that has no meaning, or a malformed number. */
} word_kind;

/** A word. It also says where the next one starts, so a copy of it can look ahead. */
typedef struct {
    word_kind kind;
    const char *text;
    size_t size;
    source_place place;
    const char *symbol; /**< The usual spelling of a WORD_SYMBOL. */
    double number;
} arctic_word;

arctic_word arctic_first_word(const char *text);
arctic_word arctic_next_word(arctic_word before);

/** Whether a byte of UTF-8 is not the first of its character. */
static inline bool continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

static inline bool word_is(arctic_word word, const char *symbol)
{
    return word.kind == WORD_SYMBOL && word.symbol[0] == symbol[0] &&
           strcmp(word.symbol, symbol) == 0;
}

#endif
