/** JSON text, written straight into a sink: no tree is built, and the layout is ours to choose. */
#ifndef SMUCK_JSON_PRINTER_H
#define SMUCK_JSON_PRINTER_H

#include "fields.h"

#include <score/sink.h>
#include <support/decimal.h>

enum { REMEMBERED_NUMBERS = 256 };

typedef struct {
    score_sink *sink;
    int depth;
    bool is_empty; /**< Whether the open object or list has nothing in it yet. */
    /** A score has few different fractions, and finding their shortest text is slow. */
    struct {
        double value;
        decimal text;
    } numbers[REMEMBERED_NUMBERS];
} json_printer;

typedef enum { SAME_LINE, NEW_LINE } json_layout;

/** Makes room for a value: the member `key` of an object, or for null an item of a list. */
void json_print_key(json_printer *out, const char *key, json_layout layout);

/** Each of these prints the value. */
void json_print_string(json_printer *out, const char *text);
void json_print_number(json_printer *out, double value);
void json_print_beat(json_printer *out, smuck_beat beat);

/** The bits by their `names`, or for null by their numbers from 1. */
void json_print_bits(json_printer *out, uint32_t bits, const char *const *names);

/** Makes room as json_print_key() does, and starts an object or a list there. */
void json_print_open(json_printer *out, const char *key, json_layout layout, const char *bracket);
void json_print_close(json_printer *out, const char *bracket, json_layout layout);

/** Whether json_print_fields() would print nothing. */
bool json_fields_are_default(const json_field *fields, const void *record);

/** Prints the members of `record` that do not have their default value. */
void json_print_fields(json_printer *out, const json_field *fields, const void *record,
                       json_layout layout);

#endif
