#include "key_path.h"

#include "hint.h"

#include <support/decimal.h>

#include <glib.h>

#include <string.h>

const char *const patch_keys[] = {"synthDef", "note",     "score",       "bpm", "seed",
                                  "name",     "nickName", "description", NULL};

/** Enough for the deepest patch. It also bounds how deep edits can make a document. */
enum { MAX_KEYS = 100 };

patch_place patch_place_in(json_t *holder, const char *key)
{
    patch_place place = {holder};
    g_strlcpy(place.key, key, sizeof place.key);
    return place;
}

patch_place patch_place_of_key(json_t *object, const char *key)
{
    json_t *inputs = json_object_get(object, "inputs");
    return patch_place_in(json_object_get(inputs, key) ? inputs : object, key);
}

bool patch_places_match(const patch_place *a, const patch_place *b)
{
    return a->holder && a->holder == b->holder && a->index == b->index && !strcmp(a->key, b->key);
}

json_t *patch_place_value(const patch_place *place)
{
    json_t *value = json_is_array(place->holder) ? json_array_get(place->holder, place->index)
                                                 : json_object_get(place->holder, place->key);
    return json_is_null(value) ? NULL : value;
}

bool patch_place_store(const patch_place *place, json_t *value)
{
    if (json_is_array(place->holder)) {
        return !json_array_set_new(place->holder, place->index, value ? value : json_null());
    }
    if (!value) {
        json_object_del(place->holder, place->key);
        return true;
    }
    return !json_object_set_new(place->holder, place->key, value);
}

/** Looks in and below a place for a generator. Offers the ids that it passes to any `others`. */
static bool find_id(patch_place within, const char *wanted, hint *others, patch_place *found)
{
    json_t *value = patch_place_value(&within);
    const char *id = json_string_value(json_object_get(value, "id"));
    if (id && json_object_get(value, "ugen")) {
        if (strcmp(id, wanted) == 0) {
            *found = within;
            return true;
        }
        if (others) {
            name_hint_offer(others, id);
        }
    }
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(value, key, member)
    {
        if ((json_is_object(member) || json_is_array(member)) && strlen(key) < sizeof within.key &&
            find_id(patch_place_in(value, key), wanted, others, found)) {
            return true;
        }
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (find_id((patch_place){value, .index = i}, wanted, others, found)) {
            return true;
        }
    }
    return false;
}

static smuck_status locate_start(json_t *root, const char *name, patch_place *place,
                                 smuck_error *error)
{
    hint names = {.search.typed = name};
    if (find_id(patch_place_in(root, "synthDef"), name, error ? &names : NULL, place)) {
        return SMUCK_OK;
    }
    if (g_strv_contains(patch_keys, name)) {
        *place = patch_place_in(root, name);
        return SMUCK_OK;
    }
    if (!error) {
        return SMUCK_ERROR_ARGUMENT;
    }
    name_hint_offer(&names, "synthDef");
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "no generator has the id '%s'%s", name,
                      name_hint_text(&names));
}

static smuck_status fail_step(const patch_place *place, const char *key, smuck_error *error)
{
    if (patch_place_value(place) || json_is_array(place->holder)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "what comes before '%s' is not a generator or a list", key);
    }
    hint keys = {.search.typed = place->key};
    const char *each = NULL;
    json_t *member = NULL;
    json_object_foreach(place->holder, each, member)
    {
        if (json_is_object(member) || json_is_array(member)) {
            name_hint_offer(&keys, each);
        }
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no generator at '%s'%s", place->key,
                      name_hint_text(&keys));
}

static smuck_status step_into(patch_place *place, const char *key, smuck_error *error)
{
    json_t *value = patch_place_value(place);
    long index = 0;
    if (json_is_object(value)) {
        const bool is_old_name = strcmp(key, "list") == 0 && json_object_get(value, "ugen");
        *place = strcmp(key, "inputs") == 0
                     ? *place
                     : patch_place_of_key(value, is_old_name ? "values" : key);
    } else if (!json_is_array(value)) {
        return fail_step(place, key, error);
    } else if (decimal_parse_integer(key, 0, (long)json_array_size(value) - 1, &index)) {
        *place = (patch_place){value, .index = (size_t)index};
    } else {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a list of %zu, counted from 0, has no '%s'",
                          json_array_size(value), key);
    }
    return SMUCK_OK;
}

smuck_status key_path_locate(json_t *root, const char *path, patch_place *place, smuck_error *error)
{
    const char *rest = path;
    for (int count = 0; count < MAX_KEYS; count++, rest++) {
        char key[sizeof place->key];
        const size_t length = strcspn(rest, ".");
        if (length == 0 || length >= sizeof key) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a key has from 1 to %zu bytes",
                              sizeof key - 1);
        }
        g_strlcpy(key, rest, length + 1);
        const smuck_status status =
            rest == path ? locate_start(root, key, place, error) : step_into(place, key, error);
        rest += length;
        if (status || !*rest) {
            return status;
        }
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a path has at most %d keys", MAX_KEYS);
}
