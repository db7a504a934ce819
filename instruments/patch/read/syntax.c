#include "syntax.h"

#include <support/decimal.h>

#include <glib.h>

#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

enum { MAX_NESTING = 160 };

/** The first mistake jumps out of the reading, so each value is put in its place at once. */
typedef struct {
    const char *text;
    const char *at;
    const char *name;
    int depth;
    bool has_ugens;
    json_t *outermost; /**< A list that holds the one value. */
    json_t *key;       /**< The last that was read. */
    smuck_error *error;
    jmp_buf jump;
} scanner;

static _Noreturn void fail(scanner *scan, const char *problem)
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
    longjmp(scan->jump, 1);
}

static void need(scanner *scan, bool allocated)
{
    if (!allocated) {
        smuck_check(scan->error, SMUCK_ERROR_MEMORY);
        longjmp(scan->jump, 1);
    }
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

static void expect(scanner *scan, char wanted, const char *problem)
{
    if (!take(scan, wanted)) {
        fail(scan, problem);
    }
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

static void descend(scanner *scan)
{
    if (++scan->depth > MAX_NESTING) {
        fail(scan, "this is nested too deeply");
    }
}

static double read_sum(scanner *scan);

static double read_factor(scanner *scan)
{
    descend(scan);
    double value = 0;
    if (take(scan, '-')) {
        value = -read_factor(scan);
    } else if (take(scan, '(')) {
        value = read_sum(scan);
        expect(scan, ')', "expected ')'");
    } else if (take_word(scan, "Math.PI")) {
        value = M_PI;
    } else if (take_word(scan, "flock.TWOPI")) {
        value = 2 * M_PI;
    } else if (!decimal_take(&scan->at, &value)) {
        fail(scan, "expected a number, a \"string\", a {...} or a [...]");
    }
    scan->depth--;
    return value;
}

static double read_product(scanner *scan)
{
    double value = read_factor(scan);
    while (peek(scan) == '*' || peek(scan) == '/') {
        if (strncmp(scan->at, "/*", 2) == 0) {
            fail(scan, "this comment is never closed");
        }
        value = *scan->at++ == '*' ? value * read_factor(scan) : value / read_factor(scan);
    }
    return value;
}

static double read_sum(scanner *scan)
{
    double value = read_product(scan);
    while (peek(scan) == '+' || peek(scan) == '-') {
        value = *scan->at++ == '+' ? value + read_product(scan) : value - read_product(scan);
    }
    return value;
}

static json_t *read_number(scanner *scan)
{
    const char *start = scan->at;
    const double value = read_sum(scan);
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
    if (!string) {
        fail(scan, *end == quote ? "this string has a bad escape or character"
                                 : "this string is never closed");
    }
    scan->at = end + 1;
    return string;
}

/** Reads a key that is new to `object`, and its colon. */
static const char *read_key(scanner *scan, json_t *object)
{
    const bool is_quoted = peek(scan) == '"' || peek(scan) == '\'';
    const char *start = scan->at;
    if (!is_quoted && word_length(start) == 0) {
        fail(scan, "expected a key or '}'");
    }
    scan->at += word_length(start);
    json_t *key = is_quoted ? read_string(scan) : json_stringn(start, word_length(start));
    need(scan, key);
    json_decref(scan->key);
    scan->key = key;
    const char *name = json_string_value(key);
    if (json_object_get(object, name)) {
        scan->at = start;
        fail(scan, "this key is given twice");
    }
    scan->has_ugens |= strcmp(name, "ugen") == 0 || strcmp(name, "synthDef") == 0;
    expect(scan, ':', "expected ':'");
    return name;
}

/** Reads one member of an object or a list into it. */
static void read_member(scanner *scan, json_t *holder)
{
    const char *key = json_is_object(holder) ? read_key(scan, holder) : NULL;
    const char first = peek(scan);
    json_t *value = take(scan, '{')                 ? json_object()
                    : take(scan, '[')               ? json_array()
                    : first == '"' || first == '\'' ? read_string(scan)
                    : take_word(scan, "true")       ? json_true()
                    : take_word(scan, "false")      ? json_false()
                    : take_word(scan, "null")       ? json_null()
                                                    : read_number(scan);
    need(scan,
         !(key ? json_object_set_new(holder, key, value) : json_array_append_new(holder, value)));
    if (first != '{' && first != '[') {
        return;
    }
    descend(scan);
    const char closer = first == '{' ? '}' : ']';
    while (!take(scan, closer)) {
        read_member(scan, value);
        if (peek(scan) != closer) {
            expect(scan, ',', closer == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
        }
    }
    scan->depth--;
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

static json_t *read_text(scanner *scan)
{
    if (setjmp(scan->jump) != 0) {
        return NULL;
    }
    const bool called = take_call(scan);
    read_member(scan, scan->outermost);
    if (called) {
        expect(scan, ')', "expected ')'");
    }
    take(scan, ';');
    if (peek(scan)) {
        fail(scan, "expected nothing more");
    }
    return json_incref(json_array_get(scan->outermost, 0));
}

json_t *patch_syntax_read(const char *text, const char *name, bool *has_ugens, smuck_error *error)
{
    if (strlen(text) > MAX_PATCH_BYTES) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: a patch has at most %d bytes", name,
                   MAX_PATCH_BYTES);
        return NULL;
    }
    scanner scan = {text, text, name, .outermost = json_array(), .error = error};
    json_t *value = read_text(&scan);
    json_decref(scan.outermost);
    json_decref(scan.key);
    if (has_ugens) {
        *has_ugens = scan.has_ugens;
    }
    return value;
}

static bool has_containers(json_t *container, size_t count)
{
    void *member = json_object_iter(container);
    for (size_t i = 0; i < count; i++, member = json_object_iter_next(container, member)) {
        const json_t *value =
            member ? json_object_iter_value(member) : json_array_get(container, i);
        if (json_is_object(value) || json_is_array(value)) {
            return true;
        }
    }
    return false;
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
    const size_t count = is_object ? json_object_size(value) : json_array_size(value);
    const bool flat = !has_containers(value, count);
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
