#include "walk.h"

#include <formats/formats.h>
#include <score/limits.h>
#include <support/input_file.h>

bool score_json_sniff(const score_source *source)
{
    /* With the NULs of UTF-16 and the bytes of any byte-order mark. */
    static const char padding[] = " \t\r\n\xEF\xBB\xBF\xFE\xFF";
    size_t first = 0;
    while (first < source->size && memchr(padding, source->bytes[first], sizeof padding)) {
        first++;
    }
    /* SMucKish may open with a chord symbol, as in "{Cm}". */
    size_t next = first + 1;
    while (next < source->size && source->bytes[next] == 0) {
        next++;
    }
    const int letter = next < source->size ? source->bytes[next] | ' ' : 0;
    return first < source->size && source->bytes[first] == '{' && (letter < 'a' || letter > 'g');
}

bool score_json_is_hinted(const score_source *source)
{
    static const char format[] = "\"" SCORE_JSON_FORMAT "\"";
    return memmem(source->bytes, source->size, format, strlen(format)) != NULL;
}

/** Overwrites the comment that starts at `text` with spaces, and keeps its line ends. */
static void blank_comment(char *text)
{
    const char *close = text[1] == '*' ? strstr(text + 2, "*/") : NULL;
    const char *end = close ? close + 2 : text + strcspn(text, text[1] == '*' ? "" : "\n");
    for (; text < end; text++) {
        *text = *text == '\n' ? '\n' : ' ';
    }
}

/**
 * Counts the values, of which each takes over a hundred bytes when parsed. It also blanks what
 * people add by hand: comments, and a comma after the last member.
 */
static size_t survey(char *text)
{
    size_t count = 0;
    bool in_string = false;
    char *comma = NULL; /* The one that only space has followed. */
    for (; *text; text++) {
        if (in_string && *text == '\\' && text[1]) {
            text++;
        } else if (!in_string && *text == '/' && (text[1] == '/' || text[1] == '*')) {
            blank_comment(text);
        } else if ((unsigned char)*text > ' ') {
            if (comma && (*text == '}' || *text == ']')) {
                *comma = ' ';
            }
            comma = !in_string && *text == ',' ? text : NULL;
            in_string ^= *text == '"';
            count += !in_string && (*text == ',' || *text == '{' || *text == '[');
        }
    }
    return count;
}

static json_t *parse(const score_source *source, smuck_error *error)
{
    char *text = text_decode(source->bytes, source->size, source->name, source->encoding,
                             source->warnings, error);
    json_t *root = NULL;
    if (text && survey(text) > LIMIT_JSON_VALUES) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: more than the limit of %d JSON values",
                   source->name, LIMIT_JSON_VALUES);
    } else if (text) {
        json_error_t flaw;
        root = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &flaw);
        if (!root) {
            smuck_fail(error, SMUCK_ERROR_INPUT, "%s:%d:%d: not valid JSON: %s", source->name,
                       flaw.line, flaw.column, flaw.text);
        }
    }
    free(text);
    return root;
}

static void read_root(json_place root, smuck_score *score)
{
    const char *format = json_string_value(json_object_get(root.value, "format"));
    if (format && strcmp(format, SCORE_JSON_FORMAT) == 0) {
        json_read_own(root, score);
    } else if (!format && json_object_get(root.value, "parts") &&
               !json_object_get(root.value, "version")) {
        json_read_chuck(root, score);
    } else {
        place_fail(root, SMUCK_ERROR_INPUT,
                   "this JSON is not a score: it lacks \"format\": \"" SCORE_JSON_FORMAT "\"");
    }
    smuck_error overflow;
    if (smuck_score_validate(score, &overflow)) {
        place_fail(root, overflow.status, "%s", overflow.message);
    }
}

smuck_score *score_json_read(const score_source *source, smuck_error *error)
{
    smuck_error failure = {0};
    json_walk walk = {source, &failure};
    const json_place root = {&walk, .value = parse(source, &failure)};
    smuck_score *score = smuck_score_new();
    if (place_check(root, score ? SMUCK_OK : SMUCK_ERROR_MEMORY)) {
        read_root(root, score);
    }
    json_decref(root.value);
    if (failure.status) {
        smuck_fail(error, failure.status, "%s", failure.message);
        smuck_score_free(score);
        return NULL;
    }
    return score;
}
