#include "round_trip.h"

#include <smuck/file.h>
#include <smuck/perform.h>
#include <support/array.h>

#include <math.h>

typedef struct {
    size_t part;
    double start;
    double end;
    double pitch;
    double velocity;
    bool is_matched;
} heard_note;

typedef ARRAY(heard_note) heard_list;

/** How the notes are compared, and how far each of their numbers may be off. */
typedef struct {
    unsigned perform_flags;
    double time;
    double pitch;
    double velocity;
    bool ignores_parts;
} standard;

static int compare_starts(const void *a, const void *b)
{
    const heard_note *first = a;
    const heard_note *second = b;
    const double by = first->start != second->start   ? first->start - second->start
                      : first->pitch != second->pitch ? first->pitch - second->pitch
                      : first->end != second->end     ? first->end - second->end
                                                      : first->velocity - second->velocity;
    return (by > 0) - (by < 0);
}

static bool listen_to(const smuck_score *score, unsigned flags, heard_list *notes, smuck_error *why)
{
    smuck_score *plain = smuck_score_perform(score, flags, NULL, why);
    if (!plain) {
        return false;
    }
    for (size_t p = 0; p < smuck_score_part_count(plain); p++) {
        const smuck_part *part = smuck_score_part(plain, p);
        for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
            const smuck_measure *measure = smuck_part_measure(part, m);
            for (size_t n = 0; n < smuck_measure_note_count(measure); n++) {
                const smuck_note *note = smuck_measure_note(measure, n);
                const smuck_beat start = smuck_note_position(note);
                const heard_note heard = {
                    p, smuck_beat_to_double(start),
                    smuck_beat_to_double(smuck_beat_add(start, smuck_note_length(note))),
                    smuck_note_pitch(note), smuck_note_velocity(note)};
                if (!smuck_note_is_rest(note) && !ARRAY_PUSH(*notes, heard)) {
                    abort();
                }
            }
        }
    }
    smuck_score_free(plain);
    ARRAY_SORT(*notes, compare_starts);
    return true;
}

static bool is_alike(const heard_note *a, const heard_note *b, const standard *rules)
{
    return (rules->ignores_parts || a->part == b->part) && fabs(a->end - b->end) <= rules->time &&
           fabs(a->pitch - b->pitch) <= rules->pitch &&
           fabs(a->velocity - b->velocity) <= rules->velocity;
}

/** The first of `wanted` that has no partner in `found`, or else the first left over in that. */
static const heard_note *find_stray(heard_list *wanted, heard_list *found, const standard *rules)
{
    size_t first = 0;
    ARRAY_EACH (note, *wanted) {
        while (first < found->count && (found->items[first].is_matched ||
                                        found->items[first].start < note->start - rules->time)) {
            first++;
        }
        for (size_t i = first; !note->is_matched && i < found->count &&
                               found->items[i].start <= note->start + rules->time;
             i++) {
            if (!found->items[i].is_matched && is_alike(note, &found->items[i], rules)) {
                note->is_matched = found->items[i].is_matched = true;
            }
        }
        if (!note->is_matched) {
            return note;
        }
    }
    ARRAY_EACH (note, *found) {
        if (!note->is_matched) {
            return note;
        }
    }
    return NULL;
}

static trip_result compare_notes(const smuck_score *before, const smuck_score *after,
                                 const standard *rules, smuck_error *why)
{
    heard_list wanted = {0};
    heard_list found = {0};
    trip_result result = TRIP_FAILED;
    if (listen_to(before, rules->perform_flags, &wanted, why) &&
        listen_to(after, rules->perform_flags, &found, why)) {
        const heard_note *stray = find_stray(&wanted, &found, rules);
        result = stray ? TRIP_CHANGED : TRIP_KEPT;
        if (stray) {
            smuck_fail(why, SMUCK_ERROR_INPUT,
                       "%zu notes became %zu, and only one side has pitch %g in part %zu from beat "
                       "%.9g to %.9g at velocity %g",
                       wanted.count, found.count, stray->pitch, stray->part, stray->start,
                       stray->end, stray->velocity);
        }
    }
    ARRAY_FREE(wanted);
    ARRAY_FREE(found);
    return result;
}

/** Notes in `context` whether a warning owns up to changing notes. */
static void look_for_excuse(void *context, const char *message)
{
    *(bool *)context |= strstr(message, "notes of no length") || strstr(message, "times finer") ||
                        strstr(message, "some lengths") || strstr(message, "microtones on drums");
}

static trip_result compare_json(const smuck_score *after, const char *text, smuck_error *why)
{
    size_t size = 0;
    char *again = smuck_score_encode(after, &size, "json", 0, NULL, why);
    const trip_result result = !again                     ? TRIP_FAILED
                               : strcmp(again, text) == 0 ? TRIP_KEPT
                                                          : TRIP_CHANGED;
    if (result == TRIP_CHANGED) {
        smuck_fail(why, SMUCK_ERROR_INPUT, "written again, the text is not the same");
    }
    free(again);
    return result;
}

static trip_result travel(const smuck_score *score, const char *format, const standard *rules,
                          smuck_error *why)
{
    bool has_excuse = false;
    size_t size = 0;
    char *bytes = smuck_score_encode(score, &size, format, 0,
                                     &(smuck_warnings){look_for_excuse, &has_excuse}, why);
    smuck_score *after = bytes ? smuck_score_decode(bytes, size, "read back", NULL, why) : NULL;
    trip_result result = after ? compare_notes(score, after, rules, why) : TRIP_FAILED;
    if (result == TRIP_KEPT && strcmp(format, "json") == 0) {
        result = compare_json(after, bytes, why);
    }
    smuck_score_free(after);
    free(bytes);
    return result == TRIP_CHANGED && has_excuse ? TRIP_EXCUSED : result;
}

trip_result round_trip(const smuck_score *score, const char *format, smuck_error *why)
{
    static const standard exact = {SMUCK_PERFORM_AS_WRITTEN};
    static const standard printed = {SMUCK_PERFORM_AS_WRITTEN, .pitch = 1e-8, .velocity = 1e-8};
    /* MIDI has a microtone as a key and a bend, and a part for each channel. */
    static const standard midi = {0, 0.5 / 480, 0.5, 1.0 / 127, true};
    static const standard text = {0, 0.5 / 480, 0.005, 1.0 / 127};
    return travel(score, format,
                  strcmp(format, "json") == 0       ? &exact
                  : strcmp(format, "smk") == 0      ? &text
                  : strncmp(format, "midi", 4) == 0 ? &midi
                                                    : &printed,
                  why);
}

trip_result round_trip_played(const smuck_score *score, const char *format, smuck_error *why)
{
    return travel(score, format, &(standard){.pitch = 1e-8, .velocity = 1e-8}, why);
}
