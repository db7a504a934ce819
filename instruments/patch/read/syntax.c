#include "syntax.h"

#include <support/decimal.h>

#include <glib.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_NESTING = 160 };

typedef struct {
    const char *text;
    const char *at;
    const char *name;
    int depth;
    bool has_ugens;
    smuck_error *error;
} scanner;

static bool fail(const scanner *scan, const char *problem)
{
    long line = 1;
    const char *line_start = scan->text;
    for (const char *each = scan->text; each < scan->at; each++) {
        line += *each == '\n';
        line_start = *each == '\n' ? each + 1 : line_start;
    }
    smuck_fail(scan->error, SMUCK_ERROR_INPUT, "%s:%ld:%ld: %s%s", scan->name, line,
               g_utf8_strlen(line_start, scan->at - line_start) + 1, problem,
               *scan->at ? "" : ", but the text ends here");
    return false;
}

/** Passes over white space and comments, and gives the next character. */
static char peek(scanner *scan)
{
    for (const char *end = NULL;;) {
        if (g_ascii_isspace(*scan->at)) {
            scan->at++;
        } else if (g_str_has_prefix(scan->at, "\u00A0")) {
            scan->at += strlen("\u00A0"); /* Web pages indent with it. */
        } else if (strncmp(scan->at, "//", 2) == 0) {
            scan->at += strcspn(scan->at, "\n");
        } else if (strncmp(scan->at, "/*", 2) == 0 && (end = strstr(scan->at + 2, "*/"))) {
            scan->at = end + 2;
        } else {
            return *scan->at;
        }
    }
}

static bool take(scanner *scan, char wanted)
{
    const bool found = peek(scan) == wanted;
    scan->at += found;
    return found;
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (g_ascii_isalnum(text[length]) || (text[length] && strchr("_$.", text[length]))) {
        length++;
    }
    return length;
}

static bool take_word(scanner *scan, const char *word)
{
    peek(scan);
    const bool found =
        word_length(scan->at) == strlen(word) && !strncmp(scan->at, word, strlen(word));
    scan->at += found ? strlen(word) : 0;
    return found;
}

static bool descend(scanner *scan)
{
    return ++scan->depth <= MAX_NESTING || fail(scan, "this is nested too deeply");
}

static bool read_sum(scanner *scan, double *value);

static bool read_factor(scanner *scan, double *value)
{
    if (!descend(scan)) {
        return false;
    }
    bool read = true;
    if (take(scan, '-')) {
        read = read_factor(scan, value);
        *value = -*value;
    } else if (take(scan, '(')) {
        read = read_sum(scan, value) && (take(scan, ')') || fail(scan, "expected ')'"));
    } else if (take_word(scan, "Math.PI")) {
        *value = M_PI;
    } else if (take_word(scan, "flock.TWOPI")) {
        *value = 2 * M_PI;
    } else if (!decimal_take(&scan->at, value)) {
        read = fail(scan, "expected a number, a \"string\", a {...} or a [...]");
    }
    scan->depth--;
    return read;
}

/** Reads terms joined by either of two `signs`: "+-" or "*" and "/". */
static bool read_chain(scanner *scan, double *value, const char *signs,
                       bool (*read_term)(scanner *, double *))
{
    bool read = read_term(scan, value);
    while (read && peek(scan) && strchr(signs, *scan->at)) {
        if (strncmp(scan->at, "/*", 2) == 0) {
            return fail(scan, "this comment is never closed");
        }
        const char sign = *scan->at++;
        double term = 0;
        read = read_term(scan, &term);
        *value = sign == '+'   ? *value + term
                 : sign == '-' ? *value - term
                 : sign == '*' ? *value * term
                               : *value / term;
    }
    return read;
}

static bool read_product(scanner *scan, double *value)
{
    return read_chain(scan, value, "*/", read_factor);
}

static bool read_sum(scanner *scan, double *value)
{
    return read_chain(scan, value, "+-", read_product);
}

static json_t *read_number(scanner *scan)
{
    const char *start = scan->at;
    double value = 0;
    if (!read_sum(scan, &value)) {
        return NULL;
    }
    if (!isfinite(value)) {
        scan->at = start;
        fail(scan, "this is not a finite number");
    }
    return json_real(value);
}

/** Puts the string in double quotes, and leaves its escapes to Jansson. */
static json_t *read_string(scanner *scan)
{
    const char quote = *scan->at;
    GString *strict = g_string_new("\"");
    const char *end = scan->at + 1;
    for (; *end && *end != quote && *end != '\n'; end++) {
        const bool escaped = *end == '\\' && end[1];
        end += escaped;
        if (escaped ? *end != '\'' : *end == '"') {
            g_string_append_c(strict, '\\');
        }
        g_string_append_c(strict, *end);
    }
    g_string_append_c(strict, '"');
    json_t *string = *end == quote ? json_loads(strict->str, JSON_DECODE_ANY, NULL) : NULL;
    g_string_free(strict, true);
    if (string) {
        scan->at = end + 1;
    } else {
        fail(scan, *end == quote ? "this string has a bad escape or character"
                                 : "this string is never closed");
    }
    return string;
}

static json_t *read_value(scanner *scan);

static bool read_member(scanner *scan, json_t *object)
{
    const char first = peek(scan);
    const char *start = scan->at;
    json_t *key = NULL;
    if (first == '"' || first == '\'') {
        key = read_string(scan);
    } else if (word_length(start) > 0) {
        scan->at += word_length(start);
        key = json_stringn(start, word_length(start));
    } else {
        return fail(scan, "expected a key or '}'");
    }
    const char *name = json_string_value(key);
    bool read = name != NULL;
    if (read && json_object_get(object, name)) {
        scan->at = start;
        read = fail(scan, "this key is given twice");
    }
    scan->has_ugens |= read && (strcmp(name, "ugen") == 0 || strcmp(name, "synthDef") == 0);
    read = read && (take(scan, ':') || fail(scan, "expected ':'")) &&
           json_object_set_new(object, name, read_value(scan)) == 0;
    json_decref(key);
    return read;
}

static json_t *read_container(scanner *scan, json_t *container, char closer)
{
    bool read = container && descend(scan);
    while (read && !take(scan, closer)) {
        read = closer == '}' ? read_member(scan, container)
                             : json_array_append_new(container, read_value(scan)) == 0;
        if (read && !take(scan, ',') && peek(scan) != closer) {
            read = fail(scan, closer == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
        }
    }
    scan->depth--;
    if (!read) {
        json_decref(container);
    }
    return read ? container : NULL;
}

static json_t *read_value(scanner *scan)
{
    const char first = peek(scan);
    return take(scan, '{')                 ? read_container(scan, json_object(), '}')
           : take(scan, '[')               ? read_container(scan, json_array(), ']')
           : first == '"' || first == '\'' ? read_string(scan)
           : take_word(scan, "true")       ? json_true()
           : take_word(scan, "false")      ? json_false()
           : take_word(scan, "null")       ? json_null()
                                           : read_number(scan);
}

/** Passes over `var synth = flock.synth(`, and says whether it was there. */
static bool take_call(scanner *scan)
{
    const char *start = scan->at;
    if (take_word(scan, "var") || take_word(scan, "let") || take_word(scan, "const")) {
        peek(scan);
        scan->at += word_length(scan->at);
        take(scan, '=');
    }
    const bool found = take_word(scan, "flock.synth") && take(scan, '(');
    scan->at = found ? scan->at : start;
    return found;
}

json_t *patch_syntax_read(const char *text, const char *name, bool *has_ugens, smuck_error *error)
{
    scanner scan = {text, text, name, .error = error};
    if (strlen(text) > MAX_PATCH_BYTES) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: a patch has at most %d bytes", name,
                   MAX_PATCH_BYTES);
        return NULL;
    }
    smuck_check(error, SMUCK_ERROR_MEMORY); /* The one failure that is not told where it happens. */
    const bool called = take_call(&scan);
    json_t *value = read_value(&scan);
    bool read = value && (!called || take(&scan, ')') || fail(&scan, "expected ')'"));
    take(&scan, ';');
    read = read && (!peek(&scan) || fail(&scan, "expected nothing more"));
    if (has_ugens) {
        *has_ugens = scan.has_ugens;
    }
    if (!read) {
        json_decref(value);
        return NULL;
    }
    error->status = SMUCK_OK;
    return value;
}

static bool fits_one_line(json_t *container)
{
    const char *key = NULL;
    size_t index = 0;
    json_t *member = NULL;
    bool flat = true;
    json_object_foreach(container, key, member)
    {
        flat &= !json_is_object(member) && !json_is_array(member);
    }
    json_array_foreach(container, index, member)
    {
        flat &= !json_is_object(member) && !json_is_array(member);
    }
    return flat;
}

static void write_value(FILE *out, json_t *value, int depth)
{
    if (json_is_number(value)) {
        fputs(decimal_exact(json_number_value(value)).text, out);
        return;
    }
    const bool is_object = json_is_object(value);
    if (!is_object && !json_is_array(value)) {
        json_dumpf(value, out, JSON_ENCODE_ANY);
        return;
    }
    const bool flat = fits_one_line(value);
    const size_t count = is_object ? json_object_size(value) : json_array_size(value);
    void *member = json_object_iter(value);
    fputc(is_object ? '{' : '[', out);
    for (size_t i = 0; i < count; i++, member = json_object_iter_next(value, member)) {
        fprintf(out, "%s%s%*s", i ? "," : "", flat ? "" : "\n", flat ? i > 0 : 2 * depth + 2, "");
        if (is_object) {
            json_t *key = json_string(json_object_iter_key(member));
            json_dumpf(key, out, JSON_ENCODE_ANY);
            json_decref(key);
            fputs(": ", out);
        }
        write_value(out, is_object ? json_object_iter_value(member) : json_array_get(value, i),
                    depth + 1);
    }
    fprintf(out, "%s%*s%c", flat ? "" : "\n", flat ? 0 : 2 * depth, "", is_object ? '}' : ']');
}

char *patch_syntax_write(json_t *value)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        return NULL;
    }
    write_value(out, value, 0);
    if (fclose(out) != 0) {
        free(text);
        return NULL;
    }
    return text;
}
