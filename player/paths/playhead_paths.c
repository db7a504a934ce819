/* A playhead's settings by path, as controllers, curves, scripts and the daemon reach them. */
#include "playhead/playhead.h"
#include "targets.h"

#include <support/decimal.h>

#include <math.h>
#include <stdio.h>

typedef struct {
    const char *name;
    double (*get)(const smuck_playhead *head);
    void (*set)(smuck_playhead *head, double value); /**< Null if it can only be read. */
    double min;
    double max;
    bool is_place;
} setting;

static double get_rate(const smuck_playhead *head)
{
    return head->rate;
}

static double get_bpm(const smuck_playhead *head)
{
    const double own = head->bpm > 0 ? head->bpm : head->motion.map.steps[0].bpm;
    return playhead_is_tied(head) ? head->engine->schedule.clock.bpm : own;
}

static double get_tempo(const smuck_playhead *head)
{
    const double scale = get_bpm(head) / head->motion.map.steps[0].bpm;
    const double own = smuck_score_bpm_at(head->score, smuck_playhead_position(head)) * scale;
    return (playhead_is_tied(head) ? get_bpm(head) : own) * fabs(head->rate);
}

static double get_sync(const smuck_playhead *head)
{
    return head->sync;
}

static double get_seconds(const smuck_playhead *head)
{
    return timeline_seconds(&head->motion.map, smuck_playhead_position(head));
}

static double get_length(const smuck_playhead *head)
{
    return head->length;
}

static double get_tick(const smuck_playhead *head)
{
    return head->tick_seconds;
}

static double get_loop(const smuck_playhead *head)
{
    return (double)head->passes;
}

static double get_laps(const smuck_playhead *head)
{
    return (double)head->passes_done;
}

static void set_sync(smuck_playhead *head, double value)
{
    smuck_playhead_set_sync(head, value >= 0.5);
}

static void set_loop(smuck_playhead *head, double passes)
{
    smuck_playhead_set_loop(head, (uint64_t)ceil(passes));
}

static void set_from(smuck_playhead *head, double beat)
{
    head->from = beat;
    playhead_wake(head);
}

static void set_to(smuck_playhead *head, double beat)
{
    head->to = beat;
    playhead_wake(head);
}

static const setting settings[] = {
    {"rate", get_rate, smuck_playhead_set_rate, -SMUCK_MOST_RATE, SMUCK_MOST_RATE},
    {"bpm", get_bpm, smuck_playhead_set_bpm, 0, MAX_CLOCK_BPM},
    {"sync", get_sync, set_sync, 0, 1},
    {"position", smuck_playhead_position, playhead_jump, 0, 1e15, true},
    {"from", playhead_start, set_from, 0, 1e15, true},
    {"to", playhead_end, set_to, 0, 1e15, true},
    {"loop", get_loop, set_loop, 0, 1e15},
    {"tick", get_tick, smuck_playhead_set_tick, 0, 3600},
    {"seconds", get_seconds},
    {"tempo", get_tempo},
    {"length", get_length},
    {"laps", get_laps},
};

static const setting *find_setting(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (strcmp(name, settings[i].name) == 0) {
            return &settings[i];
        }
    }
    return NULL;
}

/** A path taken apart. */
typedef struct {
    char part[128]; /**< "" for every part. */
    const char *name;
} part_path;

/** Both a part's name and a parameter's may have dots, so each dot is tried. */
static part_path split_path(const smuck_playhead *head, const char *path)
{
    part_path split = {.name = path};
    for (const char *dot = strchr(path, '.'); dot; dot = strchr(dot + 1, '.')) {
        snprintf(split.part, sizeof split.part, "%.*s", (int)(dot - path), path);
        for (size_t i = 0; i < head->cursors.count; i++) {
            if (smuck_score_part_is_called(head->score, i, split.part)) {
                split.name = dot + 1;
                return split;
            }
        }
    }
    split.part[0] = '\0';
    return split;
}

/** What to do with a parameter: set it to `text` or `value`, or read it into one of them. */
typedef struct {
    enum { SET_NUMBER, SET_TEXT, GET_NUMBER, GET_TEXT } verb;
    double value;
    const char *text;
    char *answer; /**< Stays null if what is read is the number `value`. */
} request;

static smuck_status read_word(const char *name, request *asked, smuck_error *error)
{
    static const struct {
        const char *text;
        double value;
    } words[] = {{"on", 1}, {"true", 1}, {"off", 0}, {"false", 0}};
    if (asked->verb == SET_NUMBER || decimal_parse(asked->text, &asked->value)) {
        return SMUCK_OK;
    }
    const bool is_loop = strcmp(name, "loop") == 0;
    const bool is_switch = is_loop || strcmp(name, "mute") == 0 || strcmp(name, "solo") == 0 ||
                           strcmp(name, "sync") == 0;
    for (size_t i = 0; is_switch && i < COUNT_OF(words); i++) {
        if (strcmp(asked->text, words[i].text) == 0) {
            asked->value = is_loop ? 1 - words[i].value : words[i].value; /* No end, or one pass. */
            return SMUCK_OK;
        }
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' takes a number%s, not '%s'", name,
                      is_switch ? ", on or off" : "", asked->text);
}

static smuck_status ask_playhead(smuck_playhead *head, const setting *own, request *asked,
                                 smuck_error *error)
{
    if (asked->verb >= GET_NUMBER) {
        asked->value = own->get(head);
        return SMUCK_OK;
    }
    if (!own->set) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' can only be read", own->name);
    }
    if (asked->verb == SET_TEXT && own->is_place) {
        smuck_beat place;
        if (smuck_score_place(head->score, asked->text, &place, error)) {
            return SMUCK_ERROR_ARGUMENT;
        }
        asked->value = smuck_beat_to_double(place);
    } else if (read_word(own->name, asked, error)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    if (!(asked->value >= own->min && asked->value <= own->max)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' is from %s to %s", own->name,
                          decimal_exact(own->min).text, decimal_exact(own->max).text);
    }
    own->set(head, asked->value);
    return SMUCK_OK;
}

static smuck_status ask_part(smuck_playhead *head, part_cursor *cursor, const char *name,
                             request *asked, smuck_error *error)
{
    const bool is_mute = strcmp(name, "mute") == 0;
    if (is_mute || strcmp(name, "solo") == 0) {
        bool *flag = is_mute ? &cursor->muted : &cursor->soloed;
        if (asked->verb >= GET_NUMBER) {
            asked->value = *flag;
            return SMUCK_OK;
        }
        const smuck_status status = read_word(name, asked, error);
        *flag = status ? *flag : asked->value >= 0.5;
        playhead_apply_mutes(head);
        playhead_wake(head);
        return status;
    }
    switch (asked->verb) {
    case SET_NUMBER:
        return smuck_desk_set(cursor->desk, name, asked->value, error);
    case SET_TEXT:
        return smuck_desk_set_text(cursor->desk, name, asked->text, error);
    case GET_NUMBER:
        return smuck_desk_get(cursor->desk, name, &asked->value, error);
    default:
        asked->answer = smuck_desk_get_text(cursor->desk, name, error);
        return asked->answer ? SMUCK_OK : SMUCK_ERROR_ARGUMENT;
    }
}

static smuck_status ask(smuck_playhead *head, const char *path, request *asked, smuck_error *error)
{
    smuck_playhead_refresh(head);
    const setting *own = find_setting(path);
    if (own) {
        return ask_playhead(head, own, asked, error);
    }
    if (automation_claims(path)) {
        return asked->verb >= GET_NUMBER
                   ? automation_get(head->automation, path, &asked->value, error)
                   : automation_set(playhead_target(head), path, asked->text, asked->value, error);
    }
    const part_path split = split_path(head, path);
    smuck_status status = SMUCK_ERROR_ARGUMENT;
    bool tried = false;
    for (size_t i = 0; head->engine && i < head->cursors.count; i++) {
        if (!split.part[0] || smuck_score_part_is_called(head->score, i, split.part)) {
            const smuck_status answer =
                ask_part(head, head->cursors.items[i], split.name, asked, tried ? NULL : error);
            status = tried && answer ? status : answer;
            tried = true;
            if (!status && asked->verb >= GET_NUMBER) {
                break;
            }
        }
    }
    const size_t digits = strspn(path, "0123456789");
    if (status && !split.part[0] && digits > 0 && path[digits] == '.') {
        return smuck_fail(error, status, "there is no part %.*s; the score has %zu, counted from 0",
                          (int)digits, path, head->cursors.count);
    }
    return tried ? status : smuck_fail(error, status, "there is no part to have '%s'", path);
}

smuck_status smuck_playhead_set(smuck_playhead *head, const char *path, double value,
                                smuck_error *error)
{
    return ask(head, path, &(request){SET_NUMBER, .value = value}, error);
}

smuck_status smuck_playhead_set_text(smuck_playhead *head, const char *path, const char *text,
                                     smuck_error *error)
{
    return ask(head, path, &(request){SET_TEXT, .text = text}, error);
}

smuck_status smuck_playhead_get(smuck_playhead *head, const char *path, double *value,
                                smuck_error *error)
{
    request asked = {GET_NUMBER};
    const smuck_status status = ask(head, path, &asked, error);
    *value = status ? *value : asked.value;
    return status;
}

char *smuck_playhead_get_text(smuck_playhead *head, const char *path, smuck_error *error)
{
    request asked = {GET_TEXT};
    if (!ask(head, path, &asked, error) && !asked.answer) {
        asked.answer = strdup(decimal_exact(asked.value).text);
        smuck_check(error, asked.answer ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    return asked.answer;
}

smuck_status smuck_playhead_automate(smuck_playhead *head, const char *path, smuck_arctic *program,
                                     const smuck_warnings *failures, smuck_error *error)
{
    return automation_set_program(playhead_target(head), path, program, failures, error);
}

smuck_status smuck_playhead_shape(smuck_playhead *head, smuck_arctic *program,
                                  const smuck_warnings *failures, smuck_error *error)
{
    return automation_set_program(playhead_target(head), NULL, program, failures, error);
}

void playhead_each_parameter(smuck_playhead *head, parameter_visitor *visit, void *context)
{
    smuck_playhead_refresh(head);
    for (const setting *own = settings; own < settings + COUNT_OF(settings); own++) {
        if (own->set) {
            visit(context, &(parameter_info){own->name, -1, own->get(head), own->min, own->max});
        }
    }
    for (long part = 0; head->engine && (size_t)part < head->cursors.count; part++) {
        const part_cursor *cursor = head->cursors.items[part];
        visit(context, &(parameter_info){"mute", part, cursor->muted, 0, 1});
        visit(context, &(parameter_info){"solo", part, cursor->soloed, 0, 1});
        desk_each_parameter(cursor->desk, visit, context);
    }
}
