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

/** The limit that the items of a list count toward. */
typedef enum {
    TALLY_NONE,
    TALLY_PARTS,
    TALLY_MEASURES,
    TALLY_NOTES,
    TALLY_MARKS,
    TALLIES
} json_tally;

typedef struct {
    const score_source *source;
    smuck_error *error;
    unsigned warned;
    size_t totals[TALLIES];
} json_walk;

/** A value, and the way to it. */
typedef struct json_place {
    json_walk *walk;
    const struct json_place *parent;
    const char *key; /**< Null for an item of a list. */
    size_t index;
    json_t *value; /**< Null if it is missing or null, and after any failure. */
} json_place;

/** The new place points to its parent, which must outlive it. */
json_place place_member(const json_place *object, const char *key);
json_place place_item(const json_place *list, size_t index);

void place_fail(json_place at, smuck_status status, const char *format, ...) SMUCK_PRINTF(3, 4);
void place_warn(json_place at, json_warning kind, const char *what);

/** Fails with the standard words for `status`, unless it is SMUCK_OK. True if all is well. */
bool place_check(json_place at, smuck_status status);

/** Fails unless the value is there, and returns `at`. */
json_place place_require(json_place at);

/** Fails unless the value is an object. True if all is well. */
bool place_is_object(json_place at);

/** These give `fallback` for a value that is missing, and on failure. */
double place_real(json_place at, double least, double most, double fallback);
int64_t place_integer(json_place at, double least, double most, int64_t fallback);
smuck_beat place_beat(json_place at, smuck_beat fallback);

/** These give false or null. */
bool place_flag(json_place at);
const char *place_string(json_place at);

/** Bits, from a list of their `names`, or for null of their numbers up to `highest`. */
uint32_t place_bits(json_place list, const char *const *names, int highest);

/**
 * Fills in `record` from an object, and warns of members that `fields` lacks. True if all is well.
 */
bool place_read_fields(json_place object, const json_field *fields, void *record);

typedef void place_reader(json_place item, void *owner);

/** Adds a user number to the note that is its owner. */
place_reader place_read_number;

/** Reads the items of a list, which may be missing, or an object keyed "0", "1" and so on. */
void place_each(json_place list, json_tally tally, place_reader *read, void *owner);

/** The same, earliest "onset" first: the tree is slow to take long lists in another order. */
void place_each_by_onset(json_place list, json_tally tally, place_reader *read, void *owner);

/** These fill an empty score from a document: one of ours, or one that SMucK's smIO has saved. */
void json_read_own(json_place root, smuck_score *score);
void json_read_chuck(json_place root, smuck_score *score);

#endif
