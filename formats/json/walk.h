/** Taking checked values from parsed JSON. Failure is sticky, and names the path to its value. */
#ifndef SMUCK_JSON_WALK_H
#define SMUCK_JSON_WALK_H

#include "fields.h"

#include <score/source.h>

#include <jansson.h>

/** Each kind is warned of once. */
typedef enum {
    WARNING_MEMBER,
    WARNING_PITCH,
    WARNING_VELOCITY,
    WARNING_COMMAND,
} json_warning;

typedef struct {
    const score_source *source;
    smuck_error *error;
    unsigned warned;
    size_t note_total;
    size_t measure_total;
    size_t mark_total;
} json_walk;

/** A value, and the way to it. */
typedef struct json_place {
    json_walk *walk;
    const struct json_place *parent;
    const char *key; /**< Null for an item of a list. */
    size_t index;
    json_t *value; /**< Null if it is missing or null, and after any failure. */
} json_place;

json_place place_member(const json_place *object, const char *key);
json_place place_item(const json_place *list, size_t index);

void place_fail(const json_place *at, smuck_status status, const char *format, ...)
    SMUCK_PRINTF(3, 4);
void place_warn(const json_place *at, json_warning kind, const char *what);

/** Fails with the standard words for `status`, unless it is SMUCK_OK. True if all is well. */
bool place_check(const json_place *at, smuck_status status);

/** Fails unless the value is there. True if all is well. */
bool place_require(const json_place *at);

/** Fails unless the value is an object. True if all is well. */
bool place_is_object(const json_place *at);

/** The items in a list, which may be an object keyed "0", "1" and so on. 0 if it is missing. */
size_t place_count(const json_place *list);

/** The same, added to `*total`, which may be `limit` of `what` at most. */
size_t place_count_toward(const json_place *list, size_t *total, size_t limit, const char *what);

/** These give `fallback` for a value that is missing, and on failure. */
double place_real(const json_place *at, double least, double most, double fallback);
int64_t place_integer(const json_place *at, double least, double most, int64_t fallback);
smuck_beat place_beat(const json_place *at, smuck_beat fallback);

/** These give false, null or no bits. */
bool place_flag(const json_place *at);
const char *place_string(const json_place *at);
uint32_t place_set(const json_place *list, int highest);

/**
 * Fills in `record` from an object, and warns of members that `fields` lacks. True if all is well.
 */
bool place_read_fields(const json_place *object, const json_field *fields, void *record);

/** Gives `note` the numbers in a list. */
void place_read_numbers(const json_place *list, smuck_note *note);

/**
 * Reads each item, earliest "onset" first: the tree is slow to take long lists in another order.
 */
void place_each_by_onset(const json_place *list, void (*read)(const json_place *item, void *owner),
                         void *owner);

/** These fill an empty score from a document: one of ours, or one that SMucK's smIO has saved. */
void json_read_own(const json_place *root, smuck_score *score);
void json_read_chuck(const json_place *root, smuck_score *score);

#endif
