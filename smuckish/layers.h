/** One layer's text as a list of values. */
#ifndef SMUCK_SMUCKISH_LAYERS_H
#define SMUCK_SMUCKISH_LAYERS_H

#include "pitches.h"
#include "values.h"

#include <smuck/smuckish.h>

typedef union {
    struct {
        size_t first;  /**< In the layer's `spellings`. */
        size_t count;  /**< 0 for a rest. */
        bool sets_key; /**< A key token came just before. */
        key_signature key;
    } chord;
    rhythm beats;
    double level;
} layer_value;

typedef struct {
    smuck_layer kind;
    ARRAY(layer_value) values;
    spelling_list spellings;
} parsed_layer;

/** Call layer_free() whatever the result. */
smuck_status layer_parse(parsed_layer *layer, smuck_layer kind, const char *chars,
                         const smuck_warnings *warnings, smuck_error *error);

void layer_free(parsed_layer *layer);

/** A note, a chord or a rest in a measure, which has one value of each layer. */
typedef struct {
    smuck_note *const *notes;
    size_t count;
    smuck_beat step; /**< The time until the next. */
} note_group;

/** A chord's members are neighbours with one onset, marked as such if they take no time. */
note_group note_group_at(const smuck_measure *measure, size_t index);

#endif
