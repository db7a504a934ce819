#include "tokens.h"

#include <score/nodes.h>

#include <glib.h>

/**
 * What a stretch of text comes to when it is written out. Doubles, so that products cannot wrap.
 */
typedef struct {
    double tokens;
    double bytes;
} expansion;

typedef struct {
    smuckish_text *text;
    span rest;
    directive_arity *arity;
    token_list *tokens;
    expansion total;
    double most_bytes;
    size_t depth;
    struct {
        size_t index;
        expansion before;
    } open[LIMIT_NESTING];
} scanner;

/** Takes white space as Unicode has it, or a space of no width. */
static bool take_space(span *chars)
{
    if (span_is_empty(*chars) || (unsigned char)*chars->start < 0x80) {
        return !span_is_empty(*chars) && *chars->start <= ' ' &&
               span_take_any(chars, " \n\t\r\v\f");
    }
    const gunichar code = g_utf8_get_char_validated(chars->start, chars->end - chars->start);
    const bool is_space = g_unichar_validate(code) && (g_unichar_isspace(code) || code == 0x85 ||
                                                       code == 0x200B || code == 0xFEFF);
    chars->start = is_space ? g_utf8_next_char(chars->start) : chars->start;
    return is_space;
}

static bool starts_with(span chars, const char *prefix)
{
    return span_take(&chars, prefix);
}

bool span_take_quotation_mark(span *chars)
{
    return span_take(chars, "\"") || span_take(chars, "“") || span_take(chars, "”");
}

static bool ends_word(span rest)
{
    return span_is_empty(rest) || *rest.start == '[' || *rest.start == ']' ||
           starts_with(rest, "//") || take_space(&rest) || span_take_quotation_mark(&rest);
}

static void skip_spaces(span *chars)
{
    while (take_space(chars)) {
    }
}

span span_take_word(span *chars)
{
    skip_spaces(chars);
    const char *start = chars->start;
    while (!ends_word(*chars)) {
        chars->start++;
    }
    return (span){start, chars->start};
}

span span_trimmed(span chars)
{
    skip_spaces(&chars);
    span trimmed = {chars.start, chars.start};
    while (!span_is_empty(chars)) {
        trimmed.end = take_space(&chars) ? trimmed.end : ++chars.start;
    }
    return trimmed;
}

/** Takes a quote that closes on its line. A straight mark is closed only by a straight one. */
static bool take_quote(span *chars, span *inside)
{
    span rest = *chars;
    const bool straight = starts_with(rest, "\"");
    if (!span_take_quotation_mark(&rest)) {
        return false;
    }
    for (inside->start = rest.start; !span_is_empty(rest) && *rest.start != '\n'; rest.start++) {
        inside->end = rest.start;
        if (straight ? span_take(&rest, "\"") : span_take_quotation_mark(&rest)) {
            *chars = rest;
            return true;
        }
        rest.start += starts_with(rest, "\\\"") || starts_with(rest, "\\\\");
    }
    return false;
}

smuck_status span_assign(char **field, span chars)
{
    span rest = chars;
    span inside;
    const bool quoted = take_quote(&rest, &inside) && span_is_empty(rest);
    chars = quoted ? inside : chars;
    char *copy = calloc((size_t)(chars.end - chars.start) + 1, 1);
    size_t size = 0;
    while (copy && !span_is_empty(chars)) {
        if (quoted && span_take(&chars, "\\n")) {
            copy[size++] = '\n';
        } else {
            chars.start += quoted && (starts_with(chars, "\\\"") || starts_with(chars, "\\\\"));
            copy[size++] = *chars.start++;
        }
    }
    const smuck_status status = copy ? text_assign(field, copy) : SMUCK_ERROR_MEMORY;
    free(copy);
    return status;
}

/** Cuts a repeat count such as "x3" off the end of a word. -1 if it has none. */
static int64_t cut_count(span *word)
{
    span digits = {word->end, word->end};
    while (digits.start > word->start && g_ascii_isdigit(digits.start[-1])) {
        digits.start--;
    }
    static const char *const signs[] = {"x", "×"};
    for (size_t i = 0; !span_is_empty(digits) && i < COUNT_OF(signs); i++) {
        const ptrdiff_t size = (ptrdiff_t)strlen(signs[i]);
        if (digits.start - word->start >= size &&
            starts_with((span){digits.start - size, digits.start}, signs[i])) {
            word->end = digits.start - size;
            return span_take_count(&digits);
        }
    }
    return -1;
}

/** Adds a token, and repeats all that has come since `before`. */
static void add_token(scanner *in, token_kind kind, span chars, int64_t times, expansion before)
{
    in->total.tokens = before.tokens + (in->total.tokens + 1 - before.tokens) * (double)times;
    in->total.bytes += (double)(chars.end - chars.start);
    in->total.bytes = before.bytes + (in->total.bytes - before.bytes) * (double)times;
    if (in->total.tokens > LIMIT_TOKENS) {
        text_fail(in->text, chars.start, SMUCK_ERROR_LIMIT,
                  "with its repeats written out, the text has more than %d tokens", LIMIT_TOKENS);
    } else if (in->total.bytes > in->most_bytes) {
        text_fail(in->text, chars.start, SMUCK_ERROR_LIMIT,
                  "the repeats add more than %d MiB of text", LIMIT_REPEATED_BYTES >> 20);
    } else if (times > 0 && !ARRAY_PUSH(*in->tokens, (token){chars, kind, (uint32_t)times})) {
        text_check(in->text, chars.start, SMUCK_ERROR_MEMORY);
    }
}

static void scan_open(scanner *in, span bracket)
{
    if (in->depth == LIMIT_NESTING) {
        text_fail(in->text, bracket.start, SMUCK_ERROR_LIMIT,
                  "brackets are nested more than %d deep", LIMIT_NESTING);
        return;
    }
    in->open[in->depth].index = in->tokens->count;
    in->open[in->depth++].before = in->total;
    add_token(in, TOKEN_OPEN, bracket, 1, in->total);
}

static void scan_close(scanner *in, span bracket)
{
    if (in->depth == 0) {
        text_fail(in->text, bracket.start, SMUCK_ERROR_INPUT,
                  "this ']' closes nothing; put '[' where the repeat starts");
        return;
    }
    span rest = in->rest;
    span word = span_take_word(&rest);
    int64_t times = cut_count(&word);
    if (times >= 0 && span_is_empty(word)) {
        in->rest = rest;
    } else {
        times = 1;
    }
    in->depth--;
    in->tokens->count = times == 0 ? in->open[in->depth].index : in->tokens->count;
    add_token(in, TOKEN_CLOSE, bracket, times, in->open[in->depth].before);
}

/** Text runs to the end of its line, or to a comment that white space sets off, as no URL's is. */
static void skip_line_text(span *rest)
{
    span inside;
    bool is_first = true;
    while (!span_is_empty(*rest) && *rest->start != '\n') {
        if (take_space(rest)) {
            if (starts_with(*rest, "//")) {
                return;
            }
        } else {
            rest->start += is_first && take_quote(rest, &inside) ? 0 : 1;
            is_first = false;
        }
    }
}

static void scan_directive(scanner *in, span word)
{
    span name = {word.start + 1, word.end};
    const int arity = in->arity ? in->arity(span_take_until(&name, '+')) : 0;
    if (arity == WHOLE_LINE) {
        skip_line_text(&in->rest);
    }
    for (int i = 0; i < arity; i++) {
        span rest = in->rest;
        const span argument = span_take_word(&rest);
        if (!memchr(word.end, '\n', (size_t)(argument.start - word.end))) {
            in->rest = rest;
        }
    }
    add_token(in, TOKEN_DIRECTIVE, (span){word.start, in->rest.start}, 1, in->total);
}

static void scan_word(scanner *in, span word)
{
    const int64_t times = cut_count(&word);
    if (span_is_empty(word)) {
        text_fail(in->text, word.start, SMUCK_ERROR_INPUT,
                  "a repeat count joins its token, as in cx3, or follows ']'");
    }
    const token_kind kind = span_is(word, "|") || span_is(word, "||") ? TOKEN_BARLINE : TOKEN_WORD;
    add_token(in, kind, word, times < 0 ? 1 : times, in->total);
}

static void scan_token(scanner *in)
{
    const char *start = in->rest.start;
    span inside;
    if (span_take(&in->rest, "//")) {
        span_take_until(&in->rest, '\n');
    } else if (span_take_any(&in->rest, "[]")) {
        (*start == '[' ? scan_open : scan_close)(in, (span){start, start + 1});
    } else if (take_quote(&in->rest, &inside)) {
        add_token(in, TOKEN_QUOTE, (span){start, in->rest.start}, 1, in->total);
    } else if (span_take_quotation_mark(&in->rest)) {
        text_fail(in->text, start, SMUCK_ERROR_INPUT,
                  "this quote is not closed; end it with \" on the same line");
    } else {
        (*start == '@' ? scan_directive : scan_word)(in, span_take_word(&in->rest));
    }
}

smuck_status tokens_scan(smuckish_text *text, directive_arity *arity, token_list *tokens)
{
    const size_t size = strlen(text->chars);
    scanner in = {text,
                  {text->chars, text->chars + size},
                  arity,
                  tokens,
                  .most_bytes = (double)size + LIMIT_REPEATED_BYTES};
    for (skip_spaces(&in.rest); !text->status && !span_is_empty(in.rest); skip_spaces(&in.rest)) {
        scan_token(&in);
    }
    if (!text->status && in.depth > 0) {
        text_fail(text, tokens->items[in.open[in.depth - 1].index].chars.start, SMUCK_ERROR_INPUT,
                  "this '[' is not closed; end the repeat as in [c d]x2");
    }
    return text->status;
}

const token *token_walk_next(token_walk *walk)
{
    while (walk->next < walk->tokens->count) {
        const token *next = &walk->tokens->items[walk->next];
        if (next->kind == TOKEN_OPEN) {
            walk->groups[walk->depth].first = ++walk->next;
            walk->groups[walk->depth++].passes = 0;
        } else if (next->kind != TOKEN_CLOSE) {
            walk->given = (walk->given + 1) % next->times;
            walk->next += walk->given == 0;
            return next;
        } else if (++walk->groups[walk->depth - 1].passes < next->times) {
            walk->next = walk->groups[walk->depth - 1].first;
        } else {
            walk->depth--;
            walk->next++;
        }
    }
    return NULL;
}
