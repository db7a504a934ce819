/* The score from its end to its start. Ornaments and grace notes stay with their notes. */
#include "bars.h"
#include "contents.h"
#include "marks.h"
#include "perform/form_words.h"
#include "repeats.h"
#include "reverse_signs.h"
#include "tempi.h"

#include <score/meta_event.h>

/** The last note of a chain of ties becomes the one that is struck. */
static bool hand_over_attack(smuck_note *head, smuck_note *tied)
{
    const uint32_t attacks = SIGN_ACCENT | SIGN_MARCATO | SIGN_TRILL | SIGN_MORDENT |
                             SIGN_INVERTED_MORDENT | SIGN_TURN | SIGN_INVERTED_TURN | SIGN_UP_BOW |
                             SIGN_DOWN_BOW;
    if (tied->notation.tie_start) {
        return true;
    }
    const uint32_t differing = (head->notation.signs ^ tied->notation.signs) & attacks;
    head->notation.signs ^= differing;
    tied->notation.signs ^= differing;
    SWAP(head->extras, tied->extras);
    SWAP(head->velocity, tied->velocity);
    if (differing & ORNAMENT_SIGNS) {
        SWAP(head->notation.ornament_above, tied->notation.ornament_above);
        SWAP(head->notation.ornament_below, tied->notation.ornament_below);
    }
    return true;
}

/** `kept` are the slurs from its own grace notes, which still end on it. */
static void reverse_notation(smuck_note *note, uint16_t kept)
{
    note_notation *notation = &note->notation;
    const note_notation was = *notation;
    SWAP(notation->tie_start, notation->tie_stop);
    notation->slur_starts = (uint16_t)(was.slur_stops & ~kept);
    notation->slur_stops = was.slur_starts | kept;
    SWAP(notation->tuplet_starts, notation->tuplet_stops);
    notation->signs = signs_exchanged(notation->signs, SIGN_WAVY_START, SIGN_WAVY_STOP);
    notation->signs = signs_exchanged(notation->signs, SIGN_GLISSANDO_START, SIGN_GLISSANDO_STOP);
    notation->signs = signs_exchanged(notation->signs, SIGN_SLIDE_START, SIGN_SLIDE_STOP);
    if (was.tremolo == TREMOLO_START || was.tremolo == TREMOLO_STOP) {
        notation->tremolo = TREMOLO_START + TREMOLO_STOP - was.tremolo;
    }
    /* A bend up becomes a release. One that goes up and down, or is held, is the same backwards. */
    string_technique *how = note->extras ? &note->extras->technique : NULL;
    if (how && how->bend != 0 && how->prebent == how->released) {
        how->prebent = how->released = !how->prebent;
    }
    for (size_t i = 0; note->extras && i < note->extras->lyrics.count; i++) {
        lyric *syllable = &note->extras->lyrics.items[i];
        *syllable =
            (lyric){syllable->verse, syllable->continued, syllable->text, syllable->hyphenated};
    }
}

/** Moves the grace notes from `first` up to `main`, which has not been moved yet, to `onset`. */
static uint16_t move_leading_graces(detached_note *first, const detached_note *main,
                                    smuck_beat onset)
{
    note_notation *goal = &main->note->notation;
    uint16_t open = 0;
    for (detached_note *grace = first; grace < main; grace++) {
        grace->key = grace->note->onset = onset;
        open = (uint16_t)((open & ~grace->note->notation.slur_stops) |
                          grace->note->notation.slur_starts);
    }
    /* A slur that ran on past the main note now comes from the other side, and ends on it. */
    const uint16_t passing = (uint16_t)(open & ~goal->slur_stops);
    for (detached_note *grace = first; grace < main; grace++) {
        grace->note->notation.slur_starts &= (uint16_t)~passing;
    }
    goal->slur_starts |= passing;
    return open & goal->slur_stops;
}

static void reverse_notes(detached_notes *notes, smuck_beat length)
{
    detached_note *graces = notes->items;
    const detached_note *main = NULL;
    ARRAY_EACH (each, *notes) {
        smuck_note *note = each->note;
        const smuck_beat onset = smuck_beat_subtract(length, note_end(note));
        if (note->notation.grace && note->notation.grace != GRACE_AFTER) {
            /* If it leads to no note, it stays mirrored like any point. */
            note->onset = smuck_beat_subtract(length, note->onset);
            graces = beat_equal(graces->key, each->key) ? graces : each;
            continue;
        }
        if (note->notation.grace && main) {
            note->onset = note_end(main->note);
            each->key = main->key;
        } else {
            graces = beat_equal(graces->key, each->key) ? graces : each;
            reverse_notation(note, move_leading_graces(graces, each, onset));
            each->key = note->onset = onset;
            main = each;
        }
        graces = each + 1;
    }
}

/** Every repeat has its start. `counts` is a stack of the passes of those that are open. */
static smuck_status reverse_barlines(smuck_part *backward, const smuck_part *forward)
{
    ARRAY(int) counts = {0};
    const size_t count = forward->measures.count;
    bool fits = true;
    for (size_t i = 0; fits && i < count; i++) {
        const smuck_measure *old = forward->measures.items[count - 1 - i];
        const smuck_measure *next = smuck_part_measure(forward, count - 2 - i);
        const closing_barline line = (next ? next : ARRAY_LAST(forward->measures))->closing;
        smuck_measure *measure = backward->measures.items[i];
        measure->opening = (opening_barline){.repeat = old->closing.repeat};
        measure->closing = (closing_barline){.fermata = line.fermata,
                                             .style = line.repeat ? BAR_REGULAR : line.style};
        fits = !old->closing.repeat || ARRAY_PUSH(counts, old->closing.times);
        if (old->opening.repeat && counts.count > 0) {
            measure->closing.repeat = true;
            measure->closing.style = BAR_LIGHT_HEAVY;
            measure->closing.times = counts.items[--counts.count];
        }
    }
    ARRAY_FREE(counts);
    return fits ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

static smuck_status reverse_part(smuck_part *backward, smuck_part *forward)
{
    smuck_status status = backward ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    for (size_t i = forward->measures.count; !status && i-- > 0;) {
        const smuck_measure *old = forward->measures.items[i];
        status = smuck_part_add(backward, measure_like(old));
        status = status ? status : text_assign(&ARRAY_LAST(backward->measures)->text, old->text);
    }
    status = status ? status : reverse_barlines(backward, forward);
    status = status ? status : reverse_marks(backward, forward);
    status = status ? status : reverse_events(backward, forward);
    part_visit_ties(forward, hand_over_attack);
    detached_notes notes = {0};
    status = status ? status : part_detach_notes(forward, &notes);
    reverse_notes(&notes, smuck_part_length(forward));
    detached_notes_sort(&notes);
    return part_attach_notes(backward, &notes, status);
}

static smuck_status reverse_tempi(smuck_score *backward, const smuck_score *forward)
{
    const smuck_beat length = smuck_score_length(forward);
    smuck_beat until = length;
    smuck_status status = SMUCK_OK;
    for (size_t i = forward->tempi.count; !status && i-- > 0;) {
        const tempo_step *step = &forward->tempi.items[i];
        if (beat_less(step->onset, until) || step->onset.numerator == 0) {
            status = smuck_score_set_tempo(backward, smuck_beat_subtract(length, until), step->bpm);
            until = step->onset;
        }
    }
    return status || until.numerator == 0 || backward->tempi.count == 0
               ? status
               : smuck_score_set_tempo(backward, smuck_beat_subtract(length, until), DEFAULT_BPM);
}

/** Markers and the like are mirrored. Headings, set-up and the ends of tracks keep their times. */
static smuck_status reverse_loose_events(smuck_score *backward, const smuck_score *forward)
{
    const smuck_beat length = smuck_score_length(forward);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < forward->loose_events.count; i++) {
        loose_event loose = forward->loose_events.items[i];
        smuck_event *event = &loose.event;
        if (event->kind == SMUCK_EVENT_META && event->number <= META_LAST_TEXT &&
            event->onset.numerator > 0) {
            event->onset = beat_max(BEAT_ZERO, smuck_beat_subtract(length, event->onset));
        }
        status = score_add_loose_event(backward, &loose);
    }
    score_remove_loose_events(backward, loose_event_echoes_tree);
    return status;
}

/** The barlines have the count by now, and its words would come to stand at another repeat. */
static bool is_form_or_count(const score_mark *mark)
{
    return mark_is_form(mark) ||
           (mark->kind == MARK_WORDS && mark->text && words_repeat_count(mark->text));
}

static smuck_status retrograde(transform_job *job)
{
    smuck_status status = score_pad(job->score);
    status = status ? status : settle_form(job, &job->score, SIGNS_REPEATS);
    status = status ? status : settle_tempo_words(job->score);
    if (status) {
        return status;
    }
    smuck_score *forward = job->score;
    score_remove_marks(forward, is_form_or_count);
    smuck_score *backward = score_copy_empty(forward);
    status = backward ? reverse_tempi(backward, forward) : SMUCK_ERROR_MEMORY;
    status = status ? status : reverse_loose_events(backward, forward);
    for (size_t i = 0; !status && i < forward->parts.count; i++) {
        status = smuck_score_add(backward, part_copy_empty(forward->parts.items[i]));
        status = status ? status : reverse_part(backward->parts.items[i], forward->parts.items[i]);
    }
    score_replace_with(&job->score, backward);
    return status ? status : score_renumber(job->score);
}

const transform_kind transform_retrograde = {
    {"retrograde", SMUCK_TAKES_NOTHING, NULL, "turn it back to front"},
    .apply = retrograde,
};

smuck_status smuck_score_retrograde(smuck_score *score, smuck_error *error)
{
    return transform_run(&transform_retrograde, (transform_job){score, .error = error});
}
