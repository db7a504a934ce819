/** Text as tokens, and the walk through them that writes out repeats. */
#ifndef SMUCK_SMUCKISH_TOKENS_H
#define SMUCK_SMUCKISH_TOKENS_H

#include "text.h"

#include <support/array.h>

enum {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    /* A few bytes can ask for the limit, and a fuzzer would spend its time reading those. */
    LIMIT_TOKENS = 4000,
#else
    /** Tokens, with repeats written out. */
    LIMIT_TOKENS = 4 * 1000 * 1000,
#endif
    /** The bytes that writing out repeats may add. */
    LIMIT_REPEATED_BYTES = 16 << 20,
    LIMIT_NESTING = 64,
};

typedef enum {
    TOKEN_WORD,
    TOKEN_BARLINE,
    TOKEN_QUOTE,     /**< With its quotation marks. */
    TOKEN_DIRECTIVE, /**< From its `@` to the end of its last argument. */
    TOKEN_OPEN,
    TOKEN_CLOSE,
} token_kind;

typedef struct {
    span chars; /**< Without its repeat count. */
    token_kind kind;
    uint32_t times; /**< For a pair of brackets, TOKEN_CLOSE has it. */
} token;

typedef ARRAY(token) token_list;

/** Passed as a count of arguments, for a directive that takes the rest of its line. */
enum { WHOLE_LINE = -1 };

/** How many arguments the directive with this name takes. Null stands for none. */
typedef int directive_arity(span name);

/**
 * Splits `text`, and checks its brackets and the size of its expansion. What is repeated no times
 * is left out. The caller frees `tokens` whatever the result.
 */
smuck_status tokens_scan(smuckish_text *text, directive_arity *arity, token_list *tokens);

/** Start with `{.tokens = list}`. */
typedef struct {
    const token_list *tokens;
    size_t next;
    uint32_t given; /**< How often the next token has been given so far. */
    size_t depth;
    struct {
        size_t first;
        uint32_t passes;
    } groups[LIMIT_NESTING];
} token_walk;

/** The next token of the written-out text, never a bracket; null at the end. */
const token *token_walk_next(token_walk *walk);

/** Moves past white space, and then takes the word there. Empty at the end. */
span span_take_word(span *chars);

/** Moves past a straight or a curly quotation mark, if one is next. */
bool span_take_quotation_mark(span *chars);

/** Without the white space at its ends. */
span span_trimmed(span chars);

/** As text_assign(), without the quotation marks and escapes if `chars` is one quote. */
smuck_status span_assign(char **field, span chars);

#endif
