/*
 * Words such as "stacc.", "legato" and "simile" give their touch to the unmarked notes of their
 * staff. Places are written ones, so the same notes have it on every pass.
 */
#include "performance.h"

enum {
    LENGTH_SIGNS = SIGN_STACCATO | SIGN_STACCATISSIMO | SIGN_SPICCATO | SIGN_TENUTO | SIGN_PORTATO,
    CARRIED_SIGNS = LENGTH_SIGNS | SIGN_ACCENT | SIGN_MARCATO,
    /** "simile" looks back so many notes, and so many measures, for its model. */
    LONGEST_MODEL = 128,
    MODEL_MEASURES = 2,
};

/** The reach of one direction, and what it has come to in the voice that is being played. */
typedef struct {
    touch said;
    smuck_beat end;           /**< At its dashes' end or a double bar; invalid if neither comes. */
    const played_note *first; /**< The voice's first unmarked note in it, or null. */
    smuck_beat contradicted;  /**< Where the voice's own signs ended it; invalid if nowhere. */
    chord_span model;         /**< The notes that "simile" copies. */
} touch_passage;

static bool is_marked(const played_note *played)
{
    const note_notation *notation = &played->note->notation;
    return played->slur || notation->signs & CARRIED_SIGNS || notation->arpeggio;
}

/** The notes before `index` of the latest measure in which its voice has a sign. */
static chord_span model_before(const performance *play, size_t index)
{
    const played_note *notes = play->notes.items;
    chord_span model = {index, index};
    bool has_sign = false;
    for (size_t i = index; i-- > 0 && index - i <= LONGEST_MODEL;) {
        const bool is_earlier = notes[i].measure != notes[i + 1].measure;
        if (notes[i].note->voice != notes[index].note->voice || (is_earlier && has_sign) ||
            notes[i].measure->index + MODEL_MEASURES < notes[index].measure->index) {
            break;
        }
        model = (chord_span){i, is_earlier ? i + 1 : model.end};
        has_sign |= is_marked(&notes[i]);
    }
    return has_sign ? model : (chord_span){0};
}

/** The shortest of the model that is as long as `note`, at its place if one is there; or null. */
static const played_note *like_in(const performance *play, chord_span model, const smuck_note *note)
{
    const played_note *best = NULL;
    for (size_t i = model.first; i < model.end; i++) {
        const smuck_note *other = play->notes.items[i].note;
        if (!other->rest && !other->notation.grace && !beat_less(other->length, note->length) &&
            (!best || beat_less(other->length, best->note->length) ||
             (beat_equal(other->length, best->note->length) &&
              beat_equal(other->onset, note->onset)))) {
            best = &play->notes.items[i];
        }
    }
    return best;
}

/** How a note is played, as far as words can say. */
typedef struct {
    uint32_t signs;
    slur_place slur;
    arpeggio_kind arpeggio;
} note_touch;

static note_touch touch_for(const performance *play, const touch_passage *passage,
                            const smuck_note *note)
{
    if (passage->said.kind == TOUCH_SIMILE) {
        const played_note *like = like_in(play, passage->model, note);
        return like ? (note_touch){like->note->notation.signs & CARRIED_SIGNS, like->slur,
                                   like->note->notation.arpeggio}
                    : (note_touch){0};
    }
    /* A long note among short ones is meant to be held. */
    const smuck_beat longest =
        beat_max((smuck_beat){1, 1}, passage->first ? passage->first->note->length : note->length);
    return (note_touch){beat_less(longest, note->length) ? 0 : passage->said.signs,
                        passage->said.kind == TOUCH_LEGATO ? SLURRED_ON : UNSLURRED};
}

static void carry_to(performance *play, touch_passage *passage, size_t index, smuck_beat place,
                     bool is_near)
{
    played_note *played = &play->notes.items[index];
    note_notation *notation = &played->note->notation;
    const uint32_t own = notation->signs & LENGTH_SIGNS;
    if (!passage->first && !own && !played->slur) {
        passage->first = played;
        passage->model = is_near ? model_before(play, index) : (chord_span){0};
    }
    const note_touch carried = touch_for(play, passage, played->note);
    if (own || played->slur) {
        const bool agrees = own ? own & carried.signs : carried.slur;
        if (!agrees && passage->first && !passage->said.is_lasting) {
            passage->contradicted = place;
        }
        return;
    }
    notation->signs |=
        carried.signs &
        (notation->tie_start || notation->tie_stop ? CARRIED_SIGNS ^ LENGTH_SIGNS : CARRIED_SIGNS);
    played->slur = (uint8_t)carried.slur;
    notation->arpeggio = notation->arpeggio ? notation->arpeggio : (uint8_t)carried.arpeggio;
}

/** Keeps the words that give a touch, and returns a passage for each. Null if there is none. */
static touch_passage *find_passages(performance *play, direction_list *words)
{
    size_t count = 0;
    ARRAY_EACH (entry, *words) {
        if (entry->words && words_touch(entry->words).kind) {
            words->items[count++] = *entry;
        }
    }
    words->count = count;
    touch_passage *passages = count > 0 ? calloc(count, sizeof *passages) : NULL;
    performance_check(play, passages || count == 0 ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    smuck_beat double_bar = BEAT_INVALID;
    for (size_t i = count, index = play->written->measures.count; passages && i-- > 0;) {
        while (index > words->items[i].measure) {
            const smuck_measure *measure = play->written->measures.items[--index];
            const closing_barline bar = measure->closing;
            if (!bar.repeat && (bar.style == BAR_LIGHT_LIGHT || bar.style == BAR_LIGHT_HEAVY)) {
                double_bar = smuck_beat_add(measure->onset, measure->length);
            }
        }
        passages[i] = (touch_passage){words_touch(words->items[i].words),
                                      beat_min(double_bar, words->items[i].end)};
    }
    return passages;
}

void carry_touch(performance *play)
{
    direction_list words = {0};
    performance_check(play, directions_gather(&words, play->written, KIND_BIT(MARK_WORDS)));
    touch_passage *passages = find_passages(play, &words);
    for (size_t i = 0; passages && i < play->notes.count; i++) {
        const played_note *played = &play->notes.items[i];
        const smuck_beat place = written_position(play, played->measure, played->start);
        const direction *entry = direction_in_force(&words, place, played->note->staff);
        if (!entry || played->note->rest || played->note->notation.grace) {
            continue;
        }
        touch_passage *passage = &passages[entry - words.items];
        if (passage->first && passage->first->note->voice != played->note->voice) {
            *passage = (touch_passage){passage->said, passage->end};
        }
        if (beat_less(place, beat_min(passage->end, passage->contradicted))) {
            carry_to(play, passage, i, place,
                     played->measure->origin <= entry->measure + MODEL_MEASURES);
        }
    }
    free(passages);
    ARRAY_FREE(words);
}
