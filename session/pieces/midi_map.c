/** --map: each control of a MIDI input sets one path of the playhead. */
#include "accessory.h"

#include <session/changes.h>
#include <smuck/midi_port.h>
#include <support/decimal.h>

#include <math.h>

typedef struct {
    char *text; /**< The option's value, cut into the control's name and the path. */
    const char *path;
    double low, high;
    smuck_midi_control *control;
    piece *owner;
    bool holds_start; /**< It has made the piece linger, as it is going backwards. */
    smuck_listener *listener;
    bool has_started; /**< Until then, a stopped playhead is waiting for its owner. */
    bool refused;     /**< A failure has been reported. */
} mapping;

typedef struct {
    accessory base;
    size_t count;
    mapping mappings[];
} control_map;

static void take_default_range(mapping *map, const smuck_score *score)
{
    static const struct {
        const char *name;
        double low, high;
    } ranges[] = {
        {"rate", 0, 2},        {"bpm", 40, 200},     {"gain", 0, 1},      {"pan", -1, 1},
        {"bend", -8192, 8191}, {"pressure", 0, 127}, {"program", 0, 127},
    };
    const char *dot = strrchr(map->path, '.');
    const char *name = dot ? dot + 1 : map->path;
    const bool is_controller = g_str_has_prefix(name, "cc") && g_ascii_isdigit(name[2]);
    map->low = 0;
    map->high = is_controller ? 127 : 1;
    if (path_is_place(map->path)) {
        map->high = smuck_beat_to_double(smuck_score_length(score));
    }
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        if (strcmp(name, ranges[i].name) == 0) {
            map->low = ranges[i].low;
            map->high = ranges[i].high;
        }
    }
}

static bool read_bound(const char *text, const mapping *map, const smuck_score *score,
                       double *bound)
{
    smuck_beat place = {0};
    if (path_is_place(map->path) && !smuck_score_place(score, text, &place, NULL)) {
        *bound = smuck_beat_to_double(place);
        return true;
    }
    return decimal_parse(text, bound);
}

/** Ends `text` at its last colon, and returns what came after it; null if there is none. */
static const char *cut_last_field(char *text)
{
    char *colon = strrchr(text, ':');
    if (colon) {
        *colon++ = '\0';
    }
    return colon;
}

static bool parse_mapping(mapping *map, const smuck_score *score)
{
    char *path = strchr(map->text, '=');
    if (!path) {
        return false;
    }
    *path++ = '\0';
    map->path = path;
    const char *high = cut_last_field(path);
    const char *low = cut_last_field(path);
    take_default_range(map, score);
    return *path && (!high || (low && read_bound(low, map, score, &map->low) &&
                               read_bound(high, map, score, &map->high)));
}

static bool has_ended(const mapping *map)
{
    return map->has_started && smuck_playhead_transport(map->owner->head) == SMUCK_STOPPED;
}

static void notice_start(void *context, const smuck_cue *cue)
{
    mapping *map = context;
    map->has_started = map->has_started || cue->kind == SMUCK_CUE_PLAY;
}

/** To run back to the start is not to finish, so the playhead waits there to be sent on. */
static void follow_rate(mapping *map, double rate)
{
    piece *owner = map->owner;
    if (rate < 0 && !owner->is_kept_at_end) {
        owner->is_kept_at_end = map->holds_start = true;
    } else if (rate > 0 && map->holds_start) {
        owner->is_kept_at_end = map->holds_start = false;
    }
    const double start = playhead_number(owner->head, "from");
    const bool at_start = smuck_playhead_position(owner->head) <= start;
    if (has_ended(map) && (at_start ? rate > 0 : rate < 0)) {
        smuck_playhead_play(owner->head);
    }
}

static void follow(void *context, double share)
{
    mapping *map = context;
    const double value = (1 - share) * map->low + share * map->high;
    smuck_playhead *head = map->owner->head;
    smuck_error error;
    if (smuck_playhead_set(head, map->path, value, &error)) {
        if (!map->refused) {
            smuck_warn(&map->owner->session->warnings, "--map %s: %s", map->text, error.message);
        }
        map->refused = true;
    } else if (strcmp(map->path, "rate") == 0) {
        follow_rate(map, value);
    } else if (strcmp(map->path, "position") == 0 && has_ended(map)) {
        smuck_playhead_play(head);
    }
}

static smuck_status attach(accessory *self, piece *to, smuck_error *error)
{
    control_map *all = (control_map *)self;
    for (mapping *map = all->mappings; map < all->mappings + all->count; map++) {
        double value = 0;
        if (smuck_playhead_get(to->head, map->path, &value, error)) {
            return smuck_fail(error, error->status, "--map %s: %s", map->text, error->message);
        }
        map->owner = to;
        map->listener = smuck_playhead_listen(to->head, notice_start, map);
        if (!map->listener) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
        smuck_midi_control_listen(map->control, follow, map);
    }
    return SMUCK_OK;
}

static void free_map(accessory *self)
{
    control_map *all = (control_map *)self;
    for (size_t i = 0; i < all->count; i++) {
        smuck_midi_control_free(all->mappings[i].control);
        smuck_listener_free(all->mappings[i].listener);
        g_free(all->mappings[i].text);
    }
    g_free(all);
}

static smuck_status add_mapping(control_map *all, const char *text, const piece *owner,
                                smuck_error *error)
{
    mapping *map = &all->mappings[all->count++];
    map->text = g_strdup(text);
    if (!parse_mapping(map, smuck_playhead_score(owner->head))) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--map %s: expected CONTROL=PATH or CONTROL=PATH:LOW:HIGH, such as "
                          "cc1=rate:-2:2",
                          text);
    }
    const char *port = option_text(owner->options, "midi-in");
    if (!port) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--map needs --midi-in PORT");
    }
    const smuck_midi_api api = (smuck_midi_api)option_number(owner->options, "midi-api", 0);
    map->control = smuck_midi_control_new(owner->session->orchestra, api, port, map->text, error);
    all->base.is_kept_at_end = all->base.is_kept_at_end || strcmp(map->path, "position") == 0;
    return map->control ? SMUCK_OK : error->status;
}

smuck_status midi_map_load(const piece *owner, accessory **loaded, smuck_error *error)
{
    const smuck_options *options = owner->options;
    if (!option_text(options, "map")) {
        return SMUCK_OK;
    }
    control_map *all = g_malloc0(sizeof *all + options->given.count * sizeof *all->mappings);
    all->base = (accessory){.attach = attach, .free = free_map};
    *loaded = &all->base;
    ARRAY_EACH (given, options->given) {
        if (strcmp(given->option->name, "map") == 0 &&
            add_mapping(all, given->value, owner, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}
