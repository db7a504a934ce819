#include <session/loader.h>

#include <session/options.h>
#include <smuck/perform.h>
#include <smuck/smuckish.h>
#include <smuck/transform.h>
#include <support/input_file.h>
#include <support/not_played.h>

/** Where the warnings about one input go. */
typedef struct {
    const smuck_warnings *onward;
    bool strict;
    const char *place; /**< Put before warnings that do not know their file; may be null. */
    smuck_error first;
} input_warnings;

static void take_warning(void *context, const char *message)
{
    input_warnings *sink = context;
    smuck_error placed;
    smuck_fail(&placed, SMUCK_ERROR_INPUT, "%s%s%s", sink->place ? sink->place : "",
               sink->place ? ": " : "", message);
    if (!sink->strict || says_not_played(message)) {
        smuck_warn(sink->onward, "%s", placed.message);
    } else if (!sink->first.status) {
        sink->first = placed;
    }
}

static uint64_t seed_of(const smuck_options *options)
{
    return (uint64_t)option_number(options, "seed", 0);
}

static smuck_score *read_written(const smuck_options *options, const smuck_warnings *warnings,
                                 smuck_error *error)
{
    const char *text = option_text(options, "text");
    const char *pitches = option_text(options, "pitches");
    const char *rhythms = option_text(options, "rhythms");
    const char *dynamics = option_text(options, "dynamics");
    const bool layered = pitches || rhythms || dynamics;
    if ((text && layered) || ((text || layered) && options->operands.count > 0)) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "expected one score: a file, -e, or layers");
        return NULL;
    }
    if (text) {
        return smuck_score_parse(text, "<text>", warnings, error);
    }
    if (layered) {
        return smuck_score_from_layers(pitches, rhythms, dynamics, warnings, error);
    }
    return options_expect(options, 1, 1, "a score: a file, or -e 'SMUCKISH'", error)
               ? NULL
               : score_file_read(options_input(options), option_text(options, "encoding"),
                                 seed_of(options), warnings, error);
}

/** Some transforms unfold, which would take the repeats that --no-repeats refuses. */
static smuck_status drop_repeats_if_asked(const smuck_options *options, smuck_score *score,
                                          smuck_error *error)
{
    return option_text(options, "no-repeats")
               ? smuck_score_transform(score, "drop-repeats", NULL, NULL, 0, NULL, error)
               : SMUCK_OK;
}

static smuck_status transform(const smuck_options *options, const given_option *given,
                              smuck_score *score, uint64_t seed, const smuck_warnings *warnings,
                              smuck_error *error)
{
    const char *name = given->option->name;
    if (smuck_transform_find(name)->takes != SMUCK_TAKES_SCORE) {
        return smuck_score_transform(score, name, given->value, NULL, seed, warnings, error);
    }
    g_autoptr(smuck_score) other =
        score_file_read(given->value, option_text(options, "encoding"), seed, warnings, error);
    if (!other) {
        return smuck_fail(error, error->status, "%s: %s", name, error->message);
    }
    const smuck_status status = drop_repeats_if_asked(options, other, error);
    return status ? status : smuck_score_transform(score, name, NULL, other, seed, warnings, error);
}

static smuck_status transform_all(const smuck_options *options, smuck_score *score,
                                  const smuck_warnings *warnings, smuck_error *error)
{
    uint64_t applied = 0;
    ARRAY_EACH (given, options->given) {
        if (given->option->type != SMUCK_OPTION_TRANSFORM) {
            continue;
        }
        const uint64_t seed = seed_of(options) + (applied << 40);
        if ((applied++ == 0 && drop_repeats_if_asked(options, score, error)) ||
            transform(options, given, score, seed, warnings, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}

/** Whether a part has a note with some force, and a volume to play it at. */
static bool is_audible(const smuck_part *part)
{
    bool has_note = false;
    bool has_volume = smuck_part_get(part, SMUCK_PART_VOLUME) > 0;
    for (size_t m = 0; m < smuck_part_measure_count(part) && !(has_note && has_volume); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t i = 0; i < smuck_measure_note_count(measure); i++) {
            const smuck_note *note = smuck_measure_note(measure, i);
            has_note |= !smuck_note_is_rest(note) && smuck_note_velocity(note) > 0;
        }
        for (size_t i = 0; i < smuck_measure_event_count(measure); i++) {
            const smuck_event *event = smuck_measure_event(measure, i);
            has_volume |= event->kind == SMUCK_EVENT_CONTROLLER &&
                          event->number == SMUCK_CC_VOLUME && event->value > 0;
        }
    }
    return has_note && has_volume;
}

static void warn_if_silent(const smuck_score *plain, const input_warnings *sink)
{
    for (size_t i = 0; i < smuck_score_part_count(plain); i++) {
        if (is_audible(smuck_score_part(plain, i))) {
            return;
        }
    }
    smuck_warn(sink->onward, "%s: the score is silent: it has %s", sink->place,
               smuck_score_polyphony(plain) ? "notes, but no volume or velocity"
                                            : "no notes to play");
}

smuck_score *load_score(const smuck_options *options, unsigned flags, smuck_score **written,
                        const smuck_warnings *warnings, smuck_error *error)
{
    input_warnings sink = {warnings, option_text(options, "strict")};
    const smuck_warnings placed = {take_warning, &sink};
    g_autoptr(smuck_score) source = read_written(options, &placed, error);
    if (!source) {
        return NULL;
    }
    sink.place = options_input(options) ? input_file_name(options_input(options)) : "<text>";
    flags |= option_text(options, "no-repeats") ? SMUCK_PERFORM_NO_REPEATS : 0;
    smuck_score *plain = transform_all(options, source, &placed, error)
                             ? NULL
                             : smuck_score_perform(source, flags, &placed, error);
    if (!plain) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: %s", sink.place, error->message);
    } else if (sink.first.status) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s (an error with --strict)", sink.first.message);
        g_clear_pointer(&plain, smuck_score_free);
    }
    /* Rests may be meant to keep time for a click, a patch or a script. */
    if (plain && !(flags & SMUCK_PERFORM_AS_WRITTEN) && !option_text(options, "click") &&
        !option_text(options, "count-in") && !options->source) {
        warn_if_silent(plain, &sink);
    }
    if (plain && written) {
        *written = g_steal_pointer(&source);
    }
    return plain;
}

smuck_score *load_score_to_play(const smuck_options *options, smuck_score **written,
                                const smuck_warnings *warnings, smuck_error *error)
{
    smuck_score *score = load_score(options, 0, written, warnings, error);
    const char *path = options_input(options);
    g_autofree char *folder = path && strchr(path, '/') ? g_path_get_dirname(path) : NULL;
    for (size_t i = 0; score && i < smuck_score_part_count(score); i++) {
        smuck_part *part = smuck_score_part(score, i);
        g_autofree char *beside = relative_value(folder, smuck_part_instrument(part));
        const bool is_beside = strcmp(beside, smuck_part_instrument(part)) != 0;
        g_autofree char *found = relative_value(is_beside ? NULL : options->folder, beside);
        smuck_part_set_instrument(part, found);
    }
    return score;
}
