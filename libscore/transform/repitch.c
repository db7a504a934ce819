#include "repitch.h"

#include "chord_steps.h"
#include "key.h"
#include "marks.h"
#include "perform/directions.h"
#include "perform/place.h"

#include <score/chord_symbol.h>
#include <support/decimal.h>

#include <math.h>

enum { LETTERS = 7 };

/** What a note will be, once it is known that all can be moved. */
typedef struct {
    smuck_spelling pitch;
    bool spelled;
    uint8_t ornament_above;
    uint8_t ornament_below;
} moved_note;

typedef struct {
    const pitch_map *map;
    ARRAY(moved_note) notes; /**< The pitched ones, in the order of the tree. */
    direction_list *keys;    /**< For each part. */
} repitching;

/** Where the start of a tie went, so that its end goes to the same pitch. */
typedef struct {
    double from;
    smuck_spelling to;
    size_t open; /**< How many such ties have not ended, since voices may share a pitch. */
} moved_tie;

static int key_at(const pitch_map *map, const direction_list *keys, smuck_beat position, int staff)
{
    const direction *key = direction_in_force(keys, position, staff);
    return key ? key_of_mark(&key->mark) : map->opening_key;
}

static smuck_spelling spelled(const pitch_map *map, double pitch, int key)
{
    return map->spell ? map->spell(map, pitch, key) : smuck_spell(pitch, key);
}

static smuck_spelling spelling_of(const pitch_map *map, const smuck_note *note, int key)
{
    return note->spelled ? note_spelling_in_key(note, key) : spelled(map, note->pitch, key);
}

/** Where a key would have too many sharps, its notes are spelled with flats like the key itself. */
static smuck_spelling mapped(const pitch_map *map, smuck_spelling from, int key)
{
    smuck_spelling to = map->pitch(map, from, key);
    const int new_key = map->key ? map->key(map, key) : key;
    if (map->key && abs(new_key) > 7) {
        to = spelling_moved(to, (interval){(new_key - key_playable(new_key)) / 12, 0});
    }
    /* By letters, a triple sharp must stay, since its plainer name is another step of the key. */
    const bool is_readable =
        fabs(to.alteration) < (map->by_letters ? 4.75 : 2.75) && abs(to.octave) < 100;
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

/** An accidental that gave an ornament the key's own second, or the other one, still does. */
static uint8_t moved_neighbour(const pitch_map *map, smuck_spelling from, int key, int side,
                               uint8_t semitones)
{
    if (!map->by_letters || semitones < 1 || semitones > 2) {
        return semitones;
    }
    const smuck_spelling neighbour = spelling_moved(from, (interval){side, side * semitones});
    const interval now = interval_between(mapped(map, from, key), mapped(map, neighbour, key));
    return lround(now.semitones) * (map->mirrors ? -side : side) == semitones ? semitones
                                                                              : 3 - semitones;
}

/** `ties` are those on the note's key of the piano, by letter. Its own letter's comes first. */
static smuck_spelling follow_tie(const pitch_map *map, moved_tie ties[LETTERS],
                                 const smuck_note *note, smuck_letter letter, smuck_spelling to)
{
    for (size_t i = 0; note->notation.tie_stop && i < LETTERS; i++) {
        moved_tie *tie = &ties[(letter + i) % LETTERS];
        if (tie->open && tie->from == note->pitch) {
            const double gap = smuck_spelling_pitch(tie->to) - smuck_spelling_pitch(to);
            to = map->by_letters || gap == 0 ? spelling_moved(to, (interval){0, gap}) : tie->to;
            tie->open--;
            break;
        }
    }
    if (note->notation.tie_start) {
        ties[letter] = (moved_tie){note->pitch, to, ties[letter].open + 1};
    }
    return to;
}

static smuck_status plan_note(repitching *work, const smuck_measure *measure, size_t index, int key,
                              moved_tie (*ties)[LETTERS], smuck_error *error)
{
    const pitch_map *map = work->map;
    const smuck_note *note = measure->notes.items[index];
    const smuck_note *stopped = harmonic_base(measure, index);
    const smuck_spelling from = spelling_of(map, note, key);
    const smuck_spelling base = stopped ? spelling_of(map, stopped, key) : from;
    smuck_spelling to = mapped(map, base, key);
    to = stopped ? spelling_moved(to, interval_between(base, from)) : to;
    to = follow_tie(map, ties[lround(note->pitch)], note, from.letter, to);
    const double pitch = smuck_spelling_pitch(to);
    if (!(pitch >= 0 && pitch <= 127)) {
        char name[SMUCK_PITCH_NAME_SIZE];
        return smuck_fail(error, SMUCK_ERROR_INPUT,
                          "%s: %s would become pitch %s, outside 0 to 127",
                          place_of_measure(measure).text, smuck_spelling_name(from, name),
                          decimal_rounded(pitch, 2).text);
    }
    const moved_note moved = {
        to,
        note->spelled || (map->by_letters && spelled(map, pitch, key).letter != to.letter),
        moved_neighbour(map, from, key, 1, note->notation.ornament_above),
        moved_neighbour(map, from, key, -1, note->notation.ornament_below),
    };
    return ARRAY_PUSH(work->notes, moved) ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

static smuck_status plan_part(repitching *work, const smuck_part *part, const direction_list *keys,
                              smuck_error *error)
{
    moved_tie ties[128][LETTERS] = {0};
    smuck_status status = SMUCK_OK;
    EACH_CHILD (measure, part->measures) {
        for (size_t i = 0; !status && i < measure->notes.count; i++) {
            const smuck_note *note = measure->notes.items[i];
            if (note_is_pitched(note)) {
                const int key = key_at(work->map, keys, smuck_note_position(note), note->staff);
                status = plan_note(work, measure, i, key, ties, error);
            }
        }
    }
    return status;
}

static void move_note(const pitch_map *map, smuck_note *note, const moved_note *to)
{
    note->pitch = smuck_spelling_pitch(to->pitch);
    note->spelled = to->spelled;
    note->letter = to->spelled ? (uint8_t)to->pitch.letter : 0;
    note->octave = (int8_t)(to->spelled ? to->pitch.octave : 0);
    note->notation.ornament_above = to->ornament_above;
    note->notation.ornament_below = to->ornament_below;
    if (map->mirrors) {
        mirror_signs(&note->notation);
    }
}

/** By steps, C major may become D minor. If memory runs out, it keeps its kind. */
static void move_chord(const pitch_map *map, score_mark *symbol, int key)
{
    const smuck_spelling old_root = spelling_of_fifths(symbol->number);
    const smuck_spelling root = mapped(map, old_root, key);
    smuck_tones tones = map->by_letters ? chord_symbol_tones(symbol) : (smuck_tones){0};
    bool is_alike = true;
    for (size_t i = 0; i < tones.count; i++) {
        const double height = interval_between(old_root, tones.tones[i]).semitones;
        tones.tones[i] = mapped(map, tones.tones[i], key);
        is_alike &= interval_between(root, tones.tones[i]).semitones == height;
    }
    if (!is_alike) {
        chord_symbol_rename(symbol, root, &tones);
    }
    symbol->number = spelling_fifths(root);
    symbol->value = spelling_fifths(mapped(map, spelling_of_fifths(key_of_mark(symbol)), key));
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

static void move_signs(const pitch_map *map, const direction_list *keys, smuck_measure *measure)
{
    ARRAY_EACH (event, measure->events) {
        if (event->kind == SMUCK_EVENT_KEY_PRESSURE) {
            const int key = key_at(map, keys, smuck_beat_add(measure->onset, event->onset), -1);
            const smuck_spelling to = mapped(map, spelled(map, event->number, key), key);
            event->number = (int)lround(fmax(fmin(smuck_spelling_pitch(to), 127), 0));
        }
    }
    ARRAY_EACH (mark, measure->marks) {
        if (mark->kind == MARK_CHORD_SYMBOL && map->keeps_chords) {
            const smuck_beat position = smuck_beat_add(measure->onset, mark->onset);
            move_chord(map, mark, key_at(map, keys, position, mark->staff));
        } else if (mark->kind == MARK_KEY && map->key) {
            move_key(map, mark);
        }
    }
}

/** Cannot fail. */
static void move_score(const repitching *work, smuck_score *score)
{
    size_t next = 0;
    SCORE_EACH_NOTE (note, score) {
        if (note_is_pitched(note) && next < work->notes.count) {
            move_note(work->map, note, &work->notes.items[next++]);
        }
    }
    for (size_t i = 0; i < score->parts.count; i++) {
        smuck_part *part = score->parts.items[i];
        for (size_t m = 0; !part->settings[SMUCK_PART_PERCUSSION] && m < part->measures.count;
             m++) {
            move_signs(work->map, &work->keys[i], part->measures.items[m]);
        }
        part_edited(part);
    }
}

static bool is_chord_symbol(const score_mark *mark)
{
    return mark->kind == MARK_CHORD_SYMBOL;
}

smuck_status repitch(transform_job *job, const pitch_map *map)
{
    smuck_score *score = job->score;
    const smuck_part *keyed = map->key ? NULL : score_keyed_part(score);
    repitching work = {map, .keys = calloc(score->parts.count + 1, sizeof *work.keys)};
    smuck_status status = work.keys ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    for (size_t i = 0; !status && i < score->parts.count; i++) {
        const smuck_part *part = score->parts.items[i];
        status = directions_gather(&work.keys[i], keyed && !part_shows_key(part) ? keyed : part,
                                   KIND_BIT(MARK_KEY));
        status = status ? status : plan_part(&work, part, &work.keys[i], job->error);
    }
    if (!status) {
        move_score(&work, score);
    }
    if (!status && !map->keeps_chords && score_remove_marks(score, is_chord_symbol) > 0) {
        smuck_warn(job->warnings, "the chord symbols no longer fit, and were removed");
    }
    for (size_t i = 0; work.keys && i < score->parts.count; i++) {
        ARRAY_FREE(work.keys[i]);
    }
    free(work.keys);
    ARRAY_FREE(work.notes);
    return status;
}
