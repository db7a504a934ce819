/** The members of each object in a score's JSON. One table serves reading and writing. */
#ifndef SMUCK_JSON_FIELDS_H
#define SMUCK_JSON_FIELDS_H

#include <score/nodes.h>

#define SCORE_JSON_FORMAT "smuck-score"

/** Raised only when an older release would misread a file, not for a new optional member. */
enum { SCORE_JSON_VERSION = 1 };

typedef enum {
    FIELD_APART, /**< The table only names it. */
    FIELD_FLAG,
    FIELD_INTEGER,
    FIELD_NAME, /**< An integer, as one of `names`. */
    FIELD_SET,  /**< Bits, as a list of their `names`, or else of numbers from 1. */
    FIELD_REAL,
    FIELD_BEAT,
    FIELD_TEXT,
} field_type;

/** Where a member is kept in its struct, and what it may be. A table ends with a row of zeros. */
typedef struct {
    const char *key;
    field_type type;
    uint16_t offset;
    uint16_t size;
    double least;
    double most;
    double fallback; /**< What an integer or a real is when the member is left out. */
    bool required;   /**< It is always written, and must be there to be read. */
    const char *const *names;
} json_field;

extern const json_field json_score_fields[];
extern const json_field json_tempo_fields[];
extern const json_field json_part_fields[];
extern const json_field json_group_fields[];
extern const json_field json_measure_fields[];
extern const json_field json_opening_fields[];
extern const json_field json_closing_fields[];
extern const json_field json_note_fields[];
extern const json_field json_technique_fields[];
extern const json_field json_lyric_fields[];
extern const json_field json_mark_fields[];

/** These are both of a loose_event. The first leaves out its track and channel. */
extern const json_field *const json_event_fields;
extern const json_field json_loose_event_fields[];

/** A flag, an integer, a name or bits, whatever its width. */
int64_t json_field_load(const json_field *field, const void *record);
void json_field_store(const json_field *field, void *record, int64_t value);

#endif
