#include "tokens.h"
#include "writer.h"

#include <stdio.h>

enum { PAGE_WIDTH = 100 };

static span text_of(const score_sink *sink)
{
    const char *start = sink->bytes.items ? (const char *)sink->bytes.items : "";
    return (span){start, start + sink->bytes.count};
}

static size_t size_of(span chars)
{
    return (size_t)(chars.end - chars.start);
}

static bool spans_equal(span a, span b)
{
    return size_of(a) == size_of(b) && memcmp(a.start, b.start, size_of(a)) == 0;
}

static span take_token(span *tokens)
{
    const span taken = span_take_until(tokens, '\n');
    span_take(tokens, "\n");
    return taken;
}

/** Whether the reader's limit on repeats has room for `size` bytes more, which it then takes. */
static bool may_repeat(smk_page *page, size_t size)
{
    const bool fits = page->repeated_bytes + size < LIMIT_REPEATED_BYTES;
    page->repeated_bytes += fits ? size : 0;
    return fits;
}

static void break_line(smk_page *page)
{
    sink_text(page->out, page->column ? "\n" : "");
    page->column = 0;
}

static void put_token(smk_page *page, const char *before, span chars, const char *after)
{
    const size_t size = strlen(before) + size_of(chars) + strlen(after);
    if (page->column + size >= PAGE_WIDTH && *chars.start != '|') {
        break_line(page);
    }
    sink_text(page->out, page->column ? " " : "");
    sink_text(page->out, before);
    sink_bytes(page->out, chars.start, size_of(chars));
    sink_text(page->out, after);
    page->column += size + (page->column > 0);
}

/** Takes the tokens that are the same as `word`, and returns how many. */
static size_t take_repetitions(smk_page *page, span *tokens, span word)
{
    size_t count = 0;
    for (span rest = *tokens; !strchr("@\"", *word.start) && spans_equal(take_token(&rest), word) &&
                              may_repeat(page, size_of(word) * page->times);
         count++) {
        *tokens = rest;
    }
    return count;
}

static void put_held(smk_page *page)
{
    span tokens = text_of(&page->held);
    if (!span_is_empty(tokens) && page->column + size_of(tokens) >= PAGE_WIDTH - 2) {
        break_line(page);
    }
    for (const char *before = page->times > 1 ? "[" : ""; !span_is_empty(tokens); before = "") {
        const span word = take_token(&tokens);
        const size_t again = take_repetitions(page, &tokens, word);
        char after[64] = "";
        const int size = again ? snprintf(after, sizeof after, "x%zu", again + 1) : 0;
        if (page->times > 1 && span_is_empty(tokens)) {
            snprintf(after + size, sizeof after - (size_t)size, "]x%zu", page->times);
        }
        put_token(page, before, word, after);
    }
    page->held.bytes.count = 0;
}

void page_end_measure(smk_page *page)
{
    page->out->out_of_memory |= page->measure.out_of_memory;
    if (page->out->out_of_memory) {
        return;
    }
    ARRAY_EACH (loss, page->measure.losses) {
        sink_lose(page->out, *loss);
    }
    const span measure = text_of(&page->measure);
    if (!span_is_empty(measure) && spans_equal(measure, text_of(&page->held)) &&
        may_repeat(page, size_of(measure) + 2)) {
        page->times++;
    } else {
        put_held(page);
        SWAP(page->held, page->measure);
        page->times = 1;
    }
    page->measure.bytes.count = 0;
}

void page_end_line(smk_page *page)
{
    page_end_measure(page);
    put_held(page);
    break_line(page);
}
