#include "dispatch.h"

#include <support/decimal.h>
#include <support/names.h>

typedef enum { TEXT, TEXTS, OBJECT, NUMBER, FLAG } member_type;

typedef struct {
    const char *name;
    member_type type;
    bool required;
} member;

typedef struct {
    const char *name;
    request_handler *handle;
    member members[8];
} verb;

/* clang-format off */
#define TIMING {"at", TEXT}, {"offset", TEXT}, {"with", TEXT}
/* clang-format on */

static const verb verbs[] = {
    {"add",
     request_add,
     {{"args", TEXTS, true}, {"name", TEXT}, {"folder", TEXT}, {"source", TEXT}, TIMING}},
    {"replace",
     request_add,
     {{"target", TEXT, true}, {"args", TEXTS, true}, {"folder", TEXT}, {"source", TEXT}, TIMING}},
    {"remove", request_transport, {{"target", TEXTS, true}, TIMING}},
    {"suspend", request_transport, {{"target", TEXTS, true}, TIMING}},
    {"resume", request_transport, {{"target", TEXTS, true}, TIMING}},
    {"set",
     request_set,
     {{"target", TEXT, true}, {"values", OBJECT, true}, {"folder", TEXT}, TIMING}},
    {"get", request_get, {{"target", TEXT, true}, {"paths", TEXTS, true}}},
    {"eval", request_eval, {{"code", TEXT, true}, {"name", TEXT}, {"folder", TEXT}, TIMING}},
    {"cancel", request_cancel, {{"id", TEXTS, true}}},
    {"status", request_status},
    {"subscribe",
     request_subscribe,
     {{"notes", FLAG}, {"states", FLAG}, {"positions", NUMBER}, {"messages", FLAG}}},
    {"quit", request_quit, {TIMING}},
};

enum { MAX_TEXTS = 4096 };

/** A number may stand for its text. Returns a new reference, or null. */
static json_t *as_text(json_t *value)
{
    if (json_is_number(value)) {
        return json_string(decimal_exact(json_number_value(value)).text);
    }
    return json_is_string(value) ? json_incref(value) : NULL;
}

/** One text may stand for a list of one. */
static json_t *as_texts(json_t *value)
{
    if (!json_is_array(value)) {
        return json_pack("[o]", as_text(value));
    }
    json_auto_t *texts = json_array();
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (i == MAX_TEXTS || json_array_append_new(texts, as_text(json_array_get(value, i)))) {
            return NULL;
        }
    }
    return json_incref(texts);
}

static json_t *as_type(json_t *value, member_type type)
{
    switch (type) {
    case TEXT:
        return as_text(value);
    case TEXTS:
        return as_texts(value);
    case OBJECT:
        return json_is_object(value) ? json_incref(value) : NULL;
    case NUMBER:
        return json_is_number(value) ? json_incref(value) : NULL;
    default:
        return json_is_boolean(value) ? json_incref(value) : NULL;
    }
}

/** Moves the verb's members from `sent` to `checked`. One that is left over would be ignored. */
static smuck_status check_members(const verb *chosen, json_t *sent, json_t *checked,
                                  smuck_error *error)
{
    static const char *const kinds[] = {"a string", "a list of up to 4096 strings", "an object",
                                        "a number", "true or false"};
    for (const member *each = chosen->members; each->name; each++) {
        json_t *value = json_object_get(sent, each->name);
        const bool is_empty = json_is_string(value) && json_string_length(value) == 0;
        if (each->required && (!value || is_empty)) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s needs '%s'", chosen->name,
                              each->name);
        }
        if (value && json_object_set_new(checked, each->name, as_type(value, each->type))) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' is %s", each->name,
                              kinds[each->type]);
        }
        json_object_del(sent, each->name);
    }
    json_object_del(sent, "command");
    json_object_del(sent, "version");
    json_object_del(sent, "tag");
    return json_object_size(sent) == 0
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s takes no '%s'", chosen->name,
                            json_object_iter_key(json_object_iter(sent)));
}

static const verb *find_verb(const json_t *sent, smuck_error *error)
{
    const json_t *version = json_object_get(sent, "version");
    if (version && json_number_value(version) != PROTOCOL_VERSION) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "this daemon speaks version %d of the protocol",
                   PROTOCOL_VERSION);
        return NULL;
    }
    name_search search = {.typed = json_text_member(sent, "command")};
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strcmp(search.typed, verbs[i].name) == 0) {
            return &verbs[i];
        }
        name_search_offer(&search, verbs[i].name);
    }
    smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unknown command '%.64s'%s%s", search.typed,
               search.best ? "; the nearest is " : "", search.best ? search.best : "");
    return NULL;
}

static json_t *new_answer(void)
{
    return json_pack("{si sb}", "version", PROTOCOL_VERSION, "ok", true);
}

static json_t *with_failure(json_t *answer, smuck_status status, const char *message)
{
    static const char *const kinds[] = {
        [SMUCK_ERROR_MEMORY] = "system",
        [SMUCK_ERROR_ARGUMENT] = "usage",
        [SMUCK_ERROR_INPUT] = "input",
        [SMUCK_ERROR_LIMIT] = "limit",
        [SMUCK_ERROR_OVERFLOW] = "limit",
        [SMUCK_ERROR_SYSTEM] = "system",
        [SMUCK_ERROR_UNAVAILABLE] = "unavailable",
    };
    json_object_update_new(answer, json_pack("{sb ss so}", "ok", false, "kind", kinds[status],
                                             "error", json_of_text(message)));
    return answer;
}

json_t *dispatch_request(daemon_state *daemon, json_t *sent, subscription **subscribed)
{
    json_auto_t *checked = json_object();
    json_auto_t *messages = json_array();
    request made = {daemon, .asked = checked, .answer = new_answer(), subscribed};
    json_object_set(made.answer, "tag", json_object_get(sent, "tag"));
    smuck_error error = {0};
    const verb *chosen = find_verb(sent, &error);
    smuck_status status = chosen ? check_members(chosen, sent, checked, &error) : error.status;
    if (chosen && !status) {
        made.command = chosen->name;
        made.when =
            (smuck_when){json_text_member(checked, "at"), json_text_member(checked, "offset"),
                         json_text_member(checked, "with")};
        made.folder =
            *json_text_member(checked, "folder") ? json_text_member(checked, "folder") : NULL;
        log_capture(messages);
        status = chosen->handle(&made, &error);
        log_capture(NULL);
    }
    if (json_array_size(messages) > 0) {
        json_object_set(made.answer, "messages", messages);
    }
    json_decref(sent);
    return status ? with_failure(made.answer, status, error.message) : made.answer;
}

json_t *dispatch_refusal(smuck_status status, const char *reason)
{
    return with_failure(new_answer(), status, reason);
}
