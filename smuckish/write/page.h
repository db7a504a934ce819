/** Laying tokens out: lines break between measures, and what repeats is written once. */
#ifndef SMUCK_SMUCKISH_PAGE_H
#define SMUCK_SMUCKISH_PAGE_H

#include <score/sink.h>

/** Start with `{sink}`. */
typedef struct {
    score_sink *out;
    score_sink measure; /**< The tokens so far. Write each to this, and end it with a newline. */
    score_sink held;    /**< The measure before, which waits to see whether it comes again. */
    size_t times;
    size_t column;
    size_t repeated_bytes;
} smk_page;

void page_end_measure(smk_page *page);

/** Ends the measure, writes all that is held, and ends the line. */
void page_end_line(smk_page *page);

void page_free(smk_page *page);

#endif
