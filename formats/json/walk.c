#include "walk.h"

#include <score/beat_math.h>
#include <score/limits.h>
#include <score/notation_names.h>
#include <support/decimal.h>
#include <support/names.h>

#include <glib.h>

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static json_place place_in(const json_place *parent, const char *key, size_t index, json_t *value)
{
    const bool is_usable = !parent->walk->error->status && !json_is_null(value);
    return (json_place){parent->walk, parent, key, index, is_usable ? value : NULL};
}

json_place place_member(const json_place *object, const char *key)
{
    return place_in(object, key, 0, json_object_get(object->value, key));
}

json_place place_item(const json_place *list, size_t index)
{
    if (json_is_array(list->value)) {
        return place_in(list, NULL, index, json_array_get(list->value, index));
    }
    char key[24];
    snprintf(key, sizeof key, "%zu", index);
    return place_in(list, NULL, index, json_object_get(list->value, key));
}

/* Messages */

typedef struct {
    char text[600];
} path_text;

/** As "song.json: parts[0].name". */
static path_text path_of(json_place at)
{
    path_text path = {""};
    if (!at.parent) {
        snprintf(path.text, sizeof path.text, "%.350s", at.walk->source->name);
        return path;
    }
    path = path_of(*at.parent);
    const size_t size = strlen(path.text);
    if (at.key) {
        snprintf(path.text + size, sizeof path.text - size, "%s%.60s",
                 at.parent->parent ? "." : ": ", at.key);
    } else {
        snprintf(path.text + size, sizeof path.text - size, "[%zu]", at.index);
    }
    return path;
}

void place_fail(json_place at, smuck_status status, const char *format, ...)
{
    if (!at.walk->error->status) {
        char what[400];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(what, sizeof what, format, arguments);
        va_end(arguments);
        smuck_fail(at.walk->error, status, "%s: %s", path_of(at).text, what);
    }
}

void place_warn(json_place at, json_warning kind, const char *what)
{
    if (!(at.walk->warned & 1U << kind) && !at.walk->error->status) {
        at.walk->warned |= 1U << kind;
        smuck_warn(at.walk->source->warnings, "%s: %s", path_of(at).text, what);
    }
}

bool place_check(json_place at, smuck_status status)
{
    if (status) {
        place_fail(at, status, "%s", smuck_status_text(status));
    }
    return !status && !at.walk->error->status;
}

/** Fails, saying what was `wanted`, if there is a value and it `fits` not. True if one fits. */
static bool expect(json_place at, bool fits, const char *wanted)
{
    if (at.value && !fits) {
        place_fail(at, SMUCK_ERROR_INPUT, "expected %s", wanted);
    }
    return at.value && fits;
}

json_place place_require(json_place at)
{
    if (!at.value) {
        place_fail(at, SMUCK_ERROR_INPUT, "this is missing");
    }
    return at;
}

/* Values */

bool place_is_object(json_place at)
{
    return expect(place_require(at), json_is_object(at.value), "an object") &&
           !at.walk->error->status;
}

static size_t place_count(json_place list, json_tally tally)
{
    static const struct {
        size_t limit;
        const char *what;
    } tallies[TALLIES] = {
        [TALLY_PARTS] = {LIMIT_PARTS, "parts"},
        [TALLY_MEASURES] = {LIMIT_MEASURES, "measures"},
        [TALLY_NOTES] = {LIMIT_NOTES, "notes"},
        [TALLY_MARKS] = {LIMIT_MARKS, "marks and syllables"},
    };
    expect(list, json_is_array(list.value) || json_is_object(list.value), "a list");
    const size_t count = json_array_size(list.value) + json_object_size(list.value);
    list.walk->totals[tally] += count;
    if (tally && list.walk->totals[tally] > tallies[tally].limit) {
        place_fail(list, SMUCK_ERROR_LIMIT, "more than the limit of %zu %s", tallies[tally].limit,
                   tallies[tally].what);
        return 0;
    }
    return count;
}

void place_each(json_place list, json_tally tally, place_reader *read, void *owner)
{
    const size_t count = place_count(list, tally);
    for (size_t i = 0; i < count && !list.walk->error->status; i++) {
        read(place_item(&list, i), owner);
    }
}

static bool is_number(json_place at, double least, double most, bool whole)
{
    const double value = json_number_value(at.value);
    const bool fits = json_is_number(at.value) && value >= least && value <= most &&
                      (!whole || value == floor(value));
    if (at.value && !fits && isinf(most)) {
        expect(at, false, "a number");
    } else if (at.value && !fits) {
        place_fail(at, SMUCK_ERROR_INPUT, "expected a %snumber from %s to %s",
                   whole ? "whole " : "", decimal_exact(least).text, decimal_exact(most).text);
    }
    return fits;
}

double place_real(json_place at, double least, double most, double fallback)
{
    return is_number(at, least, most, false) ? json_number_value(at.value) : fallback;
}

int64_t place_integer(json_place at, double least, double most, int64_t fallback)
{
    return is_number(at, least, most, true) ? (int64_t)json_number_value(at.value) : fallback;
}

static smuck_beat beat_of(const json_t *value)
{
    return json_is_number(value) ? smuck_beat_from_double(json_number_value(value))
           : json_is_string(value)
               ? smuck_beat_parse(json_string_value(value), json_string_length(value))
               : BEAT_INVALID;
}

smuck_beat place_beat(json_place at, smuck_beat fallback)
{
    const smuck_beat beat = beat_of(at.value);
    return expect(at, beat_is_span(beat), "beats, 0 or more, such as 1.5 or \"2/3\"") ? beat
                                                                                      : fallback;
}

bool place_flag(json_place at)
{
    const double number = json_is_number(at.value) ? json_number_value(at.value) : -1;
    return expect(at, json_is_boolean(at.value) || number == 0 || number == 1, "true or false") &&
           (json_is_true(at.value) || number == 1);
}

const char *place_string(json_place at)
{
    return expect(at, json_is_string(at.value), "a string") ? json_string_value(at.value) : NULL;
}

/** The index of the value in `names`; 0 if it is missing. */
static int place_name(json_place at, const char *const *names)
{
    const char *name = place_string(at);
    const int index = name ? notation_name_index(names, name) : 0;
    if (index >= 0) {
        return index;
    }
    char list[380] = "one of";
    for (; *names; names++) {
        g_strlcat(list, **names ? " " : "", sizeof list);
        g_strlcat(list, *names, sizeof list);
    }
    expect(at, false, list);
    return 0;
}

uint32_t place_bits(json_place list, const char *const *names, int highest)
{
    uint32_t bits = 0;
    for (size_t i = 0, count = place_count(list, TALLY_NONE); i < count; i++) {
        const json_place item = place_require(place_item(&list, i));
        bits |= 1U << (names ? place_name(item, names) : place_integer(item, 1, highest, 1) - 1);
    }
    return bits;
}

void place_read_number(json_place at, void *note)
{
    const double number = place_real(place_require(at), -INFINITY, INFINITY, 0);
    note_extras *extras = note_need_extras(note);
    place_check(at, extras && ARRAY_PUSH(extras->numbers, number) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/* Objects and lists */

static void read_field(json_place at, const json_field *field, void *record)
{
    void *member = (char *)record + field->offset;
    switch (field->type) {
    case FIELD_APART:
        break;
    case FIELD_FLAG:
        json_field_store(field, record, place_flag(at));
        break;
    case FIELD_INTEGER:
        json_field_store(field, record,
                         place_integer(at, field->least, field->most, (int64_t)field->fallback));
        break;
    case FIELD_NAME:
        json_field_store(field, record, place_name(at, field->names));
        break;
    case FIELD_SET:
        json_field_store(field, record, place_bits(at, field->names, 8 * (int)field->size));
        break;
    case FIELD_REAL:
        *(double *)member = place_real(at, field->least, field->most, field->fallback);
        break;
    case FIELD_BEAT:
        *(smuck_beat *)member = place_beat(at, *(smuck_beat *)member);
        break;
    case FIELD_TEXT:
        place_check(at, text_assign(member, place_string(at)));
        break;
    }
}

static void warn_of_unknown_member(json_place at, const json_field *fields)
{
    name_search search = {.typed = at.key};
    for (; fields->key && !(at.walk->warned & 1U << WARNING_MEMBER); fields++) {
        name_search_offer(&search, fields->key);
    }
    char what[120] = "an unknown member is skipped";
    if (search.best) {
        snprintf(what + strlen(what), sizeof what - strlen(what), "; did you mean '%s'?",
                 search.best);
    }
    place_warn(at, WARNING_MEMBER, what);
}

bool place_read_fields(json_place object, const json_field *fields, void *record)
{
    if (!place_is_object(object)) {
        return false;
    }
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object.value, key, value)
    {
        const json_place at = place_in(&object, key, 0, value);
        const json_field *field = fields;
        while (field->key && (field->key[0] != key[0] || strcmp(field->key, key) != 0)) {
            field++;
        }
        if (field->key) {
            read_field(at, field, record);
        } else {
            warn_of_unknown_member(at, fields);
        }
    }
    for (const json_field *field = fields; field->key; field++) {
        if (field->required) {
            place_require(place_member(&object, field->key));
        }
    }
    return !object.walk->error->status;
}

typedef struct {
    smuck_beat onset;
    size_t index;
} timed_item;

static int compare_items(const void *a, const void *b)
{
    const timed_item *first = a;
    const timed_item *second = b;
    const int by_time = smuck_beat_compare(first->onset, second->onset);
    return by_time ? by_time : ORDER_OF(first->index, second->index);
}

void place_each_by_onset(json_place list, json_tally tally, place_reader *read, void *owner)
{
    ARRAY(timed_item) order = {0};
    for (size_t i = 0, count = place_count(list, tally); i < count; i++) {
        const smuck_beat onset = beat_of(json_object_get(place_item(&list, i).value, "onset"));
        if (!ARRAY_PUSH(order, (timed_item){beat_is_span(onset) ? onset : BEAT_ZERO, i})) {
            place_check(list, SMUCK_ERROR_MEMORY);
        }
    }
    ARRAY_SORT(order, compare_items);
    for (size_t i = 0; i < order.count && !list.walk->error->status; i++) {
        read(place_item(&list, order.items[i].index), owner);
    }
    ARRAY_FREE(order);
}
