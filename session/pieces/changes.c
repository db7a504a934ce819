/* Change sets as lists, the kinds of path, and reading a path back. */
#include <session/changes.h>

#include "measure_edits.h"

#include <session/instrument_map.h>
#include <session/loader.h>
#include <session/options.h>
#include <support/decimal.h>

#include <jansson.h>

smuck_changes *smuck_changes_new(const char *folder)
{
    return g_memdup2(&(smuck_changes){.folder = g_strdup(folder)}, sizeof(smuck_changes));
}

void smuck_changes_free(smuck_changes *changes)
{
    if (changes) {
        ARRAY_EACH (each, changes->list) {
            g_free(each->path);
            g_free(each->text);
        }
        g_free(changes->list.items);
        g_free(changes->folder);
        g_free(changes);
    }
}

void smuck_changes_set(smuck_changes *changes, const char *path, const char *text)
{
    /* A place is read as an exact beat, which has no exponent. */
    double number = 0;
    const bool has_exponent =
        path_is_place(path) && strchr(text, 'e') && decimal_parse(text, &number);
    const decimal beats = decimal_rounded(number, 15);
    changes->list.items = g_renew(change, changes->list.items, changes->list.count + 1);
    changes->list.items[changes->list.count++] =
        (change){g_strdup(path), relative_value(changes->folder, has_exponent ? beats.text : text)};
}

void smuck_changes_set_number(smuck_changes *changes, const char *path, double value)
{
    smuck_changes_set(changes, path, decimal_exact(value).text);
}

part_path part_path_of(size_t part, const char *name)
{
    part_path path;
    g_snprintf(path.text, sizeof path.text, "%zu.%s", part, name);
    return path;
}

bool path_is_instrument(const char *path, part_value *found)
{
    const char *dot = strrchr(path, '.');
    g_snprintf(found->part, sizeof found->part, "%.*s", dot ? (int)(dot - path) : 0, path);
    return strcmp(dot ? dot + 1 : path, "instrument") == 0;
}

bool path_is_curve(const char *path)
{
    return g_str_has_prefix(path, CURVE_PREFIX) || strcmp(path, "shapes") == 0;
}

bool change_is_slow(const char *path, const char *text)
{
    return path_is_instrument(path, &(part_value){0}) ||
           (path_is_curve(path) && is_arctic_path(text));
}

bool path_is_place(const char *path)
{
    return strcmp(path, "position") == 0 || strcmp(path, "from") == 0 || strcmp(path, "to") == 0;
}

const char *piece_instrument(const piece *self, size_t part)
{
    const path_origin *origin =
        g_hash_table_lookup(self->origins, part_path_of(part, "instrument").text);
    return origin ? origin->text : "gm";
}

static char *as_json(const char *text, smuck_error *error)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_t *string = json_string(valid);
    char *json = json_dumps(string, JSON_ENCODE_ANY);
    json_decref(string);
    smuck_check(error, json ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    return json;
}

char *piece_get(piece *self, const char *path, smuck_error *error)
{
    const smuck_score *score = self->head ? smuck_playhead_score(self->head) : NULL;
    part_value named;
    if (path_is_instrument(path, &named) && (score || !named.part[0])) {
        return score && part_check(score, named.part, error)
                   ? NULL
                   : as_json(
                         piece_instrument(self, score ? first_part_called(score, named.part) : 0),
                         error);
    }
    if (path_is_curve(path)) {
        const path_origin *origin = g_hash_table_lookup(self->origins, path);
        const char *driven = origin ? NULL : strchr(path, '.');
        double value = 0;
        const bool is_unknown =
            driven && (score ? smuck_playhead_get(self->head, driven + 1, &value, error)
                             : smuck_desk_get(self->desk, driven + 1, &value, error));
        return is_unknown ? NULL : as_json(origin ? origin->text : "off", error);
    }
    if (!score) {
        return smuck_desk_get_text(self->desk, path, error);
    }
    if (!is_measure_edit(self->head, path)) {
        return smuck_playhead_get_text(self->head, path, error);
    }
    char *text = measure_edit_read(score, path, error);
    char *json = text ? as_json(text, error) : NULL;
    free(text);
    return json;
}
