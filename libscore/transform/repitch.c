#include "repitch.h"

#include "key.h"
#include "marks.h"
#include "perform/place.h"

#include <support/decimal.h>

#include <math.h>

/** A pass through one part. The first only checks; the second writes. */
typedef struct {
    const pitch_map *map;
    bool writes;
    int key; /**< At the start of the measure. */
    /** For each key of a piano, where its last tie went, so that both ends go to one place. */
    struct {
        double from;
        smuck_spelling to;
        bool open;
    } ties[128];
} repitching;

/** The key at `onset`; at the end of the measure if that is invalid. */
static int key_at(const repitching *pass, const smuck_measure *measure, smuck_beat onset)
{
    const score_mark *marks = measure->marks.items;
    size_t end = ARRAY_SEARCH(mark, measure->marks, !beat_less(onset, mark->onset));
    while (end > 0 && marks[end - 1].kind != MARK_KEY) {
        end--;
    }
    return end > 0 ? key_of_mark(&marks[end - 1]) : pass->key;
}

/** Where a key would have too many sharps, its notes are spelled with flats like the key itself. */
static smuck_spelling mapped(const pitch_map *map, smuck_spelling from, int key)
{
    smuck_spelling to = map->pitch(map, from, key);
    const int new_key = map->key ? map->key(map, key) : key;
    if (map->key && abs(new_key) > 7) {
        to = spelling_moved(to, (interval){(new_key - key_playable(new_key)) / 12, 0});
    }
    const bool is_readable = fabs(to.alteration) < 2.75 && abs(to.octave) < 100;
    return is_readable ? to : smuck_spell(smuck_spelling_pitch(to), key_playable(new_key));
}

static void mirror_signs(note_notation *notation)
{
    static const note_sign pairs[][2] = {{SIGN_MORDENT, SIGN_INVERTED_MORDENT},
                                         {SIGN_TURN, SIGN_INVERTED_TURN},
                                         {SIGN_DELAYED_TURN, SIGN_DELAYED_INVERTED_TURN}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        notation->signs = signs_exchanged(notation->signs, pairs[i][0], pairs[i][1]);
    }
    SWAP(notation->ornament_above, notation->ornament_below);
    notation->arpeggio =
        notation->arpeggio ? ARPEGGIO_UP + ARPEGGIO_DOWN - notation->arpeggio : ARPEGGIO_NONE;
}

static smuck_status move_note(repitching *pass, smuck_note *note, int key, smuck_error *error)
{
    const smuck_spelling from = note_spelling_in_key(note, key);
    smuck_spelling to = mapped(pass->map, from, key);
    __typeof__(pass->ties[0]) *tie = &pass->ties[lround(note->pitch)];
    if (note->notation.tie_stop && tie->open && tie->from == note->pitch &&
        smuck_spelling_pitch(tie->to) != smuck_spelling_pitch(to)) {
        to = tie->to;
    }
    if (note->notation.tie_start || note->notation.tie_stop) {
        tie->from = note->pitch;
        tie->to = to;
        tie->open = note->notation.tie_start;
    }
    const double pitch = smuck_spelling_pitch(to);
    if (!(pitch >= 0 && pitch <= 127)) {
        char name[SMUCK_PITCH_NAME_SIZE];
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "%s: %s would become pitch %s, outside 0 to 127",
                          place_of_measure(note->measure).text, smuck_spelling_name(from, name),
                          decimal_rounded(pitch, 2).text);
    }
    if (pass->writes) {
        note->pitch = pitch;
        note->letter = note->spelled ? (uint8_t)to.letter : 0;
        note->octave = (int8_t)(note->spelled ? to.octave : 0);
    }
    if (pass->writes && pass->map->mirrors) {
        mirror_signs(&note->notation);
    }
    return SMUCK_OK;
}

static int moved_root(const pitch_map *map, int root, int key)
{
    return spelling_fifths(mapped(map, spelling_of_fifths(root), key));
}

static void move_key(const pitch_map *map, score_mark *mark)
{
    mark->value = key_playable(map->key(map, key_of_mark(mark)));
    const bool is_major = mark->text && strcmp(mark->text, "major") == 0;
    if (map->mirrors && (is_major || (mark->text && strcmp(mark->text, "minor") == 0))) {
        memcpy(mark->text, is_major ? "minor" : "major", sizeof "major");
    } else if (map->mirrors) {
        text_assign(&mark->text, NULL);
    }
}

static void move_signs(const repitching *pass, smuck_measure *measure)
{
    const pitch_map *map = pass->map;
    ARRAY_EACH (event, measure->events) {
        if (event->kind == SMUCK_EVENT_KEY_PRESSURE) {
            const int key = key_at(pass, measure, event->onset);
            const smuck_spelling to = mapped(map, smuck_spell(event->number, key), key);
            event->number = (int)lround(fmax(fmin(smuck_spelling_pitch(to), 127), 0));
        }
    }
    int key = pass->key;
    ARRAY_EACH (mark, measure->marks) {
        if (mark->kind == MARK_CHORD_SYMBOL && map->keeps_chords) {
            mark->number = moved_root(map, mark->number, key);
            mark->value = moved_root(map, key_of_mark(mark), key);
        } else if (mark->kind == MARK_KEY) {
            key = key_of_mark(mark);
            if (map->key) {
                move_key(map, mark);
            }
        }
    }
}

static smuck_status move_part(const pitch_map *map, smuck_part *part, bool writes,
                              smuck_error *error)
{
    repitching pass = {map, writes, map->opening_key};
    EACH_CHILD (measure, part->measures) {
        const int last_key = key_at(&pass, measure, BEAT_INVALID);
        const bool changes_key = measure_has_mark(measure, MARK_KEY);
        EACH_CHILD (note, measure->notes) {
            const int key = changes_key ? key_at(&pass, measure, note->onset) : last_key;
            if (note_is_pitched(note) && move_note(&pass, note, key, error)) {
                return SMUCK_ERROR_INPUT;
            }
        }
        if (writes) {
            move_signs(&pass, measure);
        }
        pass.key = last_key;
    }
    return SMUCK_OK;
}

static bool is_chord_symbol(const score_mark *mark)
{
    return mark->kind == MARK_CHORD_SYMBOL;
}

smuck_status repitch(transform_job *job, const pitch_map *map)
{
    for (int writes = 0; writes <= 1; writes++) {
        EACH_CHILD (part, job->score->parts) {
            if (!part->settings[SMUCK_PART_PERCUSSION] &&
                move_part(map, part, writes, job->error)) {
                return SMUCK_ERROR_INPUT;
            }
        }
    }
    EACH_CHILD (part, job->score->parts) {
        part_edited(part);
    }
    if (!map->keeps_chords && score_remove_marks(job->score, is_chord_symbol) > 0) {
        smuck_warn(job->warnings, "the chord symbols no longer fit, and were removed");
    }
    return SMUCK_OK;
}
