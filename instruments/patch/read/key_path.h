/** Key paths, such as `mod.mul.freq`: an id or a key of the patch, then keys and list indexes. */
#ifndef SMUCK_PATCH_KEY_PATH_H
#define SMUCK_PATCH_KEY_PATH_H

#include <smuck/error.h>

#include <jansson.h>

/** A place in a document, whether or not it has a value. */
typedef struct {
    json_t *holder; /**< An object or a list; null for no place. */
    char key[32];
    size_t index;
} patch_place;

/** The keys of a patch, then null. No generator may have one as its id. */
extern const char *const patch_keys[];

/** Where `holder` has `key`, or would have. */
patch_place patch_place_in(json_t *holder, const char *key);

/** The same for a generator, which may have the key under `inputs`. */
patch_place patch_place_of_key(json_t *object, const char *key);

bool patch_places_match(const patch_place *a, const patch_place *b);

/** Null if there is nothing there, or a JSON null. */
json_t *patch_place_value(const patch_place *place);

/** Takes `value`. Null takes the key away. False if memory ran out. */
bool patch_place_store(const patch_place *place, json_t *value);

/** Everything up to the last key must be there. `error` may be null, and omits the path. */
smuck_status key_path_locate(json_t *root, const char *path, patch_place *place,
                             smuck_error *error);

#endif
